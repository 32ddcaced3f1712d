#include "mcnlo/subtraction/projection.hpp"

#include <cmath>

#include "mcnlo/core/random.hpp"
#include "support/catch.hpp"

using namespace mcnlo;

namespace {

/// An emission off a Born point at random, in a collider whose beams have unit energy.
template <Projection P>
struct RandomEmission {
    explicit RandomEmission(RandomStream& random)
        : born{std::exp(-5.0 * random.uniform()), std::exp(-5.0 * random.uniform())},
          r{0.02 + 0.98 * random.uniform(), 2.0 * random.uniform() - 1.0},
          leg{random.bits() % 2},
          real{P::real_fractions(born, r, leg)},
          mass{2.0 * std::sqrt(born[0] * born[1])},
          particle{mass / 2.0, 0.2 * mass * random.uniform(), -0.2 * mass * random.uniform(),
                   0.6 * mass * (random.uniform() - 0.5)} {
        const double energy = std::sqrt(real[0] * real[1]) * (1.0 - r.x);
        const double pt = energy * std::sqrt(1.0 - r.y * r.y);
        const auto parton = boosted_along_z<double>({energy, 0.6 * pt, -0.8 * pt, energy * r.y},
                                                    std::sqrt(real[0] / real[1]));
        recoil = {FourVector<>{real[0] + real[1], 0.0, 0.0, real[0] - real[1]} - parton, mass, leg};
    }

    Fractions<double> born;
    Radiation<double> r;
    Leg leg;
    Fractions<double> real;
    double mass;
    FourVector<> particle;  ///< In the singlet's rest frame.
    Recoil<double> recoil{};
};

void check_same_momentum(const FourVector<>& a, const FourVector<>& b) {
    const FourVector<> d = a - b;
    CHECK(std::abs(d.e) + std::abs(d.x) + std::abs(d.y) + std::abs(d.z) < 1e-10 * a.e);
}

}  // namespace

TEMPLATE_TEST_CASE("a projection is a Lorentz transformation with an inverse and its Jacobian", "",
                   RapidityProjection, LongitudinalProjection, SpectatorProjection) {
    RandomStream random{1, "projection"};
    for (int trial = 0; trial < 300; ++trial) {
        const RandomEmission<TestType> e{random};
        CHECK_THAT(mass_squared(e.recoil.momentum), WithinRel(e.mass * e.mass, 1e-10));
        for (const Leg leg : {0U, 1U}) {
            CHECK_THAT(TestType::born_fractions(e.real, e.r, e.leg)[leg],
                       WithinRel(e.born[leg], 1e-12));
        }

        const FourVector<> moved = TestType::to_laboratory(e.particle, e.recoil);
        CHECK_THAT(mass_squared(moved), WithinRel(mass_squared(e.particle), 1e-9));
        check_same_momentum(TestType::to_rest_frame(moved, e.recoil), e.particle);
        check_same_momentum(TestType::to_laboratory(FourVector<>{e.mass, 0.0, 0.0, 0.0}, e.recoil),
                            e.recoil.momentum);

        const auto slope = [&](Leg of, Leg by) {
            constexpr double step = 1e-5;
            const auto at = [&](double shift) {
                Fractions<double> born = e.born;
                born[by] *= std::exp(shift);
                return TestType::real_fractions(born, e.r, e.leg)[of];
            };
            return std::log(at(step) / at(-step)) / (2.0 * step);
        };
        CHECK_THAT(TestType::jacobian(e.born, e.real, e.r),
                   WithinRel(slope(0, 0) * slope(1, 1) - slope(0, 1) * slope(1, 0), 1e-7));
    }
}

TEST_CASE("each projection keeps what its name says") {
    RandomStream random{2, "projection"};
    for (int trial = 0; trial < 100; ++trial) {
        const RandomEmission<RapidityProjection> a{random};
        CHECK_THAT(rapidity(a.recoil.momentum),
                   WithinAbs(0.5 * std::log(a.born[0] / a.born[1]), 1e-11));
        // HERWIG's Born angle, from the laboratory momenta of a pair of equal masses.
        const FourVector<>& pair = a.recoil.momentum;
        const double pz = RapidityProjection::to_laboratory(a.particle, a.recoil).z;
        CHECK_THAT((2.0 * pz - pair.z) / std::hypot(a.mass, pair.z),
                   WithinAbs(a.particle.z / a.particle.e, 1e-11));

        const RandomEmission<LongitudinalProjection> b{random};
        CHECK_THAT(b.recoil.momentum.z, WithinAbs(b.born[0] - b.born[1], 1e-12));

        const RandomEmission<SpectatorProjection> c{random};
        const double along = c.leg == 0 ? -1.0 : 1.0;
        const FourVector<> spectator{c.mass / 2.0, 0.0, 0.0, along * c.mass / 2.0};
        const FourVector<> moved = SpectatorProjection::to_laboratory(spectator, c.recoil);
        check_same_momentum(moved, {moved.e, 0.0, 0.0, along * moved.e});
        CHECK(c.real[1 - c.leg] == c.born[1 - c.leg]);
    }
}
