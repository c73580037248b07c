#pragma once

// Checks single claims against the problem. Doubles confirm a claim if it holds with a margin for their error.
// Rationals decide all others.

#include <setopt/core/detail/kd_order.hpp>
#include <setopt/verify/detail/claimed_set.hpp>
#include <setopt/verify/detail/outcomes.hpp>

#include <algorithm>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace setopt::detail::verification {

/// Not thread-safe: each worker has its own.
template <Number Scalar>
class ClaimChecker {
public:
    ClaimChecker(const SetMap& map, Scheduler& scheduler, int worker) : exact_(map, scheduler, worker) {
        if constexpr (!is_exact<Scalar>) {
            rough_.emplace(map, scheduler, worker);
        }
    }

    [[nodiscard]] const SetMap& map() const { return exact_.map(); }

    /// Whether `check(outcomes)` holds in doubles.
    template <class Check>
    bool confirms_roughly([[maybe_unused]] Check check) {
        if constexpr (!is_exact<Scalar>) {
            try {
                return is_rough_usable_ && check(*rough_);
            } catch (const NumericalError&) {
                return false;
            }
        }
        return false;
    }

    /// The basis of the last weighted sum, if no decision is fixed. It may be empty.
    [[nodiscard]] lp::Basis basis() { return rough_ ? rough_->basis() : exact_.basis(); }

    /// The LPs in rationals, at the fixed decision if there is one.
    Outcomes<Rational>& exact() {
        if (std::exchange(is_exact_behind_, false)) {
            const Vector<Rational> claimed = exact_.graph().own_decision(in<Rational>(x_));
            const std::optional<Vector<Rational>> nearest = exact_.nearest_decision(claimed);
            require_feasible(nearest.has_value());
            exact_.fix(*nearest);
        }
        return exact_;
    }

    /// Fixes x, so that later claims are about F(x) + K. A rounded x within the relative `tolerance` of the domain is
    /// replaced by the nearest feasible decision. If it is further out, that decision is returned.
    std::optional<Vector<Scalar>> fix(const Vector<Scalar>& x, double tolerance) {
        x_ = x;
        is_exact_behind_ = true;
        const auto is_close = [&]<Number Field>(Outcomes<Field>& outcomes, const Vector<Field>& nearest) {
            const Vector<Field> claimed = outcomes.graph().own_decision(in<Field>(x));
            return largest_entry(nearest - claimed) <= Field(tolerance) * std::max<Field>(1, largest_entry(claimed));
        };
        is_rough_usable_ = true;
        is_rough_usable_ = confirms_roughly([&](auto& rough) {
            if (rough.fix(rough.graph().own_decision(x)); rough.blocks().confirm_decision()) {
                return true;
            }
            const auto nearest = rough.nearest_decision(rough.graph().own_decision(x));
            if (nearest) {
                rough.fix(*nearest);
            }
            return nearest && is_close(rough, *nearest);
        });
        if (is_rough_usable_ || is_close(exact(), exact().decision())) {
            return std::nullopt;
        }
        return in<Scalar>(exact_.graph().user_decision(exact_.decision()));
    }

    /// Whether rationals have had to move the fixed decision into the domain.
    [[nodiscard]] bool has_moved_decision() {
        return exact().decision() != exact_.graph().own_decision(in<Rational>(x_));
    }

    /// A quick, sufficient test that y is an outcome to within `share` times each `unit`. `hint` is a weight for which
    /// y may be optimal.
    bool reaches(const Vector<Scalar>& y, const Vector<Scalar>& unit, double share, const Vector<Scalar>& hint) {
        if constexpr (is_exact<Scalar>) {
            return is_within(exact().distance(y, unit, hint, 0), share);
        } else {
            return confirms_roughly([&](auto& rough) {
                return is_within(rough.distance(y, unit, hint, share * tolerance::claim_share), share);
            });
        }
    }

