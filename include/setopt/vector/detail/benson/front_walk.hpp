#pragma once

// With two objectives the image is a front, and the parametric simplex method walks along it at about a pivot a vertex.
// Each of its optima is certified as any other. Benson's algorithm then starts from them, finds that they confirm its
// facets, and solves LPs only where the walk has left a gap.

#include <setopt/vector/detail/benson/payoff_table.hpp>

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <iterator>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// From the oracle's last optimum to that for the weight `end`, which is left out. Calls `visit` at each one between.
/// It returns false if it has paused on the way, since the heartbeat has reached `pause_at`.
template <std::same_as<double> Real, class Visit>
bool walk(Oracle<Real>& oracle, const Vector<Real>& end, Visit visit,
          std::int64_t pause_at = std::numeric_limits<std::int64_t>::max()) {
    double nudge = tolerance::optimality;
    Vector<Real> last = oracle.weight();
    for (Index steps = 100 * (oracle.space.form.column_count() + 10); steps > 0 && nudge < 1 && oracle.advance(end);
         --steps) {
        // Both vertices are optimal at a breakpoint, so refinement may step back. An LP just beyond it ends that.
        const bool is_stuck = largest_entry(oracle.weight() - last) <= tolerance::cancellation;
        if (is_stuck) {
            oracle.support(last + nudge * end);
            nudge *= 8;
        } else {
            nudge = std::max(nudge / 2, tolerance::optimality);
        }
        last = oracle.weight();
        oracle.bound(oracle.allowed_error());
        visit();
        if (!is_stuck && oracle.space.heartbeat().work() >= pause_at) {
            return false;
        }
    }
    return true;
}

/// The two normals of the cone. The first is the nearer to the oracle's last weight.
template <Number Scalar>
std::pair<Vector<Scalar>, Vector<Scalar>> ends_from(const Oracle<Scalar>& oracle) {
    const Vectors<Scalar>& ends = oracle.space.form.cone.normals;
    const Vector<Scalar> w = oracle.weight();
    const bool is_at_second = w.size() > 0 && (w - ends[1]).squaredNorm() < (w - ends[0]).squaredNorm();
    return {ends[is_at_second ? 1 : 0], ends[is_at_second ? 0 : 1]};
}

/// A part of a front, by its weights.
struct Segment {
    Vector<double> start; ///< it moves on as the segment is walked
    Vector<double> end;
    lp::Basis basis = {}; ///< optimal at the start, if one is known
    bool is_done = false;
    std::vector<ImagePoint<double>> points = {};

    void transfer(auto& archive) { archive(start, end, basis, is_done, points); }
};

/// Walks a part of a segment, and answers with the rest of it and the points passed.
template <std::same_as<double> Real>
struct WalkJob {
    static constexpr JobKind kind = JobKind::walk;
    using Question = Segment;
    using Answer = Segment;

    bool keep_u = false;
    bool only_looks = false; ///< it solves only the weighted sum at `start`

    Segment operator()(Segment segment, Oracle<Real>& oracle) const {
        constexpr std::int64_t long_walk = 100'000'000; // in the heartbeat's units
        const auto take = [&] { segment.points.push_back(oracle.point(keep_u)); };
        oracle.jump_to(segment.basis);
        oracle.support(segment.start);
        take();
        segment.is_done = !only_looks && walk(oracle, segment.end, take, oracle.space.heartbeat().work() + long_walk);
        if (segment.is_done) {
            oracle.support(segment.end);
            take();
        }
        segment.start = oracle.weight();
        segment.basis = oracle.basis();
        return segment;
    }

    void transfer(auto& archive) { archive(keep_u, only_looks); }
};

/// Walks the whole front of a bounded image. After a stop it holds what was found until then.
class FrontWalk {
public:
    std::vector<Segment> segments;

