#pragma once

#include <setopt/core/options.hpp>

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <mutex>
#include <optional>
#include <ostream>
#include <sstream>
#include <string>
#include <tuple>
#include <utility>

namespace cli {

/// Shows a solve's progress on standard error, and prints the log and the warnings so that they do not mix with it.
/// Any thread may use it.
class ProgressLine {
public:
    enum class Style {
        rewritten, ///< for a terminal: one line that is rewritten, and wiped at the end
        appended,  ///< for a file: a new line when a phase starts, and then one every `interval`
    };

    static constexpr double interval = 5; // seconds
    static constexpr double long_solve = 10;

    ProgressLine(std::ostream& stream, Style style) : stream_(&stream), style_(style) {}
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;
    ~ProgressLine() { wipe(); }

    static bool is_on_terminal() { return ::isatty(STDERR_FILENO) != 0; }

    /// Moves a terminal on to a fresh line. Safe in a signal handler.
    static void leave() {
        if (is_on_terminal()) {
            std::ignore = ::write(STDERR_FILENO, "\n", 1);
        }
    }

    [[nodiscard]] Style style() const { return style_; }

    /// For a solve without an epsilon: if its front keeps growing, the line will say what one would do.
    void offer_epsilon() { offers_epsilon_ = true; }

    void show(const setopt::Progress& progress) {
        const bool is_growing = keeps_growing(progress);
        std::ostringstream line;
        const bool is_phase_two =
            progress.phase == setopt::Phase::minimizers || progress.phase == setopt::Phase::values;
        if (progress.phase == setopt::Phase::front) {
            line << "front: " << progress.vertices << " pieces";
        } else {
            line << (is_phase_two ? "phase 2: " : "phase 1: ") << progress.vertices << " vertices, " << progress.facets
                 << " facets";
        }
        if (is_growing && progress.relative_gap.value_or(0) > 0) {
            line << ", as for --relative-epsilon " << rounded_up(*progress.relative_gap);
        } else if (progress.gap) {
            line << ", gap " << std::setprecision(3) << *progress.gap;
        }
        if (is_phase_two) {
            line << ", " << progress.done << " of " << progress.total
                 << (progress.phase == setopt::Phase::values ? " values" : " minimizers");
        } else if (progress.phase == setopt::Phase::front && progress.total > 0) {
            line << ", " << progress.done << " of " << progress.total << " regions searched";
        }
        if (progress.minimality_gap.value_or(0) > 0) {
            line << ", minimality gap " << std::setprecision(2) << *progress.minimality_gap;
        }
        draw(line.str(), progress);
    }

    /// The progress of `verify`.
    void show_checks(const setopt::Progress& progress) {
        std::ostringstream line;
        line << "verifying the " << (progress.phase == setopt::Phase::image ? "image: " : "minimizers: ")
             << progress.done << " of " << progress.total;
        draw(line.str(), progress);
    }

    void log(const setopt::LogEntry& entry) { print(timed(entry.seconds, entry.message)); }

    /// Prints a line that stays. It replaces the rewritten line, which the next report draws again below it.
    void print(const std::string& line) {
        const std::lock_guard lock(mutex_);
        *stream_ << take_eraser() + line + '\n';
    }

    void wipe() {
        const std::lock_guard lock(mutex_);
        if (shown_ > 0) {
            *stream_ << take_eraser();
        }
    }

private:
    static std::string timed(double seconds, const std::string& text) {
        std::ostringstream line;
        line << '[' << std::fixed << std::setprecision(2) << std::setw(7) << seconds << " s] " << text;
        return line.str();
    }

    /// To one digit.
    static double rounded_up(double positive) {
        const double unit = std::pow(10, std::floor(std::log10(positive)));
        return std::ceil(positive / unit) * unit;
    }

    /// Whether an epsilon is on offer, and the front has gained a vertex after `long_solve`. That is told once.
    bool keeps_growing(const setopt::Progress& progress) {
        if (!offers_epsilon_ || progress.phase != setopt::Phase::image || progress.seconds < long_solve) {
            early_vertices_ = progress.vertices;
            return is_growing_ = false;
        }
        if (!is_growing_ && progress.vertices > early_vertices_) {
            is_growing_ = true;
            print("setopt: still growing; --relative-epsilon 0.01 would stop within 1 % of each objective's extent");
        }
        return is_growing_;
    }

    static std::size_t width() {
        winsize size{};
        return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col : 80;
    }

    void draw(const std::string& text, const setopt::Progress& progress) {
        const std::lock_guard lock(mutex_);
        if (style_ == Style::rewritten) {
            rewrite(text, progress.seconds);
        } else if (is_due(progress)) {
            appended_ = progress;
            *stream_ << timed(progress.seconds, text) + '\n';
        }
    }

    /// A command may run several solves, and the clock of each starts at 0.
    [[nodiscard]] bool is_due(const setopt::Progress& progress) const {
        return !appended_ || progress.phase != appended_->phase || progress.seconds < appended_->seconds ||
               progress.seconds >= appended_->seconds + interval;
    }

    void rewrite(const std::string& text, double seconds) {
        std::ostringstream stream;
        stream << text << ", " << std::fixed << std::setprecision(1) << seconds << " s";
        std::string line = stream.str();
        line.resize(std::min(std::max(line.size(), shown_), width() - 1), ' ');
        shown_ = line.size();
        *stream_ << '\r' + line;
    }

    /// The characters that wipe the rewritten line, which then counts as gone.
    std::string take_eraser() {
        constexpr std::size_t echo = 2; // the terminal's "^C"
        const std::size_t shown = std::exchange(shown_, 0);
        return shown == 0 ? "" : '\r' + std::string(std::min(shown + echo, width() - 1), ' ') + '\r';
    }

    std::ostream* stream_;
    Style style_;
    std::mutex mutex_;
    std::size_t shown_ = 0;                    ///< the length of the rewritten line
    std::optional<setopt::Progress> appended_; ///< the last report that got a line
    bool offers_epsilon_ = false;
    bool is_growing_ = false;
    std::size_t early_vertices_ = 0;
};

} // namespace cli
