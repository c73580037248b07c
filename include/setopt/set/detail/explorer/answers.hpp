#pragma once

// The members of `ExplorerCore`, which a file that uses the compiled solver need not read.

#include <setopt/set/detail/explorer/explorer_core.hpp>
#include <setopt/set/detail/explorer/questions.hpp>

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
template <class Question>
auto ExplorerCore<Scalar>::ask(Question question) const {
    Context<Scalar> context(options_, backends_);
    const auto as_given = [](const auto& numbers) -> const auto& { return numbers; };
    return or_interrupted([&] {
        if constexpr (is_exact<Scalar>) {
            return question(Questions<Scalar>(problem_, *prepared_, context), as_given);
        } else {
            std::optional<decltype(question(Questions<Scalar>(problem_, *prepared_, context), as_given))> answer;
            const auto in_doubles = [&] {
                answer = question(Questions<Scalar>(problem_, *prepared_, context), as_given);
            };
            if (const std::optional<std::string> reason = objection_ ? objection_ : failure_of(in_doubles)) {
                return in_rationals(context, *reason, [&](auto& exact) { return ask_exactly(question, exact); });
            }
            return std::move(*answer);
        }
    });
}

template <Number Scalar>
template <class Question>
auto ExplorerCore<Scalar>::ask_exactly(Question question, Context<Rational>& context) const {
    const SetProblem<Rational> problem = as_meant(problem_);
    const PreparedProblem<Rational> prepared(problem, context);
    auto answer = question(Questions<Rational>(problem, prepared, context), [](const auto& numbers) {
        return converted(numbers, [](double number) { return as_meant(number); });
    });
    if constexpr (requires { rounded(answer); }) {
        return rounded(answer);
    } else {
        return answer;
    }
}

template <Number Scalar>
ExplorerCore<Scalar>::ExplorerCore(SetProblem<Scalar> problem, Options options, const Backends<Scalar>& backends)
    : problem_(std::move(problem)), options_(std::move(options)), backends_(backends) {
    Context<Scalar> context(options_, backends_);
    const auto prepare = [&] {
        or_interrupted([&] { prepared_ = std::make_shared<const PreparedProblem<Scalar>>(problem_, context); });
    };
    if constexpr (is_exact<Scalar>) {
        prepare();
    } else {
        objection_ = failure_of(prepare);
    }
}

template <Number Scalar>
Polyhedron<Scalar> ExplorerCore<Scalar>::value(const Vector<Scalar>& x) const {
    check_decision(x);
    return ask([&](auto questions, auto given) { return questions.value(given(x)); });
}

template <Number Scalar>
bool ExplorerCore<Scalar>::is_in_domain(const Vector<Scalar>& x) const {
    check_decision(x);
    return ask([&](auto questions, auto given) { return questions.is_in_domain(given(x)); });
}

template <Number Scalar>
Evaluation<Scalar> ExplorerCore<Scalar>::evaluate(const Vector<Scalar>& x) const {
    check_decision(x);
    Evaluation<Scalar> answer = ask([&](auto questions, auto given) { return questions.evaluate(given(x)); });
    if (answer.is_stopped) {
        throw Unfinished(std::move(answer));
    }
    return answer;
}

template <Number Scalar>
SetResult<Scalar> ExplorerCore<Scalar>::choose(const Matrix<Scalar>& points) const {
    if (points.rows() > 0) {
        require_count("points", points.cols(), "columns", problem_.relaxation().P.rows(), "one for each objective");
    }
    require_finite("points", points);
    SetResult<Scalar> answer = ask([&](auto questions, auto given) { return questions.choose(given(points)); });
    if (answer.status == Status::stopped) {
        throw Unfinished(std::move(answer));
    }
    return answer;
}

template <Number Scalar>
Coverage ExplorerCore<Scalar>::coverage(std::span<const Vector<Scalar>> decisions) const {
    const std::vector<Vector<Scalar>> all(decisions.begin(), decisions.end());
    for (const Vector<Scalar>& x : all) {
        check_decision(x);
    }
    return ask([&](auto questions, auto given) { return questions.coverage(given(all)); });
}

} // namespace setopt::detail
