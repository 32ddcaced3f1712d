#include "mcnlo/toy/toy.hpp"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "support/catch.hpp"

namespace {

namespace toy = mcnlo::toy;
using toy::Calculation;
using toy::ClosedForm;
using toy::Model;

constexpr double paper_total = 4.675;

std::vector<toy::Function> paper_qs() {
    return {toy::NoDeadZone{}, toy::SharpDeadZone{}, toy::SmoothDeadZone{},
            toy::SmoothDeadZone{.alpha = 2.0, .c = 8.0}};
}

double paper_r(double x) {
    return 2.0 + x * (1.0 + x / 2.0 + 20.0 * x * x);
}

/// The integral of (R - B)/x from 0.
double paper_r_integral(double x) {
    return x + x * x / 4.0 + 20.0 * x * x * x / 3.0;
}

/// The shower overshoots this real emission below x = 1/2.
double dipping_r(double x) {
    return 2.0 * (1.0 - 2.0 * x + 4.0 * x * x);
}

std::vector<Calculation> all_schemes(const Model& model) {
    return {Calculation{model, toy::NloSubtraction{}},
            Calculation{model, toy::NloSlicing{}},
            Calculation{model, toy::McAtLo{}},
            Calculation{model, toy::NaiveSubtraction{}},
            Calculation{model, toy::ModifiedSubtraction{}},
            Calculation{model, toy::PositiveMatching{[](double x) { return 1.0 - x * x; }}},
            Calculation{model, toy::SlicedMatching{}},
            Calculation{model, toy::SlicedMatching{.delta = 0.01, .x_th = 0.01}},
            Calculation{model, toy::PhiSpaceVeto{}}};
}

/// Returns the share of negative events.
double check_events_against_closed_form(const Calculation& calculation, std::uint64_t events,
                                        std::size_t bins) {
    mcnlo::Generator generator{calculation, {.threads = 1, .precision = 1e-3}};
    toy::Spectra spectra{bins};
    for (const toy::Event& event : generator.events(events)) {
        spectra.fill(event);
    }
    const ClosedForm closed{calculation};
    const mcnlo::Integration& result = generator.integration();
    CHECK_THAT(result.integral.value,
               WithinAbs(closed.total(), 5.0 * result.integral.error + 1e-8));
    // The error of a bin with few events is that of a few events, not the one they would estimate.
    const double few = 2.0 * result.absolute.value / static_cast<double>(events);
    const auto check = [&](const mcnlo::Estimate& bin, double expected) {
        CHECK_THAT(bin.value,
                   WithinAbs(expected, 4.5 * std::hypot(bin.error, few, 1e-3 * expected)));
    };
    for (std::size_t bin = 0; bin < bins; ++bin) {
        CAPTURE(bin);
        check(spectra.y(bin), closed.y_bin(spectra.edge(bin), spectra.edge(bin + 1)));
        check(spectra.z(bin), closed.z_bin(spectra.edge(bin), spectra.edge(bin + 1)));
    }
    return generator.statistics().total.negative_fraction();
}

void check_every_scheme_and_q(std::uint64_t events, std::size_t bins) {
    int q_index = 0;
    for (const auto& q : paper_qs()) {
        int scheme_index = 0;
        for (const Calculation& calculation : all_schemes(Model{{.Q = q}})) {
            CAPTURE(q_index, scheme_index);
            check_events_against_closed_form(calculation, events, bins);
            ++scheme_index;
        }
        ++q_index;
    }
}

/// For the paper's formulas, which must not lean on the library's quadrature.
double two_point_gauss(const toy::Function& f, double low, double high) {
    constexpr int steps = 2000;
    const double width = (high - low) / steps;
    double sum = 0.0;
    for (int step = 0; step < steps; ++step) {
        const double x = low + (step + 0.5) * width;
        const double offset = 0.5 * width / std::numbers::sqrt3;
        sum += 0.5 * width * (f(x - offset) + f(x + offset));
    }
    return sum;
}

}  // namespace

TEST_CASE("The toy total is 4.675 for every Q and x_M") {
    const std::vector<toy::Function> starts{[](double x) { return 1.0 - x; },
                                            [](double /*x*/) { return 1.0; },
                                            [](double x) { return x; }};
    for (const auto& q : paper_qs()) {
        for (const auto& start : starts) {
            const Model model{{.Q = q, .x_M = start}};
            CHECK_THAT(ClosedForm{Calculation{model}}.total(), WithinRel(paper_total, 1e-9));
            const auto [value, error] =
                mcnlo::integrate(Calculation{model}, {.precision = 1e-5}).integral;
            CHECK_THAT(value, WithinAbs(paper_total, 4.5 * error));
        }
    }
}

