#pragma once

#include <setopt/enumeration/cut_roles.hpp>
#include <setopt/vector/approximation.hpp>

#include <utility>

namespace setopt::detail {

/// The primal algorithm. It holds a polyhedron around the image: cuts are halfspaces, and rays are vertices. The
/// distance from a vertex to the image confirms the vertex or gives a halfspace that cuts it off. The form's cone must
/// be the image's recession cone, so that the survey's halfspaces already have the right directions.
template <Number Scalar>
class OuterApproximation final : public Approximation<Scalar> {
public:
    OuterApproximation(Oracle<Scalar>& oracle, const Survey<Scalar>& survey, const Request<Scalar>& request)
        : Base(oracle, survey, request), points_(survey.points), tilt_(form_.objective_count()) {
        const Index q = form_.objective_count();
        add_halfspace(unit_vector<Scalar>(q + 1, q), {});
        for (std::size_t k = 0; k < survey.minima.size(); ++k) {
            add_halfspace(frame_.from_halfspace(survey.weights[k], *survey.minima[k]), {});
            const Vector<Scalar>& z = survey.weights[k];
            epsilon_per_distance_ = std::max(epsilon_per_distance_, dot(z, form_.c) / dot(z, form_.epsilon_step));
        }
        for (Index i = 0; i < q; ++i) {
            tilt_(i) = -Scalar(tolerance::tilt) * generic_number<Scalar>(i + 1000 * oracle.context().attempt) *
                       frame_.unit()(i);
        }
        cone_->catch_up();
    }

    [[nodiscard]] bool is_known_good(int slot) const override {
        const bool is_good = is_direction(slot);
        if (is_good) {
            cone_->depth(slot) = Scalar(0);
        }
        return is_good;
    }

    [[nodiscard]] Finding<Scalar> examine(const Vector<Scalar>& ray, Oracle<Scalar>& oracle) const override {
        const Vector<Scalar> vertex = frame_.to_point(entries(ray));
        const Scalar distance = oracle.distance(vertex);
        Finding<Scalar> finding{distance * ray(ray.size() - 1), std::nullopt, last_optimum(oracle, true)};
        if (distance * epsilon_per_distance_ <= this->request_.epsilon) {
            return finding;
        }
        if (Vector<Scalar> h = support_at(*finding.point); this->separates(h, ray)) {
            oracle.distance(moved(vertex, 1, tilt_));
            Vector<Scalar> tilted = support_at(last_optimum(oracle, false));
            finding.cut = std::move(this->separates(tilted, ray) ? tilted : h);
        }
        return finding;
    }

    void absorb(RayId ray, Finding<Scalar> finding) override {
        if (cone_->is_alive(ray)) {
            cone_->depth(ray.slot) = std::move(finding.depth);
            point_of_slot_.resize(std::max(point_of_slot_.size(), static_cast<std::size_t>(ray.slot) + 1));
            point_of_slot_[ray.slot] = points_.size();
        }
        points_.push_back(std::move(*finding.point));
        if (finding.cut) {
            add_halfspace(std::move(*finding.cut), ray);
        }
    }

    [[nodiscard]] Scalar depth_per_epsilon(std::span<const Scalar> ray) const override {
        return ray.back() > this->least_cut_ ? ray.back() / epsilon_per_distance_ : Scalar(0);
    }

    void count(Progress& progress) const override {
        progress.vertices = cone_->ray_count() - std::min(cone_->ray_count(), form_.generators.size());
        progress.facets = halfspaces_.size() - 1;
    }

    /// Every feasible point that an LP has given.
    List<Attained<Scalar>> take_points() { return std::move(points_); }

    /// Once every vertex is accepted: those with their points, and the facets. This object is spent afterwards.
    Image<Scalar> take_image() {
        Image<Scalar> image;
        image.extent = frame_.unit();
        const List<CutRole> roles = cut_roles(*cone_);
        List<std::size_t> facet_of_cut(roles.size());
        for (std::size_t cut = 1; cut < roles.size(); ++cut) {
            if (roles[cut] == CutRole::facet) {
                facet_of_cut[cut] = image.facets.size();
                image.facets.push_back(frame_.to_halfspace(entries(halfspaces_[cut])));
            }
        }
        for (const RayId id : cone_->rays()) {
            if (is_direction(id.slot)) {
                continue;
            }
            for (const int cut : cone_->incidence(id.slot)) {
                if (roles[cut] == CutRole::facet) {
                    image.facets[facet_of_cut[cut]].vertices.push_back(static_cast<int>(image.vertices.size()));
                }
            }
            image.vertices.push_back(std::move(points_[point_of_slot_[id.slot]]));
        }
        return image;
    }

private:
    using Base = Approximation<Scalar>;
    using Base::cone_;
    using Base::form_;
    using Base::frame_;

    /// Cut 0 is the hyperplane at infinity.
    [[nodiscard]] bool is_direction(int slot) const {
        const List<int>& cuts = cone_->incidence(slot);
        return !cuts.empty() && cuts.front() == 0;
    }

    [[nodiscard]] Vector<Scalar> support_at(const Attained<Scalar>& point) const {
        return frame_.from_halfspace(point.weight, dot(point.weight, point.y));
    }

    void add_halfspace(Vector<Scalar> h, RayId suspect) {
        halfspaces_.push_back(normalized(h));
        if (!cone_->cut(std::move(h), suspect)) {
            halfspaces_.pop_back();
        }
    }

    List<Attained<Scalar>> points_;
    List<std::size_t> point_of_slot_;
    Vectors<Scalar> halfspaces_;
    Vector<Scalar> tilt_;
    Scalar epsilon_per_distance_ = 0;
};

} // namespace setopt::detail
