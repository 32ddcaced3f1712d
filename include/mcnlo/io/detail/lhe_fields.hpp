#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

#include "mcnlo/core/text.hpp"
#include "mcnlo/io/detail/input_file.hpp"

namespace mcnlo::detail::lhe {

/// Reads the numbers of a block one after another, as Fortran does.
class Fields {
public:
    Fields(std::string_view block, const InputFile& file) : rest_{block}, file_{file} {}

    /// `name` is the accord's, such as "XWGTUP".
    template <class Value>
    Value next(const char* name) {
        last_ = text::next_word(rest_);
        const auto value = text::to_number<Value>(last_);
        if (!value) {
            const char* const kind = std::is_integral_v<Value> ? "an integer" : "a finite number";
            fail(last_.empty()
                     ? std::string{name} + " is missing"
                     : std::string{name} + " must be " + kind + ", not " + text::quote(last_));
        }
        return *value;
    }

    /// The text of the last number.
    [[nodiscard]] std::string_view last() const { return last_; }
    [[nodiscard]] std::string_view rest() const { return rest_; }

    [[noreturn]] void fail(const std::string& what) const { file_.fail(what, last_.data()); }

private:
    std::string_view rest_;
    std::string_view last_;
    const InputFile& file_;
};

}  // namespace mcnlo::detail::lhe
