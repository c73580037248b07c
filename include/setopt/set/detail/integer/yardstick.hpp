#pragma once

// How values are compared when the decisions are integer. All of phase 2 is in the user's terms here.

#include <setopt/polyhedron/polyhedron.hpp>
#include <setopt/vector/detail/relative_epsilon.hpp>

#include <algorithm>
#include <optional>

namespace setopt::detail {

template <Number Scalar>
Vectors<Scalar> row_list(const Matrix<Scalar>& list) {
    Vectors<Scalar> items;
    for (Index k = 0; k < list.rows(); ++k) {
        items.emplace_back(list.row(k).transpose());
    }
    return items;
}

template <Number Scalar>
Matrix<Scalar> as_rows(const Vectors<Scalar>& items, Index width) {
    Matrix<Scalar> list(std::ssize(items), width);
    for (Index k = 0; k < list.rows(); ++k) {
        list.row(k) = items[k].transpose();
    }
    return list;
}

/// Directions in which outcomes get worse, with lengths that suit some given ones.
template <Number Scalar>
struct Yardstick {
    Vector<Scalar> step;    ///< for the minimality gap: no longer than any extent
    Vector<Scalar> blur;    ///< for tolerances: about as long, but not short against the outcomes' size
    Vector<Scalar> of_size; ///< for lost digits: about as long as the outcomes are large

    Yardstick() = default;

    Yardstick(const VectorProblem<Scalar>& problem, const Matrix<Scalar>& outcomes) {
        Vector<Scalar> wide(outcomes.cols());
        Vector<Scalar> narrow(outcomes.cols());
        Vector<Scalar> sizes(outcomes.cols());
        for (Index i = 0; i < outcomes.cols(); ++i) {
            const Scalar extent = outcomes.col(i).maxCoeff() - outcomes.col(i).minCoeff();
            const Scalar size = largest_entry(outcomes.col(i));
            const Scalar least = from_decimal<Scalar>(tolerance::accuracy) * (size + (is_zero(extent) ? 1 : 0));
            narrow(i) = std::max(extent, least);
            wide(i) = extent > least ? std::max<Scalar>(extent, size / 1000) : std::max<Scalar>(size, 1);
            sizes(i) = size + wide(i);
        }
        const auto along = [&](const Vector<Scalar>& extents) -> Vector<Scalar> {
            const Slack<Scalar> slack = relative_slack<Scalar>(1, epsilon_generators(ordering_cone(problem)), extents);
            return slack.c * (problem.sense == Sense::min ? slack.epsilon : -slack.epsilon);
        };
        blur = along(wide);
        step = along(narrow);
        of_size = along(sizes);
    }

    /// How far y lies outside a value, in multiples of the blur.
    [[nodiscard]] Scalar miss(const Polyhedron<Scalar>& value, const Vector<Scalar>& y) const {
        const Matrix<Scalar>& facets = value.facets();
        Scalar most = 0;
        for (Index k = 0; k < facets.rows(); ++k) {
            const auto w = facets.row(k).head(y.size());
            most = std::max<Scalar>(most, (facets(k, y.size()) - w.dot(y)) / w.dot(blur));
        }
        return most;
    }

    [[nodiscard]] bool holds(const Polyhedron<Scalar>& value, const Vectors<Scalar>& points) const {
        return std::ranges::all_of(points, [&](const Vector<Scalar>& y) {
            return miss(value, y) <= tolerance::of<Scalar>(tolerance::attainment);
        });
    }
};

} // namespace setopt::detail
