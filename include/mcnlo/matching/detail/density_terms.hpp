#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <vector>

#include "mcnlo/pdf/detail/member_table.hpp"
#include "mcnlo/subtraction/detail/born_terms.hpp"

namespace mcnlo::detail {

/// The channels' weights at a pack of points, as sums of terms that are each a coefficient, a
/// coupling, and x f on either leg. Only the last two depend on the PDF.
class DensityTerms {
public:
    struct LookUp {
        Leg leg;
        Pack x;
        std::size_t scale;  ///< Its position in scales().
    };
    /// Positions in look_ups(), by leg.
    using Place = std::array<std::size_t, 2>;

    struct Term {
        Pack coefficient;
        std::size_t channel;
        Place place;
        std::array<int, 2> partons;  ///< Of the beams. One of them may be all_quarks.
        bool is_nlo;  ///< Whether the coupling has alpha_s/(2 pi) more than the Born term's.
    };

    DensityTerms() { terms_.reserve(256); }

    [[nodiscard]] const std::vector<Pack>& scales() const { return scales_; }
    [[nodiscard]] const std::vector<LookUp>& look_ups() const { return look_ups_; }
    [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }

    /// `scale` is before the factors for mu_R and mu_F.
    [[nodiscard]] Place place(const Fractions<Pack>& fractions, const Pack& scale) {
        const std::size_t known =
            position_in(scales_, scale, [&](const Pack& other) { return all(other == scale); });
        return {look_up({0, fractions[0], known}), look_up({1, fractions[1], known})};
    }

    /// Adds a coefficient of Luminosity::of(flavours).
    void add(std::size_t channel, const Pack& coefficient, const Place& place,
             const Channel& flavours) {
        add({coefficient, channel, place, {flavours.first, flavours.second}, true});
    }

    void add(const Term& term) {
        if (!all(term.coefficient == 0.0)) {
            terms_.push_back(term);
        }
    }

private:
    /// Appends the item unless one is the same.
    template <class Item, std::predicate<const Item&> IsSame>
    static std::size_t position_in(std::vector<Item>& items, const Item& item, IsSame is_same) {
        const auto position =
            static_cast<std::size_t>(std::ranges::find_if(items, is_same) - items.begin());
        if (position == items.size()) {
            items.push_back(item);
        }
        return position;
    }

    /// Fractions that differ by rounding share a look-up, as in EmissionTerms.
    std::size_t look_up(const LookUp& wanted) {
        return position_in(look_ups_, wanted, [&](const LookUp& other) {
            return other.leg == wanted.leg && other.scale == wanted.scale &&
                   all(abs(other.x - wanted.x) < 1e-15 * wanted.x);
        });
    }

    std::vector<Pack> scales_;
    std::vector<LookUp> look_ups_;
    std::vector<Term> terms_;
};

/// Lists the terms that BornTerms::weigh adds up. It is a KernelSum for the legs' corrections.
class BornDensityTerms {
public:
    /// Starts with those of the bare legs.
    BornDensityTerms(const Calculation& calculation, const Point& point, const BornTerms& born,
                     DensityTerms& terms)
        : channels_{calculation.topology.born()}, point_{point}, born_{born}, terms_{terms} {
        const DensityTerms::Place at = terms.place(point.fractions, point.scale);
        for (std::size_t index = 0; const Channel& channel : channels_) {
            terms.add({born.tree(index), index, at, {channel.first, channel.second}, false});
            if (calculation.at_nlo()) {
                terms.add(index, born.correction(index, calculation.nominal), at, channel);
            }
            ++index;
        }
    }

    /// For parents at the Born fraction over z.
    void add(Leg leg, const Pack& z, const Splittings<Pack>& kernels) {
        Fractions<Pack> fractions = point_.fractions;
        fractions[leg] /= z;
        const DensityTerms::Place at = terms_.place(fractions, point_.scale);
        for (std::size_t index = 0; const Channel& channel : channels_) {
            const auto from = [&](int parent, const Pack& kernel) {
                std::array partons{channel.first, channel.second};
                partons[leg] = parent;
                terms_.add({kernel * born_.tree(index), index, at, partons, true});
            };
            if (const int daughter = incoming(channel, leg); daughter == gluon) {
                from(gluon, kernels.gluon_to_gluon);
                from(all_quarks, kernels.quark_to_gluon);
            } else {
                from(daughter, kernels.quark_to_quark);
                from(gluon, kernels.gluon_to_quark);
            }
            ++index;
        }
    }

    void add_soft_virtual(Leg leg, const Pack& log_mass, const Pack& soft) {
        add(leg, 1.0, soft_virtual_kernels(log_mass, soft));
    }

private:
    const std::vector<ColouredChannel>& channels_;
    const Point& point_;
    const BornTerms& born_;
    DensityTerms& terms_;
};

}  // namespace mcnlo::detail
