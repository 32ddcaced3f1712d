#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/process/any_process.hpp"
#include "mcnlo/process/decays.hpp"
#include "mcnlo/process/detail/four_lepton_process.hpp"
#include "mcnlo/process/electroweak.hpp"

namespace mcnlo {
namespace detail {

struct WWModel {
    static constexpr std::size_t helicities = 1;
    WeakCouplings couplings;
    AmplitudeFlavours<4> flavours = neutral_flavours;

    /// Flattened, the currents stay in registers, which makes events 4% faster.
    template <Number T, class Visit>
    [[gnu::flatten]] void for_each_helicity(const std::array<LeptonPair<T>, 2>& pairs, const T& s,
                                            const AmplitudeChoice& choice,
                                            const Visit& visit) const {
        const auto& [plus, minus] = pairs;
        const Complex<T> w_plus = couplings.charged(plus.virtuality());
        const Complex<T> w_minus = couplings.charged(minus.virtuality());
        const NeutralPropagators<T> neutral = couplings.neutral(s);
        LeptonSide<T> leptons{{plus.decay_current(0), minus.decay_current(0)}};
        const auto& e = leptons.decays;
        leptons.add(neutral.to(w_plus_charges), w_plus * couplings.w_propagator(minus.virtuality()),
                    triple_vertex(pairs, e));
        if (choice.singly_resonant) {
            const WeakCharges up = weak_charges(choice.decay.fermions[0], true);
            const WeakCharges down = weak_charges(choice.decay.fermions[1], true);
            leptons.add(neutral.to(up - w_plus_charges), w_minus,
                        plus.radiating_after(0, minus, e[1]));
            leptons.add(neutral.to(up), w_minus, plus.radiating_before(0, minus, e[1]));
            leptons.add(neutral.to(down - w_minus_charges), w_plus,
                        minus.radiating_after(0, plus, e[0]));
            leptons.add(neutral.to(down), w_plus, minus.radiating_before(0, plus, e[0]));
        }
        const Complex<T> both = w_plus * w_minus;
        visit(0, leptons, [&](const WeakCharges& parton) {
            const Complex<T> none{};
            return std::array{parton.isospin > 0.0 ? both : none,
                              parton.isospin < 0.0 ? both : none};
        });
    }
};

}  // namespace detail

/// W+ W- -> nu l+ l'- nubar' off shell, from u, d, s and c quarks. Either W may also give quarks.
/// Two pairs of one flavour lack the diagrams of ZZ.
class WWLeptonic : public detail::FourLeptonProcess<detail::WWModel> {
public:
    /// In `decays`, the W+ is the first boson and the W- the second.
    WWLeptonic() : WWLeptonic{Decays{}} {}
    explicit WWLeptonic(const Decays& decays, const Electroweak& parameters = {})
        : FourLeptonProcess{
              {.name = "ww-leptonic",
               .channels = detail::neutral_channels(4),
               .model = {detail::WeakCouplings{parameters}},
               .bosons = {detail::decaying_w(Charge::plus, detail::modes_of(decays, 0), decays.mlnu,
                                             parameters),
                          detail::decaying_w(Charge::minus, detail::modes_of(decays, 1),
                                             decays.mlnu, parameters)},
               // The W propagators outweigh the pole of the photon at low masses.
               .s_channel = detail::z_shape(parameters, false),
               .radiators = {0, 1}},
              decays.diagrams} {}
};

#ifdef MCNLO_COMPILED
extern MCNLO_INSTANTIATE_PROCESS(WWLeptonic);
#endif

}  // namespace mcnlo
