#include "mcnlo/analysis/histograms.hpp"

#include <array>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "mcnlo/analysis/eigen.hpp"
#include "mcnlo/analysis/yoda.hpp"
#include "mcnlo/core/random.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"

using namespace mcnlo;

namespace {

/// The observable of these tests is the shower's scale.
Event weighted_at(double value, double weight, std::vector<double> variations = {}) {
    return {.weight = weight, .variations = std::move(variations), .shower_scale = value};
}

Analysis scale_analysis() {
    Analysis analysis;
    analysis.add({"scale", {0.0, 1.0, 2.0, 4.0}},
                 [](const Event& event) { return event.shower_scale; });
    return analysis;
}

}  // namespace

TEST_CASE("A bin is the mean signed weight, with the error of a mean") {
    Histograms histograms{scale_analysis()};
    for (const auto& event :
         {weighted_at(0.5, 3.0), weighted_at(0.0, 3.0), weighted_at(0.9, -3.0),
          weighted_at(1.0, 3.0), weighted_at(4.0, 3.0), weighted_at(-1.0, 3.0)}) {
        histograms.fill(event);
    }
    const Histogram result = histograms.at("scale");
    CHECK(result.bins[0].value == 0.5);
    CHECK_THAT(result.bins[0].error, WithinRel(std::sqrt((27.0 - 9.0 / 6.0) / 30.0)));
    CHECK(result.bins[0].entries == 3);
    CHECK_THAT(result.bins[0].first_moment, WithinRel(-0.2, 1e-14));
    CHECK(result.bins[1].value == 0.5);
    CHECK(result.bins[2] == Bin{});
    CHECK(result.underflow.value == 0.5);
    CHECK(result.overflow.value == 0.5);
    CHECK(result.total.value == 2.0);
    CHECK(result.total.error == histograms.at("total").bins[0].error);
}

TEST_CASE("Values land in the bin that a linear search finds") {
    RandomStream random{1, "bins"};
    for (int bins = 1; bins < 20; ++bins) {
        Analysis analysis;
        analysis.add({"scale", equal_bins(bins, 0.0, bins)},
                     [](const Event& e) { return e.shower_scale; });
        Histograms histograms{analysis};
        std::vector<std::uint64_t> expected(static_cast<std::size_t>(bins));
        for (int event = 0; event < 200; ++event) {
            const double value = std::floor(2.0 * bins * random.uniform()) / 2.0;
            ++expected[static_cast<std::size_t>(value)];
            histograms.fill(weighted_at(value, 1.0));
        }
        for (std::size_t bin = 0; bin < expected.size(); ++bin) {
            REQUIRE(histograms.at("scale").bins[bin].entries == expected[bin]);
        }
    }
}

TEST_CASE("Errors are honest for events and counter-events") {
    // The integral of [f(x) - f(0)]/x over (0, 1), with the event at 0.9 + x and the counter-event
    // at 0.9. With f = 1 + x, the bin (0, 1) gets 0.1 + ln 0.1 and the bin (1, 2) gets the rest
    // of 1.
    constexpr int runs = 400;
    std::array<double, 2> chi2{};
    for (int run = 0; run < runs; ++run) {
        RandomStream random{1, "pulls", static_cast<std::uint64_t>(run)};
        Histograms histograms{scale_analysis()};
        for (int sample = 0; sample < 1000; ++sample) {
            const double x = random.uniform();
            histograms.fill_correlated(weighted_at(0.9 + x, (1.0 + x) / x));
            histograms.fill_correlated(weighted_at(0.9, -1.0 / x));
            histograms.end_sample();
        }
        const Histogram result = histograms.at("scale");
        chi2[0] += std::pow((result.bins[0].value - 0.1 - std::log(0.1)) / result.bins[0].error, 2);
        chi2[1] += std::pow((result.bins[1].value - 0.9 + std::log(0.1)) / result.bins[1].error, 2);
        REQUIRE_THAT(result.total.value, WithinAbs(1.0, 1e-9));
        REQUIRE(result.total.error < 1e-6);
    }
    for (const double sum : chi2) {
        CHECK_THAT(sum / runs, WithinAbs(1.0, 4.0 * std::sqrt(2.0 / runs)));
    }
}

