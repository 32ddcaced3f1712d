#include "mcnlo/jet_processes.hpp"

#include <string>

#include "mcnlo/process/boson_jet.hpp"
#include "mcnlo/process/dijet.hpp"
#include "mcnlo/process/higgs_jet.hpp"
#include "mcnlo/process/jet_cut.hpp"

namespace program {
namespace {

/// `cut` has the process's defaults.
mcnlo::JetCut make_jet_cut(const Options& options, mcnlo::JetCut cut = {}) {
    if (options.text("min-jet-pt") != "auto") {
        cut.min_pt = options.number("min-jet-pt");
    }
    if (options.text("max-jet-y") != "none") {
        cut.max_y = options.number("max-jet-y");
    }
    cut.radius = options.number("jet-cut-radius");
    return cut;
}

}  // namespace

OptionList jet_cut_options() {
    OptionList options{
        {"min-jet-pt",
         Kind::number,
         "auto",
         "Of at least one anti-kt jet, in GeV; auto is 20, and 100 for jj. Events need it well "
         "below the cuts of their analysis",
         {"auto"}},
        {"max-jet-y", Kind::number, "none", "That jet's greatest |rapidity|", {"none", "inf"}},
        {"jet-cut-radius", Kind::number, "0.4", "Its radius, in rapidity and azimuth"}};
    for (Option& option : options) {
        option.group = "Processes with a jet";
    }
    return options;
}

mcnlo::AnyQcdProcess make_jet_process(const Options& options, const mcnlo::Decays& decays,
                                      const mcnlo::Electroweak& parameters) {
    const std::string& name = options.text("process");
    if (name == "jj") {
        return mcnlo::Dijet{make_jet_cut(options, mcnlo::Dijet::default_cut)};
    }
    if (name == "hj") {
        return mcnlo::HiggsJet{make_jet_cut(options), parameters};
    }
    if (name == "zj") {
        return mcnlo::ZJet{decays, make_jet_cut(options), parameters};
    }
    const auto charge = name == "wj"    ? mcnlo::Charge::both
                        : name == "w+j" ? mcnlo::Charge::plus
                                        : mcnlo::Charge::minus;
    return mcnlo::WJet{charge, decays, make_jet_cut(options), parameters};
}

}  // namespace program
