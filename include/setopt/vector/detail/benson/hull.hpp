#pragma once

#include <setopt/vector/detail/benson/affine_hull.hpp>
#include <setopt/vector/detail/benson/approximation.hpp>
#include <setopt/vector/detail/benson/confirmed_facets.hpp>
#include <setopt/vector/detail/benson/stretch.hpp>

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

namespace setopt::detail {

/// The hull of points and directions, held as the cone of all halfspaces that contain them: cuts are points, and rays
/// are facets.
///
/// In doubles it decides by a tolerance whether a point lies on a facet, which keeps degenerate hulls small. That needs
/// a gap between noise and the least true distance. At the first sign that there is none, the hull is built again from
/// the same points with exact signs, and is thinned at the end.
template <Number Scalar>
class Hull : public Approximation<Scalar> {
public:
    using Approximation<Scalar>::Approximation;

    void add_point(ImagePoint<Scalar> point) {
        Vector<Scalar> h = coordinates_.from_point(point.y);
        add({std::move(h), std::move(point)}, {});
    }

    void add_direction(const Vector<Scalar>& d) { add({coordinates_.from_direction(d), std::nullopt}, {}); }

    void catch_up() override {
        keep_consistent([&] { cone_->catch_up(); });
    }

    void copy_ray(std::span<const Scalar> ray, Vector<Scalar>& copy) const override {
        Base::copy_ray(ray, copy);
        if (is_at_infinity(ray)) {
            std::fill_n(copy.data(), copy.size() - 1, Scalar(0));
        }
    }

    [[nodiscard]] Scalar depth_per_epsilon(std::span<const Scalar> ray) const override {
        if (!form_.has_interior) {
            return centre_.size() == 0
                       ? Scalar(0)
                       : stretch_ * lifted_centre_.dot(Vector<Scalar>::Map(ray.data(), std::ssize(ray))) /
                             this->request_.epsilon;
        }
        Scalar sum = 0;
        for (Index i = 0; i < form_.epsilon_step.size(); ++i) {
            if (!is_zero(ray[i])) {
                sum += ray[i] * form_.epsilon_step(i) / coordinates_.unit()(i);
            }
        }
        return is_at_infinity(ray) ? Scalar(0) : sum;
    }

    /// Without an interior: stretches about the middle of the points so far, by a `multiple` of what epsilon allows,
    /// and opens all facets again. Their depths are kept.
    void recentre(int multiple) {
        centre_ = middle_of(outcomes());
        lifted_centre_ = coordinates_.from_point(centre_);
        stretch_ = multiple * allowed_stretch();
        confirmed_ = {};
        cone_->newborn() = cone_->rays();
    }

    /// Whether the points have spread so far since then that the stretch is too large.
    [[nodiscard]] bool is_overstretched() const { return allowed_stretch() < stretch_; }

    void count(Progress& progress) const override {
        progress.vertices = generators_.size() - form_.generators.size();
        progress.facets = cone_->ray_count() - 1;
    }

protected:
    using Base = Approximation<Scalar>;
    using Base::cone_;
    using Base::coordinates_;
    using Base::form_;

    /// A cut, in normalized coordinates. It stands for a direction if it has no point.
    struct Generator {
        Vector<Scalar> h;
        std::optional<ImagePoint<Scalar>> point;
        std::size_t number = 0;

        void transfer(auto& archive) { archive(h, point, number); }
    };

    /// `suspect`, if it is alive, is a facet that the generator is known to pass.
    void add(Generator generator, RayId suspect) {
        generator.number = offered_++;
        bool is_close_call = false;
        if constexpr (!is_exact<Scalar>) {
            is_close_call = note_and_is_close_call(generator, suspect);
            if (is_close_call && can_be_exact()) {
                generators_.push_back(std::move(generator));
                return rebuild_exactly();
            }
        }
        if (is_close_call && cone_->is_alive(suspect) && !this->is_clear_cut(generator.h, cone_->ray(suspect.slot))) {
            return;
        }
        // Recorded first, since a stop in the middle of the cut leaves it in force.
        const bool is_of_cone = generator.number < form_.generators.size();
        const Vector<Scalar>& h = generators_.emplace_back(std::move(generator)).h;
        keep_consistent([&] {
            if (!cone_->cut(affine_hull_.flattened(h), suspect)) {
                require_whole_cone(!is_of_cone);
                generators_.pop_back();
            }
        });
    }

