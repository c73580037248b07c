#pragma once

// The weighted sums (oracle/interface.hpp) over F(x) + C, the sum of its blocks' values. An optimum of the sum is
// the sum of their optima for the same weight, so it takes no LP of its own.

#include <setopt/set/detail/value/block_value.hpp>

#include <memory>
#include <vector>

namespace setopt::detail {

/// A decision with the values of the blocks.
template <Number Scalar>
struct SplitValue {
    Vector<Scalar> x;
    std::vector<std::shared_ptr<BlockValue<Scalar>>> blocks;

    [[nodiscard]] ImagePoint<Scalar> lowest(const Vector<Scalar>& w) const {
        ImagePoint<Scalar> sum{Vector<Scalar>::Zero(w.size()), {}, w};
        for (const auto& block : blocks) {
            block->add_lowest(w, sum);
        }
        return sum;
    }
};

/// It answers only for weights that have a minimum, so a hull must start with all directions of the value.
template <Number Scalar>
class BlockSums final : public WeightedSums<Scalar> {
public:
    BlockSums(const Workspace<Scalar>& given, const SplitValue<Scalar>& value)
        : WeightedSums<Scalar>(given), value_(value) {}

    lp::Status minimize_roughly(const Vector<Scalar>& w) override {
        optimum_ = value_.lowest(normalized(w));
        minimum_ = w.dot(optimum_.y);
        return lp::Status::optimal;
    }

    /// The blocks have already kept to their shares of the allowed error.
    Bound<Scalar> bound(double /*allowed*/) override { return {minimum_, optimum_.error}; }
    ImagePoint<Scalar> point(bool /*keep_u*/) override { return optimum_; }
    Vector<Scalar> ray() override { return {}; }

private:
    const SplitValue<Scalar>& value_;
    ImagePoint<Scalar> optimum_;
    Scalar minimum_ = 0;
};

} // namespace setopt::detail
