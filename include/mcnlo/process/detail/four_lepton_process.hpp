#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/process/detail/boson_pair_phase_space.hpp"
#include "mcnlo/process/detail/channels.hpp"
#include "mcnlo/process/detail/decay_sum.hpp"
#include "mcnlo/process/detail/flavour_draw.hpp"
#include "mcnlo/process/detail/four_fermion_amplitudes.hpp"
#include "mcnlo/process/detail/tau_helicity.hpp"
#include "mcnlo/process/detail/value_list.hpp"

namespace mcnlo::detail {

/// Two fermion pairs from one quark line. `Model` is that of FourFermionAmplitudes.
///
/// Identical leptons can be paired in two ways. The amplitude of each pairing counts where its own
/// two masses are in their windows. The phase space covers the first pairing, and the matrix
/// elements hold twice its share of the whole square.
template <class Model>
class FourLeptonProcess {
    static constexpr std::size_t amplitudes = std::tuple_size_v<decltype(Model::flavours)>;

public:
    /// The amplitudes of one class of decays after the other.
    template <Number T>
    using Values = ValueList<T, 64, amplitudes>;

    [[nodiscard]] ProcessInfo info() const { return info_; }

    template <Number T>
    [[nodiscard]] SingletPoint<T> phase_space(std::size_t map, std::span<const T> point,
                                              double max_mass,
                                              std::span<FourVector<T>> outgoing) const {
        return phase_space_(map, point, max_mass, outgoing);
    }

    template <Number T>
    [[nodiscard]] Values<T> born(Momenta<T> p) const {
        return evaluate<BornStates<T>, false>(p, p);
    }

    template <Number T>
    [[nodiscard]] Values<T> one_loop(Momenta<T> p) const {
        return evaluate<BornStates<T>, true>(p, p);
    }

    template <Number T>
    [[nodiscard]] Values<T> real(Momenta<T> p, Initial initial) const {
        return evaluate<RealStates<T>, false>(p, radiating_line(p, initial));
    }

    /// Draws the flavours of a sum, and the helicities of taus.
    void finish(std::span<Event* const> events, RandomStream& random) const {
        std::array<std::size_t, lanes> classes{};
        std::array<double, lanes> numbers{};
        for (std::size_t lane = 0; lane < events.size(); ++lane) {
            if (!info_.flavour_sums.empty()) {
                classes[lane] = flavour_sum_of(info_, *events[lane]);
                draw_flavours(info_, *events[lane], random.uniform());
            }
            numbers[lane] = info_.sets_tau_helicities ? random.uniform() : 0.0;
        }
        if (info_.sets_tau_helicities) {
            polarise(events, classes, numbers);
        }
        for (Event* event : events) {
            give_quark_masses(info_, *event);
        }
    }

protected:
    struct Definition {
        std::string name;
        std::vector<Channel> channels;
        Model model;
        std::array<DecayingBoson, 2> bosons;
        LineShape s_channel;
        std::vector<std::size_t> radiators;  ///< As in BosonPairPhaseSpace.
    };

    FourLeptonProcess(const Definition& definition, Diagrams diagrams)
        : model_{definition.model},
          singly_resonant_{diagrams == Diagrams::all},
          decays_{definition.bosons[0], definition.bosons[1]},
          phase_space_{layout(definition)},
          info_{quark_line_info(definition.name, decays_.channels(definition.channels, amplitudes),
                                model_.couplings.parameters())} {
        info_.settings.push_back({"diagrams", singly_resonant_ ? "all" : "doubly-resonant"});
        decays_.describe(info_);
        phase_space_.describe(info_);
    }

private:
    /// The terms that each helicity of the leptons adds to the matrix elements.
    template <Number T>
    using HelicityTerms = std::array<Values<T>, Model::helicities>;

    [[nodiscard]] static BosonPairPhaseSpace::Layout layout(const Definition& definition) {
        constexpr double least_mass = 5.0;  // A technical limit, in GeV.
        const auto& [first, second] = definition.bosons;
        return {.bosons = {{{first.shape, first.window}, {second.shape, second.window}}},
                .s_channel = definition.s_channel,
                .radiators = definition.radiators,
                .least_mass = least_mass,
                .links_azimuths = first.id == -second.id};
    }

    /// The fermions with the identical ones exchanged, and whether they are then in the windows.
    /// Where they are not they stay as they are, away from the poles of the amplitudes.
    template <Number T>
    [[nodiscard]] auto crossed(Momenta<T> fermions, std::size_t identical) const {
        std::array p{fermions[0], fermions[1], fermions[2], fermions[3]};
        std::swap(p[identical], p[2 + identical]);
        const auto is_in_window = [&](std::size_t pair) {
            const MassWindow& window = decays_.boson(pair).window;
            const T s = 2.0 * dot(p[2 * pair], p[2 * pair + 1]);
            return s > square(window.low) && s < square(window.high);
        };
        const auto counts = is_in_window(0) && is_in_window(1);
        for (const std::size_t i : {identical, 2 + identical}) {
            const FourVector<T>& own = fermions[i];
            p[i] = {select(counts, p[i].e, own.e), select(counts, p[i].x, own.x),
                    select(counts, p[i].y, own.y), select(counts, p[i].z, own.z)};
        }
        return std::pair{p, counts};
    }

