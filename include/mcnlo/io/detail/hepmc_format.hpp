#pragma once

#include <HepMC3/Data/GenEventData.h>
#include <HepMC3/GenEvent.h>
#include <HepMC3/GenRunInfo.h>
#include <HepMC3/WriterAscii.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <memory>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/version.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/hepmc_layout.hpp"
#include "mcnlo/io/detail/lhe_header.hpp"

namespace mcnlo::detail::hepmc {

/// Everything before the first event.
[[nodiscard]] inline std::string header(const RunInfo& run, const Provenance& provenance) {
    std::vector<std::string> names{"Default"};
    for (const Variation& variation : run.variations) {
        const std::string& name = variation.name;
        if (name.empty() || name != text::printable(name) || text::contains(name, " ") ||
            std::ranges::count(names, name) > 0) {
            throw InputError{"the weight name " + text::quote(name) +
                             " must be one word that no other weight has, and not Default"};
        }
        names.push_back(name);
    }
    std::string numbers = std::to_string(run.pdf_id);
    for (const double value : {run.cross_section, run.cross_section_error, run.unit_weight}) {
        numbers += ' ' + to_text(checked("the cross section", value, true, "finite"));
    }
    auto record = std::make_shared<HepMC3::GenRunInfo>();
    record->set_weight_names(names);
    record->tools().push_back({"mcnlo", std::string{version}, "MC@NLO matching, hep-ph/0204244"});
    record->add_attribute(header_attribute,
                          std::make_shared<HepMC3::StringAttribute>(lhe::own_tags(run, provenance) +
                                                                    lhe::weight_declarations(run)));
    record->add_attribute(numbers_attribute, std::make_shared<HepMC3::StringAttribute>(numbers));

    // HepMC3's writer gives up the run's lines only when it is done, with the closing line.
    std::ostringstream stream;
    {
        const HepMC3::WriterAscii writer{stream, record};
    }
    const std::string whole = std::move(stream).str();
    return whole.substr(0, whole.rfind(closing_line));
}

/// Turns events into text with HepMC3's own writer. Each thread needs one of its own.
class Formatter {
public:
    explicit Formatter(const RunInfo& run)
        : run_{run},
          cross_section_{to_text(run.cross_section) + ' ' + to_text(run.cross_section_error) +
                         " -1 -1"},
          writer_{stream_, std::make_shared<HepMC3::GenRunInfo>()} {
        stream_.str({});  // Drops the header.
        data_.momentum_unit = HepMC3::Units::GEV;
        data_.length_unit = HepMC3::Units::MM;
    }

    /// What has been added since the last call.
    [[nodiscard]] std::string take() {
        std::string text = std::move(stream_).str();
        stream_.str({});
        return text;
    }

    void add(const Event& event) {
        check(event);
        start(event);
        for (std::size_t side = 0; side < 2; ++side) {
            add_particle({.id = run_.beams[side], .momentum = beam(side), .mass = beam_mass(side)},
                         beam_status, 0);
        }
        // Vertices are numbered as they first occur: a reader counts on that for those of them
        // that have one incoming particle, and therefore no line in the file.
        decays_.assign(event.particles.size(), 0);
        for (std::size_t side = 0; side < 2; ++side) {
            add_particle(event.particles[side], parton_status,
                         add_vertex({static_cast<int>(side) + 1}));
        }
        const int collision = add_vertex({3, 4});
        for (std::size_t index = 2; index < event.particles.size(); ++index) {
            const Particle& particle = event.particles[index];
            int vertex = collision;
            if (const int mother = particle.mothers[0]; mother > 2) {
                int& decay = decays_[static_cast<std::size_t>(mother - 1)];
                vertex = decay = decay == 0 ? add_vertex({mother + 2}) : decay;
            }
            add_particle(particle, static_cast<int>(particle.status), vertex);
        }
        for (std::size_t side = 0; side < 2; ++side) {
            add_remnant(event.particles[side], side);
        }
        record_.read_data(data_);
        writer_.write_event(record_);
    }

private:
    void check(const Event& event) const {
        const auto named = [&](const char* why) {
            return "cannot write event " + std::to_string(event.number) + ": " + why;
        };
        const auto finite = [](double value) { return std::isfinite(value); };
        if (!finite(event.weight) || !std::ranges::all_of(event.variations, finite)) {
            throw NumericalError{named("a weight is not finite")};
        }
        if (event.variations.size() != run_.variations.size()) {
            throw InputError{named("it must have a weight for each of the run's variations")};
        }
        if (event.particles.size() < 3) {
            throw InputError{named("it needs two incoming particles and an outgoing one")};
        }
        for (std::size_t index = 0; index < event.particles.size(); ++index) {
            const auto& [id, status, mothers, colours, p, mass] = event.particles[index];
            if (!finite(p.e + p.x + p.y + p.z + mass)) {
                throw NumericalError{named("a momentum is not finite")};
            }
            if ((status == Status::incoming) != (index < 2) ||
                std::cmp_greater(mothers[0], index)) {
                throw InputError{named("the two incoming particles and all mothers must lead")};
            }
        }
    }

