#pragma once

#include "selection.hpp"
#include "session.hpp"

#include <setopt/io/read.hpp>
#include <setopt/set/natural_cone.hpp>
#include <setopt/vector/near_optimal.hpp>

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
    setopt::io::ReadOptions options{
        .relax = request.relax, .polyhedra = takes_polyhedra, .priorities = priorities != nullptr};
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

/// The problem of the file, with the objectives, the decisions and the cone that the options choose.
template <class Scalar>
AnyProblem<Scalar> load_problem(const Session& session, Priorities<Scalar>* priorities = nullptr) {
    const Request& request = session.request();
    AnyProblem<Scalar> problem = read_file<Scalar>(session, false, priorities);
    if (!request.decisions.empty()) {
        auto* const relaxation = std::get_if<setopt::VectorProblem<Scalar>>(&problem);
        if (relaxation == nullptr) {
            throw setopt::InputError("--decisions is for vector problems; " + request.file +
                                     " already names its decisions");
        }
        std::vector<Index> decisions =
            for_option("--decisions", [&] { return parse_columns(request.decisions, *relaxation); });
        problem = setopt::SetProblem<Scalar>(std::move(*relaxation), std::move(decisions));
    }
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
    const std::vector<Index> columns = request.onto.empty()
                                           ? std::vector<Index>()
                                           : for_option("--onto", [&] { return parse_columns(request.onto, problem); });
    if (!request.within.empty()) {
        const auto fraction = parse_non_negative<Scalar>("--within", request.within);
        const setopt::Sense sense = senses_of(problem).value_or(std::vector{problem.sense}).front();
        problem = for_option("--within", [&] { return near_optimal(std::move(problem), sense, fraction); });
    }
    if (!columns.empty()) {
        const std::vector<std::string>& names = problem.constraints.column_names;
        problem.P.setZero(std::ssize(columns), problem.P.cols());
        problem.objective_names.clear();
        for (Index i = 0; i < problem.P.rows(); ++i) {
            problem.P(i, columns[i]) = 1;
            if (!names.empty()) {
                problem.objective_names.push_back(names[columns[i]]);
            }
        }
    }
    const Index q = problem.P.rows();
    return with_cone(std::move(problem), setopt::Cone<Scalar>::zero(q));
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
