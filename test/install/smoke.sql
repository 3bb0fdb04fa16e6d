-- Fails unless the extension solves in a database without PostGIS. Site b regrets 6, when only
-- the client at 0 comes; a regrets 12 and c regrets 10.
\set ON_ERROR_STOP on
CREATE EXTENSION univclust;
CREATE TABLE places (id text PRIMARY KEY, x float8, y float8);
INSERT INTO places VALUES ('a', 0, 0), ('b', 6, 0), ('c', 10, 0);
CREATE VIEW plan AS SELECT * FROM univclust.solve('places', NULL, 1);
DO $$
BEGIN
  ASSERT NOT EXISTS (SELECT FROM pg_extension WHERE extname = 'postgis');
  ASSERT (SELECT (center_id, round(regret_upper), status) = ('b', 6, 'optimal') FROM plan);
END
$$;
