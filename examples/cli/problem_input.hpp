#pragma once

#include "selection.hpp"
#include "session.hpp"

#include <setopt/io/read.hpp>

#include <utility>
#include <variant>

namespace cli {

template <class Scalar>
using AnyProblem = std::variant<setopt::VectorProblem<Scalar>, setopt::SetProblem<Scalar>>;

/// The problem of the file, with the objectives and the decisions that the options choose.
template <class Scalar>
AnyProblem<Scalar> load_problem(const Session& session) {
    const Request& request = session.request();
    setopt::io::ReadOptions options{.relax = request.relax};
    for (const auto& [name, is_max] : request.objectives) {
        options.objectives.push_back({name, is_max ? setopt::Sense::max : setopt::Sense::min});
    }
    auto [problem, warnings] = Session::load(
        request.file, [&](auto&&... input) { return setopt::io::read_problem<Scalar>(input..., options); });
    session.warn(warnings);
    if (request.decisions.empty()) {
        return std::move(problem);
    }
    auto* const relaxation = std::get_if<setopt::VectorProblem<Scalar>>(&problem);
    if (relaxation == nullptr) {
        throw setopt::InputError("--decisions is for vector problems; " + request.file +
                                 " already names its decisions");
    }
    std::vector<setopt::Index> decisions =
        for_option("--decisions", [&] { return parse_columns(request.decisions, *relaxation); });
    return setopt::SetProblem<Scalar>(std::move(*relaxation), std::move(decisions));
}

template <class Scalar>
setopt::SetProblem<Scalar> load_set_problem(const Session& session) {
    AnyProblem<Scalar> problem = load_problem<Scalar>(session);
    if (!std::holds_alternative<setopt::SetProblem<Scalar>>(problem)) {
        throw setopt::InputError("this command needs a set problem, but " + session.request().file +
                                 " is a vector problem; name the columns that form x with --decisions");
    }
    return std::get<setopt::SetProblem<Scalar>>(std::move(problem));
}

} // namespace cli
