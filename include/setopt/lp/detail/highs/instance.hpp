#pragma once

// One program in HiGHS, through its C interface, so that HiGHS may come from another compiler.

#include <setopt/core/detail/start_thread.hpp>
#include <setopt/lp/detail/arguments.hpp>

#include <interfaces/highs_c_api.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <future>
#include <memory>
#include <optional>
#include <thread>
#include <utility>
#include <vector>

namespace setopt::detail {

/// HiGHS gets one more column, the last, which is 0. It would call a program without columns empty whatever its rows
/// say, and give no bound for a MILP without integers.
class HighsInstance {
public:
    /// An LP if `is_integer` is null.
    HighsInstance(const lp::Program<double>& program, const std::vector<bool>* is_integer, Heartbeat* heartbeat)
        : heartbeat_(heartbeat), columns_(static_cast<HighsInt>(program.A.cols())), is_milp_(is_integer != nullptr) {
        check_lp_program(program);
        set("output_flag", false);
        set("threads", HighsInt{1});
        // By default it takes large numbers for infinite, and drops small ones.
        for (const char* option : {"infinite_bound", "infinite_cost", "large_matrix_value"}) {
            set(option, HUGE_VAL);
        }
        set("small_matrix_value", 1e-12); // the least that it allows
        for (const Bounds<double>& bounds : program.rows) {
            require(Highs_addRow(get(), lower(bounds), upper(bounds), 0, nullptr, nullptr));
        }
        add_columns(program);
        for (HighsInt j = 0; is_integer != nullptr && j <= columns_; ++j) {
            if (j == columns_ || (*is_integer)[j]) {
                require(Highs_changeColIntegrality(get(), j, kHighsVarTypeInteger));
            }
        }
    }

    [[nodiscard]] void* get() const { return highs_.get(); }
    [[nodiscard]] HighsInt columns() const { return columns_; }
    [[nodiscard]] HighsInt rows() const { return Highs_getNumRow(get()); }

    void set(const char* option, bool value) const { require(Highs_setBoolOptionValue(get(), option, value ? 1 : 0)); }
    void set(const char* option, HighsInt value) const { require(Highs_setIntOptionValue(get(), option, value)); }
    void set(const char* option, double value) const { require(Highs_setDoubleOptionValue(get(), option, value)); }
    void set(const char* option, const char* value) const { require(Highs_setStringOptionValue(get(), option, value)); }

    void set_cost(const Vector<double>& cost) const {
        check_lp_vector("cost", cost, columns_);
        if (columns_ > 0) {
            require(Highs_changeColsCostByRange(get(), 0, columns_ - 1, cost.data()));
        }
    }

    void set_row_bounds(Index row, const Bounds<double>& bounds) const {
        check_lp_index("row", row, rows());
        check_lp_bounds(bounds);
        require(Highs_changeRowBounds(get(), static_cast<HighsInt>(row), lower(bounds), upper(bounds)));
    }

    void set_column_bounds(Index column, const Bounds<double>& bounds) const {
        check_lp_index("column", column, columns_);
        check_lp_bounds(bounds);
        require(Highs_changeColBounds(get(), static_cast<HighsInt>(column), lower(bounds), upper(bounds)));
    }

    void add_row(const SparseVector<double>& row, const Bounds<double>& bounds) const {
        check_lp_row(row, bounds, columns_);
        const std::vector<HighsInt> indices(row.innerIndexPtr(), row.innerIndexPtr() + row.nonZeros());
        require(Highs_addRow(get(), lower(bounds), upper(bounds), static_cast<HighsInt>(indices.size()), indices.data(),
                             row.valuePtr()));
    }

