#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/pack.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/pdf/detail/fingerprint.hpp"
#include "mcnlo/pdf/detail/member.hpp"
#include "mcnlo/pdf/detail/set_search.hpp"
#include "mcnlo/pdf/parton_density.hpp"

namespace mcnlo {

class AnyDensity;
struct LhapdfMembers;

/// A member of a set in the LHAPDF6 format, with the numbers that LHAPDF gives. Copies share it.
class LhapdfGrid {
public:
    /// `set` is a name that LHAPDF would find or a set's folder, with "/MEMBER" unless that is 0,
    /// or LHAPDF's number for a member.
    explicit LhapdfGrid(const std::filesystem::path& set)
        : LhapdfGrid{detail::lhapdf::locate(set)} {}
    explicit LhapdfGrid(int lhapdf_id) : LhapdfGrid{std::to_string(lhapdf_id)} {}

    /// x times the PDF of each parton, at the factorisation scale `mu` in GeV.
    [[nodiscard]] Partons<double> xf(double x, double mu) const { return member_->grid.xf(x, mu); }
    [[nodiscard]] Partons<Pack> xf(const Pack& x, const Pack& mu) const {
        return member_->grid.xf(x, mu);
    }
    void xf(std::span<const Pack> x, const Pack& mu, std::span<Partons<Pack>> results) const {
        member_->grid.xf(x, mu, results);
    }
    /// The strong coupling that goes with the PDF, at `mu` in GeV.
    [[nodiscard]] double alpha_s(double mu) const { return member_->coupling(mu); }
    [[nodiscard]] Pack alpha_s(const Pack& mu) const { return member_->coupling(mu); }

    /// What results depend on, for the header of a file.
    [[nodiscard]] Settings settings() const {
        return {{"pdf", name()},
                {"pdf-checksum", description().checksum},
                {"pdf-sample-checksum", detail::sample_checksum(*this)}};
    }
    /// LHAPDF's number for this member; 0 if the set has none.
    [[nodiscard]] int lhapdf_id() const {
        return description().set_index > 0 ? description().set_index + member_index() : 0;
    }
    /// The member's position in its set; 0 is the central one.
    [[nodiscard]] int member_index() const { return location_.member; }
    /// The set's ErrorType in lower case; empty if it has none.
    [[nodiscard]] std::string error_type() const { return description().errors.type; }
    /// The set's ErrorConfLevel, in per cent; 0 stands for one sigma, which is the default.
    [[nodiscard]] double confidence_level() const { return description().errors.confidence_level; }
    /// The set's OrderQCD: 0 at LO, 1 at NLO.
    [[nodiscard]] std::optional<int> qcd_order() const { return description().qcd_order; }
    /// How many quark flavours the grid has at its highest scale.
    [[nodiscard]] std::optional<int> flavours() const { return description().flavours; }
    /// A line for the user on each way in which this member's tables contradict the set's keys.
    [[nodiscard]] std::vector<std::string> warnings() const {
        return detail::lhapdf::warnings_of(name(), description());
    }

    /// Reads every member of this one's set that is installed.
    [[nodiscard]] LhapdfMembers members() const;

private:
    friend class AnyDensity;

    [[nodiscard]] const detail::DensityGrid& grid() const { return member_->grid; }

    explicit LhapdfGrid(detail::lhapdf::SetLocation location)
        : location_{std::move(location)},
          member_{std::make_shared<const detail::lhapdf::Member>(read_member(location_))} {}

    [[nodiscard]] const detail::lhapdf::Description& description() const {
        return member_->description;
    }
    [[nodiscard]] std::string name() const {
        return detail::lhapdf::member_name(location_.name(), member_index());
    }
    [[nodiscard]] std::vector<std::string> warnings_about(
        const std::vector<LhapdfGrid>& members) const;

    detail::lhapdf::SetLocation location_;
    std::shared_ptr<const detail::lhapdf::Member> member_;
};

/// The members of a set that are installed, for PDF variation weights.
struct LhapdfMembers {
    std::vector<LhapdfGrid> found;  ///< In the order of their indices.
    /// Empty, or a line for the user on how many members the set announces and how many it has.
    std::string shortfall;
    /// A line for each kind of contradiction in the other members, or in how the members combine.
    std::vector<std::string> warnings{};
};

inline std::vector<std::string> LhapdfGrid::warnings_about(
    const std::vector<LhapdfGrid>& members) const {
    std::set<std::string> known;
    for (const auto& own : description().contradictions) {
        known.insert(own.key);
    }
    std::vector<std::string> lines;
    for (const LhapdfGrid& member : members) {
        const detail::lhapdf::Description& other = member.description();
        for (const auto* list : {&other.contradictions, &other.band_contradictions}) {
            for (const auto& found : *list) {
                if (known.insert(found.key).second) {
                    lines.push_back(warning_of(member.name(), found));
                }
            }
        }
    }
    return lines;
}

inline LhapdfMembers LhapdfGrid::members() const {
    using detail::lhapdf::max_members;
    const int announced = description().announced;
    const int end = announced > 0 ? announced : max_members;
    LhapdfMembers result;
    detail::lhapdf::SetLocation other = location_;
    for (other.member = 0; other.member < end; ++other.member) {
        if (other.has_member()) {
            result.found.push_back(other.member == member_index() ? *this : LhapdfGrid{other});
        }
    }
    if (std::cmp_less(result.found.size(), announced)) {
        result.shortfall = detail::sentence(
            {"the PDF set ", location_.name(), " announces ", announced, " members, but ",
             location_.info_file.parent_path().string(), " holds only ", result.found.size()});
    }
    result.warnings = warnings_about(result.found);
    if (end < max_members && other.has_member()) {
        result.warnings.push_back(detail::lhapdf::warning_of(
            location_.name(),
            {"NumMembers",
             detail::sentence({"NumMembers is ", announced, ", so ", other.member_file().string(),
                               " and any later members are left out"})}));
    }
    return result;
}

}  // namespace mcnlo
