#pragma once

#include <setopt/set/detail/search/optimal_face.hpp>
#include <setopt/set/detail/value/structure.hpp>
#include <setopt/vector/detail/oracle/scalar_lp.hpp>

#include <algorithm>
#include <vector>

namespace setopt::detail {

/// Minimizes weighted sums, and finds which decisions can move on their optimal faces. It has an LP of its own, since
/// it changes that LP's bounds and costs. After an exception it must not be used.
template <Number Scalar>
class FaceFinder {
public:
    FaceFinder(const Workspace<Scalar>& space, const Structure<Scalar>& structure, const lp::Basis& start = {})
        : lp(space), space_(space), form_(space.form), structure_(structure), rows_(form_.program.rows),
          columns_(form_.program.columns) {
        lp.set_basis(start);
    }

    ScalarLp<Scalar> lp;

    /// Replaces the bounds of the first rows and columns.
    void set_bounds(const std::vector<Bounds<Scalar>>& rows, const std::vector<Bounds<Scalar>>& columns) {
        for (Index i = 0; i < std::ssize(rows); ++i) {
            if (rows[i] != rows_[i]) {
                lp.set_row_bounds(i, rows_[i] = rows[i]);
            }
        }
        for (Index j = 0; j < std::ssize(columns); ++j) {
            if (columns[j] != columns_[j]) {
                lp.set_column_bounds(j, columns_[j] = columns[j]);
            }
        }
    }

    /// Returns whether there is a minimum.
    bool minimize(const Vector<Scalar>& w) {
        lp.set_weights(weight_ = normalized(w));
        return lp.solve() == lp::Status::optimal;
    }

    /// Refines the duals of a wide LP. Among nearly parallel rows, an almost optimal basis can give the wrong face.
    void sharpen_face() {
        if (form_.conditioning.is_wide) {
            lp.sharpen_point_and_duals();
        }
    }

    /// An optimum that is right to its last digits, since next to a big M a value depends on those. It must exist.
    Vector<Scalar> sharp_optimum(const Vector<Scalar>& w) {
        lp.set_weights(weight_ = normalized(w));
        lp.solve_to_optimum();
        lp.certify_point(space_.allowed_error(), form_.conditioning.is_sensitive);
        lp.pin_point(space_.allowed_error());
        lp.sharpen_point();
        sharpen_face();
        return lp.point();
    }

    /// The optimal face of the last weighted sum. x is the decision of its optimum.
    OptimalFace<Scalar> of_last_optimum(const Vector<Scalar>& x) {
        OptimalFace<Scalar> face = examine(x);
        face.movable = first_indices(link_moves_ ? x.size() : 0);
        erase_where(face.movable, [&](Index k) { return !moves_[k]; });
        return link_moves_ ? face : OptimalFace<Scalar>();
    }

private:
    using Row = typename Structure<Scalar>::Row;

