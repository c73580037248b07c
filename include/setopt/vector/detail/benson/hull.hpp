#pragma once

#include <setopt/vector/detail/benson/affine_hull.hpp>
#include <setopt/vector/detail/benson/confirmed_facets.hpp>
#include <setopt/vector/detail/benson/hull_epsilon.hpp>
#include <setopt/vector/detail/benson/normalized_cone.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A point or a direction of a hull.
template <Number Scalar>
struct Generator {
    Vector<Scalar> h;                        ///< in normalized coordinates, where it is a cut
    std::optional<ImagePoint<Scalar>> point; ///< absent for a direction
    std::size_t number = 0;                  ///< an identifier that survives a rebuild
};

/// The hull of points and directions, held as the cone of all halfspaces that contain them: cuts are points, and rays
/// are facets.
///
/// In doubles it decides by a tolerance whether a point lies on a facet, which keeps degenerate hulls small. That needs
/// a gap between noise and the least true distance. At the first sign that there is none, the hull is built again from
/// the same points with exact signs, and is thinned at the end.
template <Number Scalar>
class Hull {
public:
    /// It starts empty. The points only set its normalized coordinates.
    Hull(const Workspace<Scalar>& space, const std::vector<ImagePoint<Scalar>>& points,
         const ImageOptions<Scalar>& options)
        : cone(space, points, options), epsilon(options, space.form.cone.has_interior), form_(space.form),
          radii_(Vector<double>::Unit(cone->dimension(), cone->dimension() - 1)) {}

    NormalizedCone<Scalar> cone;
    HullEpsilon<Scalar> epsilon;
    AffineHull<Scalar> affine_hull;
    ConfirmedFacets confirmed; ///< only under exact signs

    /// One for each cut of the cone.
    [[nodiscard]] const std::vector<Generator<Scalar>>& generators() const { return generators_; }
    /// How far the points are from the centre, in each coordinate.
    [[nodiscard]] const Vector<double>& radii() const { return radii_; }
    /// Whether it was given a direction besides the generators of the ordering cone.
    [[nodiscard]] bool is_unbounded() const { return is_unbounded_; }
    /// False after a stop that came in the middle of a cut, or while it was being built again.
    [[nodiscard]] bool is_consistent() const { return !cone->is_torn() && !is_replaying_; }

    void add_point(ImagePoint<Scalar> point) {
        Vector<Scalar> h = cone.coordinates.from_point(point.y);
        add({std::move(h), std::move(point)}, {});
    }

    void add_direction(const Vector<Scalar>& d) { add({cone.coordinates.from_direction(d), std::nullopt}, {}); }

    /// `suspect`, if it is alive, is a facet that the generator is known to violate.
    void add(Generator<Scalar> generator, RayId suspect) {
        generator.number = offered_++;
        note(generator);
        // A tolerance would misjudge a point that is far out, or only just a vertex.
        const bool is_far =
            cone.is_tolerant() && generator.point && approximate(largest_entry(generator.h)) > tolerance::far;
        const bool is_close =
            cone.is_tolerant() && cone->is_alive(suspect) && !cone.is_clear_cut(generator.h, cone->ray(suspect.slot));
        if ((is_far || is_close) && can_be_exact()) {
            generators_.push_back(std::move(generator));
            return rebuild_exactly(is_far ? "a point lies far from the others" : "a point only just passes a facet");
        }
        if (is_close) {
            return;
        }
        // Recorded first, since a stop in the middle of the cut leaves it in force.
        const bool is_of_cone = generator.number < form_.cone.generators.size();
        const Vector<Scalar>& h = generators_.emplace_back(std::move(generator)).h;
        keep_consistent([&] {
            if (!cone->cut(affine_hull.flattened(h), suspect)) {
                require_whole_cone(!is_of_cone);
                generators_.pop_back();
            }
        });
    }

    void catch_up() {
        keep_consistent([&] { cone->catch_up(); });
    }

    /// Restores a saved hull. `lists` are the facets of the first `lists.cut_count` generators; the rest are added.
    void restore(std::vector<Generator<Scalar>> all, ConeLists<Scalar>& lists, bool is_unbounded) {
        const std::vector<Generator<Scalar>> later(all.begin() + lists.cut_count, all.end());
        all.resize(static_cast<std::size_t>(lists.cut_count));
        Vectors<Scalar> cuts;
        for (Generator<Scalar>& generator : all) {
            generator.number = offered_++;
            note(generator);
            cuts.push_back(affine_hull.flattened(generator.h));
        }
        generators_ = std::move(all);
        is_unbounded_ = is_unbounded;
        cone.clear();
        cone->restore(lists, cuts);
        for (const Generator<Scalar>& generator : later) {
            add(generator, {});
        }
    }

    /// Empties the hull of its points, and returns them. Until it has one again, it must not be stopped.
    std::vector<ImagePoint<Scalar>> take_points() {
        std::vector<ImagePoint<Scalar>> points;
        std::vector<Generator<Scalar>> directions;
        for (Generator<Scalar>& generator : std::exchange(generators_, {})) {
            if (generator.point) {
                points.push_back(std::move(*generator.point));
            } else {
                directions.push_back(std::move(generator));
            }
        }
        replay(std::move(directions));
        return points;
    }

