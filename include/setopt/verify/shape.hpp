#pragma once

#include <setopt/polyhedron/polyhedron.hpp>
#include <setopt/verify/outcomes.hpp>
#include <setopt/verify/verdict.hpp>

#include <string>
#include <tuple>
#include <utility>

namespace setopt::detail::verification {

/// The lists of a claimed polyhedron, once their sizes and numbers are known to be usable.
template <Number Scalar>
Description<Scalar> claimed_lists(const std::string& name, const Polyhedron<Scalar>& polyhedron, Index q) {
    Description<Scalar> lists{polyhedron.vertices(), polyhedron.directions(), polyhedron.lines(), polyhedron.facets(),
                              polyhedron.equations()};
    for (const auto& [list, item, width] :
         {std::tuple(&lists.vertices, "a vertex", q), std::tuple(&lists.directions, "a direction", q),
          std::tuple(&lists.lines, "a line", q), std::tuple(&lists.facets, "a facet", q + 1),
          std::tuple(&lists.equations, "an equation", q + 1)}) {
        if (list->rows() == 0) {
            list->resize(0, width);
        }
        expect_count<Scalar>(item + (" of " + name), "entries", list->cols(), width);
        expect_finite(item + (" of " + name), *list);
    }
    return lists;
}

/// A polyhedron that a result claims, in the user's units for messages and in a model's for checks.
template <Number Scalar>
struct Shape {
    Shape(Claim kind, std::string title, Description<Scalar> lists, const Model<Scalar>& model)
        : claim(kind), name(std::move(title)), user(std::move(lists)), own(user), axes(model.outcomes),
          precision(model.precision) {
        const Index q = model.q();
        for (const auto& [list, h] : {std::pair(&own.vertices, 1), {&own.directions, 0}, {&own.lines, 0}}) {
            for (Index i = 0; i < list->rows(); ++i) {
                const Vector<Scalar> item = axes.to_own(row_of(*list, i), h);
                list->row(i) = h == 0 ? normalized(item) : item;
            }
        }
        for (Index i = 0; i < own.facets.rows(); ++i) {
            own.facets(i, q) -= dot(axes.origin, row_of(user.facets, i));
            for (Index j = 0; j < q; ++j) {
                own.facets(i, j) *= axes.unit(j);
            }
        }
        own.facets = rows::normalized(own.facets, q);
    }

    [[noreturn]] void refute(const std::string& message, Witness<Scalar> witness = {}) const {
        verification::refute(claim, message, std::move(witness));
    }

    /// Row `i` of `generator_rows`, in the user's units.
    [[nodiscard]] Vector<Scalar> generator(Index i) const {
        return row_of(generator_rows(user), i).head(axes.unit.size());
    }

    [[nodiscard]] std::string generator_text(Index i) const {
        const Index points = user.vertices.rows();
        const char* kind = i < points ? "vertex " : i < points + user.directions.rows() ? "direction " : "line ";
        return std::string("the ") + kind + text(generator(i)) + " of " + name;
    }

    [[nodiscard]] std::string facet_text(Index i) const {
        return "the facet " + verification::facet_text(user.facets, i) + " of " + name;
    }

    Claim claim;
    std::string name;
    Description<Scalar> user;
    Description<Scalar> own;
    Axes<Scalar> axes;
    Precision precision;
};

template <Number Scalar>
Scalar radius_of(const Matrix<Scalar>& vertices) {
    return vertices.size() == 0 ? Scalar(0) : vertices.cwiseAbs().maxCoeff();
}

/// Each vertex is an outcome. Returns the outcomes found, which have no more error than an LP leaves.
template <Number Scalar>
Matrix<Scalar> check_vertices_reached(const Shape<Scalar>& shape, Outcomes<Scalar>& outcomes) {
    Matrix<Scalar> reached = shape.own.vertices;
    for (Index i = 0; i < reached.rows(); ++i) {
        const Vector<Scalar> nearest = outcomes.nearest_outcome(row_of(reached, i));
        if (!outcomes.is_near(nearest, row_of(reached, i))) {
            shape.refute(shape.generator_text(i) + " cannot be reached; the nearest point that can is " +
                             text(shape.axes.to_user(nearest)),
                         {{}, shape.generator(i)});
        }
        reached.row(i) = nearest;
    }
    return reached;
}

/// The first of the rows that is within `room` of `item`.
template <Number Scalar>
std::optional<Index> find_row(const Matrix<Scalar>& rows, const Vector<Scalar>& item, const Scalar& room) {
    for (Index i = 0; i < rows.rows(); ++i) {
        Index j = 0;
        while (j < item.size() &&
               (is_exact<Scalar> ? rows(i, j) == item(j) : magnitude(rows(i, j) - item(j)) <= room)) {
            ++j;
        }
        if (j == item.size()) {
            return i;
        }
    }
    return std::nullopt;
}

/// Each direction, and both senses of each line, is an outcome of the recession map.
template <Number Scalar>
void check_directions_reached(const Shape<Scalar>& shape, Outcomes<Scalar>& recession) {
    const Matrix<Scalar> rays = rows::with_both_senses(shape.own.directions, shape.own.lines);
    for (Index i = 0; i < rays.rows(); ++i) {
        const Vector<Scalar> ray = row_of(rays, i);
        if (!find_row(recession.model().generators, ray, recession.model().room()) && !recession.reaches(ray)) {
            const Index index = shape.own.vertices.rows() + i;
            shape.refute("outcomes cannot go on forever along " + shape.generator_text(index),
                         {{}, shape.generator(index)});
        }
    }
}

/// No outcome passes a facet by more than `allowance` does, which is a direction of K or zero.
template <Number Scalar>
void check_facets_hold(const Shape<Scalar>& shape, Outcomes<Scalar>& outcomes, const Vector<Scalar>& allowance) {
    const Model<Scalar>& model = outcomes.model();
    const Scalar radius = radius_of(shape.own.vertices);
    for (Index i = 0; i < shape.own.facets.rows(); ++i) {
        const Vector<Scalar> w = row_of(shape.own.facets, i).head(model.q());
        if (const auto found = outcomes.below(w, shape.own.facets(i, model.q()) - dot(w, allowance), radius)) {
            const Witness<Scalar> witness{model.columns.to_user(found->u, found->h)(model.decisions),
                                          shape.axes.to_user(found->y, found->h)};
            shape.refute(shape.facet_text(i) +
                             (is_zero(largest_entry(allowance)) ? "" : ", even moved by the error allowed,") +
                             (found->h == 0 ? " cuts off the direction y = " : " cuts off the outcome y = ") +
                             text(witness.y) + " of x = " + text(witness.x),
                         witness);
        }
    }
}

} // namespace setopt::detail::verification
