#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "mcnlo/process/detail/flavour_draw.hpp"
#include "mcnlo/process/detail/singlet_adaptor.hpp"
#include "mcnlo/process/wz.hpp"
#include "mcnlo/process/z.hpp"
#include "mcnlo/processes.hpp"
#include "support/catch.hpp"

namespace {

using namespace mcnlo;
using Legs = std::vector<FourVector<>>;

const Electroweak mixed_quarks{.ckm = {0.974, 0.225, 0.004, 0.224, 0.973, 0.041}};
const MassWindow wide_window{4.0};

AnyProcess summed(const std::string& name, const std::string& first, const std::string& second,
                  const MassWindow& mll = wide_window) {
    return program::make_process(name,
                                 {.mll = mll,
                                  .first_modes = decay_modes_named(first),
                                  .second_modes = decay_modes_named(second)},
                                 mixed_quarks);
}

/// Two partons that make these massless particles, in their rest frame.
Legs colliding(const Legs& outgoing) {
    FourVector<> total{};
    for (const FourVector<>& p : outgoing) {
        total += p;
    }
    const double mass = std::sqrt(mass_squared(total));
    Legs legs{{mass / 2.0, 0.0, 0.0, mass / 2.0}, {mass / 2.0, 0.0, 0.0, -mass / 2.0}};
    for (const FourVector<>& p : outgoing) {
        legs.push_back(boosted_to_rest(p, total, mass));
    }
    return legs;
}

/// Pairs have masses around those of W and Z, where the widths matter.
Legs random_legs(std::size_t count, RandomStream& random) {
    Legs outgoing(count);
    for (FourVector<>& p : outgoing) {
        p = {0.0, random.uniform() - 0.5, random.uniform() - 0.5, random.uniform() - 0.5};
        p.e = std::sqrt(pt_squared(p) + p.z * p.z);
        p = (30.0 + 30.0 * random.uniform()) / p.e * p;
    }
    return outgoing;
}

enum class Piece { born, loop, real };

/// The matrix elements of each open final state, by the codes of all its legs. The products of a
/// W- come in the order of `w-`, and the momenta `p` are read in that order.
std::map<std::vector<int>, double> by_final_state(const AnyProcess& process, Piece piece, Legs p) {
    const ProcessInfo& info = process.info();
    std::vector<FlavourSum> sums = info.flavour_sums;
    if (sums.empty()) {
        sums.push_back({{}, {{}}});
        for (std::size_t i = 0; i < 2 * info.resonances.size(); ++i) {
            sums[0].states[0].ids.push_back(info.outgoing[i].id);
        }
    }
    std::map<std::vector<int>, double> values;
    std::map<std::pair<bool, Initial>, AnyProcess::Amplitudes> known;
    for (const Channel& channel : piece == Piece::real ? info.real_channels : info.born_channels) {
        const FlavourSum& sum = sums[channel.flavour_sum];
        const bool is_reversed = sum.states[0].ids[0] < 0;
        const auto ordered = [&](auto list, std::size_t start) {
            for (std::size_t i = 0; is_reversed && i < info.resonances.size(); ++i) {
                std::swap(list[start + 2 * i], list[start + 2 * i + 1]);
            }
            return list;
        };
        const std::pair key{is_reversed, detail::initial_of(channel)};
        if (!known.contains(key)) {
            std::vector<FourVector<Pack>> q;
            for (const auto& [e, x, y, z] : ordered(p, 2)) {
                q.push_back({e, x, y, z});
            }
            known.emplace(key, piece == Piece::born   ? process.born(q)
                               : piece == Piece::loop ? process.one_loop(q)
                                                      : process.real(q, key.second));
        }
        std::vector<const FinalState*> open;
        double total = 0.0;
        for (const FinalState& state : sum.states) {
            bool is_open = true;
            for (std::size_t i = 0; i < state.thresholds.size(); ++i) {
                is_open = is_open && mass_squared(p[2 + 2 * i] + p[3 + 2 * i]) >
                                         state.thresholds[i] * state.thresholds[i];
            }
            if (is_open) {
                open.push_back(&state);
                total += state.weight;
            }
        }
        for (const FinalState* state : open) {
            std::vector<int> ids = ordered(state->ids, 0);
            ids.insert(ids.end(), {channel.first, channel.second, channel.emitted});
            values[ids] += known.at(key).of(channel)[0] * state->weight / total;
        }
    }
    return values;
}

/// The matrix element of the first channel.
double first_value(const AnyProcess& process, Piece piece, const Legs& p) {
    return by_final_state(process, piece, p).begin()->second;
}

struct Part {
    std::string name;
    std::string first;
    std::string second = "mu";
};

void check_sum(const Part& whole, const std::vector<Part>& parts) {
    CAPTURE(whole.name, whole.first, whole.second);
    const AnyProcess process = summed(whole.name, whole.first, whole.second);
    RandomStream random{1, "sums"};
    for (const Piece piece : {Piece::born, Piece::loop, Piece::real}) {
        for (int trial = 0; trial < 3; ++trial) {
            const std::size_t count = process.info().outgoing.size();
            const Legs p = colliding(random_legs(count + (piece == Piece::real ? 1 : 0), random));
            std::map<std::vector<int>, double> expected;
            for (const Part& part : parts) {
                expected.merge(
                    by_final_state(summed(part.name, part.first, part.second), piece, p));
            }
            const auto found = by_final_state(process, piece, p);
            REQUIRE(found.size() == expected.size());
            double worst = 0.0;
            for (const auto& [ids, value] : expected) {
                worst = std::max(worst, std::abs(found.at(ids) / value - 1.0));
            }
            CHECK(worst < 1e-8);
        }
    }
}

}  // namespace

