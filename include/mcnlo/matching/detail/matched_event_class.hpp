#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "mcnlo/core/detail/prefetch.hpp"
#include "mcnlo/matching/detail/h_events.hpp"
#include "mcnlo/matching/detail/s_events.hpp"
#include "mcnlo/matching/detail/variation_excess.hpp"
#include "mcnlo/process/detail/lepton_masses.hpp"

namespace mcnlo::detail {

/// The S and H classes of a setup, which it keeps alive, and what they share.
class MatchedClasses {
public:
    /// One type for both.
    struct Class {
        std::variant<SEvents, HEvents> events;

        [[nodiscard]] std::size_t dimensions() const {
            return std::visit([](const auto& held) { return held.dimensions(); }, events);
        }
        [[nodiscard]] Sample<Pack> evaluate(std::span<const Pack> u) const {
            return std::visit([&](const auto& held) { return held.evaluate(u); }, events);
        }
        void find_excess(std::span<const Pack> u, std::span<Pack> excess) const {
            std::visit([&](const auto& held) { held.find_excess(u, excess); }, events);
        }
    };

    /// For each map S, and then H for each group and emitter. Saved integrations rest on this
    /// order.
    explicit MatchedClasses(std::shared_ptr<const MatchedSetup> setup) : setup_{std::move(setup)} {
        for (std::size_t map = 0; map < setup_->info().maps; ++map) {
            classes_.push_back({SEvents{*setup_, map}});
            if (setup_->at_nlo()) {
                add_h_classes(map);
            }
        }
    }

    [[nodiscard]] const std::vector<Class>& classes() const { return classes_; }

    [[nodiscard]] const MatchedSetup& setup() const { return *setup_; }
    [[nodiscard]] const SampleChoice& choice() const { return setup_->choice; }

    /// The steps that all events take last.
    void finish(std::span<Event* const> events, RandomStream& random) const {
        setup_->process->finish(events, random);
        const Collider& collider = setup_->collider;
        setup_->shower.adjust(events, {collider.beam_energy(0), collider.beam_energy(1)});
        const std::size_t variations = setup_->variations.weightings.size();
        if (variations > 0) {
            std::call_once(excess_known_,
                           [&] { excess_ = integrate_excess<Class>(classes_, variations); });
        }
        for (Event* event : events) {
            give_lepton_masses(*event);
            // Events that a bias has enhanced carry less of the excess, as they do of the weight.
            const double share = choice().has_bias() && excess_.magnitude > 0.0
                                     ? abs(event->weight) / excess_.magnitude
                                     : 1.0;
            for (std::size_t which = 0; which < variations; ++which) {
                event->variations[which] += share * excess_.parts[which];
            }
        }
    }

private:
    void add_h_classes(std::size_t map) {
        const Topology& topology = setup_->topology;
        for (const std::size_t group : topology.groups()) {
            for (const Emitter emitter : topology.emitters()) {
                const auto has_share = [&](const RealChannel& channel) {
                    return topology.has_share(channel, emitter);
                };
                if (topology.is_massless(emitter) && (emitter == 0 || topology.has_partons()) &&
                    std::ranges::any_of(topology.real(group), has_share)) {
                    classes_.push_back({HEvents{*setup_, map, group, emitter}});
                }
            }
        }
    }

    std::shared_ptr<const MatchedSetup> setup_;
    std::vector<Class> classes_;
    // An integration alone does not need it.
    mutable std::once_flag excess_known_;
    mutable Excess excess_;
};

/// One of them as an EventClass. With Role::events it has the calculation's bias.
template <class Events>
    requires std::same_as<Events, SEvents> || std::same_as<Events, HEvents>
class MatchedEventClass {
public:
    using event_type = Event;

    MatchedEventClass(std::shared_ptr<const MatchedClasses> all, const Events& events, Role role)
        : all_{std::move(all)}, events_{events}, role_{role} {}

    [[nodiscard]] static std::string name() { return std::same_as<Events, SEvents> ? "S" : "H"; }
    [[nodiscard]] std::size_t dimensions() const { return events_.dimensions(); }
    [[nodiscard]] std::size_t adaptive_dimensions() const { return events_.adaptive_dimensions(); }
    [[nodiscard]] double cost() const
        requires HasCost<Events>
    {
        return events_.cost();
    }
    [[nodiscard]] Role role() const { return role_; }
    [[nodiscard]] std::string cuts() const { return all_->choice().cuts(); }
    [[nodiscard]] Pack distance(std::span<const Pack> u) const {
        const auto point = events_.point_at(u);
        return all_->choice().distance(point, point.measure);
    }
    [[nodiscard]] Sample<Pack> evaluate(std::span<const Pack> point) const {
        Sample<Pack> sample = events_.evaluate(point);
        if (role_ == Role::events && any(sample.magnitude != 0.0)) {
            const Pack bias = all_->choice().bias(events_.point_at(point), sample.magnitude);
            sample.value *= bias;
            sample.magnitude *= bias;
        }
        return sample;
    }
    [[nodiscard]] bool has_estimate() const
        requires HasEstimate<Events>
    {
        return events_.has_estimate();
    }
    [[nodiscard]] Pack estimate(std::span<const Pack> point) const
        requires HasEstimate<Events>
    {
        const Pack plain = events_.estimate(point);
        return role_ == Role::events && any(plain != 0.0)
                   ? plain * all_->choice().bias(events_.point_at(point), plain)
                   : plain;
    }
    void fill(const AcceptedPoints& accepted, RandomStream& random,
              std::span<Event* const> events) const {
        fill_packs({&accepted, 1}, random, events);
    }
    void fill_packs(std::span<const AcceptedPoints> packs, RandomStream& random,
                    std::span<Event* const> events) const {
        const auto finish = [&](std::size_t pack) {
            RandomStream* const spare = packs[pack].spare;
            all_->finish(events_of_pack(events, pack), spare != nullptr ? *spare : random);
        };
        const bool waits = std::same_as<Events, SEvents> && all_->setup().makes_first_emission();
        FirstEmissions emissions{all_->setup()};
        for (std::size_t pack = 0; pack < packs.size(); ++pack) {
            start(packs[pack], random, events_of_pack(events, pack), emissions);
            if (!waits) {
                finish(pack);
            }
        }
        emissions.finish();
        for (std::size_t pack = 0; waits && pack < packs.size(); ++pack) {
            finish(pack);
        }
    }

private:
    void start(const AcceptedPoints& accepted, RandomStream& random, std::span<Event* const> events,
               [[maybe_unused]] FirstEmissions& emissions) const {
        // The events lie at random places in their block.
        for (const Event* event : events) {
            prefetch(event, 1);
            prefetch(event->particles.data(), event->particles.size());
        }
        if constexpr (std::same_as<Events, SEvents>) {
            events_.fill(accepted, random, events, emissions);
        } else {
            events_.fill(accepted, random, events);
        }
        if (role_ == Role::events) {
            divide_by_bias(accepted.point, events);
        }
    }

    void divide_by_bias(std::span<const Pack> point, std::span<Event* const> events) const {
        const Pack inverse = 1.0 / all_->choice().bias(events_.point_at(point), 1.0);
        for (std::size_t lane = 0; lane < events.size(); ++lane) {
            events[lane]->weight *= inverse[lane];
            for (double& weight : events[lane]->variations) {
                weight *= inverse[lane];
            }
        }
    }

    std::shared_ptr<const MatchedClasses> all_;
    Events events_;
    Role role_;
};

}  // namespace mcnlo::detail
