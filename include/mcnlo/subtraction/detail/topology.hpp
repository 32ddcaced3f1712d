#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdlib>
#include <span>
#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/process/any_qcd_process.hpp"
#include "mcnlo/process/detail/singlet_check.hpp"
#include "mcnlo/qcd/splitting.hpp"
#include "mcnlo/subtraction/detail/colour_flow.hpp"
#include "mcnlo/subtraction/radiation.hpp"

namespace mcnlo::detail {

inline constexpr std::size_t max_channels = 64;  ///< Born ones, or real ones in a group.
inline constexpr std::size_t max_groups = 8;
inline constexpr std::size_t max_flows = 8;

/// A coloured Born leg, by its position among the momenta: the beams are 0 and 1.
using Emitter = std::size_t;

[[nodiscard]] constexpr bool is_beam(Emitter emitter) {
    return emitter < 2;
}

/// Two coloured Born legs, of which at least the second is outgoing.
struct Dipole {
    Emitter first;
    Emitter second;
};

[[nodiscard]] constexpr int incoming(const Channel& channel, Leg leg) {
    return leg == 0 ? channel.first : channel.second;
}

/// Distinct small numbers, in the order of their insertion.
template <std::size_t capacity>
class IndexSet {
public:
    void insert(std::size_t index) {
        if (!contains(index)) {
            members_[size_++] = index;
            contains_[index] = true;
        }
    }
    [[nodiscard]] bool contains(std::size_t index) const { return contains_[index]; }
    [[nodiscard]] std::span<const std::size_t> members() const { return {members_.data(), size_}; }

private:
    std::array<std::size_t, capacity> members_{};
    std::array<bool, capacity> contains_{};
    std::size_t size_ = 0;
};

using GroupSet = IndexSet<max_groups>;
using EmitterSet = IndexSet<max_born_legs>;

/// A Subprocess, checked.
struct ColouredChannel : Channel {
    std::vector<int> ids;
    /// A real channel has none if they follow from a Born flow and the emission.
    std::vector<Flow> flows;
};

struct RealChannel : ColouredChannel {
    std::size_t group = 0;
    /// The emitters that can make this channel, and for each the Born channel that it starts from.
    std::vector<Emitter> emitters{};
    std::array<std::size_t, max_born_legs> born{};

    [[nodiscard]] bool is_made_by(Emitter emitter) const {
        return std::ranges::find(emitters, emitter) != emitters.end();
    }
};

/// Such as "2 21 -> 6 -6 2". Colourless particles are left out.
[[nodiscard]] inline std::string describe(std::span<const int> ids) {
    std::string text = sentence({ids[0], " ", ids[1], " ->"});
    for (const std::size_t leg : coloured_legs(ids)) {
        text += is_beam(leg) ? "" : sentence({" ", ids[leg]});
    }
    return text;
}

/// What follows from a process's legs: its emitters, dipoles and colour flows, and the splittings
/// that relate its real channels to its Born ones. The calculations loop over these lists, of which
/// a colour singlet has the shortest.
class Topology {
public:
    explicit Topology(const AnyQcdProcess& process) : process_{process} {
        const auto& [born, real] = process.subprocesses();
        if (born.empty()) {
            fail({"has no Born channel"});
        }
        if (real.size() > max_groups) {
            fail({"has more than ", max_groups, " groups of real subprocesses"});
        }
        require_room(born);
        for (const Subprocess& subprocess : born) {
            born_.push_back(checked_channel(subprocess, false));
        }
        real_.resize(real.size());
        emitters_of_.resize(real.size());
        for (std::size_t group = 0; group < real.size(); ++group) {
            require_room(real[group]);
            for (const Subprocess& subprocess : real[group]) {
                real_[group].push_back({checked_channel(subprocess, true), group});
                groups_.insert(group);
            }
        }
        find_emitters();
        link_channels();
        require_colour_information();
    }

    [[nodiscard]] const std::vector<ColouredChannel>& born() const { return born_; }
    [[nodiscard]] const std::vector<RealChannel>& real(std::size_t group) const {
        return real_[group];
    }
    /// The groups of real channels that are not empty.
    [[nodiscard]] std::span<const std::size_t> groups() const { return groups_.members(); }

