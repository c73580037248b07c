#pragma once

// The dual algorithm (Ehrgott, Löhne and Shao, 2012). It holds the hull of the points and directions found so far,
// which lies inside the image. For a facet w * y >= t of that hull it solves the weighted sum
//
//     minimize w * P u.
//
// If the minimum is t, the facet is one of the image. Otherwise the optimum is a new point. If there is no minimum, the
// LP's ray is a new direction, so that unbounded images and images with lines need nothing more.

#include <setopt/vector/detail/benson/hull.hpp>

#include <algorithm>
#include <optional>

namespace setopt::detail {

template <Number Scalar>
class InnerApproximation final : public Hull<Scalar> {
public:
    InnerApproximation(Oracle<Scalar>& oracle, const PayoffTable<Scalar>& payoff, const ImageOptions<Scalar>& request)
        : Base(oracle, payoff, request), tilt_(payoff.tilt) {
        for (const Vector<Scalar>& generator : form_.generators) {
            this->add_direction(generator);
        }
        this->add_point(payoff.points.front());
        if (!form_.generators.empty()) {
            bound_first_facets(payoff);
        }
        // A warm start can bring thousands of points.
        cone_->set_heartbeat(request.may_stop ? &oracle.heartbeat() : nullptr);
        for (const Vector<Scalar>& ray : payoff.rays) {
            this->add_direction(form_.outcome(ray));
        }
        for (const Vector<Scalar>& d : payoff.recession ? recession_generators(*payoff.recession) : Vectors<Scalar>()) {
            this->add_direction(d);
        }
        if (!form_.has_interior && request.may_stop) {
            this->catch_up();
            span_affine_hull(oracle);
        }
        for (std::size_t k = 1; k < payoff.points.size(); ++k) {
            this->add_point(payoff.points[k]);
        }
        this->catch_up();
    }

    [[nodiscard]] bool is_known_good(RayId id) override {
        const std::optional<Scalar>& depth = cone_->depth(id.slot);
        return (depth && is_shallow(*depth, cone_->ray(id.slot))) || this->find_cover(id);
    }

    [[nodiscard]] Separation<Scalar> separate(const Vector<Scalar>& ray, Oracle<Scalar>& oracle) const override {
        const Facet<Scalar> facet = coordinates_.to_halfspace(entries(ray));
        const Scalar size = largest_entry(facet.w);
        if (is_zero(size)) {
            return {-ray(ray.size() - 1), std::nullopt, std::nullopt};
        }
        WeightedSumCache<Scalar>* cache = this->request_.cache;
        if (cache != nullptr) {
            if (std::optional<Scalar> depth = cached_depth(facet); depth && is_shallow(*depth, entries(ray))) {
                ++this->context_.counts[Shortcut::cached_sum];
                return {std::move(depth), std::nullopt, std::nullopt};
            }
            cache->approach(facet.w, oracle);
        }
        const lp::Status status = oracle.minimize_roughly(facet.w);
        if (status != lp::Status::optimal) {
            return escape(status, ray, oracle);
        }

        Separation<Scalar> separation;
        const auto take_optimum = [&] {
            separation.point = last_optimum(oracle, this->request_.keep_u);
            separation.cut = coordinates_.from_point(separation.point->y);
            return this->separates(ray, *separation.cut, separation.point->error * approximate(size));
        };
        const auto take_depth = [&](double allowed_error) {
            oracle.certify(allowed_error);
            separation.depth = facet.offset - oracle.minimum() + tolerance::of<Scalar>(oracle.error()) * size;
        };
        // In the plane a point inside an edge does no harm, and is not worth a second LP.
        if (const Scalar rough = facet.offset - oracle.minimum();
            facet.w.size() > 2 && !is_shallow(rough, entries(ray))) {
            take_depth(approximate(rough) / approximate(size) / tolerance::far);

            if (oracle.minimize(facet.w + size * tilt_) == lp::Status::optimal && take_optimum()) {
                return separation;
            }
            oracle.support(facet.w);
        }
        // Along an axis, the resolution may be what tells a tiny extent from none.
        const auto weights = std::count_if(facet.w.begin(), facet.w.end(), [](const Scalar& w) { return !is_zero(w); });
        const double resolution = approximate(coordinates_.resolution(entries(ray))) / approximate(size);
        take_depth(weights == 1 ? std::min(oracle.allowed_error(), resolution / 2) : oracle.allowed_error());

        if (is_shallow(facet.offset - oracle.minimum(), entries(ray)) || !take_optimum()) {
            if (cache != nullptr) {
                cache->confirm(oracle);
            }
            return {std::move(separation.depth), std::nullopt, std::nullopt};
        }
        return separation;
    }

