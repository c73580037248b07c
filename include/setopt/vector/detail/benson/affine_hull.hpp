#pragma once

#include <setopt/core/detail/vectors.hpp>
#include <setopt/enumeration/detail/rows.hpp>

#include <utility>
#include <vector>

namespace setopt::detail {

/// What is known of a hull's equations, in normalized coordinates. Rounded points satisfy them only nearly, so exact
/// signs would see a sliver. They get each point with the coordinates that the equations determine set to zero.
template <Number Scalar>
class AffineHull {
public:
    /// Both sides of each equation found true so far, with their depths.
    std::vector<std::pair<Vector<Scalar>, Scalar>> sides;
    bool is_complete = false;

    /// Once they are complete: from now on `flattened` has an effect.
    void eliminate() {
        if (!sides.empty()) {
            Matrix<Scalar> equations(std::ssize(sides) / 2, sides.front().first.size());
            for (Index k = 0; k < equations.rows(); ++k) {
                equations.row(k) = sides[2 * k].first;
            }
            determined_ = rows::Span<Scalar>(equations, tolerance::cancellation, 1).pivots();
        }
    }

    [[nodiscard]] bool is_eliminated() const { return !determined_.empty(); }

    [[nodiscard]] Vectors<Scalar> equations() const {
        Vectors<Scalar> all;
        for (std::size_t k = 0; k < sides.size(); k += 2) {
            all.push_back(sides[k].first);
        }
        return all;
    }

    [[nodiscard]] Vector<Scalar> flattened(Vector<Scalar> generator) const {
        for (const Index i : determined_) {
            generator(i) = 0;
        }
        return generator;
    }

private:
    std::vector<Index> determined_;
};

} // namespace setopt::detail
