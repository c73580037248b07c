#pragma once

// The master LP of the test of minimality. It has one copy of the graph, which must reach one outcome of the tested
// decision, and a column for each term. A term is a convex function of the decision, is 0 at the tested one, and is
// modelled by tangent cuts.

#include <setopt/verify/detail/outcomes.hpp>

#include <algorithm>
#include <optional>
#include <vector>

namespace setopt::detail::verification {

/// A constraint on rivals: they must have an outcome within the radius of y.
template <Number Field>
struct Anchor {
    Vector<Field> y;
    Vector<Field> radius;
};

template <Number Field>
class RivalMaster {
public:
    /// Tests the fixed decision. A decrease by less than `share` does not count.
    RivalMaster(Outcomes<Field>& outcomes, const Anchor<Field>& anchor, const Vector<Field>& unit,
                const lp::Basis& start, Index terms, double share)
        : graph_(outcomes.graph()), is_as_printed_(outcomes.map().takes_decisions_as_printed), x_(outcomes.decision()),
          terms_(terms), share_(share), lp_(outcomes.make_lp(program_at(anchor, unit), start)) {}

    /// The sum of these terms stays from -`limit` to 0.
    void bound_sum(Index first, Index count, double limit) {
        SparseVector<Field> row(column(terms_));
        for (Index term = first; term < first + count; ++term) {
            row.insert(column(term)) = 1;
        }
        add_row(row, Bounds<Field>::between(Field(-limit), 0), 0);
    }

    /// Adds the cut tangent <= term, or tangent <= 0 without a term, for a function whose value at x is `height`.
    void add_cut(const Vector<Field>& x, const Vector<Field>& slope, const Field& height, std::optional<Index> term) {
        const Field size = is_zero(largest_entry(slope)) ? Field(1) : largest_entry(slope);
        const Field divisor = term ? std::max<Field>(size, 1) : size;
        SparseVector<Field> row(column(terms_));
        for (Index k = 0; k < x.size(); ++k) {
            if (!is_zero(slope(k))) {
                row.insert(graph_.decisions[k]) = slope(k) / divisor;
            }
        }
        if (term) {
            row.insert(column(*term)) = -1 / divisor;
        }
        // Rounding must not cut off the decision itself.
        add_row(row, Bounds<Field>::at_most(std::max<Field>(slope.dot(x) - height, slope.dot(x_)) / divisor),
                approximate(Field(slope.cwiseAbs().dot(x.cwiseAbs()) / divisor)));
    }

    void minimize_sum(Index first, Index count) {
        Vector<Field> cost = Vector<Field>::Zero(column(terms_));
        cost.segment(column(first), count).setOnes();
        lp_->set_cost(cost);
    }

    /// Whether the sum can fall by more than the share, the `room` and the effect of rounding x. A "no" is proven by
    /// the duals alone. The primal point is refined only if `is_sharp` or if it does not move otherwise, since with
    /// many cuts through x that can take rationals.
    bool can_fall(const Field& room, bool is_sharp) {
        const double allowed = (share_ + approximate(room)) * tolerance::claim_share;
        if constexpr (!is_exact<Field>) {
            if (!is_sharp && lp_->solve() == lp::Status::optimal) {
                const Vector<Field> last = point_;
                if (falls_by(room, 0) && has_moved_from(last)) {
                    return true;
                }
                if (!falls_by(room, lp_->certify_bound(allowed)) && is_conclusive(room)) {
                    return false;
                }
            }
        }
        while (lp_.solve(allowed) != lp::Status::optimal) {
            ease();
        }
        const bool falls = falls_by(room, lp_.errors().first);
        if (!falls && !is_conclusive(room)) {
            throw NumericalError("the last digits of a decision may decide whether it is a minimizer");
        }
        return falls;
    }

    // These describe the last optimum.

