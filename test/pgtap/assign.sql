-- univclust.assign
\ir setup.psql

SELECT results_eq(
  $$SELECT client_id, center_id, round(distance::numeric, 9)
    FROM univclust.assign('homes', 'shops', ARRAY[9, 2, 10])$$,
  $$SELECT DISTINCT ON (h.id) h.id::text, s.id::text,
           round((point(h.x, h.y) <-> point(s.x, s.y))::numeric, 9) AS distance
    FROM homes AS h, shops AS s WHERE s.id IN (9, 2, 10) ORDER BY h.id, distance, s.id$$,
  'each client gets its nearest center');

SELECT results_eq(
  $$SELECT * FROM univclust.assign('homes', 'shops', ARRAY[9, 2, 10], 'trips')$$,
  $$SELECT DISTINCT ON (t.client_id) client_id::text, center_id::text, cost FROM trips AS t
    WHERE center_id IN (9, 2, 10) ORDER BY t.client_id, cost, t.center_id$$,
  'and its cheapest, with costs');

SELECT is(rows_of($$univclust.assign('SELECT 1 AS id, 0 AS x, 0 AS y, 0 AS weight',
  'SELECT * FROM (VALUES (10, 1, 0), (9, -1, 0), (11, 0, 1)) AS t (id, x, y)', ARRAY[11, 10, 9])$$),
  '(1,9,1)', 'ties go to the lowest id, and a client without weight is assigned too');

SELECT is(count(*), 30::bigint, 'required sites need not be among the centers')
FROM univclust.assign('homes', 'SELECT *, true AS required FROM shops', ARRAY[1]);

SET LOCAL work_mem = '64kB';
SELECT is(sum(distance), 50000 * 50001::float8 / 2, 'a result larger than work_mem')
FROM univclust.assign('SELECT i AS id, i AS x, 0 AS y FROM generate_series(0, 50000) AS i',
                      NULL, ARRAY[0]);

\ir finish.psql
