SELECT is((SELECT count(*) FROM today), 3::bigint, 'there are three sites today');
SELECT cmp_ok((SELECT regret_lower FROM audit), '>', (SELECT regret_upper FROM by_k WHERE k = 3),
              'they regret more than the best three');
SELECT ok(abs(sum(weight * (distance - rival_distance)) / (SELECT regret_lower FROM audit) - 1) < 1e-9,
          'the worst case adds up to the regret')
FROM univclust.worst_case('customers', 'sites', ARRAY(TABLE today));
