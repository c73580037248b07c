#pragma once

// The convex hull of all outcomes, by Benson's dual algorithm with a MILP for each weighted sum (Bökler and Mutzel,
// 2015). MILPs cost far more than hulls, so the hull is built anew in each round, whose facets the workers share.

#include <setopt/vector/detail/integer/search.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A heartbeat for winding up: it throws `Stopped` after a moment's work.
class Moment {
public:
    Heartbeat heartbeat{[this] {
        if (static_cast<double>(heartbeat.work()) > Monitor::moment_of_work) {
            throw Stopped{};
        }
    }};
};

/// The vector problem of all convex combinations of the points, plus multiples of the directions. Both are columns.
/// Solving it gives their hull with all the care that the continuous solver takes.
template <Number Scalar>
VectorProblem<Scalar> combinations_of(const Matrix<Scalar>& points, const Matrix<Scalar>& directions) {
    VectorProblem<Scalar> problem;
    problem.P.resize(points.rows(), points.cols() + directions.cols());
    problem.P.leftCols(points.cols()) = points;
    problem.P.rightCols(directions.cols()) = directions;
    std::vector<Eigen::Triplet<Scalar>> ones;
    for (Index k = 0; k < points.cols(); ++k) {
        ones.emplace_back(0, k, 1);
    }
    problem.constraints.B = from_triplets(1, problem.P.cols(), ones);
    problem.constraints.rows = {Bounds<Scalar>::fixed(1)};
    problem.constraints.columns.assign(static_cast<std::size_t>(problem.P.cols()), Bounds<Scalar>::at_least(0));
    return problem;
}

/// As columns: the directions of an unbounded image. A bounded one has none but the cone's.
template <Number Scalar>
Matrix<Scalar> open_directions(const IntegerSearch<Scalar>& search) {
    if (!search.recession) {
        return Matrix<Scalar>(search.problem.P.rows(), 0);
    }
    const Polyhedron<Scalar>& cone = search.recession->image;
    return columns_with_both_senses<Scalar>(cone.directions().transpose(), cone.lines().transpose());
}

template <Number Scalar>
class IntegerHull {
public:
    explicit IntegerHull(IntegerSearch<Scalar>& search)
        : search_(search), points_(search.findings.points), p_(search.form.criterion_count()) {}

    void run() {
        for (std::size_t known = 0; known < points_.size();) {
            known = points_.size();
            const Polyhedron<Scalar> hull = inner(search_.context.monitor.limits_left());
            report(hull);
            check_facets(hull);
        }
    }

    /// How far along c the true hull may reach beyond that of the points. Nothing if that is not known in a moment.
    [[nodiscard]] std::optional<Scalar> gap() const {
        try {
            return gap_of(inner({.time_limit = Monitor::moment}));
        } catch (const Stopped&) {
            return std::nullopt;
        }
    }

private:
    using Query = IntegerQuery<Scalar>;

    /// In the space of the criteria.
    [[nodiscard]] Polyhedron<Scalar> inner(Options limits) const {
        Matrix<Scalar> z(p_, std::ssize(points_));
        for (Index k = 0; k < z.cols(); ++k) {
            z.col(k) = points_[k].z;
        }
        const Matrix<Scalar> directions = search_.form.Z.lazyProduct(open_directions(search_));
        limits.pre_images = false;
        const VectorResult<Scalar> hull =
            solve_vector(combinations_of(z, directions), limits, search_.context.backends);
        if (hull.status == Status::stopped) {
            throw Stopped{};
        }
        return hull.image;
    }

    /// Weights that agree in their first digits.
    static std::vector<long> key_of(const Vector<Scalar>& weights) {
        std::vector<long> key;
        for (const Scalar& weight : weights) {
            key.push_back(std::lround(approximate(weight) * 1e8));
        }
        return key;
    }

    /// Whether an earlier MILP has shown that no sum is below the cutoff.
    bool is_confirmed(const Query& query) {
        const std::vector<Proof<Scalar>>& proofs = search_.findings.proofs;
        for (; indexed_ < proofs.size(); ++indexed_) {
            if (proofs[indexed_].limits.empty()) {
                sums_[key_of(proofs[indexed_].weights)] = indexed_;
            }
        }
        const auto found = sums_.find(key_of(query.weights));
        if (found == sums_.end()) {
            return false;
        }
        const Proof<Scalar>& proof = proofs[found->second];
        return is_near(proof.weights, query.weights, tolerance::of<Scalar>(tolerance::same_normal)) && proof.bound &&
               *proof.bound >= *query.goal.cutoff - share_of(tolerance::milp_gain, *proof.bound);
    }