TEST_CASE("Each toy scheme has the total that it should") {
    const auto total = [](const auto& scheme) {
        return ClosedForm{Calculation{Model{}, scheme}}.total();
    };
    const auto sliced = [](double delta) {
        return WithinRel(paper_total - 0.3 * paper_r_integral(delta), 1e-8);
    };
    CHECK_THAT(total(toy::McAtLo{}), WithinRel(2.0, 1e-12));
    CHECK_THAT(total(toy::NloSubtraction{0.1}), sliced(0.0));
    CHECK_THAT(total(toy::NaiveSubtraction{1e-9}), sliced(0.0));
    CHECK_THAT(total(toy::PositiveMatching{}), sliced(0.0));
    CHECK_THAT(total(toy::NloSlicing{0.01}), sliced(0.01));
    CHECK_THAT(total(toy::PhiSpaceVeto{0.3}), sliced(std::exp(-2.3 / 0.6)));
    for (const double x_th : {0.01, 0.2, 1.0}) {
        CHECK_THAT(total(toy::SlicedMatching{0.01, x_th}), sliced(0.01));
    }
}

TEST_CASE("Toy NLO by subtraction and by slicing") {
    const auto observable = [](double x) { return 1.0 + x; };
    const double exact = paper_total + 0.3 * (2.0 + 0.5 + 1.0 / 6.0 + 5.0);
    const auto subtracted =
        toy::nlo_by_subtraction(Model{}, observable, {.precision = 1e-5}).integral;
    CHECK_THAT(subtracted.value, WithinAbs(exact, 4.5 * subtracted.error));
    for (const double delta : {1e-2, 1e-8}) {
        const double missing =
            0.3 * two_point_gauss([](double x) { return ((1.0 + x) * paper_r(x) - 2.0) / x; }, 0.0,
                                  delta);
        const auto sliced =
            toy::nlo_by_slicing(Model{}, observable, delta, {.precision = 1e-5}).integral;
        CHECK_THAT(sliced.value, WithinAbs(exact - missing, 4.5 * sliced.error));
    }
}

TEST_CASE("The Sudakov form factor has its closed values") {
    const toy::Sudakov sharp{Model{}};
    CHECK_THAT(sharp(0.1, 0.5), WithinRel(std::pow(0.2, 0.3), 1e-10));
    CHECK_THAT(sharp(1e-20, 1.0), WithinRel(std::pow(1e-20 / 0.6, 0.3), 1e-10));
    CHECK_THAT(sharp(0.5999, 0.6001), WithinRel(std::pow(0.5999 / 0.6, 0.3), 1e-10));
    CHECK(sharp(0.5, 0.1) == 1.0);
    CHECK(sharp(0.0, 0.1) == 0.0);
    // (1 - t)^2/(t^2 + (1 - t)^2)/t, with t = x/x_dead, has an elementary integral.
    const auto primitive = [](double t) {
        return std::log(t) - 0.25 * std::log(2.0 * t * t - 2.0 * t + 1.0) -
               0.5 * std::atan(2.0 * t - 1.0);
    };
    const toy::Sudakov smooth{Model{{.Q = toy::SmoothDeadZone{}}}};
    CHECK_THAT(smooth.mean_emissions(0.06, 1.0),
               WithinRel(0.3 * (primitive(1.0) - primitive(0.1)), 1e-10));
}

TEST_CASE("The number of photons is Poisson") {
    constexpr int showers = 100'000;
    mcnlo::RandomStream random{1, "test"};
    for (const auto& q : paper_qs()) {
        const Model model{{.Q = q}};
        std::vector<double> counts(6);
        for (int i = 0; i < showers; ++i) {
            const std::vector<double> photons = toy::shower(model, 0.8, random);
            counts[std::min<std::size_t>(photons.size(), 5)] += 1.0;
        }
        const double mean = toy::Sudakov{model}.mean_emissions(0.02, 0.8);
        for (unsigned n = 0; n < counts.size(); ++n) {
            const double expected =
                showers * (n < 5 ? gsl_ran_poisson_pdf(n, mean) : gsl_cdf_poisson_Q(4, mean));
            CHECK_THAT(counts[n], WithinAbs(expected, 4.0 * std::sqrt(expected)));
        }
    }
}

