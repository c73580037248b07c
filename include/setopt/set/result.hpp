#pragma once

#include <setopt/vector/result.hpp>

#include <optional>
#include <vector>

namespace setopt {

template <Number Scalar = double>
struct Minimizer {
    Vector<Scalar> x;
    /// F(x) + C; for `max`, F(x) - C. Not defined if `Options::values` is off, or the solve stopped before it.
    Polyhedron<Scalar> value;
};

template <Number Scalar = double>
struct SetResult : Result<Scalar> {
    /// In lexicographic order of x.
    std::vector<Minimizer<Scalar>> minimizers;
    /// Of an unbounded problem: minimizers d of the recession map G, each with the value G(d) + C.
    std::vector<Minimizer<Scalar>> directions;
    /// Which items of `minimizers` are proven minimal: all, unless the solve stopped. The others are only feasible.
    std::vector<bool> proven;
    /// For `unbounded`: the witness's direction in all columns, the auxiliary ones too.
    SparseVector<Scalar> ray = {};
    /// From a solve: for each vertex of the image, an item of `minimizers` whose value holds it.
    std::vector<Index> reached_by = {};
};

/// What is known about one decision.
template <Number Scalar = double>
struct Evaluation {
    Vector<Scalar> x; ///< the decision asked about, moved into the domain if rounding had put it just outside
    Polyhedron<Scalar> value;
    bool is_minimizer = false;
    std::optional<Minimizer<Scalar>> better; ///< a minimizer with a strictly larger value
    std::optional<Witness<Scalar>> witness;  ///< in place of `better`, if the problem has no minimizer at all
    Statistics statistics;
    double accuracy = 0; ///< of the values, as in `Result`
};

} // namespace setopt
