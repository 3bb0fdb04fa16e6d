SELECT results_eq('SELECT k, status FROM by_k ORDER BY k',
                  $$SELECT generate_series(1, 5), 'optimal'$$, 'one proved row for each k');
SELECT is((SELECT round(cost / 1000) FROM by_k WHERE k = 1),
          (SELECT round(sum(c.weight * ST_Distance(c.geom::geography, s.geom::geography, false)) / 1000)
           FROM customers AS c, sites AS s
           WHERE s.id::text = (SELECT center_id FROM univclust.solve('customers', 'sites', 1))),
          'the cost is in person-metres');
