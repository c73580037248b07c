#pragma once

// Pictures of results: in the plane, in space, or for more objectives on parallel axes. Each function throws
// `InputError` if there is nothing that it can draw, before it writes anything.

#include <setopt/model/names.hpp>
#include <setopt/plot/detail/legend.hpp>
#include <setopt/plot/detail/mesh.hpp>
#include <setopt/plot/detail/parallel.hpp>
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
    std::vector<std::string> objectives = {}; ///< the labels of the axes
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
Index dimension_of(const Polyhedron<Scalar>& image) {
    if (!image.is_defined() || image.is_empty()) {
        throw InputError("there is nothing to plot: the image is empty or was not computed");
    }
    if (image.ambient_dimension() < 2) {
        throw InputError("a plot needs 2 or more objectives, but there is 1");
    }
    return image.ambient_dimension();
}

template <Number Scalar>
Index dimension_of(const Result<Scalar>& result) {
    return dimension_of(result.image);
}

/// For two or three objectives.
template <Number Scalar>
Scene scene_of(const Polyhedron<Scalar>& image, const io::PlotLabels& labels, bool with_facets = true) {
    const Index q = dimension_of(image);
    return {q, shape_of(image, with_facets), {}, names_or_numbered("labels.objectives", labels.objectives, "y", q), {}};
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

template <class Subject>
Mesh mesh_of(const Subject& subject, const io::PlotLabels& labels) {
    if (const Index q = dimension_of(subject); q != 3) {
        refuse("an OFF file needs 3 objectives, but there are ", q);
    }
    return Mesh(scene_of(subject, labels));
}

inline std::vector<Mark> draw(Svg& svg, const Scene& scene) {
    const Window window = window_on(scene);
    std::vector<Mark> marks = marks_of(scene, window);
    if (scene.objectives == 2) {
        PlaneView(svg, scene, window).draw(marks);
    } else {
        SpaceView(svg, scene, window).draw(marks);
    }
    return marks;
}

/// Those that have their value.
template <Number Scalar>
void add_minimizers(Scene& scene, const SetResult<Scalar>& result) {
    for (std::size_t k = 0; k < result.minimizers.size(); ++k) {
        if (const auto& [x, value] = result.minimizers[k]; value.is_defined()) {
            const Vector<double> entries = in_doubles(x);
            scene.decisions.push_back({k + 1, {entries.begin(), entries.end()}, shape_of(value)});
        }
    }
}

template <class Subject>
std::string picture(const Subject& subject, const io::PlotLabels& labels) {
    std::vector<std::string> names;
    const auto add_any_minimizers = [&](auto& shown) {
        if constexpr (requires { subject.minimizers; }) {
            if (!subject.minimizers.empty()) {
                names = names_or_numbered("labels.decisions", labels.decisions, "x", subject.minimizers[0].x.size());
            }
            shown.decision_names = names;
            add_minimizers(shown, subject);
        }
    };
    Svg svg;
    std::vector<Mark> marks;
    if (const Index q = dimension_of(subject); q > 3) {
        Profiles profiles{{}, {}, {}, names_or_numbered("labels.objectives", labels.objectives, "y", q), {}};
        add_outcomes(profiles, subject);
        add_any_minimizers(profiles);
        ParallelView(svg, profiles).draw();
        marks = std::move(profiles.marks);
    } else {
        Scene scene = scene_of(subject, labels);
        add_any_minimizers(scene);
        marks = draw(svg, scene);
    }
    if (!marks.empty()) {
        Legend(marks, names).draw(svg);
    }
    svg.paragraph({0, svg.top_left().y() - 20}, labels.title, {.size = 16, .anchor = "start", .bold = true},
                  page_width + svg.top_left().x(), true);
    return svg.document();
}

} // namespace setopt::detail::plot

namespace setopt::io {

template <Number Scalar>
void write_svg(std::ostream& stream, const Polyhedron<Scalar>& polyhedron, const PlotLabels& labels = {}) {
    stream << detail::plot::picture(polyhedron, labels);
}

template <Number Scalar>
void write_svg(std::ostream& stream, const VectorResult<Scalar>& result, const PlotLabels& labels = {}) {
    stream << detail::plot::picture(result, labels);
}

/// The image and the minimizers, which keep their numbers: `minimizers[0]` is 1.
template <Number Scalar>
void write_svg(std::ostream& stream, const SetResult<Scalar>& result, const PlotLabels& labels = {}) {
    stream << detail::plot::picture(result, labels);
}

/// A closed mesh for 3D viewers, in the polyhedron's own coordinates. Unbounded parts end at the walls of a box.
template <Number Scalar>
void write_off(std::ostream& stream, const Polyhedron<Scalar>& polyhedron) {
    stream << detail::plot::mesh_of(polyhedron, {}).off();
}

/// The image, or with integer variables the pieces of the front.
template <Number Scalar>
void write_off(std::ostream& stream, const Result<Scalar>& result, const PlotLabels& labels = {}) {
    detail::plot::Mesh mesh = detail::plot::mesh_of(result, labels);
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
