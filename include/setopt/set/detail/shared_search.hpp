#pragma once

// The bookkeeping of phase 2: how workers share the targets and the values, and learn of each other's minimizers.

#include <setopt/set/detail/worker.hpp>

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
        Vector<Scalar> x = {};
        std::vector<Shared<Decision<Scalar>>> news = {}; ///< the minimizers that the worker does not know yet

        void transfer(auto& archive) { archive(target, x, news); }
    };

    struct Answer {
        std::optional<Target<Scalar>> target;
        std::optional<Decision<Scalar>> found;

        void transfer(auto& archive) { archive(target, found); }
    };

    Shared<Image<Scalar>> upper_image = nullptr;
    std::shared_ptr<Worker<Scalar>> worker = nullptr; ///< each copy of the job makes its own

    Answer operator()(Question question, Oracle<Scalar>& oracle) {
        worker = worker ? worker : std::make_shared<Worker<Scalar>>(upper_image.get(), oracle);
        if (!question.target) {
            return {std::nullopt, worker->with_value(question.x)};
        }
        worker->known.insert(worker->known.end(), question.news.begin(), question.news.end());
        std::optional<Decision<Scalar>> found = worker->settle(*question.target);
        return {std::move(question.target), std::move(found)};
    }

    void transfer(auto& archive) { archive(upper_image); }
};

/// Gives each target an owner: a minimizer that was found for another, or else a new one. One search can take long, so
/// workers that find no target left start on the values that will be needed anyway.
template <Number Scalar>
void settle_targets(Solution<Scalar>& solution, Oracle<Scalar>& oracle) {
    using Job = SearchJob<Scalar>;
    std::vector<Target<Scalar>*> open;
    for (Target<Scalar>& target : solution.targets) {
        if (!target.owner) {
            open.push_back(&target);
        }
    }
    std::size_t unsettled = open.size();
    std::vector<std::size_t> told(static_cast<std::size_t>(oracle.context().pool.size(Crew::threads_and_ranks)));
    // Workers read the minimizers meanwhile, so their values wait here.
    std::vector<Decision<Scalar>>& values = solution.early_values;
    values.resize(oracle.context().options.values ? solution.needed_for_sure : 0);

    const auto ask = [&](std::size_t item, int worker) -> std::optional<typename Job::Question> {
        if (item >= open.size()) {
            const Decision<Scalar>& minimizer = solution.minimizers[item - open.size()];
            const bool is_wanted = unsettled > 0 && !minimizer.value && !values[item - open.size()].value;
            return is_wanted ? std::optional<typename Job::Question>({std::nullopt, minimizer.x}) : std::nullopt;
        }
        if (open[item]->owner) {
            return std::nullopt;
        }
        typename Job::Question question{*open[item]};
        while (told[worker] < solution.minimizers.size()) {
            question.news.emplace_back(&solution.minimizers[told[worker]++]);
        }
        return question;
    };
    const auto take = [&](std::size_t item, typename Job::Answer answer) {
        if (item >= open.size()) {
            values[item - open.size()] = std::move(answer.found).value();
            return;
        }
        *open[item] = std::move(*answer.target);
        if (answer.found) {
            solution.add(std::move(*answer.found), *open[item]);
        }
        --unsettled;
        count_one_done(oracle);
    };
    share_out(oracle, solution.journal, open.size() + values.size(), Job{solution.upper_image}, ask, take);
    for (std::size_t k = 0; k < values.size(); ++k) {
        if (values[k].value) {
            solution.minimizers[k] = std::move(values[k]);
        }
    }
    values.clear();
}

/// Of the needed minimizers whose search did without one.
template <Number Scalar>
void compute_values(Solution<Scalar>& solution, Oracle<Scalar>& oracle) {
    using Job = SearchJob<Scalar>;
    std::vector<Decision<Scalar>*> lacking = solution.needed();
    std::erase_if(lacking, [](const Decision<Scalar>* decision) { return decision->value.has_value(); });
    oracle.context().monitor.enter(Phase::values, lacking.size());
    const auto ask = [&](std::size_t k, int /*worker*/) {
        return lacking[k]->value ? std::nullopt : std::optional<typename Job::Question>({std::nullopt, lacking[k]->x});
    };
    share_out(oracle, solution.journal, lacking.size(), Job(), ask, [&](std::size_t k, typename Job::Answer answer) {
        *lacking[k] = std::move(answer.found).value();
        count_one_done(oracle);
    });
}

} // namespace setopt::detail
