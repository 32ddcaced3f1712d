#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/process/any_qcd_process.hpp"
#include "mcnlo/process/detail/top_pair/born.hpp"
#include "mcnlo/process/detail/top_pair/decays.hpp"
#include "mcnlo/process/detail/top_pair/one_loop.hpp"
#include "mcnlo/process/detail/top_pair/real.hpp"
#include "mcnlo/process/detail/two_body.hpp"
#include "mcnlo/process/electroweak.hpp"
#include "mcnlo/process/top_decays.hpp"

namespace mcnlo {

/// Top pairs in pure QCD with five light flavours, a model of QcdProcess. The tops are made on
/// shell, and matched events then get their decays. The branching fraction is in the weights.
///
/// The Born amplitudes are those of q qbar, qbar q and g g. The real groups are two quarks, quark
/// and gluon, gluon and quark, and two gluons; in each an antiquark has the second amplitude.
class TopPair {
public:
    /// `mass` is the pole mass in GeV.
    explicit TopPair(double mass = 172.5, const TopDecays& decays = {},
                     const Electroweak& parameters = {})
        : mass_{detail::checked("mass-t", mass, mass >= 10.0, "at least 10 (the unit is GeV)")},
          decayer_{mass, decays, parameters} {}

    /// The particles, the powers of alpha_s and the settings.
    [[nodiscard]] ProcessInfo info() const {
        ProcessInfo info{.name = "ttbar",
                         .outgoing = {{top, mass_}, {-top, mass_}},
                         .min_mass = 2.0 * mass_,
                         .dimensions = 2,
                         .alpha_s_power = 2};
        decayer_.model().describe(info);
        return info;
    }

    /// The flavours of the Born and real terms, and their places in the arrays.
    [[nodiscard]] Subprocesses subprocesses() const {
        const double born = decayer_.branching_fraction() * detail::square(4.0 * detail::pi);
        Subprocesses all{.born = {}, .real = std::vector<std::vector<Subprocess>>(4)};
        for (int quark = 1; quark <= qcd::light_flavours; ++quark) {
            all.born.push_back(
                {{quark, -quark, top, -top}, 0, born, {{{1, 0}, {0, 2}, {1, 0}, {0, 2}}}});
            all.born.push_back(
                {{-quark, quark, top, -top}, 1, born, {{{0, 2}, {1, 0}, {1, 0}, {0, 2}}}});
            for (const int id : {quark, -quark}) {
                const std::size_t amplitude = id > 0 ? 0 : 1;
                all.real[0].push_back({{id, -id, top, -top, gluon}, amplitude, born});
                all.real[1].push_back({{id, gluon, top, -top, id}, amplitude, born});
                all.real[2].push_back({{gluon, id, top, -top, id}, amplitude, born});
            }
        }
        // In flow i the top takes the colour of the gluon on leg i.
        all.born.push_back({{gluon, gluon, top, -top},
                            2,
                            born,
                            {{{1, 2}, {2, 3}, {1, 0}, {0, 3}}, {{2, 3}, {1, 2}, {1, 0}, {0, 3}}}});
        all.real[3].push_back({{gluon, gluon, top, -top, gluon}, 0, born});
        return all;
    }

    /// The coordinates are the velocity of the tops and the logarithm of their propagators' ratio.
    template <Number T>
    [[nodiscard]] SingletPoint<T> phase_space(std::size_t /*map*/, std::span<const T> point,
                                              double max_mass,
                                              std::span<FourVector<T>> outgoing) const {
        const auto [mass, jacobian] = detail::mass_above(T{2.0 * mass_}, max_mass, point[0]);
        const T energy = 0.5 * mass;
        const T momentum = sqrt((energy - mass_) * (energy + mass_));
        const auto scattering = detail::peaked_angle<T>(momentum * (1.0 / mass_), point[1]);
        outgoing[0] =
            detail::PlanarFlight<T>{mass_, energy, momentum, scattering.value}.four_vector();
        outgoing[1] =
            detail::PlanarFlight<T>{mass_, energy, -momentum, scattering.value}.four_vector();
        return {mass, jacobian * scattering.jacobian * momentum / (4.0 * detail::pi * mass)};
    }

    /// The squared Born amplitudes, which the channels' factors complete.
    template <Number T>
    [[nodiscard]] std::array<T, 3> born(Momenta<T> p) const {
        const T quarks = detail::top_pair::quark_born(p, mass_).born();
        return {quarks, quarks, detail::top_pair::gluon_born(p, mass_).born()};
    }

    /// The Born terms with T_i.T_j put in, for legs i < j.
    template <Number T>
    [[nodiscard]] std::array<T, 3> colour_correlated(Momenta<T> p, std::size_t i,
                                                     std::size_t j) const {
        const auto quarks = detail::top_pair::quark_born(p, mass_).colour_correlated();
        const auto gluons = detail::top_pair::gluon_born(p, mass_).colour_correlated();
        const std::size_t with_beams_exchanged =
            i < 2 && j >= 2 ? pair_of(1 - i, j) : pair_of(i, j);
        return {quarks[pair_of(i, j)], quarks[with_beams_exchanged], gluons[pair_of(i, j)]};
    }

    /// The Born terms with this gluon polarised along `direction`, minus those across it.
    template <Number T>
    [[nodiscard]] std::array<T, 3> spin_correlated(Momenta<T> p, std::size_t leg,
                                                   const FourVector<T>& direction) const {
        return {0.0, 0.0,
                detail::top_pair::polarised<T>(p, mass_, leg, {direction.x, direction.y}).born()};
    }

    /// The relative weight of each subprocess's leading-colour flow of this number.
    template <Number T>
    [[nodiscard]] std::array<T, 3> flow_weight(Momenta<T> p, std::size_t flow) const {
        return {1.0, 1.0, detail::top_pair::gluon_born(p, mass_).flow_weights().at(flow)};
    }

    /// V, the finite part of the Binoth accord at mu^2 = s, in the order of `born`.
    template <Number T>
    [[nodiscard]] std::array<T, 3> one_loop(Momenta<T> p) const {
        const std::array conjugate{p[0], p[1], p[3], p[2]};
        return {detail::top_pair::quark_one_loop(p, mass_),
                detail::top_pair::quark_one_loop<T>(conjugate, mass_),
                detail::top_pair::gluon_one_loop(p, mass_)};
    }

    /// The squared amplitudes with one more parton, for one group of subprocesses.
    template <Number T>
    [[nodiscard, gnu::flatten]] std::array<T, 2> real(Momenta<T> p, std::size_t group) const {
        const detail::top_pair::RealPoint<T> point{p, mass_};
        if (group == 3) {
            return {detail::top_pair::gluon_real(point, mass_), 0.0};
        }
        return detail::top_pair::quark_real(point, mass_,
                                            {group == 2 ? gluon : 1, group == 0   ? -1
                                                                     : group == 1 ? gluon
                                                                                  : 1});
    }

    /// Decays the tops of finished events, with their spin correlations.
    void finish(std::span<Event* const> events, RandomStream& random) const {
        decayer_(events, random);
    }

private:
    static constexpr int top = 6;

    /// The position of the legs i < j in the list (0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3).
    [[nodiscard]] static std::size_t pair_of(std::size_t i, std::size_t j) {
        return i == 0 ? j - 1 : i + j;
    }

    double mass_;
    detail::top_pair::Decayer decayer_;
};

#ifdef MCNLO_COMPILED
extern MCNLO_INSTANTIATE_QCD_PROCESS(TopPair);
#endif

}  // namespace mcnlo
