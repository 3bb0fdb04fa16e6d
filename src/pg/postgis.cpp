#include "pg/postgis.hpp"

#include <array>
#include <numbers>
#include <string_view>

#include "pg/boundary.hpp"
#include "pg/cells.hpp"
#include "space/coordinates.hpp"

namespace univclust::pg {
namespace {

constexpr int kWgs84 = 4326;

FormData_pg_type catalog_entry(Oid type) {
  return backend([&] {
    HeapTuple tuple = SearchSysCache1(TYPEOID, ObjectIdGetDatum(type));
    if (!HeapTupleIsValid(tuple)) elog(ERROR, "cache lookup failed for type %u", type);
    const FormData_pg_type entry = *reinterpret_cast<Form_pg_type>(GETSTRUCT(tuple));
    ReleaseSysCache(tuple);
    return entry;
  });
}

// The value of a query for one boolean or float8, or nothing if it has no row or is NULL.
std::optional<Datum> single_value(const std::string& query) {
  return backend([&]() -> std::optional<Datum> {
    SPI_connect();
    bool missing = SPI_execute(query.c_str(), true, 1) != SPI_OK_SELECT || SPI_processed == 0;
    Datum value = 0;
    if (!missing) {
      const auto* column = TupleDescAttr(SPI_tuptable->tupdesc, 0);
      value = SPI_getbinval(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, 1, &missing);
      if (!missing) value = SPI_datumTransfer(value, column->attbyval, column->attlen);
    }
    SPI_finish();
    return missing ? std::nullopt : std::optional(value);
  });
}

}  // namespace

bool PostgisType::recognises(Oid type) {
  const FormData_pg_type entry = catalog_entry(type);
  const std::string_view name = NameStr(entry.typname);
  if (name != "geometry" && name != "geography") return false;
  return backend([&] {
    const Oid owner = getExtensionOfObject(TypeRelationId, type);
    return owner != InvalidOid && owner == get_extension_oid("postgis", true);
  });
}

PostgisType::PostgisType(Oid type) : type_(type) {
  const FormData_pg_type entry = catalog_entry(type);
  schema_ = entry.typnamespace;
  schema_name_ = backend([&] { return quote_identifier(get_namespace_name(schema_)); });
  is_geography_ = std::string_view(NameStr(entry.typname)) == "geography";
  backend([&] {
    fmgr_info(entry.typsend, &send_);
    fmgr_info(function_named("st_centroid", is_geography_), &centroid_);
    if (!is_geography_) fmgr_info(function_named("st_shiftlongitude", false), &shift_longitude_);
  });
}

// Server code. The exact signature in PostGIS's own schema cannot be another role's function.
Oid PostgisType::function_named(const char* name, bool takes_flag) const {
  const std::array<Oid, 2> types = {type_, BOOLOID};
  const Oid function = GetSysCacheOid3(
      PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(name),
      PointerGetDatum(buildoidvector(types.data(), takes_flag ? 2 : 1)), ObjectIdGetDatum(schema_));
  if (function == InvalidOid) {
    ereport(ERROR, (errcode(ERRCODE_UNDEFINED_FUNCTION),
                    errmsg("this version of PostGIS lacks the function %s", name)));
  }
  return function;
}

ShapeSummary PostgisType::summarize(Datum value) {
  const std::string_view bytes = bytes_in(backend([&] { return FunctionCall1(&send_, value); }));
  const auto summary =
      summarize_ewkb({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
  if (!summary) {
    throw SqlError(ERRCODE_FEATURE_NOT_SUPPORTED, "PostGIS sent a kind of geometry that is unknown",
                   "Pass a query that turns it into a point, as ST_Centroid does.");
  }
  return *summary;
}

Datum PostgisType::centroid(Datum value, bool crosses_seam) {
  return backend([&] {
    if (is_geography_) return FunctionCall2(&centroid_, value, BoolGetDatum(true));
    return FunctionCall1(&centroid_,
                         crosses_seam ? FunctionCall1(&shift_longitude_, value) : value);
  });
}

bool PostgisType::is_longitude_latitude(int srid) const {
  const std::optional<Datum> answer = single_value(
      "SELECT proj4text OPERATOR(pg_catalog.~) '[+]proj=(longlat|latlong|lonlat|latlon)'"
      " OR srtext OPERATOR(pg_catalog.~) '^ *(COMPD_CS.\"[^\"]*\", *)?GEOGCR?S' FROM " +
      schema_name_ + ".spatial_ref_sys WHERE srid OPERATOR(pg_catalog.=) " + std::to_string(srid));
  return answer && DatumGetBool(*answer);
}

std::optional<double> PostgisType::earth_radius(int srid) const {
  if (srid == kWgs84 || (is_geography_ && srid == 0)) return kEarthRadius;
  if (!is_geography_ && (srid == 0 || !is_longitude_latitude(srid))) return std::nullopt;
  // Measuring a quarter of the equator gives just the radius that ST_Distance uses.
  const auto on_equator = [&](const std::string& longitude) {
    return "'SRID=" + std::to_string(srid) + ";POINT(" + longitude + " 0)'::" + schema_name_ +
           ".geography";
  };
  const std::optional<Datum> quarter =
      single_value("SELECT " + schema_name_ + ".st_distance(" + on_equator("0") + ", " +
                   on_equator("90") + ", false)");
  return quarter ? DatumGetFloat8(*quarter) * 2 / std::numbers::pi : kEarthRadius;
}

}  // namespace univclust::pg
