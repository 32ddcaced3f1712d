#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/event/collider.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/pdf/detail/beam.hpp"
#include "mcnlo/process/any_qcd_process.hpp"
#include "mcnlo/process/detail/singlet_check.hpp"
#include "mcnlo/subtraction/detail/channel_weights.hpp"
#include "mcnlo/subtraction/detail/sample_choice.hpp"
#include "mcnlo/subtraction/detail/soft_range_integrals.hpp"
#include "mcnlo/subtraction/detail/topology.hpp"
#include "mcnlo/subtraction/detail/weightings.hpp"
#include "mcnlo/subtraction/options.hpp"

namespace mcnlo::detail {

/// The most that a channel keeps of a variation weight, over the size of its nominal weight.
inline constexpr double greatest_channel_ratio = 10.0;

/// The densities on both legs, and the couplings of a term of relative order alpha_s.
struct Luminosity {
    std::array<Partons<Pack>, 2> xf;
    Pack coupling;

    [[nodiscard]] Pack of(const Channel& channel) const {
        return coupling * xf[0][channel.first] * xf[1][channel.second];
    }
    [[nodiscard]] Pack of(const Flavours& flavours) const {
        return coupling * flavours.xf(xf[0], xf[1]);
    }
};

/// A process at a collider with its options, checked. Integrands share one through a pointer.
class Calculation {
public:
    Calculation(AnyQcdProcess of_process, const Collider& at_collider, Options with_options)
        : decayed_from{resonance_of_each(of_process.info())},
          // Two partons have the same pT, so a user's cut on the harder one depends on their order.
          topology{std::move(of_process), bool{with_options.cuts.predicate}},
          process{topology.process()},
          collider{at_collider},
          options{with_scale(std::move(with_options), info())},
          nominal{nominal_of(options)},
          variations{options},
          choice{info(), process.subprocesses().born, collider, options.cuts, options.bias},
          log_soft_cut{topology.dipoles().empty() ? 0.0
                                                  : detail::log_soft_cut(options.subtraction)} {
        check_soft_integral(options.subtraction);
        checked("partition-power", options.partition_power,
                options.partition_power >= 1.0 && options.partition_power <= 4.0, "in [1, 4]");
        require_room_for_leptons(info());
        if (!info().jet_cut) {
            checked_positive("the final state's least mass", info().min_mass);
        }
        checked("energy", collider.energy(), collider.energy() > info().min_mass,
                sentence({"above the threshold of ", info().min_mass, " (the unit is GeV)"}));
        if (const auto& cut = info().jet_cut) {
            check_jet_cut(*cut);
        }
    }
    Calculation(const Calculation&) = delete;
    Calculation& operator=(const Calculation&) = delete;

    [[nodiscard]] const ProcessInfo& info() const { return process.info(); }
    [[nodiscard]] bool at_nlo() const { return options.order == Order::nlo; }

    /// x f of the beam on `leg`, with mu_F from `scale`.
    [[nodiscard]] Partons<Pack> xf(const Weighting& weighting, Leg leg, const Pack& x,
                                   const Pack& scale) const {
        Partons<Pack> values = weighting.pdf_of(leg).xf(x, weighting.muf * scale);
        to_beam(collider, leg, values);
        return values;
    }

    /// The same on both legs, which share the work on the scale.
    void set_xf(const Weighting& weighting, const Fractions<Pack>& fractions, const Pack& scale,
                std::array<Partons<Pack>, 2>& values) const {
        set_xf(weighting, both_legs, fractions, scale, values);
    }

    /// And at any number of fractions, each on its own leg.
    void set_xf(const Weighting& weighting, std::span<const Leg> legs,
                std::span<const Pack> fractions, const Pack& scale,
                std::span<Partons<Pack>> values) const {
        if (weighting.pdf_2 == nullptr) {
            weighting.pdf->xf(fractions, weighting.muf * scale, values);
        }
        for (std::size_t i = 0; i < fractions.size(); ++i) {
            if (weighting.pdf_2 != nullptr) [[unlikely]] {
                values[i] = weighting.pdf_of(legs[i]).xf(fractions[i], weighting.muf * scale);
            }
            to_beam(collider, legs[i], values[i]);
        }
    }

    [[nodiscard]] static Pack alpha_s(const Weighting& weighting, const Pack& scale) {
        return weighting.pdf->alpha_s(weighting.mur * scale);
    }

    [[nodiscard]] Pack born_coupling(const Pack& alpha) const {
        Pack product = 1.0;
        for (int power = 0; power < info().alpha_s_power; ++power) {
            product *= alpha;
        }
        return product;
    }

    [[nodiscard]] Pack nlo_coupling(const Weighting& weighting, const Pack& scale) const {
        const Pack alpha = alpha_s(weighting, scale);
        return born_coupling(alpha) * alpha * (0.5 / pi);
    }

    [[nodiscard]] Luminosity luminosity(const Weighting& weighting,
                                        const Fractions<Pack>& fractions, const Pack& scale) const {
        Luminosity result;
        set_xf(weighting, fractions, scale, result.xf);
        result.coupling = nlo_coupling(weighting, scale);
        return result;
    }

