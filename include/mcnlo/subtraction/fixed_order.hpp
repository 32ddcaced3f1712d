#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/event/collider.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/process/any_process.hpp"
#include "mcnlo/sampling/event_class.hpp"
#include "mcnlo/subtraction/detail/event_record.hpp"
#include "mcnlo/subtraction/detail/fixed_order_point.hpp"
#include "mcnlo/subtraction/options.hpp"

namespace mcnlo {

/// An event and its counter-event. Only their sum is finite, so errors must be taken of that.
/// The weights are summed over flavours, and every parton is labelled a gluon.
struct EventGroup {
    Event born;
    Event real;  ///< Of weight zero at LO, and where the emission is out of the beams' reach.
};

/// The Integrand of a fixed-order calculation in one of the process's phase-space maps.
class FixedOrderIntegrand {
public:
    [[nodiscard]] std::size_t dimensions() const {
        return detail::born_dimensions(*calculation_) + 3;
    }

    /// The magnitude guides the sampling. It counts resolved emissions even where the
    /// counter-event cancels them, since they fill other bins.
    [[nodiscard]] Sample<Pack> evaluate(std::span<const Pack> u) const {
        const detail::FixedOrderPoint point{*calculation_, projection_, map_, u};
        const Pack real = point.real_weight(calculation_->nominal);
        const Pack sum = real + point.born_weight(calculation_->nominal);
        const Pack resolved = min(20.0 * detail::scaled_pt_squared(point.real().radiation), 1.0);
        return {sum, abs(sum) + resolved * abs(real), 0.0};
    }

    /// Overwrites a group for each of up to `lanes` points. Weights are in pb times `jacobian`.
    void fill(std::span<const Pack> u, const Pack& jacobian, std::span<EventGroup> groups) const {
        const detail::FixedOrderPoint point{*calculation_, projection_, map_, u};
        write(point.born(), groups, &EventGroup::born,
              [&](const auto& weighting) { return jacobian * point.born_weight(weighting); });
        write(point.real(), groups, &EventGroup::real,
              [&](const auto& weighting) { return jacobian * point.real_weight(weighting); });
    }

private:
    friend class FixedOrder;

    FixedOrderIntegrand(std::shared_ptr<const detail::Calculation> calculation, std::size_t map)
        : calculation_{std::move(calculation)}, map_{map} {}

    template <std::invocable<const detail::Weighting&> WeightOf>
    void write(const detail::Point& point, std::span<EventGroup> groups, Event EventGroup::* member,
               const WeightOf& weight_of) const {
        const detail::EventRecord record{*calculation_, point, {1.0, 0.0}};
        const Pack nominal = detail::finite_weight(weight_of(calculation_->nominal));
        for (std::size_t lane = 0; lane < groups.size(); ++lane) {
            Event& event = groups[lane].*member;
            record.write(lane, {gluon, gluon, gluon}, false, event);
            event.process = point.has_parton ? h_event : s_event;
            event.weight = nominal[lane];
        }
        const auto& weightings = calculation_->variations.weightings;
        for (std::size_t index = 0; index < weightings.size(); ++index) {
            const Pack varied = detail::finite_weight(weight_of(weightings[index]));
            for (std::size_t lane = 0; lane < groups.size(); ++lane) {
                (groups[lane].*member).variations[index] = varied[lane];
            }
        }
    }

    std::shared_ptr<const detail::Calculation> calculation_;
    detail::HeldProjection<RapidityProjection> projection_{RapidityProjection{}};
    std::size_t map_;
};

/// LO or NLO without a shower, as weighted events for histograms.
class FixedOrder {
public:
    FixedOrder(AnyProcess process, const Collider& collider, Options options = {})
        : calculation_{std::make_shared<const detail::Calculation>(std::move(process), collider,
                                                                   std::move(options))} {}

    /// The cross section is the sum of their integrals.
    [[nodiscard]] std::vector<FixedOrderIntegrand> integrands() const {
        std::vector<FixedOrderIntegrand> result;
        result.reserve(calculation_->info().maps);
        for (std::size_t map = 0; map < calculation_->info().maps; ++map) {
            result.push_back({calculation_, map});
        }
        return result;
    }

    /// The beams, the settings and the variations.
    [[nodiscard]] RunInfo run_info() const { return calculation_->run_info(); }

private:
    std::shared_ptr<const detail::Calculation> calculation_;
};

}  // namespace mcnlo
