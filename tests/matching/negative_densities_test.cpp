#include "mcnlo/subtraction/negative_densities.hpp"

#include <cmath>
#include <string>

#include "mcnlo/processes.hpp"
#include "support/matched_runs.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

namespace {

/// The built-in set's absolute values, with a factor on the strange antiquark.
struct ScaledAntistrange {
    double factor;
    BuiltinDensity builtin{};

    [[nodiscard]] Partons<double> xf(double x, double mu) const {
        Partons<double> partons = builtin.xf(x, mu);
        for (double& value : partons.values) {
            value = std::abs(value);
        }
        partons[-3] *= factor;
        return partons;
    }
    [[nodiscard]] double alpha_s(double mu) const { return builtin.alpha_s(mu); }
};

}  // namespace

TEST_CASE("the effect of negative densities is the difference of two runs") {
    const auto process = program::make_process("z");
    const Collider collider = Collider::pp(13'600.0);
    const Order order = GENERATE(Order::lo, Order::nlo);
    const auto total = [&](const Options& options) {
        return support::integrated(FixedOrder{process, collider, options}, 3e-3).integral;
    };
    const Options options{.pdf = ScaledAntistrange{-1.0}, .order = order};
    const Estimate with = total(options);
    const Estimate without = total({.pdf = ScaledAntistrange{0.0}, .order = order});

    const NegativeDensityEffect effect = negative_density_effect(process, collider, options, with);
    CHECK(effect.matters);
    CHECK(support::pull(effect.shift,
                        {with.value - without.value, std::hypot(with.error, without.error)}) < 4.0);
    const Options slight{.pdf = ScaledAntistrange{-0.01}, .order = order};
    CHECK_FALSE(negative_density_effect(process, collider, slight, without).matters);
}

TEST_CASE("negative densities matter for no process at its defaults") {
    const Collider collider = Collider::pp(13'600.0);
    for (const auto name : program::process_names) {
        const auto process = program::make_process(name);
        const double born =
            support::integrated(FixedOrder{process, collider, {.order = Order::lo}}, 0.05)
                .integral.value;
        CAPTURE(name);
        CHECK_FALSE(negative_density_effect(process, collider, {}, {born, 0.0}, 1).matters);
    }
}