    [[nodiscard]] std::span<const Emitter> emitters() const { return emitters_; }
    [[nodiscard]] std::span<const Emitter> outgoing_emitters() const {
        return emitters().subspan(2);
    }
    /// The beams' own dipole is not among them: their collinear terms hold all of it.
    [[nodiscard]] std::span<const Dipole> dipoles() const { return dipoles_; }
    /// The greatest number of flows in a Born channel.
    [[nodiscard]] std::size_t most_flows() const { return most_flows_; }
    [[nodiscard]] double mass_of(Emitter emitter) const {
        return is_beam(emitter) ? 0.0 : process_.info().outgoing[emitter - 2].mass;
    }

    /// The groups to which an emitter contributes, and the emitters that contribute to a group.
    [[nodiscard]] std::span<const std::size_t> groups_of(Emitter emitter) const {
        return groups_of_[emitter].members();
    }
    [[nodiscard]] std::span<const Emitter> emitters_of(std::size_t group) const {
        return emitters_of_[group].members();
    }
    /// The groups that have a soft singularity.
    [[nodiscard]] std::span<const std::size_t> soft_groups() const {
        return soft_groups_.members();
    }

    /// The real channel that an emitter makes of a Born channel. On a beam, `parent` splits into
    /// the Born parton. An outgoing emitter gives off a gluon.
    [[nodiscard]] const RealChannel& after_splitting(std::size_t born, Emitter emitter,
                                                     int parent) const {
        for (const Link& link : links_[born]) {
            if (link.emitter == emitter && (link.parent == parent || !is_beam(emitter))) {
                return real_[link.group][link.position];
            }
        }
        fail({"has no splitting of ", parent, " on leg ", emitter, " of the Born channel ",
              describe(born_[born].ids)});
    }

private:
    struct Link {
        Emitter emitter;
        int parent;
        std::size_t group;
        std::size_t position;
    };

    [[noreturn]] void fail(std::initializer_list<Phrase> problem) const {
        refuse_input({"process ", process_.info().name, " ", sentence(problem)});
    }

    void require_room(const std::vector<Subprocess>& list) const {
        if (list.size() > max_channels) {
            fail({"has more than ", max_channels, " channels of one kind"});
        }
    }

    [[nodiscard]] ColouredChannel checked_channel(const Subprocess& subprocess,
                                                  bool is_real) const {
        const std::vector<int>& ids = subprocess.ids;
        const std::size_t born_legs = 2 + process_.info().outgoing.size();
        if (ids.size() != born_legs + (is_real ? 1 : 0)) {
            fail({"has a ", is_real ? "real" : "Born", " subprocess with ", ids.size(),
                  " legs, not ", born_legs + (is_real ? 1 : 0)});
        }
        for (std::size_t leg = 0; leg < ids.size(); ++leg) {
            if (is_beam(leg) || leg == born_legs) {
                require_parton(ids[leg]);
            } else {
                require_supported(ids[leg], leg);
            }
        }
        return {{ids[0], ids[1], is_real ? ids.back() : 0, subprocess.amplitude, subprocess.factor},
                ids,
                checked_flows(subprocess)};
    }

    void require_parton(int id) const {
        if (id != gluon && (id == 0 || std::abs(id) > qcd::light_flavours)) {
            fail({"has a channel with ", id, ", which is no light parton"});
        }
    }

    /// A massless outgoing parton would need a collinear region of its own.
    void require_supported(int id, std::size_t leg) const {
        const ColourCharge charge = colour_charge(id, leg);
        const bool is_quark = charge != ColourCharge::singlet && charge != ColourCharge::octet;
        if (is_coloured(id) && !(is_quark && mass_of(leg) > 0.0)) {
            fail({"has the outgoing particle ", id,
                  ", but the coloured particles of a Born final state must be massive quarks"});
        }
    }

