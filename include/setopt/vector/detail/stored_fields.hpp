#pragma once

// The names under which phase 1 is stored in a checkpoint. They are a released format, which docs/long-runs.md
// explains: a field may be added, but none may change its name or its meaning.

#include <setopt/core/detail/fields.hpp>
#include <setopt/vector/detail/benson/front_walk.hpp>
#include <setopt/vector/detail/benson/saved_hull.hpp>
#include <setopt/vector/detail/relative_epsilon.hpp>

#include <vector>

namespace setopt::detail {

template <Number Scalar>
void describe(Fields& field, ImagePoint<Scalar>& point) {
    field("y", point.y);
    field("u", point.u);
    field("weight", point.weight);
    field("error", point.error);
}

template <Number Scalar>
void describe(Fields& field, Facet<Scalar>& facet) {
    field("normal", facet.w);
    field("offset", facet.offset);
    field("vertices", facet.vertices);
    field("directions", facet.directions);
}

// The section "image".

template <Number Scalar>
void describe(Fields& field, Slack<Scalar>& slack) {
    field("epsilon", slack.epsilon);
    field("c", slack.c);
}

template <Number Scalar>
void describe(Fields& field, Image<Scalar>& image) {
    field("vertices", image.vertices);
    field("directions", image.directions);
    field("lines", image.lines);
    field("facets", image.facets);
    field("equations", image.equations);
    field("centre", image.centre);
    field("units", image.unit);
    field("error", image.accuracy.error);
    field("rounding", image.accuracy.printing);
    field("unclear extent", image.has_unclear_extent);
}

// The sections "first table" and "table".

/// The coordinates in which all else is stored.
template <Number Scalar>
struct StoredCoordinates {
    Postsolve<Scalar> postsolve;
    double noise = 0;
    // The presolve that they come from, as in `FormOptions`. Files that do not say had its first level alone.
    bool keeps_rows = false;
    bool is_reduced = false;
};

template <Number Scalar>
void describe(Fields& field, StoredCoordinates<Scalar>& stored) {
    field("outcome scales", stored.postsolve.outcomes.scale);
    field("outcome shifts", stored.postsolve.outcomes.shift);
    field("column scales", stored.postsolve.columns.scale);
    field("column shifts", stored.postsolve.columns.shift);
    field("columns", stored.postsolve.kept_columns);
    field("rows", stored.postsolve.kept_rows);
    field("row scales", stored.postsolve.row_scale);
    field("noise", stored.noise);
    field("keeps rows", stored.keeps_rows);
    field("reduced", stored.is_reduced);
}

template <Number Scalar>
void describe(Fields& field, PayoffRow<Scalar>& row) {
    field("minimum", row.minimum);
    field("point", row.point);
    field("ray", row.ray);
    field("error", row.error);
}

template <Number Scalar>
void describe(Fields& field, PayoffTable<Scalar>& payoff) {
    field("weights", payoff.weights);
    field("minima", payoff.minima);
    field("points", payoff.points);
    field("rays", payoff.rays);
    field("tilt", payoff.tilt);
    field("recession cone", payoff.recession);
    field("error", payoff.error);
    field("answers", payoff.rows);
    field("least extents", payoff.least_extents);
}

template <Number Scalar>
void describe(Fields& field, OracleStart<Scalar>& start) {
    field("basis", start.basis);
    field("reference", start.reference);
}

// The section "walk".

template <std::same_as<Segment> Own>
void describe(Fields& field, Own& segment) {
    field("start", segment.start);
    field("end", segment.end);
    field("basis", segment.basis);
    field("done", segment.is_done);
    field("points", segment.points);
}

template <std::same_as<FrontWalk> Own>
void describe(Fields& field, Own& walk) {
    field("segments", walk.segments);
}

// The section "points".

template <Number Scalar>
void describe(Fields& field, std::vector<ImagePoint<Scalar>>& points) {
    field("points", points);
}

// The section "hull".

template <Number Scalar>
void describe(Fields& field, NormalizedCoordinates<Scalar>& coordinates) {
    field("centre", coordinates.centre_);
    field("units", coordinates.unit_);
    field("resolutions", coordinates.resolution_);
    field("finer than print", coordinates.is_finer_than_print_);
    coordinates.q_ = coordinates.centre_.size();
}

template <Number Scalar>
void describe(Fields& field, Generator<Scalar>& generator) {
    field("coordinates", generator.h);
    field("point", generator.point);
}

template <Number Scalar>
void describe(Fields& field, ListedRay<Scalar>& facet) {
    field("coordinates", facet.entries);
    field("exact coordinates", facet.exact_entries);
    field("generators", facet.cuts);
    field("neighbours", facet.neighbours);
    field("depth", facet.depth);
    field("open", facet.is_open);
}

template <std::same_as<ConfirmedFacets::Confirmed> Own>
void describe(Fields& field, Own& facet) {
    field("coordinates", facet.halfspace);
    field("depth", facet.depth);
    field("resolution", facet.resolution);
}

template <Number Scalar>
void describe(Fields& field, SavedHull<Scalar>& hull) {
    field("epsilon", hull.epsilon);
    field("c", hull.epsilon_step);
    field("error goal", hull.error_goal);
    describe(field, hull.coordinates);
    field("tolerance", hull.incidence);
    field("exact signs", hull.has_exact_signs);
    field("unbounded", hull.is_unbounded);
    field("generators", hull.generators);
    field("generators used", hull.facets.cut_count);
    field("facets", hull.facets.rays);
    field("has neighbours", hull.facets.has_edges);
    field("equations", hull.facets.lines);
    field("exact equations", hull.facets.exact_lines);
    field("largest unclear slack", hull.facets.blur);
    field("least clear slack", hull.facets.clearance);
    field("checked sides", hull.equation_sides);
    field("equations checked", hull.has_all_equations);
    field("confirmed facets", hull.confirmed);
    field("confirmed at generators", hull.confirmed_at);
    field("optima", hull.envelope);
    field("waiting points", hull.waiting);
    field("restart budget", hull.restart_budget);
}

} // namespace setopt::detail
