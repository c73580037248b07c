#pragma once

// Confirms a result against its problem, to the accuracy that it states, or names its first false claim with a witness
// that holds in rationals. No LP solver is trusted: each answer is checked by substitution. For an exact result the
// verdict is a proof.

#include <setopt/verify/detail/explanations.hpp>
#include <setopt/verify/detail/promise.hpp>
#include <setopt/verify/detail/set_audit.hpp>
#include <setopt/verify/detail/vector_audit.hpp>
#ifndef SETOPT_COMPILED_VERIFIER
#include <setopt/verify/detail/integer/integer_set_audit.hpp>
#include <setopt/verify/detail/integer/integer_vector_audit.hpp>
#endif

#include <string>
#include <utility>

namespace setopt {
namespace detail::verification {

template <Number Scalar>
std::string confirmation(const Result<Scalar>& result, bool has_solution, double minimality_gap = 0) {
    std::string image =
        is_zero(result.epsilon) ? "the image is right" : "the image is right within epsilon = " + text(result.epsilon);
    if (!is_exact<Scalar>) {
        image += " to " + text(result.accuracy.value_or(tolerance::claim), 2) + " of its extent";
    }

    switch (result.status) {
    case Status::solved:
        if (!has_solution) {
            return image + "; no pre-images are given";
        }
        if (minimality_gap > 0) {
            return image + ", and the solution attains it and is minimal to the gap " + text(minimality_gap, 2);
        }
        return image + ", and the solution attains it" + (is_zero(result.epsilon) ? " and is minimal" : "");
    case Status::infeasible:
        return "the problem is infeasible";
    case Status::unbounded:
        return "the problem is feasible and unbounded";
    case Status::no_solution:
        return image + ", and nothing is minimal";
    default:
        return "all that the stopped solve claims is true";
    }
}

template <Number Scalar>
bool has_integers(const VectorProblem<Scalar>& problem) {
    return !problem.constraints.is_continuous();
}

template <Number Scalar>
bool has_integers(const SetProblem<Scalar>& problem) {
    return has_integers(problem.relaxation());
}

/// What a confirmed result with integer variables says beyond its image.
template <Number Scalar>
std::string front_confirmation(const Result<Scalar>& result) {
    if (result.status != Status::solved) {
        return "";
    }
    if (!result.front) {
        return "; the image is the convex hull, and no front is given";
    }
    return std::string("; the front is feasible, has no spare piece, and misses no outcome") +
           (is_zero(result.epsilon) ? "" : " by more than epsilon");
}

template <class Checks, class Problem, template <class> class AnyResult, Number Scalar>
Verdict<Scalar> judge_claims(const Problem& problem, const AnyResult<Scalar>& result, Scheduler& scheduler) {
    const bool is_integer = has_integers(problem) || result.front;
    try {
        or_interrupted([&] {
            if (is_integer) {
                audit_integers(problem, result, scheduler);
            } else {
                Checks(problem, result, scheduler).run();
            }
            check_explanations(problem, result, scheduler);
        });
    } catch (Refutation<Scalar>& refutation) {
        return std::move(refutation.verdict);
    }

    if (scheduler.open_question()) {
        throw Undecided(*scheduler.open_question());
    }
    const std::string more = is_integer ? front_confirmation(result) : "";
    if constexpr (std::same_as<Problem, VectorProblem<Scalar>>) {
        return {std::nullopt, confirmation(result, result.has_points) + more, {}};
    } else {
        double largest = 0;
        for (const std::optional<double>& gap : result.minimality_gaps) {
            largest = std::max(largest, gap.value_or(0));
        }
        return {std::nullopt, confirmation(result, true, result.minimality_gap.value_or(largest)) + more, {}};
    }
}

/// Whether an entry of a decision has more digits than a double is sure to hold, and so may be a rounding.
template <class AnyResult>
bool has_long_decision([[maybe_unused]] const AnyResult& result) {
    if constexpr (requires { result.minimizers; }) {
        return std::ranges::any_of(result.minimizers, [](const auto& item) {
            return std::any_of(item.x.begin(), item.x.end(), [](double entry) { return !is_written(entry); });
        });
    }
    return false;
}

/// A finished result is held to the accuracy that it states, and to the one that its status promises.
template <class Checks, class Problem, template <class> class AnyResult, Number Scalar>
Verdict<Scalar> judge(const Problem& problem, const AnyResult<Scalar>& result, const Options& options) {
    Scheduler scheduler(options);
    Verdict<Scalar> verdict = judge_claims<Checks>(problem, result, scheduler);
    if constexpr (!is_exact<Scalar>) {
        const double stated = result.accuracy.value_or(0);
        if (!verdict || result.status == Status::stopped || stated <= tolerance::accuracy) {
            return verdict;
        }
        AnyResult<Scalar> as_promised = result;
        as_promised.accuracy = std::min(stated, promised_accuracy(problem, result));
        if (as_promised.accuracy == stated) {
            return verdict;
        }
        const std::string excess = "the result states an accuracy of " + text(stated, 2) +
                                   ", but its status promises " + text(*as_promised.accuracy, 2);
        verdict = judge_claims<Checks>(problem, as_promised, scheduler);
        if (!verdict && verdict.refuted != Claim::image && has_long_decision(result)) {
            throw Undecided(excess + ". It holds to the first, and only the rounding of a decision could excuse that " +
                            verdict.message);
        }
        if (!verdict || stated > tolerance::widest_excuse) {
            verdict.message = verdict ? excess : excess + ", and " + verdict.message;
            verdict.refuted = verdict.refuted.value_or(Claim::form);
        }
    }
    return verdict;
}

} // namespace detail::verification

/// Of the options, the threads, the progress, the stop and the time limit apply. Throws `InputError` for a bad problem,
/// `Undecided` for a result that is neither confirmed nor refuted, and `Interrupted` if it is stopped.
template <Number Scalar>
Verdict<Scalar> verify(const VectorProblem<Scalar>& problem, const VectorResult<Scalar>& result,
                       const Options& options) {
    detail::validate(problem);
    return detail::verification::judge<detail::verification::VectorAudit<Scalar>>(problem, result, options);
}

/// Any solution in the paper's sense is accepted: it may have spare minimizers, and need not give their values.
template <Number Scalar>
Verdict<Scalar> verify(const SetProblem<Scalar>& problem, const SetResult<Scalar>& result, const Options& options) {
    return detail::verification::judge<detail::verification::SetAudit<Scalar>>(problem, result, options);
}

template <Number Scalar>
Verdict<Scalar> verify(const VectorProblem<Scalar>& problem, const VectorResult<Scalar>& result) {
    return verify(problem, result, Options());
}

template <Number Scalar>
Verdict<Scalar> verify(const SetProblem<Scalar>& problem, const SetResult<Scalar>& result) {
    return verify(problem, result, Options());
}

} // namespace setopt

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a keyword and a type
#define SETOPT_DETAIL_VERIFIER(linkage, Scalar)                                                                        \
    namespace setopt {                                                                                                 \
    linkage template Verdict<Scalar> verify(const VectorProblem<Scalar>&, const VectorResult<Scalar>&,                 \
                                            const Options&);                                                           \
    linkage template Verdict<Scalar> verify(const SetProblem<Scalar>&, const SetResult<Scalar>&, const Options&);      \
    }
// NOLINTEND(bugprone-macro-parentheses)

#ifdef SETOPT_COMPILED
#include <setopt/compiled/detail/entries.hpp>
#endif
#ifdef SETOPT_COMPILED_VERIFIER
SETOPT_DETAIL_VERIFIER(extern, double)
SETOPT_DETAIL_VERIFIER(extern, Rational)
#endif
