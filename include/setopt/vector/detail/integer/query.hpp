#pragma once

// All that is asked about a problem with integer variables is a weighted sum of the criteria z, within limits. The
// names of the fields are those of a checkpoint.

#include <setopt/core/detail/fields.hpp>
#include <setopt/vector/detail/integer/lattice.hpp>

#include <optional>
#include <vector>

namespace setopt::detail {

/// The most that each criterion may be.
template <Number Scalar>
using Limits = std::vector<std::optional<Scalar>>;

/// The sum of the terms is at least `least`.
template <Number Scalar>
struct Inequality {
    Terms<Scalar> terms;
    Scalar least = 0;

    void transfer(auto& archive) { archive(terms, least); }
};

template <Number Scalar>
struct IntegerQuery {
    Vector<Scalar> weights;     ///< none negative, and the largest near 1
    Limits<Scalar> limits = {}; ///< or empty
    milp::Goal<Scalar> goal = {};
    /// Whether ties that a weight of 0 leaves are broken, by one more MILP, so that the point is nondominated.
    bool breaks_ties = true;
    /// If there are any, they replace the weights and the limits. Their columns are those of the program, one for each
    /// criterion, and a last one, which is minimized.
    std::vector<Inequality<Scalar>> rows = {};
    std::size_t number = 0; ///< for the asker alone, to tell its queries apart

    void transfer(auto& archive) { archive(weights, limits, goal.cutoff, goal.gap, breaks_ties, rows); }
};

/// A point of the form's program that has passed the checks. Its integers are exact.
template <Number Scalar>
struct IntegerPoint {
    Vector<Scalar> z;
    Terms<Scalar> u;

    void transfer(auto& archive) { archive(z, u); }
};

template <Number Scalar>
struct IntegerAnswer {
    std::optional<IntegerPoint<Scalar>> point; ///< the best one, if that is below the cutoff
    std::optional<Scalar> bound;               ///< no sum is lower; absent if nothing is within the limits
    bool is_unbounded = false;                 ///< the relaxation is, and the rest is empty

    void transfer(auto& archive) { archive(point, bound, is_unbounded); }
};

/// No outcome within the limits has a weighted sum below the bound. Without a bound there is no such outcome at all.
template <Number Scalar>
struct Proof {
    Vector<Scalar> weights;
    Limits<Scalar> limits;
    std::optional<Scalar> bound;
};

/// All that the MILPs have shown. It holds for any options.
template <Number Scalar>
struct Findings {
    std::vector<IntegerPoint<Scalar>> points;
    std::vector<Proof<Scalar>> proofs;
};

template <Number Scalar>
void describe(Fields& field, IntegerPoint<Scalar>& point) {
    field("criteria", point.z);
    field("u", point.u);
}

template <Number Scalar>
void describe(Fields& field, Proof<Scalar>& proof) {
    field("weights", proof.weights);
    field("limits", proof.limits);
    field("bound", proof.bound);
}

template <Number Scalar>
void describe(Fields& field, Findings<Scalar>& findings) {
    field("points", findings.points);
    field("proofs", findings.proofs);
}

} // namespace setopt::detail
