#pragma once

// One step of the fast method. With phi_w(x) = min {w * y : y in F(x)}, it solves
//
//     minimize the sum of phi_w(x) over some normals w   subject to   F(x) + C contains the old value
//
// by cutting planes in x. The constraint says that no phi_w may rise. It is imposed at the old value's normals, and
// then at those of the new value that cut off an old vertex. The master LP has one copy of the constraints, tied to a
// point that every better decision must reach. A normal whose cuts do not settle gets a whole copy of its own.

#include <setopt/core/detail/kd_order.hpp>
#include <setopt/set/detail/inclusion.hpp>
#include <setopt/set/detail/search/optimal_face.hpp>
#include <setopt/set/detail/search/termination.hpp>
#include <setopt/set/detail/value.hpp>
#include <setopt/set/detail/value_oracle.hpp>

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A halfspace that supports the old value.
template <Number Scalar>
struct SupportingHalfspace {
    Facet<Scalar> facet;
    std::optional<Scalar> most_gain; ///< how far it can be pushed out, if that is known; 0 if it is only to be kept
    Index theta = -1;                ///< the master's column for the change of phi_w, unless it is only to be kept
    int cuts = 0;
    bool has_copy = false;
    int checked_in = -1; ///< the last round
    lp::Basis basis = {};

    [[nodiscard]] bool is_open() const { return !most_gain || *most_gain > 0; }
};

template <Number Scalar>
class BendersMaster {
public:
    /// The slopes of `old`, whose value is known, are in the face's movable decisions.
    BendersMaster(Oracle<Scalar>& oracle, const ReachedPoint<Scalar>& reached, ValueOracle<Scalar>& old,
                  std::vector<SupportingHalfspace<Scalar>> supports)
        : oracle_(oracle), form_(oracle.form()), reached_(reached), old_(old.decision), supports_(std::move(supports)),
          movable_columns_(reached.face.movable_columns(form_)) {
        assert(old_.value && std::ranges::is_sorted(reached.face.movable));
        sort_in_kd_order(supports_, [](const SupportingHalfspace<Scalar>& support) { return support.facet.w; });
        lay_first_cuts(old);
    }

