#pragma once

// A MILP back end may call 1e-7 an integer, and a big M makes that a real gain. So no point of a back end is taken as
// it is: its integers are rounded and fixed, and the continuous solver finds the rest. If that loses value, the back
// end has leaked, and the program is split at a column until it does not. Only the bounds are taken on trust.

#include <setopt/core/detail/monitor.hpp>
#include <setopt/milp/detail/handle.hpp>
#include <setopt/vector/detail/integer/extension.hpp>

#ifdef SETOPT_COMPILED
#include <setopt/compiled/detail/entries.hpp>
#else
#include <setopt/vector/detail/vector_solver.hpp>
#endif

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
Scalar clamped(const Scalar& value, const Bounds<Scalar>& bounds) {
    return bounds.lower && value < *bounds.lower   ? *bounds.lower
           : bounds.upper && value > *bounds.upper ? *bounds.upper
                                                   : value;
}

/// What one answer took.
struct Effort {
    std::int64_t milps = 0;
    std::int64_t lps = 0;
    std::int64_t leaks = 0;

    void transfer(auto& archive) { archive(milps, lps, leaks); }
};

template <Number Scalar>
class TrustedMilp {
public:
    TrustedMilp(const IntegerForm<Scalar>& form, const Backends<Scalar>& backends, MilpFactory<Scalar> make_milp,
                const Monitor& clock, Heartbeat& heartbeat, std::shared_ptr<MilpHandle<Scalar>> warm = nullptr)
        : form_(form), program_(form.program.relaxation), backends_(backends), clock_(clock), heartbeat_(heartbeat),
          make_milp_(make_milp), milp_(warm ? std::move(warm) : make_milp(form.program, {&heartbeat})),
          rows_(program_.rows), columns_(program_.columns), has_rest_(rows_.size()) {
        for (Index j = 0; j < program_.A.cols(); ++j) {
            if (!form.program.is_integer[j] && !columns_[j].is_fixed()) {
                has_continuous_ = true;
                for_entries(j, [&](Index i, const Scalar& /*value*/) { has_rest_[i] = true; });
            }
        }
    }

    /// After an exception it must not be used again.
    IntegerAnswer<Scalar> operator()(const IntegerQuery<Scalar>& query) {
        if (!query.rows.empty()) {
            return minimize_with_rows(query);
        }
        IntegerAnswer<Scalar> answer = minimize(query);
        if (answer.point && query.breaks_ties &&
            query.weights.minCoeff() <= tolerance::of<Scalar>(tolerance::milp_resolution)) {
            const Vector<Scalar>& z = answer.point->z;
            const Scalar gain =
                form_.is_pure() ? form_.step.minCoeff() / 2 : share_of(tolerance::milp_resolution, z.sum());
            if (auto better =
                    minimize({Vector<Scalar>::Ones(z.size()), {z.begin(), z.end()}, {z.sum() - gain}}).point) {
                answer.point = std::move(better);
            }
        }
        return answer;
    }

    Effort take_effort() { return std::exchange(effort_, {}); }

private:
    template <class Visit>
    void for_entries(Index column, Visit visit) const {
        for (typename SparseMatrix<Scalar>::InnerIterator entry(program_.A, column); entry; ++entry) {
            visit(entry.row(), entry.value());
        }
    }

    IntegerAnswer<Scalar> minimize(const IntegerQuery<Scalar>& query) {
        cost_.setZero(program_.A.cols());
        for (Index i = 0; i < form_.criterion_count(); ++i) {
            const Index row = form_.criterion_row(i);
            if (const auto limit = query.limits.empty() ? std::nullopt : query.limits[i]; limit != rows_[row].upper) {
                milp_->set_row_bounds(row, rows_[row] = {std::nullopt, limit});
            }
            cost_ += query.weights(i) * form_.criteria().row(i).transpose();
        }
        milp_->set_cost(cost_);
        heartbeat_(1000 + 2 * form_.criteria().size());
        goal_ = query.goal;
        // One criterion alone cannot gain less than its step.
        const bool is_single = (query.weights.array() > Scalar(0)).count() == 1;
        const Scalar free_gap = is_single ? Scalar(query.weights.dot(form_.step) * 15 / 16) : Scalar(0);
        goal_.gap = std::max(goal_.gap, free_gap);
        answer_ = {};
        search();
        if (answer_.point && is_single && query.goal.gap <= free_gap) {
            answer_.bound = query.weights.dot(answer_.point->z);
        }
        return answer_.is_unbounded ? IntegerAnswer<Scalar>{{}, {}, true} : std::move(answer_);
    }

