#pragma once

// Branch and bound on one LP that stays warm. It takes the open node with the least bound and dives from there, since
// a child's LP is nearly its parent's. In rationals every bound is exact; doubles only choose where to branch.

#include <setopt/lp/detail/handle.hpp>
#include <setopt/milp/detail/integers.hpp>
#include <setopt/milp/detail/pseudo_costs.hpp>

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Field>
class BestFirst {
public:
    using Scalar = Field;

    BestFirst(const milp::Program<Scalar>& program, const milp::Settings& settings, LpFactory<Scalar> make_lp)
        : lp_(make_lp(checked_milp(program).relaxation, {.heartbeat = settings.heartbeat})),
          heartbeat_(settings.heartbeat), root_(program.relaxation.columns), held_(root_), entries_(root_.size()),
          rows_(program.relaxation.A.rows()), cost_(Vector<Scalar>::Zero(std::ssize(root_))),
          pseudo_costs_(root_.size()) {
        for (int j = 0; j < std::ssize(root_); ++j) {
            if (program.is_integer[j]) {
                integers_.push_back(j);
                for (typename SparseMatrix<Scalar>::InnerIterator entry(program.relaxation.A, j); entry; ++entry) {
                    entries_[j].push_back({entry.row(), entry.value()});
                }
            }
        }
    }

    void set_cost(const Vector<Scalar>& cost) {
        lp_->set_cost(cost);
        cost_ = cost;
    }

    void set_row_bounds(Index row, const Bounds<Scalar>& bounds) { lp_->set_row_bounds(row, bounds); }

    void set_column_bounds(Index column, const Bounds<Scalar>& bounds) {
        lp_->set_column_bounds(column, bounds);
        root_[column] = held_[column] = bounds;
    }

    void add_row(const SparseVector<Scalar>& row, const Bounds<Scalar>& bounds) {
        lp_->add_row(row, bounds);
        for (typename SparseVector<Scalar>::InnerIterator entry(row); entry; ++entry) {
            entries_[entry.index()].push_back({rows_, entry.value()});
        }
        ++rows_;
        if (!root_basis_.empty()) {
            root_basis_.push_back(lp::Place::basic);
        }
    }

    milp::Status solve(const milp::Goal<Scalar>& goal = {}) {
        goal_ = goal;
        value_.reset();
        spared_.reset();
        changes_.clear();
        open_.clear();
        enter(-1);
        lp_->set_basis(root_basis_);
        if (const lp::Status status = lp_->solve(); status != lp::Status::optimal) {
            return status;
        }
        root_basis_ = lp_->basis();
        for (std::optional<Node> node = Node{lp_->value()}; node;) {
            if (!is_spared(node->bound)) {
                enter(node->change);
                if (node->basis) {
                    lp_->set_basis(*node->basis);
                }
                if (!dive(std::move(*node))) {
                    return milp::Status::failed;
                }
            }
            node = take_best();
        }
        return value_ ? milp::Status::optimal : milp::Status::infeasible;
    }

    [[nodiscard]] Scalar value() const { return value_.value_or(0); }
    [[nodiscard]] Scalar bound() const { return spared_ ? std::min(*spared_, value()) : value(); }
    [[nodiscard]] const Vector<Scalar>& point() const { return point_; }

private:
    /// A tighter bound on a column. A node is the chain of these that leads to the root.
    struct Change {
        Index previous;
        int column;
        bool is_up; ///< it raises the lower bound
        Scalar value;
    };

    struct Node {
        Scalar bound;
        Index change = -1;
        double distance = 0; ///< by which the last change moves its column
        std::shared_ptr<const lp::Basis> basis = nullptr;
    };

    /// Among equal bounds the oldest comes first, so that none waits for ever.
    static bool is_later(const Node& left, const Node& right) {
        return left.bound > right.bound || (left.bound == right.bound && left.change > right.change);
    }

    /// Whether the goal needs no value from `bound` on.
    bool is_spared(const Scalar& bound) {
        const bool is_beyond = goal_.cutoff && bound >= *goal_.cutoff;
        if (is_beyond && (!spared_ || bound < *spared_)) {
            spared_ = bound;
        }
        return is_beyond;
    }

