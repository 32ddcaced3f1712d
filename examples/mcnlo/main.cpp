#include <algorithm>
#include <chrono>
#include <exception>
#include <filesystem>
#include <iostream>
#include <new>
#include <optional>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "mcnlo/command.hpp"
#include "mcnlo/command_line.hpp"
#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/core/version.hpp"
#include "mcnlo/io/output_file.hpp"
#include "mcnlo/pythia_job.hpp"
#include "mcnlo/signals.hpp"

namespace program {
namespace {

std::vector<Command> registered_commands() {
    const OptionList common{
        {"threads", Kind::count, "0", "0 is one for each usable core; no result depends on it"},
        {"summary", Kind::text, "", "A JSON file for the results and the settings"},
        {"quiet", Kind::flag, "false", "Show no progress"}};
    std::vector<Command> commands;
    for (const Registration* entry = Registration::first; entry != nullptr; entry = entry->next) {
        commands.push_back(entry->command());
        commands.back().options = commands.back().options + common;
    }
    std::ranges::sort(commands, {}, &Command::name);
    return commands;
}

/// No file may be written over one that the same command reads or writes.
void refuse_collisions(const Invocation& invocation) {
    namespace fs = std::filesystem;
    const Options& options = invocation.options;
    std::vector<std::string> taken = options.files();
    taken.push_back(invocation.card);
    for (const std::string key : {"load", "output", "save", "summary"}) {
        if (!options.given(key)) {
            continue;
        }
        std::error_code error;
        const auto resolved = [&](const std::string& name) {
            return fs::weakly_canonical(fs::absolute(name, error), error);
        };
        const fs::path path = resolved(options.text(key));
        const bool is_plain = !error && !fs::is_other(path, error);
        for (const std::string& other : taken) {
            if (key != "load" && is_plain && !other.empty() && resolved(other) == path) {
                options.reject(key, "a file that the command does not otherwise read or write");
            }
        }
        taken.push_back(options.text(key));
    }
}

void run(std::vector<std::string> arguments) {
    const auto start = std::chrono::steady_clock::now();
    const std::vector<Command> commands = registered_commands();
    const bool only_plans = !arguments.empty() && arguments.front() == "plan";
    if (only_plans) {
        arguments.erase(arguments.begin());
    }
    const auto invocation = parse_command_line(std::move(arguments), commands);
    if (!invocation) {
        return;
    }
    const Options& options = invocation->options;
    refuse_collisions(*invocation);
    if (only_plans) {
        print_plan(invocation->command->name, options);
        return;
    }
    Summary summary;
    summary.set("format_version", 1);
    summary.set("version", std::string{mcnlo::version});
    summary.set("command", invocation->command->name);
    summary.set("settings", options.settings());
    summary.set("threads", options.threads());
    std::optional<mcnlo::OutputFile> summary_file;
    if (options.given("summary")) {
        summary_file.emplace(options.text("summary"));
    }
    invocation->command->run(options, summary);
    options.warn_of_unread();
    std::cout.flush();
    if (summary_file) {
        summary.set(
            "seconds",
            std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
        summary_file->write(summary.json());
        summary_file->close();
    }
}

int failure(const char* message, int status) {
    std::cerr << "mcnlo: " + mcnlo::text::printable(message) + "\n";
    return status;
}

}  // namespace
}  // namespace program

int main(int count, char** arguments) {  // NOLINT(bugprone-exception-escape)
    using program::failure;
    program::catch_signals();
    try {
        program::run({arguments + std::min(count, 1), arguments + count});
        return std::cout.flush() ? 0 : failure("cannot write to standard output", 1);
    } catch (const program::Interrupted&) {
        failure("interrupted; unfinished files were discarded", 0);
        program::die_of_signal();
    } catch (const mcnlo::InputError& error) {
        return failure(error.what(), 2);
    } catch (const std::bad_alloc&) {
        return failure("out of memory", 1);
    } catch (const std::exception& error) {
        return failure(error.what(), 1);
    }
}
