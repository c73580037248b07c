#pragma once

// Single claims against the problem. Each is put to doubles first, which confirm it if it holds with room for their
// error. Whatever they do not confirm is put to rationals, whose word is final.

#include <setopt/core/tour.hpp>
#include <setopt/verify/outcomes.hpp>
#include <setopt/verify/shape.hpp>

#include <algorithm>
#include <optional>
#include <string>

namespace setopt::detail::verification {

/// It belongs to one worker.
template <Number Scalar>
class Examiner {
public:
    Examiner(const Model& model, Crew& crew, int worker) : exact_(model, crew, worker) {
        if constexpr (!is_exact<Scalar>) {
            rough_.emplace(model, crew, worker);
        }
    }

    [[nodiscard]] const Model& model() const { return exact_.model(); }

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

    /// At the decision that is fixed, if there is one.
    Outcomes<Rational>& exact() {
        if (std::exchange(is_exact_behind_, false)) {
            const Vector<Rational> claimed = exact_.graph().own_decision(in<Rational>(x_));
            const std::optional<Vector<Rational>> nearest = exact_.nearest_decision(claimed);
            if (!nearest) {
                refute<Scalar>(Claim::status, "the problem is infeasible, but the result does not say so");
            }
            exact_.fix(*nearest);
        }
        return exact_;
    }

