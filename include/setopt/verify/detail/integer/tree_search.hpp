#pragma once

// The verifier's branch and bound, which shares nothing with the solver's. It finds a feasible point whose outcome is
// in a goal, or proves that there is none. Either answer holds in rationals.

#include <setopt/verify/detail/integer/node_lp.hpp>
#include <setopt/verify/verdict.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

namespace setopt::detail::verification {

class TreeSearch {
public:
    TreeSearch(const IntegerProgram& program, Heartbeat& heartbeat)
        : program_(program), domains_(program.domains()), heartbeat_(heartbeat), costs_(domains_.size()) {}

    /// The point is in the user's units.
    std::optional<Vector<Rational>> find(const Goal& goal) { return start(goal) ? explore() : std::nullopt; }

    /// The same outside the slice of the point `u`.
    std::optional<Vector<Rational>> find_elsewhere(const Goal& goal, const Vector<Rational>& u) {
        if (!start(goal)) {
            return std::nullopt;
        }
        for (const Domain& domain : domains_) {
            const Index j = domain.column;
            const Bounds<Rational> part = domain.part_at(u(j) / program_.units()(j));
            for (const Bounds<Rational>& other : rest_of(domain, part)) {
                lp_->set_bounds(j, other);
                if (auto found = explore()) {
                    return found;
                }
            }
            lp_->set_bounds(j, part);
        }
        return std::nullopt;
    }

private:
    /// By how much the margin has fallen, for each unit by which a column was moved.
    struct PseudoCost {
        double sum = 0;
        double count = 0;
    };

    /// A node that waits: its parent's bounds, with one domain cut down.
    struct Node {
        std::size_t changes = 0; ///< the length of the parent's trail
        std::size_t domain = 0;
        Bounds<Rational> bounds = {};
        bool is_up = false;
        double distance = 0; ///< from the parent's point, as a share of the hole; 0 if that is not known
        double margin = 0;   ///< of the parent
        std::size_t endless_steps = 0;
    };

    struct Branching {
        std::size_t domain;
        Hole hole;
        std::optional<double> position = std::nullopt; ///< of the point within the hole, from 0 to 1
    };

    bool start(const Goal& goal) {
        if (!program_.has_crossed_bounds()) {
            lp_.emplace(program_.aimed_at(goal), domains_, heartbeat_);
        }
        return lp_.has_value();
    }

    static std::vector<Bounds<Rational>> rest_of(const Domain& domain, const Bounds<Rational>& part) {
        std::vector<Bounds<Rational>> rest;
        if (part.lower != domain.range.lower) {
            rest.push_back(
                {domain.range.lower, is_zero(domain.step) ? domain.next_to_zero->below : *part.lower - domain.step});
        }
        if (part.upper != domain.range.upper) {
            rest.push_back(
                {is_zero(domain.step) ? domain.next_to_zero->above : *part.upper + domain.step, domain.range.upper});
        }
        return rest;
    }

    /// Depth first. If nothing is found, the bounds end as they were.
    std::optional<Vector<Rational>> explore() {
        trail_.clear();
        waiting_.clear();
        for (Node node;;) {
            if (std::optional<Vector<Rational>> point = visit(node)) {
                return point->head(program_.units().size()).cwiseProduct(program_.units());
            }
            undo(waiting_.empty() ? 0 : waiting_.back().changes);
            if (waiting_.empty()) {
                return std::nullopt;
            }
            node = std::move(waiting_.back());
            waiting_.pop_back();
            restrict(domains_[node.domain].column, node.bounds);
        }
    }

    /// Closes the node, splits it, or returns its point.
    std::optional<Vector<Rational>> visit(const Node& node) {
        const NodeLp::Finding finding = lp_->solve_roughly();
        if (node.distance > 0) {
            const double fall = node.margin - (finding == NodeLp::Finding::open ? lp_->margin() : 0);
            for (PseudoCost* cost : {&costs_[node.domain][node.is_up ? 1 : 0], &any_cost_}) {
                cost->sum += std::max(fall, 0.0) / node.distance;
                ++cost->count;
            }
        }
        if (finding == NodeLp::Finding::closed) {
            return std::nullopt;
        }
        if (const auto branching = finding == NodeLp::Finding::open ? best_branching() : std::nullopt) {
            const double margin = lp_->margin();
            fix_by_reduced_costs();
            split(node, *branching, margin);
            return std::nullopt;
        }
        std::optional<Vector<Rational>> point = lp_->solve_exactly();
        for (std::size_t k = 0; point && k < domains_.size(); ++k) {
            if (const std::optional<Hole> hole = domains_[k].hole_at((*point)(domains_[k].column))) {
                split(node, {k, *hole}, 0);
                return std::nullopt;
            }
        }
        return point;
    }

