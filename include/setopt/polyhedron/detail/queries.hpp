#pragma once

// Questions that the rows of one representation answer, by products or by LPs, with no enumeration.

#include <setopt/polyhedron/detail/cone_program.hpp>
#include <setopt/polyhedron/detail/dual_pair.hpp>

#include <optional>
#include <vector>

namespace setopt::detail {

/// Calls `ask(rows, items)`: in rationals unless the data are visibly rounded, and else with all columns but the last
/// scaled. `are_dual` says that the items are multiplied by the rows, and so scale inversely.
template <Number Scalar, class Ask>
auto ask_about(const Matrix<Scalar>& rows, const Matrix<Scalar>& items, bool are_dual, Ask ask) {
    if constexpr (is_exact<Scalar>) {
        return ask(rows, items);
    } else {
        if (is_written(rows) && is_written(items)) {
            return ask(converted(rows, as_written), converted(items, as_written));
        }
        Matrix<Scalar> hints = rows::normalized(items);
        drop_residue(hints);
        hints = hints.unaryExpr([are_dual](double entry) { return are_dual && entry != 0 ? 1 / entry : entry; });
        Vector<Scalar> factors = column_scales(rows::stack(rows, hints));
        factors /= factors(factors.size() - 1);
        const Vector<Scalar> for_items = are_dual ? factors.cwiseInverse() : factors;
        return ask(Matrix<double>(rows * factors.asDiagonal()), Matrix<double>(items * for_items.asDiagonal()));
    }
}

template <Number Scalar>
Scalar inclusion_tolerance(const Matrix<Scalar>& /*in_this_scalar*/) {
    return tolerance::of<Scalar>(tolerance::inclusion);
}

/// Whether no product of a row and an item is negative.
template <Number Scalar>
bool satisfy(const Matrix<Scalar>& all_rows, const Matrix<Scalar>& all_items) {
    return ask_about(all_rows, all_items, true, [](const auto& raw_rows, const auto& raw_items) {
        const auto H = rows::normalized(raw_rows);
        const auto items = rows::normalized(raw_items);
        const std::vector<rows::IndexSet> suspects = rows::incidence(items, H, 0);
        for (Index i = 0; i < items.rows(); ++i) {
            for (const Index k : suspects[i]) {
                if (items.row(i).dot(H.row(k)) < -inclusion_tolerance(H)) {
                    return false;
                }
            }
        }
        return true;
    });
}

/// Whether each item is a non-negative combination of the rows.
template <Number Scalar>
bool generate(const Matrix<Scalar>& all_rows, const Matrix<Scalar>& all_items) {
    return ask_about(all_rows, all_items, false, [](const auto& raw_rows, const auto& raw_items) {
        ConeProgram program(rows::normalized(raw_rows));
        const auto items = rows::normalized(raw_items);
        for (Index i = 0; i < items.rows(); ++i) {
            if (program.minimum(items.row(i).transpose()) < -inclusion_tolerance(items)) {
                return false;
            }
        }
        return true;
    });
}

template <Number Scalar>
Index rank_of(const Matrix<Scalar>& all_rows) {
    return ask_about(all_rows, Matrix<Scalar>(0, all_rows.cols()), false,
                     [](const auto& H, const auto& /*items*/) { return rows::Span(H, tolerance::incidence).rank(); });
}

/// The largest product of the one row (w, 0) with a point; none if a direction has a positive one.
template <Number Scalar>
std::optional<Scalar> support_of_generators(const Matrix<Scalar>& generators, const Matrix<Scalar>& weight) {
    const Index q = generators.cols() - 1;
    std::optional<Scalar> largest;
    for (Index i = 0; i < generators.rows(); ++i) {
        if (!is_zero(generators(i, q))) {
            const Scalar value = generators.row(i).dot(weight.row(0));
            largest = largest && *largest > value ? largest : value;
        } else if (product_sign(generators.row(i), weight.row(0)) > 0) {
            return std::nullopt;
        }
    }
    return largest;
}

/// The same over the solutions of inequalities, of which there must be some.
template <Number Scalar>
std::optional<Scalar> support_of_inequalities(const Matrix<Scalar>& inequalities, const Matrix<Scalar>& weight) {
    return ask_about(inequalities, weight, false, []<Number Field>(const Matrix<Field>& H, const Matrix<Field>& w) {
        lp::Program<Field> program = program_of_rows(rows::normalized(H), Bounds<Field>::free());
        program.columns.back() = Bounds<Field>::fixed(1);
        // Without an interior, a program can be too thin for GLPK's search at the usual tolerances.
        for (double widening = 1; widening <= tolerance::lp_doubt; widening *= 10) {
            lp::Auto<Field> lp(program, {widening * tolerance::feasibility, widening * tolerance::optimality});
            lp.set_cost(-rows::normalized(w).transpose());
            if (const lp::Status status = lp.solve();
                status == lp::Status::optimal || status == lp::Status::unbounded) {
                return status == lp::Status::optimal ? std::optional(static_cast<Scalar>(w.row(0).dot(lp.point())))
                                                     : std::nullopt;
            }
        }
        throw NumericalError("a polyhedron is too thin to tell whether it is empty");
    });
}

/// A `Dualizer` that leaves the dual cone out, and so needs two LPs a row instead of an enumeration.
template <Number Scalar>
DualPair<Scalar> reduce_by_lps(const Matrix<Scalar>& raw_rows, const enumeration::Settings& settings) {
    const Matrix<Scalar> H = rows::normalized(raw_rows);
    ConeProgram<Scalar> program(H);
    std::vector<Index> extreme;
    std::vector<Index> lines;
    for (Index i = 0; i < H.rows(); ++i) {
        if (program.minimum(-H.row(i).transpose()) >= -inclusion_tolerance(H)) {
            lines.push_back(i);
            continue;
        }
        program.make_exception(i, RowRole::dropped);
        if (program.minimum(H.row(i).transpose()) < -inclusion_tolerance(H)) {
            extreme.push_back(i);
            program.revoke();
        }
    }
    const Matrix<Scalar> none(0, H.cols());
    return {in_echelon_form(rows::select(H, extreme), rows::select(H, lines), settings.tolerance), {none, none}};
}

} // namespace setopt::detail
