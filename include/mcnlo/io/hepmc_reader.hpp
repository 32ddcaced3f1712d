#pragma once

#include <HepMC3/GenEvent.h>
#include <HepMC3/GenParticle.h>
#include <HepMC3/GenVertex.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <iterator>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/hepmc_parents.hpp"
#include "mcnlo/io/detail/hepmc_stream.hpp"
#include "mcnlo/io/detail/hepmc_totals.hpp"
#include "mcnlo/io/detail/lhe_preamble.hpp"
#include "mcnlo/io/detail/merge_plan.hpp"
#include "mcnlo/io/detail/pdf_info.hpp"
#include "mcnlo/io/detail/weight_groups.hpp"
#include "mcnlo/io/provenance.hpp"
#include "mcnlo/sampling/integration.hpp"

namespace mcnlo {

/// By its content, plain or gzip.
[[nodiscard]] inline bool is_hepmc_file(const std::filesystem::path& path) {
    detail::InputFile file{path};
    return detail::hepmc::start_of_listing(file) != std::string_view::npos;
}

/// Streams a HepMC3 ASCII file, plain or gzip. A truncated or damaged file throws InputError with
/// its line. Link with HepMC3.
///
/// HepMCWriter's files give back the events that it was given. Of other programs' events it keeps
/// the beams, as incoming; as resonances, the last copy of each top, W, Z and Higgs boson that
/// decays, and the quark that a top decays to, before it radiates; and the final particles. The
/// mother of each is the resonance that it descends from, if any.
class HepMCReader {
public:
    /// Whether another program's file must end with HepMC3's last line, which shows it to be whole.
    enum class Ending {
        required,  ///< A file without it is taken to be truncated.
        optional,  ///< The file may end after any event.
    };

    /// Opens the file, and reads as far as its first event.
    explicit HepMCReader(const std::filesystem::path& path, Ending ending = Ending::required)
        : stream_{std::make_unique<detail::hepmc::Stream>(path)},
          preamble_{preamble_of_listing()},
          names_{stream_->run().weight_names()},
          parts_{preamble_.provenance.parts} {
        if (ending == Ending::optional && !has_weights_in_pb()) {
            stream_->allow_open_end();
        }
        is_ahead_ = next();
        if (!has_weights_in_pb()) {
            name_foreign_weights();
        }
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
    }

    /// Other programs' files give only the beams and the names of the weights.
    [[nodiscard]] const RunInfo& run_info() const { return preamble_.run; }
    /// Which events the file holds, and how they were made.
    [[nodiscard]] const Provenance& provenance() const { return preamble_.provenance; }

    /// False after the last event. Momenta are in GeV, and weights as in the file.
    bool read(Event& event) {
        if (!std::exchange(is_ahead_, false) && !next()) {
            return false;
        }
        read_numbers(event);
        read_particles(event);
        ++events_;
        totals_.add(event.weight);
        exceeds_beams_.note_if(detail::EventBalance{event}.exceeds_beams(run_info()), events_);
        return true;
    }

    /// How many events `read` has given so far.
    [[nodiscard]] std::uint64_t events_read() const { return events_; }
    /// From 0 to 1; negative for a pipe.
    [[nodiscard]] double fraction_read() const { return stream_->file().fraction_read(); }
    /// In pb, as the latest event that has one states it; for joined files, the mean of those.
    [[nodiscard]] const std::optional<Estimate>& cross_section() const { return totals_.stated(); }

    /// A line for each way in which the file contradicts itself. Ask after the last event.
    [[nodiscard]] std::vector<std::string> warnings() const {
        std::vector<std::string> lines = stream_->warnings();
        std::ranges::copy(preamble_.contradictions, std::back_inserter(lines));
        if (is_ours()) {
            detail::check_own_header(run_info(), lines);
            totals_.check_header(run_info(), detail::events_in(parts_), lines);
        }
        totals_.check_weights(has_weights_in_pb(), run_info().is_biased(), lines);
        exceeds_beams_.report(detail::beam_fault(run_info()), lines);
        return detail::named_for(stream_->file().name(), std::move(lines));
    }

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
        if (!is_ours()) {  // Other programs may mean something else by the name.
            return text::to_number<Value>(text::next_word(fields)).value_or(fallback);
        }
        return value.empty() ? fallback : number<Value>(fields, name);
    }

    [[nodiscard]] bool is_ours() const { return preamble_.init.is_ours; }
    /// As in our own files, and in those that examples/pythia8 makes of them.
    [[nodiscard]] bool has_weights_in_pb() const { return preamble_.init.has_weights_in_pb(); }

