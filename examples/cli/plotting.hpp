#pragma once

#include "explore/page.hpp"
#include "session.hpp"

#include <setopt/io/plot.hpp>

#include <string>

namespace cli {

/// Before solving: whether the picture asked for is possible in this dimension.
inline void check_plot(const Request& request, setopt::Index dimension) {
    const bool is_off = has_extension(request.plot, ".off");
    if (!request.plot.empty() && !has_extension(request.plot, ".html") && dimension != 3 &&
        (is_off || dimension != 2)) {
        throw setopt::InputError(std::string("--plot: ") +
                                 (is_off ? "an .off file shows 3" : "an .svg file shows 2 or 3") +
                                 " dimensions, but there are " + std::to_string(dimension));
    }
}

/// `subject` is a result, or the polyhedron `image` itself.
template <class Subject, class Scalar>
void plot(Session& session, const Subject& subject, const setopt::Polyhedron<Scalar>& image,
          const setopt::io::PlotLabels& labels) {
    const std::string& name = session.request().plot;
    if (name.empty()) {
        return;
    }
    if (!image.is_defined() || image.is_empty()) {
        session.warn(name + " is not written, since there is no image to draw");
        return;
    }
    if (image.has_deferred_facets() && !labels.has_integers) {
        session.warn(name + " is not written, since the stopped solve has too many facets to list in time");
        return;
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
        session.write_plot(
            [&](std::ostream& stream) { stream << page_with(page_data(session.request().file, problem, result)); });
    } else {
        plot(session, result, result.image, setopt::io::plot_labels(problem));
    }
}

} // namespace cli