    template <std::same_as<double> Real>
    void run(Oracle<Real>& oracle, const PayoffTable<Real>& payoff, bool keep_u, const Journal& journal) {
        if (segments.empty()) {
            lay_out(oracle, payoff, segment_count(oracle));
        }
        const auto pass = [&](bool only_looks) {
            const auto ask = [&](std::size_t k, int /*worker*/) {
                const Segment& segment = segments[k];
                const bool is_settled = only_looks ? !segment.points.empty() : segment.is_done;
                return is_settled ? std::nullopt : std::optional(Segment{segment.start, segment.end, segment.basis});
            };
            share_out(oracle, journal, segments.size(), WalkJob<Real>{keep_u, only_looks}, ask,
                      [&](std::size_t k, Segment rest) {
                          const std::size_t found = rest.points.size();
                          std::swap(rest.points, segments[k].points);
                          std::move(segments[k].points.begin(), segments[k].points.end(),
                                    std::back_inserter(rest.points));
                          segments[k] = std::move(rest);
                          oracle.space.context.monitor.publish([&](Progress& progress) {
                              progress.vertices += found;
                              progress.relative_gap = relative_gap(payoff, oracle.space.scale.extents);
                          });
                      });
        };
        // A long walk first looks at the whole front, so that a stop leaves some of each part.
        if (segments.size() > 1) {
            pass(true);
        }
        pass(false);
    }

    /// Moves the points out.
    std::vector<ImagePoint<double>> take_points() {
        std::vector<ImagePoint<double>> all;
        for (Segment& segment : std::exchange(segments, {})) {
            std::move(segment.points.begin(), segment.points.end(), std::back_inserter(all));
        }
        return all;
    }

private:
    /// The rest of a segment lies in the triangle between a chord and the supporting lines at its ends. This is the
    /// height of the highest, in units of the extents.
    template <std::same_as<double> Real>
    [[nodiscard]] std::optional<double> relative_gap(const PayoffTable<Real>& payoff,
                                                     const Vector<double>& extents) const {
        double highest = 0;
        for (std::size_t k = 0; k < segments.size(); ++k) {
            const Segment& segment = segments[k];
            const std::vector<ImagePoint<Real>>& later =
                k + 1 < segments.size() ? segments[k + 1].points : payoff.points;
            if (segment.points.empty() || later.empty()) {
                return std::nullopt;
            }
            const auto by_end = [&](const ImagePoint<Real>& point) { return segment.end.dot(point.y); };
            const auto end = k + 1 < segments.size() ? later.begin() : std::ranges::min_element(later, {}, by_end);
            const Vector<double> chord = end->y - segment.points.back().y;
            const double above_start = segment.start.dot(chord);
            const double above_end = -segment.end.dot(chord);
            if (!segment.is_done && above_start > 0 && above_end > 0) {
                const Vector<double> normal = above_end * segment.start + above_start * segment.end;
                highest = std::max(highest, above_start * above_end / normal.cwiseAbs().dot(extents));
            }
        }
        return highest;
    }

    template <std::same_as<double> Real>
    static int segment_count(const Oracle<Real>& oracle) {
        constexpr std::int64_t long_run = 100'000'000; // in the heartbeat's units
        constexpr std::int64_t worth_sharing = 10'000'000;
        const int workers = oracle.space.context.pool.size(Crew::threads_and_ranks);
        return oracle.space.heartbeat().work() > (workers > 1 ? worth_sharing : long_run) ? std::max(16, 4 * workers)
                                                                                          : 1;
    }

    /// Evenly in the units of the extents, from the end of the front where the oracle stands.
    template <std::same_as<double> Real>
    void lay_out(const Oracle<Real>& oracle, const PayoffTable<Real>& payoff, int count) {
        const Extents extents(oracle.space.form, payoff.points, {});
        const auto [first, last] = ends_from(oracle);
        const auto weight = [&, from = first, to = last](int k) {
            return normalized((count - k) / extents.along(from) * from + k / extents.along(to) * to);
        };
        for (int k = 0; k < count; ++k) {
            segments.push_back({k == 0 ? first : weight(k), k + 1 == count ? last : weight(k + 1)});
        }
    }
};

} // namespace setopt::detail
