#include "mcnlo/command_line.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cctype>
#include <filesystem>
#include <iostream>
#include <map>
#include <system_error>
#include <utility>

#include "mcnlo/card.hpp"
#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/core/version.hpp"
#include "mcnlo/pdf_sets.hpp"
#include "mcnlo/spelling.hpp"

namespace program {
namespace {

using mcnlo::InputError;
using mcnlo::text::quote;

template <class Named, class Name>
std::vector<std::string> names_of(const std::vector<Named>& all, Name name) {
    std::vector<std::string> names(all.size());
    std::ranges::transform(all, names.begin(), name);
    return names;
}

/// The names of the commands that have an option.
std::vector<std::string> users_of(const std::string& key, const std::vector<Command>& commands) {
    std::vector<std::string> names;
    for (const Command& command : commands) {
        if (Options{command.options}.knows(key)) {
            names.push_back(command.name);
        }
    }
    return names;
}

void print_overview(const std::vector<Command>& commands) {
    std::cout << "mcnlo " << mcnlo::version << ": NLO QCD events matched to parton showers\n"
              << "Usage: mcnlo COMMAND [OPTIONS]\n\nCommands:\n";
    for (const Command& command : commands) {
        std::cout << "  " << (command.name + std::string(14, ' ')).substr(0, 14)
                  << command.description << '\n';
    }
    std::cout << "\nmcnlo plan COMMAND [OPTIONS] says which shower a job needs.\n"
              << "mcnlo COMMAND --help lists a command's options. To start:\n"
              << "  mcnlo generate --process ww --events 1e5 --output ww.lhe\n";
}

std::string value_name(const Option& option) {
    switch (option.kind) {
        case Kind::choice:
        case Kind::choices:
            return "NAME";
        case Kind::number:
        case Kind::numbers:
            return "NUMBER";
        case Kind::count:
            return "COUNT";
        default:
            return "TEXT";
    }
}

void add_option(CLI::App& app, const Option& option) {
    std::string help = option.help;
    if (option.kind == Kind::choice || option.kind == Kind::choices) {
        help += ": " + joined(option.choices, ", ");
    }
    if (option.required) {
        help += " (required)";
    } else if (!option.fallback.empty() && option.kind != Kind::flag) {
        help += " [" + option.fallback + "]";
    }
    if (option.kind == Kind::flag) {
        app.add_flag("--" + option.key)->description(help)->group(option.group);
        return;
    }
    CLI::Option* const added = app.add_option("--" + option.key);
    added->description(help)->group(option.group)->type_name(value_name(option));
    if (option.kind == Kind::choices || option.kind == Kind::texts) {
        added->expected(1, -1)->allow_extra_args()->take_all();
    } else if (option.kind == Kind::lines) {
        added->expected(1)->take_all();
    } else {
        added->expected(static_cast<int>(option.values))->take_last();
    }
}

/// Gives flags their normal spelling, and names the nearest one for any that is unknown.
void check_flags(std::vector<std::string>& arguments, const Command& command,
                 const std::vector<Command>& commands) {
    const Options options{command.options};
    for (auto at = arguments.begin(); at != arguments.end() && *at != "--"; ++at) {
        const bool is_short = at->size() > 1 && at->front() == '-' &&
                              std::isalpha(static_cast<unsigned char>((*at)[1])) != 0;
        if (*at == "-h" || *at == "-inf" || (!at->starts_with("--") && !is_short)) {
            continue;
        }
        const std::size_t end = std::min(at->find('='), at->size());
        const std::size_t begin = is_short ? 1 : 2;
        const std::string key = normal_key(at->substr(begin, end - begin));
        if (!options.knows(key) && key != "help") {
            const auto users = users_of(key, commands);
            throw InputError{users.empty()
                                 ? "unknown option " + quote(at->substr(0, end)) +
                                       "; did you mean --" +
                                       nearest(key, names_of(command.options, &Option::key)) + "?"
                                 : "--" + key + " is an option of " + listed(users, "and") +
                                       ", not of " + command.name};
        }
        // CLI11 would take the next flag for the value.
        const auto option = std::ranges::find(command.options, key, &Option::key);
        const bool is_bare =
            end + 1 == at->size() ||
            (end == at->size() && (at + 1 == arguments.end() || at[1].starts_with("--")));
        if (key != "help" && option->kind != Kind::flag && is_bare) {
            throw InputError{"--" + key + " needs a value"};
        }
        at->replace(0, end, "--" + key);
    }
}

bool is_default_somewhere(const CardEntry& entry, const std::vector<Command>& commands) {
    return std::ranges::any_of(commands, [&](const Command& command) {
        const auto option = std::ranges::find(command.options, entry.key, &Option::key);
        return option != command.options.end() && is_default(*option, entry.value);
    });
}

/// One card may serve several commands, so the keys of others are no error.
void apply_card(const std::string& path, Options& options, const Command& command,
                const std::vector<Command>& commands) {
    const std::vector<CardEntry> entries = read_card(path);
    if (entries.empty()) {
        warn(path + " sets nothing");
    }
    for (const CardEntry& entry : entries) {
        const auto& [key, value, place] = entry;
        const auto users = users_of(key, commands);
        const auto option = std::ranges::find(command.options, key, &Option::key);
        if (options.given(key) && option->kind == Kind::lines) {
            options.set(key, value + '\n' + options.recorded(key), options.origin(key));
        } else if (options.knows(key)) {
            // A card's checksum is that of the card's densities, not of those that a flag chose.
            const std::string guarded = guarded_by(key);
            const bool is_overridden =
                options.given(key) || (key.ends_with("checksum") && options.given(guarded) &&
                                       options.origin(guarded) == "--" + guarded);
            if (!is_overridden) {
                options.set(key, value, std::string{place}.append(": ").append(key));
            }
        } else if (users.empty()) {
            throw InputError{place + ": unknown key " + quote(key) + "; did you mean " +
                             nearest(key, names_of(command.options, &Option::key)) + "?"};
        } else if (!is_default_somewhere(entry, commands)) {
            warn(std::string{place}
                     .append(": ")
                     .append(key)
                     .append(" has no effect, since ")
                     .append(command.name)
                     .append(" does not use it"));
        }
    }
}

void check_arguments(const Command& command, const std::vector<std::string>& files) {
    if (command.arguments != Arguments::card && files.empty()) {
        throw InputError{command.name + " needs a file to read; see mcnlo " + command.name +
                         " --help"};
    }
    if (command.arguments != Arguments::files && files.size() > 1) {
        throw InputError{command.name + " takes one " +
                         (command.arguments == Arguments::card ? "card" : "file") + ", but got " +
                         quote(files[0]) + " and " + quote(files[1])};
    }
}

}  // namespace

std::optional<Invocation> parse_command_line(std::vector<std::string> arguments,
                                             const std::vector<Command>& commands) {
    const std::vector<std::string> names = names_of(commands, &Command::name);
    if (arguments.empty()) {
        throw InputError{"a command is needed: " + listed(names, "or") + "; see mcnlo --help"};
    }
    const std::string name = normal_key(arguments.front());
    if (name == "--version") {
        std::cout << "mcnlo " << mcnlo::version << '\n';
        return std::nullopt;
    }
    if (name == "--help" || name == "-h" || name == "help") {
        print_overview(commands);
        return std::nullopt;
    }
    const auto command = std::ranges::find(commands, name, &Command::name);
    if (command == commands.end()) {
        throw InputError{name.starts_with('-')
                             ? "the command comes first: " + listed(names, "or")
                             : "unknown command " + quote(name) + "; did you mean " +
                                   nearest(name, names) + "?"};
    }
    arguments.erase(arguments.begin());
    check_flags(arguments, *command, commands);

    CLI::App app{command->description, "mcnlo " + name};
    app.get_formatter()->column_width(30);
    std::vector<std::string> files;
    const bool takes_card = command->arguments == Arguments::card;
    app.add_option(
           takes_card ? "CARD" : "FILE", files,
           takes_card ? "A TOML file with the options' names as keys; flags win" : "To read")
        ->type_name("");
    for (const Option& option : command->options) {
        add_option(app, option);
    }
    try {
        std::ranges::reverse(arguments);
        app.parse(arguments);
    } catch (const CLI::CallForHelp&) {
        std::cout << app.help();
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        throw InputError{error.what()};
    }

    std::map<std::string, std::string> flags;
    for (const Option& option : command->options) {
        std::vector<std::string> values = app.get_option("--" + option.key)->reduced_results();
        // A list of names swallows the files that follow it.
        const auto is_file = [&](const std::string& value) {
            std::error_code absent;
            return option.kind == Kind::texts
                       ? value.ends_with(".toml") || std::filesystem::is_regular_file(value, absent)
                       : option.kind == Kind::choices && value.find_first_of("./") != value.npos;
        };
        while (values.size() > 1 && is_file(values.back())) {
            files.insert(files.begin(), values.back());
            values.pop_back();
        }
        if (!values.empty()) {
            flags[option.key] = option.kind == Kind::flag
                                    ? values.back()
                                    : joined(values, option.kind == Kind::lines ? "\n" : " ");
        }
    }
    Invocation invocation{
        &*command, Options{command->options, takes_card ? std::vector<std::string>{} : files},
        takes_card && !files.empty() ? files.front() : ""};
    for (const auto& [key, value] : flags) {
        invocation.options.set(key, value, "--" + key);
    }
    check_arguments(*command, files);
    if (takes_card && !files.empty()) {
        apply_card(invocation.card, invocation.options, *command, commands);
    }
    for (const Option& option : command->options) {
        if (option.required && !invocation.options.given(option.key)) {
            throw InputError{name + " needs --" + option.key + ": " + option.help};
        }
    }
    return invocation;
}

}  // namespace program
