#pragma once

#include <setopt/core/detail/scaling.hpp>
#include <setopt/core/detail/vectors.hpp>
#include <setopt/vector/detail/form/reductions/reduce.hpp>
#include <setopt/vector/detail/form/standard_form.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

namespace setopt::detail {

/// How a problem is to be read.
struct FormOptions {
    std::span<const Index> decisions = {};
    bool keep_rows = false;   ///< presolve takes out only fixed columns, and rows that are empty or free
    bool follows_rays = true; ///< false if an unbounded image is only to be reported
    bool keep_u = true;       ///< false if the vertices need no pre-images
    bool is_main = false;     ///< it is the user's problem: its phases are logged, and saved in the checkpoint
    bool reduces = true;      ///< false for the first level of presolve alone
    bool multipliers = false; ///< postsolve must give each row its multiplier
};

/// Builds the standard form. Nodes of the scaling graph: rows, objectives, columns, generators of the cone.
template <Number Scalar>
class Standardizer {
public:
    Standardizer(const VectorProblem<Scalar>& problem, const FormOptions& options)
        : problem_(problem), options_(options),
          presolve_(problem.constraints, options.decisions, options.keep_rows || options.multipliers),
          reduction_(options.reduces && !options.keep_rows && !presolve_.contradictory
                         ? reduce(problem, presolve_, options.decisions, options.multipliers)
                         : Reduction<Scalar>()),
          B_(reduction_.B ? *reduction_.B : problem.constraints.B), P_(reduction_.P ? *reduction_.P : problem.P),
          m_(problem.constraints.B.rows()), q_(problem.P.rows()), n_(problem.P.cols()) {}

    /// With the scales of an earlier run, if they are given.
    StandardForm<Scalar> build(const Postsolve<Scalar>* earlier = nullptr) && {
        const Cone<Scalar> cone = ordering_cone(problem_);
        const Matrix<Scalar> generators = all_generators(cone);
        earlier != nullptr ? take_scales(*earlier) : choose_scales(generators);
        take_rows();
        take_columns();
        take_cone(cone, generators);
        form_.stack = reduction_.stack;
        form_.contradictory = presolve_.contradictory;
        form_.conditioning = conditioning_of(form_.program, 0);
        return std::move(form_);
    }

private:
    using Entry = typename SparseMatrix<Scalar>::InnerIterator;

    [[nodiscard]] Index column_node(Index j) const { return m_ + q_ + j; }

    void take_scales(const Postsolve<Scalar>& earlier) {
        scales_.assign(static_cast<std::size_t>(m_), Scalar(1));
        for (Index i = 0; i < earlier.row_scale.size(); ++i) {
            scales_.at(earlier.kept_rows.at(i)) = earlier.row_scale(i);
        }
        for (Index i = 0; i < q_; ++i) {
            scales_.push_back(1 / magnitude(earlier.outcomes.scale(i)));
        }
        scales_.insert(scales_.end(), earlier.columns.scale.data(), earlier.columns.scale.data() + n_);
    }

    void choose_scales(const Matrix<Scalar>& generators) {
        CurtisReid scaling(column_node(n_) + generators.cols());
        const auto add = [&](Index row, Index j, const Scalar& value) {
            if (!is_zero(value)) {
                scaling.add_entry(row, column_node(j), log2_magnitude(value));
            }
        };
        for (Index j = 0; j < n_ + generators.cols(); ++j) {
            if (j < n_ && !presolve_.column_stays[j]) {
                continue;
            }
            for (Index i = 0; i < q_; ++i) {
                add(m_ + i, j, j < n_ ? P_(i, j) : generators(i, j - n_));
            }
            if (j < n_) {
                for (Entry entry(B_, j); entry; ++entry) {
                    add(entry.row(), j, presolve_.row_stays[entry.row()] ? entry.value() : Scalar(0));
                }
            }
        }
        scaling.solve();
        scaling.equilibrate(column_node(n_));
        const std::vector<double> typical = typical_bounds(scaling);
        for (Index node = 0; node < column_node(n_); ++node) {
            const double shift = std::round(typical[scaling.component(node)]);
            const double exponent = scaling.exponent(node) + (node < m_ + q_ ? -shift : shift);
            if (!is_exact<Scalar> && std::abs(exponent) > widest_exponent) {
                throw NumericalError("the problem's numbers span more than doubles can hold");
            }
            scales_.emplace_back(power_of_two(exponent));
        }
    }

    /// For each component, the logarithm of a typical bound. Huge ones often stand for infinity, so it errs low.
    std::vector<double> typical_bounds(CurtisReid& scaling) const {
        std::vector<double> typical(static_cast<std::size_t>(column_node(n_)), HUGE_VAL);
        for (const bool of_rows : {true, false}) {
            std::vector<std::vector<double>> logarithms(typical.size());
            for_each_bound(of_rows ? presolve_.rows : presolve_.columns, [&](Index i, const Scalar& bound) {
                if (!is_zero(bound) && (of_rows ? presolve_.row_stays[i] : presolve_.column_stays[i])) {
                    const Index node = of_rows ? i : column_node(i);
                    const double exponent = of_rows ? scaling.exponent(node) : -scaling.exponent(node);
                    logarithms[scaling.component(node)].push_back(log2_magnitude(bound) + exponent);
                }
            });
            for (std::size_t component = 0; component < typical.size(); ++component) {
                if (!logarithms[component].empty()) {
                    typical[component] = std::min(typical[component], quantile(logarithms[component], 0.5));
                }
            }
        }
        std::ranges::replace(typical, HUGE_VAL, 0.0);
        return typical;
    }

