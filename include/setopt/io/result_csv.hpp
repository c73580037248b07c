#pragma once

// A result as a table for a spreadsheet: a header of names, objectives first, and a row for each vertex with a decision
// that reaches it. It has no place for the status or for directions.

#include <setopt/io/detail/csv.hpp>
#include <setopt/model/names.hpp>
#include <setopt/set/result.hpp>

namespace setopt::io {

/// A result without pre-images gives the objectives alone.
template <Number Scalar>
void write_csv(std::ostream& stream, const VectorProblem<Scalar>& problem, const VectorResult<Scalar>& result) {
    const Index q = problem.P.rows();
    const Index n =
        result.has_points ? problem.P.cols() - (detail::has_constant_column(problem.constraints) ? 1 : 0) : 0;
    detail::CsvWriter csv(stream, detail::csv_header(problem.objective_names, q, variable_names(problem), n));
    const bool has_front = result.status != Status::no_solution && result.image.is_defined();
    for (Index i = 0; has_front && i < result.image.vertices().rows(); ++i) {
        csv.cells<Scalar>(result.image.vertices().row(i), q);
        if (result.has_points) {
            csv.cells<Scalar>(result.points.at(i), n);
        }
        csv.end_row();
    }
    csv.flush();
}

/// A result that does not tell which minimizer reaches a vertex, such as a choice, gives the vertices of its values.
template <Number Scalar>
void write_csv(std::ostream& stream, const SetProblem<Scalar>& problem, const SetResult<Scalar>& result) {
    const Index q = problem.relaxation().P.rows();
    const Index n = std::ssize(problem.decisions());
    detail::CsvWriter csv(stream,
                          detail::csv_header(problem.relaxation().objective_names, q, variable_names(problem), n));
    const auto add_row = [&](const Polyhedron<Scalar>& set, Index vertex, const Vector<Scalar>& x) {
        csv.cells<Scalar>(set.vertices().row(vertex), q);
        csv.cells(x, n);
        csv.end_row();
    };
    for (Index i = 0; i < std::ssize(result.reached_by); ++i) {
        add_row(result.image, i, result.minimizers.at(result.reached_by[i]).x);
    }
    for (const auto& [x, value] : result.minimizers) {
        for (Index i = 0; result.reached_by.empty() && value.is_defined() && i < value.vertices().rows(); ++i) {
            add_row(value, i, x);
        }
    }
    csv.flush();
}

} // namespace setopt::io
