#pragma once

// Converts problems to and from the classes of problem.py.

#include "conversion.hpp"

#include <setopt/io/problem_file.hpp>
#include <setopt/model/detail/kinds.hpp>

#include <cmath>
#include <string>
#include <variant>
#include <vector>

namespace binding {

template <class Scalar>
using AnyProblem = decltype(io::ProblemFile<Scalar>::problem);

template <class Scalar>
const VectorProblem<Scalar>& relaxation_of(const std::variant<VectorProblem<Scalar>, SetProblem<Scalar>>& problem) {
    const auto* const set = std::get_if<SetProblem<Scalar>>(&problem);
    return set != nullptr ? set->relaxation() : std::get<0>(problem);
}

/// Each row of the array is (lower, upper). An absent side is an infinite float.
template <class Scalar>
std::vector<Bounds<Scalar>> bounds_from_python(py::handle array) {
    std::vector<std::optional<Scalar>> sides;
    for (const py::handle side : array.attr("ravel")().attr("tolist")()) {
        const bool is_absent = py::isinstance<py::float_>(side) && std::isinf(side.cast<double>());
        sides.push_back(is_absent ? std::nullopt : std::optional(from_python<Scalar>(side)));
    }
    std::vector<Bounds<Scalar>> all;
    for (std::size_t k = 0; k + 1 < sides.size(); k += 2) {
        all.push_back({sides[k], sides[k + 1]});
    }
    return all;
}

template <class Scalar>
py::list bounds_to_python(const std::vector<Bounds<Scalar>>& all) {
    py::list sides;
    for (const auto& [lower, upper] : all) {
        sides.append(lower ? to_python(*lower) : py::float_(-HUGE_VAL));
        sides.append(upper ? to_python(*upper) : py::float_(HUGE_VAL));
    }
    return sides;
}

template <class Scalar>
VectorProblem<Scalar> relaxation_from_python(py::handle object) {
    using Names = std::vector<std::string>;
    VectorProblem<Scalar> problem;
    Constraints<Scalar>& constraints = problem.constraints;
    const auto rows = rows_from_python<Scalar>(object.attr("B"));
    SparseMatrix<Scalar> transposed(object.attr("B").attr("width").cast<Index>(), std::ssize(rows));
    for (Index i = 0; i < std::ssize(rows); ++i) {
        transposed.startVec(i);
        for (typename SparseVector<Scalar>::InnerIterator entry(rows[i]); entry; ++entry) {
            transposed.insertBack(entry.index(), i) = entry.value();
        }
    }
    transposed.finalize();
    constraints = {transposed.transpose(), bounds_from_python<Scalar>(object.attr("rows")),
                   bounds_from_python<Scalar>(object.attr("columns")), from_python<Names>(object.attr("row_names")),
                   from_python<Names>(object.attr("column_names"))};
    std::vector<Kind> kinds; // SciPy numbers them in the order of `Kind`
    for (const Index code : entries_of<Index>(object.attr("integrality"))) {
        if (code < 0 || code > static_cast<Index>(Kind::semi_integer)) {
            throw InputError("integrality must hold 0, 1, 2 or 3");
        }
        kinds.push_back(static_cast<Kind>(code));
    }
    detail::set_kinds(constraints, kinds);
    problem.P = from_python<Matrix<Scalar>>(object.attr("P"));
    problem.objective_names = from_python<Names>(object.attr("objective_names"));
    const py::object sense = object.attr("sense");
    if (py::isinstance<py::str>(sense)) {
        problem.sense = from_python<Sense>(sense);
    } else {
        set_senses(problem, from_python<std::vector<Sense>>(sense));
    }
    if (const py::object cone = object.attr("cone"); !cone.is_none()) {
        const auto columns = from_python<Matrix<Scalar>>(cone.attr("matrix"));
        problem.cone = cone.attr("has_generators").cast<bool>() ? Cone<Scalar>::from_generators(columns)
                                                                : Cone<Scalar>::from_inequalities(columns);
    }
    problem.c = from_python<std::optional<Vector<Scalar>>>(object.attr("c"));
    return problem;
}

template <class Scalar>
SetProblem<Scalar> set_problem_from_python(py::handle object) {
    return {relaxation_from_python<Scalar>(object.attr("relaxation")),
            from_python<std::vector<Index>>(object.attr("decisions"))};
}

template <class Scalar>
AnyProblem<Scalar> problem_from_python(py::handle object) {
    if (py::hasattr(object, "relaxation")) {
        return set_problem_from_python<Scalar>(object);
    }
    return relaxation_from_python<Scalar>(object);
}

template <class Scalar>
py::dict problem_to_python(const VectorProblem<Scalar>& problem) {
    const Constraints<Scalar>& constraints = problem.constraints;
    const SparseMatrix<Scalar> transposed = constraints.B.transpose();
    std::vector<SparseVector<Scalar>> rows;
    for (Index i = 0; i < transposed.cols(); ++i) {
        rows.emplace_back(transposed.col(i));
    }
    std::vector<Index> codes;
    for (Index j = 0; j < transposed.rows(); ++j) {
        codes.push_back(static_cast<Index>(constraints.kind(j)));
    }
    py::dict all;
    all["integrality"] = array_of(codes.data(), std::ssize(codes), py::make_tuple(codes.size()));
    all["B"] = rows_to_python(rows, transposed.rows());
    all["rows"] = bounds_to_python(constraints.rows);
    all["columns"] = bounds_to_python(constraints.columns);
    all["row_names"] = to_python(constraints.row_names);
    all["column_names"] = to_python(constraints.column_names);
    all["objective_names"] = to_python(problem.objective_names);
    all["P"] = to_python(problem.P);
    all["c"] = to_python(problem.c);
    const std::optional<std::vector<Sense>> senses = senses_of(problem);
    all["sense"] = senses && problem.cone && !problem.c ? to_python(*senses) : to_python(problem.sense);
    all["cone"] =
        problem.cone && (!senses || problem.c) ? to_python(detail::all_generators(*problem.cone)) : py::none();
    return all;
}

} // namespace binding
