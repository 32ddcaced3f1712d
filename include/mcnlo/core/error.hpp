#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <concepts>
#include <initializer_list>
#include <stdexcept>
#include <string>
#include <string_view>

namespace mcnlo {

/// Base of everything that the library throws. The message is one line that names the cause.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A setting, argument or file that cannot be used.
class InputError : public Error {
public:
    using Error::Error;
};

/// A calculation without a usable result, such as a weight that is not finite.
class NumericalError : public Error {
public:
    using Error::Error;
};

/// The system refused to read or write.
class FileError : public Error {
public:
    using Error::Error;
};

namespace detail {

/// The shortest text that reads back as `value`, whatever the locale.
[[nodiscard, gnu::noinline]] inline std::string to_text(double value) {
    std::array<char, 32> buffer{};
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
}

/// A text or a number in a message.
struct Phrase {
    Phrase(std::string_view words) : text{words} {}
    Phrase(const char* words) : text{words} {}
    Phrase(const std::string& words) : text{words} {}
    Phrase(double value) : number{value}, is_number{true} {}
    template <std::integral Integer>
    Phrase(Integer value) : number{static_cast<double>(value)}, is_number{true}, is_whole{true} {}

    std::string_view text;
    double number = 0.0;
    bool is_number = false;
    bool is_whole = false;
};

/// Joins phrases. A chain of `+` would be compiled anew for each message, at the user's expense.
[[nodiscard, gnu::noinline]] inline std::string sentence(std::initializer_list<Phrase> phrases) {
    std::string result;
    for (const Phrase& phrase : phrases) {
        if (phrase.is_whole) {
            std::array<char, 32> digits{};
            result.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(),
                                                       phrase.number, std::chars_format::fixed)
                                             .ptr);
        } else {
            result += phrase.is_number ? to_text(phrase.number) : phrase.text;
        }
    }
    return result;
}

[[noreturn, gnu::cold, gnu::noinline]] inline void refuse_input(
    std::initializer_list<Phrase> phrases) {
    throw InputError{sentence(phrases)};
}

/// Returns `value`, or throws "NAME must be EXPECTED, not VALUE" unless it is finite and `valid`.
[[gnu::noinline]] inline double checked(std::string_view name, double value, bool valid,
                                        std::string_view expected) {
    if (!valid || !std::isfinite(value)) {
        refuse_input({name, " must be ", expected, ", not ", value});
    }
    return value;
}

inline double checked_positive(std::string_view name, double value) {
    return checked(name, value, value > 0.0, "positive");
}

}  // namespace detail
}  // namespace mcnlo
