#include <array>
#include <span>

#include "mcnlo/matching/check_limits.hpp"
#include "support/drell_yan.hpp"
#include "support/matched_runs.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

namespace {

/// A model with the singularities of g g -> X, where a gluon polarised along x gives three times
/// what one along y does. Its real term is the spin-correlated collinear limit of Catani and
/// Seymour (hep-ph/9605323), contracted with that tensor, on each leg.
struct UnpolarisedGluons : support::VectorBoson {
    static ProcessInfo info() {
        ProcessInfo result = VectorBoson::info();
        result.born_channels = {{gluon, gluon}};
        result.real_channels = {{gluon, gluon, gluon}};
        for (const int quark : {-5, -4, -3, -2, -1, 1, 2, 3, 4, 5}) {
            result.real_channels.push_back({quark, gluon, quark});
            result.real_channels.push_back({gluon, quark, quark});
        }
        return result;
    }

    template <class T>
    static std::array<T, 1> real(Momenta<T> p, Initial initial) {
        const FourVector<T>& k = p[3];
        const T x = 0.5 * mass * mass / dot(p[0], p[1]);
        const T along = (0.75 * k.x * k.x + 0.25 * k.y * k.y) / pt_squared(k);
        const T quark = qcd::c_f * (x + 4.0 * (1.0 - x) / x * along);
        const T gluons =
            2.0 * qcd::c_a * (x / (1.0 - x) + x * (1.0 - x) + 2.0 * (1.0 - x) / x * along);
        const T first = 1.0 / (x * dot(p[0], k));
        const T second = 1.0 / (x * dot(p[1], k));
        if (initial == Initial::gluons) {
            return {gluons * (first + second)};
        }
        return {quark * (initial == Initial::quark_gluon ? first : second)};
    }
};

struct PolarisedGluons : UnpolarisedGluons {
    template <class T>
    static std::array<T, 1> polarised(Momenta<T>, std::size_t, const Angle<T>& direction) {
        return {0.5 * (direction.cos * direction.cos - direction.sin * direction.sin)};
    }
};

}  // namespace

TEST_CASE("a gluon's azimuthal correlations cancel locally, and leave the total alone") {
    const Collider collider = Collider::pp(1000.0);
    const Estimate total =
        support::integrated(FixedOrder{PolarisedGluons{}, collider}, 1e-3).integral;
    for (const auto& [name, shower] : support::every_shower()) {
        CAPTURE(name);
        CHECK_FALSE(check_limits(UnpolarisedGluons{}, shower).passed());
        CHECK(check_limits(PolarisedGluons{}, shower).passed());
        for (const Matching matching : {Matching::additive, Matching::positive}) {
            const Matched model{PolarisedGluons{}, collider, shower, {}, {.matching = matching}};
            CHECK(support::pull(support::integrated(model, 1e-3, 2).integral, total) < 3.5);
        }
    }
}
