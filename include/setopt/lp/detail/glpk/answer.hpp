#pragma once

#include <setopt/core/detail/vectors.hpp>
#include <setopt/lp/interface.hpp>

#include <glpk.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace setopt::detail {

/// Reads GLPK's answer, refines it, and checks the certificate behind it, since on badly scaled programs GLPK's
/// verdict can be wrong. Here variables are numbered as in GLPK: from 1, rows first, with (I | -A) z = 0.
class GlpkAnswer {
public:
    double value = 0;
    Vector<double> point;
    Vector<double> duals;
    Vector<double> ray;

    /// Allocates what `confirm` needs, since that must not allocate.
    void prepare(int rows, int columns, double feasibility, double optimality) {
        rows_ = rows;
        columns_ = columns;
        feasibility_ = feasibility;
        optimality_ = optimality;
        indices_.resize(rows_ + 1);
        entries_.resize(rows_ + 1);
        work_.resize(rows_ + 1);
        z_.assign(rows_ + columns_ + 1, 0);
        point.resize(columns_);
        duals = Vector<double>::Zero(rows_);
        ray.resize(columns_);
    }

    /// Whether the verdict holds within the tolerances.
    bool confirm(glp_prob* problem, lp::Status verdict) {
        lp_ = problem;
        return verdict != lp::Status::failed && (glp_bf_exists(lp_) != 0 || glp_factorize(lp_) == 0) &&
               (verdict == lp::Status::optimal     ? read_optimum()
                : verdict == lp::Status::unbounded ? read_ray()
                                                   : is_infeasible());
    }

private:
    struct Variable {
        int status;
        double lower; ///< -DBL_MAX if there is none
        double upper;
        double value;
    };

    [[nodiscard]] Variable variable(int k) const {
        const int j = k - rows_;
        return j <= 0 ? Variable{glp_get_row_stat(lp_, k), glp_get_row_lb(lp_, k), glp_get_row_ub(lp_, k),
                                 glp_get_row_prim(lp_, k)}
                      : Variable{glp_get_col_stat(lp_, j), glp_get_col_lb(lp_, j), glp_get_col_ub(lp_, j),
                                 glp_get_col_prim(lp_, j)};
    }

    [[nodiscard]] int variables() const { return rows_ + columns_; }
    [[nodiscard]] double cost(int k) const { return k > rows_ ? glp_get_obj_coef(lp_, k - rows_) : 0; }
    static bool is_bound(double bound) { return std::abs(bound) < std::numeric_limits<double>::max(); }

    /// Visits the entries of a column of (I | -A), with rows counted from 0.
    template <class Visit>
    void for_column(int k, const Visit& visit) {
        if (k <= rows_) {
            visit(k - 1, 1.0);
            return;
        }
        for (int e = glp_get_mat_col(lp_, k - rows_, indices_.data(), entries_.data()); e > 0; --e) {
            visit(indices_[e] - 1, -entries_[e]);
        }
    }

    /// The product of `duals` and a column.
    double priced(int k) {
        double sum = 0;
        for_column(k, [&](int row, double entry) { sum += entry * duals[row]; });
        return sum;
    }

    /// Corrects the basic entries of `z_` so that the equations hold. Returns the size of its rounding errors.
    double correct_z() {
        std::ranges::fill(work_, 0);
        double largest = 0;
        for (int k = 1; k <= variables(); ++k) {
            if (z_[k] != 0) {
                for_column(k, [&](int row, double entry) { work_[row + 1] += entry * z_[k]; });
                largest = std::max(largest, std::abs(z_[k]));
            }
        }
        if (rows_ > 0) {
            glp_ftran(lp_, work_.data());
        }
        for (int i = 1; i <= rows_; ++i) {
            z_[glp_get_bhead(lp_, i)] -= work_[i];
        }
        return tolerance::lp_noise * largest;
    }