TEST_CASE("the names of decay modes make a round trip") {
    for (unsigned code = 1; code < 32; ++code) {
        const auto modes = static_cast<DecayModes>(code);
        CHECK(decay_modes_named(decay_modes_name(modes)) == modes);
    }
    CHECK(decay_modes_name(decay_modes_named("quarks+tau+mu+e+e")) == "all+quarks");
    for (const char* const name : {"", "e+", "+e", "e++mu", "e mu", "muon"}) {
        CHECK_THROWS_WITH(decay_modes_named(name), mentions("joined by +"));
    }
}

TEST_CASE("a sum records its name and its modes") {
    const DecayModes light = DecayModes::electron | DecayModes::muon;
    const WZ process{Charge::both, {.first_modes = light, .second_modes = light}};
    CHECK(process.info().name == "wz");
    CHECK(find_setting(process.info().settings, "leptons") == "e+mu e+mu");
}

TEST_CASE("each final state of a sum has the matrix elements of its own process") {
    check_sum({"z", "all+nu+quarks"},
              {{"z", "e"}, {"z", "mu"}, {"z", "tau"}, {"z", "nu"}, {"z", "quarks"}});
    check_sum({"zh", "e+nu"}, {{"zh", "e"}, {"zh", "nu"}});
    check_sum({"w", "e+quarks"}, {{"w+", "e"}, {"w-", "e"}, {"w+", "quarks"}, {"w-", "quarks"}});
    check_sum({"wh", "mu+tau"}, {{"w+h", "mu"}, {"w-h", "mu"}, {"w+h", "tau"}, {"w-h", "tau"}});
    check_sum({"ww-leptonic", "e+quarks", "e+mu"}, {{"ww-leptonic", "e", "e"},
                                                    {"ww-leptonic", "e", "mu"},
                                                    {"ww-leptonic", "quarks", "e"},
                                                    {"ww-leptonic", "quarks", "mu"}});
    check_sum({"zz", "e+mu", "e+mu"}, {{"zz", "e", "e"}, {"zz", "e", "mu"}, {"zz", "mu", "mu"}});
    check_sum(
        {"zz", "e+nu", "nu+quarks"},
        {{"zz", "e", "nu"}, {"zz", "e", "quarks"}, {"zz", "nu", "nu"}, {"zz", "nu", "quarks"}});
    std::vector<Part> parts;
    for (const char* const name : {"w+z", "w-z"}) {
        for (const char* const first : {"e", "quarks"}) {
            for (const char* const second : {"e", "mu", "nu", "quarks"}) {
                parts.push_back({name, first, second});
            }
        }
    }
    check_sum({"wz", "e+quarks", "e+mu+nu+quarks"}, parts);
}

