#pragma once

// If w supports the image at y alone, then the decisions that reach y lie on the optimal face of   minimize w * P u.
// By complementary slackness that face is the feasible set with each row and column whose dual is not zero held at its
// bound.

#include <setopt/set/detail/margins.hpp>
#include <setopt/set/detail/value/structure.hpp>
#include <setopt/vector/detail/oracle.hpp>

#include <algorithm>
#include <vector>

namespace setopt::detail {

/// On it some rows and columns stay at a bound, and some decisions do not move at all.
template <Number Scalar>
struct OptimalFace {
    std::vector<Index> movable; ///< positions in x, ascending; none if all its decisions have the same value
    lp::Basis held = {};        ///< for each column and then each row: its bound, or `basic` if it is not held
    lp::Basis basis = {};       ///< of a point on the face, if one is known

    void transfer(auto& archive) { archive(movable, held, basis); }

    /// Knows nothing.
    static OptimalFace whole(const StandardForm<Scalar>& form) { return {first_indices(std::ssize(form.decisions))}; }

    /// Calls `visit(variable, bounds)` on each one that is held, with its bounds in the form. Rows follow the columns.
    template <class Visit>
    void for_each_held(const StandardForm<Scalar>& form, Visit visit) const {
        for (Index k = 0; k < std::ssize(held); ++k) {
            if (held[k] != lp::Place::basic) {
                visit(k,
                      k < form.column_count() ? form.program.columns[k] : form.program.rows[k - form.column_count()]);
            }
        }
    }

    [[nodiscard]] Bounds<Scalar> narrowed(Index variable, const Bounds<Scalar>& bounds) const {
        return Bounds<Scalar>::fixed(held[variable] == lp::Place::at_lower ? *bounds.lower : *bounds.upper);
    }

