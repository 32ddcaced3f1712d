#pragma once

#include <cstddef>
#include <vector>

#include "mcnlo/process/process.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo::detail {

/// Quark and antiquark of one flavour. Amplitudes 0 to 3 have u, ubar, d and dbar along +z.
[[nodiscard]] inline std::vector<Channel> neutral_channels(int flavours) {
    std::vector<Channel> channels;
    for (int quark = 1; quark <= flavours; ++quark) {
        const std::size_t amplitude = quark % 2 == 0 ? 0 : 2;
        channels.push_back({.first = quark, .second = -quark, .amplitude = amplitude});
        channels.push_back({.first = -quark, .second = quark, .amplitude = amplitude + 1});
    }
    return channels;
}

/// The three crossings of each Born channel of a quark line. They keep its amplitude and factor.
[[nodiscard]] inline std::vector<Channel> radiating_channels(const std::vector<Channel>& born) {
    std::vector<Channel> channels;
    for (const Channel& c : born) {
        channels.push_back({c.first, c.second, gluon, c.amplitude, c.factor});
        channels.push_back({c.first, gluon, -c.second, c.amplitude, c.factor});
        channels.push_back({gluon, c.second, -c.first, c.amplitude, c.factor});
    }
    return channels;
}

}  // namespace mcnlo::detail
