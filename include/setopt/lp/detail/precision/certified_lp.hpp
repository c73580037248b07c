#pragma once

// An LP in doubles that knows the error of its answer, and raises its precision until that error is small enough:
//
//   1. the back end's own residuals, if it shares them;
//   2. substitution in twice the precision;
//   3. iterative refinement;
//   4. the simplex method in rationals, from the basis reached.

#include <setopt/lp/detail/handle.hpp>
#include <setopt/lp/detail/precision/precise_program.hpp>
#include <setopt/lp/detail/precision/refiner.hpp>

#include <algorithm>
#include <atomic>
#include <cassert>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

namespace setopt::detail {

/// How often LPs needed more than doubles.
struct RaisedLps {
    std::atomic<std::int64_t> refined = 0;
    // Solved in rationals, by the reason.
    std::atomic<std::int64_t> failed = 0;      ///< the back end had no verdict
    std::atomic<std::int64_t> unconverged = 0; ///< refinement did not reach its goal
    std::atomic<std::int64_t> verdicts = 0;    ///< it seemed infeasible or unbounded

    std::atomic<std::int64_t> barely_infeasible = 0; ///< feasible in doubles, but not in rationals

    [[nodiscard]] std::int64_t exact() const { return failed + unconverged + verdicts; }
};

class CertifiedLp {
public:
    struct Resources {
        LpFactory<double> make_correction;
        LpFactory<Rational> make_exact;
        Heartbeat* heartbeat;
        RaisedLps* raised;
        bool trusts_back_end = true;  ///< if not, each answer is checked by substitution
        bool may_relax_bounds = true; ///< if rationals find no feasible point where doubles have found one
    };

    CertifiedLp(std::unique_ptr<LpHandle<double>> lp, const lp::Program<double>& program, const Resources& resources)
        : lp_(std::move(lp)), program_(program), resources_(resources) {}

    CertifiedLp(const CertifiedLp&) = delete;
    CertifiedLp& operator=(const CertifiedLp&) = delete;
    ~CertifiedLp() = default;

    void set_cost(const Vector<double>& cost) {
        lp_->set_cost(cost);
        program_.set_cost(cost, false);
    }

    void set_weights(const Vector<double>& weights) {
        lp_->set_weights(weights);
        program_.set_cost(weights, true);
    }

    void set_row_bounds(Index row, const Bounds<double>& bounds) {
        lp_->set_row_bounds(row, bounds);
        program_.set_bounds(program_.columns() + row, bounds);
    }

    void set_column_bounds(Index column, const Bounds<double>& bounds) {
        lp_->set_column_bounds(column, bounds);
        program_.set_bounds(column, bounds);
    }

    void add_row(const SparseVector<double>& row, const Bounds<double>& bounds) {
        lp_->add_row(row, bounds);
        program_.add_row(row, bounds);
        refiner_.reset();
    }

    [[nodiscard]] lp::Basis basis() { return lp_->basis(); }
    [[nodiscard]] lp::Basis interim_basis() { return lp_->interim_basis(); }
    void set_basis(const lp::Basis& basis) { lp_->set_basis(basis); }

    /// After `optimal`, and before `solve`: see `lp::Parametric`.
    bool advance(Vector<double>& weights, const Vector<double>& goal) {
        const bool has_moved = lp_->advance(weights, goal);
        program_.set_cost(weights, true);
        return has_moved;
    }
    [[nodiscard]] bool can_advance() const { return lp_->can_advance(); }

    /// The back end's verdict, unchecked. Rationals take over if it has none.
    lp::Status solve() {
        source_ = Source::back_end;
        error_ = HUGE_VAL;
        data_error_ = 0;
        const lp::Status status = lp_->solve();
        return status == lp::Status::failed ? solve_exactly(resources_.raised->failed) : status;
    }

    /// After `optimal`: brings the error down to `allowed`, as far as the data let it.
    void certify(double allowed) {
        if (error_ > allowed && (source_ != Source::back_end || !is_accepted_as_estimated(allowed))) {
            raise_precision(allowed / 2, allowed / 2);
        }
    }

    /// In its place, for a caller that needs only a lower bound. Returns how far below the value that is.
    double certify_bound(double allowed) {
        is_optimal_ = true;
        raise_precision(HUGE_VAL, allowed / 2);
        return bound_error_;
    }

    /// After `certify`: makes the point right to its last digits, however near the optimum it is.
    void sharpen_point() { raise_precision(machine_epsilon, HUGE_VAL); }

    void sharpen_point_and_duals() { raise_precision(machine_epsilon, tolerance::cancellation); }

    /// After `certify`: makes the point keep its bounds far beyond the digits of a double.
    void remove_violations(double allowed) { raise_precision(0, allowed / 2); }

    /// After `certify`: among nearly parallel rows, a point with a good value can slide far by rounding, and out of the
    /// feasible set. Returns whether it had to be found again. A shorter slide counts as an error.
    bool pin_point(double allowed) {
        const double slide = source_ <= Source::substitution ? lp_->drift() : 0;
        if (slide > allowed) {
            raise_precision(program_.has_unrounded_matrix() ? 0 : machine_epsilon, allowed / 2);
        } else {
            error_ = std::max(error_, slide);
        }
        return slide > allowed;
    }

