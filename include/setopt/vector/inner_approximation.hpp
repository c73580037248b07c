#pragma once

#include <setopt/vector/hull.hpp>

#include <algorithm>
#include <optional>
#include <span>

namespace setopt::detail {

/// The dual algorithm. It grows the hull of the points and directions found so far. A weighted sum confirms a facet or
/// finds what lies beyond it. An unbounded LP yields a direction, so that unbounded images and images with lines need
/// nothing more.
template <Number Scalar>
class InnerApproximation final : public Hull<Scalar> {
public:
    InnerApproximation(Oracle<Scalar>& oracle, const Survey<Scalar>& survey, const Request<Scalar>& request)
        : Base(oracle, survey, request), tilt_(survey.tilt) {
        for (const Vector<Scalar>& generator : form_.generators) {
            this->add_direction(generator);
        }
        this->add_point(survey.points.front());
        if (!form_.generators.empty()) {
            bound_first_facets(survey);
        }
        for (const Vector<Scalar>& ray : survey.rays) {
            this->add_direction(form_.outcome(ray));
        }
        for (const Vector<Scalar>& d : survey.recession ? recession_generators(*survey.recession) : Vectors<Scalar>()) {
            this->add_direction(d);
        }
        for (std::size_t k = 1; k < survey.points.size(); ++k) {
            this->add_point(survey.points[k]);
        }
        this->catch_up();
    }

    /// Without a cone the hull may be flat. Looks to both sides of each of its equations until all are true.
    void span_affine_hull(Oracle<Scalar>& oracle) {
        Vector<Scalar> line;
        for (std::size_t side = 0; side < 2 * cone_->lines().size();) {
            const std::size_t before = cone_->lines().size();
            this->copy_ray(entries(cone_->lines()[side / 2]), line);
            absorb({}, examine(scaled(line, side % 2 == 0 ? 1 : -1), oracle));
            this->catch_up();
            side = cone_->lines().size() < before ? 0 : side + 1;
        }
    }

    [[nodiscard]] bool is_known_good(RayId id) override {
        const std::optional<Scalar>& depth = cone_->depth(id.slot);
        return (depth && is_shallow(*depth, cone_->ray(id.slot))) || this->find_cover(id);
    }

    [[nodiscard]] Finding<Scalar> examine(const Vector<Scalar>& ray, Oracle<Scalar>& oracle) const override {
        const Facet<Scalar> facet = frame_.to_halfspace(entries(ray));
        const Scalar size = largest_entry(facet.w);
        if (is_zero(size)) {
            return {-ray(ray.size() - 1), std::nullopt, std::nullopt};
        }
        Soundings<Scalar>* soundings = this->request_.soundings;
        if (soundings != nullptr) {
            if (std::optional<Scalar> depth = sounded_depth(facet); depth && is_shallow(*depth, entries(ray))) {
                return {std::move(depth), std::nullopt, std::nullopt};
            }
            soundings->approach(facet.w, oracle);
        }
        const lp::Status status = oracle.minimize_roughly(facet.w);
        if (status != lp::Status::optimal) {
            return escape(status, ray, oracle);
        }

        Finding<Scalar> finding;
        const auto take_optimum = [&] {
            finding.point = last_optimum(oracle, this->request_.keep_u);
            finding.cut = frame_.from_point(finding.point->y);
            return this->separates(ray, *finding.cut, finding.point->error * approximate(size));
        };
        const auto take_depth = [&](double allowed_error) {
            oracle.certify(allowed_error);
            finding.depth = facet.offset - oracle.minimum() + tolerance::of<Scalar>(oracle.error()) * size;
        };
        // In the plane a point inside an edge does no harm, and is not worth a second LP.
        if (const Scalar rough = facet.offset - oracle.minimum();
            facet.w.size() > 2 && !is_shallow(rough, entries(ray))) {
            take_depth(approximate(rough) / approximate(size) / tolerance::far);

            if (oracle.minimize(moved(facet.w, size, tilt_)) == lp::Status::optimal && take_optimum()) {
                return finding;
            }
            oracle.support(facet.w);
        }
        // Along an axis, the resolution may be what tells a tiny extent from none.
        const auto weights = std::count_if(facet.w.begin(), facet.w.end(), [](const Scalar& w) { return !is_zero(w); });
        const double resolution = approximate(frame_.resolution(entries(ray))) / approximate(size);
        take_depth(weights == 1 ? std::min(oracle.allowed_error(), resolution / 2) : oracle.allowed_error());

        if (is_shallow(facet.offset - oracle.minimum(), entries(ray)) || !take_optimum()) {
            if (soundings != nullptr) {
                soundings->confirm(oracle);
            }
            return {std::move(finding.depth), std::nullopt, std::nullopt};
        }
        return finding;
    }

