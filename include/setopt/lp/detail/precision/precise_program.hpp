#pragma once

#include <setopt/core/detail/compensated.hpp>
#include <setopt/core/detail/numbers.hpp>
#include <setopt/core/detail/vectors.hpp>
#include <setopt/lp/detail/precision/error_model.hpp>
#include <setopt/lp/interface.hpp>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <vector>

namespace setopt::detail {

struct PreciseAnswer {
    std::vector<Compensated> point;
    std::vector<Compensated> duals;
};

/// What substitution shows of one variable, which is a column or the activity of a row.
struct Residual {
    double above_lower = HUGE_VAL;
    double below_upper = HUGE_VAL;
    double reduced_cost = 0;
    double terms = 0; ///< the size of those that make up the reduced cost

    [[nodiscard]] double violation() const { return std::max({0.0, -above_lower, -below_upper}); }
};

/// An answer's residuals, and the error in its value that they amount to.
struct Assessment {
    std::vector<Residual> residuals; ///< of the columns, and then the rows
    ErrorModel model;
    double value = 0;
    double primal_error = 0;
    double dual_error = 0;
    double slack_error = 0;   ///< the part of the primal error that matters to a lower bound
    double lasting_error = 0; ///< from the leeways
    double data_error = 0;    ///< from those numbers of the program that are rounded
};

/// An LP with its numbers as they were meant, against which answers are checked by substitution in twice the precision.
class PreciseProgram {
public:
    explicit PreciseProgram(const lp::Program<double>& program)
        : A_(program.A), objectives_(program.objectives), factors_(Vector<double>::Zero(program.A.cols())) {
        variables_.reserve(program.columns.size() + program.rows.size());
        for (const auto* list : {&program.columns, &program.rows}) {
            for (const Bounds<double>& bounds : *list) {
                add_variable(bounds);
            }
        }
    }

    DataLimits limits;

    [[nodiscard]] Index columns() const { return A_.cols(); }
    [[nodiscard]] Index variables() const { return std::ssize(variables_); }
    [[nodiscard]] Index rows() const { return variables() - columns(); }
    [[nodiscard]] Index entries() const { return A_.nonZeros() + std::ssize(added_); }
    [[nodiscard]] bool is_fixed(Index variable) const { return variables_[variable].bounds.is_fixed(); }

    /// `factors` are the costs themselves or, if `weighted`, the weights of the objectives.
    void set_cost(const Vector<double>& factors, bool weighted) {
        factors_ = factors;
        weighted_ = weighted;
        limits.cost_relaxation = 0;
    }

    /// Such a bound is a question and not data, so its rounding is no error.
    void set_bounds(Index variable, const Bounds<double>& bounds) {
        variables_[variable] = {bounds, false};
        note_bounds(bounds);
        limits.bound_relaxation = 0;
    }

    void add_row(const SparseVector<double>& row, const Bounds<double>& bounds) {
        for (SparseVector<double>::InnerIterator entry(row); entry; ++entry) {
            added_.emplace_back(rows(), entry.index(), entry.value());
        }
        add_variable(bounds);
    }

    [[nodiscard]] bool has_unrounded_matrix() {
        read();
        return std::ranges::all_of(terms_, [](const Term& term) { return term.entry.rounding == 0; });
    }

    /// Whether no number of the constraints is rounded, so that their exact solution means something.
    [[nodiscard]] bool has_unrounded_data() {
        return has_unrounded_matrix() &&

               std::ranges::all_of(variables_,
                                   [](const Variable& own) { return own.lower.rounding + own.upper.rounding == 0; });
    }

