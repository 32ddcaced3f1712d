#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/weight_sums.hpp"
#include "mcnlo/io/provenance.hpp"

// Contradictions between events and their header that Les Houches and HepMC3 files share.
namespace mcnlo::detail {

/// Counts the events or lines that have one fault, and remembers the first.
struct Fault {
    std::uint64_t count = 0;
    std::uint64_t first = 0;

    /// `position` counts from 1.
    void note_if(bool is_faulty, std::uint64_t position) {
        if (is_faulty && count++ == 0) {
            first = position;
        }
    }

    void report(const std::string& what, std::vector<std::string>& lines) const {
        if (count == 1) {
            lines.push_back(sentence({"in event ", first, ", ", what}));
        } else if (count > 1) {
            lines.push_back(
                sentence({"in ", count, " events, first in event ", first, ", ", what}));
        }
    }
};

/// The sums that tell whether an event fits its beams and itself.
struct EventBalance {
    explicit EventBalance(const Event& event) {
        for (const Particle& particle : event.particles) {
            if (particle.status == Status::incoming) {
                energies[incoming++ % 2] = particle.momentum.e;
                before = before + particle.momentum;
            } else if (particle.status == Status::outgoing) {
                after = after + particle.momentum;
                ++outgoing;
            }
        }
    }

    /// Either beam may be along +z. Beams of leptons have a spread of energies.
    [[nodiscard]] bool exceeds_beams(const RunInfo& run) const {
        const double margin =
            std::ranges::any_of(run.beams, [](int id) { return id > -100 && id < 100; }) ? 1.05
                                                                                         : 1.001;
        const auto [low, high] = std::ranges::minmax(run.beam_energies);
        const auto [soft, hard] = std::ranges::minmax(energies);
        return incoming == 2 && low > 0.0 &&
               (soft > margin * low || hard > margin * high || after.e > 1.05 * (low + high));
    }

    [[nodiscard]] bool is_unbalanced() const {
        const auto [e, x, y, z] = after - before;
        return incoming > 0 && outgoing > 0 &&
               std::max({std::abs(e), std::abs(x), std::abs(y), std::abs(z)}) > 1e-3 * before.e;
    }

    std::size_t incoming = 0;
    std::size_t outgoing = 0;
    std::array<double, 2> energies{};
    FourVector<double> before{};
    FourVector<double> after{};
};

[[nodiscard]] inline std::string beam_fault(const RunInfo& run) {
    return sentence({"the particles have more energy than the beams of ", run.beam_energies[0],
                     " and ", run.beam_energies[1], " GeV"});
}

[[nodiscard]] inline std::uint64_t events_in(const std::vector<RunPart>& parts) {
    std::uint64_t events = 0;
    for (const RunPart& part : parts) {
        events += part.events;
    }
    return events;
}

/// What mcnlo's own header says twice.
inline void check_own_header(const RunInfo& run, std::vector<std::string>& lines) {
    const double total = 2.0 * std::sqrt(run.beam_energies[0] * run.beam_energies[1]);
    const auto energy = text::to_number<double>(find_setting(run.settings, "energy").value_or(""));
    if (energy && total > 0.0 && std::abs(*energy - total) > 1e-6 * total) {
        lines.push_back(sentence({"the card in the header has an energy of ", *energy,
                                  " GeV, but the beams have ", total, " GeV"}));
    }
    // Without this key the beams are equal.
    const std::string energies = find_setting(run.settings, "beam-energies").value_or("");
    std::string_view words = energies;
    const double first = text::to_number<double>(text::next_word(words)).value_or(0.5 * total);
    if (energy && std::abs(*energy - total) <= 1e-6 * total &&
        std::abs(first - run.beam_energies[0]) > 1e-6 * first) {
        lines.push_back(sentence({"the card in the header gives the first beam an energy of ",
                                  first, " GeV, but it has ", run.beam_energies[0], " GeV"}));
    }
    const std::string beams = find_setting(run.settings, "beams").value_or("");
    if (total > 0.0 && ((beams == "pp" && run.beams != std::array{2212, 2212}) ||
                        (beams == "ppbar" && run.beams != std::array{2212, -2212}))) {
        lines.push_back(sentence({"the card in the header has ", beams, " beams, but they are ",
                                  run.beams[0], " and ", run.beams[1]}));
    }
}

inline void check_unit_weight(const RunInfo& run, const WeightSums& sums,
                              std::vector<std::string>& lines) {
    const auto is_unit = [&](double size) { return std::abs(size / run.unit_weight - 1.0) < 1e-4; };
    if (sums.greatest_size > 0.0 && run.unit_weight > 0.0 && !run.is_biased() &&
        !(is_unit(sums.least_size) && is_unit(sums.greatest_size))) {
        lines.push_back(sentence({"every weight should have the header's size (XMAXUP) of ",
                                  rounded(run.unit_weight), " pb, but they are from ",
                                  rounded(sums.least_size), " to ", rounded(sums.greatest_size)}));
    }
}

[[nodiscard]] inline std::vector<std::string> named_for(const std::string& file,
                                                        std::vector<std::string> lines) {
    for (std::string& line : lines) {
        line.insert(0, file + ": ");
    }
    return lines;
}

}  // namespace mcnlo::detail
