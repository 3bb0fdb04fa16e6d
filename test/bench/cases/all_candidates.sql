-- 100,000 and a million clients that are all candidates, within the default memory limit
CREATE OR REPLACE FUNCTION check_all_candidates(k integer) RETURNS void BEGIN ATOMIC
  SELECT say(format('k=%s: regret_ratio %s; seconds', k, figure(regret_ratio)), figure(seconds)),
         at_most(format('k=%s: peak MB', k), megabytes, 2048),
         say(format('k=%s: finite bounds, in order', k),
             figure(regret_lower) || ' to ' || figure(regret_upper), 'valid',
             greatest(regret_lower, min_regret_lower) <= regret_upper AND regret_upper < 'Infinity')
  FROM timed_solve(scattered(100000), NULL, k);
END;
SELECT scattered(100000);
\connect
SELECT check_all_candidates(5);
\connect
SELECT check_all_candidates(1000);
\connect
SELECT say('a million, k=20: seconds', figure(result.seconds)), say('  peak MB', figure(result.megabytes)),
       check_bounds('a million, k=20', result, 1.1, 2.5)
FROM (SELECT scattered(1000000) AS name) AS clients, timed_solve(clients.name, NULL, 20) AS result;
