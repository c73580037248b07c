#pragma once

// The while loop of SetOpt as printed, with inner normals in place of the paper's outer ones. Let y^1, ..., y^s be the
// vertices of F(x) + C. For each of its facets w * y >= t whose normal is not yet in the set K, add it to K and solve
//
//     P(w; y^1, ..., y^s):   minimize w * y   subject to   y in F(x'),   y^i in F(x') + C for all i.
//
// If the minimum is below t, then x' is better than x, and the loop goes on from x'. If it never is, x is a minimizer.

#include <setopt/set/detail/decision.hpp>
#include <setopt/set/detail/inclusion.hpp>
#include <setopt/set/detail/search/termination.hpp>

#include <algorithm>
#include <optional>
#include <vector>

namespace setopt::detail {

/// The paper's form: the columns that are no decisions are the outcomes themselves, up to scale. Returns them.
template <Number Scalar>
std::optional<std::vector<Index>> outcome_columns(const StandardForm<Scalar>& form) {
    const Matrix<Scalar>& P = form.program.objectives;
    std::vector<bool> is_taken(static_cast<std::size_t>(P.cols()));
    for (const Index j : form.decisions) {
        is_taken[j] = true;
    }
    std::vector<Index> columns(static_cast<std::size_t>(P.rows()), -1);
    for (Index j = 0; j < P.cols(); ++j) {
        for (Index i = 0; i < P.rows(); ++i) {
            if (!is_zero(P(i, j))) {
                if (is_taken[j] || columns[i] >= 0) {
                    return std::nullopt;
                }
                is_taken[j] = true;
                columns[i] = j;
            }
        }
    }
    const bool is_complete = std::ranges::count(columns, -1) == 0 && std::ranges::count(is_taken, false) == 0;
    return is_complete ? std::optional(columns) : std::nullopt;
}

/// The linear program P(w; y^1, ..., y^s): over all x whose value holds the vertices y^i, minimize w * y for y in F(x).
template <Number Scalar>
class TextbookProgram {
public:
    explicit TextbookProgram(const StandardForm<Scalar>& form) : form_(form), y_columns_(outcome_columns(form)) {
        const auto is_harmless = [&](const Vector<Scalar>& g) { return keeps_feasible(g); };
        if (y_columns_ && !(form.cone.has_interior && std::ranges::all_of(form.cone.generators, is_harmless))) {
            y_columns_.reset();
        }
    }

    [[nodiscard]] lp::Program<Scalar> build(const std::vector<ImagePoint<Scalar>>& vertices) const {
        ProgramBuilder<Scalar> builder(form_);
        if (y_columns_) {
            add_tightest_rows(builder, vertices);
        } else {
            for (const ImagePoint<Scalar>& vertex : vertices) {
                builder.add_reach(builder.add_copy(), vertex.y);
            }
        }
        return builder.build_with_objectives();
    }

private:
    using Entry = typename SparseMatrix<Scalar>::InnerIterator;

    /// B y, in the paper's form.
    [[nodiscard]] Vector<Scalar> outcome_part(const Vector<Scalar>& y) const {
        Vector<Scalar> part = Vector<Scalar>::Zero(form_.program.A.rows());
        for (Index i = 0; i < y.size(); ++i) {
            const Index j = (*y_columns_)[i];
            for (Entry entry(form_.program.A, j); entry; ++entry) {
                part(entry.row()) += entry.value() * y(i) / form_.program.objectives(i, j);
            }
        }
        return part;
    }

    /// B g >= 0, for rows and bounds of either sense. If it holds for each generator, then F = F + C.
    [[nodiscard]] bool keeps_feasible(const Vector<Scalar>& g) const {
        const auto zero = tolerance::of<Scalar>(tolerance::cancellation);
        const auto allows = [&](const Bounds<Scalar>& bounds, const Scalar& change) {
            return !(bounds.lower && change < -zero) && !(bounds.upper && change > zero);
        };
        const Vector<Scalar> change = outcome_part(g);
        bool keeps = true;
        for (Index i = 0; i < change.size(); ++i) {
            keeps = keeps && allows(form_.program.rows[i], change(i));
        }
        for (Index i = 0; i < g.size(); ++i) {
            const Index j = (*y_columns_)[i];
            keeps = keeps && allows(form_.program.columns[j], g(i) / form_.program.objectives(i, j));
        }
        return keeps;
    }

    /// A x >= max over i of b - B y^i. A row with two bounds has B = 0, as the cone has an interior.
    void add_tightest_rows(ProgramBuilder<Scalar>& builder, const std::vector<ImagePoint<Scalar>>& vertices) const {
        std::vector<Bounds<Scalar>> tightest(form_.program.rows.size());
        for (const ImagePoint<Scalar>& vertex : vertices) {
            const Vector<Scalar> part = outcome_part(vertex.y);
            for (Index i = 0; i < part.size(); ++i) {
                const auto& [lower, upper] = form_.program.rows[i];
                if (lower && (!tightest[i].lower || *lower - part(i) > *tightest[i].lower)) {
                    tightest[i].lower = *lower - part(i);
                }
                if (upper && (!tightest[i].upper || *upper - part(i) < *tightest[i].upper)) {
                    tightest[i].upper = *upper - part(i);
                }
            }
        }
        for (const Bounds<Scalar>& bounds : tightest) {
            builder.add_row(bounds);
        }
        for (const Index j : form_.decisions) {
            for (Entry entry(form_.program.A, j); entry; ++entry) {
                builder.add_entry(form_.program.A.rows() + entry.row(), j, entry.value());
            }
        }
    }

    const StandardForm<Scalar>& form_;
    std::optional<std::vector<Index>> y_columns_; ///< set only if F = F + C, which allows the small program
};

/// The paper's while loop: a minimizer whose value contains that of `best`.
template <Number Scalar>
Decision<Scalar> improve_textbook(Decision<Scalar> best, Oracle<Scalar>& oracle) {
    const TextbookProgram<Scalar> program(oracle.space.form);
    SettledNormals<Scalar> K;
    for (int step = 0;; check_step_count<Scalar>(++step)) {
        if (!best.value) {
            best.value = value_at(best.x, oracle);
        }
        ScalarLp<Scalar> lp(program.build(best.value->vertices), oracle.space);
        const auto can_be_passed = [&](const Facet<Scalar>& given) {
            const Facet<Scalar> facet = normalized(given);
            if (!K.insert(facet.w)) {
                return false;
            }
            lp.set_weights(facet.w);
            ++oracle.space.context.counts.minimality_lps;
            lp.solve_to_optimum();
            return lp.value() < facet.offset - margin(tolerance::gain, facet,
                                                      best.value->vertices[given.vertices.front()].y,
                                                      oracle.space.scale);
        };
        if (!any_halfspace(*best.value, can_be_passed)) {
            return best;
        }
        best = {oracle.space.form.decision(lp.point()), std::nullopt};
    }
}

} // namespace setopt::detail
