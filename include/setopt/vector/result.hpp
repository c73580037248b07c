#pragma once

#include <setopt/polyhedron/polyhedron.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace setopt {

enum class Status {
    solved,
    infeasible,
    unbounded,   ///< a set problem whose image has a direction outside the cone
    no_solution, ///< feasible, but nothing is minimal; the image is still given
    stopped
};

/// A recession direction of the graph: moving the decision along x lets the outcomes move along y.
template <Number Scalar = double>
struct Witness {
    Vector<Scalar> x;
    Vector<Scalar> y;
};

/// The lower or the upper bound of a row or a column.
struct Restriction {
    bool is_row = false;
    Index index = 0;
    bool is_upper = false;

    friend bool operator==(const Restriction&, const Restriction&) = default;
};

/// A part of the front of a problem with integer variables: outcomes that one choice of the integers reaches. All of
/// their convex hull is reached too.
template <Number Scalar = double>
struct Piece {
    /// With two objectives in order along the front, and else in lexicographic order.
    std::vector<Vector<Scalar>> vertices;
    /// For each vertex: the point u that reaches it, or in a set problem the minimizer x.
    std::vector<SparseVector<Scalar>> points;
    /// For each vertex: whether it is an open end, which an outcome of another piece dominates.
    std::vector<bool> dominated;
    /// Those outside the cone along which the piece has no end.
    std::vector<Vector<Scalar>> directions = {};
};

struct Statistics {
    std::int64_t lps = 0;
    std::int64_t minimality_lps = 0; ///< those among `lps` that search for a better decision
    double seconds = 0;

    // How often a solve in doubles raised its precision.
    std::int64_t refined_lps = 0;     ///< to twice the digits
    std::int64_t exact_lps = 0;       ///< to rationals
    std::int64_t exact_hulls = 0;     ///< of the image or of a value
    std::int64_t exact_decisions = 0; ///< searches for a minimizer, or values
    std::int64_t exact_solves = 0;    ///< 1 if the whole problem went to rationals

    std::int64_t milps = 0;
};

/// What vector and set problems have in common.
template <Number Scalar = double>
struct Result {
    Status status = Status::infeasible;
    /// The upper image; for `max` the lower image. Empty if infeasible, and not defined if unbounded. If stopped, the
    /// part found so far.
    Polyhedron<Scalar> image;
    Vector<Scalar> c;
    Scalar epsilon = 0;                     ///< the image may miss the true one by epsilon * c
    std::optional<Witness<Scalar>> witness; ///< for `unbounded` and `no_solution`
    std::optional<Scalar> gap;              ///< for `stopped`: the epsilon reached, if known
    Statistics statistics;
    /// Beyond what epsilon or the gap allows, the image and each value are at most this far from the true ones, with
    /// each objective in units of its extent. 0 in rationals. Absent only from a result that no solve gave.
    std::optional<double> accuracy = std::nullopt;
    /// With `Options::conflict`, for `infeasible`: these cannot hold together, but all but any one of them can. Empty
    /// if a stop came first, or if only the rounding of the data makes the problem infeasible.
    std::vector<Restriction> conflict = {};
    /// Only with an epsilon or a gap, under a cone without interior. The true image then lies within `image` stretched
    /// about this point just so far that no vertex moves by more than epsilon * c(i) in objective i, and to twice its
    /// size at most.
    Vector<Scalar> centre = {};
    /// For `no_solution`: the least cone that holds the problem's, and under which there is a solution.
    Polyhedron<Scalar> natural_cone = {};
    /// With `Options::checkpoint`: why the last save failed, if it did. The file then holds an earlier state.
    std::string checkpoint_failure = {};
    /// With integer variables, unless `Options::supported`: pieces whose convex hulls, plus the cone, together hold
    /// every outcome. None is spare. `image` is then the convex hull of them all.
    std::optional<std::vector<Piece<Scalar>>> front = std::nullopt;
};

template <Number Scalar = double>
struct VectorResult : Result<Scalar> {
    /// P * points[i] is vertex i of the image. None for `no_solution`.
    std::vector<SparseVector<Scalar>> points;
    /// Feasible directions. P maps them to the image's directions that are not in the cone, in order, and then to
    /// both senses of each line. None for `no_solution`.
    std::vector<SparseVector<Scalar>> directions;
    /// With `Options::multipliers`: for facet [w, t], the row duals of minimizing w * P u, for `max` too. One is
    /// positive only at a row's lower bound and negative only at its upper bound.
    std::vector<SparseVector<Scalar>> multipliers;
    /// With `Options::incidence`: the vertices and directions on each facet, in ascending order. Directions are
    /// numbered after the vertices.
    std::vector<std::vector<Index>> incidence;
    bool has_points = true; ///< false if `Options::pre_images` has left `points` empty
};

} // namespace setopt
