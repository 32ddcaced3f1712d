#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/analysis/analysis.hpp"
#include "mcnlo/analysis/histograms.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/sampling/integrator.hpp"
#include "mcnlo/sampling/options.hpp"
#include "mcnlo/subtraction/fixed_order.hpp"

namespace mcnlo {

namespace detail::analysis {

/// An integrand times its bias, to adapt the sampling to.
struct BiasedIntegrand : FixedOrderIntegrand {
    [[nodiscard]] Sample<Pack> evaluate(std::span<const Pack> u) const {
        const Sample<Pack> plain = FixedOrderIntegrand::evaluate(u);
        const Pack factor = select(plain.magnitude == 0.0, 0.0, bias(u));
        return {factor * plain.value, factor * plain.magnitude, plain.label};
    }
};

/// How many points an effort of 1 stands for.
[[nodiscard]] inline double points_of(const Integrator& integrator) {
    double points = 0.0;
    integrator.for_each_replicate(
        1,
        [](const Replicate& replicate) {
            double count = 0.0;
            replicate.for_each([&](std::size_t, std::span<const Pack>, Pack) { count += lanes; });
            return count;
        },
        [&](double count) { points = count; });
    return points;
}

}  // namespace detail::analysis

/// Born events of the calculation, to choose default observables by. Each charge and each kind of
/// decay of a sum is among them.
[[nodiscard]] inline std::vector<Event> example_events(const FixedOrder& calculation) {
    std::vector<Event> events;
    for (const FixedOrderIntegrand& integrand : calculation.integrands()) {
        EventGroup group;
        integrand.fill(std::vector<Pack>(integrand.dimensions(), Pack{0.4}), 1.0, {&group, 1});
        events.push_back(std::move(group.born));
    }
    return events;
}

/// The first of them, which is enough unless the process is a sum.
[[nodiscard]] inline Event example_event(const FixedOrder& calculation) {
    return example_events(calculation).at(0);
}

/// Fills `analysis` at LO or NLO. An integration to `options.precision` adapts the sampling; the
/// histograms then take twice as many new points as it needed, and at least `points`. With a bias,
/// that integration is of the enhanced cross section.
///
/// The points are quasi-random, and so correlated with each other as well as events are with their
/// counter-events. The errors come from the spread of 64 independent replicates.
[[nodiscard]] inline Histograms fixed_order_histograms(const FixedOrder& calculation,
                                                       Analysis analysis,
                                                       const SamplingOptions& options = {},
                                                       std::uint64_t points = 1'000'000) {
    constexpr std::uint64_t replicates = 64;
    std::vector<detail::analysis::BiasedIntegrand> integrands;
    for (const FixedOrderIntegrand& integrand : calculation.integrands()) {
        integrands.push_back({integrand});
    }
    // The filling is reported as Stage::generating, to tell it from the integration.
    bool is_filling = false;
    SamplingOptions sampling = options;
    sampling.progress = [&](Progress step) {
        step.stage = is_filling ? Stage::generating : step.stage;
        detail::sampling::report(options, step);
    };
    const Integrator integrator{integrands, sampling};
    const double effort = static_cast<double>(points) / detail::analysis::points_of(integrator);
    is_filling = true;
    const Histograms empty{std::move(analysis), calculation.run_info().variations};
    Histograms all = empty;
    integrator.for_each_replicate(
        replicates,
        [&](const Replicate& replicate) {
            Histograms histograms = empty;
            std::array<EventGroup, lanes> groups;
            replicate.for_each([&](std::size_t index, std::span<const Pack> point, Pack jacobian) {
                integrands[index].fill(point, jacobian, groups);
                for (const EventGroup& group : groups) {
                    histograms.fill_correlated(group.born);
                    histograms.fill_correlated(group.real);
                }
            });
            histograms.end_sample();
            return histograms;
        },
        [&](const Histograms& histograms) { all.merge(histograms); }, std::max(2.0, effort));
    return all;
}

}  // namespace mcnlo
