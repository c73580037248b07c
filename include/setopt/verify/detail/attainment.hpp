#pragma once

#include <setopt/polyhedron/detail/cone_program.hpp>
#include <setopt/verify/detail/checked_lp.hpp>
#include <setopt/verify/detail/claimed_set.hpp>

#include <algorithm>
#include <optional>
#include <vector>

namespace setopt::detail::verification {

/// Checks infimum attainment: the rows (y, h) of a solution, in the user's units, generate the image together with K.
template <Number Scalar>
class AttainmentCheck {
public:
    AttainmentCheck(const ClaimedSet<Scalar>& image, const SetMap& map, const std::vector<Matrix<Scalar>>& parts)
        : image_(image), targets_(generator_rows(image.own)) {
        take(homogenized(in<Scalar>(map.generators), 0));
        for (const Matrix<Scalar>& part : parts) {
            take(part);
        }
        std::ranges::sort(pool_, is_lexicographically_less<Scalar>);
    }

    void run() {
        const Index q = image_.q();
        for (Index i = 0; i < targets_.rows(); ++i) {
            const Vector<Scalar> target = row_of(targets_, i);
            const double tolerance = is_zero(target(q)) ? image_.allowance.angle() : image_.allowance.accuracy;
            if (!has_near(target, tolerance::of<Scalar>(tolerance)) && !generates(target, tolerance)) {
                refute<Scalar>(Claim::attainment, "the solution does not attain " + image_.generator_text(i),
                               {{}, image_.generator(i)});
            }
        }
    }

private:
    void take(const Matrix<Scalar>& rows) {
        for (Index i = 0; i < rows.rows(); ++i) {
            Vector<Scalar> row = row_of(rows, i);
            const Index q = image_.q();
            row.head(q) = image_.to_own(row.head(q), is_zero(row(q)) ? 0 : 1);
            pool_.push_back(std::move(row));
        }
    }

    [[nodiscard]] bool has_near(const Vector<Scalar>& target, const Scalar& tolerance) const {
        auto item = std::partition_point(pool_.begin(), pool_.end(),
                                         [&](const Vector<Scalar>& row) { return row(0) < target(0) - tolerance; });
        for (; item != pool_.end() && (*item)(0) <= target(0) + tolerance; ++item) {
            if (largest_entry(*item - target) <= tolerance) {
                return true;
            }
        }
        return false;
    }

    /// Whether no halfspace separates the target from the pool by more than `tolerance`. The LP's normal has entries up
    /// to 1.
    bool generates(const Vector<Scalar>& target, double tolerance) {
        if (!separating_) {
            Matrix<Scalar> rows(std::ssize(pool_), target.size());
            for (Index i = 0; i < rows.rows(); ++i) {
                rows.row(i) = pool_[i];
            }
            separating_.emplace(rows::cast<Rational>(rows::normalized(rows)));
        }
        const Rational gap = -separating_->minimum(rows::cast<Rational, Scalar>(target));
        return gap <= Rational(tolerance) * std::max<Rational>(1, separating_->point().cwiseAbs().sum());
    }

    const ClaimedSet<Scalar>& image_;
    Matrix<Scalar> targets_;
    Vectors<Scalar> pool_;
    std::optional<ConeProgram<Rational, CheckedLp>> separating_;
};

} // namespace setopt::detail::verification
