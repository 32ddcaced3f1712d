#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include "mcnlo/core/random.hpp"
#include "mcnlo/event/eigen.hpp"
#include "mcnlo/event/lorentz.hpp"
#include "support/catch.hpp"

namespace lorentz_test {

using namespace mcnlo;
using Lorentz = LorentzTransformation;

Eigen::Vector3d any_vector(RandomStream& random) {
    return Eigen::Vector3d::NullaryExpr([&] { return 2.0 * random.uniform() - 1.0; });
}

FourVector<double> on_shell(const Eigen::Vector3d& p, double mass) {
    return {std::hypot(p.norm(), mass), p.x(), p.y(), p.z()};
}

Lorentz any_transformation(RandomStream& random) {
    const Lorentz boost = Lorentz::boost(0.55 * any_vector(random));
    const double angle = 7.0 * random.uniform();
    return boost * Lorentz::rotation(any_vector(random), angle);
}

bool is_close(const FourVector<double>& a, const FourVector<double>& b, double precision = 1e-13) {
    return to_eigen(a).isApprox(to_eigen(b), precision);
}

TEST_CASE("boosts and rotations are the textbook's", "[lorentz]") {
    const FourVector<double> p{5.0, 1.0, 2.0, 3.0};
    CHECK(is_close(Lorentz{} * p, p));
    // gamma is 5/4.
    CHECK(is_close(Lorentz::boost({0.6, 0.0, 0.0}) * p, {7.0, 5.0, 2.0, 3.0}));
    CHECK(is_close(Lorentz::boost({0.0, -9.0, 0.0}, std::log(2.0)) * p, {4.75, 1.0, -1.25, 3.0}));
    CHECK(is_close(Lorentz::boost_along_z(std::log(2.0)) * p, {8.5, 1.0, 2.0, 7.5}));
    CHECK(is_close(Lorentz::boost({0.0, 0.0, 0.0}) * p, p));
    CHECK(is_close(Lorentz::rotation({1.0, 0.0, 0.0}, 0.5 * std::numbers::pi) * p,
                   {5.0, 1.0, -3.0, 2.0}));
    CHECK(is_close(Lorentz::rotation({1.0, 1.0, 1.0}, 2.0 / 3.0 * std::numbers::pi) * p,
                   {5.0, 3.0, 1.0, 2.0}));
}

TEST_CASE("two boosts at right angles hold Wigner's rotation", "[lorentz]") {
    const Lorentz both =
        Lorentz::boost({0.0, 1.0, 0.0}, 2.0) * Lorentz::boost({1.0, 0.0, 0.0}, 1.0);
    const Eigen::Matrix4d rest =
        (Lorentz::to_rest_frame(both * FourVector<double>{1.0, 0.0, 0.0, 0.0}) * both).matrix();
    const double cosine =
        (std::cosh(1.0) + std::cosh(2.0)) / (1.0 + std::cosh(1.0) * std::cosh(2.0));
    CHECK(std::abs(rest(1, 1) - cosine) < 1e-13);
}

TEST_CASE("Lorentz transformations keep the metric and form a group", "[lorentz]") {
    const Eigen::Matrix4d metric = Eigen::Vector4d{1.0, -1.0, -1.0, -1.0}.asDiagonal();
    RandomStream random{1, "lorentz"};
    for (int trial = 0; trial < 1000; ++trial) {
        const Lorentz a = any_transformation(random);
        const Lorentz b = any_transformation(random);
        const FourVector<double> p = on_shell(100.0 * any_vector(random), 80.0);
        const FourVector<double> q = on_shell(100.0 * any_vector(random), 0.0);
        const Eigen::Matrix4d m = a.matrix();
        REQUIRE((m.transpose() * metric * m).isApprox(metric, 1e-13));
        REQUIRE(is_close(from_eigen(m * to_eigen(p)), a * p));
        REQUIRE(is_close((a * b) * p, a * (b * p)));
        REQUIRE(is_close(a.inverse() * (a * p), p));
        REQUIRE(is_close(Lorentz::to_rest_frame(p) * p, {80.0, 0.0, 0.0, 0.0}));
        REQUIRE(is_close(Lorentz::from_rest_frame(p) * q, boosted_from_rest(q, p, 80.0)));
    }
}

TEST_CASE("large boosts keep their digits", "[lorentz]") {
    RandomStream random{2, "lorentz"};
    for (int trial = 0; trial < 1000; ++trial) {
        // Up to a gamma of 1e12, where E^2 - p^2 and 1 - v have no digit left.
        const double mass = std::pow(1e-9, random.uniform());
        const FourVector<double> p = on_shell(1e3 * any_vector(random), mass);
        REQUIRE(is_close(
            Lorentz::from_rest_frame(p, mass) * FourVector<double>{mass, 0.0, 0.0, 0.0}, p, 1e-14));

        // A parton that runs against the boost keeps e^-y of its energy.
        const double y = 100.0 * random.uniform();
        const double left = std::exp(-y);
        for (const Lorentz& boost : {Lorentz::boost_along_z(y), Lorentz::boost({0.0, 0.0, 1.0}, y),
                                     Lorentz::boost_along_z(-y).inverse()}) {
            REQUIRE(is_close(boost * FourVector<double>{1.0, 0.0, 0.0, -1.0},
                             {left, 0.0, 0.0, -left}, 1e-14));
            REQUIRE((boost.inverse() * boost).matrix().isIdentity(1e-14));
        }
    }
}

TEST_CASE("what is no Lorentz transformation is refused", "[lorentz]") {
    const double nan = std::numeric_limits<double>::quiet_NaN();
    const Eigen::Vector3d z = Eigen::Vector3d::UnitZ();
    CHECK_THROWS_AS(Lorentz::boost(z), InputError);
    CHECK_THROWS_AS(Lorentz::boost(nan * z), InputError);
    CHECK_THROWS_AS(Lorentz::boost(0.0 * z, 1.0), InputError);
    CHECK_THROWS_AS(Lorentz::boost({1.0, nan, 0.0}, 1.0), InputError);
    CHECK_THROWS_AS(Lorentz::boost(z, nan), InputError);
    CHECK_THROWS_AS(Lorentz::boost_along_z(1e3), InputError);
    CHECK_THROWS_AS(Lorentz::to_rest_frame({1.0, 0.0, 0.0, 1.0}), InputError);
    CHECK_THROWS_AS(Lorentz::to_rest_frame({-2.0, 0.0, 0.0, 1.0}), InputError);
    CHECK_THROWS_AS(Lorentz::from_rest_frame({5.0, 0.0, 0.0, 3.0}, 3.0), InputError);
    CHECK_THROWS_AS(Lorentz::from_rest_frame({5.0, nan, 0.0, 3.0}, 4.0), InputError);
    CHECK_THROWS_AS(Lorentz::from_rest_frame({5.0, 0.0, 0.0, 5.0}, 0.0), InputError);
    CHECK_THROWS_AS(Lorentz::rotation(0.0 * z, 1.0), InputError);
    CHECK_THROWS_AS(Lorentz::rotation(z, nan), InputError);
    for (const double factor : {-1.0, 1.001, nan}) {
        CHECK_THROWS_AS(Lorentz::rotation(factor * Eigen::Matrix3d::Identity()), InputError);
    }
}

Event collision() {
    return {.particles = {{.id = 2, .status = Status::incoming, .momentum = {9.0, 0.0, 0.0, 9.0}},
                          {.id = -2, .status = Status::incoming, .momentum = {1.0, 0.0, 0.0, -1.0}},
                          {.id = 11, .momentum = {5.0, 3.0, 0.0, 4.0}, .helicity = -1.0},
                          {.id = -11, .momentum = {5.0, -3.0, 0.0, 4.0}}},
            .weight = 2.0,
            .variations = {3.0, 1.0}};
}

/// The snippet of docs/eigen.md.
std::pair<double, double> energy_and_band(const Event& event) {
    const mcnlo::FourVector<double> total =
        mcnlo::from_eigen(mcnlo::momenta_view(event).leftCols(2).rowwise().sum());
    const mcnlo::Event at_rest = mcnlo::LorentzTransformation::to_rest_frame(total) * event;
    const double energy = mcnlo::momenta_view(at_rest)(0, 2);
    const double band = mcnlo::weights_view(event).maxCoeff() / event.weight;
    return {energy, band};
}

TEST_CASE("an event is moved as a whole", "[lorentz]") {
    const Event event = collision();
    const auto [energy, band] = energy_and_band(event);
    CHECK(std::abs(energy - 3.0) < 1e-14);
    CHECK(band == 1.5);

    RandomStream random{3, "lorentz"};
    const Lorentz any = any_transformation(random);
    const Event moved = any * event;
    Event by_matrix = event;
    set_momenta(by_matrix, any.matrix() * momenta_view(by_matrix));
    CHECK(momenta_view(moved).isApprox(momenta_view(by_matrix), 1e-14));
    CHECK(moved.particles[2].helicity == -1.0);
    CHECK(moved.variations == event.variations);
}

template <class E>
concept HasViews = requires { momenta_view(std::declval<E>()); } || requires {
    weights_view(std::declval<E>());
} || requires { variations_view(std::declval<E>()); };
static_assert(HasViews<const Event&> && !HasViews<Event>);

TEST_CASE("views follow the event", "[lorentz]") {
    Event event = collision();
    const auto momenta = momenta_view(event);
    const auto weights = weights_view(event);
    event.particles[3].momentum.y = 7.0;
    variations_view(event) *= 2.0;
    CHECK(momenta.col(3) == Eigen::Vector4d{5.0, -3.0, 7.0, 4.0});
    CHECK(weights == Eigen::Vector3d{2.0, 6.0, 2.0});
    CHECK(variations_view(std::as_const(event)).data() == event.variations.data());

    // The new momenta may be made of the old ones.
    set_momenta(event, momenta.rowwise().reverse());
    CHECK(momenta(0, 3) == 9.0);
    CHECK_THROWS_AS(set_momenta(event, Eigen::MatrixXd::Zero(4, 3)), InputError);
    CHECK_THROWS_AS(set_momenta(event, momenta / 0.0), InputError);

    const Event empty;
    CHECK(momenta_view(empty).cols() == 0);
    CHECK(variations_view(empty).sum() == 0.0);
}

}  // namespace lorentz_test
