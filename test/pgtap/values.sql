-- Numbers and booleans in whatever type they come, and the values that are refused.
\ir setup.psql

SELECT solved('homes') AS clean \gset
CREATE DOMAIN amount AS numeric CHECK (VALUE >= 0);

SELECT is(solved(format('SELECT id, %s AS x, %s AS y, %s AS weight FROM homes',
                        format(form, 'x'), format(form, 'y'), format(form, 'weight'))),
          :'clean', 'numbers as ' || form)
FROM unnest(ARRAY['%s::smallint', '%s::int', '%s::bigint', '%s::real', '%s::numeric(9, 3)',
                  '%s::amount', '%s::numeric::money', '%s::text', '%s::text::char(12)',
                  $$E' \t' || %s || E'.0 \r\n'$$, $$U&'\00A0' || %s || U&'\202F'$$,
                  $$'+' || %s$$, $$(%s * 10) || 'E-1'$$]) AS form;

SELECT is(solved('TABLE homes UNION ALL SELECT NULL, NULL, NULL, NULL'), :'clean', 'a NULL row');
SELECT is(solved($$SELECT id::text, x::text, y::text, weight::text, '' AS note FROM homes
                   UNION ALL SELECT '', ' ', '', NULL, 'Total'$$), :'clean', 'a blank row');
SELECT is(solved($$SELECT *, NULL::bool AS fixed, NULL::real AS min_weight FROM homes$$,
                 $$SELECT *, NULL::bool AS required, ' ' AS incumbent FROM shops$$),
          :'clean', 'NULL and blank mean the default');
SELECT is(solved('SELECT id, x, y FROM homes'), solved('SELECT id, x, y, 1 AS weight FROM homes'),
          'the default weight is 1');
SELECT is(solved('TABLE homes UNION ALL SELECT 99, NULL, 5, NULL'), :'clean',
          'a row without a position is left out, whatever its weight');

SELECT solved('SELECT *, weight * (id % 2) AS min_weight FROM homes') AS half_fixed \gset
SELECT isnt(:'half_fixed'::text, :'clean', 'min_weight counts');
SELECT is(solved(format('SELECT *, (%s)[id %% 2 + 1] AS fixed FROM homes', flags)),
          :'half_fixed', 'booleans as ' || flags)
FROM unnest(ARRAY['ARRAY[false, true]', 'ARRAY[0, 1]', 'ARRAY[0.0, 1.0]', $$ARRAY['f', 't']$$,
                  $$ARRAY[' FALSE ', ' True ']$$, $$ARRAY['no', 'Y']$$, $$ARRAY['', '1']$$]) AS flags;

SELECT refuses_clients(format('SELECT 7 AS id, 0 AS x, 0 AS y, %s', columns), state, pattern)
FROM (VALUES
  ($$NULL::int AS weight$$, '22004', 'column "weight" of clients is NULL or blank for id "7"'),
  ($$' ' AS weight$$, '22004', 'column "weight" of clients is NULL or blank for id "7"'),
  ($$-1 AS weight$$, '22003', 'column "weight" of clients is negative (-1) for id "7"'),
  ($$'NaN'::numeric AS weight$$, '22003', '%is not finite (NaN) for id "7"'),
  ($$'Infinity'::real AS weight$$, '22003', '%is not finite (Infinity)'),
  ($$1e400 AS weight$$, '22003', '%is out of range'),
  ($$-0.5 AS min_weight$$, '22003', 'column "min_weight" of clients is negative (-0.5)'),
  ($$2 AS weight, 3 AS min_weight$$, '22003', '%"min_weight"%above the weight (3 > 2) for id "7"'),
  ($$'1,5' AS weight$$, '22P02', '%is not a number ("1,5") for id "7"%decimal comma'),
  ($$'1,234.5' AS weight$$, '22P02', '%is not a number ("1,234.5")%thousands'),
  ($$'12 kg' AS weight$$, '22P02', '%is not a number ("12 kg")'),
  ($$'N/A' AS z$$, '22P02', 'column "z" of clients is not a number ("N/A") for id "7"'),
  ($$'maybe' AS fixed$$, '22P02', 'column "fixed" of clients is not a boolean ("maybe")'),
  ($$2 AS required$$, '22P02', 'column "required" of clients is not a boolean ("2")')
) AS t (columns, state, pattern);

\ir finish.psql
