#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>
#include <cstdlib>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/process/detail/boson_jet/born.hpp"
#include "mcnlo/process/detail/boson_jet/subprocesses.hpp"
#include "mcnlo/process/detail/decay_sum.hpp"
#include "mcnlo/process/detail/flavour_draw.hpp"
#include "mcnlo/process/detail/jet_phase_space.hpp"
#include "mcnlo/process/detail/one_loop/boson_jet.hpp"
#include "mcnlo/process/detail/value_list.hpp"

namespace mcnlo::detail::boson_jet {

/// A fermion pair and a light parton, joined by a NeutralCurrent or a ChargedCurrent.
///
/// The amplitudes of one quark line are repeated for each class of decays. Those of four quarks are
/// too many for that, so each class has its own two groups. A W- that is the CP image of a W+
/// shares its real terms.
template <template <class> class Current>
class BosonJet {
    using Kind = Current<Pack>;
    static constexpr std::size_t per_crossing = Kind::line_amplitudes;
    static constexpr std::size_t per_class = born_crossings.size() * per_crossing;
    static constexpr std::size_t max_classes = 4;

public:
    template <Number T>
    using BornValues = ValueList<T, max_classes * per_class>;
    template <Number T>
    using RealValues = ValueList<T, Kind::real_amplitudes>;

    [[nodiscard]] ProcessInfo info() const { return info_; }

    [[nodiscard]] Subprocesses subprocesses() const {
        Subprocesses all{{}, std::vector<std::vector<Subprocess>>(line_groups + 2 * couplings_)};
        for (std::size_t index = 0; index < classes().size(); ++index) {
            const std::size_t own = index % couplings_;
            const std::vector<int>& products = classes()[own].ids;
            const auto add = [&](std::vector<Subprocess>& to, const std::vector<Subprocess>& from,
                                 std::size_t offset) {
                for (const Subprocess& one : from) {
                    to.push_back(classes()[index].is_conjugate ? conjugated(one) : one);
                    to.back().amplitude += offset;
                }
            };
            const auto [born, real] = flavours().list(products[0], products[1]);
            add(all.born, born, index * per_class);
            for (std::size_t group = 0; group < real.size(); ++group) {
                if (has_four_quarks(group)) {
                    add(all.real[group + 2 * own], real[group], 0);
                } else {
                    add(all.real[group], real[group], own * per_crossing);
                }
            }
        }
        return all;
    }

    /// The coordinates are the parton's pT and rapidity, the mass of the leptons, and their angles
    /// in the helicity frame.
    template <Number T>
    [[nodiscard]] SingletPoint<T> phase_space(std::size_t /*map*/, std::span<const T> point,
                                              double max_mass,
                                              std::span<FourVector<T>> outgoing) const {
        const auto [mass, jacobian] = masses_(T{max_mass}, point[2]);
        const JetAndRecoil<T> two = jet_and_recoil(mass, min_pt_, max_mass, point[0], point[1]);
        const auto leptons =
            two.recoil.decay(isotropic_angle(point[3]).value, angle_of_turns(point[4]));
        outgoing[0] = leptons[0];
        outgoing[1] = leptons[1];
        outgoing[2] = two.jet;
        return {two.point.mass, two.point.weight * jacobian * (massless_pair_volume / (2.0 * pi))};
    }

    template <Number T>
    [[nodiscard]] BornValues<T> born(Momenta<T> p) const {
        return for_each_class<T>(p, born_squares(p));
    }

    template <Number T>
    [[nodiscard]] BornValues<T> spin_correlated(Momenta<T> p, std::size_t leg,
                                                const FourVector<T>& direction) const {
        BornSquares<T> squares{};
        for (std::size_t i = 0; i < born_crossings.size(); ++i) {
            if (born_crossings[i].legs[2] == leg) {
                squares[i] = BornLine<T>{p, born_crossings[i]}.spin_correlated(direction);
            }
        }
        return for_each_class<T>(p, squares);
    }

