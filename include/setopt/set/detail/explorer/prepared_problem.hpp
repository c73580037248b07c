#pragma once

#include <setopt/set/detail/big_m.hpp>
#include <setopt/set/detail/recession.hpp>
#include <setopt/set/problem.hpp>

#include <cstddef>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// What earlier questions have found, and later ones can start from.
template <Number Scalar>
struct Experience {
    static constexpr std::size_t most_minimizers = 64;

    std::vector<lp::Basis> blocks;
    lp::Basis domain;
    std::map<Index, lp::Basis> reach;                               ///< by the number of points
    std::deque<std::shared_ptr<const Decision<Scalar>>> minimizers; ///< with their values, the latest first

    void add(Decision<Scalar> minimizer) {
        minimizers.push_front(std::make_shared<const Decision<Scalar>>(std::move(minimizer)));
        minimizers.resize(std::min(minimizers.size(), most_minimizers));
    }
};

/// What all questions about one problem need. Any thread may use it.
template <Number Scalar>
class PreparedProblem {
public:
    PreparedProblem(const SetProblem<Scalar>& problem, Context<Scalar>& context);

    StandardForm<Scalar> form;
    ImageScale<Scalar> scale;
    OracleStart<Scalar> start;
    std::optional<Witness<Scalar>> endless_growth;
    std::vector<ImagePoint<Scalar>> extremes; ///< the points of the payoff table
    Gap<Scalar> gap;
    Slack<Scalar> slack; ///< the same gap as an epsilon

    [[nodiscard]] Experience<Scalar> experience() const {
        const std::lock_guard lock(mutex_);
        return experience_;
    }

    void keep(Experience<Scalar> experience) const {
        const std::lock_guard lock(mutex_);
        experience_ = std::move(experience);
    }

private:
    mutable std::mutex mutex_;
    mutable Experience<Scalar> experience_;
};

template <Number Scalar>
PreparedProblem<Scalar>::PreparedProblem(const SetProblem<Scalar>& problem, Context<Scalar>& context) {
    context.monitor.enter(Phase::image, 0);
    PhaseOne<Scalar> relaxation(problem.relaxation(), {problem.decisions()}, context);
    require_no_big_m(problem.relaxation(), relaxation.form);
    relaxation.find_payoff_table();
    form = relaxation.form;
    scale = relaxation.scale;
    start = relaxation.oracle->start();
    if (relaxation.is_unbounded()) {
        endless_growth = Recession<Scalar>(relaxation.space()).endless_growth();
    } else if (!relaxation.is_infeasible()) {
        extremes = relaxation.payoff.points;
        gap = gap_by(extremes, form, context.options.minimality_gap);
    }
    slack = {interior_direction(problem.relaxation()), 0};
    if (gap.share > 0) {
        slack = relative_slack(from_decimal<Scalar>(gap.share), epsilon_generators(ordering_cone(problem.relaxation())),
                               least_extents(form, extremes));
    }
}

} // namespace setopt::detail
