#pragma once

// The library's `Model` for model.py, which knows a variable by its column.

#include "problems.hpp"

#include <setopt/model/model.hpp>

#include <string>
#include <vector>

namespace binding {

template <class Scalar>
class Builder {
public:
    Index variable(const std::string& name, py::handle bounds, py::handle kind, bool is_decision) {
        const auto add = is_decision ? &Model<Scalar>::decision : &Model<Scalar>::auxiliary;
        variables_.push_back((model_.*add)(name, bounds_from_python<Scalar>(bounds).at(0), from_python<Kind>(kind)));
        if (is_decision) {
            decisions_.push_back(std::ssize(variables_) - 1);
        }
        return std::ssize(variables_) - 1;
    }

    void require(const std::string& name, const py::tuple& sum, py::handle limits) {
        model_.require(name, {expression(sum), bounds_from_python<Scalar>(limits).at(0)});
    }

    void objective(const std::string& name, const py::tuple& sum) {
        model_.objective(name, expression(sum));
        has_constants_ = has_constants_ || from_python<Scalar>(sum[1]) != 0;
    }

    [[nodiscard]] py::dict vector_problem() const { return problem_to_python(model_.vector_problem()); }
    [[nodiscard]] py::object decisions() const { return to_python(decisions_); }

    /// Python's points lack the column that carries constants.
    [[nodiscard]] py::object value(const py::tuple& sum, py::handle entries) const {
        const auto x = from_python<Vector<Scalar>>(entries);
        if (x.size() != std::ssize(variables_)) {
            return to_python(model_.value(expression(sum), x));
        }
        SparseVector<Scalar> point(x.size() + (has_constants_ ? 1 : 0));
        for (Index j = 0; j < x.size(); ++j) {
            point.insertBack(j) = x(j);
        }
        return to_python(model_.value(expression(sum), point));
    }

private:
    /// `sum` is a list of (column, factor), and a constant.
    [[nodiscard]] Expression<Scalar> expression(const py::tuple& sum) const {
        Expression<Scalar> total = from_python<Scalar>(sum[1]);
        for (const py::handle entry : sum[0]) {
            const auto term = entry.cast<py::tuple>();
            total += from_python<Scalar>(term[1]) * variables_.at(term[0].cast<std::size_t>());
        }
        return total;
    }

    Model<Scalar> model_;
    std::vector<Variable<Scalar>> variables_;
    std::vector<Index> decisions_;
    bool has_constants_ = false;
};

template <class Scalar>
void bind_builder(py::module_& module) {
    using Own = Builder<Scalar>;
    py::class_<Own>(module, "Model")
        .def(py::init())
        .def("variable", &Own::variable)
        .def("require", &Own::require)
        .def("objective", &Own::objective)
        .def("vector_problem", &Own::vector_problem)
        .def("decisions", &Own::decisions)
        .def("value", &Own::value);
}

} // namespace binding