    /// `partons` is what `Line` is made of. `terms` is filled too, if there is one.
    template <class Line, bool AtOneLoop, Number T, class Partons>
    [[nodiscard]] Values<T> evaluate(Momenta<T> p, const Partons& partons,
                                     HelicityTerms<T>* terms = nullptr) const {
        using Pairing = FourFermionAmplitudes<Model, T, Line, AtOneLoop>;
        const Momenta<T> fermions = p.subspan(2, 4);
        Pairing own{model_, partons, fermions};
        std::array<std::unique_ptr<Pairing>, 2> others;
        typename Pairing::Table table;
        typename Pairing::Table crossed_table;
        Values<T> values;
        const DecayClass* last = nullptr;
        for (const DecayClass& decay : decays_.classes()) {
            if (last == nullptr || last->fermions != decay.fermions ||
                last->is_conjugate != decay.is_conjugate) {
                own.compute({decay, singly_resonant_}, table);
            }
            last = &decay;
            auto interferes = T{0.0} > T{0.0};
            if (const auto identical = decay.identical) {
                const auto [exchanged, counts] = crossed(fermions, *identical);
                interferes = counts;
                if (any(counts)) {
                    std::unique_ptr<Pairing>& other = others[*identical];
                    if (!other) {
                        other = std::make_unique<Pairing>(model_, partons, exchanged);
                    }
                    other->compute({decay, singly_resonant_, equal_helicities}, crossed_table);
                }
            }
            const T multiplicity = decay.multiplicity(own.virtuality(0), own.virtuality(1));
            for (std::size_t i = 0; i < amplitudes; ++i) {
                T sum = 0.0;
                for (std::size_t helicity = 0; helicity < Model::helicities; ++helicity) {
                    T term = own.squared(table[helicity][i]);
                    if (helicity % equal_helicities == 0 && any(interferes)) {
                        term = select(
                            interferes,
                            own.interfering(table[helicity][i], crossed_table[helicity][i]), term);
                    }
                    if (terms != nullptr) {
                        (*terms)[helicity].push_back(term);
                    }
                    sum += term;
                }
                values.push_back(multiplicity * sum);
            }
        }
        return values;
    }

    [[nodiscard]] static QuarkLineEvent line_of(Event& event) { return {event, 2, 4}; }

    /// Marks the taus of events whose classes of decays and uniform random numbers are given. A
    /// first emission makes events of several kinds in one pack, each with amplitudes of its own.
    void polarise(std::span<Event* const> events, std::span<const std::size_t> classes,
                  std::span<const double> numbers) const {
        std::array<bool, lanes> is_due{};
        for (std::size_t lane = 0; lane < events.size(); ++lane) {
            for (std::size_t pair = 0; pair < 2; ++pair) {
                const QuarkLineEvent line = line_of(*events[lane]);
                line.polarise(2 * pair, true);
                is_due[lane] =
                    is_due[lane] || (decays_.boson(pair).id == 23 && line.has_tau(2 * pair));
            }
        }
        for (std::size_t first = 0; first < events.size(); ++first) {
            if (!is_due[first]) {
                continue;
            }
            const QuarkLineEvent kind = line_of(*events[first]);
            const HelicityTerms<Pack> terms = helicity_terms(events, kind);
            for (std::size_t lane = first; lane < events.size(); ++lane) {
                const QuarkLineEvent line = line_of(*events[lane]);
                if (is_due[lane] && line.is_like(kind)) {
                    const bool is_conjugate = decays_.classes()[classes[lane]].is_conjugate;
                    const std::size_t entry =
                        classes[lane] * amplitudes + line.amplitude(model_.flavours, is_conjugate);
                    const std::size_t helicity = drawn_helicity(terms, entry, lane, numbers[lane]);
                    line.polarise(0, helicity / 2 == 0);
                    line.polarise(2, helicity % 2 == 0);
                    is_due[lane] = false;
                }
            }
        }
    }

    /// Those of the events that are like `kind`, each in its lane.
    [[nodiscard]] HelicityTerms<Pack> helicity_terms(std::span<Event* const> events,
                                                     const QuarkLineEvent& kind) const {
        std::array<FourVector<Pack>, 7> momenta{};
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const bool is_alike = lane < events.size() && line_of(*events[lane]).is_like(kind);
            const QuarkLineEvent line = is_alike ? line_of(*events[lane]) : kind;
            for (std::size_t i = 0; i < momenta.size(); ++i) {
                const auto& [e, x, y, z] = line.momentum(i);
                momenta[i].e.set(lane, e);
                momenta[i].x.set(lane, x);
                momenta[i].y.set(lane, y);
                momenta[i].z.set(lane, z);
            }
        }
        const Momenta<Pack> p = momenta;
        HelicityTerms<Pack> terms;
        static_cast<void>(kind.has_parton() ? evaluate<RealStates<Pack>, false>(
                                                  p, radiating_line(p, kind.initial()), &terms)
                                            : evaluate<BornStates<Pack>, false>(p, p, &terms));
        return terms;
    }

    [[nodiscard]] static std::size_t drawn_helicity(const HelicityTerms<Pack>& terms,
                                                    std::size_t entry, std::size_t lane,
                                                    double random) {
        double left = 0.0;
        for (const Values<Pack>& values : terms) {
            left += random * values[entry][lane];
        }
        for (std::size_t helicity = 0; helicity + 1 < terms.size(); ++helicity) {
            left -= terms[helicity][entry][lane];
            if (left < 0.0) {
                return helicity;
            }
        }
        return terms.size() - 1;
    }

    Model model_;
    bool singly_resonant_;
    DecaySum decays_;
    BosonPairPhaseSpace phase_space_;
    ProcessInfo info_;
};

}  // namespace mcnlo::detail
