#pragma once

#include <setopt/set/detail/search/optimal_face.hpp>

#include <optional>

namespace setopt::detail {

/// The decision of the domain that differs from x by the least share of `sizes`, unless that share exceeds `limit`.
/// The LP starts from the basis, unless that is empty, and leaves its own there.
template <Number Scalar>
std::optional<Vector<Scalar>> nearest_in_domain(const Vector<Scalar>& x, const Vector<Scalar>& sizes,
                                                Oracle<Scalar>& oracle, lp::Basis& basis,
                                                std::optional<Scalar> limit = std::nullopt) {
    const StandardForm<Scalar>& form = oracle.form();
    ProgramBuilder<Scalar> builder(form);
    const Index error = builder.add_column(Bounds<Scalar>::at_least(0));
    for (Index k = 0; k < x.size(); ++k) {
        for (const int sense : {1, -1}) {
            const Index row = builder.add_row(Bounds<Scalar>::at_most(sense * x(k)));
            builder.add_entry(row, form.decisions[k], sense);
            builder.add_entry(row, error, -sizes(k));
        }
    }
    const LpPointer<Scalar> lp = oracle.make_lp(builder.build());
    lp->set_cost(Vector<Scalar>::Unit(builder.column_count(), error));
    lp->set_basis(basis.empty() ? builder.extend(oracle.start().support) : basis);
    const lp::Status status = oracle.solve_and_confirm(*lp);
    basis = lp->basis();
    if (status != lp::Status::optimal || (limit && lp->value() > *limit)) {
        return std::nullopt;
    }
    return form.decision(lp->point());
}

/// Among the decisions that reach a point, one whose movable entries differ least from those of x.
template <Number Scalar>
std::optional<Vector<Scalar>> nearest_that_reaches(const Vector<Scalar>& x, const ReachedPoint<Scalar>& reached,
                                                   Oracle<Scalar>& oracle) {
    const StandardForm<Scalar>& form = oracle.form();
    ProgramBuilder<Scalar> builder(form);
    reached.face.tighten(form, builder.rows(), builder.columns());
    builder.add_reach(builder.first(), reached.y);
    for (const Index k : reached.face.movable) {
        builder.add_entry(builder.add_row(Bounds<Scalar>::fixed(x(k))), form.decisions[k], 1);
    }
    lp::Program<Scalar> program = builder.build();
    const Vector<Scalar> cost = make_elastic(program, std::ssize(reached.face.movable));
    const LpPointer<Scalar> lp = oracle.make_lp(program);
    lp->set_cost(cost);
    lp->set_basis(extended(reached.face.basis, form.column_count(), program));
    if (oracle.solve(*lp) != lp::Status::optimal) {
        return std::nullopt;
    }
    return form.decision(lp->point());
}

} // namespace setopt::detail
