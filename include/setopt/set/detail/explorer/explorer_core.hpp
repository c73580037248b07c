#pragma once

#include <setopt/core/options.hpp>
#include <setopt/set/problem.hpp>
#include <setopt/set/result.hpp>
#include <setopt/vector/detail/backends.hpp>

#include <memory>
#include <optional>
#include <span>
#include <string>

namespace setopt::detail {

template <Number Scalar>
struct Context;
template <Number Scalar>
class PreparedProblem;

/// What a finite set of decisions achieves.
struct Coverage {
    bool attains_infimum = false;
    bool reaches_minimal_points = false; ///< each value holds a minimal point of the image
};

/// Answers questions about the decisions of one problem, in rationals where doubles do not suffice. It keeps what all
/// questions need and what they have found, but no LP, so that any thread may ask.
template <Number Scalar>
class ExplorerCore {
public:
    ExplorerCore(SetProblem<Scalar> problem, Options options, const Backends<Scalar>& backends);

    [[nodiscard]] Polyhedron<Scalar> value(const Vector<Scalar>& x) const;
    [[nodiscard]] Evaluation<Scalar> evaluate(const Vector<Scalar>& x) const;
    [[nodiscard]] SetResult<Scalar> choose(const Matrix<Scalar>& points) const;
    [[nodiscard]] bool is_in_domain(const Vector<Scalar>& x) const;
    [[nodiscard]] Coverage coverage(std::span<const Vector<Scalar>> decisions) const;

private:
    /// `question(questions, given)` calls `given` on each argument, to have it in the scalar of `questions`.
    template <class Question>
    auto ask(Question question) const;
    template <class Question>
    auto ask_exactly(Question question, Context<Rational>& context) const;

    void check_decision(const Vector<Scalar>& x) const {
        require_count("x", x.size(), "entries", std::ssize(problem_.decisions()), "one for each decision");
        require_finite("x", x);
    }

    SetProblem<Scalar> problem_;
    Options options_;
    Backends<Scalar> backends_;
    std::shared_ptr<const PreparedProblem<Scalar>> prepared_;
    std::optional<std::string> objection_; ///< why all questions go to rationals, if they do
};

} // namespace setopt::detail
