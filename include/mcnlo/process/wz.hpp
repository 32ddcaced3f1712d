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
    WeakCouplings couplings;
    int sign;  ///< The charge of the W.
    AmplitudeFlavours<2> flavours = charged_flavours(sign);

    template <Number T, class Visit>
    void for_each_helicity(const std::array<LeptonPair<T>, 2>& pairs, const T& s,
                           bool singly_resonant, const Visit& visit) const {
        const WeakCharges w{1.0 * sign, 1.0 * sign};
        const WeakCharges fermion = weak_charges(sign > 0 ? 12 : 11, true);
        const Complex<T> w_decay = couplings.charged(pairs[0].virtuality());
        const Complex<T> s_channel = couplings.charged(s);
        const Complex<T> triple = -w_decay * couplings.w_propagator(s);
        const NeutralPropagators<T> neutral = couplings.neutral(pairs[1].virtuality());
        for (std::size_t out = 0; out < 2; ++out) {
            const NeutralExchange<T> z_decay = neutral.to(charged_lepton_line(out));
            LeptonSide<T> leptons{{pairs[0].decay_current(0), pairs[1].decay_current(out)}};
            const auto& e = leptons.decays;
            VectorCurrent<T> sum = (triple * z_decay(w)) * triple_vertex(pairs, e);
            if (singly_resonant) {
                sum += (s_channel * z_decay(fermion)) * pairs[0].radiating_after(0, pairs[1], e[1]);
                sum += (s_channel * z_decay(fermion - w)) *
                       pairs[0].radiating_before(0, pairs[1], e[1]);
            }
            if (singly_resonant && out == 0) {
                // A neutrino between two W vertices on the line of the charged pair.
                sum += (s_channel * w_decay) * (sign > 0
                                                    ? pairs[1].radiating_after(0, pairs[0], e[0])
                                                    : pairs[1].radiating_before(0, pairs[0], e[0]));
            }
            // A parton that can emit the W has the isospin sign/2.
            leptons.per_isospin = Complex<T>{2.0 * sign, 0.0} * sum;
            visit(leptons, [&](const WeakCharges& parton) {
                const Complex<T> emission = T{2.0 * sign * parton.isospin} * w_decay;
                return std::array{emission * z_decay(parton - w), emission * z_decay(parton)};
            });
        }
    }
};

}  // namespace detail

/// A W and a Z or photon -> nu l+ l'- l'+ or l- nubar l'- l'+, off shell.
class WZ : public detail::FourLeptonProcess<detail::WZModel> {
public:
    explicit WZ(Charge charge, const Decays& decays = {}, const Electroweak& parameters = {})
        : FourLeptonProcess{
              {.name = detail::w_name(charge) + "z",
               .channels = detail::charged_channels(detail::sign_of(charge), parameters),
               .model = {detail::WeakCouplings{parameters}, detail::sign_of(charge)},
               .bosons = {detail::decaying_w(charge, decays.first, decays.mlnu, parameters),
                          detail::decaying_z(decays.second, decays.mll,
                                             detail::z_shape(parameters, true))},
               .s_channel = detail::w_shape(parameters),
               .radiators = {0}},
              decays.diagrams} {}
};

#ifdef MCNLO_COMPILED
extern MCNLO_INSTANTIATE_PROCESS(WZ);
#endif

}  // namespace mcnlo
