#!/usr/bin/env bash
# Inside a cluster: views over every function survive a dump, and the extension drops cleanly.
set -euo pipefail
sql() { psql -XqAt -v ON_ERROR_STOP=1 "$@"; }

createdb original
sql -d original -f "$(dirname "$0")/smoke.sql" -f - <<'SQL'
CREATE VIEW audit AS SELECT * FROM univclust.regret('places', NULL, ARRAY['a']);
CREATE VIEW worst AS SELECT * FROM univclust.worst_case('places', NULL, ARRAY['a']);
CREATE VIEW served AS SELECT * FROM univclust.assign('places', NULL, ARRAY['a', 'c']);
CREATE VIEW map AS SELECT univclust.plot('places', NULL, ARRAY['b']);
-- pg_restore refreshes this with an empty search_path, so its input names the schema.
CREATE MATERIALIZED VIEW stored AS SELECT * FROM univclust.solve('public.places', NULL, 2);
SQL
views='TABLE plan; TABLE audit; TABLE worst; TABLE served; TABLE map; TABLE stored'
before=$(sql -d original -c "$views")

createdb restored
pg_dump --format=custom original | pg_restore --exit-on-error --dbname=restored
after=$(sql -d restored -c "$views")
diff <(echo "$before") <(echo "$after")

sql -d restored <<'SQL'
SET client_min_messages = warning;
DROP EXTENSION univclust CASCADE;
DO $$
BEGIN
  ASSERT NOT EXISTS (SELECT FROM pg_proc WHERE pronamespace = to_regnamespace('univclust'));
  ASSERT to_regclass('plan') IS NULL AND (SELECT count(*) FROM places) = 3;
END
$$;
CREATE EXTENSION univclust;
SQL
