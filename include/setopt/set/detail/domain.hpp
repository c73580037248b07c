#pragma once

#include <setopt/vector/detail/oracle.hpp>

#include <optional>

namespace setopt::detail {

/// The decision of the domain that differs from x by the least share of `sizes`, unless that share exceeds `limit`.
template <Number Scalar>
std::optional<Vector<Scalar>> nearest_in_domain(const Vector<Scalar>& x, const Vector<Scalar>& sizes,
                                                Oracle<Scalar>& oracle, std::optional<Scalar> limit = std::nullopt) {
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
    if (oracle.solve_and_confirm(*lp) != lp::Status::optimal || (limit && lp->value() > *limit)) {
        return std::nullopt;
    }
    return form.decision(lp->point());
}

} // namespace setopt::detail
