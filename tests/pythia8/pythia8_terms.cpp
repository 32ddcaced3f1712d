// Lets the Python tests ask the library what it believes about Pythia's shower. It turns rows of
// doubles on standard input into rows of doubles on standard output.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <exception>
#include <functional>
#include <iostream>
#include <memory>
#include <string>
#include <vector>

#include "mcnlo/matching/detail/outgoing_terms.hpp"
#include "mcnlo/pdf/builtin_density.hpp"
#include "mcnlo/process/higgs_jet.hpp"
#include "mcnlo/process/single_top.hpp"
#include "mcnlo/process/top_pair.hpp"
#include "mcnlo/processes.hpp"
#include "mcnlo/shower/detail/pythia8_evolution.hpp"
#include "mcnlo/shower/pythia8_shower.hpp"
#include "mcnlo/subtraction/detail/points.hpp"

namespace {

using namespace mcnlo;
using Row = std::vector<double>;

constexpr double beam_energy = 6800.0;

/// A row that holds the emitting leg, and then (E, px, py, pz) in the laboratory of the incoming
/// partons, of the emitted one and perhaps of the singlet's particles.
struct Emission {
    explicit Emission(const Row& row) : leg{static_cast<Leg>(row[0])} {
        for (std::size_t i = 1; i + 3 < row.size(); i += 4) {
            p.push_back({row[i], row[i + 1], row[i + 2], row[i + 3]});
        }
        const FourVector<double> emitted = boosted_along_z(p[2], std::sqrt(p[1].e / p[0].e));
        m2 = mass_squared(p[0] + p[1] - p[2]);
        radiation = {m2 / mass_squared(p[0] + p[1]), emitted.z / emitted.e};
    }

