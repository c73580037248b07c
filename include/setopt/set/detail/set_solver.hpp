#pragma once

#include <setopt/set/detail/algorithm.hpp>
#include <setopt/set/detail/as_meant.hpp>
#include <setopt/set/detail/big_m.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
Minimizer<Scalar> to_user(const Decision<Scalar>& decision, const UserUnits<Scalar>& units, bool with_value,
                          Accuracy& accuracy) {
    const bool has_value = with_value && decision.value;
    return {units.decision(decision.x), has_value ? units.subset(*decision.value, accuracy) : Polyhedron<Scalar>()};
}

/// Writes the minimality gaps into the result. `gaps` has one for each minimizer, infinite if it is unknown.
template <Number Scalar>
void state_gaps(SetResult<Scalar>& result, const std::vector<double>& gaps, const Options& options) {
    for (const double gap : gaps) {
        result.proven.push_back(gap == 0);
    }
    if (!gaps.empty() && (options.minimality_gap > 0 || result.status == Status::stopped)) {
        std::ranges::transform(gaps, std::back_inserter(result.minimality_gaps), known);
        result.minimality_gap = known(std::ranges::max(gaps));
    }
}

/// Runs SetOpt, and turns what it has found into a result in the user's units.
template <Number Scalar>
class SetSolver {
public:
    SetSolver(const SetProblem<Scalar>& problem, Context<Scalar>& context)
        : context_(context),
          relaxation_(problem.relaxation(),
                      {.decisions = problem.decisions(), .follows_rays = context.options.unbounded, .is_main = true},
                      context),
          result_(blank_result<SetResult<Scalar>>(problem.relaxation(), context.options)) {
        require_no_big_m(problem.relaxation(), relaxation_.form);
    }

    Attempt<SetResult<Scalar>> solve() && {
        try {
            result_.status = set_opt(relaxation_, solution_, recession_, context_);
        } catch (const Stopped&) {
            take_partial_result();
        }
        context_.run->phases.end();
        take_slack(result_, relaxation_.slack);
        const UserUnits<Scalar> units(relaxation_.space());
        if (result_.status == Status::unbounded) {
            result_.image = {};
            result_.witness = units.direction(relaxation_.payoff.rays.front(), true);
            result_.ray = units.direction(relaxation_.payoff.rays.front(), false).x.sparseView();
        } else if (relaxation_.image) {
            units.make_printable(*relaxation_.image);
            const auto sorted = units.polyhedron(*relaxation_.image);
            result_.image = sorted.polyhedron;
            accuracy_ = relaxation_.image->accuracy;
            const double missed = solution_.attainment_error(relaxation_.scale);
            if (recession_) {
                take_directions();
            }
            if (result_.status != Status::no_solution) {
                const std::vector<Index> owners = take_minimizers(units);
                for (const Index k : sorted.vertices) {
                    result_.reached_by.push_back(owners[relaxation_.image->vertices[k].number]);
                }
            }
            accuracy_.error += std::max(missed, least_gain(relaxation_.scale));
        }
        result_.accuracy = accuracy_.stated();
        return {std::move(result_), accuracy_};
    }

private:
    void take_partial_result() {
        result_.status = Status::stopped;
        if (relaxation_.image) {
            result_.gap = relaxation_.slack.epsilon;
        } else if (relaxation_.take_partial_result(); relaxation_.image) {
            result_.gap = relaxation_.image->gap;
            solution_.targets = bare_decisions(*relaxation_.image, relaxation_.form);
        }
    }

    void take_directions() {
        result_.witness = recession_->witness;
        const UserUnits<Scalar> units(recession_->space);
        std::vector<Minimizer<Scalar>> found;
        for (Decision<Scalar>& direction : recession_->directions) {
            const Scalar size = largest_entry(units.decision(direction.x));
            if (is_zero(size)) {
                throw NumericalError("a minimizing direction appears to be zero");
            }
            direction.x *= 1 / size;
            magnify(*direction.value, 1 / size);
            found.push_back(to_user(direction, units, context_.options.values, accuracy_));
        }
        const auto is_before = [&](Index i, Index k) { return is_lexicographically_less(found[i].x, found[k].x); };
        for (const Index k : sorted_indices(std::ssize(found), is_before)) {
            result_.directions.push_back(std::move(found[k]));
        }
    }

