#pragma once

// Ways to make a right result wrong. They work on exact results, so that each outcome is certainly false.

#include "support/catch.hpp"
#include "support/comparison.hpp"
#include "support/random_problems.hpp"

#include <setopt/setopt.hpp>
#include <setopt/verify/verify.hpp>

#include <string>
#include <utility>
#include <vector>

namespace verify_tests {

using namespace setopt;
using detail::Description;
using support::Dice;
using support::rows_of;
using support::vector_of;
using Exact = Matrix<Rational>;

template <class Item>
using Named = std::vector<std::pair<std::string, Item>>;

template <class Scalar>
Description<Scalar> lists_of(const Polyhedron<Scalar>& set) {
    return {set.vertices(), set.directions(), set.lines(), set.facets(), set.equations()};
}

template <class Scalar>
Matrix<Scalar> without_row(const Matrix<Scalar>& rows, Index i) {
    return detail::rows::stack<Scalar>(rows.topRows(i), rows.bottomRows(rows.rows() - i - 1));
}

/// Lists that are not the canonical ones of `set`.
inline Named<Polyhedron<Rational>> damaged_lists(const Polyhedron<Rational>& set, Dice& dice) {
    Named<Polyhedron<Rational>> all;
    const Description<Rational> right = lists_of(set);
    const Index q = set.ambient_dimension();
    using List = Exact Description<Rational>::*;
    const auto replace = [&](const std::string& name, List list, const Exact& rows) {
        Description<Rational> lists = right;
        lists.*list = rows;
        all.emplace_back(name, detail::trusted(lists));
    };
    for (const auto& [name, list] : Named<List>{{"vertex", &Description<Rational>::vertices},
                                                {"direction", &Description<Rational>::directions},
                                                {"line", &Description<Rational>::lines},
                                                {"facet", &Description<Rational>::facets}}) {
        const Exact& rows = right.*list;
        if (rows.rows() == 0) {
            continue;
        }
        const Index i = dice.between(0, static_cast<int>(rows.rows()) - 1);
        replace("drop a " + name, list, without_row(rows, i));
        replace("repeat a " + name, list, detail::rows::stack<Rational>(rows, rows.row(i)));
        replace("add the mean " + name, list,
                detail::rows::stack<Rational>(rows, (rows.row(0) + rows.row(i)) / Rational(2)));
        if (name == "facet") {
            for (const int sign : {1, -1}) {
                Exact shifted = rows;
                shifted(i, q) += Rational(sign, 1000);
                replace("shift a facet", list, shifted);
                all.emplace_back("shift a facet, and its vertices with it",
                                 detail::with_inequalities(shifted, right.equations));
            }
            replace("turn a facet into an equation too", &Description<Rational>::equations, rows.row(i));
            all.emplace_back("drop a facet from both lists",
                             detail::with_inequalities(without_row(rows, i), right.equations));
        }
        if (name == "vertex") {
            all.emplace_back("drop a vertex from both lists", Polyhedron<Rational>::from_generators(
                                                                  without_row(rows, i), right.directions, right.lines));
        }
        if (name == "line") {
            all.emplace_back(
                "drop a line from both lists",
                Polyhedron<Rational>::from_generators(right.vertices, right.directions, without_row(rows, i)));
        }
    }
    return all;
}

/// Wrong statuses, witnesses and images, for either kind of result.
template <class AnyResult>
Named<AnyResult> damaged_summaries(const AnyResult& right, Dice& dice) {
    Named<AnyResult> all;
    const auto copy = [&](const std::string& name) -> AnyResult& { return all.emplace_back(name, right).second; };
    for (const Status status : {Status::solved, Status::infeasible, Status::unbounded, Status::no_solution}) {
        if (status != right.status) {
            copy("change the status").status = status;
        }
    }
    if (right.status != Status::infeasible) {
        all.emplace_back("claim infeasibility", AnyResult());
    }
    if (right.witness) {
        copy("drop the witness").witness.reset();
        copy("blank the witness").witness->y.setZero();
    }
    if (right.image.is_defined() && !right.image.is_empty()) {
        for (auto& [name, image] : damaged_lists(right.image, dice)) {
            copy(name + " of the image").image = image;
        }
    }
    return all;
}

inline Named<VectorResult<Rational>> damaged(const VectorResult<Rational>& right, Dice& dice) {
    auto all = damaged_summaries(right, dice);
    const auto copy = [&](const std::string& name) -> auto& { return all.emplace_back(name, right).second; };
    if (right.points.size() > 1) {
        copy("drop a point").points.pop_back();
        copy("repeat a point").points.back() = right.points.front();
    }
    if (right.status == Status::solved && !right.directions.empty()) {
        copy("drop the directions").directions.clear();
    }
    if (!right.incidence.empty()) {
        copy("drop an incidence").incidence.back().pop_back();
        copy("add a list of incidences").incidence.emplace_back();
    }
    return all;
}

inline Named<SetResult<Rational>> damaged(const SetResult<Rational>& right, Dice& dice) {
    auto all = damaged_summaries(right, dice);
    const auto copy = [&](const std::string& name) -> auto& { return all.emplace_back(name, right).second; };
    if (!right.minimizers.empty()) {
        copy("drop the minimizers").minimizers.clear();
        for (auto& [name, value] : damaged_lists(right.minimizers.back().value, dice)) {
            copy(name + " of a value").minimizers.back().value = value;
        }
    }
    if (!right.directions.empty()) {
        copy("drop the directions").directions.clear();
        copy("blank a direction").directions.back().x.setZero();
    }
    return all;
}

} // namespace verify_tests
