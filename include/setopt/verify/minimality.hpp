#pragma once

// The paper's test of minimality (its Lemma 4.1), and the value that it needs.

#include <setopt/enumeration/cdd.hpp>
#include <setopt/verify/shape.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail::verification {

/// The set of all outcomes, by growing the hull of those found until no outcome lies beyond one of its facets.
template <Number Scalar>
Description<Scalar> find_outcomes(Outcomes<Scalar>& outcomes) {
    const Model<Scalar>& model = outcomes.model();
    const Index q = model.q();
    const enumeration::Settings settings{.tolerance = model.precision.incidence()};
    const Vector<Scalar> start = outcomes.nearest_outcome(Vector<Scalar>::Zero(q));
    Matrix<Scalar> found = rows::stack(homogenized(model.generators, 0), homogenized<Scalar>(start.transpose(), 1));
    Matrix<Scalar> confirmed(0, q + 1);
    while (true) {
        const Index known = found.rows();
        found = rows::normalized(found);
        const DualPair<Scalar> hull = dualize_by<enumeration::Cdd>(found, settings);
        Description<Scalar> lists = dehomogenized(hull.given, hull.dual);
        const Scalar radius = radius_of(lists.vertices);
        for (Index i = 0; i < lists.facets.rows(); ++i) {
            const Vector<Scalar> facet = row_of(lists.facets, i);
            const auto passes = [&](Index k) {
                return found.row(k).head(q).dot(facet.head(q)) < facet(q) * found(k, q) - model.room();
            };
            bool is_settled = find_row(confirmed, facet, tolerance::of<Scalar>(settings.tolerance)).has_value();
            for (Index k = known; k < found.rows() && !is_settled; ++k) {
                is_settled = passes(k);
            }
            if (is_settled) {
                continue;
            }
            if (const auto beyond = outcomes.below(facet.head(q), facet(q), radius)) {
                if (find_row(found, row_of(rows::normalized(homogenized<Scalar>(beyond->y.transpose(), beyond->h)), 0),
                             tolerance::of<Scalar>(settings.tolerance))) {
                    throw NumericalError("the hull of a value does not hold the points that it was built from");
                }
                found = rows::stack(found, homogenized<Scalar>(beyond->y.transpose(), beyond->h));
            } else {
                confirmed = rows::stack<Scalar>(confirmed, facet.transpose());
            }
        }
        if (found.rows() == known) {
            return lists;
        }
    }
}

/// Looks for a decision whose value holds all vertices of a given one and passes one of its facets. The paper's LP has
/// a copy of the graph for each vertex. Here a copy is added only when the LP's decision misses that vertex, since an
/// LP with fewer copies that finds nothing is proof enough.
template <Number Scalar>
class Rivalry {
public:
    /// Vertex `first` of the value is the one most likely to pin the decision down.
    Rivalry(Outcomes<Scalar>& outcomes, const Description<Scalar>& value, Index first)
        : outcomes_(outcomes), model_(outcomes.model()), value_(value), copied_{first} {
        rebuild();
    }

    /// A point of the graph, whose decision is better, with an outcome that the given value lacks.
    std::optional<Finding<Scalar>> find_better() {
        const Index q = model_.q();
        for (Index f = 0; f < value_.facets.rows(); ++f) {
            const Vector<Scalar> w = row_of(value_.facets, f).head(q);
            while (auto rival = best_along(w, value_.facets(f, q))) {
                const std::optional<Index> missed = most_missed(rival->u(model_.decisions));
                if (!missed) {
                    return rival;
                }
                copied_.push_back(*missed);
                rebuild();
            }
        }
        return std::nullopt;
    }

private:
    std::optional<Finding<Scalar>> best_along(const Vector<Scalar>& w, const Scalar& t) {
        lp_->set_cost(model_.cost(w, size_));
        const Scalar gain = t - lp_->minimum();
        Finding<Scalar> found{lp_->point(), model_.outcome(lp_->point())};
        const auto least = tolerance::of<Scalar>(tolerance::clear_gain * model_.precision.claim());
        return gain > least * std::max<Scalar>(1, largest_entry(found.y)) ? std::optional(std::move(found))
                                                                          : std::nullopt;
    }

    std::optional<Index> most_missed(const Vector<Scalar>& x) {
        outcomes_.fix(outcomes_.nearest_decision(x));
        std::optional<Index> worst;
        auto farthest = tolerance::of<Scalar>(tolerance::incidence);
        for (Index i = 0; i < value_.vertices.rows(); ++i) {
            if (std::find(copied_.begin(), copied_.end(), i) == copied_.end()) {
                const Vector<Scalar> vertex = row_of(value_.vertices, i);
                if (Scalar miss = largest_entry(moved(outcomes_.nearest_outcome(vertex), -1, vertex));
                    miss > farthest) {
                    farthest = std::move(miss);
                    worst = i;
                }
            }
        }
        return worst;
    }

    /// The first copy carries the cost. A larger value is larger next to the vertices too, so a box around them bounds
    /// the LP and loses nothing.
    void rebuild() {
        const lp::Program<Scalar>& graph = model_.graph;
        lp::Program<Scalar> program = graph;
        const Scalar radius = 2 * radius_of(value_.vertices) + 1;
        std::fill(program.rows.end() - model_.q(), program.rows.end(), Bounds<Scalar>::between(-radius, radius));
        std::vector<bool> is_shared(graph.columns.size());
        for (const Index j : model_.decisions) {
            is_shared[j] = true;
        }
        std::vector<Eigen::Triplet<Scalar, Index>> entries;
        for (Index copy = 0; copy <= std::ssize(copied_); ++copy) {
            for (Index j = 0; j < graph.A.cols(); ++j) {
                const bool is_new = copy > 0 && !is_shared[j];
                for (typename SparseMatrix<Scalar>::InnerIterator entry(graph.A, j); entry; ++entry) {
                    entries.emplace_back(copy * graph.A.rows() + entry.row(), is_new ? std::ssize(program.columns) : j,
                                         entry.value());
                }
                if (is_new) {
                    program.columns.push_back(graph.columns[j]);
                }
            }
        }
        for (const Index vertex : copied_) {
            program.rows.insert(program.rows.end(), graph.rows.begin(), graph.rows.end() - model_.q());
            for (Index i = 0; i < model_.q(); ++i) {
                program.rows.push_back(Bounds<Scalar>::fixed(value_.vertices(vertex, i)));
            }
        }
        program.A.resize(std::ssize(program.rows), std::ssize(program.columns));
        program.A.setFromTriplets(entries.begin(), entries.end());
        replace_lp(std::move(program));
    }

    /// The old copies keep their basis.
    void replace_lp(lp::Program<Scalar> program) {
        lp::Basis basis = lp_ ? lp_->basis() : lp::Basis();
        const Index rows = program.A.rows();
        const Index old_size = std::exchange(size_, program.A.cols());
        lp_.emplace(std::move(program));
        if (!basis.empty()) {
            basis.insert(basis.begin() + old_size, static_cast<std::size_t>(size_ - old_size), lp::Place::at_lower);
            basis.resize(static_cast<std::size_t>(size_ + rows), lp::Place::basic);
            lp_->set_basis(basis);
        }
    }

    Outcomes<Scalar>& outcomes_;
    const Model<Scalar>& model_;
    const Description<Scalar>& value_;
    std::vector<Index> copied_;
    std::optional<CheckedLp<Scalar>> lp_;
    Index size_ = 0;
};

} // namespace setopt::detail::verification
