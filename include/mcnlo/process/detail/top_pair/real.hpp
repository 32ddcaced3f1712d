#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/core/detail/eigen.hpp"
#include "mcnlo/process/detail/top_pair/amplitudes.hpp"
#include "mcnlo/process/detail/top_pair/colours.hpp"

namespace mcnlo::detail::top_pair {

template <Number T, std::size_t flows>
struct RealTerm {
    T real;
    std::array<T, flows> flow_weights;  ///< The squared amplitudes of the leading colour flows.
};

template <std::size_t flows, Number T, std::size_t states, std::size_t colours, class Gram>
[[nodiscard]] RealTerm<T, flows> squared(const Amplitudes<T, states, colours>& amplitudes,
                                         const Gram& gram, double factor) {
    RealTerm<T, flows> term{};
    for (std::size_t i = 0; i < colours; ++i) {
        for (std::size_t j = 0; j <= i; ++j) {
            T sum = 0.0;
            for (const auto& state : amplitudes) {
                sum += dot(state[i], state[j]);
            }
            const double element = gram(static_cast<Eigen::Index>(i), static_cast<Eigen::Index>(j));
            term.real += ((i == j ? 1.0 : 2.0) * factor * element) * sum;
            if (i == j && i < flows) {
                term.flow_weights[i] = factor * sum;
            }
        }
    }
    return term;
}

/// g g -> t tbar g, in the conventions of born.hpp. The flows are those of `gluon_orders`.
template <Number T>
[[nodiscard]] RealTerm<T, 6> gluon_real(Momenta<T> p, double mass) {
    return squared<6>(gluon_real_amplitudes(RealPoint<T>{p, mass}, mass), gluon_real_gram(),
                      2.0 / 256.0);
}

/// Any channel with light quarks, by the PDG codes along +z and -z. The gluon is connected to the
/// top in the first flow, and to the antitop in the second.
template <Number T>
[[nodiscard]] RealTerm<T, 2> quark_real(Momenta<T> p, double mass, int first, int second) {
    const LightLegs legs{first, second};
    return squared<2>(quark_real_amplitudes(RealPoint<T>{p, mass}, mass, legs), quark_real_gram(),
                      4.0 / (legs.gluon_leg == 4 ? 36.0 : 96.0));
}

}  // namespace mcnlo::detail::top_pair
