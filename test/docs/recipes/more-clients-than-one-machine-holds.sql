CREATE FUNCTION pg_temp.explained() RETURNS SETOF text LANGUAGE plpgsql AS $$
BEGIN
  RETURN QUERY EXECUTE 'EXPLAIN VERBOSE TABLE cells';
END
$$;
SELECT is(count(*), 2::bigint, 'both shards do the summing')
FROM pg_temp.explained() AS line WHERE line ~ 'Remote SQL: .*sum\(weight\).* GROUP BY';
SELECT cmp_ok((SELECT count(*) FROM cells), '<', 1000::bigint, 'cells stand in for 10,000 orders');
SELECT is((SELECT sum(weight) FROM from_cells), (SELECT sum(weight) FROM orders), 'no weight is lost');

\set delta 3932
SELECT cmp_ok(ST_Distance(ST_Point(0, 0)::geography, ST_Point(0.025, 0.025)::geography, false),
              '<', :delta::float8, 'half a diagonal is longest on the equator');
SELECT ok(abs(snapped.cost - original.cost) <= margin
          AND original.regret_lower <= snapped.regret_upper + 2 * margin
          AND original.regret_upper >= snapped.regret_lower - 2 * margin,
          'the margin for snapping holds for ' || objective)
FROM (SELECT sum(weight) AS total FROM orders) AS orders,
     LATERAL (VALUES ('kmedian', :delta * total), ('kmeans', :delta * sqrt(total)),
                     ('kcenter', :delta)) AS margins (objective, margin),
     univclust.regret('cells', 'sites', ARRAY(SELECT center_id FROM from_cells), objective) AS snapped,
     univclust.regret('orders', 'sites', ARRAY(SELECT center_id FROM from_cells), objective) AS original;
