#pragma once

#include "selection.hpp"
#include "session.hpp"
#include "shown.hpp"

#include <setopt/io/expressions.hpp>
#include <setopt/io/read.hpp>
#include <setopt/model/projection.hpp>
#include <setopt/model/warnings.hpp>
#include <setopt/set/natural_cone.hpp>

#include <utility>
#include <variant>

namespace cli {

template <class Scalar>
using AnyProblem = std::variant<setopt::VectorProblem<Scalar>, setopt::SetProblem<Scalar>>;

template <class Scalar>
using Priorities = std::vector<setopt::Priority<Scalar>>;

template <class Scalar>
AnyProblem<Scalar> read_file(const Session& session, bool takes_polyhedra, Priorities<Scalar>* priorities = nullptr) {
    const Request& request = session.request();
    setopt::io::ReadOptions options{.relax = request.relax,
                                    .polyhedra = takes_polyhedra,
                                    .priorities = priorities != nullptr,
                                    .free = request.free};
    for (const auto& [name, is_max] : request.objectives) {
        options.objectives.push_back({name, is_max ? setopt::Sense::max : setopt::Sense::min});
    }
    setopt::io::ProblemFile<Scalar> file = Session::load(
        request.file, [&](auto&&... input) { return setopt::io::read_problem<Scalar>(input..., options); });
    session.warn(file.warnings);
    if (priorities != nullptr) {
        *priorities = std::move(file.priorities);
    }
    return std::move(file.problem);
}

template <class Scalar>
setopt::VectorProblem<Scalar> with_cone(setopt::VectorProblem<Scalar> problem, setopt::Cone<Scalar> cone) {
    problem.cone = std::move(cone);
    problem.c.reset();
    return problem;
}

template <class Scalar>
setopt::SetProblem<Scalar> with_cone(const setopt::SetProblem<Scalar>& problem, setopt::Cone<Scalar> cone) {
    return {with_cone(problem.relaxation(), std::move(cone)), problem.decisions()};
}

template <class Scalar>
const setopt::VectorProblem<Scalar>& relaxation_of(const AnyProblem<Scalar>& problem) {
    const auto* const set = std::get_if<setopt::SetProblem<Scalar>>(&problem);
    return set != nullptr ? set->relaxation() : std::get<0>(problem);
}

template <class Scalar>
AnyProblem<Scalar> with_decisions(const Session& session, AnyProblem<Scalar> problem) {
    const Request& request = session.request();
    if (request.decisions.empty()) {
        return problem;
    }
    auto* const relaxation = std::get_if<setopt::VectorProblem<Scalar>>(&problem);
    if (relaxation == nullptr) {
        throw setopt::InputError("--decisions is for vector problems; " + request.file +
                                 " already names its decisions");
    }
    std::vector<Index> decisions =
        for_option("--decisions", [&] { return select_columns(relaxation->constraints, request.decisions); });
    session.warn(split_flux_warnings(relaxation->constraints, decisions));
    return setopt::SetProblem<Scalar>(std::move(*relaxation), std::move(decisions));
}

/// The problem of the file, with the objectives, the decisions and the cone that the options choose.
template <class Scalar>
AnyProblem<Scalar> load_problem(const Session& session, Priorities<Scalar>* priorities = nullptr) {
    const Request& request = session.request();
    AnyProblem<Scalar> problem = with_decisions<Scalar>(session, read_file<Scalar>(session, false, priorities));
    std::visit([&](const auto& own) { check_shown_columns(session, own); }, problem);
    if (request.cone == ConeChoice::own) {
        return problem;
    }
    const auto zero = setopt::Cone<Scalar>::zero(relaxation_of(problem).P.rows());
    return std::visit(
        [&](const auto& own) -> AnyProblem<Scalar> {
            return with_cone(own,
                             request.cone == ConeChoice::zero ? zero : natural_cone(own, {.threads = request.threads}));
        },
        problem);
}

/// The problem whose image is the projection that the options ask for.
template <class Scalar>
setopt::VectorProblem<Scalar> load_projection(const Session& session) {
    const Request& request = session.request();
    setopt::VectorProblem<Scalar> problem = relaxation_of(read_file<Scalar>(session, true));
    std::vector<std::string> warnings;
    const auto axes = for_option("--onto", [&] { return setopt::io::parse_axes(problem, request.onto, warnings); });
    session.warn(warnings);
    check_shown_columns(session, problem);
    if (request.within.empty()) {
        return projection_problem(std::move(problem), axes);
    }
    const auto fraction = parse_non_negative<Scalar>("--within", request.within);
    return for_option("--within", [&] { return projection_problem(std::move(problem), axes, fraction); });
}

/// Warns if a row that the options have made an objective or an axis has a bound that cuts the result off.
template <class Scalar>
void note_cut_front(const Session& session, const setopt::VectorProblem<Scalar>& problem,
                    const setopt::Result<Scalar>& result, const setopt::Options& options) {
    const Request& request = session.request();
    // The row that --within adds is meant to cut.
    if (!request.quiet && (!request.objectives.empty() || !request.onto.empty()) && request.within.empty()) {
        session.warn(cut_front_warnings(problem, result, options));
    }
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
