#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "mcnlo/core/error.hpp"
#include "mcnlo/process/process.hpp"

namespace mcnlo::detail {

/// The matrix elements that one call of a process gave. A copy moves only those that are set.
struct Amplitudes {
    /// A process with two light partons may return a sixth of this, since real terms are needed in
    /// up to six orders of the outgoing partons.
    static constexpr std::size_t capacity = 144;

    /// None. With `= default`, `Amplitudes{}` would zero the whole array.
    Amplitudes() {}  // NOLINT(modernize-use-equals-default)
    explicit Amplitudes(std::span<const Pack> list) { append(list); }
    Amplitudes(const Amplitudes& other) : Amplitudes{std::span<const Pack>{other}} {}
    Amplitudes& operator=(const Amplitudes& other) {
        size = other.size;
        for (std::size_t i = 0; i < size; ++i) {
            values[i] = other.values[i];
        }
        return *this;
    }
    ~Amplitudes() = default;

    [[nodiscard]] static Amplitudes from(std::span<const Pack> list) { return Amplitudes{list}; }

    /// Adds further values at the end.
    void append(std::span<const Pack> list) {
        require_room(list.size());
        for (const Pack& value : list) {
            values[size++] = value;
        }
    }
    void append_zeros(std::size_t count) {
        require_room(count);
        for (std::size_t i = 0; i < count; ++i) {
            values[size++] = 0.0;
        }
    }

    /// The values that are set.
    operator std::span<const Pack>() const { return {values.data(), size}; }

    /// The first values, which must be set.
    [[nodiscard]] std::span<const Pack> first(std::size_t count) const {
        require(count);
        return {values.data(), count};
    }

    /// The channel's factor times its amplitude.
    [[nodiscard]] Pack of(const Channel& channel) const {
        require(channel.amplitude + 1);
        return channel.factor * values[channel.amplitude];
    }

    std::array<Pack, capacity> values;  ///< Entries beyond `size` are not set.
    std::size_t size = 0;

private:
    void require_room(std::size_t count) const {
        if (size + count > capacity) {
            refuse_input({"a process returns too many matrix elements at once"});
        }
    }

    void require(std::size_t count) const {
        if (count > size) [[unlikely]] {
            refuse_input({"a channel names an amplitude that its process does not return"});
        }
    }
};

}  // namespace mcnlo::detail
