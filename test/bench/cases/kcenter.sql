-- kcenter off the easy path: even spreads, some clients fixed, all candidates, long vectors
SELECT setseed(0);
CREATE TABLE even AS
SELECT id, 1000 * random() AS x, 1000 * random() AS y FROM generate_series(1, 40000) AS id;

SELECT say(what || ': seconds', figure(seconds)), say('  radius', figure(cost)),
       say_regret('the plan', regret_lower, regret_upper),
       say('  min_regret_lower', figure(min_regret_lower))
FROM (VALUES ('5,000 even, half fixed, k=10', 5000, 'id % 2 = 1', 10),
             ('5,000 even, half fixed, k=50', 5000, 'id % 2 = 1', 50),
             ('40,000 even, all fixed, k=20', 40000, 'true', 20)) AS inputs (what, n, fixed, k),
     timed_solve(format('SELECT *, %s AS fixed FROM even WHERE id <= %s', fixed, n), NULL, k,
                 'kcenter');

SELECT say('100,000 around cities, all candidates, k=20: seconds', figure(seconds)),
       at_most('  regret_ratio', regret_ratio, 2.5)
FROM timed_solve(scattered(100000), NULL, 20, 'kcenter');

SELECT say('a million around cities, all candidates, k=20: seconds', figure(seconds)),
       at_most('  regret_ratio', regret_ratio, 1.2)
FROM timed_solve(scattered(1000000), NULL, 20, 'kcenter');

CREATE TABLE long_vectors AS
SELECT id, ARRAY(SELECT random() FROM generate_series(1, 384) WHERE id > 0) AS coords
FROM generate_series(1, 20000) AS id;
SELECT at_most('20,000 vectors of 384 under a time_limit of 1 s: seconds', seconds, 1.5)
FROM timed_solve('long_vectors', NULL, 10, 'kcenter', seconds => 1);
DROP TABLE even, long_vectors;