    std::optional<Node> take_best() {
        if (open_.empty()) {
            return std::nullopt;
        }
        std::ranges::pop_heap(open_, is_later);
        std::optional<Node> best = std::move(open_.back());
        open_.pop_back();
        return best;
    }

    void postpone(Node node, const std::shared_ptr<const lp::Basis>& basis) {
        node.basis = basis;
        open_.push_back(std::move(node));
        std::ranges::push_heap(open_, is_later);
    }

    static Bounds<Scalar> tightened(Bounds<Scalar> bounds, const Change& change) {
        std::optional<Scalar>& side = change.is_up ? bounds.lower : bounds.upper;
        if (!side || (change.is_up ? *side < change.value : *side > change.value)) {
            side = change.value;
        }
        return bounds;
    }

    void hold(int column, const Bounds<Scalar>& bounds) {
        if (bounds != held_[column]) {
            lp_->set_column_bounds(column, held_[column] = bounds);
        }
    }

    void apply(const Change& change) { hold(change.column, tightened(held_[change.column], change)); }

    /// Gives the LP the bounds of a node.
    void enter(Index last) {
        wanted_.resize(root_.size());
        for (const int j : integers_) {
            wanted_[j] = root_[j];
        }
        for (; last >= 0; last = changes_[last].previous) {
            wanted_[changes_[last].column] = tightened(wanted_[changes_[last].column], changes_[last]);
        }
        for (const int j : integers_) {
            hold(j, wanted_[j]);
        }
    }

    Index record(Change change) {
        changes_.push_back(std::move(change));
        return std::ssize(changes_) - 1;
    }

    /// Returns false if an LP fails. Unbounded integers could lead a dive on for ever, so its length is limited.
    bool dive(Node node) {
        for (std::size_t left = 10 + 2 * integers_.size();; --left) {
            beat(heartbeat_, 200 + 20 * integers_.size());
            if (const lp::Status status = lp_->solve(); status != lp::Status::optimal) {
                return status == lp::Status::infeasible;
            }
            const Scalar bound = lp_->value();
            if (node.change >= 0) {
                const Change& last = changes_[node.change];
                pseudo_costs_.record(last.column, last.is_up, node.distance, tame<Scalar>(bound - node.bound));
            }
            if (is_spared(bound)) {
                return true;
            }
            const Vector<Scalar> point = lp_->point();
            const std::vector<int> candidates = fractional_columns(point);
            if (candidates.empty()) {
                accept(point, bound);
                return true;
            }
            const Index parent = fix_by_reduced_costs(node.change, bound, point);
            const auto basis = std::make_shared<const lp::Basis>(has_room_for_bases() ? lp_->basis() : lp::Basis());
            const int column = choose(candidates, point, bound);
            const bool is_up = rise(column, true, point) < rise(column, false, point);
            const auto child = [&](bool up) {
                return Node{bound, record(branch(parent, column, up, point)), distance(up, point(column))};
            };
            postpone(child(!is_up), basis);
            node = child(is_up);
            if (left == 0 || is_poor(bound)) {
                postpone(std::move(node), basis);
                return true;
            }
            apply(changes_[node.change]);
        }
    }

    [[nodiscard]] bool has_room_for_bases() const {
        constexpr Index most_bytes = 100'000'000;
        return std::ssize(open_) * (rows_ + std::ssize(root_)) < most_bytes;
    }

    /// Once a point is known, a dive ends in the upper half of the gap.
    [[nodiscard]] bool is_poor(const Scalar& bound) const {
        return value_ && goal_.cutoff && 2 * bound > open_.front().bound + *goal_.cutoff;
    }

    void accept(const Vector<Scalar>& point, const Scalar& value) {
        point_ = point;
        value_ = value;
        goal_.cutoff = value - goal_.gap - share_of(tolerance::milp_gain, value);
    }

    /// A large entry, such as a big M, magnifies the distance from an integer.
    [[nodiscard]] std::vector<int> fractional_columns(const Vector<Scalar>& point) const {
        std::vector<int> columns;
        for (const int j : integers_) {
            const Scalar off = magnitude(point(j) - nearest_integer(point(j)));
            const auto matters = [&](const Scalar& factor) {
                return off * magnitude(factor) > tolerance::of<Scalar>(tolerance::integrality);
            };
            if (!is_zero(off) && (!held_[j].lower || point(j) > *held_[j].lower) &&
                (!held_[j].upper || point(j) < *held_[j].upper) &&
                (matters(1) || std::ranges::any_of(entries_[j], matters, &Indexed<Scalar>::value))) {
                columns.push_back(j);
            }
        }
        return columns;
    }

