#pragma once

// Finds the redundant rows of a cone {z : H z >= 0}, in rationals. That serves both representations of a polyhedron:
// a row is redundant exactly if it is a combination of the others.

#include <setopt/core/detail/vectors.hpp>
#include <setopt/enumeration/detail/cut_roles.hpp>
#include <setopt/enumeration/detail/random_order.hpp>
#include <setopt/enumeration/detail/rows.hpp>
#include <setopt/lp/detail/handle.hpp>

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

namespace setopt::detail {

enum class RowFate : std::uint8_t { inequality, equation, redundant };

class RowReduction {
public:
    /// `fates` tells which rows are equations from the start.
    RowReduction(const Matrix<Rational>& H, std::vector<RowFate> fates, LpFactory<Rational> make_lp,
                 Heartbeat* heartbeat = nullptr)
        : H_(H), fates_(std::move(fates)), make_lp_(make_lp), heartbeat_(heartbeat) {
        // Powers of two give the rows like sizes, and keep their numbers short.
        for (Index i = 0; i < H_.rows(); ++i) {
            if (const Rational size = largest_entry(H_.row(i)); !is_zero(size)) {
                const auto exponent = static_cast<long>(log2_magnitude(size));
                const Rational power{mpq_class(mpz_class(1) << std::labs(exponent))};
                H_.row(i) *= exponent < 0 ? power : 1 / power;
            }
        }
    }

    [[nodiscard]] const std::vector<RowFate>& fates() const { return fates_; }

    /// Finds the implicit equations. As long as no point satisfies all other rows strictly, the duals identify more.
    void find_equations() {
        const Index n = H_.cols();
        while (std::ranges::count(fates_, RowFate::inequality) > 0) {
            Matrix<Rational> A(H_.rows(), n + 1);
            A << H_, Vector<Rational>::NullaryExpr(
                         H_.rows(), [&](Index i) { return Rational(fates_[i] == RowFate::inequality ? -1 : 0); });
            lp::Program<Rational> program = program_of(A);
            program.columns.back() = Bounds<Rational>::at_most(1);
            const auto lp = make_lp_(program, {.heartbeat = heartbeat_});
            lp->set_cost(-Vector<Rational>::Unit(n + 1, n));
            if (lp->solve() != lp::Status::optimal || lp->value() < 0) {
                return;
            }
            const Vector<Rational>& duals = lp->duals();
            for (Index i = 0; i < H_.rows(); ++i) {
                fates_[i] = fates_[i] == RowFate::inequality && !is_zero(duals(i)) ? RowFate::equation : fates_[i];
            }
        }
    }

    /// Of linearly dependent equations, the earlier ones stay.
    void drop_dependent_equations() {
        const std::vector<Index> equations = rows_with(RowFate::equation);
        const rows::Span<Rational> span(rows::select(H_, equations).transpose(), 0);
        for (Index k = 0; k < std::ssize(equations); ++k) {
            if (std::ranges::count(span.pivots(), k) == 0) {
                fates_[equations[k]] = RowFate::redundant;
            }
        }
    }

