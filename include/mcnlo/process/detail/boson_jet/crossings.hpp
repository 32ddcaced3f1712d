#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/qcd/colour.hpp"

// The amplitudes of a boson with partons take all particles as outgoing. A crossing says where the
// legs of such an amplitude stand among the momenta of a process: the beams are 0 and 1, the
// leptons 2 and 3, and the outgoing partons 4 and 5.
namespace mcnlo::detail::boson_jet {

template <std::size_t Partons>
struct Crossing {
    /// The two ends of the quark line and then the gluons. Four quarks are x0, x1, y0, y1, and each
    /// line joins an x to a y.
    std::array<std::size_t, Partons> legs;
    double average;  ///< Over the incoming spins and colours.
};

inline constexpr double per_quark = 1.0 / (2.0 * qcd::colours);
inline constexpr double per_gluon = 1.0 / (2.0 * (qcd::colours * qcd::colours - 1.0));

/// q qbar -> g, q g -> q and g q -> q.
inline constexpr std::array<Crossing<3>, 3> born_crossings{{{{0, 1, 4}, per_quark* per_quark},
                                                            {{0, 4, 1}, per_quark* per_gluon},
                                                            {{1, 4, 0}, per_quark* per_gluon}}};

/// One for each group of real subprocesses: q qbar -> g g, q g -> q g, g q -> q g, g g -> q qbar,
/// q q -> q q and q qbar -> q qbar.
inline constexpr std::array<Crossing<4>, 6> real_crossings{{{{0, 1, 4, 5}, per_quark* per_quark},
                                                            {{0, 4, 1, 5}, per_quark* per_gluon},
                                                            {{1, 4, 0, 5}, per_quark* per_gluon},
                                                            {{4, 5, 0, 1}, per_gluon* per_gluon},
                                                            {{0, 1, 4, 5}, per_quark* per_quark},
                                                            {{0, 5, 4, 1}, per_quark* per_quark}}};

/// The groups with one quark line.
inline constexpr std::size_t line_groups = 4;

[[nodiscard]] constexpr bool has_four_quarks(std::size_t group) {
    return group >= line_groups;
}

/// A quark line's squared amplitude without its couplings. In the first, the end x has the helicity
/// of the lepton, and in the second the opposite one. By parity these are all.
template <class T>
using LineSquares = std::array<T, 2>;

}  // namespace mcnlo::detail::boson_jet
