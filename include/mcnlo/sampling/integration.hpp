#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace mcnlo {

/// A Monte Carlo result.
struct Estimate {
    double value = 0.0;  ///< In the integrand's units, which are pb for a cross section.
    double error = 0.0;  ///< One standard deviation.

    friend bool operator==(const Estimate&, const Estimate&) = default;
};

/// Why an integration stopped. The estimates and their errors hold in every case.
enum class Outcome {
    converged,             ///< The requested precision is reached.
    compatible_with_zero,  ///< I cancels to far below J, so it has no relative precision.
    evaluation_limit,      ///< SamplingOptions::max_evaluations came first.
};

/// The sum over the classes that share a name.
struct NamedIntegral {
    std::string name{};   ///< Such as "S" or "H".
    Estimate integral{};  ///< Their part of I.
    Estimate absolute{};  ///< Their part of J.
};

/// The result of an integration.
struct Integration {
    Estimate integral{};  ///< I.
    Estimate absolute{};  ///< J, the integral of the magnitude: the absolute weight of each event.
    std::vector<NamedIntegral> classes{};  ///< One for each name.
    std::uint64_t seed = 0;                ///< Of its random numbers.
    std::uint64_t evaluations = 0;         ///< Those spent on adaptation included.
    Outcome outcome = Outcome::converged;  ///< Why it stopped.

    /// Zero if no class has this name.
    [[nodiscard]] NamedIntegral of(std::string_view name) const;
};

namespace detail {

template <class Entry>
[[nodiscard]] Entry find_named(const std::vector<Entry>& entries, std::string_view name) {
    for (const Entry& entry : entries) {
        if (entry.name == name) {
            return entry;
        }
    }
    return {.name = std::string{name}};
}

template <class Entry>
[[nodiscard]] Entry& find_or_add_named(std::vector<Entry>& entries, const std::string& name) {
    for (Entry& entry : entries) {
        if (entry.name == name) {
            return entry;
        }
    }
    return entries.emplace_back(Entry{.name = name});
}

}  // namespace detail

inline NamedIntegral Integration::of(std::string_view name) const {
    return detail::find_named(classes, name);
}

}  // namespace mcnlo
