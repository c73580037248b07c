#pragma once

#include <setopt/set/detail/search/fast.hpp>
#include <setopt/set/detail/search/textbook.hpp>

#include <utility>

namespace setopt::detail {

/// A minimizer whose value contains that of `start`, by the chosen method.
template <Number Scalar>
Decision<Scalar> improve(Decision<Scalar> start, const ReachedPoint<Scalar>& reached, const Image<Scalar>* image,
                         Oracle<Scalar>& oracle, WarmStart<Scalar>& warm_start) {
    return oracle.context().options.method == Method::textbook
               ? improve_textbook(std::move(start), oracle)
               : improve_fast(std::move(start), reached, image, oracle, warm_start);
}

/// The same for a decision with its value, of which nothing else is known.
template <Number Scalar>
Decision<Scalar> improve(Decision<Scalar> start, Oracle<Scalar>& oracle) {
    const ReachedPoint<Scalar> reached{start.value->vertices.front().y, OptimalFace<Scalar>::whole(oracle.form())};
    WarmStart<Scalar> none;
    return improve<Scalar>(std::move(start), reached, nullptr, oracle, none);
}

} // namespace setopt::detail
