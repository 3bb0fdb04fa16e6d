-- OR-Library's 40 p-median optima, with every client fixed
-- Needs BENCH_DATA.
SELECT format($$SELECT proved_within(name,
                  timed_solve(all_fixed(load_graph(orlib)), NULL, k, costs => 'paths',
                              method => 'exact', seconds => 60), 60, cost)
                FROM orlib WHERE number = %s$$, number)
FROM orlib ORDER BY number \gexec
