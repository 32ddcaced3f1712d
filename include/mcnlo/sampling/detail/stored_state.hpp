#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/sampling/detail/bounds.hpp"
#include "mcnlo/sampling/detail/trials.hpp"
#include "mcnlo/sampling/state.hpp"

namespace mcnlo::detail::sampling {

/// Why a state cannot serve this integrand, if it cannot.
[[nodiscard]] inline std::optional<std::string> misfit(const Term& term, const ClassState& saved) {
    if (saved.name != term.name) {
        return "it has another name";
    }
    if (saved.dimensions != term.dimensions) {
        return sentence({"it has ", saved.dimensions, " dimensions, not ", term.dimensions});
    }
    if (!Grid::valid(saved.grid, term.grid.axes())) {
        return "its grid is not valid";
    }
    const auto& [value, error] = saved.absolute;
    if (!std::isfinite(saved.integral.value + saved.integral.error + value + error) ||
        std::min({saved.integral.error, value, error}) < 0.0) {
        return "its integrals are not valid";
    }
    Term mapped = term;
    mapped.grid = Grid{saved.grid};
    // Other compilers and processors round differently.
    if (!(std::abs(fingerprint(mapped) - saved.fingerprint) <=
          1e-5 * (std::abs(saved.fingerprint) + value))) {
        return "it was made with another integrand or other settings";
    }
    return std::nullopt;
}

[[nodiscard]] inline std::optional<std::string> misfit(std::span<const Term> terms,
                                                       const SamplerState& state) {
    if (state.classes.size() != terms.size()) {
        return sentence({"the saved integration has ", state.classes.size(),
                         " event classes, but the model has ", terms.size()});
    }
    for (std::size_t term = 0; term < terms.size(); ++term) {
        if (const auto fault = misfit(terms[term], state.classes[term])) {
            return sentence({"the saved integration does not fit the event class '",
                             terms[term].name, "': ", *fault});
        }
    }
    return std::nullopt;
}

/// For a state that fits the term. Throws if its numbers cannot be right.
[[nodiscard]] inline Envelope make_envelope(Term term, const ClassState& saved, double factor) {
    const auto invalid = [&](const char* part) {
        return InputError{sentence({"the saved integration is damaged in the event class '",
                                    term.name, "': its ", part, " are not valid"})};
    };
    term.grid = Grid{saved.grid};
    std::optional<Cells> cells = Cells::from(saved.splits, term.grid.axes());
    if (!cells || cells->volumes().size() != saved.bounds.size()) {
        throw invalid("cells");
    }
    std::vector<double> bounds = saved.bounds;
    std::vector<double> volumes = cells->volumes();
    for (std::size_t cell = 0; cell < bounds.size(); ++cell) {
        if (!(bounds[cell] > 1e-200 && bounds[cell] < 1e200)) {
            throw invalid("bounds");
        }
        bounds[cell] *= factor;
        volumes[cell] *= bounds[cell];
    }
    if (!(saved.screen >= 0.0 && saved.screen < 1e200)) {
        throw invalid("bounds");
    }
    const double screen = term.estimate ? saved.screen * factor : 0.0;
    BoundTree tree{term.grid.axes(), saved.splits, bounds};
    return {std::move(term),
            std::move(*cells),
            std::move(bounds),
            std::accumulate(volumes.begin(), volumes.end(), 0.0),
            AliasTable{volumes},
            std::move(tree),
            screen};
}

}  // namespace mcnlo::detail::sampling
