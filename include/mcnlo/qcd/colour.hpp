#pragma once

namespace mcnlo {

inline constexpr int gluon = 21;  ///< PDG code.

namespace qcd {

inline constexpr double colours = 3.0;    ///< N_c.
inline constexpr double c_a = 3.0;        ///< The gluon's Casimir, N_c.
inline constexpr double c_f = 4.0 / 3.0;  ///< The quark's Casimir, (N_c^2 - 1)/(2 N_c).
inline constexpr double t_f = 0.5;        ///< The trace of a quark's squared generator.
inline constexpr int light_flavours = 5;  ///< d, u, s, c and b are massless.

}  // namespace qcd

namespace detail {

[[nodiscard]] constexpr int antiparton(int id) {
    return id == gluon ? gluon : -id;
}

}  // namespace detail
}  // namespace mcnlo
