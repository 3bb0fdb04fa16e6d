#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "runtime/memory.hpp"

namespace univclust::plot {

// A place in the picture, with y growing downwards.
struct Pixel {
  double x = 0;
  double y = 0;
};

// Text made safe for XML content and attributes, in ASCII.
struct Escaped {
  std::string markup;
  std::size_t characters = 0;
};

// Cuts UTF-8 text short after `most` characters. What XML cannot hold becomes U+FFFD.
Escaped escape(std::string_view text, std::size_t most);

// For reading, not for computing: "0.25", "1,250", "1.98e13". `digits` are significant ones.
std::string readable(double value, int digits);

// The largest of 1, 2 or 5 times a power of ten that is at most `value`, which is positive.
double round_number_below(double value);

// Collects markup. Strings go in as they are, and numbers to a tenth of a pixel.
class Svg {
 public:
  Svg& operator<<(std::string_view markup);
  Svg& operator<<(double number);

  void circle(Pixel at, double radius, std::string_view fill);
  void text(Pixel at, std::string_view markup, std::string_view attributes = {});

  Vector<char> finish() && { return std::move(markup_); }

 private:
  Vector<char> markup_;
};

}  // namespace univclust::plot
