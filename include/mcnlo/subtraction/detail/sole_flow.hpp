#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "mcnlo/subtraction/detail/channels.hpp"
#include "mcnlo/subtraction/detail/labelled_process.hpp"

namespace mcnlo::detail {

/// The flow of a Born channel whose quarks pair up into colour singlets, as they do around a W.
/// Such a pair has T_i.T_j = -C_F, which one point is enough to tell. Other channels get no flow.
[[nodiscard]] inline std::vector<Flow> sole_flow(const LabelledProcess& process,
                                                 const ColouredChannel& channel) {
    const ProcessInfo& info = process.info();
    std::array<FourVector<Pack>, max_born_legs> momenta;
    const std::vector<Pack> u(info.dimensions, Pack{0.4});
    const Pack mass =
        process
            ->phase_space(0, u, 2.0 * info.min_mass + 1000.0, {&momenta[2], info.outgoing.size()})
            .mass;
    momenta[0] = {0.5 * mass, 0.0, 0.0, 0.5 * mass};
    momenta[1] = {0.5 * mass, 0.0, 0.0, -0.5 * mass};
    const Momenta<Pack> p{momenta.data(), channel.ids.size()};
    const Pack born = process.born(p).of(channel);

    std::vector<ColourLine> lines;
    for (const std::size_t i : coloured_legs(channel.ids)) {
        for (const std::size_t j : coloured_legs(channel.ids)) {
            if (colour_charge(channel.ids[i], i) == ColourCharge::triplet &&
                colour_charge(channel.ids[j], j) == ColourCharge::antitriplet &&
                all(abs(process.colour_correlated(p, std::min(i, j), std::max(i, j)).of(channel) +
                        qcd::c_f * born) < 1e-6 * born)) {
                lines.push_back({i, j});
            }
        }
    }
    return connects(lines, channel.ids) ? std::vector{Flow{lines}} : std::vector<Flow>{};
}

}  // namespace mcnlo::detail
