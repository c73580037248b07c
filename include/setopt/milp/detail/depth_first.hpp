#pragma once

// Branch and bound for small programs, on a stack of dense tableaus. Reduced costs fix most columns at the root, and
// the rest soon after, so that a node takes well under a microsecond. That needs a tight cutoff from the start: the
// search guesses one from earlier solves, and raises it if it finds nothing.

#include <setopt/milp/detail/pseudo_costs.hpp>
#include <setopt/milp/detail/root_tableau.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

class DepthFirst {
public:
    /// The program must outlive it, and only its bounds may change.
    DepthFirst(const milp::Program<double>& program, const milp::Settings& settings)
        : program_(program), heartbeat_(settings.heartbeat), n_(static_cast<int>(program.is_integer.size())),
          root_(program), pseudo_costs_(program.is_integer.size()), scratch_(simplex::padded(n_)), trial_(n_),
          stack_(1) {}

    /// The matrix must suit a `RootTableau`. It fails if the rows leave a column without bounds.
    milp::Status solve(const Vector<double>& cost, const milp::Goal<double>& goal) {
        cost_ = &cost;
        gap_ = goal.gap;
        value_.reset();
        has_failed_ = false;
        if (!root_.box_columns()) {
            return milp::Status::failed;
        }
        const double limit = std::min(root_.ceiling(cost) + 1, goal.cutoff.value_or(HUGE_VAL));
        const Outcome outcome = root_.optimize(cost, limit, scratch_.data(), work_);
        has_failed_ = outcome == Outcome::failed;
        if (outcome == Outcome::optimal) {
            deepen(limit);
        }
        beat(heartbeat_, std::exchange(work_, 0));
        return has_failed_ ? milp::Status::failed : value_ ? milp::Status::optimal : milp::Status::infeasible;
    }

    [[nodiscard]] double value() const { return value_.value_or(0); }
    [[nodiscard]] double bound() const { return cutoff_; }
    [[nodiscard]] const Vector<double>& point() const { return point_; }

private:
    using Outcome = NodeTableau::Outcome;

    /// A basic variable, and its largest value in the lower child.
    struct Branching {
        int row = -1;
        double floor = 0;
        bool is_up_first = false;
        bool has_one_child = false; ///< the second is beyond the cutoff
    };

    /// The tree grows exponentially with the cutoff, so the passes before the last cost little.
    void deepen(double limit) {
        const double relaxed = root_.tableau.objective;
        constexpr std::array growths{1.5, 1.5, 1.5, 4.0, 4.0, 4.0, HUGE_VAL};
        constexpr double least_room = 1e-3;
        double room = std::max(usual_gap_, least_room);
        for (const double growth : growths) {
            const bool is_last = relaxed + room * growth >= limit;
            cutoff_ = is_last ? limit : relaxed + room;
            stack_.front().copy(root_.tableau, work_);
            search(0);
            if (is_last || value_ || has_failed_) {
                break;
            }
            room *= growth;
        }
        if (value_) {
            usual_gap_ += (*value_ - relaxed - usual_gap_) / (usual_gap_ > 0 ? 8 : 1);
        }
    }

    /// The first child gets a copy of the tableau, and the second the tableau itself.
    void search(std::size_t depth) {
        constexpr std::size_t deepest = 1000;
        constexpr std::int64_t beat_interval = 20'000;
        has_failed_ = has_failed_ || depth > deepest;
        stack_.resize(std::max(stack_.size(), depth + 2));
        NodeTableau& node = stack_[depth];
        NodeTableau& child = stack_[depth + 1];
        while (!has_failed_ && node.objective < cutoff_) {
            if (work_ > beat_interval) {
                beat(heartbeat_, std::exchange(work_, 0));
            }
            fix_by_reduced_costs(node);
            Branching branching = choose(node);
            if (branching.row < 0) {
                try_point(node);
                branching = node.objective < cutoff_ ? any_branching(node) : branching;
            }
            if (branching.row < 0) {
                if (node.objective >= cutoff_ || !split_nonbasic(depth)) {
                    return;
                }
                continue;
            }
            if (!branching.has_one_child) {
                child.copy(node, work_);
                if (descend(child, branching, branching.is_up_first)) {
                    search(depth + 1);
                }
            }
            if (!descend(node, branching, branching.is_up_first == branching.has_one_child)) {
                return;
            }
        }
    }

    bool optimize(NodeTableau& node) {
        const Outcome outcome = node.optimize(cutoff_, scratch_.data(), work_);
        has_failed_ = has_failed_ || outcome == Outcome::failed;
        return outcome == Outcome::optimal;
    }

    /// Returns whether the child is below the cutoff.
    bool descend(NodeTableau& node, const Branching& branching, bool is_up) {
        NodeTableau::Basic& own = node.basic[branching.row];
        const int variable = own.variable;
        const double before = node.objective;
        const double bound = branching.floor + (is_up ? 1 : 0);
        const double distance = std::abs(own.value - bound);
        (is_up ? own.lower : own.upper) = bound;
        const bool is_open = optimize(node);
        pseudo_costs_.record(variable, is_up, distance, (is_open ? node.objective : cutoff_) - before);
        return is_open;
    }

