#pragma once

// The primal algorithm (Benson, 1998). It holds a polyhedron around the image: cuts are halfspaces, and rays are
// vertices. For a vertex v it solves
//
//     minimize t   subject to   v + t c in the image.
//
// If t is 0, v is a vertex of the image. Otherwise the duals give a weight w, and the halfspace w * y >= w * (v + t c)
// supports the image and cuts v off.

#include <setopt/enumeration/detail/cut_roles.hpp>
#include <setopt/vector/detail/benson/approximation.hpp>
#include <setopt/vector/detail/benson/normalized_cone.hpp>

#include <utility>
#include <vector>

namespace setopt::detail {

/// The form's cone must be the image's recession cone, so that the first halfspaces already have the right directions.
template <Number Scalar>
class OuterApproximation final : public Approximation<Scalar> {
public:
    OuterApproximation(const Workspace<Scalar>& space, const PayoffTable<Scalar>& payoff,
                       const ImageOptions<Scalar>& options)
        : form_(space.form), options_(options), cone_(space, payoff.points, options), points_(payoff.points),
          tilt_(form_.objective_count()), error_(payoff.error) {
        const Index q = form_.objective_count();
        cone_->set_heartbeat(&space.heartbeat());
        add_halfspace(Vector<Scalar>::Unit(q + 1, q), {});
        for (std::size_t k = 0; k < payoff.minima.size(); ++k) {
            add_halfspace(cone_.coordinates.from_halfspace(payoff.weights[k], *payoff.minima[k]), {});
            const Vector<Scalar>& z = payoff.weights[k];
            epsilon_per_distance_ = std::max(epsilon_per_distance_, z.dot(form_.cone.c) / z.dot(options.epsilon_step));
        }
        for (Index i = 0; i < q; ++i) {
            tilt_(i) = -Scalar(tolerance::tilt) * generic_number<Scalar>(i) * cone_.coordinates.unit()(i);
        }
        cone_->catch_up();
    }

    [[nodiscard]] const ImageOptions<Scalar>& options() const override { return options_; }
    [[nodiscard]] ShrinkingCone<Scalar>& cone() const override { return *cone_; }

    void catch_up() override {
        cone_->catch_up();
        require_clear_signs();
    }

    [[nodiscard]] bool is_known_good(RayId id) override {
        const bool is_good = is_direction(id.slot);
        if (is_good) {
            cone_->depth(id.slot) = Scalar(0);
        }
        return is_good;
    }

    [[nodiscard]] typename Approximation<Scalar>::Separator separator(Oracle<Scalar>& oracle) const override {
        return [this, &oracle](const Vector<Scalar>& ray) { return separate(ray, oracle); };
    }

    void copy_ray(std::span<const Scalar> ray, Vector<Scalar>& copy) const override {
        cone_.copy_without_residues(ray, copy);
    }

    [[nodiscard]] Crew crew() const override { return Crew::threads; }

    void absorb(RayId ray, Separation<Scalar> separation) override {
        if (cone_->is_alive(ray)) {
            cone_->depth(ray.slot) = std::move(separation.depth);
            point_of_slot_.resize(std::max(point_of_slot_.size(), static_cast<std::size_t>(ray.slot) + 1));
            point_of_slot_[ray.slot] = points_.size();
        }
        error_ = std::max(error_, separation.point->error);
        points_.push_back(std::move(*separation.point));
        if (separation.cut) {
            add_halfspace(std::move(*separation.cut), ray);
        }
        require_clear_signs();
    }

    [[nodiscard]] std::optional<Scalar> gap() const override {
        return cone_.largest_depth([&](RayId id) {
            const Scalar& height = cone_->ray(id.slot).back();
            return height > cone_.clear_slack() ? height / epsilon_per_distance_ : Scalar(0);
        });
    }

    void count(Progress& progress) const override {
        progress.vertices = cone_->ray_count() - std::min(cone_->ray_count(), form_.cone.generators.size());
        progress.facets = halfspaces_.size() - 1;
    }

    /// Every feasible point that an LP has given.
    std::vector<ImagePoint<Scalar>> take_points() { return std::move(points_); }
    [[nodiscard]] const std::vector<ImagePoint<Scalar>>& points() const { return points_; }

    /// Once every vertex is accepted: those with their points, and the facets.
    Image<Scalar> image(Heartbeat& heartbeat) const {
        Image<Scalar> image;
        image.unit = cone_.coordinates.unit();
        Vector<Scalar> halfspace;
        const std::vector<CutRole> roles = cut_roles(*cone_, &heartbeat);
        std::vector<std::size_t> facet_of_cut(roles.size());
        for (std::size_t cut = 1; cut < roles.size(); ++cut) {
            if (roles[cut] == CutRole::facet) {
                facet_of_cut[cut] = image.facets.size();
                copy_ray(entries(halfspaces_[cut]), halfspace);
                image.facets.push_back(cone_.coordinates.to_halfspace(entries(halfspace)));
            }
        }
        for (const RayId id : cone_->rays()) {
            if (is_direction(id.slot)) {
                continue;
            }
            heartbeat(200 * cone_->dimension());
            for (const int cut : cone_->incidence(id.slot)) {
                if (roles[cut] == CutRole::facet) {
                    image.facets[facet_of_cut[cut]].vertices.push_back(static_cast<int>(image.vertices.size()));
                }
            }
            image.vertices.push_back(points_[point_of_slot_[id.slot]]);
        }
        return image;
    }

