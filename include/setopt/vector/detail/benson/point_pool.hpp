#pragma once

// In high dimension the hull of some vertices can have a hundred times the facets of the hull of all. It stays small if
// it fills one face of the image after another. That takes a choice among points, which further weights provide.

#include <setopt/core/detail/near_index.hpp>
#include <setopt/enumeration/detail/shrinking_cone.hpp>
#include <setopt/vector/detail/benson/payoff_table.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Vertices of a bounded image that wait for their turn.
class PointPool {
public:
    [[nodiscard]] bool empty() const { return points_.empty(); }
    [[nodiscard]] std::size_t size() const { return points_.size(); }

    /// `h` is the point in the hull's coordinates.
    void add(ImagePoint<double> point, Vector<double> h) {
        lowest_ = points_.empty() ? h : lowest_.cwiseMin(h).eval();
        is_raised_.setConstant(h.size(), false);
        points_.push_back({std::move(point), std::move(h)});
    }

    /// The point that raises the fewest further objectives above their minima. Among those it is the one that lies on
    /// or beyond the most facets, so that it leaves few of them to make new ones with.
    ImagePoint<double> take_best(const ShrinkingCone<double>& hull) {
        constexpr std::size_t most_facets = 200;
        const std::vector<RayId> rays = hull.rays();
        const std::size_t stride = rays.size() / most_facets + 1;
        Matrix<double> facets(std::ssize(rays) / static_cast<Index>(stride), hull.dimension());
        for (Index k = 0; k < facets.rows(); ++k) {
            facets.row(k) = Vector<double>::Map(hull.ray(rays[k * stride].slot).data(), hull.dimension());
        }
        const auto raises = [&](const Waiting& point) { return (point.h - lowest_).array() > tolerance::sliver; };
        const auto newly_raised = [&](const Waiting& point) { return (raises(point) && !is_raised_.array()).count(); };
        const Index fewest = newly_raised(*std::ranges::min_element(points_, {}, newly_raised));
        auto best = points_.begin();
        Index most = -1;
        for (auto point = points_.begin(); point != points_.end(); ++point) {
            const Index reached =
                newly_raised(*point) > fewest ? -1 : ((facets * point->h).array() <= tolerance::sliver).count();
            best = reached > most ? point : best;
            most = std::max(most, reached);
        }
        is_raised_ = is_raised_.array() || raises(*best);
        std::iter_swap(best, points_.end() - 1);
        ImagePoint<double> taken = std::move(points_.back().point);
        points_.pop_back();
        return taken;
    }

    [[nodiscard]] std::vector<ImagePoint<double>> points() const {
        std::vector<ImagePoint<double>> all;
        all.reserve(points_.size());
        for (const Waiting& waiting : points_) {
            all.push_back(waiting.point);
        }
        return all;
    }

private:
    struct Waiting {
        ImagePoint<double> point;
        Vector<double> h;
    };

    std::vector<Waiting> points_;
    Vector<double> lowest_;
    Vector<bool> is_raised_;
};

/// Fills a pool with distinct optima.
template <std::same_as<double> Real>
class Sampler {
public:
    PointPool pool;

    /// The tilt is that of the payoff table.
    Sampler(const NormalizedCoordinates<Real>& coordinates, Vector<Real> tilt, bool keep_u)
        : coordinates_(coordinates), tilt_(std::move(tilt)), keep_u_(keep_u) {}

    /// Returns whether it is new.
    bool add(ImagePoint<Real> point) {
        Vector<Real> h = coordinates_.from_point(point.y);
        const bool is_new = known_.insert(h).second;
        if (is_new) {
            pool.add(std::move(point), std::move(h));
        }
        return is_new;
    }

    void add_optima(Vectors<Real> weights, Oracle<Real>& oracle) {
        sort_in_kd_order(weights, [](const Vector<Real>& w) { return w; });
        std::vector<std::optional<ImagePoint<Real>>> found(weights.size());
        parallel_for(oracle, found.size(), [&](Oracle<Real>& own, WorkQueue& items) {
            while (const std::optional<std::size_t> item = items.next()) {
                if (own.minimize(weights[*item] + tilt_) == lp::Status::optimal) {
                    found[*item] = own.point(keep_u_);
                }
            }
        });
        for (std::size_t k = 0; k < found.size(); ++k) {
            if (found[k] && add(std::move(*found[k]))) {
                fruitful_.push_back(std::move(weights[k]));
            }
        }
    }

    /// Until nearly all of them are known points.
    void add_random_optima(Oracle<Real>& oracle) {
        constexpr std::size_t sums_per_point = 100;
        constexpr std::size_t fresh_every = 5;
        for (std::size_t done = 0; done < sums_per_point * std::max<std::size_t>(pool.size(), 1);) {
            Vectors<Real> weights;
            for (const std::size_t end = done + std::max(sums_per_point, done / 2); done < end; ++done) {
                const auto number = static_cast<Index>(done);
                const bool is_fresh = fruitful_.size() < 2 || done % fresh_every == 0;
                weights.push_back(is_fresh ? random_weight(oracle.space.form, number) : mixed_weight(number));
            }
            add_optima(std::move(weights), oracle);
        }
    }

private:
    /// The shares of the normals differ by orders of magnitude, since most vertices are optimal only for such weights.
    [[nodiscard]] Vector<Real> random_weight(const StandardForm<Real>& form, Index number) const {
        constexpr double widest = 16; // the logarithm of the largest ratio
        const double spread = widest * (generic_number<double>(-number - 2) - 1);
        Vector<Real> w = Vector<Real>::Zero(form.objective_count());
        for (Index k = 0; k < std::ssize(form.cone.normals); ++k) {
            const double share = std::exp(spread * generic_number<double>(number * std::ssize(form.cone.normals) + k));
            w += share / form.cone.normals[k].cwiseAbs().dot(coordinates_.unit()) * form.cone.normals[k];
        }
        return normalized(w);
    }

    /// A vertex that few weights find tends to lie between others of its kind.
    [[nodiscard]] Vector<Real> mixed_weight(Index number) const {
        const auto pick = [&](Index seed) -> const Vector<Real>& {
            const double place = (generic_number<double>(seed) - 1) * static_cast<double>(fruitful_.size());
            return fruitful_[std::min(static_cast<std::size_t>(place), fruitful_.size() - 1)];
        };
        return normalized(pick(3 * number) + generic_number<double>(3 * number + 1) * pick(3 * number + 2));
    }

    const NormalizedCoordinates<Real>& coordinates_;
    Vector<Real> tilt_;
    bool keep_u_;
    Vectors<Real> fruitful_; ///< the weights that found new points
    NearIndex<Real> known_{tolerance::same};
};

} // namespace setopt::detail
