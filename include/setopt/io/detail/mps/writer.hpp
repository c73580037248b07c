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
        : model_(problem, false), constraints_(&problem.constraints), out_(stream),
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
            mark(takes_integers(constraints_->kind(j)));
            for (typename SparseMatrix<Scalar>::InnerIterator entry(model_.matrix, j); entry; ++entry) {
                if (!is_zero(entry.value()) || model_.matrix.col(j).nonZeros() == 1) {
                    card(model_.column_names[j], model_.row_names[entry.row()],
                         is_negated_ && entry.row() == 0 ? -entry.value() : entry.value());
                }
            }
        }
        mark(false);
    }

    void mark(bool is_integer) {
        if (std::exchange(is_in_integers_, is_integer) != is_integer) {
            out_ << " MARKER 'MARKER' " << (is_integer ? "'INTORG'\n" : "'INTEND'\n");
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
        for (Index j = 0; j < std::ssize(constraints_->columns); ++j) {
            bounds(model_.column_names[j], constraints_->columns[j], constraints_->kind(j));
        }
    }

    /// Programs disagree on the default upper bound of an integer column, and on what an SC of 0 means.
    void bounds(const std::string& name, const Bounds<Scalar>& own, Kind kind) {
        const auto& [lower, upper] = own;
        const bool is_semi = takes_zero_too(kind);
        if (own.is_fixed() && !is_semi) {
            return card("FX BND", name, *lower);
        }
        if (!lower) {
            out_ << (upper ? " MI BND " : " FR BND ") << name << '\n';
        } else if (!is_zero(*lower) || upper.value_or(0) < 0) {
            card("LO BND", name, *lower);
        }
        if (upper && (!is_semi || is_zero(*upper))) {
            card("UP BND", name, *upper);
        } else if (kind == Kind::integer && lower) {
            out_ << " PL BND " << name << '\n';
        }
        if (const std::string_view type = takes_integers(kind) ? "SI BND" : "SC BND"; is_semi) {
            upper ? card(type, name, *upper) : card(type, name, written_infinity);
        }
    }

    WritableModel<Scalar> model_;
    const Constraints<Scalar>* constraints_;
    TextWriter out_;
    bool is_negated_;
    bool is_in_integers_ = false;
};

} // namespace setopt::detail
