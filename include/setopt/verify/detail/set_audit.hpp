#pragma once

#include <setopt/set/problem.hpp>
#include <setopt/set/result.hpp>
#include <setopt/verify/detail/attainment.hpp>
#include <setopt/verify/detail/decision_check.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

namespace setopt::detail::verification {

template <Number Scalar>
class SetAudit {
public:
    SetAudit(const SetProblem<Scalar>& problem, const SetResult<Scalar>& result, Scheduler& scheduler)
        : result_(result), audit_(problem.relaxation(), result, problem.decisions(), scheduler),
          size_(std::ssize(problem.decisions())) {}

    void run() const {
        if (!check_status()) {
            return;
        }
        audit_.check_image_whole();
        audit_.check_directions_reached();
        // Checking the solution proves most vertices reachable. But if it fails, a false vertex is reported first.
        try {
            if (result_.status != Status::no_solution) {
                check_solution();
            }
        } catch (const Refutation<Scalar>&) {
            audit_.check_vertices_reached();
            throw;
        }
        audit_.check_vertices_reached();
    }

    // The steps of `run`, which also serve for the relaxation of a problem with integer decisions.

    [[nodiscard]] Audit<Scalar>& audit() { return audit_; }
    [[nodiscard]] const Audit<Scalar>& audit() const { return audit_; }

    /// Returns whether anything is left to check.
    [[nodiscard]] bool check_status() const {
        if (!audit_.check_feasibility(!result_.minimizers.empty() || !result_.directions.empty())) {
            return false;
        }
        if (result_.status == Status::unbounded || result_.status == Status::no_solution) {
            audit_.check_witness();
        }
        return result_.status != Status::unbounded;
    }

    void check_form() const {
        if (result_.status == Status::stopped && !result_.proven.empty()) {
            expect_count<Scalar>("proven", "entries", std::ssize(result_.proven), std::ssize(result_.minimizers));
        }
        for (const Minimizer<Scalar>& item : result_.minimizers) {
            expect_vector("a decision of the solution", item.x, size_);
        }
        for (const Minimizer<Scalar>& direction : result_.directions) {
            expect_vector("a direction of the solution", direction.x, size_);
            if (is_zero(largest_entry(direction.x))) {
                refute<Scalar>(Claim::feasibility, "a direction of the solution is 0", {direction.x, {}});
            }
        }
        check_gaps();
    }

    /// The minimality gap claimed for decision k. A complete solution that states none claims true minimizers.
    [[nodiscard]] std::optional<double> gap_of(std::size_t k) const {
        const bool is_stopped = result_.status == Status::stopped;
        const double own =
            k < result_.minimality_gaps.size() ? result_.minimality_gaps[k].value_or(HUGE_VAL) : HUGE_VAL;
        const double gap = is_stopped && k < result_.proven.size() && result_.proven[k]
                               ? 0
                               : std::min(own, result_.minimality_gap.value_or(HUGE_VAL));
        return gap < HUGE_VAL ? std::optional(gap) : is_stopped ? std::nullopt : std::optional(0.0);
    }

private:
    void check_solution() const {
        check_form();
        std::vector<Matrix<Scalar>> generated =
            check_each([&](auto& check, const Minimizer<Scalar>& item, int h, std::size_t k) {
                check.run(item, h, h == 1 ? gap_of(k) : 0);
            });
        if (result_.status == Status::stopped) {
            return;
        }
        try {
            AttainmentCheck<Scalar>(audit_.image(), audit_.map(), generated).run();
        } catch (const Refutation<Scalar>&) {
            if (std::ranges::none_of(first_indices(std::ssize(result_.minimizers)),
                                     [&](Index k) { return gap_of(k) > 0; })) {
                throw;
            }
            // Approximate values omit outcomes whose convex combination may still attain the image.
            generated = check_each(
                [](auto& check, const Minimizer<Scalar>& item, int h, std::size_t /*k*/) { check.run_again(item, h); });
            AttainmentCheck<Scalar>(audit_.image(), audit_.map(), generated).run();
        }
    }

    void check_gaps() const {
        if (!result_.minimality_gaps.empty()) {
            expect_count<Scalar>("minimality_gaps", "entries", std::ssize(result_.minimality_gaps),
                                 std::ssize(result_.minimizers));
        }
        const auto is_bad = [](const std::optional<double>& gap) { return gap && (!is_finite(*gap) || *gap < 0); };
        if (is_bad(result_.minimality_gap) || std::ranges::any_of(result_.minimality_gaps, is_bad)) {
            refute<Scalar>(Claim::form, "a minimality gap is negative, NaN or infinite");
        }
    }

    /// Calls `run(check, item, h, k)` on each decision and direction, and returns what their values generate.
    template <class Run>
    std::vector<Matrix<Scalar>> check_each(Run run) const {
        const std::size_t points = result_.minimizers.size();
        std::vector<Matrix<Scalar>> generated(points + result_.directions.size());
        Scheduler& scheduler = audit_.scheduler();
        scheduler.share(Phase::minimizers, generated.size(), 1, [&](int worker, const Scheduler::Items& items) {
            ClaimChecker<Scalar> of_points(audit_.map(), scheduler, worker);
            ClaimChecker<Scalar> of_directions(audit_.recession(), scheduler, worker);
            // Every value has the recession cone G(0) + K.
            ClaimChecker<Scalar> common(audit_.recession(), scheduler, worker);
            common.fix(Vector<Scalar>::Zero(size_), audit_.decision_tolerance());
            items([&](std::size_t k) {
                const bool is_point = k < points;
                DecisionCheck<Scalar> check(audit_, is_point ? of_points : of_directions, common, worker);
                run(check, is_point ? result_.minimizers[k] : result_.directions[k - points], is_point ? 1 : 0, k);
                generated[k] = check.take_generators();
            });
        });
        return generated;
    }

    const SetResult<Scalar>& result_;
    Audit<Scalar> audit_;
    Index size_;
};

} // namespace setopt::detail::verification
