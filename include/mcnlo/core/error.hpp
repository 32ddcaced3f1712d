#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <concepts>
#include <cstdint>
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
[[nodiscard]] inline std::string to_text(double value) {
    std::array<char, 32> buffer{};
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
}

/// A text or a number in a message.
struct Phrase {
    Phrase(std::string_view words) : text{words} {}
    Phrase(const char* words) : text{words} {}
    Phrase(const std::string& words) : text{words} {}
    Phrase(double value) : number{value}, kind{Kind::real} {}
    template <std::integral Integer>
    Phrase(Integer value)
        : whole{static_cast<std::uint64_t>(value)},
          kind{std::signed_integral<Integer> ? Kind::integer : Kind::count} {}

    enum class Kind { words, real, integer, count };

    std::string_view text;
    double number = 0.0;
    std::uint64_t whole = 0;
    Kind kind = Kind::words;
};

/// Joins phrases. A chain of `+` would be compiled anew for each message, at the user's expense.
[[nodiscard]] inline std::string sentence(std::initializer_list<Phrase> phrases) {
    std::string result;
    for (const Phrase& phrase : phrases) {
        if (phrase.kind == Phrase::Kind::words) {
            result += phrase.text;
        } else if (phrase.kind == Phrase::Kind::real) {
            result += to_text(phrase.number);
        } else {
            const bool negative = phrase.kind == Phrase::Kind::integer && phrase.whole >> 63U != 0;
            result += negative ? "-" : "";
            result += std::to_string(negative ? 0 - phrase.whole : phrase.whole);
        }
    }
    return result;
}

/// Hot loops have checks that end here, so it is kept out of them.
[[noreturn, gnu::cold, gnu::noinline]] inline void refuse_input(
    std::initializer_list<Phrase> phrases) {
    throw InputError{sentence(phrases)};
}

/// Returns `value`, or throws "NAME must be EXPECTED, not VALUE" unless it is finite and `valid`.
inline double checked(std::string_view name, double value, bool valid, std::string_view expected) {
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
