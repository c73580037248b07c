#pragma once

// The payoff table from bounds. An objective's optimum to within a tolerance can be far too bad in the others, which
// would inflate the extents, and with them a relative epsilon. So the table's points are those of tilted weights, and
// the extents are proven: if `base` leaves an objective out, and `probe` adds the share t of it, then at any optimum of
// `base` that objective is at least
//
//     (the minimum of probe - the minimum of base) / t.
//
// Tolerances are shares of the extents, which are not known at first. So it goes in rounds, from rough to fine.

#include <setopt/vector/detail/benson/payoff_table.hpp>
#include <setopt/vector/detail/decomposition/benders.hpp>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace setopt::detail {

class BracketedTable {
public:
    /// The table must be blank. After a stop it holds what was found until then.
    BracketedTable(PayoffTable<double>& payoff, Benders& benders)
        : payoff_(payoff), benders_(benders), count_(std::ssize(payoff.weights)),
          normals_(benders.space.form.objective_count(), count_), least_(Vector<double>::Constant(count_, HUGE_VAL)),
          extents_(benders.extents) {
        for (Index k = 0; k < count_; ++k) {
            normals_.col(k) = payoff.weights[k];
        }
        payoff.minima.resize(payoff.weights.size());
    }

    void fill() {
        const bool is_tilted = benders_.space.form.cone.has_interior && count_ > 1;
        const bool is_resumed = is_tilted && extents_.size() > 0 && extents_.minCoeff() > 0;
        extents_ = is_resumed ? extents_ : Vector<double>::Zero(count_);
        for (int round = 0; round == 0 || (!is_tilted && count_ > 1 && round < most_rounds); ++round) {
            for (Index k = 0; k < count_; ++k) {
                minimize_normal(k);
                keep_point(k, normals_.col(k));
            }
            if (count_ > 1 && !is_resumed && has_settled(least_, rough)) {
                break;
            }
        }
        for (int round = 0; is_tilted && round < most_rounds; ++round) {
            Vector<double> reached(count_);
            Vector<double> guessed(count_);
            for (Index n = 0; n < count_; ++n) {
                const Index k = round % 2 == 0 ? n : count_ - 1 - n; // each round starts where the last has ended
                std::tie(reached(k), guessed(k)) = probe(k);
            }
            payoff_.least_extents = normals_.cwiseAbs() * (reached - least_).cwiseMax(0);
            if (has_settled(guessed, 4 * fine)) {
                break;
            }
        }
        if (count_ > 1 && (extents_.array() <= finest_extents().array()).any()) {
            throw NumericalError("an objective has next to no extent");
        }
        if (is_tilted && benders_.space.context.options.relative_epsilon > 0 && payoff_.least_extents.minCoeff() <= 0) {
            throw NumericalError("bounds do not show an extent for a relative epsilon");
        }
    }

private:
    static constexpr int most_rounds = 12;
    static constexpr double rough = 1.0 / 16;
    static constexpr double tilt = 1.0 / 12;
    static constexpr double fine = tilt / 16;

    /// Returns the lower bound.
    double minimize(const Vector<double>& w, const Benders::Goal& goal) {
        const double lower = benders_.narrow(w, goal);
        benders_.mixture.keep();
        least_ = least_.cwiseMin(normals_.transpose() * benders_.mixture.y.head(w.size()));
        return lower;
    }

    /// The first upper bound is the first guess of an extent.
    void minimize_normal(Index k) {
        payoff_.minima[k] = minimize(normals_.col(k), [&](double lower, double upper) {
            if (extents_(k) == 0 && std::isfinite(upper)) {
                extents_(k) = std::max(std::abs(upper), 1.0);
            }
            return upper - lower <= rough * extents_(k);
        });
    }

    /// Returns a value that normal k reaches or passes at some vertex of the image, and a guess of its largest.
    std::pair<double, double> probe(Index k) {
        const auto is_fine = [&](double lower, double upper) { return upper - lower <= fine; };
        const Vector<double> own = normals_.col(k) / extents_(k);
        Vector<double> factors = extents_.cwiseInverse();
        factors(k) = 0;
        const Vector<double> base = normals_ * factors;
        const double least_base = minimize(base, is_fine);
        const double most_base = benders_.mixture.value;
        const double at_base = normals_.col(k).dot(benders_.mixture.y.head(base.size()));
        if (count_ == 2) {
            payoff_.minima[1 - k] = least_base * extents_(1 - k);
        }
        const double lower = minimize(base + tilt * own, is_fine);
        keep_point(count_ - 1 - k, base + tilt * own);
        const double reached = (lower - most_base) / tilt * extents_(k);
        // An extent that was taken far too small shows only a part of itself, while `base` leaves it too large.
        const double proven = reached - least_(k);
        const bool is_far_larger = proven > 4 * extents_(k) && at_base > reached;
        return {reached, is_far_larger ? least_(k) + std::sqrt(proven * (at_base - least_(k))) : reached};
    }

    void keep_point(Index k, const Vector<double>& w) {
        ImagePoint<double> point = benders_.mixture.take(normalized(w));
        payoff_.points.resize(std::max(payoff_.points.size(), static_cast<std::size_t>(k) + 1));
        payoff_.points[k] = std::move(point);
        benders_.space.context.monitor.publish([&](Progress& progress) { progress.vertices = payoff_.points.size(); });
    }

    /// Takes the extents from the points, and returns whether they are about as before. They shrink by `share` at most,
    /// since the points were found no more finely.
    bool has_settled(Vector<double> highest, double share) {
        for (const ImagePoint<double>& point : payoff_.points) {
            highest = highest.cwiseMax(normals_.transpose() * point.y);
        }
        const Vector<double> before = extents_;
        extents_ = (highest - least_).cwiseMax(share * before).cwiseMax(finest_extents());
        return (2 * extents_.array() >= before.array()).all() && (extents_.array() <= 4 * before.array()).all();
    }

    /// That bounds can resolve.
    [[nodiscard]] Vector<double> finest_extents() const {
        return tolerance::least_bracket * least_.cwiseAbs().cwiseMax(1.0);
    }

    PayoffTable<double>& payoff_;
    Benders& benders_;
    Index count_;
    Matrix<double> normals_;
    Vector<double> least_; ///< for each normal, its least value at any point so far
    Vector<double>& extents_;
};

} // namespace setopt::detail