    IntegerAnswer<Scalar> minimize_with_rows(const IntegerQuery<Scalar>& query) {
        const IntegerForm<Scalar> form = with_rows(form_, query.rows);
        TrustedMilp extended(form, backends_, make_milp_, clock_, heartbeat_,
                             rows_milp_.holding(form_, query.rows, make_milp_, heartbeat_));
        extended.effort_ = effort_;
        IntegerAnswer<Scalar> answer = extended.minimize({Vector<Scalar>::Ones(1), {}, query.goal});
        effort_ = extended.effort_;
        return answer;
    }

    void note_bound(const std::optional<Scalar>& bound) {
        if (bound && (!answer_.bound || *bound < *answer_.bound)) {
            answer_.bound = bound;
        }
    }

    /// Searches within the present bounds of the columns.
    void search() {
        ++effort_.milps;
        const milp::Status status = milp_->solve(goal_);
        if (status == milp::Status::failed) {
            throw NumericalError("the MILP back end failed");
        }
        if (status != milp::Status::optimal) {
            answer_.is_unbounded = answer_.is_unbounded || status == milp::Status::unbounded;
            return note_bound(goal_.cutoff);
        }
        const Scalar claimed = milp_->value();
        const Scalar bound = milp_->bound();
        if (goal_.cutoff && claimed >= *goal_.cutoff) {
            return note_bound(std::min(bound, *goal_.cutoff));
        }
        Vector<Scalar> point = milp_->point();
        const std::vector<Bounds<Scalar>> slice = round(point);
        const Vector<Scalar> excess = violations(point);
        const std::optional<Scalar> value = complete(point, slice, excess);
        if (value && *value <= claimed + tolerance::of<Scalar>(tolerance::milp_leak) +
                                   share_of(tolerance::milp_relative_leak, claimed)) {
            return note_bound(std::min(bound, *value));
        }
        const auto [column, parts] = split(point, excess);
        if (parts.empty()) {
            return note_bound(value);
        }
        effort_.leaks += is_open_semi(column) ? 0 : 1;
        const Bounds<Scalar> whole = columns_[column];
        for (const Bounds<Scalar>& part : parts) {
            if (!is_empty(part)) {
                milp_->set_column_bounds(column, columns_[column] = part);
                search();
            }
        }
        milp_->set_column_bounds(column, columns_[column] = whole);
    }

    [[nodiscard]] bool is_open_semi(Index column) const {
        return columns_[column] == program_.columns[column] &&
               std::ranges::count(form_.open_semis, column, &Indexed<Bounds<Scalar>>::index) > 0;
    }

    /// Rounds the integers, and turns the open semi columns on or off. Returns the bounds that keep these choices.
    std::vector<Bounds<Scalar>> round(Vector<Scalar>& point) {
        std::vector<Bounds<Scalar>> slice = columns_;
        moved_ = point;
        for (const auto& [j, on] : form_.open_semis) {
            if (is_open_semi(j)) {
                slice[j] = 2 * magnitude(point(j)) < magnitude(clamped<Scalar>(0, on)) ? Bounds<Scalar>::fixed(0) : on;
            }
        }
        for (Index j = 0; j < point.size(); ++j) {
            point(j) = clamped(form_.program.is_integer[j] ? nearest_integer(point(j)) : point(j), slice[j]);
            moved_(j) = magnitude(moved_(j) - point(j));
            if (form_.program.is_integer[j]) {
                slice[j] = Bounds<Scalar>::fixed(point(j));
            }
        }
        return slice;
    }

    /// How far each row lies outside its bounds, beyond the rounding of its sum.
    [[nodiscard]] Vector<Scalar> violations(const Vector<Scalar>& point) const {
        Vector<Scalar> sums = Vector<Scalar>::Zero(program_.A.rows());
        Vector<Scalar> noise = sums;
        for (Index j = 0; j < point.size(); ++j) {
            if (!is_zero(point(j))) {
                for_entries(j, [&](Index i, const Scalar& value) {
                    sums(i) += value * point(j);
                    noise(i) +=
                        tolerance::of<Scalar>(tolerance::roundings * machine_epsilon) * magnitude(value * point(j));
                });
            }
        }
        for (Index i = 0; i < sums.size(); ++i) {
            sums(i) = std::max<Scalar>(0, magnitude(sums(i) - clamped(sums(i), rows_[i])) - noise(i));
        }
        return sums;
    }

