-- the paper's algorithms on the 500 largest German cities x 100, k=10, and k-center at scale
SELECT at_most(format('%s%s, %s: %s, regret_ratio %s; seconds', objective, p, demand, status,
                      figure(regret_ratio)), seconds, 30)
FROM (VALUES ('optional', 'false'), ('a fifth fixed', 'id % 5 = 0')) AS demands (demand, fixed),
     (VALUES ('kmedian', NULL), ('kmeans', NULL), ('lp', 3), ('lp_power', 2), ('kcenter', NULL))
       AS objectives (objective, p),
     timed_solve(format('SELECT id, geom, weight, %s AS fixed FROM (%s) AS clients', fixed,
                        largest('DE', 500)),
                 largest('DE', 100), 10, objective, p, method => 'approx', seconds => 120);

SELECT at_most('kcenter, 100,000 x 1,000, k=10: seconds', seconds, 2)
FROM timed_solve(scattered(100000), largest('DE', 1000), 10, 'kcenter', method => 'approx');
