#pragma once

// A result as a table for a spreadsheet: a header of names, objectives first, and a row for each vertex with a decision
// that reaches it. The vertices are those of the front, if the result has one. The table has no place for the status or
// for directions.

#include <setopt/io/detail/csv.hpp>
#include <setopt/model/names.hpp>
#include <setopt/set/result.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace setopt::detail {

/// `header` names the objectives and `n` variables. Unless all pieces are points, two last columns tell them apart.
template <Number Scalar>
void write_front_csv(std::ostream& stream, std::vector<std::string> header, const std::vector<Piece<Scalar>>& front,
                     Index n) {
    const bool has_segments = std::ranges::any_of(front, [](const auto& piece) { return piece.vertices.size() > 1; });
    if (has_segments) {
        header.insert(header.end(), {"piece", "dominated"});
    }
    CsvWriter csv(stream, header);
    for (std::size_t k = 0; k < front.size(); ++k) {
        const auto& [vertices, points, dominated, directions] = front[k];
        for (std::size_t i = 0; i < vertices.size(); ++i) {
            csv.cells(vertices[i], vertices[i].size());
            if (n > 0) {
                csv.cells<Scalar>(points.at(i), n);
            }
            if (has_segments) {
                csv.cell(k + 1);
                csv.cell(i < dominated.size() && dominated[i] ? 1 : 0);
            }
            csv.end_row();
        }
    }
    csv.flush();
}

} // namespace setopt::detail

namespace setopt::io {

/// A result without pre-images gives the objectives alone.
template <Number Scalar>
void write_csv(std::ostream& stream, const VectorProblem<Scalar>& problem, const VectorResult<Scalar>& result) {
    const Index q = problem.P.rows();
    const Index n =
        result.has_points ? problem.P.cols() - (detail::has_constant_column(problem.constraints) ? 1 : 0) : 0;
    const auto header = detail::csv_header(problem.objective_names, q, variable_names(problem), n);
    if (result.front) {
        return detail::write_front_csv(stream, header, *result.front, n);
    }
    detail::CsvWriter csv(stream, header);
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
    const auto header = detail::csv_header(problem.relaxation().objective_names, q, variable_names(problem), n);
    if (result.front && !result.reached_by.empty()) {
        return detail::write_front_csv(stream, header, *result.front, n);
    }
    detail::CsvWriter csv(stream, header);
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
