#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/process/detail/two_body.hpp"
#include "mcnlo/process/qcd_process.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace support {

/// u ubar -> t tbar and perhaps a Higgs boson, with legs and kinematics but no dynamics.
struct HeavyQuarks {
    using Pack = mcnlo::Pack;
    using Momenta = mcnlo::Momenta<Pack>;

    std::vector<double> masses;
    std::vector<int> born_ids{2, -2, 6, -6, 25};

    [[nodiscard]] mcnlo::ProcessInfo info() const {
        mcnlo::ProcessInfo result{.name = "heavy quarks", .outgoing = {}, .dimensions = 2};
        for (const double mass : masses) {
            result.outgoing.push_back({born_ids[2 + result.outgoing.size()], mass});
            result.min_mass += mass;
        }
        return result;
    }

    /// Every splitting of a beam, in one group.
    [[nodiscard]] mcnlo::Subprocesses subprocesses() const {
        std::vector<int> ids = born_ids;
        ids.resize(2 + masses.size());
        mcnlo::ColourFlow flow{{1, 0}, {0, 2}, {1, 0}, {0, 2}};
        flow.resize(ids.size());
        mcnlo::Subprocesses all{{{ids}}, {{}}};
        if (ids[1] != mcnlo::gluon) {
            all.born[0].flows = {flow};
        }
        const auto add = [&](std::size_t leg, int parent, int emitted) {
            all.real[0].push_back({ids});
            all.real[0].back().ids[leg] = parent;
            all.real[0].back().ids.push_back(emitted);
        };
        add(0, ids[0], mcnlo::gluon);
        for (const std::size_t leg : {0U, 1U}) {
            if (ids[leg] != mcnlo::gluon) {
                add(leg, mcnlo::gluon, -ids[leg]);
                continue;
            }
            for (const int quark : {-5, -4, -3, -2, -1, 1, 2, 3, 4, 5}) {
                add(leg, quark, quark);
            }
        }
        return all;
    }

    /// A third particle stays at rest.
    [[nodiscard]] mcnlo::SingletPoint<Pack> phase_space(
        std::size_t /*map*/, std::span<const Pack> u, double max_mass,
        std::span<mcnlo::FourVector<Pack>> outgoing) const {
        using namespace mcnlo::detail;
        const double third = masses.size() > 2 ? masses[2] : 0.0;
        const Pack pair = mass_above<Pack>(masses[0] + masses[1], max_mass - third, u[0]).value;
        const Pack momentum = breakup_momentum<Pack>(pair, masses[0], masses[1]);
        for (const std::size_t i : {0U, 1U}) {
            outgoing[i] =
                PlanarFlight<Pack>{masses[i], sqrt(square(momentum) + square(masses[i])),
                                   i == 0 ? momentum : -momentum, isotropic_angle(u[1]).value}
                    .four_vector();
        }
        if (masses.size() > 2) {
            outgoing[2] = {third, 0.0, 0.0, 0.0};
        }
        return {pair + third, 1.0};
    }

    [[nodiscard]] static std::array<Pack, 1> born(Momenta /*p*/) { return {1.0}; }
    [[nodiscard]] static std::array<Pack, 1> one_loop(Momenta /*p*/) { return {0.0}; }
    [[nodiscard]] static std::array<Pack, 1> real(Momenta /*p*/, std::size_t /*group*/) {
        return {0.0};
    }
    [[nodiscard]] static std::array<Pack, 1> colour_correlated(Momenta /*p*/, std::size_t /*i*/,
                                                               std::size_t /*j*/) {
        return {0.0};
    }
};

/// b g -> t W likewise, which leaves its colour correlations and its flow to the library.
struct QuarkAndBoson : HeavyQuarks {
    QuarkAndBoson() : HeavyQuarks{{170.0, 80.0}, {5, mcnlo::gluon, 6, -24}} {}

    void colour_correlated() = delete;
};

}  // namespace support
