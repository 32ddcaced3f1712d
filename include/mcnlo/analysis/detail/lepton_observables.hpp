#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/analysis/analysis.hpp"
#include "mcnlo/analysis/bosons.hpp"
#include "mcnlo/analysis/detail/booking.hpp"
#include "mcnlo/analysis/kinematics.hpp"

namespace mcnlo::detail::analysis {

/// Whether a Z gives neutrinos in any of the events.
[[nodiscard]] inline bool has_invisible_z(std::span<const Event> events) {
    return std::ranges::any_of(events, [](const Event& event) {
        return std::ranges::any_of(bosons(event), [](const Boson& boson) {
            return boson.id == z_boson && boson.leptons && charge(boson.leptons->front()) == 0;
        });
    });
}

/// The default histograms of the decay leptons of one combination of bosons.
class LeptonObservables {
public:
    /// For the decays that the bosons can have, since the example's may be hadronic. The
    /// neutrinos of a Z count only with `z_gives_neutrinos`.
    LeptonObservables(Analysis& analysis, Bosons example, bool z_gives_neutrinos) {
        std::array<int, 2> charged{};
        int neutrinos = 0;
        for (const Boson& boson : example) {
            if (boson.has_decayed) {
                charged[0] += static_cast<int>(boson.id == z_boson || boson.id == -w_boson);
                charged[1] += static_cast<int>(boson.id == z_boson || boson.id == w_boson);
                neutrinos += static_cast<int>(std::abs(boson.id) == w_boson);
            }
        }
        for (const std::size_t sign : {1U, 0U}) {
            if (charged[sign] > 0) {
                const Tag tag = sign == 1 ? Tag{"lplus", "\\ell^+"} : Tag{"lminus", "\\ell^-"};
                pt_[sign] = analysis.book(tag.binning("pt", "p_T", lepton_pt_bins(), gev));
                eta_[sign] = analysis.book(tag.binning("eta", "\\eta", rapidity_bins()));
            }
        }
        const bool has_neutrinos = neutrinos > 0 || z_gives_neutrinos;
        if (has_neutrinos) {
            missing_pt_ =
                analysis.book({"pt_miss", lepton_pt_bins(), "$p_T^\\mathrm{miss}$ [GeV]"});
        }
        if (neutrinos == 1) {
            const Tag tag{"lnu", "\\ell\\nu"};
            transverse_mass_ =
                analysis.book(tag.binning("mt", "M_T", equal_bins(24, 0.0, 120.0), gev));
        }
        if (charged[0] + charged[1] == 2 || (z_gives_neutrinos && charged[0] + charged[1] == 4)) {
            const Tag tag{"ll", "\\ell\\ell"};
            pair_angle_ =
                analysis.book(tag.binning("dphi", "\\Delta\\phi", equal_bins(10, 0.0, pi)));
            if (neutrinos > 0 || charged[0] + charged[1] == 4) {  // Otherwise the pair is the Z.
                pair_pt_ = analysis.book(tag.binning("pt", "p_T", pt_bins(), gev));
                pair_mass_ = analysis.book(tag.binning(
                    "m", "M", {0, 20, 40, 60, 80, 100, 125, 150, 200, 250, 300, 400, 600, 1000},
                    gev));
            }
        }
    }

    /// Only if every W and Z that decayed gave leptons. With tops any lepton counts, since a pair
    /// of them is as often studied with one as with two.
    void operator()(Bosons all, bool has_tops, Measurements& found) const {
        if (!has_tops && std::ranges::any_of(all, [](const Boson& boson) {
                return boson.has_decayed && boson.id != higgs_boson && !boson.leptons;
            })) {
            return;
        }
        std::array<FourVector<double>, 2> pair{};
        FourVector<double> missing{};
        std::size_t count = 0;
        bool has_neutrino = false;
        for (const Boson& boson : all) {
            if (!boson.leptons) {
                continue;
            }
            for (const Particle& lepton : *boson.leptons) {
                if (charge(lepton) == 0) {
                    missing += lepton.momentum;
                    has_neutrino = true;
                } else {
                    const std::size_t sign = charge(lepton) > 0 ? 1 : 0;
                    fill(found, pt_[sign], pt(lepton.momentum));
                    fill(found, eta_[sign], pseudorapidity(lepton.momentum));
                    pair[count++ % 2] = lepton.momentum;
                }
            }
            if (std::abs(boson.id) == w_boson) {
                const auto& a = (*boson.leptons)[0].momentum;
                const auto& b = (*boson.leptons)[1].momentum;
                fill(found, transverse_mass_,
                     std::sqrt(2.0 * max(pt(a) * pt(b) - a.x * b.x - a.y * b.y, 0.0)));
            }
        }
        fill(found, has_neutrino ? missing_pt_ : none, pt(missing));
        if (count == 2) {
            fill(found, pair_angle_, delta_phi(pair[0], pair[1]));
            fill(found, pair_mass_, mass(pair[0] + pair[1]));
            fill(found, pair_pt_, pt(pair[0] + pair[1]));
        }
    }

private:
    static std::vector<double> lepton_pt_bins() {
        return {0, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 80, 100, 125, 150, 200, 300};
    }

    std::array<std::size_t, 2> pt_{};  // For negative and positive charge.
    std::array<std::size_t, 2> eta_{};
    std::size_t missing_pt_ = none;
    std::size_t transverse_mass_ = none;
    std::size_t pair_angle_ = none;
    std::size_t pair_mass_ = none;
    std::size_t pair_pt_ = none;
};

}  // namespace mcnlo::detail::analysis
