#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/event/event.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo::detail {

/// A parton that is crossed into the final state. Colour runs through them in this order.
enum ColourCharge : std::size_t { triplet, octet, antitriplet, no_parton };

/// The colour and anticolour tags of the two legs, crossed, and of the emitted parton.
using ColourFlow = std::array<std::array<int, 2>, 3>;

[[nodiscard]] constexpr ColourFlow colour_flow(const std::array<std::size_t, 3>& charges,
                                               bool reversed) {
    std::array<std::size_t, 3> chain{};
    std::size_t count = 0;
    for (const std::size_t charge : {triplet, octet, antitriplet}) {
        for (std::size_t i = 0; i < 3; ++i) {
            if (const std::size_t parton = reversed ? 2 - i : i; charges[parton] == charge) {
                chain[count++] = parton;
            }
        }
    }
    ColourFlow flow{};
    const std::size_t lines = charges[chain[0]] == octet ? count : count - 1;
    for (std::size_t line = 0; line < lines; ++line) {
        flow[chain[line]][0] = flow[chain[(line + 1) % count]][1] = 501 + static_cast<int>(line);
    }
    return flow;
}

/// Connects two legs, and the emitted parton if there is one, in the limit of many colours.
/// Three gluons have two flows of equal weight, and `reversed` picks one.
inline void connect_colours(Particle& first, Particle& second, Particle* emitted, bool reversed) {
    // A table, since the processor cannot predict the flavours.
    static constexpr auto flows = [] {
        std::array<ColourFlow, 72> all{};
        for (std::size_t i = 0; i < all.size(); ++i) {
            all[i] = colour_flow({i % 3, i / 3 % 3, i / 9 % 4}, i >= 36);
        }
        return all;
    }();
    const auto charge = [](int id, int sign) {
        const std::size_t of_quark = antitriplet * static_cast<std::size_t>(id * sign < 0);
        return id == gluon ? octet : of_quark;
    };
    const ColourFlow& flow =
        flows[charge(first.id, -1) + 3 * charge(second.id, -1) +
              9 * (emitted != nullptr ? charge(emitted->id, 1) : no_parton) + (reversed ? 36 : 0)];
    first.colours = {flow[0][1], flow[0][0]};
    second.colours = {flow[1][1], flow[1][0]};
    if (emitted != nullptr) {
        emitted->colours = flow[2];
    }
}

}  // namespace mcnlo::detail
