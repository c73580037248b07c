#pragma once

// A choice lists the values of the program's integer columns, and then 0 or 1 for each semi column without a switch.

#include <setopt/vector/detail/integer/form.hpp>
#include <setopt/vector/detail/integer/query.hpp>

#include <optional>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class Choices {
public:
    explicit Choices(const IntegerForm<Scalar>& form) : form_(form), columns_(form.program.relaxation.columns) {
        for (Index j = 0; j < std::ssize(columns_); ++j) {
            if (form.program.is_integer[j]) {
                integers_.push_back(j);
            }
        }
    }

    /// The point may have further columns.
    [[nodiscard]] Vector<Scalar> of(const Terms<Scalar>& point) const {
        Vector<Scalar> u = Vector<Scalar>::Zero(std::ssize(columns_));
        for (const auto& [j, value] : point) {
            if (j < u.size()) {
                u(j) = value;
            }
        }
        Vector<Scalar> choice(std::ssize(integers_) + std::ssize(form_.open_semis));
        Index k = 0;
        for (const Index j : integers_) {
            choice(k++) = u(j);
        }
        for (const auto& [j, on] : form_.open_semis) {
            choice(k++) = is_zero(u(j)) ? 0 : 1;
        }
        return choice;
    }

    /// The bounds of the program's columns under a choice.
    [[nodiscard]] std::vector<Bounds<Scalar>> bounds(const Vector<Scalar>& choice) const {
        std::vector<Bounds<Scalar>> columns = columns_;
        Index k = 0;
        for (const Index j : integers_) {
            columns[j] = Bounds<Scalar>::fixed(choice(k++));
        }
        for (const auto& [j, on] : form_.open_semis) {
            if (const bool is_on = !is_zero(choice(k++)); !form_.program.is_integer[j]) {
                columns[j] = is_on ? on : Bounds<Scalar>::fixed(0);
            }
        }
        return columns;
    }

    /// One inequality that holds for all other choices, and not for this one. There is none if an integer lies between
    /// its bounds, or a semi column has no switch.
    [[nodiscard]] std::optional<Inequality<Scalar>> no_good(const Vector<Scalar>& choice) const {
        Inequality<Scalar> distance{{}, 1};
        for (Index k = 0; k < std::ssize(integers_); ++k) {
            const Bounds<Scalar>& bounds = columns_[integers_[k]];
            if (bounds.lower != choice(k) && bounds.upper != choice(k)) {
                return std::nullopt;
            }
            if (!bounds.is_fixed()) {
                const Scalar sign = bounds.lower == choice(k) ? 1 : -1;
                distance.terms.push_back({integers_[k], sign});
                distance.least += sign * choice(k);
            }
        }
        return form_.open_semis.empty() ? std::optional(distance) : std::nullopt;
    }

private:
    const IntegerForm<Scalar>& form_;
    const std::vector<Bounds<Scalar>>& columns_;
    std::vector<Index> integers_;
};

} // namespace setopt::detail
