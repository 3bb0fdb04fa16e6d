-- the p-center radii of OR-Library's 40 graphs, as minimum k-center regrets
-- Needs BENCH_DATA.
SELECT format($$SELECT proved_within(name,
                  timed_solve(load_graph(orlib), NULL, k, 'kcenter', costs => 'paths',
                              method => 'exact', seconds => 60), 5, radius)
                FROM orlib WHERE number = %s$$, number)
FROM orlib ORDER BY number \gexec
