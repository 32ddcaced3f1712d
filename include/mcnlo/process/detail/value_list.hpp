#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>
#include <limits>
#include <tuple>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/pack.hpp"

namespace mcnlo::detail {

/// Matrix elements whose count depends on a process's options. It converts to a span.
///
/// Release 1.0.0 had no sums of decays, and returned a std::array of the `Least` values of one
/// class. For its programs, this is that array, unless there are more values. A copy into such an
/// array cannot be refused, so it is then NaN, and never passes for the whole sum.
template <Number T, std::size_t Capacity, std::size_t Least = 0>
class ValueList : public std::array<T, Least> {
    using First = std::array<T, Least>;

public:
    void push_back(const T& value) {
        assert(pushed_ < Capacity);
        if constexpr (Least > 0) {
            if (pushed_ < Least) {
                First::data()[pushed_] = value;
            } else if (pushed_ == Least) {
                First::fill(T{std::numeric_limits<double>::quiet_NaN()});
            }
        }
        all_[pushed_++] = value;
    }

    [[nodiscard]] std::size_t size() const { return std::max(pushed_, Least); }
    [[nodiscard]] bool empty() const { return size() == 0; }
    [[nodiscard]] T* data() { return is_array() ? First::data() : all_.data(); }
    [[nodiscard]] const T* data() const { return is_array() ? First::data() : all_.data(); }
    [[nodiscard]] T* begin() { return data(); }
    [[nodiscard]] T* end() { return data() + size(); }
    [[nodiscard]] const T* begin() const { return data(); }
    [[nodiscard]] const T* end() const { return data() + size(); }
    [[nodiscard]] T& operator[](std::size_t index) {
        assert(index < size());
        return data()[index];
    }
    [[nodiscard]] const T& operator[](std::size_t index) const {
        assert(index < size());
        return data()[index];
    }
    [[nodiscard]] const T* cbegin() const { return begin(); }
    [[nodiscard]] const T* cend() const { return end(); }
    [[nodiscard]] T& front() { return (*this)[0]; }
    [[nodiscard]] const T& front() const { return (*this)[0]; }
    [[nodiscard]] T& back() { return (*this)[size() - 1]; }
    [[nodiscard]] const T& back() const { return (*this)[size() - 1]; }
    [[nodiscard]] T& at(std::size_t index) { return data()[within(index)]; }
    [[nodiscard]] const T& at(std::size_t index) const { return data()[within(index)]; }

private:
    [[nodiscard]] bool is_array() const { return Least > 0 && pushed_ <= Least; }

    [[nodiscard]] std::size_t within(std::size_t index) const {
        checked("the index", static_cast<double>(index), index < size(), "within the list");
        return index;
    }

    std::size_t pushed_ = 0;
    std::array<T, Capacity> all_;
};

}  // namespace mcnlo::detail

/// For structured bindings.
template <mcnlo::Number T, std::size_t Capacity, std::size_t Least>
struct std::tuple_size<mcnlo::detail::ValueList<T, Capacity, Least>>
    : std::tuple_size<std::array<T, Least>> {};

/// For structured bindings.
template <std::size_t Index, mcnlo::Number T, std::size_t Capacity, std::size_t Least>
struct std::tuple_element<Index, mcnlo::detail::ValueList<T, Capacity, Least>>
    : std::tuple_element<Index, std::array<T, Least>> {};
