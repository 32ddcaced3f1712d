#pragma once

#include <array>
#include <charconv>
#include <cmath>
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

/// Returns `value`, or throws "NAME must be EXPECTED, not VALUE" unless it is finite and `valid`.
inline double checked(std::string_view name, double value, bool valid, std::string_view expected) {
    if (!valid || !std::isfinite(value)) {
        throw InputError{std::string{name} + " must be " + std::string{expected} + ", not " +
                         to_text(value)};
    }
    return value;
}

inline double checked_positive(std::string_view name, double value) {
    return checked(name, value, value > 0.0, "positive");
}

}  // namespace detail
}  // namespace mcnlo
