#pragma once

// Opt-in, since it needs Pythia 8 and HepMC3.

#include <HepMC3/Attribute.h>
#include <HepMC3/GenEvent.h>
#include <HepMC3/Version.h>
#include <HepMC3/WriterAscii.h>
#include <Pythia8/Pythia.h>
#include <Pythia8Plugins/HepMC3.h>

#include <cstddef>
#include <cstdint>
#include <initializer_list>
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
#include "mcnlo/io/detail/hepmc_header.hpp"
#include "mcnlo/io/detail/hepmc_layout.hpp"
#include "mcnlo/io/detail/lhe_header.hpp"
#include "mcnlo/io/detail/pdf_info.hpp"
#include "mcnlo/io/output_file.hpp"

namespace mcnlo {

/// Writes Pythia's whole records as HepMC3 ASCII, with the weights, numbers and cross section of
/// the run that a Pythia8Driver gave it. The file appears only in close().
class Pythia8HepMCWriter {
public:
    /// An event that is formatted and compressed.
    using Block = OutputFile::Chunk;

    /// The header records the run's card and `commands`, which are those that Pythia got.
    Pythia8HepMCWriter(OutputFile file, RunInfo run, const std::vector<std::string>& commands)
        : file_{std::move(file)}, run_{std::move(run)} {
        file_.write(header(commands));
    }

    /// `record` is what Pythia made of `hard`. Any number of threads may call this, also while
    /// another one writes.
    [[nodiscard]] Block format(Pythia8::Event& record, const Event& hard) const {
        if (record.size() < 4) {
            throw InputError{"with PartonLevel:all = off, Pythia has no event record to write"};
        }
        constexpr std::uint64_t greatest_number = std::numeric_limits<int>::max();
        HepMC3::GenEvent event;
        HepMC3::Pythia8ToHepMC3 converter;
        converter.set_free_parton_warnings(false);
        converter.fill_next_event(record, &event, static_cast<int>(hard.number & greatest_number));
        describe(hard, event);

        std::ostringstream stream;
        HepMC3::WriterAscii writer{stream};
        writer.set_precision(11);
        writer.write_event(event);
        writer.close();
        // HepMC3 writes only whole listings.
        const std::string listing = stream.str();
        const std::size_t begin = listing.find("\nE ") + 1;
        return file_.encode(
            listing.substr(begin, listing.rfind(detail::hepmc::closing_line) - begin));
    }

    /// Appends what format() made.
    void write(const Block& block) { file_.write(block); }

    /// Without this call, everything that was written is discarded.
    void close() {
        file_.write(std::string{detail::hepmc::closing_line} + "\n\n");
        file_.close();
    }

private:
    [[nodiscard]] std::string header(const std::vector<std::string>& commands) const {
        using namespace detail::hepmc;
        using detail::sentence;
        const std::string declared = detail::lhe::weight_declarations(run_);
        std::string lines;
        for (const std::string& command : commands) {
            lines += command + '\n';
        }
        return sentence({"HepMC::Version ", HepMC3::version(), "\n", opening_line, "\n",
                         run_line("W ", weight_names(run_)), "T mcnlo\\|", version,
                         "\\|MC@NLO matching, hep-ph/0204244\nT Pythia8\\|", PYTHIA_VERSION,
                         "\\|Shower and hadronization\n",
                         // This tells HepMCReader that the weights are in pb, and how they combine.
                         run_line(sentence({"A ", weights_attribute, " "}),
                                  declared.empty() ? "<initrwgt></initrwgt>" : declared),
                         run_line("A mcnlo_card ", detail::lhe::card_lines(run_.settings)),
                         run_line("A pythia8_commands ", lines)});
    }

    void describe(const Event& hard, HepMC3::GenEvent& event) const {
        using namespace detail::hepmc;
        event.weights() = hard.variations;
        event.weights().insert(event.weights().begin(), hard.weight);
        const auto add = [&](const char* name, std::initializer_list<detail::Phrase> fields) {
            event.add_attribute(
                name, std::make_shared<HepMC3::StringAttribute>(detail::sentence(fields)));
        };
        add("GenCrossSection", {run_.cross_section, " ", run_.cross_section_error, " -1 -1"});
        const auto [ids, x, xf, scale] = detail::is_known(hard.pdf)
                                             ? hard.pdf
                                             : detail::incoming_partons(hard, run_.beam_energies);
        add(pdf_attribute, {ids[0], " ", ids[1], " ", x[0], " ", x[1], " ", scale, " ", xf[0], " ",
                            xf[1], " ", run_.pdf_id, " ", run_.pdf_id_2.value_or(run_.pdf_id)});
        add(process_attribute, {hard.process});
        for (const auto& [name, member] : scale_attributes) {
            add(name, {hard.*member});
        }
    }

    OutputFile file_;
    RunInfo run_;
};

}  // namespace mcnlo
