#pragma once

#include <setopt/verify/detail/checked_lp.hpp>
#include <setopt/verify/detail/integer/integer_program.hpp>
#include <setopt/verify/detail/integer/safe_bound.hpp>

#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail::verification {

/// The LP at a node of a search: it maximizes the margin, its last column. A node is closed only by a proof that the
/// margin cannot be positive, from the duals in doubles or else in rationals.
class NodeLp {
public:
    enum class Finding { closed, open, unclear };

    NodeLp(lp::Program<Rational> program, const std::vector<Domain>& domains, Heartbeat& heartbeat)
        : program_(std::move(program)), domains_(domains), heartbeat_(heartbeat), margin_(program_.A.cols() - 1),
          rough_(rounded_program()), safe_(rough_, margin_), lp_(make_lp(rough_)) {
        lp_->set_cost(-Vector<double>::Unit(margin_ + 1, margin_));
    }

    [[nodiscard]] const Bounds<Rational>& bounds(Index column) const { return program_.columns[column]; }
    [[nodiscard]] Interval rough_bounds(Index column) const { return Interval(rough_.columns[column]); }

    void set_bounds(Index column, Bounds<Rational> bounds) {
        rough_.columns[column] = converted(bounds, tame<Rational>);
        program_.columns[column] = std::move(bounds);
        lp_->set_column_bounds(column, rough_.columns[column]);
        safe_.set_bounds(column, rough_bounds(column));
    }

    /// After `open` there are a point with a clearly positive margin, and reduced ranges.
    Finding solve_roughly() {
        heartbeat_(1000 + 4 * rough_.A.nonZeros());
        const lp::Status status = fits_doubles_ ? lp_->solve() : lp::Status::failed;
        if (status != lp::Status::optimal) {
            return status == lp::Status::infeasible && proves_infeasible() ? Finding::closed : Finding::unclear;
        }
        if (safe_.proves_empty(lp_->duals())) {
            return Finding::closed;
        }
        return margin() > tolerance::feasibility ? Finding::open : Finding::unclear;
    }

    [[nodiscard]] double margin() const { return -lp_->value(); }
    [[nodiscard]] const Vector<double>& point() const { return lp_->point(); }
    [[nodiscard]] Interval reduced_range(Index column) const { return safe_.reduced_range(column); }

    /// A point with a positive margin, if there is one.
    std::optional<Vector<Rational>> solve_exactly() {
        if (!exact_) {
            exact_.emplace(program_, &heartbeat_).set_cost(-Vector<Rational>::Unit(margin_ + 1, margin_));
        }
        for (const Domain& domain : domains_) {
            exact_->set_column_bounds(domain.column, bounds(domain.column));
        }
        exact_->set_basis(lp_->basis());
        const bool is_open = exact_->solve() == lp::Status::optimal && exact_->value() < 0;
        return is_open ? std::optional(exact_->point()) : std::nullopt;
    }

private:
    lp::Program<double> rounded_program() {
        const auto round = [&](const Rational& number) {
            constexpr double most_bits = 300;
            fits_doubles_ = fits_doubles_ && (is_zero(number) || std::abs(log2_magnitude(number)) < most_bits);
            return tame(number);
        };
        return {converted(program_.A, round), converted(program_.rows, round), converted(program_.columns, round),
                Matrix<double>(0, margin_ + 1)};
    }

    [[nodiscard]] std::unique_ptr<LpHandle<double>> make_lp(const lp::Program<double>& program) const {
        return built_in_backends<double>().make_lp(program, {.heartbeat = &heartbeat_});
    }

    /// Back ends give no proof of infeasibility, but the duals of the least violation are one.
    bool proves_infeasible() {
        if (!elastic_) {
            lp::Program<double> program = rough_;
            program.columns[margin_] = Bounds<double>::fixed(0);
            const Vector<double> cost = make_elastic(program, program.A.rows());
            elastic_ = make_lp(program);
            elastic_->set_cost(cost);
        }
        for (const Domain& domain : domains_) {
            elastic_->set_column_bounds(domain.column, rough_.columns[domain.column]);
        }
        return elastic_->solve() == lp::Status::optimal && safe_.proves_empty(elastic_->duals());
    }

    lp::Program<Rational> program_;
    const std::vector<Domain>& domains_;
    Heartbeat& heartbeat_;
    Index margin_;
    bool fits_doubles_ = true; ///< whether rounding has changed each number by its last digit only
    lp::Program<double> rough_;
    SafeBound safe_;
    std::unique_ptr<LpHandle<double>> lp_;
    std::unique_ptr<LpHandle<double>> elastic_;
    std::optional<CheckedLp> exact_;
};

} // namespace setopt::detail::verification
