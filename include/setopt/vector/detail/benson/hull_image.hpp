#pragma once

#include <setopt/core/detail/basis.hpp>
#include <setopt/enumeration/detail/cut_roles.hpp>
#include <setopt/vector/detail/benson/hull.hpp>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Turns a hull into an image, and assesses its accuracy.
template <Number Scalar>
class HullImage : public Hull<Scalar> {
public:
    using Hull<Scalar>::Hull;

    /// The image without its pre-images, so that a stop or a save meanwhile finds the hull as it was. The accuracy
    /// covers the depths of the facets only if the hull `is_whole`.
    [[nodiscard]] Image<Scalar> bare_image(bool is_whole, Heartbeat* heartbeat) const {
        Image<Scalar> image;
        image.unit = coordinates_.unit();
        const std::vector<int> place_of_cut = copy_generators(image, heartbeat);
        const bool may_thin = this->needs_thinning();
        Vector<Scalar> ray;
        for (const RayId id : cone_->rays()) {
            beat(heartbeat, 200 * cone_->dimension());
            this->copy_ray(cone_->ray(id.slot), ray);
            Facet<Scalar> facet = coordinates_.to_halfspace(entries(ray));
            for (const int cut : cone_->incidence(id.slot)) {
                if (place_of_cut[cut] >= 0 && generators_[cut].point) {
                    facet.vertices.push_back(place_of_cut[cut]);
                } else if (place_of_cut[cut] >= 0 && this->is_tolerant() && may_thin) {
                    facet.directions.push_back(place_of_cut[cut]);
                }
            }
            if (!facet.vertices.empty()) {
                image.facets.push_back(std::move(facet));
            }
        }
        for (const Vector<Scalar>& line : affine_hull_.is_eliminated() ? affine_hull_.equations() : cone_->lines()) {
            this->copy_without_residues(entries(line), ray);
            image.equations.push_back(coordinates_.to_halfspace(entries(ray)));
            image.equations.back().vertices = {0};
        }
        image.centre = is_whole ? centre_ : Vector<Scalar>();
        if constexpr (!is_exact<Scalar>) {
            assess(image, is_whole, heartbeat);
        }
        return image;
    }

    /// It spends this object.
    Image<Scalar> with_pre_images(Image<Scalar> bare) {
        for (ImagePoint<Scalar>& vertex : bare.vertices) {
            vertex.u = std::move(generators_[std::exchange(vertex.number, 0)].point->u);
        }
        return bare;
    }

    Image<Scalar> take_image(bool is_whole, Heartbeat* heartbeat = nullptr) {
        return with_pre_images(bare_image(is_whole, heartbeat));
    }

    /// What a stopped solve hands over. If the facets would take more than a moment, that is the generators alone.
    Image<Scalar> take_partial_result() {
        constexpr double second = 1e9;
        const double per_entry = is_exact<Scalar> ? 3000 : this->has_exact_signs_ ? 1500 : 200;
        const auto entries = static_cast<double>(cone_->ray_count()) * static_cast<double>(cone_->dimension());
        if (!cone_->is_torn() && entries * per_entry < Monitor::moment * second) {
            return take_image(false);
        }
        Image<Scalar> image;
        image.unit = coordinates_.unit();
        for (auto& [h, point, number] : generators_) {
            if (point) {
                image.vertices.push_back(std::move(*point));
            } else {
                image.directions.push_back(direction_of(h));
            }
        }
        if constexpr (!is_exact<Scalar>) {
            add_vertex_errors(image, form_, Extents(form_, image.vertices, this->least_extents()));
        }
        image.has_facets = false;
        return image;
    }

protected:
    using Hull<Scalar>::affine_hull_;
    using Hull<Scalar>::centre_;
    using Hull<Scalar>::confirmed_;
    using Hull<Scalar>::generators_;
    using Hull<Scalar>::is_at_infinity;
    using Hull<Scalar>::is_unbounded_;
    using Hull<Scalar>::radii_;
    using Hull<Scalar>::require_whole_cone;
    using Hull<Scalar>::cone_;
    using Hull<Scalar>::coordinates_;
    using Hull<Scalar>::form_;

private:
    [[nodiscard]] Vector<Scalar> direction_of(const Vector<Scalar>& h) const {
        Vector<Scalar> clean;
        this->copy_without_residues(entries(normalized(h)), clean);
        return coordinates_.to_direction(entries(clean));
    }

