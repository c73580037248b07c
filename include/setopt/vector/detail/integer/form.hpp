#pragma once

// A problem with integer variables as a MILP. Each facet of the cone gives one criterion, so that an outcome is better
// exactly if no criterion is larger. Continuous columns and all rows are scaled.

#include <setopt/core/detail/numbers.hpp>
#include <setopt/core/detail/scaling.hpp>
#include <setopt/vector/detail/integer/big_m.hpp>
#include <setopt/vector/problem.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
struct IntegerForm {
    /// The user's columns, and then a binary switch for each bounded semi column. The last rows are the criteria, which
    /// are free, and also the `objectives`.
    milp::Program<Scalar> program;
    /// Semi columns without end, which no switch can hold, with their bounds apart from 0. The program relaxes them.
    std::vector<Indexed<Bounds<Scalar>>> open_semis;
    std::vector<Index> switched; ///< the semi column of each switch
    /// The least difference in each criterion that is told apart; 0 if it depends on a continuous column.
    Vector<Scalar> step;

    /// The user's column j is `column_scale(j)` times the program's.
    Vector<Scalar> column_scale;
    /// The criteria of the outcome y are Z y - shift.
    Matrix<Scalar> Z;
    Vector<Scalar> shift;
    /// For each criterion: whether all its values are multiples of the step.
    std::vector<bool> is_on_lattice;
    /// Whether a criterion or a row has a big M that doubles cannot bear.
    bool needs_rationals = false;
    /// Whether a criterion has whole values, but so large that doubles do not tell neighbours apart.
    bool is_blurred = false;
    /// If so, some bounds contradict each other, and the program must not be solved.
    bool is_empty = false;

    [[nodiscard]] const Matrix<Scalar>& criteria() const { return program.relaxation.objectives; }
    [[nodiscard]] Index criterion_count() const { return criteria().rows(); }
    [[nodiscard]] Index criterion_row(Index i) const { return program.relaxation.A.rows() - criterion_count() + i; }
    [[nodiscard]] bool is_pure() const { return (step.array() > Scalar(0)).all(); }

    /// What another rank needs to solve MILPs.
    void transfer(auto& archive) {
        lp::Program<Scalar>& relaxation = program.relaxation;
        std::vector<int> integers(program.is_integer.begin(), program.is_integer.end());
        archive(relaxation.A, relaxation.rows, relaxation.columns, relaxation.objectives, integers, open_semis, step);
        if (archive.is_reading()) {
            program.is_integer.assign(integers.begin(), integers.end());
        }
    }
};

template <Number Scalar>
class FormBuilder {
public:
    explicit FormBuilder(const VectorProblem<Scalar>& problem)
        : given_(problem.constraints), columns_(form_.program.relaxation.columns),
          bounds_(form_.program.relaxation.rows), rows_(given_.rows.size()) {
        columns_ = given_.columns;
        bounds_ = given_.rows;
        for (Index j = 0; j < given_.B.cols(); ++j) {
            form_.program.is_integer.push_back(given_.kind(j) == Kind::integer || given_.kind(j) == Kind::semi_integer);
            for (typename SparseMatrix<Scalar>::InnerIterator entry(given_.B, j); entry; ++entry) {
                if (!is_zero(entry.value())) {
                    rows_[entry.row()].push_back({j, entry.value()});
                }
            }
        }
        for (Index j = 0; j < given_.B.cols(); ++j) {
            take_column(j);
        }
        constraints_ = std::ssize(rows_);
        take_criteria(problem);
    }

    IntegerForm<Scalar> build() && {
        BigMs<Scalar> big_ms(form_.program, rows_);
        big_ms.cut_down(form_.open_semis);
        scale_columns(big_ms);
        for (Index i = 0; i < std::ssize(rows_); ++i) {
            i < constraints_ ? scale_constraint(i, big_ms) : scale_criterion(i - constraints_);
        }
        std::vector<Eigen::Triplet<Scalar>> entries;
        lp::Program<Scalar>& relaxation = form_.program.relaxation;
        relaxation.objectives.setZero(form_.Z.rows(), std::ssize(columns_));
        for (Index i = 0; i < std::ssize(rows_); ++i) {
            for (const auto& [j, value] : rows_[i]) {
                entries.emplace_back(i, j, value);
                if (i >= constraints_) {
                    relaxation.objectives(i - constraints_, j) = value;
                }
            }
        }
        relaxation.A = from_triplets(std::ssize(rows_), std::ssize(columns_), entries);
        form_.is_empty =
            std::ranges::any_of(columns_, is_empty<Scalar>) || std::ranges::any_of(bounds_, is_empty<Scalar>);
        return std::move(form_);
    }

private:
    // The spread of a row's entries, in bits.
    static constexpr double narrow = 10;
    static constexpr double widest = 33;

