#pragma once

#include <optional>

#include "mcnlo/shower/detail/pythia8_spacelike.hpp"
#include "mcnlo/shower/detail/pythia8_timelike.hpp"

namespace mcnlo::detail {

/// Pythia's interleaved evolution of a Born event: the beams wait with their next emission until
/// the dipole ends have come down to its scale. It ends where the beams' evolution does.
class Pythia8Evolution {
public:
    Pythia8Evolution(double alpha_s, const BornEvent& born, RandomStream& random)
        : spacelike_{alpha_s, born, random}, timelike_{alpha_s, born, random} {}

    /// In GeV: that of the last proposal, or where the evolution ended. Pythia goes on from here.
    [[nodiscard]] double scale() const {
        return was_timelike_ ? timelike_.scale() : spacelike_.scale();
    }

    [[nodiscard]] std::optional<Proposal> next() {
        if (!was_timelike_) {
            off_beam_ = spacelike_.next();
        }
        const std::optional<Proposal> off_end = timelike_.next(spacelike_.scale());
        was_timelike_ = off_end.has_value();
        return was_timelike_ ? off_end : off_beam_;
    }

private:
    Pythia8Spacelike spacelike_;
    Pythia8Timelike timelike_;
    std::optional<Proposal> off_beam_;
    bool was_timelike_ = false;
};

}  // namespace mcnlo::detail
