#include "mcnlo/histogram_output.hpp"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/analysis/default_analysis.hpp"
#include "mcnlo/analysis/jet_analysis.hpp"
#include "mcnlo/analysis/jets.hpp"
#include "mcnlo/analysis/rivet_labels.hpp"
#include "mcnlo/analysis/yoda.hpp"
#include "mcnlo/command.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/core/text.hpp"

namespace program {
namespace {

/// The band of the weights in one of the band_groups, if they make one, around the cross section.
void report_band(const mcnlo::Histograms& histograms, const std::string& group, double total,
                 Summary& summary) {
    const auto first = std::ranges::find(histograms.variations(), group, &mcnlo::Variation::group);
    const std::string set =
        group == "scale" || group == "pdf" ? "" : mcnlo::text::printable(group) + ": ";
    if (const std::string why = histograms.why_no_band(group); !why.empty()) {
        std::cout << "PDF band          " << set << "none: " << why << '\n';
        return;
    }
    const mcnlo::Band band = histograms.band("total", group);
    summary.set(group + "_band_pb", std::vector{band.low[0], band.high[0]});
    const double down = 1.0 - band.low[0] / total;
    const double up = band.high[0] / total - 1.0;
    std::cout << (group == "scale" ? "scale band        " : "PDF band          ") << set
              << (down < 0.0 ? '+' : '-') << percent(std::abs(down)) << (up < 0.0 ? " -" : " +")
              << percent(std::abs(up));
    if (group != "scale") {
        const bool is_rescaled =
            first->confidence_level >= 0.0 || first->error_type.starts_with("replicas");
        std::cout << " (" << mcnlo::text::printable(first->error_type)
                  << (is_rescaled ? ", one standard deviation)"
                                  : ", at the set's own confidence level, which the file omits)");
    }
    std::cout << '\n';
}

std::optional<double> top_mass_for_bins(const Options& options, const mcnlo::Settings& settings) {
    if (options.text("bins-mass-t") == "auto") {
        return mcnlo::text::to_number<double>(mcnlo::find_setting(settings, "mass-t").value_or(""));
    }
    if (options.number("bins-mass-t") <= 0.0) {
        options.reject("bins-mass-t", "positive, or auto");
    }
    return options.number("bins-mass-t");
}

/// The jets of the histograms. With a cut, only events that have such a jet are counted.
struct Jets {
    std::string algorithm;
    double radius;
    std::optional<mcnlo::JetCut> cut{};
};

bool has_single_top(const std::vector<mcnlo::Binning>& binnings) {
    const auto has = [&](const char* name) {
        return std::ranges::count(binnings, name, &mcnlo::Binning::name) > 0;
    };
    return has("pt_top") && !has("m_tt");
}

/// What the user leaves open follows the jet cut of the run, if it has one. The jet beside a single
/// top gets the same defaults.
Jets jets_for(const Options& options, const mcnlo::Settings& settings,
              const std::vector<mcnlo::Binning>& binnings) {
    const auto recorded = [&](const char* key) {
        return mcnlo::text::to_number<double>(mcnlo::find_setting(settings, key).value_or(""));
    };
    const auto own_or = [&](const char* key, std::optional<double> otherwise) {
        return options.text(key) == "auto" ? otherwise : options.number(key);
    };
    const std::optional<double> least = recorded("min-jet-pt");
    const std::optional<double> min_pt = own_or("cut-jet-pt", least);
    Jets jets{options.text("jet-algorithm"), options.number("jet-radius")};
    if (min_pt || has_single_top(binnings)) {
        if (!options.given("jet-algorithm")) {
            jets.algorithm = "anti-kt";
        }
        if (!options.given("jet-radius")) {
            jets.radius = recorded("jet-cut-radius").value_or(mcnlo::JetCut{}.radius);
        }
    }
    if (!min_pt) {
        return jets;
    }
    if (*min_pt < least.value_or(1.0)) {
        options.reject("cut-jet-pt", "at least " + mcnlo::text::to_text(least.value_or(1.0)) +
                                         (least ? " GeV, the run's min-jet-pt" : " GeV"));
    }
    const double widest = recorded("max-jet-y").value_or(std::numeric_limits<double>::infinity());
    const double max_y = own_or("cut-jet-y", widest).value_or(widest);
    if (max_y <= 0.0) {
        options.reject("cut-jet-y", "positive");
    }
    if (max_y > widest) {
        options.reject("cut-jet-y",
                       "at most " + mcnlo::text::to_text(widest) + ", the run's max-jet-y");
    }
    jets.cut = {*min_pt, max_y, jets.radius};
    return jets;
}

/// Notes the jets in `settings`, and returns the words for them in the report.
std::string record_jets(const Options& options, const std::vector<mcnlo::Binning>& binnings,
                        mcnlo::Settings& settings) {
    using mcnlo::text::to_text;
    const Jets jets = jets_for(options, settings, binnings);
    settings.push_back({"jet-algorithm", jets.algorithm});
    settings.push_back({"jet-radius", to_text(jets.radius)});
    std::string words = jets.algorithm + ", R = " + to_text(jets.radius);
    if (!jets.cut) {
        options.warn_of_no_effect("cut-jet-y", "without --cut-jet-pt");
        return words;
    }
    if (mcnlo::find_setting(settings, "shower") && options.text("cut-jet-pt") == "auto") {
        warn("jets are counted from the generation cut of " + to_text(jets.cut->min_pt) +
             " GeV, but only those well above it are complete; choose --cut-jet-pt");
    }
    settings.push_back({"cut-jet-pt", to_text(jets.cut->min_pt)});
    settings.push_back({"cut-jet-y", to_text(jets.cut->max_y)});
    words += ", pT > " + to_text(jets.cut->min_pt) + " GeV";
    return std::isfinite(jets.cut->max_y) ? words + ", |y| < " + to_text(jets.cut->max_y) : words;
}

}  // namespace

OptionList analysis_options() {
    const mcnlo::BosonCuts cuts;
    using mcnlo::text::to_text;
    OptionList own{
        {"cut-pt", Kind::number, to_text(cuts.pt), "Each boson's least pT in the *_cut histograms"},
        {"cut-y", Kind::number, to_text(cuts.rapidity), "Each boson's greatest |y| in them"},
        {"bins-mass-t",
         Kind::number,
         "auto",
         "The mass that the tops' bins suit, in GeV; auto is the events' own",
         {"auto"}},
        {"cut-jet-pt",
         Kind::number,
         "auto",
         "Count only events with a jet above this, in GeV; auto is the run's min-jet-pt, if any",
         {"auto"}},
        {"cut-jet-y",
         Kind::number,
         "auto",
         "That jet's greatest |y|; auto is the run's max-jet-y",
         {"auto", "inf"}},
        {"jet-algorithm",
         Kind::choice,
         "kt",
         "From FastJet; with a cut on jets or a single top the default is anti-kt",
         {"kt", "anti-kt", "cambridge"}},
        {"jet-radius", Kind::number, to_text(mcnlo::JetOptions{}.radius),
         "In rapidity and azimuth; with a cut on jets or a single top the default is the run's, or "
         "0.4"}};
    for (Option& option : own) {
        option.group = "Histograms";
    }
    return output_option("The histograms: .yoda or .yoda.gz") + own;
}

mcnlo::OutputFile open_histogram_file(const Options& options) {
    if (!has_suffix(options.text("output"), ".yoda")) {
        options.reject("output", "a name that ends in .yoda or .yoda.gz");
    }
    static_cast<void>(make_analysis(options, {}, {}));
    return mcnlo::OutputFile{options.text("output")};
}

mcnlo::Analysis make_analysis(const Options& options, std::span<const mcnlo::Event> examples,
                              const mcnlo::Settings& settings) {
    // Standard output is for results, which credit FastJet in a line of their own.
    fastjet::ClusterSequence::set_fastjet_banner_stream(nullptr);
    mcnlo::Analysis analysis =
        mcnlo::default_analysis(examples, {options.number("cut-pt"), options.number("cut-y")},
                                top_mass_for_bins(options, settings));
    const Jets jets = jets_for(options, settings, analysis.binnings());
    const auto algorithm = jets.algorithm == "kt"        ? mcnlo::JetAlgorithm::kt
                           : jets.algorithm == "anti-kt" ? mcnlo::JetAlgorithm::anti_kt
                                                         : mcnlo::JetAlgorithm::cambridge;
    if (jets.cut) {
        return mcnlo::jet_analysis(std::move(analysis), examples, *jets.cut, algorithm);
    }
    mcnlo::add_jet_observables(analysis, examples, mcnlo::JetFinder{{algorithm, jets.radius}});
    return analysis;
}

void finish_histograms(mcnlo::OutputFile file, const mcnlo::Histograms& histograms,
                       const mcnlo::Estimate& cross_section, mcnlo::Settings settings,
                       const Options& options, Summary& summary) {
    for (const char* const key : {"cut-pt", "cut-y"}) {
        settings.push_back({key, options.text(key)});
    }
    const std::string jets = record_jets(options, histograms.binnings(), settings);
    if (std::ranges::none_of(histograms.binnings(), [](const mcnlo::Binning& binning) {
            return binning.name.ends_with("_cut");
        })) {
        for (const char* const key : {"cut-pt", "cut-y"}) {
            options.warn_of_no_effect(key, "on the histograms of these particles");
        }
    }
    mcnlo::write_yoda(std::move(file), histograms, settings);
    try {
        mcnlo::write_rivet_labels(options.text("output"), histograms.binnings());
    } catch (const mcnlo::Error& error) {
        warn(std::string{"Rivet's plots will lack their labels: "} + error.what());
    }
    summary.set("sigma_pb", cross_section.value);
    summary.set("sigma_error_pb", cross_section.error);
    summary.set("settings", settings);
    const bool is_known = !std::isnan(cross_section.value);
    std::cout << "cross section     "
              << (is_known ? with_error(cross_section.value, cross_section.error) + " pb"
                           : "unknown")
              << '\n';
    for (std::size_t index = 0; index < histograms.variations().size(); ++index) {
        const mcnlo::Bin total = histograms.at("total", index).total;
        std::string name = histograms.variations()[index].name;
        std::ranges::replace(name, '/', '_');
        summary.set("variations_pb/" + name, total.value);
        summary.set("variation_errors_pb/" + name, total.error);
    }
    if (is_known && cross_section.value != 0.0) {
        for (const std::string& group : histograms.band_groups()) {
            report_band(histograms, group, cross_section.value, summary);
        }
    }
    std::cout << "histograms        " << histograms.binnings().size() << " in "
              << options.text("output") << "\njets              " << jets
              << ", by FastJet (arXiv:1111.6097)\n";
}

}  // namespace program