TEST_CASE("Merged histograms equal those of all events") {
    const Histograms empty{scale_analysis(), {{"doubled", "scale"}}};
    Histograms all = empty;
    std::array parts{empty, empty};
    for (int i = 0; i < 100; ++i) {
        // Small dyadic numbers add up exactly.
        const double weight = i % 7 == 0 ? -1.0 : 1.0;
        all.fill(weighted_at(i / 32.0, weight, {2.0 * weight}));
        const double unit = i < 30 ? 1.0 : 8.0;
        parts[i < 30 ? 0 : 1].fill(weighted_at(i / 32.0, unit * weight, {2.0 * unit * weight}));
    }
    parts[0].merge(parts[1], 0.125);
    CHECK(parts[0].at("scale") == all.at("scale"));
    CHECK(parts[0].at("scale", 0) == all.at("scale", 0));
    CHECK(all.at("scale", 0).bins[1].value == 2.0 * all.at("scale").bins[1].value);
    CHECK_THROWS_WITH(all.merge(Histograms{scale_analysis()}), mentions("different"));
}

TEST_CASE("Observables may be optional or several, and cuts act on one histogram or on all") {
    Analysis analysis;
    analysis
        .add({"optional", {0.0, 10.0}},
             [](const Event& event) {
                 return event.shower_scale > 2.0 ? std::optional{1.0} : std::nullopt;
             })
        .add({"several", {0.0, 10.0}}, [](const Event&) { return std::vector{1.0, 2.0, 3.0}; })
        .add(
            {"cut", {0.0, 10.0}}, [](const Event& event) { return event.particles.size(); },
            [](const Event& event) { return event.shower_scale < 2.0; })
        .require([](const Event& event) { return event.shower_scale < 4.0; });
    Histograms histograms{analysis};
    for (const double scale : {1.0, 1.5, 3.0, 5.0}) {
        histograms.fill(weighted_at(scale, 4.0));
    }
    CHECK(histograms.at("total").total.value == 3.0);
    CHECK(histograms.at("optional").bins[0].value == 1.0);
    CHECK(histograms.at("cut").bins[0].value == 2.0);
    CHECK(histograms.at("several").bins[0].value == 9.0);
    // The three entries of an event are fully correlated.
    CHECK_THAT(histograms.at("several").bins[0].error,
               WithinRel(3.0 * histograms.at("total").total.error));
}

TEST_CASE("Bands follow their rules") {
    Histograms histograms{Analysis{},
                          {{"a", "scale"},
                           {"b", "scale"},
                           {"0", "pdf"},
                           {"1", "pdf"},
                           {"2", "pdf"},
                           {"3", "pdf"},
                           {"4", "pdf"}}};
    histograms.fill(weighted_at(0.0, 10.0, {11.0, 12.0, 10.0, 13.0, 9.0, 14.0, 12.0}));
    const auto edges = [&](const char* group, BandRule rule) {
        const Band band = histograms.band("total", group, rule);
        return std::array{band.low.at(0), band.high.at(0)};
    };
    CHECK(edges("scale", BandRule::envelope) == std::array{10.0, 12.0});
    CHECK(edges("pdf", BandRule::hessian) == std::array{9.0, 15.0});
    CHECK_THAT(edges("pdf", BandRule::symmetric_hessian)[1], WithinRel(10.0 + std::sqrt(30.0)));
    CHECK_THAT(edges("pdf", BandRule::replicas)[0], WithinRel(10.0 - std::sqrt(14.0 / 3.0)));
    CHECK_THROWS_WITH(histograms.band("total", "other"), mentions("other"));
    CHECK_THROWS_WITH(histograms.band("total", "scale", BandRule::hessian), mentions("even"));
}

