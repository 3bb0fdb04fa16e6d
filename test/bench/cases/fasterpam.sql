-- pcb3038, k=100, beside FasterPAM from R's cluster package
-- Needs BENCH_DATA.
\set points :work/points.csv
SELECT x, y FROM pcb3038 ORDER BY id \g (format=csv) :points
\set printed `Rscript :'here'/fasterpam.R :'points' 100`
CREATE TEMPORARY TABLE pam AS
SELECT seconds, plan, (SELECT sum(distance) FROM univclust.assign('pcb3038', NULL, plan)) AS cost
FROM json_to_record(:'printed') AS pam (seconds float8, plan text[]);

-- The time limit leaves a little of the fifth for the final bound.
SELECT say('FasterPAM: seconds', figure(pam.seconds)),
       at_most('every client fixed: seconds', ours.seconds, pam.seconds / 5),
       at_most('every client fixed: cost, against that of FasterPAM', ours.cost, pam.cost)
FROM pam, timed_solve(all_fixed('TABLE pcb3038'), NULL, 100, seconds => pam.seconds / 6) AS ours;

SELECT say('every client optional: seconds', figure(seconds)),
       say_regret('univclust', regret_lower, regret_upper)
FROM timed_solve('pcb3038', NULL, 100);
SELECT say_audit('FasterPAM', 'pcb3038', NULL, plan) FROM pam;
