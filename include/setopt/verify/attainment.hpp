#pragma once

#include <setopt/polyhedron/cone_program.hpp>
#include <setopt/verify/shape.hpp>

#include <algorithm>
#include <optional>
#include <vector>

namespace setopt::detail::verification {

/// That the rows (y, h) of a solution, in the user's units, generate the image together with K.
template <Number Scalar>
class AttainmentCheck {
public:
    AttainmentCheck(const Shape<Scalar>& image, const Model& model, const std::vector<Matrix<Scalar>>& parts)
        : image_(image), targets_(generator_rows(image.own)) {
        take(homogenized(in<Scalar>(model.generators), 0));
        for (const Matrix<Scalar>& part : parts) {
            take(part);
        }
        std::sort(pool_.begin(), pool_.end(), is_lexicographically_less<Scalar>);
    }

    void run() {
        const Index q = image_.q();
        for (Index i = 0; i < targets_.rows(); ++i) {
            const Vector<Scalar> target = row_of(targets_, i);
            const double room = is_zero(target(q)) ? image_.allowance.angle() : image_.allowance.accuracy;
            if (!has_near(target, tolerance::of<Scalar>(room)) && !generates(target, room)) {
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
            row.head(q) = image_.to_own(head_of(row, q), is_zero(row(q)) ? 0 : 1);
            pool_.push_back(std::move(row));
        }
    }

    [[nodiscard]] bool has_near(const Vector<Scalar>& target, const Scalar& room) const {
        const auto* item = std::partition_point(pool_.begin(), pool_.end(),
                                                [&](const Vector<Scalar>& row) { return row(0) < target(0) - room; });
        for (; item != pool_.end() && (*item)(0) <= target(0) + room; ++item) {
            if (largest_entry(moved(*item, -1, target)) <= room) {
                return true;
            }
        }
        return false;
    }

    /// Whether no halfspace parts the target from the pool by more than `room`. The LP's normal has entries up to 1.
    bool generates(const Vector<Scalar>& target, double room) {
        if (!separating_) {
            Matrix<Scalar> rows(std::ssize(pool_), target.size());
            for (Index i = 0; i < rows.rows(); ++i) {
                rows.row(i) = pool_[i];
            }
            separating_.emplace(rows::cast<Rational>(rows::normalized(rows)));
        }
        const Rational gap = -separating_->minimum(rows::cast<Rational, Scalar>(target));
        return gap <= Rational(room) * std::max<Rational>(1, separating_->point().cwiseAbs().sum());
    }

    const Shape<Scalar>& image_;
    Matrix<Scalar> targets_;
    Vectors<Scalar> pool_;
    std::optional<ConeProgram<Rational>> separating_;
};

} // namespace setopt::detail::verification
