#pragma once

// The built-in search stays warm, and is far quicker than HiGHS on nearly all MILPs of a front. But it has no cuts and
// no presolve, and where those matter its tree never ends. So once a solve has taken long, a rival gets tries with
// growing budgets. These are counts of work, so the same one wins on every run.

#include <setopt/milp/detail/handle.hpp>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// `Rival` has `solve_within(budget, goal)`.
template <MilpBackend Own, MilpBackend Rival>
class Contest {
public:
    using Scalar = double;

    explicit Contest(const milp::Program<double>& program, const milp::Settings& settings = {})
        : state_(std::make_unique<State>(program, settings)) {}

    void set_cost(const Vector<double>& cost) {
        state_->own->set_cost(cost);
        state_->cost = cost;
    }

    void set_row_bounds(Index row, const Bounds<double>& bounds) {
        state_->own->set_row_bounds(row, bounds);
        state_->rows[row] = bounds;
    }

    void set_column_bounds(Index column, const Bounds<double>& bounds) {
        state_->own->set_column_bounds(column, bounds);
        state_->program.relaxation.columns[column] = bounds;
    }

    void add_row(const SparseVector<double>& row, const Bounds<double>& bounds) {
        state_->own->add_row(row, bounds);
        state_->added.push_back(row);
        state_->rows.push_back(bounds);
    }

    milp::Status solve(const milp::Goal<double>& goal = {}) { return state_->solve(goal); }

    [[nodiscard]] double value() const { return state_->value; }
    [[nodiscard]] double bound() const { return state_->bound; }
    [[nodiscard]] const Vector<double>& point() const { return state_->point; }

private:
    /// Ends the built-in search.
    struct Overtaken {
        milp::Status status;
    };

    /// It stays in place, since the search holds its heartbeat.
    struct State {
        State(const milp::Program<double>& given, const milp::Settings& chosen)
            : own(make_milp<Own>(given, {&heartbeat})), program(given), settings(chosen), rows(given.relaxation.rows),
              cost(Vector<double>::Zero(given.relaxation.A.cols())) {}

        milp::Status solve(const milp::Goal<double>& wanted) {
            goal = wanted;
            start = heartbeat.work();
            due = first_try;
            try {
                const milp::Status status = adopt(*own, own->solve(goal));
                pass_on_work();
                if (due > first_try) {
                    first_try = std::max(patience, 2 * (heartbeat.work() - start));
                    share = usual_share;
                }
                return status == milp::Status::failed ? try_rival(std::nullopt).value_or(status) : status;
            } catch (const Overtaken& win) {
                return win.status;
            }
        }

        void pass_on_work() { beat(settings.heartbeat, heartbeat.work() - std::exchange(passed_on, heartbeat.work())); }

        /// After a win, the rival's next try comes early, and with half that budget.
        void poll() {
            pass_on_work();
            if (const std::int64_t work = heartbeat.work() - start; work >= due) {
                due = 4 * work;
                const auto budget = static_cast<std::int64_t>(share * static_cast<double>(work));
                if (const std::optional<milp::Status> status = try_rival(budget)) {
                    share = winners_share;
                    first_try = std::max(earliest_try, budget / static_cast<std::int64_t>(2 * winners_share));
                    throw Overtaken{*status};
                }
            }
        }

        std::optional<milp::Status> try_rival(std::optional<std::int64_t> budget) {
            std::copy_n(rows.begin(), program.relaxation.rows.size(), program.relaxation.rows.begin());
            Rival rival(program, settings);
            for (std::size_t k = 0; k < added.size(); ++k) {
                rival.add_row(added[k], rows[program.relaxation.rows.size() + k]);
            }
            rival.set_cost(cost);
            const milp::Status status = adopt(rival, rival.solve_within(budget, goal));
            return status == milp::Status::failed ? std::nullopt : std::optional(status);
        }

        milp::Status adopt(auto& search, milp::Status status) {
            if (status == milp::Status::optimal) {
                value = search.value();
                bound = search.bound();
                point = search.point();
            }
            return status;
        }

        // The rival's budget, as a multiple of the built-in search's work. It depends on who has won last.
        static constexpr double usual_share = 0.5;
        static constexpr double winners_share = 8;
        static constexpr std::int64_t earliest_try = 5'000'000;

        Heartbeat heartbeat{[this] { poll(); }};
        std::unique_ptr<MilpHandle<double>> own;
        milp::Program<double> program;
        milp::Settings settings;
        std::vector<Bounds<double>> rows;
        std::vector<SparseVector<double>> added;
        Vector<double> cost;

        /// About half a second, and a few LPs from cold.
        std::int64_t patience = 250'000'000 + 10 * program.relaxation.A.rows() * program.relaxation.A.nonZeros();
        std::int64_t first_try = patience; ///< the work of a solve after which it comes
        double share = usual_share;
        std::int64_t passed_on = 0;

        milp::Goal<double> goal;
        std::int64_t start = 0;
        std::int64_t due = patience;
        double value = 0;
        double bound = 0;
        Vector<double> point;
    };

    std::unique_ptr<State> state_;
};

} // namespace setopt::detail
