#pragma once

#include <charconv>
#include <concepts>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <vector>

#include "mcnlo/core/random.hpp"

namespace benchmarks {

/// Prints 20 doubles an event into a file.
class Yardstick {
public:
    static constexpr std::size_t block_size = 1024;

    Yardstick() {
        mcnlo::RandomStream random{1, "yardstick"};
        for (double& number : numbers_) {
            number = 2000.0 * (random.uniform() - 0.5);
        }
    }

    static char* put_shortest(char* out, double x) { return std::to_chars(out, out + 31, x).ptr; }

    template <std::invocable<char*, double> Put>
    void print(const std::filesystem::path& path, std::size_t blocks, Put put) {
        std::ofstream file{path, std::ios::binary | std::ios::app};
        for (std::size_t block = 0; block < blocks; ++block) {
            char* out = text_.data();
            for (const double number : numbers_) {
                out = put(out, number);
                *out++ = ' ';
            }
            file.write(text_.data(), out - text_.data());
        }
    }

private:
    std::vector<double> numbers_ = std::vector<double>(20 * block_size);
    std::vector<char> text_ = std::vector<char>(32 * numbers_.size());
};

}  // namespace benchmarks
