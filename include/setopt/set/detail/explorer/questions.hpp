#pragma once

#include <setopt/set/detail/explorer/diagnosis.hpp>
#include <setopt/set/detail/set_solver.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// What a finite set of decisions achieves.
struct Coverage {
    bool attains_infimum = false;
    bool reaches_minimal_points = false; ///< each value holds a minimal point of the image
};

/// What all questions about one problem need.
template <Number Scalar>
struct PreparedProblem {
    PreparedProblem(const SetProblem<Scalar>& problem, Context<Scalar>& context);

    StandardForm<Scalar> form;
    typename Oracle<Scalar>::Start start;
    std::optional<Witness<Scalar>> endless_growth;
};

/// One question about decisions or outcomes that a user gave. In doubles, and in rationals that stand in for them,
/// these may be off by their last digits.
template <Number Scalar>
class Questions {
public:
    Questions(const SetProblem<Scalar>& problem, const PreparedProblem<Scalar>& prepared, Context<Scalar>& context)
        : problem_(problem), prepared_(prepared), form_(prepared.form), context_(context),
          units_(form_, context.is_rounded), oracle_(form_, context, 0, prepared.start) {}

    Polyhedron<Scalar> value(const Vector<Scalar>& x);
    Evaluation<Scalar> evaluate(const Vector<Scalar>& x);
    SetResult<Scalar> choose(const Matrix<Scalar>& points);
    bool is_in_domain(const Vector<Scalar>& x);
    Coverage coverage(const std::vector<Vector<Scalar>>& decisions);

private:
    /// The share of an extent that a user's lost digits may cost.
    [[nodiscard]] double typed_gain() const {
        return is_exact<Scalar> && !context_.is_rounded ? 0 : share_of_extent(tolerance::typed_gain, form_);
    }

    Decision<Scalar> valued(const Vector<Scalar>& given) {
        const std::optional<Vector<Scalar>> x = admit(given, oracle_);
        if (!x) {
            throw InputError("x is outside the domain of F: " + why_outside(problem_, given, context_));
        }
        return {*x, value_at(*x, oracle_)};
    }

    /// The problem restricted to the decisions whose values hold `points`, with one of them; nothing if there is none.
    std::optional<std::pair<StandardForm<Scalar>, Vector<Scalar>>> restricted(const Matrix<Scalar>& points) {
        ProgramBuilder<Scalar> builder(form_);
        const Index excess = builder.add_column(Bounds<Scalar>::at_least(0));
        Scalar size = 1;
        for (Index k = 0; k < points.rows(); ++k) {
            Vector<Scalar> y(points.cols());
            for (Index i = 0; i < y.size(); ++i) {
                y(i) = form_.outcome_units.from_user(i, points(k, i));
                size = std::max(size, magnitude(y(i)));
            }
            builder.add_reach(builder.add_copy(), y, excess);
        }
        const LpPointer<Scalar> lp = oracle_.make_lp(builder.build());
        lp->set_cost(Vector<Scalar>::Unit(builder.column_count(), excess));
        // A point far inside the image, such as (1e30, 5), must not loosen the others.
        const Scalar rounding = typed_tolerance(oracle_) * std::min<Scalar>(size, Scalar(tolerance::typed_range));
        if (oracle_.solve_and_confirm(*lp) != lp::Status::optimal || lp->value() > rounding) {
            return std::nullopt;
        }
        builder.columns()[excess] = Bounds<Scalar>::fixed(std::max<Scalar>(lp->value(), 0));
        StandardForm<Scalar> form = form_;
        form.program = builder.build_with_objectives();
        form.measure_width();
        return std::pair(std::move(form), form_.decision(lp->point()));
    }

    [[nodiscard]] bool is_minimal_in(const Image<Scalar>& image, const Vector<Scalar>& y) const {
        return std::ranges::all_of(form_.cone_rays(), [&](const Vector<Scalar>& generator) {
            return std::ranges::any_of(image.facets, [&](const Facet<Scalar>& facet) {
                return share_along(facet.w, Scalar(facet.w.dot(y) - facet.offset), form_) <= typed_gain() &&
                       !is_parallel(facet, generator);
            });
        });
    }

    const SetProblem<Scalar>& problem_;
    const PreparedProblem<Scalar>& prepared_;
    const StandardForm<Scalar>& form_;
    Context<Scalar>& context_;
    UserUnits<Scalar> units_;
    Oracle<Scalar> oracle_;
    Accuracy accuracy_; ///< of all that has been handed over
};