    /// The scale for all outgoing momenta, in a frame that `boost` along z takes to the beams'
    /// centre of mass. `mass` is that of the Born final state.
    [[nodiscard]] Pack scale(Momenta<Pack> outgoing, const Pack& mass, const Pack& boost) const {
        std::array<FourVector<Pack>, max_singlet_particles + 1> moved;
        const BoostAlongZ<Pack> to_laboratory{collider.boost() * boost};
        for (std::size_t i = 0; i < outgoing.size(); ++i) {
            moved[i] = to_laboratory(outgoing[i]);
        }
        const Momenta<Pack> all{moved.data(), outgoing.size()};
        const Momenta<Pack> particles = all.first(decayed_from.size() - topology.partons().size());
        std::array<FourVector<Pack>, max_singlet_particles> bosons;
        std::size_t count = info().resonances.size();
        std::fill_n(bosons.begin(), count, FourVector<Pack>{});
        for (std::size_t i = 0; i < particles.size(); ++i) {
            if (const auto resonance = decayed_from[i]) {
                bosons[*resonance] += particles[i];
            } else {
                bosons[count++] = particles[i];
            }
        }
        return options.scale.of(
            {topology.has_partons() ? mass_together(outgoing.first(particles.size())) : mass,
             particles,
             {bosons.data(), count},
             all.subspan(particles.size())});
    }

    [[nodiscard]] Settings settings() const {
        Settings all{{"process", info().name}};
        append(all, info().settings);
        append(all, collider.settings());
        append(all, options.pdf.settings());
        append(all, options.pdf_2 ? of_second_beam(options.pdf_2->settings()) : Settings{});
        append(all, variations.settings);
        append(all, choice.settings());
        append(all, options.scale.settings());
        append(all, {{"mur", to_text(options.mur)},
                     {"muf", to_text(options.muf)},
                     {"order", at_nlo() ? "nlo" : "lo"}});
        append(all, options.subtraction.settings());
        if (topology.has_partons()) {
            all.push_back({"partition-power", to_text(options.partition_power)});
        }
        return all;
    }

    [[nodiscard]] RunInfo run_info() const {
        RunInfo run;
        run.beams = {collider.beam(0), collider.beam(1)};
        run.beam_energies = {collider.beam_energy(0), collider.beam_energy(1)};
        run.pdf_id = options.pdf.lhapdf_id();
        if (const int second = nominal.pdf_of(1).lhapdf_id(); second != run.pdf_id) {
            run.pdf_id_2 = second;
        }
        run.settings = settings();
        run.variations = variations.descriptions;
        return run;
    }

    /// For each outgoing particle, its position in ProcessInfo::resonances.
    const std::vector<std::optional<std::size_t>> decayed_from;
    const Topology topology;
    const LabelledProcess& process;
    const Collider collider;
    const Options options;
    const Weighting nominal;
    const Variations variations;
    const SampleChoice choice;
    const double log_soft_cut;  ///< ln(xi_c) of the dipoles' counterterms at fixed order.

private:
    static Options with_scale(Options options, const ProcessInfo& info) {
        if (info.jet_cut && !options.scale.is_chosen()) {
            options.scale = HtScale{};
        }
        const auto name = find_setting(options.scale.settings(), "scale");
        if (count_partons(info) == info.outgoing.size() && (name == "mt" || name == "mass")) {
            refuse_input({"scale must be ht or a number for process ", info.name, ", not ", *name,
                          ": it has nothing but jets"});
        }
        return options;
    }

    static Pack mass_together(Momenta<Pack> particles) {
        FourVector<Pack> sum{};
        for (const FourVector<Pack>& p : particles) {
            sum += p;
        }
        return sqrt(max(mass_squared(sum), 0.0));
    }

    void check_jet_cut(const JetCut& cut) const {
        static_cast<void>(cut.settings());
        const std::size_t partons = topology.partons().size();
        if (partons == 0 || (partons == 2 && info().outgoing.size() > 2)) {
            refuse_process(info(), {"has a jet cut, which needs a Born final state with one light "
                                    "parton, or with nothing but two"});
        }
        const double energy = collider.energy();
        const double reach = 0.5 * (energy - square(info().min_mass) / energy);
        checked("min-jet-pt", cut.min_pt, cut.min_pt < reach,
                sentence({"below the beams' reach of ", std::floor(reach), " (the unit is GeV)"}));
    }

    static std::vector<std::optional<std::size_t>> resonance_of_each(const ProcessInfo& info) {
        if (info.outgoing.empty() || info.outgoing.size() > max_singlet_particles) {
            refuse_input({"process ", info.name, " must have 1 to 6 outgoing particles"});
        }
        std::vector<std::optional<std::size_t>> result(info.outgoing.size());
        for (std::size_t index = 0; index < info.resonances.size(); ++index) {
            if (is_coloured(info.resonances[index].id)) {
                refuse_input({"process ", info.name, " has a coloured resonance, which must be ",
                              "an outgoing particle that finish() decays"});
            }
            if (info.resonances[index].products.empty()) {
                refuse_input({"process ", info.name, " has a resonance without products"});
            }
            for (const std::size_t product : info.resonances[index].products) {
                if (product >= result.size() || result[product]) {
                    refuse_input({"process ", info.name, " has a resonance whose product ", product,
                                  " is absent or taken"});
                }
                result[product] = index;
            }
        }
        return result;
    }
};

}  // namespace mcnlo::detail
