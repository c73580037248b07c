#pragma once

#include <setopt/core/detail/text_writer.hpp>
#include <setopt/io/detail/named/infinity.hpp>
#include <setopt/io/detail/named/legal_names.hpp>
#include <setopt/model/detail/constant_column.hpp>
#include <setopt/model/detail/kinds.hpp>
#include <setopt/model/senses.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A problem in the terms of an LP, MPS or MathOptFormat file. Its first rows are the objectives.
template <Number Scalar>
class WritableModel {
public:
    std::vector<Sense> senses;
    SparseMatrix<Scalar> matrix;
    std::vector<Bounds<Scalar>> rows;
    std::vector<std::string> row_names;
    std::vector<std::string> column_names;

    /// A row with two bounds becomes two rows in an LP file, where GLPK knows no range, and wherever they cross or
    /// lie so far apart that the range would count as infinite.
    WritableModel(const VectorProblem<Scalar>& problem, bool is_for_lp) : names_(is_for_lp) {
        validate(problem);
        const std::optional<std::vector<Sense>> own = senses_of(problem);
        if (!own || problem.P.cols() == 0) {
            refuse(own ? "the problem has no column" : "the cone is no orthant",
                   ", which an LP, MPS or MathOptFormat file cannot say",
                   problem.constraints.is_continuous() ? "; write .vlp" : "");
        }
        senses = *own;
        if (problem.c) {
            warnings_.emplace_back("the direction c is left out, since the format has no place for it");
        }
        take_rows(problem, is_for_lp);
        std::vector<std::string> given = problem.constraints.column_names;
        if (has_constant_column(problem.constraints)) {
            given.back() = "Constant";
        }
        LegalNames columns(is_for_lp);
        column_names = columns.of(std::move(given), numbered("x", problem.P.cols()));
        columns.add_warning(warnings_);
        names_.add_warning(warnings_);
    }

    [[nodiscard]] Index objective_count() const { return std::ssize(senses); }
    [[nodiscard]] Sense sense() const { return std::ranges::count(senses, Sense::min) > 0 ? Sense::min : Sense::max; }
    [[nodiscard]] int weight(Index i) const { return senses[i] == sense() ? 1 : -1; }

    /// A rational is written as a decimal if it has one.
    std::string spelled(const Rational& number) {
        mpz_class rest = number.gmp().get_den();
        std::size_t places = 0;
        for (const mpz_class factor : {2, 5}) {
            places = std::max<std::size_t>(places, mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), factor.get_mpz_t()));
        }
        if (rest != 1 && !std::exchange(has_fraction_, true)) {
            warnings_.push_back("fractions such as " + excerpt(number.str()) +
                                " stay exact, so only setopt reads this file");
        }
        if (rest != 1 || places == 0) {
            return number.str();
        }
        mpz_ui_pow_ui(rest.get_mpz_t(), 10, places);
        std::string digits = mpz_class(abs(number.gmp().get_num()) * rest / number.gmp().get_den()).get_str();
        digits.insert(0, places + 1 - std::min(places + 1, digits.size()), '0');
        return (number < 0 ? "-" : "") + digits.insert(digits.size() - places, ".");
    }

    void write(TextWriter& out, const Rational& number) { out << spelled(number); }
    void write(TextWriter& out, double number) { out << number; }

    std::vector<std::string> take_warnings() { return std::move(warnings_); }

private:
    static std::vector<std::string> numbered(const std::string& stem, Index count) {
        std::vector<std::string> names;
        for (Index k = 1; k <= count; ++k) {
            names.push_back(stem + std::to_string(k));
        }
        return names;
    }

    void take_rows(const VectorProblem<Scalar>& problem, bool is_for_lp) {
        const Constraints<Scalar>& constraints = problem.constraints;
        const Index q = problem.P.rows();
        std::vector<std::string> given = problem.objective_names;
        std::vector<std::string> fallbacks = numbered("obj", q);
        given.resize(fallbacks.size());
        rows.resize(fallbacks.size());
        std::vector<Index> starts; // the first of ours for each of the problem's rows
        for (std::size_t i = 0; i < constraints.rows.size(); ++i) {
            const auto& [lower, upper] = constraints.rows[i];
            const bool is_range =
                !is_for_lp && lower && upper && *lower < *upper && Extended<Scalar>::of(*upper - *lower).infinity == 0;
            const bool is_split = lower && upper && *lower != *upper && !is_range;
            starts.push_back(std::ssize(rows));
            rows.push_back({lower, is_split ? std::nullopt : upper});
            given.push_back(constraints.row_names.empty() ? "" : constraints.row_names[i]);
            fallbacks.push_back("c" + std::to_string(i + 1));
            if (is_split) {
                rows.push_back({std::nullopt, upper});
                fallbacks.push_back((given.back().empty() ? fallbacks.back() : given.back()) + ".upper");
                given.emplace_back();
            }
        }
        starts.push_back(std::ssize(rows));
        row_names = names_.of(std::move(given), fallbacks);
        std::vector<Eigen::Triplet<Scalar>> entries;
        for (Index j = 0; j < problem.P.cols(); ++j) {
            for (Index i = 0; i < q; ++i) {
                // The first objective lists every column, so that their order is kept and empty columns are not lost.
                if (i == 0 || !is_zero(problem.P(i, j))) {
                    entries.emplace_back(i, j, problem.P(i, j));
                }
            }
            for (typename SparseMatrix<Scalar>::InnerIterator entry(constraints.B, j); entry; ++entry) {
                for (Index i = starts[entry.row()]; i < starts[entry.row() + 1]; ++i) {
                    entries.emplace_back(i, j, entry.value());
                }
            }
        }
        matrix = from_triplets(std::ssize(rows), problem.P.cols(), entries);
    }

    LegalNames names_; ///< of the rows
    std::vector<std::string> warnings_;
    bool has_fraction_ = false;
};

} // namespace setopt::detail
