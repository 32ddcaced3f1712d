#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/pdf/detail/density_grid.hpp"

namespace mcnlo::detail {

/// In place of a PDG code: the sum over all quarks and antiquarks.
inline constexpr int all_quarks = 6;

/// The position of a parton, or of all_quarks, among parton_count + 1 columns.
[[nodiscard]] constexpr std::size_t column_of(int parton) {
    return parton == all_quarks ? parton_count : Partons<double>::slot(parton);
}

/// The grids of many members with the same knots, stored with the members side by side. One
/// parton of all members then costs one search for the cell, and reads consecutive memory.
class MemberTable {
public:
    /// Where a point lies, and the weights of the nodes around it.
    struct Place {
        double x;
        double mu;
        bool is_inside = false;
        std::size_t node = 0;
        std::array<double, 16> weights{};
    };

    [[nodiscard]] static bool go_together(const DensityGrid& a, const DensityGrid& b) {
        return a.x_.knots() == b.x_.knots() && a.mu_.knots() == b.mu_.knots() &&
               a.floors_.has_value() == b.floors_.has_value() &&
               (!a.floors_ || a.floors_->values == b.floors_->values);
    }

    /// The grids go together, and outlive the table.
    explicit MemberTable(std::vector<const DensityGrid*> members)
        : members_{std::move(members)},
          envelope_{*members_.front()},
          packs_{(members_.size() + lanes - 1) / lanes},
          nodes_{envelope_.table_.nodes()},
          values_((parton_count + 1) * nodes_ * packs_, 0.0) {
        std::vector<double> greatest(nodes_ * parton_count);
        for (std::size_t node = 0; node < nodes_; ++node) {
            for (std::size_t pack = 0; pack < packs_; ++pack) {
                for (std::size_t slot = 0; slot < parton_count; ++slot) {
                    Pack& value = values_[start_of(slot, node) + pack];
                    double& size = greatest[node * parton_count + slot];
                    for (std::size_t lane = 0; lane < lanes; ++lane) {
                        value.set(lane, member(pack, lane).table_.at(node, slot));
                        size = std::max(size, std::abs(value[lane]));
                    }
                    if (slot != column_of(gluon)) {
                        values_[start_of(column_of(all_quarks), node) + pack] += value;
                    }
                }
            }
        }
        envelope_.table_ = {greatest, envelope_.x_.nodes()};
    }

    /// A value of each member takes so many packs. Spare lanes repeat the last member.
    [[nodiscard]] std::size_t packs() const { return packs_; }
    /// At each node it has the greatest size among the members.
    [[nodiscard]] const DensityGrid& envelope() const { return envelope_; }

    [[nodiscard]] Place locate(double x, double mu) const {
        Place place{x, mu, envelope_.x_range_.holds(x) && envelope_.cubic_range_.holds(mu)};
        if (place.is_inside) {
            const auto at_x = envelope_.x_.stencil(x);
            const auto at_mu = envelope_.mu_.stencil(mu);
            place.node = at_mu.cell * envelope_.x_.nodes() + at_x.cell;
            for (std::size_t i = 0; i < place.weights.size(); ++i) {
                place.weights[i] = at_mu.weights[i / 4] * at_x.weights[i % 4];
            }
        }
        return place;
    }

    /// Adds x f of a parton, or of all_quarks, for each member.
    void add_xf(const Place& place, int parton, std::span<Pack> sums) const {
        assert(sums.size() == packs_);
        if (parton == all_quarks && (envelope_.floors_ || !place.is_inside)) {
            for (int id = 1; id <= qcd::light_flavours; ++id) {
                add_xf(place, id, sums);
                add_xf(place, -id, sums);
            }
        } else if (place.is_inside) {
            interpolate(place, parton, sums);
        } else if (!(place.x >= 1.0)) {
            for (std::size_t at = 0; at < packs_ * lanes; ++at) {
                Pack& sum = sums[at / lanes];
                sum.set(
                    at % lanes,
                    sum[at % lanes] + member(at / lanes, at % lanes).xf(place.x, place.mu)[parton]);
            }
        }
    }

private:
    [[nodiscard]] const DensityGrid& member(std::size_t pack, std::size_t lane) const {
        return *members_[std::min(pack * lanes + lane, members_.size() - 1)];
    }

    [[nodiscard]] std::size_t start_of(std::size_t column, std::size_t node) const {
        return (column * nodes_ + node) * packs_;
    }

    void interpolate(const Place& place, int parton, std::span<Pack> sums) const {
        const double floor = envelope_.floors_ ? (*envelope_.floors_)[parton] : -HUGE_VAL;
        const Pack* first = &values_[start_of(column_of(parton), place.node)];
        const std::size_t row = envelope_.x_.nodes() * packs_;
        const std::size_t step = packs_;
        const std::array weights = place.weights;
        for (std::size_t pack = 0; pack < step; ++pack) {
            const auto along_x = [&](std::size_t at_mu) {
                const Pack* node = first + at_mu * row + pack;
                const double* w = &weights[4 * at_mu];
                return w[0] * node[0] + w[1] * node[step] + w[2] * node[2 * step] +
                       w[3] * node[3 * step];
            };
            sums[pack] += max((along_x(0) + along_x(1)) + (along_x(2) + along_x(3)), floor);
        }
    }

    std::vector<const DensityGrid*> members_;
    DensityGrid envelope_;
    std::size_t packs_;
    std::size_t nodes_;
    std::vector<Pack> values_;  ///< [column][mu][x][member].
};

}  // namespace mcnlo::detail
