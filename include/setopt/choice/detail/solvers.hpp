#pragma once

#include <setopt/core/detail/monitor.hpp>
#include <setopt/set/problem.hpp>
#include <setopt/set/result.hpp>

#include <stop_token>
#include <utility>

namespace setopt::detail::choice {

/// `Benson::solve` and `Explorer::choose` on the user's back ends.
template <Number Scalar>
struct Entries {
    VectorResult<Scalar> (*solve)(const VectorProblem<Scalar>&, const Options&);
    SetResult<Scalar> (*reach)(const SetProblem<Scalar>&, const Matrix<Scalar>&, const Options&);
};

/// What a solve is asked for besides the image and its points.
struct Extras {
    bool conflict = false;
    bool multipliers = false;
    double relative_epsilon = 0;
};

/// Runs the solves of one question under one time limit, and adds up their work.
template <Number Scalar>
class Solvers {
public:
    Solvers(const Options& options, Entries<Scalar> entries) : options_(options), clock_(options), entries_(entries) {}

    /// With integer variables, only the convex hull. A relative epsilon gives some of the image's own vertices.
    VectorResult<Scalar> solve(const VectorProblem<Scalar>& problem, const Extras& extras = {}) {
        Options options = options_left();
        options.supported = true;
        options.conflict = extras.conflict && options_.conflict;
        options.multipliers = extras.multipliers && problem.constraints.is_continuous();
        options.relative_epsilon = extras.relative_epsilon;
        options.algorithm = extras.relative_epsilon > 0 ? Algorithm::dual : options_.algorithm;
        options.decomposition = Decomposition::never;
        return counted(entries_.solve(problem, options));
    }

    /// A stop throws `Interrupted`, unless there is a part of the answer.
    SetResult<Scalar> reach(const SetProblem<Scalar>& problem, const Matrix<Scalar>& points) {
        Options options = options_left();
        options.method = options_.method;
        options.algorithm = options_.algorithm;
        options.decomposition = options_.decomposition;
        options.values = options_.values;
        options.minimality_gap = options_.minimality_gap;
        // An explorer would grant the time limit to its constructor, and then again to the question.
        std::stop_source source;
        const std::stop_callback passed_on(options_.stop, [&] { source.request_stop(); });
        if (options.time_limit) {
            options.stop = source.get_token();
            options.progress = [&, report = options.progress](const Progress& progress) {
                if (clock_.is_stopped()) {
                    source.request_stop();
                }
                if (report) {
                    report(progress);
                }
            };
        }
        try {
            return counted(entries_.reach(problem, points, options));
        } catch (const Unfinished<SetResult<Scalar>>& part) {
            return counted(part.answer());
        }
    }

    [[nodiscard]] Statistics statistics() const {
        Statistics all = statistics_;
        all.seconds = clock_.seconds();
        return all;
    }

private:
    /// Progress and the log count their seconds from the start of the question.
    [[nodiscard]] Options options_left() const {
        Options options = clock_.limits_left();
        options.threads = options_.threads;
        options.presolve = options_.presolve;
        const auto retimed = [this](const auto& listener) {
            return [this, &listener](auto news) {
                news.seconds = clock_.seconds();
                listener(news);
            };
        };
        if (options_.progress) {
            options.progress = retimed(options_.progress);
        }
        if (options_.log) {
            options.log = retimed(options_.log);
        }
        return options;
    }

    template <class AnyResult>
    AnyResult counted(AnyResult result) {
        using S = Statistics;
        for (const auto count : {&S::lps, &S::minimality_lps, &S::refined_lps, &S::exact_lps, &S::exact_hulls,
                                 &S::exact_decisions, &S::exact_solves, &S::milps}) {
            statistics_.*count += result.statistics.*count;
        }
        return result;
    }

    const Options& options_;
    Monitor clock_;
    Entries<Scalar> entries_;
    Statistics statistics_;
};

} // namespace setopt::detail::choice
