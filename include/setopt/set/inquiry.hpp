#pragma once

#include <setopt/core/quantifiers.hpp>
#include <setopt/set/domain.hpp>
#include <setopt/set/set_solver.hpp>

#include <algorithm>
#include <optional>
#include <span>
#include <utility>

namespace setopt::detail {

/// What a finite set of decisions achieves.
struct Standing {
    bool attains_infimum = false;
    bool reaches_minimal_points = false; ///< each value holds a minimal point of the image
};

/// Answers questions about the decisions of one problem. It keeps what all of them need, but no LP, so that any
/// thread may ask.
template <Number Scalar>
class Inquiry {
public:
    Inquiry(SetProblem<Scalar> problem, Options options, const Backends<Scalar>& backends);

    [[nodiscard]] Polyhedron<Scalar> value(const Vector<Scalar>& x) const;
    [[nodiscard]] Evaluation<Scalar> evaluate(const Vector<Scalar>& x) const;
    [[nodiscard]] SetResult<Scalar> choose(const Matrix<Scalar>& points) const;
    [[nodiscard]] bool is_in_domain(const Vector<Scalar>& x) const;
    [[nodiscard]] Standing standing(std::span<const Vector<Scalar>> decisions) const;

private:
    template <class Question>
    auto ask(Question question) const {
        Context<Scalar> context(options_, backends_);
        try {
            return context.with_recovery([&] {
                Oracle<Scalar> oracle(form_, context, 0, start_);
                return question(oracle);
            });
        } catch (const Stopped&) {
            throw Interrupted();
        }
    }

    Decision<Scalar> valued(const Vector<Scalar>& given, Oracle<Scalar>& oracle) const {
        const std::optional<Vector<Scalar>> x = admit(given, oracle);
        if (!x) {
            throw InputError("x is outside the domain of F: " + why_outside(problem_, given, oracle.context()));
        }
        return {*x, value_at(*x, oracle)};
    }

    Decision<Scalar> improved(const Decision<Scalar>& start, Oracle<Scalar>& oracle) const {
        const Tie<Scalar> tie{start.value->vertices.front().y, Fibre<Scalar>::whole(form_)};
        Precedent<Scalar> none;
        return improve<Scalar>(start, tie, nullptr, oracle, none);
    }

    /// The problem restricted to the decisions whose values hold `points`, with one of them; nothing if there is none.
    std::optional<std::pair<StandardForm<Scalar>, Vector<Scalar>>> restricted(const Matrix<Scalar>& points,
                                                                              Oracle<Scalar>& oracle) const {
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
        const LpPointer<Scalar> lp = oracle.make_lp(builder.build());
        lp->set_cost(unit_vector<Scalar>(builder.column_count(), excess));
        // A point far inside the image, such as (1e30, 5), must not loosen the others.
        const Scalar rounding = room(tolerance::typed, oracle) * std::min<Scalar>(size, 100);
        if (oracle.context().solve(*lp, 0) != lp::Status::optimal || lp->value() > rounding) {
            return std::nullopt;
        }
        builder.columns()[excess] = Bounds<Scalar>::fixed(std::max<Scalar>(lp->value(), 0));
        StandardForm<Scalar> form = form_;
        form.program = builder.build_with_objectives();
        return std::pair(std::move(form), form_.decision(lp->point()));
    }

    [[nodiscard]] bool is_minimal_in(const Image<Scalar>& image, const Vector<Scalar>& y,
                                     const Scalar& distance) const {
        return all_of(form_.generators, [&](const Vector<Scalar>& generator) {
            return any_of(image.facets, [&](const Facet<Scalar>& facet) {
                return dot(facet.w, y) - facet.offset <= distance * dot(facet.w, form_.c) &&
                       !is_parallel(facet, generator);
            });
        });
    }

