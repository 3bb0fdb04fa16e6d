SELECT is_empty('SELECT FROM minutes WHERE (start_vid, end_vid) IN ((3, 3), (6, 1))',
                'pgRouting omits a vertex with itself and an unreachable pair');
SELECT results_eq('SELECT center_id, clients, cost FROM by_road',
                  $$VALUES ('3', 5::bigint, 23::float8), ('7', 1, 23)$$,
                  'the island gets its depot, and the home at depot 3 costs nothing');
SELECT throws_like($$SELECT univclust.solve('homes', 'depots', 2, costs => 'minutes')$$, '%cost%',
                   'an unreachable pair needs missing_cost');
