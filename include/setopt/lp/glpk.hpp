#pragma once

#include <setopt/lp/detail/arguments.hpp>
#include <setopt/lp/detail/glpk/answer.hpp>
#include <setopt/lp/interface.hpp>

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace setopt::lp {

/// GLPK's simplex method, warm-started: the dual one after bounds alone have changed, and else the primal one.
/// It gives a verdict only after checking its certificate.
class Glpk {
public:
    using Scalar = double;

    explicit Glpk(const Program<double>& program, const Settings& settings = {}) : settings_(settings) {
        detail::check_lp_program(program);
        if (program.A.rows() > 0) {
            glp_add_rows(lp(), static_cast<int>(program.A.rows()));
        }
        if (program.A.cols() > 0) {
            glp_add_cols(lp(), static_cast<int>(program.A.cols()));
        }
        for (int i = 0; i < rows(); ++i) {
            set_row_bounds(i, program.rows[i]);
        }
        for (int j = 0; j < columns(); ++j) {
            set_column_bounds(j, program.columns[j]);
            const int count = gather(SparseMatrix<double>::InnerIterator(program.A, j));
            glp_set_mat_col(lp(), j + 1, count, indices_.data(), entries_.data());
        }
    }

    void set_cost(const Vector<double>& cost) {
        detail::check_lp_vector("cost", cost, columns());
        for (int j = 0; j < columns(); ++j) {
            glp_set_obj_coef(lp(), j + 1, cost[j]);
        }
        dual_feasible_ = false;
    }

    void set_row_bounds(Index row, const Bounds<double>& bounds) {
        detail::check_lp_index("row", row, rows());
        set_bounds(glp_set_row_bnds, row, bounds);
    }

    void set_column_bounds(Index column, const Bounds<double>& bounds) {
        detail::check_lp_index("column", column, columns());
        set_bounds(glp_set_col_bnds, column, bounds);
    }

    void add_row(const SparseVector<double>& row, const Bounds<double>& bounds) {
        detail::check_lp_row(row, bounds, columns());
        const int count = gather(SparseVector<double>::InnerIterator(row));
        glp_add_rows(lp(), 1);
        glp_set_mat_row(lp(), rows(), count, indices_.data(), entries_.data());
        set_row_bounds(rows() - 1, bounds);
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

    [[nodiscard]] Basis basis() const {
        Basis places;
        for (int k = 0; k < columns() + rows(); ++k) {
            const int status =
                k < columns() ? glp_get_col_stat(lp(), k + 1) : glp_get_row_stat(lp(), k - columns() + 1);
            places.push_back(status == GLP_BS   ? Place::basic
                             : status == GLP_NU ? Place::at_upper
                             : status == GLP_NF ? Place::at_zero
                                                : Place::at_lower);
        }
        return places;
    }

    void set_basis(const Basis& places) {
        detail::check_lp_basis(places, rows(), columns());
        for (int k = 0; k < columns() + rows(); ++k) {
            // GLPK corrects a nonbasic status that the bounds do not allow.
            const int status = places[k] == Place::basic ? GLP_BS : places[k] == Place::at_upper ? GLP_NU : GLP_NL;
            if (k < columns()) {
                glp_set_col_stat(lp(), k + 1, status);
            } else {
                glp_set_row_stat(lp(), k - columns() + 1, status);
            }
        }
    }

private:
    [[nodiscard]] glp_prob* lp() const { return problem_.get(); }
    [[nodiscard]] int rows() const { return glp_get_num_rows(lp()); }
    [[nodiscard]] int columns() const { return glp_get_num_cols(lp()); }

    /// Copies entries to GLPK's arrays, which count from 1.
    template <class Iterator>
    int gather(Iterator entry) {
        indices_.assign(1, 0);
        entries_.assign(1, 0);
        for (; entry; ++entry) {
            indices_.push_back(static_cast<int>(entry.index()) + 1);
            entries_.push_back(entry.value());
        }
        return static_cast<int>(indices_.size()) - 1;
    }

    void set_bounds(decltype(glp_set_row_bnds)* set, Index index, const Bounds<double>& bounds) {
        detail::check_lp_bounds(bounds);
        const int with_lower = bounds.is_fixed() ? GLP_FX : bounds.upper ? GLP_DB : GLP_LO;
        const int type = bounds.lower ? with_lower : bounds.upper ? GLP_UP : GLP_FR;
        set(lp(), static_cast<int>(index) + 1, type, bounds.lower.value_or(0), bounds.upper.value_or(0));
    }

    /// Our tolerances are far tighter than those GLPK is tuned for, so any other verdict than `optimal` is sought again
    /// with wider ones: by each method, and then from the slack basis.
    Status reconsider() {
        constexpr double wide = detail::tolerance::lp_doubt;
        Status status = run(GLP_PRIMAL, wide);
        for (int attempt = 1; attempt < 4 && status == Status::failed; ++attempt) {
            if (attempt > 1) {
                glp_std_basis(lp());
            }
            status = run(attempt % 2 == 1 ? GLP_DUALP : GLP_PRIMAL, wide);
        }
        if (status == Status::optimal && run(GLP_PRIMAL, 1) != Status::optimal) {
            status = run(GLP_PRIMAL, wide);
        }
        return status;
    }

    /// Pivots in spells of about a tenth of a second, with a heartbeat after each.
    Status run(int method, double widening) {
        const std::int64_t size = rows() + columns();
        const std::int64_t pivot_work = 100 + 10 * size + glp_get_num_nz(lp());
        const std::int64_t limit = 5000 + 50 * size;
        glp_smcp parameters;
        glp_init_smcp(&parameters);
        parameters.msg_lev = GLP_MSG_OFF;
        parameters.meth = method;
        parameters.tol_bnd = accepted(settings_.feasibility * widening);
        parameters.tol_dj = accepted(settings_.optimality * widening);
        parameters.tol_piv = detail::tolerance::lp_zero;
        parameters.it_lim = static_cast<int>(std::min(limit, 200 + 200'000'000 / pivot_work));
        int code = GLP_EITLIM;
        for (std::int64_t pivots = 0; code == GLP_EITLIM && pivots < limit; pivots += parameters.it_lim) {
            glp_set_it_cnt(lp(), 0);
            if (!detail::guard_glpk([&] { code = glp_simplex(lp(), &parameters); })) {
                return Status::failed;
            }
            if (settings_.heartbeat != nullptr) {
                (*settings_.heartbeat)((10 + glp_get_it_cnt(lp())) * pivot_work);
            }
        }
        const int status = code == 0 ? glp_get_status(lp()) : GLP_UNDEF;
        const Status verdict = status == GLP_OPT      ? Status::optimal
                               : status == GLP_NOFEAS ? Status::infeasible
                               : status == GLP_UNBND  ? Status::unbounded
                                                      : Status::failed;
        constexpr double wide = detail::tolerance::lp_doubt;
        const bool holds = answer_.confirm(lp(), verdict, accepted(settings_.feasibility * wide),
                                           accepted(settings_.optimality * wide));
        return holds ? verdict : Status::failed;
    }

    /// GLPK aborts on a tolerance outside (0, 1).
    static double accepted(double tolerance) {
        return std::min(std::max(detail::tolerance::lp_noise, tolerance), detail::tolerance::lp_widest);
    }

    Settings settings_;
    detail::GlpkProblem problem_ = detail::make_glpk_problem();
    bool dual_feasible_ = false;
    detail::GlpkAnswer answer_;
    std::vector<int> indices_;
    std::vector<double> entries_;
};

} // namespace setopt::lp