    /// After `infeasible` or `unbounded`: the verdict of rationals, unless rounding in the data could sway them.
    lp::Status confirm(lp::Status verdict) {
        return source_ == Source::rationals || !program_.has_unrounded_data()
                   ? verdict
                   : solve_exactly(resources_.raised->verdicts);
    }

    [[nodiscard]] double value() { return source_ == Source::back_end ? lp_->value() : value_; }
    [[nodiscard]] const Vector<double>& point() { return source_ == Source::back_end ? lp_->point() : point_; }
    [[nodiscard]] const Vector<double>& duals() { return source_ == Source::back_end ? lp_->duals() : duals_; }
    [[nodiscard]] const Vector<double>& ray() { return source_ == Source::back_end ? lp_->ray() : point_; }

    /// Of the value, and of each objective at the point.
    [[nodiscard]] double error() const { return error_ + data_error_; }
    /// The part of it that comes from rounded data.
    [[nodiscard]] double data_error() const { return data_error_; }
    /// How far bounds have been relaxed, since they contradict each other by their rounding.
    [[nodiscard]] double bound_relaxation() const { return program_.limits.bound_relaxation; }

    /// The objectives at the point, if that is known beyond its doubles.
    [[nodiscard]] std::optional<Vector<double>> precise_outcome() {
        return source_ == Source::back_end ? std::nullopt : std::optional(program_.outcome(answer_.point));
    }

private:
    enum class Source : std::uint8_t { back_end, substitution, polish, refinement, rationals };

    static void take(const Vector<double>& numbers, std::vector<Compensated>& precise) {
        precise.resize(static_cast<std::size_t>(numbers.size()));
        std::transform(numbers.data(), numbers.data() + numbers.size(), precise.begin(),
                       [](double number) { return Compensated{number}; });
    }

    static void take(const Vector<Rational>& numbers, std::vector<Compensated>& precise) {
        precise.resize(static_cast<std::size_t>(numbers.size()));
        std::transform(numbers.data(), numbers.data() + numbers.size(), precise.begin(), compensated);
    }

    static void round(const std::vector<Compensated>& precise, Vector<double>& numbers) {
        numbers.resize(std::ssize(precise));
        std::transform(precise.begin(), precise.end(), numbers.data(), [](const Compensated& own) { return own.high; });
    }

    /// Most flaws are within the back end's tolerances, and a pivot or two of its own remove them.
    bool is_accepted_as_estimated(double allowed) {
        is_optimal_ = true;
        error_ = lp_->estimated_error(program_.limits);
        if (error_ > allowed) {
            if (const std::optional<lp::Status> status = lp_->tighten(program_.limits)) {
                is_optimal_ = status == lp::Status::optimal || lp_->solve() == lp::Status::optimal;
                error_ = lp_->estimated_error(program_.limits);
            }
        }
        error_ = is_optimal_ && resources_.trusts_back_end ? error_ : HUGE_VAL;
        return error_ <= allowed;
    }

    void raise_precision(double primal_goal, double dual_goal) {
        if (source_ == Source::back_end && is_optimal_) {
            take(lp_->point(), answer_.point);
            take(lp_->duals(), answer_.duals);
            source_ = Source::substitution;
        }
        if (source_ == Source::back_end || !refine(primal_goal, dual_goal)) {
            if (!finds_exact_optimum()) {
                settle_for_flaws();
            }
        }
    }

    Assessment assess() {
        if (resources_.heartbeat != nullptr) {
            (*resources_.heartbeat)(3 * program_.entries() + 20 * program_.variables());
        }
        return program_.assess(answer_);
    }

    /// Returns whether it reached its goal.
    bool refine(double primal_goal, double dual_goal) {
        constexpr int most_rounds = 12;
        for (int round = 0; round < most_rounds; ++round) {
            const Assessment found = assess();
            const double finest = tolerance::lp_finest * found.model.point_size * found.model.dual_size;
            const bool is_point_good = found.primal_error <= std::max(primal_goal, finest);
            const bool are_duals_good = found.dual_error <= std::max(dual_goal, finest);
            if (source_ == Source::rationals || (is_point_good && are_duals_good)) {
                accept(found);
                return true;
            }
            if (!correct(found, !are_duals_good && (is_point_good || round % 2 == 1))) {
                return false;
            }
        }
        return false;
    }

    void accept(const Assessment& found) {
        assert(source_ != Source::back_end);
        error_ = source_ == Source::rationals ? 0 : found.primal_error + found.dual_error + found.lasting_error;
        bound_error_ = source_ == Source::rationals ? 0 : found.slack_error + found.dual_error + found.lasting_error;
        data_error_ = found.data_error;
        value_ = found.value;
        round(answer_.point, point_);
        round(answer_.duals, duals_);
        if (source_ == Source::refinement) {
            lp_->set_basis(refiner_->basis);
        }
    }

