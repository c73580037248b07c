#pragma once

// Small, seeded, highly degenerate problems of every status. The same seed gives the same problem in both scalars, on
// every platform.

#include <setopt/set/problem.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <random>
#include <utility>
#include <vector>

namespace support {

using setopt::Index;

class Dice {
public:
    explicit Dice(std::uint64_t seed) : engine_(seed) {}

    int between(int low, int high) { return low + static_cast<int>(engine_() % static_cast<unsigned>(high - low + 1)); }
    bool one_in(int count) { return between(1, count) == 1; }

    std::vector<Index> permutation(Index size) {
        std::vector<Index> order;
        for (int i = 0; i < size; ++i) {
            order.insert(order.begin() + between(0, i), i);
        }
        return order;
    }

private:
    std::mt19937_64 engine_;
};

struct Shape {
    bool boxed = false; ///< feasible and bounded, if set
    int most_objectives = 4;
    int most_columns = 7;
    bool any_cone = false;
};

/// Bounds that `value` satisfies, often with equality.
template <class Scalar>
setopt::Bounds<Scalar> bounds_around(int value, int divisor, bool boxed, Dice& dice) {
    const Scalar lower = Scalar(value - dice.between(0, 2)) / divisor;
    const Scalar upper = Scalar(value + dice.between(0, 2)) / divisor;
    const int kind = boxed ? 0 : dice.between(0, 9);
    if (kind < 2) {
        return {lower, upper};
    }
    return kind < 6 ? setopt::Bounds<Scalar>::at_least(lower)
                    : (kind < 8 ? setopt::Bounds<Scalar>::at_most(upper) : setopt::Bounds<Scalar>::free());
}

/// Its vectors have positive sums and include a dominant diagonal, so that it is pointed and has an interior.
template <class Scalar>
setopt::Cone<Scalar> random_cone(int q, Dice& dice) {
    setopt::Matrix<Scalar> vectors(q, q + dice.between(0, 2));
    for (Index k = 0; k < vectors.cols(); ++k) {
        for (Index i = 0; i < q; ++i) {
            vectors(i, k) = i == k % q ? q : dice.between(-1, 1);
        }
    }
    return dice.one_in(2) ? setopt::Cone<Scalar>::from_generators(vectors)
                          : setopt::Cone<Scalar>::from_inequalities(vectors);
}

/// {0}, a flat cone, one with lines, a subspace, a halfspace, the whole space, or by chance an ordinary one.
template <class Scalar>
setopt::Cone<Scalar> random_irregular_cone(Index q, Dice& dice) {
    const int lines = dice.one_in(2) ? 0 : dice.between(1, static_cast<int>(q));
    setopt::Matrix<Scalar> vectors(q, 2 * lines + dice.between(0, static_cast<int>(q)));
    for (Index k = 0; k < vectors.size(); ++k) {
        vectors(k) = dice.between(-2, 2);
    }
    vectors.middleCols(lines, lines) = -vectors.leftCols(lines);
    return dice.one_in(4)   ? setopt::Cone<Scalar>::zero(q)
           : dice.one_in(3) ? setopt::Cone<Scalar>::from_inequalities(vectors)
                            : setopt::Cone<Scalar>::from_generators(vectors);
}

/// Rows and objectives are divided by 1, 3, 7 or 10, so that doubles meet the degeneracies only up to rounding.
template <class Scalar>
setopt::VectorProblem<Scalar> random_vector_problem(std::uint64_t seed, Shape shape = {}) {
    Dice dice(seed);
    const int q = dice.between(1, shape.most_objectives);
    const int n = dice.between(2, shape.most_columns);
    const int m = dice.between(0, 7);
    const auto divisor = [&] { return std::array{1, 1, 3, 7, 10}.at(static_cast<std::size_t>(dice.between(0, 4))); };
    const auto entry = [&] { return dice.one_in(4) ? 0 : dice.between(-2, 2); };
    const bool boxed = shape.boxed || dice.one_in(3);
    setopt::VectorProblem<Scalar> problem{{}, setopt::Matrix<Scalar>(q, n)};
    std::vector<int> inside;
    for (int j = 0; j < n; ++j) {
        inside.push_back(dice.between(-1, 1));
        problem.constraints.columns.push_back(bounds_around<Scalar>(inside.back(), 1, boxed, dice));
    }
    setopt::Matrix<Scalar> B(m, n);
    for (int i = 0; i < m; ++i) {
        const int by = divisor();
        int activity = !shape.boxed && dice.one_in(12) ? dice.between(-6, 6) : 0;
        for (int j = 0; j < n; ++j) {
            const int value = entry();
            activity += value * inside[j];
            B(i, j) = Scalar(value) / by;
        }
        problem.constraints.rows.push_back(bounds_around<Scalar>(activity, by, false, dice));
    }
    problem.constraints.B = B.sparseView();
    for (int i = 0; i < q; ++i) {
        const int by = divisor();
        for (int j = 0; j < n; ++j) {
            problem.P(i, j) = Scalar(entry()) / by;
        }
    }
    problem.cone = dice.one_in(3) ? std::optional(random_cone<Scalar>(q, dice)) : std::nullopt;
    problem.sense = dice.one_in(4) ? setopt::Sense::max : setopt::Sense::min;
    if (shape.any_cone) {
        problem.cone = random_irregular_cone<Scalar>(q, dice);
    }
    return problem;
}

/// Decisions often cost nothing by themselves, so that many of them reach the same vertex.
template <class Scalar>
setopt::SetProblem<Scalar> random_set_problem(std::uint64_t seed, Shape shape = {}) {
    setopt::VectorProblem<Scalar> relaxation = random_vector_problem<Scalar>(seed, shape);
    Dice dice(~seed);
    std::vector<Index> decisions = dice.permutation(relaxation.P.cols());
    decisions.resize(static_cast<std::size_t>(dice.between(1, std::min(3, static_cast<int>(decisions.size()) - 1))));
    for (const Index j : decisions) {
        if (!dice.one_in(3)) {
            relaxation.P.col(j).setZero();
        }
    }
    return {std::move(relaxation), std::move(decisions)};
}

} // namespace support
