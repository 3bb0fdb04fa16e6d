-- univclust.solve
\ir setup.psql

CREATE TABLE plans AS
SELECT objective, p, method, s.*
FROM objectives, unnest(ARRAY['auto', 'exact', 'approx']) AS method,
     univclust.solve('homes', 'shops', 3, objective, p, method => method) WITH ORDINALITY AS s;

SELECT ok(count(DISTINCT center_id) = 3 AND count(*) = 3 AND sum(clients) = 30
            AND array_agg(ordinality ORDER BY weight DESC, center_id::int) = '{1,2,3}'
            AND count(DISTINCT (cost, regret_lower, regret_upper, min_regret_lower, status)) = 1
            AND bool_and(regret_lower <= regret_upper AND min_regret_lower <= regret_upper)
            AND bool_and(method = 'approx' OR (status = 'optimal' AND regret_ratio = 1)),
          format('%s by %s: 3 centers, heaviest first, with bounds in order', objective, method))
FROM plans GROUP BY objective, method;

CREATE VIEW best AS SELECT * FROM plans WHERE objective = 'kmedian' AND method = 'auto';
SELECT array_agg(center_id) AS best, min(regret_upper) AS least FROM best \gset

SELECT set_eq('SELECT center_id, x, y, clients, weight, max_distance FROM best', format($$
  SELECT a.center_id, s.x, s.y, count(*), sum(h.weight), max(a.distance)
  FROM univclust.assign('homes', 'shops', %L::text[]) AS a
  JOIN homes AS h ON h.id::text = a.client_id JOIN shops AS s ON s.id::text = a.center_id
  GROUP BY 1, 2, 3$$, :'best'), 'the columns of a center sum up its clients');

SELECT ok(near(:least, min(r.regret_lower)), 'no plan is audited with less regret')
FROM shops AS a JOIN shops AS b ON a.id < b.id JOIN shops AS c ON b.id < c.id,
     univclust.regret('homes', 'shops', ARRAY[a.id, b.id, c.id]) AS r;

SELECT is(rows_of($$SELECT DISTINCT regret_lower, regret_ratio, status
                    FROM univclust.solve('SELECT *, true AS fixed FROM homes', 'shops', 3)$$),
          '(0,1,optimal)', 'with every client fixed, the optimum regrets nothing');
SELECT is(solved('homes', NULL), solved('homes', 'homes'), 'NULL makes every client a candidate');
SELECT set_has($$SELECT center_id FROM univclust.solve(
                   'homes', 'SELECT *, id IN (4, 9) AS required FROM shops', 3)$$,
               $$VALUES ('4'), ('9')$$, 'required sites are in the plan');
SELECT is(rows_of($$SELECT center_id FROM univclust.solve(
                      'SELECT *, id = 17 AS required FROM homes', NULL, 1)$$),
          '(17)', 'clients that are candidates can be required');

-- Every shop has a twin, so each best plan ties with seven others.
CREATE VIEW twins AS TABLE shops UNION ALL SELECT id + 100, x, y FROM shops;
SELECT set_eq(
  format($$SELECT center_id::int FROM univclust.solve('homes', %L, 3)$$,
         format('SELECT *, id - %s = ANY (%L) AS incumbent FROM twins', shift, :'best')),
  format('SELECT unnest(%L::int[]) + %s', :'best', shift), 'an incumbent that ties is kept')
FROM unnest(ARRAY[0, 100]) AS shift;
SELECT ok(near(min(regret_upper), :least), 'the search goes beyond the incumbents ' || incumbent)
FROM unnest(ARRAY['id < 4', 'id = 1', 'true']) AS incumbent,
     univclust.solve('homes', format('SELECT *, %s AS incumbent FROM shops', incumbent), 3)
GROUP BY incumbent;

SELECT is(count(DISTINCT center_id), k::bigint, format('%s by %s: %s', objective, method, what))
FROM (VALUES ('all points equal', 'SELECT id, 1 AS x, 1 AS y FROM shops', NULL, 4),
             ('all weights zero', 'SELECT id, x, y, 0 AS weight FROM homes', 'shops', 3),
             ('one client', 'TABLE homes LIMIT 1', 'shops', 3),
             ('k = 1', 'homes', 'shops', 1),
             ('k = all', 'homes', 'shops', 11)) AS t (what, source, candidates, k),
     objectives, unnest(ARRAY['auto', 'approx']) AS method,
     univclust.solve(source, candidates, k, objective, p, method => method)
GROUP BY what, k, objective, method;

CREATE TABLE crowd AS
SELECT i AS id, i * i % 1009 AS x, i * 577 % 997 AS y FROM generate_series(1, 600) AS i;
SELECT ok(count(*) = 20 AND bool_and(status = 'time_limit' AND regret_lower <= regret_upper
            AND min_regret_lower <= regret_upper AND regret_upper < 'Infinity'),
          format('%s by %s: no time still gives a plan and bounds', objective, method))
FROM objectives, unnest(ARRAY['auto', 'exact']) AS method,
     univclust.solve('crowd', NULL, 20, objective, p, method => method, time_limit => '0')
GROUP BY objective, method;
SELECT is(rows_of($$univclust.solve('homes', 'shops', 3, time_limit => '100000000 years')$$),
          solved('homes'), 'a limit that is never reached changes nothing');

\ir finish.psql
