#pragma once

#include "random_problems.hpp"

#include <setopt/polyhedron/polyhedron.hpp>

#include <cmath>
#include <numeric>
#include <vector>

namespace support {

/// A problem written in another way. Its objective i is scale(i) * y(objectives[i]) + shift(i).
struct Disguise {
    using Matrix = setopt::Matrix<>;
    using Vector = setopt::Vector<>;
    using Bounds = setopt::Bounds<>;

    setopt::VectorProblem<> problem;
    std::vector<Index> decisions;
    std::vector<Index> objectives;
    Vector scale;
    Vector shift;

    explicit Disguise(const setopt::SetProblem<>& original)
        : problem(original.relaxation()), decisions(original.decisions()),
          objectives(static_cast<std::size_t>(problem.P.rows())), scale(Vector::Ones(problem.P.rows())),
          shift(Vector::Zero(problem.P.rows())) {
        std::iota(objectives.begin(), objectives.end(), 0);
    }

    static double factor(bool rescale, Dice& dice) {
        return rescale ? std::pow(10.0, dice.between(-60, 60) / 10.0) : 1;
    }

    static Bounds transformed(Bounds bounds, double by, double plus = 0) {
        for (std::optional<double>* bound : {&bounds.lower, &bounds.upper}) {
            *bound = *bound ? std::optional(**bound * by + plus) : std::nullopt;
        }
        return bounds;
    }

    /// Each row once or twice, in any order.
    void rewrite_rows(bool rescale, Dice& dice) {
        const Matrix B = problem.constraints.B;
        const std::vector<Index> order = dice.permutation(B.rows() + B.rows() / 2);
        Matrix rewritten(std::ssize(order), B.cols());
        std::vector<Bounds> rows;
        for (Index i = 0; i < rewritten.rows(); ++i) {
            const double by = factor(rescale, dice);
            rewritten.row(i) = by * B.row(order[i] % B.rows());
            rows.push_back(transformed(problem.constraints.rows[order[i] % B.rows()], by));
        }
        problem.constraints = {rewritten.sparseView(), rows, problem.constraints.columns};
    }

    void rewrite_columns(bool rescale, Dice& dice) {
        const setopt::VectorProblem<> old = problem;
        const std::vector<Index> order = dice.permutation(old.P.cols());
        Matrix B = old.constraints.B;
        for (Index j = 0; j < B.cols(); ++j) {
            const double by = factor(rescale, dice);
            B.col(order[j]) = by * Vector(old.constraints.B.col(j));
            problem.P.col(order[j]) = by * old.P.col(j);
            problem.constraints.columns[order[j]] = transformed(old.constraints.columns[j], 1 / by);
        }
        problem.constraints.B = B.sparseView();
        for (Index& j : decisions) {
            j = order[j];
        }
    }

    void rewrite_objectives(bool rescale, Dice& dice) {
        const setopt::VectorProblem<> old = problem;
        const Matrix generators = setopt::detail::ordering_cone(old).generators();
        Matrix rewritten = generators;
        objectives = dice.permutation(old.P.rows());
        for (Index i = 0; i < old.P.rows(); ++i) {
            scale(i) = factor(rescale, dice);
            problem.P.row(i) = scale(i) * old.P.row(objectives[i]);
            rewritten.row(i) = scale(i) * generators.row(objectives[i]);
        }
        problem.cone = setopt::Cone<>::from_generators(rewritten);
    }

    /// By a new fixed column, or by moving each column, as a shift of y does in the paper's form.
    void shift_objectives(double size, bool by_constant, Dice& dice) {
        setopt::Constraints<>& constraints = problem.constraints;
        const Index n = problem.P.cols();
        Vector offset(by_constant ? shift.size() : n);
        std::generate_n(offset.data(), offset.size(), [&] { return 1e6 * size * dice.between(-1000, 1000) / 997; });
        if (by_constant) {
            constraints.B.conservativeResize(constraints.B.rows(), n + 1);
            constraints.columns.push_back(Bounds::fixed(1));
            problem.P.conservativeResize(Eigen::NoChange, n + 1);
            problem.P.col(n) = shift = offset;
            return;
        }
        const Vector activity = constraints.B * offset;
        for (Index i = 0; i < activity.size(); ++i) {
            constraints.rows[i] = transformed(constraints.rows[i], 1, activity(i));
        }
        for (Index j = 0; j < n; ++j) {
            constraints.columns[j] = transformed(constraints.columns[j], 1, offset(j));
        }
        shift = problem.P.lazyProduct(offset);
    }

    [[nodiscard]] setopt::Polyhedron<> mapped_back(const setopt::Polyhedron<>& image) const {
        const Index q = scale.size();
        setopt::detail::Description<double> lists{image.vertices(), image.directions(), image.lines(), image.facets(),
                                                  image.equations()};
        for (Index i = 0; i < q; ++i) {
            lists.vertices.col(objectives[i]) = (image.vertices().col(i).array() - shift(i)) / scale(i);
            lists.directions.col(objectives[i]) = image.directions().col(i) / scale(i);
            lists.lines.col(objectives[i]) = image.lines().col(i) / scale(i);
            lists.facets.col(objectives[i]) = image.facets().col(i) * scale(i);
            lists.facets.col(q) -= image.facets().col(i) * shift(i);
        }
        for (Matrix* list : {&lists.directions, &lists.lines, &lists.facets}) {
            for (Index k = 0; k < list->rows(); ++k) {
                setopt::detail::normalize_leading(list->row(k), q);
            }
        }
        return setopt::detail::trusted(lists);
    }
};

} // namespace support
