#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <span>
#include <string>
#include <utility>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/event/collider.hpp"
#include "mcnlo/subtraction/cuts.hpp"
#include "mcnlo/subtraction/detail/final_states.hpp"

namespace mcnlo::detail {

/// A pack of points, whose momenta start with the two legs, in a frame that `boost()` takes to
/// the beams' centre of mass.
template <class P>
concept PhaseSpacePoints = requires(const P& point) {
    { point.all() } -> std::convertible_to<Momenta<Pack>>;
    { point.boost() } -> std::convertible_to<Pack>;
    { point.mass } -> std::convertible_to<Pack>;
};

/// The cuts and the bias of a calculation, checked against its process.
class SampleChoice {
public:
    SampleChoice(const ProcessInfo& info, std::span<const Subprocess> born,
                 const Collider& collider, Cuts cuts, Bias bias)
        : layout_{info, born},
          cuts_{std::move(cuts)},
          bias_{std::move(bias)},
          boost_{collider.boost()},
          max_mass_{collider.energy()} {
        take_lepton_cuts(info, collider.energy());
        take_mass_range(info, collider.energy());
        take_boson_pt(info, collider.energy());
        if (cuts_.predicate) {
            cut_settings_.push_back({"cut", cuts_.name});
        }
        checked("bias", bias_.power, bias_.power >= 0.0 && bias_.power <= 10.0, "from 0 to 10");
    }

    [[nodiscard]] bool has_cuts() const { return !cut_settings_.empty(); }
    [[nodiscard]] bool has_bias() const { return bias_.power != 0.0 || bias_.function; }

    /// No Born final state above this mass can count.
    [[nodiscard]] double max_mass() const { return max_mass_; }

    /// Only what is in use, so that other runs keep the settings that they had without these.
    [[nodiscard]] Settings settings() const {
        Settings all = cut_settings_;
        if (has_bias()) {
            all.push_back({"bias", to_text(bias_.power)});
        }
        if (bias_.power != 0.0) {
            all.push_back({"bias-by", bias_.variable == BiasVariable::mass ? "mass" : "mt"});
        }
        if (bias_.function) {
            all.push_back({"bias-function", bias_.name});
        }
        return all;
    }

    /// For a message. Empty without cuts.
    [[nodiscard]] std::string cuts() const {
        std::string text;
        for (const auto& [key, value] : cut_settings_) {
            text += sentence({text.empty() ? "" : " and ", key, " = ", value});
        }
        return text;
    }

    /// For HasCuts. A lane whose `measure` is zero fails, and is not shown to the predicate.
    template <PhaseSpacePoints P>
    [[nodiscard]] Pack distance(const P& point, const Pack& measure) const {
        const FinalStates states = states_of(point);
        Pack sum = select(measure == 0.0, 1.0, 0.0);
        for (const std::size_t position : layout_.leptons) {
            const FourVector<Pack>& p = states.particle(position);
            const Pack pt = sqrt(pt_squared(p));
            sum += miss(pt, {.low = cuts_.min_lepton_pt});
            if (cuts_.max_lepton_eta != infinity) {
                sum += miss(abs(p.z) / pt, {.high = max_lepton_sinh_});
            }
        }
        if (cuts_.mass != Slice{}) {
            sum += miss(states.mass(), cuts_.mass);
        }
        if (cuts_.boson_pt != Slice{}) {
            sum += miss(sqrt(pt_squared(states.total())), cuts_.boson_pt);
        }
        if (cuts_.predicate) {
            // A point that fails nothing else is the nearest of all that fail.
            sum +=
                select(states.of_each(sum == 0.0, cuts_.predicate) == 0.0, 0.5 * least_miss, 0.0);
        }
        return sum;
    }

    /// `measure` where the point passes the cuts, and zero elsewhere.
    template <PhaseSpacePoints P>
    [[nodiscard]] Pack within_cuts(const P& point, const Pack& measure) const {
        return has_cuts() ? select(distance(point, measure) == 0.0, measure, 0.0) : measure;
    }