    /// Once every vertex is accepted: adds to the accuracy of their image how far the truth may reach beyond it and
    /// epsilon. If it `has_own_facets`, these are the outer approximation's.
    void assess(Image<double>& image, bool has_own_facets, Heartbeat& heartbeat) const requires(!is_exact<Scalar>) {
        double distance = 0;
        double radius = 1;
        for (const RayId id : cone_->rays()) {
            const double height = cone_->ray(id.slot).back();
            if (!is_direction(id.slot)) {
                radius = std::max(radius, 1 / height);
                distance = std::max(distance, cone_->depth(id.slot).value_or(HUGE_VAL) / height -
                                                  options_.epsilon / epsilon_per_distance_);
            }
        }
        // A halfspace out there can pass for the hyperplane at infinity, and then leaves no vertex to show for it.
        for (const ImagePoint<double>& point : points_) {
            radius = std::max(radius, largest_entry(cone_.coordinates.from_point(point.y)));
        }
        // Far out the tolerance is too wide.
        if (radius > tolerance::far) {
            image.accuracy.error = HUGE_VAL;
            return;
        }
        const Vector<double> moved_by = has_own_facets ? cone_.thin(image, radius, &heartbeat)
                                                       : cone_.coordinates.unit() * (cone_->blur() * radius);
        const Extents extents(form_, image.vertices, {});
        image.accuracy.error +=
            extents.measure([&](Index i) { return distance * largest_entry(form_.cone.c) + error_ + moved_by(i); });
        if (has_own_facets) {
            add_vertex_errors(image, form_, extents);
        }
    }

private:
    /// Accepts a vertex, or finds a halfspace that cuts it off.
    [[nodiscard]] Separation<Scalar> separate(const Vector<Scalar>& ray, Oracle<Scalar>& oracle) const {
        const Vector<Scalar> vertex = cone_.coordinates.to_point(entries(ray));
        const Scalar distance = oracle.distance(vertex).value;
        Separation<Scalar> separation{distance * ray(ray.size() - 1), std::nullopt, oracle.point(options_.keep_u)};
        if (distance * epsilon_per_distance_ > options_.epsilon && cuts_off(*separation.point, ray)) {
            // From a tilted vertex the duals give a facet, and not a halfspace that only touches an edge.
            oracle.distance(vertex + tilt_);
            const ImagePoint<Scalar> tilted = oracle.point(false);
            separation.cut = support_at(cuts_off(tilted, ray) ? tilted : *separation.point);
            separation.point->error = std::max(separation.point->error, tilted.error);
        }
        return separation;
    }

    /// Rounded halfspaces cannot be taken as they stand, since they would not share the cone's directions.
    void require_clear_signs() const {
        if (cone_.is_blurred()) {
            throw NumericalError("rounding blurs the vertices of the outer approximation");
        }
    }

    /// Whether the halfspace at the point does. Its weight has w * c = 1 if the distance is positive, and may else be
    /// noise of any sign.
    [[nodiscard]] bool cuts_off(const ImagePoint<Scalar>& point, const Vector<Scalar>& vertex) const {
        const Vector<Scalar> h = support_at(point);
        return cone_.coordinates.separates(h, vertex) &&
               (is_exact<Scalar> || (2 * point.weight.dot(form_.cone.c) > 1 && cone_.is_clear_cut(h, entries(vertex))));
    }

    /// Cut 0 is the hyperplane at infinity.
    [[nodiscard]] bool is_direction(int slot) const {
        const std::vector<int>& cuts = cone_->incidence(slot);
        return !cuts.empty() && cuts.front() == 0;
    }

    [[nodiscard]] Vector<Scalar> support_at(const ImagePoint<Scalar>& point) const {
        return cone_.coordinates.from_halfspace(point.weight, point.weight.dot(point.y));
    }

    void add_halfspace(Vector<Scalar> h, RayId suspect) {
        halfspaces_.push_back(normalized(h));
        if (!cone_->cut(std::move(h), suspect)) {
            halfspaces_.pop_back();
        }
    }

    const StandardForm<Scalar>& form_;
    ImageOptions<Scalar> options_;
    NormalizedCone<Scalar> cone_;
    std::vector<ImagePoint<Scalar>> points_;
    std::vector<std::size_t> point_of_slot_;
    Vectors<Scalar> halfspaces_;
    Vector<Scalar> tilt_;
    Scalar epsilon_per_distance_ = 0;
    double error_; ///< the largest of any LP
};

} // namespace setopt::detail
