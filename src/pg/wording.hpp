#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

// Pieces of messages. None depends on a setting or a locale.
namespace univclust::pg {

// The user's text in double quotes, cut short if it is long.
std::string in_quotes(std::string_view text);
// The shortest digits that give the number back, or at most `digits` of them.
std::string spelled(double number, int digits = 0);
// "1 row", "2 rows".
std::string counted(std::uint64_t count, const std::string& noun);
std::string comma_separated(const std::vector<std::string>& items);

}  // namespace univclust::pg
