#pragma once

// The interface between the algorithms and the solver of their two scalar problems, both over the feasible u:
//
//     weighted sum   minimize w * P u
//     distance       minimize t >= 0   subject to   y + t c - P u in C
//
// Each gives a bound, a point or a ray. With the decisions fixed at x, the same two describe F(x) + C. It is
// implemented in lp_oracle.hpp, in decomposition/decomposed_oracle.hpp, and for a sum of blocks in
// set/detail/value/block_sums.hpp.

#include <setopt/vector/detail/image.hpp>
#include <setopt/vector/detail/workspace.hpp>

#include <algorithm>
#include <cmath>
#include <optional>

namespace setopt::detail {

inline void require_minimum(bool is_found) {
    if (!is_found) {
        throw NumericalError("a weighted sum that must have a minimum appears to have none");
    }
}

/// A minimum, and how far the true one may be from it if the weight is scaled to a largest entry of magnitude 1.
template <Number Scalar>
struct Bound {
    Scalar value;
    double error = 0;
};

/// A lower bound of a minimum, and if that is not high enough, a feasible point that comes near it.
template <Number Scalar>
struct Bracket {
    Scalar lower = 0;
    std::optional<ImagePoint<Scalar>> point;
};

/// All that the dual algorithm needs. It belongs to one worker. A question is answered roughly at first, since most
/// answers need no point, and many not all digits.
template <Number Scalar>
class WeightedSums {
public:
    explicit WeightedSums(const Workspace<Scalar>& given) : space(given) {}
    WeightedSums(const WeightedSums&) = delete;
    WeightedSums& operator=(const WeightedSums&) = delete;
    virtual ~WeightedSums() = default;

    const Workspace<Scalar> space;
    /// Overrides the workspace's allowed error until the image's extents are known.
    std::optional<double> error_goal;

    virtual lp::Status minimize_roughly(const Vector<Scalar>& w) = 0;

    /// After `optimal`: the minimum, with its error brought down to `allowed`. Infinity takes it as it is.
    virtual Bound<Scalar> bound(double allowed) = 0;
    /// After `bound`: the optimum, with the weight that supports the image there, and on request its u.
    virtual ImagePoint<Scalar> point(bool keep_u) = 0;
    /// After `unbounded`: a feasible direction u along which the sum falls.
    virtual Vector<Scalar> ray() = 0;

    /// Optional, where that is much cheaper than the minimum: a lower bound of at least `enough`, or else a point whose
    /// sum is less than `enough + 2 * width`.
    virtual std::optional<Bracket<Scalar>> bracket(const Vector<Scalar>& /*w*/, const Scalar& /*enough*/,
                                                   const Scalar& /*width*/) {
        return std::nullopt;
    }
    /// Whether it shares each question among the workers, so that they are not free for questions of their own.
    [[nodiscard]] virtual bool has_all_workers() const { return false; }

    [[nodiscard]] double allowed_error() const {
        return error_goal ? space.form.conditioning.widened(*error_goal) : space.allowed_error();
    }

    /// Minimizes, and certifies the optimum to within the allowed error.
    lp::Status minimize(const Vector<Scalar>& w) {
        const lp::Status status = minimize_roughly(w);
        if (status == lp::Status::optimal) {
            bound(allowed_error());
        }
        return status;
    }

    /// The same where the minimum is known to exist.
    void support(const Vector<Scalar>& w) { require_minimum(minimize(w) == lp::Status::optimal); }
};

/// What another worker, or a later run, needs to start where an oracle stands.
template <Number Scalar>
struct OracleStart {
    lp::Basis basis = {}; ///< of the weighted sum
    lp::Basis distance_basis = {};
    std::optional<Vector<Scalar>> x = std::nullopt;
    std::optional<double> error_goal = std::nullopt;
    Vector<Scalar> reference = {}; ///< an outcome that is right to its last digits

    void transfer(auto& archive) { archive(basis, distance_basis, x, error_goal, reference); }
};

/// Adds what the primal algorithm, phase 2 and other workers need. `make_oracle` gives one.
template <Number Scalar>
class Oracle : public WeightedSums<Scalar> {
public:
    using WeightedSums<Scalar>::WeightedSums;

    /// The least t >= 0 for which y + t c is reached, to within the allowed error. The set must not be empty. The
    /// weight of its `point` may be zero if t is.
    virtual Bound<Scalar> distance(const Vector<Scalar>& y) = 0;

    /// From now on the questions are about F(x) + C.
    virtual void fix(const Vector<Scalar>& x) = 0;
    /// A subgradient in x of the last minimum.
    virtual Vector<Scalar> slope() = 0;

    [[nodiscard]] virtual OracleStart<Scalar> start() = 0;

    // The rest is optional. A simplex method offers it, to save pivots and digits.

    /// The weighted sum's basis; empty if there is none.
    [[nodiscard]] virtual lp::Basis basis() { return {}; }
    /// Starts the next weighted sum from an earlier basis, if that pays.
    virtual void jump_to(const lp::Basis& /*basis*/) {}
    /// The last weighted sum's weight, normalized; empty if there is none.
    [[nodiscard]] virtual Vector<Scalar> weight() const { return {}; }

    [[nodiscard]] virtual bool can_advance() { return false; }
    /// A parametric simplex step towards the weight `goal`, in place of `minimize_roughly`. `weight()` becomes the
    /// breakpoint, where the old and the new vertex are both optimal. False at the goal, or if the step fails.
    virtual bool advance(const Vector<Scalar>& /*goal*/) { return false; }

    /// Keeps the last outcome. A later one that differs from it only within its error is refined to full precision.
    /// That tells an objective without extent from one with a tiny extent.
    virtual void take_as_reference() {}
};

/// Bases that differ in more variables than this are cheaper to factor anew than to pivot between.
inline constexpr Index distant_bases = 24;

/// Whether bases are worth keeping for `jump_to`, once the decision is fixed.
template <Number Scalar>
bool has_distant_bases(const StandardForm<Scalar>& form) {
    return std::min(form.program.A.rows(), form.column_count() - std::ssize(form.decisions)) > 2 * distant_bases;
}

} // namespace setopt::detail
