-- univclust.plot
\ir setup.psql

SELECT ok(xml_is_well_formed_document(svg) AND svg LIKE '%<svg%' AND strpos(svg, objective) > 0,
          'a map for ' || objective)
FROM objectives, univclust.plot('homes', 'shops', ARRAY[1, 4, 7], objective, p) AS svg;

SELECT ok(xml_is_well_formed_document(svg) AND strpos(svg, '<script') = 0
            AND strpos(xpath('string(/)', svg::xml)::text, '東京') > 0, 'ids stay text')
FROM univclust.plot('homes', $$SELECT '東京<script>&' || id AS id, x, y FROM shops$$,
                    ARRAY['東京<script>&1']) AS svg;

SELECT ok(xml_is_well_formed_document(svg) AND svg !~ '\m(nan|inf)\M', 'a map of ' || columns)
FROM unnest(ARRAY['170 + x / 5 AS lon, y / 5 AS lat', 'ARRAY[x] AS coords', 'x, y, id AS z',
                  '1 AS x, 1 AS y']) AS columns,
     univclust.plot('SELECT id, ' || columns || ' FROM homes', NULL, ARRAY[1, 2]) AS svg;

SELECT is(univclust.plot('TABLE homes ORDER BY y', 'shops', ARRAY[7, 1]),
          univclust.plot('homes', 'shops', ARRAY[1, 7]), 'row order does not show');

\ir finish.psql
