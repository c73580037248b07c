#pragma once

// Objectives and axes from text, such as "wind = 2 cap_wind* - spare + 5". The label is optional. A name is that of an
// objective, a row or a variable, "row:7" and "column:7" go by number from 1, and a pattern is the sum of its
// variables. Each function adds to `warnings` what is probably not meant, and throws `InputError` for the rest.

#include <setopt/io/detail/expression_parser.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace setopt::io {

template <Number Scalar>
LinearForm<Scalar> parse_expression(const VectorProblem<Scalar>& problem, std::string_view text,
                                    std::vector<std::string>& warnings) {
    detail::validate(problem);
    return detail::linear_form(problem, detail::ExpressionParser(problem, warnings).parse(text));
}

/// Each list has commas between its items. An expression is one axis; a pattern or a range of numbers that stands alone
/// is an axis for each of its variables.
template <Number Scalar>
std::vector<LinearForm<Scalar>> parse_axes(const VectorProblem<Scalar>& problem, const std::vector<std::string>& lists,
                                           std::vector<std::string>& warnings) {
    detail::validate(problem);
    std::vector<LinearForm<Scalar>> axes;
    for (const detail::NamedSum& sum : detail::ExpressionParser(problem, warnings).parse_axes(lists)) {
        axes.push_back(detail::linear_form(problem, sum));
    }
    return axes;
}

} // namespace setopt::io
