#pragma once

// A decision's integers are taken as they are printed, and fixed. Only then are tolerances applied, and only to what is
// continuous, so that no big M can magnify one.

#include <setopt/verify/detail/audit.hpp>
#include <setopt/verify/detail/found_outcomes.hpp>
#include <setopt/verify/detail/integer/domains.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace setopt::detail::verification {

/// The bounds of each column.
using Slice = std::vector<Bounds<Rational>>;

inline std::string label(const std::vector<std::string>& names, Index index) {
    return names.empty() ? std::to_string(index + 1) + " (counting from 1)" : names[index];
}

template <Number Scalar>
VectorProblem<Scalar> restricted_to(const Slice& slice, VectorProblem<Scalar> problem) {
    problem.constraints.columns = in<Scalar>(slice);
    problem.constraints.kinds.clear();
    return problem;
}

/// The recession cone of all outcomes plus K, by rows (y, 0).
inline Matrix<Rational> recession_rows(const SetMap& recession, Scheduler& scheduler, int worker) {
    Outcomes<Rational> outcomes(recession, scheduler, worker);
    return homogenized(find_outcomes(outcomes, recession.exact.outcome_units(), 0).directions, 0);
}

/// The verifier of continuous problems, at work on one slice.
template <Number Scalar>
struct SliceAudit {
    /// Refutes the decision `x`, which lies in the slice, if that is infeasible.
    SliceAudit(const Slice& slice, const Vector<Scalar>& x, const VectorProblem<Scalar>& whole,
               const Result<Scalar>& result, const std::vector<Index>& decisions, Scheduler& scheduler, int worker)
        : problem(restricted_to(slice, whole)), audit(problem, result, decisions, scheduler, false, worker),
          checker(audit.map(), scheduler, worker) {
        if (!audit.feasible) {
            refute<Scalar>(Claim::feasibility, "no point with the integers of x = " + text(x) + " is feasible",
                           {x, {}});
        }
    }

    VectorProblem<Scalar> problem;
    Audit<Scalar> audit;
    ClaimChecker<Scalar> checker;
};

/// The problem in rationals, and the checks of single points against it.
template <Number Scalar>
class IntegerModel {
public:
    IntegerModel(const VectorProblem<Scalar>& problem, const Audit<Scalar>& audit)
        : exact(in_rationals(problem)), audit_(audit),
          domains_(domains_of(exact.constraints, Vector<Rational>::Ones(exact.P.cols()))) {}

    const VectorProblem<Rational> exact;

    /// Whether no objective depends on a continuous column.
    [[nodiscard]] bool is_pure() const {
        const Constraints<Rational>& given = exact.constraints;
        return std::ranges::all_of(first_indices(exact.P.cols()), [&](Index j) {
            return is_integer(given.kind(j)) || is_zero(largest_entry(exact.P.col(j))) ||
                   (given.kind(j) == Kind::continuous && given.columns[j].is_fixed());
        });
    }

    /// `x` has the entries of these columns, which must include all that are not continuous.
    [[nodiscard]] Slice slice_of(const Vector<Scalar>& x, const std::vector<Index>& columns) const {
        Vector<Rational> u = Vector<Rational>::Zero(exact.P.cols());
        u(columns) = in<Rational>(x);
        for (const Domain& domain : domains_) {
            const Rational& value = u(domain.column);
            if (!is_zero(domain.step) && round_down(value, domain.step) != value) {
                fail(x, "is no integer in column " + label(exact.constraints.column_names, domain.column));
            }
            if (!is_zero(domain.step) && (!Sum<Rational>{value}.is_within(domain.range, 0) || domain.hole_at(value))) {
                fail(x, "breaks the bounds of column " + label(exact.constraints.column_names, domain.column));
            }
        }
        return slice_at(u);
    }

    /// For a point whose integers are within their domains.
    [[nodiscard]] Slice slice_at(const Vector<Rational>& u) const {
        Slice slice = exact.constraints.columns;
        for (const Domain& domain : domains_) {
            slice[domain.column] = domain.part_at(u(domain.column));
        }
        return slice;
    }

    /// Refutes a point that is infeasible beyond the tolerance. Returns whether it is feasible exactly.
    bool check_bounds(const Vector<Scalar>& x, const Slice& slice) const {
        const Constraints<Rational>& given = exact.constraints;
        const Vector<Rational> u = in<Rational>(x);
        double largest = 1;
        for (Index j = 0; j < u.size(); ++j) {
            largest = slice[j].is_fixed() ? largest : std::max(largest, std::abs(tame(x(j))));
        }
        bool is_exactly_feasible = true;
        const auto is_within = [&](const Rational& value, double error, const Bounds<Rational>& bounds) {
            const Sum<Rational> sum{value};
            is_exactly_feasible = is_exactly_feasible && sum.is_within(bounds, 0);
            return sum.is_within(bounds, error);
        };
        const double data_error = audit_.map().has_rounded_data ? tolerance::roundings * machine_epsilon : 0;
        Vector<Rational> activities = Vector<Rational>::Zero(given.B.rows());
        Vector<double> errors = Vector<double>::Zero(given.B.rows());
        for (Index j = 0; j < u.size(); ++j) {
            const double size = std::abs(tame(x(j)));
            const double typical = std::min(largest, tame(audit_.map().exact.column_units(j)));
            const double error =
                slice[j].is_fixed() ? data_error * size : audit_.decision_tolerance() * (size + typical);
            if (!is_within(u(j), error, slice[j])) {
                fail(x, "breaks the bounds of column " + label(given.column_names, j));
            }
            for (SparseMatrix<Rational>::InnerIterator entry(given.B, j); entry; ++entry) {
                errors(entry.row()) += std::abs(tame(entry.value())) * error;
                if (!is_zero(u(j))) {
                    activities(entry.row()) += entry.value() * u(j);
                }
            }
        }
        for (Index i = 0; i < activities.size(); ++i) {
            if (!is_within(activities(i), errors(i), given.rows[i])) {
                fail(x, "breaks the bounds of row " + label(given.row_names, i));
            }
        }
        return is_exactly_feasible;
    }

    [[nodiscard]] Vector<Rational> outcome(const Vector<Rational>& u) const {
        const Graph<Rational>& graph = audit_.map().exact;
        return graph.outcome(u.cwiseQuotient(graph.column_units.head(u.size())));
    }

private:
    static VectorProblem<Rational> in_rationals(const VectorProblem<Scalar>& problem) {
        if constexpr (is_exact<Scalar>) {
            return problem;
        } else {
            VectorProblem<Rational> meant = as_meant(problem);
            meant.constraints.kinds = problem.constraints.kinds;
            return meant;
        }
    }

    [[noreturn]] static void fail(const Vector<Scalar>& x, const std::string& finding) {
        refute<Scalar>(Claim::feasibility, "x = " + text(x) + " " + finding, {x, {}});
    }

    const Audit<Scalar>& audit_;
    std::vector<Domain> domains_; ///< in the user's units
};

} // namespace setopt::detail::verification