    void take_column(Index j) {
        const Bounds<Scalar> own = columns_[j] = form_.program.is_integer[j] ? steps_within(columns_[j]) : columns_[j];
        if (given_.kind(j) != Kind::semi_continuous && given_.kind(j) != Kind::semi_integer) {
            return;
        }
        const bool is_positive = own.lower && *own.lower > 0;
        if (is_empty(own)) {
            columns_[j] = Bounds<Scalar>::fixed(0);
        } else if (is_positive || (own.upper && *own.upper < 0)) {
            (is_positive ? columns_[j].lower : columns_[j].upper) = 0;
            own.lower&& own.upper ? add_switch(j, *own.lower, *own.upper) : form_.open_semis.push_back({j, own});
        }
    }

    void add_switch(Index j, const Scalar& lower, const Scalar& upper) {
        const Index on = std::ssize(columns_);
        form_.switched.push_back(j);
        columns_.push_back(Bounds<Scalar>::between(0, 1));
        form_.program.is_integer.push_back(true);
        rows_.push_back({{j, 1}, {on, -lower}});
        bounds_.push_back(Bounds<Scalar>::at_least(0));
        rows_.push_back({{j, 1}, {on, -upper}});
        bounds_.push_back(Bounds<Scalar>::at_most(0));
    }

    /// Fixed columns, such as an objective's constant, go into the shift.
    void take_criteria(const VectorProblem<Scalar>& problem) {
        form_.Z = ordering_cone(problem).normals().transpose() * Scalar(problem.sense == Sense::min ? 1 : -1);
        const Index p = form_.Z.rows();
        form_.shift.setZero(p);
        form_.step.setZero(p);
        form_.is_on_lattice.resize(p);
        for (Index i = 0; i < p; ++i) {
            Terms<Scalar>& terms = rows_.emplace_back();
            bounds_.emplace_back();
            for (Index j = 0; j < problem.P.cols(); ++j) {
                if (const Scalar value = form_.Z.row(i).dot(problem.P.col(j)); columns_[j].is_fixed()) {
                    form_.shift(i) += value * *columns_[j].lower;
                } else if (!is_zero(value)) {
                    terms.push_back({j, value});
                }
            }
        }
    }

    /// Integer columns keep their unit. The size of the others comes from the bounds of rows without integers, which
    /// may hide a big M, or else from the user. No unit is larger than all values of its column.
    void scale_columns(const BigMs<Scalar>& implied) {
        const std::vector<bool>& is_integer = form_.program.is_integer;
        const Index m = std::ssize(rows_);
        const Index n = given_.B.cols();
        form_.column_scale.setOnes(n);
        CurtisReid graph(m + n + 1);
        for (Index i = 0; i < m; ++i) {
            bool has_integer = false;
            for (const auto& [j, value] : rows_[i]) {
                is_integer[j] ? void(has_integer = true) : graph.add_entry(i, m + j, log2_magnitude(value));
            }
            for (const std::optional<Scalar>& bound : {bounds_[i].lower, bounds_[i].upper}) {
                if (!has_integer && bound && !is_zero(*bound) &&
                    magnitude(*bound) < Scalar(tolerance::farthest_origin)) {
                    graph.add_entry(i, m + n, log2_magnitude(*bound));
                }
            }
        }
        graph.solve();
        std::vector<double> origin(static_cast<std::size_t>(m + n + 1), -HUGE_VAL);
        for (Index j = 0; j < n; ++j) {
            origin[graph.component(m + j)] = std::max(origin[graph.component(m + j)], graph.exponent(m + j));
        }
        origin[graph.component(m + n)] = graph.exponent(m + n);
        for (Index j = 0; j < n; ++j) {
            if (!is_integer[j]) {
                const double fitted = graph.exponent(m + j) - origin[graph.component(m + j)];
                const double reach = implied.reach(j);
                form_.column_scale(j) = Scalar(power_of_two(reach > 0 ? std::min(fitted, std::log2(reach)) : fitted));
                divide(columns_[j], form_.column_scale(j));
            }
        }
        for (auto& [j, bounds] : form_.open_semis) {
            divide(bounds, form_.column_scale(j));
        }
        for (Terms<Scalar>& terms : rows_) {
            for (auto& [j, value] : terms) {
                value *= j < given_.B.cols() ? form_.column_scale(j) : Scalar(1);
            }
        }
    }

    static void divide(Bounds<Scalar>& bounds, const Scalar& divisor) {
        bounds = converted(bounds, [&](const Scalar& bound) -> Scalar { return bound / divisor; });
    }

