#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <string>
#include <vector>

#include "mcnlo/process/detail/decaying_boson.hpp"
#include "mcnlo/process/detail/flavour_draw.hpp"
#include "mcnlo/process/process.hpp"

namespace mcnlo::detail {

/// The final states of one or two bosons that have the same matrix elements.
struct DecayClass : FlavourSum {
    /// For each boson, the fermion of the first generation that has the couplings of its own.
    std::array<int, 2> fermions{};
    /// Whether this is the W- of a sum over charges. It has the antiparticle of each particle of
    /// the W+, and at mirrored momenta the same matrix elements. `fermions` are those of the W+.
    bool is_conjugate = false;
    /// If the two pairs have identical leptons: 1 if their second particles are, or else 0.
    std::optional<std::size_t> identical{};

    /// The sum of the weights of the states that are open at these squared masses of the bosons.
    template <Number T>
    [[nodiscard]] T multiplicity(const T& first, const T& second = 0.0) const {
        T sum = 0.0;
        for (const FinalState& state : states) {
            T weight = state.weight;
            for (std::size_t i = 0; i < state.thresholds.size(); ++i) {
                weight =
                    select((i == 0 ? first : second) < square(state.thresholds[i]), 0.0, weight);
            }
            sum += weight;
        }
        return sum;
    }
};

/// All final states that the decays of one or two bosons give, in classes.
class DecaySum {
public:
    explicit DecaySum(const DecayingBoson& boson) : bosons_{boson} {
        for (const FermionPair& pair : boson.pairs) {
            add({pair}, 1.0);
        }
        add_conjugates();
    }

    DecaySum(const DecayingBoson& first, const DecayingBoson& second) : bosons_{first, second} {
        const bool are_alike = first.id == second.id;
        for (const FermionPair& a : first.pairs) {
            for (const FermionPair& b : second.pairs) {
                // The two Z bosons have no order, so each final state counts once.
                if (!(are_alike &&
                      has_state({b.fermion, b.antifermion, a.fermion, a.antifermion}))) {
                    add({a, b}, are_alike && a.fermion == b.fermion ? 0.5 : 1.0);
                }
            }
        }
        add_conjugates();
    }

    [[nodiscard]] const DecayingBoson& boson(std::size_t index) const { return bosons_[index]; }
    /// Two that differ in `identical` alone are neighbours.
    [[nodiscard]] const std::vector<DecayClass>& classes() const { return classes_; }

    /// The channels of all classes, from those of one whose array has `amplitudes` entries.
    [[nodiscard]] std::vector<Channel> channels(const std::vector<Channel>& of_one,
                                                std::size_t amplitudes) const {
        std::vector<Channel> all;
        for (std::size_t index = 0; index < classes_.size(); ++index) {
            const int sign = classes_[index].is_conjugate ? -1 : 1;
            for (const Channel& channel : of_one) {
                all.push_back({.first = sign * channel.first,
                               .second = sign * channel.second,
                               .amplitude = channel.amplitude + index * amplitudes,
                               .factor = channel.factor,
                               .flavour_sum = index});
            }
        }
        return all;
    }

    /// Makes the decays the first outgoing particles, and adds their settings.
    void describe(ProcessInfo& info) const {
        const std::vector<int>& ids = classes_.front().ids;
        std::string names;
        for (std::size_t i = 0; i < bosons_.size(); ++i) {
            info.outgoing.push_back({ids[2 * i]});
            info.outgoing.push_back({ids[2 * i + 1]});
            info.resonances.push_back({bosons_[i].id, {2 * i, 2 * i + 1}});
            info.sets_tau_helicities =
                info.sets_tau_helicities || includes(bosons_[i].modes, DecayModes::tau);
            names += (i == 0 ? "" : " ") + decay_modes_name(bosons_[i].modes);
        }
        info.settings.push_back({"leptons", names});
        for (const DecayingBoson& boson : bosons_) {
            // Two bosons may share a window.
            if (info.settings.back() != boson.setting) {
                info.settings.push_back(boson.setting);
            }
        }
        const std::vector<FinalState>& states = classes_.front().states;
        if (classes_.size() > 1 || states.size() > 1 || states.front().ids != ids) {
            describe_sums(info);
        }
    }

private:
    /// Quarks are colourless to the calculation, which leaves their radiation to the shower. The
    /// Particle Data Group keeps the codes from 81 on for a generator's own use.
    [[nodiscard]] static int stand_in(int id) {
        return is_quark(id) ? id + (id > 0 ? 80 : -80) : id;
    }

    [[nodiscard]] static int in_first_generation(int fermion) {
        return (is_quark(fermion) ? 2 : 12) - fermion % 2;
    }

    [[nodiscard]] bool has_state(const std::vector<int>& ids) const {
        return std::ranges::any_of(classes_, [&](const DecayClass& decay) {
            return std::ranges::count(decay.states, ids, &FinalState::ids) > 0;
        });
    }

    void add(const std::vector<FermionPair>& pairs, double symmetry_factor) {
        DecayClass decay;
        FinalState state{.ids = {}, .weight = symmetry_factor};
        for (std::size_t i = 0; i < pairs.size(); ++i) {
            decay.fermions[i] = in_first_generation(pairs[i].fermion);
            state.ids.insert(state.ids.end(), {pairs[i].fermion, pairs[i].antifermion});
            state.weight *= pairs[i].weight;
            if (pairs[i].threshold > bosons_[i].window.low) {
                state.thresholds.resize(i + 1);
                state.thresholds[i] = pairs[i].threshold;
            }
        }
        // The interference of identical quarks is suppressed by their colour, and left out.
        for (std::size_t i = 0; i < 2 && pairs.size() == 2; ++i) {
            if (state.ids[i] == state.ids[2 + i] && !is_quark(state.ids[i])) {
                decay.identical = i;
            }
        }
        auto place = std::ranges::find(classes_, decay.fermions, &DecayClass::fermions);
        const auto is_coupled_alike = [&] {
            return place != classes_.end() && place->fermions == decay.fermions;
        };
        if (is_coupled_alike() && place->identical != decay.identical) {
            ++place;
        }
        if (!is_coupled_alike()) {
            for (const int id : state.ids) {
                decay.ids.push_back(stand_in(id));
            }
            place = classes_.insert(place, decay);
        }
        place->states.push_back(state);
    }

    void add_conjugates() {
        const std::size_t count = bosons_.front().has_both_charges ? classes_.size() : 0;
        const auto negate = [](std::vector<int>& ids) {
            for (int& id : ids) {
                id = -id;
            }
        };
        for (std::size_t index = 0; index < count; ++index) {
            DecayClass image = classes_[index];
            image.is_conjugate = true;
            negate(image.ids);
            for (FinalState& state : image.states) {
                negate(state.ids);
            }
            classes_.push_back(image);
        }
    }

    void describe_sums(ProcessInfo& info) const {
        DecayModes modes = DecayModes::unset;
        for (const DecayingBoson& boson : bosons_) {
            modes = modes | boson.modes;
        }
        for (const Lepton lepton : leptons_among(modes)) {
            const int id = static_cast<int>(lepton);
            info.particle_data.push_back({id, lepton_mass(id)});
        }
        for (const DecayClass& decay : classes_) {
            info.flavour_sums.push_back({decay.ids, decay.states});
        }
    }

    std::vector<DecayingBoson> bosons_;
    std::vector<DecayClass> classes_;
};

}  // namespace mcnlo::detail
