#include "mcnlo/options.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/progress.hpp"
#include "mcnlo/sampling/usable_cores.hpp"
#include "mcnlo/spelling.hpp"

namespace program {
namespace {

namespace text = mcnlo::text;

/// Thrown with what a value must be.
struct Expected : std::runtime_error {
    using std::runtime_error::runtime_error;
};

std::vector<std::string> words_of(std::string_view value) {
    std::vector<std::string> words;
    for (auto word = text::next_word(value); !word.empty(); word = text::next_word(value)) {
        words.emplace_back(word);
    }
    return words;
}

bool is_digit_at(std::string_view word, std::size_t at) {
    return at < word.size() && word[at] >= '0' && word[at] <= '9';
}

/// TOML lets underscores group digits.
std::string ungrouped(std::string_view word) {
    std::string digits;
    for (std::size_t at = 0; at < word.size(); ++at) {
        if (word[at] != '_' || !is_digit_at(word, at - 1) || !is_digit_at(word, at + 1)) {
            digits += word[at];
        }
    }
    return digits;
}

std::optional<std::string> chosen(const Option& option, const std::string& word) {
    const auto found = std::ranges::find(option.choices, normal_key(word), normal_key);
    return found == option.choices.end() ? std::nullopt : std::optional{*found};
}

std::string choice_of(const Option& option, const std::string& word) {
    if (const auto choice = chosen(option, word)) {
        return *choice;
    }
    throw Expected{listed(option.choices, "or")};
}

std::string sum_of(const Option& option, const std::string& word) {
    const std::size_t plus = word.find('+');
    const auto first = chosen(option, word.substr(0, plus));
    if (!first) {
        throw Expected{listed(option.choices, "or") + ", or several joined by + without spaces"};
    }
    return plus == std::string::npos ? *first
                                     : *first + '+' + sum_of(option, word.substr(plus + 1));
}

std::string number_of(const Option& option, const std::string& word) {
    if (const auto choice = chosen(option, word)) {
        return *choice;
    }
    if (const auto number = text::to_number<double>(ungrouped(word))) {
        return mcnlo::text::to_text(*number + 0.0);
    }
    if (text::contains(word, ",")) {
        throw Expected{
            "written with a decimal point, without a decimal comma or thousands separators"};
    }
    if (text::lower_case(word).ends_with("ev")) {
        throw Expected{"a plain number, whose unit is GeV"};
    }
    std::vector<std::string> allowed = option.choices;
    allowed.emplace_back("a finite number");
    throw Expected{listed(allowed, "or")};
}

std::string numbers_of(const Option& option, const std::string& value) {
    std::vector<std::string> words = words_of(value);
    for (std::string& word : words) {
        if (word.ends_with(',')) {
            word.pop_back();
        }
        word = number_of(option, word);
    }
    if (words.size() != option.values) {
        throw Expected{std::to_string(option.values) + " numbers" +
                       (words.size() > option.values ? ", each without a decimal comma" : "")};
    }
    return joined(words, " ");
}

std::string count_of(const std::string& word) {
    const std::string digits = ungrouped(word);
    if (const auto count = text::to_number<std::uint64_t>(digits)) {
        return std::to_string(*count);
    }
    // In much of the world, 100.000 is a hundred thousand.
    const bool is_grouped = digits.size() > 4 && digits[digits.size() - 4] == '.' &&
                            digits.find_first_of("eE") == std::string::npos;
    if (is_grouped || text::contains(word, ",")) {
        throw Expected{"a whole number without a decimal comma or thousands separators"};
    }
    const auto number = text::to_number<double>(digits);
    if (!number || *number < 0.0 || *number != std::floor(*number)) {
        throw Expected{"a whole number that is not negative, such as 1000 or 1e6"};
    }
    if (*number >= 0x1p53) {
        throw Expected{"at most 9e15, or else in plain digits and below 2^64"};
    }
    return std::to_string(static_cast<std::uint64_t>(*number));
}

std::string normal_value(const Option& option, const std::string& value) {
    const std::string word{text::trimmed(value)};
    switch (option.kind) {
        case Kind::text:
        case Kind::lines:
            if (word.empty() || text::contains(value, {"\0", 1})) {
                throw Expected{"some text"};
            }
            return value;
        case Kind::texts: {
            if (text::contains(value, {"\0", 1})) {
                throw Expected{"some text"};
            }
            std::string spaced = word;
            std::ranges::replace(spaced, ',', ' ');
            spaced = text::trimmed(spaced);
            return spaced.empty() || text::lower_case(spaced) == "none" ? "none" : spaced;
        }
        case Kind::choice:
            return choice_of(option, word);
        case Kind::choices: {
            std::string spaced = text::lower_case(word);
            std::ranges::replace(spaced, ',', ' ');
            std::vector<std::string> words = words_of(spaced == "none" ? "" : spaced);
            for (std::string& one : words) {
                one = option.takes_sums ? sum_of(option, one) : choice_of(option, one);
            }
            return words.empty() ? "none" : joined(words, " ");
        }
        case Kind::number:
            return number_of(option, word);
        case Kind::numbers:
            return numbers_of(option, word);
        case Kind::count:
            return count_of(word);
        case Kind::flag:
            break;
    }
    const std::string lower = text::lower_case(word);
    if (lower == "true" || lower == "yes" || lower == "on" || lower == "1") {
        return "true";
    }
    if (lower == "false" || lower == "no" || lower == "off" || lower == "0") {
        return "false";
    }
    throw Expected{"true or false"};
}

}  // namespace

bool is_default(const Option& option, const std::string& value) {
    try {
        return normal_value(option, value) == normal_value(option, option.fallback);
    } catch (const Expected&) {
        return false;
    }
}

OptionList operator+(OptionList first, const OptionList& second) {
    for (const Option& option : second) {
        if (std::ranges::find(first, option.key, &Option::key) == first.end()) {
            first.push_back(option);
        }
    }
    return first;
}

Options::Options(OptionList known, std::vector<std::string> files)
    : known_{std::move(known)}, files_{std::move(files)} {}

void Options::set(const std::string& key, const std::string& value, const std::string& origin) {
    try {
        given_[key] = {normal_value(option(key), value), origin};
    } catch (const Expected& expected) {
        throw mcnlo::InputError{origin + " must be " + expected.what() + ", not " +
                                text::quote(value)};
    }
}

void Options::adopt(const mcnlo::Settings& settings, const std::string& source) {
    for (const auto& [key, value] : settings) {
        if (knows(key) && !given(key)) {
            set(key, value, std::string{source}.append(": ").append(key));
            given_.at(key).is_adopted = true;
        }
    }
}

const Option& Options::option(const std::string& key) const {
    const auto found = std::ranges::find(known_, key, &Option::key);
    if (found == known_.end()) {
        throw std::logic_error{"the command has no option " + key};
    }
    return *found;
}

bool Options::knows(const std::string& key) const {
    return std::ranges::find(known_, key, &Option::key) != known_.end();
}

bool Options::given(const std::string& key) const {
    return given_.contains(key);
}

std::string Options::origin(const std::string& key) const {
    return given(key) ? given_.at(key).origin : "--" + key;
}

const std::string& Options::text(const std::string& key) const {
    use_->read.insert(key);
    return recorded(key);
}

const std::string& Options::recorded(const std::string& key) const {
    return given(key) ? given_.at(key).text : option(key).fallback;
}

std::vector<std::string> Options::words(const std::string& key) const {
    return words_of(text(key) == "none" ? "" : text(key));
}

std::vector<std::string> Options::lines(const std::string& key) const {
    std::vector<std::string> all;
    for (std::string_view rest = text(key); !rest.empty();) {
        if (const std::string_view line = text::trimmed(text::next_line(rest)); !line.empty()) {
            all.emplace_back(line);
        }
    }
    return all;
}

double Options::number(const std::string& key) const {
    return numbers(key).at(0);
}

std::vector<double> Options::numbers(const std::string& key) const {
    std::vector<double> values;
    for (const std::string& word : words(key)) {
        const auto value =
            word == "inf" ? std::numeric_limits<double>::infinity() : text::to_number<double>(word);
        if (!value) {
            reject(key, "a number");
        }
        values.push_back(*value);
    }
    return values;
}

std::uint64_t Options::count(const std::string& key) const {
    return std::stoull(count_of(text(key)));
}

bool Options::flag(const std::string& key) const {
    return text(key) == "true";
}

unsigned Options::threads() const {
    const std::uint64_t wanted = count("threads");
    if (wanted > 1024) {
        reject("threads", "at most 1024");
    }
    return wanted == 0 ? mcnlo::usable_cores() : static_cast<unsigned>(wanted);
}

mcnlo::Settings Options::settings() const {
    mcnlo::Settings all;
    for (const Option& one : known_) {
        if (!recorded(one.key).empty()) {
            all.push_back({one.key, recorded(one.key)});
        }
    }
    return all;
}

bool Options::is_deliberate(const std::string& key) const {
    return given(key) && !given_.at(key).is_adopted &&
           (origin(key) == "--" + key || !is_default(option(key), recorded(key)));
}

Options Options::with(const std::string& key, const std::string& value) const {
    Options other = *this;
    other.use_ = std::make_shared<Use>();
    other.set(key, value, origin(key));
    return other;
}

void Options::warn_of_no_effect(const std::string& key, const std::string& reason) const {
    if (is_deliberate(key) && use_->warned_of.insert(key).second) {
        warn(origin(key) + " has no effect " + reason);
    }
}

void Options::warn_of_unread() const {
    for (const Option& one : known_) {
        if (!was_read(one.key) && !one.key.ends_with("checksum")) {
            warn_of_no_effect(one.key);
        }
    }
}

void Options::reject(const std::string& key, const std::string& expected) const {
    throw mcnlo::InputError{origin(key) + " must be " + expected + ", not " +
                            text::printable(text(key))};
}

}  // namespace program
