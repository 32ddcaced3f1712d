#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/pdf/detail/band_checks.hpp"
#include "mcnlo/pdf/detail/density_grid.hpp"
#include "mcnlo/pdf/detail/error_model.hpp"
#include "mcnlo/pdf/detail/fingerprint.hpp"
#include "mcnlo/pdf/detail/grid_reader.hpp"
#include "mcnlo/pdf/detail/set_checks.hpp"
#include "mcnlo/pdf/detail/set_coupling.hpp"
#include "mcnlo/pdf/detail/set_info.hpp"
#include "mcnlo/pdf/detail/set_location.hpp"
#include "mcnlo/qcd/running_coupling.hpp"

namespace mcnlo::detail::lhapdf {

/// What is known of a member besides its tables.
struct Description {
    std::string checksum;
    int set_index = 0;  ///< 0 if the set has none.
    int announced = 0;  ///< 0 if the set does not say.
    int force_positive = 0;
    int flavours = 0;
    std::optional<int> qcd_order;
    ErrorModel errors;
    Contradictions contradictions;
    Contradictions band_contradictions;
};

/// All that is kept of a member's files.
struct Member {
    DensityGrid grid;
    RunningCoupling coupling;
    Description description;
};

inline void require_nucleon(const SetInfo& info) {
    const double particle = info.has("Particle") ? info.number("Particle") : 2212.0;
    if (particle == 2212.0 || is_for_nucleus(info)) {
        return;
    }
    info.fail("Particle",
              particle == -2212.0
                  ? "expected the proton, 2212; mcnlo conjugates it for an antiproton"
                  : "expected the proton, 2212, or a nucleus; other beams are not supported");
}

/// Of the numbers and not of the bytes, so that line ends and comments do not count.
[[nodiscard]] inline std::string checksum_of(const GridData& data,
                                             const RunningCoupling& coupling) {
    Fingerprint fingerprint;
    for (const auto* list : {&data.x, &data.mu, &data.xf}) {
        for (const double value : *list) {
            fingerprint.add(value);
        }
    }
    fingerprint.add(data.floors ? (*data.floors)[gluon] : -1.0);
    fingerprint.add_coupling([&](double mu) { return coupling(mu); });
    return fingerprint.text();
}

/// For keys that no density depends on. The checks report those that cannot be read.
template <std::invocable Read>
[[nodiscard]] auto if_readable(const Read& read) -> std::optional<decltype(read())> {
    try {
        return read();
    } catch (const InputError&) {
        return std::nullopt;
    }
}

[[nodiscard]] inline ErrorModel errors_of(const SetInfo& info) {
    const auto level = if_readable([&] { return info.number("ErrorConfLevel"); });
    return error_model(if_readable([&] { return info.word("ErrorType"); }).value_or(""),
                       level.value_or(0.0));
}

[[nodiscard]] inline Member read_member(Lines info_file, Lines member_file, int member = 0,
                                        std::optional<Lines> config_file = std::nullopt) {
    SetInfo info{std::move(info_file), std::move(config_file)};
    const GridData data = GridReader::read(std::move(member_file), info);
    require_nucleon(info);
    RunningCoupling coupling = coupling_of(info);
    DensityGrid grid{data};
    Description description{
        .checksum = checksum_of(data, coupling),
        .set_index = set_index_of(info),
        .announced = announced_members(info),
        .force_positive = force_positive_of(info),
        .flavours = flavours_of(data),
        .qcd_order = if_readable([&] { return info.integer("OrderQCD", 0, 5); }),
        .errors = errors_of(info),
        .contradictions = SetChecks::of(info, data, grid, coupling, member),
        .band_contradictions = band_contradictions(info)};
    return {std::move(grid), std::move(coupling), std::move(description)};
}

[[nodiscard]] inline Member read_member(const SetLocation& set) {
    if (!set.has_member()) {
        refuse_input({"the PDF set ", set.name(), " has no member ", set.member, ": ",
                      set.member_file().string(), " is missing"});
    }
    return read_member(
        Lines::of_file(set.info_file, 2), Lines::of_file(set.member_file(), 250), set.member,
        set.config_file ? std::optional{Lines::of_file(*set.config_file, 2)} : std::nullopt);
}

/// What files and messages call a member.
[[nodiscard]] inline std::string member_name(const std::string& set, int member) {
    return member > 0 ? sentence({set, "/", member}) : set;
}

[[nodiscard]] inline std::string warning_of(const std::string& name, const Contradiction& found) {
    return "the PDF set " + name + " contradicts itself: " + found.text;
}

[[nodiscard]] inline std::vector<std::string> warnings_of(const std::string& name,
                                                          const Description& description) {
    std::vector<std::string> lines;
    lines.reserve(description.contradictions.size());
    for (const Contradiction& found : description.contradictions) {
        lines.push_back(warning_of(name, found));
    }
    return lines;
}

}  // namespace mcnlo::detail::lhapdf