    /// Mirror images have the same Born term, but their loops differ by the absorptive part.
    template <Number T>
    [[nodiscard]] BornValues<T> one_loop(Momenta<T> p) const {
        const one_loop::BosonJetLoops<T> loops{p};
        const BornSquares<T> squares = born_squares(p);
        BornValues<T> values;
        for (const DecayClass& decay : classes()) {
            const Current<T> boson = current(p, decay);
            for (std::size_t i = 0; i < per_class; ++i) {
                const std::size_t kind = i % per_crossing;
                const bool is_quark = Kind::is_quark(kind);
                const auto [first, second] = beams_of(born_crossings[i / per_crossing], is_quark);
                T sum = 0.0;
                for (std::size_t x = 0; x < 2; ++x) {
                    for (std::size_t lepton = 0; lepton < 2; ++lepton) {
                        const bool left_quark = is_quark == (x == 0);
                        sum += boson.strength(kind, x, lepton) *
                               squares[i / per_crossing][x ^ lepton] *
                               loops.over_born(first, second, left_quark != decay.is_conjugate,
                                               (lepton == 0) != decay.is_conjugate);
                    }
                }
                values.push_back(sum);
            }
        }
        return values;
    }

    template <Number T>
    [[nodiscard]] RealValues<T> real(Momenta<T> p, std::size_t group) const {
        assert(group < line_groups + 2 * couplings_);
        RealValues<T> values;
        if (has_four_quarks(group)) {
            const Current<T> boson = current(p, classes()[(group - line_groups) / 2]);
            for (const T& value : boson.four_quarks({p, real_crossings[line_groups + group % 2]})) {
                values.push_back(value);
            }
            return values;
        }
        const LineSquares<T> squares = two_gluons(p, real_crossings[group]);
        for (const DecayClass& decay : std::span{classes()}.first(couplings_)) {
            const Current<T> boson = current(p, decay);
            for (std::size_t kind = 0; kind < per_crossing; ++kind) {
                values.push_back(coupled(boson, kind, squares));
            }
        }
        return values;
    }

    /// Draws the flavours of the decay, and the helicities of taus.
    void finish(std::span<Event* const> events, RandomStream& random) const {
        for (Event* event : events) {
            if (!info_.flavour_sums.empty()) {
                draw_flavours(info_, *event, random.uniform());
            }
            if (info_.sets_tau_helicities) {
                polarise_taus(*event, random.uniform());
            }
            give_quark_masses(info_, *event);
        }
    }

protected:
    BosonJet(std::string name, const DecayingBoson& boson, const JetCut& cut,
             const Electroweak& parameters)
        : weak_{parameters},
          decays_{boson},
          couplings_{classes().size() / (boson.has_both_charges ? 2 : 1)},
          min_pt_{cut.min_pt},
          info_{.name = std::move(name),
                .outgoing = {},
                .min_mass = boson.window.low,
                .dimensions = 5,
                .alpha_s_power = 1,
                .alpha_qed = parameters.alpha(),
                .settings = parameters.settings(),
                .particle_data = parameters.particle_data(),
                .jet_cut = cut,
                .below_jet_cut = share_below_cut} {
        assert(classes().size() <= max_classes);
        decays_.describe(info_);
        info_.outgoing.push_back({gluon});
        append(info_.settings, cut.settings());
    }

private:
    template <Number T>
    using BornSquares = std::array<LineSquares<T>, born_crossings.size()>;

    [[nodiscard]] const std::vector<DecayClass>& classes() const { return decays_.classes(); }
    [[nodiscard]] Flavours<Kind> flavours() const {
        return {decays_.boson(0).id, weak_.parameters()};
    }

    template <Number T>
    [[nodiscard]] Current<T> current(Momenta<T> p, const DecayClass& decay) const {
        const T virtuality = massless_invariant(p[2], p[3]);
        return {weak_, decay.fermions[0], virtuality, decay.multiplicity(virtuality)};
    }

    template <Number T>
    [[nodiscard]] static BornSquares<T> born_squares(Momenta<T> p) {
        BornSquares<T> squares;
        for (std::size_t i = 0; i < squares.size(); ++i) {
            squares[i] = BornLine<T>{p, born_crossings[i]}.squares();
        }
        return squares;
    }

