#pragma once

#include <string_view>

namespace mcnlo {

inline constexpr std::string_view version = "1.1.0";

}  // namespace mcnlo
