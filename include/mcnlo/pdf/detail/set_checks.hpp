#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/pdf/detail/density_grid.hpp"
#include "mcnlo/pdf/detail/set_coupling.hpp"
#include "mcnlo/pdf/detail/set_info.hpp"
#include "mcnlo/qcd/detail/beta_function.hpp"
#include "mcnlo/qcd/running_coupling.hpp"

// Compares a member's tables with what its set says of itself. Only keys that the set states count,
// and not LHAPDF's defaults. The tolerances leave room for the rounding in public sets.
namespace mcnlo::detail::lhapdf {

struct Contradiction {
    std::string key;  ///< Tells the same fault in another member.
    std::string text;
};

using Contradictions = std::vector<Contradiction>;

/// Nuclei have the PDG codes 10LZZZAAAI. Their sets hold the densities of the mean nucleon.
[[nodiscard]] inline bool is_for_nucleus(const SetInfo& info) {
    return info.has("Particle") && info.number("Particle") > 1e9 && info.number("Particle") < 1.1e9;
}

/// Adds what `check` returns, unless that is empty. A key that cannot be read is a finding too, but
/// no reason to refuse the tables.
template <std::invocable Check>
void add_finding(Contradictions& found, const std::string& key, const Check& check) {
    std::string finding;
    try {
        finding = check();
    } catch (const InputError& error) {
        finding = error.what();
    }
    if (!finding.empty() && std::ranges::count(found, finding, &Contradiction::text) == 0) {
        found.push_back({key, std::move(finding)});
    }
}

[[nodiscard]] inline std::string four_digits(double value) {
    std::array<char, 32> buffer{};
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value,
                                         std::chars_format::general, 4)
                               .ptr};
}

/// The greatest |x f| of a parton at one knot of Q.
[[nodiscard]] inline double peak(const GridData& data, std::size_t scale, int id) {
    double greatest = 0.0;
    for (std::size_t i = 0; i < data.x.size(); ++i) {
        const std::size_t point = scale * data.x.size() + i;
        greatest =
            std::max(greatest, std::abs(data.xf[point * parton_count + Partons<double>::slot(id)]));
    }
    return greatest;
}

/// The heaviest quark that the tables have at their highest scale.
[[nodiscard]] inline int flavours_of(const GridData& data) {
    int flavours = data.has_top ? 6 : qcd::light_flavours;
    while (flavours > 0 && flavours <= qcd::light_flavours &&
           peak(data, data.mu.size() - 1, flavours) < least_density) {
        --flavours;
    }
    return flavours;
}

class SetChecks {
public:
    [[nodiscard]] static Contradictions of(const SetInfo& info, const GridData& data,
                                           const DensityGrid& grid, const RunningCoupling& coupling,
                                           int member) {
        const SetChecks set{info, data, grid, coupling};
        Contradictions found;
        const auto add = [&](const std::string& key, const auto& check) {
            if (info.states(key)) {
                add_finding(found, key, check);
            }
        };
        add("AlphaS_MZ", [&] { return set.coupling_at_mz(); });
        add("AlphaS_Qs", [&] { return set.coupling_table(); });
        add("AlphaS_OrderQCD", [&] { return set.running(); });
        add("OrderQCD", [&] { return set.order(); });
        add("Flavors", [&] { return set.columns(); });
        add("NumFlavors", [&] { return set.flavour_count(); });
        add("XMin", [&] { return set.edge("XMin", data.x.front()); });
        add("XMax", [&] { return set.edge("XMax", data.x.back()); });
        add("QMin", [&] { return set.edge("QMin", data.mu.front()); });
        add("QMax", [&] { return set.edge("QMax", data.mu.back()); });
        add(set.threshold_key(4), [&] { return set.threshold(4); });
        add(set.threshold_key(5), [&] { return set.threshold(5); });
        add("NumMembers", [&] { return set.member_count(member); });
        for (const std::string key : {"PdfType", "MemType"}) {
            add(key, [&] { return member == 0 ? set.central(key) : ""; });
        }
        add_finding(found, "Particle", [&] { return set.sum_rules(); });
        return found;
    }

private:
    SetChecks(const SetInfo& info, const GridData& data, const DensityGrid& grid,
              const RunningCoupling& coupling)
        : info_{info}, data_{data}, grid_{grid}, coupling_{coupling} {}

    [[nodiscard]] std::string stated(const std::string& key) const {
        return sentence({key, " is ", info_.number(key)});
    }

    [[nodiscard]] bool is_tabulated() const { return info_.word("AlphaS_Type") == "ipol"; }

