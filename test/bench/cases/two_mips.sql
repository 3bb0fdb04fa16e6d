-- exact against two alternating MIPs on GLPK: the 100 largest French cities x 30, k=4
\set cap 300
\set matrix :work/matrix.txt
SELECT 'CREATE TEMPORARY TABLE clients AS ' || largest('FR', 100),
       'CREATE TEMPORARY TABLE sites AS ' || largest('FR', 30) \gexec
SELECT c.weight * ST_Distance(c.geom::geography, s.geom::geography, false)
FROM clients AS c, sites AS s ORDER BY c.id, s.id
\g (format=unaligned tuples_only=on) :matrix
\set printed `:'build'/two_mips 100 30 4 :cap < :'matrix'`

SELECT say(format('two MIPs: %s after %s rivals; seconds', outcome, rivals), figure(baseline)),
       say('two MIPs: minimum regret', figure(lower) || ' to ' || figure(upper)),
       say(format('exact: %s %s; seconds', status, figure(regret_upper)), figure(seconds)),
       say('the two agree', agree::text, 'true', agree),
       at_least('times faster' || CASE WHEN outcome <> 'optimal' THEN ', at least' ELSE '' END,
                baseline / seconds, 100)
FROM json_to_record(:'printed')
       AS mips (outcome text, rivals integer, baseline float8, lower float8, upper float8),
     timed_solve('clients', 'sites', 4, method => 'exact', seconds => :cap),
     LATERAL (SELECT status = 'optimal'
                     AND regret_upper BETWEEN lower * (1 - 1e-5) AND upper * (1 + 1e-5))
       AS compared (agree);
