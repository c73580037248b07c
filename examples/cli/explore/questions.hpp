#pragma once

// The page's questions about a solved problem.

#include "blend.hpp"
#include "page.hpp"

#include <setopt/set/explorer.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace cli {

/// Thrown to cancel a question that a newer one has replaced.
struct Superseded {};

/// A newer question cancels an older one of the same kind: the older one's progress callback throws `Superseded`.
class Turns {
public:
    /// Makes this thread's question the newest of its kind. Returns false for an unknown kind.
    bool take(const std::string& kind) {
        const auto found = newest_.find(kind);
        if (found != newest_.end()) {
            own = {&found->second, ++found->second};
        }
        return found != newest_.end();
    }

    void end_all() { is_over_ = true; }
    [[nodiscard]] bool is_over() const { return is_over_; }

    [[nodiscard]] setopt::Options options() const {
        return {.progress = [this](const setopt::Progress& /*progress*/) {
            if (is_over_ || *own.first != own.second) {
                throw Superseded();
            }
        }};
    }

private:
    static inline thread_local std::pair<const std::atomic<std::uint64_t>*, std::uint64_t> own;

    std::map<std::string, std::atomic<std::uint64_t>> newest_ = [] {
        std::map<std::string, std::atomic<std::uint64_t>> kinds;
        for (const char* kind : {"choose", "value", "evaluate", "blend"}) {
            kinds[kind] = 0;
        }
        return kinds;
    }();
    std::atomic<bool> is_over_ = false;
};

inline setopt::Vector<> numbers_in(const nlohmann::json& list, const std::string& name, setopt::Index count) {
    if (!list.is_array() || std::ssize(list) != count ||
        !std::all_of(list.begin(), list.end(), [](const nlohmann::json& entry) { return entry.is_number(); })) {
        throw setopt::InputError(name + " must be a list of " + std::to_string(count) + " numbers");
    }
    return setopt::Vector<>::Map(list.get<std::vector<double>>().data(), count);
}

class Questions {
public:
    using Log = decltype(setopt::Options::log);

    Questions(double minimality_gap, Log log) : minimality_gap_(minimality_gap), log_(std::move(log)) {}

    Turns turns;

    std::string answer(const std::string& kind, const nlohmann::json& body, const setopt::SetProblem<>& problem,
                       const setopt::SetResult<>& /*result*/) {
        if (kind == "choose") {
            const nlohmann::json listed = body.value("points", nlohmann::json());
            if (!listed.is_array() || listed.size() > most_points) {
                throw setopt::InputError("points must be a list of at most " + std::to_string(most_points) +
                                         " outcomes");
            }
            setopt::Matrix<> points(std::ssize(listed), problem.relaxation().P.rows());
            for (setopt::Index k = 0; k < points.rows(); ++k) {
                points.row(k) = numbers_in(listed[k], "each point", points.cols());
            }
            return json_of(problem, explorer(problem).choose(points));
        }
        if (kind == "blend") {
            throw setopt::InputError("that question is for vector problems");
        }
        const setopt::Vector<> x = numbers_in(body.value("x", nlohmann::json()), "x", std::ssize(problem.decisions()));
        if (kind == "evaluate") {
            return json_of(problem, explorer(problem).evaluate(x));
        }
        std::ostringstream text;
        setopt::io::write_json(text, explorer(problem).value(x));
        return std::move(text).str();
    }

    std::string answer(const std::string& kind, const nlohmann::json& body, const setopt::VectorProblem<>& problem,
                       const setopt::VectorResult<>& result) const {
        if (kind != "blend" || result.points.empty()) {
            throw setopt::InputError(kind != "blend" ? "that question is for set problems" : "there is no solution");
        }
        if (!problem.constraints.is_continuous()) {
            throw setopt::InputError("a blend of points with integer variables is no point of the model");
        }
        const setopt::Vector<> wish = numbers_in(body.value("y", nlohmann::json()), "y", problem.P.rows());
        const setopt::Vector<> u = blend(problem, result, wish, turns.options());
        const setopt::Vector<> y = problem.P * u;
        const auto named = std::ssize(variable_names(problem));
        return dumped({{"x", std::vector(u.data(), u.data() + (named > 0 ? named : u.size()))},
                       {"y", std::vector(y.data(), y.data() + y.size())}});
    }

private:
    static constexpr std::size_t most_points = 100;

    const setopt::Explorer<>& explorer(const setopt::SetProblem<>& problem) {
        const std::lock_guard lock(mutex_);
        if (!explorer_) {
            setopt::Options options = turns.options();
            options.minimality_gap = minimality_gap_;
            options.log = log_;
            // Every later question needs the constructor's LPs, so a newer question does not cancel those.
            is_preparing = true;
            options.progress = [cancel = options.progress, this](const setopt::Progress& progress) {
                if (!is_preparing || turns.is_over()) {
                    cancel(progress);
                }
            };
            explorer_.emplace(problem, options);
        }
        is_preparing = false;
        return *explorer_;
    }

    static inline thread_local bool is_preparing = false;

    double minimality_gap_;
    Log log_;
    std::mutex mutex_;
    std::optional<setopt::Explorer<>> explorer_;
};

} // namespace cli
