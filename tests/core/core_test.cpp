#include <cmath>
#include <cstdint>

#include "mcnlo/core/complex.hpp"
#include "mcnlo/core/error.hpp"
#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/core/random.hpp"
#include "support/catch.hpp"

using namespace mcnlo;

TEST_CASE("functions on packs agree with the standard library") {
    // Inlined copies may fuse other multiplications, and so round differently.
    Pack (*const volatile one_log)(Pack) = mcnlo::log;
    RandomStream random{1, "test"};
    for (int trial = 0; trial < 500; ++trial) {
        const Pack u = lane_by_lane([&](double) { return random.uniform(); }, Pack{});
        const Pack wide = exp(60.0 * (u - 0.5));
        Pack with_zero = wide;
        with_zero.set(1, 0.0);
        CHECK(one_log(with_zero)[0] == one_log(wide)[0]);
        const auto angle = angle_of_turns(u);
        for (std::size_t i = 0; i < lanes; ++i) {
            CHECK_THAT(wide[i], WithinRel(std::exp(60.0 * (u[i] - 0.5)), 1e-15));
            CHECK_THAT(log(wide)[i], WithinRel(std::log(wide[i]), 1e-15));
            for (const Pack& near_one : {0.5 + 1.5 * u, 1.0 + 1e-9 * (u - 0.5)}) {
                CHECK_THAT(log(near_one)[i], WithinRel(std::log(near_one[i]), 1e-15));
            }
            CHECK(sqrt(wide)[i] == std::sqrt(wide[i]));
            CHECK_THAT(angle.cos[i], WithinAbs(std::cos(2.0 * detail::pi * u[i]), 2e-15));
            CHECK_THAT(angle.sin[i], WithinAbs(std::sin(2.0 * detail::pi * u[i]), 2e-15));
            CHECK(select(u < 0.5, 1.0, 2.0)[i] == (u[i] < 0.5 ? 1.0 : 2.0));
        }
    }
    Pack mixed = 0.3;
    mixed.set(1, -800.0);
    CHECK(std::isnan(log(mixed)[1]));
    CHECK(exp(mixed)[1] == 0.0);
    CHECK(std::isnan(max(Pack{std::nan("")}, 0.0)[0]));
    CHECK(std::isnan(exp(Pack{std::nan("")})[0]));
}

TEST_CASE("complex division undoes multiplication") {
    const detail::Complex<double> a{1.0, 2.0};
    const detail::Complex<double> b{-3.0, 0.5};
    CHECK_THAT(norm(a * b / b - a), WithinAbs(0.0, 1e-30));
}

TEST_CASE("boosts keep invariants and have inverses") {
    RandomStream random{2, "test"};
    const auto on_shell = [&](double mass) {
        FourVector<> p{0.0, random.uniform() - 0.5, random.uniform() - 0.5, random.uniform() - 0.5};
        p.e = std::sqrt(mass * mass - mass_squared(p));
        return p;
    };
    for (int trial = 0; trial < 200; ++trial) {
        const auto frame = on_shell(0.2);
        const auto p = on_shell(0.3);
        const auto moved = boosted_from_rest(p, frame, 0.2);
        CHECK_THAT(dot(moved, frame), WithinRel(0.2 * p.e, 1e-13));
        CHECK_THAT(mass_squared(moved), WithinRel(0.09, 1e-12));
        CHECK_THAT(boosted_to_rest(moved, frame, 0.2).x, WithinAbs(p.x, 1e-13));
        CHECK_THAT(rapidity(boosted_along_z(p, 3.0)) - rapidity(p),
                   WithinRel(std::log(3.0), 1e-13));
    }
}

TEST_CASE("the random stream is Philox4x64-10") {
    // From NumPy: Philox(key=[7, FNV-1a of "test"], counter=[0, 3, 5, 0]), after its first step.
    RandomStream random{7, "test", 3, 5};
    for (int skipped = 0; skipped < 4; ++skipped) {
        (void)random.bits();
    }
    CHECK(random.bits() == 18431889920388603181U);
}

TEST_CASE("a bad value is named") {
    CHECK_THROWS_WITH(detail::checked_positive("energy", -1.5),
                      "energy must be positive, not -1.5");
}

TEST_CASE("a message keeps every digit of an integer") {
    CHECK(detail::sentence({UINT64_MAX, " ", INT64_MIN, " ", -3, " ", 0.5}) ==
          "18446744073709551615 -9223372036854775808 -3 0.5");
}