    /// The halfspace 0 >= -1, which is a ray but no facet.
    [[nodiscard]] bool is_at_infinity(std::span<const Scalar> ray) const {
        const auto zero = tolerance::of<Scalar>(this->is_tolerant() ? tolerance::cut_margin * this->incidence_ : 0);
        return std::ranges::all_of(ray.first(ray.size() - 1), [&](const Scalar& entry) {
            return is_exact<Scalar> ? is_zero(entry) : magnitude(entry) <= zero;
        });
    }

    [[nodiscard]] bool is_shallow(const Scalar& depth, std::span<const Scalar> ray) const {
        return depth <= allowed_depth(ray);
    }

    [[nodiscard]] Scalar allowed_depth(std::span<const Scalar> ray) const {
        const Scalar& epsilon = this->request_.epsilon;
        const Scalar resolution = coordinates_.resolution(ray);
        return epsilon > 0 ? std::max<Scalar>(resolution, epsilon * depth_per_epsilon(ray)) : resolution;
    }

    /// Not after a stop that came while the cone was torn, or being built again.
    [[nodiscard]] bool can_be_saved() const { return !cone_->is_torn() && !is_replaying_; }

    void transfer_hull(Archive& archive) {
        Scalar epsilon = this->request_.epsilon;
        Vector<Scalar> step = form_.epsilon_step;
        bool is_incremental = cone_->is_incremental();
        std::vector<RayId> unanswered = this->under_way;
        archive(epsilon, step, is_incremental, unanswered, coordinates_, this->incidence_, this->has_exact_signs_,
                generators_, affine_hull_, is_unbounded_, radii_, confirmed_, offered_, directions_);
        if (!archive.is_reading()) {
            return cone_->transfer(archive);
        }
        if constexpr (!is_exact<Scalar>) {
            if (this->has_exact_signs_) {
                cone_ = make_exact_cone(cone_->dimension(), this->pool());
            }
        }
        if (is_incremental != cone_->is_incremental()) {
            this->request_.journal.refuse("was made with another enumeration back end");
        }
        cone_->transfer(archive);
        generators_.resize(static_cast<std::size_t>(cone_->cut_count())); // a stop may have come before the last cut
        cone_->newborn().insert(cone_->newborn().end(), unanswered.begin(), unanswered.end());
        if (epsilon != this->request_.epsilon || step != form_.epsilon_step) {
            confirmed_ = {};
            cone_->newborn() = cone_->rays();
        }
    }

    /// Its depth must be known.
    void note_confirmed([[maybe_unused]] int slot) {
        if constexpr (!is_exact<Scalar>) {
            Vector<double> ray;
            copy_ray(cone_->ray(slot), ray);
            const double resolution = coordinates_.resolution(entries(ray));
            confirmed_.add({std::move(ray), *cone_->depth(slot), resolution}, members(slot));
        }
    }

    [[nodiscard]] bool find_cover([[maybe_unused]] RayId id) {
        if constexpr (is_exact<Scalar>) {
            return false;
        } else {
            return this->has_exact_signs_ && (is_covered(id) || confirmed_.cover(id, members(id.slot)));
        }
    }

    /// Empties the hull of its points, and returns them. Until it has one again, it must not be stopped.
    std::vector<ImagePoint<Scalar>> take_points() {
        std::vector<ImagePoint<Scalar>> points;
        std::vector<Generator> directions;
        for (Generator& generator : std::exchange(generators_, {})) {
            if (generator.point) {
                points.push_back(std::move(*generator.point));
            } else {
                directions.push_back(std::move(generator));
            }
        }
        replay(this->context_.backends.make_cone(cone_->dimension(), {this->incidence_}, this->pool()),
               std::move(directions));
        return points;
    }

    /// Each generator of the cone is extreme, but lopsided units can bring two within the tolerance of each other.
    static void require_whole_cone(bool is_whole) {
        if (!is_whole) {
            throw NumericalError("rounding has cost the ordering cone a generator");
        }
    }

    std::vector<Generator> generators_;
    AffineHull<Scalar> affine_hull_;
    bool is_unbounded_ = false;
    Vector<double> radii_ = Vector<double>::Unit(form_.objective_count() + 1,
                                                 form_.objective_count()); ///< how far the points are from the centre
    ConfirmedFacets confirmed_;
    Vector<Scalar> centre_; ///< of the stretch, if there is one

private:
    [[nodiscard]] std::vector<const Vector<Scalar>*> outcomes() const {
        std::vector<const Vector<Scalar>*> all;
        for (const Generator& generator : generators_) {
            if (generator.point) {
                all.push_back(&generator.point->y);
            }
        }
        return all;
    }

    [[nodiscard]] Scalar allowed_stretch() const {
        const std::vector<const Vector<Scalar>*> all = outcomes();
        return largest_stretch<Scalar>(
            std::ssize(all), [&](Index k) -> const Vector<Scalar>& { return *all[k]; }, centre_,
            form_.epsilon_step* this->request_.epsilon);
    }

