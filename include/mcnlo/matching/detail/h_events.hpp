#pragma once

#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/matching/detail/emission.hpp"
#include "mcnlo/matching/detail/flavour_choice.hpp"
#include "mcnlo/matching/detail/h_points.hpp"
#include "mcnlo/matching/detail/member_weights.hpp"
#include "mcnlo/matching/detail/real_colours.hpp"
#include "mcnlo/matching/detail/variation_weights.hpp"

namespace mcnlo::detail {

/// Real emission minus the shower's terms, for one group of channels in one map, and for one
/// emitter's share of the FKS partition: the integrand of I_H (hep-ph/0204244, equation 4.23).
/// The coordinates are those of a real point, and then one for the flavours.
class HEvents {
public:
    HEvents(const MatchedSetup& setup, std::size_t map, std::size_t group, Emitter emitter)
        : setup_{&setup}, map_{map}, group_{group}, emitter_{emitter} {}

    [[nodiscard]] std::size_t adaptive_dimensions() const { return born_dimensions(*setup_) + 3; }
    [[nodiscard]] std::size_t dimensions() const { return adaptive_dimensions() + 1; }

    /// Before the generation cuts.
    [[nodiscard]] RealPoint point_at(std::span<const Pack> u) const {
        return sample_h_point(*setup_, map_, group_, emitter_, u);
    }

    [[nodiscard]] Sample<Pack> evaluate(std::span<const Pack> u) const {
        const RealPoint point = sample(u);
        if (all(point.measure == 0.0)) {
            return {0.0, 0.0, 1.0};
        }
        ChannelWeights weights{channels().size()};
        weigh(point, {&setup_->nominal, 1}, {&weights, 1});
        return choose_flavours(weights.values(), point.measure, u[dimensions() - 1]);
    }

    void fill(const AcceptedPoints& accepted, RandomStream& random,
              std::span<Event* const> events) const {
        const RealPoint point = point_at(accepted.point);
        const EventRandoms randoms{random, events.size()};
        const EventRecord record{*setup_, point, angle_of_turns(randoms.turns)};
        const Pack start =
            setup_->shower.h_scale(point.mass, point.radiation, randoms.start, point.hardness);
        RealColours colours{*setup_, point, emitter_};
        for (std::size_t lane = 0; lane < events.size(); ++lane) {
            Event& event = *events[lane];
            const RealChannel& channel = channels()[chosen_channel(accepted, lane)];
            record.write(lane, channel, colours.draw(channel, lane, randoms.bits[lane]), event);
            event.process = h_event;
            event.weight = signed_weight(accepted, lane);
            event.shower_scale = start[lane];
        }
        write_variations(
            *setup_, channels().size(), [&](auto... lists) { weigh(point, lists...); }, accepted,
            events);
        for_each_run(point, [&](MemberWeights& run) { run.write(accepted, events); });
    }

    void find_excess(std::span<const Pack> u, std::span<Pack> excess) const {
        const RealPoint point = sample(u);
        detail::find_excess(
            *setup_, channels().size(), [&](auto... lists) { weigh(point, lists...); },
            point.measure, excess);
        for_each_run(point, [&](MemberWeights& run) { run.find_excess(point.measure, excess); });
    }

private:
    [[nodiscard]] const std::vector<RealChannel>& channels() const {
        return setup_->topology.real(group_);
    }

    [[nodiscard]] RealPoint sample(std::span<const Pack> u) const {
        RealPoint point = point_at(u);
        point.measure = setup_->choice.within_cuts(point, point.measure);
        return point;
    }

    /// The channels' weights for each weighting.
    void weigh(const RealPoint& point, std::span<const Weighting> weightings,
               std::span<ChannelWeights> weights) const {
        const EmissionTerms emission{*setup_, point, {&group_, 1}};
        emission.for_each(weightings,
                          [&](std::size_t which, const auto& nominal, const auto& varied) {
                              for (const RealKind& kind : setup_->topology.real_kinds(group_)) {
                                  weigh(emission, kind, nominal, varied, weights[which]);
                              }
                          });
    }

    void weigh(const EmissionTerms& emission, const RealKind& kind,
               const EmissionLuminosities& nominal, const EmissionLuminosities& varied,
               ChannelWeights& weights) const {
        if (!setup_->topology.has_share(kind.example, emitter_)) {
            for (const Flavours& flavours : kind.members) {
                weights[flavours.position] = 0.0;
            }
            return;
        }
        const ChannelTerms terms = emission.of(kind.example);
        const Pack share = own_share(terms);
        const Pack unblended = (1.0 - terms.blend) * terms.uncovered;
        for (const Flavours& flavours : kind.members) {
            const Pack luminosity = varied.real.of(flavours);
            const Pack real = luminosity * terms.real;
            const Pack difference = real - emission.kept(terms, flavours, nominal, varied);
            weights[flavours.position] =
                share * flavours.factor *
                (terms.blend * unless_rounding(difference, real) + luminosity * unblended);
        }
    }

    /// Calls `visit` with the weights of each MemberRun.
    template <std::invocable<MemberWeights&> Visit>
    void for_each_run(const RealPoint& point, const Visit& visit) const {
        if (setup_->plan.runs().empty()) {
            return;
        }
        const DensityTerms terms = density_terms(point);
        for (const MemberRun& run : setup_->plan.runs()) {
            MemberWeights weights{*setup_, run, terms, channels().size(), nullptr};
            visit(weights);
        }
    }

    /// The terms that `weigh` adds up.
    [[nodiscard]] DensityTerms density_terms(const RealPoint& point) const {
        DensityTerms listed;
        const EmissionTerms emission{*setup_, point, {&group_, 1}};
        const EmissionLuminosities nominal = emission.luminosities(setup_->nominal);
        const EmissionTerms::Places places = emission.places(listed);
        for (const RealKind& kind : setup_->topology.real_kinds(group_)) {
            if (!setup_->topology.has_share(kind.example, emitter_)) {
                continue;
            }
            const ChannelTerms terms = emission.of(kind.example);
            const Pack share = own_share(terms);
            for (const Flavours& flavours : kind.members) {
                const auto list = [&](const Pack& coefficient, const DensityTerms::Place& place) {
                    listed.add(flavours.position, share * flavours.factor * coefficient, place,
                               flavours);
                };
                const auto kept = emission.kept_shares(terms, flavours, nominal);
                list(terms.blend * unless_rounding(terms.real - kept.of_real, terms.real) +
                         (1.0 - terms.blend) * terms.uncovered,
                     places.real);
                for (const Emitter emitter : terms.emitters) {
                    list(times_measure(kept.of_mc, -terms.blend * terms.mc[emitter]),
                         places.mc[emitter]);
                }
            }
        }
        return listed;
    }

    /// Where damping makes real emission and the shower's term equal, what is left is rounding.
    [[nodiscard]] static Pack unless_rounding(const Pack& difference, const Pack& real) {
        return select(abs(difference) < 1e-14 * abs(real), 0.0, difference);
    }

    /// The emitters divide the shower's terms among them as they do real emission.
    [[nodiscard]] Pack own_share(const ChannelTerms& terms) const {
        if (!setup_->topology.has_partons()) {
            return 1.0;
        }
        Pack sum = 0.0;
        for (const Region region : setup_->topology.regions()) {
            sum += share_of_region(terms.shares, region);
        }
        return select(sum > 0.0, terms.shares[emitter_] / sum, 0.0);
    }

    const MatchedSetup* setup_;
    std::size_t map_;
    std::size_t group_;
    Emitter emitter_;
};

}  // namespace mcnlo::detail
