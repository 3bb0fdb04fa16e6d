-- reading a costs table of ten million rows, beside summing it
SET max_parallel_workers_per_gather = 0;
CREATE UNLOGGED TABLE ten_million AS
SELECT client_id, center_id, abs(hashint4(client_id * 1000 + center_id) % 10000)::float8 AS cost
FROM (SELECT n / 1000 + 1, n % 1000 + 1 FROM (SELECT generate_series(0, 9999999)) AS s (n))
       AS pairs (client_id, center_id);
VACUUM ANALYZE ten_million;

-- With every candidate a center, assign needs every row and has little else to do.
SELECT min(seconds_for('SELECT sum(cost) FROM ten_million')) AS summing,
       min(seconds_for($$SELECT count(*) FROM univclust.assign(
             'SELECT generate_series(1, 10000) AS id', 'SELECT generate_series(1, 1000) AS id',
             ARRAY(SELECT generate_series(1, 1000)), 'ten_million')$$)) AS reading
FROM generate_series(1, 3) \gset
SELECT say('sum(cost): seconds, best of three', figure(:summing)),
       say('assign: seconds, best of three', figure(:reading)),
       at_most('times as long', :reading / :summing, 3);
DROP TABLE ten_million;
