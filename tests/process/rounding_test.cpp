#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/process/ww.hpp"
#include "mcnlo/processes.hpp"
#include "support/catch.hpp"
#include "support/statistics.hpp"

namespace {

using namespace mcnlo;

/// A random singlet below 1 TeV that takes the share x of s, and a parton with the cosine y.
std::vector<FourVector<Pack>> emission_point(const AnyProcess& process, double one_minus_x,
                                             double one_minus_y, RandomStream& random) {
    std::vector<FourVector<Pack>> p(2 + process.info().outgoing.size());
    const auto point = support::uniform_point(process.info().dimensions, random);
    const auto outgoing = std::span{p}.subspan(2);
    const Pack mass = process.phase_space(0, point, 1000.0, outgoing).mass;
    const Pack beam = 0.5 * mass / std::sqrt(1.0 - one_minus_x);
    const Pack energy = one_minus_x * beam;
    const Pack pt = energy * std::sqrt(one_minus_y * (2.0 - one_minus_y));
    const FourVector<Pack> parton{energy, 0.6 * pt, 0.8 * pt, energy * (1.0 - one_minus_y)};
    p[0] = {beam, 0.0, 0.0, beam};
    p[1] = {beam, 0.0, 0.0, -beam};
    for (FourVector<Pack>& q : outgoing) {
        q = boosted_from_rest(q, p[0] + p[1] - parton, mass);
    }
    p.push_back(parton);
    return p;
}

}  // namespace

TEST_CASE("real terms keep their digits in the soft and collinear limits") {
    RandomStream random{1, "rounding"};
    for (const auto& name : program::process_names) {
        const AnyProcess process = program::make_process(name);
        for (const auto& [one_minus_x, one_minus_y] :
             {std::array{1e-5, 0.7}, {0.4, 1e-10}, {1e-5, 1e-10}, {1e-3, 2.0 - 1e-10}}) {
            CAPTURE(name, one_minus_x, one_minus_y);
            const auto p = emission_point(process, one_minus_x, one_minus_y, random);
            // A rotation changes nothing but the rounding, and nor does the last digit of pz.
            auto moved = p;
            for (FourVector<Pack>& q : moved) {
                q = rotated_about_z(q, angle_of_turns(Pack{0.3}));
            }
            moved.back().z *= 1.0 + 2e-16;
            for (const Channel& channel : process.info().real_channels) {
                const auto initial = static_cast<Initial>((channel.first == 21 ? 2 : 0) +
                                                          (channel.second == 21 ? 1 : 0));
                const Pack ratio =
                    process.real(moved, initial).of(channel) / process.real(p, initial).of(channel);
                CHECK(all(abs(ratio - 1.0) < 1e-10));
            }
        }
    }
}

TEST_CASE("the W pair's closed Born term is the soft limit of its amplitudes up to 100 TeV") {
    // Other masses than those of the reference tables. The terms that cancel grow as s^2/mW^4.
    const WW ww{{.mass_w = 70.0, .mass_z = 100.0}};
    for (const double velocity : {1e-3, 0.5, 0.99, 1.0 - 1e-4, 1.0 - 1e-6}) {
        for (const double angle : {0.01, 0.3, 0.5, 0.9}) {
            CAPTURE(velocity, angle);
            std::array<FourVector<double>, 5> p{};
            const std::array point{velocity, angle};
            const double mass = ww.phase_space<double>(0, point, 1e9, std::span{p}.subspan(2)).mass;
            const double soft = 1e-20 * mass;
            p[0] = {0.5 * mass, 0.0, 0.0, 0.5 * mass};
            p[1] = {0.5 * mass, 0.0, 0.0, -0.5 * mass};
            p[4] = {soft, 0.0, soft, 0.0};
            const auto born = ww.born<double>(std::span{p}.first(4));
            const auto real = ww.real<double>(p, Initial::quarks);
            for (std::size_t i = 0; i < born.size(); ++i) {
                CHECK_THAT(real[i], WithinRel(4.0 * qcd::c_f * born[i] / (soft * soft), 1e-8));
            }
        }
    }
}
