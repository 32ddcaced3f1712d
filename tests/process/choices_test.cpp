#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string>
#include <vector>

#include "mcnlo/processes.hpp"
#include "mcnlo/qcd/colour.hpp"
#include "support/catch.hpp"

namespace {

using namespace mcnlo;
using program::make_process;

const Electroweak quark_mixing{.ckm = {0.974, 0.225, 0.004, 0.224, 0.973, 0.041}};

/// In thirds of the proton's charge.
int thirds_of(int id) {
    const int code = std::abs(id);
    const int sign = id > 0 ? 1 : -1;
    if (code > 0 && code <= 5) {
        return sign * (code % 2 == 0 ? 2 : -1);
    }
    return sign * (code == 24 ? 3 : code == 11 || code == 13 || code == 15 ? -3 : 0);
}

double factor_of(const std::vector<Channel>& channels, int first, int second, int emitted) {
    double sum = 0.0;
    for (const Channel& c : channels) {
        sum += c.first == first && c.second == second && c.emitted == emitted ? c.factor : 0.0;
    }
    return sum;
}

std::vector<int> outgoing_ids(const AnyProcess& process) {
    std::vector<int> ids;
    for (const OutgoingParticle& particle : process.info().outgoing) {
        ids.push_back(particle.id);
    }
    return ids;
}

}  // namespace

TEST_CASE("every channel and every decay conserves charge") {
    for (const auto& name : program::process_names) {
        CAPTURE(name);
        const ProcessInfo info = make_process(name, {}, quark_mixing).info();
        CHECK(info.name == name);
        int singlet = 0;
        for (const OutgoingParticle& particle : info.outgoing) {
            singlet += thirds_of(particle.id);
        }
        for (const auto* channels : {&info.born_channels, &info.real_channels}) {
            CHECK(std::ranges::all_of(*channels, [&](const Channel& c) {
                return thirds_of(c.first) + thirds_of(c.second) == singlet + thirds_of(c.emitted);
            }));
        }
        for (const Resonance& boson : info.resonances) {
            CHECK(thirds_of(boson.id) == thirds_of(info.outgoing[boson.products[0]].id) +
                                             thirds_of(info.outgoing[boson.products[1]].id));
        }
    }
}

TEST_CASE("the CKM matrix weighs each pair of flavours, in all crossings") {
    for (const std::string partner : {"", "z", "h"}) {
        const ProcessInfo plus = make_process("w+" + partner, {}, quark_mixing).info();
        const ProcessInfo minus = make_process("w-" + partner, {}, quark_mixing).info();
        CHECK(plus.born_channels.size() == 12);
        CHECK(factor_of(plus.born_channels, 2, -3, 0) == 0.225 * 0.225);
        CHECK(factor_of(plus.real_channels, gluon, -5, -4) == 0.041 * 0.041);
        CHECK(factor_of(minus.born_channels, -4, 1, 0) == 0.224 * 0.224);
        CHECK(factor_of(minus.real_channels, 5, gluon, 2) == 0.004 * 0.004);
        CHECK(make_process("w+" + partner).info().born_channels.size() == 4);
    }
}

TEST_CASE("the leptons are those chosen") {
    const Decays decays{.first = Lepton::tau, .second = Lepton::electron};
    CHECK(outgoing_ids(make_process("ww-leptonic", decays)) == std::vector{16, -15, 11, -12});
    CHECK(outgoing_ids(make_process("w-z", decays)) == std::vector{15, -16, 11, -11});
    CHECK(outgoing_ids(make_process("zh", decays)) == std::vector{15, -15, 25});
    CHECK(detail::lepton_named("mu") == Lepton::muon);
}

TEST_CASE("settings record the choices that a process uses, each once") {
    const Settings settings =
        make_process("zz", {.mll = {.low = 10.0}}, {.width_z = 2.5}).info().settings;
    for (const Setting& setting : Settings{
             {"mll", "10 inf"}, {"leptons", "e mu"}, {"width-z", "2.5"}, {"diagrams", "all"}}) {
        CHECK(std::ranges::count(settings, setting) == 1);
    }
    CHECK(std::ranges::count(settings, "mlnu", &Setting::key) == 0);
}

TEST_CASE("bad choices are refused by name") {
    const auto refuses = [](const char* name, const Decays& decays, const Electroweak& parameters,
                            const char* option) {
        CAPTURE(name, option);
        CHECK_THROWS_AS(make_process(name, decays, parameters), InputError);
        CHECK_THROWS_WITH(make_process(name, decays, parameters), mentions(option));
    };
    refuses("ww", {}, {.mass_w = -1.0}, "mass-w");
    refuses("ww", {}, {.mass_z = 170.0}, "mass-z");
    refuses("z", {}, {.mass_z = 70.0}, "mass-z");
    refuses("higgs", {}, {.mass_h = NAN}, "mass-h");
    refuses("w+", {}, {.width_w = 0.0}, "width-w");
    refuses("zz", {}, {.width_z = HUGE_VAL}, "width-z");
    refuses("zh", {}, {.fermi_constant = 0.0}, "fermi-constant");
    refuses("w-", {}, {.ckm = {1.2}}, "ckm");
    refuses("w-h", {}, {.ckm = {}}, "ckm");
    refuses("z", {.mll = {116.0, 66.0}}, {}, "mll");
    refuses("zh", {.mll = {66.0, NAN}}, {}, "mll");
    refuses("w+z", {.first = Lepton::muon, .second = Lepton::electron, .mll = {}}, {},
            "pole of the photon");
    refuses("w+z", {.mll = {}}, {}, "the mass of two mu leptons");
    refuses("w+", {.mlnu = {0.0, 0.5}}, {}, "mlnu");
    refuses("ww-leptonic", {.mlnu = {.low = -1.0}}, {}, "mlnu");
    refuses("w", {.first_modes = DecayModes::neutrinos}, {}, "only a Z decays to nu");
    refuses("z", {.first_modes = static_cast<DecayModes>(33)}, {}, "leptons");
    refuses("z", {.mll = {2.0}, .first_modes = DecayModes::all_leptons}, {}, "two tau leptons");
    refuses("z", {.mll = {0.5, 1.5}, .first_modes = DecayModes::quarks}, {}, "upper end of mll");
    refuses("w", {.mlnu = {0.0, 1.5}, .first_modes = DecayModes::all_leptons}, {}, "mlnu");
    CHECK_THROWS_WITH(detail::lepton_named("muon"), mentions("e, mu or tau"));
}
