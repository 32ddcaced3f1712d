#pragma once

#include <chrono>
#include <string>

#include "mcnlo/options.hpp"

namespace program {

/// Reports one stage on standard error: a bar on a terminal, and otherwise a line now and then.
/// Use it from one thread at a time.
class Progress {
public:
    Progress(std::string stage, const Options& options);
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress();

    /// `fraction` runs from 0 to 1, and is negative if the end is not known. Cheap enough for
    /// every block of events. Throws Interrupted after SIGINT, SIGTERM or SIGHUP.
    void update(double fraction, const std::string& remark = {});
    /// Leaves the line "STAGE: REMARK in 1.2 s", and returns those seconds.
    double finish(const std::string& remark);

private:
    [[nodiscard]] double seconds() const;
    void erase_bar();

    std::string stage_;
    bool quiet_;
    bool terminal_;
    bool bar_shown_ = false;
    double next_report_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// Writes "mcnlo: warning: TEXT" to standard error, even with --quiet.
void warn(const std::string& text);

/// Such as "109.593 +- 0.014", with two digits of the error.
[[nodiscard]] std::string with_error(double value, double error);

/// Such as "4.02%".
[[nodiscard]] std::string percent(double fraction);

}  // namespace program