TEST_CASE("PDF bands follow the error type and confidence level of their weights") {
    const auto filled = [](const std::string& type, double level, int last_member = 6) {
        std::vector<Variation> members;
        for (const int member : {0, 1, 2, 3, 4, 5, last_member}) {
            members.push_back({std::to_string(member), "pdf", 1.0, 1.0, member, 0, type, level});
        }
        Histograms histograms{scale_analysis(), members};
        histograms.fill(weighted_at(0.0, 10.0, {10.0, 13.0, 9.0, 14.0, 12.0, 17.0, 12.5}));
        return histograms;
    };
    // The centre and the errors are those of PDFSet::uncertainty in LHAPDF 6.5.6.
    const auto check = [](const Band& band, double centre, double down, double up) {
        CHECK_THAT(band.low.at(0), WithinRel(centre - down, 1e-8));
        CHECK_THAT(band.high.at(0), WithinRel(centre + up, 1e-8));
    };
    check(filled("hessian+as", 90.0).band("total", "pdf"), 10.0, 0.607956829, 5.229842393);
    check(filled("symmhessian+as", 90.0).band("total", "pdf"), 10.0, 3.329916694, 5.403638496);
    check(filled("replicas+as", 90.0).band("total", "pdf"), 12.0, 2.160246890, 5.446711522);
    check(filled("hessian+as", 90.0).band("total", "pdf", BandRule::hessian), 10.0, 0.607956829,
          5.229842393);
    check(filled("hessian", 90.0).band("total", "pdf", BandRule::envelope), 10.0, 1.0, 7.0);
    CHECK_THAT(filled("hessian", 0.0, 8).why_no_band("pdf"), mentions("all members"));
    CHECK_THAT(filled("other", 0.0).why_no_band("pdf"), mentions("error type"));
    CHECK_THAT(filled("", 0.0).why_no_band("pdf"), mentions("do not state"));
}

TEST_CASE("A histogram is seen as Eigen vectors") {
    Histograms histograms{scale_analysis()};
    const std::vector<double> edges = histograms.at("scale").binning.edges;
    histograms.fill(weighted_at(edges[0], 2.0));
    histograms.fill(weighted_at(edges[1], 6.0));
    Histogram histogram = histograms.at("scale");
    const auto values = values_view(histogram);
    CHECK(values.sum() == 4.0);
    CHECK(errors_view(histogram)[1] == 3.0);
    CHECK(bins_view(histogram, &Bin::first_moment)[1] == 3.0 * edges[1]);
    CHECK(edges_view(histogram).data() == histogram.binning.edges.data());
    histogram.bins[0].value = 7.0;
    CHECK(values[0] == 7.0);
}

TEST_CASE("Rivet's labels are renewed, and the user's lines are kept") {
    const support::Scratch folder;
    std::ofstream{folder / "MCNLO.plot"}
        << "# BEGIN PLOT /MCNLO/a\\+$\nXLabel=old\nLogY=0\n# END PLOT\n";
    Analysis analysis;
    analysis.add({"a+", {0.0, 1.0}, "$m$ [GeV]"}, [](const Event&) { return 0.5; });
    for (int run = 0; run < 2; ++run) {
        write_yoda(folder / "a.yoda", Histograms{analysis});
        CHECK(read_text(folder / "MCNLO.plot", 1000).value_or("") ==
              "BEGIN PLOT /MCNLO/total$\nXLabel=\nYLabel=$\\sigma$ [pb]\nEND PLOT\n\n"
              "# BEGIN PLOT /MCNLO/a\\+$\nXLabel=$m$ [GeV]\nYLabel=Cross section [pb / GeV]\n"
              "LogY=0\n# END PLOT\n");
    }
}

TEST_CASE("Histograms refuse what they cannot count") {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    Histograms histograms{scale_analysis()};
    CHECK_THROWS_WITH(histograms.fill(weighted_at(std::nan(""), 1.0)), mentions("scale is NaN"));
    CHECK_THROWS_AS(histograms.fill(weighted_at(1.0, infinity)), NumericalError);
    CHECK_THROWS_WITH(histograms.fill(weighted_at(1.0, 1.0, {1.0})), mentions("variations"));
    CHECK(histograms.at("total").total == Bin{});
    histograms.fill(weighted_at(infinity, 1.0));
    CHECK(histograms.at("scale").overflow.value == 1.0);
    CHECK_THROWS_WITH(histograms.at("absent"), mentions("absent"));
    histograms.fill_correlated(weighted_at(1.0, 1.0));
    CHECK_THROWS_WITH(histograms.at("scale"), mentions("end_sample"));

    const auto one = [](const Event&) { return 1.0; };
    CHECK_THROWS_WITH(scale_analysis().add({"scale", {0.0, 1.0}}, one), mentions("already"));
    CHECK_THROWS_WITH(Analysis{}.add({"a b", {0.0, 1.0}}, one), mentions("name"));
    CHECK_THROWS_WITH(Analysis{}.add({"a", {1.0, 1.0}}, one), mentions("rising"));
}
