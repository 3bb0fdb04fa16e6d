-- auto against exact in other countries: % by which a plan's regret exceeds the minimum
DO $$
DECLARE
  size record;
  clients text;
  candidates text;
  best run;
  found run;
BEGIN
  FOR size IN
    SELECT * FROM unnest(ARRAY['ES', 'GB', 'IT', 'JP', 'MX', 'PL']) AS country,
         (VALUES (100, 4, 0), (50, 6, 0), (60, 5, 0), (60, 5, 0.5)) AS sizes (sites, k, share)
    ORDER BY country, k, share
  LOOP
    clients := largest(size.country, NULL, size.share);
    candidates := largest(size.country, size.sites);
    best := timed_solve(clients, candidates, size.k, method => 'exact', seconds => 60);
    found := timed_solve(clients, candidates, size.k);
    -- Against the proved lower bound, so the excess is never understated.
    PERFORM at_most(format('%s x %s k=%s share %s: auto in %s s (exact: %s in %s s)', size.country,
                           size.sites, size.k, size.share, round(found.seconds::numeric, 1),
                           best.status, round(best.seconds::numeric, 1)),
                    round((100 * (regret_upper / best.min_regret_lower - 1))::numeric, 3), 1)
    FROM univclust.regret(clients, candidates, found.plan, method => 'exact', time_limit => '60 s');
    found := timed_solve(all_fixed(largest(size.country, NULL, 1)), candidates, size.k);
    PERFORM say('  the ordinary k-median plan',
                round((100 * (regret_lower / best.regret_upper - 1))::numeric, 1)::text)
    FROM univclust.regret(clients, candidates, found.plan, method => 'exact', time_limit => '60 s');
  END LOOP;
END
$$;
