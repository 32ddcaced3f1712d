#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <iostream>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <system_error>
#include <type_traits>
#include <utility>
#include <vector>

#include "mcnlo/command.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/damping.hpp"
#include "mcnlo/event_sink.hpp"
#include "mcnlo/herwig_input.hpp"
#include "mcnlo/io/hepmc_reader.hpp"
#include "mcnlo/io/hepmc_writer.hpp"
#include "mcnlo/io/lhe_reader.hpp"
#include "mcnlo/io/lhe_writer.hpp"
#include "mcnlo/pdf_sets.hpp"
#include "mcnlo/pythia_commands.hpp"
#include "mcnlo/pythia_job.hpp"
#include "mcnlo/sampling/ordered_map.hpp"
#include "mcnlo/shower/builtin_shower.hpp"
#include "mcnlo/showering_sink.hpp"

namespace program {
namespace {

mcnlo::ShowerOptions shower_options_of(const Options& options) {
    mcnlo::ShowerOptions chosen{.lambda = options.number("shower-lambda"),
                                .quark_cutoff = options.number("shower-quark-cutoff"),
                                .gluon_cutoff = options.number("shower-gluon-cutoff"),
                                .spacelike_cutoff = options.number("shower-spacelike-cutoff"),
                                .h_veto_factor = options.number("shower-h-veto-factor")};
    if (const std::string& retry = options.text("shower-retry"); retry != "auto") {
        chosen.retry = retry == "event" ? mcnlo::Retry::event : mcnlo::Retry::forced;
    }
    return chosen;
}

bool needs_damping(const mcnlo::RunInfo& run) {
    return mcnlo::find_setting(run.settings, "matching") == "positive" &&
           mcnlo::find_setting(run.settings, "order") != "lo";
}

/// Names the file in the errors of `step`.
template <class Step>
auto about_file(const std::string& file, Step step) {
    try {
        return step();
    } catch (const mcnlo::InputError& error) {
        throw mcnlo::InputError{file + ": " + error.what()};
    }
}

mcnlo::BuiltinShower shower_for_file(const mcnlo::RunInfo& run, const Options& typed) {
    const std::string& input = typed.files().front();
    mcnlo::ShowerOptions chosen = shower_options_of(typed);
    if (typed.given("seed")) {
        chosen.seed = typed.count("seed");
    }
    Options recorded{calculation_options() + matching_options()};
    for (const char* const key : {"pdf", "pdf-2"}) {
        if (typed.given(key)) {
            recorded.set(key, typed.text(key), typed.origin(key));
        }
    }
    // The shower refuses other showers' files itself, and should before their densities are sought.
    if (run.shower == "herwig6") {
        mcnlo::Settings wanted = run.settings;
        std::erase_if(wanted, [&](const mcnlo::Setting& setting) {
            const bool is_other_set =
                setting.key.ends_with("checksum") && typed.given(guarded_by(setting.key));
            return !needs_damping(run) && (is_other_set || !setting.key.starts_with("pdf"));
        });
        recorded.adopt(wanted, input);
    }
    const auto set_of = [&](const std::string& key, auto make) {
        try {
            return make(recorded);
        } catch (const mcnlo::InputError& error) {
            throw mcnlo::InputError{std::string{error.what()} +
                                    (typed.given(key) ? "" : " (see --" + key + ")")};
        }
    };
    const mcnlo::AnyDensity density = set_of("pdf", make_density);
    chosen.pdf_2 = set_of("pdf-2", make_second_density);
    if (run.shower == "herwig6" && needs_damping(run)) {
        chosen.damping = make_damping(recorded, density);
    }
    auto shower = about_file(input, [&] { return mcnlo::BuiltinShower{run, density, chosen}; });
    if (!mcnlo::same_density(density.settings(), run.settings) ||
        mcnlo::find_setting(shower.run_info().settings, "shower-pdf-2-checksum")) {
        warn("the shower's PDFs are not those that " + input + " was made with");
    }
    return shower;
}

/// Reads a batch, and then has the threads work on its blocks.
template <class Reader>
void pass_events(Reader& reader, EventSink& sink, const Options& options, Summary& summary) {
    constexpr std::size_t block = 250;
    std::vector<mcnlo::Event> batch(block * 16 * std::min(options.threads(), 32U));
    Progress progress{"shower", sink.shows_progress() ? options.with("quiet", "true") : options};
    std::uint64_t negative = 0;
    for (std::size_t count = batch.size(); count == batch.size();) {
        for (count = 0; count < batch.size() && reader.read(batch[count]); ++count) {
            negative += batch[count].weight < 0.0 ? 1U : 0U;
        }
        mcnlo::ordered_map(
            (count + block - 1) / block, options.threads(),
            [&](std::uint64_t task) {
                const auto events =
                    std::span{batch}.subspan(task * block, std::min(block, count - task * block));
                return about_file(options.files().front(), [&] { return sink.prepare(events); });
            },
            [&](const std::function<void()>& write) {
                write();
                progress.update(reader.fraction_read());
            });
    }
    sink.close(summary);
    remove_pythia_commands(options.text("output"));
    remove_herwig_input(options.text("output"));

    const mcnlo::RunInfo& run = reader.run_info();
    const std::uint64_t events = reader.events_read();
    const double seconds = progress.finish(std::to_string(events) + " events");
    for (const std::string& line : reader.warnings()) {
        warn(line);
    }
    summary.set("sigma_pb", run.cross_section);
    summary.set("sigma_error_pb", run.cross_section_error);
    summary.set("negative_fraction", static_cast<double>(negative) / static_cast<double>(events));
    summary.set("events", events);
    summary.set("events_per_second", static_cast<double>(events) / seconds);
    summary.set("output", options.text("output"));
    std::cout << "cross section     " << with_error(run.cross_section, run.cross_section_error)
              << " pb\nevents            " << events << " from " << options.files().front()
              << " to " << options.text("output") << '\n';
}

void pass_through_pythia(mcnlo::LheReader& reader, const Options& options, Summary& summary) {
    require_pythia(options.lines("pythia-set"));
    if (!is_hepmc_output(options) && options.text("output") != "/dev/null") {
        options.reject("output", "a HepMC3 file for Pythia's events");
    }
    std::uint64_t events = 0;
    for (const mcnlo::RunPart& part : reader.provenance().parts) {
        events += part.events;
    }
    const auto sink =
        pythia_sink(mcnlo::OutputFile{options.text("output")}, reader.run_info(), events, options);
    pass_events(reader, *sink, options, summary);
}

void run_shower(const Options& options, Summary& summary) {
    const std::string& input = options.files().front();
    const std::string& output = options.text("output");
    const bool to_lhe = !is_hepmc_output(options) && output != "/dev/null";
    if (std::error_code absent; std::filesystem::equivalent(input, output, absent)) {
        options.reject("output", "another file than the input");
    }
    const auto run = [&](auto& reader, std::optional<mcnlo::BuiltinShower> shower) {
        const auto into = [&]<class Writer>(std::type_identity<Writer>) {
            ShoweringSink<Writer> sink{
                mcnlo::OutputFile{output}, reader.run_info(),
                // A Les Houches file's parts describe the events as they were generated.
                to_lhe ? mcnlo::Provenance{reader.provenance().options} : reader.provenance(),
                std::move(shower)};
            pass_events(reader, sink, options, summary);
        };
        to_lhe ? into(std::type_identity<mcnlo::LheWriter>{})
               : into(std::type_identity<mcnlo::HepMCWriter>{});
    };
    // Looking at a pipe would use up its first bytes.
    if (!std::filesystem::is_regular_file(input) || !mcnlo::is_hepmc_file(input)) {
        mcnlo::LheReader reader{input};
        if (reader.run_info().shower == "pythia8") {
            pass_through_pythia(reader, options, summary);
        } else {
            run(reader, shower_for_file(reader.run_info(), options));
        }
        return;
    }
    mcnlo::HepMCReader reader{input};
    if (!to_lhe || reader.run_info().shower != mcnlo::BuiltinShower::showered) {
        throw mcnlo::InputError{input + ": HepMC3 events are already showered; those of the " +
                                "built-in shower can be copied to a .lhe file, for Pythia to " +
                                "hadronize"};
    }
    run(reader, std::nullopt);
}

Command shower_command() {
    const OptionList own{
        {"seed", Kind::count, "", "Of the shower; the default is the file's"},
        {"pdf", Kind::text, "",
         "A set or its folder; the default is the file's set, from LHAPDF_DATA_PATH"},
        {"pdf-2", Kind::text, "", "The same for the beam along -z, if it has a set of its own"}};
    return {"shower", "Run Pythia 8 or the built-in shower, whichever the events are matched to",
            Arguments::one_file,
            output_option("X.hepmc, or X.lhe for Pythia to hadronize; add .gz to compress") + own +
                pythia_options() + built_in_shower_options(),
            run_shower};
}

const Registration shower_registration{shower_command};

}  // namespace

OptionList built_in_shower_options() {
    using mcnlo::text::to_text;
    const mcnlo::ShowerOptions usual;
    OptionList options{{"shower-lambda", Kind::number, to_text(usual.lambda),
                        "Five-flavour Lambda in GeV; 0 takes it from the PDF's alpha_s(mZ)"},
                       {"shower-quark-cutoff", Kind::number, to_text(usual.quark_cutoff),
                        "GeV above a quark's mass"},
                       {"shower-gluon-cutoff", Kind::number, to_text(usual.gluon_cutoff),
                        "GeV above the gluon's effective mass"},
                       {"shower-spacelike-cutoff", Kind::number, to_text(usual.spacelike_cutoff),
                        "Where backward evolution stops, in GeV"},
                       {"shower-h-veto-factor", Kind::number, to_text(usual.h_veto_factor),
                        "A factor on the greatest pT in showers of H events"},
                       {"shower-retry",
                        Kind::choice,
                        "auto",
                        "What is drawn again if a beam runs short: the splitting (auto, forced), "
                        "or the whole event as in HERWIG",
                        {"auto", "event", "forced"}}};
    for (Option& option : options) {
        option.group = "Built-in shower";
    }
    return options;
}

std::unique_ptr<EventSink> hepmc_sink(mcnlo::OutputFile file, const mcnlo::RunInfo& run,
                                      const mcnlo::Provenance& provenance,
                                      const mcnlo::Matched& matched,
                                      const mcnlo::AnyDensity& density, const Options& options) {
    mcnlo::ShowerOptions chosen = shower_options_of(options);
    chosen.pdf_2 = make_second_density(options);
    if (needs_damping(run)) {
        chosen.damping = make_damping(matched);
    }
    return std::make_unique<ShoweringSink<mcnlo::HepMCWriter>>(
        std::move(file), run, provenance, mcnlo::BuiltinShower{run, density, std::move(chosen)});
}

}  // namespace program
