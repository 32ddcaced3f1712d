#include <gsl/gsl_integration.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numbers>
#include <optional>
#include <vector>

#include "mcnlo/pdf/builtin_density.hpp"
#include "mcnlo/shower/builtin_shower.hpp"
#include "support/catch.hpp"
#include "support/hard_events.hpp"
#include "support/statistics.hpp"

namespace builtin_rates_test {

using namespace mcnlo;
using namespace mcnlo::detail::angular;
using detail::pi;
using detail::square;

const Cutoffs cutoffs{0.48, 0.10};
constexpr std::array partons{gluon, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5};

template <class F>
double integral(double low, double high, const F& f) {
    constexpr std::size_t order = 96;
    static const std::shared_ptr<gsl_integration_glfixed_table> rule{
        gsl_integration_glfixed_table_alloc(order), gsl_integration_glfixed_table_free};
    double sum = 0.0;
    for (std::size_t i = 0; i < order && low < high; ++i) {
        double point = 0.0;
        double weight = 0.0;
        gsl_integration_glfixed_point(low, high, i, &point, &weight, rule.get());
        sum += weight * f(point);
    }
    return sum;
}

/// Over z, in ln(z/(1 - z)).
template <class F>
double z_integral(double low, double high, const F& f) {
    if (!(low < high)) {
        return 0.0;
    }
    return integral(std::log(low / (1.0 - low)), std::log(high / (1.0 - high)), [&](double u) {
        const double z = 1.0 / (1.0 + std::exp(-u));
        return z * (1.0 - z) * f(z);
    });
}

double kernel(int parent, int daughter, double z) {
    return qcd::splitting_kernels(z, 1.0 - z).of(parent, daughter);
}

/// Compares the share of `trials` that succeed with `probability`.
template <class Trial>
void check_share(double probability, int trials, const Trial& trial) {
    int count = 0;
    for (int i = 0; i < trials; ++i) {
        count += trial() ? 1 : 0;
    }
    const double error = std::sqrt(probability * (1.0 - probability) / trials);
    CHECK(support::pull({static_cast<double>(count) / trials, error}, {probability, 0.0}) < 4.0);
}

TEST_CASE("the shower's coupling is HERWIG's", "[builtin]") {
    const Coupling coupling{std::log(0.164)};
    for (const auto& [scale, value] : {std::pair{1.0, 0.41338},
                                       {2.0, 0.27764},
                                       {5.0, 0.20091},
                                       {10.0, 0.16961},
                                       {91.1876, 0.11425}}) {
        CHECK(std::abs(coupling(std::log(scale)) - value) < 2e-5);
    }
    // MC@NLO 4.10 has this alpha_s(mZ) at the same Lambda.
    CHECK(std::abs(std::exp(Coupling::log_lambda_for(0.112541)) - 0.164) < 1e-5);
    CHECK(coupling(std::log(0.1)) == 1.0);
}

void check_timelike_sudakov(int trials) {
    const Coupling coupling{std::log(0.164)};
    const Timelike evolution{cutoffs, coupling, 1e4};
    struct Case {
        int id;
        double start;
        double end;
        double veto;
    };
    for (const Case& c : {Case{2, 8.0, 1.0, 1e4}, Case{-3, 300.0, 40.0, 1e4},
                          Case{5, 60.0, 1.0, 1e4}, Case{gluon, 4.0, 1.0, 1e4},
                          Case{gluon, 200.0, 100.0, 1e4}, Case{gluon, 200.0, 100.0, 5.0}}) {
        CAPTURE(c.id, c.start, c.veto);
        // The rates per ln Q of gluons, and of charm or of all quark pairs.
        const auto rate = [&](double log_q, int emitted) {
            const double q = std::exp(log_q);
            // The veto leaves z (1 - z) below a limit, and so the two ends of the range of z.
            const double limit = c.veto / q / std::sqrt(2.0 - square(q / c.start));
            const double edge = 0.5 - std::sqrt(std::max(0.25 - limit, 0.0));
            const int first = emitted == gluon ? c.id : emitted;
            const auto f = [&](double z) {
                return emitted == gluon ? coupling(std::log(z * (1.0 - z) * q)) *
                                              kernel(c.id, c.id, z) * (c.id == gluon ? 0.5 : 1.0)
                                        : coupling(log_q) * kernel(gluon, emitted, z);
            };
            const double low = cutoffs(first) / q;
            const double high = 1.0 - cutoffs(emitted) / q;
            return (z_integral(low, std::min(edge, high), f) +
                    z_integral(std::max(1.0 - edge, low), high, f)) /
                   pi;
        };
        const double exponent = integral(std::log(c.end), std::log(c.start), [&](double log_q) {
            double sum = rate(log_q, gluon);
            for (int flavour = 1; flavour <= 5 && c.id == gluon; ++flavour) {
                sum += rate(log_q, flavour);
            }
            return sum;
        });
        Cascade cascade{{1, "timelike"}, c.veto};
        check_share(std::exp(-exponent), trials, [&] {
            const auto first = evolution.next(c.id, c.start, c.start, cascade);
            return !first || first->scale < c.end;
        });
    }
}

void check_spacelike_sudakov(int trials) {
    const Coupling coupling{std::log(0.164)};
    const BuiltinDensity density;
    const Spacelike evolution{density, cutoffs, coupling, 2.5, 1e4};
    struct Case {
        int id;
        double x;
        double start;
        double end;
    };
    for (const Case& c :
         {Case{2, 0.1, 30.0, 2.5}, Case{1, 1e-3, 200.0, 60.0}, Case{-1, 0.3, 500.0, 100.0},
          Case{4, 0.01, 10.0, 2.5}, Case{-5, 0.02, 30.0, 8.0}, Case{gluon, 0.01, 90.0, 50.0},
          Case{gluon, 1e-4, 4.0, 2.5}, Case{gluon, 0.5, 20.0, 5.0}}) {
        CAPTURE(c.id, c.x);
        const double exponent = integral(std::log(c.end), std::log(c.start), [&](double log_q) {
            const double q = std::exp(log_q);
            double sum = 0.0;
            for (const int parent : partons) {
                if (c.id == gluon || parent == gluon || parent == c.id) {
                    const double high = 1.0 - cutoffs(detail::emitted_parton(parent, c.id)) / q;
                    sum += z_integral(c.x, high, [&](double z) {
                        return coupling(std::log((1.0 - z) * q)) * kernel(parent, c.id, z) *
                               std::max(density.xf(c.x / z, q)[parent], 0.0);
                    });
                }
            }
            return sum / (pi * density.xf(c.x, q)[c.id]);
        });
        ShowerRandom dice{{1, "spacelike"}};
        check_share(std::exp(-exponent), trials, [&] {
            const auto first = evolution.next(c.id, c.x, c.start, dice);
            return !first || first->scale < c.end;
        });
    }
}

TEST_CASE("the probability of no emission is the Sudakov factor", "[builtin]") {
    check_timelike_sudakov(100'000);
    check_spacelike_sudakov(50'000);
}

TEST_CASE("the Sudakov factors hold to a few per mille", "[.validation]") {
    check_timelike_sudakov(3'000'000);
    check_spacelike_sudakov(2'000'000);
}

TEST_CASE("gluon azimuths follow the eikonal pattern", "[builtin]") {
    constexpr double xi = 0.2;
    constexpr double partner_xi = 0.5;
    const auto pattern = [](double azimuth) {
        const double sines = std::sqrt(xi * (2.0 - xi) * partner_xi * (2.0 - partner_xi));
        return 1.0 + (partner_xi - xi) /
                         (1.0 - (1.0 - xi) * (1.0 - partner_xi) - sines * std::cos(azimuth));
    };
    Cascade cascade{{1, "azimuth"}, 1.0};
    for (const double edge : {0.3, 1.0, 2.0}) {
        check_share(integral(0.0, edge, pattern) / integral(-pi, pi, pattern), 100'000, [&] {
            const Angle<double> angle = cascade.azimuth(gluon, xi, partner_xi);
            return angle.sin > 0.0 && angle.cos > std::cos(edge);
        });
    }
}

/// The proton at one scale and with a small coupling, so that no choice of scale matters.
struct FrozenDensity {
    double coupling;

    [[nodiscard]] static Partons<double> xf(double x, double /*mu*/) {
        return BuiltinDensity{}.xf(x, 100.0);
    }
    [[nodiscard]] double alpha_s(double /*mu*/) const { return coupling; }
};

/// Counts the emissions off one Born point by x, y, channel and azimuth, from the showered events
/// alone, and compares them with the MC term times `damping`. The collider is so large that the
/// cutoffs and the forced splittings do not matter.
template <class Projection>
void check_first_emission(int id, int second_beam, double coupling, std::uint64_t events,
                          const EmissionDamping& damping = {}) {
    constexpr double energy = 1e5;
    constexpr double mass = 4000.0;
    const Fractions<double> fractions{mass / energy * std::numbers::e,
                                      mass / energy / std::numbers::e};
    const std::array ids{id, detail::antiparton(id)};
    constexpr std::array x_edges{0.05, 0.4, 0.7, 0.9};
    constexpr std::array y_edges{-0.99, -0.8, -0.3, 0.3, 0.8, 0.99};
    constexpr std::size_t x_bins = x_edges.size() - 1;
    constexpr std::size_t y_bins = y_edges.size() - 1;
    // The channel is whether a gluon is emitted, and the azimuth whether it has py > 0.
    const auto bin = [](std::size_t i, std::size_t j, bool emits_gluon, bool upwards) {
        return ((i * y_bins + j) * 2 + (emits_gluon ? 1 : 0)) * 2 + (upwards ? 1 : 0);
    };

    const BuiltinShower shower{
        support::herwig6_run(energy, second_beam, Projection::settings()[0].value),
        FrozenDensity{coupling},
        {.damping = damping}};
    RandomStream random{1, "born"};
    Event born = support::s_event_of(id, mass, 1.0, support::Singlet::boson, random);
    born.shower_scale = energy;
    std::vector<double> found(x_bins * y_bins * 4);
    Event showered;
    for (born.number = 0; born.number < events; ++born.number) {
        shower(born, showered);
        if (showered.particles.size() == 3) {
            continue;
        }
        const Particle& hardest =
            *std::ranges::max_element(showered.particles.begin() + 3, showered.particles.end(), {},
                                      [](const Particle& p) { return pt_squared(p.momentum); });
        const FourVector<double> sum = showered.particles[2].momentum + hardest.momentum;
        const double x = mass * mass / mass_squared(sum);
        const double y = std::tanh(rapidity(hardest.momentum) - rapidity(sum));
        const auto i = std::ranges::upper_bound(x_edges, x) - x_edges.begin() - 1;
        const auto j = std::ranges::upper_bound(y_edges, y) - y_edges.begin() - 1;
        if (i >= 0 && j >= 0 && std::cmp_less(i, x_bins) && std::cmp_less(j, y_bins)) {
            ++found[bin(static_cast<std::size_t>(i), static_cast<std::size_t>(j),
                        hardest.id == gluon, hardest.momentum.y > 0.0)];
        }
    }

    // The midpoint rule, since the dead zone's edge runs through the bins.
    constexpr int steps = 80;
    std::vector<double> expected(found.size());
    const auto add = [&](std::size_t i, std::size_t j, const Radiation<double>& r, double area) {
        for (const Leg leg : detail::both_legs) {
            const auto [z, kernels] = Herwig6Shower{}.term(r.seen_from(leg));
            const Fractions<double> real = Projection::real_fractions(fractions, r, leg);
            const double pt_over_mass = std::sqrt(detail::scaled_pt_squared(r) / (4.0 * r.x));
            if (std::max({real[0], real[1], fractions[leg] / z}) >= 1.0) {
                continue;
            }
            const double alpha_s =
                1.0 / (1.0 / coupling + 23.0 / (6.0 * pi) * std::log(pt_over_mass * mass / 91.2));
            const auto in_beam = [&](int parton) {
                return leg == 1 && second_beam < 0 ? detail::antiparton(parton) : parton;
            };
            const Partons<double> parents = FrozenDensity::xf(fractions[leg] / z, 0.0);
            const double unit = static_cast<double>(events) * area * alpha_s / (2.0 * pi) /
                                FrozenDensity::xf(fractions[leg], 0.0)[in_beam(ids[leg])];
            const double xi =
                0.5 * (1.0 - r.x) * (1.0 - r.seen_from(leg).y) / r.x * z * z / (1.0 - z);
            for (const int parent : partons) {
                for (const double azimuth : {-0.5 * pi, 0.5 * pi}) {
                    if (id == gluon || parent == gluon || parent == ids[leg]) {
                        expected[bin(i, j, parent == ids[leg], azimuth > 0.0)] +=
                            0.5 * unit * kernels.of(parent, ids[leg]) * parents[in_beam(parent)] *
                            (damping ? damping(born, {leg, parent, z, xi, azimuth}) : 1.0);
                    }
                }
            }
        }
    };
    for (std::size_t cell = 0; cell < x_bins * y_bins; ++cell) {
        const std::size_t i = cell / y_bins;
        const std::size_t j = cell % y_bins;
        const double dx = (x_edges[i + 1] - x_edges[i]) / steps;
        const double dy = (y_edges[j + 1] - y_edges[j]) / steps;
        for (int a = 0; a < steps; ++a) {
            for (int b = 0; b < steps; ++b) {
                add(i, j, {x_edges[i] + (a + 0.5) * dx, y_edges[j] + (b + 0.5) * dy}, dx * dy);
            }
        }
    }

    // A second emission spoils a share of the events that is about the first one's probability.
    double all_found = 0.0;
    double all_expected = 0.0;
    for (std::size_t k = 0; k < found.size(); ++k) {
        all_found += found[k];
        all_expected += expected[k];
    }
    const double second_order = all_expected / static_cast<double>(events);
    CAPTURE(id, second_order);
    CHECK(std::abs(all_found - all_expected) <
          4.0 * std::sqrt(all_expected) + second_order * all_expected);
    for (std::size_t k = 0; k < found.size(); ++k) {
        CAPTURE(k, found[k], expected[k]);
        const double migration = second_order * all_expected / static_cast<double>(found.size());
        CHECK(std::abs(found[k] - expected[k]) <
              4.0 * std::sqrt(expected[k] + 1.0) + second_order * expected[k] + migration);
    }
    if (events > 1'000'000) {
        WARN("shower over MC term: " << all_found / all_expected << " +- "
                                     << 1.0 / std::sqrt(all_expected));
    }
}

double lopsided_damping(const Event& /*born*/, const SpacelikeEmission& emission) {
    const Radiation<double> r = emission.radiation();
    return (emission.azimuth > 0.0 ? 1.0 : r.x) * (emission.parent == gluon ? 0.5 : 1.0) *
           (emission.leg == 0 ? 1.0 : square(r.y));
}

TEST_CASE("the first emission at small coupling is the MC term", "[builtin]") {
    check_first_emission<RapidityProjection>(2, -2212, 0.004, 400'000);
    check_first_emission<LongitudinalProjection>(gluon, 2212, 0.003, 150'000);
}

TEST_CASE("a damping multiplies the first emission", "[builtin]") {
    check_first_emission<RapidityProjection>(1, -2212, 0.004, 400'000, lopsided_damping);
}

TEST_CASE("the first emission is the MC term to a percent", "[.validation]") {
    check_first_emission<RapidityProjection>(2, 2212, 0.001, 6'000'000);
    check_first_emission<LongitudinalProjection>(2, -2212, 0.001, 12'000'000, lopsided_damping);
    check_first_emission<RapidityProjection>(gluon, 2212, 0.0005, 6'000'000);
}

/// Of the first emissions above 20 GeV for which the MC term has room, the share that is not in
/// the showered event. The damping reports them, and vetoes every other emission that it is shown.
double dropped_share(int id, double coupling, std::optional<Retry> retry) {
    constexpr double energy = 2000.0;
    constexpr double mass = 200.0;
    const auto pt_of = [](const Radiation<double>& r) {
        return mass * std::sqrt(detail::scaled_pt_squared(r) / (4.0 * r.x));
    };
    double first_pt = 0.0;
    const auto watch = [&](const Event& /*born*/, const SpacelikeEmission& emission) {
        const Radiation<double> r = emission.radiation();
        const Fractions<double> real = RapidityProjection::real_fractions<double>(
            {mass / energy, mass / energy}, r, emission.leg);
        if (first_pt > 0.0 || pt_of(r) < 20.0 || std::max(real[0], real[1]) > 0.99) {
            return 0.0;
        }
        first_pt = pt_of(r);
        return 1.0;
    };
    const BuiltinShower shower{
        support::herwig6_run(energy), FrozenDensity{coupling}, {.retry = retry, .damping = watch}};
    RandomStream random{1, "born"};
    Event born = support::s_event_of(id, mass, 0.0, support::Singlet::boson, random);
    Event showered;
    double emitted = 0.0;
    double dropped = 0.0;
    for (born.number = 0; emitted < 500.0; ++born.number) {
        first_pt = 0.0;
        shower(born, showered);
        emitted += first_pt > 0.0 ? 1.0 : 0.0;
        dropped +=
            std::sqrt(pt_squared(showered.particles[2].momentum)) < 0.5 * first_pt ? 1.0 : 0.0;
    }
    return dropped / emitted;
}

TEST_CASE("by default, no hard first emission is dropped", "[builtin]") {
    // A second emission can hide the first, with a probability below the coupling.
    constexpr double coupling = 0.01;
    for (const int id : {2, 5, gluon}) {
        CAPTURE(id);
        CHECK(dropped_share(id, coupling, std::nullopt) < coupling);
    }
    // A sea quark needs two forced splittings, so HERWIG's way drops many of its emissions.
    CHECK(dropped_share(5, coupling, Retry::event) > 5.0 * coupling);
}

/// The mean of `observable` over showers of one event at rest, in which the beams run short.
template <class Observable>
Estimate showered_mean(int id, const ShowerOptions& options, Observable observable) {
    const BuiltinShower shower{support::herwig6_run(3000.0), BuiltinDensity{}, options};
    RandomStream random{1, "born"};
    Event born = support::s_event_of(id, 400.0, 0.0, support::Singlet::boson, random);
    support::Mean mean;
    Event showered;
    for (born.number = 0; born.number < 30'000; ++born.number) {
        shower(born, showered);
        mean.add(observable(showered));
    }
    return mean.estimate();
}

TEST_CASE("the hard tail depends on the cutoffs only if events are showered again", "[builtin]") {
    const auto change = [](std::optional<Retry> retry) {
        const auto is_hard = [](const Event& event) {
            return pt_squared(event.particles[2].momentum) > square(60.0) ? 1.0 : 0.0;
        };
        return support::pull(
            showered_mean(2, {.retry = retry}, is_hard),
            showered_mean(2, {.seed = 2, .quark_cutoff = 1.5, .gluon_cutoff = 1.0, .retry = retry},
                          is_hard));
    };
    CHECK(change(std::nullopt) < 4.0);
    CHECK(change(Retry::event) > 4.0);
}

TEST_CASE("neither leg has the better claim to the beams' energy", "[builtin]") {
    const Estimate difference = showered_mean(gluon, {}, [](const Event& event) {
        return event.particles[0].momentum.e - event.particles[1].momentum.e;
    });
    CHECK(support::pull(difference, {0.0, 0.0}) < 4.0);
}

TEST_CASE("no emission is harder than the event's shower scale", "[builtin]") {
    // With all emissions vetoed, the damping sees every one that the shower proposes.
    double hardest = 0.0;
    const auto watch = [&](const Event& /*born*/, const SpacelikeEmission& emission) {
        const Radiation<double> r = emission.radiation();
        hardest = std::max(hardest, 150.0 * std::sqrt(detail::scaled_pt_squared(r) / r.x));
        return 0.0;
    };
    const BuiltinShower shower{
        support::herwig6_run(14'000.0), BuiltinDensity{}, {.damping = watch}};
    RandomStream random{1, "born"};
    Event born = support::s_event_of(2, 300.0, 0.0, support::Singlet::boson, random);
    born.shower_scale = 20.0;
    for (born.number = 0; born.number < 1000; ++born.number) {
        static_cast<void>(shower(born));
    }
    CHECK(hardest < 20.0);
    CHECK(hardest > 19.5);
}

}  // namespace builtin_rates_test
