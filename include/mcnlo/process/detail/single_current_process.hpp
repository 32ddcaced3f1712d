#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "mcnlo/process/detail/channels.hpp"
#include "mcnlo/process/detail/couplings.hpp"
#include "mcnlo/process/detail/current.hpp"
#include "mcnlo/process/detail/decay_sum.hpp"
#include "mcnlo/process/detail/flavour_draw.hpp"
#include "mcnlo/process/detail/quark_line.hpp"
#include "mcnlo/process/detail/tau_helicity.hpp"
#include "mcnlo/process/detail/value_list.hpp"

namespace mcnlo::detail {

/// Matrix elements in which one boson joins the quark current to one lepton current. The leptons
/// are the first two outgoing particles.
///
/// `Exchange` has the `flavours` of its amplitudes, and `at(s, s_leptons)`: a function from the
/// charges of the quark and of the lepton to the square of all couplings and propagators.
template <class Exchange>
class SingleCurrentProcess {
    static constexpr std::size_t amplitudes = std::tuple_size_v<decltype(Exchange::flavours)>;

public:
    /// The amplitudes of one class of decays after the other. A boson has at most four.
    template <Number T>
    using Values = ValueList<T, 4 * amplitudes, amplitudes>;

    [[nodiscard]] ProcessInfo info() const { return info_; }

    template <Number T>
    [[nodiscard]] Values<T> born(Momenta<T> p) const {
        return with_couplings(p, born_currents(p));
    }

    template <Number T>
    [[nodiscard]] Values<T> one_loop(Momenta<T> p) const {
        const auto [same, opposite] = born_currents(p);
        return with_couplings(p, {quark_form_factor * same, quark_form_factor * opposite});
    }

    template <Number T>
    [[nodiscard, gnu::flatten]] Values<T> real(Momenta<T> p, Initial initial) const {
        return with_couplings(p, real_currents(p, initial));
    }

    /// Draws the flavours of a sum, and the helicities of taus.
    void finish(std::span<Event* const> events, RandomStream& random) const {
        for (Event* event : events) {
            if (!info_.flavour_sums.empty()) {
                draw_flavours(info_, *event, random.uniform());
            }
            if (info_.sets_tau_helicities) {
                const QuarkLineEvent line{*event, 1, Exchange::emits_higgs ? 3 : 2};
                const bool is_z = boson().id == 23;
                const double number = is_z ? random.uniform() : 0.0;
                if (line.has_tau(0)) {
                    line.polarise(0, !is_z || draws_left_handed(line, number));
                }
            }
            give_quark_masses(info_, *event);
        }
    }

protected:
    SingleCurrentProcess(const std::string& name, const std::vector<Channel>& channels,
                         const Exchange& exchange, const DecayingBoson& boson)
        : exchange_{exchange},
          decays_{boson},
          info_{quark_line_info(name, decays_.channels(channels, amplitudes),
                                exchange.couplings.parameters())} {
        decays_.describe(info_);
    }

    [[nodiscard]] const DecayingBoson& boson() const { return decays_.boson(0); }
    /// For the constructor of a derived class to complete.
    [[nodiscard]] ProcessInfo& description() { return info_; }

private:
    /// The squared product of the currents if the first parton and the first lepton have the same
    /// helicity, and if they have opposite ones.
    template <Number T>
    using Currents = std::array<T, 2>;

    template <Number T>
    [[nodiscard]] static Currents<T> born_currents(Momenta<T> p) {
        return {16.0 * quark_average * dot(p[0], p[3]) * dot(p[1], p[2]),
                16.0 * quark_average * dot(p[0], p[2]) * dot(p[1], p[3])};
    }

    template <Number T>
    [[nodiscard]] static Currents<T> real_currents(Momenta<T> p, Initial initial) {
        const RadiatingLine<T> line = radiating_line(p, initial);
        const std::array<const PartonLeg<T>*, 2> ends{&line.first, &line.second};
        const std::array leptons{left_handed_spinor(p[2]), left_handed_spinor(p[3])};
        std::array<T, 2> sums{};
        for (std::size_t near = 0; near < 2; ++near) {
            const GluonHelicity<T> helicity{*ends[near], *ends[1 - near], line.gluon};
            for (std::size_t out = 0; out < 2; ++out) {
                // The product of the two currents, by the Fierz identity.
                sums[near ^ out] += 4.0 * line.average * helicity.normalisation() *
                                    norm(inner(ends[1 - near]->spinor, flipped(leptons[out]))) *
                                    norm(inner(flipped(leptons[1 - out]), helicity.radiated()));
            }
        }
        return sums;
    }

