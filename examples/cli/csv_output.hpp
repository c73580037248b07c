#pragma once

#include "session.hpp"
#include "shown.hpp"

#include <setopt/io/result_csv.hpp>
#include <setopt/io/result_json.hpp>

#include <ostream>
#include <string>

namespace cli {

/// A CSV file has no place for a status or directions, so those go to standard error.
template <class Problem, class Result>
void write_table(const Session& session, std::ostream& stream, const Problem& problem, const Result& result) {
    setopt::io::write_csv(stream, problem, result, shown_columns(session, problem));
    if (result.status != setopt::Status::solved) {
        session.warn("the status is " + std::string(setopt::io::status_name(result.status)) +
                     ", which the table does not show; the report and --json tell more");
    } else if (!result.directions.empty()) {
        session.warn("the front is unbounded, and the table has only its vertices; --json gives its directions");
    }
}

} // namespace cli