    /// Moves the pre-image out of a point.
    std::vector<Indexed<Scalar>> take_u(std::size_t cut) { return std::move(generators_[cut].point->u); }

    /// Whether the ray is the halfspace 0 >= -1, which is no facet.
    [[nodiscard]] bool is_at_infinity(std::span<const Scalar> ray) const {
        const Scalar zero = cone.is_tolerant() ? cone.clear_slack() : Scalar(0);
        return std::all_of(ray.begin(), ray.end() - 1, [&](const Scalar& entry) {
            return is_zero(entry) || (zero > 0 && magnitude(entry) <= zero);
        });
    }

    /// Copies a facet without the residues of rounding.
    void copy_ray(std::span<const Scalar> ray, Vector<Scalar>& copy) const {
        cone.copy_without_residues(ray, copy);
        if (is_at_infinity(ray)) {
            std::fill_n(copy.data(), copy.size() - 1, Scalar(0));
        }
    }

    /// The facets of one point plus the ordering cone have the extreme weights as normals, so that the payoff table
    /// gives their depths.
    void bound_first_facets(const PayoffTable<Scalar>& payoff) {
        catch_up();
        Vector<Scalar> ray;
        for (const RayId id : cone->rays()) {
            copy_ray(cone->ray(id.slot), ray);
            if (is_at_infinity(entries(ray))) {
                cone->depth(id.slot) = -ray(ray.size() - 1);
                continue;
            }
            const Facet<Scalar> facet = cone.coordinates.to_halfspace(entries(ray));
            const Vector<Scalar> w = normalized(facet.w);
            beat(cone->heartbeat(), (is_exact<Scalar> ? 50 : 1) * std::ssize(payoff.minima) * w.size());
            for (std::size_t k = 0; k < payoff.minima.size(); ++k) {
                if (payoff.minima[k] &&
                    largest_entry(w - payoff.weights[k]) <= tolerance::of<Scalar>(tolerance::cancellation)) {
                    const Scalar least = *payoff.minima[k] - tolerance::of<Scalar>(payoff.error);
                    cone->depth(id.slot) = facet.offset - largest_entry(facet.w) * least;
                }
            }
        }
    }

    /// Under the cone {0} the payoff table is a box around the image. That bounds the depths that are not known yet.
    void bound_by_box(const PayoffTable<Scalar>& payoff) {
        constexpr std::size_t most_facets = is_exact<Scalar> ? 10'000 : 200'000; // more would delay a stop
        const auto is_known = [](const std::optional<Scalar>& least) { return least.has_value(); };
        if (!form_.cone.generators.empty() || !is_consistent() || cone->ray_count() > most_facets ||
            !std::ranges::all_of(payoff.weights, is_axis<Scalar>) ||
            std::ranges::count_if(payoff.minima, is_known) != 2 * form_.objective_count()) {
            return;
        }
        for (const RayId id : cone->rays()) {
            const Facet<Scalar> facet = cone.coordinates.to_halfspace(cone->ray(id.slot));
            Scalar depth = facet.offset;
            for (std::size_t k = 0; k < payoff.minima.size(); ++k) {
                depth -= std::max<Scalar>(facet.w.dot(payoff.weights[k]), 0) *
                         (*payoff.minima[k] - tolerance::of<Scalar>(payoff.error));
            }
            cone->depth(id.slot) = cone->depth(id.slot).value_or(depth);
        }
    }

    /// Records an accepted facet, whose depth is known, so that it can stand for others that differ by rounding.
    void note_confirmed([[maybe_unused]] int slot) {
        if constexpr (!is_exact<Scalar>) {
            Vector<double> ray;
            copy_ray(cone->ray(slot), ray);
            const double resolution = cone.coordinates.resolution(entries(ray));
            confirmed.add({std::move(ray), *cone->depth(slot), resolution}, members(slot));
        }
    }

    /// Whether this facet equals a confirmed one up to rounding, and so needs no LP (confirmed_facets.hpp).
    [[nodiscard]] bool find_cover([[maybe_unused]] RayId id) {
        if constexpr (is_exact<Scalar>) {
            return false;
        } else {
            return cone.has_exact_signs && (confirmed.cover_of(id) != nullptr || confirmed.cover(id, members(id.slot)));
        }
    }

    /// The depth that corresponds to an epsilon of 1 at a facet; zero where epsilon has no meaning.
    [[nodiscard]] Scalar depth_per_epsilon(std::span<const Scalar> ray) const {
        return form_.cone.has_interior && is_at_infinity(ray) ? Scalar(0) : epsilon.unit_depth(ray, cone.coordinates);
    }

    /// A facet is accepted if its depth is at most this.
    [[nodiscard]] Scalar allowed_depth(std::span<const Scalar> ray) const {
        const Scalar resolution = cone.coordinates.resolution(ray);
        return epsilon.size > 0 ? std::max<Scalar>(resolution, epsilon.size * epsilon.unit_depth(ray, cone.coordinates))
                                : resolution;
    }