    /// The best value in the slice, if that has a point. It is kept if it is the best so far.
    std::optional<Scalar> complete(Vector<Scalar> point, const std::vector<Bounds<Scalar>>& slice,
                                   const Vector<Scalar>& excess) {
        for (Index i = 0; i < excess.size(); ++i) {
            if (!has_rest_[i] && excess(i) > 0) {
                return std::nullopt;
            }
        }
        if (has_continuous_ && !solve_for_rest(point, slice)) {
            return std::nullopt;
        }
        IntegerPoint<Scalar> found{Vector<Scalar>::Zero(form_.criterion_count()), {}};
        Scalar value = 0;
        for (Index j = 0; j < point.size(); ++j) {
            if (!is_zero(point(j))) {
                found.z += point(j) * form_.criteria().col(j);
                found.u.push_back({j, point(j)});
                value += cost_(j) * point(j);
            }
        }
        if (!goal_.cutoff || value < *goal_.cutoff) {
            answer_.point = std::move(found);
            goal_.cutoff = value - goal_.gap;
        }
        return value;
    }

    bool solve_for_rest(Vector<Scalar>& point, const std::vector<Bounds<Scalar>>& slice) {
        VectorProblem<Scalar> rest{{program_.A, rows_, slice}, cost_.transpose()};
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            rest.constraints.rows[i] = has_rest_[i] ? rows_[i] : Bounds<Scalar>::free();
        }
        const VectorResult<Scalar> result = solve_vector(rest, clock_.limits_left(), backends_);
        effort_.lps += result.statistics.lps;
        heartbeat_(100'000 + 500 * program_.A.nonZeros());
        if (result.status == Status::stopped) {
            throw Stopped{};
        }
        if (result.status == Status::no_solution) {
            throw NumericalError("the MILP back end has found an optimum of an unbounded program");
        }
        if (result.status == Status::solved) {
            const Vector<Scalar> optimum = result.points.front();
            for (Index j = 0; j < point.size(); ++j) {
                point(j) = clamped(optimum(j), slice[j]);
            }
        }
        return result.status == Status::solved;
    }

    /// The column that is most to blame for a leak, and the parts of its range. There are none if all are fixed.
    [[nodiscard]] std::pair<Index, std::vector<Bounds<Scalar>>> split(const Vector<Scalar>& point,
                                                                      const Vector<Scalar>& excess) const {
        Index culprit = -1;
        std::pair<Scalar, Scalar> most;
        for (Index j = 0; j < point.size(); ++j) {
            if (is_open_semi(j) || (form_.program.is_integer[j] && !columns_[j].is_fixed())) {
                std::pair<Scalar, Scalar> blame{moved_(j), 0};
                for_entries(j, [&](Index i, const Scalar& value) { blame.second += magnitude(value) * excess(i); });
                if (culprit < 0 || blame > most) {
                    culprit = j;
                    most = std::move(blame);
                }
            }
        }
        if (culprit < 0) {
            return {};
        }
        if (is_open_semi(culprit)) {
            const auto semi = std::ranges::find(form_.open_semis, culprit, &Indexed<Bounds<Scalar>>::index);
            return {culprit, {Bounds<Scalar>::fixed(0), semi->value}};
        }
        const Bounds<Scalar>& whole = columns_[culprit];
        const Scalar& value = point(culprit);
        if (value + 1 == value) {
            throw NumericalError("an integer is too large for doubles");
        }
        return {culprit, {Bounds<Scalar>::fixed(value), {whole.lower, value - 1}, {value + 1, whole.upper}}};
    }

    const IntegerForm<Scalar>& form_;
    const lp::Program<Scalar>& program_;
    Backends<Scalar> backends_;
    const Monitor& clock_;
    Heartbeat& heartbeat_;
    MilpFactory<Scalar> make_milp_;
    std::shared_ptr<MilpHandle<Scalar>> milp_;
    RowsMilp<Scalar> rows_milp_;
    std::vector<Bounds<Scalar>> rows_;
    std::vector<Bounds<Scalar>> columns_;
    std::vector<bool> has_rest_; ///< for each row: whether it has a continuous column that can move
    bool has_continuous_ = false;

    Vector<Scalar> cost_;
    Vector<Scalar> moved_; ///< by the last rounding
    milp::Goal<Scalar> goal_;
    IntegerAnswer<Scalar> answer_;
    Effort effort_;
};

} // namespace setopt::detail
