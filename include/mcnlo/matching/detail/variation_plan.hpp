#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/pdf/detail/member_table.hpp"
#include "mcnlo/subtraction/detail/weightings.hpp"

namespace mcnlo::detail {

/// So many weightings are computed together, which lets their weights stay in the cache.
inline constexpr std::size_t max_weightings = 8;

/// Consecutive PDF weights whose members share a table.
struct MemberRun {
    std::size_t first;  ///< Among the variations.
    std::size_t count;
    MemberTable table;
    std::array<bool, 2> is_varied;  ///< By leg.
    /// The members' different couplings, and which of them each member has.
    std::vector<const AnyDensity*> couplings{};
    std::vector<std::size_t> coupling_of{};
};

/// Which variations are computed many at a time from a table, and which one by one.
class VariationPlan {
public:
    /// Some consecutive variations.
    struct Stretch {
        std::size_t first;
        std::size_t count;
    };

    VariationPlan(std::span<const Weighting> weightings, const Weighting& nominal) {
        for (std::size_t first = 0; first < weightings.size();) {
            const std::span<const Weighting> rest = weightings.subspan(first);
            std::vector<const DensityGrid*> grids = shared_grids(rest, nominal);
            const std::size_t count = std::max<std::size_t>(grids.size(), 1);
            if (count >= fewest_members) {
                const bool is_first = rest.front().pdf != nominal.pdf;
                runs_.push_back({first,
                                 count,
                                 MemberTable{std::move(grids)},
                                 {is_first, !is_first || nominal.pdf_2 == nullptr}});
                find_couplings(rest.first(count), runs_.back());
            } else if (!singles_.empty() &&
                       singles_.back().first + singles_.back().count == first) {
                singles_.back().count += count;
            } else {
                singles_.push_back({first, count});
            }
            first += count;
        }
    }

    [[nodiscard]] const std::vector<MemberRun>& runs() const { return runs_; }
    [[nodiscard]] const std::vector<Stretch>& singles() const { return singles_; }

private:
    static constexpr std::size_t fewest_members = 8;

    /// Those of the leading weightings, as long as they replace the same PDF and go together.
    [[nodiscard]] static std::vector<const DensityGrid*> shared_grids(
        std::span<const Weighting> weightings, const Weighting& nominal) {
        const auto replaced =
            weightings.front().pdf != nominal.pdf ? &Weighting::pdf : &Weighting::pdf_2;
        std::vector<const DensityGrid*> grids;
        for (Weighting weighting : weightings) {
            const AnyDensity* const member = std::exchange(weighting.*replaced, nominal.*replaced);
            const DensityGrid* const grid =
                weighting == nominal && member != nominal.*replaced ? grid_of(*member) : nullptr;
            if (grid == nullptr ||
                (!grids.empty() && !MemberTable::go_together(*grids[0], *grid))) {
                break;
            }
            grids.push_back(grid);
        }
        return grids;
    }

    static void find_couplings(std::span<const Weighting> weightings, MemberRun& run) {
        std::vector<std::vector<double>> samples;
        for (const Weighting& weighting : weightings) {
            std::vector<double> sample;
            for (double mu = 1.0; mu < 1e5; mu *= 1.25) {
                sample.push_back(weighting.pdf->alpha_s(mu));
            }
            const auto known = std::ranges::find(samples, sample);
            run.coupling_of.push_back(static_cast<std::size_t>(known - samples.begin()));
            if (known == samples.end()) {
                samples.push_back(std::move(sample));
                run.couplings.push_back(weighting.pdf);
            }
        }
    }

    std::vector<MemberRun> runs_;
    std::vector<Stretch> singles_;
};

}  // namespace mcnlo::detail
