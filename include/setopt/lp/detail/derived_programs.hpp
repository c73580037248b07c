#pragma once

#include <setopt/core/detail/numbers.hpp>
#include <setopt/lp/interface.hpp>

#include <algorithm>
#include <utility>

namespace setopt::detail {

/// With each finite bound at 0. Its feasible set is the recession cone.
template <Number Scalar>
lp::Program<Scalar> homogeneous(lp::Program<Scalar> program) {
    for (auto* list : {&program.rows, &program.columns}) {
        for_each_bound(*list, [](Index, Scalar& bound) { bound = 0; });
    }
    return program;
}

/// Adds two elastic columns for each of the last `count` rows, to absorb violations. Returns their costs.
template <Number Scalar>
Vector<Scalar> make_elastic(lp::Program<Scalar>& program, Index count) {
    const Index first = program.A.cols();
    program.A.conservativeResize(program.A.rows(), first + 2 * count);
    program.A.reserve(Eigen::VectorXi::Ones(program.A.cols()).eval());
    Vector<Scalar> cost = Vector<Scalar>::Zero(program.A.cols());
    for (Index k = 0; k < 2 * count; ++k) {
        program.A.insert(program.A.rows() - count + k / 2, first + k) = k % 2 == 0 ? 1 : -1;
        program.columns.push_back(Bounds<Scalar>::at_least(0));
        cost(first + k) = 1;
    }
    program.A.makeCompressed();
    Matrix<Scalar> objectives = Matrix<Scalar>::Zero(program.objectives.rows(), program.A.cols());
    std::copy_n(program.objectives.data(), program.objectives.size(), objectives.data());
    program.objectives = std::move(objectives);
    return cost;
}

/// Extends a basis to a program that has gained columns and rows: new columns are nonbasic, and new rows basic. An
/// empty basis stays empty.
template <Number Scalar>
lp::Basis extended(lp::Basis basis, Index columns, const lp::Program<Scalar>& program) {
    if (!basis.empty()) {
        basis.insert(basis.begin() + columns, static_cast<std::size_t>(program.A.cols() - columns),
                     lp::Place::at_lower);
        basis.resize(program.columns.size() + program.rows.size(), lp::Place::basic);
    }
    return basis;
}

} // namespace setopt::detail
