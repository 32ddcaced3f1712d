#include <gsl/gsl_qrng.h>

#include <memory>
#include <set>

#include "mcnlo/sampling/detail/cells.hpp"
#include "mcnlo/sampling/detail/grid.hpp"
#include "mcnlo/sampling/detail/sobol.hpp"
#include "support/catch.hpp"

namespace sampling = mcnlo::detail::sampling;

TEST_CASE("Sobol points are GSL's") {
    const sampling::SobolSequence sequence{40, 1024};
    const std::unique_ptr<gsl_qrng, void (*)(gsl_qrng*)> reference{
        gsl_qrng_alloc(gsl_qrng_sobol, 40), gsl_qrng_free};
    std::vector<double> expected(40);
    std::vector<double> ours(40);
    for (std::uint64_t index = 1; index < 1024; ++index) {
        gsl_qrng_get(reference.get(), expected.data());
        for (std::size_t axis = 0; axis < ours.size(); ++axis) {
            ours[axis] = sampling::reversed_bits(sequence.digits(axis, index)) * 0x1p-32;
        }
        REQUIRE(ours == expected);
    }
}

TEST_CASE("Scrambling leaves one point in each elementary box") {
    const sampling::SobolSequence sequence{2, 512};
    for (const double columns : {1.0, 4.0, 16.0, 256.0}) {
        sampling::ScrambledSobol points{sequence, 2, {7, "test"}, 256};
        std::vector<mcnlo::Pack> u(2);
        std::set<std::pair<int, int>> boxes;
        for (std::size_t done = 0; done < 256; done += mcnlo::lanes) {
            points.next(u);
            for (std::size_t lane = 0; lane < mcnlo::lanes; ++lane) {
                boxes.emplace(int(u[0][lane] * columns), int(u[1][lane] * 256.0 / columns));
            }
        }
        CHECK(boxes.size() == 256);
    }
}

TEST_CASE("A grid stays inside the cube, and its Jacobian is its derivative") {
    mcnlo::RandomStream random{1, "test"};
    sampling::Grid grid{1};
    std::vector<double> sums(sampling::Grid::sums_per_axis);
    const auto image = [&](double at) {
        std::array<mcnlo::Pack, 1> x{};
        const double jacobian = grid.map(std::array{mcnlo::Pack{at}}, x)[0];
        return std::pair{x[0][0], jacobian};
    };
    for (int round = 0; round < 100; ++round) {
        for (double& sum : sums) {
            sum = std::pow(random.uniform(), 40);
        }
        grid.adapt(sums);
        REQUIRE(sampling::Grid::valid(grid.parameters(), 1));
        const double u = 0.001 + 0.998 * random.uniform();
        const double slope = (image(u + 1e-7).first - image(u - 1e-7).first) / 2e-7;
        CHECK_THAT(image(u).second, WithinAbs(slope, 1e-6));
        CHECK(image(0.0).first > 0.0);
        CHECK(image(1.0).first < 1.0);
    }
}

TEST_CASE("The alias table draws in proportion to the weights") {
    const std::vector<double> weights{0.05, 0.5, 0.001, 0.2, 0.249};
    const sampling::AliasTable table{weights};
    std::vector<double> shares(weights.size());
    for (int step = 0; step < 100'000; ++step) {
        shares.at(table.draw((step + 0.5) * 1e-5)) += 1e-5;
    }
    for (std::size_t index = 0; index < weights.size(); ++index) {
        CHECK_THAT(shares[index], WithinAbs(weights[index], 5e-5));
    }
}
