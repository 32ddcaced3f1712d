#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>

#include "mcnlo/shower/any_shower.hpp"
#include "mcnlo/subtraction/detail/parton_radiation.hpp"

// S sums the emissions off a Born point on a lattice with a random shift. The mean over the shift
// is the exact integral, so the shift's coordinates are simply part of the unit cube.
namespace mcnlo::detail {

/// The fractional part of the sum.
[[nodiscard]] inline Pack shifted(const Pack& u, double step) {
    const Pack sum = u + (step - std::floor(step));
    return select(sum < 1.0, sum, sum - 1.0);
}

/// The point of (0, 1) that `v` becomes if angles below `scale` are to get as many nodes as those
/// above it, and its slope. `scale` is at most 1, which changes nothing.
[[nodiscard]] inline std::array<Pack, 2> graded_angle(const Pack& v, const Pack& scale) {
    if (all(scale == 1.0)) {
        return {v, 1.0};
    }
    const Pack log_scale = log(max(scale, 1e-6));
    const Pack factor = exp(log_scale * (1.0 - v));
    return {v * factor, factor * (1.0 - log_scale * v)};
}

/// The cubic map of (0, 1) with these slopes at its ends, and its slope at `u`. Nodes are sparse
/// where it is steep.
[[nodiscard]] inline std::array<Pack, 2> warped(const Pack& u, double at_zero, double at_one) {
    const double square_term = 3.0 - 2.0 * at_zero - at_one;
    const double cube_term = at_zero + at_one - 2.0;
    return {u * (at_zero + u * (square_term + u * cube_term)),
            at_zero + u * (2.0 * square_term + u * (3.0 * cube_term))};
}

/// Integrands that grow like 1/xi do so until about this share of the Born point's softness.
inline constexpr double soft_knee = 0.05;

/// An emitter's points in the unit square. It reads two shifts.
class Lattice {
public:
    Lattice(Emitter emitter, std::size_t nodes, std::span<const Pack> shift)
        // The errors of two emitters tend to cancel if their shifts are opposite.
        : first_{emitter % 2 == 0 ? shift[0] : 1.0 - shift[0]},
          second_{emitter % 2 == 0 ? shift[1] : 1.0 - shift[1]},
          share_{1.0 / static_cast<double>(nodes)} {}

    /// Of each node in the mean.
    [[nodiscard]] double share() const { return share_; }

    [[nodiscard]] std::array<Pack, 2> node(std::size_t index) const {
        const auto step = static_cast<double>(index);
        return {(step + first_) * share_, shifted(second_, step * std::numbers::phi)};
    }

private:
    Pack first_;
    Pack second_;
    double share_;
};

/// Emissions off a beam: within the shower's reach, and at all angles for 1 - x below `blended`.
class Folding {
public:
    struct Node {
        Pack x;
        Pack dx;                    ///< With the mean over the nodes.
        Pack reach;                 ///< The shower's greatest 1 - y at this x.
        SampledRadiation emission;  ///< With y measured from the leg.
    };

    Folding(const ShowerInterface& shower, const Point& born, Leg leg, std::size_t nodes,
            std::span<const Pack> shift, const Pack& blended = 0.0)
        : shower_{shower},
          lattice_{leg, nodes, shift},
          hardness_{born.hardness},
          softness_{born.softness},
          blended_{blended},
          least_x_{min(shower.least_x(born.fractions[leg]), min(Pack{softest_x}, 1.0 - blended))},
          log_least_x_{log(least_x_)} {}

    [[nodiscard]] const Pack& least_x() const { return least_x_; }

    /// For integrands with a logarithm of 1 - x.
    [[nodiscard]] Node node(std::size_t index) const {
        const auto [u, v] = lattice_.node(index);
        const auto [x, slope] = sample_x(log_least_x_, u);
        const auto [at, reach] = with_reach(x);
        const Pack dx = slope * lattice_.share();
        return {at, dx, reach, {{at, 1.0 - reach * v * v}, dx * 2.0 * reach * v}};
    }

    /// For integrands that grow like 1/(1 - x), down to the knee. They are greatest between there
    /// and the hardest emissions, and vary most with the azimuth at small angles. Warped nodes
    /// follow that.
    [[nodiscard]] SampledRadiation soft_node(std::size_t index, bool is_warped) const {
        const Pack knee = soft_knee * max(softness_, 1e-6);
        const auto [even_u, even_v] = lattice_.node(index);
        const auto [u, du] =
            is_warped ? warped(even_u, 1.7, 1.7) : std::array<Pack, 2>{even_u, 1.0};
        const auto [v, dv] =
            is_warped ? warped(even_v, 0.45, 1.1) : std::array<Pack, 2>{even_v, 1.0};
        const Pack range = log(1.0 - log_least_x_ / knee);
        const Pack depth = knee * exp(range * u);
        const Pack x = exp(knee - depth);
        const auto [at, reach] = with_reach(x);
        return at_angle(at, range * depth * x * du * dv, reach, v);
    }

