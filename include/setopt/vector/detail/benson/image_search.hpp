#pragma once

#include <setopt/vector/detail/benson/front_walk.hpp>
#include <setopt/vector/detail/benson/inner_approximation.hpp>
#include <setopt/vector/detail/benson/loop.hpp>
#include <setopt/vector/detail/benson/outer_approximation.hpp>

#include <algorithm>
#include <cassert>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// The form for the primal algorithm: ordered by the image's recession cone, with distances along the user's c where
/// epsilon makes that matter and c is not too lopsided for an LP.
template <Number Scalar>
StandardForm<Scalar> ordered_by(const Vectors<Scalar>& normals, StandardForm<Scalar> form, bool is_approximate) {
    form.normals = normals;
    const Vector<Scalar> c = normalized(form.epsilon_step);
    const auto is_well_inside = [&](const Vector<Scalar>& z) {
        return z.dot(c) * Scalar(tolerance::lopsided) > z.dot(form.c);
    };
    if (is_approximate && std::ranges::all_of(form.normals, is_well_inside)) {
        form.c = c;
    }
    return form;
}

/// Finds the upper image by the algorithm that the options ask for. It outlives a stop, to hand over what it has found.
template <Number Scalar>
class ImageSearch {
public:
    /// The table must have a point.
    ImageSearch(Oracle<Scalar>& oracle, const PayoffTable<Scalar>& payoff, const ImageOptions<Scalar>& options)
        : oracle_(oracle), context_(oracle.context()), payoff_(payoff), options_(options) {
        assert(!payoff.points.empty());
    }

    Image<Scalar> run() {
        // The primal algorithm measures along c, from a vertex. An image that is the whole space has nothing to cut.
        const bool is_primal = context_.options.algorithm == Algorithm::primal && oracle_.form().has_interior &&
                               !oracle_.form().has_lines() && !payoff_.weights.empty();
        Image<Scalar> image = restores_hull()                       ? complete_hull()
                              : journal_.restore("points", points_) ? resume(std::move(points_), false)
                              : is_primal                           ? from_outside()
                                                                    : from_inside(after_walk());
        // The payoff table may have misjudged the extents.
        if (!is_exact<Scalar> && (!image.accuracy.is_enough() || image.has_unclear_extent)) {
            image = resume(std::move(image.vertices), image.has_unclear_extent);
        }
        return image;
    }

    /// After a stop: the hull of as many of the points found as a moment allows.
    Image<Scalar> take_partial_result() {
        std::optional<Scalar> gap = outer_ ? outer_->gap() : std::nullopt;
        if (!inner_) {
            const double deadline = context_.monitor.seconds() + Monitor::moment;
            start_hull(with_walked_part(), {.may_stop = false});
            for (ImagePoint<Scalar>& point : outer_ ? points_ = outer_->take_points() : points_) {
                if (context_.monitor.seconds() > deadline) {
                    gap.reset();
                    break;
                }
                inner_->add_point(std::move(point));
            }
            inner_->catch_up();
        }
        if (!outer_) {
            gap = inner_->gap();
        }
        Image<Scalar> image = inner_->take_partial_result();
        image.gap = std::move(gap);
        return image;
    }

private:
    /// The table, with the optima of a front if that can be walked. An epsilon needs far fewer.
    PayoffTable<Scalar> after_walk() {
        if constexpr (!is_exact<Scalar>) {
            journal_.restore("walk", walk_);
            if (is_zero(options_.epsilon) && payoff_.rays.empty() && oracle_.can_advance()) {
                walk_.run(oracle_, payoff_, options_.keep_u, journal_);
            }
        }
        return with_walked_part();
    }

    PayoffTable<Scalar> with_walked_part() {
        PayoffTable<Scalar> known = payoff_;
        if constexpr (!is_exact<Scalar>) {
            walk_.hand_over(known);
        }
        return known;
    }

    /// It takes the points of a walk whole, since a stop in between would lose them.
    void start_hull(PayoffTable<Scalar> start, const ImageOptions<Scalar>& options) {
        inner_.emplace(oracle_, start, options);
        Heartbeat* const heartbeat = inner_->cone().heartbeat();
        inner_->cone().set_heartbeat(nullptr);
        for (ImagePoint<Scalar>& point : start.walked) {
            inner_->add_point(std::move(point));
        }
        inner_->catch_up();
        for (const RayId id : start.walked.empty() ? std::vector<RayId>() : inner_->cone().rays()) {
            inner_->is_confirmed_by_envelope(id);
        }
        inner_->cone().set_heartbeat(heartbeat);
    }

