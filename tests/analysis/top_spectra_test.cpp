#include <gsl/gsl_cdf.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include "mcnlo/analysis/fixed_order_histograms.hpp"
#include "mcnlo/analysis/tops.hpp"
#include "mcnlo/process/top_pair.hpp"
#include "support/catch.hpp"
#include "support/reference.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

namespace {

std::map<std::string, double> top_observables_of(const Event& event) {
    const std::vector<Top> pair = tops(event);
    const FourVector<double>& top = pair.at(0).momentum;
    const FourVector<double>& antitop = pair.at(1).momentum;
    return {{"pt_top", pt(top)},
            {"y_top", rapidity(top)},
            {"m_tt", mass(top + antitop)},
            {"pt_tt", pt(top + antitop)},
            {"dy_tt", rapidity(top) - rapidity(antitop)},
            {"tt_tevatron", rapidity(top) - rapidity(antitop)},
            {"tt_13tev", std::abs(rapidity(top)) - std::abs(rapidity(antitop))}};
}

/// With the bins of a table's rows, and the two signs of the variable of the run's asymmetry.
Histograms top_histograms(const std::string& run, Order order,
                          const std::vector<support::Row>& rows, std::uint64_t points) {
    std::map<std::string, std::vector<double>> edges{{run, {-100.0, 0.0, 100.0}}};
    for (const support::Row& row : rows) {
        edges.try_emplace(row.text("observable"), 1, row["low"])
            .first->second.push_back(row["high"]);
    }
    Analysis analysis;
    std::map<std::string, std::size_t> booked;
    for (const auto& [name, own] : edges) {
        booked[name] = analysis.book({name, own});
    }
    analysis.measure([booked](const Event& event, Measurements& found) {
        const auto values = top_observables_of(event);
        for (const auto& [name, histogram] : booked) {
            found.push_back({histogram, values.at(name)});
        }
    });
    const FixedOrder calculation{
        TopPair{172.5, {.mode = TopDecay::none}},
        run == "tt_13tev" ? Collider::pp(13'000.0) : Collider::ppbar(1960.0),
        {.scale = FixedScale{172.5}, .order = order}};
    return fixed_order_histograms(calculation, analysis, {.threads = 1, .precision = 0.01}, points);
}

void check_top_bins(const Histograms& histograms, const std::vector<support::Row>& rows,
                    double median_error) {
    std::map<std::string, std::size_t> next_bin;
    std::vector<double> pulls;
    std::vector<double> errors;
    for (const support::Row& row : rows) {
        const std::string& name = row.text("observable");
        const Bin bin = histograms.at(name).bins.at(next_bin[name]++);
        if (row["sigma_pb"] == 0.0) {
            CHECK(bin.value == 0.0);
            continue;
        }
        // MCFM's errors rest on 32 replicates, so pulls follow Student's distribution at worst.
        const double pull = (bin.value - row["sigma_pb"]) / std::hypot(bin.error, row["error_pb"]);
        pulls.push_back(gsl_cdf_ugaussian_Qinv(gsl_cdf_tdist_Q(std::abs(pull), 31.0)));
        errors.push_back(bin.error / row["sigma_pb"]);
    }
    double chi_squared = 0.0;
    for (const double pull : pulls) {
        chi_squared += pull * pull;
    }
    const auto bins = static_cast<double>(pulls.size());
    std::ranges::sort(errors);
    std::cout << "Tevatron: chi2 " << chi_squared << " in " << bins << " bins, median error "
              << errors[errors.size() / 2] << '\n';
    CHECK(std::ranges::max(pulls) < gsl_cdf_ugaussian_Qinv(1e-4 / bins));
    CHECK(chi_squared < gsl_cdf_chisq_Qinv(1e-4, bins));
    CHECK(errors[errors.size() / 2] < median_error);
}

void check_top_asymmetry(const Histograms& histograms, const std::string& run,
                         double greatest_error) {
    const Histogram sides = histograms.at(run);
    const Bin& backward = sides.bins[0];
    const Bin& forward = sides.bins[1];
    // The error of the sum tells how the two sides are correlated.
    const double variance =
        2.0 * (forward.error * forward.error + backward.error * backward.error) -
        sides.total.error * sides.total.error;
    const Estimate asymmetry{(forward.value - backward.value) / sides.total.value,
                             std::sqrt(variance) / sides.total.value};
    std::cout << run << ": asymmetry " << asymmetry.value << " +- " << asymmetry.error << '\n';
    const auto rows = support::reference_table("nlo/asymmetry_tt.tsv");
    const auto row =
        std::ranges::find(rows, run, [](const support::Row& one) { return one.text("name"); });
    REQUIRE(row != rows.end());
    CHECK(support::pull(asymmetry, {(*row)["A_over_nlo"], (*row)["A_over_nlo_error"]}) < 3.5);
    CHECK(asymmetry.error < greatest_error);
}

/// Errors fall at least as the root of `effort`.
void check_top_spectra(std::uint64_t effort) {
    const double gain = std::sqrt(static_cast<double>(effort));
    const auto lo = support::reference_table("nlo/hist_tt_tevatron_lo.tsv");
    check_top_bins(top_histograms("tt_tevatron", Order::lo, lo, 100'000 * effort), lo, 0.01 / gain);

    const auto nlo = support::reference_table("nlo/hist_tt_tevatron_nlo.tsv");
    const Histograms tevatron = top_histograms("tt_tevatron", Order::nlo, nlo, 200'000 * effort);
    check_top_bins(tevatron, nlo, 0.03 / gain);
    check_top_asymmetry(tevatron, "tt_tevatron", 0.004 / gain);
    check_top_asymmetry(top_histograms("tt_13tev", Order::nlo, {}, 200'000 * effort), "tt_13tev",
                        0.006 / gain);
}

}  // namespace

TEST_CASE("Top pairs have MCFM's spectra at the Tevatron, and its charge asymmetries") {
    check_top_spectra(1);
}

TEST_CASE("Top pairs have MCFM's spectra and asymmetries at high statistics", "[.][validation]") {
    check_top_spectra(50);
}
