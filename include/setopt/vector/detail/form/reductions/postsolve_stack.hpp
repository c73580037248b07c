#pragma once

// What the reductions have done, to be undone in reverse. All is in the user's numbering and units.

#include <setopt/core/bounds.hpp>
#include <setopt/core/detail/vectors.hpp>
#include <setopt/vector/detail/form/decimal_rounding.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Steps that each have a linear form. Its terms are added first, and then the step is pushed.
template <Number Scalar, class Step>
class StepStack {
public:
    using Terms = std::span<const Indexed<Scalar>>;

    [[nodiscard]] bool is_empty() const { return steps_.empty(); }
    void add_term(Index index, Scalar factor) { terms_.push_back({index, std::move(factor)}); }

    void push(Step step) {
        steps_.push_back(std::move(step));
        starts_.push_back(terms_.size());
    }

protected:
    template <class Undo>
    void unwind(Undo undo) const {
        for (std::size_t k = steps_.size(); k-- > 0;) {
            undo(steps_[k], Terms(terms_.data() + starts_[k], starts_[k + 1] - starts_[k]));
        }
    }

    /// The form's value, and in doubles the size of its terms.
    static std::pair<Scalar, double> sum_of(Terms terms, const Vector<Scalar>& values) {
        std::pair<Scalar, double> sum{0, 0};
        for (const auto& [index, factor] : terms) {
            if (!is_zero(values(index))) {
                const Scalar term = factor * values(index);
                sum.first += term;
                sum.second += is_exact<Scalar> ? 0 : std::abs(approximate(term));
            }
        }
        return sum;
    }

private:
    std::vector<Step> steps_;
    std::vector<Indexed<Scalar>> terms_;
    std::vector<std::size_t> starts_ = {0};
};

/// Moves a column as little as it takes to bring `pivot * column + terms` within `row`, and itself within `bounds`.
template <Number Scalar>
struct ColumnStep {
    Index column;
    Scalar pivot;
    Bounds<Scalar> row;
    Bounds<Scalar> bounds;
};

template <Number Scalar>
class PointStack : public StepStack<Scalar, ColumnStep<Scalar>> {
public:
    /// Fills in the columns that have gone. For a ray, each bound counts as 0.
    void restore(Vector<Scalar>& u, bool is_ray) const {
        const Scalar zero = 0;
        const auto clamp = [&](Scalar& value, const Bounds<Scalar>& bounds) {
            const bool is_low = bounds.lower && value < (is_ray ? zero : *bounds.lower);
            const bool is_outside = is_low || (bounds.upper && value > (is_ray ? zero : *bounds.upper));
            if (is_outside) {
                value = is_ray ? zero : *(is_low ? bounds.lower : bounds.upper);
            }
            return is_outside;
        };
        this->unwind([&](const ColumnStep<Scalar>& step, auto terms) {
            const auto [rest, size] = this->sum_of(terms, u);
            Scalar& own = u(step.column);
            if (Scalar activity = step.pivot * own + rest; clamp(activity, step.row) || step.row.is_fixed()) {
                own = tidied((activity - rest) / step.pivot, size / std::abs(approximate(step.pivot)));
            }
            clamp(own, step.bounds);
        });
    }

private:
    /// A short decimal, if the value is within the rounding of terms of this size from one.
    static Scalar tidied(Scalar value, [[maybe_unused]] double size) {
        if constexpr (!is_exact<Scalar>) {
            constexpr int widest = 64; // exponent
            static const std::vector<DecimalRounding> by_exponent = [] {
                std::vector<DecimalRounding> all;
                for (int exponent = -widest; exponent <= widest; ++exponent) {
                    all.emplace_back(
                        std::ldexp(tolerance::roundings * machine_epsilon / tolerance::cancellation, exponent));
                }
                return all;
            }();
            const int exponent = size > 0 ? std::ilogb(size) : -widest - 1;
            return std::abs(exponent) <= widest ? by_exponent[exponent + widest](value) : value + 0;
        } else {
            return value;
        }
    }
};

/// Acts on one vector of all reduced costs, then all multipliers, and then the weights of the objectives.
///
/// With a `side` of 0, entry `target` becomes the terms over `pivot`. With 1 or -1, the lower or the upper side of the
/// row `target` has set the bounds of its terms. It takes over from these the least multiplier that frees them of it.
template <Number Scalar>
struct MultiplierStep {
    Index target;
    Scalar pivot = 1;
    int side = 0;
};

template <Number Scalar>
class MultiplierStack : public StepStack<Scalar, MultiplierStep<Scalar>> {
public:
    /// Fills in the rows that have gone, given the multipliers of the others for the cost w * P.
    void restore(Vector<Scalar>& multipliers, const Vector<Scalar>& w, Index columns) const {
        Vector<Scalar> values = Vector<Scalar>::Zero(columns + multipliers.size() + w.size());
        std::copy_n(multipliers.data(), multipliers.size(), values.data() + columns);
        std::copy_n(w.data(), w.size(), values.data() + columns + multipliers.size());
        const auto cleaned = [](Scalar sum, double size) {
            return magnitude(sum) > tolerance::of<Scalar>(tolerance::optimality * size) ? sum : Scalar(0);
        };
        this->unwind([&](const MultiplierStep<Scalar>& step, auto terms) {
            if (step.side == 0) {
                const auto [sum, size] = this->sum_of(terms, values);
                values(step.target) = cleaned(sum, size) / step.pivot;
                return;
            }
            Scalar taken = 0;
            for (const auto& [index, factor] : terms) {
                taken = std::max<Scalar>(taken, step.side * values(index) / factor);
            }
            taken *= step.side;
            values(step.target) += taken;
            for (const auto& [index, factor] : terms) {
                values(index) = cleaned(values(index) - taken * factor, std::abs(approximate(values(index))));
            }
        });
        std::copy_n(values.data() + columns, multipliers.size(), multipliers.data());
    }
};

template <Number Scalar>
struct PostsolveStack {
    PointStack<Scalar> points;
    MultiplierStack<Scalar> multipliers; ///< empty unless they are wanted
};

} // namespace setopt::detail