    [[nodiscard]] detail::lhe::Preamble preamble_of_listing() const {
        using namespace detail::hepmc;
        const HepMC3::GenRunInfo& from = stream_->run();
        std::string header = from.attribute_as_string(weights_attribute);
        for (int piece = 1; !from.attribute_as_string(header_attribute(piece)).empty(); ++piece) {
            header += from.attribute_as_string(header_attribute(piece));
        }
        detail::lhe::Preamble preamble;
        detail::lhe::read_own_tags(header, stream_->file(), preamble);
        RunInfo& run = preamble.run;
        run.variations = declared_variations(detail::lhe::declared_weights(header, true));
        const std::vector<std::string>& names = from.weight_names();
        const bool is_as_declared =
            !names.empty() && std::ranges::equal(std::span{names}.subspan(1), run.variations, {},
                                                 {}, &Variation::name);
        if (preamble.init.is_ours && !is_as_declared) {
            stream_->file().fail("the weights' names are not those that mcnlo's header declares");
        }
        preamble.init.strategy = is_as_declared && !header.empty() ? -4 : 0;
        if (preamble.init.is_ours) {
            const std::string numbers = from.attribute_as_string(numbers_attribute);
            std::string_view fields = numbers;
            run.pdf_id = number<int>(fields, numbers_attribute);
            for (double* value : {&run.cross_section, &run.cross_section_error, &run.unit_weight}) {
                *value = number<double>(fields, numbers_attribute);
            }
            if (!text::trimmed(fields).empty()) {
                run.pdf_id_2 = number<int>(fields, numbers_attribute);
            }
        }
        return preamble;
    }

    /// The nominal weight is the first, unless another has one of the names that Rivet looks for.
    void name_foreign_weights() {
        const auto is_nominal = [](const std::string& name) {
            const std::string lower = text::lower_case(name);
            return lower == "default" || lower == "weight" || lower == "nominal" || lower == "0";
        };
        const auto named = std::ranges::find_if(names_, is_nominal);
        nominal_ = named == names_.end() ? 0 : static_cast<std::size_t>(named - names_.begin());
        const std::size_t count = is_ahead_ ? record_->weights().size() : names_.size();
        std::vector<detail::WeightDeclaration> weights;
        for (std::size_t index = 0; index < count; ++index) {
            if (index != nominal_) {
                weights.push_back(detail::undeclared_weight(
                    index < names_.size() ? names_[index] : std::to_string(index)));
            }
        }
        has_weights_ = count > 0;
        preamble_.run.variations = declared_variations(weights);
        Event first;
        if (is_ahead_) {
            read_weights(first);
        }
        const detail::WeightGroups groups{std::move(weights),
                                          {.weight = first.weight, .variations = first.variations}};
        preamble_.run.variations = groups.variations();
        if (!groups.contradiction().empty()) {
            preamble_.contradictions.push_back(groups.contradiction());
        }
    }

    /// Files that were joined with cat must be what a merge would accept.
    void join_listing() {
        detail::lhe::Preamble other = preamble_of_listing();
        other.run.beams = run_info().beams;
        other.run.beam_energies = run_info().beam_energies;
        std::optional<std::string> cause;
        if (other.init.is_ours != is_ours() || stream_->run().weight_names() != names_) {
            cause = "their programs or weights differ";
        } else if (is_ours()) {
            cause = detail::mismatch(run_info(), other.run);
        }
        if (cause) {
            stream_->file().fail("files were joined here, but " + *cause);
        }
        std::ranges::copy(other.provenance.parts, std::back_inserter(parts_));
        std::vector<detail::FiledPart> filed;
        filed.reserve(parts_.size());
        for (const RunPart& part : parts_) {
            filed.emplace_back(part, "a part of " + stream_->file().name());
        }
        detail::refuse_overlaps(std::move(filed));
        totals_.start_listing();
    }

    bool next() {
        const std::size_t listings = stream_->listings();
        if (!stream_->read(*record_)) {
            return false;
        }
        if (stream_->listings() != listings) {
            join_listing();
        }
        record_->set_units(HepMC3::Units::GEV, HepMC3::Units::MM);
        const std::string stated = record_->attribute_as_string("GenCrossSection");
        std::string_view fields = stated;
        // A running estimate may start as NaN.
        if (const auto value = text::to_number<double>(text::next_word(fields))) {
            totals_.state({*value, text::to_number<double>(text::next_word(fields)).value_or(0.0)});
        } else if (!stated.empty() && !text::contains(text::lower_case(stated), "nan")) {
            stream_->file().fail("the attribute GenCrossSection lacks a number");
        }
        return true;
    }

