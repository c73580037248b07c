#pragma once

// One nondominated outcome, and a decision that reaches it, without the whole front. A question is a short series of
// LPs or MILPs, each over the optima of those before it. The algorithm itself is in detail/search.hpp.
//
//     auto cheapest = setopt::choose(problem, {.limits = {std::nullopt, 5.0}});
//     auto blended = setopt::choose(problem, {.weights = Eigen::Vector2d(1, 0.5)});

#include <setopt/choice/detail/search.hpp>
#include <setopt/set/explorer.hpp>

#include <utility>

namespace setopt {

/// `choose` on chosen back ends. The LP back end sets the scalar.
template <LpBackend Lp = lp::Auto<double>,
          EnumerationBackend<typename Lp::Scalar> Enumeration = enumeration::Incremental<typename Lp::Scalar>,
          MilpBackend Milp = milp::Auto<typename Lp::Scalar>>
requires std::same_as<typename Milp::Scalar, typename Lp::Scalar>
class Chooser {
public:
    using Scalar = typename Lp::Scalar;

    explicit Chooser(Options options = {}) : options_(std::move(options)) {}

    [[nodiscard]] ChoiceResult<Scalar> choose(const VectorProblem<Scalar>& problem,
                                              const Preference<Scalar>& preference) const {
        return detail::choice::Search<Scalar>(problem, nullptr, preference, options_, {solve, reach}).run();
    }

    [[nodiscard]] ChoiceResult<Scalar> choose(const SetProblem<Scalar>& problem,
                                              const Preference<Scalar>& preference) const {
        return detail::choice::Search<Scalar>(problem.relaxation(), &problem, preference, options_, {solve, reach})
            .run();
    }

private:
    static VectorResult<Scalar> solve(const VectorProblem<Scalar>& problem, const Options& options) {
        return Benson<Lp, Enumeration, Milp>(options).solve(problem);
    }

    static SetResult<Scalar> reach(const SetProblem<Scalar>& problem, const Matrix<Scalar>& points,
                                   const Options& options) {
        return Explorer<Lp, Enumeration, Milp>(problem, options).choose(points);
    }

    Options options_;
};

/// Epsilon and checkpoints do not apply. A stop gives the status `stopped`.
template <Number Scalar>
ChoiceResult<Scalar> choose(const VectorProblem<Scalar>& problem, const Preference<Scalar>& preference,
                            const Options& options = {}) {
    return Chooser<lp::Auto<Scalar>>(options).choose(problem, preference);
}

/// The same, with a minimizer whose value holds the outcome. The minimality gap applies.
template <Number Scalar>
ChoiceResult<Scalar> choose(const SetProblem<Scalar>& problem, const Preference<Scalar>& preference,
                            const Options& options = {}) {
    return Chooser<lp::Auto<Scalar>>(options).choose(problem, preference);
}

} // namespace setopt