TEST_CASE("The closed forms are the paper's equations") {
    // Q = 1 and x_M = 1 - x, for which x_e = 1/2.
    constexpr double a = 0.3;
    const Model model{{.Q = toy::NoDeadZone{}}};
    const double y = GENERATE(0.05, 0.35, 0.55, 0.8);
    const double top = std::min(y, 1.0 - y);
    const auto delta = [](double low, double high) {
        return std::pow(std::min(low / high, 1.0), a);
    };
    const auto h_part = [&](double subtracted, double low) {
        const auto weight = [&](double x) { return (paper_r(x) - subtracted) / x; };
        const auto showered = [&](double x) { return weight(x) * delta(y, 1.0 - x); };
        return (y > low ? a * weight(y) * delta(y, 1.0 - y) : 0.0) +
               (top > low ? a * a / y * two_point_gauss(showered, low, top) : 0.0);
    };
    const auto closed = [&](const auto& scheme) { return ClosedForm{Calculation{model, scheme}}; };
    const auto near = [](double value) { return WithinRel(value, 1e-7); };
    const double hard_tail = paper_r_integral(1.0) - paper_r_integral(1.0 - y);

    CHECK_THAT(closed(toy::NloSubtraction{}).dsigma_dy(y), near(a * paper_r(y) / y));
    CHECK_THAT(closed(toy::NloSlicing{}).dsigma_dz(y), near(a * paper_r(y) / y));
    CHECK_THAT(closed(toy::McAtLo{}).dsigma_dy(y), near(2.0 * a / y * delta(y, 1.0)));
    CHECK_THAT(closed(toy::McAtLo{}).dsigma_dz(y), near(2.0 * a / y));

    const ClosedForm modified = closed(toy::ModifiedSubtraction{});
    CHECK_THAT(modified.dsigma_dy(y), near(a / y * delta(y, 1.0) * 2.3 + h_part(2.0, 0.0)));
    const double modified_z = a / y * (paper_r(y) - 2.0 + paper_total - a * hard_tail);
    CHECK_THAT(modified.dsigma_dz(y), near(modified_z));
    CHECK_THAT(closed(toy::SlicedMatching{1e-9, 0.3}).dsigma_dz(y), near(modified_z));

    // The two divergent integrals of the naive y spectrum, taken together.
    const ClosedForm naive = closed(toy::NaiveSubtraction{1e-9});
    const auto together = [&](double x) {
        return (paper_r(x) * delta(y, 1.0 - x) - 2.0 * delta(y, 1.0)) / x;
    };
    CHECK_THAT(naive.dsigma_dy(y),
               near(a / y *
                    (delta(y, 1.0) * (2.3 + 2.0 * a * std::log(top)) +
                     paper_r(y) * delta(y, 1.0 - y) + a * two_point_gauss(together, 0.0, top))));
    CHECK_THAT(
        naive.dsigma_dz(y),
        near(a / y * (paper_r(y) + paper_total - a * (hard_tail - 2.0 * std::log(1.0 - y)))));

    const double veto_s =
        a * two_point_gauss([](double x) { return paper_r(x) / x; }, std::exp(-2.3 / 0.6), 0.3);
    CHECK_THAT(closed(toy::PhiSpaceVeto{0.3}).dsigma_dy(y),
               near((y < 0.3 ? veto_s * a / y * delta(y, 0.3) : 0.0) + h_part(0.0, 0.3)));
}

TEST_CASE("A closed bin is the integral of the closed density") {
    const ClosedForm closed{Calculation{Model{{.Q = toy::SmoothDeadZone{}}}}};
    const double offset = 0.001 / std::numbers::sqrt3;
    for (const double x : {0.01, 0.2, 0.55, 0.9}) {
        CHECK_THAT(
            closed.y_bin(x - 0.001, x + 0.001),
            WithinRel(0.001 * (closed.dsigma_dy(x - offset) + closed.dsigma_dy(x + offset)), 1e-6));
        CHECK_THAT(
            closed.z_bin(x - 0.001, x + 0.001),
            WithinRel(0.001 * (closed.dsigma_dz(x - offset) + closed.dsigma_dz(x + offset)), 1e-6));
    }
}

