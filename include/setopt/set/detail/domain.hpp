#pragma once

#include <setopt/set/detail/search/optimal_face.hpp>
#include <setopt/vector/detail/form/program_builder.hpp>
#include <setopt/vector/detail/oracle/scalar_lp.hpp>

#include <optional>

namespace setopt::detail {

/// The decision of the domain that differs from x by the least share of `sizes`, unless that share exceeds `limit`.
/// The LP starts from `basis`, or if that is empty from one of the form's own LP, and leaves its own in `basis`.
template <Number Scalar>
std::optional<Vector<Scalar>> nearest_in_domain(const Vector<Scalar>& x, const Vector<Scalar>& sizes,
                                                const Workspace<Scalar>& space, const lp::Basis& of_form,
                                                lp::Basis& basis, std::optional<Scalar> limit = std::nullopt) {
    const StandardForm<Scalar>& form = space.form;
    ProgramBuilder<Scalar> builder(form);
    const Index error = builder.add_column(Bounds<Scalar>::at_least(0));
    for (Index k = 0; k < x.size(); ++k) {
        for (const int sense : {1, -1}) {
            const Index row = builder.add_row(Bounds<Scalar>::at_most(sense * x(k)));
            builder.add_entry(row, form.decisions[k], sense);
            builder.add_entry(row, error, -sizes(k));
        }
    }
    ScalarLp<Scalar> lp(builder.build(), space);
    lp.set_cost(Vector<Scalar>::Unit(builder.column_count(), error));
    lp.set_basis(basis.empty() ? builder.extend(of_form) : basis);
    const lp::Status status = lp.solve_and_confirm();
    basis = lp.basis();
    if (status != lp::Status::optimal || (limit && lp.value() > *limit)) {
        return std::nullopt;
    }
    return form.decision(lp.point());
}

/// Among the decisions that reach a point, one whose movable entries differ least from those of x.
template <Number Scalar>
std::optional<Vector<Scalar>> nearest_that_reaches(const Vector<Scalar>& x, const ReachedPoint<Scalar>& reached,
                                                   const Workspace<Scalar>& space) {
    const StandardForm<Scalar>& form = space.form;
    ProgramBuilder<Scalar> builder(form);
    reached.face.tighten(form, builder.rows(), builder.columns());
    builder.add_reach(builder.first(), reached.y);
    for (const Index k : reached.face.movable) {
        builder.add_entry(builder.add_row(Bounds<Scalar>::fixed(x(k))), form.decisions[k], 1);
    }
    lp::Program<Scalar> program = builder.build();
    const Vector<Scalar> cost = make_elastic(program, std::ssize(reached.face.movable));
    ScalarLp<Scalar> lp(program, space);
    lp.set_cost(cost);
    lp.set_basis(extended(reached.face.basis, form.column_count(), program));
    if (lp.solve() != lp::Status::optimal) {
        return std::nullopt;
    }
    return form.decision(lp.point());
}

} // namespace setopt::detail
