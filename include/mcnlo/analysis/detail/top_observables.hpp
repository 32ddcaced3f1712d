#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "mcnlo/analysis/analysis.hpp"
#include "mcnlo/analysis/detail/booking.hpp"
#include "mcnlo/analysis/kinematics.hpp"
#include "mcnlo/analysis/tops.hpp"

namespace mcnlo::detail::analysis {

using Tops = std::span<const Top>;

[[nodiscard]] inline bool is_top_pair(Tops all) {
    return all.size() == 2 && all[0].id == -all[1].id;
}

[[nodiscard]] inline bool has_top_pair(std::span<const Event> events) {
    return std::ranges::any_of(events, [](const Event& event) { return is_top_pair(tops(event)); });
}

/// Whether some events have one top, and none has a pair.
[[nodiscard]] inline bool has_single_top(std::span<const Event> events) {
    const auto has_one = [](const Event& event) { return tops(event).size() == 1; };
    return std::ranges::any_of(events, has_one) && !has_top_pair(events);
}

[[nodiscard]] inline std::vector<Top> tops_in(std::span<const Event> events) {
    std::vector<Top> all;
    for (const Event& event : events) {
        const std::vector<Top> found = tops(event);
        all.insert(all.end(), found.begin(), found.end());
    }
    return all;
}

[[nodiscard]] inline double median_mass(std::vector<Top> all) {
    assert(!all.empty());
    const auto middle = all.begin() + std::ssize(all) / 2;
    std::ranges::nth_element(all, middle, {}, [](const Top& top) { return mass(top.momentum); });
    return mass(middle->momentum);
}

/// What the edges in GeV are multiplied by, in hundredths, which keeps whole edges exact. It moves
/// in steps, so that runs with nearby masses share their bins, and the first bin of m_tt starts at
/// most 3% above the threshold.
[[nodiscard]] inline double bin_percentage(double top_mass) {
    constexpr std::array<double, 10> steps{1, 1.25, 1.6, 2, 2.5, 3.2, 4, 5, 6.4, 8};
    const double most = 100.0 * top_mass / (0.97 * 172.5);
    double percentage = 1.0;
    for (const double decade : {1.0, 1e1, 1e2, 1e3, 1e4}) {
        for (const double step : steps) {
            percentage = decade * step <= most ? decade * step : percentage;
        }
    }
    return percentage;
}

[[nodiscard]] inline FourVector<double> at_rest_of(const FourVector<double>& frame,
                                                   const FourVector<double>& p) {
    return boosted_to_rest(p, frame, mass(frame));
}

/// From -1 to just below 1, so that it always counts in a bin. It is 0 if a particle is at rest.
[[nodiscard]] inline double cosine_between(const FourVector<double>& a,
                                           const FourVector<double>& b) {
    const double sizes = std::hypot(a.x, a.y, a.z) * std::hypot(b.x, b.y, b.z);
    const double cosine = sizes == 0.0 ? 0.0 : (a.x * b.x + a.y * b.y + a.z * b.z) / sizes;
    return std::clamp(cosine, -1.0, 1.0 - std::numeric_limits<double>::epsilon());
}

[[nodiscard]] inline std::optional<FourVector<double>> charged_lepton_of(const Top& top) {
    if (!top.w || !top.w->leptons) {
        return std::nullopt;
    }
    return (*top.w->leptons)[top.id > 0 ? 1 : 0].momentum;
}

/// In the top's rest frame, the cosine between its charged lepton and another momentum.
[[nodiscard]] inline std::optional<double> lepton_cosine(const Top& top,
                                                         const FourVector<double>& axis) {
    const auto lepton = charged_lepton_of(top);
    if (!lepton) {
        return std::nullopt;
    }
    return cosine_between(at_rest_of(top.momentum, *lepton), at_rest_of(top.momentum, axis));
}

[[nodiscard]] inline std::vector<double> cosine_bins() {
    return equal_bins(10, -1.0, 1.0);
}

/// The default histograms of tops, their pair and their leptons' angles. For a mass near 172.5 GeV,
/// the bins are those of the reference results of MCFM at 13 TeV.
class TopObservables {
public:
    TopObservables(Analysis& analysis, Tops examples, bool has_pair, double top_mass)
        : percentage_{bin_percentage(top_mass)} {
        const bool has_decays = std::ranges::any_of(examples, &Top::has_decayed);
        for (const int id : {top_quark, -top_quark}) {
            // One example of a single top does not tell whether the other charge occurs.
            book_top(analysis, id, has_decays, has_pair);
        }
        if (has_pair) {
            book_pair(analysis);
        }
        if (has_decays) {
            helicity_angle_ = analysis.book(
                {"cos_theta_star", cosine_bins(), R"($\cos\theta^*$ of the lepton in its $W$)"});
        }
        if (has_decays && !has_pair) {
            beam_angle_ =
                analysis.book({"cos_theta_beam", cosine_bins(),
                               R"($\cos\theta$ of the lepton to the oncoming beam, in the top)"});
        }
        if (has_decays && has_pair) {
            opening_angle_ =
                analysis.book({"cos_phi_ll", cosine_bins(),
                               R"($\cos\varphi(\ell\ell)$, each in its top's rest frame)"});
            lepton_gap_ =
                analysis.book({"deta_ll", equal_bins(10, 0.0, 5.0), R"($|\Delta\eta(\ell\ell)|$)"});
        }
    }

