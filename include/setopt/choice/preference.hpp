#pragma once

#include <setopt/core/scalar.hpp>

#include <optional>
#include <vector>

namespace setopt {

/// An objective's place in a lexicographic order, as Gurobi and CPLEX have it. The objectives of one level form a
/// weighted sum. Lower levels may worsen that sum from its optimum z by the largest of its objectives' `absolute` and
/// `relative` * |z|.
template <Number Scalar = double>
struct Priority {
    int level = 0; ///< the highest comes first
    Scalar weight = 1;
    Scalar absolute = 0;
    Scalar relative = 0;

    friend bool operator==(const Priority&, const Priority&) = default;
};

/// Which outcome `choose` is to give. Each list is empty, or has an entry for each objective. `weights`,
/// `lexicographic` and `near` exclude each other, and `limits` and `reach` go with any of them.
template <Number Scalar = double>
struct Preference {
    /// The best in this weighted sum, with each objective in its own sense.
    Vector<Scalar> weights = {};
    /// The best by the `priorities`, or without them in the objectives' order. Limits alone imply this.
    bool lexicographic = false;
    std::vector<Priority<Scalar>> priorities = {};
    /// The one that falls short of this point least, in the worst objective, each in units of its extent.
    std::vector<std::optional<Scalar>> near = {};
    /// No objective is worse than its limit.
    std::vector<std::optional<Scalar>> limits = {};
    /// The decision's value holds these points, one a row. Alone, they ask for all that can be reached with them.
    Matrix<Scalar> reach = {};
};

} // namespace setopt
