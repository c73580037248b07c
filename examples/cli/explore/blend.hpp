#pragma once

// A point of a vector problem's front is a blend of vertices, and the same blend of their pre-images reaches it.

#include <setopt/vector/benson.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace cli {

/// A point u whose outcome comes nearest to being as good as `wish`, and among those is the best.
inline setopt::Vector<> blend(const setopt::VectorProblem<>& problem, const setopt::VectorResult<>& result,
                              const setopt::Vector<>& wish, const setopt::Options& options) {
    using Bounds = setopt::Bounds<>;
    using setopt::Index;
    const setopt::Matrix<>& vertices = result.image.vertices();
    const Index q = vertices.cols();
    const setopt::Vector<> spread = vertices.colwise().maxCoeff() - vertices.colwise().minCoeff();
    const setopt::Vector<> unit = (spread.array() > 0).select(spread, 1);
    const setopt::Cone<> cone = problem.cone.value_or(setopt::Cone<>::orthant(q));

    // The LP's columns: the weights of the vertices, the directions, the cone's generators and its lines, and then
    // the amounts by which each objective misses the wish.
    const Index pre_images = vertices.rows() + std::ssize(result.directions);
    const Index gains = cone.generators().cols();
    setopt::Matrix<> moves(q, pre_images + gains + cone.lines().cols());
    moves.leftCols(vertices.rows()) = vertices.transpose().colwise() - wish;
    for (Index k = vertices.rows(); k < pre_images; ++k) {
        moves.col(k) = problem.P * result.directions[k - vertices.rows()];
    }
    moves.middleCols(pre_images, gains) = cone.generators() * (problem.sense == setopt::Sense::min ? 1 : -1);
    moves.middleCols(pre_images + gains, cone.lines().cols()) = cone.lines();
    moves.array().colwise() /= unit.array();
    moves.middleCols(pre_images, gains).colwise().normalize();

    setopt::Matrix<> rows = setopt::Matrix<>::Zero(q + 2, moves.cols() + 2 * q);
    rows.topRows(q) << moves, setopt::Matrix<>::Identity(q, q), -setopt::Matrix<>::Identity(q, q);
    rows.row(q).head(vertices.rows()).setOnes();
    rows.row(q + 1).tail(2 * q).setOnes();
    setopt::VectorProblem<> shares{
        {rows.sparseView(), std::vector(q + 2, Bounds::fixed(0)), std::vector(rows.cols(), Bounds::at_least(0))},
        rows.row(q + 1)};
    shares.constraints.rows[q] = Bounds::fixed(1);
    shares.constraints.rows[q + 1] = Bounds::free();
    std::fill_n(shares.constraints.columns.begin() + pre_images + gains, cone.lines().cols(), Bounds::free());
    setopt::VectorResult<> found = solve(shares, options);

    // A wish on the front is rounded, so the second LP allows a slightly larger miss than the first found.
    constexpr double spare = 1e-10;
    shares.constraints.rows[q + 1] = Bounds::at_most(found.image.vertices()(0, 0) + spare);
    shares.P.setZero();
    shares.P.middleCols(pre_images, gains).setConstant(-1);
    if (setopt::VectorResult<> best = solve(shares, options); !best.points.empty()) {
        found = std::move(best);
    }
    // What that spare lets in would show as noise where a variable is 0.
    setopt::SparseVector<>& mix = found.points.at(0);
    mix.prune(1, 100 * spare);
    mix /= mix.head(vertices.rows()).sum();
    setopt::Vector<> u = setopt::Vector<>::Zero(problem.P.cols());
    for (setopt::SparseVector<>::InnerIterator share(mix); share && share.index() < pre_images; ++share) {
        const Index k = share.index();
        u += share.value() * (k < vertices.rows() ? result.points[k] : result.directions[k - vertices.rows()]);
    }
    return u;
}

} // namespace cli
