#pragma once

// The test of minimality against the other slices. A rival's value holds each vertex of the given one, and has an
// outcome beyond a facet. So the model gets a copy of its auxiliary columns for each vertex, as in the paper's LP, and
// no outcome of that may be uncovered. A vertex gets its copy only once a suspect has missed it.

#include <setopt/verify/detail/found_outcomes.hpp>
#include <setopt/verify/detail/integer/copies.hpp>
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
                add_copy(problem_, decisions_, space_.below(row_of(value.vertices, *missed)), rivals);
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

    const VectorProblem<Rational>& problem_;
    const std::vector<Index>& decisions_;
    const OutcomeSpace& space_;
    Heartbeat& heartbeat_;
    SetMap map_;
    Outcomes<Rational> outcomes_;
};

} // namespace setopt::detail::verification
