#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>
#include <functional>
#include <span>

#include "mcnlo/process/any_qcd_process.hpp"
#include "mcnlo/process/detail/dijet/born.hpp"
#include "mcnlo/process/detail/dijet/real.hpp"
#include "mcnlo/process/detail/dijet/subprocesses.hpp"
#include "mcnlo/process/detail/jet_phase_space.hpp"
#include "mcnlo/process/detail/one_loop/dijet.hpp"
#include "mcnlo/process/electroweak.hpp"
#include "mcnlo/process/jet_cut.hpp"

namespace mcnlo {

/// Jets in pure QCD with five light flavours and no top loops, a model of QcdProcess.
///
/// There is no `spin_correlated`: turning one gluon's helicity makes any of these Born amplitudes
/// vanish, so none depends on a linear polarisation.
class Dijet {
public:
    /// The cut unless another is given.
    static constexpr JetCut default_cut{.min_pt = 100.0};

    /// Throws an InputError if the cut is out of range.
    explicit Dijet(const JetCut& cut = default_cut) : cut_{cut}, settings_{cut.settings()} {}

    /// The particles, the powers of alpha_s and the settings.
    [[nodiscard]] ProcessInfo info() const {
        return {.name = "jj",
                .outgoing = {{gluon, 0.0}, {gluon, 0.0}},
                .dimensions = 2,
                .alpha_s_power = 2,
                .alpha_qed = Electroweak{}.alpha(),
                .settings = settings_,
                .jet_cut = cut_,
                .below_jet_cut = detail::share_below_cut};
    }

    /// The flavours of the Born and real terms, and their places in the arrays.
    [[nodiscard]] Subprocesses subprocesses() const { return detail::dijet::subprocesses(); }

    /// The coordinates are the partons' pT and their distance in rapidity.
    template <Number T>
    [[nodiscard]] SingletPoint<T> phase_space(std::size_t /*map*/, std::span<const T> point,
                                              double max_mass,
                                              std::span<FourVector<T>> outgoing) const {
        const auto made = detail::jet_and_recoil<T>(0.0, cut_.min_pt, max_mass, point[0], point[1]);
        outgoing[0] = made.jet;
        outgoing[1] = {made.jet.e, -made.jet.x, -made.jet.y, -made.jet.z};
        return made.point;
    }

    /// The squared Born amplitudes, which the channels' factors complete.
    template <Number T>
    [[nodiscard, gnu::flatten]] detail::dijet::BornValues<T> born(Momenta<T> p) const {
        return detail::dijet::Born<T>{p}.summed();
    }

    /// The Born terms with T_i.T_j put in, for legs i < j.
    template <Number T>
    [[nodiscard, gnu::flatten]] detail::dijet::BornValues<T> colour_correlated(
        Momenta<T> p, std::size_t i, std::size_t j) const {
        return detail::dijet::Born<T>{p}.colour_correlated(i, j);
    }

    /// The relative weight of each subprocess's leading-colour flow of this number.
    template <Number T>
    [[nodiscard, gnu::flatten]] detail::dijet::BornValues<T> flow_weight(Momenta<T> p,
                                                                         std::size_t flow) const {
        return detail::dijet::Born<T>{p}.flow_weights(flow);
    }

    /// V, the finite part of the Binoth accord at mu^2 = s, in the order of `born`.
    template <Number T>
    [[nodiscard]] detail::dijet::BornValues<T> one_loop(Momenta<T> p) const {
        const detail::one_loop::DijetLoops<T> loops{p};
        detail::dijet::BornValues<T> values{loops.qr_to_qr(),       loops.qq_to_qq(),
                                            loops.qrbar_to_qrbar(), loops.qqbar_to_rrbar(),
                                            loops.qqbar_to_qqbar(), loops.qqbar_to_gg(),
                                            loops.qg_to_qg(),       loops.exchanged().qg_to_qg(),
                                            loops.gg_to_qqbar(),    loops.gg_to_gg()};
        std::ranges::transform(values, born(p), values.begin(), std::multiplies{});
        return values;
    }

    /// The squared amplitudes with one more parton, for one group of subprocesses.
    [[nodiscard, gnu::flatten]] detail::Amplitudes real(Momenta<Pack> p, std::size_t group) const {
        using namespace detail::dijet;
        assert(group < real_groups);
        const Invariants<Pack> invariants{p};
        if (group == gluons) {
            return detail::Amplitudes{std::array{five_gluons(invariants),
                                                 quarks_and_gluons(invariants, 2, 3, {0, 1, 4})}};
        }
        if (group == quarks) {
            const FourQuarks<Pack> four{invariants, {0, 1, 2, 3}, 4};
            return detail::Amplitudes{std::array{
                four.distinct(t, s), four.identical(s), four.distinct(t, u), four.distinct(s, u),
                four.identical(u), quarks_and_gluons(invariants, 0, 1, {2, 3, 4})}};
        }
        const std::size_t quark = group == quark_gluon || group == quark_gluon_to_quarks ? 0 : 1;
        if (group == quark_gluon || group == gluon_quark) {
            return detail::Amplitudes{
                std::array{quarks_and_gluons(invariants, quark, 2, {1 - quark, 3, 4})}};
        }
        // The beam's line ends on leg 2, and leg 4 is like the beam.
        const FourQuarks<Pack> four{invariants, {quark, 2, 3, 4}, 1 - quark};
        return detail::Amplitudes{std::array{four.distinct(0, 2), four.identical(2)}};
    }

private:
    JetCut cut_;
    Settings settings_;
};

#ifdef MCNLO_COMPILED
extern MCNLO_INSTANTIATE_QCD_PROCESS(Dijet);
#endif

}  // namespace mcnlo