    /// The same for `duals`, so that each basic variable k is priced at minus `wanted(k)`.
    template <class Wanted>
    double correct_duals(const Wanted& wanted) {
        if (rows_ == 0) {
            return 0;
        }
        for (int i = 1; i <= rows_; ++i) {
            const int k = glp_get_bhead(lp_, i);
            work_[i] = wanted(k) + priced(k);
        }
        glp_btran(lp_, work_.data());
        double largest = 0;
        for (int i = 1; i <= rows_; ++i) {
            duals[i - 1] = glp_get_row_stat(lp_, i) == GLP_BS ? -wanted(i) : duals[i - 1] - work_[i];
            largest = std::max(largest, std::abs(duals[i - 1]));
        }
        return tolerance::lp_noise * largest;
    }

    bool read_optimum() {
        for (int k = 1; k <= variables(); ++k) {
            z_[k] = variable(k).value;
        }
        for (int i = 1; i <= rows_; ++i) {
            duals[i - 1] = glp_get_row_dual(lp_, i);
        }
        const double tolerance = feasibility_ + correct_z();
        const double slope = optimality_ + correct_duals([&](int k) { return cost(k); });
        std::copy(z_.begin() + rows_ + 1, z_.end(), point.data());
        value = 0;
        for (int k = 1; k <= variables(); ++k) {
            const Variable own = variable(k);
            const double reduced = own.status == GLP_BS || own.status == GLP_NS ? 0 : cost(k) + priced(k);
            if (z_[k] < own.lower - tolerance || z_[k] > own.upper + tolerance ||
                (std::abs(reduced) > slope && own.status != (reduced > 0 ? GLP_NL : GLP_NU))) {
                return false;
            }
            value += cost(k) * z_[k];
        }
        return is_finite(value);
    }

    bool read_ray() {
        const int entering = glp_get_unbnd_ray(lp_);
        if (entering == 0) {
            return false;
        }
        z_[entering] = 1;
        correct_z();
        const double tolerance = tolerance::lp_zero + correct_z();
        double slope = 0;
        for (int k = 1; k <= variables(); ++k) {
            slope += cost(k) * z_[k];
        }
        for (int k = 1; k <= variables(); ++k) {
            z_[k] *= slope > 0 ? -1 : 1;
            if (std::abs(z_[k]) > tolerance && is_bound(z_[k] > 0 ? variable(k).upper : variable(k).lower)) {
                return false;
            }
        }
        std::copy(z_.begin() + rows_ + 1, z_.end(), ray.data());
        return slope != 0;
    }

    /// The primal method proves infeasibility by the sum of all violations, and the dual method by a single variable.
    bool is_infeasible() {
        const int named = glp_get_unbnd_ray(lp_);
        return glp_get_num_nz(lp_) == 0 || cannot_be_mended(0) || (named > 0 && cannot_be_mended(named));
    }

    /// Farkas's lemma: a combination of the equations that is positive everywhere within the bounds.
    bool cannot_be_mended(int only) {
        const auto violation = [&](int k) {
            const Variable own = variable(k);
            const double side = own.value < own.lower - feasibility_   ? -1
                                : own.value > own.upper + feasibility_ ? 1
                                                                       : 0;
            return only == 0 || k == only ? side : 0;
        };
        correct_duals(violation);
        const double noise = correct_duals(violation);
        double least = 0;
        for (int k = 1; k <= variables(); ++k) {
            const double factor = priced(k);
            const double bound = factor > 0 ? variable(k).lower : variable(k).upper;
            if (!is_bound(bound) && std::abs(factor) > tolerance::lp_zero + noise) {
                return false;
            }
            const double at = is_bound(bound) ? bound : variable(k).value;
            least += factor * at - (factor == 0 ? 0 : noise * std::abs(at));
        }
        return least > feasibility_ / 2;
    }

    glp_prob* lp_ = nullptr;
    int rows_ = 0;
    int columns_ = 0;
    double feasibility_ = 0;
    double optimality_ = 0;
    std::vector<int> indices_;
    std::vector<double> entries_;
    std::vector<double> work_;
    std::vector<double> z_;
};

} // namespace setopt::detail
