#include "mcnlo/effect.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/spelling.hpp"

namespace program {
namespace {

/// The default, each choice, and numbers a little below and above the present ones.
std::vector<std::string> other_values(const Options& options, const Option& option) {
    std::vector<std::string> values = option.choices;
    values.insert(values.begin(), option.fallback);
    if (option.kind == Kind::number || option.kind == Kind::numbers || option.kind == Kind::count) {
        for (const double factor : {0.9, 1.1}) {
            std::vector<std::string> words = options.words(option.key);
            if (words.empty()) {
                words.emplace_back("none");  // A limit that is not set.
            }
            for (std::string& word : words) {
                const double number = mcnlo::text::to_number<double>(word).value_or(100.0);
                word = mcnlo::text::to_text(option.kind == Kind::count ? number + 7.0
                                            : number == 0.0            ? 0.5
                                                                       : factor * number);
            }
            values.push_back(joined(words, " "));
        }
    }
    std::erase(values, options.recorded(option.key));
    return values;
}

bool are_alike(const Fingerprint& a, const Fingerprint& b) {
    // Terms that cancel exactly may leave the error of a quadrature.
    const auto is_close = [](double x, double y) {
        return !(std::abs(x - y) > 1e-7 * std::abs(x));
    };
    return a.texts == b.texts && std::ranges::equal(a.numbers, b.numbers, is_close);
}

}  // namespace

void warn_of_idle(const Options& options, const OptionList& candidates,
                  const std::function<Fingerprint(const Options&)>& fingerprint) {
    std::optional<Fingerprint> own;
    for (const Option& option : candidates) {
        if (option.kind == Kind::text || !options.is_deliberate(option.key)) {
            continue;
        }
        const Options same = options.with(option.key, options.recorded(option.key));
        if (!own) {
            own = fingerprint(same);
        }
        bool is_idle = false;
        for (const std::string& value : other_values(same, option)) {
            try {
                is_idle = are_alike(*own, fingerprint(options.with(option.key, value)));
            } catch (const mcnlo::Error&) {
                continue;  // The value does not go with the other options.
            }
            if (!is_idle) {
                break;
            }
        }
        if (is_idle) {
            options.warn_of_no_effect(option.key);
        }
    }
}

}  // namespace program
