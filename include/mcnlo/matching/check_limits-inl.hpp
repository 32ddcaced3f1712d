#pragma once

#include <cmath>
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
        : setup_{setup}, born_{born}, report_{report} {
        const auto amplitudes = setup.process.born(born.all());
        std::size_t index = 0;
        for (const Channel& channel : setup.topology.born()) {
            born_terms_[index] = amplitudes.of(channel);
            greatest_born_ = max(greatest_born_, born_terms_[index++]);
        }
    }

    void collinear(Leg leg, const Pack& x, const Angle<Pack>& azimuth) {
        const Radiation<Pack> r = Radiation<Pack>{x, 1.0 - 1e-9}.seen_from(leg);
        // Opposite azimuths cancel the terms linear in pT, which vanish slowest.
        const RealPoint point = emitted(leg, r, azimuth);
        const RealPoint opposite = emitted(leg, r, {-azimuth.cos, -azimuth.sin});
        for (const std::size_t group : setup_.topology.groups()) {
            const EmissionTerms one{setup_, point, {&group, 1}};
            const EmissionTerms other{setup_, opposite, {&group, 1}};
            for (const RealChannel& channel : setup_.topology.real(group)) {
                compare(one.real_matrix_element(channel) + other.real_matrix_element(channel),
                        of_beams(one, channel) + of_beams(other, channel), channel.is_made_by(leg),
                        r, channel, leg == 0 ? "the +z collinear" : "the -z collinear");
            }
        }
    }

    void soft(const Pack& y, const Angle<Pack>& azimuth) {
        const Radiation<Pack> r{1.0 - 1e-8, y};
        const RealPoint point = emitted(0, r, azimuth);
        ChannelWeights dipoles{};
        add_colour_correlated(setup_, born_, born_terms_,
                              dipole_patterns(setup_.topology, born_, point.parton()), dipoles);
        for (const std::size_t group : setup_.topology.groups()) {
            const EmissionTerms emission{setup_, point, {&group, 1}};
            for (const RealChannel& channel : setup_.topology.real(group)) {
                const bool is_singular = channel.emitted == gluon && channel.is_made_by(0);
                const Pack of_dipoles = is_singular ? dipoles[channel.born[0]] / (1.0 - r.x) : 0.0;
                compare(emission.real_matrix_element(channel),
                        of_beams(emission, channel) + of_dipoles, is_singular, r, channel,
                        "the soft");
            }
        }
    }

private:
    [[nodiscard]] RealPoint emitted(Leg leg, const Radiation<Pack>& r,
                                    const Angle<Pack>& azimuth) const {
        return radiate(setup_, setup_.shower.projection(), born_, leg, r, azimuth);
    }

    [[nodiscard]] static Pack of_beams(const EmissionTerms& emission, const RealChannel& channel) {
        Pack sum = 0.0;
        for (const Emitter emitter : channel.emitters) {
            sum += is_beam(emitter) ? emission.mc_matrix_element(channel, emitter) : 0.0;
        }
        return sum;
    }

    /// A channel that is not singular is measured against one that is.
    void compare(const Pack& real, const Pack& expected, bool is_singular, const Radiation<Pack>& r,
                 const RealChannel& channel, const char* limit) {
        const Pack size = is_singular ? abs(expected)
                                      : greatest_born_ / ((1.0 - r.x) * (1.0 - r.y) * (1.0 + r.y));
        const Pack deviations =
            select(born_.measure == 0.0 || real == expected, 0.0, abs(real - expected) / size);
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const double deviation = std::isnan(deviations[lane]) ? HUGE_VAL : deviations[lane];
            if (deviation > report_.deviation) {
                report_ = {deviation, std::string{limit} + " limit of " + describe(channel.ids)};
            }
        }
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
    const Collider collider = Collider::pp(max(1000.0, 4.0 * process.info().min_mass));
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
        const Point born = sample_born_point(setup, pack % setup.info().maps, u);
        const Angle<Pack> azimuth = angle_of_turns(uniform());
        const Pack x = 0.1 + 0.899 * uniform();
        LimitCheck check{setup, born, report};
        for (const Leg leg : both_legs) {
            check.collinear(leg, x, azimuth);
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