    void start(const Event& event) {
        constexpr std::uint64_t greatest_number = std::numeric_limits<int>::max();
        data_.event_number = static_cast<int>(event.number & greatest_number);
        data_.weights.assign(1, event.weight);
        data_.weights.insert(data_.weights.end(), event.variations.begin(), event.variations.end());
        [](auto&... lists) { (lists.clear(), ...); }(data_.particles, data_.vertices, data_.links1,
                                                     data_.links2, data_.attribute_id,
                                                     data_.attribute_name, data_.attribute_string);

        add_attribute(0, "GenCrossSection", cross_section_);
        add_attribute(0, process_attribute, std::to_string(event.process));
        for (const auto& [name, member] : scale_attributes) {
            add_attribute(0, name, to_text(event.*member));
        }
        if (event.number > greatest_number) {
            add_attribute(0, number_attribute, std::to_string(event.number));
        }
    }

    void add_attribute(int owner, const char* name, std::string value) {
        data_.attribute_id.push_back(owner);
        data_.attribute_name.emplace_back(name);
        data_.attribute_string.push_back(std::move(value));
    }

    void link(int from, int to) {
        data_.links1.push_back(from);
        data_.links2.push_back(to);
    }

    int add_vertex(std::initializer_list<int> incoming) {
        data_.vertices.emplace_back();
        const int vertex = -static_cast<int>(data_.vertices.size());
        for (const int particle : incoming) {
            link(particle, vertex);
        }
        return vertex;
    }

    void add_particle(const Particle& particle, int status, int vertex) {
        const FourVector<double>& p = particle.momentum;
        data_.particles.push_back({particle.id, status, true, particle.mass, {p.x, p.y, p.z, p.e}});
        const int number = static_cast<int>(data_.particles.size());
        if (vertex != 0) {
            link(vertex, number);
        }
        for (std::size_t line = 0; line < 2; ++line) {
            if (particle.colours[line] != 0) {
                add_attribute(number, colour_attributes[line],
                              std::to_string(particle.colours[line]));
            }
        }
    }

    /// The diquark that a valence quark leaves behind.
    void add_remnant(const Particle& parton, std::size_t side) {
        const int sign = run_.beams[side] > 0 ? 1 : -1;
        const int flavour = sign * parton.id;
        if (beam_mass(side) > 0.0 && (flavour == 1 || flavour == 2)) {
            const double share = parton.momentum.e / run_.beam_energies[side];
            add_particle({.id = sign * (flavour == 1 ? 2203 : 2101),
                          .colours = {parton.colours[1], parton.colours[0]},
                          .momentum = beam(side) - parton.momentum,
                          .mass = beam_mass(side) * std::sqrt(std::max(1.0 - share, 0.0))},
                         final_status, -1 - static_cast<int>(side));
        }
    }

    [[nodiscard]] double beam_mass(std::size_t side) const {
        return std::abs(run_.beams[side]) == 2212 ? 0.93827208816 : 0.0;
    }

    [[nodiscard]] FourVector<double> beam(std::size_t side) const {
        const double energy = run_.beam_energies[side];
        const double momentum = std::sqrt(std::max(square(energy) - square(beam_mass(side)), 0.0));
        return {energy, 0.0, 0.0, side == 0 ? momentum : -momentum};
    }

    const RunInfo& run_;
    std::string cross_section_;
    std::ostringstream stream_;
    HepMC3::WriterAscii writer_;
    HepMC3::GenEventData data_{};
    HepMC3::GenEvent record_;
    std::vector<int> decays_;  ///< The vertex in which each particle of the event ends, or 0.
};

}  // namespace mcnlo::detail::hepmc
