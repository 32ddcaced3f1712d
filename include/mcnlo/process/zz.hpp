#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/process/any_process.hpp"
#include "mcnlo/process/decays.hpp"
#include "mcnlo/process/detail/four_lepton_process.hpp"
#include "mcnlo/process/electroweak.hpp"

namespace mcnlo {
namespace detail {

struct ZZModel {
    static constexpr std::size_t helicities = 4;
    WeakCouplings couplings;
    AmplitudeFlavours<4> flavours = neutral_flavours;

    template <Number T, class Visit>
    void for_each_helicity(const std::array<LeptonPair<T>, 2>& pairs, const T& s,
                           const AmplitudeChoice& choice, const Visit& visit) const {
        const NeutralPropagators<T> s_channel = couplings.neutral(s);
        const std::array propagators{couplings.neutral(pairs[0].virtuality()),
                                     couplings.neutral(pairs[1].virtuality())};
        for (std::size_t helicity = 0; helicity < helicities; helicity += choice.step) {
            const std::array out{helicity / 2, helicity % 2};
            const std::array lines{fermion_line(choice.decay.fermions[0], out[0]),
                                   fermion_line(choice.decay.fermions[1], out[1])};
            const std::array decays{propagators[0].to(lines[0]), propagators[1].to(lines[1])};
            LeptonSide<T> leptons{{pairs[0].decay_current(out[0]), pairs[1].decay_current(out[1])}};
            for (std::size_t i = 0; choice.singly_resonant && i < 2; ++i) {
                const VectorCurrent<T>& e = leptons.decays[1 - i];
                leptons.add(s_channel.to(lines[i]), decays[1 - i](lines[i]),
                            pairs[i].radiating_after(out[i], pairs[1 - i], e) +
                                pairs[i].radiating_before(out[i], pairs[1 - i], e));
            }
            visit(helicity, leptons, [&](const WeakCharges& parton) {
                const Complex<T> both = decays[0](parton) * decays[1](parton);
                return std::array{both, both};
            });
        }
    }
};

}  // namespace detail

/// Two Z bosons or photons -> l- l+ l'- l'+ off shell, from five flavours. Either may also give
/// neutrinos or quarks. Identical leptons interfere.
class ZZ : public detail::FourLeptonProcess<detail::ZZModel> {
public:
    /// The window `mll` of `decays` applies to both pairs.
    ZZ() : ZZ{Decays{}} {}
    explicit ZZ(const Decays& decays, const Electroweak& parameters = {})
        : FourLeptonProcess{{.name = "zz",
                             .channels = detail::neutral_channels(qcd::light_flavours),
                             .model = {detail::WeakCouplings{parameters}},
                             .bosons = {detail::decaying_z(detail::modes_of(decays, 0), decays.mll,
                                                           detail::z_shape(parameters, true)),
                                        detail::decaying_z(detail::modes_of(decays, 1), decays.mll,
                                                           detail::z_shape(parameters, true))},
                             .s_channel = detail::z_shape(parameters, true),
                             .radiators = {0, 1}},
                            decays.diagrams} {}
};

#ifdef MCNLO_COMPILED
extern MCNLO_INSTANTIATE_PROCESS(ZZ);
#endif

}  // namespace mcnlo