    [[nodiscard]] bool is_covered(RayId id) const override { return confirmed_.cover_of(id) != nullptr; }

    [[nodiscard]] std::vector<ConfirmedFacets::Member> members(int slot) const requires(!is_exact<Scalar>) {
        std::vector<ConfirmedFacets::Member> on_facet;
        for (const int cut : cone_->incidence(slot)) {
            if (cut < std::ssize(generators_)) {
                on_facet.push_back({generators_[cut].number, &generators_[cut].h});
            }
        }
        return on_facet;
    }

    /// Notes the generator, and tells whether a tolerance would misjudge it: if it is far out, or only just a vertex.
    bool note_and_is_close_call(const Generator& generator, RayId suspect) {
        if (!generator.point) {
            is_unbounded_ = is_unbounded_ || ++directions_ > form_.generators.size();
            if (is_unbounded_ && this->has_exact_signs_) {
                throw NumericalError("an image that seemed bounded has a direction outside the cone");
            }
        }
        if (generator.point) {
            radii_ = radii_.cwiseMax(generator.h.cwiseAbs());
        }
        return this->is_tolerant() &&
               ((generator.point && largest_entry(generator.h) > tolerance::far) ||
                (cone_->is_alive(suspect) && !this->is_clear_cut(generator.h, cone_->ray(suspect.slot))));
    }

    /// Taken as they stand, rounded directions would span more than they should, and so would points that may be flat.
    [[nodiscard]] bool can_be_exact() const {
        return this->is_tolerant() && !is_unbounded_ && !form_.has_lines() &&
               (form_.has_interior || cone_->lines().empty() || affine_hull_.is_complete);
    }

    template <class Change>
    void keep_consistent(Change change) {
        try {
            change();
        } catch (const NumericalError&) {
            if (!this->is_tolerant()) {
                throw;
            }
            return can_be_exact() ? rebuild_exactly() : rebuild_coarsely();
        }
        // The tolerance is that much wider at a point far out.
        const bool is_coarse = cone_->blur() * largest_entry(radii_) > tolerance::cut_margin * this->incidence_;
        if ((this->is_blurred() || is_coarse) && can_be_exact()) {
            rebuild_exactly();
        }
    }

    /// No LP is solved again: the points stay, and so do the confirmed facets.
    void rebuild_exactly() {
        if constexpr (!is_exact<Scalar>) {
            ++this->context_.counts.exact_hulls;
            for (const RayId id : cone_->rays()) {
                if (const auto& depth = cone_->depth(id.slot); depth && is_shallow(*depth, cone_->ray(id.slot))) {
                    note_confirmed(id.slot);
                }
            }
            this->has_exact_signs_ = true;
            if (affine_hull_.is_complete) {
                affine_hull_.eliminate();
            }
            replay(make_exact_cone(cone_->dimension(), this->pool()), std::exchange(generators_, {}));
        }
    }

    /// Where signs cannot be exact, a wider tolerance may find a gap. What it blurs counts against the accuracy.
    void rebuild_coarsely() {
        if (this->incidence_ > tolerance::accuracy) {
            throw NumericalError("rounding has left the faces of a polyhedron inconsistent");
        }
        const std::vector<Generator> all = std::exchange(generators_, {});
        while (true) {
            try {
                this->incidence_ *= tolerance::coarsening;
                generators_.clear();
                replay(this->context_.backends.make_cone(cone_->dimension(), {this->incidence_}, this->pool()), all);
                return cone_->catch_up();
            } catch (const NumericalError&) {
                if (this->incidence_ > tolerance::accuracy) {
                    throw;
                }
            }
        }
    }

    void replay(std::unique_ptr<ShrinkingCone<Scalar>> fresh, std::vector<Generator> all) {
        Heartbeat* const heartbeat = cone_->heartbeat();
        is_replaying_ = true;
        fresh->follow(*cone_);
        cone_ = std::move(fresh);
        bool has_point = false;
        for (Generator& generator : all) {
            has_point = has_point || generator.point;
            if (!cone_->cut(affine_hull_.flattened(generators_.emplace_back(std::move(generator)).h), {})) {
                generators_.pop_back();
            }
            // A stop may come once there is something to hand over.
            cone_->set_heartbeat(has_point ? heartbeat : nullptr);
        }
        is_replaying_ = false;
    }

    std::size_t offered_ = 0;
    std::size_t directions_ = 0;
    bool is_replaying_ = false;
    Vector<Scalar> lifted_centre_;
    Scalar stretch_ = 0;
};

} // namespace setopt::detail