    /// For integrands that fall to zero as 1 - x grows to `blended`.
    [[nodiscard]] SampledRadiation blended_node(std::size_t index) const {
        const auto [u, v] = lattice_.node(index);
        return at_angle(1.0 - blended_ * u * (0.25 + 0.75 * u), blended_ * (0.25 + 1.5 * u), 2.0,
                        v);
    }

private:
    /// x, and the greatest 1 - y there.
    [[nodiscard]] std::array<Pack, 2> with_reach(const Pack& sampled) const {
        const Pack x = min(sampled, softest_x);
        return {x, select(1.0 - x < blended_, 2.0, shower_.reach(x, hardness_))};
    }

    /// Real emission changes at the angles of the outgoing partons, which the softness tells.
    [[nodiscard]] SampledRadiation at_angle(const Pack& x, const Pack& dx, const Pack& reach,
                                            const Pack& v) const {
        const auto [angle, slope] = graded_angle(v, min(softness_ * sqrt(2.0 / reach), 1.0));
        return {{x, 1.0 - reach * angle * angle},
                dx * lattice_.share() * 2.0 * reach * angle * slope};
    }

    const ShowerInterface& shower_;
    Lattice lattice_;
    Pack hardness_;
    Pack softness_;
    Pack blended_;
    Pack least_x_;
    Pack log_least_x_;
};

/// Emissions off a light outgoing parton up to xi = `greatest`, for integrands like du/u down to
/// the knee.
class PartonFolding {
public:
    PartonFolding(const GlobalRecoil<Pack>& recoil, const Point& born, Emitter emitter,
                  std::size_t nodes, std::span<const Pack> shift, const Pack& greatest = 1.0)
        : recoil_{recoil}, lattice_{emitter, nodes, shift}, softness_{born.softness} {
        const Pack greatest_xi = max(2.0 * recoil.energy(0.0) / born.mass, 1e-6);
        knee_ = soft_knee * max(softness_, 1e-6) / greatest_xi;
        range_ = log(1.0 + min(greatest / greatest_xi, 1.0) / knee_);
    }

    [[nodiscard]] PartonRadiation node(std::size_t index) const {
        const auto [even_u, even_v] = lattice_.node(index);
        const auto [u, du] = warped(even_u, 1.4, 0.6);
        const auto [v, dv] = warped(even_v, 0.4, 0.6);
        const Pack growth = exp(range_ * u);
        const auto [angle, slope] = graded_angle(v, softness_);
        return {recoil_, knee_ * (growth - 1.0), 1.0 - 2.0 * angle * angle,
                knee_ * range_ * growth * 4.0 * angle * slope * du * dv * lattice_.share()};
    }

private:
    GlobalRecoil<Pack> recoil_;
    Lattice lattice_;
    Pack softness_;
    Pack knee_;
    Pack range_;
};

/// Branchings of a heavy quark, for integrands like dk0/k0 down to where G cuts them off.
class HeavyQuarkFolding {
public:
    struct Node {
        Branching<Pack> branching;
        Pack volume;  ///< d(virtuality) d(cos), with the mean over the nodes.
    };

    HeavyQuarkFolding(const GlobalRecoil<Pack>& recoil, Emitter emitter, const Pack& g_width,
                      std::size_t nodes, std::span<const Pack> shift)
        : recoil_{recoil},
          lattice_{emitter, nodes, shift},
          knee_{g_width * recoil.mass * recoil.total_mass},
          range_{log(1.0 + recoil.greatest_virtuality() / knee_)} {}

    [[nodiscard]] Node node(std::size_t index) const {
        const auto [u, v] = lattice_.node(index);
        const Pack growth = exp(range_ * u);
        const Pack virtuality = knee_ * (growth - 1.0);
        // The gluon's energy goes as 1 + velocity cos, and is sampled evenly in its logarithm.
        const Pack velocity = min(max(recoil_.velocity(virtuality), 1e-3), 1.0 - 1e-12);
        const Pack log_ratio = log((1.0 + velocity) / (1.0 - velocity));
        const Pack energy = (1.0 - velocity) * exp(log_ratio * v);
        const Pack volume =
            knee_ * range_ * growth * log_ratio * energy / velocity * lattice_.share();
        const Mask has_room = virtuality > 0.0 && recoil_.momentum(virtuality) > 0.0;
        return {{virtuality, min(max((energy - 1.0) / velocity, -1.0), 1.0)},
                select(has_room, volume, 0.0)};
    }

private:
    const GlobalRecoil<Pack>& recoil_;
    Lattice lattice_;
    Pack knee_;
    Pack range_;
};

}  // namespace mcnlo::detail
