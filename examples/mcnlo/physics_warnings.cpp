#include "mcnlo/physics_warnings.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <set>
#include <string>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/effect.hpp"
#include "mcnlo/matching/matched.hpp"
#include "mcnlo/physics.hpp"
#include "mcnlo/progress.hpp"
#include "mcnlo/sample_options.hpp"
#include "mcnlo/subtraction/fixed_order.hpp"
#include "mcnlo/subtraction/negative_densities.hpp"

namespace program {
namespace {

using mcnlo::Pack;

/// Calls `visit(point, sample)` at fixed points of an integrand, and notes its values.
template <mcnlo::Integrand Term, class Visit>
void scan(const Term& term, Fingerprint& print, const Visit& visit) {
    mcnlo::RandomStream random{0, "effect"};
    std::vector<Pack> point(term.dimensions());
    for (std::size_t done = 0; done < 256; done += mcnlo::lanes) {
        for (Pack& coordinate : point) {
            for (std::size_t lane = 0; lane < mcnlo::lanes; ++lane) {
                coordinate.set(lane, random.uniform());
            }
        }
        const mcnlo::Sample<Pack> sample = term.evaluate(point);
        for (std::size_t lane = 0; lane < mcnlo::lanes; ++lane) {
            print.numbers.push_back(sample.value[lane]);
        }
        visit(point, sample);
    }
}

void note_event(const mcnlo::Event& event, Fingerprint& print) {
    print.numbers.insert(print.numbers.end(), {event.shower_scale, event.alpha_s, event.alpha_qed});
    for (const mcnlo::Particle& particle : event.particles) {
        print.numbers.insert(print.numbers.end(), {static_cast<double>(particle.id),
                                                   particle.momentum.e, particle.mass});
    }
}

/// Makes the event at the point of largest weight, since only points with a weight can have one.
template <mcnlo::EventClass Class>
void note_event_at(const Class& kind, std::vector<Pack> point, const mcnlo::Sample<Pack>& sample,
                   Fingerprint& print) {
    std::size_t best = 0;
    for (std::size_t lane = 1; lane < mcnlo::lanes; ++lane) {
        best = sample.magnitude[lane] > sample.magnitude[best] ? lane : best;
    }
    if (sample.magnitude[best] > 0.0) {
        for (Pack& coordinate : point) {
            coordinate = Pack{coordinate[best]};
        }
        mcnlo::RandomStream random{0, "effect"};
        mcnlo::Event event;
        kind.fill({point, {sample.value[best], sample.magnitude[best], sample.label[best]}, 1.0},
                  random, std::array{&event});
        note_event(event, print);
    }
}

/// Leaves out lines such as "25:m0 = 125" about a particle that the shower will not meet.
void note_shower(const mcnlo::RunInfo& run, const mcnlo::ProcessInfo& process, Fingerprint& print) {
    std::set<int> met;
    for (const mcnlo::OutgoingParticle& particle : process.outgoing) {
        met.insert(std::abs(particle.id));
    }
    // The decays of Higgs bosons and top quarks make further bosons.
    if (met.contains(25)) {
        met.insert({23, 24});
    }
    if (met.contains(6)) {
        met.insert(24);
    }
    print.texts.push_back(run.shower);
    for (const std::string& line : run.shower_commands) {
        const auto code = mcnlo::text::to_number<int>(line.substr(0, line.find(':')));
        if (!code || met.contains(*code)) {
            print.texts.push_back(line);
        }
    }
}

Fingerprint fingerprint_of(const Options& options, const mcnlo::AnyDensity& density,
                           Product product) {
    const auto process = make_process(options);
    Fingerprint print{{}, {options.text("beams")}};
    for (const mcnlo::OutgoingParticle& particle : process.info().outgoing) {
        print.numbers.push_back(particle.id);
    }
    if (const auto& cut = process.info().jet_cut) {
        // A few points would miss the rare ones that these decide on. Only real emission at fixed
        // order is clustered.
        const bool clusters = product == Product::histograms && options.text("order") == "nlo";
        print.texts.push_back(mcnlo::text::to_text(cut->max_y));
        print.numbers.insert(print.numbers.end(), {cut->min_pt, clusters ? cut->radius : 0.0});
    }
    if (product == Product::histograms) {
        const mcnlo::FixedOrder calculation{process, make_collider(options),
                                            make_calculation(options, density)};
        for (const auto& term : calculation.integrands()) {
            scan(term, print, [](const auto&... /*unused*/) {});
        }
        return print;
    }
    const mcnlo::Matched matched = make_matched(options, density);
    for (const auto& kind : matched.event_classes()) {
        scan(kind, print, [&](const std::vector<Pack>& point, const mcnlo::Sample<Pack>& sample) {
            if (product == Product::events) {
                note_event_at(kind, point, sample, print);
            }
        });
    }
    if (product == Product::events) {
        note_shower(matched.run_info({}), process.info(), print);
    }
    return print;
}

}  // namespace

void warn_of_idle_physics(const Options& options, const mcnlo::AnyDensity& density, Product product,
                          const mcnlo::Settings& used) {
    OptionList candidates;
    for (const Option& option : calculation_options() + matching_options()) {
        const std::string& key = option.key;
        // Few of the trial points would pass narrow cuts, so the trials are made without them.
        if (key == "variations" || key == "pdf-variations" ||
            Options{sample_options()}.knows(key) || !options.is_deliberate(key)) {
            continue;
        }
        const auto value = mcnlo::find_setting(used, key);
        if (option.kind == Kind::choices && value &&
            options.recorded(key).starts_with(*value + ' ')) {
            options.warn_of_no_effect(key, "beyond " + *value + " in this process");
        }
        // A card that mcnlo wrote holds the number that a default of 0 stood for.
        if (option.kind != Kind::count || options.origin(key) == "--" + key ||
            mcnlo::find_setting(
                make_matched(inclusive(options.with(key, option.fallback)), density).settings(),
                key) != value) {
            candidates.push_back(option);
        }
    }
    for (const char* const key : {"variations", "pdf-variations"}) {
        if (product == Product::cross_section && !options.words(key).empty()) {
            options.warn_of_no_effect(key, "on the cross section; they are weights of events");
        }
    }
    if (product == Product::cross_section && options.number("bias") != 0.0) {
        options.warn_of_no_effect("bias", "on the cross section");
    }
    warn_of_idle(options, candidates, [&](const Options& tried) {
        return fingerprint_of(inclusive(tried), density, product);
    });
}

void warn_of_negative_densities(const Options& options, const mcnlo::AnyDensity& density,
                                const mcnlo::Estimate& cross_section) {
    const auto [shift, matters] = mcnlo::negative_density_effect(
        make_process(options), make_collider(options),
        make_calculation(without_weights(options), density), cross_section, options.threads());
    if (matters) {
        warn(
            "negative parton densities make this result unreliable: with the negative values of "
            "the pdf " +
            options.text("pdf") + (options.given("pdf-2") ? " and " + options.text("pdf-2") : "") +
            " set to zero, the cross section would be " +
            with_error(cross_section.value - shift.value,
                       std::hypot(shift.error, cross_section.error)) +
            " pb. Data hardly constrain a set at such x and scales; choose one that stays "
            "positive with --pdf, such as CT18NLO, and compare several");
    }
}

}  // namespace program