    [[nodiscard]] bool draws_left_handed(const QuarkLineEvent& line, double random) const {
        // The currents read the partons and the leptons alone, with the emitted parton last.
        const std::array p{line.momentum(0), line.momentum(1), line.momentum(2), line.momentum(3),
                           line.momentum(Exchange::emits_higgs ? 5 : 4)};
        const Currents<double> currents =
            line.has_parton() ? real_currents<double>(p, line.initial()) : born_currents<double>(p);
        // The propagator before a Higgs boson's vertex is a common factor too, at any s.
        const double s_leptons = 2.0 * dot(p[2], p[3]);
        const auto strength = exchange_.at(s_leptons, s_leptons);
        const auto weight = [&](bool left) {
            const WeakCharges charges = weak_charges(static_cast<int>(Lepton::tau), left);
            return strength(weak_charges(line.first_flavour(), left), charges) * currents[0] +
                   strength(weak_charges(line.first_flavour(), !left), charges) * currents[1];
        };
        return random * weight(false) < (1.0 - random) * weight(true);
    }

    template <Number T>
    [[nodiscard]] Values<T> with_couplings(Momenta<T> p, const Currents<T>& currents) const {
        const auto& [same, opposite] = currents;
        const T s_leptons = 2.0 * dot(p[2], p[3]);
        const T s = Exchange::emits_higgs ? mass_squared(p[2] + p[3] + p[4]) : s_leptons;
        const auto strength = exchange_.at(s, s_leptons);
        Values<T> values;
        // No term is odd under a mirror, so the CP image of a class has the same matrix elements.
        for (const DecayClass& decay : decays_.classes()) {
            const T multiplicity = decay.multiplicity(s_leptons);
            for (const auto& [first, second] : exchange_.flavours) {
                T sum = 0.0;
                for (const bool left_lepton : {true, false}) {
                    const WeakCharges lepton = weak_charges(decay.fermions[0], left_lepton);
                    sum += strength(weak_charges(first, left_lepton), lepton) * same +
                           strength(weak_charges(first, !left_lepton), lepton) * opposite;
                }
                values.push_back(multiplicity * sum);
            }
        }
        return values;
    }

    Exchange exchange_;
    DecaySum decays_;
    ProcessInfo info_;
};

/// A W, which emits a Higgs boson or not.
template <bool EmitsHiggs>
struct WExchange {
    static constexpr bool emits_higgs = EmitsHiggs;
    WeakCouplings couplings;
    AmplitudeFlavours<2> flavours;

    template <Number T>
    [[nodiscard]] auto at(const T& s, const T& s_leptons) const {
        T size = norm(couplings.charged(s_leptons));
        if constexpr (emits_higgs) {
            const Electroweak& parameters = couplings.parameters();
            size *= parameters.weak_coupling_squared() * square(parameters.mass_w) *
                    norm(couplings.w_propagator(s));
        }
        return [size](const WeakCharges& quark, const WeakCharges& lepton) {
            return square(4.0 * quark.isospin * lepton.isospin) * size;
        };
    }
};

/// A Z that emits a Higgs boson, or else a Z or photon.
template <bool EmitsHiggs>
struct ZExchange {
    static constexpr bool emits_higgs = EmitsHiggs;
    WeakCouplings couplings;
    AmplitudeFlavours<4> flavours = neutral_flavours;

    template <Number T>
    [[nodiscard]] auto at(const T& s, const T& s_leptons) const {
        NeutralPropagators<T> propagators = couplings.neutral(s_leptons);
        if constexpr (emits_higgs) {
            const Electroweak& parameters = couplings.parameters();
            const double vertex = sqrt(parameters.weak_coupling_squared()) *
                                  square(parameters.mass_z) / parameters.mass_w;
            propagators.photon = 0.0;
            propagators.z = T{vertex} * propagators.z * couplings.z_propagator(s);
        }
        return [propagators](const WeakCharges& quark, const WeakCharges& lepton) {
            return norm(propagators.to(lepton)(quark));
        };
    }
};

}  // namespace mcnlo::detail
