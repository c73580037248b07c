#pragma once

// The control of phase 1, once the payoff table is known:
//
//     first pass    from a checkpoint's hull or points, or by the primal algorithm, or by the dual one after a walk
//     second pass   by the dual algorithm from the vertices found, if the first has misjudged the image's extents

#include <setopt/vector/detail/benson/loop.hpp>
#include <setopt/vector/detail/benson/outer_approximation.hpp>
#include <setopt/vector/detail/stored_fields.hpp>

#include <algorithm>
#include <cassert>
#include <iterator>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// The form for the primal algorithm: ordered by the image's recession cone, which has these normals. Distances are
/// along the user's c where epsilon makes that matter and c is not too lopsided for an LP.
template <Number Scalar>
StandardForm<Scalar> ordered_by(const Vectors<Scalar>& normals, StandardForm<Scalar> form,
                                const ImageOptions<Scalar>& options) {
    form.cone.normals = normals;
    const Vector<Scalar> c = normalized(options.epsilon_step);
    const auto is_well_inside = [&](const Vector<Scalar>& z) {
        return z.dot(c) * Scalar(tolerance::lopsided) > z.dot(form.cone.c);
    };
    if (options.epsilon > 0 && std::all_of(normals.begin(), normals.end(), is_well_inside)) {
        form.cone.c = c;
    }
    return form;
}

/// Finds the upper image by the algorithm that the options ask for. It outlives a stop, to hand over what it has found.
template <Number Scalar>
class ImageSearch {
public:
    /// The table must have a point.
    ImageSearch(Oracle<Scalar>& oracle, const PayoffTable<Scalar>& payoff, const ImageOptions<Scalar>& options)
        : oracle_(oracle), space_(oracle.space), payoff_(payoff), options_(options) {
        assert(!payoff.points.empty());
    }

    Image<Scalar> run() {
        Image<Scalar> image = first_pass();
        if (!image.accuracy.is_enough() || image.has_unclear_extent) {
            space_.context.ladder.climb(Rung::second_pass, image.has_unclear_extent
                                                               ? "an objective may or may not have an extent"
                                                               : "the first was not accurate enough");
            image = dual_from(std::move(image.vertices), image.has_unclear_extent);
        }
        return image;
    }

    /// After a stop: the hull of the points found. If that would take more than a moment, the points alone.
    Image<Scalar> take_partial_result() {
        std::optional<Scalar> gap;
        if (outer_) {
            gap = outer_->gap();
            points_ = outer_->take_points();
        }
        const bool has_hull = inner_ || winds_up_in_time();
        if (has_hull && !outer_) {
            inner_->hull.bound_by_box(payoff_);
            gap = inner_->gap();
        }
        const bool is_stretched = gap && !space_.form.cone.has_interior;
        Vector<Scalar> centre = is_stretched ? middle_of(inner_->hull.outcomes()) : Vector<Scalar>();
        Image<Scalar> image = has_hull ? take_partial_image(inner_->hull) : take_bare_points();
        image.centre = std::move(centre);
        image.gap = std::move(gap);
        return image;
    }

private:
    /// Builds the hull that a stop has come before.
    bool winds_up_in_time() {
        try {
            start_hull(payoff_, {.epsilon_step = options_.epsilon_step, .winding_up = &winding_up_});
            for (const ImagePoint<Scalar>& point : points_) {
                winding_up_(is_exact<Scalar> ? 20'000 : 2'000);
                inner_->hull.add_point(point);
            }
            inner_->catch_up();
            return true;
        } catch (const Stopped&) {
            return false;
        }
    }

    Image<Scalar> take_bare_points() {
        std::vector<ImagePoint<Scalar>> points = std::move(points_);
        if constexpr (!is_exact<Scalar>) {
            std::ranges::move(walk_.take_points(), std::back_inserter(points));
        }
        if (!outer_) { // whose points begin with these
            points.insert(points.end(), payoff_.points.begin(), payoff_.points.end());
        }
        Vectors<Scalar> directions = space_.form.cone.generators;
        for (const Vector<Scalar>& ray : payoff_.rays) {
            directions.push_back(space_.form.outcome(ray));
        }
        return image_without_facets(std::move(points), std::move(directions), {space_, payoff_.points, {}});
    }