    /// The matrix element of one quark line of this kind.
    template <Number T>
    [[nodiscard]] static T coupled(const Current<T>& boson, std::size_t kind,
                                   const LineSquares<T>& squares) {
        return (boson.strength(kind, 0, 0) + boson.strength(kind, 1, 1)) * squares[0] +
               (boson.strength(kind, 0, 1) + boson.strength(kind, 1, 0)) * squares[1];
    }

    template <Number T>
    [[nodiscard]] BornValues<T> for_each_class(Momenta<T> p, const BornSquares<T>& squares) const {
        BornValues<T> values;
        for (const DecayClass& decay : classes()) {
            const Current<T> boson = current(p, decay);
            for (std::size_t i = 0; i < per_class; ++i) {
                values.push_back(coupled(boson, i % per_crossing, squares[i / per_crossing]));
            }
        }
        return values;
    }

    /// Codes with the signs of the incoming partons, if the end x is an outgoing quark or else an
    /// outgoing antiquark.
    [[nodiscard]] static std::array<int, 2> beams_of(const Crossing<3>& crossing, bool is_quark) {
        std::array<int, 5> ids{};
        ids[crossing.legs[0]] = is_quark ? -1 : 1;
        ids[crossing.legs[1]] = is_quark ? 1 : -1;
        ids[crossing.legs[2]] = gluon;
        return {ids[0], ids[1]};
    }

    /// A vector current gives the antifermion the opposite of the fermion's helicity.
    void polarise_taus(Event& event, double random) const {
        const auto is_tau = [](const Particle& particle) {
            return std::abs(particle.id) == static_cast<int>(Lepton::tau);
        };
        bool left_handed = true;
        if constexpr (Kind::is_neutral) {
            left_handed =
                std::ranges::none_of(event.particles, is_tau) || random < left_handed_share(event);
        }
        for (Particle& particle : event.particles) {
            if (is_tau(particle)) {
                particle.helicity = (particle.id > 0) == left_handed ? -1.0 : 1.0;
            }
        }
    }

    /// The probability that the tau- has negative helicity. The amplitudes are massless, so the
    /// laboratory's momenta serve.
    [[nodiscard]] double left_handed_share(const Event& event) const
        requires Kind::is_neutral
    {
        std::vector<int> ids;
        std::vector<FourVector<Pack>> p;
        for (const Particle& particle : event.particles) {
            if (particle.status != Status::resonance) {
                const auto& [e, x, y, z] = particle.momentum;
                ids.push_back(particle.id);
                p.push_back({e, x, y, z});
            }
        }
        const bool is_real = ids.size() == 6;
        if (is_real && !flavours().real(ids)) {
            std::swap(ids[4], ids[5]);
            std::swap(p[4], p[5]);
        }
        const auto found = is_real ? flavours().real(ids) : flavours().born(ids);
        if (!found) {
            refuse_input({"the event has flavours that process ", info_.name, " does not make"});
        }
        const Location at = *found;
        const auto weight = [&](std::size_t helicity) {
            // The charged leptons are the first class.
            Kind boson = current<Pack>(p, classes().front());
            boson.keep_helicity(helicity);
            if (is_real && has_four_quarks(at.crossing)) {
                return boson.four_quarks({p, real_crossings[at.crossing]})[at.share.amplitude];
            }
            return coupled(boson, at.share.amplitude % per_crossing,
                           is_real ? two_gluons<Pack>(p, real_crossings[at.crossing])
                                   : BornLine<Pack>{p, born_crossings[at.crossing]}.squares());
        };
        const double left = weight(0)[0];
        return left / (left + weight(1)[0]);
    }

    WeakCouplings weak_;
    DecaySum decays_;
    LineSampler masses_{decays_.boson(0).shape, decays_.boson(0).window};
    std::size_t couplings_;  ///< The number of classes that are no CP images. They come first.
    double min_pt_;
    ProcessInfo info_;
};

}  // namespace mcnlo::detail::boson_jet
