#pragma once

#include <array>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/process/process.hpp"
#include "mcnlo/qcd/splitting.hpp"
#include "mcnlo/subtraction/radiation.hpp"

namespace mcnlo::detail {

inline constexpr std::size_t max_channels = 64;
inline constexpr std::array all_initials{Initial::quarks, Initial::quark_gluon,
                                         Initial::gluon_quark, Initial::gluons};

[[nodiscard]] constexpr std::size_t index_of(Initial initial) {
    return static_cast<std::size_t>(initial);
}

[[nodiscard]] constexpr int incoming(const Channel& channel, Leg leg) {
    return leg == 0 ? channel.first : channel.second;
}

[[nodiscard]] constexpr Initial initial_of(const Channel& channel) {
    if (channel.first == gluon) {
        return channel.second == gluon ? Initial::gluons : Initial::gluon_quark;
    }
    return channel.second == gluon ? Initial::quark_gluon : Initial::quarks;
}

[[nodiscard]] inline std::string to_text(const Channel& real) {
    return sentence({real.first, " ", real.second, " -> ", real.emitted});
}

/// Some kinds of channel, each at most once.
class InitialSet {
public:
    void insert(Initial initial) {
        if (!contains(initial)) {
            members_[size_++] = initial;
            contains_[index_of(initial)] = true;
        }
    }
    [[nodiscard]] bool contains(Initial initial) const { return contains_[index_of(initial)]; }
    [[nodiscard]] std::span<const Initial> members() const { return {members_.data(), size_}; }

private:
    std::array<Initial, all_initials.size()> members_{};
    std::array<bool, all_initials.size()> contains_{};
    std::size_t size_ = 0;
};

/// The partons from which `daughter` can come by one splitting.
[[nodiscard]] inline std::vector<int> parents_of(int daughter) {
    if (daughter == gluon) {
        return {gluon, -5, -4, -3, -2, -1, 1, 2, 3, 4, 5};
    }
    return {daughter, gluon};
}

/// A real channel, and for each leg the Born channel that it becomes in that collinear limit.
struct RealChannel : Channel {
    std::array<std::optional<std::size_t>, 2> born{};
};

/// A process's channels, checked, and related by the splittings.
class ChannelTable {
public:
    explicit ChannelTable(const ProcessInfo& info)
        : born_{info.born_channels}, process_{info.name} {
        if (born_.empty()) {
            fail({"has no Born channel"});
        }
        for (const Channel& channel : info.real_channels) {
            require_partons({channel.first, channel.second, channel.emitted});
            real_[index_of(initial_of(channel))].push_back({channel});
        }
        for (const std::vector<RealChannel>& list : real_) {
            if (born_.size() > max_channels || list.size() > max_channels) {
                fail({"has more than 64 channels of one kind"});
            }
        }
        for (std::size_t index = 0; index < born_.size(); ++index) {
            require_partons({born_[index].first, born_[index].second});
            for (const Leg leg : both_legs) {
                for (const int parent : parents_of(incoming(born_[index], leg))) {
                    link(index, leg, parent);
                }
            }
        }
    }

    [[nodiscard]] const std::vector<Channel>& born() const { return born_; }
    [[nodiscard]] const std::vector<RealChannel>& real(Initial initial) const {
        return real_[index_of(initial)];
    }
    /// The kinds of real channel that are singular along `leg`.
    [[nodiscard]] const InitialSet& radiating(Leg leg) const { return radiating_[leg]; }

    /// The real channel in which `parent` splits into the parton on `leg` of a Born channel.
    [[nodiscard]] const RealChannel& after_splitting(const Channel& born, Leg leg,
                                                     int parent) const {
        const Channel wanted = split(born, leg, parent);
        return real(initial_of(wanted))[position_of(wanted)];
    }

private:
    [[noreturn]] void fail(std::initializer_list<Phrase> problem) const {
        refuse_input({"process ", process_, " ", sentence(problem)});
    }

    void require_partons(std::initializer_list<int> ids) const {
        for (const int id : ids) {
            if (id != gluon && (id == 0 || std::abs(id) > qcd::light_flavours)) {
                fail({"has a channel with ", id, ", which is no light parton"});
            }
        }
    }

    static Channel split(const Channel& born, Leg leg, int parent) {
        return {leg == 0 ? parent : born.first, leg == 1 ? parent : born.second,
                emitted_parton(parent, incoming(born, leg))};
    }

    [[nodiscard]] std::size_t position_of(const Channel& wanted) const {
        const auto& list = real(initial_of(wanted));
        for (std::size_t index = 0; index < list.size(); ++index) {
            if (list[index].first == wanted.first && list[index].second == wanted.second &&
                list[index].emitted == wanted.emitted) {
                return index;
            }
        }
        fail({"lacks the real channel ", to_text(wanted)});
    }

    void link(std::size_t born_index, Leg leg, int parent) {
        const Channel wanted = split(born_[born_index], leg, parent);
        const std::size_t kind = index_of(initial_of(wanted));
        auto& born = real_[kind][position_of(wanted)].born[leg];
        if (born) {
            fail({"lists a Born channel twice"});
        }
        born = born_index;
        radiating_[leg].insert(initial_of(wanted));
    }

    std::vector<Channel> born_;
    std::array<std::vector<RealChannel>, all_initials.size()> real_;
    std::array<InitialSet, 2> radiating_{};
    std::string process_;
};

}  // namespace mcnlo::detail
