-- the largest k that exact proves in 60 s on DE x 100
DO $$
DECLARE
  k integer := 0;
  result run;
BEGIN
  LOOP
    result := timed_solve(largest('DE'), largest('DE', 100), k + 1, method => 'exact', seconds => 60);
    PERFORM say(format('k=%s: %s, regret_ratio %s; seconds', k + 1, result.status,
                       figure(result.regret_ratio)), figure(result.seconds));
    EXIT WHEN result.status <> 'optimal' OR k + 1 = 100;
    k := k + 1;
  END LOOP;
  PERFORM at_least('largest k proved', k, 6);
END
$$;
