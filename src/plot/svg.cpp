#include "plot/svg.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>

namespace univclust::plot {
namespace {

constexpr char32_t kReplacement = 0xFFFD;

// Removes one character from the front of `text`, or one byte if that is not UTF-8.
char32_t take_character(std::string_view& text) {
  constexpr std::array<char32_t, 5> kLeastOfLength{0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  const std::size_t length = std::countl_one(lead);
  if (length == 0) return lead;
  if (length == 1 || length > 4 || text.size() < length - 1) return kReplacement;
  char32_t code = lead & (0x7FU >> length);
  for (const char next : text.substr(0, length - 1)) {
    if ((next & 0xC0) != 0x80) return kReplacement;
    code = code << 6 | (next & 0x3F);
  }
  text.remove_prefix(length - 1);
  return code < kLeastOfLength[length] ? kReplacement : code;
}

bool xml_allows(char32_t code) {
  return code == '\t' || code == '\n' || code == '\r' || (code >= 0x20 && code < 0xD800) ||
         (code >= 0xE000 && code <= 0xFFFD) || (code >= 0x10000 && code <= 0x10FFFF);
}

// Unlike printf, this ignores the locale.
std::string formatted(double value, std::chars_format format, int precision) {
  std::array<char, 32> buffer{};
  std::to_chars(buffer.data(), &buffer.back(), value, format, precision);
  return buffer.data();
}

std::string without_trailing_zeros(std::string number) {
  if (number.find('.') == std::string::npos) return number;
  number.erase(number.find_last_not_of('0') + 1);
  if (number.back() == '.') number.pop_back();
  return number;
}

}  // namespace

Escaped escape(std::string_view text, std::size_t most) {
  constexpr char32_t kEllipsis = 0x2026;
  constexpr std::u32string_view kSpecial = U"<>&\"'";
  Escaped escaped;
  for (; !text.empty() && escaped.characters < most; ++escaped.characters) {
    char32_t code = take_character(text);
    if (!xml_allows(code)) code = kReplacement;
    if (escaped.characters + 1 == most && !text.empty()) code = kEllipsis;
    if (code >= ' ' && code <= '~' && kSpecial.find(code) == std::u32string_view::npos) {
      escaped.markup += static_cast<char>(code);
    } else {
      escaped.markup.append("&#").append(std::to_string(code)).append(";");
    }
  }
  return escaped;
}

std::string readable(double value, int digits) {
  if (value == 0) return "0";
  if (!std::isfinite(value)) return "&#8734;";
  const std::string scientific = formatted(value, std::chars_format::scientific, digits - 1);
  const std::size_t mark = scientific.find('e');
  const int exponent = std::stoi(scientific.substr(mark + 1));
  if (exponent < -4 || exponent >= 9) {
    return without_trailing_zeros(scientific.substr(0, mark)) + "e" + std::to_string(exponent);
  }
  const int decimals = std::max(0, digits - 1 - exponent);
  std::string number = without_trailing_zeros(formatted(value, std::chars_format::fixed, decimals));
  const std::size_t sign = value < 0 ? 1 : 0;
  for (std::size_t end = std::min(number.find('.'), number.size()); end > sign + 3; end -= 3) {
    number.insert(end - 3, 1, ',');
  }
  return number;
}

double round_number_below(double value) {
  const double power = std::pow(10.0, std::floor(std::log10(value)));
  for (const double step : {5.0, 2.0}) {
    if (step * power <= value) return step * power;
  }
  return power > 0 ? power : value;
}

Svg& Svg::operator<<(std::string_view markup) {
  markup_.insert(markup_.end(), markup.begin(), markup.end());
  return *this;
}

Svg& Svg::operator<<(double number) {
  return *this << without_trailing_zeros(formatted(number, std::chars_format::fixed, 1));
}

void Svg::circle(Pixel at, double radius, std::string_view fill) {
  *this << "<circle cx='" << at.x << "' cy='" << at.y << "' r='" << radius << "' fill='" << fill
        << "'/>\n";
}

void Svg::text(Pixel at, std::string_view markup, std::string_view attributes) {
  *this << "<text x='" << at.x << "' y='" << at.y << "' " << attributes << ">" << markup
        << "</text>\n";
}

}  // namespace univclust::plot
