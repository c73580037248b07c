#pragma once

// A choice lists the values of the program's integer columns, and then 0 or 1 for each semi column without a switch.

#include <setopt/vector/detail/integer/extension.hpp>

#include <utility>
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

    /// For a point in the user's columns.
    [[nodiscard]] Vector<Scalar> of_user(const Vector<Scalar>& u) const {
        Terms<Scalar> point = terms_of(u);
        for (Index k = 0; k < std::ssize(form_.switched); ++k) {
            point.push_back({u.size() + k, Scalar(is_zero(u(form_.switched[k])) ? 0 : 1)});
        }
        return of(point);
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

    /// Inequalities of which each other choice meets some, and this one none. One serves for all integers that are at a
    /// bound. So there is only one for binaries, the no-good cut.
    [[nodiscard]] std::vector<Inequality<Scalar>> others(const Vector<Scalar>& choice) const {
        std::vector<Inequality<Scalar>> ways;
        Inequality<Scalar> distance{{}, 1};
        Index k = 0;
        for (const Index j : integers_) {
            const Scalar& value = choice(k++);
            if (columns_[j].lower != value && columns_[j].upper != value) {
                ways.push_back({{{j, 1}}, value + 1});
                ways.push_back({{{j, -1}}, 1 - value});
            } else if (!columns_[j].is_fixed()) {
                const Scalar sign = columns_[j].lower == value ? 1 : -1;
                distance.terms.push_back({j, sign});
                distance.least += sign * value;
            }
        }
        for (const auto& [j, on] : form_.open_semis) {
            const Scalar sign = on.lower ? 1 : -1;
            ways.push_back(is_zero(choice(k++))
                               ? Inequality<Scalar>{{{j, sign}}, magnitude(on.lower ? *on.lower : *on.upper)}
                               : Inequality<Scalar>{{{j, -sign}}, 0});
        }
        if (!distance.terms.empty() || ways.empty()) {
            ways.push_back(std::move(distance));
        }
        return ways;
    }

private:
    const IntegerForm<Scalar>& form_;
    const std::vector<Bounds<Scalar>>& columns_;
    std::vector<Index> integers_;
};

} // namespace setopt::detail