TEST_CASE("on the peak, neutrinos and quarks have the measured branching fractions") {
    // Partial widths over that into one charged lepton, from the Particle Data Group (2024).
    // The couplings of leading order account for the tolerance of 2%.
    const auto rate = [](const std::string& name, const std::string& modes, double mass) {
        double sum = 0.0;
        for (const double side : {1.0, -1.0}) {
            const double e = mass / 2.0;
            const Legs p =
                colliding({{e, 0.8 * e, 0.0, 0.6 * side * e}, {e, -0.8 * e, 0.0, -0.6 * side * e}});
            for (const auto& [ids, value] :
                 by_final_state(summed(name, modes, "e"), Piece::born, p)) {
                sum += value;
            }
        }
        return sum;
    };
    CHECK_THAT(rate("z", "quarks", 91.1876) / rate("z", "e", 91.1876), WithinRel(20.767, 0.02));
    CHECK_THAT(rate("z", "nu", 91.1876) / rate("z", "e", 91.1876), WithinRel(5.943, 0.02));
    CHECK_THAT(rate("w", "quarks", 80.385) / rate("w", "e", 80.385),
               WithinRel(67.41 / 10.86, 0.02));
}

TEST_CASE("the lepton's side of the amplitudes is gauge invariant for any fermions") {
    // A boson that turns into a collinear pair far above its mass is longitudinal. Without the
    // cancellations among the diagrams, the matrix element grows with the energy as s^2.
    for (const Part& part : std::vector<Part>{{"ww-leptonic", "quarks", "quarks"},
                                              {"w+z", "quarks", "nu"},
                                              {"w-z", "e", "quarks"}}) {
        const AnyProcess process = summed(part.name, part.first, part.second);
        const auto at_energy = [&](double energy) {
            Legs outgoing;
            for (const double side : {1.0, -1.0}) {
                const double momentum = side * std::sqrt(energy * energy - 85.0 * 85.0);
                const FourVector<> boson{energy, 0.8 * momentum, 0.0, 0.6 * momentum};
                for (const double y : {42.5, -42.5}) {
                    outgoing.push_back(boosted_from_rest<double>({42.5, 0.0, y, 0.0}, boson, 85.0));
                }
            }
            return by_final_state(process, Piece::born, colliding(outgoing));
        };
        const auto low = at_energy(1e4);
        for (const auto& [ids, value] : at_energy(4e4)) {
            REQUIRE_THAT(value, WithinRel(low.at(ids), 0.1));
        }
    }
}

TEST_CASE("identical leptons interfere as fermions do") {
    RandomStream random{2, "sums"};
    for (const Piece piece : {Piece::born, Piece::loop, Piece::real}) {
        const std::size_t count = piece == Piece::real ? 5 : 4;
        // Two left-handed neutrinos cannot have the same momentum.
        for (const auto& [name, first, neutrino] :
             {std::tuple{"zz", "nu", std::size_t{0}}, std::tuple{"zz", "nu", std::size_t{1}},
              std::tuple{"w+z", "e", std::size_t{0}}, std::tuple{"w-z", "e", std::size_t{1}}}) {
            Legs outgoing = random_legs(count, random);
            outgoing[2 + neutrino] = outgoing[neutrino];
            const auto values =
                by_final_state(summed(name, first, "nu"), piece, colliding(outgoing));
            double identical = 0.0;
            double others = 0.0;
            for (const auto& [ids, value] : values) {
                (ids[neutrino] == ids[2 + neutrino] ? identical : others) += std::abs(value);
            }
            CAPTURE(name, piece, others);
            CHECK(identical < 1e-12 * others);
        }
    }
}

