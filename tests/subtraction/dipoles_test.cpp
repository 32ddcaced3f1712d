#include "mcnlo/subtraction/detail/dipoles.hpp"

#include <array>
#include <cmath>
#include <vector>

#include "mcnlo/core/detail/quadrature.hpp"
#include "mcnlo/subtraction/detail/outgoing_projection.hpp"
#include "support/heavy_quarks.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

namespace {

double greatest_difference(const detail::Point& a, const detail::Point& b) {
    double greatest = 0.0;
    for (std::size_t leg = 0; leg < a.all().size(); ++leg) {
        const FourVector<Pack> d = a.momenta[leg] - b.momenta[leg];
        const Pack size = (abs(d.e) + abs(d.x) + abs(d.y) + abs(d.z)) / a.mass;
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            greatest = max(size[lane], greatest);
        }
    }
    return greatest;
}

}  // namespace

TEST_CASE("an outgoing leg's branching keeps masses and momentum, and its projection undoes it") {
    using namespace detail;
    const Calculation calculation{
        GENERATE(support::HeavyQuarks{{170.0, 170.0}}, support::HeavyQuarks{{170.0, 5.0}},
                 support::HeavyQuarks{{170.0, 170.0, 125.0}}),
        Collider::pp(13'000.0),
        {}};
    const AnyProjection projection{SpectatorProjection{}};
    RandomStream random{1, "branchings"};
    for (int trial = 0; trial < 200; ++trial) {
        const Point born = sample_born_point(
            calculation, 0, support::uniform_point(born_dimensions(calculation), random));
        const Emitter emitter = 2 + static_cast<std::size_t>(trial % 2);
        const GlobalRecoil<Pack> recoil = global_recoil(calculation, born, emitter);
        const Branching<Pack> branching{
            recoil.greatest_virtuality() * support::uniform_pack(random),
            2.0 * support::uniform_pack(random) - 1.0};
        const RealPoint real = radiate_outgoing(calculation, projection, born, emitter, branching,
                                                angle_of_turns(support::uniform_pack(random)));
        const Pack s = square(born.mass);
        FourVector<Pack> balance = real.parton() - real.momenta[0] - real.momenta[1];
        for (std::size_t i = 0; i < real.particles; ++i) {
            balance += real.outgoing()[i];
            const double mass = calculation.info().outgoing[i].mass;
            REQUIRE(all(abs(mass_squared(real.outgoing()[i]) - mass * mass) < 1e-12 * s));
        }
        REQUIRE(all(abs(mass_squared(real.parton())) < 1e-13 * s));
        // Near the threshold, the rounding of the masses moves a momentum by 1/velocity as much.
        REQUIRE(
            all((square(balance.e) + spatial_dot(balance, balance)) * square(recoil.velocity(0.0)) <
                1e-26 * s));

        const OutgoingOrigin origin = project_outgoing(calculation, projection, real, emitter);
        REQUIRE(greatest_difference(born, origin.born) < 1e-9);
        REQUIRE(all(abs(origin.branching.virtuality - branching.virtuality) < 1e-12 * s));
        REQUIRE(all(abs(origin.branching.cos - branching.cos) < 1e-6));
    }
}

TEST_CASE("branchings of an outgoing leg fill the three-body phase space") {
    // Its volume is also an integral over the mass M of the two quarks, as the beams' radiation has
    // it.
    const double total = 700.0;
    const double mass = 170.0;
    const double other = GENERATE(170.0, 20.0);
    const GlobalRecoil<double> recoil{total, mass, other};
    const double by_branching =
        detail::quadrature([&](double virtuality) { return 2.0 * recoil.phase_space(virtuality); },
                           0.0, recoil.greatest_virtuality())
            .value;
    const auto two_body = [&](double m) { return detail::breakup_momentum(m, mass, other) / m; };
    const double by_mass =
        detail::quadrature(
            [&](double m2) { return 0.5 * (1.0 - m2 / (total * total)) * two_body(std::sqrt(m2)); },
            detail::square(mass + other), total * total)
            .value;
    CHECK_THAT(by_branching * two_body(total), WithinRel(by_mass, 1e-8));
}

TEST_CASE("each dipole's integral is that of its pattern in 4 - 2 eps dimensions") {
    // The pattern is integrable, so the finite part is its integral with the logarithm that the
    // measure (xi sin(theta) sin(phi))^(-2 eps) leaves beside the soft pole.
    using namespace detail;
    const Calculation calculation{
        GENERATE(support::HeavyQuarks{{170.0, 170.0}}, support::HeavyQuarks{{170.0, 90.0}}),
        Collider::pp(1000.0),
        {}};
    RandomStream random{2, "dipoles"};
    const Point born = sample_born_point(
        calculation, 0, support::uniform_point(born_dimensions(calculation), random));
    const double log_cut = std::log(0.3);
    const DipoleValues expected = dipole_integrals(calculation.topology, born, log_cut);

    DipoleValues sums{};
    constexpr int steps = 400;
    // Nodes gather at the ends, where the logarithms are.
    const auto node = [](int step) {
        const double u = (step + 0.5) / steps;
        return std::pair{pi * (u - std::sin(2.0 * pi * u) / (2.0 * pi)),
                         pi * (1.0 - std::cos(2.0 * pi * u)) / steps};
    };
    for (int i = 0; i < steps; ++i) {
        const auto [theta, d_theta] = node(i);
        for (int j = 0; j < steps && std::sin(theta) > 1e-4; ++j) {
            // Both quarks lie in the xz plane, so half of the azimuths are enough.
            const auto [phi, d_phi] = node(j);
            const double sine = std::sin(theta);
            const DipoleValues patterns =
                dipole_patterns(calculation.topology, born,
                                {1.0, sine * std::cos(phi), sine * std::sin(phi), std::cos(theta)});
            const double weight =
                sine * d_theta * d_phi / pi * (log_cut + std::log(sine * std::sin(phi)));
            for (std::size_t index = 0; index < calculation.topology.dipoles().size(); ++index) {
                sums[index] += weight * patterns[index];
            }
        }
    }
    for (std::size_t index = 0; index < calculation.topology.dipoles().size(); ++index) {
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            CAPTURE(index, lane);
            CHECK_THAT(expected[index][lane], WithinAbs(sums[index][lane], 1e-4));
        }
    }
}

TEST_CASE("the Casimirs give the colour correlations of three coloured legs") {
    using namespace detail;
    const Calculation calculation{support::QuarkAndBoson{}, Collider::pp(1000.0), {}};
    RandomStream random{3, "casimirs"};
    const Point born = sample_born_point(
        calculation, 0, support::uniform_point(born_dimensions(calculation), random));
    // The channel is b g -> t W, and the dipoles are (b, g), (b, t) and (g, t).
    for (const auto& [dipole, expected] :
         {std::pair{0U, 1.5}, std::pair{1U, -1.0 / 6.0}, std::pair{2U, 1.5}}) {
        DipoleValues values{};
        values[dipole] = 1.0;
        ChannelWeights born_terms{1};
        born_terms[0] = 2.0;
        ChannelWeights sums{1};
        sums.set_to_zero();
        add_colour_correlated(calculation, born, born_terms, values, sums);
        CHECK_THAT(sums[0][0], WithinRel(2.0 * expected, 1e-14));
    }
}
