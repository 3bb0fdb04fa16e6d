-- The plan that PostGIS alone would give, to compare with. ST_ClusterKMeans runs on geocentric
-- coordinates with the clients' weights. Then each cluster, heaviest first, takes the free
-- candidate nearest to its weighted centroid. Both tables have id and geom; clients have weight.
CREATE FUNCTION kmeans_plan(clients regclass, candidates regclass, k integer) RETURNS text[]
LANGUAGE plpgsql AS $$
DECLARE
  centroid geometry;
  nearest text;
  plan text[] := '{}';
BEGIN
  FOR centroid IN EXECUTE format($query$
    SELECT ST_Point(degrees(atan2(sum(weight * ST_Y(point)), sum(weight * ST_X(point)))),
                    sum(weight * ST_Y(geom)) / sum(weight), 4326)
    FROM (SELECT weight, geom, point,
                 ST_ClusterKMeans(ST_Force4D(point, mvalue => weight), $1) OVER () AS cluster
          FROM %s, ST_Transform(ST_Force3D(geom), 4978) AS point
          WHERE weight > 0) AS clustered
    GROUP BY cluster
    ORDER BY sum(weight) DESC$query$, clients) USING k
  LOOP
    EXECUTE format('SELECT id FROM %s WHERE id::text <> ALL ($1)
                    ORDER BY ST_DistanceSphere(geom, $2), id LIMIT 1', candidates)
    INTO nearest USING plan, centroid;
    plan := plan || nearest;
  END LOOP;
  RETURN plan;
END
$$;
