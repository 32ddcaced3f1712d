#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/event/collider.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/pdf/detail/beam.hpp"
#include "mcnlo/process/any_qcd_process.hpp"
#include "mcnlo/process/detail/singlet_check.hpp"
#include "mcnlo/subtraction/detail/soft_range_integrals.hpp"
#include "mcnlo/subtraction/detail/topology.hpp"
#include "mcnlo/subtraction/detail/weightings.hpp"
#include "mcnlo/subtraction/options.hpp"

namespace mcnlo::detail {

/// A weight for each channel of a list. Entries beyond the list are not set.
using ChannelWeights = std::array<Pack, max_channels>;

/// The most that a channel keeps of a variation weight, over the size of its nominal weight.
inline constexpr double greatest_channel_ratio = 10.0;

/// The densities on both legs, and the couplings of a term of relative order alpha_s.
struct Luminosity {
    std::array<Partons<Pack>, 2> xf;
    Pack coupling;

    [[nodiscard]] Pack of(const Channel& channel) const {
        return coupling * xf[0][channel.first] * xf[1][channel.second];
    }
};

/// A process at a collider with its options, checked. Integrands share one through a pointer.
class Calculation {
public:
    Calculation(AnyQcdProcess of_process, const Collider& at_collider, Options with_options)
        : process{std::move(of_process)},
          collider{at_collider},
          options{std::move(with_options)},
          decayed_from{resonance_of_each(process.info())},
          topology{process},
          nominal{&options.pdf, checked_positive("mur", options.mur),
                  checked_positive("muf", options.muf)},
          variations{variations_of(options)},
          log_soft_cut{topology.dipoles().empty() ? 0.0
                                                  : detail::log_soft_cut(options.subtraction)} {
        check_soft_integral(options.subtraction);
        const double least = checked_positive("the final state's least mass", info().min_mass);
        require_room_for_leptons(info());
        checked("energy", collider.energy(), collider.energy() > least,
                sentence({"above the threshold of ", least, " (the unit is GeV)"}));
    }
    Calculation(const Calculation&) = delete;
    Calculation& operator=(const Calculation&) = delete;

    [[nodiscard]] const ProcessInfo& info() const { return process.info(); }
    [[nodiscard]] bool at_nlo() const { return options.order == Order::nlo; }

    /// x f of the beam on `leg`, with mu_F from `scale`.
    [[nodiscard]] Partons<Pack> xf(const Weighting& weighting, Leg leg, const Pack& x,
                                   const Pack& scale) const {
        Partons<Pack> values = weighting.pdf->xf(x, weighting.muf * scale);
        to_beam(collider, leg, values);
        return values;
    }

    /// The same on both legs, which share the work on the scale.
    void set_xf(const Weighting& weighting, const Fractions<Pack>& fractions, const Pack& scale,
                std::array<Partons<Pack>, 2>& values) const {
        weighting.pdf->xf(fractions, weighting.muf * scale, values);
        for (const Leg leg : both_legs) {
            to_beam(collider, leg, values[leg]);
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

    /// The scale for outgoing momenta in a frame that `boost` along z takes to the laboratory.
    [[nodiscard]] Pack scale(Momenta<Pack> outgoing, const Pack& mass, const Pack& boost) const {
        std::array<FourVector<Pack>, max_singlet_particles> particles;
        std::array<FourVector<Pack>, max_singlet_particles> bosons;
        std::size_t count = info().resonances.size();
        std::fill_n(bosons.begin(), count, FourVector<Pack>{});
        for (std::size_t i = 0; i < outgoing.size(); ++i) {
            particles[i] = boosted_along_z(outgoing[i], boost);
            if (const auto resonance = decayed_from[i]) {
                bosons[*resonance] += particles[i];
            } else {
                bosons[count++] = particles[i];
            }
        }
        return options.scale.of(
            {mass, {particles.data(), outgoing.size()}, {bosons.data(), count}});
    }

    [[nodiscard]] Settings settings() const {
        Settings all{{"process", info().name}};
        append(all, info().settings);
        append(all, collider.settings());
        append(all, options.pdf.settings());
        append(all, variations.settings);
        append(all, options.scale.settings());
        append(all, {{"mur", to_text(options.mur)},
                     {"muf", to_text(options.muf)},
                     {"order", at_nlo() ? "nlo" : "lo"}});
        append(all, options.subtraction.settings());
        return all;
    }

    [[nodiscard]] RunInfo run_info() const {
        RunInfo run;
        run.beams = {collider.beam(0), collider.beam(1)};
        run.beam_energies.fill(collider.energy() / 2.0);
        run.pdf_id = options.pdf.lhapdf_id();
        run.settings = settings();
        run.variations = variations.descriptions;
        return run;
    }

    const AnyQcdProcess process;
    const Collider collider;
    const Options options;
    /// For each outgoing particle, its position in ProcessInfo::resonances.
    const std::vector<std::optional<std::size_t>> decayed_from;
    const Topology topology;
    const Weighting nominal;
    const Variations variations;
    const double log_soft_cut;  ///< ln(xi_c) of the dipoles' counterterms at fixed order.

private:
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