    /// One round of refinement. Returns whether it worked.
    bool correct(const Assessment& found, bool of_duals) {
        if (source_ == Source::substitution) {
            source_ = Source::polish;
            ++resources_.raised->refined;
            if (polish(found)) {
                return true;
            }
        }
        if (source_ == Source::polish) {
            source_ = Source::refinement;
            if (!refiner_) {
                refiner_.emplace(program_, resources_.make_correction, resources_.heartbeat);
            }
            refiner_->basis = lp_->basis();
            if (refiner_->basis.empty()) {
                return refiner_->find_basis(answer_, found);
            }
        }
        return of_duals ? correct_duals(found) : correct_point(found);
    }

    /// A round without pivots, on the back end's own factorization.
    bool polish(const Assessment& found) {
        const lp::Basis basis = lp_->basis();
        BasisCorrection correction{Vector<double>::Zero(std::ssize(basis)), Vector<double>(std::ssize(basis))};
        for (Index k = 0; k < std::ssize(basis); ++k) {
            const Residual& residual = found.residuals[k];
            correction.costs(k) = residual.reduced_cost;
            correction.steps(k) = basis[k] == lp::Place::at_lower   ? -residual.above_lower
                                  : basis[k] == lp::Place::at_upper ? residual.below_upper
                                                                    : 0;
        }
        if (!lp_->solve_with_basis(correction)) {
            return false;
        }
        add_correction(answer_.point, correction.steps);
        add_correction(answer_.duals, correction.costs);
        return true;
    }

    /// Rounded data can contradict each other by their rounding, and are then given the least relaxation that they
    /// need.
    bool correct_point(const Assessment& found) {
        for (double& relaxation = program_.limits.bound_relaxation;; relaxation = widened(relaxation)) {
            const lp::Status status = refiner_->correct_point(answer_, found, relaxation);
            if (status != lp::Status::infeasible ||
                relaxation > tolerance::lp_largest_relaxation * found.model.point_size) {
                return status == lp::Status::optimal;
            }
            if (relaxation == 0 && program_.has_unrounded_data()) {
                if (finds_exact_optimum()) {
                    return true;
                }
                ++resources_.raised->barely_infeasible;
            }
        }
    }

    /// A rounded cost can fall by its rounding along a direction on which it should be constant.
    bool correct_duals(const Assessment& found) {
        for (double& relaxation = program_.limits.cost_relaxation;; relaxation = widened(relaxation)) {
            const lp::Status status = refiner_->correct_duals(answer_, found, relaxation);
            if (status != lp::Status::unbounded ||
                relaxation > tolerance::lp_largest_relaxation * found.model.dual_size) {
                return status == lp::Status::optimal;
            }
        }
    }

    /// If not, the answer in doubles stays.
    bool finds_exact_optimum() {
        const auto [answer, source] = std::pair(answer_, source_);
        if (solve_exactly(resources_.raised->unconverged) == lp::Status::optimal) {
            return true;
        }
        answer_ = answer;
        source_ = source;
        return false;
    }

    /// Rationals have shown that the flaws are in the data, which is where the caller has put a rounded decision. The
    /// bounds are relaxed by as much as the point breaks them, and that counts as an error.
    void settle_for_flaws() {
        if (source_ == Source::back_end || !resources_.may_relax_bounds) {
            throw NumericalError("an LP has an optimum in doubles, but none in rationals");
        }
        for (const Residual& residual : assess().residuals) {
            program_.limits.bound_relaxation = std::max(program_.limits.bound_relaxation, residual.violation());
        }
        accept(assess());
    }

    static double widened(double relaxation) {
        return std::max(tolerance::relaxation_growth * relaxation, tolerance::least_relaxation);
    }

    lp::Status solve_exactly(std::atomic<std::int64_t>& reason) {
        ++reason;
        const auto exact = resources_.make_exact(program_.exact(), {.heartbeat = resources_.heartbeat});
        const lp::Basis start = source_ == Source::refinement ? refiner_->basis : lp_->basis();
        if (std::ranges::count(start, lp::Place::basic) == program_.rows()) {
            exact->set_basis(start);
        }
        exact->set_cost(program_.exact_cost());
        const lp::Status status = exact->solve();
        source_ = Source::rationals;
        if (status == lp::Status::optimal) {
            take(exact->point(), answer_.point);
            take(exact->duals(), answer_.duals);
            accept(assess());
            lp_->set_basis(exact->basis());
        } else if (status == lp::Status::unbounded) {
            take(normalized(exact->ray()), answer_.point);
            round(answer_.point, point_);
        }
        return status;
    }

    std::unique_ptr<LpHandle<double>> lp_;
    PreciseProgram program_;
    Resources resources_;
    std::optional<Refiner> refiner_;

    Source source_ = Source::back_end;
    bool is_optimal_ = true; ///< still, after tightening
    PreciseAnswer answer_;
    Vector<double> point_;
    Vector<double> duals_;
    double value_ = 0;
    double error_ = HUGE_VAL;
    double bound_error_ = 0; ///< without the violations, whose error may be infinite
    double data_error_ = 0;
};

} // namespace setopt::detail
