#pragma once

// The test of minimality against the other slices. A rival's value holds each vertex of the given one, and has an
// outcome beyond a facet. So the model gets a copy of its auxiliary columns for each vertex, as in the paper's LP, and
// no outcome of that may be uncovered. A vertex gets its copy only once a suspect has missed it.

#include <setopt/verify/detail/found_outcomes.hpp>
#include <setopt/verify/detail/integer/coverage.hpp>

#include <optional>
#include <vector>

namespace setopt::detail::verification {

class RivalSearch {
public:
    RivalSearch(const VectorProblem<Rational>& problem, const std::vector<Index>& decisions, const OutcomeSpace& space,
                Scheduler& scheduler, int worker)
        : problem_(problem), decisions_(decisions), space_(space), heartbeat_(scheduler.heartbeat(worker)),
          map_(SetMapBuilder(continuous_relaxation(problem), decisions).build()), outcomes_(map_, scheduler, worker) {}

    /// A decision outside the slice of x whose value holds `value`, and passes it by more than a share of the units.
    std::optional<Witness<Rational>> find(const Vector<Rational>& x, const Description<Rational>& value,
                                          const Rational& share) {
        const Index n = problem_.P.cols();
        Vector<Rational> own = Vector<Rational>::Zero(n);
        own(decisions_) = x;
        const Matrix<Rational> sides = space_.widened(inequality_rows(value), share);
        VectorProblem<Rational> rivals = problem_;
        std::optional<IntegerProgram> program;
        std::optional<TreeSearch> search;
        for (Index f = 0; f < sides.rows();) {
            if (!search) {
                search.emplace(program.emplace(rivals, space_.unit), heartbeat_);
            }
            const auto suspect = search->find_elsewhere({with_last_negated<Rational>(-sides.row(f))}, own);
            if (!suspect) {
                ++f;
            } else if (const auto missed = farthest_missed((*suspect)(decisions_), value.vertices)) {
                search.reset();
                demand(row_of(value.vertices, *missed), rivals);
            } else {
                const Vector<Rational> u = suspect->head(n).cwiseQuotient(map_.exact.column_units.head(n));
                return Witness<Rational>{(*suspect)(decisions_), map_.exact.outcome(u)};
            }
        }
        return std::nullopt;
    }

private:
    std::optional<Index> farthest_missed(const Vector<Rational>& x, const Matrix<Rational>& vertices) {
        outcomes_.fix(map_.exact.own_decision(x));
        std::optional<Index> farthest;
        Rational distance = 0;
        for (Index i = 0; i < vertices.rows(); ++i) {
            const LpAnswer<Rational> found = outcomes_.nearest(row_of(vertices, i), space_.unit, 0, 0);
            if (require_optimum(found); found.value > distance) {
                farthest = i;
                distance = found.value;
            }
        }
        return farthest;
    }

    /// Adds a copy of the auxiliary columns whose outcome must reach y.
    void demand(const Vector<Rational>& y, VectorProblem<Rational>& rivals) const {
        const Constraints<Rational>& given = problem_.constraints;
        Constraints<Rational>& all = rivals.constraints;
        const Index first_row = all.B.rows();
        const Matrix<Rational> below = space_.below(y);
        std::vector<Eigen::Triplet<Rational>> entries;
        const auto copy = [&](const SparseMatrix<Rational>& B, Index from, Index row, Index to) {
            for (SparseMatrix<Rational>::InnerIterator entry(B, from); entry; ++entry) {
                entries.emplace_back(row + entry.row(), to, entry.value());
            }
        };
        for (Index j = 0; j < all.B.cols(); ++j) {
            copy(all.B, j, 0, j);
        }
        for (Index j = 0; j < given.B.cols(); ++j) {
            Index column = j;
            if (std::ranges::find(decisions_, j) == decisions_.end()) {
                column = std::ssize(all.columns);
                all.columns.push_back(given.columns[j]);
            }
            copy(given.B, j, first_row, column);
            for (Index f = 0; f < below.rows(); ++f) {
                if (const Rational entry = row_of(below, f).head(y.size()).dot(problem_.P.col(j)); !is_zero(entry)) {
                    entries.emplace_back(first_row + given.B.rows() + f, column, entry);
                }
            }
        }
        all.rows.insert(all.rows.end(), given.rows.begin(), given.rows.end());
        for (Index f = 0; f < below.rows(); ++f) {
            all.rows.push_back(Bounds<Rational>::at_least(below(f, y.size())));
        }
        all.B = from_triplets(std::ssize(all.rows), std::ssize(all.columns), entries);
        all.kinds.resize(all.columns.size(), Kind::continuous);
        rivals.P.setZero(y.size(), all.B.cols());
        rivals.P.leftCols(given.B.cols()) = problem_.P;
    }

    const VectorProblem<Rational>& problem_;
    const std::vector<Index>& decisions_;
    const OutcomeSpace& space_;
    Heartbeat& heartbeat_;
    SetMap map_;
    Outcomes<Rational> outcomes_;
};

} // namespace setopt::detail::verification