    /// Finds whether the link varies on the face. If so, also finds all entries of x that vary.
    OptimalFace<Scalar> examine(const Vector<Scalar>& x) {
        OptimalFace<Scalar> face{{}, {}, lp.basis()};
        mark_held(reduced_costs(form_, weight_, lp.duals(), all_columns_), columns_, face.held);
        mark_held(lp.duals(), rows_, face.held);
        moves_.assign(form_.decisions.size(), false);
        link_moves_ = false;
        if (!basis_shows_one_optimum(face)) {
            restrict(face, true);
            probe_rows(structure_.link, x, [&] { return link_moves_; });
            if (link_moves_) {
                find_movable(x, face);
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
        face.for_each_held(rows_, columns_, [&](Index k, const Bounds<Scalar>& bounds) {
            if (!bounds.is_fixed()) {
                const Bounds<Scalar> wanted = on ? face.narrowed(k, bounds) : bounds;
                k < form_.column_count() ? lp.set_column_bounds(k, wanted)
                                         : lp.set_row_bounds(k - form_.column_count(), wanted);
            }
        });
    }

    /// An LP may show only one more decision to move. So after many LPs, all that the face does not hold count as
    /// movable.
    void find_movable(const Vector<Scalar>& x, const OptimalFace<Scalar>& face) {
        constexpr Index most_lps = 64;
        std::vector<Row> open;
        for (Index k = 0; k < x.size(); ++k) {
            if (face.held[form_.decisions[k]] == lp::Place::basic) {
                open.push_back({{k, Scalar(1)}});
            }
        }
        const auto moves = [&](const Row& row) -> bool { return moves_[row.front().first]; };
        lps_ = 0;
        for (std::erase_if(open, moves); !open.empty() && lps_ < most_lps;) {
            probe_rows(open, x, [&] { return lps_ >= most_lps || std::ranges::any_of(open, moves); });
            if (std::erase_if(open, moves) == 0 && lps_ < most_lps) {
                return;
            }
        }
        for (const Row& row : open) {
            moves_[row.front().first] = true;
        }
    }

    /// Minimizes and maximizes a generic combination of the rows over the face. If that is constant, each row almost
    /// surely is. Rationals need a proof, and go on with one row at a time.
    template <class Found>
    void probe_rows(const std::vector<Row>& rows, const Vector<Scalar>& x, Found has_moved) {
        const auto probe_both_ways = [&](std::size_t first, std::size_t last) {
            Vector<Scalar> cost = Vector<Scalar>::Zero(form_.column_count());
            for (std::size_t i = first; i < last; ++i) {
                for (const auto& [k, factor] : rows[i]) {
                    cost(form_.decisions[k]) += generic_number<Scalar>(static_cast<Index>(i)) * factor;
                }
            }
            for (int sense = 1; sense >= -1 && !has_moved() && !is_zero(largest_entry(cost)); sense -= 2) {
                optimize_on_face(cost * Scalar(sense), x);
            }
        };
        probe_both_ways(0, rows.size());
        for (std::size_t i = 0; is_exact<Scalar> && rows.size() > 1 && i < rows.size() && !has_moved(); ++i) {
            probe_both_ways(i, i + 1);
        }
    }

    void optimize_on_face(const Vector<Scalar>& cost, const Vector<Scalar>& x) {
        ++lps_;
        lp.set_cost(cost);
        const lp::Status status = lp.solve_roughly();
        if (status == lp::Status::infeasible) {
            throw NumericalError("an optimal face appears to be empty");
        }
        if constexpr (!is_exact<Scalar>) {
            if (status == lp::Status::optimal && !is_clear_move(x, form_.decision(lp.point()))) {
                lp.certify(space_.allowed_error());
            }
        }
        Vector<Scalar> step = status == lp::Status::optimal ? Vector<Scalar>(form_.decision(lp.point()) - x)
                                                            : normalized(form_.decision(lp.ray()));
        const Scalar same = decision_tolerance(tolerance::same, space_.scale);
        for (Index k = 0; k < x.size(); ++k) {
            step(k) = is_near(x(k), Scalar(x(k) + step(k)), same) ? Scalar(0) : step(k);
            moves_[k] = moves_[k] || !is_zero(step(k));
        }
        link_moves_ = link_moves_ || structure_.is_changed_by(step, x);
    }

    /// Whether the move is too large to need certifying. Marking too many entries as movable is safe.
    [[nodiscard]] bool is_clear_move(const Vector<double>& x, const Vector<double>& other) const
        requires(!is_exact<Scalar>) {
        if (!link_moves_) {
            return !is_near(structure_.link_of(x), structure_.link_of(other), tolerance::elsewhere);
        }
        return std::ranges::any_of(first_indices(x.size()), [&](Index k) {
            return !moves_[k] && !is_near(x(k), other(k), tolerance::elsewhere);
        });
    }

    const Workspace<Scalar> space_;
    const StandardForm<Scalar>& form_;
    const Structure<Scalar>& structure_;
    std::vector<Bounds<Scalar>> rows_;
    std::vector<Bounds<Scalar>> columns_;
    std::vector<Index> all_columns_ = first_indices(form_.column_count());
    Vector<Scalar> weight_;
    std::vector<bool> moves_; ///< by decision
    bool link_moves_ = false;
    Index lps_ = 0;
};

} // namespace setopt::detail