    /// Divides a row by the power of two that is nearest to 2^exponent, and returns that.
    Scalar divide_row(Index i, double exponent) {
        Scalar divisor(power_of_two(exponent));
        for (Indexed<Scalar>& term : rows_[i]) {
            term.value /= divisor;
        }
        divide(bounds_[i], divisor);
        return divisor;
    }

    [[nodiscard]] bool is_all_integer(const Terms<Scalar>& terms) const {
        return std::ranges::all_of(terms, [&](const auto& term) { return form_.program.is_integer[term.index]; });
    }

    /// Whether steps of this share of the largest term can be told apart.
    static bool is_visible(const Rational& step, const Terms<Scalar>& terms, double share) {
        return is_exact<Scalar> || approximate(step) >= share * approximate(largest_term(terms));
    }

    void scale_constraint(Index i, const BigMs<Scalar>& implied) {
        Terms<Scalar>& terms = rows_[i];
        if (terms.empty()) {
            return;
        }
        if (is_all_integer(terms)) {
            if (const Rational step = step_of(terms); is_visible(step, terms, tolerance::cancellation)) {
                count_in_steps(terms, step);
                bounds_[i] = steps_within(bounds_[i], step);
            }
        }
        const double largest = log2_magnitude(largest_term(terms));
        double least = largest;
        std::optional<double> continuous;
        for (const auto& [j, value] : terms) {
            const double size = log2_magnitude(value);
            double most = HUGE_VAL;
            if (!form_.program.is_integer[j]) {
                continuous = std::max(continuous.value_or(size), size);
                most = size + std::max(0.0, std::log2(implied.reach(j)) - log2_magnitude(form_.column_scale(j)));
            }
            // A column that other rows pin to 0 has a tiny unit. Centring on its entry would blow the row up.
            least = most < largest - 2 * widest ? least : std::min(least, size);
        }
        form_.needs_rationals =
            form_.needs_rationals || largest - continuous.value_or(largest) > widest || largest - least > 2 * widest;
        // A wide row is centred, so that its small entries stay above the tolerances.
        divide_row(i, std::min(largest, (largest + least + narrow) / 2));
    }

    void scale_criterion(Index i) {
        Terms<Scalar>& terms = rows_[constraints_ + i];
        const bool is_discrete = is_all_integer(terms);
        const Rational step = terms.empty() ? Rational(1) : is_discrete ? step_of(terms) : Rational(0);
        const bool is_on_lattice = is_discrete && is_visible(step, terms, 2 * tolerance::criterion);
        if (is_on_lattice) {
            count_in_steps(terms, step);
        }
        std::vector<double> sizes;
        for (const Indexed<Scalar>& term : terms) {
            sizes.push_back(std::floor(log2_magnitude(term.value)));
        }
        sizes.resize(std::max<std::size_t>(sizes.size(), 1));
        const double largest = quantile(sizes, 1);
        const double typical = quantile(sizes, 0.5);
        // A penalty must not push the other terms below the tolerances.
        const Scalar divisor =
            divide_row(constraints_ + i, is_discrete ? largest : std::min(largest, typical + narrow));
        const Scalar unit = is_on_lattice ? static_cast<Scalar>(step) * divisor : divisor;
        form_.Z.row(i) /= unit;
        form_.shift(i) /= unit;
        form_.is_on_lattice[i] = is_on_lattice;
        form_.step(i) = is_on_lattice ? 1 / divisor : tolerance::of<Scalar>(is_discrete ? tolerance::criterion : 0);
        if (!is_on_lattice) {
            const double spread = largest - typical + (is_discrete ? narrow : 0);
            form_.needs_rationals = form_.needs_rationals || spread > widest;
            form_.is_blurred = form_.is_blurred || step >= 1;
        }
    }

    const Constraints<Scalar>& given_;
    IntegerForm<Scalar> form_;
    std::vector<Bounds<Scalar>>& columns_;
    std::vector<Bounds<Scalar>>& bounds_;
    std::vector<Terms<Scalar>> rows_;
    Index constraints_ = 0;
};

template <Number Scalar>
IntegerForm<Scalar> integer_form(const VectorProblem<Scalar>& problem) {
    return FormBuilder<Scalar>(problem).build();
}

/// The user's columns of a point of the program.
template <Number Scalar>
SparseVector<Scalar> user_point(const IntegerForm<Scalar>& form, const Terms<Scalar>& point) {
    SparseVector<Scalar> u(form.column_scale.size());
    for (const auto& [j, value] : point) {
        if (j < u.size()) {
            u.insertBack(j) = value * form.column_scale(j);
        }
    }
    return u;
}

} // namespace setopt::detail
