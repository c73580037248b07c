#pragma once

#include <setopt/set/detail/explorer/choice.hpp>
#include <setopt/set/detail/explorer/diagnosis.hpp>
#include <setopt/set/detail/explorer/explorer_core.hpp>

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// One question about decisions or outcomes that a user gave. In doubles, and in rationals that stand in for them,
/// these may be off by their last digits.
template <Number Scalar>
class Questions {
public:
    Questions(const SetProblem<Scalar>& problem, const PreparedProblem<Scalar>& prepared, Context<Scalar>& context)
        : problem_(problem), prepared_(prepared), form_(prepared.form), scale_(prepared.scale), context_(context),
          oracle_(make_oracle<Scalar>({form_, scale_, context}, prepared.start)), units_(oracle_->space),
          experience_(prepared.experience()) {}

    Polyhedron<Scalar> value(const Vector<Scalar>& x);
    Evaluation<Scalar> evaluate(const Vector<Scalar>& x);
    SetResult<Scalar> choose(const Matrix<Scalar>& points);
    bool is_in_domain(const Vector<Scalar>& x);
    Coverage coverage(const std::vector<Vector<Scalar>>& decisions);

private:
    /// The share of an extent that a user's lost digits may cost.
    [[nodiscard]] double typed_gain() const {
        return is_exact<Scalar> && !context_.is_rounded ? 0 : share_of_extent(tolerance::typed_gain, scale_);
    }

    Vector<Scalar> admitted(const Vector<Scalar>& given) {
        const std::optional<Vector<Scalar>> x = admit(given, *oracle_, experience_.domain);
        if (!x) {
            throw InputError("x is outside the domain of F: " + why_outside(problem_, given, context_));
        }
        return *x;
    }

    ValueFunction<Scalar>& values() { return values_ ? *values_ : values_.emplace(oracle_->space, experience_.blocks); }

    void keep_experience() {
        if (values_) {
            experience_.blocks = values_->bases();
        }
        prepared_.keep(experience_);
    }

    /// Finds the value of x and then a minimizer above it, each from rough to fine.
    void find_better(const Vector<Scalar>& x, std::optional<Decision<Scalar>>& given, Decision<Scalar>& best) {
        constexpr double rough_share = 0.05;
        const Gap<Scalar>& gap = prepared_.gap;
        context_.monitor.enter(Phase::values, 1);
        const SplitValue<Scalar> value = values().at(x, true);
        best = {.x = value.x, .gap = HUGE_VAL};
        if (!form_.is_front() && gap.step.size() > 0 && gap.share < rough_share) {
            given = values().with_lists(value, {rough_share, gap.step});
        }
        given = values().with_lists(value, gap.half());
        if (prepared_.endless_growth) {
            return;
        }
        context_.monitor.enter(Phase::minimizers, 1);
        const auto is_above = [&](const auto& known) {
            return known->x == given->x || (given->depth == 0 && gain_of(*given, *known) <= allowed_miss(scale_) &&
                                            (gap.share == 0 || gain_of(*known, *given) > gap.share));
        };
        if (const auto known = std::ranges::find_if(experience_.minimizers, is_above);
            known != experience_.minimizers.end()) {
            best = **known;
            return;
        }
        best.value = given->value;
        best.depth = given->depth;
        improve(best, gap, values(), *oracle_);
        experience_.add(best);
    }

    /// A search with a gap moves only for a clear gain, and a rough value could not show a slight one.
    [[nodiscard]] bool is_beaten(const Decision<Scalar>& given, const Decision<Scalar>& best) {
        return best.x != given.x && !is_rounding_of(given.x, best.x) &&
               (prepared_.gap.share > 0 || gain_of(best, given) > typed_gain());
    }

