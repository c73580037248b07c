#pragma once

// The master LP of Benders decomposition. It has one copy of the constraints, tied to a point that the decision must
// reach, and minimizes a sum of terms. A term is a convex function of the decision that is 0 at the start. It is known
// only by the tangents that have been added.

#include <setopt/set/detail/search/optimal_face.hpp>
#include <setopt/set/detail/value/tangent.hpp>
#include <setopt/vector/detail/form/program_builder.hpp>
#include <setopt/vector/detail/oracle/scalar_lp.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class Master {
public:
    static constexpr Index no_term = -1;

    Master(const Workspace<Scalar>& space, const ReachedPoint<Scalar>& reached, Vector<Scalar> start)
        : space_(space), form_(space.form), reached_(reached), start_(std::move(start)), basis_(reached.face.basis) {}

    Index add_term() {
        discard_lp();
        return terms_++;
    }

    /// Adds term >= tangent, or 0 >= tangent for `no_term`. The height is at the start, the slope in movable x.
    void add_cut(Index term, Tangent<Scalar> tangent) {
        for (Scalar& entry : tangent.slope) {
            entry = magnitude(entry) <= tolerance::of<Scalar>(tolerance::residue) ? Scalar(0) : entry;
        }
        // Rounding must not cut off the start.
        tangent.height = std::min<Scalar>(tangent.height, 0);
        const Cut& cut = cuts_.emplace_back(Cut{term, std::move(tangent)});
        if (lp_) {
            const auto [row, bounds] = row_of(cut);
            lp_->add_row(row, bounds);
        }
    }

    /// An artificial lower bound on the sum, since the first cuts may leave the master unbounded.
    void set_floor(Scalar floor) {
        floor_ = std::move(floor);
        if (lp_) {
            lp_->set_row_bounds(floor_row_, Bounds<Scalar>::at_least(floor_));
        }
    }

    /// The least sum, uncertified. Two noisy cuts may be meant as one equation, and without the LP's tolerance they
    /// would exclude the better decisions along it. So the caller decides when to `certify`.
    Scalar minimize() {
        ++space_.context.counts.minimality_lps;
        while (true) {
            if (!lp_) {
                build();
            }
            const lp::Status status = lp_->solve_roughly();
            if (status == lp::Status::optimal) {
                point_ = lp_->point();
                return lp_->value();
            }
            // The start is feasible, but for its rounding.
            if (is_exact<Scalar> || status != lp::Status::infeasible || widening_ >= tolerance::loss) {
                throw NumericalError("the search for a better decision appears to have no optimum");
            }
            widening_ = std::max(tolerance::easing * widening_, tolerance::roundings * machine_epsilon);
            discard_lp();
        }
    }

    /// The same, without the LP's tolerances.
    Scalar certify() {
        lp_->certify(space_.allowed_error());
        point_ = lp_->point();
        return lp_->value();
    }

    // These two describe the last optimum.

    [[nodiscard]] Vector<Scalar> decision() const { return form_.decision(point_); }
    [[nodiscard]] const Scalar& estimate(Index term) const { return point_(form_.column_count() + term); }

private:
    struct Cut {
        Index term;
        Tangent<Scalar> tangent;
    };

    struct Row {
        SparseVector<Scalar> entries;
        Bounds<Scalar> bounds;
    };

    [[nodiscard]] Scalar widening_of(const Scalar& bound) const {
        return tolerance::of<Scalar>(widening_) * (1 + magnitude(bound));
    }

    [[nodiscard]] Row row_of(const Cut& cut) const {
        const auto& [slope, height] = cut.tangent;
        const std::vector<Index>& movable = reached_.face.movable;
        const Scalar size = is_exact<Scalar> ? Scalar(1) : std::max<Scalar>(largest_entry(slope), 1);
        const Scalar bound = (slope.dot(start_(movable)) - height) / size;
        Row row{SparseVector<Scalar>(form_.column_count() + terms_),
                Bounds<Scalar>::at_most(bound + widening_of(bound))};
        for (Index i = 0; i < slope.size(); ++i) {
            if (!is_zero(slope(i))) {
                row.entries.insert(form_.decisions[movable[i]]) = slope(i) / size;
            }
        }
        if (cut.term != no_term) {
            row.entries.insert(form_.column_count() + cut.term) = -1 / size;
        }
        return row;
    }

    void discard_lp() {
        if (lp_) {
            basis_ = lp_->basis();
            basis_terms_ = terms_;
            lp_.reset();
        }
    }

    void build() {
        ProgramBuilder<Scalar> builder(form_);
        tie_to_point(builder);
        floor_row_ = builder.add_row(Bounds<Scalar>::at_least(floor_));
        for (Index term = 0; term < terms_; ++term) {
            builder.add_entry(floor_row_, builder.add_column({}), 1);
        }
        for (const Cut& cut : cuts_) {
            const auto [row, bounds] = row_of(cut);
            const Index added = builder.add_row(bounds);
            for (typename SparseVector<Scalar>::InnerIterator entry(row); entry; ++entry) {
                builder.add_entry(added, entry.index(), entry.value());
            }
        }
        const lp::Program<Scalar> program = builder.build();
        lp_.emplace(program, space_);
        lp_->set_basis(extended(basis_, form_.column_count() + basis_terms_, program));
        Vector<Scalar> cost = Vector<Scalar>::Zero(builder.column_count());
        cost.tail(terms_).setOnes();
        lp_->set_cost(cost);
    }

    void tie_to_point(ProgramBuilder<Scalar>& builder) const {
        const OptimalFace<Scalar>& face = reached_.face;
        face.tighten(form_, builder.rows(), builder.columns());
        for (Index k = 0; k < start_.size(); ++k) {
            if (!std::ranges::binary_search(face.movable, k)) {
                builder.columns()[form_.decisions[k]] = {start_(k) - widening_of(start_(k)),
                                                         start_(k) + widening_of(start_(k))};
            }
        }
        builder.add_reach(builder.first(), reached_.y, -1, widening_of(largest_entry(reached_.y)));
    }

    const Workspace<Scalar> space_;
    const StandardForm<Scalar>& form_;
    const ReachedPoint<Scalar>& reached_;
    Vector<Scalar> start_;
    std::vector<Cut> cuts_;
    Index terms_ = 0;
    Scalar floor_ = 0;
    double widening_ = 0; ///< the share by which computed bounds are widened

    std::optional<ScalarLp<Scalar>> lp_;
    Index floor_row_ = 0;
    Vector<Scalar> point_;
    lp::Basis basis_;       ///< for the next LP
    Index basis_terms_ = 0; ///< the number of terms in `basis_`
};

} // namespace setopt::detail
