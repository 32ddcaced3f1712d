#pragma once

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/pdf/any_density.hpp"
#include "mcnlo/pdf/detail/beam.hpp"
#include "mcnlo/shower/builtin_shower_options.hpp"
#include "mcnlo/shower/detail/builtin/engine.hpp"

namespace mcnlo {

/// An angular-ordered parton shower after HERWIG 6.5 (Corcella et al., hep-ph/0011363), for the S
/// and H events of a run matched with Herwig6Shower. Copies share their tables.
class BuiltinShower {
public:
    /// RunInfo::shower of events that have been through it.
    static constexpr const char* showered = "showered";

    /// `run` gives the beams, the projection and the seed.
    BuiltinShower(RunInfo run, AnyDensity density, ShowerOptions options = {})
        : run_{std::move(run)} {
        check_run(options);
        check_options(options);
        options.retry = options.retry.value_or(Retry::forced);
        const double log_lambda =
            options.lambda > 0.0 ? std::log(options.lambda) : log_lambda_of(density);
        const detail::angular::Kept kept = projection();
        record(density, options, options.lambda > 0.0 ? options.lambda : std::exp(log_lambda));
        engine_ = std::make_shared<const detail::angular::Engine>(
            run_, std::move(density), options, detail::angular::Coupling{log_lambda}, kept);
    }

    /// Showers `event` into `result`, which may be the same object. The outcome depends on the
    /// seed and the event, with its number, alone; any thread may call it. No event is lost,
    /// so it returns true.
    bool operator()(const Event& event, Event& result) const {
        engine_->shower(event, result);
        return true;
    }

    /// The same into a new event, which is always there.
    [[nodiscard]] std::optional<Event> operator()(const Event& event) const {
        Event result;
        engine_->shower(event, result);
        return result;
    }

    /// For files of showered events. Its commands make Pythia 8 hadronize them, and no more.
    [[nodiscard]] const RunInfo& run_info() const { return run_; }

private:
    [[nodiscard]] std::string setting(const std::string& key) const {
        const auto found = std::ranges::find(run_.settings, key, &Setting::key);
        return found == run_.settings.end() ? std::string{} : found->value;
    }

    void check_run(const ShowerOptions& options) const {
        if (run_.shower == showered) {
            throw InputError{"the events are already showered"};
        }
        if (setting("process") == "ttbar" || setting("process").starts_with("single-top")) {
            throw InputError{
                "the built-in shower is for colour singlets, and has no top quarks: shower the "
                "events of " +
                setting("process") + " with Pythia 8"};
        }
        if (run_.shower != "herwig6") {
            throw InputError{(run_.shower.empty() ? "the events do not say which shower they are "
                                                    "matched to"
                                                  : "the events are matched to " + run_.shower) +
                             ", and the built-in shower needs events made with shower herwig6"};
        }
        if (setting("matching") == "positive" && setting("order") != "lo" && !options.damping) {
            throw InputError{"events of positive matching need damping = damping_of(matched)"};
        }
        if (!setting("pdf-2").empty() && !options.pdf_2) {
            throw InputError{"the second beam has the PDF " + setting("pdf-2") +
                             ", which the shower needs as ShowerOptions::pdf_2"};
        }
        for (const Leg leg : detail::both_legs) {
            if (run_.beams[leg] != 2212 && run_.beams[leg] != -2212) {
                throw InputError{"the built-in shower needs protons or antiprotons, not beams of " +
                                 std::to_string(run_.beams[leg])};
            }
            detail::checked_positive("a beam's energy", run_.beam_energies[leg]);
        }
    }

    static void check_options(const ShowerOptions& options) {
        const double lambda = options.lambda;
        detail::checked("shower-lambda", lambda, lambda >= 0.0 && lambda < 1.0, "in [0, 1) GeV");
        for (const auto& [name, value] : {std::pair{"shower-quark-cutoff", options.quark_cutoff},
                                          std::pair{"shower-gluon-cutoff", options.gluon_cutoff}}) {
            detail::checked(name, value, value >= 0.01 && value <= 20.0, "in [0.01, 20] GeV");
        }
        detail::checked("shower-spacelike-cutoff", options.spacelike_cutoff,
                        options.spacelike_cutoff >= 1.0 && options.spacelike_cutoff <= 20.0,
                        "in [1, 20] GeV");
        detail::checked_positive("shower-h-veto-factor", options.h_veto_factor);
    }

    [[nodiscard]] static double log_lambda_of(const AnyDensity& density) {
        using detail::angular::Coupling;
        const double alpha_s = density.alpha_s(Coupling::z_mass);
        return Coupling::log_lambda_for(
            detail::checked("without shower-lambda, the PDF's alpha_s(mZ)", alpha_s,
                            alpha_s > 0.0 && alpha_s <= 0.15, "in (0, 0.15]"));
    }

    [[nodiscard]] detail::angular::Kept projection() const {
        const std::string name = setting("projection");
        if (name != "rapidity" && name != "longitudinal") {
            throw InputError{
                "the built-in shower needs the projection rapidity or longitudinal, not \"" + name +
                '"'};
        }
        return name == "rapidity" ? detail::angular::Kept::rapidity
                                  : detail::angular::Kept::longitudinal_momentum;
    }

    void record_if_other(const std::string& option, const Settings& density) {
        const bool is_same = same_density(run_.settings, density, option);
        for (const auto& [key, value] : density) {
            if (!is_same && setting(key) != value) {
                run_.settings.push_back({"shower-" + key, value});
            }
        }
    }

    void record(const AnyDensity& density, const ShowerOptions& options, double lambda) {
        using detail::to_text;
        detail::append(run_.settings,
                       {{"shower-lambda", to_text(lambda)},
                        {"shower-quark-cutoff", to_text(options.quark_cutoff)},
                        {"shower-gluon-cutoff", to_text(options.gluon_cutoff)},
                        {"shower-spacelike-cutoff", to_text(options.spacelike_cutoff)},
                        {"shower-h-veto-factor", to_text(options.h_veto_factor)},
                        {"shower-retry", options.retry == Retry::event ? "event" : "forced"}});
        if (options.seed && *options.seed != run_.seed) {
            run_.settings.push_back({"shower-seed", std::to_string(*options.seed)});
        }
        record_if_other("pdf", density.settings());
        if (options.pdf_2) {
            record_if_other("pdf-2", detail::of_second_beam(options.pdf_2->settings()));
        }
        run_.shower = showered;
        // Bosons that Pythia decays to quarks still need its shower.
        run_.shower_commands.insert(run_.shower_commands.begin(),
                                    {"PartonLevel:ISR = off", "PartonLevel:FSRinProcess = off",
                                     "PartonLevel:MPI = off", "BeamRemnants:primordialKT = off"});
    }

    RunInfo run_;
    std::shared_ptr<const detail::angular::Engine> engine_;
};

}  // namespace mcnlo
