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

/// A row, a column or an objective of a model, by its name. "row:" or "column:" before it tells two of one name apart.
struct Objective {
    std::string name;
    Sense sense = Sense::min;
};

/// The first two are for MPS, LP and MathOptFormat files.
struct ReadOptions {
    std::vector<Objective> objectives = {}; ///< in place of the file's own, unless empty
    bool relax = false;                     ///< take integer variables as continuous, and let semi ones reach down to 0
    bool polyhedra = false; ///< take an .ine or .ext file too, as a problem under the cone {0} whose image it is
    bool priorities =
        false; ///< the caller will use the file's priorities, so no warning says that a front ignores them
};

/// What a problem file holds.
template <Number Scalar = double>
struct ProblemFile {
    std::variant<VectorProblem<Scalar>, SetProblem<Scalar>> problem;
    /// What is legal but probably not meant. Each names the file and the line.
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
