#pragma once

// The parts of a vector problem's JSON result that follow from the rest are verified by deriving them again.

#include <setopt/io/read_result.hpp>
#include <setopt/vector/duality.hpp>
#include <setopt/verify/verdict.hpp>

#include <algorithm>
#include <optional>
#include <type_traits>

namespace cli {

/// Whether the rows agree up to rounding. Their order is ignored, since rounding can change it.
template <class Scalar>
bool same_rows(const setopt::Matrix<Scalar>& stored, const setopt::Matrix<Scalar>& derived) {
    const Scalar share(std::is_same_v<Scalar, double> ? 1e-9 : 0.0); // of a row's largest entry
    const auto agree = [&](setopt::Index i, setopt::Index k) {
        return (stored.row(i) - derived.row(k)).cwiseAbs().maxCoeff() <= share * derived.row(k).cwiseAbs().maxCoeff();
    };
    const setopt::Index count = derived.rows();
    bool found = stored.rows() == count;
    for (setopt::Index k = 0; found && k < count; ++k) {
        found = false;
        for (setopt::Index step = 0; !found && step < count; ++step) {
            found = agree((k + step) % count, k);
        }
    }
    return found;
}

template <class Scalar>
bool same_dual(const setopt::GeometricDual<Scalar>& stored, const setopt::GeometricDual<Scalar>& derived) {
    using Lists = setopt::Polyhedron<Scalar>;
    const std::vector<setopt::Index>& facets = stored.facet_of_vertex;
    const auto agrees = [&](auto list) { return same_rows((stored.image.*list)(), (derived.image.*list)()); };
    const std::array lists{&Lists::vertices, &Lists::directions, &Lists::lines, &Lists::facets, &Lists::equations};
    if (!stored.image.is_defined() || !same_rows<Scalar>(stored.c.transpose(), derived.c.transpose()) ||
        !std::all_of(lists.begin(), lists.end(), agrees) || facets.size() != derived.facet_of_vertex.size()) {
        return false;
    }
    setopt::Matrix<Scalar> vertices = derived.image.vertices();
    vertices(derived.facet_of_vertex, Eigen::all) = derived.image.vertices(); // in the order of the facets
    for (setopt::Index i = 0; i < vertices.rows(); ++i) {
        if (facets[i] >= vertices.rows() ||
            !same_rows<Scalar>(stored.image.vertices().row(i), vertices.row(facets[i]))) {
            return false;
        }
    }
    return true;
}

/// A refutation if the stored adjacency or dual does not follow from `result`, which must be confirmed already.
template <class Scalar>
std::optional<setopt::Verdict<Scalar>> refute_derived_parts(const setopt::io::ResultFile& file,
                                                            const setopt::VectorProblem<Scalar>& problem,
                                                            const setopt::VectorResult<Scalar>& result) {

    if (const auto stored = file.adjacency(problem);
        !stored.empty() && (result.incidence.empty() || stored != adjacency(result))) {
        return {{setopt::Claim::incidence, "the adjacency lists do not follow from the incidence lists", {}}};
    }
    const bool is_whole = result.status == setopt::Status::solved || result.status == setopt::Status::no_solution;
    if (const auto stored = file.dual(problem);
        stored && (!is_whole || !same_dual(*stored, geometric_dual(problem, result)))) {
        return {{setopt::Claim::multipliers, "the geometric dual does not belong to the image", {}}};
    }
    return std::nullopt;
}

} // namespace cli
