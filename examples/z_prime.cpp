// A process that the library does not have: a Z' with vector couplings, decaying into muons.
// docs/own-process.md walks through this file.

#include <array>
#include <cmath>
#include <cstddef>
#include <exception>
#include <iostream>
#include <numbers>
#include <span>

#include "mcnlo/matching/check_limits.hpp"
#include "mcnlo/matching/matched.hpp"
#include "mcnlo/qcd/colour.hpp"
#include "mcnlo/sampling/generator.hpp"
#include "mcnlo/shower/pythia8_shower.hpp"

namespace {

using mcnlo::FourVector;
using mcnlo::Initial;
using mcnlo::Momenta;
using mcnlo::Pack;
using std::numbers::pi;

constexpr double mass = 3000.0;  // GeV
constexpr double width = 60.0;
constexpr double coupling = 0.2;  // To every quark and lepton.
constexpr double min_mass = 1500.0;

struct ZPrime {
    static mcnlo::ProcessInfo info() {
        mcnlo::ProcessInfo info{.name = "z-prime",
                                .outgoing = {{13}, {-13}},
                                .resonances = {{32, {0, 1}}},
                                .min_mass = min_mass,
                                .dimensions = 2,
                                .particle_data = {{32, mass, width}}};
        for (const int quark : {-5, -4, -3, -2, -1, 1, 2, 3, 4, 5}) {
            info.born_channels.push_back({quark, -quark});
            info.real_channels.push_back({quark, -quark, mcnlo::gluon});
            info.real_channels.push_back({quark, mcnlo::gluon, quark});
            info.real_channels.push_back({mcnlo::gluon, quark, quark});
        }
        return info;
    }

    static mcnlo::SingletPoint<Pack> phase_space(std::size_t /*map*/, std::span<const Pack> point,
                                                 double max_mass,
                                                 std::span<FourVector<Pack>> outgoing) {
        // M^2 = mass^2 + mass width tan(phase) makes the peak flat.
        const auto phase_at = [](double m) { return std::atan((m * m / mass - mass) / width); };
        const double range = phase_at(max_mass) - phase_at(min_mass);
        const Pack tangent = mcnlo::lane_by_lane([](double phase) { return std::tan(phase); },
                                                 phase_at(min_mass) + range * point[0]);
        const Pack energy = 0.5 * sqrt(mass * (mass + width * tangent));
        const Pack pz = energy * (2.0 * point[1] - 1.0);
        const Pack px = sqrt((energy - pz) * (energy + pz));
        outgoing[0] = {energy, px, 0.0, pz};
        outgoing[1] = {energy, -px, 0.0, -pz};
        return {2.0 * energy, range * mass * width * (1.0 + tangent * tangent) / (8.0 * pi)};
    }

    static std::array<Pack, 1> born(Momenta<Pack> p) {
        return {tensor(p[0], p[1], p) / (2.0 * mcnlo::qcd::colours)};
    }

    static std::array<Pack, 1> one_loop(Momenta<Pack> p) {
        return {mcnlo::qcd::c_f * (pi * pi - 8.0) * born(p)[0]};
    }

    static std::array<Pack, 1> real(Momenta<Pack> p, Initial initial) {
        // Crossing exchanges the gluon with one end of the quark line.
        const auto& first = initial == Initial::gluon_quark ? p[4] : p[0];
        const auto& second = initial == Initial::quark_gluon ? p[4] : p[1];
        const auto& gluon = initial == Initial::quarks        ? p[4]
                            : initial == Initial::quark_gluon ? p[1]
                                                              : p[0];
        const double colour = initial == Initial::quarks ? mcnlo::qcd::c_f : mcnlo::qcd::t_f;
        return {colour * tensor(first, second, p) * dot(p[2], p[3]) /
                (mcnlo::qcd::colours * dot(first, gluon) * dot(second, gluon))};
    }

    /// Couplings, propagator and angular dependence, for a quark line with the ends `a` and `b`.
    static Pack tensor(const FourVector<Pack>& a, const FourVector<Pack>& b, Momenta<Pack> p) {
        Pack sum = 0.0;
        for (const Pack& product : {dot(a, p[2]), dot(a, p[3]), dot(b, p[2]), dot(b, p[3])}) {
            sum += product * product;
        }
        const Pack off_shell = 2.0 * dot(p[2], p[3]) - mass * mass;
        return 8.0 * std::pow(coupling, 4) * sum /
               (off_shell * off_shell + mass * mass * width * width);
    }
};

static_assert(mcnlo::Process<ZPrime>);

int run() {
    const mcnlo::LimitReport limits = mcnlo::check_limits(ZPrime{}, mcnlo::Pythia8Shower{});
    if (!limits.passed()) {
        std::cerr << "off by " << limits.deviation << " in " << limits.where << '\n';
        return 1;
    }

    const mcnlo::Matched model{ZPrime{}, mcnlo::Collider::pp(13'600.0), mcnlo::Pythia8Shower{}};
    mcnlo::Generator generator{model, {.seed = 1}};
    int negative = 0;
    for (const mcnlo::Event& event : generator.events(10'000)) {
        negative += event.weight < 0.0 ? 1 : 0;
    }
    std::cout << "The limits hold to " << limits.deviation << ".\n"
              << "sigma = " << 1e3 * generator.integration().integral.value << " fb, and "
              << negative << " of 10000 events are negative.\n";
    return 0;
}

}  // namespace

int main() {
    try {
        return run();
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
