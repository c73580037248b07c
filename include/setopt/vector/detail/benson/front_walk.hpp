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
    Vector<Real> last = oracle.weights();
    for (Index steps = 100 * (oracle.form().column_count() + 10); steps > 0 && nudge < 1 && oracle.advance(end);
         --steps) {
        // Both ends of a step are optimal, so more precision can undo it. An ordinary LP then gets past that place.
        const bool is_stuck = largest_entry(oracle.weights() - last) <= tolerance::cancellation;
        if (is_stuck) {
            oracle.support(last + nudge * end);
            nudge *= 8;
        } else {
            nudge = std::max(nudge / 2, tolerance::optimality);
        }
        last = oracle.weights();
        oracle.certify(oracle.allowed_error());
        visit();
        if (!is_stuck && oracle.heartbeat().work() >= pause_at) {
            return false;
        }
    }
    return true;
}

/// The two normals of the cone. The first is the nearer to the oracle's last weight.
template <Number Scalar>
std::pair<Vector<Scalar>, Vector<Scalar>> ends_from(const Oracle<Scalar>& oracle) {
    const Vectors<Scalar>& ends = oracle.form().normals;
    const Vector<Scalar>& w = oracle.weights();
    const bool is_at_second = w.size() > 0 && (w - ends[1]).squaredNorm() < (w - ends[0]).squaredNorm();
    return {ends[is_at_second ? 1 : 0], ends[is_at_second ? 0 : 1]};
}

/// A part of a front, by its weights.
struct Leg {
    Vector<double> start; ///< it moves on as the leg is walked
    Vector<double> end;
    lp::Basis basis = {}; ///< optimal at the start, if one is known
    bool is_done = false;
    std::vector<ImagePoint<double>> points = {};

    void transfer(auto& archive) { archive(start, end, basis, is_done, points); }
};

/// Walks a stretch of a leg, and answers with the rest of it and the points passed.
template <std::same_as<double> Real>
struct WalkJob {
    static constexpr JobKind kind = JobKind::walk;
    using Question = Leg;
    using Answer = Leg;

    bool keep_u = false;
    bool only_looks = false; ///< at the start

    Leg operator()(Leg leg, Oracle<Real>& oracle) const {
        constexpr std::int64_t stretch = 100'000'000; // in the heartbeat's units
        const auto take = [&] { leg.points.push_back(last_optimum(oracle, keep_u)); };
        oracle.jump_to(leg.basis);
        oracle.support(leg.start);
        take();
        leg.is_done = !only_looks && walk(oracle, leg.end, take, oracle.heartbeat().work() + stretch);
        if (leg.is_done) {
            oracle.support(leg.end);
            take();
        }
        leg.start = oracle.weights();
        leg.basis = oracle.support_lp().basis();
        return leg;
    }

    void transfer(auto& archive) { archive(keep_u, only_looks); }
};

/// Walks the whole front of a bounded image. After a stop it holds what was found until then.
class FrontWalk {
public:
    template <std::same_as<double> Real>
    void run(Oracle<Real>& oracle, const PayoffTable<Real>& payoff, bool keep_u, const Journal& journal) {
        if (legs_.empty()) {
            lay_out(oracle, payoff, leg_count(oracle));
        }
        const auto pass = [&](bool only_looks) {
            const auto ask = [&](std::size_t k, int /*worker*/) {
                const Leg& leg = legs_[k];
                const bool is_settled = only_looks ? !leg.points.empty() : leg.is_done;
                return is_settled ? std::nullopt : std::optional(Leg{leg.start, leg.end, leg.basis});
            };
            share_out(oracle, journal, legs_.size(), WalkJob<Real>{keep_u, only_looks}, ask,
                      [&](std::size_t k, Leg rest) {
                          oracle.context().monitor.publish(
                              [&](Progress& progress) { progress.vertices += rest.points.size(); });
                          std::swap(rest.points, legs_[k].points);
                          std::move(legs_[k].points.begin(), legs_[k].points.end(), std::back_inserter(rest.points));
                          legs_[k] = std::move(rest);
                      });
        };
        const auto walk_all = [&] {
            // A long walk first looks at the whole front, so that a stop leaves some of each part.
            if (legs_.size() > 1) {
                pass(true);
            }
            pass(false);
        };
        journal.track("walk", walk_all, *this);
    }

    void transfer(auto& archive) { archive(legs_); }

    /// Moves the points to the table.
    void hand_over(PayoffTable<double>& payoff) {
        for (Leg& leg : std::exchange(legs_, {})) {
            for (ImagePoint<double>& point : leg.points) {
                payoff.envelope.add(point);
                payoff.walked.push_back(std::move(point));
            }
        }
    }

private:
    static int leg_count(const Oracle<double>& oracle) {
        constexpr std::int64_t long_run = 100'000'000; // in the heartbeat's units
        constexpr std::int64_t worth_sharing = 10'000'000;
        const int workers = oracle.context().pool.size(Crew::threads_and_ranks);
        return oracle.heartbeat().work() > (workers > 1 ? worth_sharing : long_run) ? std::max(16, 4 * workers) : 1;
    }

    /// Evenly in the units of the extents, from the end of the front where the oracle stands.
    void lay_out(const Oracle<double>& oracle, const PayoffTable<double>& payoff, int count) {
        const Extents extents(oracle.form(), payoff.points, {});
        const auto [first, last] = ends_from(oracle);
        const auto weight = [&, from = first, to = last](int k) {
            return normalized((count - k) / extents.along(from) * from + k / extents.along(to) * to);
        };
        for (int k = 0; k < count; ++k) {
            legs_.push_back({k == 0 ? first : weight(k), k + 1 == count ? last : weight(k + 1)});
        }
    }

    std::vector<Leg> legs_;
};

} // namespace setopt::detail
