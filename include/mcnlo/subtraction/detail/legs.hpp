#pragma once

#include <cstddef>
#include <cstdlib>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/process/any_qcd_process.hpp"
#include "mcnlo/process/detail/singlet_check.hpp"
#include "mcnlo/qcd/splitting.hpp"
#include "mcnlo/subtraction/detail/colour_flow.hpp"

// What the flavours of a subprocess's legs say about its splittings.
namespace mcnlo::detail {

inline constexpr std::size_t max_groups = 12;
inline constexpr std::size_t max_partons = 2;  ///< Light ones in a Born final state.

/// A coloured Born leg, by its position among the momenta: the beams are 0 and 1.
using Emitter = std::size_t;

[[nodiscard]] constexpr bool is_beam(Emitter emitter) {
    return emitter < 2;
}

[[nodiscard]] constexpr bool is_light_parton(int id) {
    return id == gluon || (id != 0 && id >= -qcd::light_flavours && id <= qcd::light_flavours);
}

/// Such as "2 21 -> 6 -6 2". Colourless particles are left out.
[[nodiscard]] inline std::string describe(std::span<const int> ids) {
    std::string text = sentence({ids[0], " ", ids[1], " ->"});
    for (const std::size_t leg : coloured_legs(ids)) {
        text += is_beam(leg) ? "" : sentence({" ", ids[leg]});
    }
    return text;
}

[[noreturn]] inline void refuse_process(const ProcessInfo& info,
                                        std::initializer_list<Phrase> problem) {
    refuse_input({"process ", info.name, " ", sentence(problem)});
}

/// The number of light partons with which the Born final state ends.
[[nodiscard]] inline std::size_t count_partons(const ProcessInfo& info) {
    std::size_t count = 0;
    for (const OutgoingParticle& particle : info.outgoing) {
        count = is_light_parton(particle.id) && particle.mass == 0.0 ? count + 1 : 0;
    }
    return count;
}

/// The legs from which `emitter` would have made the last one of `real`, if QCD allows that. A
/// quark that emits a gluon stays on its own leg, whichever of the two is the softer.
[[nodiscard]] inline std::optional<std::vector<int>> before_emission(std::span<const int> real,
                                                                     Emitter emitter) {
    std::vector<int> born{real.begin(), real.end() - 1};
    const int emitted = real.back();
    int& leg = born[emitter];
    if (emitted == gluon) {
        return born;
    }
    if (leg == (is_beam(emitter) ? emitted : -emitted)) {
        leg = gluon;
    } else if (leg == gluon && is_beam(emitter)) {
        leg = -emitted;
    } else {
        return std::nullopt;
    }
    return born;
}

/// The legs of everything that `emitter` can make of `born` by one splitting.
[[nodiscard]] inline std::vector<std::vector<int>> after_emission(const std::vector<int>& born,
                                                                  Emitter emitter) {
    std::vector<std::vector<int>> all;
    const auto add = [&](int on_leg, int emitted) {
        all.push_back(born);
        all.back()[emitter] = on_leg;
        all.back().push_back(emitted);
    };
    const int id = born[emitter];
    add(id, gluon);
    if (id == gluon) {
        for (const int quark : {-5, -4, -3, -2, -1, 1, 2, 3, 4, 5}) {
            add(is_beam(emitter) ? quark : -quark, quark);
        }
    } else if (is_beam(emitter)) {
        add(gluon, -id);
    }
    return all;
}

inline void check_legs(const ProcessInfo& info, const Subprocess& subprocess, bool is_real) {
    const std::vector<int>& ids = subprocess.ids;
    const std::size_t born_legs = 2 + info.outgoing.size();
    if (ids.size() != born_legs + (is_real ? 1 : 0)) {
        refuse_process(info, {"has a ", is_real ? "real" : "Born", " subprocess with ", ids.size(),
                              " legs, not ", born_legs + (is_real ? 1 : 0)});
    }
    for (std::size_t leg = 0; leg < ids.size(); ++leg) {
        const int id = ids[leg];
        if (is_beam(leg) || leg >= born_legs - count_partons(info)) {
            if (!is_light_parton(id)) {
                refuse_process(info, {"has a channel with ", id, ", which is no light parton"});
            }
        } else if (is_coloured(id) && !(std::abs(id) <= 8 && info.outgoing[leg - 2].mass > 0.0)) {
            refuse_process(info, {"has the outgoing particle ", id,
                                  ", but the coloured particles of a Born final state must be "
                                  "massive quarks, or light partons that come last"});
        }
    }
    for (const ColourFlow& tags : subprocess.flows) {
        if (tags.size() != ids.size()) {
            refuse_process(
                info, {"has a colour flow of ", describe(ids), " without one entry for each leg"});
        }
    }
}

/// Throws unless every subprocess has the legs that the process's info() announces.
inline void check_legs(const AnyQcdProcess& process) {
    const ProcessInfo& info = process.info();
    const auto& [born, real] = process.subprocesses();
    if (born.empty()) {
        refuse_process(info, {"has no Born channel"});
    }
    if (real.size() > max_groups) {
        refuse_process(info, {"has more than ", max_groups, " groups of real subprocesses"});
    }
    if (count_partons(info) > max_partons) {
        refuse_process(info, {"has more than ", max_partons, " light partons in its Born term"});
    }
    for (const Subprocess& subprocess : born) {
        check_legs(info, subprocess, false);
    }
    for (const std::vector<Subprocess>& group : real) {
        for (const Subprocess& subprocess : group) {
            check_legs(info, subprocess, true);
        }
    }
}

}  // namespace mcnlo::detail
