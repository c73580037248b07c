#pragma once

#include "explore/page.hpp"
#include "session.hpp"

#include <setopt/io/plot.hpp>

#include <string>
#include <vector>

namespace cli {

/// Commas within brackets, as in "cost (EUR, 2020)", belong to a label.
inline std::vector<std::string> axis_labels(const Request& request) {
    const std::vector<std::string_view> items = setopt::list_items(request.axis_labels);
    return {items.begin(), request.axis_labels.empty() ? items.begin() : items.end()};
}

/// Before solving: whether the picture asked for is possible in this dimension.
inline void check_plot(const Request& request, setopt::Index dimension) {
    const bool is_off = has_extension(request.plot, ".off");
    if (is_off ? dimension != 3 : has_extension(request.plot, ".svg") && dimension < 2) {
        throw setopt::InputError(std::string("--plot: ") +
                                 (is_off ? "an .off file shows 3" : "an .svg file shows 2 or more") +
                                 " dimensions, but there are " + std::to_string(dimension));
    }
    if (const auto count = std::ssize(axis_labels(request)); count > 0 && count != dimension) {
        throw setopt::InputError("--axis-labels has " + std::to_string(count) + " entries, but needs " +
                                 std::to_string(dimension) + ": one for each axis");
    }
}

/// An empty label leaves its axis as it is.
inline void relabel(const Request& request, std::vector<std::string>& names) {
    const std::vector<std::string> labels = axis_labels(request);
    for (std::size_t i = 0; i < labels.size(); ++i) {
        if (i == names.size()) {
            names.push_back("y" + std::to_string(i + 1));
        }
        names[i] = labels[i].empty() ? names[i] : labels[i];
    }
}

template <class Scalar>
setopt::VectorProblem<Scalar> relabelled(const Request& request, setopt::VectorProblem<Scalar> problem) {
    relabel(request, problem.objective_names);
    return problem;
}

template <class Scalar>
setopt::SetProblem<Scalar> relabelled(const Request& request, const setopt::SetProblem<Scalar>& problem) {
    return {relabelled(request, problem.relaxation()), problem.decisions()};
}

/// `subject` is a result, or the polyhedron `image` itself.
template <class Subject, class Scalar>
void plot(Session& session, const Subject& subject, const setopt::Polyhedron<Scalar>& image,
          setopt::io::PlotLabels labels) {
    const std::string& name = session.request().plot;
    if (name.empty()) {
        return;
    }
    if (!image.is_defined() || image.is_empty()) {
        session.warn(name + " is not written, since there is no image to draw");
        return;
    }
    if (image.has_deferred_facets() && !labels.has_integers && image.ambient_dimension() <= 3) {
        session.warn(name + " is not written, since the stopped solve has too many facets to list in time");
        return;
    }
    labels.title = session.request().title;
    relabel(session.request(), labels.objectives);
    if (has_extension(name, ".off")) {
        session.note_unused({"--title", "--axis-labels"}, "on an .off file");
    }
    session.write_plot([&](std::ostream& stream) {
        if (!has_extension(name, ".off")) {
            setopt::io::write_svg(stream, subject, labels);
        } else if constexpr (requires { subject.front; }) {
            setopt::io::write_off(stream, subject, labels);
        } else {
            setopt::io::write_off(stream, image);
        }
    });
}

template <class Problem, class Result>
void plot_result(Session& session, const Problem& problem, const Result& result) {
    if (session.wants_page()) {
        const Request& request = session.request();
        session.write_plot([&](std::ostream& stream) {
            stream << page_with(page_data(request.file, relabelled(request, problem), result, request.title));
        });
    } else {
        plot(session, result, result.image, setopt::io::plot_labels(problem));
    }
}

} // namespace cli
