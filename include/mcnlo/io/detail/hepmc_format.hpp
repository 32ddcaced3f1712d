#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/hepmc_layout.hpp"
#include "mcnlo/io/detail/pdf_info.hpp"

namespace mcnlo::detail::hepmc {

/// Turns the events of one run into HepMC3's ASCII format. HepMC3's own writer takes several times
/// as long as the shower does.
class EventFormat {
public:
    explicit EventFormat(const RunInfo& run)
        : beams_{run.beams},
          beam_energies_{run.beam_energies},
          pdf_ids_{run.pdf_id, run.pdf_id_2.value_or(run.pdf_id)},
          variations_{run.variations.size()},
          cross_section_{sentence({"A 0 GenCrossSection ", run.cross_section, " ",
                                   run.cross_section_error, " -1 -1\n"})} {}

    /// If it throws, it has appended nothing.
    void append(std::string& out, const Event& event) const {
        check(event);
        const Record record = record_of(event);
        constexpr std::uint64_t greatest_number = std::numeric_limits<int>::max();
        line(out, 'E', event.number & greatest_number, record.vertices, record.entries.size());
        out += "U GEV MM\nW";
        field(out, event.weight);
        for (const double weight : event.variations) {
            field(out, weight);
        }
        out += '\n';
        out += cross_section_;
        const auto [ids, x, xf, scale] =
            is_known(event.pdf) ? event.pdf : incoming_partons(event, beam_energies_);
        line(out, 'A', 0, pdf_attribute, ids[0], ids[1], x[0], x[1], scale, xf[0], xf[1],
             pdf_ids_[0], pdf_ids_[1]);
        line(out, 'A', 0, process_attribute, event.process);
        for (const auto& [name, member] : scale_attributes) {
            line(out, 'A', 0, name, event.*member);
        }
        if (event.number > greatest_number) {
            line(out, 'A', 0, number_attribute, event.number);
        }
        for (std::size_t index = 0; index < record.entries.size(); ++index) {
            for (std::size_t end = 0; end < 2; ++end) {
                if (const int tag = record.entries[index].particle.colours[end]; tag != 0) {
                    line(out, 'A', index + 1, colour_attributes[end], tag);
                }
            }
            if (const double spin = record.entries[index].particle.helicity;
                spin != unknown_helicity) {
                line(out, 'A', index + 1, helicity_attribute, spin);
            }
        }
        for (int number = 1; const auto& [particle, status, parent] : record.entries) {
            if (number == 5) {
                out += "V -3 0 [3,4]\n";
            }
            const FourVector<double>& p = particle.momentum;
            line(out, 'P', number++, parent, particle.id, p.x, p.y, p.z, p.e, particle.mass,
                 status);
        }
    }

private:
    struct Entry {
        Particle particle;
        int status;
        int parent;  ///< The number of a particle, from 1, or of the collision's vertex.
    };
    struct Record {
        std::vector<Entry> entries;
        int vertices = 3;
    };

    /// A number gets the fewest digits that read back exactly.
    template <class Value>
    static void field(std::string& out, Value value) {
        if constexpr (std::is_arithmetic_v<Value>) {
            std::array<char, 32> text{' '};
            const char* const end =
                std::to_chars(text.data() + 1, text.data() + text.size(), value).ptr;
            out.append(text.data(), static_cast<std::size_t>(end - text.data()));
        } else {
            out.append(" ").append(value);
        }
    }

    template <class... Values>
    static void line(std::string& out, char kind, Values... values) {
        out += kind;
        (field(out, values), ...);
        out += '\n';
    }

