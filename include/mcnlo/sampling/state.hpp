#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "mcnlo/core/version.hpp"
#include "mcnlo/sampling/integration.hpp"

namespace mcnlo {

/// What was learnt about one event class. The arrays' layout is private: store them exactly.
struct ClassState {
    std::string name{};            ///< Such as "S" or "H".
    std::size_t dimensions = 0;    ///< Of its unit cube.
    Estimate integral{};           ///< Its part of I.
    Estimate absolute{};           ///< Its part of J.
    double fingerprint = 0.0;      ///< From a few values, to notice a different integrand.
    std::vector<double> grid{};    ///< The VEGAS map.
    std::vector<int> splits{};     ///< The cells of the mapped cube.
    std::vector<double> bounds{};  ///< On the weights in those cells.
    double screen = 0.0;           ///< For rejection by a cheap estimate; 0 if there is none.

    friend bool operator==(const ClassState&, const ClassState&) = default;
};

/// Plain data from which a Generator starts without integrating.
struct SamplerState {
    /// Changes whenever the meaning of a stored number does.
    static constexpr int version = 1;

    std::uint64_t seed = 0;                ///< Of the integration. Events may take another.
    std::uint64_t evaluations = 0;         ///< How many the integration took.
    Outcome outcome = Outcome::converged;  ///< Why it stopped.
    std::vector<ClassState> classes{};     ///< In the order of the model's.
    double precision = 1e-3;  ///< What was asked for, in case another release must integrate again.
    double absolute_precision = 0.0;      ///< Likewise.
    std::string release{mcnlo::version};  ///< Of the library that learnt the rest.

    friend bool operator==(const SamplerState&, const SamplerState&) = default;
};

}  // namespace mcnlo
