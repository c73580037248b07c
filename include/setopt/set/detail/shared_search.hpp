#pragma once

// The bookkeeping of phase 2: how workers share the targets and the values, and learn of each other's minimizers.

#include <setopt/set/detail/search/searcher.hpp>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Settles a target, or without one gives the value of x.
template <Number Scalar>
struct SearchJob {
    static constexpr JobKind kind = JobKind::search;

    struct Question {
        std::optional<Target<Scalar>> target;
        std::vector<Shared<Decision<Scalar>>> news = {}; ///< the minimizers that the worker does not know yet
        Vector<Scalar> x = {};
        Vectors<Scalar> kept = {}; ///< points that even a rough value must hold

        void transfer(auto& archive) { archive(target, news, x, kept); }
    };

    struct Answer {
        std::optional<Target<Scalar>> target;
        std::optional<Decision<Scalar>> found;

        void transfer(auto& archive) { archive(target, found); }
    };

    Gap<Scalar> gap;
    std::optional<std::int64_t> budget = std::nullopt;
    std::shared_ptr<Searcher<Scalar>> searcher = nullptr; ///< each copy of the job makes its own

    Answer operator()(Question question, Oracle<Scalar>& oracle) {
        searcher = searcher ? searcher : std::make_shared<Searcher<Scalar>>(gap, budget, oracle);
        if (!question.target) {
            return {std::nullopt, searcher->with_value(question.x, question.kept)};
        }
        searcher->known.insert(searcher->known.end(), question.news.begin(), question.news.end());
        std::optional<Decision<Scalar>> found = searcher->settle(*question.target);
        return {std::move(question.target), std::move(found)};
    }

    void transfer(auto& archive) { archive(gap, budget); }
};

/// Gives each target that is not settled a new owner: a minimizer that was found for another, or else the best
/// decision that a search finds within the budget.
template <Number Scalar>
void search_for_owners(Solution<Scalar>& solution, std::optional<std::int64_t> budget, Oracle<Scalar>& oracle) {
    using Job = SearchJob<Scalar>;
    const auto is_open = [&](const Target<Scalar>& target) {
        return budget ? !target.owner : !solution.is_settled(target);
    };
    std::vector<Target<Scalar>*> open;
    for (Target<Scalar>& target : solution.targets) {
        if (is_open(target)) {
            open.push_back(&target);
        }
    }
    std::vector<std::size_t> told(static_cast<std::size_t>(oracle.space.context.pool.size(Crew::threads_and_ranks)));
    const auto ask = [&](std::size_t item, int worker) -> std::optional<typename Job::Question> {
        if (!is_open(*open[item])) {
            return std::nullopt;
        }
        typename Job::Question question{*open[item]};
        while (told[worker] < solution.minimizers.size()) {
            question.news.emplace_back(&solution.minimizers[told[worker]++]);
        }
        return question;
    };
    const auto take = [&](std::size_t item, typename Job::Answer answer) {
        Target<Scalar>& target = *open[item] = std::move(*answer.target);
        if (answer.found) {
            target.x = answer.found->x;
            solution.add(std::move(*answer.found), target);
        }
        if (solution.is_settled(target)) {
            // The held bounds and the basis are kept only if a run with a smaller gap may search again.
            target.reached.face =
                solution.gap.share > 0 ? target.reached.face : OptimalFace<Scalar>{target.reached.face.movable};
            count_one_done(oracle.space.context);
        }
    };
    share_out(oracle, solution.journal, open.size(), Job{solution.gap, budget}, ask, take);
}

/// Two passes. The first cuts its searches short once the solve is long, so that each target soon has a decision and a
/// gap. The second closes the gaps.
template <Number Scalar>
void settle_targets(Solution<Scalar>& solution, Oracle<Scalar>& oracle) {
    search_for_owners(solution, oracle.space.context.long_solve - oracle.space.heartbeat().work(), oracle);
    search_for_owners(solution, std::nullopt, oracle);
    drop_spare(solution, oracle);
}

/// Computes the value of each owner that has none, or too rough a one.
template <Number Scalar>
void compute_values(Solution<Scalar>& solution, Oracle<Scalar>& oracle) {
    using Job = SearchJob<Scalar>;
    const std::vector<Vectors<Scalar>> owned = solution.owned_points();
    std::vector<std::size_t> lacking;
    for (std::size_t k = 0; k < owned.size(); ++k) {
        const Decision<Scalar>& minimizer = solution.minimizers[k];
        const auto is_missed = [&](const Vector<Scalar>& y) {
            return minimizer.depth > 0 &&
                   shortfall(*minimizer.value, y, oracle.space.scale) > allowed_miss(oracle.space.scale);
        };
        if (!owned[k].empty() &&
            (!minimizer.value || minimizer.depth > solution.gap.share || std::ranges::any_of(owned[k], is_missed))) {
            lacking.push_back(k);
        }
    }
    oracle.space.context.monitor.enter(Phase::values, lacking.size());
    std::vector<bool> is_done(lacking.size());
    const auto ask = [&](std::size_t item, int /*worker*/) {
        const std::size_t k = lacking[item];
        return is_done[item]
                   ? std::nullopt
                   : std::optional<typename Job::Question>({std::nullopt, {}, solution.minimizers[k].x, owned[k]});
    };
    const auto take = [&](std::size_t item, typename Job::Answer answer) {
        Decision<Scalar>& minimizer = solution.minimizers[lacking[item]];
        answer.found->gap = minimizer.gap;
        answer.found->is_needed = minimizer.is_needed;
        minimizer = std::move(*answer.found);
        is_done[item] = true;
        count_one_done(oracle.space.context);
    };
    share_out(oracle, solution.journal, lacking.size(), Job{solution.gap}, ask, take);
}

} // namespace setopt::detail
