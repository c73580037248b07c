#pragma once

// The dual algorithm (Ehrgott, Löhne and Shao, 2012). It holds the hull of the points and directions found so far,
// which lies inside the image. For a facet w * y >= t of that hull it solves the weighted sum
//
//     minimize w * P u.
//
// If the minimum is t, the facet is one of the image. Otherwise the optimum is a new point. If there is no minimum, the
// LP's ray is a new direction, so that unbounded images and images with lines need nothing more.

#include <setopt/vector/detail/benson/facet_job.hpp>
#include <setopt/vector/detail/benson/hull_image.hpp>
#include <setopt/vector/detail/benson/point_pool.hpp>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>

namespace setopt::detail {

template <Number Scalar>
class InnerApproximation final : public HullImage<Scalar> {
public:
    InnerApproximation(Oracle<Scalar>& oracle, const PayoffTable<Scalar>& payoff, const ImageOptions<Scalar>& request)
        : Base(oracle, payoff, request), job_{coordinates_, payoff.tilt, request.keep_u}, envelope_(payoff.envelope) {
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

    /// As `save` has left it.
    InnerApproximation(Oracle<Scalar>& oracle, const PayoffTable<Scalar>& payoff, const ImageOptions<Scalar>& request,
                       Archive& saved)
        : Base(oracle, payoff, request) {
        transfer(saved);
        job_ = {coordinates_, payoff.tilt, request.keep_u};
        cone_->set_heartbeat(&oracle.heartbeat());
    }

    /// Returns whether it can.
    bool save(Archive& archive) {
        if (this->can_be_saved()) {
            transfer(archive);
        }
        return this->can_be_saved();
    }

    /// Whether a few points have made so many facets that their order matters more than any LP.
    [[nodiscard]] bool needs_pause() const override {
        return patience_ && *patience_ < 0 && is_crowded() && this->is_tolerant() && !this->is_unbounded_;
    }

    void allow_starting_over() {
        constexpr std::int64_t first_patience = 200'000'000; // in the heartbeat's units
        const bool is_allowed = !is_exact<Scalar> && form_.has_interior && is_zero(this->request_.epsilon);
        patience_ = is_allowed ? std::optional(patience_.value_or(first_patience)) : std::nullopt;
    }

    /// Finds most vertices without the hull, and empties that, so that they can come in a better order.
    void start_over(Oracle<Scalar>& oracle, const PayoffTable<Scalar>& payoff) requires(!is_exact<Scalar>) {
        const std::int64_t start = oracle.heartbeat().work();
        Sampler sampler(coordinates_, job_.tilt, job_.keep_u);
        sampler.add_optima(some_normals(), oracle);
        sampler.add_random_optima(oracle);

        const Checkpoint::Edit edit = this->request_.journal.edit();
        former_.crowding = crowding();
        former_.points = this->take_points();
        for (const ImagePoint<double>& point : former_.points) {
            sampler.add(point);
        }
        waiting_ = std::move(sampler.pool);
        this->add_point(waiting_.take_best(*cone_));
        bound_first_facets(payoff);
        cone_->set_heartbeat(&oracle.heartbeat());
        patience_ = (oracle.heartbeat().work() - start) / impatience;
    }

    /// The dearer that is, the later the hull may start over again.
    void add_waiting_points(Oracle<Scalar>& oracle) requires(!is_exact<Scalar>) {
        while (!waiting_.empty()) {
            this->context_.pool.poll(0);
            const Checkpoint::Edit edit = this->request_.journal.edit();
            const std::int64_t start = oracle.heartbeat().work();
            this->add_point(waiting_.take_best(*cone_));
            if (patience_) {
                *patience_ += (oracle.heartbeat().work() - start) / impatience;
            }
            if (!former_.points.empty() && is_crowded() && crowding() > far_worse * former_.crowding) {
                go_back(oracle);
            }
        }
        former_ = {};
    }

    /// To the hull as it was before it started over, for good.
    void go_back(Oracle<Scalar>& oracle) requires(!is_exact<Scalar>) {
        waiting_ = {};
        patience_.reset();
        this->take_points();
        for (ImagePoint<double>& point : std::exchange(former_.points, {})) {
            this->add_point(std::move(point));
            cone_->set_heartbeat(&oracle.heartbeat());
        }
    }

    [[nodiscard]] bool is_known_good(RayId id) override {
        const std::optional<Scalar>& depth = cone_->depth(id.slot);
        return (depth && is_shallow(*depth, cone_->ray(id.slot))) || this->find_cover(id) ||
               is_confirmed_by_envelope(id);
    }

    /// Lowers the facet's depth to what the optima of a walk show, and returns whether that settles it.
    bool is_confirmed_by_envelope([[maybe_unused]] RayId id) {
        if constexpr (!is_exact<Scalar>) {
            if (envelope_.empty()) {
                return false;
            }
            Vector<double> ray;
            this->copy_ray(cone_->ray(id.slot), ray);
            if (const auto known = envelope_.depth(coordinates_.to_halfspace(entries(ray)))) {
                std::optional<double>& depth = cone_->depth(id.slot);
                depth = std::min(depth.value_or(HUGE_VAL), known->measured + known->error);
                return is_shallow(known->measured, entries(ray));
            }
        }
        return false;
    }

    [[nodiscard]] Separation<Scalar> separate(const Vector<Scalar>& ray, Oracle<Scalar>& oracle) const override {
        if (this->request_.lowest) {
            return job_({ray, this->allowed_depth(entries(ray))}, this->request_.lowest);
        }
        WeightedSumCache<Scalar>* cache = this->is_at_infinity(entries(ray)) ? nullptr : this->request_.cache;
        if (cache != nullptr) {
            const Facet<Scalar> facet = coordinates_.to_halfspace(entries(ray));
            if (std::optional<Scalar> depth = cached_depth(facet); depth && is_shallow(*depth, entries(ray))) {
                ++this->context_.counts[Shortcut::cached_sum];
                return {std::move(depth), std::nullopt, std::nullopt};
            }
            cache->approach(facet.w, oracle);
        }
        Separation<Scalar> separation = job_({ray, this->allowed_depth(entries(ray))}, oracle);
        if (cache != nullptr && !separation.cut) {
            cache->confirm(oracle);
        }
        return separation;
    }

    [[nodiscard]] std::function<Separation<Scalar>(const Vector<Scalar>&)>
    separator(Oracle<Scalar>& oracle) const override {
        if (this->request_.cache != nullptr || this->request_.lowest) {
            return Base::separator(oracle);
        }
        return [this, ask = Delegate(job_, oracle)](const Vector<Scalar>& ray) mutable {
            return ask({ray, this->allowed_depth(entries(ray))});
        };
    }

    [[nodiscard]] Crew crew() const override { return Crew::threads_and_ranks; }

    void absorb(RayId ray, Separation<Scalar> separation) override {
        if (cone_->is_alive(ray)) {
            cone_->depth(ray.slot) = std::move(separation.depth);
            if (this->has_exact_signs_ && !separation.cut) {
                this->note_confirmed(ray.slot);
            }
        }
        if (separation.cut) {
            const Heartbeat* const heartbeat = patience_ ? cone_->heartbeat() : nullptr;
            const std::int64_t start = heartbeat != nullptr ? heartbeat->work() : 0;
            this->add({std::move(*separation.cut), std::move(separation.point)}, ray);
            if (heartbeat != nullptr) {
                *patience_ -= heartbeat->work() - start;
            }
        }
    }

private:
    using Base = HullImage<Scalar>;
    using Base::cone_;
    using Base::coordinates_;
    using Base::form_;
    using Base::is_shallow;

    static constexpr std::int64_t impatience = 3;
    static constexpr double far_worse = 3;

    /// The hull before it started over. A checkpoint does without it.
    struct Former {
        std::vector<ImagePoint<double>> points;
        double crowding = 0;
    };

    [[nodiscard]] double crowding() const {
        return static_cast<double>(cone_->ray_count()) / static_cast<double>(this->generators_.size());
    }

    [[nodiscard]] bool is_crowded() const {
        constexpr double facets_a_point = 500;
        return crowding() > facets_a_point;
    }

    void transfer(Archive& archive) {
        this->transfer_hull(archive);
        archive(envelope_, patience_, waiting_);
    }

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

    /// Of open facets, beyond which the missing vertices lie.
    [[nodiscard]] Vectors<Scalar> some_normals() const {
        constexpr std::size_t most = 5000;
        const std::vector<RayId> rays = cone_->rays();
        Vectors<Scalar> normals;
        Vector<Scalar> ray;
        for (std::size_t k = 0; k < rays.size(); k += rays.size() / most + 1) {
            this->copy_ray(cone_->ray(rays[k].slot), ray);
            const std::optional<Scalar>& depth = cone_->depth(rays[k].slot);
            if (!this->is_at_infinity(entries(ray)) && !(depth && is_shallow(*depth, entries(ray)))) {
                normals.push_back(normalized(coordinates_.to_halfspace(entries(ray)).w));
            }
        }
        return normals;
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
                    std::abs(facet.w(i) - size * known->optimum.weight(i)) * this->radii_(i) * coordinates_.unit()(i);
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

    FacetJob<Scalar> job_;
    PointPool waiting_;
    Former former_;
    Envelope envelope_;
    std::optional<std::int64_t> patience_; ///< the work that cuts may still take before it starts over
};

} // namespace setopt::detail
