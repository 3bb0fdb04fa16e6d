-- Instances made from the GeoNames cities. Functions that return text return an input query.
\ir ../../scripts/cities.sql
\ir ../../scripts/kmeans.sql
CREATE TABLE files (name text, number integer, line text);

-- The largest cities of a country, or of the world for NULL; all of them for a NULL count.
CREATE FUNCTION largest(country text, count integer DEFAULT NULL, share float8 DEFAULT 0)
RETURNS text
RETURN format('SELECT id, geom, population AS weight, population * %s AS min_weight FROM cities
               WHERE %L IS NULL OR country = %2$L ORDER BY population DESC, id LIMIT %L',
              share, country, count);

CREATE FUNCTION all_fixed(clients text) RETURNS text
RETURN format('SELECT *, true AS fixed FROM (%s) AS clients', clients);

-- Clients of weight 1, shared among Germany's cities by population and scattered normally around
-- them with a deviation of 10 km.
CREATE FUNCTION scattered(count integer) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  name text := 'scattered_' || count;
BEGIN
  IF to_regclass(name) IS NOT NULL THEN RETURN name; END IF;
  PERFORM setseed(0);
  EXECUTE format($query$
    CREATE UNLOGGED TABLE %I AS
    SELECT id, 1 AS weight,
           ST_Point(ST_X(geom) + reach * cos(angle) / cosd(ST_Y(geom)),
                    ST_Y(geom) + reach * sin(angle), 4326) AS geom
    FROM (SELECT generate_series(((last - population) * $1 / total)::integer + 1,
                                 (last * $1 / total)::integer) AS id,
                 geom, 0.09 * sqrt(-2 * ln(1 - random())) AS reach, 2 * pi() * random() AS angle
          FROM (SELECT geom, population, sum(population) OVER (ORDER BY id) AS last,
                       sum(population) OVER () AS total
                FROM cities WHERE country = 'DE' ORDER BY id) AS shares) AS drawn$query$,
    name) USING count;
  EXECUTE format('ANALYZE %I', name);
  -- The first scan writes hint bits, which should not count against whoever comes first.
  EXECUTE format('SELECT sum(id) FROM %I', name);
  RETURN name;
END
$$;