    [[nodiscard]] std::vector<Flow> checked_flows(const Subprocess& subprocess) const {
        const std::vector<int>& ids = subprocess.ids;
        std::vector<Flow> flows;
        for (const ColourFlow& tags : subprocess.flows) {
            if (tags.size() != ids.size()) {
                fail({"has a colour flow of ", describe(ids), " without one entry for each leg"});
            }
            flows.push_back(flow_of(tags));
        }
        if (flows.empty() && coloured_legs(ids).size() <= 3) {
            flows = derived_flows(ids);
        }
        if (flows.size() > max_flows) {
            fail({"has more than ", max_flows, " colour flows for ", describe(ids)});
        }
        for (const Flow& flow : flows) {
            if (!connects(flow.lines, ids)) {
                fail({"does not conserve colour in ", describe(ids)});
            }
        }
        return flows;
    }

    void find_emitters() {
        emitters_ = coloured_legs(born_.front().ids);
        for (const ColouredChannel& channel : born_) {
            if (coloured_legs(channel.ids) != emitters_) {
                fail({"must have its coloured particles on the same legs in every Born channel"});
            }
            most_flows_ = std::max(most_flows_, channel.flows.size());
        }
        for (std::size_t second = 2; second < emitters_.size(); ++second) {
            for (std::size_t first = 0; first < second; ++first) {
                dipoles_.push_back({emitters_[first], emitters_[second]});
            }
        }
    }

    /// The partons from which `daughter` can come by one splitting.
    [[nodiscard]] static std::vector<int> parents_of(int daughter) {
        if (daughter == gluon) {
            return {gluon, -5, -4, -3, -2, -1, 1, 2, 3, 4, 5};
        }
        return {daughter, gluon};
    }

    void link_channels() {
        links_.resize(born_.size());
        for (std::size_t born = 0; born < born_.size(); ++born) {
            for (const Emitter emitter : emitters_) {
                const int id = born_[born].ids[emitter];
                for (const int parent : is_beam(emitter) ? parents_of(id) : std::vector{id}) {
                    link(born, emitter, parent);
                }
            }
        }
    }

    void link(std::size_t born, Emitter emitter, int parent) {
        std::vector<int> ids = born_[born].ids;
        ids.push_back(emitted_parton(parent, ids[emitter]));
        ids[emitter] = parent;
        for (const std::size_t group : groups()) {
            const auto real = std::ranges::find(real_[group], ids, &RealChannel::ids);
            if (real == real_[group].end()) {
                continue;
            }
            if (real->is_made_by(emitter)) {
                fail({"lists a Born channel twice"});
            }
            real->born[emitter] = born;
            real->emitters.insert(std::ranges::upper_bound(real->emitters, emitter), emitter);
            links_[born].push_back(
                {emitter, parent, group, static_cast<std::size_t>(real - real_[group].begin())});
            groups_of_[emitter].insert(group);
            emitters_of_[group].insert(emitter);
            if (ids.back() == gluon) {
                soft_groups_.insert(group);
            }
            return;
        }
        fail({"lacks the real channel ", describe(ids)});
    }

    void require_colour_information() const {
        if (emitters_.size() > 3 && !process_.has_colour_correlations()) {
            fail({"has more than three coloured legs, and so needs colour_correlated()"});
        }
        for (const ColouredChannel& channel : born_) {
            if (channel.flows.empty()) {
                fail({"must list the colour flows of ", describe(channel.ids)});
            }
        }
        if (most_flows_ > 1 && !process_.has_flow_weights()) {
            fail({"has several colour flows in a Born channel, and so needs flow_weight()"});
        }
        for (const std::size_t group : groups()) {
            for (const RealChannel& channel : real_[group]) {
                if (channel.flows.empty() && channel.emitters.empty()) {
                    fail({"must list the colour flows of ", describe(channel.ids),
                          ", which no splitting makes of a Born channel"});
                }
            }
        }
    }

    AnyQcdProcess process_;
    std::vector<ColouredChannel> born_;
    std::vector<std::vector<RealChannel>> real_;
    std::vector<std::vector<Link>> links_;  ///< For each Born channel.
    std::vector<Emitter> emitters_;
    std::vector<Dipole> dipoles_;
    std::size_t most_flows_ = 0;
    GroupSet groups_;
    GroupSet soft_groups_;
    std::array<GroupSet, max_born_legs> groups_of_{};
    std::vector<EmitterSet> emitters_of_;
};

}  // namespace mcnlo::detail