    /// Returns the model's status. HiGHS keeps a scheduler for each calling thread, whose size no later call can
    /// change. So it runs on a thread of its own, and the caller's passes the work on to the heartbeat. It is
    /// interrupted once that work exceeds the budget.
    [[nodiscard]] HighsInt run(std::optional<std::int64_t> budget = std::nullopt) const {
        // Of a MILP it counts only pivots, and its cuts and heuristics take far longer than those.
        const std::int64_t size = std::int64_t{rows()} + columns_ + Highs_getNumNz(get());
        Watch watch{is_milp_ ? 120'000 + size : 200 + 4 * size, budget};
        require(Highs_setCallback(get(), &Watch::call, &watch));
        require(Highs_startCallback(get(), kHighsCallbackSimplexInterrupt));
        require(Highs_startCallback(get(), kHighsCallbackMipInterrupt));
        std::packaged_task<HighsInt()> task([this] { return Highs_run(get()); });
        std::future<HighsInt> outcome = task.get_future();
        std::thread runner = start_thread(std::move(task));
        try {
            for (bool is_over = false; !is_over;) {
                is_over = outcome.wait_for(std::chrono::milliseconds(5)) == std::future_status::ready;
                const std::int64_t work = watch.work;
                beat(heartbeat_, work - std::exchange(watch.passed_on, work));
            }
        } catch (...) {
            watch.is_called_off = true;
            runner.join();
            throw;
        }
        runner.join();
        return outcome.get() == kHighsStatusError ? kHighsModelStatusSolveError : Highs_getModelStatus(get());
    }

    /// The last point, and on request the duals of the rows.
    void read(Vector<double>& point, Vector<double>* duals = nullptr) const {
        Vector<double> all(columns_ + 1);
        if (duals != nullptr) {
            duals->resize(rows());
        }
        require(Highs_getSolution(get(), all.data(), nullptr, nullptr, duals != nullptr ? duals->data() : nullptr));
        point = all.head(columns_);
    }

    static lp::Status status_of(HighsInt status) {
        return status == kHighsModelStatusOptimal      ? lp::Status::optimal
               : status == kHighsModelStatusInfeasible ? lp::Status::infeasible
               : status == kHighsModelStatusUnbounded  ? lp::Status::unbounded
                                                       : lp::Status::failed;
    }

    static void require(HighsInt status) {
        if (status == kHighsStatusError) {
            throw NumericalError("HiGHS has refused a program or an option");
        }
    }

private:
    /// What the two threads share during a run.
    struct Watch {
        std::int64_t pivot_work;
        std::optional<std::int64_t> budget;
        std::atomic<std::int64_t> work = 100'000 + 50 * pivot_work;
        std::atomic<bool> is_called_off = false;
        std::int64_t pivots = 0;
        std::int64_t passed_on = 0;

        static void call(int type, const char* /*message*/, const HighsCallbackDataOut* out, HighsCallbackDataIn* in,
                         void* own) {
            Watch& watch = *static_cast<Watch*>(own);
            const std::int64_t pivots = type == kHighsCallbackMipInterrupt ? out->mip_total_lp_iterations : 0;
            const std::int64_t before = std::exchange(watch.pivots, std::max(watch.pivots, pivots));
            watch.work += (1 + watch.pivots - before) * watch.pivot_work;
            in->user_interrupt = watch.is_called_off || (watch.budget && watch.work > *watch.budget) ? 1 : 0;
        }
    };

    static double lower(const Bounds<double>& bounds) { return bounds.lower.value_or(-HUGE_VAL); }
    static double upper(const Bounds<double>& bounds) { return bounds.upper.value_or(HUGE_VAL); }

    void add_columns(const lp::Program<double>& program) const {
        std::vector<double> lowers;
        std::vector<double> uppers;
        std::vector<HighsInt> starts{0};
        std::vector<HighsInt> indices;
        std::vector<double> values;
        for (Index j = 0; j < columns_; ++j) {
            lowers.push_back(lower(program.columns[j]));
            uppers.push_back(upper(program.columns[j]));
            for (SparseMatrix<double>::InnerIterator entry(program.A, j); entry; ++entry) {
                indices.push_back(static_cast<HighsInt>(entry.row()));
                values.push_back(entry.value());
            }
            starts.push_back(static_cast<HighsInt>(indices.size()));
        }
        lowers.push_back(0);
        uppers.push_back(0);
        const std::vector<double> cost(starts.size());
        require(Highs_addCols(get(), columns_ + 1, cost.data(), lowers.data(), uppers.data(), starts.back(),
                              starts.data(), indices.data(), values.data()));
    }

    std::unique_ptr<void, void (*)(void*)> highs_{Highs_create(), Highs_destroy};
    Heartbeat* heartbeat_;
    HighsInt columns_;
    bool is_milp_;
};

} // namespace setopt::detail
