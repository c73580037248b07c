#pragma once

#include <setopt/core/detail/numbers.hpp>
#include <setopt/lp/detail/exact/certifier.hpp>
#include <setopt/lp/revised.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>

namespace setopt::lp {

/// Exact answers at close to the speed of doubles. The `Guide` solves a rounded copy of the program, and its basis is
/// then proven optimal in rationals. Wherever that fails, the rational simplex method goes on from the same basis, so
/// a guide that errs or gives up costs only time.
template <LpBackend Guide>
requires SharesBasis<Guide> && std::same_as<typename Guide::Scalar, double>
class Exact {
public:
    using Scalar = Rational;

    explicit Exact(const Program<Rational>& program, const Settings& settings = {})
        : simplex_(program, settings), certifier_(program, settings.heartbeat),
          guide_({detail::converted(program.A, rounded),
                  detail::converted(program.rows, rounded),
                  detail::converted(program.columns, rounded),
                  {}},
                 Settings{.heartbeat = settings.heartbeat}),
          objectives_(program.objectives.rows()), heartbeat_(settings.heartbeat) {}

    void set_cost(const Vector<Rational>& cost) {
        detail::check_lp_vector("cost", cost, certifier_.columns());
        change_cost(cost, false);
    }

    void set_weights(const Vector<Rational>& weights) {
        detail::check_lp_vector("weights", weights, objectives_);
        change_cost(weights, true);
    }

    void set_row_bounds(Index row, const Bounds<Rational>& bounds) {
        simplex_.set_row_bounds(row, bounds);
        certifier_.set_bounds(certifier_.columns() + static_cast<int>(row), bounds);
        guide_.set_row_bounds(row, detail::converted(bounds, rounded));
    }

    void set_column_bounds(Index column, const Bounds<Rational>& bounds) {
        simplex_.set_column_bounds(column, bounds);
        certifier_.set_bounds(static_cast<int>(column), bounds);
        guide_.set_column_bounds(column, detail::converted(bounds, rounded));
    }

    void add_row(const SparseVector<Rational>& row, const Bounds<Rational>& bounds) {
        simplex_.add_row(row, bounds);
        certifier_.add_row(row, bounds);
        SparseVector<double> copy(certifier_.columns());
        for (SparseVector<Rational>::InnerIterator entry(row); entry; ++entry) {
            copy.insert(entry.index()) = rounded(entry.value());
        }
        guide_.add_row(copy, detail::converted(bounds, rounded));
    }

    Status solve() {
        const detail::DefaultFloatEnvironment arithmetic;
        const bool promising = guide_.solve() == Status::optimal;
        const Basis& basis = guide_.basis();
        certified_ = promising && certifier_.certify(basis);
        if (heartbeat_ != nullptr) {
            (*heartbeat_)(detail::simplex::operation_work<Rational> * (10 + std::ssize(basis) / 2));
        }
        return certified_ ? Status::optimal : pivot_on(basis);
    }

    [[nodiscard]] const Rational& value() const { return certified_ ? certifier_.value() : simplex_.value(); }
    [[nodiscard]] const Vector<Rational>& point() const { return certified_ ? certifier_.point() : simplex_.point(); }
    [[nodiscard]] const Vector<Rational>& duals() const { return certified_ ? certifier_.duals() : simplex_.duals(); }
    [[nodiscard]] const Vector<Rational>& ray() const { return simplex_.ray(); }

    [[nodiscard]] Basis basis() const { return guide_.basis(); }
    [[nodiscard]] Basis interim_basis() const requires SharesInterimBasis<Guide> { return guide_.interim_basis(); }
    void set_basis(const Basis& basis) { guide_.set_basis(basis); }

private:
    /// Clamps monotonically to a range in which the guide's products cannot overflow.
    static double tamed(double value) {
        constexpr double limit = 1e30;
        return std::abs(value) >= 1 / limit ? std::clamp(value, -limit, limit) : 0;
    }

    static double rounded(const Rational& value) { return tamed(detail::approximate(value)); }

    void change_cost(const Vector<Rational>& factors, bool weighted) {
        const detail::DefaultFloatEnvironment arithmetic;
        certifier_.set_cost(factors, weighted);
        guide_cost_.resize(certifier_.columns());
        for (int j = 0; j < certifier_.columns(); ++j) {
            guide_cost_[j] = tamed(certifier_.scaled_cost(j));
        }
        guide_.set_cost(guide_cost_);
        simplex_has_cost_ = false;
    }

    Status pivot_on(const Basis& basis) {
        if (!simplex_has_cost_) {
            Vector<Rational> cost(certifier_.columns());
            for (int j = 0; j < certifier_.columns(); ++j) {
                cost[j] = certifier_.cost(j);
            }
            simplex_.set_cost(cost);
            simplex_has_cost_ = true;
        }
        if (std::ranges::count(basis, Place::basic) == certifier_.rows()) {
            simplex_.set_basis(basis);
        }
        const Status status = simplex_.solve();
        guide_.set_basis(simplex_.basis());
        return status;
    }

    Revised<Rational> simplex_; ///< first, since it checks the arguments
    detail::simplex::Certifier<Rational> certifier_;
    Guide guide_;
    Vector<double> guide_cost_;
    Index objectives_;
    Heartbeat* heartbeat_;
    bool simplex_has_cost_ = true;
    bool certified_ = false;
};

} // namespace setopt::lp
