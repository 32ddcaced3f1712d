#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdlib>
#include <span>
#include <vector>

#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/process/qcd_process.hpp"
#include "mcnlo/qcd/colour.hpp"
#include "mcnlo/subtraction/cuts.hpp"

namespace mcnlo::detail {

/// Which of a process's outgoing particles are what, by their positions.
struct FinalStateLayout {
    FinalStateLayout(const ProcessInfo& info, std::span<const Subprocess> born)
        : particles{info.outgoing.size()},
          born_particles{particles},
          radius{info.jet_cut.value_or(JetCut{}).radius} {
        while (particles > 0 && info.outgoing[particles - 1].id == gluon) {
            --particles;
        }
        std::vector<std::size_t> products;
        for (const Resonance& resonance : info.resonances) {
            bosons.push_back(resonance.products);
            products.insert(products.end(), resonance.products.begin(), resonance.products.end());
        }
        for (std::size_t position = 0; position < particles; ++position) {
            if (std::ranges::count(products, position) == 0) {
                bosons.push_back({position});
            }
            const auto is_lepton = [position](const Subprocess& one) {
                const int id = std::abs(one.ids.at(2 + position));
                return id == 11 || id == 13 || id == 15;
            };
            if (std::ranges::all_of(born, is_lepton)) {
                leptons.push_back(position);
            } else if (std::ranges::any_of(born, is_lepton)) {
                has_mixed_leptons = true;
            }
        }
        if (has_mixed_leptons) {
            leptons.clear();
        }
    }

    std::size_t particles;       ///< They come before the light partons.
    std::size_t born_particles;  ///< With the light partons.
    double radius;
    std::vector<std::vector<std::size_t>> bosons;
    std::vector<std::size_t> leptons;  ///< The charged ones.
    bool has_mixed_leptons = false;    ///< A position has one in some subprocesses only.
};

/// One step of exclusive kT clustering (Catani, Dokshitzer, Seymour and Webber, Nucl. Phys. B406,
/// 187): the nearest two partons merge, or the softest is dropped. Returns those that are left.
[[nodiscard]] inline std::span<FourVector<double>> clustered_once(
    std::span<FourVector<double>> partons, double radius) {
    assert(!partons.empty());
    const auto hardness = [](const FourVector<double>& p) { return pt_squared(p); };
    FourVector<double>* lost = &*std::ranges::min_element(partons, {}, hardness);
    FourVector<double>* taker = nullptr;
    double least = pt_squared(*lost);
    for (std::size_t i = 0; i < partons.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            const FourVector<double>& a = partons[i];
            const FourVector<double>& b = partons[j];
            const double angle = std::atan2(a.x * b.y - a.y * b.x, a.x * b.x + a.y * b.y);
            const double distance = std::min(pt_squared(a), pt_squared(b)) *
                                    (square(rapidity(a) - rapidity(b)) + square(angle)) /
                                    square(radius);
            if (distance < least) {
                least = distance;
                lost = &partons[i];
                taker = &partons[j];
            }
        }
    }
    if (taker != nullptr) {
        *taker += *lost;
    }
    *lost = partons.back();
    return partons.first(partons.size() - 1);
}

/// The BornFinalState of each point of a pack.
class FinalStates {
public:
    /// `outgoing` ends with the emitted parton, if there is one, and `boost` takes it to the
    /// laboratory. `born_mass` is that of all but that parton.
    FinalStates(const FinalStateLayout& layout, Momenta<Pack> outgoing, const Pack& boost,
                const Pack& born_mass)
        : layout_{layout}, count_{outgoing.size()}, born_mass_{born_mass} {
        assert(count_ == layout.born_particles || count_ == layout.born_particles + 1);
        for (std::size_t i = 0; i < count_; ++i) {
            momenta_[i] = boosted_along_z(outgoing[i], boost);
        }
    }

