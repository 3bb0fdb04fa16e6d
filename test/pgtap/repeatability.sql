-- A result depends on the rows and arguments alone.
\ir setup.psql

-- A grid is full of ties.
CREATE TABLE grid AS
SELECT 'g' || i AS id, i % 12 AS x, i / 12 AS y, 1 + i % 2 AS weight, i % 3 / 4.0 AS min_weight
FROM generate_series(0, 143) AS i;

CREATE FUNCTION outcome(call text, ordering text, threads int) RETURNS text LANGUAGE sql AS $$
  SELECT set_config('univclust.threads', threads::text, true);
  SELECT rows_of(format(call, 'TABLE grid ORDER BY ' || ordering,
                        'SELECT * FROM grid WHERE x % 3 = 1 AND y % 3 = 1 ORDER BY ' || ordering));
$$;

SELECT is(outcome(call, 'md5(id)', 3), outcome(call, 'x, y', 1), call)
FROM objectives, format('%L, %L', objective, p) AS goal, unnest(ARRAY[
  'univclust.solve(%L, %L, 3, ' || goal || ', seed => -5)',
  'univclust.solve(%L, %L, 3, ' || goal || ', method => ''approx'')',
  'univclust.worst_case(%L, %L, ARRAY[''g13'', ''g16'', ''g130''], ' || goal || ')']) AS call;

-- Enough clients for the threads to share the work.
TRUNCATE grid;
INSERT INTO grid
SELECT 'g' || i, i % 200, i / 200, 1 + i % 7, 0 FROM generate_series(0, 19999) AS i;
SELECT is(md5(outcome(call, 'md5(id)', 4)), md5(outcome(call, 'x, y', 1)), call)
FROM unnest(ARRAY[$$univclust.solve(%L, %L, 1, 'kcenter')$$,
                  $$univclust.solve(%L, 'SELECT * FROM grid WHERE x %% 50 + y %% 40 = 0', 3)$$,
                  $$univclust.assign(%L, %L, ARRAY['g201', 'g207', 'g1401'])$$]) AS call;

\ir finish.psql
