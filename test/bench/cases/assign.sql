-- assign a million clients to 50 centers
SELECT scattered(1000000) AS million, largest('DE', 1000) AS sites, largest('DE', 50) AS centers \gset
SELECT array_agg(id) AS plan FROM (:centers) AS centers \gset
\connect
SELECT at_most('seconds', seconds_for(format(
         'SELECT sum(distance) FROM univclust.assign(%L, %L, %L::text[])',
         :'million', :'sites', :'plan')), 5);
SELECT say('peak MB', figure(peak_megabytes()));
