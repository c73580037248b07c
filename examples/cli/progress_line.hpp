#pragma once

#include <setopt/core/options.hpp>

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <string>
#include <tuple>

namespace cli {

/// One line of standard error that is rewritten as a solve goes on, and wiped at the end. For terminals only.
class ProgressLine {
public:
    ProgressLine() = default;
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;
    ~ProgressLine() { wipe(); }

    static bool is_possible() { return ::isatty(STDERR_FILENO) != 0; }

    /// Moves on to a fresh line. Safe in a signal handler.
    static void leave() {
        if (is_possible()) {
            std::ignore = ::write(STDERR_FILENO, "\n", 1);
        }
    }

    void show(const setopt::Progress& progress) {
        std::ostringstream line;
        line << (progress.phase == setopt::Phase::image ? "phase 1: " : "phase 2: ") << progress.vertices
             << " vertices, " << progress.facets << " facets";
        if (progress.gap) {
            line << ", gap " << std::setprecision(3) << *progress.gap;
        }
        if (progress.phase != setopt::Phase::image) {
            line << ", " << progress.done << " of " << progress.total
                 << (progress.phase == setopt::Phase::values ? " values" : " minimizers");
        }
        if (progress.minimality_gap.value_or(0) > 0) {
            line << ", minimality gap " << std::setprecision(2) << *progress.minimality_gap;
        }
        draw(line, progress.seconds);
    }

    void show_checks(const setopt::Progress& progress) {
        std::ostringstream line;
        line << "verifying the " << (progress.phase == setopt::Phase::image ? "image: " : "minimizers: ")
             << progress.done << " of " << progress.total;
        draw(line, progress.seconds);
    }

    void wipe() {
        if (shown_ > 0) {
            constexpr std::size_t echo = 2; // of Ctrl-C
            std::cerr << '\r' + std::string(std::min(shown_ + echo, width() - 1), ' ') + '\r';
            shown_ = 0;
        }
    }

private:
    void draw(std::ostringstream& line, double seconds) {
        line << ", " << std::fixed << std::setprecision(1) << seconds << " s";
        std::string text = line.str();
        text.resize(std::min(std::max(text.size(), shown_), width() - 1), ' ');
        shown_ = text.size();
        std::cerr << '\r' + text;
    }

    static std::size_t width() {
        winsize size{};
        return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col : 80;
    }

    std::size_t shown_ = 0;
};

} // namespace cli
