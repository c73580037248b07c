#pragma once

#include <setopt/lp/interface.hpp>

#include <glpk.h>

#include <cstddef>
#include <vector>

namespace setopt::detail {

/// Our copy of a program and its basis. Changes are passed to GLPK at the next solve; after an error, the whole program
/// is passed again. Variables are numbered as in a basis.
class GlpkMirror {
public:
    Vector<double> cost;
    lp::Basis basis;
    bool has_new_cost = false;
    bool has_new_basis = false;

    explicit GlpkMirror(const lp::Program<double>& program)
        : cost(Vector<double>::Zero(program.A.cols())), basis(program.columns.size(), lp::Place::at_lower),
          bounds_(program.columns) {
        const Eigen::SparseMatrix<double, Eigen::RowMajor> by_row = program.A;
        for (Index i = 0; i < by_row.rows(); ++i) {
            add_row(decltype(by_row)::InnerIterator(by_row, i), program.rows[i]);
        }
        for (std::size_t j = 0; j < program.columns.size(); ++j) {
            basis[j] = bounds_[j].lower   ? lp::Place::at_lower
                       : bounds_[j].upper ? lp::Place::at_upper
                                          : lp::Place::at_zero;
        }
    }

    [[nodiscard]] int columns() const { return static_cast<int>(cost.size()); }
    [[nodiscard]] int rows() const { return static_cast<int>(starts_.size()) - 1; }
    [[nodiscard]] int entries() const { return starts_.back(); }

    void set_bounds(Index variable, const Bounds<double>& bounds) {
        bounds_[variable] = bounds;
        changed_.push_back(static_cast<int>(variable));
    }

    template <class Iterator>
    void add_row(Iterator entry, const Bounds<double>& bounds) {
        for (; entry; ++entry) {
            indices_.push_back(static_cast<int>(entry.index()) + 1);
            values_.push_back(entry.value());
        }
        starts_.push_back(static_cast<int>(indices_.size()) - 1);
        bounds_.push_back(bounds);
        basis.push_back(lp::Place::basic);
    }

    /// Allocates only through GLPK, since an error leaves by a long jump.
    void update(glp_prob*& problem) {
        if (problem == nullptr) {
            create(problem);
        }
        for (int i = glp_get_num_rows(problem); i < rows(); ++i) {
            glp_add_rows(problem, 1);
            glp_set_mat_row(problem, i + 1, starts_[i + 1] - starts_[i], &indices_[starts_[i]], &values_[starts_[i]]);
            send_bounds(problem, columns() + i);
        }
        for (const int variable : changed_) {
            send_bounds(problem, variable);
        }
        changed_.clear();
        for (int j = 0; has_new_cost && j < columns(); ++j) {
            glp_set_obj_coef(problem, j + 1, cost[j]);
        }
        for (int k = 0; has_new_basis && k < columns() + rows(); ++k) {
            // GLPK corrects a nonbasic status that the bounds do not allow.
            const int status = basis[k] == lp::Place::basic      ? GLP_BS
                               : basis[k] == lp::Place::at_upper ? GLP_NU
                                                                 : GLP_NL;
            k < columns() ? glp_set_col_stat(problem, k + 1, status)
                          : glp_set_row_stat(problem, k - columns() + 1, status);
        }
        has_new_cost = has_new_basis = false;
    }

    void read_basis(glp_prob* problem) {
        for (int k = 0; k < columns() + rows(); ++k) {
            const int status =
                k < columns() ? glp_get_col_stat(problem, k + 1) : glp_get_row_stat(problem, k - columns() + 1);
            basis[k] = status == GLP_BS   ? lp::Place::basic
                       : status == GLP_NU ? lp::Place::at_upper
                       : status == GLP_NF ? lp::Place::at_zero
                                          : lp::Place::at_lower;
        }
    }

private:
    void create(glp_prob*& problem) {
        problem = glp_create_prob();
        if (columns() > 0) {
            glp_add_cols(problem, columns());
        }
        for (int j = 0; j < columns(); ++j) {
            send_bounds(problem, j);
        }
        has_new_cost = has_new_basis = true;
    }

    void send_bounds(glp_prob* problem, int variable) const {
        const Bounds<double>& bounds = bounds_[variable];
        const int with_lower = bounds.is_fixed() ? GLP_FX : bounds.upper ? GLP_DB : GLP_LO;
        const int type = bounds.lower ? with_lower : bounds.upper ? GLP_UP : GLP_FR;
        const bool is_column = variable < columns();
        (is_column ? glp_set_col_bnds : glp_set_row_bnds)(problem, variable - (is_column ? 0 : columns()) + 1, type,
                                                          bounds.lower.value_or(0), bounds.upper.value_or(0));
    }

    std::vector<Bounds<double>> bounds_;
    std::vector<int> changed_;
    // By row. GLPK's arrays count from 1.
    std::vector<int> starts_{0};
    std::vector<int> indices_{0};
    std::vector<double> values_{0};
};

} // namespace setopt::detail
