#pragma once

#include <setopt/core/detail/monitor.hpp>
#include <setopt/vector/detail/counts.hpp>

#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

namespace setopt::detail {

/// With three digits.
inline std::string short_text(double value) {
    std::array<char, 32> buffer{};
    return {buffer.data(),
            std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, std::chars_format::general, 3).ptr};
}

/// "1 row", "2 rows"
inline std::string count_text(std::int64_t count, std::string_view one, std::string_view many = {}) {
    return std::to_string(count) + ' ' +
           (count == 1     ? std::string(one)
            : many.empty() ? std::string(one) + 's'
                           : std::string(many));
}

/// Logs each phase when it ends: its time, its LPs, and those that needed more than doubles. Only the user's own thread
/// may use it.
class PhaseLog {
public:
    PhaseLog(Counts& counts, Monitor& monitor) : counts_(counts), monitor_(monitor) {}

    /// The phase before it ends here.
    void begin(const char* name) {
        end();
        name_ = name;
        began_ = monitor_.seconds();
    }

    void end() {
        const char* const name = std::exchange(name_, nullptr);
        if (name == nullptr || !monitor_.has_log()) {
            return;
        }
        const RaisedLps& raised = counts_.raised_lps;
        const std::array<std::pair<std::int64_t, const char*>, kinds> rises{
            {{raised.refined, " refined, since the error in doubles was too large"},
             {raised.failed, " in rationals, since the back end failed"},
             {raised.unconverged, " in rationals, since refinement did not converge"},
             {raised.verdicts, " in rationals, since doubles found no optimum"}}};
        for (std::size_t k = 0; k < kinds; ++k) {
            if (const std::int64_t added = rises[k].first - std::exchange(logged_rises_[k], rises[k].first);
                added > 0) {
                monitor_.log(Topic::precision, "precision: " + count_text(added, "LP") + rises[k].second);
            }
        }
        const std::int64_t lps = counts_.lps;
        monitor_.log(Topic::phase, std::string(name) + ": " + short_text(monitor_.seconds() - began_) + " s, " +
                                       count_text(lps - std::exchange(logged_lps_, lps), "LP"));
    }

private:
    static constexpr std::size_t kinds = 4;

    Counts& counts_;
    Monitor& monitor_;
    const char* name_ = nullptr;
    double began_ = 0;
    std::int64_t logged_lps_ = 0;
    std::array<std::int64_t, kinds> logged_rises_{};
};

} // namespace setopt::detail
