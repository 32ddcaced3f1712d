#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/detail/linkage.hpp"
#include "mcnlo/process/detail/flavour_draw.hpp"
#include "mcnlo/subtraction/detail/event_record.hpp"
#include "mcnlo/subtraction/detail/fixed_order_choice.hpp"
#include "mcnlo/subtraction/fixed_order.hpp"

namespace mcnlo {
namespace detail {

/// Writes the point into one member of each group.
template <std::invocable<const Weighting&> WeightOf>
void write_groups(const Calculation& calculation, std::size_t species, const Point& point,
                  std::span<EventGroup> groups, Event EventGroup::* member,
                  const WeightOf& weight_of) {
    const EventRecord record{calculation, point, {1.0, 0.0}};
    ColouredChannel summed{{gluon, gluon, gluon}, {gluon, gluon}, {}};
    const std::vector<int>& outgoing = calculation.topology.species()[species];
    summed.ids.insert(summed.ids.end(), outgoing.begin(), outgoing.end());
    summed.ids.resize(point.all().size(), gluon);
    const ColourTags tags = derived_flows(summed.ids).front().tags;
    const Pack nominal = finite_weight(weight_of(calculation.nominal));
    for (std::size_t lane = 0; lane < groups.size(); ++lane) {
        Event& event = groups[lane].*member;
        record.write(lane, summed, tags, event);
        event.process = point.has_parton ? h_event : s_event;
        event.weight = nominal[lane];
    }
    const auto& weightings = calculation.variations.weightings;
    for (std::size_t index = 0; index < weightings.size(); ++index) {
        const Pack varied = finite_weight(weight_of(weightings[index]));
        for (std::size_t lane = 0; lane < groups.size(); ++lane) {
            (groups[lane].*member).variations[index] = varied[lane];
        }
    }
}

/// Gives an event and its counter-event the same flavours of a sum, so that they still cancel. The
/// bits of a coordinate are the seed.
inline void draw_group_flavours(const ProcessInfo& info, const Pack& coordinate,
                                std::span<EventGroup> groups) {
    for (std::size_t lane = 0; lane < groups.size() && !info.flavour_sums.empty(); ++lane) {
        const double random =
            RandomStream{std::bit_cast<std::uint64_t>(coordinate[lane]), "flavours"}.uniform();
        draw_flavours(info, groups[lane].born, random);
        draw_flavours(info, groups[lane].real, random);
    }
}

/// Calls `visit` with the point of a term's region.
template <class Visit>
    requires std::invocable<const Visit&, const FixedOrderPoint&>
auto visit_point(const Calculation& calculation, const FixedOrderTerm& term,
                 std::span<const Pack> u, const Visit& visit) {
    return term.region == beam_region ? visit(FixedOrderPoint{calculation, term, u})
                                      : visit(OutgoingFixedOrderPoint{calculation, term, u});
}

}  // namespace detail

MCNLO_INLINE std::size_t FixedOrderIntegrand::dimensions() const {
    return detail::born_dimensions(*calculation_) + 3;
}

MCNLO_INLINE Sample<Pack> FixedOrderIntegrand::evaluate(std::span<const Pack> u) const {
    const detail::Passing passing{*calculation_, {map_, species_, region_}, u};
    if (all(passing.born + passing.real == 0.0)) {
        return {0.0, 0.0, 0.0};
    }
    return detail::visit_point(*calculation_, {map_, species_, region_}, u, [&](const auto& point) {
        const Pack real =
            detail::times_measure(passing.real, point.real_weight(calculation_->nominal));
        const Pack sum =
            real + detail::times_measure(passing.born, point.born_weight(calculation_->nominal));
        const Pack resolved = min(20.0 * point.scaled_pt_squared(), 1.0);
        return Sample<Pack>{sum, abs(sum) + detail::times_measure(abs(real), resolved), 0.0};
    });
}

MCNLO_INLINE std::string FixedOrderIntegrand::cuts() const {
    return calculation_->choice.cuts();
}

MCNLO_INLINE Pack FixedOrderIntegrand::distance(std::span<const Pack> u) const {
    const detail::FixedOrderChoice choice{*calculation_, {map_, species_, region_}, u};
    const Pack born = choice.born_distance();
    return calculation_->at_nlo() ? min(born, choice.real_distance()) : born;
}

MCNLO_INLINE Pack FixedOrderIntegrand::bias(std::span<const Pack> u) const {
    return calculation_->choice.has_bias()
               ? detail::FixedOrderChoice{*calculation_, {map_, species_, region_}, u}.bias()
               : 1.0;
}

MCNLO_INLINE void FixedOrderIntegrand::fill(std::span<const Pack> u, const Pack& jacobian,
                                            std::span<EventGroup> groups) const {
    const detail::Passing passing{*calculation_, {map_, species_, region_}, u};
    detail::visit_point(*calculation_, {map_, species_, region_}, u, [&](const auto& point) {
        detail::write_groups(*calculation_, species_, point.born(), groups, &EventGroup::born,
                             [&](const auto& weighting) {
                                 return detail::times_measure(passing.born * jacobian,
                                                              point.born_weight(weighting));
                             });
        detail::write_groups(*calculation_, species_, point.real(), groups, &EventGroup::real,
                             [&](const auto& weighting) {
                                 return detail::times_measure(passing.real * jacobian,
                                                              point.real_weight(weighting));
                             });
    });
    detail::draw_group_flavours(calculation_->info(), u[0], groups);
}

MCNLO_INLINE FixedOrder::FixedOrder(AnyProcess process, const Collider& collider, Options options)
    : FixedOrder{AnyQcdProcess::of_singlet(std::move(process)), collider, std::move(options)} {}

MCNLO_INLINE FixedOrder::FixedOrder(AnyQcdProcess process, const Collider& collider,
                                    Options options)
    : calculation_{std::make_shared<const detail::Calculation>(std::move(process), collider,
                                                               std::move(options))} {}

MCNLO_INLINE std::vector<FixedOrderIntegrand> FixedOrder::integrands() const {
    std::vector<FixedOrderIntegrand> result;
    const detail::Topology& topology = calculation_->topology;
    const auto regions = calculation_->at_nlo() ? topology.regions() : topology.regions().first(1);
    for (std::size_t map = 0; map < calculation_->info().maps; ++map) {
        for (std::size_t species = 0; species < topology.species().size(); ++species) {
            for (const detail::Region region : regions) {
                result.push_back({calculation_, map, species, region});
            }
        }
    }
    return result;
}

MCNLO_INLINE RunInfo FixedOrder::run_info() const {
    return calculation_->run_info();
}

}  // namespace mcnlo
