-- the two values that PySAL's spopt publishes for San Francisco, every client fixed, k=4
-- Needs BENCH_DATA.
SELECT proved_within(objective, timed_solve(all_fixed('TABLE sf_tracts'), 'sf_stores', 4, objective,
                                            costs => 'sf_costs', method => 'exact'), 1, published)
FROM (VALUES ('kmedian', 2848268129.7145), ('kcenter', 7403.063811)) AS spopt (objective, published);
