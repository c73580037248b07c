#pragma once

#include <setopt/choice/result.hpp>
#include <setopt/io/result_json.hpp>

#include <ostream>
#include <utility>

namespace setopt {
namespace detail {

template <Number Scalar>
void write_choice(ResultWriter<Scalar> json, const ChoiceResult<Scalar>& choice) {
    json.write(choice, [&] {
        if (choice.outcome.size() > 0) {
            json.key("outcome").row(choice.outcome);
        }
        if (choice.nearest.rows() > 0) {
            json.key("nearest").rows(choice.nearest);
        }
        if (choice.shortfall) {
            json.key("shortfall").number(*choice.shortfall);
            json.key("extents").row(choice.extents);
        }
    });
}

} // namespace detail

namespace io {

/// As for a `SetResult`, with the keys "outcome", "nearest", "shortfall" and "extents" where the choice has them.
template <Number Scalar>
void write_json(std::ostream& stream, const VectorProblem<Scalar>& problem, const ChoiceResult<Scalar>& choice) {
    detail::write_choice<Scalar>({stream, problem, variable_names(problem)}, choice);
}

template <Number Scalar>
void write_json(std::ostream& stream, const SetProblem<Scalar>& problem, const ChoiceResult<Scalar>& choice) {
    detail::write_choice<Scalar>({stream, problem.relaxation(), variable_names(problem)}, choice);
}

} // namespace io
} // namespace setopt
