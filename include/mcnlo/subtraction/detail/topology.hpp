#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/subtraction/detail/channels.hpp"
#include "mcnlo/subtraction/detail/labelled_process.hpp"
#include "mcnlo/subtraction/detail/sole_flow.hpp"

namespace mcnlo::detail {

inline constexpr std::size_t max_flows = 8;

/// Two coloured Born legs, in rising order.
struct Dipole {
    Emitter first;
    Emitter second;
};

/// An FKS region: the emitted parton is collinear to the light parton on this leg. The two beams
/// share one region.
using Region = Emitter;
inline constexpr Region beam_region = 0;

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

/// What follows from a process's legs: its emitters, regions, dipoles and colour flows, and the
/// splittings that relate its real channels to its Born ones. The calculations loop over these
/// lists, of which a colour singlet has the shortest.
class Topology {
public:
    /// Unless `tells_partons_apart`, S events have two partons in one order only.
    explicit Topology(AnyQcdProcess process, bool tells_partons_apart = false)
        : process_{std::move(process)}, partons_{count_partons(process_.info())} {
        const auto& [born, real] = process_.subprocesses();
        require_room(born);
        for (const Subprocess& subprocess : born) {
            ColouredChannel& channel = born_.emplace_back(checked_channel(subprocess, false));
            if (channel.flows.empty() && process_->has_colour_correlations()) {
                channel.flows = sole_flow(process_, channel);
            }
        }
        born_kinds_ = sort_into_kinds(born_);
        if (!tells_partons_apart) {
            choose_orders();
        }
        real_.resize(real.size());
        for (std::size_t group = 0; group < real.size(); ++group) {
            require_room(real[group]);
            for (const Subprocess& subprocess : real[group]) {
                real_[group].push_back({checked_channel(subprocess, true), group});
                real_[group].back().singularities = singularities_of(subprocess.ids);
                groups_.insert(group);
            }
        }
        find_emitters();
        link_channels();
        require_colour_information();
        for (const std::vector<RealChannel>& group : real_) {
            for (const RealKind& kind : real_kinds_.emplace_back(sort_into_kinds(group, born_))) {
                for (const Emitter emitter : kind.example.emitters) {
                    add_made_by(emitter, as_made_by(kind, emitter, born_));
                }
            }
        }
    }

    [[nodiscard]] const LabelledProcess& process() const { return process_; }

    [[nodiscard]] const std::vector<ColouredChannel>& born() const { return born_; }
    /// For each kind of Born channel, the position of one.
    [[nodiscard]] std::span<const std::size_t> born_kinds() const { return born_kinds_; }
    [[nodiscard]] const std::vector<RealChannel>& real(std::size_t group) const {
        return real_[group];
    }
    [[nodiscard]] std::span<const RealKind> real_kinds(std::size_t group) const {
        return real_kinds_[group];
    }
    /// Those of the process's calls that have the matrix elements of kinds_made_by.
    [[nodiscard]] const CallSet& calls_for(Emitter emitter, std::size_t group) const {
        return calls_for_[emitter][group];
    }
    /// What an emitter makes of S events, in all groups.
    [[nodiscard]] std::span<const RealKind> kinds_made_by(Emitter emitter) const {
        return kinds_made_by_[emitter];
    }
    /// The groups of real channels that are not empty.
    [[nodiscard]] std::span<const std::size_t> groups() const { return groups_.members(); }
    /// The distinct lists of outgoing particles but for the light partons, such as a top quark and
    /// an antitop.
    [[nodiscard]] std::span<const std::vector<int>> species() const { return species_; }