    [[nodiscard]] const FourVector<Pack>& particle(std::size_t position) const {
        return momenta_[position];
    }

    /// Of all but the light partons.
    [[nodiscard]] FourVector<Pack> total() const {
        FourVector<Pack> sum{};
        for (std::size_t i = 0; i < layout_.particles; ++i) {
            sum += momenta_[i];
        }
        return sum;
    }

    [[nodiscard]] Pack mass() const {
        if (layout_.particles == layout_.born_particles || count_ == layout_.born_particles) {
            return born_mass_;
        }
        const FourVector<Pack> others = total();
        Pack squared = 0.0;
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            Storage storage;
            FourVector<double> sum = lane_of(others, lane);
            for (const FourVector<double>& jet : jets(lane, storage)) {
                sum += jet;
            }
            squared.set(lane, mass_squared(sum));
        }
        return sqrt(max(squared, 0.0));
    }

    [[nodiscard]] Pack transverse_masses() const {
        Pack sum = 0.0;
        for (std::size_t which = 0; which < layout_.bosons.size(); ++which) {
            const FourVector<Pack> p = boson(which);
            sum += sqrt(max((p.e - p.z) * (p.e + p.z), 0.0));
        }
        for (std::size_t i = layout_.particles; i < count_; ++i) {
            sum += sqrt(pt_squared(momenta_[i]));
        }
        return sum;
    }

    /// The values of `function` in the `wanted` lanes, and 1 in the others.
    template <std::invocable<const BornFinalState&> Function>
    [[nodiscard]] Pack of_each(const Mask& wanted, const Function& function) const {
        Pack result = 1.0;
        if (!any(wanted)) {
            return result;
        }
        const Pack masses = mass();
        const Pack sums = transverse_masses();
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            if (!wanted[lane]) {
                continue;
            }
            Storage particles;
            Storage bosons;
            Storage leptons;
            Storage partons;
            for (std::size_t i = 0; i < layout_.particles; ++i) {
                particles[i] = lane_of(momenta_[i], lane);
            }
            for (std::size_t i = 0; i < layout_.bosons.size(); ++i) {
                bosons[i] = lane_of(boson(i), lane);
            }
            for (std::size_t i = 0; i < layout_.leptons.size(); ++i) {
                leptons[i] = particles[layout_.leptons[i]];
            }
            result.set(lane, function(BornFinalState{masses[lane],
                                                     sums[lane],
                                                     {particles.data(), layout_.particles},
                                                     {bosons.data(), layout_.bosons.size()},
                                                     {leptons.data(), layout_.leptons.size()},
                                                     jets(lane, partons)}));
        }
        return result;
    }

private:
    using Storage = std::array<FourVector<double>, max_singlet_particles + 1>;

    [[nodiscard]] FourVector<Pack> boson(std::size_t which) const {
        FourVector<Pack> sum{};
        for (const std::size_t product : layout_.bosons[which]) {
            sum += momenta_[product];
        }
        return sum;
    }

    [[nodiscard]] Momenta<double> jets(std::size_t lane, Storage& storage) const {
        std::span<FourVector<double>> partons{storage.data(), count_ - layout_.particles};
        for (std::size_t i = 0; i < partons.size(); ++i) {
            partons[i] = lane_of(momenta_[layout_.particles + i], lane);
        }
        if (count_ > layout_.born_particles) {
            partons = clustered_once(partons, layout_.radius);
        }
        // A selection sort, which is safe for the NaN of a point without weight.
        for (auto next = partons.begin(); next != partons.end(); ++next) {
            std::iter_swap(next,
                           std::ranges::max_element(next, partons.end(), {}, pt_squared<double>));
        }
        return partons;
    }

    const FinalStateLayout& layout_;
    std::array<FourVector<Pack>, max_singlet_particles + 1> momenta_;
    std::size_t count_;
    Pack born_mass_;
};

}  // namespace mcnlo::detail