    [[nodiscard]] const Vector<Field>& point() const { return point_; }
    [[nodiscard]] Vector<Field> decision() const { return point_(graph_.decisions); }
    [[nodiscard]] const Field& estimate(Index term) const { return point_(column(term)); }
    [[nodiscard]] double excused() const { return excused_; }

private:
    /// Rounding x perturbs a row in proportion to its `size`. Near a sharp vertex a rival gains a large multiple of
    /// that, which the row's dual gives.
    struct OwnRow {
        Bounds<Field> bounds;
        double size;
    };

    [[nodiscard]] Index column(Index term) const { return graph_.program.A.cols() + term; }

    lp::Program<Field> program_at(const Anchor<Field>& anchor, const Vector<Field>& unit) {
        const auto& [y, radius] = anchor;
        lp::Program<Field> program = graph_.program;
        for (Index i = 0; i < graph_.q(); ++i) {
            program.rows[graph_.outcome_row(i)] = {(y(i) - radius(i)) / graph_.outcome_unit(i),
                                                   (y(i) + radius(i)) / graph_.outcome_unit(i)};
            own_rows_.push_back({program.rows[graph_.outcome_row(i)],
                                 approximate(Field((unit(i) + magnitude(y(i))) / graph_.outcome_unit(i)))});
        }
        program.A.conservativeResize(program.A.rows(), column(terms_));
        program.columns.resize(static_cast<std::size_t>(column(terms_)));
        program.objectives.resize(0, column(terms_));
        return program;
    }

    void add_row(const SparseVector<Field>& row, const Bounds<Field>& bounds, double size) {
        own_rows_.push_back({bounds, size});
        lp_->add_row(row, bounds);
    }

    /// Tests the last optimum, whose value may be too high by `error`.
    bool falls_by(const Field& room, double error) {
        double rounding = 0;
        const Vector<Field>& duals = lp_->duals();
        for (std::size_t k = 0; share_ > 0 && k < own_rows_.size(); ++k) {
            rounding += std::abs(approximate(duals(graph_.outcome_row(static_cast<Index>(k))))) * own_rows_[k].size;
        }
        rounding_ = tolerance::roundings * machine_epsilon * rounding;
        excused_ = std::min(rounding_, is_as_printed_ ? tolerance::slight_excuse : tolerance::widest_excuse);
        point_ = lp_->point();
        return lp_->value() < Field(error - share_ - excused_) - room;
    }

    /// By more than rounding. A point that breaks a new cut within the LP's tolerance changes only in its last digits.
    [[nodiscard]] bool has_moved_from(const Vector<Field>& last) const {
        return last.size() == 0 || largest_entry(point_ - last) > tolerance::same * largest_entry(point_);
    }

    /// Whether a "no" in doubles holds for x as it is printed.
    [[nodiscard]] bool is_conclusive(const Field& room) const {
        return is_exact<Field> || !is_as_printed_ ||
               rounding_ <= std::max(tolerance::slight_excuse, tolerance::roundings * share_) + approximate(room);
    }

    /// Relaxes the bounds, since x is infeasible only by rounding. A relaxed master misses no rival.
    void ease() {
        if (is_exact<Field> || ease_ > tolerance::loss) {
            throw NumericalError("the search for a better decision appears to have no optimum");
        }
        ease_ = std::max(tolerance::easing * ease_, tolerance::roundings * machine_epsilon);
        for (Index k = 0; k < std::ssize(own_rows_); ++k) {
            const auto& [bounds, size] = own_rows_[k];
            const Field give(ease_ * (1 + size));
            lp_->set_row_bounds(
                graph_.outcome_row(k),
                {bounds.lower ? std::optional(*bounds.lower - give) : std::nullopt, *bounds.upper + give});
        }
    }

    const Graph<Field>& graph_;
    bool is_as_printed_;
    Vector<Field> x_;
    Index terms_;
    double share_;
    std::vector<OwnRow> own_rows_; ///< those of the anchor, and then the added ones
    AuditedLp<Field> lp_;
    Vector<Field> point_;
    double ease_ = 0;
    double rounding_ = 0; ///< what the rounding of x can do to the last optimum
    double excused_ = 0;
};

} // namespace setopt::detail::verification