    [[nodiscard]] std::span<const Emitter> emitters() const { return emitters_; }
    [[nodiscard]] std::span<const Emitter> outgoing_emitters() const {
        return emitters().subspan(2);
    }
    /// The outgoing emitters that are massive quarks, and those that are light partons.
    [[nodiscard]] std::span<const Emitter> heavy_quarks() const {
        return outgoing_emitters().first(outgoing_emitters().size() - partons_);
    }
    [[nodiscard]] std::span<const Emitter> partons() const { return emitters().last(partons_); }
    [[nodiscard]] bool has_partons() const { return partons_ > 0; }
    [[nodiscard]] std::span<const Region> regions() const { return regions_; }
    /// There are none without an outgoing emitter: the beams' collinear terms then hold all soft
    /// emission.
    [[nodiscard]] std::span<const Dipole> dipoles() const { return dipoles_; }
    /// The legs with which an emitter shares a colour line in any Born flow.
    [[nodiscard]] std::span<const Emitter> partners_of(Emitter emitter) const {
        return partners_of_[emitter].members();
    }
    /// The greatest number of flows in a Born channel.
    [[nodiscard]] std::size_t most_flows() const { return most_flows_; }
    [[nodiscard]] double mass_of(Emitter emitter) const {
        return is_beam(emitter) ? 0.0 : process_.info().outgoing[emitter - 2].mass;
    }
    [[nodiscard]] bool is_massless(Emitter emitter) const { return mass_of(emitter) == 0.0; }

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

    /// Whether the FKS partition gives a massless emitter a share of a real channel.
    [[nodiscard]] bool has_share(const RealChannel& channel, Emitter emitter) const {
        return is_beam(emitter) ? channel.singularities.with_beams[partons_]
                                : channel.is_made_by(emitter);
    }

    /// The real channel that an emitter makes of a Born channel. On a beam, `parton` splits into
    /// the Born parton. An outgoing emitter gives it off.
    [[nodiscard]] const RealChannel& after_splitting(std::size_t born, Emitter emitter,
                                                     int parton) const {
        for (const Link& link : links_[born]) {
            if (link.emitter == emitter && link.parton == parton) {
                return real_[link.group][link.position];
            }
        }
        fail({"has no splitting of ", parton, " on leg ", emitter, " of the Born channel ",
              describe(born_[born].ids)});
    }

private:
    struct Link {
        Emitter emitter;
        int parton;
        std::size_t group;
        std::size_t position;
    };

    [[noreturn]] void fail(std::initializer_list<Phrase> problem) const {
        refuse_process(process_.info(), problem);
    }

    void require_room(const std::vector<Subprocess>& list) const {
        if (list.size() > std::numeric_limits<std::uint16_t>::max()) {
            fail({"has too many subprocesses in one list"});
        }
    }

    [[nodiscard]] ColouredChannel checked_channel(const Subprocess& subprocess, bool is_real) {
        const std::vector<int>& ids = subprocess.ids;
        const auto others = std::span{ids}.subspan(2, process_.info().outgoing.size() - partons_);
        const std::vector<int> outgoing{others.begin(), others.end()};
        const auto species =
            static_cast<std::size_t>(std::ranges::find(species_, outgoing) - species_.begin());
        if (species == species_.size()) {
            species_.push_back(outgoing);
        }
        return {{ids[0], ids[1], is_real ? ids.back() : 0, subprocess.amplitude, subprocess.factor},
                ids,
                checked_flows(subprocess),
                species};
    }