template <Number Scalar>
PreparedProblem<Scalar>::PreparedProblem(const SetProblem<Scalar>& problem, Context<Scalar>& context) {
    PhaseOne<Scalar> relaxation(problem.relaxation(), {problem.decisions()}, context);
    relaxation.find_payoff_table();
    if (relaxation.is_unbounded()) {
        endless_growth = Recession<Scalar>(relaxation.form, context).endless_growth();
    }
    form = relaxation.form;
    start = relaxation.oracle->start();
}

template <Number Scalar>
Polyhedron<Scalar> Questions<Scalar>::value(const Vector<Scalar>& x) {
    return units_.subset(*valued(x).value, accuracy_);
}

template <Number Scalar>
bool Questions<Scalar>::is_in_domain(const Vector<Scalar>& x) {
    return admit(x, oracle_).has_value();
}

template <Number Scalar>
Evaluation<Scalar> Questions<Scalar>::evaluate(const Vector<Scalar>& x) {
    const Decision<Scalar> given = valued(x);
    auto [own_x, own_value] = to_user(given, units_, true, accuracy_);
    Evaluation<Scalar> answer{std::move(own_x), std::move(own_value),     false,
                              std::nullopt,     prepared_.endless_growth, {}};
    if (!prepared_.endless_growth) {
        const Decision<Scalar> best = improve(given, oracle_);
        answer.is_minimizer = std::ranges::all_of(best.value->vertices, [&](const ImagePoint<Scalar>& vertex) {
            return shortfall(*given.value, vertex.y, form_) <= typed_gain();
        });
        if (!answer.is_minimizer) {
            answer.better = to_user(best, units_, context_.options.values, accuracy_);
        }
    }
    answer.statistics = context_.run->statistics();
    answer.accuracy = accuracy_.stated();
    return answer;
}

template <Number Scalar>
SetResult<Scalar> Questions<Scalar>::choose(const Matrix<Scalar>& points) {
    auto result = blank_result<SetResult<Scalar>>(problem_.relaxation(), context_.options);
    if (const auto options = form_.contradictory ? std::nullopt : restricted(points)) {
        const auto& [form, x] = *options;
        Oracle<Scalar> restricted_oracle(form, context_);
        result.image = units_.subset(compute_image(restricted_oracle), accuracy_);
        result.epsilon = 0;
        result.witness = prepared_.endless_growth;
        result.status = result.witness ? Status::no_solution : Status::solved;
        if (!result.witness) {
            result.minimizers.push_back(to_user(improve<Scalar>({x, value_at(x, oracle_)}, oracle_), units_,
                                                context_.options.values, accuracy_));
            result.proven.push_back(true);
            accuracy_.error += least_gain(form_);
        }
    }
    result.statistics = context_.run->statistics();
    result.accuracy = accuracy_.stated();
    return result;
}

template <Number Scalar>
Coverage Questions<Scalar>::coverage(const std::vector<Vector<Scalar>>& decisions) {
    std::vector<Image<Scalar>> values;
    for (const Vector<Scalar>& given : decisions) {
        const std::optional<Vector<Scalar>> x = admit(given, oracle_);
        if (!x) {
            return {};
        }
        values.push_back(value_at(*x, oracle_));
    }
    if (values.empty()) {
        return {};
    }
    Oracle<Scalar> unfixed(form_, context_, 0, prepared_.start);
    const Image<Scalar> image = compute_image(unfixed);
    Coverage found{true, true};
    for (const Vector<Scalar>& direction : recession_generators(image)) {
        found.attains_infimum = found.attains_infimum && holds_direction(values.front(), direction);
    }
    for (const ImagePoint<Scalar>& vertex : image.vertices) {
        const auto holds = [&](const auto& value) { return shortfall(value, vertex.y, form_) <= typed_gain(); };
        found.attains_infimum = found.attains_infimum && std::ranges::any_of(values, holds);
    }
    for (const Image<Scalar>& value : values) {
        const auto is_minimal = [&](const auto& vertex) { return is_minimal_in(image, vertex.y); };
        found.reaches_minimal_points = found.reaches_minimal_points && std::ranges::any_of(value.vertices, is_minimal);
    }
    return found;
}

} // namespace setopt::detail
