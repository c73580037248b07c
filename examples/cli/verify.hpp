#pragma once

#include "derived_parts.hpp"
#include "problem_input.hpp"
#include "session.hpp"

#include <setopt/io/read_result.hpp>
#include <setopt/io/result_json.hpp>
#include <setopt/verify/verify.hpp>

#include <variant>

namespace cli {

template <class Scalar, class Problem>
setopt::Verdict<Scalar> judge(Session& session, const Problem& problem, const setopt::io::ResultFile& stored) {
    const Request& request = session.request();
    auto result = stored.result(problem);
    if (request.given.contains("--epsilon")) {
        result.epsilon = parse_non_negative<Scalar>("--epsilon", request.epsilon);
    }
    const setopt::Options options = session.options();
    if constexpr (std::is_same_v<Problem, setopt::SetProblem<Scalar>>) {
        if (request.given.contains("--minimality-gap")) {
            result.minimality_gap = options.minimality_gap;
            result.minimality_gaps.clear();
        }
    }
    setopt::Verdict<Scalar> verdict = setopt::verify(problem, result, options);
    if constexpr (std::is_same_v<Problem, setopt::VectorProblem<Scalar>>) {
        return verdict ? refute_derived_parts(stored, problem, result).value_or(verdict) : verdict;
    }
    return verdict;
}

template <class Scalar>
ExitStatus verify(Session& session, const setopt::io::ResultFile& stored) {
    const bool is_projection = stored.is_projection();
    if (is_projection) {
        session.note_unused({"--decisions", "--cone"}, "on the result of a projection");
    } else {
        session.note_unused({"--onto", "--within"}, "on the result of a solve");
    }
    const setopt::Verdict<Scalar> verdict =
        is_projection ? judge<Scalar>(session, load_projection<Scalar>(session), stored)
                      : std::visit([&](const auto& problem) { return judge<Scalar>(session, problem, stored); },
                                   load_problem<Scalar>(session));
    session.write_result([&](std::ostream& stream) {
        if (session.wants_json()) {
            setopt::io::write_json(stream, verdict);
        } else {
            stream << (verdict ? "confirmed" : "refuted") << (std::is_same_v<Scalar, double> ? ": " : " exactly: ")
                   << verdict.message << '\n';
        }
    });
    return verdict ? ExitStatus::answered : ExitStatus::refuted;
}

inline ExitStatus report_undecided(Session& session, const setopt::Undecided& question) {
    session.write_result([&](std::ostream& stream) {
        if (session.wants_json()) {
            setopt::io::write_json(stream, question);
        } else {
            stream << "cannot decide: " << question.what() << '\n';
        }
    });
    return ExitStatus::numerical_failure;
}

inline ExitStatus verify(Session& session) {
    const Request& request = session.request();
    if (request.file == "-" && request.result_file == "-") {
        throw setopt::InputError("only one of the problem and the result can come from standard input");
    }
    const auto stored =
        Session::load(request.result_file, [](auto&&... input) { return setopt::io::ResultFile(input...); });
    const bool is_exact = stored.is_exact();

    if (request.exact && !is_exact) {
        session.warn("the result was computed in doubles, so --exact refutes it wherever a number is rounded");
    }
    try {
        return is_exact || request.exact ? verify<setopt::Rational>(session, stored) : verify<double>(session, stored);
    } catch (const setopt::Undecided& question) {
        return report_undecided(session, question);
    }
}

} // namespace cli
