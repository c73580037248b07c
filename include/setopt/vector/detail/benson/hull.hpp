#pragma once

#include <setopt/enumeration/detail/cut_roles.hpp>
#include <setopt/vector/detail/benson/affine_hull.hpp>
#include <setopt/vector/detail/benson/approximation.hpp>
#include <setopt/vector/detail/benson/confirmed_facets.hpp>
#include <setopt/vector/detail/benson/stretch.hpp>
#include <setopt/vector/detail/benson/thinning.hpp>

#include <algorithm>
#include <cassert>
#include <memory>
#include <optional>
#include <vector>

namespace setopt::detail {

/// A basis of the span of `vectors`, in reduced echelon form with the largest entries as pivots.
template <Number Scalar>
Vectors<Scalar> basis_of(Vectors<Scalar> vectors, const Scalar& zero) {
    for (std::size_t rank = 0; rank < vectors.size(); ++rank) {
        const auto is_smaller = [](const auto& left, const auto& right) {
            return largest_entry(left) < largest_entry(right);
        };
        std::iter_swap(vectors.begin() + static_cast<Index>(rank),
                       std::max_element(vectors.begin() + static_cast<Index>(rank), vectors.end(), is_smaller));
        const Scalar largest = largest_entry(vectors[rank]);
        if (largest <= zero) {
            vectors.resize(rank);
            break;
        }
        Index pivot = 0;
        while (magnitude(vectors[rank](pivot)) != largest) {
            ++pivot;
        }
        vectors[rank] = vectors[rank] * (1 / vectors[rank](pivot));
        for (std::size_t other = 0; other < vectors.size(); ++other) {
            if (other != rank) {
                vectors[other] = vectors[other] - vectors[other](pivot) * vectors[rank];
            }
        }
    }
    return vectors;
}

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

    /// It spends this object. The accuracy covers the depths of the facets only if the hull `is_whole`.
    Image<Scalar> take_image(bool is_whole) {
        Image<Scalar> image;
        image.unit = coordinates_.unit();
        const std::vector<int> place_of_cut = take_generators(image);
        const bool may_thin = this->needs_thinning();
        Vector<Scalar> ray;
        for (const RayId id : cone_->rays()) {
            copy_ray(cone_->ray(id.slot), ray);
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
            Base::copy_ray(entries(line), ray);
            image.equations.push_back(coordinates_.to_halfspace(entries(ray)));
            image.equations.back().vertices = {0};
        }
        image.centre = is_whole ? centre_ : Vector<Scalar>();
        if constexpr (!is_exact<Scalar>) {
            assess(image, is_whole);
        }
        return image;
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
        image.remains = std::shared_ptr<const void>(std::move(cone_));
        return image;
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

    /// How far the points are from the centre, in normalized coordinates.
    [[nodiscard]] double radius(Index i) const { return radii_(i); }

    [[nodiscard]] bool is_shallow(const Scalar& depth, std::span<const Scalar> ray) const {
        const Scalar& epsilon = this->request_.epsilon;
        return depth <= coordinates_.resolution(ray) || (epsilon > 0 && depth <= epsilon * depth_per_epsilon(ray));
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

    AffineHull<Scalar> affine_hull_;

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

    [[nodiscard]] Vector<Scalar> direction_of(const Vector<Scalar>& h) const {
        Vector<Scalar> clean;
        Base::copy_ray(entries(normalized(h)), clean);
        return coordinates_.to_direction(entries(clean));
    }

    /// Each generator of the cone is extreme, but lopsided units can bring two within the tolerance of each other.
    static void require_whole_cone(bool is_whole) {
        if (!is_whole) {
            throw NumericalError("rounding has cost the ordering cone a generator");
        }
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
    }

    void assess(Image<double>& image, bool is_whole) const requires(!is_exact<Scalar>) {
        const bool is_thin =
            !form_.has_interior && is_too_thin(image, form_, Extents(form_, image.vertices, this->least_extents()));
        if (is_thin && is_whole) {
            throw NumericalError("a set is too thin for its facets to show its corners");
        }
        const Vector<double> moved_by =
            is_thin ? Vector<double>(coordinates_.resolutions()) : this->thin(image, largest_entry(radii_));
        const Extents extents(form_, image.vertices, this->least_extents());
        const Vector<double> relative = extents.unit.cwiseQuotient(coordinates_.unit());
        double lost = 0;
        for (const RayId id : is_whole ? cone_->rays() : std::vector<RayId>()) {
            const ConfirmedFacets::Cover* cover = confirmed_.cover_of(id);
            const std::span<const double> ray =
                cover != nullptr ? entries(confirmed_.halfspace(*cover)) : cone_->ray(id.slot);
            const double depth = cover != nullptr ? cover->depth : cone_->depth(id.slot).value_or(HUGE_VAL);
            if (!is_at_infinity(ray)) {
                const double size = Vector<double>::Map(ray.data(), relative.size()).cwiseAbs().dot(relative);
                const double allowed = this->request_.epsilon > 0 ? this->request_.epsilon * depth_per_epsilon(ray) : 0;
                lost = std::max(lost, (depth - allowed) / size);
            }
        }
        for (const auto& [side, depth] : affine_hull_.sides) {
            lost = std::max(lost, depth / side.head(relative.size()).cwiseAbs().dot(relative));
        }
        image.accuracy.error = lost + extents.measure([&](Index i) { return moved_by(i); });
        add_vertex_errors(image, form_, extents);
    }

    /// Returns the number of the vertex or the direction that each cut is, or -1.
    std::vector<int> take_generators(Image<Scalar>& image) {
        const std::vector<CutRole> roles = cut_roles(*cone_);
        assert(roles.size() == generators_.size());
        std::vector<int> place_of_cut(roles.size(), -1);
        Vectors<Scalar> in_lines;
        for (std::size_t cut = 0; cut < roles.size(); ++cut) {
            auto& [h, point, number] = generators_[cut];
            if (roles[cut] == CutRole::facet && point) {
                place_of_cut[cut] = static_cast<int>(image.vertices.size());
                image.vertices.push_back(std::move(*point));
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

    std::vector<Generator> generators_;
    std::size_t offered_ = 0;
    std::size_t directions_ = 0;
    bool is_unbounded_ = false;
    Vector<double> radii_ = Vector<double>::Unit(form_.objective_count() + 1, form_.objective_count());
    ConfirmedFacets confirmed_;
    Vector<Scalar> centre_; ///< of the stretch, if there is one
    Vector<Scalar> lifted_centre_;
    Scalar stretch_ = 0;
};

} // namespace setopt::detail