    /// From now on the claims are about F(x) + K. A rounded x may miss the domain by the share `room` of its size, and
    /// stands for the nearest decision in it. If it is further out, that decision is returned.
    std::optional<Vector<Scalar>> fix(const Vector<Scalar>& x, double room) {
        x_ = x;
        is_exact_behind_ = true;
        const auto is_close = [&]<Number Field>(Outcomes<Field>& outcomes, const Vector<Field>& nearest) {
            const Vector<Field> claimed = outcomes.graph().own_decision(in<Field>(x));
            return largest_entry(moved(nearest, -1, claimed)) <=
                   Field(room) * std::max<Field>(1, largest_entry(claimed));
        };
        is_rough_usable_ = true;
        is_rough_usable_ = confirms_roughly([&](auto& rough) {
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

    /// Nothing if y is an outcome to within `share` of each `unit`, and else the nearest one.
    std::optional<Vector<Scalar>> miss(const Vector<Scalar>& y, const Vector<Scalar>& unit, double share) {
        if (confirms_roughly([&](auto& rough) {
                const auto found = rough.nearest(y, unit, 0, share / error_share);
                return found.status == lp::Status::optimal && found.value + found.error <= share + found.data_error;
            })) {
            return std::nullopt;
        }
        const Finding<Rational> found = exact().nearest(in<Rational>(y), in<Rational>(unit), Rational(share), 0);
        require_feasible(found);
        return found.value <= cost_of_rounding_x(found) ? std::nullopt : std::optional(in<Scalar>(found.y));
    }

    /// Refutes the shape if an outcome passes the halfspace [w, t] by more than its accuracy and `shift` do. Otherwise
    /// returns the share of the extent by which outcomes may pass it beyond `shift`.
    template <Number Given>
    double depth(const Vector<Given>& halfspace, const Vector<Scalar>& shift, const Shape<Scalar>& shape,
                 Callback<std::string()> name) {
        const Allowance<Scalar>& allowance = shape.allowance;
        const Index q = shape.q();
        double share = 0;
        if (confirms_roughly([&](auto& rough) {
                const Vector<double> row = in<double>(halfspace);
                const Vector<double> w = head_of(row, q);
                const double size = allowance.along(w);
                const auto found = rough.lowest(w, allowance.accuracy * size / error_share);
                share = (row(q) - dot(in<double>(shift), w) - found.value + found.error - found.data_error) / size;
                return found.status == lp::Status::optimal && share <= allowance.accuracy;
            })) {
            return std::max(share, 0.0);
        }
        const Vector<Rational> row = in<Rational>(halfspace);
        const Vector<Rational> w = head_of(row, q);
        const Finding<Rational> found = exact_lowest(w, shape);
        const Rational size = allowance.along(w);
        const Rational excess = row(q) - dot(in<Rational>(shift), w) - found.value - cost_of_rounding_x(found);
        const bool is_point = found.status == lp::Status::optimal;
        if (!is_point || excess > Rational(allowance.accuracy) * size) {
            const Witness<Scalar> witness{in<Scalar>(exact_.graph().user_decision(found.x)), in<Scalar>(found.y)};
            shape.refute(name() + (is_zero(largest_entry(shift)) ? "" : ", even moved by the error allowed,") +
                             (is_point ? " cuts off the outcome y = " : " cuts off the direction y = ") +
                             text(witness.y) + " of x = " + text(witness.x),
                         witness);
        }
        return excess > 0 ? approximate(excess / size) : 0;
    }

private:
    /// An LP may use up one part in so many of the accuracy.
    static constexpr double error_share = 8;

    static void require_feasible(const Finding<Rational>& found) {
        if (found.status == lp::Status::infeasible) {
            refute<Scalar>(Claim::status, "the problem is infeasible, but the result does not say so");
        }
    }

    /// A slope that is only the rounding of w is kept from adding up along a direction of the shape.
    Finding<Rational> exact_lowest(const Vector<Rational>& w, const Shape<Scalar>& shape) {
        Finding<Rational> found = exact().lowest(w, 0);
        require_feasible(found);
        if (is_exact<Scalar> || found.status == lp::Status::optimal) {
            if (found.status != lp::Status::optimal || !model().has_rounded_data) {
                return found;
            }
        }
        const Vector<Rational> unit = in<Rational>(shape.allowance.unit);
        const Vector<Rational> centre = in<Rational>(shape.centre);
        const bool is_point = found.status == lp::Status::optimal;
        const auto distance = largest_entry<Rational>(moved(found.y, is_point ? -1 : 0, centre).cwiseQuotient(unit));
        const Rational fall = (is_point ? dot(w, centre) - found.value : -found.value) / shape.allowance.along(w);
        const bool is_rounding = fall <= Rational(shape.allowance.angle()) * distance;
        if (!is_rounding || (is_point && distance < Rational(1 / tolerance::claim))) {
            return found;
        }
        Finding<Rational> within = exact_.lowest_within(w, centre, scaled(unit, 2));
        return within.status == lp::Status::optimal ? within : found;
    }

    /// A printed decision stands for all that round to it, and a steep value can tell them apart.
    [[nodiscard]] Rational cost_of_rounding_x(const Finding<Rational>& found) const {
        Rational cost = 0;
        const Vector<Rational> claimed =
            x_.size() > 0 ? exact_.graph().own_decision(in<Rational>(x_)) : Vector<Rational>();
        for (Index k = 0; !is_exact<Scalar> && k < found.slope.size(); ++k) {
            const Rational rounding = Rational(machine_epsilon) * abs(claimed(k));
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
Permutation tour_of(const Matrix<Scalar>& rows, Index columns) {
    Vectors<double> points;
    for (Index i = 0; i < rows.rows(); ++i) {
        points.push_back(converted(head_of(row_of(rows, i), columns), tame<Scalar>));
    }
    return Tour(std::move(points)).order;
}

template <Number Scalar>
void check_vertex_reached(const Shape<Scalar>& shape, Index i, Examiner<Scalar>& examiner) {
    if (const auto nearest = examiner.miss(shape.generator(i), shape.allowance.unit, shape.allowance.accuracy)) {
        shape.refute(shape.generator_text(i) + " cannot be reached; the nearest point that can is " + text(*nearest),
                     {{}, shape.generator(i)});
    }
}

/// Each direction, and both senses of each line, is an outcome of the recession map.
template <Number Scalar>
void check_directions_reached(const Shape<Scalar>& shape, Examiner<Scalar>& recession) {
    const Matrix<Scalar> rays = rows::with_both_senses(shape.user.directions, shape.user.lines);
    const Matrix<Scalar> generators = rows::normalized(in<Scalar>(recession.model().generators));
    const Vector<Scalar> unit = recession.model().template graph<Scalar>().outcome_units();
    for (Index i = 0; i < rays.rows(); ++i) {
        const Vector<Scalar> ray = normalized(row_of(rays, i));
        bool is_generator = false;
        for (Index k = 0; k < generators.rows() && !is_generator; ++k) {
            is_generator = is_equal(row_of(generators, k), ray);
        }
        const auto size = largest_entry<Scalar>(ray.cwiseQuotient(unit));
        if (!is_generator && !is_zero(size) && recession.miss(divided(ray, size), unit, shape.allowance.angle())) {
            const Index index = shape.user.vertices.rows() + i;
            shape.refute("outcomes cannot go on forever along " + shape.generator_text(index),
                         {{}, shape.generator(index)});
        }
    }
}

template <Number Scalar>
double facet_depth(const Shape<Scalar>& shape, Index f, const Vector<Scalar>& shift, Examiner<Scalar>& examiner) {
    return examiner.depth(row_of(shape.user.facets, f), shift, shape, [&] { return shape.facet_text(f); });
}

} // namespace setopt::detail::verification
