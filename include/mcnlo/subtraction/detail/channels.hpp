#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "mcnlo/pdf/parton_density.hpp"
#include "mcnlo/subtraction/detail/legs.hpp"
#include "mcnlo/subtraction/radiation.hpp"

// The subprocesses as the calculations hold them. Channels of one kind differ only in their quarks'
// flavours and in a factor, so all but their PDFs is computed once.
namespace mcnlo::detail {

[[nodiscard]] constexpr int incoming(const Channel& channel, Leg leg) {
    return leg == 0 ? channel.first : channel.second;
}

/// A Subprocess, checked.
struct ColouredChannel : Channel {
    std::vector<int> ids;
    /// A real channel has none if they follow from a Born flow and the emission.
    std::vector<Flow> flows;
    std::size_t species = 0;  ///< Its position in Topology::species().
    std::size_t kind = 0;     ///< Of a Born channel: its position in Topology::born_kinds().
    /// Of a Born channel, in S events. Where two partons are in one order only, that channel counts
    /// twice, and its mirror image not at all.
    double orders = 1.0;
};

/// The collinear singularities of a real channel. Its outgoing light partons count from 0 here.
struct Singularities {
    static constexpr std::size_t partons = max_partons + 1;

    std::array<bool, partons> with_beams{};
    std::array<std::array<bool, partons>, partons> pairs{};  ///< Set for i < j.

    friend bool operator==(const Singularities&, const Singularities&) = default;
};

struct RealChannel : ColouredChannel {
    std::size_t group = 0;
    /// The emitters that can make this channel, and for each the Born channel that it starts from.
    std::vector<Emitter> emitters{};
    std::array<std::size_t, max_born_legs> born{};
    Singularities singularities{};

    [[nodiscard]] bool is_made_by(Emitter emitter) const {
        return std::ranges::find(emitters, emitter) != emitters.end();
    }
};

/// A member of a RealKind. Its factor is relative to that of the kind's example.
struct Flavours : Channel {
    std::uint16_t position;                         ///< In its group.
    std::array<std::uint16_t, max_born_legs> born;  ///< As in RealChannel.
    std::array<std::uint8_t, 2> slots;              ///< Of the incoming partons in Partons::values.

    /// The product of the two legs' densities.
    [[nodiscard]] Pack xf(const Partons<Pack>& of_first, const Partons<Pack>& of_second) const {
        return of_first.values[slots[0]] * of_second.values[slots[1]];
    }
};

struct RealKind {
    RealChannel example;
    std::vector<Flavours> members;
};

[[nodiscard]] inline bool share_amplitude_and_colours(const ColouredChannel& a,
                                                      const ColouredChannel& b) {
    const auto is_gluon = [](int id) { return id == gluon; };
    return a.amplitude == b.amplitude && a.species == b.species &&
           std::ranges::equal(a.ids, b.ids, {}, is_gluon, is_gluon);
}

/// Sets the channels' kinds, and gives the position of an example of each.
[[nodiscard]] inline std::vector<std::size_t> sort_into_kinds(std::span<ColouredChannel> born) {
    std::vector<std::size_t> examples;
    for (std::size_t index = 0; index < born.size(); ++index) {
        ColouredChannel& channel = born[index];
        const auto example = std::ranges::find_if(examples, [&](std::size_t other) {
            return share_amplitude_and_colours(channel, born[other]) &&
                   std::ranges::equal(channel.flows, born[other].flows, {}, &Flow::tags,
                                      &Flow::tags);
        });
        channel.kind = static_cast<std::size_t>(example - examples.begin());
        if (example == examples.end()) {
            examples.push_back(index);
        }
    }
    return examples;
}

/// Whether all the terms of `a` are those of `b` times the ratio of their factors.
[[nodiscard]] inline bool are_of_one_kind(const RealChannel& a, const RealChannel& b,
                                          std::span<const ColouredChannel> born) {
    const auto has_like_origin = [&](Emitter emitter) {
        const ColouredChannel& of_a = born[a.born[emitter]];
        const ColouredChannel& of_b = born[b.born[emitter]];
        return of_a.amplitude == of_b.amplitude && (is_beam(emitter) || of_a.kind == of_b.kind) &&
               std::abs(of_a.factor * b.factor - of_b.factor * a.factor) <=
                   1e-14 * std::abs(of_a.factor * b.factor);
    };
    return b.factor != 0.0 && a.factor != 0.0 && share_amplitude_and_colours(a, b) &&
           a.singularities == b.singularities && a.emitters == b.emitters &&
           std::ranges::all_of(a.emitters, has_like_origin);
}

[[nodiscard]] inline std::vector<RealKind> sort_into_kinds(std::span<const RealChannel> real,
                                                           std::span<const ColouredChannel> born) {
    std::vector<RealKind> kinds;
    for (std::size_t position = 0; position < real.size(); ++position) {
        const RealChannel& channel = real[position];
        const auto found = std::ranges::find_if(kinds, [&](const RealKind& kind) {
            return are_of_one_kind(channel, kind.example, born);
        });
        const auto slot = [](int id) { return static_cast<std::uint8_t>(Partons<Pack>::slot(id)); };
        Flavours member{channel,
                        static_cast<std::uint16_t>(position),
                        {},
                        {slot(channel.first), slot(channel.second)}};
        member.factor = found == kinds.end() ? 1.0 : channel.factor / found->example.factor;
        std::ranges::transform(channel.born, member.born.begin(),
                               [](std::size_t index) { return static_cast<std::uint16_t>(index); });
        RealKind& kind = found == kinds.end() ? kinds.emplace_back(RealKind{channel, {}}) : *found;
        kind.members.push_back(member);
    }
    return kinds;
}

/// A kind as one of its emitters makes it of S events. Members that have the same Born channel and
/// the same incoming partons, as the flavours of an outgoing gluon's quarks do, become one.
[[nodiscard]] inline RealKind as_made_by(const RealKind& kind, Emitter emitter,
                                         std::span<const ColouredChannel> born) {
    RealKind merged{kind.example, {}};
    for (Flavours member : kind.members) {
        member.factor *= born[member.born[emitter]].orders;
        if (born[member.born[emitter]].orders == 0.0) {
            continue;
        }
        const auto twin = std::ranges::find_if(merged.members, [&](const Flavours& other) {
            return other.born[emitter] == member.born[emitter] && other.slots == member.slots;
        });
        if (twin == merged.members.end()) {
            merged.members.push_back(member);
        } else {
            twin->factor += member.factor;
        }
    }
    return merged;
}

}  // namespace mcnlo::detail