    SetProblem<Scalar> problem_;
    Options options_;
    Backends<Scalar> backends_;
    StandardForm<Scalar> form_;
    typename Oracle<Scalar>::Start start_;
    std::optional<Witness<Scalar>> endless_growth_;
};

template <Number Scalar>
Inquiry<Scalar>::Inquiry(SetProblem<Scalar> problem, Options options, const Backends<Scalar>& backends)
    : problem_(std::move(problem)), options_(std::move(options)), backends_(backends) {
    ask([&](Oracle<Scalar>& unused) {
        const Prepared<Scalar> prepared(problem_.relaxation(), {problem_.decisions()}, unused.context());
        if (prepared.first.stopped) {
            throw Stopped{};
        }
        if (!prepared.first.rays.empty()) {
            endless_growth_ = Recession<Scalar>(prepared.form, unused.context()).endless_growth();
        }
        form_ = prepared.form;
        start_ = prepared.oracle->start();
    });
}

template <Number Scalar>
Polyhedron<Scalar> Inquiry<Scalar>::value(const Vector<Scalar>& x) const {
    return ask(
        [&](Oracle<Scalar>& oracle) { return to_user(valued(x, oracle), UserUnits<Scalar>(form_), true).value; });
}

template <Number Scalar>
bool Inquiry<Scalar>::is_in_domain(const Vector<Scalar>& x) const {
    return ask([&](Oracle<Scalar>& oracle) { return admit(x, oracle).has_value(); });
}

template <Number Scalar>
Evaluation<Scalar> Inquiry<Scalar>::evaluate(const Vector<Scalar>& x) const {
    return ask([&](Oracle<Scalar>& oracle) {
        const UserUnits<Scalar> units(form_);
        const Decision<Scalar> given = valued(x, oracle);
        auto [own_x, own_value] = to_user(given, units, true);
        Evaluation<Scalar> answer{std::move(own_x), std::move(own_value), false, std::nullopt, endless_growth_, {}};
        if (!endless_growth_) {
            const Decision<Scalar> best = improved(given, oracle);
            answer.is_minimizer = best.x == given.x;
            answer.better = answer.is_minimizer ? std::nullopt : std::optional(to_user(best, units, options_.values));
        }
        answer.statistics = oracle.context().statistics();
        return answer;
    });
}

template <Number Scalar>
SetResult<Scalar> Inquiry<Scalar>::choose(const Matrix<Scalar>& points) const {
    if (points.rows() > 0) {
        require_count("points", points.cols(), "columns", form_.objective_count(), "one for each objective");
    }
    require_finite("points", points);
    return ask([&](Oracle<Scalar>& oracle) {
        auto result = blank_result<SetResult<Scalar>>(problem_.relaxation(), options_);
        if (const auto options = form_.contradictory ? std::nullopt : restricted(points, oracle)) {
            const auto& [form, x] = *options;
            const UserUnits<Scalar> units(form_);
            Oracle<Scalar> restricted_oracle(form, oracle.context());
            result.image = units.polyhedron(whole_image(restricted_oracle, tolerance::value_coarseness)).polyhedron;
            result.epsilon = 0;
            result.witness = endless_growth_;
            result.status = endless_growth_ ? Status::no_solution : Status::solved;
            if (!endless_growth_) {
                result.minimizers.push_back(
                    to_user(improved({x, value_at(x, oracle)}, oracle), units, options_.values));
                result.proven.push_back(true);
            }
        }
        result.statistics = oracle.context().statistics();
        return result;
    });
}

template <Number Scalar>
Standing Inquiry<Scalar>::standing(std::span<const Vector<Scalar>> decisions) const {
    return ask([&](Oracle<Scalar>& oracle) {
        Oracle<Scalar> unfixed(form_, oracle.context(), 0, start_);
        List<Image<Scalar>> values;
        for (const Vector<Scalar>& given : decisions) {
            const std::optional<Vector<Scalar>> x = admit(given, oracle);
            if (!x) {
                return Standing{};
            }
            values.push_back(value_at(*x, oracle));
        }
        if (values.empty()) {
            return Standing{};
        }
        const Image<Scalar> image = whole_image(unfixed);
        const Scalar distance = room(tolerance::gain, oracle);
        Standing found{true, true};
        for (const Vector<Scalar>& direction : recession_generators(image)) {
            found.attains_infimum = found.attains_infimum && holds_direction(values.front(), direction);
        }
        for (const Attained<Scalar>& vertex : image.vertices) {
            const auto holds = [&](const auto& value) { return holds_point(value, vertex.y, form_.c, distance); };
            found.attains_infimum = found.attains_infimum && any_of(values, holds);
        }
        for (const Image<Scalar>& value : values) {
            const auto is_minimal = [&](const auto& vertex) { return is_minimal_in(image, vertex.y, distance); };
            found.reaches_minimal_points = found.reaches_minimal_points && any_of(value.vertices, is_minimal);
        }
        return found;
    });
}

} // namespace setopt::detail
