#include <cmath>
#include <limits>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/pdf/any_density.hpp"
#include "mcnlo/pdf/builtin_density.hpp"
#include "mcnlo/pdf/check_density.hpp"
#include "mcnlo/pdf/lhapdf_adaptor.hpp"
#include "mcnlo/pdf/lhapdf_grid.hpp"
#include "support/catch.hpp"
#include "support/reference.hpp"

using namespace mcnlo;

namespace {

/// Valence quarks and gluons that do not evolve, with a one-loop coupling.
struct ValenceModel {
    [[nodiscard]] Partons<double> xf(double x, double /*mu*/) const {
        Partons<double> result{};
        if (x < 1.0) {
            result[1] = 35.0 / 32.0 * std::sqrt(x) * std::pow(1.0 - x, 3);
            result[2] = 2.0 * result[1];
            result[21] = 4.0 * std::pow(1.0 - x, 5);
        }
        return result;
    }
    [[nodiscard]] double alpha_s(double mu) const { return 0.82 / std::log(mu / 0.088); }
};

/// Has the interface of LHAPDF::PDF, and throws where that does.
struct LibraryObject {
    struct Set {
        [[nodiscard]] std::string name() const { return "Mock"; }
    };
    // NOLINTBEGIN(readability-identifier-naming): these are LHAPDF's names.
    [[nodiscard]] double xfxQ(int id, double x, double mu) const {
        if (!(x >= 0.0 && x <= 1.0) || id == 0) {
            throw std::range_error{"unphysical"};
        }
        return BuiltinDensity{}.xf(x, mu)[id];
    }
    [[nodiscard]] double alphasQ(double mu) const { return BuiltinDensity{}.alpha_s(mu); }
    [[nodiscard]] int memberID() const { return 7; }
    [[nodiscard]] int lhapdfID() const { return 11007; }
    // NOLINTEND(readability-identifier-naming)
    [[nodiscard]] Set set() const { return {}; }
};

const std::vector<std::string> no_faults;

void check_against_lhapdf(const AnyDensity& density, const support::Row& row, double tolerance,
                          double least_size) {
    CAPTURE(row.text("set"), row.text("x"), row.text("Q"));
    const Partons<double> one = density.xf(row["x"], row["Q"]);
    const Partons<Pack> pack = density.xf(Pack{row["x"]}, Pack{row["Q"]});
    for (const int id : {-5, -4, -3, -2, -1, 21, 1, 2, 3, 4, 5}) {
        CAPTURE(id);
        const double expected = row[std::to_string(id)];
        const double allowed = tolerance * std::max(std::abs(expected), least_size);
        CHECK_THAT(one[id], WithinAbs(expected, allowed));
        CHECK_THAT(pack[id][lanes - 1], WithinAbs(expected, allowed));
    }
    CHECK_THAT(density.alpha_s(Pack{row["Q"]})[0], WithinRel(density.alpha_s(row["Q"]), 1e-13));
}

}  // namespace

TEST_CASE("A user's own density passes the checks of the concept") {
    const std::vector<std::string> faults = mcnlo::check_density(ValenceModel{});
    CHECK(faults.empty());
    CHECK(AnyDensity{ValenceModel{}}.settings() == Settings{{"pdf", "custom"}});
}

TEST_CASE("The built-in density and the adaptor pass the checks of the concept") {
    CHECK(check_density(BuiltinDensity{}) == no_faults);
    const AnyDensity adapted = LhapdfAdaptor{std::make_unique<LibraryObject>()};
    CHECK(check_density(adapted) == no_faults);
    CHECK(adapted.xf(0.1, 30.0).values == BuiltinDensity{}.xf(0.1, 30.0).values);
    CHECK(std::isnan(adapted.xf(-0.1, 30.0)[gluon]));
    CHECK(adapted.settings().at(0) == Setting{"pdf", "Mock/7"});
    CHECK(adapted.lhapdf_id() == 11007);
    CHECK_THROWS_AS(LhapdfAdaptor{std::shared_ptr<LibraryObject>{}}, InputError);
}

TEST_CASE("Every public set loads and passes the checks of the concept") {
    if (const auto folder = support::external_data("lhapdf")) {
        for (const auto& set : std::filesystem::directory_iterator{*folder}) {
            CAPTURE(set.path());
            CHECK(check_density(LhapdfGrid{set.path()}) == no_faults);
        }
    }
}

