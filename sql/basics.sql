SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS univclust;
RESET client_min_messages;
SET univclust.progress_interval = 0;

-- Five villages on a line. No two plans tie, and every figure is a whole number.
CREATE TEMPORARY TABLE villages (id text, x float8, y float8, weight float8);
INSERT INTO villages
VALUES ('Ash', 0, 0, 5), ('Birch', 3, 0, 2), ('Cedar', 10, 0, 1), ('Elm', 21, 0, 4),
       ('Fir', 26, 0, 3);

SELECT center_id, x, y, clients, weight, max_distance, round(cost) AS cost,
       round(regret_lower) AS lower, round(regret_upper) AS upper,
       round(min_regret_lower) AS least, regret_ratio, status
FROM univclust.solve('villages', NULL, 2);

SELECT objective, string_agg(center_id, ' ' ORDER BY center_id) AS plan,
       round(min(regret_upper)::numeric, 2) AS regret, min(status) AS status
FROM (VALUES ('kmeans', NULL), ('lp', 3), ('lp_power', 2), ('kcenter', NULL)) AS o (objective, p),
     univclust.solve('villages', NULL, 1, objective, p)
GROUP BY objective ORDER BY objective;

SELECT round(cost) AS cost, round(regret_lower) AS lower, round(regret_upper) AS upper, rival, status
FROM univclust.regret('villages', NULL, ARRAY['Ash', 'Birch']);

SELECT * FROM univclust.worst_case('villages', NULL, ARRAY['Ash', 'Birch']);

SELECT * FROM univclust.assign('villages', NULL, ARRAY['Birch', 'Fir']);

-- Uphill costs double.
SELECT * FROM univclust.assign('villages', NULL, ARRAY['Ash', 'Elm'], costs => $$
  SELECT a.id AS client_id, b.id AS center_id, greatest(2 * (a.x - b.x), b.x - a.x) AS cost
  FROM villages AS a, villages AS b$$);

SELECT univclust.plot('villages', NULL, ARRAY['Birch', 'Fir']) LIKE '%<svg%Birch%</svg>%' AS drawn;
