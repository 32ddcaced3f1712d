// A user's own process, densities, scales, subtraction, projection and shower.

#include <array>
#include <cmath>
#include <iostream>
#include <mcnlo/analysis/bosons.hpp>
#include <mcnlo/analysis/fixed_order_histograms.hpp>
#include <mcnlo/analysis/kinematics.hpp>
#include <mcnlo/matching/check_limits.hpp>
#include <mcnlo/mcnlo.hpp>
#include <mcnlo/pdf/check_density.hpp>
#include <numbers>
#include <span>

#include "expect.hpp"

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
                                .dimensions = 2};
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

struct ValenceModel {
    mcnlo::Partons<double> xf(double x, double /*mu*/) const {
        mcnlo::Partons<double> result{};
        if (x < 1.0) {
            result[1] = 35.0 / 32.0 * std::sqrt(x) * std::pow(1.0 - x, 3);
            result[2] = 2.0 * result[1];
            result[21] = 4.0 * std::pow(1.0 - x, 5);
        }
        return result;
    }
    double alpha_s(double mu) const { return 0.82 / std::log(mu / 0.088); }
};

struct HalfMass {
    Pack of(const mcnlo::Singlet<Pack>& singlet) const { return 0.5 * singlet.mass; }
    mcnlo::Settings settings() const { return {{"scale", "half"}}; }
};

struct OwnSubtraction {
    Pack collinear_range(const Pack& /*x*/) const { return 0.7; }
    Pack soft_range(const Pack& x) const { return select(x > 0.6, Pack{1.0}, Pack{0.0}); }
    mcnlo::SoftIntegral soft_integral() const {
        return {2.0 * std::log(0.4) * std::log(0.4), 2.0 * std::log(0.4)};
    }
};

/// Has nothing but what the concept demands.
struct OwnProjection {
    using Base = mcnlo::SpectatorProjection;
    using Fractions = mcnlo::Fractions<Pack>;
    using Radiation = mcnlo::Radiation<Pack>;
    static constexpr bool same_for_both_legs = false;

    Fractions real_fractions(const Fractions& born, const Radiation& r, mcnlo::Leg leg) const {
        return Base{}.real_fractions(born, r, leg);
    }
    Fractions born_fractions(const Fractions& real, const Radiation& r, mcnlo::Leg leg) const {
        return Base{}.born_fractions(real, r, leg);
    }
    Pack jacobian(const Fractions& born, const Fractions& real, const Radiation& r) const {
        return Base{}.jacobian(born, real, r);
    }
    FourVector<Pack> to_laboratory(const FourVector<Pack>& p, const mcnlo::Recoil<Pack>& r) const {
        return Base{}.to_laboratory(p, r);
    }
    FourVector<Pack> to_rest_frame(const FourVector<Pack>& p, const mcnlo::Recoil<Pack>& r) const {
        return Base{}.to_rest_frame(p, r);
    }
};

/// Fills the whole of phase space.
struct OwnShower {
    std::string name() const { return "own"; }
    OwnProjection projection() const { return {}; }
    mcnlo::McTerm<Pack> term(const mcnlo::Radiation<Pack>& r) const {
        return {r.x, (1.0 / (1.0 - r.y)) * mcnlo::qcd::splitting_kernels<Pack>(r.x, 1.0 - r.x)};
    }
    Pack reach(const Pack& /*x*/) const { return 2.0; }
    Pack least_x(const Pack& fraction) const { return fraction; }
    Pack s_scale(const Pack& /*mass*/, const Pack& /*u*/) const { return 7000.0; }
    Pack h_scale(const Pack& /*mass*/, const mcnlo::Radiation<Pack>& /*r*/,
                 const Pack& /*u*/) const {
        return 700.0;
    }
    std::vector<std::string> commands() const { return {"start high"}; }
};

static_assert(mcnlo::PartonDensity<ValenceModel> && mcnlo::Scale<HalfMass>);
static_assert(mcnlo::Subtraction<OwnSubtraction> && mcnlo::Projection<OwnProjection>);
static_assert(mcnlo::Shower<OwnShower> && mcnlo::EventModel<mcnlo::Matched>);

int main() {
    expect(mcnlo::check_density(ValenceModel{}).empty(), "sound densities");
    expect(mcnlo::check_limits(ZPrime{}, OwnShower{}).passed(), "the right limits");

    const auto collider = mcnlo::Collider::ppbar(13'600.0);
    const mcnlo::SamplingOptions sampling{.seed = 1, .threads = 1, .precision = 0.02};
    const mcnlo::FixedOrder nlo{
        ZPrime{},
        collider,
        {.pdf = ValenceModel{}, .scale = HalfMass{}, .subtraction = OwnSubtraction{}}};
    const mcnlo::Estimate total = mcnlo::integrate(nlo.integrands(), sampling).integral;
    std::cout << total.value << " +- " << total.error << " pb\n";
    expect(agree(total, {0.0473865, 1.7e-5}), "the cross section of release 1.0.0");

    mcnlo::Analysis analysis;
    analysis.add({"mass", mcnlo::equal_bins(2, 0.0, 20'000.0)}, [](const mcnlo::Event& event) {
        return mcnlo::mass(event.particles[3].momentum + event.particles[4].momentum);
    });
    const mcnlo::Bin sum = fixed_order_histograms(nlo, analysis, sampling, 4000).at("mass").total;
    expect(agree({sum.value, sum.error}, total), "histograms that add up to the total");

    const mcnlo::Options options{
        .pdf = ValenceModel{},
        .scale = [](const mcnlo::Singlet<double>& singlet) { return singlet.mass; },
        .mur = 0.5,
        .muf = 0.5,
        .subtraction = mcnlo::StandardSubtraction{0.5, 1.0},
        .order = mcnlo::Order::nlo,
        .scale_variations = true,
        .pdf_variations = {ValenceModel{}}};
    mcnlo::Generator generator{mcnlo::Matched{ZPrime{}, collider, OwnShower{}, options}, sampling};
    expect(agree(generator.integration().integral, total), "the same total when matched");
    const mcnlo::RunInfo run = generator.run_info();
    expect(run.shower == "own" && run.shower_commands == OwnShower{}.commands(), "the shower");
    for (const mcnlo::Event& event : generator.events(100)) {
        const bool is_s = event.process == mcnlo::s_event;
        expect(event.shower_scale == (is_s ? 7000.0 : 700.0), "the shower's starting scales");
        expect(std::abs(event.weight) == run.unit_weight, "unit weights");
        expect(event.variations.size() == 8, "seven scales and one density");
    }

    const mcnlo::Matched damped{ZPrime{},
                                collider,
                                OwnShower{},
                                options,
                                {.matching = mcnlo::Matching::positive,
                                 .mc_scale = mcnlo::McScale::born,
                                 .folds = 2,
                                 .damping = [](double ratio, const mcnlo::Radiation<double>&) {
                                     return fmin(1.0, ratio);
                                 }}};
    expect(agree(mcnlo::integrate(damped, sampling).integral, total), "the same total when damped");
    for (const mcnlo::Event& event : generator.events(10)) {
        if (event.process == mcnlo::s_event) {
            const double q = damped.damping(event, 0, event.particles[0].id, {0.95, 0.3}, 1.0);
            expect(q > 0.0 && q <= 1.0, "a probability");
        }
    }
}
