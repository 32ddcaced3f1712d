#pragma once

#include <string_view>

namespace mcnlo {

/// The release of the library, which event files record.
inline constexpr std::string_view version = "1.1.0";

}  // namespace mcnlo
