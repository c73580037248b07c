#pragma once

// A problem as the verifier's LPs see it: not presolved, and scaled by powers of two of its own choice. K is the cone
// C, or -C for `max`, so that the image is P[S] + K either way.

#include <setopt/core/detail/vectors.hpp>
#include <setopt/lp/detail/derived_programs.hpp>
#include <setopt/vector/detail/precision/as_meant.hpp>
#include <setopt/verify/detail/certificate.hpp>
#include <setopt/verify/detail/units.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

namespace setopt::detail::verification {

/// A claimed number, or all numbers of a claim, in the arithmetic of a check.
template <Number Field>
struct In {
    Field operator()(const Rational& number) const { return static_cast<Field>(number); }
    Field operator()(double number) const {
        if constexpr (is_exact<Field>) {
            return as_meant(number);
        } else {
            return number;
        }
    }
};

template <Number Field, class Numbers>
auto in(const Numbers& numbers) {
    return converted(numbers, In<Field>());
}

/// The graph of F + K. Its columns are u and then a factor for each generator of K. Its rows are those of B and then,
/// free, the entries of the outcome y, which are its objectives too. A user's number is ours times its unit.
template <Number Field>
struct Graph {
    lp::Program<Field> program;
    Vector<Field> column_units;
    Vector<Field> row_units;
    std::vector<Index> decisions;

    [[nodiscard]] Index q() const { return program.objectives.rows(); }
    [[nodiscard]] Index outcome_row(Index i) const { return program.A.rows() - q() + i; }
    [[nodiscard]] const Field& outcome_unit(Index i) const { return row_units(outcome_row(i)); }
    [[nodiscard]] Vector<Field> outcome_units() const { return row_units.tail(q()); }
    [[nodiscard]] Vector<Field> own_decision(const Vector<Field>& x) const {
        return x.cwiseQuotient(column_units(decisions));
    }
    [[nodiscard]] Vector<Field> user_decision(const Vector<Field>& x) const {
        return x.cwiseProduct(column_units(decisions));
    }

    /// In the user's units. `point` may have fewer entries than the graph has columns, or more.
    [[nodiscard]] Vector<Field> outcome(const Vector<Field>& point) const {
        Vector<Field> y = Vector<Field>::Zero(q());
        for (Index j = 0; j < std::min(point.size(), program.A.cols()); ++j) {
            for (Index i = 0; !is_zero(point(j)) && i < q(); ++i) {
                y(i) += program.objectives(i, j) * point(j);
            }
        }
        return y.cwiseProduct(outcome_units());
    }
};

/// A map in both arithmetics. Doubles may confirm a claim, but only rationals refute one.
struct SetMap {
    Graph<Rational> exact;
    std::optional<Graph<double>> rough; ///< the graph in doubles; absent for an exact problem
    Matrix<Rational> generators;        ///< of K, one a row, in the user's units; both senses of its lines come last
    Index extreme_generators = 0;       ///< how many of the generators are not lines
    bool has_interior = true;
    bool has_crossed_bounds = false;
    bool has_rounded_data = false;
    /// Whether a decision counts as it is printed, as it must next to a big M. If not, any decision that rounds to it
    /// may stand in, since large multipliers are mostly a sign of degeneracy, and rationals would take far longer.
    bool takes_decisions_as_printed = false;
    lp::Basis basis = {}; ///< a feasible one, once it is known

    template <Number Scalar>
    [[nodiscard]] const Graph<Scalar>& graph() const {
        if constexpr (is_exact<Scalar>) {
            return exact;
        } else {
            return *rough;
        }
    }

    /// The recession map G.
    [[nodiscard]] SetMap recession() const {
        SetMap cone = *this;
        cone.exact.program = homogeneous(exact.program);
        if (rough) {
            cone.rough->program = homogeneous(rough->program);
            cone.ease(Vector<double>::Constant(exact.program.A.cols(), tolerance::far));
        }
        return cone;
    }

    /// Rounding can make a tight system infeasible, and a refutation must not rest on that. So in rationals each bound
    /// is relaxed by the rounding error of its row at a point of this size.
    void ease(const Vector<double>& point) {
        if (!has_rounded_data) {
            return;
        }
        const lp::Program<double>& given = rough->program;
        Vector<double> errors = Vector<double>::Zero(given.A.rows());
        for (Index j = 0; j < given.A.cols(); ++j) {
            for (SparseMatrix<double>::InnerIterator entry(given.A, j); entry; ++entry) {
                errors(entry.row()) += Datum(entry.value()).rounding * (1 + std::abs(point(j)));
            }
        }
        const auto give_way = [](Bounds<Rational>& bounds, double error) {
            for (const auto& [side, sense] : {std::pair(&bounds.lower, -1), {&bounds.upper, 1}}) {
                if (*side) {
                    **side +=
                        Rational(sense * tolerance::roundings * (error + Datum(static_cast<double>(**side)).rounding));
                }
            }
        };
        for (Index i = 0; i < errors.size(); ++i) {
            give_way(exact.program.rows[i], errors(i));
        }
        for (Bounds<Rational>& bounds : exact.program.columns) {
            give_way(bounds, 0);
        }
    }
};

class SetMapBuilder {
public:
    SetMapBuilder(const VectorProblem<Rational>& problem, std::vector<Index> decisions)
        : problem_(problem), m_(problem.constraints.B.rows()), n_(problem.P.cols()), q_(problem.P.rows()) {
        const Cone<Rational> cone = ordering_cone(problem);
        map_.generators = all_generators(cone).transpose() * Rational(problem.sense == Sense::min ? 1 : -1);
        map_.extreme_generators = cone.generators().cols();
        map_.has_interior = cone.has_interior();
        map_.exact.decisions = std::move(decisions);
    }

