#pragma once

#include <array>
#include <cassert>
#include <cstddef>
#include <span>
#include <utility>

#include "mcnlo/process/detail/one_loop/boson_jet_terms.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo::detail::one_loop {

/// V/Born at mu^2 = s for a lepton pair and a jet, without closed quark loops.
///
/// With all legs outgoing, take the quarks 1 and 2, the gluon 3, and the lepton l that has the
/// helicity of 2, opposite to the gluon's. Then Born is proportional to s_2l^2, and V/Born is the
/// real part of F0 + F1 z + F2 z^2 with z = <1l><23>/(<2l><13>). docs/one-loop.md has the method.
template <Real T>
class BosonJetLoops {
public:
    /// `p` has the partons along +z and -z, the lepton, the antilepton and the jet.
    explicit BosonJetLoops(std::span<const FourVector<T>> p) {
        assert(p.size() >= 5);
        const auto transfers = momentum_transfers(p, p[4]);
        const T mass_squared = 2.0 * dot(p[2], p[3]);
        const JetPoint<T> point = massive_point(transfers, mass_squared);
        const T over_s = 1.0 / (mass_squared + transfers[0] + transfers[1]);
        std::array<Lepton, 2> leptons;
        for (std::size_t l = 0; l < 2; ++l) {
            const FourVector<T>& q = p[2 + l];
            const T unit = 2.0 * over_s;
            leptons[l] = {{-unit * dot(p[0], q), -unit * dot(p[1], q), unit * dot(p[4], q)},
                          (q.x * p[4].y - q.y * p[4].x) * over_s};
        }
        const std::array<T, 3> over_invariant{1.0, 1.0 / point.invariant[at_t],
                                              1.0 / point.invariant[at_u]};
        for (std::size_t one = 0; one < 3; ++one) {
            for (const std::size_t step : {1U, 2U}) {
                add_helicities(point, over_invariant, leptons, one, (one + step) % 3);
            }
        }
    }

    /// For the incoming partons of these PDG codes, and these chiralities of the fermion lines.
    /// Mirror images differ by the absorptive part times the epsilon tensor.
    [[nodiscard]] T over_born(int first, int second, bool left_quark, bool left_lepton) const {
        assert(first != gluon || second != gluon);
        // An incoming quark is an outgoing antiquark, which is right-handed on a left-handed line.
        std::size_t positive = first == gluon ? 1 : 0;
        std::size_t negative = first == gluon || second == gluon ? 2 : 1;
        if (((first == gluon ? second : first) > 0) != left_quark) {
            std::swap(positive, negative);
        }
        const std::size_t l = left_lepton ? 0 : 1;
        const Helicity& plus = helicities_[positive][negative][l];
        const Helicity& minus = helicities_[negative][positive][1 - l];
        return (plus.even + plus.odd + minus.even - minus.odd) / (3.0 * (plus.born + minus.born));
    }

private:
    /// In units of s. The partons are numbered +z, -z, jet.
    struct Lepton {
        std::array<T, 3> invariant;  ///< With each parton.
        T across;                    ///< Twice the epsilon tensor of its momentum and theirs.
    };

    /// Three times V is the sum of the parts that are even and odd under parity.
    struct Helicity {
        T born;
        T even;
        T odd;
    };

    void add_helicities(const JetPoint<T>& point, const std::array<T, 3>& over_invariant,
                        const std::array<Lepton, 2>& leptons, std::size_t one, std::size_t two) {
        // The numbers of two partons add up to one more than the place of their invariant.
        const std::size_t three = 3 - one - two;
        const std::size_t a = one + two - 1;
        const std::size_t b = one + three - 1;
        const std::size_t c = two + three - 1;
        const auto [f0, f1, f2, phase1, phase2] = boson_jet_terms(point, a, b, c);
        const auto& s = point.invariant;
        const double orientation = two == (one + 1) % 3 ? 1.0 : -1.0;
        for (std::size_t l = 0; l < 2; ++l) {
            const auto& [with, across] = leptons[l];
            // x + i y = z s_2l is a chiral trace of 1, l, 2 and 3, over s_13.
            const T x =
                0.5 * ((with[one] * s[c] - with[three] * s[a]) * over_invariant[b] + with[two]);
            const T y = orientation * across * over_invariant[b];
            helicities_[one][two][l] = {
                square(with[two]), with[two] * (with[two] * f0 + x * f1) + (x * x - y * y) * f2,
                y * (with[two] * phase1 + 2.0 * x * phase2)};
        }
    }

    /// By the partons that are 1 and 2, and the lepton that is l.
    std::array<std::array<std::array<Helicity, 2>, 3>, 3> helicities_{};
};

}  // namespace mcnlo::detail::one_loop
