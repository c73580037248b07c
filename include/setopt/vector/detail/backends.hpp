#pragma once

#include <setopt/enumeration/detail/recomputed_cone.hpp>
#include <setopt/enumeration/incremental.hpp>
#include <setopt/lp/auto.hpp>
#include <setopt/lp/detail/handle.hpp>

#include <concepts>
#include <memory>

namespace setopt::detail {

/// A pair of policies, as run-time values.
template <Number Scalar>
struct Backends {
    LpFactory<Scalar> make_lp;
    std::unique_ptr<ShrinkingCone<Scalar>> (*make_cone)(Index dimension, const enumeration::Settings&, ThreadPool*);
};

template <LpBackend Lp, EnumerationBackend<typename Lp::Scalar> Enumeration>
Backends<typename Lp::Scalar> backends_of() {
    using Scalar = typename Lp::Scalar;
    return {&LpAdapter<Lp>::make,
            [](Index dimension, const enumeration::Settings& settings, [[maybe_unused]] ThreadPool* pool) {
                using Pointer = std::unique_ptr<ShrinkingCone<Scalar>>;
                if constexpr (std::same_as<Enumeration, enumeration::Incremental<Scalar>>) {
                    return Pointer(new DoubleDescription<Scalar>(dimension, settings, pool));
                } else {
                    return Pointer(new RecomputedCone<Scalar>(
                        dimension, settings, [](const Matrix<Scalar>& H, const enumeration::Settings& own) {
                            return Enumeration::enumerate(H, own);
                        }));
                }
            }};
}

/// Refinement and the fallbacks to rationals use these, whatever back ends the user chose.
template <Number Scalar>
Backends<Scalar> built_in_backends() {
    return backends_of<lp::Auto<Scalar>, enumeration::Incremental<Scalar>>();
}

template <std::same_as<double> Real = double>
std::unique_ptr<ShrinkingCone<Real>> make_exact_cone(Index dimension, ThreadPool* pool) {
    return std::make_unique<DoubleDescription<Real, Rational>>(dimension, enumeration::Settings(), pool);
}

} // namespace setopt::detail
