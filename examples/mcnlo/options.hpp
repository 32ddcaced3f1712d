#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "mcnlo/core/settings.hpp"

namespace program {

/// What an option's values must be. They are checked before a command runs.
enum class Kind {
    text,     ///< Anything, such as a file's name.
    lines,    ///< Texts, one for each use of the flag. They add to a card's, which is an array.
    texts,    ///< Any number of words, or "none".
    choice,   ///< One of `choices`, in any letter case.
    choices,  ///< Any number of `choices`, or "none".
    number,   ///< One finite number, or one of `choices`.
    numbers,  ///< Exactly `values` finite numbers.
    count,    ///< A whole number from 0 to 2^64 - 1, which may be written as 1e6.
    flag      ///< No value on the command line; true or false in a card.
};

/// A flag `--key`, and the same key in a card.
struct Option {
    std::string key;
    Kind kind;
    std::string fallback;  ///< The default. Several values are separated by spaces.
    std::string help;
    std::vector<std::string> choices{};
    std::size_t values = 1;
    bool required = false;
    std::string group = "Options";  ///< Its heading in --help.
    bool takes_sums = false;        ///< Whether each of its values may join choices, as in e+mu.
};

using OptionList = std::vector<Option>;

/// Whether `value`, as it was typed, is the option's default.
[[nodiscard]] bool is_default(const Option& option, const std::string& value);

/// Joins lists of options. Of two with one key, the first counts.
[[nodiscard]] OptionList operator+(OptionList first, const OptionList& second);

/// The checked values of a command's options: from flags, else the card, else the defaults.
/// It notes which values are read, also through its copies, so only one thread may read them.
class Options {
public:
    explicit Options(OptionList known, std::vector<std::string> files = {});

    /// Checks `value` and stores it. `origin` starts messages: "--key", or "card.toml:3: key".
    void set(const std::string& key, const std::string& value, const std::string& origin);
    /// Takes the values that a file records, for the known options that the user left open.
    void adopt(const mcnlo::Settings& settings, const std::string& source);

    [[nodiscard]] bool knows(const std::string& key) const;
    /// Whether the user chose a value.
    [[nodiscard]] bool given(const std::string& key) const;
    /// Where the value came from, to start a message with.
    [[nodiscard]] std::string origin(const std::string& key) const;

    /// The value, for a record of the run. Unlike the functions below, this is no use of it.
    [[nodiscard]] const std::string& recorded(const std::string& key) const;
    /// Choices come in lower case, and numbers in their shortest form.
    [[nodiscard]] const std::string& text(const std::string& key) const;
    [[nodiscard]] std::vector<std::string> words(const std::string& key) const;
    [[nodiscard]] std::vector<std::string> lines(const std::string& key) const;
    [[nodiscard]] double number(const std::string& key) const;
    [[nodiscard]] std::vector<double> numbers(const std::string& key) const;
    [[nodiscard]] std::uint64_t count(const std::string& key) const;
    [[nodiscard]] bool flag(const std::string& key) const;
    /// --threads, with the number of usable cores as its default.
    [[nodiscard]] unsigned threads() const;

    /// The arguments of a command that takes files.
    [[nodiscard]] const std::vector<std::string>& files() const { return files_; }
    [[nodiscard]] const OptionList& known() const { return known_; }
    /// Every option that has a value.
    [[nodiscard]] mcnlo::Settings settings() const;

    /// Whether the user should hear of it if the option does nothing: it is a flag, or a card's key
    /// with another value than the default. Cards that mcnlo writes hold every key.
    [[nodiscard]] bool is_deliberate(const std::string& key) const;
    [[nodiscard]] bool was_read(const std::string& key) const { return use_->read.contains(key); }
    /// A copy with another value, whose reads do not count.
    [[nodiscard]] Options with(const std::string& key, const std::string& value) const;
    /// Warns, once, that a deliberate option has no effect.
    void warn_of_no_effect(const std::string& key, const std::string& reason = "on this run") const;
    /// Does so for each option that was never read. Checksums only guard other options.
    void warn_of_unread() const;

    /// Throws InputError: "--key must be EXPECTED, not VALUE", with the card's line if it has one.
    [[noreturn]] void reject(const std::string& key, const std::string& expected) const;

private:
    struct Value {
        std::string text;
        std::string origin;
        bool is_adopted = false;
    };
    struct Use {
        std::set<std::string> read;
        std::set<std::string> warned_of;
    };

    [[nodiscard]] const Option& option(const std::string& key) const;

    OptionList known_;
    std::vector<std::string> files_;
    std::map<std::string, Value> given_;
    std::shared_ptr<Use> use_ = std::make_shared<Use>();
};

}  // namespace program
