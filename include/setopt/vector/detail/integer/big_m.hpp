#pragma once

// A big M switches a row off, and need be no larger than the most by which the row can be broken. Cutting it down to
// that keeps every integer point, tightens the relaxation, and leaves nothing for a tolerance to magnify.

#include <setopt/milp/detail/propagation.hpp>
#include <setopt/vector/detail/integer/lattice.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class BigMs {
public:
    /// `rows` are the terms of the program's rows, whose matrix is not used.
    BigMs(milp::Program<Scalar>& program, std::vector<Terms<Scalar>>& rows)
        : is_integer_(program.is_integer), columns_(program.relaxation.columns), bounds_(program.relaxation.rows),
          rows_(rows), implied_(columns_.size()) {
        std::vector<Interval> sides(bounds_.size());
        std::ranges::transform(columns_, implied_.begin(), Interval::of<Scalar>);
        std::ranges::transform(bounds_, sides.begin(), Interval::of<Scalar>);
        for (int pass = 0; pass < 3; ++pass) {
            propagate(implied_, sides, [&](auto visit) {
                for (Index i = 0; i < std::ssize(rows); ++i) {
                    for (const auto& [j, value] : rows[i]) {
                        visit(i, j, approximate(value));
                    }
                }
            });
        }
    }

    /// No value of a column is larger in magnitude.
    [[nodiscard]] double reach(Index column) const { return implied_[column].reach(); }

    /// The search replaces the bounds of the `open_semis`, so no row can rely on new ones.
    void cut_down(const std::vector<Indexed<Bounds<Scalar>>>& open_semis) {
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            if (bounds_[i].lower.has_value() != bounds_[i].upper.has_value() && rows_[i].size() > 1) {
                const Scalar least = magnitude(std::ranges::min(rows_[i], {}, size_of).value);
                for (Indexed<Scalar>& term : rows_[i]) {
                    if (is_integer_[term.index] && magnitude(term.value) > big * least) {
                        const bool is_open =
                            std::ranges::count(open_semis, term.index, &Indexed<Bounds<Scalar>>::index) > 0;
                        cut_down(rows_[i], bounds_[i], term, is_open);
                    }
                }
            }
        }
    }

private:
    static constexpr int big = 1000;

    static Scalar size_of(const Indexed<Scalar>& term) { return magnitude(term.value); }

    /// The row stays as it is where the column is at its worst bound, and holds anyway one step from there. A
    /// power of two keeps its numbers exact.
    void cut_down(const Terms<Scalar>& row, Bounds<Scalar>& bounds, Indexed<Scalar>& term, bool is_open) {
        const int sign = bounds.upper ? 1 : -1;
        Scalar& side = bounds.upper ? *bounds.upper : *bounds.lower;
        const bool is_upper = sign * term.value > 0;
        std::optional<Scalar>& worst = is_upper ? columns_[term.index].upper : columns_[term.index].lower;
        // The bound may be written as a row.
        const double whole = is_upper ? std::floor(implied_[term.index].upper) : std::ceil(implied_[term.index].lower);
        if (!worst && !is_open && std::abs(whole) < big) {
            worst = Scalar(static_cast<int>(whole));
        }
        if (!worst) {
            return;
        }
        const Rational for_rest = exactly(side) - exactly(term.value) * exactly(*worst);
        double breach = -sign * approximate(for_rest);
        double size = std::abs(breach);
        for (const auto& [j, value] : row) {
            if (j != term.index) {
                const double most = -implied_[j].least(-sign * approximate(value));
                breach += most;
                size += std::abs(most);
            }
        }
        const double enough = std::max(breach, 0.0) + tolerance::loss * size;
        if (!(enough > 0 && 16 * enough < approximate(magnitude(term.value)))) {
            return;
        }
        const Scalar smaller(std::copysign(std::ldexp(2.0, std::ilogb(enough)), approximate(term.value)));
        const Rational moved = for_rest + exactly(smaller) * exactly(*worst);
        if (const auto near = static_cast<Scalar>(moved); exactly(near) == moved) {
            side = near;
            term.value = smaller;
        }
    }

    const std::vector<bool>& is_integer_;
    std::vector<Bounds<Scalar>>& columns_;
    std::vector<Bounds<Scalar>>& bounds_;
    std::vector<Terms<Scalar>>& rows_;
    std::vector<Interval> implied_;
};

} // namespace setopt::detail