    [[nodiscard]] Assessment assess(const PreciseAnswer& answer) {
        assert(std::ssize(answer.point) == columns() && std::ssize(answer.duals) == rows());
        read();
        Assessment found{std::vector<Residual>(variables_.size()), {limits}};
        std::vector<Compensated> values = answer.point;
        values.resize(variables_.size());
        std::vector<Compensated> reduced = costs(answer, found);
        Compensated value;
        for (Index j = 0; j < columns(); ++j) {
            value.add_product(reduced[j], values[j]);
        }
        found.value = value.value();
        substitute(answer, values, reduced, found);
        reduced.insert(reduced.end(), answer.duals.begin(), answer.duals.end());
        ErrorModel model = found.model;
        for (Index k = 0; k < variables(); ++k) {
            const Variable& own = variables_[k];
            Residual& residual = found.residuals[k];
            residual.above_lower = own.bounds.lower ? values[k].above(own.lower.number) : HUGE_VAL;
            residual.below_upper = own.bounds.upper ? -values[k].above(own.upper.number) : HUGE_VAL;
            residual.reduced_cost = reduced[k].value();
            model.point_size = std::max(model.point_size, std::abs(values[k].high));
            model.dual_size = std::max(model.dual_size, std::abs(reduced[k].high));
        }
        found.model = model;
        weigh(found);
        return found;
    }

    /// The entries, column by column and then those of the added rows.
    template <Number Scalar, class Convert>
    [[nodiscard]] std::vector<Eigen::Triplet<Scalar>> elements(Convert convert) {
        read();
        std::vector<Eigen::Triplet<Scalar>> all;
        for (const auto& [i, j, entry] : terms_) {
            all.emplace_back(i, j, convert(entry.number.high));
        }
        return all;
    }

    /// The constraints in rationals.
    [[nodiscard]] lp::Program<Rational> exact() {
        lp::Program<Rational> program{from_triplets(rows(), columns(), elements<Rational>(as_fraction)), {}, {}, {}};
        for (Index k = 0; k < variables(); ++k) {
            (k < columns() ? program.columns : program.rows).push_back(converted(variables_[k].bounds, as_fraction));
        }
        return program;
    }

    [[nodiscard]] Vector<Rational> exact_cost() {
        read();
        Vector<Rational> cost = Vector<Rational>::Zero(columns());
        for (Index j = 0; !weighted_ && j < columns(); ++j) {
            cost(j) = as_fraction(factors_(j));
        }
        for (std::size_t k = 0; weighted_ && k < objective_terms_.size(); ++k) {
            const auto& [i, j, entry] = objective_terms_[k];
            cost(j) += as_fraction(factors_(i)) * as_fraction(entry.number.high);
        }
        return cost;
    }

    /// The objectives at a point, each to its last digit.
    [[nodiscard]] Vector<double> outcome(const std::vector<Compensated>& point) {
        read();
        std::vector<Compensated> sums(static_cast<std::size_t>(objectives_.rows()));
        for (const auto& [i, j, entry] : objective_terms_) {
            sums[i].add_product(entry.number, point[j]);
        }
        Vector<double> y(objectives_.rows());
        std::transform(sums.begin(), sums.end(), y.data(), [](const Compensated& sum) { return sum.value(); });
        return y;
    }

private:
    struct Term {
        int row;
        int column;
        Datum entry;
    };

    struct Variable {
        Bounds<double> bounds;
        bool is_data = true;
        bool is_read = false;
        Datum lower = {};
        Datum upper = {};
    };

    void add_variable(const Bounds<double>& bounds) {
        variables_.push_back({bounds});
        note_bounds(bounds);
    }

    void note_bounds(const Bounds<double>& bounds) {
        has_new_bounds_ = true;
        for (const double bound : {std::abs(bounds.lower.value_or(0)), std::abs(bounds.upper.value_or(0))}) {
            limits.reach = bound < tolerance::as_good_as_infinite ? std::max(limits.reach, bound) : limits.reach;
        }
    }

    /// Most LPs never need their fractions, so these are found late.
    void read() {
        if (!std::exchange(is_read_, true)) {
            terms_.reserve(static_cast<std::size_t>(entries()));
            for (int j = 0; j < columns(); ++j) {
                for (SparseMatrix<double>::InnerIterator entry(A_, j); entry; ++entry) {
                    terms_.push_back({entry.index(), j, Datum(entry.value())});
                }
                for (int i = 0; i < objectives_.rows(); ++i) {
                    if (objectives_(i, j) != 0) {
                        objective_terms_.push_back({i, j, Datum(objectives_(i, j))});
                    }
                }
            }
        }
        for (; added_read_ < added_.size(); ++added_read_) {
            const Eigen::Triplet<double>& entry = added_[added_read_];
            terms_.push_back({entry.row(), entry.col(), Datum(entry.value())});
        }
        for (auto own = variables_.begin(); has_new_bounds_ && own != variables_.end(); ++own) {
            if (!std::exchange(own->is_read, true)) {
                own->lower = Datum(own->bounds.lower.value_or(0));
                own->upper = Datum(own->bounds.upper.value_or(0));
            }
        }
        has_new_bounds_ = false;
    }