    void take_rows() {
        row_index_.assign(static_cast<std::size_t>(m_), -1);
        for (Index i = 0; i < m_; ++i) {
            if (presolve_.row_stays[i]) {
                row_index_[i] = std::ssize(form_.postsolve.kept_rows);
                form_.postsolve.kept_rows.push_back(i);
                form_.program.rows.push_back(presolve_.rows[i]);
            }
        }
        const auto scales = Vector<Scalar>::Map(scales_.data(), m_ + q_);
        form_.postsolve.row_scale = scales(form_.postsolve.kept_rows);
        for_each_bound(form_.program.rows, [&](Index i, Scalar& bound) { bound *= form_.postsolve.row_scale(i); });
        form_.postsolve.outcomes = {scales.tail(q_).cwiseInverse() * Scalar(problem_.sense == Sense::max ? -1 : 1),
                                    Vector<Scalar>::Zero(q_)};
    }

    void take_columns() {
        lp::Program<Scalar>& program = form_.program;
        const Index count = std::ranges::count(presolve_.column_stays, true);
        program.A.resize(std::ssize(program.rows), count);
        program.A.reserve(B_.nonZeros());
        program.objectives.resize(q_, count);
        form_.postsolve.columns = {Vector<Scalar>(n_), Vector<Scalar>::Zero(n_)};
        std::vector<ConstantSum<Scalar>> constants(static_cast<std::size_t>(q_));
        for (Index j = 0; j < n_; ++j) {
            form_.postsolve.columns.scale(j) = scales_[column_node(j)];
            if (presolve_.column_stays[j]) {
                take_column(j);
                continue;
            }
            form_.postsolve.columns.shift(j) = *presolve_.columns[j].lower;
            for (Index i = 0; i < q_ && !is_zero(form_.postsolve.columns.shift(j)); ++i) {
                constants[i].add(-P_(i, j), form_.postsolve.columns.shift(j));
            }
        }
        for (Index i = 0; i < q_; ++i) {
            form_.postsolve.outcomes.shift(i) = constants[i].taken_from(0);
        }
        program.A.finalize();
        const std::vector<Index>& kept = form_.postsolve.kept_columns;
        for_each_bound(program.columns,
                       [&](Index j, Scalar& bound) { bound /= form_.postsolve.columns.scale(kept[j]); });
        for (const Index column : options_.decisions) {
            form_.decisions.push_back(std::lower_bound(kept.begin(), kept.end(), column) - kept.begin());
        }
    }

    void take_column(Index j) {
        lp::Program<Scalar>& program = form_.program;
        const Index own = std::ssize(form_.postsolve.kept_columns);
        const Scalar& scale = form_.postsolve.columns.scale(j);
        form_.postsolve.kept_columns.push_back(j);
        program.columns.push_back(presolve_.columns[j]);
        program.A.startVec(own);
        for (Entry entry(B_, j); entry; ++entry) {
            if (const Index row = row_index_[entry.row()]; row >= 0 && !is_zero(entry.value())) {
                program.A.insertBack(row, own) = entry.value() * form_.postsolve.row_scale(row) * scale;
            }
        }
        program.objectives.col(own) = (P_.col(j) * scale).cwiseQuotient(form_.postsolve.outcomes.scale);
    }

    /// Negating the objectives turns `max` into `min` under the same cone, so only the scales' magnitudes act on it.
    void take_cone(const Cone<Scalar>& cone, const Matrix<Scalar>& generators) {
        const Matrix<Scalar> normals = all_normals(cone);
        form_.cone.extreme_generators = static_cast<std::size_t>(cone.generators().cols());
        form_.cone.has_interior = cone.has_interior();
        const auto scales = Vector<Scalar>::Map(scales_.data() + m_, q_);
        form_.cone.c = Vector<Scalar>::Zero(q_);
        for (Index k = 0; k < generators.cols(); ++k) {
            form_.cone.generators.push_back(normalized(generators.col(k).cwiseProduct(scales)));
            if (k < cone.generators().cols()) {
                form_.cone.c += form_.cone.generators.back();
            }
        }
        form_.cone.c = cone.has_interior() && normals.cols() > 0 ? normalized(form_.cone.c) : Vector<Scalar>::Ones(q_);
        for (Index k = 0; k < normals.cols(); ++k) {
            form_.cone.normals.push_back(normalized(normals.col(k).cwiseQuotient(scales)));
        }
    }

    const VectorProblem<Scalar>& problem_;
    const FormOptions& options_;
    Presolve<Scalar> presolve_;
    Reduction<Scalar> reduction_;
    const SparseMatrix<Scalar>& B_;
    const Matrix<Scalar>& P_;
    Index m_;
    Index q_;
    Index n_;
    std::vector<Scalar> scales_;
    std::vector<Index> row_index_;
    StandardForm<Scalar> form_;
};

} // namespace setopt::detail
