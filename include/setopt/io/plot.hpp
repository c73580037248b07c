#pragma once

// Pictures of results with two or three objectives. Each function throws `InputError` for another number, or if there
// is nothing to draw, before it writes anything.

#include <setopt/model/names.hpp>
#include <setopt/plot/detail/legend.hpp>
#include <setopt/plot/detail/mesh.hpp>
#include <setopt/plot/detail/plane.hpp>
#include <setopt/plot/detail/space.hpp>
#include <setopt/set/problem.hpp>
#include <setopt/set/result.hpp>

#include <ostream>
#include <string>
#include <vector>

namespace setopt::io {

/// Plain UTF-8 text. An empty list stands for y1, y2, ... or x1, x2, ...
struct PlotLabels {
    std::string title = {};
    std::vector<std::string> objectives = {};
    std::vector<std::string> decisions = {};
    /// Keeps the convex hull from being drawn as outcomes. A result with a front, or with MILPs, needs no such word.
    bool has_integers = false;
};

template <Number Scalar>
PlotLabels plot_labels(const VectorProblem<Scalar>& problem) {
    return {.objectives = problem.objective_names, .has_integers = !problem.constraints.is_continuous()};
}

template <Number Scalar>
PlotLabels plot_labels(const SetProblem<Scalar>& problem) {
    PlotLabels labels = plot_labels(problem.relaxation());
    labels.decisions = variable_names(problem);
    return labels;
}

} // namespace setopt::io

namespace setopt::detail::plot {

inline std::vector<std::string> names_or_numbered(const std::string& argument, std::vector<std::string> names,
                                                  const std::string& letter, Index count) {
    validate_names(argument, names, count);
    while (std::ssize(names) < count) {
        names.push_back(letter + std::to_string(names.size() + 1));
    }
    return names;
}

template <Number Scalar>
Scene scene_of(const Polyhedron<Scalar>& image, const io::PlotLabels& labels, bool with_facets = true) {
    if (!image.is_defined() || image.is_empty()) {
        throw InputError("there is nothing to plot: the image is empty or was not computed");
    }
    const Index q = image.vertices().cols();
    if (q != 2 && q != 3) {
        throw InputError("a plot needs 2 or 3 objectives, but there are " + std::to_string(q));
    }
    return {q,
            shape_of(image, with_facets),
            {},
            labels.title,
            names_or_numbered("labels.objectives", labels.objectives, "y", q),
            {}};
}

template <Number Scalar>
Scene scene_of(const Result<Scalar>& result, const io::PlotLabels& labels) {
    const bool is_convex = !labels.has_integers && !result.front && result.statistics.milps == 0;
    Scene scene = scene_of(result.image, labels, is_convex);
    if (!is_convex) {
        add_parts(scene, result);
    }
    return scene;
}

inline Mesh mesh_of(const Scene& scene) {
    if (scene.objectives != 3) {
        throw InputError("an OFF file needs 3 objectives, but there are 2");
    }
    return Mesh(scene);
}

inline std::string picture(const Scene& scene) {
    const Window window = window_on(scene);
    const std::vector<Mark> marks = marks_of(scene, window);
    Svg svg;
    if (scene.objectives == 2) {
        PlaneView(svg, scene, window).draw(marks);
    } else {
        SpaceView(svg, scene, window).draw(marks);
    }
    if (!scene.title.empty()) {
        svg.text({0, svg.top_left().y() - 20}, scene.title, {.size = 16, .anchor = "start", .bold = true});
    }
    if (!marks.empty()) {
        Legend(marks, scene.decision_names).draw(svg);
    }
    return svg.document();
}

} // namespace setopt::detail::plot

namespace setopt::io {

template <Number Scalar>
void write_svg(std::ostream& stream, const Polyhedron<Scalar>& polyhedron, const PlotLabels& labels = {}) {
    stream << detail::plot::picture(detail::plot::scene_of(polyhedron, labels));
}

template <Number Scalar>
void write_svg(std::ostream& stream, const VectorResult<Scalar>& result, const PlotLabels& labels = {}) {
    stream << detail::plot::picture(detail::plot::scene_of(result, labels));
}

/// The image, and each minimizer that has its value.
template <Number Scalar>
void write_svg(std::ostream& stream, const SetResult<Scalar>& result, const PlotLabels& labels = {}) {
    detail::plot::Scene scene = detail::plot::scene_of(result, labels);
    for (const auto& [x, value] : result.minimizers) {
        if (value.is_defined()) {
            scene.decision_names = detail::plot::names_or_numbered("labels.decisions", labels.decisions, "x", x.size());
            auto& decision = scene.decisions.emplace_back();
            decision.value = detail::plot::shape_of(value);
            for (const Scalar& entry : x) {
                decision.x.push_back(detail::approximate(entry));
            }
        }
    }
    stream << detail::plot::picture(scene);
}

/// A closed mesh for 3D viewers, in the polyhedron's own coordinates. Unbounded parts end at the walls of a box.
template <Number Scalar>
void write_off(std::ostream& stream, const Polyhedron<Scalar>& polyhedron) {
    stream << detail::plot::mesh_of(detail::plot::scene_of(polyhedron, {})).off();
}

/// The image, or with integer variables the pieces of the front.
template <Number Scalar>
void write_off(std::ostream& stream, const Result<Scalar>& result, const PlotLabels& labels = {}) {
    detail::plot::Mesh mesh = detail::plot::mesh_of(detail::plot::scene_of(result, labels));
    const auto as_rows = [](const std::vector<Vector<Scalar>>& list) {
        Matrix<Scalar> rows(std::ssize(list), 3);
        for (Index i = 0; i < rows.rows(); ++i) {
            rows.row(i) = list[i].transpose();
        }
        return rows;
    };
    for (std::size_t k = 0; result.front && k < result.front->size(); ++k) {
        if (const Piece<Scalar>& piece = (*result.front)[k]; piece.vertices.size() + piece.directions.size() > 2) {
            mesh.add_solid(detail::plot::shape_of(
                Polyhedron<Scalar>::from_generators(as_rows(piece.vertices), as_rows(piece.directions))));
        }
    }
    stream << mesh.off();
}

} // namespace setopt::io