    void assess(Image<double>& image, bool is_whole, Heartbeat* heartbeat) const requires(!is_exact<Scalar>) {
        const bool is_thin =
            !form_.has_interior && is_too_thin(image, form_, Extents(form_, image.vertices, this->least_extents()),
                                               coordinates_.resolutions());
        if (is_thin && is_whole) {
            throw NumericalError("a set is too thin for its facets to show its corners");
        }
        const Vector<double> moved_by =
            is_thin ? Vector<double>(coordinates_.resolutions()) : this->thin(image, largest_entry(radii_), heartbeat);
        const Extents extents(form_, image.vertices, this->least_extents());
        const Vector<double> relative = extents.unit.cwiseQuotient(coordinates_.unit());
        double lost = 0;
        for (const RayId id : is_whole ? cone_->rays() : std::vector<RayId>()) {
            beat(heartbeat, 200);
            const ConfirmedFacets::Cover* cover = confirmed_.cover_of(id);
            const std::span<const double> ray =
                cover != nullptr ? entries(confirmed_.halfspace(*cover)) : cone_->ray(id.slot);
            const double depth = cover != nullptr ? cover->depth : cone_->depth(id.slot).value_or(HUGE_VAL);
            if (!is_at_infinity(ray)) {
                const double size = Vector<double>::Map(ray.data(), relative.size()).cwiseAbs().dot(relative);
                const double allowed =
                    this->request_.epsilon > 0 ? this->request_.epsilon * this->depth_per_epsilon(ray) : 0;
                lost = std::max(lost, (depth - allowed) / size);
            }
        }
        for (const auto& [side, depth] : affine_hull_.sides) {
            lost = std::max(lost, depth / side.head(relative.size()).cwiseAbs().dot(relative));
        }
        image.accuracy.error = lost + extents.measure([&](Index i) { return moved_by(i); });
        add_vertex_errors(image, form_, extents);
    }

    /// Returns the number of the vertex or the direction that each cut is, or -1. A vertex gets the number of its cut.
    std::vector<int> copy_generators(Image<Scalar>& image, Heartbeat* heartbeat) const {
        const std::vector<CutRole> roles = cut_roles(*cone_, heartbeat);
        assert(roles.size() == generators_.size());
        std::vector<int> place_of_cut(roles.size(), -1);
        Vectors<Scalar> in_lines;
        for (std::size_t cut = 0; cut < roles.size(); ++cut) {
            const auto& [h, point, number] = generators_[cut];
            if (roles[cut] == CutRole::facet && point) {
                place_of_cut[cut] = static_cast<int>(image.vertices.size());
                image.vertices.push_back({point->y, {}, point->weight, point->error, cut});
            } else if (roles[cut] == CutRole::facet) {
                place_of_cut[cut] = static_cast<int>(image.directions.size());
                image.directions.push_back(direction_of(h));
            } else if (roles[cut] == CutRole::equation && !point) {
                in_lines.push_back(normalized(h));
            }
        }
        for (const Vector<Scalar>& line : basis_of(in_lines, tolerance::of<Scalar>(tolerance::direction))) {
            image.lines.push_back(direction_of(line));
        }
        if (image.vertices.empty()) {
            throw NumericalError("rounding has left a polyhedron without a vertex");
        }
        require_whole_cone(is_exact<Scalar> || is_unbounded_ ||
                           image.directions.size() + 2 * image.lines.size() == form_.generators.size());
        return place_of_cut;
    }
};

} // namespace setopt::detail
