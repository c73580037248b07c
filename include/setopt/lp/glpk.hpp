#pragma once

#include <setopt/lp/detail/arguments.hpp>
#include <setopt/lp/detail/glpk/answer.hpp>
#include <setopt/lp/detail/glpk/mirror.hpp>
#include <setopt/lp/detail/glpk/sandbox.hpp>
#include <setopt/lp/interface.hpp>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <utility>

namespace setopt::lp {

/// GLPK's simplex method, warm-started: the dual one after bounds alone have changed, and else the primal one.
/// It gives a verdict only after checking its certificate. Each instance has a thread, so that GLPK's errors and hooks
/// never meet those of the host.
class Glpk {
public:
    using Scalar = double;

    explicit Glpk(const Program<double>& program, const Settings& settings = {})
        : settings_(settings), mirror_(checked(program)) {}

    void set_cost(const Vector<double>& cost) {
        detail::check_lp_vector("cost", cost, columns());
        mirror_.cost = cost;
        mirror_.has_new_cost = true;
        dual_feasible_ = false;
    }

    void set_row_bounds(Index row, const Bounds<double>& bounds) {
        detail::check_lp_index("row", row, rows());
        detail::check_lp_bounds(bounds);
        mirror_.set_bounds(columns() + row, bounds);
    }

    void set_column_bounds(Index column, const Bounds<double>& bounds) {
        detail::check_lp_index("column", column, columns());
        detail::check_lp_bounds(bounds);
        mirror_.set_bounds(column, bounds);
    }

    void add_row(const SparseVector<double>& row, const Bounds<double>& bounds) {
        detail::check_lp_row(row, bounds, columns());
        mirror_.add_row(SparseVector<double>::InnerIterator(row), bounds);
    }

    Status solve() {
        Status status = run(std::exchange(dual_feasible_, false) ? GLP_DUALP : GLP_PRIMAL, 1);
        if (status != Status::optimal) {
            status = reconsider();
        }
        dual_feasible_ = status == Status::optimal;
        return status;
    }

    [[nodiscard]] double value() const { return answer_.value; }
    [[nodiscard]] const Vector<double>& point() const { return answer_.point; }
    [[nodiscard]] const Vector<double>& duals() const { return answer_.duals; }
    [[nodiscard]] const Vector<double>& ray() const { return answer_.ray; }

    [[nodiscard]] Basis basis() const { return mirror_.basis; }
    [[nodiscard]] Basis interim_basis() const { return basis(); }

    void set_basis(const Basis& places) {
        detail::check_lp_basis(places, rows(), columns());
        mirror_.basis = places;
        mirror_.has_new_basis = true;
    }

private:
    static const Program<double>& checked(const Program<double>& program) {
        detail::check_lp_program(program);
        return program;
    }

    [[nodiscard]] int rows() const { return mirror_.rows(); }
    [[nodiscard]] int columns() const { return mirror_.columns(); }

    /// Our tolerances are far tighter than those GLPK is tuned for, so any status but `optimal` is checked again with
    /// wider ones: by each method, and then from the slack basis.
    Status reconsider() {
        constexpr double wide = detail::tolerance::lp_doubt;
        Status status = run(GLP_PRIMAL, wide);
        for (int attempt = 1; attempt < 4 && status == Status::failed; ++attempt) {
            if (attempt > 1) {
                std::fill(std::fill_n(mirror_.basis.begin(), columns(), Place::at_lower), mirror_.basis.end(),
                          Place::basic);
                mirror_.has_new_basis = true;
            }
            status = run(attempt % 2 == 1 ? GLP_DUALP : GLP_PRIMAL, wide);
        }
        if (status == Status::optimal && run(GLP_PRIMAL, 1) != Status::optimal) {
            status = run(GLP_PRIMAL, wide);
        }
        return status;
    }

    /// Pivots in rounds of about a tenth of a second, with a heartbeat after each.
    Status run(int method, double widening) {
        const std::int64_t size = rows() + columns();
        const std::int64_t pivot_work = 100 + 10 * size + mirror_.entries();
        const std::int64_t limit = 5000 + 50 * size;
        glp_smcp parameters;
        glp_init_smcp(&parameters);
        parameters.msg_lev = GLP_MSG_OFF;
        parameters.meth = method;
        parameters.tol_bnd = accepted(settings_.feasibility * widening);
        parameters.tol_dj = accepted(settings_.optimality * widening);
        parameters.tol_piv = detail::tolerance::lp_zero;
        parameters.it_lim = static_cast<int>(std::min(limit, 200 + 200'000'000 / pivot_work));
        constexpr double wide = detail::tolerance::lp_doubt;
        answer_.prepare(rows(), columns(), accepted(settings_.feasibility * wide),
                        accepted(settings_.optimality * wide));
        Spell spell;
        for (std::int64_t pivots = 0; spell.is_cut_short && pivots < limit; pivots += parameters.it_lim) {
            if (!sandbox_->run([&](glp_prob*& problem) { spell = pivot(problem, parameters); })) {
                return Status::failed;
            }
            if (settings_.heartbeat != nullptr) {
                (*settings_.heartbeat)((10 + spell.pivots) * pivot_work);
            }
        }
        return spell.status;
    }

    struct Spell {
        bool is_cut_short = true;
        int pivots = 0;
        Status status = Status::failed;
    };

    /// To be called only inside the sandbox.
    Spell pivot(glp_prob*& problem, const glp_smcp& parameters) {
        mirror_.update(problem);
        glp_set_it_cnt(problem, 0);
        const int code = glp_simplex(problem, &parameters);
        mirror_.read_basis(problem);
        const int status = code == 0 ? glp_get_status(problem) : GLP_UNDEF;
        const Status verdict = status == GLP_OPT      ? Status::optimal
                               : status == GLP_NOFEAS ? Status::infeasible
                               : status == GLP_UNBND  ? Status::unbounded
                                                      : Status::failed;
        return {code == GLP_EITLIM, glp_get_it_cnt(problem),
                answer_.confirm(problem, verdict) ? verdict : Status::failed};
    }

    /// GLPK aborts on a tolerance outside (0, 1).
    static double accepted(double tolerance) {
        return std::min(std::max(detail::tolerance::lp_noise, tolerance), detail::tolerance::lp_widest);
    }

    Settings settings_;
    detail::GlpkMirror mirror_;
    std::unique_ptr<detail::GlpkSandbox> sandbox_ = std::make_unique<detail::GlpkSandbox>();
    bool dual_feasible_ = false;
    detail::GlpkAnswer answer_;
};

} // namespace setopt::lp
