#pragma once

// Turns a hull into an image, and assesses its accuracy.

#include <setopt/core/detail/basis.hpp>
#include <setopt/enumeration/detail/cut_roles.hpp>
#include <setopt/vector/detail/benson/hull.hpp>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
Vector<Scalar> direction_of(const Vector<Scalar>& h, const NormalizedCone<Scalar>& cone) {
    Vector<Scalar> clean;
    cone.copy_without_residues(entries(normalized(h)), clean);
    return cone.coordinates.to_direction(entries(clean));
}

/// Lists the vertices, directions and lines. Returns the place of each cut in its list, or -1. A vertex gets the number
/// of its cut.
template <Number Scalar>
std::vector<int> list_generators(const Hull<Scalar>& hull, Image<Scalar>& image, Heartbeat* heartbeat) {
    const std::vector<CutRole> roles = cut_roles(*hull.cone, heartbeat);
    assert(hull.generators().size() - roles.size() <= 1); // a stop may have come before the last cut
    std::vector<int> place_of_cut(roles.size(), -1);
    Vectors<Scalar> in_lines;
    for (std::size_t cut = 0; cut < roles.size(); ++cut) {
        const auto& [h, point, number] = hull.generators()[cut];
        if (roles[cut] == CutRole::facet && point) {
            place_of_cut[cut] = static_cast<int>(image.vertices.size());
            image.vertices.push_back({point->y, {}, point->weight, point->error, cut});
        } else if (roles[cut] == CutRole::facet) {
            place_of_cut[cut] = static_cast<int>(image.directions.size());
            image.directions.push_back(direction_of(h, hull.cone));
        } else if (roles[cut] == CutRole::equation && !point) {
            in_lines.push_back(normalized(h));
        }
    }
    for (const Vector<Scalar>& line : basis_of(in_lines, tolerance::of<Scalar>(tolerance::direction))) {
        image.lines.push_back(direction_of(line, hull.cone));
    }
    if (image.vertices.empty()) {
        throw NumericalError("rounding has left a polyhedron without a vertex");
    }
    const std::size_t of_cone = hull.cone.space.form.cone.generators.size();
    hull.require_whole_cone(is_exact<Scalar> || hull.is_unbounded() ||
                            image.directions.size() + 2 * image.lines.size() == of_cone);
    return place_of_cut;
}

/// Removes the vertices and facets that are only rounding (thinning.hpp), and sets the accuracy.
template <std::same_as<double> Real>
void thin_and_assess(const Hull<Real>& hull, Image<Real>& image, bool is_whole, Heartbeat* heartbeat) {
    const NormalizedCone<Real>& cone = hull.cone;
    const StandardForm<Real>& form = cone.space.form;
    const bool is_thin =
        !form.cone.has_interior && is_too_thin(image, form, cone.extents_of(image), cone.coordinates.resolutions());
    if (is_thin && is_whole) {
        throw NumericalError("a set is too thin for its facets to show its corners");
    }
    const Vector<double> moved_by =
        is_thin ? cone.coordinates.resolutions() : cone.thin(image, largest_entry(hull.radii()), heartbeat);
    const Extents extents = cone.extents_of(image);
    const Vector<double> relative = extents.unit.cwiseQuotient(cone.coordinates.unit());
    double lost = 0;
    for (const RayId id : is_whole ? cone->rays() : std::vector<RayId>()) {
        beat(heartbeat, 200);
        const ConfirmedFacets::Cover* cover = hull.confirmed.cover_of(id);
        const std::span<const double> ray =
            cover != nullptr ? entries(hull.confirmed.halfspace(*cover)) : cone->ray(id.slot);
        const double depth = cover != nullptr ? cover->depth : cone->depth(id.slot).value_or(HUGE_VAL);
        if (!hull.is_at_infinity(ray)) {
            const double size = Vector<double>::Map(ray.data(), relative.size()).cwiseAbs().dot(relative);
            const double allowed = hull.epsilon.size > 0 ? hull.epsilon.size * hull.depth_per_epsilon(ray) : 0;
            lost = std::max(lost, (depth - allowed) / size);
        }
    }
    for (const auto& [side, depth] : hull.affine_hull.sides) {
        lost = std::max(lost, depth / side.head(relative.size()).cwiseAbs().dot(relative));
    }
    image.accuracy.error = lost + extents.measure([&](Index i) { return moved_by(i); });
    add_vertex_errors(image, form, extents);
}

