#include "mcnlo/subtraction/detail/soft_range_integrals.hpp"
#include "mcnlo/subtraction/scale.hpp"
#include "mcnlo/subtraction/standard_subtraction.hpp"
#include "mcnlo/subtraction/zeta_subtraction.hpp"
#include "support/catch.hpp"

using namespace mcnlo;

TEST_CASE("a subtraction's soft integral is that of its counterterms") {
    for (const AnySubtraction& subtraction : std::initializer_list<AnySubtraction>{
             ZetaSubtraction{}, ZetaSubtraction{1.0}, ZetaSubtraction{1e-4}, StandardSubtraction{},
             StandardSubtraction{0.0, 2.0}, StandardSubtraction{0.999, 0.01}}) {
        CHECK_NOTHROW(detail::check_soft_integral(subtraction, 1e-8));
    }
}

TEST_CASE("a subtraction with a wrong soft integral is refused") {
    struct Wrong : StandardSubtraction {
        [[nodiscard]] static SoftIntegral soft_integral() { return {0.0, 0.0}; }
    };
    CHECK_THROWS_WITH(detail::check_soft_integral(Wrong()), mentions("soft_integral()"));
}

TEST_CASE("subtractions and scales refuse bad parameters by name") {
    CHECK_THROWS_WITH(ZetaSubtraction{0.0}, mentions("zeta"));
    CHECK_THROWS_WITH(ZetaSubtraction{1.5}, mentions("zeta"));
    CHECK_THROWS_WITH(StandardSubtraction{1.0}, mentions("rho"));
    CHECK_THROWS_WITH(StandardSubtraction(0.5, 2.5), mentions("omega"));
    CHECK_THROWS_WITH(FixedScale{-1.0}, mentions("scale"));
}

TEST_CASE("scales follow their formulas, on packs and as callables") {
    const std::array<FourVector<Pack>, 2> bosons{{{13.0, 3.0, 0.0, 12.0}, {5.0, -3.0, 0.0, 3.0}}};
    const Singlet<Pack> singlet{7.0, bosons, bosons};
    CHECK_THAT(AnyScale{TransverseMassScale{}}.of(singlet)[0], WithinRel(std::sqrt(20.5), 1e-15));
    CHECK(AnyScale{MassScale{}}.of(singlet)[1] == 7.0);
    CHECK(AnyScale{FixedScale{3.0}}.of(singlet)[1] == 3.0);
    const AnyScale own{[](const Singlet<double>& one) { return one.mass + one.particles[1].z; }};
    CHECK(own.of(singlet)[lanes - 1] == 10.0);
    const AnyScale broken{[](const Singlet<double>&) { return 0.0; }};
    CHECK_THROWS_WITH(broken.of(singlet), mentions("scale must be positive"));
}
