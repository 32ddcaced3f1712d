#include "mcnlo/progress.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <utility>

#include "mcnlo/core/text.hpp"
#include "mcnlo/signals.hpp"

namespace program {
namespace {

constexpr double bar_interval = 0.1;
constexpr double line_interval = 10.0;

std::string duration(double seconds) {
    std::ostringstream out;
    out << std::fixed << std::setprecision(1);
    if (seconds < 120.0) {
        out << seconds << " s";
    } else if (seconds < 7200.0) {
        out << seconds / 60.0 << " min";
    } else {
        out << seconds / 3600.0 << " h";
    }
    return out.str();
}

std::size_t terminal_width() {
    winsize size{};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

Progress::Progress(std::string stage, const Options& options)
    : stage_{std::move(stage)},
      quiet_{options.flag("quiet")},
      terminal_{isatty(STDERR_FILENO) != 0},
      next_report_{terminal_ ? bar_interval : line_interval} {}

Progress::~Progress() {
    erase_bar();
}

void Progress::update(double fraction, const std::string& remark) {
    throw_if_interrupted();
    const double now = seconds();
    if (quiet_ || now < next_report_) {
        return;
    }
    // Lines thin out, so that a job of days leaves a short log.
    next_report_ = now + (terminal_ ? bar_interval : std::max(line_interval, now / 4.0));
    std::string line = stage_ + ":";
    if (fraction >= 0.0) {
        fraction = std::min(fraction, 1.0);
        if (terminal_) {
            constexpr std::size_t width = 24;
            const auto filled = static_cast<std::size_t>(fraction * width);
            line += " [" + std::string(filled, '#') + std::string(width - filled, '-') + "]";
        }
        line += " " + std::to_string(static_cast<int>(100.0 * fraction)) + "%";
    }
    line += remark.empty() ? "" : "  " + remark;
    if (fraction > 0.0 && now > 1.0) {
        line += "  " + duration(now * (1.0 - fraction) / fraction) + " left";
    }
    std::cerr << (terminal_ ? "\r" + line.substr(0, terminal_width() - 1) + "\033[K" : line + "\n");
    bar_shown_ = terminal_;
}

double Progress::finish(const std::string& remark) {
    erase_bar();
    const double total = seconds();
    if (!quiet_) {
        std::cerr << stage_ + ": " + remark + " in " + duration(total) + "\n";
    }
    return total;
}

double Progress::seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Progress::erase_bar() {
    if (std::exchange(bar_shown_, false)) {
        std::cerr << "\r\033[K";
    }
}

void warn(const std::string& text) {
    std::cerr << "mcnlo: warning: " + mcnlo::text::printable(text) + "\n";
}

std::string with_error(double value, double error) {
    std::ostringstream out;
    if (error > 0.0 && std::isfinite(error) && std::isfinite(value)) {
        const auto order = [](double x) { return static_cast<int>(std::floor(std::log10(x))); };
        const int leading = order(std::max(std::abs(value), error));
        const int last = std::max(order(error) - 1, leading - 12);
        if (leading >= -4 && leading < 8) {
            out << std::fixed << std::setprecision(std::max(-last, 0)) << value << " +- " << error;
        } else {
            out << std::scientific << std::setprecision(leading - last) << value << " +- "
                << std::setprecision(1) << error;
        }
    } else {
        out << value << " +- " << error;
    }
    return out.str();
}

std::string percent(double fraction) {
    std::ostringstream out;
    out << std::setprecision(3) << 100.0 * fraction << '%';
    return out.str();
}

}  // namespace program
