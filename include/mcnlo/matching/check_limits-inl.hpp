#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/matching/check_limits.hpp"
#include "mcnlo/matching/detail/emission.hpp"
#include "mcnlo/subtraction/detail/dipoles.hpp"

namespace mcnlo {
namespace detail {

/// The limits of the real channels next to a pack of Born points.
class LimitCheck {
public:
    LimitCheck(const MatchedSetup& setup, const Point& born, LimitReport& report)
        : setup_{setup}, born_{born}, report_{report}, born_terms_{setup.topology.born().size()} {
        const auto amplitudes = setup.process.born(born.all());
        std::size_t index = 0;
        for (const Channel& channel : setup.topology.born()) {
            born_terms_[index] = amplitudes.of(channel);
            greatest_born_ = max(greatest_born_, born_terms_[index++]);
        }
    }

    void collinear(Leg leg, const Pack& x, const Angle<Pack>& azimuth) {
        approach(leg == 0 ? "the +z collinear" : "the -z collinear", [&](double distance) {
            const Radiation<Pack> r = Radiation<Pack>{x, 1.0 - distance}.seen_from(leg);
            return collinear_deviations(emitted(leg, r, azimuth),
                                        emitted(leg, r, opposite(azimuth)), leg,
                                        0.5 / ((1.0 - x) * distance));
        });
    }

    void collinear_to_parton(Emitter emitter, const Pack& cos, const Angle<Pack>& azimuth) {
        approach("the final-state collinear", [&](double distance) {
            const Pack greatest = global_recoil(setup_, born_, emitter).greatest_virtuality();
            const auto at = [&](const Angle<Pack>& angle) {
                return radiate_outgoing(setup_, setup_.projection, born_, emitter,
                                        {distance * greatest, cos}, angle);
            };
            return collinear_deviations(at(azimuth), at(opposite(azimuth)), emitter,
                                        1.0 / distance);
        });
    }

    void soft(const Pack& y, const Angle<Pack>& azimuth) {
        approach("the soft", [&](double distance) {
            return soft_deviations(emitted(0, {1.0 - 10.0 * distance, y}, azimuth));
        });
    }

private:
    /// For each real channel, group after group.
    using Deviations = std::vector<Pack>;

    /// Next to a forward jet a limit sets in late, and elsewhere rounding spoils it early. A wrong
    /// one is wrong at both distances.
    template <std::invocable<double> DeviationsAt>
    void approach(const char* limit, const DeviationsAt& deviations_at) {
        const Deviations near = deviations_at(1e-9);
        const Deviations nearer = deviations_at(1e-11);
        std::size_t index = 0;
        for (const std::size_t group : setup_.topology.groups()) {
            for (const RealChannel& channel : setup_.topology.real(group)) {
                for (std::size_t lane = 0; lane < lanes; ++lane) {
                    const double least = std::fmin(near[index][lane], nearer[index][lane]);
                    const double deviation = std::isnan(least) ? HUGE_VAL : least;
                    if (deviation > report_.deviation) {
                        report_ = {deviation,
                                   std::string{limit} + " limit of " + describe(channel.ids)};
                    }
                }
                ++index;
            }
        }
    }

    [[nodiscard]] static Angle<Pack> opposite(const Angle<Pack>& azimuth) {
        return {-azimuth.cos, -azimuth.sin};
    }

    [[nodiscard]] RealPoint emitted(Leg leg, const Radiation<Pack>& r,
                                    const Angle<Pack>& azimuth) const {
        return radiate(setup_, setup_.projection, born_, leg, r, azimuth);
    }

    [[nodiscard]] Pack of_massless_legs(const ChannelTerms& terms) const {
        Pack sum = 0.0;
        for (const Emitter emitter : terms.emitters) {
            sum += setup_.topology.is_massless(emitter) ? terms.mc[emitter] : 0.0;
        }
        return sum;
    }

