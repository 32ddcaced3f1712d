#include "mcnlo/core/text.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <cstdio>
#include <limits>
#include <string>

#include "mcnlo/core/random.hpp"
#include "mcnlo/io/detail/card_text.hpp"
#include "mcnlo/io/detail/number_format.hpp"
#include "mcnlo/io/detail/xml.hpp"
#include "support/catch.hpp"

namespace text_test {

using mcnlo::detail::scientific;
using mcnlo::text::to_number;

std::string printed(double value) {
    std::array<char, 32> buffer{};
    std::snprintf(buffer.data(), buffer.size(), "%.12e", value);
    return buffer.data();
}

TEST_CASE("numbers are written as printf writes them, but for ties") {
    mcnlo::RandomStream random{1, "format"};
    int differing = 0;
    int wrong = 0;
    constexpr int count = 200'000;
    for (int trial = 0; trial < count; ++trial) {
        const double value =
            trial % 2 == 0 ? std::bit_cast<double>(random.bits()) : 1e4 * (random.uniform() - 0.5);
        if (!std::isnormal(value)) {
            continue;
        }
        const std::string text = scientific(value);
        differing += static_cast<int>(text != printed(value));
        const long double unit = std::pow(10.0L, std::stoi(text.substr(text.find('e') + 1)) - 12);
        wrong += static_cast<int>(std::abs(std::stold(text) - value) > 0.503L * unit);
        wrong += static_cast<int>(scientific(to_number<double>(text).value_or(0.0)) != text);
    }
    CHECK(wrong == 0);
    CHECK(differing < 0.003 * count);
}

TEST_CASE("numbers beside powers of ten carry into the exponent") {
    for (int exponent = -307; exponent <= 308; ++exponent) {
        const double power = std::stod("1e" + std::to_string(exponent));
        for (const double value :
             {power, std::nextafter(power, 0.0), -std::nextafter(power, 2 * power),
              power * (1.0 - 4e-14), power * (1.0 - 6e-14)}) {
            REQUIRE(scientific(value) == printed(value));
        }
    }
    CHECK(scientific(-0.0) == "0");
    CHECK(scientific(std::numeric_limits<double>::denorm_min()) == "4.940656458412e-324");
}

TEST_CASE("numbers are read as Fortran writes them") {
    CHECK(to_number<double>("+1.5D-03") == 1.5e-3);
    CHECK(to_number<double>("-.5d2") == -50.0);
    CHECK(to_number<double>("0.15-102") == 0.15e-102);
    CHECK(to_number<double>("9.") == 9.0);
    CHECK(to_number<double>("1.5E-400") == 0.0);
    CHECK(to_number<double>("1.5-400") == 0.0);
    for (const char* word :
         {"", "+", "+-1", "1,5", "1D", "1-2", "1e5D2", "nan", "inf", "1e999", "1 2", "****"}) {
        CHECK_FALSE(to_number<double>(word));
    }
    CHECK_FALSE(to_number<int>("2147483648"));
}

TEST_CASE("any setting survives a card and XML as printable text") {
    namespace xml = mcnlo::detail::xml;
    const std::string alphabet = "0123456789 .e-+=\"'\\[],#<>&;\n\t\xC3\xA9\xFF";
    mcnlo::RandomStream random{1, "settings"};
    const auto any_text = [&] {
        std::string text(random.bits() % 7, ' ');
        for (char& letter : text) {
            letter = alphabet[random.bits() % alphabet.size()];
        }
        return text;
    };
    for (int trial = 0; trial < 20'000; ++trial) {
        const mcnlo::Setting setting{any_text(), any_text()};
        const std::string line = xml::escaped(mcnlo::detail::card_line(setting));
        const mcnlo::Setting back = mcnlo::detail::setting_of_card_line(xml::unescaped(line));
        REQUIRE(line.find_first_of("<>\n\xFF") == std::string::npos);
        REQUIRE(back.key == mcnlo::text::printable(setting.key));
        REQUIRE(back.value == mcnlo::text::printable(setting.value));
    }
}

}  // namespace text_test
