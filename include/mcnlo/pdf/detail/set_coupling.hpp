#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/pdf/detail/set_info.hpp"
#include "mcnlo/qcd/running_coupling.hpp"

namespace mcnlo::detail::lhapdf {

/// Keys may be given for alpha_s alone, with a prefix.
[[nodiscard]] inline std::string coupling_key(const SetInfo& info, const std::string& key) {
    return info.has("AlphaS_" + key) ? "AlphaS_" + key : key;
}

/// The set's flavour scheme, kept between `least` and `most` flavours.
[[nodiscard]] inline Running running_of(const SetInfo& info, int least, int most) {
    const std::string count = coupling_key(info, "NumFlavors");
    const std::string scheme = coupling_key(info, "FlavorScheme");
    const int flavours = info.has(count) ? info.integer(count, 0, 6) : 5;
    // LHAPDF takes this key for the number of loops, not for the order beyond the leading one.
    Running running{.loops = info.integer("AlphaS_OrderQCD", 0, 5), .flavours = flavours};
    if (info.has(scheme) && info.word(scheme) == "fixed") {
        return running;
    }
    running.flavours = std::min(least, flavours);
    const std::array<std::string, 3> quarks{"Charm", "Bottom", "Top"};
    for (int heavy = least + 1; heavy <= std::min(most, flavours); ++heavy) {
        const std::string& quark = quarks.at(static_cast<std::size_t>(heavy - 4));
        const std::string threshold = coupling_key(info, "Threshold" + quark);
        running.thresholds.push_back(
            info.number(info.has(threshold) ? threshold : coupling_key(info, "M" + quark)));
    }
    return running;
}

/// Calls `make`, and blames its errors on `key`.
[[nodiscard]] inline RunningCoupling blamed_on(const SetInfo& info, const std::string& key,
                                               const std::function<RunningCoupling()>& make) {
    try {
        return make();
    } catch (const InputError& error) {
        info.fail(key, error.what());
    }
}

[[nodiscard]] inline RunningCoupling analytic_coupling(const SetInfo& info) {
    const auto key = [](int flavours) { return "AlphaS_Lambda" + std::to_string(flavours); };
    if (!info.states("AlphaS_Type") && !info.has(key(3)) && !info.has(key(4)) &&
        !info.has(key(5))) {
        throw InputError{info.name() +
                         ": the key AlphaS_Type is missing, and its default, analytic, needs " +
                         key(5)};
    }
    const int least = info.has(key(3)) ? 3 : info.has(key(4)) ? 4 : 5;
    const Running running = running_of(info, least,
                                       info.has(key(5))   ? 5
                                       : info.has(key(4)) ? 4
                                                          : 3);
    std::vector<double> lambdas;
    for (std::size_t piece = 0; piece <= running.thresholds.size(); ++piece) {
        lambdas.push_back(info.number(key(running.flavours + static_cast<int>(piece))));
    }
    return blamed_on(info, "AlphaS_Type",
                     [&] { return RunningCoupling::analytic(lambdas, running); });
}

[[nodiscard]] inline RunningCoupling evolved_coupling(const SetInfo& info) {
    const bool at_mz = !info.has("AlphaS_Reference");
    const double value = info.number(at_mz ? "AlphaS_MZ" : "AlphaS_Reference");
    const double mu = info.number(at_mz ? "MZ" : "AlphaS_MassReference");
    const Running running = running_of(info, 3, 6);
    return blamed_on(info, "AlphaS_Type",
                     [&] { return RunningCoupling::evolved(value, mu, running); });
}

[[nodiscard]] inline RunningCoupling coupling_of(const SetInfo& info) {
    const std::string type = info.word("AlphaS_Type");
    if (type == "ipol") {
        const std::vector<double> scales = info.numbers("AlphaS_Qs");
        const std::vector<double> values = info.numbers("AlphaS_Vals");
        return blamed_on(info, LogAxis::fault(scales).empty() ? "AlphaS_Vals" : "AlphaS_Qs",
                         [&] { return RunningCoupling::tabulated(scales, values); });
    }
    if (type != "ode" && type != "analytic") {
        info.fail("AlphaS_Type", "expected ipol, ode or analytic, not " + text::quote(type));
    }
    const bool runs = info.integer("AlphaS_OrderQCD", 0, 5) > 0;
    return type == "analytic" && runs ? analytic_coupling(info) : evolved_coupling(info);
}

}  // namespace mcnlo::detail::lhapdf
