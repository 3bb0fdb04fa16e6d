SELECT results_eq('SELECT count(*), count(id) FROM extended LEFT JOIN today ON id::text = center_id',
                  'VALUES (5::bigint, 3::bigint)', 'today''s three sites stay, and two are new');
SELECT cmp_ok((SELECT min(cost) FROM extended), '<', (SELECT cost FROM audit), 'the cost falls');
