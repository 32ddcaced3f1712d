#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "mcnlo/process/detail/dijet/born.hpp"
#include "mcnlo/process/detail/light_partons.hpp"
#include "mcnlo/process/qcd_process.hpp"

namespace mcnlo::detail::dijet {

/// The groups of real subprocesses. Two beams of quarks have the Born term's first six amplitudes,
/// each with one more gluon.
enum RealGroup : std::size_t {
    quarks,
    quark_gluon,
    gluon_quark,
    quark_gluon_to_quarks,
    gluon_quark_to_quarks,
    gluons,
    real_groups
};

/// The flows of a Born amplitude, where the first quark in its name is no antiquark.
[[nodiscard]] inline std::vector<ColourFlow> flows_of(BornAmplitude amplitude) {
    const ColourFlow swapped{{1, 0}, {2, 0}, {2, 0}, {1, 0}};
    const ColourFlow joined{{1, 0}, {0, 1}, {2, 0}, {0, 2}};
    const ColourFlow passed_on{{1, 0}, {0, 2}, {1, 0}, {0, 2}};
    switch (amplitude) {
        case qr_to_qr:
            return {swapped};
        case qq_to_qq:
            return {swapped, {{1, 0}, {2, 0}, {1, 0}, {2, 0}}};
        case qrbar_to_qrbar:
            return {joined};
        case qqbar_to_rrbar:
            return {passed_on};
        case qqbar_to_qqbar:
            return {joined, passed_on};
        case qqbar_to_gg:
            return {{{1, 0}, {0, 2}, {1, 3}, {3, 2}}, {{1, 0}, {0, 2}, {3, 2}, {1, 3}}};
        case qg_to_qg:
            return {{{1, 0}, {2, 1}, {3, 0}, {2, 3}}, {{1, 0}, {2, 3}, {2, 0}, {1, 3}}};
        case gq_to_qg:
            return {{{1, 2}, {2, 0}, {3, 0}, {1, 3}}, {{1, 2}, {3, 0}, {1, 0}, {3, 2}}};
        case gg_to_qqbar:
            return {{{1, 2}, {2, 3}, {1, 0}, {0, 3}}, {{1, 2}, {3, 1}, {3, 0}, {0, 2}}};
        default:
            // No line joins the legs of s, of t and of u in turn. The reverse flows follow.
            return {{{1, 2}, {3, 4}, {1, 4}, {3, 2}}, {{1, 2}, {2, 3}, {4, 3}, {1, 4}},
                    {{1, 2}, {2, 3}, {1, 4}, {4, 3}}, {{2, 1}, {4, 3}, {4, 1}, {2, 3}},
                    {{2, 1}, {3, 2}, {3, 4}, {4, 1}}, {{2, 1}, {3, 2}, {4, 1}, {3, 4}}};
    }
}

[[nodiscard]] inline Subprocesses subprocesses() {
    Subprocesses all{.born = {}, .real = std::vector<std::vector<Subprocess>>(real_groups)};
    const auto subprocess = [](std::size_t amplitude, const std::vector<int>& ids) {
        return Subprocess{ids, amplitude, square(4.0 * pi) * parton_average(ids[0], ids[1])};
    };
    // A Born subprocess, and the real one with a further gluon.
    const auto add = [&](BornAmplitude amplitude, std::vector<int> ids, RealGroup group,
                         std::size_t real_amplitude) {
        Subprocess& born = all.born.emplace_back(subprocess(amplitude, ids));
        born.flows = flows_of(amplitude);
        if (ids[ids[0] == gluon ? 1 : 0] < 0) {
            for (ColourFlow& flow : born.flows) {
                for (auto& [colour, anticolour] : flow) {
                    std::swap(colour, anticolour);
                }
            }
        }
        ids.push_back(gluon);
        all.real[group].push_back(subprocess(real_amplitude, ids));
    };
    const auto add_quarks = [&](BornAmplitude amplitude, const std::vector<int>& ids) {
        add(amplitude, ids, quarks, amplitude);
    };

    add(gg_to_gg, {gluon, gluon, gluon, gluon}, gluons, 0);
    for (const int q : light_quarks) {
        if (q > 0) {
            add(gg_to_qqbar, {gluon, gluon, q, -q}, gluons, 1);
        }
        add(qg_to_qg, {q, gluon, q, gluon}, quark_gluon, 0);
        add(gq_to_qg, {gluon, q, q, gluon}, gluon_quark, 0);
        add_quarks(qqbar_to_gg, {q, -q, gluon, gluon});
        for (const int r : light_quarks) {
            if (r * q < 0) {
                continue;
            }
            add_quarks(r == q ? qq_to_qq : qr_to_qr, {q, r, q, r});
            add_quarks(r == q ? qqbar_to_qqbar : qrbar_to_qrbar, {q, -r, q, -r});
            if (r != q) {
                add_quarks(qqbar_to_rrbar, {q, -q, r, -r});
            }
            const std::size_t amplitude = r == q ? 1 : 0;
            all.real[quark_gluon_to_quarks].push_back(subprocess(amplitude, {q, gluon, q, r, -r}));
            all.real[gluon_quark_to_quarks].push_back(subprocess(amplitude, {gluon, q, q, r, -r}));
        }
    }
    return all;
}

}  // namespace mcnlo::detail::dijet
