#include <array>
#include <cmath>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/process/detail/top_pair/one_loop.hpp"

#include "top_pair/table_point.hpp"

namespace {

using namespace mcnlo;
using namespace mcnlo::detail::top_pair;
using support::top_mass;

/// For a mass of 1, from the top's momentum along and across the beam.
std::vector<FourVector<>> pair_at(double along, double across) {
    const double e = std::sqrt(1.0 + along * along + across * across);
    return {{e, 0, 0, e}, {e, 0, 0, -e}, {e, across, 0, along}, {e, -across, 0, -along}};
}

}  // namespace

TEST_CASE("One-loop terms of top pairs match MadLoop, in any frame along the beams") {
    for (const auto& row : support::reference_table("amplitudes/ttbar_born_virtual.tsv")) {
        INFO(row.text("channel") << " " << row.text("point"));
        support::TopPoint<Pack> point{row};
        point.put_quark_first();
        // The poles and the running of alpha_s^2 take the table to mu^2 = s.
        const double l = 2.0 * std::log(2.0 * row["E1"] / row["mu"]);
        const double expected =
            row["V"] + l * (row["V1"] + 0.5 * l * row["V2"] + 23.0 / 3.0 * row["born"]);
        for (const double boost : {1.0, 3.0}) {
            for (auto& momentum : point.p) {
                momentum = boosted_along_z(momentum, Pack{boost});
            }
            const Pack v = point.ids[0] == gluon ? gluon_one_loop<Pack>(point.p, top_mass)
                                                 : quark_one_loop<Pack>(point.p, top_mass);
            CHECK_THAT(v[0], WithinAbs(expected, 1e-9 * row["born"]));
        }
    }
}

TEST_CASE("One-loop terms of top pairs tend to the Coulomb term at threshold") {
    // pi^2/beta times C_F for a singlet and -1/(2 N) for an octet. Gluons make 2/7 singlets.
    for (const double beta : {1e-4, 1e-6, 1e-8}) {
        const auto p = pair_at(0.6 * beta, 0.8 * beta);
        const double factor = beta / detail::square(detail::pi);
        CHECK_THAT(factor * quark_one_loop<double>(p, 1.0) / quark_born<double>(p, 1.0).born(),
                   WithinAbs(-1.0 / 6.0, 3.0 * beta));
        CHECK_THAT(factor * gluon_one_loop<double>(p, 1.0) / gluon_born<double>(p, 1.0).born(),
                   WithinAbs(11.0 / 42.0, 3.0 * beta));
    }
    CHECK(std::isfinite(quark_one_loop<double>(pair_at(0.0, 0.0), 1.0)));
    CHECK(std::isfinite(gluon_one_loop<double>(pair_at(0.0, 0.0), 1.0)));
}

TEST_CASE("The series in the loops of top pairs join their closed forms") {
    const auto at = [](double t, double b) { return LoopPoint<double>{t, 4.0 / (1.0 - b) - t, b}; };
    CHECK_THAT(at(2.0, 0.03 - 1e-14).triangle_rest,
               WithinAbs(at(2.0, 0.03 + 1e-14).triangle_rest, 1e-10));
    CHECK_THAT(at(1.0 / 0.99 - 1e-14, 0.99).log_t_rest,
               WithinAbs(at(1.0 / 0.99 + 1e-14, 0.99).log_t_rest, 1e-11));
}

TEST_CASE("One-loop terms of top pairs keep their digits at every boundary") {
    using detail::one_loop::Wide;
    RandomStream random{1, "boundaries"};
    for (int trial = 0; trial < 1500; ++trial) {
        // From beta = 1e-5 to sqrt(s) = 2e5 m, and down to angles of exactly zero.
        const double size = std::pow(10.0, 10.0 * random.uniform() - 5.0);
        const double sine = trial % 10 == 0 ? 0.0 : std::pow(10.0, -7.0 * random.uniform());
        const double along = (trial % 3 == 0 ? -size : size) * std::sqrt(1.0 - sine * sine);
        const auto p = pair_at(along, size * sine);
        const Wide momentum = Wide{along} * along + Wide{p[2].x} * p[2].x;
        const Wide energy = sqrt(1.0 + momentum);
        const LoopPoint<Wide> wide{2.0 * energy * (energy - along), 2.0 * energy * (energy + along),
                                   momentum / (1.0 + momentum)};
        const auto compare = [&](double value, const Wide& precise, double born) {
            const double error =
                std::abs(value - static_cast<double>(precise)) / (born + 1e-3 * std::abs(value));
            INFO(along << " " << p[2].x);
            CHECK(error < 1e-10);
        };
        compare(quark_one_loop<double>(p, 1.0), quark_loop_terms(wide),
                quark_born<double>(p, 1.0).born());
        compare(gluon_one_loop<double>(p, 1.0), gluon_loop_terms(wide),
                gluon_born<double>(p, 1.0).born());
    }
}
