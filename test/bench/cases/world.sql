-- all 23,461 cities x the 2,000 largest, k=50
SELECT 'CREATE TEMPORARY TABLE clients AS ' || largest(NULL),
       'CREATE TEMPORARY TABLE sites AS ' || largest(NULL, 2000) \gexec
SELECT at_most('seconds', seconds, 15), check_bounds('kmedian', result, 1.05, 2),
       say('peak MB', figure(megabytes)), say_regret('univclust', regret_lower, regret_upper)
FROM timed_solve('clients', 'sites', 50) AS result;
SELECT say_audit('ST_ClusterKMeans, snapped', 'clients', 'sites',
                 kmeans_plan('clients', 'sites', 50));