    /// None if the point is within the domains, as far as doubles can tell.
    [[nodiscard]] std::optional<Branching> best_branching() const {
        constexpr double least_distance = 1e-7;
        const Vector<double>& point = lp_->point();
        std::size_t best = 0;
        double best_score = 0;
        double best_value = 0;
        double best_position = 0;
        for (std::size_t k = 0; k < domains_.size(); ++k) {
            const Interval bounds = lp_->rough_bounds(domains_[k].column);
            const double value = point(domains_[k].column);
            const double position = bounds.lower < value && value < bounds.upper ? position_of(domains_[k], value) : 0;
            if (std::min(position, 1 - position) > least_distance) {
                const double score = expected(costs_[k][0]) * position * expected(costs_[k][1]) * (1 - position);
                if (score > best_score) {
                    std::tie(best, best_score, best_value, best_position) = std::tuple(k, score, value, position);
                }
            }
        }
        const std::optional<Hole> hole = best_score > 0 ? domains_[best].hole_at(Rational(best_value)) : std::nullopt;
        return hole ? std::optional(Branching{best, *hole, best_position}) : std::nullopt;
    }

    static double position_of(const Domain& domain, double value) {
        if (const std::optional<Hole>& hole = domain.next_to_zero) {
            const double below = approximate(hole->below);
            if (const double above = approximate(hole->above); below < value && value < above) {
                return (value - below) / (above - below);
            }
        }
        const double steps = is_zero(domain.step) ? 0 : value / approximate(domain.step);
        return steps - std::floor(steps);
    }

    [[nodiscard]] double expected(const PseudoCost& cost) const {
        const double mean = any_cost_.sum > 0 ? any_cost_.sum / any_cost_.count : 1;
        return cost.count > 0 ? std::max(cost.sum / cost.count, mean / tolerance::far) : mean;
    }

    void fix_by_reduced_costs() {
        for (const Domain& domain : domains_) {
            const Interval now = lp_->rough_bounds(domain.column);
            if (is_zero(domain.step) || now.lower == now.upper) {
                continue;
            }
            const Interval range = lp_->reduced_range(domain.column);
            // A bound where there was none could be very far out, and would hide that the search has no end.
            if (range.lower > now.lower && std::isfinite(now.lower) && range.lower <= now.upper) {
                restrict_if_open(domain.column, round_up(Rational(range.lower), domain.step), true);
            }
            if (range.upper < now.upper && std::isfinite(now.upper) && range.upper >= now.lower) {
                restrict_if_open(domain.column, round_down(Rational(range.upper), domain.step), false);
            }
        }
    }

    /// The column's bounds with one more.
    [[nodiscard]] Bounds<Rational> cut_down(Index column, const Rational& bound, bool is_lower) const {
        Bounds<Rational> bounds = lp_->bounds(column);
        std::optional<Rational>& side = is_lower ? bounds.lower : bounds.upper;
        if (!side || (is_lower ? bound > *side : bound < *side)) {
            side = bound;
        }
        return bounds;
    }

    void restrict_if_open(Index column, const Rational& bound, bool is_lower) {
        if (Bounds<Rational> bounds = cut_down(column, bound, is_lower); !is_crossed(bounds)) {
            restrict(column, std::move(bounds));
        }
    }

    /// The nearer side comes first, but one without an end comes last.
    void split(const Node& parent, const Branching& branching, double margin) {
        constexpr std::size_t steps_for_each_column = 200;
        const Index column = domains_[branching.domain].column;
        const Bounds<Rational>& bounds = lp_->bounds(column);
        const std::size_t endless_steps = parent.endless_steps + (bounds.lower && bounds.upper ? 0 : 1);
        if (endless_steps > steps_for_each_column * domains_.size()) {
            throw Undecided("the search among the integers finds no end; give the integer variables bounds");
        }
        const bool is_up_first = bounds.lower.has_value() == bounds.upper.has_value()
                                     ? branching.position.value_or(0) > 0.5
                                     : bounds.upper.has_value();
        for (const bool is_up : {!is_up_first, is_up_first}) {
            Bounds<Rational> own = cut_down(column, is_up ? branching.hole.above : branching.hole.below, is_up);
            const double distance = !branching.position ? 0 : is_up ? 1 - *branching.position : *branching.position;
            if (!is_crossed(own)) {
                waiting_.push_back(
                    {trail_.size(), branching.domain, std::move(own), is_up, distance, margin, endless_steps});
            }
        }
    }

    void restrict(Index column, Bounds<Rational> bounds) {
        trail_.emplace_back(column, lp_->bounds(column));
        lp_->set_bounds(column, std::move(bounds));
    }

    void undo(std::size_t changes) {
        for (; trail_.size() > changes; trail_.pop_back()) {
            lp_->set_bounds(trail_.back().first, std::move(trail_.back().second));
        }
    }

    const IntegerProgram& program_;
    const std::vector<Domain>& domains_;
    Heartbeat& heartbeat_;
    std::vector<std::array<PseudoCost, 2>> costs_; ///< down and up; they last from one goal to the next
    PseudoCost any_cost_;
    std::optional<NodeLp> lp_;
    std::vector<std::pair<Index, Bounds<Rational>>> trail_; ///< the former bounds
    std::vector<Node> waiting_;
};

} // namespace setopt::detail::verification
