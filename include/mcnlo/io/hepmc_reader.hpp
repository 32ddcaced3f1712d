#pragma once

#include <HepMC3/GenEvent.h>
#include <HepMC3/GenParticle.h>
#include <HepMC3/GenVertex.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/hepmc_stream.hpp"
#include "mcnlo/io/detail/lhe_preamble.hpp"
#include "mcnlo/io/provenance.hpp"
#include "mcnlo/sampling/integration.hpp"

namespace mcnlo {

/// By its content, plain or gzip.
[[nodiscard]] inline bool is_hepmc_file(const std::filesystem::path& path) {
    return text::trimmed(detail::InputFile{path}.peek(64)).starts_with("HepMC::");
}

/// Streams a HepMC3 ASCII file, plain or gzip. A truncated or damaged file throws InputError with
/// its line. Link with HepMC3.
///
/// HepMCWriter's files give back the events that it was given. Of other programs' events it keeps
/// the beams, as incoming; the last copy of each W, Z and Higgs boson that decays, as a resonance;
/// and the final particles, whose mother is the resonance that they descend from, if any.
class HepMCReader {
public:
    explicit HepMCReader(const std::filesystem::path& path)
        : stream_{std::make_unique<detail::hepmc::Stream>(path)} {
        read_header();
        is_ahead_ = next();
        if (!is_ahead_) {
            return;
        }
        RunInfo& run = preamble_.run;
        std::size_t side = 0;
        for (const auto& particle : record_->particles()) {
            if (particle->status() == detail::hepmc::beam_status && side < 2) {
                run.beams[side] = particle->pid();
                run.beam_energies[side++] = particle->momentum().e();
            }
        }
        for (auto count = run.variations.size() + 1; count < record_->weights().size(); ++count) {
            run.variations.push_back({std::to_string(count), ""});
        }
    }

    /// Other programs' files give only the beams and the names of the weights.
    [[nodiscard]] const RunInfo& run_info() const { return preamble_.run; }
    [[nodiscard]] const Provenance& provenance() const { return preamble_.provenance; }

    /// False after the last event. Momenta are in GeV, and weights as in the file.
    bool read(Event& event) {
        if (!std::exchange(is_ahead_, false) && !next()) {
            return false;
        }
        read_numbers(event);
        read_particles(event);
        ++events_;
        return true;
    }

    [[nodiscard]] std::uint64_t events_read() const { return events_; }
    /// From 0 to 1; negative for a pipe.
    [[nodiscard]] double fraction_read() const { return stream_->file().fraction_read(); }
    /// In pb, as the latest event that has one states it.
    [[nodiscard]] const std::optional<Estimate>& cross_section() const { return cross_section_; }

private:
    template <class Value>
    [[nodiscard]] Value number(std::string_view& fields, std::string_view name) const {
        const auto value = text::to_number<Value>(text::next_word(fields));
        if (!value) {
            stream_->file().fail("the attribute " + std::string{name} + " lacks a number");
        }
        return *value;
    }

    template <class Value>
    [[nodiscard]] Value attribute(const char* name, Value fallback, int owner = 0) const {
        const std::string value = record_->attribute_as_string(name, owner);
        std::string_view fields = value;
        return value.empty() ? fallback : number<Value>(fields, name);
    }

    void read_header() {
        using namespace detail::hepmc;
        const HepMC3::GenRunInfo& from = stream_->run();
        std::string header;
        for (int piece = 1; !from.attribute_as_string(header_attribute(piece)).empty(); ++piece) {
            header += from.attribute_as_string(header_attribute(piece));
        }
        detail::lhe::read_own_tags(header, stream_->file(), preamble_);
        RunInfo& run = preamble_.run;
        if (!preamble_.is_ours) {
            for (std::size_t index = 1; index < from.weight_names().size(); ++index) {
                run.variations.push_back({from.weight_names()[index], ""});
            }
            return;
        }
        detail::lhe::read_weight_declarations(header, preamble_);
        const std::string numbers = from.attribute_as_string(numbers_attribute);
        std::string_view fields = numbers;
        run.pdf_id = number<int>(fields, numbers_attribute);
        for (double* value : {&run.cross_section, &run.cross_section_error, &run.unit_weight}) {
            *value = number<double>(fields, numbers_attribute);
        }
    }

