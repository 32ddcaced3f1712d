#include "mcnlo/subtraction/detail/topology.hpp"

#include <functional>
#include <map>
#include <vector>

#include "mcnlo/process/dijet.hpp"
#include "mcnlo/process/higgs.hpp"
#include "mcnlo/process/single_top.hpp"
#include "support/catch.hpp"
#include "support/heavy_quarks.hpp"

using namespace mcnlo;

namespace {

struct AlteredQuarks : support::HeavyQuarks {
    std::function<void(Subprocesses&)> alter;

    [[nodiscard]] Subprocesses subprocesses() const {
        Subprocesses all = HeavyQuarks::subprocesses();
        alter(all);
        return all;
    }
};

/// Whether the tags join each colour of the legs to one anticolour of another leg.
bool conserves_colour(const detail::ColourTags& crossed, const std::vector<int>& ids) {
    ColourFlow tags{crossed.begin(), crossed.begin() + static_cast<std::ptrdiff_t>(ids.size())};
    std::swap(tags[0][0], tags[0][1]);
    std::swap(tags[1][0], tags[1][1]);
    return detail::connects(detail::flow_of(tags).lines, ids);
}

}  // namespace

TEST_CASE("a colour singlet has two emitters and no dipole, and two heavy quarks add theirs") {
    const detail::Topology singlet{AnyQcdProcess::of_singlet(Higgs{})};
    CHECK(singlet.emitters().size() == 2);
    CHECK(singlet.dipoles().empty());
    const detail::Topology coloured{support::HeavyQuarks{{170.0, 170.0, 125.0}}};
    CHECK(std::ranges::equal(coloured.outgoing_emitters(), std::array{2U, 3U}));
    CHECK(coloured.dipoles().size() == 6);
    CHECK(coloured.after_splitting(0, 3, gluon).ids == std::vector{2, -2, 6, -6, 25, gluon});
    CHECK(coloured.after_splitting(0, 1, gluon).ids == std::vector{2, gluon, 6, -6, 25, 2});
}

TEST_CASE("every emission that is put into a Born flow conserves colour") {
    const detail::Topology topology{GENERATE(AnyQcdProcess{support::HeavyQuarks{{170.0, 170.0}}},
                                             AnyQcdProcess{support::QuarkAndBoson{}})};
    const detail::Flow& flow = topology.born()[0].flows.at(0);
    for (const detail::RealChannel& channel : topology.real(0)) {
        CAPTURE(channel.ids);
        if (channel.emitted != gluon) {
            CHECK(conserves_colour(flow.with_quark(channel.emitters.at(0), channel.emitted, 4),
                                   channel.ids));
            continue;
        }
        for (const detail::ColourLine& line : flow.lines) {
            CHECK(conserves_colour(flow.with_gluon(line, 4), channel.ids));
        }
    }
}

TEST_CASE("a coloured process that is incomplete or out of reach is refused, with the cause") {
    const auto with = [](const std::function<void(Subprocesses&)>& alter) {
        return detail::Topology{AlteredQuarks{{{170.0, 170.0}}, alter}};
    };
    CHECK_THROWS_WITH(with([](auto& all) { all.real[0].pop_back(); }),
                      mentions("lacks the real channel 2 21 -> 6 -6 2"));
    CHECK_THROWS_WITH(with([](auto& all) { all.born[0].flows.clear(); }),
                      mentions("must list the colour flows of 2 -2 -> 6 -6"));
    CHECK_THROWS_WITH(with([](auto& all) { all.born[0].flows[0][2] = {0, 1}; }),
                      mentions("does not conserve colour"));
    CHECK_THROWS_WITH(with([](auto& all) { all.born[0].flows.push_back(all.born[0].flows[0]); }),
                      mentions("flow_weight()"));
    CHECK_THROWS_WITH(with([](auto& all) { all.born[0].ids.pop_back(); }),
                      mentions("3 legs, not 4"));
    CHECK_THROWS_WITH(with([](auto& all) { all.born[0].ids[2] = 1000006; }),
                      mentions("must be massive quarks"));
    CHECK_THROWS_WITH((detail::Topology{support::HeavyQuarks{{170.0, 0.0}}}),
                      mentions("must be massive quarks"));
    struct Uncorrelated : support::HeavyQuarks {
        void colour_correlated() = delete;
    };
    CHECK_THROWS_WITH((detail::Topology{Uncorrelated{{{170.0, 170.0}}}}),
                      mentions("colour_correlated()"));
}

TEST_CASE("quarks that pair up into colour singlets need no listed flow") {
    struct Unlisted : SingleTop {
        using SingleTop::SingleTop;

        [[nodiscard]] Subprocesses subprocesses() const {
            Subprocesses all = SingleTop::subprocesses();
            for (Subprocess& subprocess : all.born) {
                subprocess.flows.clear();
            }
            return all;
        }
    };
    const detail::Topology listed{SingleTop{}};
    const detail::Topology derived{Unlisted{SingleTopChannel::t}};
    for (std::size_t index = 0; index < listed.born().size(); ++index) {
        CHECK(derived.born()[index].flows.at(0).partners == listed.born()[index].flows[0].partners);
    }
}

TEST_CASE("dijets have a region for each parton, and every splitting conserves colour") {
    const detail::Topology topology{Dijet{}};
    CHECK(std::ranges::equal(topology.regions(), std::array{0U, 2U, 3U}));
    for (const std::size_t group : topology.groups()) {
        for (const detail::RealChannel& channel : topology.real(group)) {
            REQUIRE_FALSE(channel.emitters.empty());
            for (const detail::Emitter emitter : channel.emitters) {
                const detail::Flow& flow = topology.born()[channel.born[emitter]].flows.back();
                REQUIRE(conserves_colour(channel.emitted == gluon
                                             ? flow.with_gluon(flow.lines.front(), 4)
                                             : flow.with_quark(emitter, channel.emitted, 4),
                                         channel.ids));
            }
        }
    }
}
