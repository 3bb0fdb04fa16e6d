SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS univclust;
RESET client_min_messages;
SET univclust.progress_interval = 0;

CREATE TEMPORARY TABLE stops AS
SELECT i AS id, CASE WHEN i > 7 THEN i END AS x, 0 AS y FROM generate_series(10, 1, -1) AS i;
CREATE TEMPORARY VIEW placed AS SELECT * FROM stops WHERE x IS NOT NULL;

-- One warning counts the rows that were left out, and names the first few.
SELECT center_id, clients FROM univclust.solve('stops', NULL, 1);
SELECT count(*) FROM univclust.assign('placed', 'SELECT * FROM stops WHERE id > 6', ARRAY[8]);
SELECT count(*) FROM univclust.assign('placed', NULL, ARRAY[8],
  'SELECT 0 AS client_id, 0 AS center_id, 1 AS cost', missing_cost => 9);

SELECT * FROM univclust.solve('SELECT id, x AS easting, y FROM placed', NULL, 1);
SELECT * FROM univclust.solve($$SELECT *, '1,5' AS weight FROM placed WHERE id = 9$$, NULL, 1);
SELECT * FROM univclust.solve('placed', NULL, 1, 'median');
SELECT * FROM univclust.regret('placed', NULL, ARRAY[3]);
SELECT * FROM univclust.solve('placed', 'DELETE FROM stops RETURNING *', 1);

-- An error inside an input says which input it was.
SELECT * FROM univclust.solve('placed', 'SELECT * FROM nowhere', 1);