    /// Both lists begin with those of the form.
    void tighten(const StandardForm<Scalar>& form, std::vector<Bounds<Scalar>>& rows,
                 std::vector<Bounds<Scalar>>& columns) const {
        for_each_held(form, [&](Index k, const Bounds<Scalar>& bounds) {
            (k < form.column_count() ? columns[k] : rows[k - form.column_count()]) = narrowed(k, bounds);
        });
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

/// An optimum whose duals mark its face. Next to a big M, a value depends on the last digits of its decision.
template <Number Scalar>
Vector<Scalar> sharp_optimum(const Vector<Scalar>& weight, Oracle<Scalar>& oracle) {
    oracle.support(normalized(weight));
    oracle.sharpen_point();
    oracle.sharpen_face();
    return oracle.point();
}

/// Finds faces with an oracle whose decision is not fixed.
template <Number Scalar>
class FaceFinder {
public:
    FaceFinder(Oracle<Scalar>& oracle, const Structure<Scalar>& structure)
        : oracle_(oracle), form_(oracle.form()), structure_(structure),
          all_columns_(first_indices(form_.column_count())) {}

    // Both are about the oracle's last weighted sum, whose decision was x.

    OptimalFace<Scalar> of_last_optimum(const Vector<Scalar>& x) {
        OptimalFace<Scalar> face = examine(x, true);
        face.movable = first_indices(link_moves_ ? x.size() : 0);
        std::erase_if(face.movable, [&](Index k) { return !moves_[k]; });
        return link_moves_ ? face : OptimalFace<Scalar>();
    }

    bool has_one_value(const Vector<Scalar>& x) {
        examine(x, false);
        return !link_moves_;
    }

private:
    using Row = typename Structure<Scalar>::Row;

    /// Finds whether the link moves, and if so and it `is_thorough`, all decisions that do.
    OptimalFace<Scalar> examine(const Vector<Scalar>& x, bool is_thorough) {
        OptimalFace<Scalar> face{{}, {}, oracle_.support_lp().basis()};
        mark_held(oracle_.reduced_costs(all_columns_), form_.program.columns, face.held);
        mark_held(oracle_.duals(), form_.program.rows, face.held);
        moves_.assign(form_.decisions.size(), false);
        link_moves_ = false;
        if (!basis_shows_one_optimum(face)) {
            restrict(face, true);
            push_on(structure_.link, x, [&] { return link_moves_; });
            while (is_thorough && link_moves_ && finds_more_movable(x)) {
            }
            restrict(face, false);
        }
        return face;
    }

    static void mark_held(const Vector<Scalar>& costs, const std::vector<Bounds<Scalar>>& bounds, lp::Basis& held) {
        const double noise = is_exact<Scalar> ? 0 : tolerance::lp_accurate * approximate(largest_entry(costs));
        const auto least = tolerance::of<Scalar>(std::max(tolerance::binding_cost, noise));
        for (Index i = 0; i < costs.size(); ++i) {
            const bool is_held = bounds[i].is_fixed() ||
                                 ((costs(i) > 0 ? bounds[i].lower : bounds[i].upper) && magnitude(costs(i)) > least);
            held.push_back(!is_held ? lp::Place::basic : costs(i) > 0 ? lp::Place::at_lower : lp::Place::at_upper);
        }
    }

    [[nodiscard]] static bool basis_shows_one_optimum(const OptimalFace<Scalar>& face) {
        const auto stays = [](lp::Place place, lp::Place held) {
            return place == lp::Place::basic || held != lp::Place::basic;
        };
        return std::ranges::equal(face.basis, face.held, stays) && !face.basis.empty();
    }

    void restrict(const OptimalFace<Scalar>& face, bool on) {
        OwnLp<Scalar>& lp = oracle_.support_lp();
        face.for_each_held(form_, [&](Index k, const Bounds<Scalar>& bounds) {
            if (!bounds.is_fixed()) {
                const Bounds<Scalar> wanted = on ? face.narrowed(k, bounds) : bounds;
                k < form_.column_count() ? lp.set_column_bounds(k, wanted)
                                         : lp.set_row_bounds(k - form_.column_count(), wanted);
            }
        });
    }

    bool finds_more_movable(const Vector<Scalar>& x) {
        std::vector<Row> others;
        for (Index k = 0; k < x.size(); ++k) {
            if (!moves_[k]) {
                others.push_back({{k, Scalar(1)}});
            }
        }
        const auto has_found = [&] { return std::ranges::count(moves_, false) < std::ssize(others); };
        push_on(others, x, has_found);
        return has_found();
    }

    /// A generic combination of rows is constant on the face only if each of them is. That is no proof, so rationals go
    /// on with one row at a time.
    template <class Found>
    void push_on(const std::vector<Row>& rows, const Vector<Scalar>& x, Found has_moved) {
        const auto push_both_ways = [&](std::size_t first, std::size_t last) {
            Vector<Scalar> cost = Vector<Scalar>::Zero(form_.column_count());
            for (std::size_t i = first; i < last; ++i) {
                for (const auto& [k, factor] : rows[i]) {
                    cost(form_.decisions[k]) += generic_number<Scalar>(static_cast<Index>(i)) * factor;
                }
            }
            for (int sense = 1; sense >= -1 && !has_moved() && !is_zero(largest_entry(cost)); sense -= 2) {
                push(cost * Scalar(sense), x);
            }
        };
        push_both_ways(0, rows.size());
        for (std::size_t i = 0; is_exact<Scalar> && rows.size() > 1 && i < rows.size() && !has_moved(); ++i) {
            push_both_ways(i, i + 1);
        }
    }

    void push(const Vector<Scalar>& cost, const Vector<Scalar>& x) {
        OwnLp<Scalar>& lp = oracle_.support_lp();
        lp.set_cost(cost);
        const lp::Status status = oracle_.solve_roughly(lp);
        if (status == lp::Status::infeasible) {
            throw NumericalError("an optimal face appears to be empty");
        }
        if constexpr (!is_exact<Scalar>) {
            if (status == lp::Status::optimal && !is_clear_news(x, form_.decision(lp.point()))) {
                lp.certify(oracle_.allowed_error());
            }
        }
        Vector<Scalar> step = status == lp::Status::optimal ? Vector<Scalar>(form_.decision(lp.point()) - x)
                                                            : normalized(form_.decision(lp.ray()));
        const Scalar same = decision_tolerance(tolerance::same, form_);
        for (Index k = 0; k < x.size(); ++k) {
            step(k) = is_near(x(k), Scalar(x(k) + step(k)), same) ? Scalar(0) : step(k);
            moves_[k] = moves_[k] || !is_zero(step(k));
        }
        link_moves_ = link_moves_ || structure_.is_changed_by(step, x);
    }

    /// Such a move needs no proof, since it is safe to take too much for movable.
    [[nodiscard]] bool is_clear_news(const Vector<double>& x, const Vector<double>& other) const
        requires(!is_exact<Scalar>) {
        if (!link_moves_) {
            return !is_near(structure_.link_of(x), structure_.link_of(other), tolerance::elsewhere);
        }
        return std::ranges::any_of(first_indices(x.size()), [&](Index k) {
            return !moves_[k] && !is_near(x(k), other(k), tolerance::elsewhere);
        });
    }

    Oracle<Scalar>& oracle_;
    const StandardForm<Scalar>& form_;
    const Structure<Scalar>& structure_;
    std::vector<Index> all_columns_;
    std::vector<bool> moves_; ///< by decision
    bool link_moves_ = false;
};

} // namespace setopt::detail
