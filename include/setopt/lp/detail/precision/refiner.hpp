#pragma once

// Iterative refinement of an LP's answer, after Gleixner, Steffy and Wolter (2016). The residuals are magnified until
// doubles see them, and an LP in doubles finds the correction, with pivots if it needs them. Each round gains ten
// digits or more. The primal and the dual side take turns, since a step of one is too long for the other's scale.

#include <setopt/lp/detail/handle.hpp>
#include <setopt/lp/detail/precision/precise_program.hpp>

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

namespace setopt::detail {

/// `correction` may be longer.
inline void add_correction(std::vector<Compensated>& numbers, const Vector<double>& correction, double scale = 1) {
    for (Index k = 0; k < std::ssize(numbers); ++k) {
        if (correction(k) != 0) {
            numbers[k].add(correction(k) / scale);
            numbers[k] = numbers[k].renormalized();
        }
    }
}

class Refiner {
public:
    /// The correction has a column for each variable, so that the rows' activities can have costs too.
    Refiner(PreciseProgram& program, LpFactory<double> make, Heartbeat* heartbeat)
        : program_(&program), rows_(program.rows()), variables_(program.variables()) {
        std::vector<Eigen::Triplet<double>> elements = program.elements<double>([](double entry) { return entry; });
        for (Index i = 0; i < rows_; ++i) {
            elements.emplace_back(i, program.columns() + i, -1);
        }
        lp::Program<double> correction{from_triplets(rows_, variables_, elements), {}, {}, {}};
        correction.rows.assign(static_cast<std::size_t>(rows_), Bounds<double>::fixed(0));
        correction.columns.resize(static_cast<std::size_t>(variables_));
        lp_ = make(correction, {.heartbeat = heartbeat});
    }

    /// The basis of the answer. Each round keeps it up to date.
    lp::Basis basis;

    /// For a back end that does not share its basis.
    bool find_basis(PreciseAnswer& answer, const Assessment& found) {
        basis.assign(static_cast<std::size_t>(variables_), lp::Place::basic);
        std::fill_n(basis.begin(), program_->columns(), lp::Place::at_lower);
        return correct(answer, 1, 1, [&](Index k) {
                   const Residual& residual = found.residuals[k];
                   return Step{-residual.above_lower, residual.below_upper, residual.reduced_cost};
               }) == lp::Status::optimal;
    }

    /// Puts the nonbasic variables on their bounds, and the basic ones within `relaxation` of theirs.
    lp::Status correct_point(PreciseAnswer& answer, const Assessment& found, double relaxation) {
        double largest = 0;
        for (Index k = 0; k < variables_; ++k) {
            const Residual& residual = found.residuals[k];
            const double off = basis[k] == lp::Place::at_upper ? residual.below_upper : residual.above_lower;
            const bool is_held = basis[k] != lp::Place::basic && std::isfinite(off);
            largest = std::max({largest, residual.violation(), is_held ? std::abs(off) : 0});
        }
        const double scale = magnifier(largest);
        const double shrink = magnifier(found.model.dual_size);
        return correct(answer, scale, shrink, [&](Index k) {
            const Residual& residual = found.residuals[k];
            const double eased = basis[k] == lp::Place::basic ? relaxation : 0;
            const auto near = [&](double slack) {
                return slack * scale < tolerance::far_step ? (slack + eased) * scale : HUGE_VAL;
            };
            return Step{-near(residual.above_lower), near(residual.below_upper),
                        flaw(k, residual) == 0 && !program_->is_fixed(k) ? residual.reduced_cost * shrink : 0};
        });
    }

