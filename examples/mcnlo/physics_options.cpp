#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/settings.hpp"
#include "mcnlo/jet_processes.hpp"
#include "mcnlo/physics.hpp"
#include "mcnlo/processes.hpp"
#include "mcnlo/sample_options.hpp"

namespace program {
namespace {

OptionList under(const std::string& heading, OptionList options) {
    for (Option& option : options) {
        option.group = heading;
    }
    return options;
}

OptionList process_options() {
    std::vector<std::string> processes{process_names.begin(), process_names.end()};
    processes.insert(processes.end(), both_charges_names.begin(), both_charges_names.end());
    processes.insert(processes.end(), top_process_names.begin(), top_process_names.end());
    processes.insert(processes.end(), jet_process_names.begin(), jet_process_names.end());
    return under(
        "Process",
        {{"process", Kind::choice, "ww", "What is produced", processes},
         {"beams", Kind::choice, "pp", "What collides", {"pp", "ppbar"}},
         {"energy", Kind::number, "13600", "Of the collision, in GeV"},
         {"beam-energies", Kind::numbers, "", "In its place: along +z and -z, in GeV", {}, 2},
         {.key = "leptons",
          .kind = Kind::choices,
          .fallback = "e mu",
          .help = "Of the first and the second boson, each also a sum such as e+mu; for tops, "
                  "those that a W may give, by default all",
          .choices = {"e", "mu", "tau", "all", "nu", "quarks"},
          .takes_sums = true},
         {"mll",
          Kind::numbers,
          "66 116",
          "Mass window of the products of each Z or photon, in GeV",
          {"inf"},
          2},
         {"mlnu",
          Kind::numbers,
          "0 inf",
          "Mass window of the products of each W, in GeV",
          {"inf"},
          2},
         {"diagrams", Kind::choice, "all", "Of four-lepton processes", {"all", "doubly-resonant"}},
         {"top", Kind::choice, "both", "Of single-top-t and single-top-s", {"both", "t", "tbar"}},
         {"top-decay",
          Kind::choice,
          "all",
          "Its branching fraction is in the weights; semileptonic is for ttbar",
          {"all", "leptonic", "semileptonic", "hadronic", "none"}}});
}

OptionList electroweak_options() {
    const mcnlo::Settings defaults = mcnlo::Electroweak{}.settings();
    OptionList options{{"mass-w", Kind::number, "", "In GeV"},
                       {"mass-z", Kind::number, "", "In GeV"},
                       {"mass-h", Kind::number, "", "In GeV"},
                       {"width-w", Kind::number, "", "In GeV"},
                       {"width-z", Kind::number, "", "In GeV"},
                       {"fermi-constant", Kind::number, "", "In 1/GeV^2"},
                       {"ckm", Kind::numbers, "", "|Vud| |Vus| |Vub| |Vcd| |Vcs| |Vcb|", {}, 6}};
    for (Option& option : options) {
        option.fallback = mcnlo::find_setting(defaults, option.key).value_or("");
    }
    const OptionList top{
        {"mass-t", Kind::number, "172.5", "The pole mass, in GeV"},
        {"width-t",
         Kind::number,
         "auto",
         "Of the top's line shape, in GeV: 0 keeps it on shell, and auto is that at LO",
         {"auto"}}};
    return under("Masses and couplings", std::move(options) + top);
}

}  // namespace

OptionList density_options() {
    return under(
        "QCD",
        {{"pdf", Kind::text, "builtin",
          "builtin, or an LHAPDF set's name, number or folder, with /MEMBER if not 0"},
         {"pdf-checksum", Kind::text, "",
          "Refuse a PDF with another checksum; event files record it"},
         {"pdf-sample-checksum", Kind::text, "", "The same for a few values of the PDF"},
         {"pdf-members-checksum", Kind::text, "", "The same for the members of --variations pdf"},
         {"pdf-2", Kind::text, "", "Of the beam along -z, such as a nuclear set; by default --pdf"},
         {"pdf-2-checksum", Kind::text, "", "As --pdf-checksum"},
         {"pdf-2-sample-checksum", Kind::text, "", "As --pdf-sample-checksum"},
         {"pdf-2-members-checksum", Kind::text, "", "As --pdf-members-checksum"}});
}

OptionList calculation_options() {
    return process_options() + jet_cut_options() + density_options() +
           under(
               "QCD",
               {{"order", Kind::choice, "nlo", "In alpha_s", {"nlo", "lo"}},
                {"scale",
                 Kind::number,
                 "auto",
                 "mt (transverse masses of the bosons or tops), mass (of them together), ht (half "
                 "the sum of all outgoing transverse masses), or GeV; auto is ht with a jet cut, "
                 "else mt",
                 {"auto", "mt", "mass", "ht"}},
                {"mur", Kind::number, "1", "The renormalisation scale over --scale"},
                {"muf", Kind::number, "1", "The factorisation scale over --scale"},
                {"variations",
                 Kind::choices,
                 "none",
                 "Variation weights",
                 {"scale", "scale-9", "pdf"}},
                {"pdf-variations", Kind::texts, "none",
                 "Weights for all members of each SET, or for one as SET/MEMBER"},
                {"pdf-variations-members-checksum", Kind::text, "",
                 "Refuse other members for those"},
                {"subtraction", Kind::choice, "zeta", "Of infrared poles", {"zeta", "standard"}},
                {"zeta", Kind::number, "0.2", "Of the zeta subtraction"},
                {"rho", Kind::number, "0.5", "The soft cut of the standard subtraction"},
                {"omega", Kind::number, "1", "The collinear cut of the standard subtraction"},
                {"partition-power", Kind::number, "2",
                 "Of the FKS partition, with outgoing light partons"}}) +
           sample_options() + electroweak_options();
}

OptionList matching_options() {
    return under(
        "Matching",
        {{"shower",
          Kind::choice,
          "pythia8",
          "What the events are matched to",
          {"pythia8", "herwig7", "herwig6"}},
         {"matching", Kind::choice, "additive", "The scheme", {"additive", "positive"}},
         {"mc-scale",
          Kind::choice,
          "born",
          "Whose momenta set the MC terms' scale",
          {"born", "real"}},
         {"folds", Kind::count, "0", "Emissions a leg in each S weight; 0 suits the process"},
         {"start-factor", Kind::number, "1",
          "pythia8: the starting scale over the singlet's mass, the mean mT or the jet's pT"},
         {"start-falloff", Kind::number, "0",
          "pythia8: the largest share by which it is lowered at random"},
         {"pythia-alpha-s", Kind::number, "0.1365", "pythia8: the shower's alpha_s(mZ)"},
         {"projection",
          Kind::choice,
          "rapidity",
          "herwig6: what recoil keeps",
          {"rapidity", "longitudinal"}},
         {"g-alpha", Kind::number, "1", "herwig6, herwig7: the steepness of the G function"},
         {"g-beta", Kind::number, "0.1", "herwig6, herwig7: the width of the G function"},
         {"g-width", Kind::number, "0.1",
          "coloured processes: gluons below this share of the hard energy are blended into S"},
         {"h-sudakov",
          Kind::choice,
          "on",
          "coloured processes, additive: scale soft H events by a Sudakov factor",
          {"on", "off"}}});
}

}  // namespace program