    /// Sets for several values of alpha_s are 0.001 apart.
    [[nodiscard]] std::string coupling_at_mz() const {
        const double found = coupling_(info_.number("MZ"));
        if (std::abs(found - info_.number("AlphaS_MZ")) < 5e-4) {
            return {};
        }
        return sentence({stated("AlphaS_MZ"), ", but its ",
                         is_tabulated() ? "table of alpha_s" : "running alpha_s",
                         ", which is what is used, gives ", four_digits(found), " at MZ"});
    }

    [[nodiscard]] std::string coupling_table() const {
        if (!is_tabulated()) {
            return info_.states("AlphaS_Type")
                       ? ""
                       : "it has no AlphaS_Type, so its table of alpha_s is not used, as in "
                         "LHAPDF; 'AlphaS_Type: ipol' would choose the table";
        }
        const std::vector<double> scales = info_.numbers("AlphaS_Qs");
        const std::vector<double> values = info_.numbers("AlphaS_Vals");
        for (std::size_t i = 1; i < scales.size(); ++i) {
            // It steps up a little at a quark's mass.
            if (scales[i - 1] > 2.0 && values[i] > 1.02 * values[i - 1]) {
                return sentence({"its table of alpha_s rises between Q = ", scales[i - 1], " and ",
                                 scales[i], " GeV"});
            }
        }
        if (scales.back() < 0.5 * std::min(data_.mu.back(), 1e4)) {
            return sentence({"its table of alpha_s ends at Q = ", scales.back(),
                             " GeV and is constant above, but its PDFs reach ", data_.mu.back(),
                             " GeV"});
        }
        return {};
    }

    /// Sets count the loops from 0 or from 1, and some with fewer flavours run with five. One and
    /// two loops are 2.7% apart at 10 GeV.
    [[nodiscard]] std::string running() const {
        const int order = info_.integer("AlphaS_OrderQCD", 0, BetaFunction::max_loops);
        if (!is_tabulated()) {
            return {};
        }
        // At knots between the bottom and the top mass, since a coarse table is poor elsewhere.
        const std::vector<double> scales = info_.numbers("AlphaS_Qs");
        const auto knot_near = [&](double mu) {
            return std::ranges::min(scales, {}, [mu](double knot) { return std::abs(knot - mu); });
        };
        const double low = knot_near(13.0);
        const double high = knot_near(100.0);
        if (low < 5.0 || high > 160.0 || high < low) {
            return {};
        }
        const std::string count = coupling_key(info_, "NumFlavors");
        const int least = info_.has(count) ? std::min(info_.integer(count, 0, 6), 5) : 3;
        for (int flavours = least; flavours <= 5; ++flavours) {
            for (const int loops : {std::max(order, 1), order + 1}) {
                const double expected =
                    BetaFunction{loops, flavours}.evolve(coupling_(high), high, low);
                if (std::abs(coupling_(low) / expected - 1.0) < 0.015) {
                    return {};
                }
            }
        }
        return sentence({stated("AlphaS_OrderQCD"), ", but its table of alpha_s does not run at ",
                         "that order with the set's flavours: it goes from ",
                         four_digits(coupling_(low)), " at ", low, " GeV to ",
                         four_digits(coupling_(high)), " at ", high, " GeV"});
    }

    /// Leading-order fits may use an NLO coupling, so one order more is no fault.
    [[nodiscard]] std::string order() const {
        const int order = info_.integer("OrderQCD", 0, 5);
        if (!info_.states("AlphaS_OrderQCD")) {
            return {};
        }
        const int of_coupling = info_.integer("AlphaS_OrderQCD", 0, BetaFunction::max_loops);
        return of_coupling >= std::min(order, 2) && of_coupling <= order + 2
                   ? ""
                   : stated("OrderQCD") + ", but " + stated("AlphaS_OrderQCD");
    }

    [[nodiscard]] std::string columns() const {
        std::vector<double> listed = info_.numbers("Flavors");
        std::ranges::replace(listed, 0.0, double{gluon});
        std::string missing;
        std::string unlisted;
        for (const int id : {-5, -4, -3, -2, -1, 1, 2, 3, 4, 5, gluon}) {
            const bool is_listed = std::ranges::count(listed, id) > 0;
            if (is_listed && !data_.has_column.at(Partons<double>::slot(id))) {
                missing += " " + std::to_string(id);
            } else if (!is_listed && peak(data_, data_.mu.size() - 1, id) >= least_density) {
                unlisted += " " + std::to_string(id);
            }
        }
        if (!missing.empty()) {
            return "Flavors lists" + missing + ", which the grid lacks and which count as zero";
        }
        return unlisted.empty()
                   ? ""
                   : "Flavors lacks" + unlisted + ", which the grid has and which are used";
    }