    void absorb(RayId ray, Separation<Scalar> separation) override {
        if (cone_->is_alive(ray)) {
            cone_->depth(ray.slot) = std::move(separation.depth);
            if (this->has_exact_signs_ && !separation.cut) {
                this->note_confirmed(ray.slot);
            }
        }
        if (separation.cut) {
            this->add({std::move(*separation.cut), std::move(separation.point)}, ray);
        }
    }

private:
    using Base = Hull<Scalar>;
    using Base::cone_;
    using Base::coordinates_;
    using Base::form_;
    using Base::is_shallow;

    /// Under a cone without interior the hull may be flat. Looks to both sides of each of its equations until all are
    /// true.
    void span_affine_hull(Oracle<Scalar>& oracle) {
        Vector<Scalar> line;
        for (std::size_t side = 0; side < 2 * cone_->lines().size();) {
            const std::size_t before = cone_->lines().size();
            this->copy_ray(entries(cone_->lines()[side / 2]), line);
            line *= Scalar(side % 2 == 0 ? 1 : -1);
            Separation<Scalar> separation = separate(line, oracle);
            this->affine_hull_.sides.emplace_back(line, separation.depth.value_or(0));
            absorb({}, std::move(separation));
            this->catch_up();
            side = cone_->lines().size() < before ? 0 : side + 1;
            this->affine_hull_.sides.resize(side);
        }
        this->affine_hull_.is_complete = true;
    }

    /// A bound from an earlier LP for nearly the same weight.
    [[nodiscard]] std::optional<Scalar> cached_depth(const Facet<Scalar>& facet) const {
        const WeightedSum<Scalar>* known = this->request_.cache->find(facet.w);
        if (known == nullptr) {
            return std::nullopt;
        }
        Scalar depth = facet.offset - facet.w.dot(known->optimum.y);
        if constexpr (!is_exact<Scalar>) {
            const double size = largest_entry(facet.w);
            depth += size * known->optimum.error;
            for (Index i = 0; i < facet.w.size(); ++i) {
                depth +=
                    std::abs(facet.w(i) - size * known->optimum.weight(i)) * this->radius(i) * coordinates_.unit()(i);
            }
        }
        return depth;
    }

    /// The facets of one point plus the cone have the extreme weights as normals, so their depths are known.
    void bound_first_facets(const PayoffTable<Scalar>& payoff) {
        this->catch_up();
        Vector<Scalar> ray;
        for (const RayId id : cone_->rays()) {
            this->copy_ray(cone_->ray(id.slot), ray);
            if (this->is_at_infinity(entries(ray))) {
                cone_->depth(id.slot) = -ray(ray.size() - 1);
                continue;
            }
            const Facet<Scalar> facet = coordinates_.to_halfspace(entries(ray));
            const Vector<Scalar> w = normalized(facet.w);
            for (std::size_t k = 0; k < payoff.minima.size(); ++k) {
                if (payoff.minima[k] &&
                    largest_entry(w - payoff.weights[k]) <= tolerance::of<Scalar>(tolerance::cancellation)) {
                    const Scalar least = *payoff.minima[k] - tolerance::of<Scalar>(payoff.error);
                    cone_->depth(id.slot) = facet.offset - largest_entry(facet.w) * least;
                }
            }
        }
    }

    Separation<Scalar> escape(lp::Status status, const Vector<Scalar>& ray, Oracle<Scalar>& oracle) const {
        if (status == lp::Status::unbounded) {
            Vector<Scalar> h = normalized(coordinates_.from_direction(form_.outcome(oracle.ray())));
            if (h.dot(ray) < -tolerance::of<Scalar>(tolerance::direction)) {
                return {std::nullopt, std::move(h), std::nullopt};
            }
        }
        throw NumericalError("it cannot be told whether a weighted sum has a minimum");
    }

    Vector<Scalar> tilt_;
};

} // namespace setopt::detail
