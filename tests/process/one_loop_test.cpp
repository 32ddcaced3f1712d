#include <array>
#include <cmath>
#include <cstddef>
#include <random>
#include <string>

#include "mcnlo/process/detail/one_loop/exchange.hpp"
#include "mcnlo/process/detail/one_loop/on_shell.hpp"
#include "support/reference.hpp"

// amplitudes_test.cpp compares whole processes with other programs. These tests go to the corners.
namespace one_loop_test {
namespace {

using namespace mcnlo;
using namespace mcnlo::detail::one_loop;
using detail::pi;
using detail::square;
using Amplitude = detail::Complex<double>;
using Polarisation = FourVector<Amplitude>;
using FormFactors = std::array<double, 18>;

template <std::size_t size>
std::array<double, size> in_lane(const std::array<Pack, size>& packs, std::size_t lane) {
    std::array<double, size> values{};
    for (std::size_t i = 0; i < size; ++i) {
        values[i] = packs[i][lane];
    }
    return values;
}

/// The root sum of squares of the errors of the helicity amplitudes, over a small tree.
double amplitude_error(const FormFactors& values, const FormFactors& exact, double a, double b,
                       double tau) {
    const double w = std::abs(static_cast<double>(tau - (Wide{a} + tau) * (Wide{b} + tau)));
    const std::array<double, 3> first{2.0 * a / square(a + tau), 1.0, 1.0};
    const std::array<double, 3> second{2.0 * b / square(b + tau), 1.0, 1.0};
    constexpr std::array<int, 9> powers{1, 2, 0, 2, 3, 1, 0, 1, 1};
    double sum = 0.0;
    for (std::size_t i = 0; i < 9; ++i) {
        sum += (square(values[i] - exact[i]) + square(pi * (values[i + 9] - exact[i + 9]))) *
               first[i / 3] * second[i % 3] * std::pow(w, powers[i]);
    }
    return std::sqrt(sum / (w / square(tau) + 0.5 * std::min(first[0], second[0])));
}

/// A lower estimate of the polarisation sum of the tree for W+ W-.
double least_born(double a, double tau) {
    return std::abs(tau - square(a + tau)) / square(tau) + a / square(a + tau);
}

/// From 0 to 1, and often very near either.
double near_ends(std::mt19937_64& engine, double decades) {
    const auto uniform = [&engine] { return static_cast<double>(engine() >> 11U) * 0x1p-53; };
    const double depth = decades * uniform();
    const double distance = 0.5 * std::pow(10.0, -depth * uniform());
    return uniform() < 0.5 ? distance : 1.0 - distance;
}

double tau_at(double a, double b, double share) {
    const double root = std::sqrt(std::max(kallen(a, b), 0.0));
    return 2.0 * a * b / (1.0 - a - b + root) + share * root;
}

/// Two bosons at s = 1, boosted along the beam, with three real polarisations each.
struct Bosons {
    std::array<FourVector<double>, 2> k;
    std::array<std::array<Polarisation, 3>, 2> e;
    detail::ExchangeRemainder<double> remainder;
};

Bosons bosons_at(double a, double b, double theta, double turns = 0.0, double boost = 1.0) {
    const auto placed = [&](double energy, double along, double across, double normal) {
        const FourVector<double> v{energy, along * std::sin(theta) + across * std::cos(theta),
                                   normal, along * std::cos(theta) - across * std::sin(theta)};
        return boosted_along_z(rotated_about_z(v, angle_of_turns(turns)), boost);
    };
    const auto complex = [](const FourVector<double>& v) {
        return Polarisation{{v.e, 0.0}, {v.x, 0.0}, {v.y, 0.0}, {v.z, 0.0}};
    };
    std::array<FourVector<double>, 2> k{};
    std::array<std::array<Polarisation, 3>, 2> e{};
    for (std::size_t i = 0; i < 2; ++i) {
        const double sign = i == 0 ? 1.0 : -1.0;
        const double mass = std::sqrt(i == 0 ? a : b);
        const double energy = 0.5 * (1.0 + sign * (a - b));
        const double momentum = 0.5 * sign * std::sqrt(kallen(a, b));
        k[i] = placed(energy, momentum, 0.0, 0.0);
        e[i] = {complex(placed(momentum / mass, energy / mass, 0.0, 0.0)),
                complex(placed(0.0, 0.0, 1.0, 0.0)), complex(placed(0.0, 0.0, 0.0, 1.0))};
    }
    return {k, e, {k[0], a, k[1], b}};
}

Polarisation quark_current(double helicity) {
    const Amplitude phase{0.6, 0.8};
    return {{}, phase, helicity * times_i(phase), {}};
}

double summed_square(const Bosons& bosons, std::size_t at_quark = 0, bool along_plus_z = true,
                     double helicity = 1.0) {
    double sum = 0.0;
    for (const auto& e1 : bosons.e[0]) {
        for (const auto& e2 : bosons.e[1]) {
            sum += norm(bosons.remainder(at_quark, along_plus_z, quark_current(helicity), e1, e2));
        }
    }
    return sum;
}

}  // namespace

TEST_CASE("wide numbers keep ninety digits") {
    const auto small = [](const Wide& value) {
        return std::abs(static_cast<double>(value)) < 1e-89;
    };
    std::mt19937_64 engine{1};
    for (int i = 0; i < 50; ++i) {
        const double number = near_ends(engine, 30.0) / near_ends(engine, 30.0);
        const Wide x = number;
        const Wide y = Wide{near_ends(engine, 1.0)} / 7.0;
        CAPTURE(number);
        CHECK(static_cast<double>(-x) == -number);
        CHECK_THAT(static_cast<double>(log(x)), WithinRel(std::log(number), 1e-15));
        CHECK(small(square(sqrt(x)) / x - 1.0));
        CHECK(small(log(x * y) - log(x) - log(y)));
        CHECK(small((1.0 + 1e-70 * y) - 1.0 - 1e-70 * y));
        CHECK((x > y) == (number > static_cast<double>(y)));
    }
    const Wide half_squared = dilogarithm_series(-log(Wide{2.0}));  // Li2(1/2).
    CHECK(small(2.0 * half_squared - zeta2<Wide>() + square(log(Wide{2.0}))));
}

TEST_CASE("one-loop form factors agree with mpmath where Gram determinants vanish") {
    const auto rows = support::reference_table("../process/one_loop_points.tsv");
    REQUIRE(rows.size() == 50);
    for (const support::Row& row : rows) {
        const double a = row["a"];
        const double b = row["b"];
        const double tau = row["tau"];
        CAPTURE(a, b, tau);
        FormFactors exact{};
        for (std::size_t i = 0; i < exact.size(); ++i) {
            exact[i] =
                row[(i < 9 ? "re" : "im") + std::to_string(i % 9 / 3) + std::to_string(i % 3)];
        }
        const auto packs = form_factors(pair_of<false, Pack>(a, b), Pack{tau});
        CHECK(amplitude_error(in_lane(packs, 0), exact, a, b, tau) < 1e-6);
        CHECK(amplitude_error(form_factors(pair_of<false>(a, b), tau), exact, a, b, tau) < 1e-6);
        CHECK(amplitude_error(wide_form_factors(a, b, tau), exact, a, b, tau) < 1e-9);
        if (a == b) {
            const auto sums = detail::on_shell_remainders<Pack>(1.0, -tau, -tau, a)[1];
            const double tolerance = 1e-6 * least_born(a, tau);
            CHECK_THAT(sums.exchange[0], WithinAbs(qcd::c_f * row["exchange"], tolerance));
            CHECK_THAT(sums.s_channel[0], WithinAbs(qcd::c_f * row["s_channel"], tolerance));
        }
    }
}

namespace {

void scan_corners(int points) {
    std::mt19937_64 engine{2};
    for (int i = 0; i < points; ++i) {
        const double both = near_ends(engine, 7.0);
        const double share = near_ends(engine, 6.0);
        const double a = square(both * share);
        const double b = square(both * (1.0 - share));
        const double tau = tau_at(a, b, near_ends(engine, 20.0));
        CAPTURE(a, b, tau);
        if (const auto pair = pair_of<false>(a, b);
            is_stable(point_of<false>(pair, tau), extended_gain)) {
            const auto exact = wide_form_factors(a, b, tau);
            REQUIRE(amplitude_error(form_factors(pair, tau), exact, a, b, tau) < 1e-6);
        }

        const double m2 = 0.25 * near_ends(engine, 8.0);
        const double t = -tau_at(m2, m2, near_ends(engine, 20.0));
        CAPTURE(m2, t);
        const auto sums = detail::on_shell_remainders(1.0, t, t, m2)[0];
        const auto exact = wide_on_shell_terms(m2, -t);
        REQUIRE_THAT(sums.exchange, WithinAbs(qcd::c_f * exact[0], 1e-6 * least_born(m2, -t)));
        REQUIRE_THAT(sums.s_channel, WithinAbs(qcd::c_f * exact[1], 1e-6 * least_born(m2, -t)));
    }
}

}  // namespace

TEST_CASE("points that are left to doubles or long doubles are accurate") {
    scan_corners(1500);
}

TEST_CASE("many points that are left to doubles or long doubles are accurate", "[.validation]") {
    scan_corners(40'000);
}

TEST_CASE("a rescued lane leaves its neighbours alone") {
    const auto terms = [](const Pack& tau) {
        return form_factors(pair_of<false, Pack>(0.1, 0.2), tau);
    };
    Pack tau = 0.3;
    const auto before = in_lane(terms(tau), 0);
    tau.set(1, tau_at(0.1, 0.2, 0.0));
    CHECK(in_lane(terms(tau), 0) == before);
    CHECK(in_lane(terms(tau), 1) == wide_form_factors(0.1, 0.2, tau[1]));
    tau.set(1, std::nan(""));
    CHECK(in_lane(terms(tau), 0) == before);
    CHECK(std::isnan(terms(tau)[0][1]));
}

TEST_CASE("open polarisations sum to the on-shell remainder") {
    const double a = GENERATE(0.2499, 0.1, 1e-3);
    const double theta = GENERATE(1e-3, 1.0, 3.1);
    const double helicity = GENERATE(-1.0, 1.0);
    const Bosons bosons = bosons_at(a, a, theta, 0.3, 2.5);
    const Polarisation j = quark_current(helicity);
    const auto times = [](const Polarisation& e, const FourVector<double>& k) {
        return k.e * e.e - k.x * e.x - k.y * e.y - k.z * e.z;
    };
    const auto& [k1, k2] = bosons.k;
    std::array<double, 2> sums{};
    for (const auto& e1 : bosons.e[0]) {
        for (const auto& e2 : bosons.e[1]) {
            const Amplitude tree = dot(e1, e2) * times(j, k1 - k2) +
                                   2.0 * (times(e1, k2) * dot(j, e2) - times(e2, k1) * dot(j, e1));
            sums[0] += 2.0 * (conj(tree) * bosons.remainder(0, true, j, e1, e2)).re;
            sums[1] -= 2.0 * (conj(tree) * bosons.remainder(1, true, j, e1, e2)).re;
        }
    }
    const auto expected =
        detail::on_shell_remainders(1.0, -tau_at(a, a, square(std::sin(0.5 * theta))),
                                    -tau_at(a, a, square(std::cos(0.5 * theta))), a);
    CHECK_THAT(sums[0], WithinRel(expected[0].s_channel, 1e-6));
    CHECK_THAT(sums[1], WithinRel(expected[1].s_channel, 1e-6));
}

TEST_CASE("the remainder does not depend on the frame, the side or the chirality") {
    const auto [a, b] = GENERATE(std::pair{0.1, 0.3}, std::pair{1e-9, 1e-4}, std::pair{0.99, 1e-7});
    const double theta = GENERATE(1e-4, 2.0);
    const double expected = summed_square(bosons_at(a, b, theta));
    CHECK_THAT(summed_square(bosons_at(a, b, theta, 0.7, 0.1)), WithinRel(expected, 1e-6));
    CHECK_THAT(summed_square(bosons_at(a, b, pi - theta), 0, false), WithinRel(expected, 1e-6));
    CHECK_THAT(summed_square(bosons_at(b, a, pi - theta), 1, true), WithinRel(expected, 1e-6));
    CHECK_THAT(summed_square(bosons_at(a, b, theta), 0, true, -1.0), WithinRel(expected, 1e-6));
}

TEST_CASE("the remainder takes its limits at threshold and along the beam") {
    const std::size_t boson = GENERATE(0U, 1U);
    CHECK_THAT(summed_square(bosons_at(0.0625, 0.25, 0.0), boson),
               WithinRel(summed_square(bosons_at(0.0625, 0.25, 1e-5), boson), 1e-7));
    CHECK_THAT(summed_square(bosons_at(0.0625, 0.5625, 0.0), boson),
               WithinRel(summed_square(bosons_at(0.0625, 0.5625 - 1e-14, 1.0), boson), 1e-5));

    const auto at_rest = detail::on_shell_remainders(4.0, -1.0, -1.0, 1.0)[0];
    for (const double s : {4.0 - 1e-15, 4.0 + 1e-9}) {
        const auto near = detail::on_shell_remainders(s, 1.0 - 0.5 * s, 1.0 - 0.5 * s, 1.0)[boson];
        CHECK_THAT(near.exchange, WithinRel(at_rest.exchange, 1e-7));
        CHECK_THAT(near.s_channel, WithinAbs(at_rest.s_channel, 1e-7));
    }
}

}  // namespace one_loop_test