    void operator()(Tops all, Measurements& found) const {
        for (const Top& top : all) {
            const OfTop& own = each_[top.id > 0 ? 0 : 1];
            fill(found, own.pt, pt(top.momentum));
            fill(found, own.y, rapidity(top.momentum));
            fill(found, own.mass, mass(top.momentum));
            const FourVector<double> oncoming{1.0, 0.0, 0.0, top.momentum.z > 0.0 ? -1.0 : 1.0};
            if (const auto cosine =
                    beam_angle_ == none ? std::nullopt : lepton_cosine(top, oncoming)) {
                fill(found, beam_angle_, *cosine);
            }
            if (const auto lepton = charged_lepton_of(top); lepton && top.w) {
                // In its own rest frame, the W's line of flight points away from the top.
                const FourVector<double>& w = top.w->momentum;
                fill(found, helicity_angle_,
                     cosine_between(at_rest_of(w, *lepton), -at_rest_of(w, top.momentum)));
            }
        }
        if (is_top_pair(all)) {
            fill_pair(all[0], all[1], found);
        }
    }

private:
    struct OfTop {
        std::size_t pt = none;
        std::size_t y = none;
        std::size_t mass = none;
    };

    static std::vector<double> y_bins() { return equal_bins(16, -4.0, 4.0); }

    [[nodiscard]] std::vector<double> scaled(std::vector<double> edges) const {
        for (double& edge : edges) {
            edge = edge * percentage_ / 100.0;
        }
        return edges;
    }

    void book_top(Analysis& analysis, int id, bool has_decays, bool has_pair) {
        const Tag tag = id > 0 ? Tag{"top", "t"} : Tag{"antitop", "\\bar{t}"};
        OfTop& own = each_[id > 0 ? 0 : 1];
        const std::vector<double> in_pairs{0,   25,  50,  75,  100, 125, 150, 175,
                                           200, 250, 300, 350, 400, 500, 700, 1000};
        const std::vector<double> alone{0, 20, 40, 60, 80, 100, 125, 150, 200, 250, 300, 500};
        own.pt = analysis.book(tag.binning("pt", "p_T", scaled(has_pair ? in_pairs : alone), gev));
        own.y = analysis.book(tag.binning("y", "y", y_bins()));
        if (has_decays) {
            own.mass = analysis.book(tag.binning("m", "M", scaled(equal_bins(40, 140, 220)), gev));
        }
    }

    void book_pair(Analysis& analysis) {
        const Tag tag = Tag::of_top_pair();
        const std::vector<double> masses{345, 360, 380,  400,  450,  500,  550, 600,
                                         700, 800, 1000, 1250, 1500, 2000, 3000};
        const std::vector<double> recoils{0,   10,  20,  30,  40,  60,  80,
                                          100, 150, 200, 300, 400, 600, 1000};
        pair_ = {
            analysis.book(tag.binning("m", "M", scaled(masses), gev)),
            analysis.book(tag.binning("pt", "p_T", scaled(recoils), gev)),
            analysis.book(tag.binning("y", "y", y_bins())),
            analysis.book(tag.binning("dphi", "\\Delta\\phi", equal_bins(20, 0.0, pi))),
            analysis.book({"dy_tt", y_bins(), R"($y(t) - y(\bar{t})$)"}),
            analysis.book({"dabsy_tt", equal_bins(12, -3.0, 3.0), R"($|y(t)| - |y(\bar{t})|$)"})};
    }

    void fill_pair(const Top& top, const Top& antitop, Measurements& found) const {
        const FourVector<double> sum = top.momentum + antitop.momentum;
        const double y = rapidity(top.momentum);
        const double other_y = rapidity(antitop.momentum);
        const std::array values{mass(sum),     pt(sum),
                                rapidity(sum), delta_phi(top.momentum, antitop.momentum),
                                y - other_y,   std::abs(y) - std::abs(other_y)};
        for (std::size_t i = 0; i < pair_.size(); ++i) {
            fill(found, pair_[i], values[i]);
        }
        const auto plus = charged_lepton_of(top);
        const auto minus = charged_lepton_of(antitop);
        if (plus && minus) {
            // The way through the pair's rest frame fixes how the two frames are turned to each
            // other.
            const auto in_top = [&](const Top& parent, const FourVector<double>& lepton) {
                return at_rest_of(at_rest_of(sum, parent.momentum), at_rest_of(sum, lepton));
            };
            fill(found, opening_angle_,
                 cosine_between(in_top(top, *plus), in_top(antitop, *minus)));
            fill(found, lepton_gap_, std::abs(pseudorapidity(*plus) - pseudorapidity(*minus)));
        }
    }

    double percentage_;
    std::array<OfTop, 2> each_{};  // For tops and antitops.
    std::array<std::size_t, 6> pair_{};
    std::size_t helicity_angle_ = none;
    std::size_t beam_angle_ = none;
    std::size_t opening_angle_ = none;
    std::size_t lepton_gap_ = none;
};

}  // namespace mcnlo::detail::analysis
