#pragma once

// A block's value in the plane, as a list of optima in the order of their weights. If one point is optimal for two
// neighbouring weights, it is so for all between them, and a mixture of the two tangents is a tangent there. The
// parametric simplex method finds the whole list at about a pivot a vertex; ordinary LPs fill what it leaves open.

#include <setopt/set/detail/value/tangent.hpp>
#include <setopt/vector/detail/benson/front_walk.hpp>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class Front {
public:
    /// The oracle's form must be that of a front.
    Front(Vector<Scalar> x, Oracle<Scalar>& oracle, bool with_slopes)
        : x_(std::move(x)), oracle_(&oracle), with_slopes_(with_slopes) {}

    /// Finds both ends, and walks from one to the other if it can. Returns false if one is unbounded.
    bool explore() {
        oracle_->fix(x_);
        const auto [first, last] = ends_from(*oracle_);
        if (oracle_->minimize(first) != lp::Status::optimal) {
            return false;
        }
        optima_.push_back(last_optimum());
        if constexpr (!is_exact<Scalar>) {
            if (oracle_->can_advance()) {
                walk(*oracle_, last, [&] { optima_.push_back(last_optimum()); });
            }
        }
        if (oracle_->minimize(last) != lp::Status::optimal) {
            return false;
        }
        optima_.push_back(last_optimum());
        if (turn(first, last) < 0) {
            std::ranges::reverse(optima_);
        }
        return true;
    }

    /// Adds an optimum for w to `sum`, with its error.
    void add_lowest(const Vector<Scalar>& w, ImagePoint<Scalar>& sum) {
        const Between found = locate(w);
        sum.y += found.best->y;
        sum.error += std::max(found.before->error, found.after->error) +
                     approximate(found.slack) / approximate(largest_entry(w));
    }

    [[nodiscard]] Tangent<Scalar> tangent(const Vector<Scalar>& w) {
        const auto [before, after, best, early, late, slack] = locate(w);
        return {early * before->slope + late * after->slope, w.dot(best->y) - slack};
    }

private:
    using Pair = Eigen::Matrix<Scalar, 2, 1>;

    struct Optimum {
        Pair w;
        Pair y;
        double error;
        Vector<Scalar> slope;
    };

    /// w = early * before->w + late * after->w. The better of the two points is optimal for w but for the slack.
    struct Between {
        const Optimum* before;
        const Optimum* after;
        const Optimum* best;
        Scalar early;
        Scalar late;
        Scalar slack;
    };

    Optimum last_optimum() {
        const ImagePoint<Scalar> point = oracle_->point(false);
        return {point.weight, point.y, point.error, with_slopes_ ? oracle_->slope() : Vector<Scalar>()};
    }

    static Between between(const Optimum& before, const Optimum& after, const Pair& w) {
        // Rounding can put w just outside the cone, which makes it an end.
        const Scalar from_start = turn(before.w, w);
        const Scalar to_end = turn(w, after.w);
        if (from_start <= 0 || to_end <= 0) {
            const Optimum& end = from_start <= 0 ? before : after;
            return {&end, &end, &end, largest_entry(w) / largest_entry(end.w), 0, 0};
        }
        const Scalar width = turn(before.w, after.w);
        const Scalar early = to_end / width;
        const Scalar late = from_start / width;
        const Scalar slack_before = late * after.w.dot(before.y - after.y);
        const Scalar slack_after = early * before.w.dot(after.y - before.y);
        const Scalar slack = std::max<Scalar>(0, std::min(slack_before, slack_after));
        return {&before, &after, slack_before <= slack_after ? &before : &after, early, late, slack};
    }

    Between locate(const Pair& w) {
        while (true) {
            const auto after =
                std::upper_bound(optima_.begin() + 1, optima_.end() - 1, w,
                                 [](const Pair& own, const Optimum& other) { return turn(own, other.w) > 0; });
            const Optimum& before = *std::prev(after);
            Between found = between(before, *after, w);
            if (found.slack <= tolerance::of<Scalar>(oracle_->allowed_error() / 8) * largest_entry(w)) {
                return found;
            }
            // The normal of the chord either finds a new vertex or closes the gap.
            const Pair chord = after->y - before.y;
            Pair normal(-chord.y(), chord.x());
            normal *= Scalar(turn(before.w, normal) < 0 ? -1 : 1);
            const Pair unit = normalized(normal);
            const Scalar apart = tolerance::of<Scalar>(tolerance::cancellation);
            const bool is_inside = turn(before.w, unit) > apart && turn(unit, after->w) > apart;
            oracle_->fix(x_);
            oracle_->support(is_inside ? unit : w);
            Optimum optimum = last_optimum();
            optimum.w = is_inside ? unit : w;
            optima_.insert(after, std::move(optimum));
        }
    }

    Vector<Scalar> x_;
    Oracle<Scalar>* oracle_;
    bool with_slopes_;
    std::vector<Optimum> optima_; ///< counterclockwise
};

} // namespace setopt::detail
