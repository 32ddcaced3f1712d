#include "mcnlo/toy/toy.hpp"

#include <cstddef>
#include <cstdint>
#include <iomanip>
#include <iostream>
#include <optional>
#include <span>
#include <sstream>
#include <string>
#include <vector>

#include "mcnlo/command.hpp"
#include "mcnlo/effect.hpp"
#include "mcnlo/io/output_file.hpp"

namespace program {
namespace {

namespace toy = mcnlo::toy;

toy::Function toy_q(const Options& options) {
    const double x_dead = options.number("x-dead");
    if (x_dead <= 0.0 || x_dead > 1.0) {
        options.reject("x-dead", "above 0 and at most 1");
    }
    const std::string& q = options.text("q");
    if (q == "one") {
        return toy::NoDeadZone{};
    }
    if (q == "sharp") {
        return toy::SharpDeadZone{x_dead};
    }
    return q == "smooth" ? toy::SmoothDeadZone{x_dead} : toy::SmoothDeadZone{x_dead, 2.0, 1.0, 8.0};
}

toy::Model toy_model(const Options& options) {
    const double born = options.number("born");
    const auto real = [born, r = options.numbers("real")](double x) {
        return born + x * (r[0] + x * (r[1] + x * r[2]));
    };
    toy::Parameters parameters{.a = options.number("a"),
                               .B = born,
                               .V = options.number("virtual"),
                               .R = real,
                               .Q = toy_q(options),
                               .x_0 = options.number("x0")};
    if (options.text("x-m") == "x") {
        parameters.x_M = [](double x) { return x; };
    } else if (options.text("x-m") != "1-x") {
        const double start = options.number("x-m");
        if (start < 0.0 || start > 1.0) {
            options.reject("x-m", "1-x, x, or a number from 0 to 1");
        }
        parameters.x_M = [start](double /*x*/) { return start; };
    }
    return toy::Model{parameters};
}

toy::Calculation toy_calculation(const Options& options) {
    const auto in = [model = toy_model(options)](const auto& scheme) {
        return toy::Calculation{model, scheme};
    };
    const std::string& scheme = options.text("scheme");
    if (scheme == "nlo") {
        return in(toy::NloSubtraction{options.number("rho")});
    }
    if (scheme == "nlo-slicing") {
        return in(toy::NloSlicing{options.number("delta")});
    }
    if (scheme == "lo") {
        return in(toy::McAtLo{});
    }
    if (scheme == "naive") {
        return in(toy::NaiveSubtraction{options.number("rho")});
    }
    if (scheme == "positive") {
        return in(toy::PositiveMatching{});
    }
    if (scheme == "slicing") {
        return in(toy::SlicedMatching{options.number("delta"), options.number("x-th")});
    }
    if (scheme == "phi-veto") {
        return in(toy::PhiSpaceVeto{options.number("delta-ps")});
    }
    return in(toy::ModifiedSubtraction{});
}

/// The spectra over the bin width, from events and in closed form.
std::string toy_table(const toy::Spectra& spectra, const toy::ClosedForm& closed,
                      Progress& progress) {
    std::ostringstream table;
    table << "low\thigh\ty\ty_error\ty_closed\tz\tz_error\tz_closed\n" << std::setprecision(8);
    for (std::size_t bin = 0; bin < spectra.bins(); ++bin) {
        const double low = spectra.edge(bin);
        const double high = spectra.edge(bin + 1);
        progress.update(low);
        table << low << '\t' << high;
        for (const double value :
             {spectra.y(bin).value, spectra.y(bin).error, closed.y_bin(low, high),
              spectra.z(bin).value, spectra.z(bin).error, closed.z_bin(low, high)}) {
            table << '\t' << value / (high - low);
        }
        table << '\n';
    }
    return table.str();
}

void report_toy(const mcnlo::Integration& result, double closed_total,
                const mcnlo::EventCounts& counts, Summary& summary) {
    // The toy has no unit, but scripts may read every command's summary alike.
    for (const std::string unit : {"", "_pb"}) {
        summary.set("sigma" + unit, result.integral.value);
        summary.set("sigma_error" + unit, result.integral.error);
    }
    summary.set("sigma_closed", closed_total);
    summary.set("events", counts.events);
    summary.set("negative_fraction", counts.negative_fraction());
    std::cout << "sigma = " << with_error(result.integral.value, result.integral.error)
              << " (closed form " << closed_total << ")\n";
    for (const std::string name : {"S", "H"}) {
        const mcnlo::NamedIntegral part = result.of(name);
        summary.set("I_" + name, part.integral.value);
        summary.set("J_" + name, part.absolute.value);
        std::cout << "I_" << name << " = " << part.integral.value << ", J_" << name << " = "
                  << part.absolute.value << '\n';
    }
    std::cout << counts.events << " events, " << percent(counts.negative_fraction())
              << " negative\n";
    if (result.outcome != mcnlo::Outcome::converged) {
        warn("the total did not reach --precision");
    }
}

Fingerprint toy_fingerprint(const Options& options) {
    mcnlo::Generator generator{toy_calculation(options),
                               {.threads = 1, .precision = 0.1, .max_evaluations = 10'000}};
    toy::Spectra spectra{1000};
    for (const toy::Event& event : generator.events(4096)) {
        spectra.fill(event);
    }
    Fingerprint print;
    for (std::size_t bin = 0; bin < spectra.bins(); ++bin) {
        print.numbers.insert(print.numbers.end(), {spectra.y(bin).value, spectra.z(bin).value});
    }
    return print;
}

void run_toy(const Options& options, Summary& summary) {
    const toy::Calculation calculation = toy_calculation(options);
    // The model takes all its parameters, whichever of them the scheme uses.
    const Options model_options = options.with("scheme", options.text("scheme"));
    static_cast<void>(toy_model(model_options));
    OptionList parameters = options.known();
    std::erase_if(parameters, [&](const Option& one) { return !model_options.was_read(one.key); });
    warn_of_idle(options, parameters, toy_fingerprint);
    const toy::ClosedForm closed{calculation};
    const std::uint64_t events = event_count(options);
    toy::Spectra spectra{options.count("bins")};
    std::optional<mcnlo::OutputFile> file;
    if (options.given("output")) {
        file.emplace(options.text("output"));
    } else {
        options.warn_of_no_effect("bins", "without --output");
    }

    Progress progress{"toy", options};
    const auto show = [&](const mcnlo::Progress& step) {
        const bool end_known = step.stage == mcnlo::Stage::generating && step.total > 0;
        progress.update(end_known ? double(step.done) / double(step.total) : -1.0);
    };
    mcnlo::Generator generator{calculation,
                               {.seed = options.count("seed"),
                                .threads = options.threads(),
                                .precision = wanted_precision(options),
                                .progress = show}};
    for (const toy::Event& event : generator.events(events)) {
        spectra.fill(event);
    }
    if (file) {
        file->write(toy_table(spectra, closed, progress));
        file->close();
    }
    progress.finish(std::to_string(events) + " events");
    report_toy(generator.integration(), closed.total(), generator.statistics().total, summary);
}

Command toy_command() {
    const OptionList own{
        {"scheme",
         Kind::choice,
         "modified",
         "How NLO and the shower are combined",
         {"modified", "positive", "naive", "slicing", "phi-veto", "lo", "nlo", "nlo-slicing"}},
        {"a", Kind::number, "0.3", "The coupling"},
        {"born", Kind::number, "2", "B, the Born term"},
        {"virtual", Kind::number, "1", "V, the finite virtual term"},
        {"real", Kind::numbers, "1 0.5 20", "The coefficients of x, x^2 and x^3 in R(x)", {}, 3},
        {"q",
         Kind::choice,
         "sharp",
         "Q(x): the paper's three dead zones, or none",
         {"sharp", "smooth", "steep", "one"}},
        {"x-dead", Kind::number, "0.6", "Where the dead zone starts"},
        {"x-m", Kind::number, "1-x", "x_M(x), where the shower of an H event starts", {"1-x", "x"}},
        {"x0", Kind::number, "0.02", "Where the shower stops"},
        {"rho", Kind::number, "0.001", "nlo, naive: events and counter-events merge below this"},
        {"delta", Kind::number, "0.0001", "slicing, nlo-slicing: the slicing parameter"},
        {"x-th", Kind::number, "0.6", "slicing: 1/x is integrated analytically up to this"},
        {"delta-ps", Kind::number, "0.6", "phi-veto: the boundary between S and H events"},
        {"bins", Kind::count, "50", "Bins from 0 to 1"},
        {"output", Kind::text, "", "A table of the y and z spectra, with tabs between columns"}};
    return {"toy", "The toy model of matching", Arguments::card,
            own + events_option() + seed_option() + precision_option(), run_toy};
}

const Registration toy_registration{toy_command};

}  // namespace
}  // namespace program
