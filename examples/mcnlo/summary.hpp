#pragma once

#include <concepts>
#include <cstdint>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "mcnlo/core/settings.hpp"

namespace program {

/// What --summary writes as JSON. A key "a/b" is member b of object a. NaN becomes null.
class Summary {
public:
    using Value = std::variant<double, std::uint64_t, bool, std::string, std::vector<double>,
                               std::vector<std::string>, mcnlo::Settings>;

    /// A later value replaces an earlier one.
    void set(std::string key, Value value) {
        entries_.emplace_back(std::move(key), std::move(value));
    }
    template <std::integral Count>
        requires(!std::same_as<Count, bool>)
    void set(std::string key, Count count) {
        set(std::move(key), Value{static_cast<std::uint64_t>(count)});
    }

    [[nodiscard]] std::string json() const;

private:
    std::vector<std::pair<std::string, Value>> entries_;
};

}  // namespace program
