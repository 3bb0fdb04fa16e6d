\ir ../../../scripts/cities.sql
