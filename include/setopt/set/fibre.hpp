#pragma once

#include <setopt/set/value.hpp>

#include <algorithm>
#include <numeric>
#include <vector>

namespace setopt::detail {

/// Where the decisions that reach one point of the image can lie: on the optimal face for a weight that supports the
/// image there. On that face some rows and columns stay at a bound, and some decisions do not move at all.
template <Number Scalar>
struct Fibre {
    List<Indexed<Scalar>> tight_rows;
    List<Indexed<Scalar>> tight_columns;
    List<Index> movable;  ///< positions in x, ascending
    lp::Basis basis = {}; ///< of a point on the face, if one is known

    /// Knows nothing.
    static Fibre whole(const StandardForm<Scalar>& form) {
        Fibre fibre{{}, {}, List<Index>(form.decisions.size())};
        std::iota(fibre.movable.begin(), fibre.movable.end(), Index{0});
        return fibre;
    }

    [[nodiscard]] List<Index> movable_columns(const StandardForm<Scalar>& form) const {
        List<Index> columns;
        for (const Index k : movable) {
            columns.push_back(form.decisions[k]);
        }
        return columns;
    }

    void tighten(std::vector<Bounds<Scalar>>& rows, std::vector<Bounds<Scalar>>& columns) const {
        for (const auto& [i, bound] : tight_rows) {
            rows[i] = Bounds<Scalar>::fixed(bound);
        }
        for (const auto& [j, bound] : tight_columns) {
            columns[j] = Bounds<Scalar>::fixed(bound);
        }
    }

    /// Whether `other` agrees with x, a decision in the fibre, wherever the fibre does not move.
    [[nodiscard]] bool admits(const Vector<Scalar>& x, const Vector<Scalar>& other, const Scalar& room) const {
        const Index* next = movable.begin();
        for (Index k = 0; k < x.size(); ++k) {
            if (next != movable.end() && *next == k) {
                ++next;
            } else if (!is_near(x(k), other(k), room)) {
                return false;
            }
        }
        return true;
    }
};

/// A point that a decision reaches, and where else it can be reached from.
template <Number Scalar>
struct Tie {
    Vector<Scalar> y;
    Fibre<Scalar> fibre;
};

/// Finds fibres with an oracle whose decision is not fixed.
template <Number Scalar>
class FibreFinder {
public:
    explicit FibreFinder(Oracle<Scalar>& oracle)
        : oracle_(oracle), form_(oracle.form()), all_columns_(static_cast<std::size_t>(form_.column_count())) {
        std::iota(all_columns_.begin(), all_columns_.end(), Index{0});
    }

    /// The optimal face of the oracle's last weighted sum, whose decision was x.
    Fibre<Scalar> of_last_optimum(const Vector<Scalar>& x) {
        Fibre<Scalar> fibre{tight(oracle_.duals(), form_.program.rows),
                            tight(oracle_.reduced_costs(all_columns_), form_.program.columns),
                            {},
                            oracle_.support_lp().basis()};
        if (!basis_shows_one_optimum(fibre)) {
            restrict(fibre, true);
            fibre.movable = probe(x);
            restrict(fibre, false);
        }
        return fibre.movable.empty() ? Fibre<Scalar>() : fibre;
    }

private:
    using Tight = List<Indexed<Scalar>>;

    [[nodiscard]] Tight tight(const Vector<Scalar>& costs, const std::vector<Bounds<Scalar>>& bounds) const {
        const double noise = is_exact<Scalar> ? 0 : tolerance::lp_accurate * approximate(largest_entry(costs));
        const auto least = tolerance::of<Scalar>(std::max(tolerance::binding_cost, noise));
        Tight found;
        for (Index i = 0; i < costs.size(); ++i) {
            const std::optional<Scalar>& bound = costs(i) > 0 ? bounds[i].lower : bounds[i].upper;
            if (bounds[i].is_fixed() || (bound && magnitude(costs(i)) > least)) {
                found.push_back({i, *bound});
            }
        }
        return found;
    }

    [[nodiscard]] bool basis_shows_one_optimum(const Fibre<Scalar>& fibre) const {
        const lp::Basis& basis = fibre.basis;
        const auto count_nonbasic = [&](const Tight& list, Index offset) {
            return std::count_if(list.begin(), list.end(),
                                 [&](const auto& item) { return basis[offset + item.index] != lp::Place::basic; });
        };
        const Index n = form_.column_count();
        return !basis.empty() && count_nonbasic(fibre.tight_columns, 0) + count_nonbasic(fibre.tight_rows, n) == n;
    }

    void restrict(const Fibre<Scalar>& fibre, bool on) {
        OwnLp<Scalar>& lp = oracle_.support_lp();
        for (const auto& [i, bound] : fibre.tight_rows) {
            lp.set_row_bounds(i, on ? Bounds<Scalar>::fixed(bound) : form_.program.rows[i]);
        }
        for (const auto& [j, bound] : fibre.tight_columns) {
            lp.set_column_bounds(j, on ? Bounds<Scalar>::fixed(bound) : form_.program.columns[j]);
        }
    }

    /// A generic combination of decisions is constant on the face only if each of them is. That is no proof, so
    /// rationals ask about one decision at a time.
    List<Index> probe(const Vector<Scalar>& x) {
        List<bool> moves(form_.decisions.size());
        if constexpr (is_exact<Scalar>) {
            for (Index k = 0; k < x.size(); ++k) {
                push_both_ways(x, k, k + 1, moves);
            }
        } else {
            while (push_both_ways(x, 0, x.size(), moves)) {
            }
        }
        List<Index> movable;
        for (Index k = 0; k < x.size(); ++k) {
            if (moves[k]) {
                movable.push_back(k);
            }
        }
        return movable;
    }

    /// Pushes on those decisions in [first, last) that are not yet known to move. Returns whether one did.
    bool push_both_ways(const Vector<Scalar>& x, Index first, Index last, List<bool>& moves) {
        OwnLp<Scalar>& lp = oracle_.support_lp();
        Vector<Scalar> cost = zeros<Scalar>(form_.column_count());
        for (Index k = first; k < last; ++k) {
            cost(form_.decisions[k]) = moves[k] ? Scalar(0) : generic_number<Scalar>(k);
        }
        const auto known = std::count(moves.begin(), moves.end(), true);
        const Scalar same = decision_room(tolerance::same, form_);
        for (int sense = 0; sense < 2 && !is_zero(largest_entry(cost)); ++sense) {
            lp.set_cost(scaled(cost, sense == 0 ? 1 : -1));
            const lp::Status status = oracle_.solve(lp);
            if (status == lp::Status::infeasible) {
                throw NumericalError("an optimal face appears to be empty");
            }
            const Vector<Scalar> reached = status == lp::Status::optimal
                                               ? form_.decision(lp.point())
                                               : moved(x, 1, normalized(form_.decision(lp.ray())));
            for (Index k = 0; k < x.size(); ++k) {
                moves[k] = moves[k] || !is_near(x(k), reached(k), same);
            }
        }
        return std::count(moves.begin(), moves.end(), true) > known;
    }

    Oracle<Scalar>& oracle_;
    const StandardForm<Scalar>& form_;
    List<Index> all_columns_;
};

} // namespace setopt::detail