    /// Top quarks are left out, since sets that count them often do not tabulate them. A quark that
    /// Flavors leaves out as well may be counted for the running of alpha_s alone.
    [[nodiscard]] std::string flavour_count() const {
        const int count = std::min(info_.integer("NumFlavors", 0, 6), 5);
        const int found = std::min(flavours_of(data_), 5);
        const bool is_left_out = count > found && info_.has("Flavors") &&
                                 std::ranges::count(info_.numbers("Flavors"), count) == 0;
        return count == found || is_left_out
                   ? ""
                   : sentence({stated("NumFlavors"), ", but the grid has ", found, " flavours"});
    }

    [[nodiscard]] std::string edge(const std::string& key, double knot) const {
        return std::abs(info_.number(key) / knot - 1.0) < 0.05
                   ? ""
                   : sentence({stated(key), ", but the grid ",
                               key.ends_with("Min") ? "starts" : "ends", " at ", knot,
                               "; PDFs beyond the grid are extrapolated"});
    }

    [[nodiscard]] std::string threshold_key(int quark) const {
        const std::string name = quark == 4 ? "Charm" : "Bottom";
        return (info_.states("Threshold" + name) ? "Threshold" : "M") + name;
    }

    [[nodiscard]] std::string threshold(int quark) const {
        // Below this scale in GeV, a fitted charm may be there whatever its mass.
        constexpr double fitted = 1.6;
        const std::string key = threshold_key(quark);
        const double mass = info_.number(key);
        const bool is_fixed = info_.has("FlavorScheme") && info_.word("FlavorScheme") == "fixed";
        for (std::size_t i = 0; i < data_.mu.size() && quark <= flavours_of(data_); ++i) {
            const double mu = data_.mu[i];
            const double size = peak(data_, i, quark);
            const bool is_early = !is_fixed && mu > fitted && mu < 0.9 * mass && size > 0.01;
            if (is_early || (mu > 1.2 * mass && size < 1e-6)) {
                return sentence({stated(key), ", but the grid ",
                                 is_early ? "already has" : "still lacks", " the quark ", quark,
                                 " at Q = ", mu, " GeV"});
            }
        }
        return {};
    }

    [[nodiscard]] std::string member_count(int member) const {
        const int announced = announced_members(info_);
        return announced == 0 || member < announced
                   ? ""
                   : sentence({stated("NumMembers"), ", so it should have no member ", member});
    }

    [[nodiscard]] std::string central(const std::string& key) const {
        const std::string type = info_.word(key);
        return type == "error" || type == "replica"
                   ? "member 0 should be the central one, but its " + key + " is " + type
                   : "";
    }

    /// Sets for nuclei often call their particle a proton. The bounds spare the leading-order fits
    /// that break the momentum sum on purpose, and a coarse grid cannot be integrated.
    [[nodiscard]] std::string sum_rules() const {
        constexpr double least_x = 1e-4;
        constexpr int steps = 200;
        if (data_.x.size() < 20 || data_.x.front() > least_x) {
            return {};
        }
        const double mu = std::clamp(10.0, data_.mu.front(), data_.mu.back());
        const double step = -std::log(least_x) / steps;
        double momentum = 0.0;
        double up = 0.0;
        double down = 0.0;
        for (int i = 0; i < steps; ++i) {
            const double x = std::exp(-(i + 0.5) * step);
            const Partons<double> xf = grid_.xf(x, mu);
            for (const double value : xf.values) {
                momentum += step * x * value;
            }
            up += step * (xf[2] - xf[-2]);
            down += step * (xf[1] - xf[-1]);
        }
        if (!(momentum > 0.8 && momentum < 1.25)) {
            return "its partons carry " + four_digits(momentum) +
                   " times the proton's momentum: does the grid hold x f(x)?";
        }
        if (!is_for_nucleus(info_) && (std::abs(up - 2.0) > 0.35 || std::abs(down - 1.0) > 0.35)) {
            return "it has " + four_digits(up) + " up and " + four_digits(down) +
                   " down valence quarks, not the proton's 2 and 1: is it a nuclear set? Then "
                   "all is well, and energies and cross sections are per nucleon";
        }
        return {};
    }

    const SetInfo& info_;
    const GridData& data_;
    const DensityGrid& grid_;
    const RunningCoupling& coupling_;
};

}  // namespace mcnlo::detail::lhapdf
