#pragma once

// One step of the fast method. With phi_w(x) = min {w * y : y in F(x)}, it solves
//
//     minimize the sum of phi_w(x) over some normals w   subject to   F(x) + C contains the old value
//
// by cutting planes in x. The constraint says that no phi_w may rise. It is watched at the old value's normals, and
// then at those of the new value that cut off an old vertex. The master LP has one copy of the constraints, tied to a
// point that every better decision must reach. A normal whose cuts do not settle gets a whole copy of its own.

#include <setopt/core/tour.hpp>
#include <setopt/set/fibre.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A halfspace that supports the old value.
template <Number Scalar>
struct Watch {
    Facet<Scalar> facet;
    std::optional<Scalar> room; ///< how far it can be pushed out, if that is known; 0 if it is only to be kept
    Index theta = -1;           ///< the master's column for the change of phi_w, unless it is only to be kept
    int cuts = 0;

    [[nodiscard]] bool is_open() const { return !room || *room > 0; }
};

template <Number Scalar>
class Master {
public:
    Master(Oracle<Scalar>& oracle, const Tie<Scalar>& tie, const Decision<Scalar>& old,
           std::vector<Watch<Scalar>> watches)
        : oracle_(oracle), form_(oracle.form()), tie_(tie), old_(old), watches_(std::move(watches)) {
        arrange_as_tour(watches_, [](const Watch<Scalar>& watch) { return watch.facet.w; });
        for (const Index k : tie.fibre.movable) {
            movable_columns_.push_back(form_.decisions[k]);
        }
    }

    /// The optimal decision with its value, or nothing if the old one is optimal.
    std::optional<Decision<Scalar>> solve() {
        lay_first_cuts();
        for (int round = 0;; check_step_count<Scalar>(++round)) {
            if (!optimize()) {
                continue;
            }
            if (lp_->value() >= -room(tolerance::gain, oracle_)) {
                return std::nullopt;
            }
            const Vector<Scalar> point = lp_->point();
            const Vector<Scalar> x = form_.decision(point);
            oracle_.fix(x);
            // What needed a cut last time is likely to need one again, and saves a sweep over all.
            for (const std::size_t suspect : std::exchange(suspects_, {})) {
                check(suspect, x, point);
            }
            if (suspects_.empty() && holds_from(0, x, point)) {
                Image<Scalar> value = value_at(x, oracle_);
                if (holds_from(watch_losses(value), x, point)) {
                    return Decision<Scalar>{x, std::move(value)};
                }
            }
        }
    }

private:
    /// slope * x + height <= theta, or <= 0 without a theta
    struct Cut {
        Vector<Scalar> slope;
        Scalar height;
        Index theta;
    };

    /// The cuts that a normal may take before it gets a copy.
    static constexpr int patience = 40;

    void lay_first_cuts() {
        oracle_.fix(old_.x);
        Index theta = form_.column_count();
        for (Watch<Scalar>& watch : watches_) {
            if (watch.is_open()) {
                watch.theta = theta++;
                oracle_.support(watch.facet.w);
                add_cut(old_.x, 0, watch.theta);
            }
        }
    }

    /// Returns false if the master had to be changed first.
    bool optimize() {
        if (!lp_) {
            build();
        }
        ++oracle_.context().minimality_lps;
        const lp::Status status = oracle_.context().solve(*lp_, oracle_.worker());
        // With a copy for each open normal the master is bounded, or else the problem would have no minimizer.
        for (Watch<Scalar>& watch : watches_) {
            if (status == lp::Status::unbounded && !watch.room && watch.cuts < patience) {
                watch.cuts = patience;
                lp_.reset();
            }
        }
        if (lp_ && status != lp::Status::optimal) {
            throw NumericalError("the search for a better decision appears to have no optimum");
        }
        return lp_ != nullptr;
    }

    /// Cuts if phi_w(x) is above the master's estimate.
    void check(std::size_t index, const Vector<Scalar>& x, const Vector<Scalar>& point) {
        Watch<Scalar>& watch = watches_[index];
        if (watch.cuts >= patience) {
            return;
        }
        const Scalar change = oracle_.support(watch.facet.w) - watch.facet.offset;
        if (change > (watch.is_open() ? point(watch.theta) : Scalar(0)) + room(tolerance::loss, oracle_)) {
            add_cut(x, change, watch.theta);
            suspects_.push_back(index);
            if (++watch.cuts == patience) {
                lp_.reset();
            }
        }
    }

    bool holds_from(std::size_t first, const Vector<Scalar>& x, const Vector<Scalar>& point) {
        for (std::size_t index = first; index < watches_.size(); ++index) {
            check(index, x, point);
        }
        return suspects_.empty();
    }

