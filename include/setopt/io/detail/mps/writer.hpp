#pragma once

#include <setopt/io/detail/mps/sections.hpp>
#include <setopt/io/detail/named/writable.hpp>

#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Writes free MPS. GLPK knows no OBJSENSE, so a single objective to be maximized is negated, and a comment says so.
template <Number Scalar>
class MpsWriter {
public:
    MpsWriter(std::ostream& stream, const VectorProblem<Scalar>& problem)
        : model_(problem, false), columns_(&problem.constraints.columns), out_(stream),
          is_negated_(model_.senses == std::vector{Sense::max}) {}

    /// Returns the warnings.
    std::vector<std::string> write() && {
        if (is_negated_) {
            out_ << negated_objective_comment << '\n';
        }
        out_ << "NAME model\n" << (model_.sense() == Sense::max && !is_negated_ ? "OBJSENSE\n MAX\n" : "");
        rows();
        entries();
        right_sides();
        bounds();
        out_ << "ENDATA\n";
        out_.flush();
        std::vector<std::string> warnings = model_.take_warnings();
        if (is_negated_) {
            warnings.emplace_back("other programs will minimize the negated objective, since not all read OBJSENSE");
        }
        return warnings;
    }

private:
    template <class Value>
    void card(std::string_view first, const std::string& second, const Value& value) {
        out_ << ' ' << first << ' ' << second << ' ';
        model_.write(out_, value);
        out_ << '\n';
    }

    void rows() {
        out_ << "ROWS\n";
        for (Index i = 0; i < std::ssize(model_.rows); ++i) {
            const Bounds<Scalar>& own = model_.rows[i];
            out_ << (own.is_fixed() ? " E " : own.lower ? " G " : own.upper ? " L " : " N ") << model_.row_names[i];
            if (i < model_.objective_count() && model_.objective_count() > 1) {
                out_ << " 0 " << model_.weight(i) << " 0 0";
            }
            out_ << '\n';
        }
    }

    void entries() {
        out_ << "COLUMNS\n";
        for (Index j = 0; j < model_.matrix.cols(); ++j) {
            for (typename SparseMatrix<Scalar>::InnerIterator entry(model_.matrix, j); entry; ++entry) {
                if (!is_zero(entry.value()) || model_.matrix.col(j).nonZeros() == 1) {
                    card(model_.column_names[j], model_.row_names[entry.row()],
                         is_negated_ && entry.row() == 0 ? -entry.value() : entry.value());
                }
            }
        }
    }

    void right_sides() {
        out_ << "RHS\n";
        for (std::size_t i = 0; i < model_.rows.size(); ++i) {
            if (const auto& [lower, upper] = model_.rows[i]; !is_zero(lower.value_or(upper.value_or(0)))) {
                card("RHS", model_.row_names[i], lower ? *lower : *upper);
            }
        }
        std::string_view header = "RANGES\n";
        for (std::size_t i = 0; i < model_.rows.size(); ++i) {
            if (const auto& [lower, upper] = model_.rows[i]; lower && upper && *lower != *upper) {
                out_ << std::exchange(header, "");
                card("RNG", model_.row_names[i], decimal_of(*upper) - decimal_of(*lower));
            }
        }
    }

    void bounds() {
        out_ << "BOUNDS\n";
        for (std::size_t j = 0; j < columns_->size(); ++j) {
            const auto& [lower, upper] = (*columns_)[j];
            const std::string& name = model_.column_names[j];
            if ((*columns_)[j].is_fixed()) {
                card("FX BND", name, *lower);
                continue;
            }
            if (!lower) {
                out_ << (upper ? " MI BND " : " FR BND ") << name << '\n';
            } else if (!is_zero(*lower) || upper.value_or(0) < 0) {
                card("LO BND", name, *lower);
            }
            if (upper) {
                card("UP BND", name, *upper);
            }
        }
    }

    WritableModel<Scalar> model_;
    const std::vector<Bounds<Scalar>>* columns_;
    TextWriter out_;
    bool is_negated_;
};

} // namespace setopt::detail
