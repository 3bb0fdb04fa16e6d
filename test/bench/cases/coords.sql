-- 20,000 clients with 64 coordinates x 500, and with all candidates, k=20
SELECT setseed(0);
CREATE TEMPORARY TABLE vectors AS
SELECT id, array_agg(hashint4(id % 40 * 64 + axis) / 2e9 + random() ORDER BY axis) AS coords
FROM generate_series(1, 20000) AS id, generate_series(1, 64) AS axis GROUP BY id;
SELECT say('seconds', figure(seconds)), say('regret_ratio', figure(regret_ratio)),
       say_regret('univclust', regret_lower, regret_upper)
FROM timed_solve('vectors', 'SELECT * FROM vectors WHERE id <= 500', 20);
SELECT say('all candidates: seconds', figure(result.seconds)),
       check_bounds('all candidates', result, 1.1, 2.5)
FROM timed_solve('vectors', NULL, 20) AS result;