    bool next() {
        if (!stream_->read(*record_)) {
            return false;
        }
        record_->set_units(HepMC3::Units::GEV, HepMC3::Units::MM);
        if (const std::string stated = record_->attribute_as_string("GenCrossSection");
            !stated.empty()) {
            std::string_view fields = stated;
            cross_section_ = {number<double>(fields, "GenCrossSection"),
                              number<double>(fields, "GenCrossSection")};
        }
        return true;
    }

    void read_numbers(Event& event) const {
        using namespace detail::hepmc;
        const std::vector<double>& weights = record_->weights();
        if (std::max<std::size_t>(weights.size(), 1) != 1 + run_info().variations.size()) {
            stream_->file().fail("the event has another number of weights than the first");
        }
        event.weight = weights.empty() ? 1.0 : weights.front();
        event.variations.assign(weights.begin() + (weights.empty() ? 0 : 1), weights.end());
        event.number =
            attribute(number_attribute, static_cast<std::uint64_t>(record_->event_number()));
        event.process = attribute(process_attribute, s_event);
        for (const auto& [name, member] : scale_attributes) {
            event.*member = attribute(name, 0.0);
        }
    }

    [[nodiscard]] bool is_resonance(const HepMC3::GenParticle& particle) const {
        if (preamble_.is_ours) {
            return particle.status() == static_cast<int>(Status::resonance);
        }
        const int kind = std::abs(particle.pid());
        return kind >= 23 && kind <= 25 && particle.end_vertex() &&
               std::ranges::none_of(particle.end_vertex()->particles_out(), [&](const auto& child) {
                   return child->pid() == particle.pid();
               });
    }

    void read_particles(Event& event) {
        using namespace detail::hepmc;
        const auto& all = std::as_const(*record_).particles();
        event.particles.clear();
        origins_.assign(all.size() + 1, 0);
        for (const auto& particle : all) {
            // A string that joins two systems goes with its first parton.
            const auto vertex = particle->production_vertex();
            const auto parent = static_cast<std::size_t>(
                vertex && !vertex->particles_in().empty() ? vertex->particles_in()[0]->id() : 0);
            const int origin = origins_[parent];
            origins_[static_cast<std::size_t>(particle->id())] = origin;

            const bool is_remnant =
                preamble_.is_ours && parent > 0 && all[parent - 1]->status() == beam_status;
            if (particle->status() == (preamble_.is_ours ? parton_status : beam_status)) {
                event.particles.push_back(converted(*particle, Status::incoming, {0, 0}));
                continue;
            }
            const std::array mothers = origin > 0 ? std::array{origin, origin} : std::array{1, 2};
            if (particle->status() == final_status && !is_remnant) {
                event.particles.push_back(converted(*particle, Status::outgoing, mothers));
            } else if (is_resonance(*particle)) {
                event.particles.push_back(converted(*particle, Status::resonance, mothers));
                origins_[static_cast<std::size_t>(particle->id())] =
                    static_cast<int>(event.particles.size());
            }
        }
    }

    [[nodiscard]] Particle converted(const HepMC3::GenParticle& particle, Status status,
                                     const std::array<int, 2>& mothers) const {
        const auto& names = detail::hepmc::colour_attributes;
        const HepMC3::FourVector& p = particle.momentum();
        return {particle.pid(),
                status,
                mothers,
                {attribute(names[0], 0, particle.id()), attribute(names[1], 0, particle.id())},
                {p.e(), p.x(), p.y(), p.z()},
                particle.generated_mass()};
    }

    std::unique_ptr<detail::hepmc::Stream> stream_;
    std::unique_ptr<HepMC3::GenEvent> record_ = std::make_unique<HepMC3::GenEvent>();
    detail::lhe::Preamble preamble_;
    std::optional<Estimate> cross_section_;
    std::vector<int> origins_;  ///< For each of the file's particles, its resonance in the event.
    std::uint64_t events_ = 0;
    bool is_ahead_ = false;
};

}  // namespace mcnlo