    /// Makes the reduced costs of the basic variables zero, and those of the others right to within `relaxation`.
    lp::Status correct_duals(PreciseAnswer& answer, const Assessment& found, double relaxation) {
        double largest = 0;
        for (Index k = 0; k < variables_; ++k) {
            largest = std::max(largest, flaw(k, found.residuals[k]));
        }
        const double scale = magnifier(largest);
        return correct(answer, 1, scale, [&](Index k) {
            const auto& [above_lower, below_upper, reduced_cost, terms] = found.residuals[k];
            const lp::Place place = basis[k];
            if (program_->is_fixed(k) || std::abs(reduced_cost) * scale > tolerance::far_step) {
                return Step{0, 0, place == lp::Place::basic ? reduced_cost * scale : 0};
            }
            const auto slack = [&](double distance, lp::Place side) {
                if (distance >= tolerance::as_good_as_infinite) {
                    return HUGE_VAL;
                }
                return place == side ? 0 : std::max(distance, 0.0);
            };
            const double eased = place == lp::Place::at_lower   ? relaxation
                                 : place == lp::Place::at_upper ? -relaxation
                                                                : 0;
            const bool is_flat = place == lp::Place::at_zero && std::abs(reduced_cost) <= relaxation;
            return Step{-slack(above_lower, lp::Place::at_lower), slack(below_upper, lp::Place::at_upper),
                        is_flat ? 0 : (reduced_cost + eased) * scale};
        });
    }

private:
    /// The bounds and the cost of a variable's correction.
    struct Step {
        double lower;
        double upper;
        double cost;
    };

    static double magnifier(double residual) { return std::ldexp(1.0, -std::ilogb(std::max(residual, 1e-100))); }

    /// The part of a reduced cost that the variable's place does not allow.
    [[nodiscard]] double flaw(Index k, const Residual& residual) const {
        if (basis[k] == lp::Place::basic || basis[k] == lp::Place::at_zero) {
            return std::abs(residual.reduced_cost);
        }
        const double wrong = basis[k] == lp::Place::at_lower ? -residual.reduced_cost : residual.reduced_cost;
        return program_->is_fixed(k) ? 0 : std::max(wrong, 0.0);
    }

    template <class StepOf>
    lp::Status correct(PreciseAnswer& answer, double point_scale, double dual_scale, StepOf step_of) {
        Vector<double> cost(variables_);
        std::vector<bool> is_held(static_cast<std::size_t>(variables_));
        for (Index k = 0; k < variables_; ++k) {
            const Step step = step_of(k);
            cost(k) = step.cost;
            is_held[k] = step.lower >= step.upper;
            if (!std::isfinite(step.cost) || std::isnan(step.lower) || std::isnan(step.upper)) {
                return lp::Status::failed;
            }
            lp_->set_column_bounds(
                k, {std::isfinite(step.lower) ? std::optional(step.lower) : std::nullopt,
                    std::isfinite(step.upper) ? std::optional(std::max(step.upper, step.lower)) : std::nullopt});
        }
        lp::Basis start = basis;
        start.resize(static_cast<std::size_t>(variables_ + rows_), lp::Place::at_lower);
        lp_->set_basis(start);
        lp_->set_cost(cost);
        const lp::Status status = lp_->solve();
        if (status == lp::Status::optimal) {
            add_correction(answer.point, lp_->point(), point_scale);
            add_correction(answer.duals, lp_->duals(), dual_scale);
            take_basis(is_held);
        }
        return status;
    }

    /// A variable that was held does not tell at which of its bounds it is.
    void take_basis(const std::vector<bool>& is_held) {
        const lp::Basis reached = lp_->basis();
        for (Index k = 0; k < variables_; ++k) {
            if (k >= program_->columns() && reached[k + rows_] == lp::Place::basic) {
                basis[k] = lp::Place::basic;
            } else if (!is_held[k] || reached[k] == lp::Place::basic || basis[k] == lp::Place::basic) {
                basis[k] = reached[k];
            }
        }
    }

    PreciseProgram* program_;
    Index rows_;
    Index variables_;
    std::unique_ptr<LpHandle<double>> lp_;
};

} // namespace setopt::detail
