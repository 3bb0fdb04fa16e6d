-- a million clients around Germany's cities x 1,000, k=50, beside ST_ClusterKMeans
SELECT scattered(1000000) AS million, scattered(100000) AS tenth \gset
SELECT 'CREATE TABLE sites_1000 AS ' || largest('DE', 1000) \gexec
SELECT seconds_for(format('SELECT max(cluster) FROM (SELECT ST_ClusterKMeans(geom, 50) OVER ()
                           FROM %I) AS clusters (cluster)', :'million')) AS kmeans \gset
SELECT say('ST_ClusterKMeans: seconds', figure(:kmeans));

\connect
SET univclust.threads = 2;
CREATE TABLE on_million AS SELECT timed_solve(:'million', 'sites_1000', 50) AS result;
SELECT (result).* FROM on_million \gset
SELECT at_most('kmedian: seconds', :seconds, 5 * :kmeans),
       at_most('kmedian: peak MB', :megabytes, 2048), check_bounds('kmedian', result, 1.1, 2.2)
FROM on_million;
SELECT at_most('kmeans: seconds', seconds, 3 * :seconds),
       say('kmeans: regret_upper / regret_lower', figure(regret_upper / nullif(regret_lower, 0))),
       say('kmeans: regret_ratio', figure(regret_ratio))
FROM timed_solve(:'million', 'sites_1000', 50, 'kmeans');
SELECT at_most('kcenter: seconds', seconds, :seconds),
       say('kcenter: regret_ratio', figure(regret_ratio))
FROM timed_solve(:'million', 'sites_1000', 50, 'kcenter');

\connect
SET univclust.threads = 2;
SELECT at_most('ten times the clients: times the seconds', :seconds / seconds, 12),
       at_most('ten times the clients: times the memory', :megabytes / megabytes, 10)
FROM timed_solve(:'tenth', 'sites_1000', 50);

SET univclust.threads = 1;
SELECT at_least('two threads: times as fast as one', seconds / :seconds, 1.6),
       say('two threads: same result as one', same::text, 'true', same)
FROM timed_solve(:'million', 'sites_1000', 50),
     LATERAL (SELECT plan = :'plan' AND regret_upper = :'regret_upper') AS compared (same);

SET univclust.threads = 2;
SELECT say_regret('univclust', :regret_lower, :regret_upper),
       say_audit('ST_ClusterKMeans, snapped', :'million', 'sites_1000',
                 kmeans_plan(:'million', 'sites_1000', 50));
DROP TABLE sites_1000, on_million;
