#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/process/any_process.hpp"
#include "mcnlo/process/detail/singlet_check.hpp"
#include "mcnlo/process/qcd_process.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo::detail {

[[nodiscard]] constexpr Initial initial_of(const Channel& channel) {
    if (channel.first == gluon) {
        return channel.second == gluon ? Initial::gluons : Initial::gluon_quark;
    }
    return channel.second == gluon ? Initial::quark_gluon : Initial::quarks;
}

/// Presents a Process as a QcdProcess. Its real groups are the four values of Initial, in order.
class SingletAdaptor {
public:
    explicit SingletAdaptor(AnyProcess process) : process_{std::move(process)} {
        require_colour_singlet(info());
    }

    [[nodiscard]] const ProcessInfo& info() const { return process_.info(); }

    [[nodiscard]] Subprocesses subprocesses() const {
        Subprocesses result;
        for (const Channel& channel : info().born_channels) {
            result.born.push_back(with_singlet(channel));
        }
        result.real.resize(4);
        for (const Channel& channel : info().real_channels) {
            auto& group = result.real[static_cast<std::size_t>(initial_of(channel))];
            group.push_back(with_singlet(channel));
            group.back().ids.push_back(channel.emitted);
        }
        return result;
    }

    [[nodiscard]] SingletPoint<Pack> phase_space(std::size_t map, std::span<const Pack> point,
                                                 double max_mass,
                                                 std::span<FourVector<Pack>> outgoing) const {
        return process_.phase_space(map, point, max_mass, outgoing);
    }
    [[nodiscard]] Amplitudes born(Momenta<Pack> p) const { return process_.born(p); }
    [[nodiscard]] Amplitudes one_loop(Momenta<Pack> p) const { return process_.one_loop(p); }
    [[nodiscard]] Amplitudes real(Momenta<Pack> p, std::size_t group) const {
        return process_.real(p, static_cast<Initial>(group));
    }
    void finish(std::span<Event* const> events, RandomStream& random) const {
        process_.finish(events, random);
    }

protected:
    [[nodiscard]] const AnyProcess& singlet() const { return process_; }

private:
    [[nodiscard]] Subprocess with_singlet(const Channel& channel) const {
        Subprocess result{{channel.first, channel.second}, channel.amplitude, channel.factor};
        for (const OutgoingParticle& particle : info().outgoing) {
            result.ids.push_back(particle.id);
        }
        if (const std::vector<FlavourSum>& sums = info().flavour_sums; !sums.empty()) {
            if (channel.flavour_sum >= sums.size() ||
                sums[channel.flavour_sum].ids.size() > info().outgoing.size()) {
                refuse_input({"a channel of process ", info().name,
                              " names a flavour sum that is absent or has too many particles"});
            }
            std::ranges::copy(sums[channel.flavour_sum].ids, result.ids.begin() + 2);
        }
        return result;
    }

    AnyProcess process_;
};

/// The same for a Process with `polarised`.
class PolarisedSingletAdaptor : public SingletAdaptor {
public:
    using SingletAdaptor::SingletAdaptor;

    [[nodiscard]] Amplitudes spin_correlated(Momenta<Pack> p, std::size_t leg,
                                             const FourVector<Pack>& direction) const {
        return singlet().polarised(p, leg, {direction.x, direction.y});
    }
};

}  // namespace mcnlo::detail
