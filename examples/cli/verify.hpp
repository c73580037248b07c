#pragma once

#include "derived_parts.hpp"
#include "problem_input.hpp"
#include "session.hpp"

#include <setopt/io/read_result.hpp>
#include <setopt/io/result_json.hpp>
#include <setopt/verify/verify.hpp>

#include <array>
#include <string_view>
#include <variant>

namespace cli {

/// In the order of `Claim`.
inline constexpr std::array<std::string_view, 9> claim_names{
    "form", "status", "feasibility", "image", "value", "attainment", "minimality", "multipliers", "incidence"};

template <class Scalar>
void write_verdict(std::ostream& stream, const setopt::Verdict<Scalar>& verdict) {
    setopt::detail::ResultWriter<Scalar> json(stream);
    json.object([&] {
        json.key("format").number(setopt::detail::result_format);
        json.key("status").string(verdict ? "confirmed" : "refuted");
        json.key("exact").boolean(setopt::detail::is_exact<Scalar>);
        json.key("message").string(verdict.message);
        if (verdict.refuted) {
            json.key("claim").string(claim_names.at(static_cast<std::size_t>(*verdict.refuted)));
            json.witness(verdict.witness);
        }
    });
}

template <class Scalar, class Problem>
setopt::Verdict<Scalar> judge(Session& session, const Problem& problem, const setopt::detail::JsonTree& stored) {
    const Request& request = session.request();
    auto result = setopt::detail::parse_result(stored, problem);
    if (request.given.contains("--epsilon")) {
        result.epsilon = parse_non_negative<Scalar>("--epsilon", request.epsilon);
    }
    setopt::Verdict<Scalar> verdict = setopt::verify(problem, result, session.options());
    if constexpr (std::is_same_v<Problem, setopt::VectorProblem<Scalar>>) {
        return verdict ? refute_derived_parts(stored, problem, result).value_or(verdict) : verdict;
    }
    return verdict;
}

template <class Scalar>
ExitStatus verify(Session& session, const setopt::detail::JsonTree& stored) {
    const setopt::Verdict<Scalar> verdict = std::visit(
        [&](const auto& problem) { return judge<Scalar>(session, problem, stored); }, load_problem<Scalar>(session));
    session.write_result([&](std::ostream& stream) {
        if (session.wants_json()) {
            write_verdict(stream, verdict);
        } else {
            stream << (verdict ? "confirmed" : "refuted") << (setopt::detail::is_exact<Scalar> ? " exactly: " : ": ")
                   << verdict.message << '\n';
        }
    });
    return verdict ? ExitStatus::answered : ExitStatus::refuted;
}

inline ExitStatus report_undecided(Session& session, const std::string& question) {
    session.write_result([&](std::ostream& stream) {
        if (session.wants_json()) {
            setopt::detail::JsonWriter json(stream);
            json.object([&] {
                json.key("format").number(setopt::detail::result_format);
                json.key("status").string("undecided");
                json.key("exact").boolean(false);
                json.key("message").string(question);
            });
        } else {
            stream << "cannot decide: " << question << '\n';
        }
    });
    return ExitStatus::numerical_failure;
}

inline ExitStatus verify(Session& session) {
    const Request& request = session.request();
    if (request.file == "-" && request.result_file == "-") {
        throw setopt::InputError("only one of the problem and the result can come from standard input");
    }
    const setopt::detail::Source source = Session::load(request.result_file);
    const setopt::detail::JsonTree stored = setopt::detail::JsonTreeBuilder::build(source);
    const bool is_exact = setopt::detail::has_exact_numbers(stored);
    if (request.exact && !is_exact) {
        session.warn("the result was computed in doubles, so --exact refutes it wherever a number is rounded");
    }
    try {
        return is_exact || request.exact ? verify<setopt::Rational>(session, stored) : verify<double>(session, stored);
    } catch (const setopt::Undecided& question) {
        return report_undecided(session, question.what());
    }
}

} // namespace cli
