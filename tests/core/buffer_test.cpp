#include "mcnlo/core/detail/buffer.hpp"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "support/catch.hpp"

TEST_CASE("a buffer does what a vector does, and destroys each element once") {
    using Owner = std::shared_ptr<int>;
    const std::vector owners{std::make_shared<int>(0), std::make_shared<int>(1)};
    mcnlo::RandomStream random{1, "buffer"};
    mcnlo::detail::Buffer<Owner> buffer;
    std::vector<Owner> expected;
    for (int step = 0; step < 2000; ++step) {
        const std::uint64_t size = random.bits() % 40;
        if (const std::uint64_t action = random.bits() % 8; action == 0) {
            buffer.resize(size);
            expected.resize(size);
        } else if (action == 1) {
            auto copy = buffer;
            copy.reserve(size);
            buffer = std::move(copy);
        } else {
            buffer.push_back(owners[size % 2]);
            expected.push_back(owners[size % 2]);
        }
        REQUIRE(std::ranges::equal(buffer, expected));
        REQUIRE(owners[0].use_count() == 1 + 2 * std::ranges::count(expected, owners[0]));
    }
}

TEST_CASE("a buffer aligns its elements, and refuses a size that overflows") {
    struct alignas(256) Line {
        int value = 7;
    };
    mcnlo::detail::Buffer<Line> lines(3);
    CHECK(reinterpret_cast<std::uintptr_t>(lines.data()) % alignof(Line) == 0);
    CHECK_THROWS_AS(lines.resize(SIZE_MAX / 128), std::bad_alloc);
    CHECK(lines[2].value == 7);
}