    Image<Scalar> first_pass() {
        if (SavedHull<Scalar> saved; journal_.restore("hull", saved)) {
            inner_ = std::make_unique<InnerApproximation<Scalar>>(space_, payoff_, options_);
            restore_hull(std::move(saved), *inner_, oracle_);
            return complete_hull();
        }
        if (journal_.restore("points", points_)) {
            return dual_from(std::move(points_));
        }
        // The primal algorithm measures along c, from a vertex. An image that is the whole space has nothing to cut.
        const ScaledCone<Scalar>& cone = space_.form.cone;
        if (space_.context.options.algorithm == Algorithm::primal && cone.has_interior && !cone.has_lines() &&
            !payoff_.weights.empty()) {
            // An LP's error bounds its value, but not the halfspace that its duals give. And the point for an accepted
            // vertex need not be a vertex of the image: just short of one, its decision can be beaten by far.
            const bool needs_vertices = options_.epsilon > 0 && !space_.form.decisions.empty();
            if (!space_.form.conditioning.is_wide && !needs_vertices) {
                return primal();
            }
            space_.context.ladder.climb(Rung::dual_algorithm, needs_vertices
                                                                  ? "phase 2 needs true vertices under an epsilon"
                                                                  : "the problem's numbers differ too much in size");
        }
        walk_front();
        start_hull(payoff_, options_);
        return complete_hull();
    }

    /// With two objectives, finds the vertices by the parametric simplex method. Not under an epsilon, which needs few.
    void walk_front() {
        if constexpr (!is_exact<Scalar>) {
            journal_.restore("walk", walk_);
            if (is_zero(options_.epsilon) && payoff_.rays.empty() && oracle_.can_advance()) {
                const auto walk = [&] { walk_.run(oracle_, payoff_, options_.keep_u, journal_); };
                journal_.track("walk", walk, walk_);
            }
        }
    }

    /// Builds `inner_` from the table and the walk's points. A stop leaves `inner_` null and the walk untouched.
    void start_hull(const PayoffTable<Scalar>& start, const ImageOptions<Scalar>& options) {
        auto inner = std::make_unique<InnerApproximation<Scalar>>(space_, start, options);
        inner->start(start, oracle_);
        inner_ = std::move(inner);
        if constexpr (!is_exact<Scalar>) {
            add_walked_points(walk_.take_points());
        }
    }

    /// The heartbeat is off meanwhile, since a stop would lose the points not yet added.
    void add_walked_points(std::vector<ImagePoint<double>> points) requires(!is_exact<Scalar>) {
        Heartbeat* const heartbeat = inner_->cone().heartbeat();
        inner_->cone().set_heartbeat(nullptr);
        for (ImagePoint<double>& point : points) {
            inner_->envelope.add(point);
            inner_->hull.add_point(std::move(point));
        }
        inner_->catch_up();
        for (const RayId id : points.empty() ? std::vector<RayId>() : inner_->cone().rays()) {
            inner_->is_confirmed_by_envelope(id);
        }
        inner_->cone().set_heartbeat(heartbeat);
    }

    /// The dual algorithm, from points that an earlier pass has found.
    Image<Scalar> dual_from(std::vector<ImagePoint<Scalar>> points, [[maybe_unused]] bool is_unclear = false) {
        inner_.reset();
        outer_.reset();
        points_ = std::move(points);
        PayoffTable<Scalar> known = payoff_;
        known.points.insert(known.points.end(), points_.begin(), points_.end());
        if constexpr (!is_exact<Scalar>) {
            resolve_to_extents(oracle_, known.points, is_unclear);
        }
        start_hull(known, options_);
        return complete_hull();
    }

    /// Runs Benson's loop to the end. The finished hull is saved only if a smaller epsilon could go on from it.
    Image<Scalar> complete_hull() {
        Image<Scalar> image;
        const auto finish = [&] {
            const bool is_stretched = !space_.form.cone.has_interior && options_.epsilon > 0;
            settle_deep_facets();
            is_stretched ? settle_stretched_facets() : settle_facets();
            image = bare_image(inner_->hull, true, &space_.heartbeat());
        };
        const auto save = [&] { return inner_->hull.is_consistent() ? as_record(saved_hull(*inner_, oracle_)) : ""; };
        journal_.track_by("hull", finish, save, options_.epsilon > 0);
        return with_pre_images(inner_->hull, std::move(image));
    }

