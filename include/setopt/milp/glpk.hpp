#pragma once

#include <setopt/lp/detail/glpk/mirror.hpp>
#include <setopt/lp/detail/glpk/sandbox.hpp>
#include <setopt/milp/detail/integers.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <future>
#include <memory>
#include <thread>
#include <vector>

namespace setopt::milp {

/// GLPK's branch and bound, from the last basis of the relaxation. It runs on a thread of its own, as `lp::Glpk` does.
class Glpk {
public:
    using Scalar = double;

    explicit Glpk(const Program<double>& program, const Settings& settings = {})
        : heartbeat_(settings.heartbeat), mirror_(detail::checked_milp(program).relaxation),
          is_integer_(program.is_integer), point_(mirror_.columns()) {}

    void set_cost(const Vector<double>& cost) {
        detail::check_lp_vector("cost", cost, mirror_.columns());
        mirror_.cost = cost;
        mirror_.has_new_cost = true;
    }

    void set_row_bounds(Index row, const Bounds<double>& bounds) {
        detail::check_lp_index("row", row, mirror_.rows());
        detail::check_lp_bounds(bounds);
        mirror_.set_bounds(mirror_.columns() + row, bounds);
    }

    void set_column_bounds(Index column, const Bounds<double>& bounds) {
        detail::check_lp_index("column", column, mirror_.columns());
        detail::check_lp_bounds(bounds);
        mirror_.set_bounds(column, bounds);
    }

    void add_row(const SparseVector<double>& row, const Bounds<double>& bounds) {
        detail::check_lp_row(row, bounds, mirror_.columns());
        mirror_.add_row(SparseVector<double>::InnerIterator(row), bounds);
    }

    /// The caller's thread stays free to pass the work on to the heartbeat.
    Status solve(const Goal<double>& goal = {}) {
        Search search{goal, 100 + 10 * (mirror_.rows() + mirror_.columns()) + mirror_.entries()};
        std::packaged_task<bool()> task(
            [&] { return sandbox_->run([&](glp_prob*& problem) { run(problem, search); }); });
        std::future<bool> has_finished = task.get_future();
        std::thread waiter = detail::start_thread(std::move(task));
        try {
            for (bool is_over = false; !is_over;) {
                is_over = has_finished.wait_for(std::chrono::milliseconds(5)) == std::future_status::ready;
                detail::beat(heartbeat_, search.work.exchange(0));
            }
        } catch (...) {
            search.is_called_off = true;
            waiter.join();
            throw;
        }
        waiter.join();
        return has_finished.get() ? search.status : Status::failed;
    }

    [[nodiscard]] double value() const { return value_; }
    [[nodiscard]] double bound() const { return bound_; }
    [[nodiscard]] const Vector<double>& point() const { return point_; }

private:
    struct Search {
        Goal<double> goal;
        std::int64_t pivot_work;
        std::atomic<std::int64_t> work = 0; ///< not yet passed on
        std::atomic<bool> is_called_off = false;
        int pivots = 0;
        double bound = HUGE_VAL; ///< of the nodes that the goal has spared
        Status status = Status::failed;

        void count(glp_prob* problem) {
            const int before = std::exchange(pivots, glp_get_it_cnt(problem));
            work += (1 + pivots - before) * pivot_work;
        }
    };

    // The rest runs inside the sandbox.

    void run(glp_prob*& problem, Search& search) {
        mirror_.update(problem);
        for (int j = 0; j < mirror_.columns(); ++j) {
            glp_set_col_kind(problem, j + 1, is_integer_[j] ? GLP_IV : GLP_CV);
        }
        glp_set_it_cnt(problem, 0);
        int relaxed = relax(problem, search);
        if (relaxed != GLP_OPT) {
            glp_std_basis(problem);
            relaxed = relax(problem, search);
        }
        if (relaxed != GLP_OPT) {
            search.status = relaxed == GLP_NOFEAS  ? Status::infeasible
                            : relaxed == GLP_UNBND ? Status::unbounded
                                                   : Status::failed;
            return;
        }
        glp_iocp parameters;
        glp_init_iocp(&parameters);
        parameters.msg_lev = GLP_MSG_OFF;
        parameters.tol_int = detail::tolerance::criterion;
        parameters.tol_obj = detail::tolerance::milp_gain;
        parameters.cb_func = watch;
        parameters.cb_info = &search;
        if (const int code = glp_intopt(problem, &parameters); code != 0 && code != GLP_ESTOP) {
            return;
        }
        const int found = glp_mip_status(problem);
        search.status = found == GLP_OPT || found == GLP_FEAS ? Status::optimal : Status::infeasible;
        value_ = glp_mip_obj_val(problem);
        bound_ = std::min(value_, search.bound);
        for (int j = 0; j < mirror_.columns(); ++j) {
            point_(j) = glp_mip_col_val(problem, j + 1);
        }
    }

    /// Pivots in rounds, between which it can be called off.
    int relax(glp_prob* problem, Search& search) const {
        glp_smcp parameters;
        glp_init_smcp(&parameters);
        parameters.msg_lev = GLP_MSG_OFF;
        parameters.tol_dj = detail::tolerance::criterion;
        parameters.it_lim = static_cast<int>(200 + 200'000'000 / search.pivot_work);
        const int limit = search.pivots + 5000 + 50 * (mirror_.rows() + mirror_.columns());
        int code = GLP_EITLIM;
        while (code == GLP_EITLIM && search.pivots < limit && !search.is_called_off) {
            code = glp_simplex(problem, &parameters);
            search.count(problem);
        }
        return code == 0 ? glp_get_status(problem) : GLP_UNDEF;
    }

    /// GLPK knows neither a cutoff nor an absolute gap, so the search is ended once its best node is beyond them.
    static void watch(glp_tree* tree, void* info) {
        Search& search = *static_cast<Search*>(info);
        glp_prob* problem = glp_ios_get_prob(tree);
        if (glp_ios_reason(tree) == GLP_ISELECT) {
            search.count(problem);
            const double bound = glp_ios_node_bound(tree, glp_ios_best_node(tree));
            if (bound >= search.goal.cutoff.value_or(HUGE_VAL) ||
                (glp_mip_status(problem) == GLP_FEAS && bound >= glp_mip_obj_val(problem) - search.goal.gap)) {
                search.bound = bound;
                glp_ios_terminate(tree);
            }
        }
        if (search.is_called_off) {
            glp_ios_terminate(tree);
        }
    }

    Heartbeat* heartbeat_;
    detail::GlpkMirror mirror_;
    std::vector<bool> is_integer_;
    std::unique_ptr<detail::GlpkSandbox> sandbox_ = std::make_unique<detail::GlpkSandbox>();
    Vector<double> point_;
    double value_ = 0;
    double bound_ = 0;
};

} // namespace setopt::milp