    /// Whether the blocks see two decisions differ only by the digits that a typed one has lost.
    [[nodiscard]] bool is_rounding_of(const Vector<Scalar>& typed, const Vector<Scalar>& other) {
        const Vector<Scalar> lost = typed_errors(typed, oracle_->space);
        const std::vector<typename Structure<Scalar>::Row>& link = values().structure.link;
        return std::all_of(link.begin(), link.end(), [&](const auto& row) {
            Scalar change = 0;
            Scalar allowed = 0;
            for (const auto& [k, factor] : row) {
                change += factor * (other(k) - typed(k));
                allowed += magnitude(factor) * lost(k);
            }
            return magnitude(change) <= allowed;
        });
    }

    static Vectors<Scalar> vertices_of(const Image<Scalar>& value) {
        Vectors<Scalar> outcomes;
        for (const ImagePoint<Scalar>& vertex : value.vertices) {
            outcomes.push_back(vertex.y);
        }
        return outcomes;
    }

    /// The share by which the value of one decision passes that of another.
    [[nodiscard]] double gain_of(const Decision<Scalar>& one, const Decision<Scalar>& other) const {
        double largest = 0;
        for (const ImagePoint<Scalar>& vertex : one.value->vertices) {
            largest = std::max(largest, shortfall(*other.value, vertex.y, scale_));
        }
        return largest;
    }

    /// Until a search has a better bound, no decision that reaches y can gain more than the payoff table lets it.
    [[nodiscard]] double gap_of(const Decision<Scalar>& decision, const Vector<Scalar>& y) const {
        if (decision.gap <= prepared_.gap.share || prepared_.gap.step.size() == 0) {
            return decision.gap;
        }
        const Vector<Scalar> none = Vector<Scalar>::Zero(y.size());
        return std::min(decision.gap, gap_to_image(facets_at(y, form_), prepared_.extremes, none, prepared_.gap));
    }

    [[nodiscard]] bool is_minimal_in(const Image<Scalar>& image, const Vector<Scalar>& y) const {
        return std::ranges::all_of(form_.cone.rays(), [&](const Vector<Scalar>& generator) {
            return std::ranges::any_of(image.facets, [&](const Facet<Scalar>& facet) {
                return share_along(facet.w, Scalar(facet.w.dot(y) - facet.offset), scale_) <= typed_gain() &&
                       !is_parallel(facet, generator);
            });
        });
    }

    const SetProblem<Scalar>& problem_;
    const PreparedProblem<Scalar>& prepared_;
    const StandardForm<Scalar>& form_;
    const ImageScale<Scalar>& scale_;
    Context<Scalar>& context_;
    std::unique_ptr<Oracle<Scalar>> oracle_;
    UserUnits<Scalar> units_;
    Experience<Scalar> experience_;
    std::optional<ValueFunction<Scalar>> values_;
    Accuracy accuracy_; ///< of all that has been handed over
};

template <Number Scalar>
Polyhedron<Scalar> Questions<Scalar>::value(const Vector<Scalar>& x) {
    context_.monitor.enter(Phase::values, 1);
    const Decision<Scalar> decision = values().with_lists(values().at(admitted(x), false));
    keep_experience();
    return units_.subset(*decision.value, accuracy_);
}

template <Number Scalar>
bool Questions<Scalar>::is_in_domain(const Vector<Scalar>& x) {
    return admit(x, *oracle_, experience_.domain).has_value();
}

