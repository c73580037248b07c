#pragma once

// Small seeded problems with integer and continuous columns, and their slices by enumeration.

#include "agreement.hpp"
#include "random_problems.hpp"

#include <setopt/milp/auto.hpp>

#include <stop_token>
#include <utility>
#include <vector>

namespace support {

inline constexpr Index mixed_integers = 3;

/// The integers come first, and some are general or negative. All columns are boxed, and 0 is feasible. Costs that
/// are 0 make ties.
template <class Scalar>
setopt::VectorProblem<Scalar> random_mixed_problem(std::uint64_t seed, int objectives, int continuous = 4) {
    Dice dice(seed);
    const Index n = mixed_integers + continuous;
    setopt::VectorProblem<Scalar> problem{{}, setopt::Matrix<Scalar>(objectives, n)};
    setopt::Matrix<Scalar> B(4, n);
    for (Index j = 0; j < n; ++j) {
        const bool is_integer = j < mixed_integers;
        const int lower = is_integer && dice.one_in(3) ? -1 : 0;
        problem.constraints.columns.push_back(setopt::Bounds<Scalar>::between(lower, is_integer ? 1 : 3));
        problem.constraints.kinds.push_back(is_integer ? setopt::Kind::integer : setopt::Kind::continuous);
        const bool is_free = is_integer && dice.one_in(4);
        for (Index i = 0; i < objectives; ++i) {
            const int sign = (i + j) % objectives == 0 ? -1 : 1;
            problem.P(i, j) = is_free ? Scalar(0) : Scalar(sign * dice.between(0, 6)) / (i == 0 ? 10 : 1);
        }
        for (Index i = 0; i < B.rows(); ++i) {
            B(i, j) = is_integer ? dice.between(-3, 3) : dice.between(-1, 3);
        }
    }
    for (Index i = 0; i < B.rows(); ++i) {
        problem.constraints.rows.push_back(setopt::Bounds<Scalar>::at_most(dice.between(1, 5)));
    }
    problem.constraints.B = B.sparseView();
    problem.sense = dice.one_in(3) ? setopt::Sense::max : setopt::Sense::min;
    return problem;
}

/// One continuous problem for each choice of the integers.
inline std::vector<setopt::VectorProblem<setopt::Rational>>
all_slices(setopt::VectorProblem<setopt::Rational> problem) {
    problem.constraints.kinds.clear();
    std::vector slices{std::move(problem)};
    for (Index j = 0; j < mixed_integers; ++j) {
        for (auto& slice : std::exchange(slices, {})) {
            const auto [lower, upper] = slice.constraints.columns[j];
            for (setopt::Rational value = *lower; value <= *upper; value += 1) {
                slice.constraints.columns[j] = setopt::Bounds<setopt::Rational>::fixed(value);
                slices.push_back(slice);
            }
        }
    }
    return slices;
}

/// Requests a stop after a number of solves.
class StoppingMilp : public setopt::milp::BuiltIn<double> {
public:
    using BuiltIn::BuiltIn;

    static inline std::stop_source* source = nullptr;
    static inline std::int64_t solves_left = 0;

    setopt::milp::Status solve(const setopt::milp::Goal<double>& goal) {
        if (--solves_left == 0) {
            source->request_stop();
        }
        return BuiltIn::solve(goal);
    }
};

} // namespace support
