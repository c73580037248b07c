#pragma once

// If w supports the image at y alone, then the decisions that reach y lie on the optimal face of   minimize w * P u.
// By complementary slackness that face is the feasible set with each row and column whose dual is not zero held at its
// bound.

#include <setopt/set/detail/value.hpp>

#include <algorithm>
#include <vector>

namespace setopt::detail {

/// On it some rows and columns stay at a bound, and some decisions do not move at all.
template <Number Scalar>
struct OptimalFace {
    std::vector<Indexed<Scalar>> tight_rows;
    std::vector<Indexed<Scalar>> tight_columns;
    std::vector<Index> movable; ///< positions in x, ascending
    lp::Basis basis = {};       ///< of a point on the face, if one is known

    void transfer(auto& archive) { archive(tight_rows, tight_columns, movable, basis); }

    /// Knows nothing.
    static OptimalFace whole(const StandardForm<Scalar>& form) {
        return {{}, {}, first_indices(std::ssize(form.decisions))};
    }

    [[nodiscard]] std::vector<Index> movable_columns(const StandardForm<Scalar>& form) const {
        std::vector<Index> columns;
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

    /// Whether `other` agrees with x, a decision in the face, wherever the face does not move.
    [[nodiscard]] bool admits(const Vector<Scalar>& x, const Vector<Scalar>& other, const Scalar& tolerance) const {
        auto next = movable.begin();
        for (Index k = 0; k < x.size(); ++k) {
            if (next != movable.end() && *next == k) {
                ++next;
            } else if (!is_near(x(k), other(k), tolerance)) {
                return false;
            }
        }
        return true;
    }
};

/// A point that a decision reaches, and where else it can be reached from.
template <Number Scalar>
struct ReachedPoint {
    Vector<Scalar> y;
    OptimalFace<Scalar> face;

    void transfer(auto& archive) { archive(y, face); }
};

/// Finds faces with an oracle whose decision is not fixed.
template <Number Scalar>
class FaceFinder {
public:
    explicit FaceFinder(Oracle<Scalar>& oracle)
        : oracle_(oracle), form_(oracle.form()), all_columns_(first_indices(form_.column_count())) {}

    /// The optimal face of the oracle's last weighted sum, whose decision was x.
    OptimalFace<Scalar> of_last_optimum(const Vector<Scalar>& x) {
        OptimalFace<Scalar> face{tight(oracle_.duals(), form_.program.rows),
                                 tight(oracle_.reduced_costs(all_columns_), form_.program.columns),
                                 {},
                                 oracle_.support_lp().basis()};
        if (!basis_shows_one_optimum(face)) {
            restrict(face, true);
            face.movable = probe(x);
            restrict(face, false);
        }
        return face.movable.empty() ? OptimalFace<Scalar>() : face;
    }

private:
    using Tight = std::vector<Indexed<Scalar>>;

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

    [[nodiscard]] bool basis_shows_one_optimum(const OptimalFace<Scalar>& face) const {
        const lp::Basis& basis = face.basis;
        const auto count_nonbasic = [&](const Tight& list, Index offset) {
            return std::ranges::count_if(
                list, [&](const auto& item) { return basis[offset + item.index] != lp::Place::basic; });
        };
        const Index n = form_.column_count();
        return !basis.empty() && count_nonbasic(face.tight_columns, 0) + count_nonbasic(face.tight_rows, n) == n;
    }

    void restrict(const OptimalFace<Scalar>& face, bool on) {
        OwnLp<Scalar>& lp = oracle_.support_lp();
        for (const auto& [i, bound] : face.tight_rows) {
            lp.set_row_bounds(i, on ? Bounds<Scalar>::fixed(bound) : form_.program.rows[i]);
        }
        for (const auto& [j, bound] : face.tight_columns) {
            lp.set_column_bounds(j, on ? Bounds<Scalar>::fixed(bound) : form_.program.columns[j]);
        }
    }

    /// A generic combination of decisions is constant on the face only if each of them is. That is no proof, so
    /// rationals ask about one decision at a time.
    std::vector<Index> probe(const Vector<Scalar>& x) {
        std::vector<bool> moves(form_.decisions.size());
        if constexpr (is_exact<Scalar>) {
            for (Index k = 0; k < x.size(); ++k) {
                push_both_ways(x, k, k + 1, moves);
            }
        } else {
            while (push_both_ways(x, 0, x.size(), moves)) {
            }
        }
        std::vector<Index> movable;
        for (Index k = 0; k < x.size(); ++k) {
            if (moves[k]) {
                movable.push_back(k);
            }
        }
        return movable;
    }

    /// Pushes on those decisions in [first, last) that are not yet known to move. Returns whether one did.
    bool push_both_ways(const Vector<Scalar>& x, Index first, Index last, std::vector<bool>& moves) {
        OwnLp<Scalar>& lp = oracle_.support_lp();
        Vector<Scalar> cost = Vector<Scalar>::Zero(form_.column_count());
        for (Index k = first; k < last; ++k) {
            cost(form_.decisions[k]) = moves[k] ? Scalar(0) : generic_number<Scalar>(k);
        }
        const auto known = std::ranges::count(moves, true);
        const Scalar same = decision_tolerance(tolerance::same, form_);
        for (int sense = 0; sense < 2 && !is_zero(largest_entry(cost)); ++sense) {
            lp.set_cost(cost * (sense == 0 ? 1 : -1));
            const lp::Status status = oracle_.solve(lp);
            if (status == lp::Status::infeasible) {
                throw NumericalError("an optimal face appears to be empty");
            }
            const Vector<Scalar> reached =
                status == lp::Status::optimal ? form_.decision(lp.point()) : x + normalized(form_.decision(lp.ray()));
            for (Index k = 0; k < x.size(); ++k) {
                moves[k] = moves[k] || !is_near(x(k), reached(k), same);
            }
        }
        return std::ranges::count(moves, true) > known;
    }

    Oracle<Scalar>& oracle_;
    const StandardForm<Scalar>& form_;
    std::vector<Index> all_columns_;
};

} // namespace setopt::detail
