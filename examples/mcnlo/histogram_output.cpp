#include "mcnlo/histogram_output.hpp"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/analysis/default_analysis.hpp"
#include "mcnlo/analysis/jets.hpp"
#include "mcnlo/analysis/rivet_labels.hpp"
#include "mcnlo/analysis/yoda.hpp"
#include "mcnlo/command.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/core/text.hpp"

namespace program {
namespace {

/// The band of the weights in `group`, if they make one, around the cross section.
void report_band(const mcnlo::Histograms& histograms, const std::string& group, double total,
                 Summary& summary) {
    const auto first = std::ranges::find(histograms.variations(), group, &mcnlo::Variation::group);
    if (first == histograms.variations().end()) {
        return;
    }
    if (const std::string why = histograms.why_no_band(group); !why.empty()) {
        std::cout << "PDF band          none: " << why << '\n';
        return;
    }
    const mcnlo::Band band = histograms.band("total", group);
    summary.set(group + "_band_pb", std::vector{band.low[0], band.high[0]});
    const double down = 1.0 - band.low[0] / total;
    const double up = band.high[0] / total - 1.0;
    std::cout << (group == "scale" ? "scale band        " : "PDF band          ")
              << (down < 0.0 ? '+' : '-') << percent(std::abs(down)) << (up < 0.0 ? " -" : " +")
              << percent(std::abs(up));
    if (group == "pdf") {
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
        {"jet-algorithm", Kind::choice, "kt", "From FastJet", {"kt", "anti-kt", "cambridge"}},
        {"jet-radius", Kind::number, to_text(mcnlo::JetOptions{}.radius),
         "In rapidity and azimuth"}};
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
    const std::string& algorithm = options.text("jet-algorithm");
    const mcnlo::JetFinder jets{{algorithm == "kt"        ? mcnlo::JetAlgorithm::kt
                                 : algorithm == "anti-kt" ? mcnlo::JetAlgorithm::anti_kt
                                                          : mcnlo::JetAlgorithm::cambridge,
                                 options.number("jet-radius")}};
    mcnlo::Analysis analysis =
        mcnlo::default_analysis(examples, {options.number("cut-pt"), options.number("cut-y")},
                                top_mass_for_bins(options, settings));
    mcnlo::add_jet_observables(analysis, examples, jets);
    return analysis;
}

void finish_histograms(mcnlo::OutputFile file, const mcnlo::Histograms& histograms,
                       const mcnlo::Estimate& cross_section, mcnlo::Settings settings,
                       const Options& options, Summary& summary) {
    for (const char* const key : {"cut-pt", "cut-y", "jet-algorithm", "jet-radius"}) {
        settings.push_back({key, options.text(key)});
    }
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
        report_band(histograms, "scale", cross_section.value, summary);
        report_band(histograms, "pdf", cross_section.value, summary);
    }
    std::cout << "histograms        " << histograms.binnings().size() << " in "
              << options.text("output") << "\njets              " << options.text("jet-algorithm")
              << ", R = " << options.text("jet-radius") << ", by FastJet (arXiv:1111.6097)\n";
}

}  // namespace program
