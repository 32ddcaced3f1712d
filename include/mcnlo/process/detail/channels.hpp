#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/process/electroweak.hpp"
#include "mcnlo/process/process.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo::detail {

/// For each amplitude, the partons along +z and -z in the first generation.
template <std::size_t Amplitudes>
using AmplitudeFlavours = std::array<std::array<int, 2>, Amplitudes>;

inline constexpr AmplitudeFlavours<4> neutral_flavours{{{2, -2}, {-2, 2}, {1, -1}, {-1, 1}}};

/// `sign` is the charge of the singlet.
[[nodiscard]] constexpr AmplitudeFlavours<2> charged_flavours(int sign) {
    return {{{2 * sign, -sign}, {-sign, 2 * sign}}};
}

/// Quark and antiquark of each of the lightest `flavours`.
[[nodiscard]] inline std::vector<Channel> neutral_channels(int flavours) {
    std::vector<Channel> channels;
    for (int quark = 1; quark <= flavours; ++quark) {
        const std::size_t amplitude = quark % 2 == 0 ? 0 : 2;
        channels.push_back({.first = quark, .second = -quark, .amplitude = amplitude});
        channels.push_back({.first = -quark, .second = quark, .amplitude = amplitude + 1});
    }
    return channels;
}

/// The pairs that the CKM matrix joins.
[[nodiscard]] inline std::vector<Channel> charged_channels(int sign,
                                                           const Electroweak& parameters) {
    std::vector<Channel> channels;
    for (std::size_t i = 0; i < parameters.ckm.size(); ++i) {
        const int up = sign * (i < 3 ? 2 : 4);
        const int down = -sign * (1 + 2 * static_cast<int>(i % 3));
        if (const double factor = square(parameters.ckm[i]); factor > 0.0) {
            channels.push_back({.first = up, .second = down, .amplitude = 0, .factor = factor});
            channels.push_back({.first = down, .second = up, .amplitude = 1, .factor = factor});
        }
    }
    return channels;
}

/// What all processes on one quark line share. The three crossings of a Born channel keep its
/// amplitude, its factor and its final states.
[[nodiscard]] inline ProcessInfo quark_line_info(std::string name, const std::vector<Channel>& born,
                                                 const Electroweak& parameters) {
    ProcessInfo info{.name = std::move(name),
                     .outgoing = {},
                     .born_channels = born,
                     .alpha_qed = parameters.alpha(),
                     .settings = parameters.settings(),
                     .particle_data = parameters.particle_data()};
    for (const Channel& c : born) {
        for (const auto& [first, second, emitted] :
             {std::array{c.first, c.second, gluon}, std::array{c.first, gluon, -c.second},
              std::array{gluon, c.second, -c.first}}) {
            info.real_channels.push_back(
                {first, second, emitted, c.amplitude, c.factor, c.flavour_sum});
        }
    }
    return info;
}

}  // namespace mcnlo::detail
