#pragma once

#include <setopt/set/questions.hpp>

#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Answers questions about the decisions of one problem, in rationals where doubles do not suffice. It keeps what all
/// questions need, but no LP, so that any thread may ask.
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
    /// `question(questions, given)` calls `given` on each argument, to have it in the scalar of `questions`.
    template <class Question>
    auto ask(Question question) const {
        Context<Scalar> context(options_, backends_);
        const auto as_given = [](const auto& numbers) -> const auto& { return numbers; };
        try {
            if constexpr (is_exact<Scalar>) {
                return question(Questions<Scalar>(problem_, *ground_, context), as_given);
            } else {
                try {
                    if (ground_) {
                        return question(Questions<Scalar>(problem_, *ground_, context), as_given);
                    }
                } catch (const NumericalError&) { // NOLINT(bugprone-empty-catch): rationals cannot fail in that way
                }
                return ask_exactly(question, context);
            }
        } catch (const Stopped&) {
            throw Interrupted();
        }
    }

    template <class Question>
    auto ask_exactly(Question question, Context<double>& rough) const {
        ++rough.counts.exact_solves;
        Context<Rational> context(rough);
        const SetProblem<Rational> problem = as_meant(problem_);
        const Groundwork<Rational> ground(problem, context);
        auto answer = question(Questions<Rational>(problem, ground, context), [](const auto& numbers) {
            return converted(numbers, [](double number) { return as_meant(number); });
        });
        if constexpr (requires { rounded(answer); }) {
            return rounded(answer);
        } else {
            return answer;
        }
    }

    void check_decision(const Vector<Scalar>& x) const {
        require_count("x", x.size(), "entries", std::ssize(problem_.decisions()), "one for each decision");
        require_finite("x", x);
    }

    SetProblem<Scalar> problem_;
    Options options_;
    Backends<Scalar> backends_;
    std::optional<Groundwork<Scalar>> ground_; ///< absent if all questions go to rationals
};

template <Number Scalar>
Inquiry<Scalar>::Inquiry(SetProblem<Scalar> problem, Options options, const Backends<Scalar>& backends)
    : problem_(std::move(problem)), options_(std::move(options)), backends_(backends) {
    Context<Scalar> context(options_, backends_);
    try {
        ground_.emplace(problem_, context);
        if constexpr (!is_exact<Scalar>) {
            // A question takes about this many times the work of the survey.
            constexpr int surveys_a_question = 20;
            context.team.heartbeat(0)(surveys_a_question * context.team.heartbeat(0).work());
            if (is_worth_checking(ground_->form, context) && has_short_data(problem_.relaxation())) {
                ground_.reset();
            }
        }
    } catch (const Stopped&) {
        throw Interrupted();
    } catch (const NumericalError&) {
        if (is_exact<Scalar>) {
            throw;
        }
    }
}

template <Number Scalar>
Polyhedron<Scalar> Inquiry<Scalar>::value(const Vector<Scalar>& x) const {
    check_decision(x);
    return ask([&](auto questions, auto given) { return questions.value(given(x)); });
}

template <Number Scalar>
bool Inquiry<Scalar>::is_in_domain(const Vector<Scalar>& x) const {
    check_decision(x);
    return ask([&](auto questions, auto given) { return questions.is_in_domain(given(x)); });
}

template <Number Scalar>
Evaluation<Scalar> Inquiry<Scalar>::evaluate(const Vector<Scalar>& x) const {
    check_decision(x);
    return ask([&](auto questions, auto given) { return questions.evaluate(given(x)); });
}

template <Number Scalar>
SetResult<Scalar> Inquiry<Scalar>::choose(const Matrix<Scalar>& points) const {
    if (points.rows() > 0) {
        require_count("points", points.cols(), "columns", problem_.relaxation().P.rows(), "one for each objective");
    }
    require_finite("points", points);
    return ask([&](auto questions, auto given) { return questions.choose(given(points)); });
}

template <Number Scalar>
Standing Inquiry<Scalar>::standing(std::span<const Vector<Scalar>> decisions) const {
    const std::vector<Vector<Scalar>> all(decisions.begin(), decisions.end());
    for (const Vector<Scalar>& x : all) {
        check_decision(x);
    }
    return ask([&](auto questions, auto given) { return questions.standing(given(all)); });
}

} // namespace setopt::detail
