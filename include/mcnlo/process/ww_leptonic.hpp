#pragma once

#include <array>

#include "mcnlo/process/any_process.hpp"
#include "mcnlo/process/decays.hpp"
#include "mcnlo/process/detail/four_lepton_process.hpp"
#include "mcnlo/process/electroweak.hpp"

namespace mcnlo {
namespace detail {

struct WWModel {
    WeakCouplings couplings;
    AmplitudeFlavours<4> flavours = neutral_flavours;

    template <Number T, class Visit>
    void for_each_helicity(const std::array<LeptonPair<T>, 2>& pairs, const T& s,
                           bool singly_resonant, const Visit& visit) const {
        const auto& [plus, minus] = pairs;
        const Complex<T> w_plus = couplings.charged(plus.virtuality());
        const Complex<T> w_minus = couplings.charged(minus.virtuality());
        const NeutralPropagators<T> neutral = couplings.neutral(s);
        LeptonSide<T> leptons{{plus.decay_current(0), minus.decay_current(0)}};
        const auto& e = leptons.decays;
        leptons.add(neutral.to(w_plus_charges), w_plus * couplings.w_propagator(minus.virtuality()),
                    triple_vertex(pairs, e));
        if (singly_resonant) {
            const auto electron = neutral.to(weak_charges(11, true));
            const auto neutrino = neutral.to(weak_charges(12, true));
            leptons.add(electron, w_minus, plus.radiating_after(0, minus, e[1]));
            leptons.add(neutrino, w_minus, plus.radiating_before(0, minus, e[1]));
            leptons.add(neutrino, w_plus, minus.radiating_after(0, plus, e[0]));
            leptons.add(electron, w_plus, minus.radiating_before(0, plus, e[0]));
        }
        const Complex<T> both = w_plus * w_minus;
        visit(leptons, [&](const WeakCharges& parton) {
            const Complex<T> none{};
            return std::array{parton.isospin > 0.0 ? both : none,
                              parton.isospin < 0.0 ? both : none};
        });
    }
};

}  // namespace detail

/// W+ W- -> nu l+ l'- nubar' off shell, from u, d, s and c quarks.
class WWLeptonic : public detail::FourLeptonProcess<detail::WWModel> {
public:
    WWLeptonic() : WWLeptonic{Decays{}} {}
    explicit WWLeptonic(const Decays& decays, const Electroweak& parameters = {})
        : FourLeptonProcess{
              {.name = "ww-leptonic",
               .channels = detail::neutral_channels(4),
               .model = {detail::WeakCouplings{parameters}},
               .bosons = {detail::decaying_w(Charge::plus, decays.first, decays.mlnu, parameters),
                          detail::decaying_w(Charge::minus, decays.second, decays.mlnu,
                                             parameters)},
               // The W propagators outweigh the pole of the photon at low masses.
               .s_channel = detail::z_shape(parameters, false),
               .radiators = {0, 1}},
              decays.diagrams} {}
};

#ifdef MCNLO_COMPILED
extern MCNLO_INSTANTIATE_PROCESS(WWLeptonic);
#endif

}  // namespace mcnlo
