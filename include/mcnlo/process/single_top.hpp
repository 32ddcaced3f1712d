#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mcnlo/process/any_qcd_process.hpp"
#include "mcnlo/process/detail/single_top/amplitudes.hpp"
#include "mcnlo/process/detail/single_top/decays.hpp"
#include "mcnlo/process/detail/two_body.hpp"
#include "mcnlo/process/electroweak.hpp"
#include "mcnlo/process/top_decays.hpp"

namespace mcnlo {

/// Whether the W is spacelike, as in u b -> t d, or timelike, as in u dbar -> t bbar.
enum class SingleTopChannel {
    t,  ///< The W is spacelike.
    s,  ///< The W is timelike.
};

/// Whether tops are made, or antitops, or both in their natural proportion.
enum class TopCharge {
    both,     ///< Each in proportion to its cross section.
    top,      ///< Only t.
    antitop,  ///< Only tbar.
};

/// "both", "t" or "tbar".
[[nodiscard]] inline std::string top_charge_name(TopCharge charge) {
    switch (charge) {
        case TopCharge::both:
            return "both";
        case TopCharge::top:
            return "t";
        case TopCharge::antitop:
            return "tbar";
    }
    detail::refuse_input({"top has no choice with the code ", static_cast<int>(charge)});
}

/// The inverse of top_charge_name.
[[nodiscard]] inline TopCharge top_charge_named(std::string_view name) {
    for (const TopCharge charge : {TopCharge::both, TopCharge::top, TopCharge::antitop}) {
        if (name == top_charge_name(charge)) {
            return charge;
        }
    }
    detail::refuse_input({"top must be both, t or tbar, not ", text::quote(name)});
}

/// Single top with five massless flavours, a model of QcdProcess. The light quark line has the CKM
/// matrix of Electroweak, and the top couples to the b alone, with V_tb = 1. The top is made on
/// shell, and matched events then get its decay. The branching fraction is in the weights.
///
/// The real groups are those with an outgoing gluon, with a gluon along -z, and with one along +z.
/// Tops and antitops share their amplitudes.
class SingleTop {
public:
    /// `mass` is the pole mass in GeV.
    explicit SingleTop(SingleTopChannel channel = SingleTopChannel::t,
                       TopCharge charge = TopCharge::both, double mass = 172.5,
                       const TopDecays& decays = {}, const Electroweak& parameters = {})
        : exchange_{detail::checked("mass-t", mass, mass >= 10.0, "at least 10 (the unit is GeV)"),
                    parameters.mass_w, parameters.width_w, parameters.weak_coupling_squared(),
                    channel == SingleTopChannel::s},
          charge_{top_charge_named(top_charge_name(charge))},
          ckm_{parameters.ckm},
          decay_{mass, decays, parameters} {
        if (decays.mode == TopDecay::semileptonic) {
            detail::refuse_input(
                {"top-decay must be all, leptonic, hadronic or none for a single "
                 "top, which gives one W; semileptonic is for pairs"});
        }
        born_ = exchange_.is_timelike
                    ? std::vector<Crossing>{{0, 3, 1}, {1, 3, 0}}
                    : std::vector<Crossing>{{0, 1, 3}, {3, 1, 0}, {1, 0, 3}, {3, 0, 1}};
        real_ = {born_, with_incoming_gluon(1), with_incoming_gluon(0)};
    }

    /// The particles, the powers of alpha_s and the settings.
    [[nodiscard]] ProcessInfo info() const {
        ProcessInfo info{
            .name = exchange_.is_timelike ? "single-top-s" : "single-top-t",
            .outgoing = {{charge_ == TopCharge::antitop ? -top : top, mass()}, {gluon, 0.0}},
            .min_mass = mass(),
            .dimensions = 2,
            .settings = {{"top", top_charge_name(charge_)}}};
        decay_.describe(info);
        return info;
    }

    /// The flavours of the Born and real terms, and their places in the arrays.
    [[nodiscard]] Subprocesses subprocesses() const {
        Subprocesses all{.born = subprocesses_of(born_, 4), .real = {}};
        for (Subprocess& subprocess : all.born) {
            // Colour runs along each of the two quark lines.
            ColourFlow flow(4);
            for (std::size_t leg = 0; leg < flow.size(); ++leg) {
                flow[leg][subprocess.ids[leg] > 0 ? 0 : 1] =
                    is_heavy(born_[subprocess.amplitude], leg) ? 2 : 1;
            }
            subprocess.flows = {flow};
        }
        for (const auto& group : real_) {
            all.real.push_back(subprocesses_of(group, 5));
        }
        return all;
    }

    /// The coordinates are the logarithm of the mass, and the top's angle.
    template <Number T>
    [[nodiscard]] SingletPoint<T> phase_space(std::size_t /*map*/, std::span<const T> point,
                                              double max_mass,
                                              std::span<FourVector<T>> outgoing) const {
        const double range = log(max(max_mass / mass(), 1.0));
        // The floor leaves the light parton a direction.
        const T total = mass() * max(exp(range * point[0]), T{1.0 + 1e-12});
        const T momentum = (total - mass()) * (total + mass()) / (2.0 * total);
        const auto angle =
            exchange_.is_timelike
                ? detail::isotropic_angle(point[1])
                : detail::peaked_angle<T>(sqrt(0.5 * momentum * total) * (1.0 / exchange_.mass),
                                          point[1]);
        outgoing[0] =
            detail::PlanarFlight<T>{mass(), total - momentum, momentum, angle.value}.four_vector();
        outgoing[1] = detail::PlanarFlight<T>{0.0, momentum, -momentum, angle.value}.four_vector();
        return {total, range * total * momentum * angle.jacobian * (0.5 / detail::pi)};
    }

