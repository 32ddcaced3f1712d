#pragma once

namespace mcnlo {

inline constexpr int gluon = 21;  ///< PDG code.

namespace qcd {

inline constexpr double colours = 3.0;
inline constexpr double c_a = 3.0;
inline constexpr double c_f = 4.0 / 3.0;
inline constexpr double t_f = 0.5;
inline constexpr int light_flavours = 5;

}  // namespace qcd

namespace detail {

[[nodiscard]] constexpr int antiparton(int id) {
    return id == gluon ? gluon : -id;
}

}  // namespace detail
}  // namespace mcnlo