    void fix_by_reduced_costs(NodeTableau& node) {
        const double room = cutoff_ - node.objective;
        const double* costs = node.costs();
        for (int k = node.columns() - 1; k >= 0; --k) {
            NodeTableau::Nonbasic& own = node.nonbasic[k];
            if (costs[k] * own.unit > room || own.width == 0) {
                if (own.variable < n_) {
                    trial_(own.variable) = own.origin;
                }
                node.remove(k);
                work_ += 4 + node.rows();
            } else if (own.width > 1 && costs[k] * own.width > room && is_integer(own)) {
                own.width = std::floor(room / costs[k]);
            }
        }
        work_ += 30 + node.columns();
    }

    [[nodiscard]] bool is_integer(const auto& own) const { return own.unit == 1 && own.variable < n_; }

    /// The rise of each child is at least that of its first pivot (Driebeek, 1966). Pseudo-costs decide where that is
    /// 0.
    Branching choose(NodeTableau& node) {
        node.invert_costs(scratch_.data());
        const double room = cutoff_ - node.objective + tolerance::node_feasibility;
        Branching best;
        double best_score = -1;
        for (int i = 0; i < node.rows(); ++i) {
            const NodeTableau::Basic& own = node.basic[i];
            const double floor = std::floor(own.value);
            const double fraction = own.value - floor;
            if (!is_integer(own) || std::min(fraction, 1 - fraction) <= tolerance::node_integrality) {
                continue;
            }
            const auto [falls, rises] = node.mobility(i, scratch_.data());
            work_ += 20 + node.columns() / 4;
            double down = fraction / falls;
            double up = (1 - fraction) / rises;
            if (std::max(down, up) > room) {
                return {i, floor, up < down, true};
            }
            down += pseudo_costs_.rise(own.variable, false, fraction) / 4;
            up += pseudo_costs_.rise(own.variable, true, 1 - fraction) / 4;
            if (const double score = PseudoCosts::score(down, up); score > best_score) {
                best_score = score;
                best = {i, floor, up < down, false};
            }
        }
        return best;
    }

    /// Keeps the rounded point of a node if it passes the rows as they were given.
    void try_point(const NodeTableau& node) {
        for (const NodeTableau::Nonbasic& own : node.nonbasic) {
            if (own.variable < n_) {
                trial_(own.variable) = own.origin;
            }
        }
        double drift = -node.objective;
        for (const NodeTableau::Basic& own : node.basic) {
            if (own.variable < n_) {
                trial_(own.variable) =
                    std::clamp(is_integer(own) ? std::rint(own.value) : own.value, own.lower, own.upper);
                drift += (*cost_)(own.variable) * (own.value - trial_(own.variable));
            }
        }
        const lp::Program<double>& program = program_.relaxation;
        const double value = cost_->dot(trial_);
        has_failed_ = has_failed_ || std::abs(value + drift) > share_of(tolerance::lp_settled, value);
        sums_.setZero(program.A.rows());
        for (int j = 0; j < n_; ++j) {
            for (SparseMatrix<double>::InnerIterator entry(program.A, j); trial_(j) != 0 && entry; ++entry) {
                sums_(entry.row()) += entry.value() * trial_(j);
            }
        }
        work_ += 100 + program.A.nonZeros();
        is_last_feasible_ = true;
        for (Index i = 0; i < sums_.size(); ++i) {
            const double sum = sums_(i);
            const double excess =
                std::max(program.rows[i].lower.value_or(sum) - sum, sum - program.rows[i].upper.value_or(sum));
            is_last_feasible_ = is_last_feasible_ && excess <= 10 * tolerance::feasibility;
        }
        if (is_last_feasible_ && value < cutoff_) {
            value_ = value;
            point_ = trial_;
            cutoff_ = value - gap_ - share_of(tolerance::milp_gain, value);
        }
    }

    // If a node looks integral but its point does not settle it, any integer that is not fixed will do for branching.

    [[nodiscard]] Branching any_branching(const NodeTableau& node) const {
        for (int i = 0; i < node.rows(); ++i) {
            if (const NodeTableau::Basic& own = node.basic[i]; is_integer(own) && own.lower < own.upper) {
                return {i, std::clamp(std::rint(own.value), own.lower, own.upper - 1)};
            }
        }
        return {};
    }

    /// Searches with a nonbasic integer held, and then moves that on. Returns whether the node is still open.
    bool split_nonbasic(std::size_t depth) {
        NodeTableau& node = stack_[depth];
        const auto found = std::ranges::find_if(node.nonbasic, [&](const auto& own) { return is_integer(own); });
        if (found == node.nonbasic.end()) {
            // A continuous column may mend what the tolerances have let pass.
            has_failed_ = has_failed_ || (!is_last_feasible_ && std::ranges::count(program_.is_integer, false) > 0);
            return false;
        }
        const auto k = static_cast<int>(found - node.nonbasic.begin());
        stack_[depth + 1].copy(node, work_);
        stack_[depth + 1].nonbasic[k].width = 0;
        search(depth + 1);
        node.advance(k, 1);
        return optimize(node);
    }

    const milp::Program<double>& program_;
    Heartbeat* heartbeat_;
    int n_;
    RootTableau root_;
    PseudoCosts pseudo_costs_;
    double usual_gap_ = 0; ///< between the relaxation and the optimum

    simplex::Aligned<double> scratch_;
    Vector<double> trial_; ///< it holds the columns that have left the tableau
    Vector<double> sums_;
    std::deque<NodeTableau> stack_;
    std::int64_t work_ = 0;

    const Vector<double>* cost_ = nullptr;
    double gap_ = 0;
    double cutoff_ = 0;
    std::optional<double> value_;
    Vector<double> point_;
    bool is_last_feasible_ = false;
    bool has_failed_ = false;
};

} // namespace setopt::detail
