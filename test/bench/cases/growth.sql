-- how auto's time and memory grow with the clients, the candidates and k
SELECT scattered(count) FROM unnest(ARRAY[1000, 10000, 100000, 1000000]) AS count;
CREATE OR REPLACE FUNCTION measure_growth(clients integer, candidates integer, k integer)
RETURNS void BEGIN ATOMIC
  SELECT say(format('%s x %s, k=%s: %s MB, regret_ratio %s; seconds', clients, candidates, k,
                    round(megabytes), figure(regret_ratio)), figure(seconds))
  FROM timed_solve(scattered(clients),
                   format('SELECT * FROM %I ORDER BY hashint4(id), id LIMIT %s',
                          scattered(100000), candidates), k);
END;
\connect
SELECT measure_growth(1000, 100, 10);
\connect
SELECT measure_growth(10000, 100, 10);
\connect
SELECT measure_growth(100000, 100, 10);
\connect
SELECT measure_growth(1000000, 100, 10);
\connect
SELECT measure_growth(10000, 1000, 10);
\connect
SELECT measure_growth(10000, 10000, 10);
\connect
SELECT measure_growth(10000, 1000, 100);
\connect
SELECT measure_growth(10000, 1000, 500);
