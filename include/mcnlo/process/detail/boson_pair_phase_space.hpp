#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/process/detail/line_shape.hpp"
#include "mcnlo/process/process.hpp"

namespace mcnlo::detail {

/// The masses that one boson of a pair can have. A window of no width means that it is stable.
struct BosonSpectrum {
    LineShape shape;
    MassWindow window;
    LineSampler masses{shape, window};

    [[nodiscard]] bool decays() const { return window.high > window.low; }

    /// A mass below `room`.
    template <Number T>
    [[nodiscard]] MappedVariable<T, T> sample(const T& room, const T& r) const {
        if (!decays()) {
            return {window.low, 1.0};
        }
        return masses(room, r);
    }
};

/// Two bosons, of which the first or both decay into massless pairs.
///
/// Map 0 follows both resonances, and quark exchange. Each further map follows the boson that the
/// partons annihilate into, whose leptons radiate the other boson. The maps share a point by rough
/// sizes of those diagrams, which leaves each with the peaks that it follows and no others.
class BosonPairPhaseSpace {
public:
    struct Layout {
        std::array<BosonSpectrum, 2> bosons;
        LineShape s_channel;
        std::vector<std::size_t> radiators;   ///< The pairs that can stem from the s channel.
        bool has_fermion_propagators = true;  ///< Without them no angle has a peak.
        double least_mass = 0.0;
        /// Whether map 0 takes the sum of the decays' azimuths in place of the second one. The
        /// spins of a W pair show in that sum, and the sampling grid follows one axis at a time.
        bool links_azimuths = false;
    };

    explicit BosonPairPhaseSpace(const Layout& layout)
        : layout_{layout},
          min_mass_{std::max(layout.least_mass,
                             layout.bosons[0].window.low + layout.bosons[1].window.low)},
          s_channel_masses_{layout.s_channel, {min_mass_, HUGE_VAL}} {
        // Out of reach of its peak, the s channel is a smooth part of map 0.
        if (min_mass_ > layout.s_channel.mass + 10.0 * layout.s_channel.width) {
            layout_.radiators.clear();
        }
    }

    void describe(ProcessInfo& info) const {
        info.min_mass = min_mass_;
        info.dimensions = layout_.bosons[1].decays() ? 8 : 5;
        info.maps = 1 + layout_.radiators.size();
        info.peaks_along_quarks = layout_.has_fermion_propagators;
    }

