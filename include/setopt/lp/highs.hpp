#pragma once

#include <setopt/lp/detail/highs/instance.hpp>

#include <algorithm>
#include <vector>

namespace setopt::lp {

/// HiGHS's simplex method, on one thread and warm-started. It needs HiGHS's headers and library.
class Highs {
public:
    using Scalar = double;

    explicit Highs(const Program<double>& program, const Settings& settings = {})
        : highs_(program, nullptr, settings.heartbeat), bounds_(program.columns),
          basis_(bounds_.size(), Place::at_lower) {
        constexpr double tightest = 1e-10; // that it allows
        highs_.set("solver", "simplex");
        highs_.set("simplex_strategy", HighsInt{0}); // the primal method if the basis is feasible, and else the dual
        highs_.set("primal_feasibility_tolerance", std::max(tightest, settings.feasibility));
        highs_.set("dual_feasibility_tolerance", std::max(tightest, settings.optimality));
        bounds_.insert(bounds_.end(), program.rows.begin(), program.rows.end());
        basis_.resize(bounds_.size(), Place::basic);
    }

    void set_cost(const Vector<double>& cost) { highs_.set_cost(cost); }

    void set_row_bounds(Index row, const Bounds<double>& bounds) {
        highs_.set_row_bounds(row, bounds);
        bounds_[highs_.columns() + row] = bounds;
    }

    void set_column_bounds(Index column, const Bounds<double>& bounds) {
        highs_.set_column_bounds(column, bounds);
        bounds_[column] = bounds;
    }

    void add_row(const SparseVector<double>& row, const Bounds<double>& bounds) {
        highs_.add_row(row, bounds);
        bounds_.push_back(bounds);
        basis_.push_back(Place::basic);
    }

    /// Only an optimum is taken from presolve. Any other verdict is found again without it, and after a failure from
    /// the slack basis.
    Status solve() {
        Status status = run();
        highs_.set("presolve", "off");
        if (status == Status::failed) {
            Instance::require(Highs_clearSolver(highs_.get()));
        }
        status = status == Status::optimal ? status : run();
        read_basis();
        if (status == Status::optimal) {
            highs_.read(point_, &duals_);
            value_ = Highs_getObjectiveValue(highs_.get());
        }
        return status == Status::unbounded && !find_ray() ? Status::failed : status;
    }

    [[nodiscard]] double value() const { return value_; }
    [[nodiscard]] const Vector<double>& point() const { return point_; }
    [[nodiscard]] const Vector<double>& duals() const { return duals_; }
    [[nodiscard]] const Vector<double>& ray() const { return point_; }

    [[nodiscard]] const Basis& basis() const { return basis_; }

    void set_basis(const Basis& basis) {
        detail::check_lp_basis(basis, highs_.rows(), highs_.columns());
        std::vector<HighsInt> all;
        for (const Place place : basis) {
            all.push_back(place == Place::basic      ? kHighsBasisStatusBasic
                          : place == Place::at_upper ? kHighsBasisStatusUpper
                          : place == Place::at_zero  ? kHighsBasisStatusZero
                                                     : kHighsBasisStatusLower);
        }
        all.insert(all.begin() + highs_.columns(), kHighsBasisStatusLower);
        Instance::require(Highs_setBasis(highs_.get(), all.data(), all.data() + highs_.columns() + 1));
        basis_ = basis;
    }

private:
    using Instance = detail::HighsInstance;

    Status run() { return Instance::status_of(highs_.run()); }

    /// A verdict may come without a basis. The last one then stays.
    void read_basis() {
        HighsInt validity = kHighsBasisValidityInvalid;
        Highs_getIntInfoValue(highs_.get(), "basis_validity", &validity);
        if (validity != kHighsBasisValidityValid) {
            return;
        }
        std::vector<HighsInt> all(basis_.size() + 1);
        Instance::require(Highs_getBasis(highs_.get(), all.data(), all.data() + highs_.columns() + 1));
        all.erase(all.begin() + highs_.columns());
        if (std::ranges::count(all, kHighsBasisStatusBasic) == highs_.rows()) {
            std::ranges::transform(all, basis_.begin(), [](HighsInt status) {
                return status == kHighsBasisStatusBasic   ? Place::basic
                       : status == kHighsBasisStatusUpper ? Place::at_upper
                       : status == kHighsBasisStatusZero  ? Place::at_zero
                                                          : Place::at_lower;
            });
        }
    }

    void send_bounds(Index variable, const Bounds<double>& bounds) {
        variable < highs_.columns() ? highs_.set_column_bounds(variable, bounds)
                                    : highs_.set_row_bounds(variable - highs_.columns(), bounds);
    }

    /// The best direction of the recession cone within the unit box. HiGHS does not have a ray for every verdict.
    bool find_ray() {
        const auto restore = [&] {
            for (Index k = 0; k < std::ssize(bounds_); ++k) {
                send_bounds(k, bounds_[k]);
            }
        };
        for (Index k = 0; k < std::ssize(bounds_); ++k) {
            const Bounds<double> box = k < highs_.columns() ? Bounds<double>::between(-1, 1) : Bounds<double>::free();
            send_bounds(k, {bounds_[k].lower ? 0 : box.lower, bounds_[k].upper ? 0 : box.upper});
        }
        try {
            const bool is_found = run() == Status::optimal && Highs_getObjectiveValue(highs_.get()) < 0;
            if (is_found) {
                highs_.read(point_);
            }
            restore();
            return is_found;
        } catch (...) {
            restore();
            throw;
        }
    }

    Instance highs_;
    std::vector<Bounds<double>> bounds_; ///< of each column, and then of each row
    Basis basis_;
    double value_ = 0;
    Vector<double> point_; ///< or the ray
    Vector<double> duals_;
};

} // namespace setopt::lp
