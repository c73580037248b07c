#pragma once

#include <setopt/verify/detail/audited_lp.hpp>
#include <setopt/verify/verdict.hpp>

#include <utility>
#include <vector>

namespace setopt::detail::verification {

/// The halfspace that best separates a point y from the hull of some outcomes plus K. By duality its margin is the
/// scaled 1-norm distance of y from that set. If no other outcome violates it, that is the distance from all outcomes.
template <Number Field>
class Separation {
public:
    Separation(Vector<Field> y, Vector<Field> unit, const SetMap& map, Scheduler& scheduler, int worker)
        : y_(std::move(y)), unit_(std::move(unit)), lp_(blank(y_.size()), scheduler, worker) {
        lp_->set_cost(-Vector<Field>::Unit(y_.size() + 1, y_.size()));
        for (Index k = 0; k < map.generators.rows(); ++k) {
            add(in<Field>(row_of(map.generators, k)), false);
        }
    }

    /// A point or a direction.
    void add(const Vector<Field>& outcome, bool is_point) {
        Vector<Field> row(y_.size() + 1);
        row << (is_point ? Vector<Field>((outcome - y_).cwiseQuotient(unit_))
                         : normalized(outcome.cwiseQuotient(unit_))),
            Field(is_point ? -1 : 0);
        lp_->add_row(row.sparseView(), Bounds<Field>::at_least(0));
    }

    /// At least one point must have been added.
    Field margin(double allowed_error) {
        require_optimum<Field>({lp_.solve(allowed_error)});
        return -lp_->value();
    }

    // These two describe the last margin.

    [[nodiscard]] double error() const { return lp_.errors().first; }

    /// Entries that are only rounding errors are dropped, since they could take the normal out of the dual cone.
    [[nodiscard]] Vector<Field> normal() {
        Vector<Field> w = lp_->point().head(y_.size());
        for (Field& entry : w) {
            entry = magnitude(entry) <= tolerance::of<Field>(machine_epsilon) ? Field(0) : entry;
        }
        return w.cwiseQuotient(unit_);
    }

private:
    /// The columns are the normal in those units, and the margin.
    static lp::Program<Field> blank(Index q) {
        lp::Program<Field> program{
            SparseMatrix<Field>(0, q + 1), {}, std::vector(q, Bounds<Field>::between(-1, 1)), Matrix<Field>(0, q + 1)};
        program.columns.emplace_back();
        return program;
    }

    Vector<Field> y_;
    Vector<Field> unit_;
    AuditedLp<Field> lp_;
};

} // namespace setopt::detail::verification