    /// The loop keeps to one part of the image until that is done. Where LPs are long, passes that take only the
    /// deepest facets come first, so that a stop finds the whole image rough, and has a gap to state.
    void settle_deep_facets() {
        constexpr int passes = 4;
        constexpr Index few_objectives = 6; // with more, this order makes the hull swell
        const bool has_long_lps = oracle_.has_all_workers() ||
                                  space_.heartbeat().work() > space_.context.long_lp * std::ssize(payoff_.points);
        if (is_exact<Scalar> || !options_.uses_pool || !has_long_lps || !payoff_.rays.empty() ||
            space_.form.objective_count() > few_objectives) {
            return;
        }
        Hull<Scalar>& hull = inner_->hull;
        for (int pass = 1; pass <= passes; ++pass) {
            if (!space_.form.cone.has_interior && options_.epsilon > 0) {
                hull.epsilon.recentre(hull.outcomes(), 1, hull.cone.coordinates);
            }
            hull.bound_by_box(payoff_);
            inner_->roughness = std::pow(0.25, pass);
            benson(*inner_, oracle_);
            const Checkpoint::Edit edit = journal_.edit();
            hull.cone->newborn() = hull.cone->rays();
        }
        inner_->roughness = 0;
    }

    /// Benson's loop, with the restarts of restart.hpp.
    void settle_facets() {
        if constexpr (is_exact<Scalar>) {
            benson(*inner_, oracle_);
        } else {
            Restart& restart = inner_->restart;
            const bool may_restart = space_.form.cone.has_interior && options_.epsilon == 0;
            restart.budget = may_restart ? std::optional(restart.budget.value_or(Restart::first_budget)) : std::nullopt;
            while (true) {
                restart.add_waiting_points(inner_->hull, journal_);
                benson(*inner_, oracle_);
                if (!inner_->needs_pause()) {
                    return;
                }
                restart.begin(inner_->hull, oracle_, payoff_, options_);
            }
        }
    }

    /// For an epsilon under a cone without interior (stretch.hpp). Passes with a larger epsilon first find a centre,
    /// without which some facets would be resolved far too finely.
    void settle_stretched_facets() {
        Hull<Scalar>& hull = inner_->hull;
        for (int multiple = 16; multiple > 0 || hull.epsilon.is_overstretched(hull.outcomes()); multiple /= 4) {
            hull.epsilon.recentre(hull.outcomes(), std::max(multiple, 1), hull.cone.coordinates);
            hull.reopen_facets();
            benson(*inner_, oracle_);
        }
    }

    Image<Scalar> primal() {
        outer_form_ = ordered_by(payoff_.weights, space_.form, options_);
        OracleStart<Scalar> start = oracle_.start();
        start.distance_basis.clear();
        const std::unique_ptr<Oracle<Scalar>> oracle = make_oracle(space_.on(outer_form_, space_.scale), start);
        outer_ = std::make_unique<OuterApproximation<Scalar>>(oracle->space, payoff_, options_);
        const auto cut_down = [&] { benson(*outer_, *oracle); };
        const auto tracked = [&] { journal_.track("points", cut_down, outer_->points()); };
        if (!space_.context.ladder.try_or_climb(Rung::dual_algorithm, tracked)) {
            return dual_from(outer_->take_points());
        }
        Image<Scalar> image = outer_->image(space_.heartbeat());
        if (options_.epsilon > 0) {
            image = hull_of(std::move(image.vertices));
        } else {
            image.directions = payoff_.recession ? payoff_.recession->directions : outer_form_.cone.generators;
            image.lines = payoff_.recession ? payoff_.recession->lines : Vectors<Scalar>();
        }
        if constexpr (!is_exact<Scalar>) {
            outer_->assess(image, options_.epsilon == 0, space_.heartbeat());
        }
        return image;
    }

    Image<Scalar> hull_of(std::vector<ImagePoint<Scalar>> points) {
        InnerApproximation<Scalar> inner(space_, payoff_, {});
        inner.start(payoff_, oracle_);
        for (ImagePoint<Scalar>& point : points) {
            inner.hull.add_point(std::move(point));
        }
        inner.catch_up();
        return take_image(inner.hull, false, &space_.heartbeat());
    }

    Oracle<Scalar>& oracle_;
    const Workspace<Scalar> space_;
    const PayoffTable<Scalar>& payoff_;
    ImageOptions<Scalar> options_;
    Journal journal_ = options_.journal;
    StandardForm<Scalar> outer_form_;
    FrontWalk walk_;
    std::unique_ptr<OuterApproximation<Scalar>> outer_;
    std::unique_ptr<InnerApproximation<Scalar>> inner_;
    std::vector<ImagePoint<Scalar>> points_; ///< of an earlier pass
    Heartbeat winding_up_{[this] {
        if (static_cast<double>(winding_up_.work()) > Monitor::moment_of_work) {
            throw Stopped();
        }
    }};
};

} // namespace setopt::detail