    /// Watches each facet of `value` that cuts off a vertex of the old one. Returns the index of the first.
    std::size_t watch_losses(const Image<Scalar>& value) {
        const std::size_t first = watches_.size();
        for (const Facet<Scalar>& given : value.facets) {
            Facet<Scalar> facet = normalized(given);
            const Scalar least = lowest_vertex(*old_.value, facet.w);
            if (least < facet.offset - room(tolerance::loss, oracle_)) {
                watches_.push_back({{std::move(facet.w), least, {}}, Scalar(0)});
            }
        }
        return first;
    }

    /// The tangent at x of the change of phi_w, which the oracle has just evaluated to `change`.
    void add_cut(const Vector<Scalar>& x, Scalar change, Index theta) {
        Vector<Scalar> slope = oracle_.reduced_costs(movable_columns_);
        Scalar at_old = 0;
        for (Index i = 0; i < slope.size(); ++i) {
            const Index k = tie_.fibre.movable[i];
            if (magnitude(slope(i)) <= tolerance::of<Scalar>(10 * tolerance::cancellation)) {
                slope(i) = 0;
            }
            change -= slope(i) * x(k);
            at_old += slope(i) * old_.x(k);
        }
        // Rounding must not cut off the old decision, at which the change is 0.
        cuts_.push_back({std::move(slope), std::min(change, -at_old), theta});
        if (lp_) {
            const auto [row, bounds] = row_of(cuts_.back());
            lp_->add_row(row, bounds);
        }
    }

    [[nodiscard]] std::pair<SparseVector<Scalar>, Bounds<Scalar>> row_of(const Cut& cut) const {
        const Scalar size = is_exact<Scalar> ? Scalar(1) : std::max<Scalar>(largest_entry(cut.slope), 1);
        SparseVector<Scalar> row(columns_);
        for (Index i = 0; i < cut.slope.size(); ++i) {
            if (!is_zero(cut.slope(i))) {
                row.insert(movable_columns_[i]) = cut.slope(i) / size;
            }
        }
        if (cut.theta >= 0) {
            row.insert(cut.theta) = -1 / size;
        }
        return {row, Bounds<Scalar>::at_most(-cut.height / size)};
    }

    void tie_first_copy(ProgramBuilder<Scalar>& builder) const {
        tie_.fibre.tighten(builder.rows(), builder.columns());
        for (Index k = 0; k < old_.x.size(); ++k) {
            if (!std::binary_search(tie_.fibre.movable.begin(), tie_.fibre.movable.end(), k)) {
                builder.columns()[form_.decisions[k]] = Bounds<Scalar>::fixed(old_.x(k));
            }
        }
        builder.add_reach(builder.first(), tie_.y);
    }

    void build() {
        ProgramBuilder<Scalar> builder(form_);
        tie_first_copy(builder);
        for (const Watch<Scalar>& watch : watches_) {
            if (watch.is_open()) {
                builder.add_column({watch.room ? std::optional(-*watch.room) : std::nullopt, Scalar(0)});
            }
        }
        const Index thetas_end = builder.column_count();
        for (const auto& [facet, most, theta, cuts] : watches_) {
            if (cuts >= patience) {
                const Index row =
                    builder.add_weighted_row(builder.add_copy(), facet.w, Bounds<Scalar>::at_most(facet.offset));
                builder.add_entry(row, theta, theta < 0 ? 0 : -1);
            }
        }
        columns_ = builder.column_count();
        for (const Cut& cut : cuts_) {
            const auto [row, bounds] = row_of(cut);
            const Index added = builder.add_row(bounds);
            for (typename SparseVector<Scalar>::InnerIterator entry(row); entry; ++entry) {
                builder.add_entry(added, entry.index(), entry.value());
            }
        }
        lp_ = oracle_.make_lp(builder.build());
        Vector<Scalar> cost = Vector<Scalar>::Zero(columns_);
        std::fill(cost.data() + form_.column_count(), cost.data() + thetas_end, Scalar(1));
        lp_->set_cost(cost);
    }

    Oracle<Scalar>& oracle_;
    const StandardForm<Scalar>& form_;
    const Tie<Scalar>& tie_;
    const Decision<Scalar>& old_;
    std::vector<Watch<Scalar>> watches_;
    std::vector<std::size_t> suspects_;
    std::vector<Index> movable_columns_;
    std::vector<Cut> cuts_;
    LpPointer<Scalar> lp_;
    Index columns_ = 0;
};

} // namespace setopt::detail