    /// A facet that a point of this round has cut off is skipped.
    void check_facets(const Polyhedron<Scalar>& hull) {
        const Matrix<Scalar>& facets = hull.facets();
        Vector<Scalar> slack = search_.slack.epsilon * search_.along_c();
        for (Index i = 0; i < p_; ++i) {
            const auto values = hull.vertices().col(i);
            slack(i) += tolerance::of<Scalar>(tolerance::prominence) * (values.maxCoeff() - values.minCoeff());
        }
        const auto known = std::ssize(points_);
        Index next = 0;
        const auto ask = [&]() -> std::optional<Query> {
            for (; next < facets.rows(); ++next) {
                Query query{Vector<Scalar>(facets.row(next).head(p_).transpose()).cwiseMax(Scalar(0))};
                const Scalar& offset = facets(next, p_);
                query.goal.cutoff = offset - query.weights.dot(slack) - share_of(tolerance::cancellation, offset);
                const auto is_beyond = [&](const IntegerPoint<Scalar>& point) {
                    return query.weights.dot(point.z) < *query.goal.cutoff;
                };
                if (!is_confirmed(query) && std::none_of(points_.begin() + known, points_.end(), is_beyond)) {
                    ++next;
                    return query;
                }
            }
            return std::nullopt;
        };
        search_.share(ask, [&](const Query& query, IntegerAnswer<Scalar> answer) {
            if (answer.is_unbounded) {
                throw NumericalError("the weighted sum for a facet of the convex hull is unbounded");
            }
            search_.keep(query, std::move(answer));
        });
    }

    /// The largest distance from a vertex of the proven halfspaces.
    [[nodiscard]] std::optional<Scalar> gap_of(const Polyhedron<Scalar>& hull) const {
        Moment moment;
        Heartbeat& heartbeat = moment.heartbeat;
        const std::vector<Proof<Scalar>>& proofs = search_.findings.proofs;
        Matrix<Scalar> sides = Matrix<Scalar>::Zero(std::ssize(proofs), p_ + 1);
        for (Index k = 0; k < sides.rows(); ++k) {
            if (proofs[k].limits.empty() && proofs[k].bound) {
                sides.row(k) << proofs[k].weights.transpose(), *proofs[k].bound;
            }
        }
        if (!std::ranges::all_of(first_indices(p_), [&](Index i) { return search_.ideal(i).has_value(); })) {
            return std::nullopt;
        }
        const Polyhedron<Scalar> outer =
            Polyhedron<Scalar>::from_inequalities(Matrix<Scalar>(sides.leftCols(p_)), Vector<Scalar>(sides.col(p_)))
                .converted({.heartbeat = &heartbeat});
        const Vector<Scalar> c = search_.along_c();
        Scalar gap = search_.slack.epsilon;
        for (Index f = 0; f < hull.facets().rows(); ++f) {
            const Vector<Scalar> w = hull.facets().row(f).head(p_).transpose();
            heartbeat(outer.vertices().size());
            gap = std::max<Scalar>(gap, (hull.facets()(f, p_) - (outer.vertices() * w).minCoeff()) / w.dot(c));
        }
        return gap;
    }

    void report(const Polyhedron<Scalar>& hull) const {
        if (Monitor& monitor = search_.context.monitor; monitor.is_progress_due()) {
            const std::optional<Scalar> reached = search_.context.options.supported ? gap() : std::nullopt;
            monitor.publish([&](Progress& progress) {
                progress.vertices = static_cast<std::size_t>(hull.vertices().rows());
                progress.facets = static_cast<std::size_t>(hull.facets().rows());
                progress.gap = reached ? std::optional(approximate(*reached)) : std::nullopt;
            });
        }
    }

    IntegerSearch<Scalar>& search_;
    const std::vector<IntegerPoint<Scalar>>& points_;
    Index p_;
    std::map<std::vector<long>, std::size_t> sums_; ///< the proofs without limits, among the first `indexed_`
    std::size_t indexed_ = 0;
};

} // namespace setopt::detail