    /// The factor by which a point is enhanced; 1 where `measure` is zero.
    template <PhaseSpacePoints P>
    [[nodiscard]] Pack bias(const P& point, const Pack& measure) const {
        const FinalStates states = states_of(point);
        const Mask counts = measure != 0.0;
        Pack factor = 1.0;
        if (bias_.power != 0.0) {
            const Pack size =
                bias_.variable == BiasVariable::mass ? states.mass() : states.transverse_masses();
            factor = exp(bias_.power * log(select(counts, max(0.01 * size, 1e-6), 1.0)));
        }
        if (bias_.function) {
            factor *= states.of_each(counts, [&](const BornFinalState& state) {
                return checked_positive("the bias", bias_.function(state));
            });
        }
        return factor;
    }

private:
    static constexpr double infinity = std::numeric_limits<double>::infinity();
    static constexpr double least_miss = 1e-200;

    template <PhaseSpacePoints P>
    [[nodiscard]] FinalStates states_of(const P& point) const {
        return {layout_, point.all().subspan(2), boost_ * point.boost(), point.mass};
    }

    /// 0 within the slice, and otherwise the relative distance from it, up to 1.
    [[nodiscard]] static Pack miss(const Pack& value, const Slice& slice) {
        const Pack ratio = select(value < slice.low, value / slice.low, slice.high / value);
        return select(value >= slice.low && value < slice.high, 0.0,
                      select(ratio >= 0.0, max(1.0 - ratio, least_miss), 1.0));
    }

    void take_slice(const std::string& key, const Slice& slice, double reach) {
        const std::string text = sentence({slice.low, " ", slice.high});
        if (!(slice.low >= 0.0 && slice.low < slice.high)) {
            refuse_input({key, " must be LOW HIGH with 0 <= LOW < HIGH, not ", text});
        }
        require_reach(key, slice.low, reach);
        cut_settings_.push_back({key, text});
    }

    static void require_reach(const std::string& key, double least, double reach) {
        if (least >= reach) {
            refuse_input({key, " leaves no phase space: it starts at ", least,
                          " GeV, and the beams reach ", reach, " GeV"});
        }
    }

    void take_lepton_cuts(const ProcessInfo& info, double energy) {
        const double pt = cuts_.min_lepton_pt;
        if (checked("min-lepton-pt", pt, pt >= 0.0, "0 or more") > 0.0) {
            require_reach("min-lepton-pt", pt, 0.5 * energy);
            cut_settings_.push_back({"min-lepton-pt", to_text(pt)});
        }
        if (const double eta = cuts_.max_lepton_eta; eta != infinity) {
            max_lepton_sinh_ = std::sinh(checked_positive("max-lepton-eta", eta));
            cut_settings_.push_back({"max-lepton-eta", to_text(eta)});
        }
        if (has_cuts() && layout_.has_mixed_leptons) {
            refuse_input({cut_settings_.front().key, " needs the same charged leptons in every ",
                          "final state of the sum; make a sample for each kind of decay"});
        }
        if (has_cuts() && layout_.leptons.empty()) {
            refuse_input({cut_settings_.front().key, " needs charged leptons, and the matrix ",
                          "elements of process ", info.name, " have none; those of later decays, ",
                          "as of tops, can only be cut in the analysis"});
        }
    }

    void take_mass_range(const ProcessInfo& info, double energy) {
        if (cuts_.mass == Slice{}) {
            return;
        }
        take_slice("mass-range", cuts_.mass, energy);
        if (cuts_.mass.high <= info.min_mass) {
            refuse_input({"mass-range leaves no phase space: it ends at ", cuts_.mass.high,
                          " GeV, and process ", info.name, " starts at ", info.min_mass, " GeV"});
        }
        // With light partons, an emission changes what the cut takes for the Born final state.
        if (layout_.particles == layout_.born_particles) {
            max_mass_ = std::min(energy, cuts_.mass.high);
        }
    }

    void take_boson_pt(const ProcessInfo& info, double energy) {
        if (cuts_.boson_pt == Slice{}) {
            return;
        }
        if (!info.jet_cut || layout_.particles == 0) {
            refuse_input({"boson-pt is for a boson with a jet, and not for process ", info.name});
        }
        take_slice("boson-pt", cuts_.boson_pt, 0.5 * energy);
    }

    FinalStateLayout layout_;
    Cuts cuts_;
    Bias bias_;
    double boost_;
    double max_mass_;
    double max_lepton_sinh_ = infinity;
    Settings cut_settings_;
};

}  // namespace mcnlo::detail
