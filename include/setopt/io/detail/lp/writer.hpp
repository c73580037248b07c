#pragma once

#include <setopt/io/detail/named/writable.hpp>

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Writes the part of the LP format that Gurobi, CPLEX and GLPK share, but for several objectives, which GLPK lacks.
template <Number Scalar>
class LpWriter {
public:
    LpWriter(std::ostream& stream, const VectorProblem<Scalar>& problem)
        : model_(problem, true), by_row_(model_.matrix.transpose()), constraints_(&problem.constraints), out_(stream) {}

    /// Returns the warnings.
    std::vector<std::string> write() && {
        const Index q = model_.objective_count();
        out_ << (model_.sense() == Sense::min ? "Minimize" : "Maximize") << (q > 1 ? " multi-objectives\n" : "\n");
        for (Index i = 0; i < q; ++i) {
            out_ << ' ' << model_.row_names[i] << ':';
            if (q > 1) {
                out_ << " Priority=0 Weight=" << model_.weight(i) << " AbsTol=0 RelTol=0\n ";
            }
            expression(i);
            out_ << '\n';
        }
        out_ << "Subject To\n";
        std::vector<Index> free_rows;
        for (Index i = q; i < by_row_.cols(); ++i) {
            model_.rows[i].is_free() ? free_rows.push_back(i) : constraint(i);
        }
        if (by_row_.cols() == q + std::ssize(free_rows)) {
            out_ << " 0 " << model_.column_names.front() << " >= 0\n"; // GLPK wants a constraint
        }
        out_ << "Bounds\n";
        const auto binary = [&](Index j) { return is_binary(*constraints_, j); };
        for (Index j = 0; j < std::ssize(constraints_->columns); ++j) {
            if (!binary(j)) {
                bounds(model_.column_names[j], constraints_->columns[j]);
            }
        }
        list("Binaries\n", binary);
        list("Generals\n", [&](Index j) { return takes_integers(constraints_->kind(j)) && !binary(j); });
        list("Semi-Continuous\n", [&](Index j) { return takes_zero_too(constraints_->kind(j)); });
        out_ << "End\n";
        out_.flush();
        std::vector<std::string> warnings = model_.take_warnings();
        if (!free_rows.empty()) {
            warnings.push_back("rows without a bound, such as " + quoted_name(model_.row_names[free_rows.front()]) +
                               ", are left out; MPS would keep them");
        }
        return warnings;
    }

private:
    void expression(Index i) {
        constexpr std::size_t width = 60; // CPLEX limits the length of a line
        constexpr std::size_t typical_number = 10;
        std::size_t used = 0;
        for (typename SparseMatrix<Scalar>::InnerIterator entry(by_row_, i); entry; ++entry) {
            if (used > width) {
                out_ << "\n  ";
                used = 0;
            }
            out_ << (entry.value() < 0 ? " - " : " + ");
            if (magnitude(entry.value()) != 1) {
                model_.write(out_, magnitude(entry.value()));
                out_ << ' ';
            }
            out_ << model_.column_names[entry.row()];
            used += typical_number + model_.column_names[entry.row()].size();
        }
        if (used == 0) {
            out_ << " 0 " << model_.column_names.front();
        }
    }

    void constraint(Index i) {
        const auto& [lower, upper] = model_.rows[i];
        out_ << ' ' << model_.row_names[i] << ':';
        expression(i);
        out_ << (lower && upper ? " = " : upper ? " <= " : " >= ");
        model_.write(out_, upper ? *upper : *lower);
        out_ << '\n';
    }

    void bounds(const std::string& name, const Bounds<Scalar>& own) {
        if (own.is_free()) {
            out_ << ' ' << name << " free\n";
        } else if (own != Bounds<Scalar>::at_least(0)) {
            out_ << ' ';
            side(own.lower, "-inf");
            out_ << " <= " << name << " <= ";
            side(own.upper, "+inf");
            out_ << '\n';
        }
    }

    template <class IsListed>
    void list(std::string_view header, IsListed is_listed) {
        for (Index j = 0; j < std::ssize(constraints_->columns); ++j) {
            if (is_listed(j)) {
                out_ << std::exchange(header, "") << ' ' << model_.column_names[j] << '\n';
            }
        }
    }

    void side(const std::optional<Scalar>& bound, std::string_view if_none) {
        if (bound) {
            model_.write(out_, *bound);
        } else {
            out_ << if_none;
        }
    }

    WritableModel<Scalar> model_;
    SparseMatrix<Scalar> by_row_;
    const Constraints<Scalar>* constraints_;
    TextWriter out_;
};

} // namespace setopt::detail