    SetMap build() && {
        Graph<Rational>& graph = map_.exact;
        lp::Program<Rational>& program = graph.program;
        program.rows = problem_.constraints.rows;
        program.rows.resize(static_cast<std::size_t>(m_ + q_));
        program.columns = problem_.constraints.columns;
        program.columns.resize(static_cast<std::size_t>(columns()), Bounds<Rational>::at_least(0));
        choose_units();
        for_each_bound(program.rows, [&](Index i, Rational& bound) { bound /= graph.row_units(i); });
        for_each_bound(program.columns, [&](Index j, Rational& bound) { bound /= graph.column_units(j); });
        for (const auto* list : {&program.rows, &program.columns}) {
            map_.has_crossed_bounds =
                map_.has_crossed_bounds || std::ranges::any_of(*list, [](const Bounds<Rational>& bounds) {
                    return bounds.lower && bounds.upper && *bounds.lower > *bounds.upper;
                });
        }
        program.objectives = Matrix<Rational>::Zero(q_, columns());
        std::vector<Eigen::Triplet<Rational>> elements;
        visit_entries([&](Index i, Index j, const Rational& entry) {
            elements.emplace_back(i, j, entry * graph.column_units(j) / graph.row_units(i));
            if (i >= m_) {
                program.objectives(i - m_, j) = elements.back().value();
            }
        });
        program.A = from_triplets(m_ + q_, columns(), elements);
        return std::move(map_);
    }

private:
    [[nodiscard]] Index columns() const { return n_ + map_.generators.rows(); }

    template <class Visit>
    void visit_entries(Visit visit) const {
        for (Index j = 0; j < columns(); ++j) {
            if (j < n_) {
                for (SparseMatrix<Rational>::InnerIterator entry(problem_.constraints.B, j); entry; ++entry) {
                    visit(entry.row(), j, entry.value());
                }
            }
            for (Index i = 0; i < q_; ++i) {
                if (const Rational& entry = j < n_ ? problem_.P(i, j) : map_.generators(j - n_, i); !is_zero(entry)) {
                    visit(m_ + i, j, entry);
                }
            }
        }
    }

    /// The lower quartile of the bounds becomes 1, since a huge bound often stands for infinity.
    void choose_units() {
        Graph<Rational>& graph = map_.exact;
        UnitGraph units(m_ + q_, columns());
        visit_entries([&](Index i, Index j, const Rational& entry) { units.add(i, j, approximate(entry)); });
        units.settle();
        std::vector<double> sizes(static_cast<std::size_t>(m_ + q_ + columns()));
        const auto note = [&](Index node, const Rational& bound) {
            const double size = std::abs(approximate(bound));
            sizes[node] = size > 0 && (sizes[node] == 0 || size < sizes[node]) ? size : sizes[node];
        };
        for_each_bound(graph.program.rows, note);
        for_each_bound(graph.program.columns, [&](Index j, const Rational& bound) { note(m_ + q_ + j, bound); });
        units.anchor(sizes, 25);
        graph.row_units = Vector<Rational>::NullaryExpr(m_ + q_, [&](Index i) { return Rational(units.row_unit(i)); });
        graph.column_units =
            Vector<Rational>::NullaryExpr(columns(), [&](Index j) { return Rational(units.column_unit(j)); });
    }

    const VectorProblem<Rational>& problem_;
    Index m_;
    Index n_;
    Index q_;
    SetMap map_;
};

template <Number Scalar>
SetMap map_of(const VectorProblem<Scalar>& problem, std::vector<Index> decisions) {
    if constexpr (is_exact<Scalar>) {
        return SetMapBuilder(problem, std::move(decisions)).build();
    } else {
        SetMap map = SetMapBuilder(as_meant(problem), std::move(decisions)).build();
        const auto& [program, column_units, row_units, columns] = map.exact;
        map.rough = {{in<double>(program.A), in<double>(program.rows), in<double>(program.columns),
                      in<double>(program.objectives)},
                     in<double>(column_units),
                     in<double>(row_units),
                     columns};
        map.has_rounded_data = !has_unrounded_data(problem);
        return map;
    }
}

} // namespace setopt::detail::verification
