#pragma once

// Seeded problems with so few integer choices that all of them can be tried, and the outcomes that this gives.

#include "support/random_problems.hpp"

#include <setopt/setopt.hpp>

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace support {

struct EnumerableProblem {
    using Parts = std::vector<setopt::Bounds<setopt::Rational>>;

    setopt::VectorProblem<setopt::Rational> exact;
    std::vector<Parts> parts; ///< for each column, intervals that hold all its feasible values
    Index discrete = 0;       ///< the first so many columns are not continuous

    template <class Scalar>
    [[nodiscard]] setopt::VectorProblem<Scalar> in() const {
        const auto cast = [](const setopt::Rational& number) { return static_cast<Scalar>(number); };
        using setopt::detail::converted;
        const auto& given = exact.constraints;
        setopt::VectorProblem<Scalar> problem{
            {converted(given.B, cast), converted(given.rows, cast), converted(given.columns, cast)},
            converted(exact.P, cast)};
        problem.constraints.kinds = given.kinds;
        problem.sense = exact.sense;
        if (exact.cone) {
            problem.cone = setopt::Cone<Scalar>::from_generators(converted(exact.cone->generators(), cast));
        }
        return problem;
    }

    /// For the message of a failed test.
    [[nodiscard]] std::string text() const {
        const auto list = [](const setopt::Matrix<setopt::Rational>& rows, Index i) {
            std::string entries = "(";
            for (Index j = 0; j < rows.cols(); ++j) {
                entries += rows(i, j).str() + (j + 1 < rows.cols() ? " " : ") ");
            }
            return entries;
        };
        const auto range = [](const setopt::Bounds<setopt::Rational>& bounds) {
            return "[" + (bounds.lower ? bounds.lower->str() : "") + "," + (bounds.upper ? bounds.upper->str() : "") +
                   "] ";
        };
        std::string text = exact.sense == setopt::Sense::min ? "min " : "max ";
        for (Index i = 0; i < exact.P.rows(); ++i) {
            text += list(exact.P, i);
        }
        for (Index i = 0; i < exact.constraints.B.rows(); ++i) {
            text += "row " + list(exact.constraints.B.toDense(), i) + range(exact.constraints.rows[i]);
        }
        for (Index j = 0; j < exact.P.cols(); ++j) {
            text += std::array{"real", "integer", "semi", "semi-integer"}.at(
                        static_cast<std::size_t>(exact.constraints.kind(j))) +
                    range(exact.constraints.columns[j]);
        }
        for (Index k = 0; exact.cone && k < exact.cone->generators().cols(); ++k) {
            text += "ray " + list(exact.cone->generators().transpose(), k);
        }
        return text;
    }
};

class EnumerableProblemMaker {
public:
    using Rational = setopt::Rational;
    using Bounds = setopt::Bounds<Rational>;
    using Kind = setopt::Kind;

    /// In a pure problem no objective depends on a continuous column.
    EnumerableProblemMaker(std::uint64_t seed, bool is_pure) : dice_(seed), is_pure_(is_pure) {}

    EnumerableProblem make() && {
        const int q = std::array{1, 2, 2, 2, 2, 3, 3, 4}.at(static_cast<std::size_t>(dice_.between(0, 7)));
        const int discrete = is_pure_ ? dice_.between(2, 6) : dice_.between(1, 4);
        n_ = discrete + (is_pure_ ? dice_.between(0, 1) * dice_.between(0, 2) : dice_.between(1, 3));
        made_.discrete = discrete;
        for (int j = 0; j < n_; ++j) {
            j < discrete ? add_discrete_column(j) : add_continuous_column();
        }
        for (int i = dice_.between(0, 3); i > 0; --i) {
            add_random_row();
        }
        if (dice_.one_in(3)) {
            add_big_m();
        }
        setopt::VectorProblem<Rational>& problem = made_.exact;
        setopt::Matrix<Rational> B(std::ssize(rows_), n_);
        for (Index i = 0; i < B.rows(); ++i) {
            B.row(i) = rows_[i];
        }
        problem.constraints.B = B.sparseView();
        problem.P = objectives(q);
        problem.cone = q > 1 && dice_.one_in(5) ? std::optional(random_cone<Rational>(q, dice_)) : std::nullopt;
        if (!is_pure_ && q == 4) {
            problem.cone.reset(); // its many facets would make the front too slow for a test
        }
        problem.sense = dice_.one_in(3) ? setopt::Sense::max : setopt::Sense::min;
        return std::move(made_);
    }

private:
    int divisor() { return std::array{1, 1, 1, 3, 7, 10}.at(static_cast<std::size_t>(dice_.between(0, 5))); }

    void add_column(Kind kind, const Bounds& bounds, EnumerableProblem::Parts parts, int inside) {
        made_.exact.constraints.kinds.push_back(kind);
        made_.exact.constraints.columns.push_back(bounds);
        choices_ *= parts.size();
        made_.parts.push_back(std::move(parts));
        inside_.push_back(inside);
    }

    void add_row(const setopt::Vector<Rational>& row, const Bounds& bounds) {
        rows_.push_back(row);
        made_.exact.constraints.rows.push_back(bounds);
    }

    void add_discrete_column(int j) {
        const bool is_semi = dice_.one_in(5);
        const int width = choices_ > (is_pure_ ? 40U : 6U) || dice_.one_in(2) ? 1 : dice_.between(2, 3);
        const int lower = is_semi ? (dice_.one_in(3) ? -2 - width : 2) : dice_.one_in(2) ? 0 : dice_.between(-3, 2);
        Bounds bounds = Bounds::between(lower, lower + width);
        EnumerableProblem::Parts parts(is_semi ? 1 : 0, Bounds::fixed(0));
        if (is_semi && !is_pure_ && !dice_.one_in(3)) {
            parts.push_back(bounds);
            add_column(Kind::semi_continuous, bounds, parts, dice_.one_in(2) ? 0 : lower);
            return;
        }
        for (int value = lower; value <= lower + width; ++value) {
            parts.push_back(Bounds::fixed(value));
        }
        if (dice_.one_in(6)) {
            bounds = Bounds::between(lower - Rational(1, 2), lower + width + Rational(2, 3));
        }
        if (!is_semi && dice_.one_in(8)) {
            add_row(setopt::Vector<Rational>::Unit(n_, j) * Rational(2), {*bounds.lower * 2, *bounds.upper * 2});
            bounds = Bounds::free();
        }
        add_column(is_semi ? Kind::semi_integer : Kind::integer, bounds, parts, lower + dice_.between(0, width));
    }

    void add_continuous_column() {
        const int lower = dice_.one_in(2) ? 0 : dice_.between(-3, 0);
        const Bounds bounds = dice_.one_in(10) ? Bounds::at_least(lower) : Bounds::between(lower, dice_.between(1, 6));
        add_column(Kind::continuous, bounds, {bounds}, dice_.between(0, 1));
    }

    /// Mostly the point `inside_` satisfies it.
    void add_random_row() {
        setopt::Vector<Rational> row(n_);
        int activity = dice_.one_in(12) ? dice_.between(-9, 9) : 0;
        const int by = divisor();
        for (int j = 0; j < n_; ++j) {
            const int entry = dice_.one_in(4) ? 0 : dice_.between(-4, 4);
            activity += entry * inside_[j];
            row(j) = Rational(entry, by);
        }
        add_row(row, dice_.one_in(8) ? Bounds::fixed(Rational(activity, by))
                                     : bounds_around<Rational>(activity, by, false, dice_));
    }

    /// The last column is at most a small number, unless the first one is above its least value.
    void add_big_m() {
        const Rational big =
            std::array{1000, 1'000'000, 1'000'000'000}.at(static_cast<std::size_t>(dice_.between(0, 2)));
        if (made_.exact.constraints.kinds.front() != Kind::integer || !made_.parts.back().back().upper) {
            return;
        }
        setopt::Vector<Rational> row = setopt::Vector<Rational>::Unit(n_, n_ - 1);
        row(0) = -big;
        add_row(row, Bounds::at_most(dice_.between(0, 1) - big * *made_.parts.front().front().lower));
    }

    /// Small entries give many ties, and large ones few.
    setopt::Matrix<Rational> objectives(int q) {
        const int largest = dice_.one_in(2) ? 2 : 9;
        setopt::Matrix<Rational> P(q, n_);
        for (int i = 0; i < q; ++i) {
            const int by = divisor();
            for (int j = 0; j < n_; ++j) {
                const Rational entry(is_pure_ && j >= made_.discrete ? 0 : dice_.between(-largest, largest), by);
                P(i, j) = i == 1 && entry * P(0, j) > 0 && !dice_.one_in(4) ? -entry : entry;
            }
        }
        return P;
    }

    Dice dice_;
    bool is_pure_;
    int n_ = 0;
    std::size_t choices_ = 1;
    EnumerableProblem made_;
    std::vector<int> inside_;
    std::vector<setopt::Vector<Rational>> rows_;
};

inline EnumerableProblem enumerable_problem(std::uint64_t seed, bool is_pure) {
    return EnumerableProblemMaker(seed, is_pure).make();
}

/// One feasible choice of the integers.
struct EnumeratedSlice {
    EnumerableProblem::Parts columns;
    setopt::Polyhedron<setopt::Rational> image;
};

/// It uses the exact solver for continuous problems, and nothing that knows integers.
inline std::vector<EnumeratedSlice> all_slices(const EnumerableProblem& problem) {
    using setopt::Rational;
    setopt::VectorProblem<Rational> slice = problem.exact;
    slice.constraints.kinds.clear();
    const setopt::Matrix<Rational> cone = setopt::detail::ordering_cone(slice).generators().transpose() *
                                          Rational(slice.sense == setopt::Sense::min ? 1 : -1);
    std::vector<EnumeratedSlice> slices;
    for (std::size_t choice = 0;; ++choice) {
        std::size_t rest = choice;
        setopt::Vector<Rational> u(slice.P.cols());
        bool is_point = true;
        for (Index j = 0; j < u.size(); ++j) {
            slice.constraints.columns[j] = problem.parts[j][rest % problem.parts[j].size()];
            rest /= problem.parts[j].size();
            u(j) = *slice.constraints.columns[j].lower;
            is_point = is_point && slice.constraints.columns[j].is_fixed();
        }
        if (rest > 0) {
            return slices;
        }
        if (!is_point) {
            if (const auto result = solve(slice); result.status != setopt::Status::infeasible) {
                slices.push_back({slice.constraints.columns, result.image});
            }
            continue;
        }
        const setopt::Vector<Rational> activities = slice.constraints.B * u;
        const auto holds = [&](Index i) {
            const auto& [lower, upper] = slice.constraints.rows[i];
            return (!lower || *lower <= activities(i)) && (!upper || activities(i) <= *upper);
        };
        if (std::ranges::all_of(setopt::detail::first_indices(activities.size()), holds)) {
            const setopt::Matrix<Rational> y = (slice.P * u).transpose();
            slices.push_back({slice.constraints.columns, setopt::Polyhedron<Rational>::from_generators(y, cone)});
        }
    }
}

} // namespace support