    bool restores_hull() {
        const auto bytes = journal_.find("hull");
        if (bytes) {
            Archive saved(*bytes);
            oracle_.allow_error(saved.read<std::optional<double>>());
            inner_.emplace(oracle_, payoff_, options_, saved);
        }
        return bytes != nullptr;
    }

    Image<Scalar> from_inside(PayoffTable<Scalar> start) {
        start_hull(std::move(start), options_);
        return complete_hull();
    }

    /// A finished hull is saved only if a smaller epsilon could go on from it.
    Image<Scalar> complete_hull() {
        const auto save = [&, allowed_error = std::optional(oracle_.allowed_error())](Archive& archive) {
            archive.write(allowed_error);
            return inner_->save(archive);
        };
        inner_->allow_starting_over();
        Image<Scalar> image;
        const auto finish = [&] {
            settle_facets();
            image = inner_->bare_image(true, &oracle_.heartbeat());
        };
        journal_.track_by("hull", finish, save, options_.epsilon > 0);
        return inner_->with_pre_images(std::move(image));
    }

    void settle_facets() {
        if (!oracle_.form().has_interior && options_.epsilon > 0) {
            // Rough passes find a middle, without which some facets would be resolved far too finely.
            for (int multiple = 16; multiple > 0 || inner_->is_overstretched(); multiple /= 4) {
                inner_->recentre(std::max(multiple, 1));
                benson(*inner_, oracle_);
            }
        } else if constexpr (is_exact<Scalar>) {
            benson(*inner_, oracle_);
        } else {
            while (true) {
                inner_->add_waiting_points(oracle_);
                benson(*inner_, oracle_);
                if (!inner_->needs_pause()) {
                    return;
                }
                inner_->start_over(oracle_, payoff_);
            }
        }
    }

    /// Where doubles are not enough for the primal algorithm, the dual one goes on from its points.
    Image<Scalar> from_outside() {
        outer_form_ = ordered_by(payoff_.weights, oracle_.form(), options_.epsilon > 0);
        typename Oracle<Scalar>::Start start = oracle_.start();
        start.distance.clear();
        Oracle<Scalar> oracle(outer_form_, context_, 0, start);
        outer_.emplace(oracle, payoff_, options_);
        try {
            journal_.track(
                "points", [&] { benson(*outer_, oracle); }, outer_->points());
        } catch (const NumericalError&) {
            if (is_exact<Scalar>) {
                throw;
            }
            return resume(outer_->take_points(), false);
        }
        Image<Scalar> image = outer_->image(oracle.heartbeat());
        if (options_.epsilon > 0) {
            image = hull_of(std::move(image.vertices));
        } else {
            image.directions = payoff_.recession ? payoff_.recession->directions : outer_form_.generators;
            image.lines = payoff_.recession ? payoff_.recession->lines : Vectors<Scalar>();
        }
        if constexpr (!is_exact<Scalar>) {
            outer_->assess(image, options_.epsilon == 0, oracle.heartbeat());
        }
        return image;
    }

    Image<Scalar> hull_of(std::vector<ImagePoint<Scalar>> points) {
        InnerApproximation<Scalar> hull(oracle_, payoff_, {});
        for (ImagePoint<Scalar>& point : points) {
            hull.add_point(std::move(point));
        }
        hull.catch_up();
        return hull.take_image(false, &oracle_.heartbeat());
    }

    /// The dual algorithm, from points that an earlier pass has found.
    Image<Scalar> resume(std::vector<ImagePoint<Scalar>> points, [[maybe_unused]] bool is_unclear) {
        inner_.reset();
        outer_.reset();
        points_ = std::move(points);
        PayoffTable<Scalar> known = payoff_;
        known.points.insert(known.points.end(), points_.begin(), points_.end());
        if constexpr (!is_exact<Scalar>) {
            sharpen(oracle_, known.points, is_unclear);
        }
        return from_inside(std::move(known));
    }

    Oracle<Scalar>& oracle_;
    Context<Scalar>& context_;
    const PayoffTable<Scalar>& payoff_;
    ImageOptions<Scalar> options_;
    Journal journal_ = options_.journal;
    StandardForm<Scalar> outer_form_;
    FrontWalk walk_;
    std::optional<OuterApproximation<Scalar>> outer_;
    std::optional<InnerApproximation<Scalar>> inner_;
    std::vector<ImagePoint<Scalar>> points_; ///< of an earlier pass
};

} // namespace setopt::detail