    /// Nothing if y is an outcome to within `share` of each `unit`, and else the nearest one.
    std::optional<Vector<Scalar>> miss(const Vector<Scalar>& y, const Vector<Scalar>& unit, double share) {
        if (confirms_roughly([&](auto& rough) {
                return is_within(rough.nearest(y, unit, 0, share * tolerance::claim_share), share);
            })) {
            return std::nullopt;
        }
        const LpAnswer<Rational> found = exact().nearest(in<Rational>(y), in<Rational>(unit), Rational(share), 0);
        require_feasible(found.status != lp::Status::infeasible);
        return found.value <= cost_of_rounding_x(found) ? std::nullopt : std::optional(in<Scalar>(found.y));
    }

    /// Refutes the set if an outcome violates the halfspace [w, t] by more than the accuracy and `stated_gap` allow.
    /// Otherwise returns a bound on the violation beyond `stated_gap`, relative to the extent.
    template <Number Given>
    double depth(const Vector<Given>& halfspace, const StatedGap<Scalar>& stated_gap, const ClaimedSet<Scalar>& set,
                 const std::function<std::string()>& name) {
        const Allowance<Scalar>& allowance = set.allowance;
        const Index q = set.q();
        double share = 0;
        if (confirms_roughly([&](auto& rough) {
                const Vector<double> row = in<double>(halfspace);
                const Vector<double> w = row.head(q);
                const double size = allowance.along(w);
                const auto found = rough.lowest(w, allowance.accuracy * size * tolerance::claim_share);
                share = (stated_gap.offset(row) - found.value + found.error - found.data_error) / size;
                return found.status == lp::Status::optimal && share <= allowance.accuracy &&
                       is_excusable(found.data_error / size, allowance.accuracy);
            })) {
            return std::max(share, 0.0);
        }
        const Vector<Rational> row = in<Rational>(halfspace);
        const Vector<Rational> w = row.head(q);
        const LpAnswer<Rational> found = exact_lowest(w, set);
        const Rational size = allowance.along(w);
        const Rational excess = stated_gap.offset(row) - found.value - cost_of_rounding_x(found);
        const bool is_point = found.status == lp::Status::optimal;
        if (!is_point || excess > Rational(allowance.accuracy) * size) {
            const Witness<Scalar> witness{in<Scalar>(exact_.graph().user_decision(found.x)), in<Scalar>(found.y)};
            set.refute(name() + (stated_gap.is_none() ? "" : ", even moved by the error allowed,") +
                           (is_point ? " cuts off the outcome y = " : " cuts off the direction y = ") +
                           text(witness.y) + " of x = " + text(witness.x),
                       witness);
        }
        return excess > 0 ? approximate(excess / size) : 0;
    }

private:
    /// Whether doubles may put this much down to the rounding of the data, which include a fixed decision.
    /// One outside the domain has no value as printed.
    [[nodiscard]] bool is_excusable(double data_error, double accuracy) {
        return x_.size() == 0 || !map().takes_decisions_as_printed ||
               data_error <= std::max(tolerance::slight_excuse, tolerance::roundings * accuracy) ||
               has_moved_decision();
    }

    [[nodiscard]] bool is_within(const LpAnswer<Scalar>& distance, double share) {
        return distance.status == lp::Status::optimal && is_excusable(distance.data_error, share) &&
               distance.value <= Scalar(share + distance.data_error - distance.error);
    }

    static void require_feasible(bool is_feasible) {
        if (!is_feasible) {
            refute<Scalar>(Claim::status, "the problem is infeasible, but the result does not say so");
        }
    }

