#pragma once

#include <setopt/vector/detail/benson/approximation.hpp>

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

namespace setopt::detail {

/// The LPs of the dual algorithm: they accept a facet of the hull, or find a point or a direction beyond it.
template <Number Scalar>
struct FacetJob {
    static constexpr JobKind kind = JobKind::facet;
    using Answer = Separation<Scalar>;

    struct Question {
        Vector<Scalar> ray;
        Scalar allowed_depth;

        void transfer(auto& archive) { archive(ray, allowed_depth); }
    };

    NormalizedCoordinates<Scalar> coordinates;
    Vector<Scalar> tilt;
    bool keep_u = false;

    Separation<Scalar> operator()(const Question& question, Oracle<Scalar>& oracle) const {
        const Vector<Scalar>& ray = question.ray;
        const Facet<Scalar> facet = coordinates.to_halfspace(entries(ray));
        const Scalar size = largest_entry(facet.w);
        if (is_zero(size)) {
            return {-ray(ray.size() - 1), std::nullopt, std::nullopt};
        }
        const lp::Status status = oracle.minimize_roughly(facet.w);
        if (status != lp::Status::optimal) {
            return escape(status, ray, oracle);
        }

        Separation<Scalar> separation;
        const auto take_optimum = [&] {
            separation.point = last_optimum(oracle, keep_u);
            separation.cut = coordinates.from_point(separation.point->y);
            return coordinates.separates(ray, *separation.cut, separation.point->error * approximate(size));
        };
        const auto take_depth = [&](double allowed_error) {
            oracle.certify(allowed_error);
            separation.depth = facet.offset - oracle.minimum() + tolerance::of<Scalar>(oracle.error()) * size;
        };
        // In the plane a point inside an edge does no harm, and is not worth a second LP.
        if (const Scalar rough = facet.offset - oracle.minimum();
            facet.w.size() > 2 && rough > question.allowed_depth) {
            take_depth(approximate(rough) / approximate(size) / tolerance::far);

            if (oracle.minimize(facet.w + size * tilt) == lp::Status::optimal && take_optimum()) {
                return separation;
            }
            oracle.support(facet.w);
        }
        // Along an axis, the resolution may be what tells a tiny extent from none.
        const auto weights = std::count_if(facet.w.begin(), facet.w.end(), [](const Scalar& w) { return !is_zero(w); });
        const double resolution = approximate(coordinates.resolution(entries(ray))) / approximate(size);
        take_depth(weights == 1 ? std::min(oracle.allowed_error(), resolution / 2) : oracle.allowed_error());

        if (facet.offset - oracle.minimum() <= question.allowed_depth || !take_optimum()) {
            return {std::move(separation.depth), std::nullopt, std::nullopt};
        }
        return separation;
    }

    /// The same for a set whose optima are given by a function.
    Separation<Scalar> operator()(const Question& question,
                                  const std::function<ImagePoint<Scalar>(const Vector<Scalar>&)>& lowest) const {
        const Vector<Scalar>& ray = question.ray;
        const Facet<Scalar> facet = coordinates.to_halfspace(entries(ray));
        const Scalar size = largest_entry(facet.w);
        if (is_zero(size)) {
            return {-ray(ray.size() - 1), std::nullopt, std::nullopt};
        }
        ImagePoint<Scalar> optimum = lowest(facet.w / size);
        const Scalar depth = facet.offset - facet.w.dot(optimum.y);
        Separation<Scalar> separation{depth + tolerance::of<Scalar>(optimum.error) * size, std::nullopt, std::nullopt};
        const auto take = [&](ImagePoint<Scalar> point) {
            Vector<Scalar> cut = coordinates.from_point(point.y);
            if (coordinates.separates(ray, cut, point.error * approximate(size))) {
                separation.cut = std::move(cut);
                separation.point = std::move(point);
            }
            return separation.cut.has_value();
        };
        if (depth > question.allowed_depth &&
            !(facet.w.size() > 2 && take(lowest(normalized(facet.w / size + tilt))))) {
            take(std::move(optimum));
        }
        return separation;
    }

    void transfer(auto& archive) { archive(coordinates, tilt, keep_u); }

private:
    Separation<Scalar> escape(lp::Status status, const Vector<Scalar>& ray, Oracle<Scalar>& oracle) const {
        if (status == lp::Status::unbounded) {
            Vector<Scalar> h = normalized(coordinates.from_direction(oracle.form().outcome(oracle.ray())));
            if (h.dot(ray) < -tolerance::of<Scalar>(tolerance::direction)) {
                return {std::nullopt, std::move(h), std::nullopt};
            }
        }
        throw NumericalError("it cannot be told whether a weighted sum has a minimum");
    }
};

} // namespace setopt::detail
