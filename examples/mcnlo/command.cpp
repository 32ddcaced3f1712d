#include "mcnlo/command.hpp"

#include "mcnlo/core/text.hpp"

namespace program {

OptionList output_option(const std::string& help) {
    return {{.key = "output", .kind = Kind::text, .fallback = "", .help = help, .required = true}};
}

OptionList seed_option() {
    return {{"seed", Kind::count, "1", "Of all random numbers"}};
}

OptionList events_option() {
    return {{"events", Kind::count, "100000", "How many events; 1e6 will do"}};
}

OptionList precision_option() {
    return {{"precision", Kind::number, "0.001", "The relative error wanted on the total"}};
}

std::uint64_t event_count(const Options& options) {
    const std::uint64_t events = options.count("events");
    if (events == 0 || events > 1'000'000'000'000'000) {
        options.reject("events", "from 1 to the limit of 1e15");
    }
    return events;
}

double wanted_precision(const Options& options) {
    const double precision = options.number("precision");
    if (precision < 1e-6 || precision >= 1.0) {
        options.reject("precision", "a relative error from 1e-6 to below 1");
    }
    return precision;
}

bool has_suffix(const std::string& name, const std::string& suffix) {
    const std::string lower = mcnlo::text::lower_case(name);
    return lower.ends_with(suffix) || lower.ends_with(suffix + ".gz");
}

bool has_hepmc_suffix(const std::string& name) {
    return has_suffix(name, ".hepmc") || has_suffix(name, ".hepmc3");
}

bool is_hepmc_output(const Options& options) {
    const std::string& name = options.text("output");
    const bool is_hepmc = has_hepmc_suffix(name);
    if (!is_hepmc && !has_suffix(name, ".lhe") && name != "/dev/null") {
        options.reject("output", "a name that ends in .lhe or .hepmc, with .gz to compress");
    }
    return is_hepmc;
}

}  // namespace program