TEST_CASE("Toy events agree with the closed forms in every scheme and for every Q") {
    check_every_scheme_and_q(100'000, 10);
    const Model rising{
        {.a = 1.0, .x_M = [](double x) { return 4.0 * x * (1.0 - x); }, .x_0 = 0.15}};
    check_events_against_closed_form(Calculation{rising}, 100'000, 10);
}

TEST_CASE("Toy events agree with the closed forms, in fine bins", "[.validation]") {
    check_every_scheme_and_q(3'000'000, 50);
}

TEST_CASE("At small coupling only naive subtraction counts twice") {
    constexpr double a = 1e-6;
    for (const auto& q : paper_qs()) {
        const Model model{{.a = a, .Q = q}};
        const ClosedForm modified{Calculation{model}};
        const ClosedForm naive{Calculation{model, toy::NaiveSubtraction{}}};
        for (const double y : {0.03, 0.3, 0.7}) {
            CHECK_THAT(modified.dsigma_dy(y), WithinRel(a * paper_r(y) / y, 20.0 * a));
            CHECK_THAT(modified.dsigma_dz(y), WithinRel(a * paper_r(y) / y, 20.0 * a));
            CHECK_THAT(naive.dsigma_dy(y), WithinRel(a * (paper_r(y) + 2.0 * q(y)) / y, 20.0 * a));
        }
    }
}

TEST_CASE("The Phi-space veto has a step at delta_PS, already at order a") {
    const ClosedForm veto{Calculation{Model{{.a = 1e-6}}, toy::PhiSpaceVeto{0.4}}};
    CHECK_THAT(veto.dsigma_dy(0.4 + 1e-9) / veto.dsigma_dy(0.4 - 1e-9),
               WithinRel(paper_r(0.4) / 2.0, 1e-5));
}

TEST_CASE("MC@NLO over NLO is 2.220 in the first z bin") {
    const double matched = ClosedForm{Calculation{Model{}}}.z_bin(0.02, 0.04);
    const double nlo = ClosedForm{Calculation{Model{}, toy::NloSubtraction{}}}.z_bin(0.02, 0.04);
    CHECK_THAT(matched / nlo, WithinAbs(2.220, 5e-4));
}

TEST_CASE("Positive matching removes the negative weights and keeps NLO") {
    const Model model{{.R = dipping_r, .Q = toy::NoDeadZone{}}};
    const Calculation positive{model, toy::PositiveMatching{}};
    CHECK(check_events_against_closed_form(Calculation{model}, 100'000, 10) > 0.04);
    CHECK(check_events_against_closed_form(positive, 100'000, 10) == 0.0);

    // The damped Q is R/B below 1/2. Then S = 2, H = 0.3, and H's showers start below 1/2.
    const ClosedForm closed{positive};
    CHECK_THAT(closed.total(), WithinRel(2.3, 1e-9));
    CHECK_THAT(closed.dsigma_dy(0.7),
               WithinRel(0.3 / 0.7 * (2.0 * std::pow(0.7, 0.3) + dipping_r(0.7) - 2.0), 1e-8));
    const double y = 0.2;
    const double sudakov = std::exp(-0.3 * (-std::log(y) - 0.5 + 2.0 * y - 2.0 * y * y));
    CHECK_THAT(closed.dsigma_dy(y), WithinRel(0.3 * dipping_r(y) / y * sudakov, 1e-8));

    const ClosedForm weak{Calculation{Model{{.a = 1e-6, .R = dipping_r}}, toy::PositiveMatching{}}};
    CHECK_THAT(weak.dsigma_dy(y), WithinRel(1e-6 * dipping_r(y) / y, 2e-5));
}

TEST_CASE("A toy model that makes no sense gets a clear error") {
    const auto make = [](const toy::Parameters& parameters) { return Model{parameters}; };
    CHECK_THROWS_WITH(make({.Q = [](double x) { return 1.0 + x; }}),
                      mentions("Q(x) must be in [0, 1]"));
    CHECK_THROWS_WITH(make({.Q = [](double x) { return 1.0 - 2.0 * x; }}),
                      mentions("Q(0.5005) = -0.00"));
    CHECK_THROWS_WITH(make({.Q = [](double /*x*/) { return 0.5; }}), mentions("Q(0) must be 1"));
    CHECK_THROWS_WITH(make({.B = 3.0, .R = paper_r}), mentions("R(0) must be B = 3"));
    CHECK_THROWS_WITH(make({.R = [](double x) { return x > 0.0 ? 1.0 : 2.0; }}), mentions("R(0)"));
    CHECK_THROWS_WITH(make({.x_M = [](double x) { return 2.0 * x; }}), mentions("x_M(x)"));
    CHECK_THROWS_WITH(make({.Q = nullptr}), mentions("empty"));
    CHECK_THROWS_WITH(make({.a = -1.0}), mentions("a must be"));
    CHECK_THROWS_WITH(make({.x_0 = 0.0}), mentions("x_0"));
    CHECK_NOTHROW(make({.R = [](double x) { return 2.0 * std::sin(x) / x; }}));

    const auto match = [](const auto& scheme) { return Calculation{Model{}, scheme}; };
    CHECK_THROWS_WITH(match(toy::PhiSpaceVeto{0.01}), mentions("delta_0 = 0.0216"));
    CHECK_THROWS_WITH(match(toy::SlicedMatching{0.1, 0.05}), mentions("x_th"));
    CHECK_THROWS_WITH(match(toy::NaiveSubtraction{0.0}), mentions("rho"));
    CHECK_THROWS_WITH(match(toy::PositiveMatching{[](double x) { return 1.0 + x; }}),
                      mentions("damping"));

    // A fault too narrow for the first scan is still caught when it is met.
    const Model hidden{{.Q = [](double x) { return x > 0.3001 && x < 0.3004 ? 2.0 : 1.0; }}};
    CHECK_THROWS_WITH(mcnlo::integrate(Calculation{hidden}), mentions("Q(0.300"));
}