    /// Drops the redundant rows among the ascending `candidates`. Of equal rows the first stays. The LP works on a
    /// slice of the cone, since at its apex all rows are tight and the simplex method would stall.
    void drop_redundant(const std::vector<Index>& candidates) {
        const Index m = H_.rows();
        Matrix<Rational> sum = Matrix<Rational>::Zero(1, H_.cols());
        for (Index i = 0; i < m; ++i) {
            sum += H_.row(i) * Rational(fates_[i] == RowFate::inequality ? 1 : 0);
        }
        lp::Program<Rational> program = program_of(rows::stack(H_, sum));
        program.rows.push_back(Bounds<Rational>::fixed(m));
        const auto lp = make_lp_(program, {.heartbeat = heartbeat_});
        std::vector<Index> positive = first_indices(m); // at one point of the slice
        if (lp->solve() == lp::Status::optimal) {
            erase_where(positive, [&](Index i) {
                return fates_[i] != RowFate::inequality || is_zero(H_.row(i).dot(lp->point()));
            });
        } else {
            lp->set_row_bounds(m, {}); // the cone is a subspace
            positive.clear();
        }
        for (const Index i : std::vector(candidates.rbegin(), candidates.rend())) {
            // The last of those is no combination of the others. If the cone is a halfspace, the slice cannot show
            // that.
            if (fates_[i] != RowFate::inequality || positive == std::vector{i}) {
                continue;
            }
            lp->set_row_bounds(i, Bounds<Rational>::at_least(-1));
            lp->set_cost(H_.row(i).transpose());
            if (lp->solve() == lp::Status::optimal && lp->value() >= 0) {
                fates_[i] = RowFate::redundant;
                std::erase(positive, i);
            }
            lp->set_row_bounds(i, bounds_of(i));
        }
    }

    /// The same for the first `count` rows, once all equations are known. An LP for each row costs the square of their
    /// number, so in few dimensions the cone's rays are listed instead.
    void drop_all_redundant(Index count) {
        const rows::Span<Rational> equations(rows::select(H_, rows_with(RowFate::equation)), 0);
        if (H_.cols() - equations.rank() > few_dimensions) {
            return drop_redundant(first_indices(count));
        }
        // Without their parts along the equations, rows that give the same facet are equal.
        const Matrix<Rational> reduced = rows::normalized(equations.reduce(H_));
        const auto is_less = [&](Index i, Index k) {
            return std::lexicographical_compare(reduced.row(i).begin(), reduced.row(i).end(), reduced.row(k).begin(),
                                                reduced.row(k).end());
        };
        std::set<Index, decltype(is_less)> seen(is_less);
        std::vector<Index> distinct;
        std::vector<Index> inequalities = rows_with(RowFate::inequality);
        std::stable_partition(inequalities.begin(), inequalities.end(), [&](Index i) { return i >= count; });
        for (const Index i : inequalities) {
            fates_[i] = i < count ? RowFate::redundant : RowFate::inequality;
            if (seen.insert(i).second) {
                distinct.push_back(i);
            }
        }
        DoubleDescription<Rational> cone(H_.cols(), {.heartbeat = heartbeat_});
        const std::vector<Index> taken = cut_in_random_order(cone, rows::select(reduced, distinct));
        const std::vector<CutRole> roles = cut_roles(cone, heartbeat_);
        for (std::size_t cut = 0; cut < roles.size(); ++cut) {
            if (roles[cut] == CutRole::facet) {
                fates_[distinct[taken[cut]]] = RowFate::inequality;
            }
        }
    }

private:
    [[nodiscard]] std::vector<Index> rows_with(RowFate fate) const {
        std::vector<Index> found = first_indices(H_.rows());
        erase_where(found, [&](Index i) { return fates_[i] != fate; });
        return found;
    }

    [[nodiscard]] Bounds<Rational> bounds_of(Index i) const {
        return fates_[i] == RowFate::redundant  ? Bounds<Rational>::free()
               : fates_[i] == RowFate::equation ? Bounds<Rational>::fixed(0)
                                                : Bounds<Rational>::at_least(0);
    }

    /// With free columns, and the bounds of the rows of H.
    [[nodiscard]] lp::Program<Rational> program_of(const Matrix<Rational>& A) const {
        lp::Program<Rational> program{A.sparseView(),
                                      {},
                                      std::vector<Bounds<Rational>>(static_cast<std::size_t>(A.cols())),
                                      Matrix<Rational>(0, A.cols())};
        for (Index i = 0; i < H_.rows(); ++i) {
            program.rows.push_back(bounds_of(i));
        }
        return program;
    }

    Matrix<Rational> H_;
    std::vector<RowFate> fates_;
    LpFactory<Rational> make_lp_;
    Heartbeat* heartbeat_;
};

} // namespace setopt::detail
