#pragma once

// With the master's columns fixed at x, a block is an LP of its own. Its minimum is a convex function of x, and its
// duals give a tangent. Where x leaves it infeasible, its rows may be broken at a penalty. That is a relaxation, so the
// tangent still lies below the true function, and leads the master back.

#include <setopt/vector/detail/decomposition/split.hpp>
#include <setopt/vector/detail/oracle/scalar_lp.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// What the blocks are asked.
struct Query {
    Vector<double> x;       ///< the master's columns
    Vector<double> weights; ///< of the objectives, and then of the linking rows
    double penalty = 0;
    bool keep_u = true;

    void transfer(auto& archive) { archive(x, weights, penalty, keep_u); }
};

/// The answers of some blocks, summed.
struct Response {
    double minimum = 0;   ///< with the penalties, and less its error
    Vector<double> slope; ///< of the minimum, in x
    Vector<double> y;     ///< the objectives and the linking rows at the optimum
    bool is_feasible = true;
    double error = 0; ///< of y, where an x on the edge has left a block feasible only up to rounding
    std::vector<Indexed<double>> u = {};

    void transfer(auto& archive) { archive(minimum, slope, y, is_feasible, error, u); }
};

class BlockLp {
public:
    BlockLp(const Part& part, const Split& split, const Workspace<double>& space, const lp::Basis& start)
        : part_(part), split_(split), space_(space) {
        build(start);
    }

    /// Of the rows and columns that the block has without any slack; empty once it has slacks.
    [[nodiscard]] lp::Basis basis() { return slacks_ == 0 ? lp_->basis() : lp::Basis(); }

    void add_to(Response& sum, const Query& query) {
        const Index own = std::ssize(part_.columns);
        solve(query);
        lp_->certify(tolerance::cut * (1 + std::abs(lp_->value())));
        const Vector<double>& u = lp_->point();
        sum.minimum += lp_->value() - lp_->error();
        sum.y += objectives_ * u.head(own);
        const double rounding = tolerance::lp_roundings * machine_epsilon * std::max(largest_entry(u), 1.0);
        sum.is_feasible = sum.is_feasible && largest_entry(u.segment(own, slacks_)) <= rounding;
        for (Index k = 0; query.keep_u && k < own; ++k) {
            if (u(k) != 0) {
                sum.u.push_back({part_.columns[k], u(k)});
            }
        }
        const Vector<double>& duals = lp_->duals();
        sum.slope(seen_) -= link_.transpose() * duals;
        sum.error += lp_->bound_relaxation() * largest_entry(duals);
    }

private:
    /// Which rows have slacks. A row of one column is best left as a bound (capacity_rows.hpp), so it gets one last.
    enum class Elastic : std::uint8_t { none, long_rows, all };

    void solve(const Query& query) {
        Vector<double> weights(query.weights.size() + 1);
        weights << query.weights, query.penalty;
        while (true) {
            const Index first_fixed = std::ssize(part_.columns) + slacks_;
            if (const Vector<double> x = query.x(seen_); x_.size() != x.size() || x_ != x) {
                for (Index k = 0; k < x.size(); ++k) {
                    lp_->set_column_bounds(first_fixed + k, Bounds<double>::fixed(x(k)));
                }
                x_ = x;
            }
            lp_->set_weights(weights);
            const lp::Status status = lp_->solve_roughly();
            if (status == lp::Status::optimal) {
                return;
            }
            if (status == lp::Status::unbounded || elastic_ == Elastic::all) {
                throw NumericalError("a block has no minimum");
            }
            elastic_ = elastic_ == Elastic::none ? Elastic::long_rows : Elastic::all;
            build(lp_->basis());
        }
    }

    /// Its columns are the block's own, the slacks, and those of the master that it sees. The basis is the last LP's.
    void build(lp::Basis basis) {
        const Index own = std::ssize(part_.columns);
        const lp::Program<double> plain = program_of(part_, split_.master.columns, split_, space_.form.program);
        seen_ = first_indices(std::ssize(split_.master.columns));
        erase_where(seen_, [&](Index k) { return plain.A.col(own + k).nonZeros() == 0; });

        lp::Program<double> program{{}, plain.rows, {plain.columns.begin(), plain.columns.begin() + own}, {}};
        std::vector<Eigen::Triplet<double>> entries;
        std::vector<Index> lengths(plain.rows.size());
        for (Index j = 0; j < own; ++j) {
            for (SparseMatrix<double>::InnerIterator entry(plain.A, j); entry; ++entry) {
                entries.emplace_back(entry.row(), j, entry.value());
                ++lengths[entry.row()];
            }
        }
        const auto add_slacks = [&](bool of_long_rows) {
            for (Index i = 0; i < plain.A.rows(); ++i) {
                for (const double sign : {1, -1}) {
                    if ((lengths[i] > 1) == of_long_rows && (sign > 0 ? plain.rows[i].lower : plain.rows[i].upper)) {
                        entries.emplace_back(i, std::ssize(program.columns), sign);
                        program.columns.push_back(Bounds<double>::at_least(0));
                    }
                }
            }
        };
        if (elastic_ != Elastic::none) {
            add_slacks(true);
        }
        if (elastic_ == Elastic::all) {
            add_slacks(false);
        }
        const Index slacks = std::ssize(program.columns) - own;
        for (const Index k : seen_) {
            for (SparseMatrix<double>::InnerIterator entry(plain.A, own + k); entry; ++entry) {
                entries.emplace_back(entry.row(), std::ssize(program.columns), entry.value());
            }
            program.columns.push_back(Bounds<double>::fixed(0));
        }
        program.A = from_triplets(plain.A.rows(), std::ssize(program.columns), entries);
        objectives_ = plain.objectives.leftCols(own);
        program.objectives.setZero(objectives_.rows() + 1, program.A.cols());
        program.objectives.topLeftCorner(objectives_.rows(), own) = objectives_;
        program.objectives.bottomRows(1).middleCols(own, slacks).setOnes();
        link_ = program.A.rightCols(std::ssize(seen_));

        lp_.emplace(program, space_, -1, own + slacks);
        x_.resize(0);
        if (std::ssize(basis) == program.A.rows() + program.A.cols() - (slacks - slacks_) &&
            std::ranges::count(basis, lp::Place::basic) == program.A.rows()) {
            basis.insert(basis.begin() + own + slacks_, static_cast<std::size_t>(slacks - slacks_),
                         lp::Place::at_lower);
            lp_->set_basis(basis);
        }
        slacks_ = slacks;
    }

    const Part& part_;
    const Split& split_;
    const Workspace<double> space_;
    std::vector<Index> seen_;   ///< the entries of x in its rows
    SparseMatrix<double> link_; ///< their columns
    Matrix<double> objectives_;
    Elastic elastic_ = Elastic::none;
    Index slacks_ = 0;
    std::optional<ScalarLp<double>> lp_;
    Vector<double> x_; ///< at which the LP's columns are fixed
};

} // namespace setopt::detail
