-- auto on a country's cities and its 100 largest, beside other plans
DO $$
DECLARE
  known record;
  what text;
  median run;
  means run;
BEGIN
  -- The last figure is the upper bound on the regret of the best plan known before univclust.
  FOR known IN
    SELECT * FROM (VALUES ('DE', 8, 2, 1017e9), ('US', 10, 5, 20706e9))
                  AS known (country, k, seconds, regret)
  LOOP
    what := format('%s x 100, k=%s', known.country, known.k);
    DROP TABLE IF EXISTS clients, sites;
    EXECUTE 'CREATE TEMPORARY TABLE clients AS ' || largest(known.country);
    EXECUTE 'CREATE TEMPORARY TABLE sites AS ' || largest(known.country, 100);

    median := timed_solve('clients', 'sites', known.k);
    PERFORM at_most(what || ': seconds', median.seconds, known.seconds),
            at_most(what || ': regret_upper', median.regret_upper, known.regret),
            check_bounds(what, median, 1.01, 1.45);
    means := timed_solve('clients', 'sites', known.k, 'kmeans');
    PERFORM at_most(what || ', kmeans: seconds', means.seconds, 3 * known.seconds),
            check_bounds(what || ', kmeans', means, 1.01, 1.45);

    PERFORM say_regret('univclust', median.regret_lower, median.regret_upper),
            say_audit('the ordinary k-median plan', 'clients', 'sites',
                      (timed_solve(all_fixed(largest(known.country, NULL, 1)), 'sites', known.k)).plan),
            say_audit('ST_ClusterKMeans, snapped', 'clients', 'sites',
                      kmeans_plan('clients', 'sites', known.k));
  END LOOP;
END
$$;
