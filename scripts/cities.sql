-- Loads the cities of over 15,000 people from Debian's libtimezonemap-data into the table cities.
-- The data is from GeoNames (geonames.org), under CC BY 4.0.
CREATE EXTENSION IF NOT EXISTS postgis;

CREATE TEMPORARY TABLE geonames (line text);
\copy geonames FROM '/usr/share/libtimezonemap/ui/cities15000.txt' (FORMAT csv, DELIMITER E'\x01', QUOTE E'\x02', ENCODING 'UTF8')

CREATE TABLE cities (
  id integer PRIMARY KEY,
  name text,
  country text,
  population bigint,
  geom geometry(Point, 4326)
);
INSERT INTO cities
SELECT field[1]::integer, field[2], field[9], field[15]::bigint,
       ST_Point(field[6]::float8, field[5]::float8, 4326)
FROM geonames, string_to_array(line, E'\t') AS field;
DROP TABLE geonames;
ANALYZE cities;
