#pragma once

#include <setopt/core/detail/tolerance.hpp>
#include <setopt/core/detail/vectors.hpp>

#include <algorithm>
#include <cstddef>
#include <span>

namespace setopt::detail {

/// The ordering cone in the coordinates of a standard form.
template <Number Scalar>
struct ScaledCone {
    Vectors<Scalar> normals;            ///< followed by both senses of each equation
    Vectors<Scalar> generators;         ///< followed by both senses of each line
    std::size_t extreme_generators = 0; ///< so many are no lines
    bool has_interior = true;
    Vector<Scalar> c; ///< well inside the cone, with a largest entry of magnitude 1; all ones if there is no inside

    void transfer(auto& archive) { archive(normals, generators, extreme_generators, has_interior, c); }

    [[nodiscard]] std::span<const Vector<Scalar>> rays() const { return {generators.data(), extreme_generators}; }
    [[nodiscard]] bool has_lines() const { return extreme_generators < generators.size(); }

    /// How far a distance of 1 moves the halfspace of a normal: along c, or without an interior in every direction.
    [[nodiscard]] Scalar unit_step(const Vector<Scalar>& z) const {
        return has_interior ? z.dot(c) : z.cwiseAbs().sum();
    }

    /// Whether it is nearly a ray or nearly a halfspace: some facet or generator is all but parallel to all of the
    /// other kind.
    [[nodiscard]] bool is_nearly_degenerate() const {
        const auto has_slight = [](std::span<const Vector<Scalar>> some, std::span<const Vector<Scalar>> others) {
            return std::any_of(some.begin(), some.end(), [&](const Vector<Scalar>& own) {
                return std::all_of(others.begin(), others.end(), [&](const Vector<Scalar>& other) {
                    return own.dot(other) < tolerance::of<Scalar>(1 / tolerance::lopsided);
                });
            });
        };
        return has_interior && (has_slight(normals, rays()) || has_slight(rays(), normals));
    }

    [[nodiscard]] bool contains(const Vector<Scalar>& direction) const {
        const Scalar tolerance = tolerance::of<Scalar>(tolerance::direction) * largest_entry(direction);
        return std::ranges::all_of(normals, [&](const auto& z) { return z.dot(direction) >= -tolerance; });
    }
};

} // namespace setopt::detail
