#pragma once

#include <setopt/io/detail/cdd/projection.hpp>
#include <setopt/io/detail/json/result_writer.hpp>
#include <setopt/io/polyhedron_file.hpp>
#include <setopt/polyhedron/calculus.hpp>
#include <setopt/polyhedron/detail/row_reduction.hpp>
#include <setopt/vector/benson.hpp>

#include <algorithm>
#include <filesystem>
#include <iterator>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt::io {

/// The rows of an .ine or .ext file as they stand there, in rationals, with what lrs's options ask to be done to them.
class PolyhedronRows {
public:
    explicit PolyhedronRows(const std::filesystem::path& path) : PolyhedronRows(detail::Source::load(path)) {}
    /// `name` stands for the stream in messages.
    explicit PolyhedronRows(std::istream& stream, const std::string& name = "input")
        : PolyhedronRows(detail::Source::load(stream, name)) {}

    /// Whether the file has one of the options `redund`, `redund_list`, `project` and `eliminate`.
    [[nodiscard]] bool has_task() const { return matrix_.task_line > 0; }

    /// The polyhedron that the rows describe.
    [[nodiscard]] PolyhedronFile<Rational> file() const { return detail::as_file(matrix_); }

    /// Does the task or, without one, drops all redundant rows. The remaining rows keep their entries and their order,
    /// and implicit equations and lines are marked. A projection uses the threads and the limits of the options.
    void reduce(const Options& options = {}) {
        if (matrix_.coordinates) {
            project(options);
        } else {
            drop_rows();
        }
        matrix_.coordinates = matrix_.suspects = std::nullopt;
        matrix_.task_line = 0;
    }

    /// With `rounded`, as a `real` file in the nearest doubles.
    void write(std::ostream& stream, bool rounded = false) const {
        detail::CddMatrix<Rational> matrix = matrix_;
        matrix.is_real = rounded;
        detail::write_cdd(stream, std::move(matrix), true);
    }

    /// As a JSON result with only the lists of this representation, scaled and sorted as a polyhedron has them.
    void write_json(std::ostream& stream, bool rounded = false) const {
        using detail::rows::normalized;
        const Polyhedron<Rational> set = file().polyhedron;
        const auto& given = matrix_.has_generators ? detail::generators_of(set) : detail::inequalities_of(set);
        const Index q = set.ambient_dimension();
        const auto lists =
            detail::sorted<Rational>({given.vertices, normalized(given.directions), normalized(given.lines),
                                      normalized(given.facets, q), normalized(given.equations, q)});
        detail::ResultWriter<Rational> json(stream);
        const auto list = [&](std::string_view key, const Matrix<Rational>& rows) {
            rounded ? json.key(key).rows(detail::nearest_doubles(rows)) : json.key(key).rows(rows);
        };
        json.object([&] {
            json.heading(set.is_empty() ? Status::infeasible : Status::solved);
            json.key("polyhedron").object([&] {
                if (matrix_.has_generators) {
                    list("vertices", lists.vertices);
                    list("directions", lists.directions);
                    list("lines", lists.lines);
                } else {
                    list("facets", lists.facets);
                    list("equations", lists.equations);
                }
            });
        });
    }

private:
    explicit PolyhedronRows(const detail::Source& source) : matrix_(detail::CddParser<Rational>(source).parse()) {}

    void project(const Options& options) {
        if (matrix_.has_generators) {
            std::vector<Index> columns{0};
            std::ranges::transform(*matrix_.coordinates, std::back_inserter(columns), [](Index k) { return k + 1; });
            matrix_.rows = matrix_.rows(Eigen::all, columns).eval();
            matrix_.suspects.reset();
            return drop_rows();
        }
        const VectorProblem<Rational> problem = detail::as_projection(matrix_);
        detail::CddMatrix<Rational> projected =
            detail::cdd_matrix(setopt::project(problem.constraints, problem.P, options), Representation::inequalities);
        projected.is_real = matrix_.is_real;
        detail::scale_to_integers(projected);
        matrix_.rows = std::move(projected.rows);
        matrix_.linear = std::move(projected.linear);
    }

    void drop_rows() {
        using detail::RowFate;
        const Index m = matrix_.rows.rows();
        const Matrix<Rational> unit = Vector<Rational>::Unit(matrix_.rows.cols(), 0).transpose();
        std::vector<RowFate> fates;
        for (const bool is_linear : matrix_.linear) {
            fates.push_back(is_linear ? RowFate::equation : RowFate::inequality);
        }
        // Inequalities go with 1 >= 0, which is an equation only if they have no solution.
        fates.push_back(matrix_.has_generators ? RowFate::redundant : RowFate::inequality);
        detail::RowReduction reduction(detail::rows::stack(matrix_.rows, unit), std::move(fates),
                                       detail::built_in_backends<Rational>().make_lp);
        const std::vector<Index> suspects = matrix_.suspects.value_or(detail::first_indices(m));
        if (std::ssize(suspects) == m) {
            reduction.find_equations();
            if (reduction.fates().back() == RowFate::equation) {
                matrix_.rows = -unit;
                matrix_.linear = {false};
                return;
            }
            reduction.drop_dependent_equations();
            reduction.drop_all_redundant(m);
        } else {
            reduction.drop_redundant(suspects);
        }
        std::vector<Index> kept = detail::first_indices(m);
        std::erase_if(kept, [&](Index i) { return reduction.fates()[i] == RowFate::redundant; });
        if (kept.empty() && matrix_.has_generators && m > 0) {
            matrix_.rows = unit; // all were zero, and no row at all would be the empty set
            matrix_.linear = {false};
            return;
        }
        matrix_.rows = detail::rows::select(matrix_.rows, kept);
        matrix_.linear.clear();
        for (const Index i : kept) {
            matrix_.linear.push_back(reduction.fates()[i] == RowFate::equation);
        }
    }

    detail::CddMatrix<Rational> matrix_;
};

} // namespace setopt::io
