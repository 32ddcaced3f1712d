#include <array>
#include <numeric>
#include <tuple>

#include "mcnlo/process/ww_leptonic.hpp"
#include "mcnlo/process/z.hpp"
#include "support/catch.hpp"

namespace matrix_elements_test {

using namespace mcnlo;

template <std::size_t size>
double sum_of(const std::array<double, size>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

TEST_CASE("Matrix elements of W and Z processes serve as the arrays of release 1.0.0") {
    const std::array<FourVector<>, 4> p{
        {{45, 0, 0, 45}, {45, 0, 0, -45}, {45, 27, 0, 36}, {45, -27, 0, -36}}};
    auto values = Z{}.born<double>(p);
    const auto [first, second, third, fourth] = values;
    CHECK(first == values[0]);
    CHECK(fourth == values.back());
    CHECK(std::get<1>(values) == second);
    CHECK_THAT(sum_of(values), WithinRel(first + second + third + fourth, 1e-15));

    values[2] = 0.0;
    const std::array<double, 4> copy = values;
    CHECK(copy == std::array{first, second, 0.0, fourth});
    static_assert(std::tuple_size_v<WWLeptonic::Values<double>> == 4);
}

}  // namespace matrix_elements_test
