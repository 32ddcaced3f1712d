#include <algorithm>
#include <cmath>
#include <map>
#include <string>

#include "mcnlo/pdf/lhapdf_grid.hpp"
#include "mcnlo/processes.hpp"
#include "support/matched_runs.hpp"
#include "support/reference.hpp"

namespace {

using namespace mcnlo;

AnyProcess process_of_total(const std::string& row_name) {
    struct Choice {
        const char* process;
        Decays decays{};
    };
    const std::map<std::string, Choice> choices{
        {"ww_7tev", {"ww"}},
        {"ww_13tev", {"ww"}},
        {"ww_14tev_mrst", {"ww"}},
        {"ww_leptonic_inclusive", {"ww-leptonic"}},
        {"ww_leptonic_doubly_resonant_inclusive",
         {"ww-leptonic", {.diagrams = Diagrams::doubly_resonant}}},
        {"z", {"z"}},
        {"wplus", {"w+"}},
        {"higgs", {"higgs"}},
        {"wplusz", {"w+z"}},
        {"zz", {"zz"}},
        {"wplush", {"w+h"}},
        {"zh", {"zh", {.mll = {}}}},
        {"zh_window", {"zh"}}};
    const Choice& choice = choices.at(row_name);
    return program::make_process(choice.process, choice.decays);
}

AnyScale scale_of_total(const std::string& text) {
    if (text == "sqrt((MT_W+^2+MT_W-^2)/2)") {
        return TransverseMassScale{};
    }
    const Electroweak inputs;
    const std::map<std::string, double> scales{{"mW", inputs.mass_w},
                                               {"mZ", inputs.mass_z},
                                               {"mH", inputs.mass_h},
                                               {"mH+mW", inputs.mass_h + inputs.mass_w},
                                               {"mH+mZ", inputs.mass_h + inputs.mass_z}};
    return FixedScale{scales.at(text)};
}

/// Compares the sum of the S and H integrals with each of MCFM's totals for one set.
void check_reference_totals(const std::string& set, const AnyDensity& density, std::ptrdiff_t count,
                            double precision, double standard_deviations) {
    auto rows = support::reference_table("nlo/totals.tsv");
    REQUIRE(rows.size() == 26);
    std::erase_if(rows, [&](const support::Row& row) { return row.text("pdf") != set; });
    REQUIRE(std::ssize(rows) == count);
    for (const support::Row& row : rows) {
        const Matched model{process_of_total(row.text("name")),
                            Collider::pp(row["sqrt_s_GeV"]),
                            Pythia8Shower{},
                            {.pdf = density,
                             .scale = scale_of_total(row.text("mu_R")),
                             .order = row.text("order") == "LO" ? Order::lo : Order::nlo}};
        const Estimate total = support::integrated(model, precision).integral;
        CAPTURE(row.text("name"), row.text("order"), total.error);
        CHECK(total.error <= precision * total.value);
        // The reference's own errors are uncertain: they allow no less than 5e-4.
        const double tolerance = std::max(
            standard_deviations * std::hypot(total.error, row["error_pb"]), 5e-4 * row["sigma_pb"]);
        CHECK_THAT(total.value, WithinAbs(row["sigma_pb"], tolerance));
    }
}

/// The built-in set is a copy of this one.
void check_builtin_totals(double precision, double standard_deviations) {
    check_reference_totals("NNPDF31_nlo_as_0118_luxqed", BuiltinDensity{}, 24, precision,
                           standard_deviations);
}

void check_mrst_totals(double precision, double standard_deviations) {
    const std::string set = "MRST99_low_alphas";
    if (const auto folder = support::external_data("lhapdf/" + set)) {
        check_reference_totals(set, LhapdfGrid{folder->string()}, 2, precision,
                               standard_deviations);
    }
}

}  // namespace

TEST_CASE("every total with the built-in set agrees with MCFM at 0.3% precision") {
    check_builtin_totals(3e-3, 4.0);
}

TEST_CASE("the totals with MRST99 agree with MCFM at 0.1% precision") {
    check_mrst_totals(1e-3, 4.0);
}

TEST_CASE("every total agrees with MCFM at 0.05% precision", "[.validation]") {
    check_builtin_totals(5e-4, 3.0);
    check_mrst_totals(5e-4, 3.0);
}