    /// The squared Born amplitudes, which the channels' factors complete.
    template <Number T>
    [[nodiscard]] std::array<T, 4> born(Momenta<T> p) const {
        const Invariants<T> s{p, mass()};
        return for_each<T>(born_, [&](const Crossing& x) { return exchange_.born(s, x); });
    }

    /// The Born terms with T_i.T_j put in, for legs i < j.
    template <Number T>
    [[nodiscard]] std::array<T, 4> colour_correlated(Momenta<T> p, std::size_t i,
                                                     std::size_t j) const {
        const Invariants<T> s{p, mass()};
        return for_each<T>(born_, [&](const Crossing& x) {
            return is_heavy(x, i) == is_heavy(x, j) ? -qcd::c_f * exchange_.born(s, x) : T{0.0};
        });
    }

    /// V, the finite part of the Binoth accord at mu^2 = s, in the order of `born`.
    template <Number T>
    [[nodiscard]] std::array<T, 4> one_loop(Momenta<T> p) const {
        const Invariants<T> s{p, mass()};
        std::array<T, 4> values{};
        // Neighbours differ by the exchange of u and d, so they share the boson's virtuality.
        for (std::size_t first = 0; first < born_.size(); first += 2) {
            const T& q2 = s(born_[first].u, born_[first].d);
            const T light = massless_vertex(q2, s(0, 1));
            const auto heavy = heavy_light_vertex(q2, mass(), s(0, 1));
            for (const std::size_t i : {first, first + 1}) {
                values[i] = exchange_.one_loop(s, born_[i], light, heavy);
            }
        }
        return values;
    }

    /// The squared amplitudes with one more parton, for one group of subprocesses.
    template <Number T>
    [[nodiscard, gnu::flatten]] std::array<T, 4> real(Momenta<T> p, std::size_t group) const {
        const Invariants<T> s{p, mass()};
        return for_each<T>(real_.at(group),
                           [&](const Crossing& x) { return exchange_.real(s, x); });
    }

    /// Decays the tops of finished events, with their spin correlations.
    void finish(std::span<Event* const> events, RandomStream& random) const {
        if (decay_.decays()) {
            detail::top_decay::for_each_pack(events, random, [&](const auto& pack, auto& numbers) {
                detail::single_top::decay(pack, exchange_, decay_, numbers);
            });
        }
    }

private:
    using Crossing = detail::single_top::Crossing;
    template <Number T>
    using Invariants = detail::single_top::Invariants<T>;

    static constexpr int top = 6;

    [[nodiscard]] double mass() const { return exchange_.mass_t; }

    [[nodiscard]] static bool is_heavy(const Crossing& x, std::size_t leg) {
        return leg != x.u && leg != x.d;
    }

    template <Number T, std::invocable<Crossing> Function>
    [[nodiscard]] static std::array<T, 4> for_each(const std::vector<Crossing>& crossings,
                                                   const Function& function) {
        std::array<T, 4> values{};
        std::ranges::transform(crossings, values.begin(), function);
        return values;
    }

    /// The quark that came along `beam` goes out as an antiquark.
    [[nodiscard]] std::vector<Crossing> with_incoming_gluon(std::size_t beam) const {
        std::vector<Crossing> crossings;
        for (Crossing x : born_) {
            std::swap(x.g, x.u == beam ? x.u : x.b == beam ? x.b : x.d);
            // If both light quarks go out, one order of them is enough.
            if (x.u != 3 || x.d != 4) {
                crossings.push_back(x);
            }
        }
        return crossings;
    }

    [[nodiscard]] std::vector<Subprocess> subprocesses_of(const std::vector<Crossing>& crossings,
                                                          std::size_t legs) const {
        std::vector<Subprocess> all;
        for (const int sign : {1, -1}) {
            if (charge_ == (sign > 0 ? TopCharge::antitop : TopCharge::top)) {
                continue;
            }
            for (std::size_t element = 0; element < ckm_.size(); ++element) {
                const double factor = detail::square(ckm_[element]) * decay_.branching_fraction();
                for (std::size_t i = 0; factor > 0.0 && i < crossings.size(); ++i) {
                    std::vector<int> ids(legs, gluon);
                    const auto put = [&](std::size_t leg, int outgoing) {
                        ids[leg] = (leg < 2 ? -sign : sign) * outgoing;
                    };
                    put(detail::single_top::top_leg, top);
                    put(crossings[i].b, -5);
                    put(crossings[i].u, element < 3 ? -2 : -4);
                    put(crossings[i].d, 1 + 2 * static_cast<int>(element % 3));
                    all.push_back({ids, i, factor});
                }
            }
        }
        return all;
    }

    detail::single_top::Exchange exchange_;
    TopCharge charge_;
    std::array<double, 6> ckm_;
    detail::top_decay::Model decay_;
    std::vector<Crossing> born_;
    std::array<std::vector<Crossing>, 3> real_;
};

#ifdef MCNLO_COMPILED
extern MCNLO_INSTANTIATE_QCD_PROCESS(SingleTop);
#endif

}  // namespace mcnlo