TEST_CASE("The checks of the concept find the usual mistakes") {
    struct WithoutX : ValenceModel {
        [[nodiscard]] Partons<double> xf(double x, double mu) const {
            Partons<double> result = ValenceModel::xf(x, mu);
            result[gluon] /= x;
            return result;
        }
    };
    struct ScaleSquared : ValenceModel {
        [[nodiscard]] double alpha_s(double mu2) const { return ValenceModel::alpha_s(sqrt(mu2)); }
    };
    struct BeyondOne : ValenceModel {
        [[nodiscard]] Partons<double> xf(double x, double mu) const {
            return ValenceModel::xf(std::min(x, 0.999), mu);
        }
    };
    CHECK_THAT(check_density(WithoutX{}).at(0), mentions("x f(x)"));
    CHECK_THAT(check_density(ScaleSquared{}).at(0), mentions("mu^2"));
    CHECK_THAT(check_density(BeyondOne{}).at(0), mentions("not zero"));
}

TEST_CASE("Grids give the densities and couplings of LHAPDF 6.5.2") {
    if (const auto folder = support::external_data("lhapdf")) {
        std::map<std::string, LhapdfGrid> grids;
        for (const auto& row : support::reference_table("lhapdf_values.tsv")) {
            const std::string name = row.text("set") + "/" + row.text("member");
            const LhapdfGrid& grid = grids.try_emplace(name, *folder / name).first->second;
            check_against_lhapdf(grid, row, 1e-9, 1e-7);
            CHECK_THAT(grid.alpha_s(row["Q"]), WithinRel(row["alpha_s"], 1e-10));
        }
        CHECK(grids.size() == 8);
    }
}

TEST_CASE("The built-in density gives the numbers of its source") {
    const BuiltinDensity builtin;
    int rows = 0;
    for (const auto& row : support::reference_table("lhapdf_values.tsv")) {
        if (row.text("set") == "NNPDF31_nlo_as_0118_luxqed") {
            // Continuation magnifies the rounding of the last knots.
            check_against_lhapdf(builtin, row, row.text("where") == "inside" ? 1e-5 : 1e-3, 1e-6);
            ++rows;
        }
    }
    CHECK(rows == 30);
    CHECK_THAT(builtin.alpha_s(91.1876), WithinRel(0.118, 1e-9));
    CHECK_THAT(builtin.alpha_s(80.385), WithinAbs(0.120288, 5e-7));
    // Knots of the source's table, with four and with five flavours.
    CHECK_THAT(builtin.alpha_s(1.65), WithinAbs(0.32744088, 1e-8));
    CHECK_THAT(builtin.alpha_s(4.92), WithinAbs(0.21326729, 1e-8));
}

TEST_CASE("The built-in density is within 1e-4 of its source over the whole grid") {
    if (const auto folder = support::external_data("lhapdf/NNPDF31_nlo_as_0118_luxqed")) {
        const LhapdfGrid source{*folder};
        RandomStream random{1, "built-in"};
        double worst = 0.0;
        for (int point = 0; point < 100'000; ++point) {
            const double x = point % 2 == 0 ? std::pow(1e-9, random.uniform()) : random.uniform();
            const double mu = 1.65 * std::pow(1e5 / 1.65, random.uniform());
            const auto expected = source.xf(x, mu);
            const auto found = BuiltinDensity{}.xf(x, mu);
            // A density that changes sign has no relative error at its zero.
            const double least_size = 1e-3 * std::abs(expected[2]) + 1e-6;
            for (int id = -5; id <= 5; ++id) {
                worst = std::max(worst, std::abs(found[id] - expected[id]) /
                                            std::max(std::abs(expected[id]), least_size));
            }
        }
        CAPTURE(worst);
        CHECK(worst < 1e-4);
    }
}

TEST_CASE("Meaningless arguments give NaN, x >= 1 gives zero, and other lanes are unharmed") {
    constexpr double nan = std::numeric_limits<double>::quiet_NaN();
    constexpr double infinity = std::numeric_limits<double>::infinity();
    const BuiltinDensity density;
    for (const double x : {nan, -infinity, -1.0, 0.0, 5e-324, 1e-12, 0.3, 1.0, 7.0, infinity}) {
        for (const double mu : {nan, -1.0, 0.0, 1e-3, 50.0, 1e5, 1e9, infinity}) {
            CAPTURE(x, mu);
            Pack fractions = 0.2;
            Pack scales = 70.0;
            fractions.set(1, x);
            scales.set(1, mu);
            const Pack found = density.xf(fractions, scales)[2];
            CHECK_THAT(found[0], WithinRel(density.xf(0.2, 70.0)[2], 1e-13));
            for (const double value : {found[1], density.xf(x, mu)[2]}) {
                if (x >= 1.0) {
                    CHECK(value == 0.0);
                } else {
                    CHECK(std::isnan(value) == !(x > 0.0 && mu > 0.0 && mu < infinity));
                }
            }
            CHECK(std::isnan(density.alpha_s(scales)[1]) == !(mu > 0.0));
        }
    }
}
