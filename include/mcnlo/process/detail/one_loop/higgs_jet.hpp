#pragma once

#include <cassert>
#include <span>

#include "mcnlo/process/detail/one_loop/higgs_jet_terms.hpp"

namespace mcnlo::detail::one_loop {

/// V/Born at mu^2 = s in the heavy-top limit, with the correction to the Wilson coefficient. The
/// names are the partons along +z and -z, and antiquarks have the values of quarks.
template <Real T>
struct HiggsJetLoops {
    T gg;
    T qqbar;
    T qg;
    T gq;
};

/// `p` has the partons along +z and -z, the Higgs boson and the jet.
template <Real T>
[[nodiscard]] HiggsJetLoops<T> higgs_jet_loops_at(std::span<const FourVector<T>> p,
                                                  const T& mass_squared) {
    assert(p.size() >= 4);
    const JetPoint<T> point = massive_point(momentum_transfers(p, p[3]), mass_squared);
    return {quotient(higgs_gluon_terms(point, at_s, at_t, at_u)),
            quotient(higgs_quark_terms(point, at_s, at_t, at_u)),
            quotient(higgs_quark_terms(point, at_t, at_s, at_u)),
            quotient(higgs_quark_terms(point, at_u, at_s, at_t))};
}

template <Real T>
[[nodiscard]] HiggsJetLoops<T> higgs_jet_loops(std::span<const FourVector<T>> p, double mass) {
    return higgs_jet_loops_at<T>(p, mass * mass);
}

}  // namespace mcnlo::detail::one_loop