    /// The points have opposite azimuths. That cancels the terms linear in pT, which vanish
    /// slowest.
    [[nodiscard]] Deviations collinear_deviations(const RealPoint& point,
                                                  const RealPoint& other_point, Emitter emitter,
                                                  const Pack& pole) const {
        const EmissionTerms at_point{setup_, point, setup_.topology.groups()};
        const EmissionTerms at_other{setup_, other_point, setup_.topology.groups()};
        Deviations result;
        for (const std::size_t group : setup_.topology.groups()) {
            for (const RealChannel& channel : setup_.topology.real(group)) {
                const ChannelTerms one = at_point.of(channel);
                const ChannelTerms other = at_other.of(channel);
                result.push_back(deviation_of(one.real + other.real,
                                              of_massless_legs(one) + of_massless_legs(other),
                                              channel.is_made_by(emitter), pole));
            }
        }
        return result;
    }

    [[nodiscard]] Deviations soft_deviations(const RealPoint& point) const {
        const Radiation<Pack>& r = point.radiation;
        ChannelWeights dipoles{setup_.topology.born().size()};
        dipoles.set_to_zero();
        add_colour_correlated(setup_, born_, born_terms_,
                              dipole_patterns(setup_.topology, born_, point.parton()), dipoles);
        const EmissionTerms emission{setup_, point, setup_.topology.groups()};
        Deviations result;
        for (const std::size_t group : setup_.topology.groups()) {
            for (const RealChannel& channel : setup_.topology.real(group)) {
                const bool is_singular = channel.emitted == gluon && channel.is_made_by(0);
                const Pack of_dipoles = is_singular ? dipoles[channel.born[0]] / (1.0 - r.x) : 0.0;
                const ChannelTerms terms = emission.of(channel);
                result.push_back(deviation_of(terms.real, of_massless_legs(terms) + of_dipoles,
                                              is_singular,
                                              1.0 / ((1.0 - r.x) * (1.0 - r.y) * (1.0 + r.y))));
            }
        }
        return result;
    }

    /// A channel that is not singular is measured against one that is, with this `pole`.
    [[nodiscard]] Pack deviation_of(const Pack& real, const Pack& expected, bool is_singular,
                                    const Pack& pole) const {
        const Pack size = is_singular ? abs(expected) : greatest_born_ * pole;
        return select(born_.measure == 0.0 || real == expected, 0.0, abs(real - expected) / size);
    }

    const MatchedSetup& setup_;
    const Point& born_;
    LimitReport& report_;
    ChannelWeights born_terms_;
    Pack greatest_born_ = 0.0;
};

}  // namespace detail

MCNLO_INLINE LimitReport check_limits(AnyQcdProcess process, const AnyShower& shower,
                                      std::uint64_t seed) {
    using namespace detail;
    // Far above threshold the limits set in too slowly for doubles.
    const ProcessInfo& info = process.info();
    const Collider collider = Collider::pp(
        max(1000.0, 4.0 * info.min_mass + (info.jet_cut ? 10.0 * info.jet_cut->min_pt : 0.0)));
    const MatchedSetup setup{std::move(process), collider, shower, {}, {}};
    RandomStream random{seed, "limits"};
    const auto uniform = [&] {
        return lane_by_lane([&](double) { return random.uniform(); }, Pack{});
    };
    LimitReport report;
    constexpr std::size_t points = 128;
    for (std::size_t pack = 0; pack < setup.info().maps * points / lanes; ++pack) {
        std::vector<Pack> u(born_dimensions(setup));
        for (Pack& coordinate : u) {
            coordinate = uniform();
        }
        Point born = sample_born_point(setup, pack % setup.info().maps, u);
        born.measure = select(passes_jet_cut(setup, born), born.measure, 0.0);
        const Angle<Pack> azimuth = angle_of_turns(uniform());
        const Pack x = 0.1 + 0.899 * uniform();
        LimitCheck check{setup, born, report};
        for (const Leg leg : both_legs) {
            check.collinear(leg, x, azimuth);
        }
        for (const Emitter emitter : setup.topology.partons()) {
            check.collinear_to_parton(emitter, 1.8 * uniform() - 0.9, azimuth);
        }
        check.soft(1.8 * uniform() - 0.9, azimuth);
    }
    return report;
}

MCNLO_INLINE LimitReport check_limits(AnyProcess process, const AnyShower& shower,
                                      std::uint64_t seed) {
    return check_limits(AnyQcdProcess::of_singlet(std::move(process)), shower, seed);
}

}  // namespace mcnlo
