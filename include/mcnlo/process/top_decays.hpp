#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/process/decays.hpp"

namespace mcnlo {

/// How many of a top pair's W bosons give leptons: any number, two, one, or none of them. With
/// `none` the tops themselves are stable. A single top has no `semileptonic` decay.
enum class TopDecay {
    none,          ///< The tops are stable.
    all,           ///< Each W gives leptons or quarks.
    leptonic,      ///< Every W gives leptons.
    semileptonic,  ///< One W gives leptons, and the other quarks.
    hadronic,      ///< Every W gives quarks.
};

/// How top quarks decay. The cross section includes the branching fraction.
struct TopDecays {
    TopDecay mode = TopDecay::all;  ///< What the W bosons give.
    /// The flavours that either W may give. The branching fraction counts only these.
    std::vector<Lepton> leptons{Lepton::electron, Lepton::muon, Lepton::tau};
    /// Of the top's line shape, in GeV; zero keeps it on shell. It does not change the rate. The
    /// default is the width of t -> W b at leading order.
    std::optional<double> width{};
};

/// The value of the option top-decay for this mode.
[[nodiscard]] inline std::string top_decay_name(TopDecay mode) {
    switch (mode) {
        case TopDecay::none:
            return "none";
        case TopDecay::all:
            return "all";
        case TopDecay::leptonic:
            return "leptonic";
        case TopDecay::semileptonic:
            return "semileptonic";
        case TopDecay::hadronic:
            return "hadronic";
    }
    detail::refuse_input({"top-decay has no mode with the code ", static_cast<int>(mode)});
}

/// The inverse of top_decay_name.
[[nodiscard]] inline TopDecay top_decay_named(std::string_view name) {
    using enum TopDecay;
    for (const TopDecay mode : {none, all, leptonic, semileptonic, hadronic}) {
        if (name == top_decay_name(mode)) {
            return mode;
        }
    }
    detail::refuse_input({"top-decay must be all, leptonic, semileptonic, hadronic or none, not ",
                          text::quote(name)});
}

}  // namespace mcnlo
