#pragma once

// Why a problem is infeasible. Write each restriction k as a_k * u >= b_k. By Farkas's lemma they conflict exactly if
//
//     sum of y_k a_k = 0,   sum of y_k b_k = 1,   y >= 0
//
// has a solution, and the supports of its vertices are the conflicts from which nothing can be left out (Gleeson and
// Ryan, 1990). Minimizing the sum of y favours small ones.

#include <setopt/core/detail/monitor.hpp>
#include <setopt/vector/detail/backends.hpp>
#include <setopt/vector/detail/precision/as_meant.hpp>
#include <setopt/vector/detail/precision/ladder.hpp>

#include <algorithm>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
// NOLINTNEXTLINE(readability-redundant-declaration): with SETOPT_COMPILED it has been declared
VectorResult<Scalar> solve_vector(const VectorProblem<Scalar>& problem, const Options& options,
                                  const Backends<Scalar>& backends);

template <Number Scalar>
std::vector<Restriction> all_restrictions(const Constraints<Scalar>& constraints) {
    std::vector<Restriction> all;
    for (const bool is_row : {true, false}) {
        const std::vector<Bounds<Scalar>>& list = is_row ? constraints.rows : constraints.columns;
        for_each_bound(list, [&](Index i, const Scalar& bound) {
            all.push_back({is_row, i, list[i].upper && &bound == &*list[i].upper});
        });
    }
    return all;
}

/// The system above, with a column for each of `restrictions`.
template <Number Scalar>
VectorProblem<Scalar> farkas_system(const Constraints<Scalar>& constraints,
                                    const std::vector<Restriction>& restrictions) {
    const Index n = constraints.B.cols();
    const SparseMatrix<Scalar> rows = constraints.B.transpose();
    VectorProblem<Scalar> system;
    system.P = Matrix<Scalar>::Zero(1, std::ssize(restrictions));
    std::vector<Eigen::Triplet<Scalar>> entries;
    for (Index k = 0; k < system.P.cols(); ++k) {
        const auto [is_row, index, is_upper] = restrictions[k];
        const Scalar sign = is_upper ? -1 : 1;
        const Bounds<Scalar>& bounds = (is_row ? constraints.rows : constraints.columns)[index];
        entries.emplace_back(n, k, sign * (is_upper ? bounds.upper : bounds.lower).value());
        if (!is_row) {
            entries.emplace_back(index, k, sign);
            system.P(0, k) = 1;
            continue;
        }
        for (typename SparseMatrix<Scalar>::InnerIterator entry(rows, index); entry; ++entry) {
            entries.emplace_back(entry.row(), k, sign * entry.value());
            system.P(0, k) = std::max(system.P(0, k), magnitude(entry.value()));
        }
    }
    system.constraints.B = from_triplets(n + 1, system.P.cols(), entries);
    system.constraints.rows.assign(static_cast<std::size_t>(n), Bounds<Scalar>::fixed(0));
    system.constraints.rows.push_back(Bounds<Scalar>::fixed(1));
    system.constraints.columns.assign(restrictions.size(), Bounds<Scalar>::at_least(0));
    return system;
}

/// Those of `restrictions` that an optimal vertex of their system uses.
template <Number Scalar>
std::vector<Restriction> used_restrictions(const VectorProblem<Scalar>& system,
                                           const std::vector<Restriction>& restrictions, const Monitor& clock) {
    Options options = clock.limits_left();
    options.presolve = false; // postsolve need not give a vertex
    const VectorResult<Scalar> vertex = solve_vector(system, options, built_in_backends<Scalar>());
    std::vector<Restriction> used;
    if (vertex.status == Status::solved) {
        for (typename SparseVector<Scalar>::InnerIterator entry(vertex.points.front()); entry; ++entry) {
            used.push_back(restrictions[entry.index()]);
        }
    }
    return used;
}

/// Doubles only narrow the search, so the conflict holds in rationals.
template <Number Scalar>
std::vector<Restriction> find_conflict(const Constraints<Scalar>& constraints, const Monitor& clock) {
    const std::vector<Restriction> all = all_restrictions(constraints);
    const VectorProblem<Scalar> system = farkas_system(constraints, all);
    if constexpr (is_exact<Scalar>) {
        return used_restrictions(system, all, clock);
    } else {
        std::vector<Restriction> few;
        // If doubles fail, rationals search among all.
        failure_of([&] { few = used_restrictions(system, all, clock); });
        few = used_restrictions(as_meant(farkas_system(constraints, few)), few, clock);
        return few.empty() ? used_restrictions(as_meant(system), all, clock) : few;
    }
}

} // namespace setopt::detail
