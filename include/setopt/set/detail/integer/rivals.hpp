#pragma once

// The MILPs of phase 2. Each looks for a rival: a decision whose value holds some given points.

#include <setopt/milp/auto.hpp>
#include <setopt/set/detail/integer/problems.hpp>
#include <setopt/set/detail/integer/yardstick.hpp>
#include <setopt/vector/detail/integer/choices.hpp>
#include <setopt/vector/detail/integer/crew.hpp>
#include <setopt/vector/detail/precision/last_resort.hpp>

#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class Rivals {
public:
    Rivals(const SetProblem<Scalar>& problem, const Yardstick<Scalar>& yardstick, Context<Scalar>& context,
           MilpFactory<Scalar> make_milp)
        : problem_(problem), yardstick_(yardstick), context_(context), make_milp_(make_milp) {}

    /// One whose integers are not those of x. It may miss the points by what a back end resolves. The first is
    /// reached by the problem's own columns, and as deep inside as can be.
    std::optional<Vector<Scalar>> with_other_integers(const Vector<Scalar>& x, const Vectors<Scalar>& points) {
        const auto slack = tolerance::of<Scalar>(tolerance::milp_resolution);
        Holding others(*this, {points.begin() + 1, points.end()}, slack);
        const IntegerForm<Scalar>& form = others.form;
        if (!is_exact<Scalar> && form.needs_rationals) {
            return ask_rationals(points, slack, [&](Rivals<Rational>& exact, const Vectors<Rational>& held) {
                return exact.with_other_integers(converted(x, to_exact), held);
            });
        }
        const Index first = form.criteria().cols();
        const Index last = first + form.criterion_count();
        const Vector<Scalar> z = form.Z * points.front() - form.shift;
        const Vector<Scalar> blur = form.Z * yardstick_.blur;
        const Scalar scale = blur.maxCoeff();
        std::vector<Inequality<Scalar>> rows{{{{last, 1}}, -scale}};
        for (Index i = 0; i < z.size(); ++i) {
            rows.push_back({{{first + i, -1}, {last, blur(i) / scale}}, -z(i)});
        }
        Vector<Scalar> u = Vector<Scalar>::Zero(form.column_scale.size());
        for (Index k = 0; k < x.size(); ++k) {
            u(problem_.decisions()[k]) = x(k);
        }
        const Choices<Scalar> choices(form);
        for (Inequality<Scalar>& other : choices.others(choices.of_user(u))) {
            rows.push_back(std::move(other));
            if (auto rival = find(others, rows, {from_decimal<Scalar>(tolerance::milp_resolution) * scale, scale})) {
                return rival;
            }
            rows.pop_back();
        }
        return std::nullopt;
    }

    /// The paper's P(w; y^1, ..., y^s): the one that gets furthest below w * y = t, if any does. Rounded points could
    /// shut out a rival that ties in them, so they get some slack. But a rival that needs none should not use it.
    std::optional<Vector<Scalar>> beyond(const Vector<Scalar>& w, const Scalar& t, const Vectors<Scalar>& points) {
        if (!loose_ || loose_->points != points) {
            loose_.emplace(*this, points, tolerance::of<Scalar>(tolerance::attainment));
        }
        std::optional<Vector<Scalar>> rival = lowest(w, t, *loose_);
        if (rival && !is_exact<Scalar>) {
            Holding tight(*this, points, 0);
            return lowest(w, t, tight).value_or(*rival);
        }
        return rival;
    }

    std::int64_t milps = 0;

private:
    /// The decisions whose values hold some points. Its MILP stays warm from one question to the next.
    struct Holding {
        Holding(const Rivals& owner, Vectors<Scalar> given, const Scalar& room)
            : points(std::move(given)), slack(room),
              form(integer_form(holding(owner.problem_, owner.eased(points, slack)))),
              crew(form, owner.context_, owner.make_milp_) {}

        Vectors<Scalar> points;
        Scalar slack;
        IntegerForm<Scalar> form;
        MilpCrew<Scalar> crew;
    };

    std::optional<Vector<Scalar>> lowest(const Vector<Scalar>& w, const Scalar& t, Holding& among) {
        const IntegerForm<Scalar>& form = among.form;
        if (!is_exact<Scalar> && form.needs_rationals) {
            return ask_rationals(among.points, among.slack,
                                 [&](Rivals<Rational>& exact, const Vectors<Rational>& held) {
                                     return exact.beyond(converted(w, to_exact), to_exact(t), held);
                                 });
        }
        const Matrix<Scalar>& P = problem_.relaxation().P;
        Vector<Scalar> cost(P.cols());
        for (Index j = 0; j < cost.size(); ++j) {
            cost(j) = w.dot(P.col(j)) * form.column_scale(j);
        }
        const Scalar scale = is_zero(largest_entry(cost)) ? Scalar(1) : largest_entry(cost);
        Inequality<Scalar> excess{terms_of(Vector<Scalar>(cost / -scale)), -t / scale};
        excess.terms.push_back({form.criteria().cols() + form.criterion_count(), 1});
        return find(among, {excess}, {Scalar(0)});
    }

    [[nodiscard]] Vectors<Scalar> eased(Vectors<Scalar> points, const Scalar& slack) const {
        for (Vector<Scalar>& y : points) {
            y += slack * yardstick_.blur;
        }
        return points;
    }

    static Rational to_exact(const Scalar& number) { return exactly(number); }

    /// For a MILP that doubles cannot be trusted with. The points are rounded, so they keep their slack.
    template <class Ask>
    std::optional<Vector<Scalar>> ask_rationals(const Vectors<Scalar>& points, const Scalar& slack, Ask ask) {
        std::optional<Vector<Scalar>> rival;
        if constexpr (!is_exact<Scalar>) {
            VectorProblem<Rational> relaxation = as_meant(problem_.relaxation());
            relaxation.constraints.kinds = problem_.relaxation().constraints.kinds;
            const SetProblem<Rational> meant(std::move(relaxation), problem_.decisions());
            Yardstick<Rational> yardstick;
            yardstick.blur = converted(yardstick_.blur, to_exact);
            in_rationals(context_, "a big M is too large for doubles", [&](Context<Rational>& own) {
                Rivals<Rational> exact(meant, yardstick, own, &make_milp<milp::Auto<Rational>>);
                if (const auto found = ask(exact, converted(eased(points, slack), to_exact))) {
                    rival = converted(*found, ToDouble());
                }
                milps += exact.milps;
            });
        }
        return rival;
    }

    std::optional<Vector<Scalar>> find(Holding& among, const std::vector<Inequality<Scalar>>& rows,
                                       const milp::Goal<Scalar>& goal) {
        const IntegerForm<Scalar>& form = among.form;
        if (form.is_empty) {
            return std::nullopt;
        }
        const IntegerAnswer<Scalar> answer = among.crew.answer({.weights = {}, .goal = goal, .rows = rows});
        milps += among.crew.milps.exchange(0);
        if (answer.is_unbounded) {
            throw NumericalError("the MILP back end calls a bounded program unbounded");
        }
        return answer.point ? std::optional(decision_of(problem_, user_point(form, answer.point->u))) : std::nullopt;
    }

    const SetProblem<Scalar>& problem_;
    const Yardstick<Scalar>& yardstick_;
    Context<Scalar>& context_;
    MilpFactory<Scalar> make_milp_;
    std::optional<Holding> loose_;
};

} // namespace setopt::detail