    void absorb(RayId ray, Finding<Scalar> finding) override {
        if (cone_->is_alive(ray)) {
            cone_->depth(ray.slot) = std::move(finding.depth);
            if (this->has_exact_signs_ && !finding.cut) {
                this->note_confirmed(ray.slot);
            }
        }
        if (finding.cut) {
            this->add({std::move(*finding.cut), std::move(finding.point)}, ray);
        }
    }

private:
    using Base = Hull<Scalar>;
    using Base::cone_;
    using Base::form_;
    using Base::frame_;
    using Base::is_shallow;

    /// A bound from an earlier LP for nearly the same weight.
    [[nodiscard]] std::optional<Scalar> sounded_depth(const Facet<Scalar>& facet) const {
        const Sounding<Scalar>* known = this->request_.soundings->find(facet.w);
        if (known == nullptr) {
            return std::nullopt;
        }
        Scalar depth = facet.offset - dot(facet.w, known->optimum.y);
        if constexpr (!is_exact<Scalar>) {
            const double size = largest_entry(facet.w);
            depth += size * known->optimum.error;
            for (Index i = 0; i < facet.w.size(); ++i) {
                depth += std::abs(facet.w(i) - size * known->optimum.weight(i)) * this->radius(i) * frame_.unit()(i);
            }
        }
        return depth;
    }

    /// The facets of one point plus the cone have the survey's weights as normals, so their depths are known.
    void bound_first_facets(const Survey<Scalar>& survey) {
        this->catch_up();
        Vector<Scalar> ray;
        for (const RayId id : cone_->rays()) {
            this->copy_ray(cone_->ray(id.slot), ray);
            if (this->is_at_infinity(entries(ray))) {
                cone_->depth(id.slot) = -ray(ray.size() - 1);
                continue;
            }
            const Facet<Scalar> facet = frame_.to_halfspace(entries(ray));
            const Vector<Scalar> w = normalized(facet.w);
            for (std::size_t k = 0; k < survey.minima.size(); ++k) {
                if (survey.minima[k] &&
                    largest_entry(moved(w, -1, survey.weights[k])) <= tolerance::of<Scalar>(tolerance::cancellation)) {
                    const Scalar least = *survey.minima[k] - tolerance::of<Scalar>(survey.error);
                    cone_->depth(id.slot) = facet.offset - largest_entry(facet.w) * least;
                }
            }
        }
    }

    Finding<Scalar> escape(lp::Status status, const Vector<Scalar>& ray, Oracle<Scalar>& oracle) const {
        if (status == lp::Status::unbounded) {
            Vector<Scalar> h = normalized(frame_.from_direction(form_.outcome(oracle.ray())));
            if (dot(h, ray) < -tolerance::of<Scalar>(tolerance::direction)) {
                return {std::nullopt, std::move(h), std::nullopt};
            }
        }
        throw NumericalError("it cannot be told whether a weighted sum has a minimum");
    }

    Vector<Scalar> tilt_;
};

} // namespace setopt::detail
