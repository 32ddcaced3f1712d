#pragma once

#include <array>
#include <cassert>
#include <cstddef>
#include <numbers>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/process/any_qcd_process.hpp"
#include "mcnlo/process/detail/higgs_jet/born.hpp"
#include "mcnlo/process/detail/higgs_jet/real.hpp"
#include "mcnlo/process/detail/jet_phase_space.hpp"
#include "mcnlo/process/detail/light_partons.hpp"
#include "mcnlo/process/detail/one_loop/higgs_jet.hpp"
#include "mcnlo/process/electroweak.hpp"
#include "mcnlo/process/jet_cut.hpp"

namespace mcnlo {

/// A Higgs boson on shell and a jet, in the limit of a heavy top quark, a model of QcdProcess.
/// There are five light flavours, without Yukawa couplings.
///
/// The Born amplitudes are those of g g, q g, g q and q qbar. Antiquarks have the quarks'.
class HiggsJet {
public:
    /// Throws an InputError if the cut or a parameter is out of range.
    explicit HiggsJet(const JetCut& cut = {}, const Electroweak& parameters = {})
        : cut_{cut}, parameters_{parameters.validated()}, settings_{cut.settings()} {
        detail::append(settings_, parameters_.settings());
    }

    /// The particles, the powers of alpha_s and the settings.
    [[nodiscard]] ProcessInfo info() const {
        return {.name = "hj",
                .outgoing = {{higgs, parameters_.mass_h}, {gluon, 0.0}},
                .min_mass = parameters_.mass_h,
                .dimensions = 2,
                .alpha_s_power = 3,
                .alpha_qed = parameters_.alpha(),
                .settings = settings_,
                .particle_data = parameters_.particle_data(),
                .jet_cut = cut_,
                .below_jet_cut = detail::share_below_cut};
    }

    /// The flavours of the Born and real terms, and their places in the arrays.
    [[nodiscard]] Subprocesses subprocesses() const {
        // The square of the effective coupling, without alpha_s, in the amplitudes' units.
        const double coupling =
            64.0 * std::numbers::sqrt2 * parameters_.fermi_constant / (9.0 * detail::pi);
        Subprocesses all{.born = {}, .real = std::vector<std::vector<Subprocess>>(groups)};
        const auto add = [&](std::vector<Subprocess>& list, std::size_t amplitude,
                             std::vector<int> ids) {
            const double factor = coupling * detail::parton_average(ids[0], ids[1]);
            ids.insert(ids.begin() + 2, higgs);
            list.push_back({std::move(ids), amplitude, factor});
        };
        add(all.born, 0, {gluon, gluon, gluon});
        all.born.back().flows = {{{1, 2}, {2, 3}, {0, 0}, {1, 3}},
                                 {{2, 1}, {3, 2}, {0, 0}, {3, 1}}};
        add(all.real[gluons], 0, {gluon, gluon, gluon, gluon});
        for (const int q : detail::light_quarks) {
            add(all.born, 1, {q, gluon, q});
            add(all.born, 2, {gluon, q, q});
            add(all.born, 3, {q, -q, gluon});
            add(all.real[quark_gluon], 0, {q, gluon, q, gluon});
            add(all.real[gluon_quark], 0, {gluon, q, q, gluon});
            add(all.real[quarks_to_gluons], 0, {q, -q, gluon, gluon});
            if (q > 0) {
                add(all.real[gluons_to_quarks], 0, {gluon, gluon, q, -q});
            }
            for (const int r : detail::light_quarks) {
                add(all.real[quarks], r == q ? 1 : r == -q ? 3 : 0, {q, r, q, r});
                if (r != q && r * q > 0) {
                    add(all.real[quarks], 2, {q, -q, r, -r});
                }
            }
        }
        return all;
    }

    /// The coordinates are the parton's pT and its distance in rapidity from the Higgs boson.
    template <Number T>
    [[nodiscard]] SingletPoint<T> phase_space(std::size_t /*map*/, std::span<const T> point,
                                              double max_mass,
                                              std::span<FourVector<T>> outgoing) const {
        const double mass = parameters_.mass_h;
        const auto made =
            detail::jet_and_recoil<T>(mass, cut_.min_pt, max_mass, point[0], point[1]);
        outgoing[0] = made.recoil.four_vector();
        outgoing[1] = made.jet;
        return {made.point.mass, mass < max_mass ? made.point.weight : T{0.0}};
    }

    /// The squared Born amplitudes, which the channels' factors complete.
    template <Number T>
    [[nodiscard]] std::array<T, 4> born(Momenta<T> p) const {
        return detail::higgs_jet::Born<T>{p}.summed();
    }

    /// The Born terms with this gluon polarised along `direction`, minus those across it.
    template <Number T>
    [[nodiscard]] std::array<T, 4> spin_correlated(Momenta<T> p, std::size_t leg,
                                                   const FourVector<T>& direction) const {
        assert(leg < 2 || leg == 3);
        return detail::higgs_jet::Born<T>{p}.polarised(leg < 2 ? leg : 2, direction);
    }

    /// The two flows of three gluons are each other's reverse.
    template <Number T>
    [[nodiscard]] std::array<T, 4> flow_weight(Momenta<T> /*p*/, std::size_t /*flow*/) const {
        return {1.0, 1.0, 1.0, 1.0};
    }

    /// V, the finite part of the Binoth accord at mu^2 = s, in the order of `born`.
    template <Number T>
    [[nodiscard]] std::array<T, 4> one_loop(Momenta<T> p) const {
        const auto loops = detail::one_loop::higgs_jet_loops(p, parameters_.mass_h);
        const std::array<T, 4> trees = born(p);
        return {loops.gg * trees[0], loops.qg * trees[1], loops.gq * trees[2],
                loops.qqbar * trees[3]};
    }

    /// The squared amplitudes with one more parton, for one group of subprocesses.
    [[nodiscard]] detail::Amplitudes real(Momenta<Pack> p, std::size_t group) const {
        assert(group < groups);
        const detail::higgs_jet::SpinorProducts<Pack> products{p};
        if (group == gluons) {
            return detail::Amplitudes{std::array{four_gluons(products)}};
        }
        if (group == quarks) {
            const auto [distinct, identical, annihilation, conjugate] = four_quarks(products);
            return detail::Amplitudes{std::array{distinct, identical, annihilation, conjugate}};
        }
        // For each group the two partons on the quark line, and then the gluons.
        constexpr std::array<std::array<std::size_t, 4>, 4> orders{
            {{0, 2, 1, 3}, {1, 2, 0, 3}, {0, 1, 2, 3}, {2, 3, 0, 1}}};
        const auto [i, j, k, l] = orders[group];
        return detail::Amplitudes{std::array{quarks_and_gluons(products, i, j, k, l)}};
    }

private:
    static constexpr int higgs = 25;

    /// The groups of real subprocesses. Those with one quark line come first.
    enum Group : std::size_t {
        quark_gluon,
        gluon_quark,
        quarks_to_gluons,
        gluons_to_quarks,
        quarks,
        gluons,
        groups
    };

    JetCut cut_;
    Electroweak parameters_;
    Settings settings_;
};

#ifdef MCNLO_COMPILED
extern MCNLO_INSTANTIATE_QCD_PROCESS(HiggsJet);
#endif

}  // namespace mcnlo
