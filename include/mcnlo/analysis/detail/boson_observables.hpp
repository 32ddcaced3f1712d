#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "mcnlo/analysis/analysis.hpp"
#include "mcnlo/analysis/bosons.hpp"
#include "mcnlo/analysis/detail/booking.hpp"
#include "mcnlo/analysis/kinematics.hpp"

namespace mcnlo::detail::analysis {

/// The default histograms for one combination of bosons. The bins of W+W- are those of the
/// reference results of MCFM and of MC@NLO 4.10.
class BosonObservables {
public:
    BosonObservables(Analysis& analysis, Bosons example, double least_pt, double greatest_y)
        : least_pt_{least_pt}, greatest_y_{greatest_y} {
        for (const Boson& boson : example) {
            each_.push_back(book_boson(analysis, boson, example.size() == 1));
        }
        if (example.size() > 1) {
            book_system(analysis, example);
        }
    }

    void operator()(Bosons all, Measurements& found) const {
        bool passes = true;
        for (std::size_t i = 0; i < all.size(); ++i) {
            const FourVector<double>& p = all[i].momentum;
            const double y = rapidity(p);
            const bool is_hard = pt(p) > least_pt_;
            const bool is_central = std::abs(y) < greatest_y_;
            passes = passes && is_hard && is_central;
            fill(found, each_[i].y, y);
            fill(found, each_[i].pt, pt(p));
            fill(found, each_[i].mass, mass(p));
            fill(found, is_hard ? each_[i].y_cut : none, y);
            fill(found, is_central ? each_[i].pt_cut : none, pt(p));
        }
        if (all.size() > 1) {
            const FourVector<double> sum = sum_of(all);
            const double angle = delta_phi(all[0].momentum, all[1].momentum);
            const std::array values{mass(sum), rapidity(sum), pt(sum), angle,
                                    std::log10(1.0 - angle / pi)};
            for (std::size_t i = 0; i < system_.size(); ++i) {
                fill(found, system_[i][0], values.at(i));
                fill(found, passes ? system_[i][1] : none, values.at(i));
            }
        }
    }

private:
    struct OfBoson {
        std::size_t y = none;
        std::size_t pt = none;
        std::size_t mass = none;
        std::size_t y_cut = none;
        std::size_t pt_cut = none;
    };
    static std::vector<double> recoil_bins() {
        return {0, 2, 4, 6, 8, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 150, 200, 300, 500, 1000};
    }
    static std::vector<double> peak_bins() { return equal_bins(30, 60.0, 120.0); }

    static Binning with_cut(Binning binning, const std::string& cut) {
        binning.name += "_cut";
        binning.label += ", for " + cut;
        return binning;
    }
    [[nodiscard]] std::string pt_cut() const { return "$p_T > " + to_text(least_pt_) + "$ GeV"; }
    [[nodiscard]] std::string y_cut() const { return "$|y| < " + to_text(greatest_y_) + "$"; }

    [[nodiscard]] OfBoson book_boson(Analysis& analysis, const Boson& boson, bool is_alone) const {
        const Tag tag = Tag::of(boson.id);
        const Binning y = tag.binning("y", "y", rapidity_bins());
        Binning transverse = tag.binning("pt", "p_T", is_alone ? recoil_bins() : pt_bins(), gev);
        // In a sample of single bosons and pairs, the first to come chooses the bins.
        const auto known = std::ranges::find(analysis.binnings(), transverse.name, &Binning::name);
        transverse = known == analysis.binnings().end() ? transverse : *known;
        OfBoson booked{analysis.book(y), analysis.book(transverse)};
        if (boson.has_decayed && boson.id != higgs_boson) {
            booked.mass = analysis.book(tag.binning("m", "M", peak_bins(), gev));
        }
        booked.y_cut = analysis.book(with_cut(y, pt_cut()));
        booked.pt_cut = analysis.book(with_cut(transverse, y_cut()));
        return booked;
    }

    void book_system(Analysis& analysis, Bosons example) {
        const Tag tag = Tag::of(example);
        const auto book = [&](const Binning& binning) {
            system_.push_back({analysis.book(binning),
                               analysis.book(with_cut(binning, pt_cut() + ", " + y_cut()))});
        };
        book(tag.binning("m", "M", {160, 180, 200, 225, 250, 300, 350, 400, 500, 600, 800, 1200},
                         gev));
        book(tag.binning("y", "y", rapidity_bins()));
        book(tag.binning("pt", "p_T", recoil_bins(), gev));
        if (example.size() == 2) {
            book(tag.binning("dphi", "\\Delta\\phi", equal_bins(20, 0.0, pi)));
            book({"log10_pi_minus_dphi_over_pi", equal_bins(12, -3.0, 0.0),
                  R"($\log_{10}[(\pi - \Delta\phi)/\pi]$)"});
        }
    }

    double least_pt_;
    double greatest_y_;
    std::vector<OfBoson> each_;
    std::vector<std::array<std::size_t, 2>> system_;  // Without and with the cuts.
};

}  // namespace mcnlo::detail::analysis