/// The image without its pre-images, so that a stop or a save meanwhile finds the hull as it was. The accuracy covers
/// the depths of the facets only if the hull `is_whole`, which means that all are accepted.
template <Number Scalar>
Image<Scalar> bare_image(const Hull<Scalar>& hull, bool is_whole, Heartbeat* heartbeat) {
    const NormalizedCone<Scalar>& cone = hull.cone;
    Image<Scalar> image;
    image.unit = cone.coordinates.unit();
    const std::vector<int> place_of_cut = list_generators(hull, image, heartbeat);
    const bool lists_directions = cone.is_tolerant() && cone.needs_thinning();
    Vector<Scalar> ray;
    for (const RayId id : cone->rays()) {
        beat(heartbeat, 200 * cone->dimension());
        hull.copy_ray(cone->ray(id.slot), ray);
        Facet<Scalar> facet = cone.coordinates.to_halfspace(entries(ray));
        for (const int cut : cone->incidence(id.slot)) {
            if (place_of_cut[cut] >= 0 && hull.generators()[cut].point) {
                facet.vertices.push_back(place_of_cut[cut]);
            } else if (place_of_cut[cut] >= 0 && lists_directions) {
                facet.directions.push_back(place_of_cut[cut]);
            }
        }
        if (!facet.vertices.empty()) {
            image.facets.push_back(std::move(facet));
        }
    }
    for (const Vector<Scalar>& line : hull.affine_hull.is_eliminated() ? hull.affine_hull.equations() : cone->lines()) {
        cone.copy_without_residues(entries(line), ray);
        image.equations.push_back(cone.coordinates.to_halfspace(entries(ray)));
        image.equations.back().vertices = {0};
    }
    image.centre = is_whole ? hull.epsilon.centre() : Vector<Scalar>();
    if constexpr (!is_exact<Scalar>) {
        thin_and_assess(hull, image, is_whole, heartbeat);
    }
    return image;
}

// The next three move the pre-images out of the hull.

template <Number Scalar>
Image<Scalar> with_pre_images(Hull<Scalar>& hull, Image<Scalar> bare) {
    for (ImagePoint<Scalar>& vertex : bare.vertices) {
        vertex.u = hull.take_u(std::exchange(vertex.number, 0));
    }
    return bare;
}

template <Number Scalar>
Image<Scalar> take_image(Hull<Scalar>& hull, bool is_whole, Heartbeat* heartbeat = nullptr) {
    return with_pre_images(hull, bare_image(hull, is_whole, heartbeat));
}

/// Points and directions as they are, perhaps redundant.
template <Number Scalar>
Image<Scalar> image_without_facets(std::vector<ImagePoint<Scalar>> points, Vectors<Scalar> directions,
                                   const NormalizedCone<Scalar>& cone) {
    Image<Scalar> image;
    image.vertices = std::move(points);
    image.directions = std::move(directions);
    image.unit = cone.coordinates.unit();
    image.has_facets = false;
    if constexpr (!is_exact<Scalar>) {
        add_vertex_errors(image, cone.space.form, cone.extents_of(image));
    }
    return image;
}

/// What a stopped solve hands over. If the facets would take more than a moment, that is the generators alone.
template <Number Scalar>
Image<Scalar> take_partial_image(Hull<Scalar>& hull) {
    const NormalizedCone<Scalar>& cone = hull.cone;
    const auto tests = static_cast<double>(cone.space.form.cone.generators.size()); // of each facet, for its accuracy
    const double per_entry = tests + (is_exact<Scalar> ? 3000 : cone.has_exact_signs ? 1500 : 200);
    const auto entries = static_cast<double>(cone->ray_count()) * static_cast<double>(cone->dimension());
    if (!cone->is_torn() && entries * per_entry < Monitor::moment_of_work) {
        return take_image(hull, false);
    }
    std::vector<ImagePoint<Scalar>> points;
    Vectors<Scalar> directions;
    for (std::size_t cut = 0; cut < hull.generators().size(); ++cut) {
        if (const auto& [h, point, number] = hull.generators()[cut]; point) {
            points.push_back({point->y, hull.take_u(cut), point->weight, point->error});
        } else {
            directions.push_back(direction_of(h, cone));
        }
    }
    return image_without_facets(std::move(points), std::move(directions), cone);
}

} // namespace setopt::detail