    [[nodiscard]] std::vector<Compensated> costs(const PreciseAnswer& answer, Assessment& found) const {
        std::vector<Compensated> factors;
        for (Index k = 0; k < factors_.size(); ++k) {
            factors.push_back(Datum(factors_(k)).number);
        }
        if (!weighted_) {
            return factors;
        }
        std::vector<Compensated> sums(static_cast<std::size_t>(columns()));
        for (const auto& [i, j, entry] : objective_terms_) {
            sums[j].add_product(factors[i], entry.number);
            found.residuals[j].terms += std::abs(factors[i].high * entry.number.high);
            found.data_error += entry.rounding * std::abs(factors[i].high * answer.point[j].high);
        }
        std::transform(sums.begin(), sums.end(), sums.begin(),
                       [](const Compensated& sum) { return sum.renormalized(); });
        return sums;
    }

    /// Adds the entries' terms to the rows' activities and to the reduced costs. It takes each run of terms of one
    /// column together, so that its sums stay in registers.
    void substitute(const PreciseAnswer& answer, std::vector<Compensated>& values, std::vector<Compensated>& reduced,
                    Assessment& found) const {
        Compensated* const activities = values.data() + columns();
        const Compensated* const duals = answer.duals.data();
        const Term* const end = terms_.data() + terms_.size();
        for (const Term* term = terms_.data(); term != end;) {
            const int j = term->column;
            const Compensated value = answer.point[j];
            Compensated cost = reduced[j];
            double terms = 0;
            double rounding = 0;
            for (; term != end && term->column == j; ++term) {
                const Compensated entry = term->entry.number;
                const Compensated dual = duals[term->row];
                cost.add_product(-entry, dual);
                terms += std::abs(entry.high * dual.high);
                rounding += term->entry.rounding * std::abs(dual.high);
                if (value.high != 0) {
                    activities[term->row].add_product(entry, value);
                }
            }
            reduced[j] = cost;
            found.residuals[j].terms += terms;
            found.data_error += rounding * std::abs(value.high);
        }
    }

    /// The duality gap is a sum of products of a reduced cost and a distance from a bound. In each, one factor should
    /// be zero, and the smaller one is to blame.
    void weigh(Assessment& found) const {
        const ErrorModel model = found.model;
        double violation = 0;
        for (Index k = 0; k < variables(); ++k) {
            const Residual& residual = found.residuals[k];
            violation = std::max(violation, residual.violation());
            const double slope = std::abs(residual.reduced_cost);
            if (slope == 0) {
                continue;
            }
            const Variable& own = variables_[k];
            const double slack = residual.reduced_cost > 0 ? residual.above_lower : residual.below_upper;
            if (slack * model.dual_size >= slope * model.point_size) {
                (slope <= 2 * limits.cost_relaxation ? found.lasting_error : found.dual_error) +=
                    model.of_slope(slope, std::abs(slack), residual.terms);
            } else {
                (slack < 0 && -slack <= 2 * limits.bound_relaxation ? found.lasting_error : found.primal_error) +=
                    slope * std::abs(slack);
                found.data_error +=
                    own.is_data ? slope * (residual.reduced_cost > 0 ? own.lower : own.upper).rounding : 0;
            }
        }
        found.slack_error = found.primal_error;
        found.primal_error += model.of_violation(violation);
    }

    SparseMatrix<double> A_;
    Matrix<double> objectives_;
    std::vector<Eigen::Triplet<double>> added_;
    std::vector<Variable> variables_;
    Vector<double> factors_;
    bool weighted_ = false;

    bool is_read_ = false;
    bool has_new_bounds_ = true;
    std::size_t added_read_ = 0;
    std::vector<Term> terms_;
    std::vector<Term> objective_terms_;
};

} // namespace setopt::detail