TEST_CASE("the interference is that of two pairings with fixed phases") {
    RandomStream random{3, "sums"};
    for (const auto& [name, symmetry_factor] : {std::pair{"zz", 0.5}, std::pair{"w+z", 1.0}}) {
        const AnyProcess same = summed(name, "e", "e");
        const AnyProcess different = summed(name, "e", "mu");
        for (const Piece piece : {Piece::born, Piece::loop, Piece::real}) {
            CAPTURE(name, piece);
            const Legs p = colliding(random_legs(piece == Piece::real ? 5 : 4, random));
            Legs exchanged = p;
            std::swap(exchanged[3], exchanged[5]);
            const auto both_pairings = [&](const AnyProcess& process) {
                return first_value(process, piece, p) + first_value(process, piece, exchanged);
            };
            const double plain = symmetry_factor * both_pairings(different);
            const double interference = both_pairings(same) - plain;
            CHECK(std::abs(interference) > 1e-6 * std::abs(plain));
            if (piece != Piece::loop) {
                const double bound = 2.0 * symmetry_factor *
                                     std::sqrt(first_value(different, piece, p) *
                                               first_value(different, piece, exchanged));
                CHECK(std::abs(interference) < bound);
            }
            // A turn about the beam changes the phase of each spinor in a way of its own.
            Legs turned = p;
            for (FourVector<>& q : turned) {
                q = rotated_about_z<double>(q, {0.6, 0.8});
            }
            CHECK_THAT(first_value(same, piece, turned),
                       WithinRel(first_value(same, piece, p), 1e-8));

            // A pairing outside the window does not count.
            const double crossed = std::sqrt(mass_squared(p[3] + p[4]));
            const MassWindow window{crossed + 0.01, crossed + 1000.0};
            CHECK_THAT(first_value(summed(name, "e", "e", window), piece, p),
                       WithinRel(symmetry_factor * first_value(different, piece, p), 1e-12));
        }
    }
}

TEST_CASE("flavours are drawn by their weights, and only above their thresholds") {
    const ProcessInfo info = summed("w", "all+quarks", "e").info();
    const auto shares = [&](std::size_t sum, double mass) {
        const double e = mass / 2.0;
        const std::vector<int>& ids = info.flavour_sums[sum].ids;
        const Event made{{{.id = 2, .status = Status::incoming, .colours = {501, 0}},
                          {.id = -1, .status = Status::incoming, .colours = {0, 501}},
                          {24, Status::resonance, {1, 2}, {}, {mass, 0.0, 0.0, 0.0}, mass},
                          {ids[0], Status::outgoing, {3, 3}, {}, {e, e, 0.0, 0.0}},
                          {ids[1], Status::outgoing, {3, 3}, {}, {e, -e, 0.0, 0.0}}}};
        std::map<std::array<int, 3>, double> found;
        for (int step = 0; step < 1000; ++step) {
            Event event = made;
            detail::draw_flavours(info, event, (step + 0.5) / 1000.0);
            detail::give_quark_masses(info, event);
            detail::give_lepton_masses(event);
            const auto& particles = event.particles;
            found[{particles[2].id, particles[3].id, particles[4].id}] += 0.001;
            const int tag = detail::is_quark(particles[3].id) ? 502 : 0;
            REQUIRE(particles[3].colours[particles[3].id > 0 ? 0 : 1] == tag);
            REQUIRE(particles[4].colours[particles[4].id > 0 ? 0 : 1] == tag);
            const Particle undone = detail::before_flavour_draw(event, info).particles[3];
            REQUIRE(undone.id == ids[0]);
            REQUIRE_THAT(undone.momentum.x, WithinRel(e, 1e-12));
        }
        return found;
    };
    REQUIRE(info.flavour_sums.size() == 4);
    CHECK_THAT(shares(0, 80.0).at({24, 16, -15}), WithinAbs(1.0 / 3.0, 0.001));
    CHECK_THAT(shares(2, 1.7).at({-24, -14, 13}), WithinAbs(0.5, 0.001));
    CHECK_THAT(shares(1, 80.0).at({24, 4, -3}), WithinAbs(0.973 * 0.973 / 2.0, 0.002));
    CHECK(shares(3, 3.0).size() == 2);
}

TEST_CASE("A sum's amplitudes do not pass for those of one class when copied into an array") {
    const Legs p = colliding({{45.0, 27.0, 0.0, 36.0}, {45.0, -27.0, 0.0, -36.0}});
    const auto first_of = [&](const std::string& modes) {
        const Z process{{.first_modes = decay_modes_named(modes)}};
        const std::array<double, 4> values = process.born<double>(p);
        return values[0];
    };
    CHECK(first_of("e") > 0.0);
    CHECK(std::isnan(first_of("e+nu")));
}