    /// Minimizes in rationals, without letting the rounding error of w add up along a direction of the set.
    LpAnswer<Rational> exact_lowest(const Vector<Rational>& w, const ClaimedSet<Scalar>& set) {
        LpAnswer<Rational> found = exact().lowest(w, 0);
        require_feasible(found.status != lp::Status::infeasible);
        const bool is_point = found.status == lp::Status::optimal;
        if (is_point ? !map().has_rounded_data : is_exact<Scalar>) {
            return found;
        }

        const Vector<Rational> unit = in<Rational>(set.allowance.unit);
        const Vector<Rational> centre = in<Rational>(set.centre);
        const auto distance = largest_entry((found.y + (is_point ? -1 : 0) * centre).cwiseQuotient(unit));
        const Rational fall = (is_point ? w.dot(centre) - found.value : -found.value) / set.allowance.along(w);
        const bool is_rounding = fall <= Rational(set.allowance.angle()) * distance;
        if (!is_rounding || (is_point && distance < Rational(1 / tolerance::claim))) {
            return found;
        }
        LpAnswer<Rational> within = exact_.lowest_within(w, centre, unit * 2);
        return within.status == lp::Status::optimal ? within : found;
    }

    /// How much the optimal value can change among the decisions that may stand in for the printed x.
    [[nodiscard]] Rational cost_of_rounding_x(const LpAnswer<Rational>& found) {
        const bool is_as_printed = x_.size() > 0 && map().takes_decisions_as_printed && !has_moved_decision();
        Rational cost = 0;
        const Vector<Rational> claimed =
            x_.size() > 0 ? exact_.graph().own_decision(in<Rational>(x_)) : Vector<Rational>();
        for (Index k = 0; !is_exact<Scalar> && k < found.slope.size(); ++k) {
            const Rational rounding = Rational(is_as_printed ? 0 : machine_epsilon) * abs(claimed(k));
            cost += abs(found.slope(k)) * (rounding + abs(exact_.decision()(k) - claimed(k)));
        }
        return cost;
    }

    Outcomes<Rational> exact_;
    std::optional<Outcomes<Scalar>> rough_;
    Vector<Scalar> x_;
    bool is_exact_behind_ = false;
    bool is_rough_usable_ = true;
};

/// An order of the rows in which consecutive ones have similar LPs.
template <Number Scalar>
std::vector<std::size_t> kd_order_of(const Matrix<Scalar>& rows, Index columns) {
    Vectors<double> points;
    for (Index i = 0; i < rows.rows(); ++i) {
        points.push_back(converted(row_of(rows, i).head(columns), tame<Scalar>));
    }
    return KdOrder(std::move(points)).order;
}

/// Each direction, and both senses of each line, is an outcome of the recession map.
template <Number Scalar>
void check_directions_reached(const ClaimedSet<Scalar>& set, ClaimChecker<Scalar>& recession) {
    const Matrix<Scalar> rays = rows::with_both_senses(set.user.directions, set.user.lines);
    const Matrix<Scalar> generators = rows::normalized(in<Scalar>(recession.map().generators));
    const Vector<Scalar> unit = recession.map().template graph<Scalar>().outcome_units();
    for (Index i = 0; i < rays.rows(); ++i) {
        const Vector<Scalar> ray = normalized(row_of(rays, i));
        bool is_generator = false;
        for (Index k = 0; k < generators.rows() && !is_generator; ++k) {
            is_generator = row_of(generators, k) == ray;
        }
        const auto size = largest_entry(ray.cwiseQuotient(unit));
        if (!is_generator && !is_zero(size) && recession.miss(ray / size, unit, set.allowance.angle())) {
            const Index index = set.user.vertices.rows() + i;
            set.refute("outcomes cannot go on forever along " + set.generator_text(index), {{}, set.generator(index)});
        }
    }
}

template <Number Scalar>
double facet_depth(const ClaimedSet<Scalar>& set, Index f, const StatedGap<Scalar>& stated_gap,
                   ClaimChecker<Scalar>& checker) {
    return checker.depth(row_of(set.user.facets, f), stated_gap, set, [&] { return set.facet_text(f); });
}

} // namespace setopt::detail::verification
