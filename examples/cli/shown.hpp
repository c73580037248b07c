#pragma once

// What the tables of a report and of a CSV file show.

#include "session.hpp"

#include <setopt/io/result_csv.hpp>
#include <setopt/model/selection.hpp>

namespace cli {

template <class Scalar>
setopt::io::TableOptions shown_columns(const Session& session, const setopt::VectorProblem<Scalar>& problem) {
    const Request& request = session.request();
    setopt::io::TableOptions shown{.rates = request.rates || request.duals || !request.rows.empty()};
    if (!request.columns.empty()) {
        shown.entries = for_option("--columns", [&] { return select_columns(problem.constraints, request.columns); });
    }
    if (!request.rows.empty()) {
        shown.rows = for_option("--rows", [&] { return select_rows(problem.constraints, request.rows); });
    }
    return shown;
}

template <class Scalar>
setopt::io::TableOptions shown_columns(const Session& session, const setopt::SetProblem<Scalar>& problem) {
    const Request& request = session.request();
    setopt::io::TableOptions shown{.numbered = request.numbered, .rates = request.rates};
    if (!request.columns.empty()) {
        shown.entries = for_option("--columns", [&] { return select_decisions(problem, request.columns); });
    }
    return shown;
}

/// Before solving, so that a wrong name wastes no solve.
template <class Problem>
void check_shown_columns(const Session& session, const Problem& problem) {
    shown_columns(session, problem);
    if (session.wants_json()) {
        session.note_unused({"--columns", "--numbered", "--rates"}, "on JSON, which has all variables and facets");
    }
}

} // namespace cli
