\echo Use "CREATE EXTENSION univclust" to load this file. \quit

GRANT USAGE ON SCHEMA univclust TO PUBLIC;

-- STABLE: the inputs are read on the calling statement's snapshot, and nothing is written.
-- PARALLEL UNSAFE: an input may name a temporary table or call any function.
-- No SET search_path: it would hide the caller's tables from the inputs.

CREATE FUNCTION univclust.solve(
    clients text, candidates text, k integer,
    objective text DEFAULT 'kmedian', p float8 DEFAULT NULL,
    costs text DEFAULT NULL, missing_cost float8 DEFAULT NULL,
    method text DEFAULT 'auto', time_limit interval DEFAULT NULL, seed integer DEFAULT 0)
RETURNS TABLE (
    center_id text, x float8, y float8, clients bigint, weight float8, max_distance float8,
    cost float8, regret_lower float8, regret_upper float8, min_regret_lower float8,
    regret_ratio float8, status text)
AS 'MODULE_PATHNAME', 'univclust_solve'
LANGUAGE C STABLE PARALLEL UNSAFE COST 10000 ROWS 10;

COMMENT ON FUNCTION univclust.solve IS
'Chooses k candidates with little worst-case regret: one row per center, with proved bounds';

CREATE FUNCTION univclust.regret(
    clients text, candidates text, centers anyarray,
    objective text DEFAULT 'kmedian', p float8 DEFAULT NULL,
    costs text DEFAULT NULL, missing_cost float8 DEFAULT NULL,
    method text DEFAULT 'auto', time_limit interval DEFAULT NULL, seed integer DEFAULT 0)
RETURNS TABLE (cost float8, regret_lower float8, regret_upper float8, rival text[], status text)
AS 'MODULE_PATHNAME', 'univclust_regret'
LANGUAGE C STABLE PARALLEL UNSAFE COST 10000 ROWS 1;

COMMENT ON FUNCTION univclust.regret IS
'Audits a plan: its cost, proved bounds on its worst-case regret, and the rival it loses most to';

CREATE FUNCTION univclust.worst_case(
    clients text, candidates text, centers anyarray,
    objective text DEFAULT 'kmedian', p float8 DEFAULT NULL,
    costs text DEFAULT NULL, missing_cost float8 DEFAULT NULL,
    method text DEFAULT 'auto', time_limit interval DEFAULT NULL, seed integer DEFAULT 0)
RETURNS TABLE (
    client_id text, weight float8, center_id text, distance float8,
    rival_id text, rival_distance float8)
AS 'MODULE_PATHNAME', 'univclust_worst_case'
LANGUAGE C STABLE PARALLEL UNSAFE COST 10000;

COMMENT ON FUNCTION univclust.worst_case IS
'The scenario behind a plan''s regret_lower: one row per client that has weight in it';

CREATE FUNCTION univclust.assign(
    clients text, candidates text, centers anyarray,
    costs text DEFAULT NULL, missing_cost float8 DEFAULT NULL)
RETURNS TABLE (client_id text, center_id text, distance float8)
AS 'MODULE_PATHNAME', 'univclust_assign'
LANGUAGE C STABLE PARALLEL UNSAFE COST 10000;

COMMENT ON FUNCTION univclust.assign IS
'Each client''s nearest center in a plan, and the distance to it';

CREATE FUNCTION univclust.plot(
    clients text, candidates text, centers anyarray,
    objective text DEFAULT 'kmedian', p float8 DEFAULT NULL)
RETURNS text
AS 'MODULE_PATHNAME', 'univclust_plot'
LANGUAGE C STABLE PARALLEL UNSAFE COST 10000;

COMMENT ON FUNCTION univclust.plot IS
'A self-contained SVG map of a plan and its worst case';
