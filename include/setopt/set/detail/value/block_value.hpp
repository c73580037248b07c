#pragma once

#include <setopt/set/detail/value/front.hpp>
#include <setopt/vector/detail/benson/compute_image.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// The normals of a value, from which that of a similar decision can start.
template <Number Scalar>
class WarmStart {
public:
    Vectors<Scalar> normals; ///< in an order that keeps the bases close

    /// Empty if none is kept.
    [[nodiscard]] lp::Basis basis(const Vector<Scalar>& w) const {
        const std::optional<std::size_t> number = weights_.find(w);
        return number ? bases_[*number] : lp::Basis();
    }

    void keep(const Vector<Scalar>& w, const lp::Basis& basis) {
        if (!basis.empty()) {
            const std::size_t number = weights_.insert(w).first;
            bases_.resize(std::max(bases_.size(), number + 1));
            bases_[number] = basis;
        }
    }

private:
    NearIndex<Scalar> weights_{tolerance::of<Scalar>(tolerance::same_normal), tolerance::small_weight};
    std::vector<lp::Basis> bases_;
};

/// One block's value at one decision. Its LPs are solved when they are first needed.
template <Number Scalar>
class BlockValue {
public:
    BlockValue(Vector<Scalar> decision, Oracle<Scalar>& oracle, WarmStart<Scalar>& warm_start, bool with_slopes)
        : x(std::move(decision)), has_slopes(with_slopes), oracle_(oracle), warm_start_(warm_start),
          cache_(oracle, with_slopes) {
        if (oracle.space.form.is_front() && !front_.emplace(x, oracle, with_slopes).explore()) {
            front_.reset();
        }
    }

    const Vector<Scalar> x;
    const bool has_slopes;

    /// If so, `add_lowest` rarely needs an LP, even without the image.
    [[nodiscard]] bool is_front() const { return front_.has_value(); }

    /// Adds an optimum for w to `sum`, with its error. The weight must have a minimum.
    void add_lowest(const Vector<Scalar>& w, ImagePoint<Scalar>& sum) {
        if (front_) {
            front_->add_lowest(w, sum);
        } else if (image_) {
            Index lowest = 0;
            (vertices_ * w).minCoeff(&lowest);
            sum.y += image_->vertices[lowest].y;
        } else {
            const ImagePoint<Scalar>& optimum = weighted_sum(w).optimum;
            sum.y += optimum.y;
            sum.error += optimum.error;
        }
    }

    Scalar minimum(const Vector<Scalar>& w) {
        ImagePoint<Scalar> optimum{Vector<Scalar>::Zero(w.size()), {}, {}};
        add_lowest(w, optimum);
        return w.dot(optimum.y);
    }

    /// The tangent of the block's phi_w at x, for a w with a largest entry of magnitude 1.
    Tangent<Scalar> tangent(const Vector<Scalar>& w) {
        if (front_) {
            return front_->tangent(w);
        }
        const WeightedSum<Scalar>& sum = weighted_sum(w);
        return {sum.slope, w.dot(sum.optimum.y)};
    }

    /// Similar decisions share most normals, and one weighted sum for such a normal confirms its facet, finds a vertex
    /// and gives a tangent, all at once.
    const Image<Scalar>& image() {
        if (image_) {
            return *image_;
        }
        for (const Vector<Scalar>& w : warm_start_.normals) {
            try_weighted_sum(w);
        }
        const Vectors<Scalar>& extremes = oracle_.space.form.cone.normals;
        const bool has_extremes =
            !cache_.empty() && std::ranges::all_of(extremes, [&](const auto& w) { return try_weighted_sum(w); });
        oracle_.fix(x);
        const PayoffTable<Scalar> first = has_extremes ? cache_.as_payoff_table() : payoff_table(oracle_, extremes);
        image_ = compute_image(oracle_, first, &cache_);
        vertices_.resize(std::ssize(image_->vertices), oracle_.space.form.objective_count());
        for (Index k = 0; k < vertices_.rows(); ++k) {
            vertices_.row(k) = image_->vertices[k].y;
        }
        leave_warm_start();
        return *image_;
    }

private:
    /// The reference holds until the next question.
    const WeightedSum<Scalar>& weighted_sum(const Vector<Scalar>& w) {
        const WeightedSum<Scalar>* sum = try_weighted_sum(w);
        require_minimum(sum != nullptr);
        return *sum;
    }

    const WeightedSum<Scalar>* try_weighted_sum(const Vector<Scalar>& w) {
        if (const WeightedSum<Scalar>* known = cache_.find(w)) {
            return known;
        }
        oracle_.fix(x);
        oracle_.jump_to(warm_start_.basis(w));
        if (oracle_.minimize(w) != lp::Status::optimal) {
            return nullptr;
        }
        const WeightedSum<Scalar>& sum = cache_.note(w);
        if (has_slopes) {
            warm_start_.keep(w, sum.basis);
        }
        return &sum;
    }

    void leave_warm_start() {
        warm_start_ = {};
        for_each_halfspace(*image_, [&](const Facet<Scalar>& facet) {
            warm_start_.normals.push_back(normalized(facet.w));
            if (const WeightedSum<Scalar>* known = cache_.find(facet.w)) {
                warm_start_.keep(warm_start_.normals.back(), known->basis);
            }
        });
        sort_in_kd_order(warm_start_.normals, [](const Vector<Scalar>& w) { return w; });
    }

    Oracle<Scalar>& oracle_;
    WarmStart<Scalar>& warm_start_;
    std::optional<Front<Scalar>> front_;
    WeightedSumCache<Scalar> cache_;
    std::optional<Image<Scalar>> image_;
    Matrix<Scalar> vertices_; ///< of the image, one a row
};

} // namespace setopt::detail
