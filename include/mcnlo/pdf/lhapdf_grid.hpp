#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/pack.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/pdf/detail/density_grid.hpp"
#include "mcnlo/pdf/detail/error_model.hpp"
#include "mcnlo/pdf/detail/fingerprint.hpp"
#include "mcnlo/pdf/detail/grid_reader.hpp"
#include "mcnlo/pdf/detail/set_coupling.hpp"
#include "mcnlo/pdf/detail/set_info.hpp"
#include "mcnlo/pdf/detail/set_location.hpp"
#include "mcnlo/pdf/parton_density.hpp"
#include "mcnlo/qcd/running_coupling.hpp"

namespace mcnlo {

namespace detail::lhapdf {

/// All that is kept of a member's two files.
struct Member {
    DensityGrid grid;
    RunningCoupling coupling;
    std::string checksum;
    int set_index;  ///< 0 if the set has none.
    int announced;  ///< 0 if the set does not say.
    ErrorModel errors;
};

[[nodiscard]] inline Member read_member(Lines info_file, Lines member_file) {
    SetInfo info{std::move(info_file)};
    const GridData data = GridReader::read(std::move(member_file), info);
    if (info.has("Particle") && info.number("Particle") != 2212.0) {
        info.fail("Particle", "expected the proton, 2212; mcnlo conjugates it for an antiproton");
    }
    RunningCoupling coupling = coupling_of(info);
    // Of the numbers and not of the bytes, so that line ends and comments do not count.
    Fingerprint fingerprint;
    for (const auto* list : {&data.x, &data.mu, &data.xf}) {
        for (const double value : *list) {
            fingerprint.add(value);
        }
    }
    fingerprint.add(data.floors ? (*data.floors)[gluon] : -1.0);
    fingerprint.add_coupling([&](double mu) { return coupling(mu); });
    const int set_index = info.has("SetIndex") ? info.integer("SetIndex", -1, 2'000'000'000) : 0;
    return {DensityGrid{data},
            std::move(coupling),
            fingerprint.text(),
            std::max(set_index, 0),
            info.has("NumMembers") ? info.integer("NumMembers", 0, max_members) : 0,
            error_model(info.has("ErrorType") ? info.word("ErrorType") : "",
                        info.has("ErrorConfLevel") ? info.number("ErrorConfLevel") : 0.0)};
}

}  // namespace detail::lhapdf

struct LhapdfMembers;

/// A member of a set in the LHAPDF6 format, with the numbers that LHAPDF gives. Copies share it.
class LhapdfGrid {
public:
    /// `set` is "NAME" on LHAPDF_DATA_PATH or a set's folder, with "/MEMBER" unless that is 0.
    explicit LhapdfGrid(const std::filesystem::path& set)
        : LhapdfGrid{detail::lhapdf::locate(set)} {}

    [[nodiscard]] Partons<double> xf(double x, double mu) const { return member_->grid.xf(x, mu); }
    [[nodiscard]] Partons<Pack> xf(const Pack& x, const Pack& mu) const {
        return member_->grid.xf(x, mu);
    }
    void xf(std::span<const Pack> x, const Pack& mu, std::span<Partons<Pack>> results) const {
        member_->grid.xf(x, mu, results);
    }
    [[nodiscard]] double alpha_s(double mu) const { return member_->coupling(mu); }
    [[nodiscard]] Pack alpha_s(const Pack& mu) const { return member_->coupling(mu); }

    [[nodiscard]] Settings settings() const {
        const std::string suffix = member_index() > 0 ? "/" + std::to_string(member_index()) : "";
        return {{"pdf", location_.name() + suffix}, {"pdf-checksum", member_->checksum}};
    }
    /// LHAPDF's number for this member; 0 if the set has none.
    [[nodiscard]] int lhapdf_id() const {
        return member_->set_index > 0 ? member_->set_index + member_index() : 0;
    }
    [[nodiscard]] int member_index() const { return location_.member; }
    /// The set's ErrorType in lower case; empty if it has none.
    [[nodiscard]] std::string error_type() const { return member_->errors.type; }
    /// The set's ErrorConfLevel, in per cent; 0 stands for one sigma, which is the default.
    [[nodiscard]] double confidence_level() const { return member_->errors.confidence_level; }

    /// Reads every member of this one's set that is installed.
    [[nodiscard]] LhapdfMembers members() const;

private:
    explicit LhapdfGrid(detail::lhapdf::SetLocation location) : location_{std::move(location)} {
        using namespace detail::lhapdf;
        if (!location_.has_member()) {
            throw InputError{"the PDF set " + location_.name() + " has no member " +
                             std::to_string(location_.member) + ": " +
                             location_.member_file().string() + " is missing"};
        }
        member_ = std::make_shared<const Member>(read_member(
            Lines::of_file(location_.info_file, 2), Lines::of_file(location_.member_file(), 250)));
    }

    detail::lhapdf::SetLocation location_;
    std::shared_ptr<const detail::lhapdf::Member> member_;
};

struct LhapdfMembers {
    std::vector<LhapdfGrid> found;  ///< In the order of their indices.
    /// Empty, or a line for the user on how many members the set announces and how many it has.
    std::string shortfall;
};

inline LhapdfMembers LhapdfGrid::members() const {
    const int announced = member_->announced;
    const int end = announced > 0 ? announced : detail::lhapdf::max_members;
    LhapdfMembers result;
    for (detail::lhapdf::SetLocation other{location_.info_file}; other.member < end;
         ++other.member) {
        if (other.has_member()) {
            result.found.push_back(other.member == member_index() ? *this : LhapdfGrid{other});
        }
    }
    if (std::cmp_less(result.found.size(), announced)) {
        result.shortfall = "the PDF set " + location_.name() + " announces " +
                           std::to_string(announced) + " members, but " +
                           location_.info_file.parent_path().string() + " holds only " +
                           std::to_string(result.found.size());
    }
    return result;
}

}  // namespace mcnlo