    [[nodiscard]] std::vector<Flow> checked_flows(const Subprocess& subprocess) const {
        const std::vector<int>& ids = subprocess.ids;
        std::vector<Flow> flows;
        flows.reserve(subprocess.flows.size());
        for (const ColourFlow& tags : subprocess.flows) {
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

    /// Where there is none, any parton may count as emitted off the beams.
    [[nodiscard]] Singularities singularities_of(const std::vector<int>& ids) const {
        Singularities result;
        const std::size_t first = ids.size() - 1 - partons_;
        const bool is_regular = !process_.is_singular(ids);
        for (std::size_t j = 0; j <= partons_; ++j) {
            result.with_beams[j] = is_regular || process_.can_emit(ids, 0, first + j) ||
                                   process_.can_emit(ids, 1, first + j);
            for (std::size_t i = 0; i < j; ++i) {
                result.pairs[i][j] = process_.can_emit(ids, first + i, first + j) ||
                                     process_.can_emit(ids, first + j, first + i);
            }
        }
        return result;
    }

    /// LabelledProcess lists a channel's mirror image right after it.
    void choose_orders() {
        for (std::size_t index = 1; partons_ == 2 && index < born_.size(); ++index) {
            if (std::ranges::is_permutation(std::span{born_[index].ids}.last(2),
                                            std::span{born_[index - 1].ids}.last(2)) &&
                std::equal(born_[index].ids.begin(), born_[index].ids.end() - 2,
                           born_[index - 1].ids.begin())) {
                born_[index - 1].orders = 2.0;
                born_[index].orders = 0.0;
            }
        }
    }

    void add_made_by(Emitter emitter, RealKind kind) {
        if (!kind.members.empty()) {
            const RealChannel& example = kind.example;
            calls_for_[emitter][example.group].set(
                process_.call_of(example.group, example.amplitude));
            kinds_made_by_[emitter].push_back(std::move(kind));
        }
    }

    void find_emitters() {
        emitters_ = coloured_legs(born_.front().ids);
        for (const ColouredChannel& channel : born_) {
            if (coloured_legs(channel.ids) != emitters_) {
                fail({"must have its coloured particles on the same legs in every Born channel"});
            }
            most_flows_ = std::max(most_flows_, channel.flows.size());
            for (const Flow& flow : channel.flows) {
                for (const auto [colour, anticolour] : flow.lines) {
                    partners_of_[colour].insert(anticolour);
                    partners_of_[anticolour].insert(colour);
                }
            }
        }
        for (std::size_t second = 1; emitters_.size() > 2 && second < emitters_.size(); ++second) {
            for (std::size_t first = 0; first < second; ++first) {
                dipoles_.push_back({emitters_[first], emitters_[second]});
            }
        }
        regions_.insert(regions_.end(), partons().begin(), partons().end());
    }

    void link_channels() {
        std::map<std::vector<int>, RealChannel*> by_legs;
        for (std::vector<RealChannel>& group : real_) {
            for (RealChannel& channel : group) {
                by_legs.emplace(channel.ids, &channel);
            }
        }
        links_.resize(born_.size());
        for (std::size_t born = 0; born < born_.size(); ++born) {
            for (const Emitter emitter : emitters_) {
                for (const std::vector<int>& ids : after_emission(born_[born].ids, emitter)) {
                    const auto real = by_legs.find(ids);
                    if (real == by_legs.end()) {
                        fail({"lacks the real channel ", describe(ids)});
                    }
                    link(born, emitter, *real->second);
                }
            }
        }
    }

    void link(std::size_t born, Emitter emitter, RealChannel& real) {
        if (real.is_made_by(emitter)) {
            fail({"lists a Born channel twice"});
        }
        real.born[emitter] = born;
        real.emitters.insert(std::ranges::upper_bound(real.emitters, emitter), emitter);
        links_[born].push_back({emitter, is_beam(emitter) ? real.ids[emitter] : real.emitted,
                                real.group,
                                static_cast<std::size_t>(&real - real_[real.group].data())});
        groups_of_[emitter].insert(real.group);
        emitters_of_[real.group].insert(emitter);
        if (real.emitted == gluon) {
            soft_groups_.insert(real.group);
        }
    }

    void require_colour_information() const {
        if (emitters_.size() > 3 && !process_->has_colour_correlations()) {
            fail({"has more than three coloured legs, and so needs colour_correlated()"});
        }
        for (const ColouredChannel& channel : born_) {
            if (channel.flows.empty()) {
                fail({"must list the colour flows of ", describe(channel.ids)});
            }
        }
        if (most_flows_ > 1 && !process_->has_flow_weights()) {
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

    LabelledProcess process_;
    std::size_t partons_;
    std::vector<std::vector<int>> species_;
    std::vector<ColouredChannel> born_;
    std::vector<std::size_t> born_kinds_;
    std::vector<std::vector<RealChannel>> real_;
    std::vector<std::vector<RealKind>> real_kinds_;
    std::array<std::vector<RealKind>, max_born_legs> kinds_made_by_;
    std::array<std::array<CallSet, max_groups>, max_born_legs> calls_for_{};
    std::vector<std::vector<Link>> links_;  ///< For each Born channel.
    std::vector<Emitter> emitters_;
    std::vector<Region> regions_{beam_region};
    std::vector<Dipole> dipoles_;
    std::size_t most_flows_ = 0;
    GroupSet groups_;
    GroupSet soft_groups_;
    std::array<GroupSet, max_born_legs> groups_of_{};
    std::array<EmitterSet, max_groups> emitters_of_{};
    std::array<EmitterSet, max_born_legs> partners_of_{};
};

}  // namespace mcnlo::detail