    /// The coordinates are the total mass, the scattering angle, and for each decay the mass, the
    /// polar angle and the azimuth.
    template <Number T>
    SingletPoint<T> operator()(std::size_t map, std::span<const T> point, double max_mass,
                               std::span<FourVector<T>> outgoing) const {
        const std::size_t radiator = map == 0 ? no_radiator : layout_.radiators.at(map - 1);
        const std::array<T, 3> r{point[2], layout_.bosons[1].decays() ? point[5] : T{0.0},
                                 point[0]};
        const auto [masses, jacobian] =
            map == 0 ? resonant_masses(r, max_mass) : radiative_masses(radiator, r, max_mass);
        const T& mass = masses[total];
        const T momentum = breakup_momentum(mass, masses[0], masses[1]);
        const auto angle = [&](std::size_t which, const T& transverse_scale, const T& coordinate) {
            return layout_.has_fermion_propagators && which == radiator
                       ? peaked_angle(momentum / transverse_scale, coordinate)
                       : isotropic_angle(coordinate);
        };
        // A boson is radiated along a fermion, to within this transverse momentum.
        const std::array<T, 3> scales{masses[1], masses[0], masses[0] * masses[1] / mass};
        const auto scattering = angle(no_radiator, scales[no_radiator], point[1]);
        std::array<T, 3> sines{0.0, 0.0, scattering.value.sin};
        T weight = jacobian * scattering.jacobian * momentum / (4.0 * pi * mass);

        for (std::size_t i = 0; i < 2; ++i) {
            const double sign = i == 0 ? 1.0 : -1.0;
            const PlanarFlight<T> boson{masses[i],
                                        sqrt(momentum * momentum + masses[i] * masses[i]),
                                        momentum,
                                        {sign * scattering.value.cos, sign * scattering.value.sin}};
            if (!layout_.bosons[i].decays()) {
                outgoing[2 * i] = boson.four_vector();
                continue;
            }
            const auto polar = angle(i, scales[i], point[3 * i + 3]);
            sines[i] = polar.value.sin;
            T turns = point[3 * i + 4];
            if (i == 1 && map == 0 && layout_.links_azimuths) {
                turns -= select(turns > point[4], point[4], point[4] - 1.0);
            }
            const auto leptons = boson.decay(polar.value, angle_of_turns(turns));
            outgoing[2 * i] = leptons[0];
            outgoing[2 * i + 1] = leptons[1];
            weight *= polar.jacobian * (massless_pair_volume / (2.0 * pi));
        }

        if (layout_.radiators.empty()) {
            return {mass, weight};
        }
        // Squaring sharpens the borders, and so keeps the tails of one map out of the others.
        const auto size_of = [&](std::size_t which, const LineShape& absent) {
            const T transverse = layout_.has_fermion_propagators
                                     ? square(scales[which]) + square(momentum * sines[which])
                                     : T{1.0};
            return square(absent.inverse_height(square(masses[which])) / transverse);
        };
        // Each diagram lacks one of the three boson propagators.
        std::array<T, 3> sizes{0.0, 0.0, size_of(no_radiator, layout_.s_channel)};
        for (const std::size_t i : layout_.radiators) {
            sizes[i] = size_of(i, layout_.bosons[i].shape);
        }
        return {mass, weight * sizes[radiator] / (sizes[0] + sizes[1] + sizes[2])};
    }

private:
    // Arrays of three hold the two bosons and then their sum.
    static constexpr std::size_t total = 2;
    static constexpr std::size_t no_radiator = total;

    template <Number T>
    [[nodiscard]] MappedVariable<std::array<T, 3>, T> resonant_masses(const std::array<T, 3>& r,
                                                                      double max_mass) const {
        const auto& bosons = layout_.bosons;
        const auto first = bosons[0].sample(T{max_mass - bosons[1].window.low}, r[0]);
        const auto second = bosons[1].sample(max_mass - first.value, r[1]);
        // The root keeps points away from the threshold, where the rate vanishes and the one-loop
        // term of quark exchange needs many more digits.
        MappedVariable<T, T> velocity{r[total], 1.0};
        if (layout_.has_fermion_propagators) {
            velocity.value = sqrt(max(r[total], T{1e-30}));
            velocity.jacobian = 0.5 / velocity.value;
        }
        const auto sum =
            mass_above(max(first.value + second.value, T{min_mass_}), max_mass, velocity.value);
        return {{first.value, second.value, sum.value},
                first.jacobian * second.jacobian * sum.jacobian * velocity.jacobian};
    }

    template <Number T>
    [[nodiscard]] MappedVariable<std::array<T, 3>, T> radiative_masses(std::size_t radiator,
                                                                       const std::array<T, 3>& r,
                                                                       double max_mass) const {
        const MassWindow& window = layout_.bosons[radiator].window;
        const auto sum = s_channel_masses_(T{max_mass}, r[total]);
        const auto radiated =
            layout_.bosons[1 - radiator].sample(sum.value - window.low, r[1 - radiator]);
        // Flat in the logarithm of the radiated energy, which is (reach - m^2)/(2 M).
        const T reach = square(sum.value) + square(radiated.value);
        const T top = max(min(sum.value - radiated.value, T{window.high}), T{window.low});
        const T most = reach - square(window.low);
        const T range = log(most / (reach - top * top));
        const T gap = most * exp(-range * r[radiator]);
        std::array<T, 3> masses{};
        masses[radiator] = min(sqrt(max(reach - gap, T{square(window.low)})), top);
        masses[1 - radiator] = radiated.value;
        masses[total] = sum.value;
        return {masses, sum.jacobian * radiated.jacobian * range * gap};
    }

    Layout layout_;
    double min_mass_;
    LineSampler s_channel_masses_;
};

}  // namespace mcnlo::detail
