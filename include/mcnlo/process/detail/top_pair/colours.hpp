#pragma once

#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "mcnlo/core/detail/eigen.hpp"
#include "mcnlo/qcd/detail/colour_basis.hpp"

// The colour bases of top pairs. Legs 2 and 3 are the top and the antitop.
namespace mcnlo::detail::top_pair {

/// The order of the colour-correlated Born terms.
inline constexpr std::array<std::array<std::size_t, 2>, 6> leg_pairs{
    {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}};

/// The gluons of g g -> t tbar g, in each of their orders from the top to the antitop.
inline constexpr std::array<std::array<std::size_t, 3>, 6> gluon_orders{
    {{4, 0, 1}, {4, 1, 0}, {0, 4, 1}, {1, 4, 0}, {0, 1, 4}, {1, 0, 4}}};

struct BornColours {
    Eigen::Matrix2d gram;
    std::array<Eigen::Matrix2d, leg_pairs.size()> correlations;

    explicit BornColours(const ColourBasis& basis) : gram{basis.gram()} {
        for (std::size_t k = 0; k < leg_pairs.size(); ++k) {
            correlations[k] = basis.correlation(leg_pairs[k][0], leg_pairs[k][1]);
        }
    }
};

/// The top has the colour of the quark on leg 0, or the two tops are a singlet.
[[nodiscard]] inline const BornColours& quark_born_colours() {
    using enum Representation;
    static const BornColours colours{ColourBasis{{antitriplet, triplet, triplet, antitriplet},
                                                 {{{2, 0}, {1, 3}}, {{2, 3}, {1, 0}}}}};
    return colours;
}

/// The gluon next to the top is that of leg 0, or that of leg 1.
[[nodiscard]] inline const BornColours& gluon_born_colours() {
    using enum Representation;
    static const BornColours colours{
        ColourBasis{{octet, octet, triplet, antitriplet}, {{{2, 0, 1, 3}}, {{2, 1, 0, 3}}}}};
    return colours;
}

/// With the light antitriplet on leg 0, the triplet on leg 1 and the gluon on leg 4. The gluon is
/// on the top's string, on the antitop's, between the light quarks, or between the tops.
[[nodiscard]] inline const Eigen::Matrix4d& quark_real_gram() {
    using enum Representation;
    static const Eigen::Matrix4d gram = ColourBasis{
        {antitriplet, triplet, triplet, antitriplet, octet},
        {{{2, 4, 0}, {1, 3}},
         {{2, 0}, {1, 4, 3}},
         {{2, 3}, {1, 4, 0}},
         {{2, 4, 3}, {1, 0}}}}.gram();
    return gram;
}

/// For `gluon_orders`.
[[nodiscard]] inline const Eigen::Matrix<double, 6, 6>& gluon_real_gram() {
    static const Eigen::Matrix<double, 6, 6> gram = [] {
        using enum Representation;
        std::vector<ColourTensor> strings;
        strings.reserve(gluon_orders.size());
        for (const auto& [a, b, c] : gluon_orders) {
            strings.push_back({{2, a, b, c, 3}});
        }
        return ColourBasis{{octet, octet, triplet, antitriplet, octet}, std::move(strings)}.gram();
    }();
    return gram;
}

}  // namespace mcnlo::detail::top_pair