    void check(const Event& event) const {
        const auto named = [&](const char* why) {
            return "cannot write event " + std::to_string(event.number) + ": " + why;
        };
        const auto finite = [](double value) { return std::isfinite(value); };
        if (!finite(event.weight) || !std::ranges::all_of(event.variations, finite)) {
            throw NumericalError{named("a weight is not finite")};
        }
        for (const auto& [name, member] : scale_attributes) {
            if (!finite(event.*member)) {
                throw NumericalError{named("a scale or coupling is not finite")};
            }
        }
        if (const auto& [ids, x, xf, scale] = event.pdf;
            !finite(x[0] + x[1] + xf[0] + xf[1] + scale)) {
            throw NumericalError{named("its PDF information is not finite")};
        }
        if (event.variations.size() != variations_) {
            throw InputError{named("it must have a weight for each of the run's variations")};
        }
        if (event.particles.size() < 3) {
            throw InputError{named("it needs two incoming particles and an outgoing one")};
        }
        for (std::size_t index = 0; index < event.particles.size(); ++index) {
            const auto& [id, status, mothers, colours, p, mass, helicity] = event.particles[index];
            if (!finite(p.e + p.x + p.y + p.z + mass + helicity)) {
                throw NumericalError{named("a momentum or helicity is not finite")};
            }
            if ((status == Status::incoming) != (index < 2) ||
                std::cmp_greater(mothers[0], index)) {
                throw InputError{named("the two incoming particles and all mothers must lead")};
            }
        }
    }

    /// The beams, the event's particles, and the remnants. A vertex with one incoming particle has
    /// no line, but counts: the beams' are -1 and -2.
    [[nodiscard]] Record record_of(const Event& event) const {
        constexpr int collision = -3;
        Record record;
        record.entries.reserve(event.particles.size() + 4);
        for (std::size_t side = 0; side < 2; ++side) {
            record.entries.push_back(
                {{.id = beams_[side], .momentum = beam(side), .mass = beam_mass(side)},
                 beam_status,
                 0});
        }
        record.entries.push_back({event.particles[0], parton_status, 1});
        record.entries.push_back({event.particles[1], parton_status, 2});
        std::vector<bool> has_decayed(event.particles.size());
        for (std::size_t index = 2; index < event.particles.size(); ++index) {
            const Particle& particle = event.particles[index];
            const int mother = particle.mothers[0];
            if (mother > 2 && !has_decayed[static_cast<std::size_t>(mother)]) {
                has_decayed[static_cast<std::size_t>(mother)] = true;
                ++record.vertices;
            }
            record.entries.push_back(
                {particle, static_cast<int>(particle.status), mother > 2 ? mother + 2 : collision});
        }
        for (std::size_t side = 0; side < 2; ++side) {
            add_remnant(event.particles[side], side, record);
        }
        return record;
    }

    /// The diquark that a valence quark leaves behind.
    void add_remnant(const Particle& parton, std::size_t side, Record& record) const {
        const int sign = beams_[side] > 0 ? 1 : -1;
        const int flavour = sign * parton.id;
        if (beam_mass(side) > 0.0 && (flavour == 1 || flavour == 2)) {
            const double share = parton.momentum.e / beam_energies_[side];
            record.entries.push_back(
                {{.id = sign * (flavour == 1 ? 2203 : 2101),
                  .colours = {parton.colours[1], parton.colours[0]},
                  .momentum = beam(side) - parton.momentum,
                  .mass = beam_mass(side) * std::sqrt(std::max(1.0 - share, 0.0))},
                 final_status,
                 1 + static_cast<int>(side)});
        }
    }

    [[nodiscard]] double beam_mass(std::size_t side) const {
        return std::abs(beams_[side]) == 2212 ? 0.93827208816 : 0.0;
    }

    [[nodiscard]] FourVector<double> beam(std::size_t side) const {
        const double energy = beam_energies_[side];
        const double momentum = std::sqrt(std::max(square(energy) - square(beam_mass(side)), 0.0));
        return {energy, 0.0, 0.0, side == 0 ? momentum : -momentum};
    }

    std::array<int, 2> beams_;
    std::array<double, 2> beam_energies_;
    std::array<int, 2> pdf_ids_;
    std::size_t variations_;
    std::string cross_section_;
};

}  // namespace mcnlo::detail::hepmc
