#pragma once

#include <array>

#include "mcnlo/process/detail/top_pair/amplitudes.hpp"

// Real emission off top pairs from its colour-ordered amplitudes, which the library does not
// square.
namespace support {

template <std::size_t colours>
struct RealFlows {
    double real = 0.0;
    std::array<double, colours> weights{};  ///< The squared amplitudes.
};

template <std::size_t states, std::size_t colours, class Gram>
RealFlows<colours> squared(const mcnlo::detail::top_pair::Amplitudes<double, states, colours>& all,
                           const Gram& gram, double factor) {
    RealFlows<colours> result;
    for (const auto& state : all) {
        for (std::size_t i = 0; i < colours; ++i) {
            result.weights[i] += factor * dot(state[i], state[i]);
            for (std::size_t j = 0; j < colours; ++j) {
                result.real += factor * dot(state[i], state[j]) *
                               gram(static_cast<Eigen::Index>(i), static_cast<Eigen::Index>(j));
            }
        }
    }
    return result;
}

/// The flows are those of `gluon_orders`.
inline RealFlows<6> gluon_flows(mcnlo::Momenta<double> p, double mass) {
    using namespace mcnlo::detail::top_pair;
    const RealPoint<double> point{p, mass};
    const auto basis = gluon_real_amplitudes(point, mass);
    const auto relations = gluon_relations(point);
    Amplitudes<double, 8, 6> orders{};
    for (std::size_t state = 0; state < basis.size(); ++state) {
        for (std::size_t order = 0; order < relations.size(); ++order) {
            orders[state][order] =
                relations[order][0] * basis[state][0] + relations[order][1] * basis[state][1];
        }
    }
    return squared(orders, gluon_real_gram(), 2.0 / 256.0);
}

/// The gluon is connected to the top in the first flow, and to the antitop in the second.
inline RealFlows<4> quark_flows(mcnlo::Momenta<double> p, double mass, int first, int second) {
    using namespace mcnlo::detail::top_pair;
    const LightLegs legs{first, second};
    return squared(quark_real_amplitudes(RealPoint<double>{p, mass}, mass, legs), quark_real_gram(),
                   4.0 / (legs.gluon_leg == 4 ? 36.0 : 96.0));
}

}  // namespace support