    void read_weights(Event& event) const {
        const std::vector<double>& weights = record_->weights();
        if (weights.size() != (has_weights_ ? 1 + run_info().variations.size() : 0)) {
            stream_->file().fail("the event has another number of weights than the first");
        }
        event.weight = has_weights_ ? weights[nominal_] : 1.0;
        event.variations = weights;
        if (has_weights_) {
            event.variations.erase(event.variations.begin() +
                                   static_cast<std::ptrdiff_t>(nominal_));
        }
    }

    void read_numbers(Event& event) const {
        using namespace detail::hepmc;
        read_weights(event);
        event.pdf =
            detail::read_pdf_info(record_->attribute_as_string(pdf_attribute)).value_or(PdfInfo{});
        event.number =
            attribute(number_attribute, static_cast<std::uint64_t>(record_->event_number()));
        event.process = attribute(process_attribute, s_event);
        for (const auto& [name, member] : scale_attributes) {
            event.*member = attribute(name, 0.0);
        }
    }

    [[nodiscard]] bool is_resonance(const HepMC3::GenParticle& particle,
                                    const HepMC3::GenParticle* parent) const {
        using detail::hepmc::is_top;
        if (is_ours()) {
            return particle.status() == static_cast<int>(Status::resonance);
        }
        const int kind = std::abs(particle.pid());
        if (kind <= 5 && parent != nullptr && is_top(*parent)) {
            return particle.end_vertex() && is_last_copy(*parent);
        }
        return (is_top(particle) || (kind >= 23 && kind <= 25)) && is_last_copy(particle);
    }

    /// False for a final particle.
    [[nodiscard]] static bool is_last_copy(const HepMC3::GenParticle& particle) {
        return particle.end_vertex() &&
               std::ranges::none_of(particle.end_vertex()->particles_out(), [&](const auto& child) {
                   return child->pid() == particle.pid();
               });
    }

    /// The particles' numbers in the file's order, but with the beams first, and each parent
    /// before its children.
    [[nodiscard]] std::vector<std::size_t> parents_first(
        std::span<const std::size_t> parents) const {
        const auto& all = std::as_const(*record_).particles();
        std::vector<std::size_t> order;
        std::vector<bool> is_placed(all.size() + 1);
        for (const bool only_beams : {true, false}) {
            for (std::size_t number = 1; number <= all.size(); ++number) {
                if (only_beams && all[number - 1]->status() != detail::hepmc::beam_status) {
                    continue;
                }
                const auto start = std::ssize(order);
                for (std::size_t at = number; at > 0 && !is_placed[at]; at = parents[at]) {
                    is_placed[at] = true;
                    order.push_back(at);
                }
                std::reverse(order.begin() + start, order.end());
            }
        }
        return order;
    }

    void read_particles(Event& event) {
        using namespace detail::hepmc;
        const auto& all = std::as_const(*record_).particles();
        event.particles.clear();
        origins_.assign(all.size() + 1, 0);
        const std::vector<std::size_t> parents = parents_in(*record_);
        for (const std::size_t position : parents_first(parents)) {
            const auto& particle = all[position - 1];
            const std::size_t parent = parents[position];
            const int origin = origins_[parent];
            origins_[static_cast<std::size_t>(particle->id())] = origin;

            const bool is_remnant =
                is_ours() && parent > 0 && all[parent - 1]->status() == beam_status;
            if (particle->status() == (is_ours() ? parton_status : beam_status)) {
                event.particles.push_back(converted(*particle, Status::incoming, {0, 0}));
                continue;
            }
            const std::array mothers = origin > 0 ? std::array{origin, origin} : std::array{1, 2};
            if (particle->status() == final_status && !is_remnant) {
                event.particles.push_back(converted(*particle, Status::outgoing, mothers));
            } else if (is_resonance(*particle, parent > 0 ? all[parent - 1].get() : nullptr)) {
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
                particle.generated_mass(),
                attribute(detail::hepmc::helicity_attribute, unknown_helicity, particle.id())};
    }

    std::unique_ptr<detail::hepmc::Stream> stream_;
    std::unique_ptr<HepMC3::GenEvent> record_ = std::make_unique<HepMC3::GenEvent>();
    detail::lhe::Preamble preamble_;
    std::vector<std::string> names_;  ///< Of all weights.
    std::vector<RunPart> parts_;      ///< Of all listings so far.
    std::size_t nominal_ = 0;
    bool has_weights_ = true;
    detail::hepmc::Totals totals_;
    detail::Fault exceeds_beams_;
    std::vector<int> origins_;  ///< For each of the file's particles, its resonance in the event.
    std::uint64_t events_ = 0;
    bool is_ahead_ = false;
};

}  // namespace mcnlo
