#pragma once

#include <setopt/core/detail/monitor.hpp>
#include <setopt/milp/detail/handle.hpp>
#include <setopt/set/detail/explorer/explorer_core.hpp>

#include <span>
#include <utility>
#include <variant>

namespace setopt::detail {

/// `ExplorerCore` for integer decisions. It keeps only the payoff table, so that any thread may ask.
template <Number Scalar>
class IntegerExplorer {
public:
    IntegerExplorer(SetProblem<Scalar> problem, Options options, const Backends<Scalar>& backends,
                    MilpFactory<Scalar> make_milp);

    [[nodiscard]] Polyhedron<Scalar> value(const Vector<Scalar>& x) const;
    [[nodiscard]] Evaluation<Scalar> evaluate(const Vector<Scalar>& x) const;
    [[nodiscard]] SetResult<Scalar> choose(const Matrix<Scalar>& points) const;
    [[nodiscard]] bool is_in_domain(const Vector<Scalar>& x) const;
    [[nodiscard]] Coverage coverage(std::span<const Vector<Scalar>> decisions) const;

private:
    void check_decision(const Vector<Scalar>& x) const;
    void require_bounded() const;
    [[nodiscard]] VectorResult<Scalar> hull_of(const VectorProblem<Scalar>& problem, double share,
                                               const Monitor& clock) const;

    SetProblem<Scalar> problem_;
    Options options_;
    Backends<Scalar> backends_;
    MilpFactory<Scalar> make_milp_;
    Matrix<Scalar> extremes_; ///< the outcomes of the payoff table
    bool is_unbounded_ = false;
};

template <Number Scalar>
using AnyExplorer = std::variant<ExplorerCore<Scalar>, IntegerExplorer<Scalar>>;

template <Number Scalar>
AnyExplorer<Scalar> explorer_for(SetProblem<Scalar> problem, Options options, const Backends<Scalar>& backends,
                                 MilpFactory<Scalar> make_milp) {
    if (problem.relaxation().constraints.is_continuous()) {
        return ExplorerCore<Scalar>(std::move(problem), std::move(options), backends);
    }
    return IntegerExplorer<Scalar>(std::move(problem), std::move(options), backends, make_milp);
}

} // namespace setopt::detail
