#pragma once

#include "mcnlo/core/pack.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo {

/// A value for each initial-state splitting: parent -> the parton that goes on to the hard process.
template <Number T>
struct Splittings {
    T quark_to_quark;  ///< A gluon is emitted.
    T gluon_to_quark;  ///< An antiquark is emitted.
    T quark_to_gluon;  ///< The quark is emitted.
    T gluon_to_gluon;  ///< A gluon is emitted.

    /// By PDG codes.
    [[nodiscard]] const T& of(int parent, int daughter) const {
        if (daughter == gluon) {
            return parent == gluon ? gluon_to_gluon : quark_to_gluon;
        }
        return parent == gluon ? gluon_to_quark : quark_to_quark;
    }

    friend Splittings operator*(const T& factor, const Splittings& a) {
        return {factor * a.quark_to_quark, factor * a.gluon_to_quark, factor * a.quark_to_gluon,
                factor * a.gluon_to_gluon};
    }
    friend Splittings operator+(const Splittings& a, const Splittings& b) {
        return {a.quark_to_quark + b.quark_to_quark, a.gluon_to_quark + b.gluon_to_quark,
                a.quark_to_gluon + b.quark_to_gluon, a.gluon_to_gluon + b.gluon_to_gluon};
    }
};

namespace qcd {

/// The Altarelli-Parisi kernels for z < 1. The caller knows 1 - z better than a subtraction would.
template <Number T>
[[nodiscard]] Splittings<T> splitting_kernels(const T& z, const T& one_minus_z) {
    const T product = z * one_minus_z;
    const T inverse = 1.0 / product;
    return {c_f * (1.0 + z * z) * z * inverse, t_f * (1.0 - 2.0 * product),
            c_f * (1.0 + one_minus_z * one_minus_z) * one_minus_z * inverse,
            2.0 * c_a * (inverse - 2.0 + product)};
}

}  // namespace qcd

namespace detail {

/// -P^(1): minus the kernels' term of order epsilon in 4 - 2 epsilon dimensions.
template <Number T>
[[nodiscard]] Splittings<T> epsilon_kernels(const T& z) {
    return {qcd::c_f * (1.0 - z), 2.0 * qcd::t_f * z * (1.0 - z), qcd::c_f * z, 0.0};
}

/// The kernels' soft limit, with `pole` in place of 1/(1 - z).
template <Number T>
[[nodiscard]] Splittings<T> soft_kernels(const T& pole) {
    return {2.0 * qcd::c_f * pole, 0.0, 0.0, 2.0 * qcd::c_a * pole};
}

[[nodiscard]] constexpr double casimir(int parton) {
    return parton == gluon ? qcd::c_a : qcd::c_f;
}

/// The coefficient of delta(1 - z) in the kernel. For a gluon it is also -d ln(alpha_s)/d ln(mu^2)
/// over alpha_s/(2 pi).
[[nodiscard]] constexpr double collinear_anomalous_dimension(int parton) {
    return parton == gluon ? (11.0 * qcd::c_a - 4.0 * qcd::t_f * qcd::light_flavours) / 6.0
                           : 1.5 * qcd::c_f;
}

/// The parton that a splitting sends into the final state.
[[nodiscard]] constexpr int emitted_parton(int parent, int daughter) {
    if (parent == daughter) {
        return gluon;
    }
    return parent == gluon ? -daughter : parent;
}

}  // namespace detail
}  // namespace mcnlo
