-- univclust.regret and univclust.worst_case
\ir setup.psql

SELECT is(rows_of($$univclust.regret(
  'SELECT * FROM (VALUES (1, 0, 0, 2), (2, 10, 0, 3)) AS t (id, x, y, weight)', NULL, ARRAY[1])$$),
  '(30,30,30,{2},optimal)', 'two points, by hand');
SELECT is(rows_of($$univclust.worst_case(
  'SELECT * FROM (VALUES (1, 0, 0, 2), (2, 10, 0, 3)) AS t (id, x, y, weight)', NULL, ARRAY[1])$$),
  '(2,3,1,10,2,0)', 'only the far client turns up');

CREATE VIEW optional AS SELECT *, 0::float8 AS min_weight FROM homes;
CREATE VIEW ranged AS SELECT *, weight * (id % 3) / 2 AS min_weight FROM homes;

CREATE TABLE audits AS
SELECT source, objective, p, costs, r.*
FROM unnest(ARRAY['optional', 'ranged']) AS source, objectives, unnest(ARRAY[NULL, 'trips']) AS costs,
     univclust.regret(source, 'shops', ARRAY[1, 4, 7], objective, p, costs) AS r;

SELECT ok(regret_lower > 0 AND status = 'optimal' AND cardinality(rival) = 3
            AND w.rivals <@ rival AND w.weights_in_range AND near(regret_lower, w.regret),
          format('%s, %s, %s: the rows of worst_case give regret_lower back',
                 source, objective, coalesce(costs, 'positions')))
FROM audits, coalesce(p, CASE objective WHEN 'kmeans' THEN 2 ELSE 1 END) AS e, LATERAL (
  SELECT array_agg(rival_id) AS rivals,
         bool_and(w.weight > 0 AND w.weight <= r.weight
                  AND (source = 'optional' OR w.weight >= r.min_weight)) AS weights_in_range,
         CASE objective
           WHEN 'kcenter' THEN max(distance) - max(rival_distance)
           WHEN 'lp_power' THEN sum(w.weight * (distance ^ e - rival_distance ^ e))
           ELSE sum(w.weight * distance ^ e) ^ (1 / e) - sum(w.weight * rival_distance ^ e) ^ (1 / e)
         END AS regret
  FROM univclust.worst_case(source, 'shops', ARRAY[1, 4, 7], objective, p, costs) AS w
  JOIN ranged AS r ON r.id::text = w.client_id) AS w;

SELECT ok(near(cost, (SELECT sum(weight * d) FROM homes, LATERAL (
            SELECT min(t.cost) AS d FROM trips AS t
            WHERE client_id = id AND center_id IN (1, 4, 7)) AS nearest)),
          source || ': cost is at full weight')
FROM audits WHERE objective = 'kmedian' AND costs = 'trips';

SELECT is(rows_of($$univclust.regret('homes', 'shops', '[5:7]={7,1,4}'::text[])$$),
          rows_of($$univclust.regret('homes', 'shops', ARRAY[1, 4, 7])$$),
          'the order, type and bounds of centers play no part');
SELECT ok('4' = ANY (rival), 'a rival holds the required sites')
FROM univclust.regret('homes', 'SELECT *, id = 4 AS required FROM shops', ARRAY[1, 4]);

\ir finish.psql
