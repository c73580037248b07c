#pragma once

#include <setopt/enumeration/cut_roles.hpp>
#include <setopt/vector/approximation.hpp>

#include <utility>

namespace setopt::detail {

/// The dual algorithm. It holds the hull of the points and directions found so far, as the cone of all halfspaces that
/// contain them: cuts are points, and rays are facets. A weighted sum confirms a facet or finds what lies beyond it.
/// An unbounded LP yields a direction, so that unbounded images and images with lines need nothing more.
template <Number Scalar>
class InnerApproximation final : public Approximation<Scalar> {
public:
    InnerApproximation(Oracle<Scalar>& oracle, const Survey<Scalar>& survey, const Request<Scalar>& request)
        : Base(oracle, survey, request), tilt_(survey.tilt) {
        for (const Vector<Scalar>& generator : form_.generators) {
            add_direction(generator);
        }
        add_point(survey.points.front());
        if (!form_.generators.empty()) {
            bound_first_facets(survey);
        }
        for (const Vector<Scalar>& ray : survey.rays) {
            add_direction(form_.outcome(ray));
        }
        for (const Vector<Scalar>& d : survey.recession ? recession_generators(*survey.recession) : Vectors<Scalar>()) {
            add_direction(d);
        }
        for (std::size_t k = 1; k < survey.points.size(); ++k) {
            add_point(survey.points[k]);
        }
        cone_->catch_up();
    }

    void add_point(Attained<Scalar> point) {
        Vector<Scalar> h = frame_.from_point(point.y);
        absorb({}, {std::nullopt, std::move(h), std::move(point)});
    }

    void add_direction(const Vector<Scalar>& d) { absorb({}, {std::nullopt, frame_.from_direction(d), std::nullopt}); }

    /// Without a cone the hull may be flat. Looks to both sides of each of its equations until all are true.
    void span_affine_hull(Oracle<Scalar>& oracle) {
        for (std::size_t side = 0; side < 2 * cone_->lines().size();) {
            const std::size_t before = cone_->lines().size();
            absorb({}, examine(scaled(cone_->lines()[side / 2], side % 2 == 0 ? 1 : -1), oracle));
            cone_->catch_up();
            side = cone_->lines().size() < before ? 0 : side + 1;
        }
    }

    [[nodiscard]] bool is_known_good(int slot) const override {
        const std::optional<Scalar>& depth = cone_->depth(slot);
        return depth && this->is_shallow(*depth, cone_->ray(slot));
    }

    [[nodiscard]] Finding<Scalar> examine(const Vector<Scalar>& ray, Oracle<Scalar>& oracle) const override {
        const Facet<Scalar> facet = frame_.to_halfspace(entries(ray));
        if (is_at_infinity(entries(ray))) {
            return {-ray(ray.size() - 1), std::nullopt, std::nullopt};
        }
        Soundings<Scalar>* soundings = this->request_.soundings;
        if (soundings != nullptr) {
            if (const Sounding<Scalar>* known = soundings->find(facet.w)) {
                const Scalar depth = facet.offset - dot(facet.w, known->optimum.y);
                if (this->is_shallow(depth, entries(ray))) {
                    return {depth, std::nullopt, std::nullopt};
                }
            }
            soundings->approach(facet.w, oracle);
        }
        const lp::Status status = oracle.minimize(facet.w);
        if (status != lp::Status::optimal) {
            return escape(status, ray, oracle);
        }
        Finding<Scalar> finding{facet.offset - oracle.minimum(), std::nullopt, std::nullopt};
        if (this->is_shallow(*finding.depth, entries(ray))) {
            if (soundings != nullptr) {
                soundings->confirm(oracle);
            }
            return finding;
        }
        const auto take_optimum = [&] {
            finding.point = last_optimum(oracle, this->request_.keep_u);
            finding.cut = frame_.from_point(finding.point->y);
            return this->separates(*finding.cut, ray);
        };
        // In the plane a point inside an edge does no harm, and is not worth a second LP.
        if (facet.w.size() > 2) {
            if (oracle.minimize(moved(facet.w, largest_entry(facet.w), tilt_)) == lp::Status::optimal &&
                take_optimum()) {
                return finding;
            }
            oracle.support(facet.w);
        }
        if (!take_optimum()) {
            finding.cut.reset();
        }
        return finding;
    }

    void absorb(RayId ray, Finding<Scalar> finding) override {
        if (cone_->is_alive(ray)) {
            cone_->depth(ray.slot) = std::move(finding.depth);
        }
        if (finding.cut) {
            // Recorded first, since a stop in the middle of the cut leaves it in force.
            generators_.push_back({finding.point ? Vector<Scalar>() : *finding.cut, std::move(finding.point)});
            if (!cone_->cut(std::move(*finding.cut), ray)) {
                generators_.pop_back();
            }
        }
    }

