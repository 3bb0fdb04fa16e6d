-- Instances from the public files, whose lines are in the table files.
CREATE EXTENSION pgrouting;
CREATE INDEX ON files (name);

CREATE FUNCTION fields(file text, separator text) RETURNS TABLE (number integer, field text[])
BEGIN ATOMIC
  SELECT number, regexp_split_to_array(trim(replace(line, '"', '')), separator)
  FROM files WHERE name = file AND trim(line) <> '';
END;

CREATE TABLE sf_costs AS
SELECT field[3] AS client_id, field[2] AS center_id, field[1]::float8 AS cost
FROM fields('san_francisco/SF_network_distance_candidateStore_16_censusTract_205_new.csv', ',')
WHERE number > 1;
CREATE TABLE sf_tracts AS
SELECT field[4] AS id, field[7]::float8 AS weight
FROM fields('san_francisco/SF_demand_205_centroid_uniform_weight.csv', ',') WHERE number > 1;
CREATE TABLE sf_stores AS SELECT DISTINCT center_id AS id FROM sf_costs;

CREATE FUNCTION tsplib(name text) RETURNS text
RETURN format($$SELECT field[1]::integer AS id, field[2]::float8 AS x, field[3]::float8 AS y
                FROM fields('tsplib/%s.tsp', '\s+') WHERE field[1] ~ '^\d+$'$$, name);
SELECT format('CREATE TABLE %I AS %s', name, tsplib(name))
FROM unnest(ARRAY['fl1400', 'pcb3038', 'usa13509']) AS name \gexec

CREATE TABLE orlib AS
SELECT number, cost.field[1] AS name, header.field[1]::integer AS vertices,
       header.field[3]::integer AS k, cost.field[2]::float8 AS cost, radius.field[2]::float8 AS radius
FROM generate_series(1, 40) AS number
JOIN fields('orlib/pmedopt.txt', '\s+') AS cost (line) ON cost.field[1] = 'pmed' || number
JOIN fields('orlib/kcenteropt.txt', '\s+') AS radius (line) ON radius.field[1] = cost.field[1]
JOIN fields('orlib/pmed' || number || '.txt', '\s+') AS header (line) ON header.line = 1;

-- Fills the table paths with an OR-Library graph's shortest paths, and returns its vertices.
-- Of repeated edges the last counts.
CREATE UNLOGGED TABLE paths (start_vid bigint, end_vid bigint, agg_cost float8);
CREATE FUNCTION load_graph(graph orlib) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
  TRUNCATE paths;
  INSERT INTO paths SELECT * FROM pgr_floydWarshall(format($query$
    SELECT DISTINCT ON (1, 2) least(field[1]::integer, field[2]::integer) AS source,
           greatest(field[1]::integer, field[2]::integer) AS target, field[3]::float8 AS cost
    FROM fields('orlib/%s.txt', '\s+') WHERE number > 1 ORDER BY 1, 2, number DESC$query$,
    graph.name), directed => false);
  RETURN format('SELECT generate_series(1, %s) AS id', graph.vertices);
END
$$;