    /// The optimal decision with its value, or nothing if the old one is optimal.
    std::optional<ValueOracle<Scalar>> solve() {
        if (!std::ranges::any_of(supports_,
                                 [](const SupportingHalfspace<Scalar>& support) { return support.is_open(); })) {
            return std::nullopt;
        }
        for (;; check_step_count<Scalar>(++round_)) {
            if (!optimize()) {
                continue;
            }
            if (lp_->value() >= -least_gain_) {
                return std::nullopt;
            }
            take_estimates();
            ValueOracle<Scalar> candidate({form_.decision(estimates_), std::nullopt}, oracle_, movable_columns_);
            if (holds_for(candidate)) {
                add_lost_supports(candidate.value());
                if (holds_for(candidate) && certify_master()) {
                    return candidate;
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

    struct Row {
        SparseVector<Scalar> entries;
        Bounds<Scalar> bounds;
    };

    /// The cuts that a normal may take before it gets a copy.
    static constexpr int patience = 40;
    /// Above this many movable decisions, tall copies replace cuts from the start.
    static constexpr std::size_t too_many_for_cuts = 16;
    static constexpr std::size_t sample_stride = 8;

    /// Where the slope is zero, phi_w cannot fall.
    void lay_first_cuts(ValueOracle<Scalar>& old) {
        Index theta = form_.column_count();
        for (SupportingHalfspace<Scalar>& support : supports_) {
            const auto& [optimum, slope, basis] = old.weighted_sum(support.facet.w);
            support.basis = basis;
            // The value's own facet may be short of phi_w by the resolution of its hull.
            support.facet.offset = support.facet.w.dot(optimum.y);
            const Scalar gain = margin(tolerance::gain, support.facet, optimum.y, form_);
            least_gain_ = &support == supports_.data() ? gain : std::min(least_gain_, gain);
            support.has_copy = is_tall() && reached_.face.movable.size() > too_many_for_cuts;
            if (is_residue(largest_entry(slope))) {
                support.most_gain = 0;
                continue;
            }
            support.theta = support.is_open() ? theta++ : -1;
            add_cut(old_.x, slope, 0, support.theta);
        }
    }

    [[nodiscard]] Scalar give_at(const Scalar& bound) const {
        return tolerance::of<Scalar>(ease_) * (1 + magnitude(bound));
    }

    [[nodiscard]] bool is_tall() const { return ProgramBuilder<Scalar>::has_tall_copies(form_); }

    static bool is_residue(const Scalar& slope) {
        return magnitude(slope) <= tolerance::of<Scalar>(tolerance::residue);
    }

    /// The cuts carry the noise of their normals. Where two of them should form an equation, taking them to the last
    /// digit would hide the better decisions along it. So that waits until the LP's tolerance does harm.
    [[nodiscard]] bool is_strict() const { return stalls_ > 0 || oracle_.form().is_wide; }

    lp::Status solve_leniently() {
        const lp::Status status = oracle_.solve_roughly(*lp_);
        if (status == lp::Status::optimal && lp_->value() >= -least_gain_) {
            certify_master();
        }
        return status;
    }

    /// Returns whether the optimum is no lower than it seemed.
    bool certify_master() {
        const Scalar seemed = lp_->value();
        if constexpr (!is_exact<Scalar>) {
            lp_->certify(oracle_.allowed_error());
        }
        return lp_->value() >= seemed - least_gain_;
    }

    /// Returns false if the master had to be changed first.
    bool optimize() {
        if (!lp_) {
            build();
        }
        ++oracle_.context().counts.minimality_lps;
        const std::int64_t before = oracle_.heartbeat().work();
        const lp::Status status = is_strict() ? oracle_.solve(*lp_) : solve_leniently();
        master_work_ = oracle_.heartbeat().work() - before;
        // With a copy for each open normal the master is bounded, or else the problem would have no minimizer.
        for (SupportingHalfspace<Scalar>& support : supports_) {
            if (status == lp::Status::unbounded && !support.most_gain && !support.has_copy) {
                support.has_copy = true;
                lp_.reset();
            }
        }
        // The old decision is feasible, but for its rounding.
        if (!is_exact<Scalar> && status == lp::Status::infeasible && ease_ < tolerance::loss) {
            ease_ = std::max(tolerance::easing * ease_, tolerance::roundings * machine_epsilon);
            lp_.reset();
        }
        if (lp_ && status != lp::Status::optimal) {
            throw NumericalError("the search for a better decision appears to have no optimum");
        }
        return lp_ != nullptr;
    }

    /// A cut that rounding made shallow does not move the master, and would be made again and again.
    void take_estimates() {
        constexpr int most_stalls = 200;
        const Vector<Scalar> before = std::exchange(estimates_, lp_->point());
        const bool is_stalled = before.size() == estimates_.size() &&
                                is_near(before, estimates_, decision_tolerance(tolerance::cancellation, form_));
        if (is_stalled && !is_exact<Scalar> && ++stalls_ > most_stalls) {
            throw NumericalError("the search for a better decision is stuck");
        }
    }

    /// A stalled search may lose more. What that costs at the vertex to be reached is measured afterwards.
    [[nodiscard]] Scalar allowed_loss(const Facet<Scalar>& facet, const ImagePoint<Scalar>& point) const {
        return margin(stalls_ > 1 ? tolerance::attainment : tolerance::loss, facet, point.y, form_) +
               tolerance::of<Scalar>(point.error);
    }

    /// Cuts if phi_w(x) is above the master's estimate.
    void check(std::size_t index, ValueOracle<Scalar>& candidate) {
        SupportingHalfspace<Scalar>& support = supports_[index];
        if (support.has_copy || std::exchange(support.checked_in, round_) == round_) {
            return;
        }
        const WeightedSum<Scalar>& sum = candidate.weighted_sum(support.facet.w, support.basis);
        const Scalar change = support.facet.w.dot(sum.optimum.y) - support.facet.offset;
        if (change >
            (support.is_open() ? estimates_(support.theta) : Scalar(0)) + allowed_loss(support.facet, sum.optimum)) {
            add_cut(candidate.decision.x, sum.slope, change, support.theta);
            suspects_.push_back(index);
            ++oracle_.context().counts[Shortcut::cutting_plane];
            last_cut_at_ = oracle_.heartbeat().work();
            if (++support.cuts == patience) {
                support.has_copy = true;
                lp_.reset();
            }
        }
    }

    /// What needed a cut last time is likely to need one again, and a loss is seldom confined to a few normals: so the
    /// suspects and a sample come first. Once the candidate has failed, the search goes on only while cuts come cheaper
    /// than another master LP.
    bool holds_for(ValueOracle<Scalar>& candidate) {
        for (const std::size_t suspect : std::exchange(suspects_, {})) {
            check(suspect, candidate);
        }
        const auto goes_on = [&] {
            return suspects_.empty() || oracle_.heartbeat().work() - last_cut_at_ < master_work_;
        };
        for (const std::size_t stride : {sample_stride, std::size_t{1}}) {
            for (std::size_t index = 0; index < supports_.size() && goes_on(); index += stride) {
                check(index, candidate);
            }
        }
        return suspects_.empty();
    }

    /// A facet of `value` that cuts off a vertex of the old one gives a new supporting halfspace.
    void add_lost_supports(const Image<Scalar>& value) {
        for_each_halfspace(value, [&](const Facet<Scalar>& given) {
            Facet<Scalar> facet = normalized(given);
            const Scalar least = lowest_vertex(*old_.value, facet.w);
            if (least < facet.offset - allowed_loss(facet, value.vertices[given.vertices.front()])) {
                supports_.push_back({{std::move(facet.w), least, {}}, Scalar(0)});
            }
        });
    }

    /// The tangent at x of the change of phi_w, which is `change` there.
    void add_cut(const Vector<Scalar>& x, Vector<Scalar> slope, Scalar change, Index theta) {
        Scalar at_old = 0;
        for (Index i = 0; i < slope.size(); ++i) {
            const Index k = reached_.face.movable[i];
            if (is_residue(slope(i))) {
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

    [[nodiscard]] Row row_of(const Cut& cut) const {
        const Scalar size = is_exact<Scalar> ? Scalar(1) : std::max<Scalar>(largest_entry(cut.slope), 1);
        Row row{SparseVector<Scalar>(columns_),
                Bounds<Scalar>::at_most(-cut.height / size + give_at(cut.height / size))};
        for (Index i = 0; i < cut.slope.size(); ++i) {
            if (!is_zero(cut.slope(i))) {
                row.entries.insert(movable_columns_[i]) = cut.slope(i) / size;
            }
        }
        if (cut.theta >= 0) {
            row.entries.insert(cut.theta) = -1 / size;
        }
        return row;
    }

    void tie_first_copy(ProgramBuilder<Scalar>& builder) const {
        reached_.face.tighten(builder.rows(), builder.columns());
        for (Index k = 0; k < old_.x.size(); ++k) {
            if (!std::ranges::binary_search(reached_.face.movable, k)) {
                builder.columns()[form_.decisions[k]] = {old_.x(k) - give_at(old_.x(k)),
                                                         old_.x(k) + give_at(old_.x(k))};
            }
        }
        builder.add_reach(builder.first(), reached_.y, -1, give_at(largest_entry(reached_.y)));
    }

    void build() {
        ProgramBuilder<Scalar> builder(form_);
        tie_first_copy(builder);
        for (const SupportingHalfspace<Scalar>& support : supports_) {
            if (support.is_open()) {
                builder.add_column({support.most_gain ? std::optional(-*support.most_gain) : std::nullopt, Scalar(0)});
            }
        }
        const Index thetas_end = builder.column_count();
        const Index first_lazy = is_tall() ? std::ssize(builder.rows()) : -1;
        for (const SupportingHalfspace<Scalar>& support : supports_) {
            if (support.has_copy) {
                const Index row = builder.add_weighted_row(
                    builder.add_copy(), support.facet.w,
                    Bounds<Scalar>::at_most(support.facet.offset + give_at(support.facet.offset)));
                builder.add_entry(row, support.theta, support.theta < 0 ? 0 : -1);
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
        lp_ = oracle_.make_lp(builder.build(), first_lazy);
        lp_->set_basis(builder.extend(reached_.face.basis));
        Vector<Scalar> cost = Vector<Scalar>::Zero(columns_);
        std::fill(cost.data() + form_.column_count(), cost.data() + thetas_end, Scalar(1));
        lp_->set_cost(cost);
    }

    Oracle<Scalar>& oracle_;
    const StandardForm<Scalar>& form_;
    const ReachedPoint<Scalar>& reached_;
    const Decision<Scalar>& old_;
    std::vector<SupportingHalfspace<Scalar>> supports_;
    std::vector<Index> movable_columns_;
    std::vector<Cut> cuts_;
    LpPointer<Scalar> lp_;
    Index columns_ = 0;
    Scalar least_gain_ = 0;
    double ease_ = 0; ///< the share by which computed bounds give way
    int round_ = 0;
    int stalls_ = 0;
    Vector<Scalar> estimates_; ///< the master's last point
    std::vector<std::size_t> suspects_;
    std::int64_t master_work_ = 0; ///< both in the heartbeat's units
    std::int64_t last_cut_at_ = 0;
};

} // namespace setopt::detail
