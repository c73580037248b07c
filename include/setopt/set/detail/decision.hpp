#pragma once

#include <setopt/vector/detail/benson/compute_image.hpp>

#include <optional>

namespace setopt::detail {

/// A decision, with its value F(x) + C if that has been computed. The two bounds are shares, as in `Gap`.
template <Number Scalar>
struct Decision {
    Vector<Scalar> x;
    std::optional<Image<Scalar>> value = std::nullopt;
    double depth = 0;       ///< bounds how far the true value passes `value`
    double gap = 0;         ///< bounds how far a better decision's value passes the true one; 0 for a minimizer
    bool is_needed = false; ///< it alone reaches some vertex of the image

    void transfer(auto& archive) { archive(x, value, depth, gap, is_needed); }
};

/// Both representations of F(x) + C, without splitting it into blocks, as in the paper.
template <Number Scalar>
Image<Scalar> value_at(const Vector<Scalar>& x, Oracle<Scalar>& oracle) {
    oracle.fix(as_printed(x, oracle.space.form, oracle.space.scale));
    return compute_image(oracle);
}

} // namespace setopt::detail
