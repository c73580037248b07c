#pragma once

// The command that gives one answer.

#include "choice_report.hpp"
#include "solve.hpp"

#include <setopt/choice/choose.hpp>
#include <setopt/io/choice_json.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

namespace cli {

/// From lists of numbers in order, in which "" leaves an objective out, or of NAME=VALUE. Objectives without names are
/// y1, y2, ... An objective also goes by the text with which the request has asked for it.
template <class Scalar>
std::vector<std::optional<Scalar>> parse_entries(const Request& request, const std::string& option,
                                                 const std::vector<std::string>& lists,
                                                 const std::vector<std::string>& names) {
    std::vector<std::optional<Scalar>> entries(lists.empty() ? 0 : names.size());
    const auto place_of = [&](std::string_view name) -> std::size_t {
        const auto asked = std::ranges::find(request.objectives, name, &std::pair<std::string, bool>::first);
        return asked != request.objectives.end() && std::ranges::find(names, name) == names.end()
                   ? asked - request.objectives.begin()
                   : setopt::index_of(names, name, "objective");
    };
    for (const std::string& list : lists) {
        const bool is_named = list.find('=') != std::string::npos;
        const std::vector<std::string_view> items = is_named ? setopt::list_items(list) : comma_separated(list);
        if (!is_named && items.size() != names.size()) {
            throw setopt::InputError(option + " has " + std::to_string(items.size()) + " entries, but needs " +
                                     std::to_string(names.size()) + ": one for each objective; or write NAME=VALUE");
        }
        for (std::size_t k = 0; k < items.size(); ++k) {
            for_option(option, [&] {
                const std::size_t equal = items[k].rfind('=');
                if (is_named && equal == std::string_view::npos) {
                    throw setopt::InputError("'" + std::string(items[k]) +
                                             "' is not NAME=VALUE; name all entries, or none");
                }
                const std::size_t i = is_named ? place_of(trimmed(items[k].substr(0, equal))) : k;
                if (items[k].empty()) {
                    return;
                }
                if (entries[i]) {
                    throw setopt::InputError("the objective '" + names[i] + "' is given twice");
                }
                entries[i] = setopt::io::parse_number<Scalar>(trimmed(items[k].substr(is_named ? equal + 1 : 0)));
            });
        }
    }
    return entries;
}

template <class Scalar>
setopt::Preference<Scalar> parse_preference(const Request& request, const std::vector<std::string>& names) {
    const auto one = [](const std::string& list) { return std::vector(list.empty() ? 0 : 1, list); };
    setopt::Preference<Scalar> asked{.lexicographic = request.lexicographic,
                                     .near = parse_entries<Scalar>(request, "--near", one(request.near), names),
                                     .limits = parse_entries<Scalar>(request, "--limit", request.limits, names)};
    const auto weights = parse_entries<Scalar>(request, "--weights", one(request.weights), names);
    asked.weights.resize(std::ssize(weights));
    std::ranges::transform(weights, asked.weights.data(), [](const auto& weight) { return weight.value_or(0); });
    asked.reach.resize(std::ssize(request.reach), request.reach.empty() ? 0 : std::ssize(names));
    for (Index k = 0; k < asked.reach.rows(); ++k) {
        asked.reach.row(k) =
            parse_point<Scalar>("--reach", request.reach[k], std::ssize(names), names, "objective").transpose();
    }
    return asked;
}

/// Where a file's priorities may not do what the user expects.
template <class Scalar>
void warn_of_priorities(const Session& session, const Priorities<Scalar>& all, bool is_continuous) {
    if (all.size() > 1 &&
        std::ranges::count(all, all.front().level, &setopt::Priority<Scalar>::level) == std::ssize(all)) {
        session.warn("the file gives all objectives one priority, so they form a weighted sum; to order them, name "
                     "them with --minimize and --maximize");
    } else if (is_continuous &&
               std::ranges::any_of(all, [](const auto& own) { return own.absolute > 0 || own.relative > 0; })) {
        session.warn("AbsTol and RelTol say how much an objective may lose, as Gurobi has it for integer models; in an "
                     "LP like this one, Gurobi ignores RelTol and applies AbsTol to reduced costs");
    }
}

/// The choice as the result of a solve, for tables and pictures. Its one vertex is the outcome.
template <class Scalar>
setopt::VectorResult<Scalar> as_result(const setopt::VectorProblem<Scalar>& /*problem*/,
                                       const setopt::ChoiceResult<Scalar>& choice) {
    setopt::VectorResult<Scalar> result{static_cast<const setopt::Result<Scalar>&>(choice), {}, {}, {}, {}};
    result.image = {};
    for (const auto& [x, value] : choice.minimizers) {
        result.image = setopt::Polyhedron<Scalar>::from_generators(setopt::Matrix<Scalar>(choice.outcome.transpose()));
        result.points = {x.sparseView()};
    }
    return result;
}

template <class Scalar>
setopt::SetResult<Scalar> as_result(const setopt::SetProblem<Scalar>& /*problem*/,
                                    const setopt::ChoiceResult<Scalar>& choice) {
    setopt::SetResult<Scalar> result = static_cast<const setopt::SetResult<Scalar>&>(choice);
    if (choice.outcome.size() > 0) {
        result.image = setopt::Polyhedron<Scalar>::from_generators(setopt::Matrix<Scalar>(choice.outcome.transpose()));
        result.reached_by = {0};
    }
    return result;
}

/// Draws all that stays reachable, or else the decision's value.
template <class Problem, class Scalar>
void plot_choice(Session& session, const Problem& problem, const setopt::ChoiceResult<Scalar>& choice) {
    setopt::SetResult<Scalar> shown = static_cast<const setopt::SetResult<Scalar>&>(choice);
    if (!shown.image.is_defined() && !shown.minimizers.empty()) {
        shown.image = shown.minimizers.front().value;
    }
    if constexpr (std::is_same_v<Problem, setopt::SetProblem<Scalar>>) {
        plot_result(session, problem, shown);
    } else {
        plot_result(session, problem, setopt::VectorResult<Scalar>{shown, {}, {}, {}, {}, false});
    }
}

template <class Problem, class Scalar>
ExitStatus choose(Session& session, const Problem& problem, const Priorities<Scalar>& priorities) {
    constexpr bool is_set = std::is_same_v<Problem, setopt::SetProblem<Scalar>>;
    const Request& request = session.request();
    const Labels<Scalar> labels(problem);
    setopt::Preference<Scalar> asked = parse_preference<Scalar>(request, labels.objectives);
    const bool is_blend_or_wish = asked.weights.size() > 0 || !asked.near.empty();
    const bool is_ordered = !is_blend_or_wish && (asked.lexicographic || !asked.limits.empty());
    if (is_ordered) {
        asked.priorities = priorities;
        warn_of_priorities(session, priorities, labels.problem().constraints.is_continuous());
    }
    check_shown_columns(session, problem);
    check_plot(request, std::ssize(labels.objectives));
    if (!is_set) {
        session.note_unused({"--method", "--minimality-gap"}, "on a vector problem; is --decisions missing?");
    } else if (session.wants_csv() && request.no_values && !is_ordered && !is_blend_or_wish) {
        throw setopt::InputError("the table lists the vertices of the value, which --no-values leaves out");
    }
    setopt::Options options = session.options();
    options.conflict = !session.wants_csv();
    session.make_stoppable(options);
    const setopt::ChoiceResult<Scalar> choice = with_solver<setopt::Chooser, Scalar>(
        request, [&](auto& chooser) { return chooser.choose(problem, asked); }, options);
    // A single integer outcome says nothing about a bound, and what cannot be reached is not the model's fault.
    if (choice.outcome.size() > 0 ? labels.problem().constraints.is_continuous()
                                  : choice.status == setopt::Status::infeasible && choice.nearest.rows() == 0) {
        note_cut_front<Scalar>(session, labels.problem(), as_result(problem, choice), options);
    }
    session.write_result([&](std::ostream& stream) {
        if (session.wants_json()) {
            setopt::io::write_json(stream, problem, choice);
        } else if (session.wants_csv()) {
            write_table(session, stream, problem, as_result(problem, choice));
        } else {
            ChoiceReport<Scalar>(stream, problem, shown_columns(session, problem)).write(asked, choice, is_set);
        }
    });
    plot_choice(session, problem, choice);
    return exit_status(choice.status);
}

template <class Scalar>
ExitStatus choose(Session& session) {
    Priorities<Scalar> priorities;
    const AnyProblem<Scalar> any = load_problem<Scalar>(session, &priorities);
    return std::visit([&](const auto& problem) { return choose(session, problem, priorities); }, any);
}

} // namespace cli
