-- The two shards of the last recipe.
\getenv password PGPASSWORD
CREATE DATABASE shard_west;
CREATE DATABASE shard_east;
\! psql -Xq -d shard_west -v region=west -v first=1 -v lon=15.5 -f test/docs/shard.psql
\! psql -Xq -d shard_east -v region=east -v first=5001 -v lon=20 -f test/docs/shard.psql
