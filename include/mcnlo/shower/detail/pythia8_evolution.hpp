#pragma once

#include <optional>

#include "mcnlo/shower/detail/pythia8_spacelike.hpp"
#include "mcnlo/shower/detail/pythia8_timelike.hpp"

namespace mcnlo::detail {

/// Pythia's interleaved evolution of a Born event: the beams and the dipole ends each wait with
/// their next emission, and the one at the higher scale is proposed. It ends where the beams' does.
class Pythia8Evolution {
public:
    Pythia8Evolution(double alpha_s, const BornEvent& born, RandomStream& random)
        : spacelike_{alpha_s, born, random},
          timelike_{alpha_s, born, Pythia8Spacelike::least_scale, random} {}

    /// In GeV: that of the last proposal, or where the evolution ended. Pythia goes on from here.
    [[nodiscard]] double scale() const {
        return was_timelike_ ? timelike_.scale() : spacelike_.scale();
    }

    [[nodiscard]] std::optional<Proposal> next() {
        if (!has_started_ || !was_timelike_) {
            off_beam_ = spacelike_.next();
        }
        if (!has_started_ || was_timelike_) {
            off_end_ = timelike_.next();
        }
        has_started_ = true;
        was_timelike_ = off_end_ && timelike_.scale() > spacelike_.scale();
        return was_timelike_ ? off_end_ : off_beam_;
    }

private:
    Pythia8Spacelike spacelike_;
    Pythia8Timelike timelike_;
    std::optional<Proposal> off_beam_;
    std::optional<Proposal> off_end_;
    bool has_started_ = false;
    bool was_timelike_ = false;
};

}  // namespace mcnlo::detail