    [[nodiscard]] bool is_accepted(int slot) const {
        const std::optional<Scalar>& depth = cone->depth(slot);
        return depth && *depth <= allowed_depth(cone->ray(slot));
    }

    /// All facets must be accepted anew. Their depths are kept.
    void reopen_facets() {
        confirmed = {};
        cone->newborn() = cone->rays();
    }

    [[nodiscard]] std::vector<const Vector<Scalar>*> outcomes() const {
        std::vector<const Vector<Scalar>*> all;
        for (const Generator<Scalar>& generator : generators_) {
            if (generator.point) {
                all.push_back(&generator.point->y);
            }
        }
        return all;
    }

    /// Throws if a generator of the ordering cone was lost. Very unequal units can bring two within the tolerance.
    static void require_whole_cone(bool is_whole) {
        if (!is_whole) {
            throw NumericalError("rounding has cost the ordering cone a generator");
        }
    }

private:
    [[nodiscard]] std::vector<ConfirmedFacets::Member> members(int slot) const requires(!is_exact<Scalar>) {
        std::vector<ConfirmedFacets::Member> on_facet;
        for (const int cut : cone->incidence(slot)) {
            if (cut < std::ssize(generators_)) {
                on_facet.push_back({generators_[cut].number, &generators_[cut].h});
            }
        }
        return on_facet;
    }

    void note(const Generator<Scalar>& generator) {
        for (Index i = 0; !is_exact<Scalar> && generator.point && i < radii_.size(); ++i) {
            radii_(i) = std::max(radii_(i), std::abs(approximate(generator.h(i))));
        }
        if (!generator.point) {
            is_unbounded_ = is_unbounded_ || ++directions_ > form_.cone.generators.size();
            if (is_unbounded_ && cone.has_exact_signs) {
                throw NumericalError("an image that seemed bounded has a direction outside the cone");
            }
        }
    }

    /// Not with rounded directions or unchecked equations, where exact signs would take rounding for a real dimension.
    [[nodiscard]] bool can_be_exact() const {
        return cone.is_tolerant() && !is_unbounded_ && !form_.cone.has_lines() &&
               (form_.cone.has_interior || cone->lines().empty() || affine_hull.is_complete);
    }

    /// Makes a change to the cone, and builds that again if the tolerance has proved unfit.
    template <class Change>
    void keep_consistent(Change change) {
        if (!cone.is_tolerant()) {
            return change();
        }
        if (const std::optional<std::string> cause = failure_of(change)) {
            return can_be_exact() ? rebuild_exactly(*cause) : rebuild_coarsely(*cause);
        }
        // The tolerance is that much wider at a point far out.
        const bool is_coarse = cone->blur() * largest_entry(radii_) > tolerance::cut_margin * cone.incidence;
        if ((cone.is_blurred() || is_coarse) && can_be_exact()) {
            rebuild_exactly("a point is neither clearly on a facet nor clearly off it");
        }
    }

    /// No LP is solved again: the points stay, and so do the confirmed facets.
    void rebuild_exactly(std::string_view reason) {
        cone.space.context.ladder.climb(Rung::exact_hull, reason);
        for (const RayId id : cone->rays()) {
            if (is_accepted(id.slot)) {
                note_confirmed(id.slot);
            }
        }
        cone.has_exact_signs = true;
        if (affine_hull.is_complete) {
            affine_hull.eliminate();
        }
        replay(std::exchange(generators_, {}));
    }

    /// Where signs cannot be exact, widens the tolerance until the faces are consistent. That costs accuracy.
    void rebuild_coarsely(std::optional<std::string> cause) {
        const std::vector<Generator<Scalar>> all = generators_;
        while (cause) {
            if (cone.incidence > tolerance::accuracy) {
                throw NumericalError("rounding has left the faces of a polyhedron inconsistent");
            }
            cone.space.context.ladder.climb(Rung::coarse_hull, *cause);
            cone.incidence *= tolerance::coarsening;
            generators_.clear();
            cause = failure_of([&] {
                replay(all);
                cone->catch_up();
            });
        }
    }

    /// Builds the cone anew, from these generators.
    void replay(std::vector<Generator<Scalar>> all) {
        Heartbeat* const heartbeat = cone->heartbeat();
        is_replaying_ = true;
        cone.clear();
        bool has_point = false;
        for (Generator<Scalar>& generator : all) {
            has_point = has_point || generator.point;
            if (!cone->cut(affine_hull.flattened(generators_.emplace_back(std::move(generator)).h), {})) {
                generators_.pop_back();
            }
            // A stop is allowed only once the hull has a point, which a partial result needs.
            cone->set_heartbeat(has_point ? heartbeat : nullptr);
        }
        is_replaying_ = false;
    }

    const StandardForm<Scalar>& form_;
    std::vector<Generator<Scalar>> generators_;
    Vector<double> radii_;
    std::size_t offered_ = 0;
    std::size_t directions_ = 0;
    bool is_unbounded_ = false;
    bool is_replaying_ = false;
};

} // namespace setopt::detail
