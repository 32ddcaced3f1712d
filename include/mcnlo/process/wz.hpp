#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/process/any_process.hpp"
#include "mcnlo/process/decays.hpp"
#include "mcnlo/process/detail/four_lepton_process.hpp"
#include "mcnlo/process/electroweak.hpp"

namespace mcnlo {
namespace detail {

struct WZModel {
    static constexpr std::size_t helicities = 2;
    WeakCouplings couplings;
    int sign;  ///< The charge of the W.
    AmplitudeFlavours<2> flavours = charged_flavours(sign);
    WeakCouplings mirrored = couplings.mirrored();

    template <Number T, class Visit>
    void for_each_helicity(const std::array<LeptonPair<T>, 2>& pairs, const T& s,
                           const AmplitudeChoice& choice, const Visit& visit) const {
        const WeakCouplings& weak = choice.decay.is_conjugate ? mirrored : couplings;
        const auto& [of_w, of_z] = choice.decay.fermions;
        const WeakCharges w{1.0 * sign, 1.0 * sign};
        const WeakCharges fermion = weak_charges(of_w, true);
        const Complex<T> w_decay = weak.charged(pairs[0].virtuality());
        const Complex<T> s_channel = weak.charged(s);
        const Complex<T> triple = -w_decay * weak.w_propagator(s);
        const NeutralPropagators<T> neutral = weak.neutral(pairs[1].virtuality());
        for (std::size_t out = 0; out < helicities; out += choice.step) {
            const NeutralExchange<T> z_decay = neutral.to(fermion_line(of_z, out));
            LeptonSide<T> leptons{{pairs[0].decay_current(0), pairs[1].decay_current(out)}};
            const auto& e = leptons.decays;
            VectorCurrent<T> sum = (triple * z_decay(w)) * triple_vertex(pairs, e);
            if (choice.singly_resonant) {
                sum += (s_channel * z_decay(fermion)) * pairs[0].radiating_after(0, pairs[1], e[1]);
                sum += (s_channel * z_decay(fermion - w)) *
                       pairs[0].radiating_before(0, pairs[1], e[1]);
            }
            if (choice.singly_resonant && out == 0) {
                // The isospin partner of the Z's fermion, between two W vertices.
                sum += (s_channel * w_decay) * (sign * weak_charges(of_z, true).isospin < 0.0
                                                    ? pairs[1].radiating_after(0, pairs[0], e[0])
                                                    : pairs[1].radiating_before(0, pairs[0], e[0]));
            }
            // A parton that can emit the W has the isospin sign/2.
            leptons.per_isospin = Complex<T>{2.0 * sign, 0.0} * sum;
            visit(out, leptons, [&](const WeakCharges& parton) {
                const Complex<T> emission = T{2.0 * sign * parton.isospin} * w_decay;
                return std::array{emission * z_decay(parton - w), emission * z_decay(parton)};
            });
        }
    }
};

}  // namespace detail

/// A W and a Z or photon -> nu l+ l'- l'+ or l- nubar l'- l'+ or both, off shell. Either boson
/// may also give quarks, and the Z neutrinos. Identical leptons interfere.
class WZ : public detail::FourLeptonProcess<detail::WZModel> {
public:
    /// In `decays`, the W is the first boson and the Z the second.
    explicit WZ(Charge charge, const Decays& decays = {}, const Electroweak& parameters = {})
        : FourLeptonProcess{
              {.name = detail::w_name(charge) + "z",
               .channels = detail::charged_channels(detail::sign_of(charge), parameters),
               .model = {detail::WeakCouplings{parameters}, detail::sign_of(charge)},
               .bosons = {detail::decaying_w(charge, detail::modes_of(decays, 0), decays.mlnu,
                                             parameters),
                          detail::decaying_z(detail::modes_of(decays, 1), decays.mll,
                                             detail::z_shape(parameters, true))},
               .s_channel = detail::w_shape(parameters),
               .radiators = {0}},
              decays.diagrams} {}
};

#ifdef MCNLO_COMPILED
extern MCNLO_INSTANTIATE_PROCESS(WZ);
#endif

}  // namespace mcnlo
