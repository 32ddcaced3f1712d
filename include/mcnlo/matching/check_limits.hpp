#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/matching/detail/emission.hpp"

namespace mcnlo {

/// The greatest relative difference between real emission and the shower's terms in the limits.
struct LimitReport {
    double deviation = 0.0;
    std::string where{};  ///< The limit and the flavours that it was found in.

    /// A right process differs by the distance from the limit, and by rounding.
    [[nodiscard]] bool passed() const { return deviation < 1e-3; }
};

namespace detail {

class LimitCheck {
public:
    explicit LimitCheck(const MatchedSetup& setup) : setup_{setup} {}

    /// `legs` are those along which the point is singular.
    void compare(const Point& born, const Radiation<Pack>& r, const Angle<Pack>& azimuth,
                 std::span<const Leg> legs, const char* limit) {
        // Opposite azimuths cancel the terms linear in pT, which vanish slowest.
        const AnyProjection& projection = setup_.shower.projection();
        const RealPoint point = radiate(setup_, projection, born, legs[0], r, azimuth);
        const RealPoint opposite =
            radiate(setup_, projection, born, legs[0], r, {-azimuth.cos, -azimuth.sin});
        const Pack singular_size = greatest_born(born) / ((1.0 - r.x) * (1.0 - r.y) * (1.0 + r.y));
        for (const Initial initial : all_initials) {
            if (setup_.flavours.real(initial).empty()) {
                continue;
            }
            const std::array emissions{EmissionTerms{setup_, point, {&initial, 1}},
                                       EmissionTerms{setup_, opposite, {&initial, 1}}};
            for (const RealChannel& channel : setup_.flavours.real(initial)) {
                Pack real = 0.0;
                Pack mc = 0.0;
                for (const EmissionTerms& emission : emissions) {
                    real += emission.real_matrix_element(channel);
                    mc += emission.mc_matrix_element(channel, 0) +
                          emission.mc_matrix_element(channel, 1);
                }
                const bool is_singular =
                    channel.born[legs[0]] && (legs.size() == 1 || channel.emitted == gluon);
                const Pack size = is_singular ? abs(mc) : singular_size;
                note(select(born.measure == 0.0 || real == mc, 0.0, abs(real - mc) / size), channel,
                     limit);
            }
        }
    }

    [[nodiscard]] const LimitReport& report() const { return report_; }

private:
    [[nodiscard]] Pack greatest_born(const Point& point) const {
        const auto amplitudes = setup_.process.born(point.all());
        Pack greatest = 0.0;
        for (const Channel& channel : setup_.flavours.born()) {
            greatest = max(greatest, amplitudes.of(channel));
        }
        return greatest;
    }

    void note(const Pack& deviations, const Channel& channel, const char* limit) {
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const double deviation = std::isnan(deviations[lane]) ? HUGE_VAL : deviations[lane];
            if (deviation > report_.deviation) {
                report_ = {deviation, std::string{limit} + " limit of " + to_text(channel)};
            }
        }
    }

    const MatchedSetup& setup_;
    LimitReport report_;
};

}  // namespace detail

/// Checks, channel by channel at random Born points, that a process's real matrix elements become
/// its Born ones times the shower's terms in the soft and collinear limits.
[[nodiscard]] inline LimitReport check_limits(AnyProcess process, const AnyShower& shower,
                                              std::uint64_t seed = 1) {
    using namespace detail;
    // Far above threshold the limits set in too slowly for doubles.
    const Collider collider = Collider::pp(max(1000.0, 4.0 * process.info().min_mass));
    const MatchedSetup setup{std::move(process), collider, shower, {}, {}};
    RandomStream random{seed, "limits"};
    const auto uniform = [&] {
        return lane_by_lane([&](double) { return random.uniform(); }, Pack{});
    };
    LimitCheck check{setup};
    constexpr std::size_t points = 128;
    for (std::size_t pack = 0; pack < setup.info().maps * points / lanes; ++pack) {
        std::vector<Pack> u(born_dimensions(setup));
        for (Pack& coordinate : u) {
            coordinate = uniform();
        }
        const Point born = sample_born_point(setup, pack % setup.info().maps, u);
        const Angle<Pack> azimuth = angle_of_turns(uniform());
        const Pack x = 0.1 + 0.899 * uniform();
        constexpr double near = 1.0 - 1e-9;
        check.compare(born, {x, near}, azimuth, {both_legs.data(), 1}, "the +z collinear");
        check.compare(born, {x, -near}, azimuth, {&both_legs[1], 1}, "the -z collinear");
        check.compare(born, {1.0 - 1e-8, 1.8 * uniform() - 0.9}, azimuth, both_legs, "the soft");
    }
    return check.report();
}

}  // namespace mcnlo