    /// A column can leave its bound only as far as its reduced cost stays within the cutoff.
    Index fix_by_reduced_costs(Index last, const Scalar& bound, const Vector<Scalar>& point) {
        if (!goal_.cutoff) {
            return last;
        }
        const Scalar room = *goal_.cutoff - bound + share_of(tolerance::criterion, bound);
        const Vector<Scalar> duals = lp_->duals();
        for (const int j : integers_) {
            const Bounds<Scalar>& bounds = held_[j];
            if (!bounds.lower || !bounds.upper || bounds.is_fixed()) {
                continue;
            }
            Scalar reduced = cost_(j);
            for (const auto& [row, value] : entries_[j]) {
                reduced -= value * duals(row);
            }
            const bool is_up = reduced < 0;
            if (point(j) == (is_up ? *bounds.upper : *bounds.lower) &&
                magnitude(reduced) * (*bounds.upper - *bounds.lower) > room) {
                const Scalar steps = floor_of(room / magnitude(reduced));
                is_spared(bound + (steps + 1) * magnitude(reduced));
                last = record({last, j, is_up, is_up ? point(j) - steps : point(j) + steps});
                apply(changes_[last]);
            }
        }
        return last;
    }

    static Change branch(Index parent, int column, bool is_up, const Vector<Scalar>& point) {
        return {parent, column, is_up, floor_of(point(column)) + (is_up ? 1 : 0)};
    }

    static double distance(bool is_up, const Scalar& value) {
        const double fraction = approximate(value - floor_of(value));
        return is_up ? 1 - fraction : fraction;
    }

    [[nodiscard]] double rise(int column, bool is_up, const Vector<Scalar>& point) const {
        return pseudo_costs_.rise(column, is_up, distance(is_up, point(column)));
    }

    /// By pseudo-costs. A few that are still unknown are found by solving the children.
    int choose(const std::vector<int>& candidates, const Vector<Scalar>& point, const Scalar& bound) {
        int trials = candidates.size() > 1 ? 8 : 0;
        std::pair<double, int> best{-1, 0};
        for (const int j : candidates) {
            for (const bool is_up : {false, true}) {
                if (!pseudo_costs_.is_known(j, is_up) && trials-- > 0) {
                    try_child(branch(-1, j, is_up, point), distance(is_up, point(j)), bound);
                }
            }
            best = std::max(best, {PseudoCosts::score(rise(j, false, point), rise(j, true, point)), j});
        }
        return best.second;
    }

    void try_child(const Change& change, double moved, const Scalar& bound) {
        const lp::Basis basis = lp_->basis();
        const Bounds<Scalar> before = held_[change.column];
        apply(change);
        const Scalar added = lp_->solve() == lp::Status::optimal ? lp_->value() - bound : Scalar(1);
        pseudo_costs_.record(change.column, change.is_up, moved, tame(added));
        hold(change.column, before);
        lp_->set_basis(basis);
    }

    std::unique_ptr<LpHandle<Scalar>> lp_;
    Heartbeat* heartbeat_;
    std::vector<Bounds<Scalar>> root_;
    std::vector<Bounds<Scalar>> held_; ///< by the LP
    std::vector<Bounds<Scalar>> wanted_;
    std::vector<int> integers_;
    std::vector<std::vector<Indexed<Scalar>>> entries_; ///< whole only for the integer columns
    Index rows_;
    Vector<Scalar> cost_;
    lp::Basis root_basis_;
    PseudoCosts pseudo_costs_;

    milp::Goal<Scalar> goal_; ///< its cutoff falls with each point found
    std::vector<Change> changes_;
    std::vector<Node> open_; ///< a heap
    std::optional<Scalar> value_;
    std::optional<Scalar> spared_; ///< the least bound of all that was not searched
    Vector<Scalar> point_;
};

} // namespace setopt::detail
