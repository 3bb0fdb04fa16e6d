#include "pg/wording.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "pg/boundary.hpp"

namespace univclust::pg {

std::string in_quotes(std::string_view text) {
  constexpr int kMostBytes = 100;
  if (text.size() <= kMostBytes) return '"' + std::string(text) + '"';
  const int whole_characters =
      backend([&] { return pg_mbcliplen(text.data(), static_cast<int>(text.size()), kMostBytes); });
  return '"' + std::string(text.substr(0, whole_characters)) + "...\"";
}

std::string spelled(double number, int digits) {
  if (std::isnan(number)) return "NaN";
  if (std::isinf(number)) return number > 0 ? "Infinity" : "-Infinity";
  std::array<char, DOUBLE_SHORTEST_DECIMAL_LEN> text{};
  if (digits == 0) {
    double_to_shortest_decimal_buf(number, text.data());
    return text.data();
  }
  return {text.begin(),
          std::to_chars(text.begin(), text.end(), number, std::chars_format::general, digits).ptr};
}

std::string counted(std::uint64_t count, const std::string& noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

std::string comma_separated(const std::vector<std::string>& items) {
  std::string list;
  for (const std::string& item : items) {
    if (!list.empty()) list += ", ";
    list += item;
  }
  return list;
}

}  // namespace univclust::pg
