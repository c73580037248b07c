#pragma once

#include <setopt/vector/benson.hpp>

#ifdef SETOPT_COMPILED
#include <setopt/compiled/detail/integer_entries.hpp>
#else
#include <setopt/set/detail/integer/answers.hpp>
#endif

#include <utility>
#include <variant>

namespace setopt {

/// Questions about single decisions, for bounded and unbounded problems alike. Keep one object for all questions about
/// a problem, since each starts from what the earlier ones have found; several threads may ask at once. Epsilon does
/// not apply, but the minimality gap does. The time limit holds for each call. One that is stopped, the constructor
/// included, throws `Interrupted`; if it has a part of its answer, that is an `Unfinished`. With integer decisions,
/// `evaluate` and `choose` need a bounded problem.
template <LpBackend Lp = lp::Auto<double>,
          EnumerationBackend<typename Lp::Scalar> Enumeration = enumeration::Incremental<typename Lp::Scalar>,
          MilpBackend Milp = milp::Auto<typename Lp::Scalar>>
requires std::same_as<typename Milp::Scalar, typename Lp::Scalar>
class Explorer {
public:
    using Scalar = typename Lp::Scalar;

    explicit Explorer(SetProblem<Scalar> problem, Options options = {})
        : core_(detail::explorer_for(std::move(problem), std::move(options), detail::backends_of<Lp, Enumeration>(),
                                     &detail::make_milp<Milp>)) {}

    /// F(x) + C. In doubles an x may miss the domain by its rounding; one that is really outside throws an
    /// `InputError` that names a constraint.
    [[nodiscard]] Polyhedron<Scalar> value(const Vector<Scalar>& x) const {
        return std::visit([&](const auto& core) { return core.value(x); }, core_);
    }

    /// The value, whether x is a minimizer, and if not, a minimizer that improves on it.
    [[nodiscard]] Evaluation<Scalar> evaluate(const Vector<Scalar>& x) const {
        return std::visit([&](const auto& core) { return core.evaluate(x); }, core_);
    }

    /// One minimizer whose value holds all `points`, one a row, and as `image` all outcomes that can be reached
    /// together with them. The status is `infeasible` if no decision reaches them all.
    [[nodiscard]] SetResult<Scalar> choose(const Matrix<Scalar>& points) const {
        return std::visit([&](const auto& core) { return core.choose(points); }, core_);
    }

private:
    detail::AnyExplorer<Scalar> core_;
};

template <Number Scalar, class... Rest>
Explorer(SetProblem<Scalar>, Rest...) -> Explorer<lp::Auto<Scalar>>;

} // namespace setopt
