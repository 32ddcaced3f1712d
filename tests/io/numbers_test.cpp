#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/io/detail/scientific_packs.hpp"
#include "support/catch.hpp"

namespace numbers_test {

using namespace mcnlo;

TEST_CASE("A list of numbers gives the text that each gives alone") {
    std::vector<double> values{0.0, -0.0, 1e-320, std::numeric_limits<double>::max()};
    // Beside each power of ten the exponent changes, and beside each power of two the table's row.
    for (int power = -70; power <= 70; ++power) {
        for (const double edge : {std::pow(10.0, power), std::ldexp(1.0, power)}) {
            for (const double step : {-6e-14, -4e-14, -2e-16, 0.0, 2e-16, 4e-13, 6e-13}) {
                values.push_back(edge * (1.0 + step));
            }
        }
    }
    RandomStream random{1, "numbers"};
    for (int i = 0; i < 100'000; ++i) {
        const double size = std::exp(100.0 * (random.uniform() - 0.5));
        // Short numbers have groups of digits that are all 0 or all 9.
        const double digits = i % 2 == 0 ? random.uniform() : std::floor(1e5 * random.uniform());
        values.push_back((i % 3 == 0 ? -1.0 : 1.0) *
                         (i % 2 == 0 ? size * digits : digits - 1e-8 * (i % 4 - 1)));
    }
    std::size_t different = 0;
    detail::ScientificList list;
    std::ranges::copy(values, list.start(values.size()));
    REQUIRE(list.convert());
    for (std::size_t index = 0; index < values.size(); ++index) {
        const double value = values[index];
        std::array<char, detail::number_width> text{};
        const std::string found{text.data(), list.put(text.data(), index)};
        if (const std::string alone = detail::scientific(value); found != alone) {
            // A fused multiplication and addition may round a near tie the other way.
            ++different;
            CHECK(found.size() == alone.size());
            const long double unit =
                std::pow(10.0L, std::stoi(found.substr(found.size() - 3)) - 12);
            CHECK(std::abs(std::stold(found) - value) < 0.503L * unit);
        }
    }
    CHECK(different < values.size() / 1000);
}

TEST_CASE("A list reports its own numbers that are not finite, and none of an earlier list") {
    detail::ScientificList list;
    for (std::size_t count = 3 * lanes; count > 0; --count) {
        std::fill_n(list.start(count), count, 1.5);
        CHECK(list.convert());
        list.start(count)[count - 1] = count % 2 == 0 ? HUGE_VAL : std::nan("");
        CHECK_FALSE(list.convert());
    }
}

TEST_CASE("Integers are written as the standard library writes them") {
    for (int value = -1100; value <= 1100; ++value) {
        std::array<char, detail::number_width> text{};
        REQUIRE(std::string{text.data(), detail::put_integer(text.data(), value)} ==
                std::to_string(value));
    }
}

}  // namespace numbers_test
