#pragma once

// The page's questions about a solved problem.

#include "blend.hpp"
#include "page.hpp"
#include "turns.hpp"

#include <setopt/set/explorer.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <chrono>
#include <mutex>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace cli {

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

    static bool is_known(const std::string& kind) {
        return kind == "choose" || kind == "value" || kind == "evaluate" || kind == "blend";
    }

    /// With `"rough": true`, a minimizer and its value need only be right to a gap of 1 %.
    std::string answer(const std::string& kind, const nlohmann::json& body, const setopt::SetProblem<>& problem,
                       const setopt::SetResult<>& /*result*/, Turns::Turn& turn) {
        const bool is_rough = body.value("rough", nlohmann::json()) == true;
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
            return json_of(problem, explorer(problem, is_rough, turn).choose(points));
        }
        if (kind == "blend") {
            throw setopt::InputError("that question is for vector problems");
        }
        const setopt::Vector<> x = numbers_in(body.value("x", nlohmann::json()), "x", std::ssize(problem.decisions()));
        if (kind == "evaluate") {
            return json_of(problem, explorer(problem, is_rough, turn).evaluate(x));
        }
        std::ostringstream text;
        setopt::io::write_json(text, explorer(problem, false, turn).value(x));
        return std::move(text).str();
    }

    std::string answer(const std::string& kind, const nlohmann::json& body, const setopt::VectorProblem<>& problem,
                       const setopt::VectorResult<>& result, Turns::Turn& /*turn*/) const {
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
    static constexpr double rough_gap = 0.01;

    /// An explorer is built by the first question that needs it.
    struct Slot {
        std::timed_mutex mutex;
        std::optional<setopt::Explorer<>> explorer;
    };

    const setopt::Explorer<>& explorer(const setopt::SetProblem<>& problem, bool is_rough, Turns::Turn& turn) {
        if (is_rough && minimality_gap_ >= rough_gap) {
            throw setopt::InputError("the minimality gap leaves no room for a rougher answer");
        }
        Slot& slot = is_rough ? rough_ : fine_;
        std::unique_lock lock(slot.mutex, std::defer_lock);
        while (!lock.try_lock_for(std::chrono::milliseconds(50))) {
            turn.check();
        }
        if (!slot.explorer) {
            setopt::Options options = turns.options();
            options.minimality_gap = is_rough ? rough_gap : minimality_gap_;
            options.log = log_;
            turn.is_shared = true;
            slot.explorer.emplace(problem, options);
            turn.is_shared = false;
        }
        return *slot.explorer;
    }

    double minimality_gap_;
    Log log_;
    Slot fine_;
    Slot rough_;
};

} // namespace cli
