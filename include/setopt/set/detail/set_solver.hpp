#pragma once

#include <setopt/set/detail/algorithm.hpp>
#include <setopt/set/detail/as_meant.hpp>

#include <algorithm>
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

/// Runs SetOpt, and turns what it has found into a result in the user's units.
template <Number Scalar>
class SetSolver {
public:
    SetSolver(const SetProblem<Scalar>& problem, Context<Scalar>& context)
        : context_(context),
          relaxation_(problem.relaxation(),
                      {.decisions = problem.decisions(), .follows_rays = context.options.unbounded, .is_saved = true},
                      context),
          result_(blank_result<SetResult<Scalar>>(problem.relaxation(), context.options)) {}

    Attempt<SetResult<Scalar>> solve() && {
        try {
            result_.status = set_opt(relaxation_, solution_, recession_, context_);
        } catch (const Stopped&) {
            take_partial_result();
        }
        take_slack(result_, relaxation_.slack);
        const UserUnits<Scalar> units(relaxation_.form, context_.is_rounded);
        if (result_.status == Status::unbounded) {
            result_.image = {};
            result_.witness = units.direction(relaxation_.payoff.rays.front(), true);
            result_.ray = units.direction(relaxation_.payoff.rays.front(), false).x.sparseView();
        } else if (relaxation_.image) {
            units.make_printable(*relaxation_.image);
            const auto sorted = units.polyhedron(*relaxation_.image);
            result_.image = sorted.polyhedron;
            accuracy_ = relaxation_.image->accuracy;
            const double missed = solution_.attainment_error(relaxation_.form);
            if (recession_) {
                take_directions();
            }
            if (result_.status != Status::no_solution) {
                const std::vector<Index> owners = take_minimizers(units);
                for (const Index k : sorted.vertices) {
                    result_.reached_by.push_back(owners[relaxation_.image->vertices[k].number]);
                }
            }
            accuracy_.error += std::max(missed, least_gain(relaxation_.form));
        }
        result_.accuracy = accuracy_.stated();
        return {std::move(result_), accuracy_, is_worth_checking(relaxation_.form, context_)};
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
        const UserUnits<Scalar> units(recession_->form, context_.is_rounded);
        for (Decision<Scalar>& direction : recession_->directions) {
            const Scalar size = largest_entry(units.decision(direction.x));
            if (is_zero(size)) {
                throw NumericalError("a minimizing direction appears to be zero");
            }
            direction.x *= 1 / size;
            magnify(*direction.value, 1 / size);
            result_.directions.push_back(to_user(direction, units, context_.options.values, accuracy_));
        }
        std::ranges::stable_sort(result_.directions, is_lexicographically_less<Scalar>, &Minimizer<Scalar>::x);
    }

    /// After a stop, the decisions of the pre-solution stand in for the minimizers that are missing. Returns the one
    /// for each vertex of phase 1.
    std::vector<Index> take_minimizers(const UserUnits<Scalar>& units) {
        std::vector<Minimizer<Scalar>> found;
        std::vector<Index> found_as(solution_.minimizers.size());
        for (Decision<Scalar>* decision : solution_.needed()) {
            found_as[decision - solution_.minimizers.data()] = std::ssize(found);
            found.push_back(to_user(*decision, units, context_.options.values, accuracy_));
            decision->value.reset();
        }
        const Index proven = std::ssize(found);
        std::vector<Index> owners(solution_.targets.size());
        for (const Target<Scalar>& target : solution_.targets) {
            owners[target.vertex] = target.owner ? found_as[*target.owner] : std::ssize(found);
            if (!target.owner) {
                found.push_back({units.decision(target.x), {}});
            }
        }
        std::vector<Index> order = first_indices(std::ssize(found));
        std::ranges::stable_sort(
            order, [&](Index left, Index right) { return is_lexicographically_less(found[left].x, found[right].x); });
        std::vector<Index> listed_as(found.size());
        for (const Index k : order) {
            if (result_.minimizers.empty() || result_.minimizers.back().x != found[k].x) {
                result_.minimizers.push_back(std::move(found[k]));
                result_.proven.push_back(k < proven);
            }
            listed_as[k] = std::ssize(result_.minimizers) - 1;
        }
        std::ranges::transform(owners, owners.begin(), [&](Index k) { return listed_as[k]; });
        return owners;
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