template <Number Scalar>
Evaluation<Scalar> Questions<Scalar>::evaluate(const Vector<Scalar>& x) {
    std::optional<Decision<Scalar>> given;
    Decision<Scalar> best;
    Evaluation<Scalar> answer;
    double rounding_error = 0;
    try {
        find_better(admitted(x), given, best);
        if (is_beaten(*given, best)) {
            rounding_error = make_printable(best, vertices_of(*given->value), values(), *oracle_);
        }
    } catch (const Stopped&) {
        if (!given) {
            throw;
        }
        answer.is_stopped = true;
    }
    keep_experience();
    auto [own_x, own_value] = to_user(*given, units_, true, accuracy_);
    answer.x = std::move(own_x);
    answer.value = std::move(own_value);
    answer.witness = prepared_.endless_growth;
    answer.gain = best.value && best.x != given->x ? gain_of(best, *given) : 0;
    if (is_beaten(*given, best)) {
        answer.better = to_user(best, units_, context_.options.values, accuracy_);
    }
    answer.is_minimizer = !answer.better && !answer.witness && !answer.is_stopped;
    if (!answer.witness && (answer.is_stopped || context_.options.minimality_gap > 0)) {
        for (const ImagePoint<Scalar>& vertex : given->value->vertices) {
            best.gap = gap_of(best, vertex.y);
        }
        answer.minimality_gap = known(std::max({best.gap, best.depth, given->depth}));
    }
    answer.statistics = context_.run->statistics();
    accuracy_.error += rounding_error;
    answer.accuracy = accuracy_.stated();
    return answer;
}

template <Number Scalar>
SetResult<Scalar> Questions<Scalar>::choose(const Matrix<Scalar>& points) {
    auto result = blank_result<SetResult<Scalar>>(problem_.relaxation(), context_.options);
    Choice<Scalar> choice(prepared_, experience_, context_);
    context_.monitor.enter(Phase::image, 0);
    double rounding_error = 0;
    if (!form_.contradictory && choice.restrict_to(points)) {
        result.witness = prepared_.endless_growth;
        result.status = result.witness ? Status::no_solution : Status::solved;
        try {
            choice.find_payoff_table();
            if (!result.witness) {
                choice.find_minimizer(values(), *oracle_);
                rounding_error = make_printable(*choice.best, choice.points(), values(), *oracle_);
            }
            choice.find_image();
        } catch (const Stopped&) {
            result.status = Status::stopped;
            choice.take_partial_result();
            result.gap = choice.image ? choice.image->gap : std::nullopt;
        }
        keep_experience();
        take_slack(result, prepared_.slack);
        if (choice.image) {
            result.image = units_.subset(std::move(*choice.image), accuracy_);
        }
        if (!result.witness) {
            const Decision<Scalar>& best = *choice.best;
            const Vector<Scalar>* const y = choice.reached_point();
            result.minimizers.push_back(to_user(best, units_, context_.options.values, accuracy_));
            state_gaps(result, {std::max(y != nullptr ? gap_of(best, *y) : best.gap, best.depth)}, context_.options);
            accuracy_.error += std::max(least_gain(scale_), rounding_error);
        }
    }
    result.statistics = context_.run->statistics();
    result.accuracy = accuracy_.stated();
    return result;
}

template <Number Scalar>
Coverage Questions<Scalar>::coverage(const std::vector<Vector<Scalar>>& decisions) {
    std::vector<Image<Scalar>> given_values;
    for (const Vector<Scalar>& given : decisions) {
        const std::optional<Vector<Scalar>> x = admit(given, *oracle_, experience_.domain);
        if (!x) {
            return {};
        }
        given_values.push_back(*values().with_lists(values().at(*x, false)).value);
    }
    if (given_values.empty()) {
        return {};
    }
    const Image<Scalar> image = compute_image(*oracle_);
    Coverage found{true, true};
    for (const Vector<Scalar>& direction : recession_generators(image)) {
        found.attains_infimum = found.attains_infimum && holds_direction(given_values.front(), direction);
    }
    for (const ImagePoint<Scalar>& vertex : image.vertices) {
        const auto holds = [&](const auto& value) { return shortfall(value, vertex.y, scale_) <= typed_gain(); };
        found.attains_infimum = found.attains_infimum && std::ranges::any_of(given_values, holds);
    }
    for (const Image<Scalar>& value : given_values) {
        const auto is_minimal = [&](const auto& vertex) { return is_minimal_in(image, vertex.y); };
        found.reaches_minimal_points = found.reaches_minimal_points && std::ranges::any_of(value.vertices, is_minimal);
    }
    return found;
}

} // namespace setopt::detail
