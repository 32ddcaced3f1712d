#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "io/io_support.hpp"
#include "mcnlo/io/lhe_merge.hpp"
#include "support/catch.hpp"
#include "support/reference.hpp"

namespace merge_test {

using namespace io_support;

std::filesystem::path shard_file(const Scratch& scratch, std::uint64_t index) {
    return write_sample(scratch / ("shard" + std::to_string(index) + ".lhe.gz"), sample_run(),
                        {7, 20 * index, 20, index, 8});
}

TEST_CASE("shards in any order and grouping merge into the file of the whole run") {
    const Scratch scratch;
    std::vector<std::filesystem::path> shards;
    for (const std::uint64_t index : {5, 0, 7, 6, 2, 1, 4, 3}) {
        shards.push_back(shard_file(scratch, index));
    }
    const std::string whole =
        bytes_of(write_sample(scratch / "whole.lhe", sample_run(), {7, 0, 160}));
    const mcnlo::MergeReport report = mcnlo::merge_lhe(shards, scratch / "merged.lhe");
    CHECK(report.events == 160);
    CHECK(report.missing_shards.empty());
    CHECK((bytes_of(scratch / "merged.lhe") == whole));

    mcnlo::merge_lhe({shards[0], shards[2], shards[3]}, scratch / "late.lhe");
    mcnlo::merge_lhe({scratch / "late.lhe", shards[1], shards[4], shards[5], shards[6], shards[7]},
                     scratch / "merged.lhe");
    CHECK((bytes_of(scratch / "merged.lhe") == whole));
}

TEST_CASE("missing shards are named") {
    const Scratch scratch;
    const auto report =
        mcnlo::merge_lhe({shard_file(scratch, 1), shard_file(scratch, 5), shard_file(scratch, 6)},
                         scratch / "merged.lhe");
    CHECK(report.missing_shards ==
          std::vector<std::string>{"shards 0, 2-4, 7 of 8 are missing for seed 7"});
    CHECK(report.run.cross_section_error == sample_run().cross_section_error);
}

TEST_CASE("events keep their position in the run when shards are missing or out of order") {
    const Scratch scratch;
    mcnlo::merge_lhe({shard_file(scratch, 1), shard_file(scratch, 5)}, scratch / "gap.lhe");
    mcnlo::merge_lhe({scratch / "gap.lhe", shard_file(scratch, 3)}, scratch / "merged.lhe");
    const auto events = events_of(scratch / "merged.lhe");
    REQUIRE(events.size() == 60);
    for (const mcnlo::Event& event : events) {
        REQUIRE_THAT(event.shower_scale,
                     WithinRel(sample_event(sample_run(), event.number).shower_scale, 1e-12));
    }
}

TEST_CASE("runs of unequal size count by their events") {
    const Scratch scratch;
    const bool says_part = GENERATE(true, false);
    const auto small =
        write_sample(scratch / "a.lhe", sample_run(1, 100.0), {1, 0, 100}, says_part);
    const auto large =
        write_sample(scratch / "b.lhe", sample_run(2, 104.0), {2, 0, 300}, says_part);
    mcnlo::merge_lhe({small, large}, scratch / "merged.lhe");

    mcnlo::LheReader merged{scratch / "merged.lhe"};
    CHECK_THAT(merged.run_info().unit_weight, WithinRel(103.0));
    CHECK_THAT(merged.run_info().cross_section, WithinRel(0.8 * 103.0, 1e-12));
    CHECK_THAT(merged.run_info().cross_section_error,
               WithinRel(0.125 * std::hypot(0.25, 0.75), 1e-12));
    auto before = events_of(small);
    std::ranges::copy(events_of(large), std::back_inserter(before));
    const auto after = events_of(merged);
    REQUIRE(after.size() == before.size());
    for (std::size_t index = 0; index < after.size(); ++index) {
        const mcnlo::Event& a = after[index];
        const mcnlo::Event& b = before[index];
        REQUIRE(a.weight == std::copysign(103.0, b.weight));
        REQUIRE_THAT(a.variations[1] / a.weight, WithinRel(b.variations[1] / b.weight, 1e-12));
        REQUIRE(a.particles.back().momentum.x == b.particles.back().momentum.x);
    }
}

TEST_CASE("merging refuses what does not belong together, and keeps an earlier output") {
    const Scratch scratch;
    const auto output = scratch.file("merged.lhe", "earlier");
    const auto first = shard_file(scratch, 1);
    const auto with = [&](const std::filesystem::path& other) {
        mcnlo::merge_lhe({first, other}, output);
    };
    const auto other = scratch / "other.lhe";

    CHECK_THROWS_WITH(with(first), mentions("the same shard 1/8 of seed 7"));
    CHECK_THROWS_WITH(with(write_sample(other, sample_run(), {7, 0, 21})),
                      mentions("the same events"));
    CHECK_THROWS_WITH(with(write_sample(other, sample_run(), {7, 39, 5}, false)),
                      mentions("the same events"));
    CHECK_THROWS_WITH(mcnlo::merge_lhe({other, other}, output), mentions("the same events"));
    mcnlo::merge_lhe({first, shard_file(scratch, 0)}, other);
    CHECK_THROWS_WITH(with(other), mentions("the same shard 1/8"));

    mcnlo::RunInfo run = sample_run(8);
    run.settings[1].value = "1800";
    CHECK_THROWS_WITH(with(write_sample(other, run, {8, 0, 5})),
                      mentions("energy is 1960 in one and 1800"));
    run = sample_run(8);
    run.variations.pop_back();
    CHECK_THROWS_WITH(with(write_sample(other, run, {8, 0, 5})), mentions("variations"));
    CHECK_THROWS_WITH(with(scratch.file("foreign.lhe", foreign_file(-4, "1 0.1", {"1"}))),
                      mentions("only one of them"));

    const std::string text = bytes_of(write_sample(other, sample_run(8), {8, 0, 5}));
    const std::string cut = text.substr(0, text.rfind("<event>"));
    CHECK_THROWS_WITH(with(scratch.file("cut.lhe", cut)), mentions("truncated"));
    CHECK_THROWS_WITH(with(scratch.file("cut.lhe", cut + "</LesHouchesEvents>\n")),
                      mentions("holds 4 events, not the 5"));
    CHECK_THROWS_WITH(mcnlo::merge_lhe({}, output), mentions("no events"));
    CHECK(bytes_of(output) == "earlier");
}

TEST_CASE("a file that does not say how its PDF weights combine merges with one that does") {
    const Scratch scratch;
    mcnlo::RunInfo run = sample_run(8);
    run.variations.back().error_type = "hessian";
    const auto stating = write_sample(scratch / "a.lhe", run, {8, 0, 5});
    CHECK(mcnlo::merge_lhe({stating, shard_file(scratch, 0)}, scratch / "m.lhe").events == 25);
    run.variations.back().error_type = "replicas";
    run.seed = 9;
    CHECK_THROWS_WITH(mcnlo::merge_lhe({stating, write_sample(scratch / "b.lhe", run, {9, 0, 5})},
                                       scratch / "m.lhe"),
                      mentions("variations"));
}

TEST_CASE("other programs' files keep their convention") {
    const Scratch scratch;
    const std::string norm = "sum = event_norm";
    const auto a = scratch.file("a.lhe", foreign_file(-4, "12 1", {"12"}, norm));
    const auto b = scratch.file("b.lhe", foreign_file(-4, "9 1", {"3", "3", "3"}, norm, 2));
    mcnlo::merge_lhe({a, b}, scratch / "merged.lhe");
    mcnlo::LheReader merged{scratch / "merged.lhe"};
    CHECK(events_of(merged).size() == 4);
    CHECK_THAT(merged.cross_section().value, WithinRel(9.75));
    CHECK_THAT(merged.run_info().cross_section, WithinRel(9.75));
    CHECK_THAT(bytes_of(scratch / "merged.lhe"), mentions("0 0 1 1 0 0. -1.\n"));

    const auto far = scratch.file("far.lhe", foreign_file(-4, "90 1", {"90"}, norm, 9));
    CHECK_THROWS_WITH(mcnlo::merge_lhe({a, far}, scratch / "merged.lhe"),
                      mentions("cross sections differ"));
}

TEST_CASE("public files pass through a merge") {
    const auto folder = support::external_data("lhe");
    if (!folder) {
        return;
    }
    const Scratch scratch;
    for (const auto& entry : std::filesystem::directory_iterator{*folder}) {
        INFO(entry.path());
        mcnlo::LheReader before{entry.path()};
        const std::size_t count = events_of(before).size();
        if (!before.cross_section().missing.empty()) {
            CHECK_THROWS_WITH(mcnlo::merge_lhe({entry.path()}, scratch / "merged.lhe"),
                              mentions("no cross section"));
            continue;
        }
        mcnlo::merge_lhe({entry.path()}, scratch / "merged.lhe");
        mcnlo::LheReader after{scratch / "merged.lhe"};
        CHECK(events_of(after).size() == count);
        CHECK(after.run_info().variations == before.run_info().variations);
        CHECK_THAT(after.cross_section().value, WithinRel(before.cross_section().value, 1e-12));
    }
}

}  // namespace merge_test
