-- usa13509 with every client a candidate, k=100
-- Needs BENCH_DATA.
SELECT at_most('seconds', seconds, 20), at_most('peak MB', megabytes, 500),
       say('regret_ratio', figure(regret_ratio)), say_regret('univclust', regret_lower, regret_upper)
FROM timed_solve('usa13509', NULL, 100);