    [[nodiscard]] Scalar depth_per_epsilon(std::span<const Scalar> ray) const override {
        Scalar sum = 0;
        for (Index i = 0; i < form_.epsilon_step.size(); ++i) {
            sum += ray[i] * form_.epsilon_step(i) / frame_.unit()(i);
        }
        return is_at_infinity(ray) ? Scalar(0) : sum;
    }

    void count(Progress& progress) const override {
        progress.vertices = generators_.size() - form_.generators.size();
        progress.facets = cone_->ray_count() - 1;
    }

    /// The hull so far. This object is spent afterwards.
    Image<Scalar> take_image() {
        Image<Scalar> image;
        image.extent = frame_.unit();
        const List<int> vertex_of_cut = take_generators(image);
        for (const RayId id : cone_->rays()) {
            Facet<Scalar> facet = frame_.to_halfspace(cone_->ray(id.slot));
            for (const int cut : cone_->incidence(id.slot)) {
                if (vertex_of_cut[cut] >= 0) {
                    facet.vertices.push_back(vertex_of_cut[cut]);
                }
            }
            if (!facet.vertices.empty()) {
                image.facets.push_back(std::move(facet));
            }
        }
        for (const Vector<Scalar>& line : cone_->lines()) {
            image.equations.push_back(frame_.to_halfspace(entries(line)));
        }
        return image;
    }

private:
    using Base = Approximation<Scalar>;
    using Base::cone_;
    using Base::form_;
    using Base::frame_;

    /// What a cut stands for: a direction, in the frame's coordinates, or else a point.
    struct Generator {
        Vector<Scalar> direction;
        std::optional<Attained<Scalar>> point;
    };

    /// The halfspace 0 >= -1, which is a ray but no facet.
    [[nodiscard]] bool is_at_infinity(std::span<const Scalar> ray) const {
        return std::all_of(ray.begin(), ray.end() - 1,
                           [&](const Scalar& entry) { return magnitude(entry) <= this->least_cut_; });
    }

    /// The facets of one point plus the cone have the survey's weights as normals, so their depths are known.
    void bound_first_facets(const Survey<Scalar>& survey) {
        cone_->catch_up();
        for (const RayId id : cone_->rays()) {
            const std::span<const Scalar> ray = cone_->ray(id.slot);
            if (is_at_infinity(ray)) {
                cone_->depth(id.slot) = -ray.back();
                continue;
            }
            const Facet<Scalar> facet = frame_.to_halfspace(ray);
            const Vector<Scalar> w = normalized(facet.w);
            for (std::size_t k = 0; k < survey.minima.size(); ++k) {
                if (survey.minima[k] &&
                    largest_entry(moved(w, -1, survey.weights[k])) <= tolerance::of<Scalar>(tolerance::cancellation)) {
                    cone_->depth(id.slot) = facet.offset - largest_entry(facet.w) * *survey.minima[k];
                }
            }
        }
    }

    Finding<Scalar> escape(lp::Status status, const Vector<Scalar>& ray, Oracle<Scalar>& oracle) const {
        if (status == lp::Status::unbounded) {
            Vector<Scalar> h = frame_.from_direction(form_.outcome(oracle.ray()));
            if (this->separates(h, ray)) {
                return {std::nullopt, normalized(h), std::nullopt};
            }
        }
        throw NumericalError("it cannot be told whether a weighted sum has a minimum");
    }

    /// Returns the number of the vertex that each cut is, or -1.
    List<int> take_generators(Image<Scalar>& image) {
        const List<CutRole> roles = cut_roles(*cone_);
        List<int> vertex_of_cut(roles.size(), -1);
        Vectors<Scalar> in_lines;
        for (std::size_t cut = 0; cut < roles.size(); ++cut) {
            auto& [direction, point] = generators_[cut];
            if (roles[cut] == CutRole::facet && point) {
                vertex_of_cut[cut] = static_cast<int>(image.vertices.size());
                image.vertices.push_back(std::move(*point));
            } else if (roles[cut] == CutRole::facet) {
                image.directions.push_back(frame_.to_direction(entries(normalized(direction))));
            } else if (roles[cut] == CutRole::equation && !point) {
                in_lines.push_back(normalized(direction));
            }
        }
        for (const Vector<Scalar>& line : basis_of(in_lines, tolerance::of<Scalar>(tolerance::direction))) {
            image.lines.push_back(frame_.to_direction(entries(line)));
        }
        return vertex_of_cut;
    }

    Vector<Scalar> tilt_;
    List<Generator> generators_;
};

} // namespace setopt::detail