    /// Moves the minimizers into the result, sorted and merged. After a stop, decisions of the pre-solution replace the
    /// missing ones. Returns, for each vertex of phase 1, the position of its minimizer.
    std::vector<Index> take_minimizers(const UserUnits<Scalar>& units) {
        const bool with_values = context_.options.values;
        std::vector<Minimizer<Scalar>> found;
        std::vector<double> gaps;
        std::vector<Index> found_as(solution_.minimizers.size(), -1);
        std::vector<Index> owners(solution_.targets.size());
        for (const Target<Scalar>& target : solution_.targets) {
            Index unowned = -1;
            Index& place = target.owner ? found_as[*target.owner] : unowned;
            if (place < 0) {
                place = std::ssize(found);
                Decision<Scalar> decision = target.owner ? std::move(solution_.minimizers[*target.owner])
                                                         : Decision<Scalar>{.x = target.x, .gap = HUGE_VAL};
                gaps.push_back(std::max(gap_of(decision, target), with_values ? decision.depth : 0));
                found.push_back(to_user(decision, units, with_values, accuracy_));
            }
            owners[target.vertex] = place;
        }
        const std::vector<Index> order = sorted_indices(std::ssize(found), [&](Index left, Index right) {
            return found[left].x != found[right].x ? is_lexicographically_less(found[left].x, found[right].x)
                                                   : gaps[left] < gaps[right];
        });
        std::vector<Index> listed_as(found.size());
        std::vector<double> listed_gaps;
        for (const Index k : order) {
            // Equal decisions with rough values are not merged, since each value may hold other vertices.
            const bool is_rough =
                result_.status == Status::solved && with_values && !listed_gaps.empty() && listed_gaps.back() > 0;
            if (result_.minimizers.empty() || result_.minimizers.back().x != found[k].x || is_rough) {
                result_.minimizers.push_back(std::move(found[k]));
                listed_gaps.push_back(gaps[k]);
            }
            listed_as[k] = std::ssize(result_.minimizers) - 1;
        }
        state_gaps(result_, listed_gaps, context_.options);
        std::ranges::transform(owners, owners.begin(), [&](Index k) { return listed_as[k]; });
        return owners;
    }

    /// The decision's minimality gap: the search's bound, or the distance from its value to the image if that is less.
    [[nodiscard]] double gap_of(const Decision<Scalar>& decision, const Target<Scalar>& target) const {
        if (decision.gap <= solution_.gap.share || solution_.gap.step.size() == 0) {
            return decision.gap;
        }
        const StandardForm<Scalar>& form = relaxation_.form;
        return std::min(decision.gap, gap_to_image<Scalar>(
                                          decision.value ? decision.value->facets : facets_at(target.reached.y, form),
                                          relaxation_.image->vertices,
                                          relaxation_.slack.step_in(form) * relaxation_.slack.epsilon, solution_.gap));
    }

    Context<Scalar>& context_;
    PhaseOne<Scalar> relaxation_;
    Solution<Scalar> solution_;
    std::optional<Recession<Scalar>> recession_;
    SetResult<Scalar> result_;
    Accuracy accuracy_;
};

template <Number Scalar>
SetResult<Scalar> solve_set_in(const SetProblem<Scalar>& problem, Context<Scalar>& context) {
    context.monitor.enter(Phase::image, 0);
    if constexpr (is_exact<Scalar>) {
        return SetSolver<Scalar>(problem, context).solve().result;
    } else {
        return with_last_resort(
            problem.relaxation(), context, [&] { return SetSolver<Scalar>(problem, context).solve(); },
            [&](Context<Rational>& exact) { return rounded(solve_set_in(as_meant(problem), exact)); });
    }
}

template <Number Scalar>
SetResult<Scalar> solve_set(const SetProblem<Scalar>& problem, const Options& options,
                            const Backends<Scalar>& backends) {
    Context<Scalar> context(options, backends);
    auto result = with_checkpoint(problem.relaxation(), &problem.decisions(), context,
                                  [&] { return solve_set_in(problem, context); });
    conclude(result, problem.relaxation(), problem.decisions(), context);
    return result;
}

} // namespace setopt::detail
