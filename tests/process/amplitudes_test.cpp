#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/processes.hpp"
#include "mcnlo/qcd/colour.hpp"

#include "support/reference.hpp"

namespace {

using namespace mcnlo;

/// A row of a table: incoming partons, outgoing particles, and perhaps an emitted parton.
struct TablePoint {
    std::vector<int> ids;
    std::vector<FourVector<Pack>> momenta;

    explicit TablePoint(const support::Row& row) {
        for (std::string i = "1"; row.cells.contains("id" + i); ++i[0]) {
            ids.push_back(std::stoi(row.text("id" + i)));
            momenta.push_back({row["E" + i], row["px" + i], row["py" + i], row["pz" + i]});
        }
    }

    /// The image under CP and a rotation, with fermions again ahead of their antifermions.
    void conjugate() {
        for (std::size_t i = 0; i < ids.size(); ++i) {
            ids[i] = ids[i] == 25 ? 25 : detail::antiparton(ids[i]);
            momenta[i].y = -momenta[i].y;
        }
        for (std::size_t i = 2; i < ids.size() && ids[i] < -10; i += 2) {
            std::swap(ids[i], ids[i + 1]);
            std::swap(momenta[i], momenta[i + 1]);
        }
    }

    [[nodiscard]] Initial initial() const {
        if (ids[0] == gluon) {
            return ids[1] == gluon ? Initial::gluons : Initial::gluon_quark;
        }
        return ids[1] == gluon ? Initial::quark_gluon : Initial::quarks;
    }

    [[nodiscard]] Channel channel_in(const ProcessInfo& info) const {
        for (std::size_t i = 0; i < info.outgoing.size(); ++i) {
            REQUIRE(info.outgoing[i].id == ids[2 + i]);
        }
        const bool is_real = ids.size() > info.outgoing.size() + 2;
        const auto& channels = is_real ? info.real_channels : info.born_channels;
        const auto matches = [&](const Channel& c) {
            return c.first == ids[0] && c.second == ids[1] && (!is_real || c.emitted == ids.back());
        };
        REQUIRE(std::ranges::count_if(channels, matches) == 1);
        return *std::ranges::find_if(channels, matches);
    }
};

void compare_with_tables(const AnyProcess& process, const std::string& tables,
                         bool conjugate = false) {
    const ProcessInfo& info = process.info();
    const double coupling = std::pow(0.118, info.alpha_s_power);
    const double loop_tolerance = info.outgoing.size() == 4 ? 1e-8 : 1e-10;
    for (const char* kind : {"_born_virtual.tsv", "_real.tsv"}) {
        const auto rows = support::reference_table("amplitudes/" + tables + kind);
        REQUIRE(rows.size() >= 16);
        for (const support::Row& row : rows) {
            CAPTURE(info.name, tables, kind, row.text("channel"), row.text("point"));
            TablePoint point{row};
            if (conjugate) {
                point.conjugate();
            }
            const Channel channel = point.channel_in(info);
            if (row.cells.contains("real")) {
                const double real = process.real(point.momenta, point.initial()).of(channel)[0];
                CHECK_THAT(coupling * real, WithinRel(row["real"], 1e-8));
            } else {
                const double born = process.born(point.momenta).of(channel)[0];
                const double loop = process.one_loop(point.momenta).of(channel)[0];
                CHECK_THAT(coupling * born, WithinRel(row["born"], 1e-8));
                CHECK_THAT(loop / born, WithinAbs(row["V"] / row["born"], loop_tolerance));
            }
        }
    }
}

}  // namespace

TEST_CASE("matrix elements agree with every reference point") {
    for (const auto& [name, tables] : {std::pair{"ww", "ww_onshell"},
                                       {"ww-leptonic", "ww_leptonic_all_diagrams"},
                                       {"z", "z"},
                                       {"w+", "wplus"},
                                       {"higgs", "higgs"},
                                       {"w+z", "wplusz"},
                                       {"zz", "zz"},
                                       {"w+h", "wplush"},
                                       {"zh", "zh"}}) {
        compare_with_tables(program::make_process(name), tables);
    }
    compare_with_tables(
        program::make_process("ww-leptonic", {.diagrams = Diagrams::doubly_resonant}),
        "ww_leptonic_doubly_resonant");
}

TEST_CASE("processes of negative charge are the CP images of the positive ones") {
    compare_with_tables(program::make_process("w-"), "wplus", true);
    compare_with_tables(program::make_process("w-z"), "wplusz", true);
    compare_with_tables(program::make_process("w-h"), "wplush", true);
}
