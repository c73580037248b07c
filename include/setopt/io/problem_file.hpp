#pragma once

#include <setopt/choice/preference.hpp>
#include <setopt/set/problem.hpp>
#include <setopt/vector/problem.hpp>

#include <cstddef>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

namespace setopt::io {

/// The name of a row, a column or an objective, or an expression in them as `parse_expression` takes it.
struct Objective {
    std::string name;
    Sense sense = Sense::min;
};

struct ReadOptions {
    std::vector<Objective> objectives = {}; ///< in place of the file's own, unless empty
    bool relax = false;                     ///< take integer variables as continuous, and let semi ones reach down to 0
    bool polyhedra = false; ///< take an .ine or .ext file too, as a problem under the cone {0} whose image it is
    /// The caller will use the file's priorities, so no warning says that a front ignores them.
    bool priorities = false;
    std::vector<std::string> free = {}; ///< lists of rows, as for `select_rows`, whose bounds are dropped
};

/// What a problem file holds.
template <Number Scalar = double>
struct ProblemFile {
    std::variant<VectorProblem<Scalar>, SetProblem<Scalar>> problem;
    /// What is legal but probably not meant. Those about the file name it and the line.
    std::vector<std::string> warnings;
    /// One for each objective, if the file gives any and they have not been replaced.
    std::vector<Priority<Scalar>> priorities = {};

    // A structured binding gives the problem and the warnings.
    template <std::size_t member>
    [[nodiscard]] auto& get() {
        return std::get<member>(std::tie(problem, warnings));
    }
    template <std::size_t member>
    [[nodiscard]] const auto& get() const {
        return std::get<member>(std::tie(problem, warnings));
    }
};

} // namespace setopt::io

template <setopt::Number Scalar>
struct std::tuple_size<setopt::io::ProblemFile<Scalar>> : std::integral_constant<std::size_t, 2> {};

template <std::size_t member, setopt::Number Scalar>
struct std::tuple_element<member, setopt::io::ProblemFile<Scalar>> {
    using type =
        std::remove_reference_t<decltype(std::declval<setopt::io::ProblemFile<Scalar>&>().template get<member>())>;
};