    Leg leg;
    std::vector<FourVector<double>> p;
    double m2;
    Radiation<double> radiation{};
};

/// In: an Emission. Out: x, y and the evolution variable.
Row variables(const Row& row) {
    const Emission emission{row};
    const Radiation<double>& r = emission.radiation;
    return {r.x, r.y, emission.m2 * detail::pythia8_variable(r.seen_from(emission.leg))};
}

/// In: an Emission. Out: the legs and the singlet's particles in the laboratory, first of the Born
/// point that the matching projects it to, and then of that point after the same emission.
Row project(const detail::Calculation& calculation, const Row& row) {
    const auto [leg, p, m2, r] = Emission{row};
    detail::RealPoint real{calculation};
    real.mass = std::sqrt(m2);
    real.fractions = {p[0].e / beam_energy, p[1].e / beam_energy};
    const double pt = std::sqrt(pt_squared(p[2]));
    real.emit({r.x, r.y}, {p[2].x / pt, p[2].y / pt});
    for (std::size_t i = 0; i < real.particles; ++i) {
        const FourVector<double>& particle = p.at(3 + i);
        real.outgoing()[i] = {particle.e, particle.x, particle.y, particle.z};
    }
    real.boost_outgoing(1.0 / real.boost());
    real.hardness = 1.0;
    real.complete(calculation, real.leg_energy());

    const detail::AnyProjection projection{Pythia8Shower::projection()};
    const detail::Point born = detail::project(calculation, projection, real, leg);
    const detail::RealPoint again =
        detail::radiate(calculation, projection, born, leg, real.radiation, real.azimuth);
    Row result;
    for (const detail::Point* point : {&born, static_cast<const detail::Point*>(&again)}) {
        for (const auto& particle : point->all().first(2 + real.particles)) {
            const auto [e, x, y, z] = detail::lane_of(boosted_along_z(particle, point->boost()), 0);
            result.insert(result.end(), {e, x, y, z});
        }
    }
    return result;
}

/// In: the Born parton and its fraction, M, the hardness, and x and y as seen from its leg. Out:
/// the evolution variable, and the MC term with its densities for each parent from -5 to 5, the
/// gluon being 0.
Row term(const Row& row) {
    const auto daughter = static_cast<int>(row[0]);
    const Radiation<double> r{row[4], row[5]};
    const double t = row[2] * row[2] * detail::pythia8_variable(r);
    const auto [z, kernels] = Pythia8Shower{}.term(r, row[3]);
    const BuiltinDensity pdf;
    const auto parents = pdf.xf(row[1] / z, std::sqrt(t));
    const double born = pdf.xf(row[1], std::sqrt(t))[daughter];
    Row result{t};
    for (int id = -qcd::light_flavours; id <= qcd::light_flavours; ++id) {
        const int parent = id == 0 ? gluon : id;
        const bool can_split = parent == gluon || parent == daughter || daughter == gluon;
        result.push_back(can_split ? kernels.of(parent, daughter) * parents[parent] / born : 0.0);
    }
    return result;
}

/// In: the Born partons, their fractions, M and the hardness. Out: the leg, parent, x, y and
/// evolution variable of the first emission that positive matching proposes, or zeros.
Row evolve(const Row& row) {
    static RandomStream random{1, "test"};
    static const AnyDensity pdf = BuiltinDensity{};
    const Collider collider = Collider::pp(row[4] / std::sqrt(row[2] * row[3]));
    const std::array partons{static_cast<int>(row[0]), static_cast<int>(row[1])};
    static const detail::BeamBounds bounds{pdf, pdf, collider, 1e-7, 1e5};
    BornEvent born{pdf, collider, partons, {row[2], row[3]}, row[4], row[5] * row[4]};
    born.bounds = &bounds;
    auto evolution = Pythia8Shower{}.evolution(born, random);
    const auto first = evolution.next();
    if (!first) {
        Row none(5);
        return none;
    }
    return {static_cast<double>(first->source), static_cast<double>(first->parent),
            first->radiation.x, first->radiation.y, detail::square(evolution.scale())};
}

/// From the laboratory momenta of the beams, two outgoing particles and perhaps an emitted one.
detail::RealPoint top_point(const detail::Calculation& calculation, std::span<const double> row) {
    detail::RealPoint point{calculation};
    point.fractions = {row[0] / beam_energy, row[4] / beam_energy};
    for (std::size_t i = 0; 4 * i < row.size(); ++i) {
        const FourVector<Pack> p{row[4 * i], row[4 * i + 1], row[4 * i + 2], row[4 * i + 3]};
        point.momenta.at(i) = boosted_along_z(p, 1.0 / point.boost());
    }
    point.mass = 2.0 * point.momenta[0].e;
    return point;
}

/// In: the emitting leg and a top_point. Out: the branching's virtuality and cosine, and the
/// outgoing particles of the Born point in the laboratory.
Row branching(const detail::Calculation& calculation, const Row& row) {
    const auto origin = detail::project_outgoing(
        calculation, detail::AnyProjection{Pythia8Shower::projection()},
        top_point(calculation, std::span{row}.subspan(1)), static_cast<Leg>(row[0]));
    Row result{origin.branching.virtuality[0], origin.branching.cos[0]};
    for (const auto& top : origin.born.outgoing()) {
        const auto [e, x, y, z] = detail::lane_of(boosted_along_z(top, origin.born.boost()), 0);
        result.insert(result.end(), {e, x, y, z});
    }
    return result;
}

/// In: the emitting leg, its colour partner's, the virtuality, the cosine, and a Born top_point.
/// Out: the MC term.
Row outgoing(const detail::MatchedSetup& setup, const Row& row) {
    detail::RealPoint born = top_point(setup, std::span{row}.subspan(4));
    born.set_hardness(setup);
    const auto emitter = static_cast<Leg>(row[0]);
    const auto partner = static_cast<Leg>(row[1]);
    const DipoleEnd<Pack> end{detail::global_recoil(setup, born, emitter),
                              setup.topology.mass_of(partner),
                              dot(born.momenta[emitter], born.momenta[partner])};
    return {Pythia8Shower{}.outgoing_term<Pack>(end, {row[2], row[3]}, born.hardness).of_quark[0]};
}

/// In: the emitting leg, the virtuality, the cosine, four PDG codes and a Born top_point. Out: the
/// MC terms of all its ends, for a gluon and for a quark or antiquark of any flavour.
Row ends(const detail::MatchedSetup& setup, const Row& row) {
    detail::RealPoint born = top_point(setup, std::span{row}.subspan(7));
    born.set_hardness(setup);
    const auto& channel = *std::ranges::find_if(setup.topology.born(), [&](const auto& one) {
        return std::ranges::equal(one.ids, std::span{row}.subspan(3, 4));
    });
    const auto emitter = static_cast<Leg>(row[0]);
    const GlobalRecoil<Pack> recoil = detail::global_recoil(setup, born, emitter);
    detail::PartnerTerms terms{setup, born, emitter, recoil};
    terms.add({row[1], row[2]}, 1.0);
    const auto emitted = terms.emitted_by(channel, detail::FlowShares{setup, born});
    return {emitted.gluon[0], 2.0 * qcd::light_flavours * emitted.quark[0]};
}

AnyQcdProcess with_outgoing_parton(const std::string& name) {
    if (name == "hj") {
        return HiggsJet{};
    }
    return SingleTop{name == "single-top-t" ? SingleTopChannel::t : SingleTopChannel::s};
}

std::function<Row(const Row&)> answer_to(const std::string& question) {
    if (question == "variables" || question == "term" || question == "evolve") {
        return question == "variables" ? variables : question == "term" ? term : evolve;
    }
    if (question == "branching" || question == "outgoing") {
        const auto setup =
            std::make_shared<detail::MatchedSetup>(TopPair{}, Collider::pp(2.0 * beam_energy),
                                                   Pythia8Shower{}, Options{}, MatchingOptions{});
        return [=](const Row& row) {
            return question == "branching" ? branching(*setup, row) : outgoing(*setup, row);
        };
    }
    if (const std::size_t colon = question.find(':'); colon != std::string::npos) {
        const auto setup = std::make_shared<detail::MatchedSetup>(
            with_outgoing_parton(question.substr(0, colon)), Collider::pp(2.0 * beam_energy),
            Pythia8Shower{}, Options{}, MatchingOptions{});
        return [=](const Row& row) {
            return question.ends_with(":ends") ? ends(*setup, row) : branching(*setup, row);
        };
    }
    const auto calculation = std::make_shared<detail::Calculation>(
        AnyQcdProcess::of_singlet(program::make_process(question)), Collider::pp(2.0 * beam_energy),
        Options{});
    return [calculation](const Row& row) { return project(*calculation, row); };
}

}  // namespace

int main(int count, char** arguments) try {
    if (count != 3) {
        throw InputError{
            "usage: pythia8_terms "
            "variables|term|evolve|branching|outgoing|PROCESS[:branching|:ends] "
            "COLUMNS"};
    }
    const auto answer = answer_to(arguments[1]);
    Row row(std::stoul(arguments[2]));
    while (std::fread(row.data(), sizeof(double), row.size(), stdin) == row.size()) {
        const Row result = answer(row);
        std::fwrite(result.data(), sizeof(double), result.size(), stdout);
    }
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
