#pragma once

// The page's questions about a solved problem.

#include "blend.hpp"
#include "page.hpp"
#include "turns.hpp"

#include <setopt/set/explorer.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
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

    /// A question may allow one of the `rough_gaps` as its "gap".
    std::string answer(const std::string& kind, const nlohmann::json& body, const setopt::SetProblem<>& problem,
                       const setopt::SetResult<>& /*result*/, Turns::Turn& turn) {
        const nlohmann::json gap = body.value("gap", nlohmann::json());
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
            return json_of(problem, explorer(problem, gap, turn).choose(points));
        }
        if (kind == "blend") {
            throw setopt::InputError("that question is for vector problems");
        }
        const setopt::Vector<> x = numbers_in(body.value("x", nlohmann::json()), "x", std::ssize(problem.decisions()));
        if (kind == "evaluate") {
            return json_of(problem, explorer(problem, gap, turn).evaluate(x));
        }
        std::ostringstream text;
        setopt::io::write_json(text, explorer(problem, nullptr, turn).value(x));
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
    /// Any decision at all keeps the second one, so that answer needs no search.
    static constexpr std::array rough_gaps{0.01, 1000.0};

    /// An explorer is built by the first question that needs it.
    struct Slot {
        std::timed_mutex mutex;
        std::optional<setopt::Explorer<>> explorer;
    };

    const setopt::Explorer<>& explorer(const setopt::SetProblem<>& problem, const nlohmann::json& gap,
                                       Turns::Turn& turn) {
        const auto level = static_cast<std::size_t>(
            std::find_if(rough_gaps.begin(), rough_gaps.end(), [&](double own) { return gap == own; }) -
            rough_gaps.begin());
        if (!gap.is_null() && (level == rough_gaps.size() || rough_gaps.at(level) <= minimality_gap_)) {
            throw setopt::InputError("gap must be 0.01 or 1000, and larger than the minimality gap");
        }
        Slot& slot = slots_.at(level);
        std::unique_lock lock(slot.mutex, std::defer_lock);
        while (!lock.try_lock_for(std::chrono::milliseconds(50))) {
            turn.check();
        }
        if (!slot.explorer) {
            setopt::Options options = turns.options();
            options.minimality_gap = gap.is_null() ? minimality_gap_ : rough_gaps.at(level);
            options.log = log_;
            turn.is_shared = true;
            slot.explorer.emplace(problem, options);
            turn.is_shared = false;
        }
        return *slot.explorer;
    }

    double minimality_gap_;
    Log log_;
    std::array<Slot, rough_gaps.size() + 1> slots_; ///< the last one for the minimality gap
};

} // namespace cli
