#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdlib>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/process/qcd_process.hpp"
#include "mcnlo/qcd/colour.hpp"

// Leading-colour flows. All legs count as outgoing here, so an incoming quark is an antitriplet.
namespace mcnlo::detail {

/// The beams and the outgoing particles of a Born term.
inline constexpr std::size_t max_born_legs = 2 + max_singlet_particles;

/// In the order in which colour runs through them.
enum class ColourCharge { triplet, octet, antitriplet, singlet };

/// Of a quark, a gluon or a colourless particle on the leg at this position.
[[nodiscard]] constexpr ColourCharge colour_charge(int id, std::size_t leg) {
    if (id == gluon) {
        return ColourCharge::octet;
    }
    if (id == 0 || id < -8 || id > 8) {
        return ColourCharge::singlet;
    }
    return (id > 0) == (leg >= 2) ? ColourCharge::triplet : ColourCharge::antitriplet;
}

/// The legs that hold a tag as their colour and as their anticolour.
struct ColourLine {
    std::size_t colour;
    std::size_t anticolour;

    [[nodiscard]] bool touches(std::size_t leg) const { return leg == colour || leg == anticolour; }
    [[nodiscard]] std::size_t partner_of(std::size_t leg) const {
        return leg == colour ? anticolour : colour;
    }
};

/// The colour and anticolour tags of each leg, with room for an emitted parton.
using ColourTags = std::array<std::array<int, 2>, max_born_legs + 1>;

struct Flow {
    explicit Flow(std::vector<ColourLine> of_lines) : lines{std::move(of_lines)} {
        for (std::size_t leg = 0; leg < partners.size(); ++leg) {
            partners[leg] = {leg, leg};
        }
        int tag = first_tag;
        for (const ColourLine& line : lines) {
            tags[line.colour][0] = tags[line.anticolour][1] = tag++;
            partners[line.colour][0] = line.anticolour;
            partners[line.anticolour][1] = line.colour;
        }
    }

    /// With a gluon on the leg `emitted`, in the middle of one of the lines.
    [[nodiscard]] ColourTags with_gluon(const ColourLine& line, std::size_t emitted) const {
        ColourTags result = tags;
        result[emitted] = {unused_tag(), tags[line.colour][0]};
        result[line.anticolour][1] = unused_tag();
        return result;
    }

    /// With a splitting on `leg` that sends `quark` to the leg `emitted`.
    [[nodiscard]] ColourTags with_quark(std::size_t leg, int quark, std::size_t emitted) const {
        ColourTags result = tags;
        const std::size_t side = quark > 0 ? 0 : 1;
        if (tags[leg][0] != 0 && tags[leg][1] != 0) {
            // The quark takes one of the gluon's lines, and the leg keeps the other.
            std::swap(result[emitted][side], result[leg][side]);
        } else {
            // The parent is a gluon, and a new line joins it to the quark.
            result[emitted][side] = result[leg][1 - side] = unused_tag();
        }
        return result;
    }

    std::vector<ColourLine> lines;
    ColourTags tags{};
    /// Where each leg's colour and its anticolour end. It is the leg itself for one that it lacks.
    std::array<std::array<std::size_t, 2>, max_born_legs + 1> partners{};

private:
    static constexpr int first_tag = 501;

    [[nodiscard]] int unused_tag() const { return first_tag + static_cast<int>(lines.size()); }
};

[[nodiscard]] inline std::vector<std::size_t> coloured_legs(std::span<const int> ids) {
    std::vector<std::size_t> legs;
    for (std::size_t leg = 0; leg < ids.size(); ++leg) {
        if (colour_charge(ids[leg], leg) != ColourCharge::singlet) {
            legs.push_back(leg);
        }
    }
    return legs;
}

/// Whether each colour and each anticolour of the legs is the end of exactly one line.
[[nodiscard]] inline bool connects(std::span<const ColourLine> lines, std::span<const int> ids) {
    for (std::size_t leg = 0; leg < ids.size(); ++leg) {
        const ColourCharge charge = colour_charge(ids[leg], leg);
        const bool is_octet = charge == ColourCharge::octet;
        if (std::ranges::count(lines, leg, &ColourLine::colour) !=
                (is_octet || charge == ColourCharge::triplet ? 1 : 0) ||
            std::ranges::count(lines, leg, &ColourLine::anticolour) !=
                (is_octet || charge == ColourCharge::antitriplet ? 1 : 0)) {
            return false;
        }
    }
    return true;
}

/// The flows of two or three coloured legs: one chain, or for three gluons a ring in each
/// direction.
[[nodiscard]] inline std::vector<Flow> derived_flows(std::span<const int> ids) {
    std::vector<std::size_t> chain = coloured_legs(ids);
    const auto charge = [&](std::size_t leg) { return colour_charge(ids[leg], leg); };
    std::ranges::stable_sort(chain, {}, charge);
    const bool is_ring = charge(chain.front()) == ColourCharge::octet;
    const auto flow = [&] {
        std::vector<ColourLine> lines(is_ring ? chain.size() : chain.size() - 1);
        for (std::size_t i = 0; i < lines.size(); ++i) {
            lines[i] = {chain[i], chain[(i + 1) % chain.size()]};
        }
        return Flow{lines};
    };
    std::vector<Flow> flows{flow()};
    if (is_ring && chain.size() == 3) {
        std::ranges::reverse(chain);
        flows.push_back(flow());
    }
    return flows;
}

/// From Les Houches tags, in which the beams are not crossed.
[[nodiscard]] inline Flow flow_of(ColourFlow tags) {
    for (std::size_t beam = 0; beam < std::min<std::size_t>(2, tags.size()); ++beam) {
        std::swap(tags[beam][0], tags[beam][1]);
    }
    std::vector<ColourLine> lines;
    for (std::size_t from = 0; from < tags.size(); ++from) {
        for (std::size_t to = 0; to < tags.size(); ++to) {
            if (from != to && tags[from][0] != 0 && tags[from][0] == tags[to][1]) {
                lines.push_back({from, to});
            }
        }
    }
    return Flow{lines};
}

}  // namespace mcnlo::detail
