-- narrow ranges on evenly spread clients x 1,000, where the bounds need branching
SELECT setseed(0);
CREATE TABLE even AS
SELECT id, 1000 * random() AS x, 1000 * random() AS y, 1 + floor(100 * random() ^ 4) AS weight
FROM generate_series(1, 100000) AS id;
CREATE FUNCTION pg_temp.solve_even(k integer, share float8) RETURNS run
RETURN timed_solve(format('SELECT *, %s * weight AS min_weight FROM even', share),
                   'SELECT id, x, y FROM even WHERE id <= 1000', k);

SELECT say('k=20 at 90%: seconds', figure(result.seconds)),
       check_bounds('k=20 at 90%', result, 1.1, 2.5)
FROM pg_temp.solve_even(20, 0.9) AS result;

-- Branching does not get as far as the rules here.
SELECT say(format('k=%s at %s%%: seconds', k, round(100 * share)), figure(seconds)),
       say('  regret_upper / regret_lower', figure(regret_upper / nullif(regret_lower, 0))),
       say('  regret_ratio', figure(regret_ratio))
FROM (VALUES (20, 0.95), (10, 0.99), (50, 0.9)) AS inputs (k, share), pg_temp.solve_even(k, share);
DROP TABLE even;
