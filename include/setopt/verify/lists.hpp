#pragma once

// That the two representations of a claimed polyhedron describe one set, and list nothing twice. The problem plays no
// part here. Generators are rows (y, h) and facets rows (w, -t), so that both describe a cone.

#include <setopt/enumeration/cdd.hpp>
#include <setopt/polyhedron/cone_program.hpp>
#include <setopt/verify/shape.hpp>

#include <algorithm>
#include <optional>
#include <vector>

namespace setopt::detail::verification {

using rows::first_indices;
using rows::IndexSet;

inline std::vector<IndexSet> transposed(const std::vector<IndexSet>& sets, Index size) {
    std::vector<IndexSet> holders(static_cast<std::size_t>(size));
    for (Index i = 0; i < std::ssize(sets); ++i) {
        for (const Index element : sets[i]) {
            holders[element].push_back(i);
        }
    }
    return holders;
}

/// Whether one of `count` sets that may hold all the `elements` passes `test`. Only those of the rarest element can.
template <class Test>
bool any_holder(const IndexSet& elements, const std::vector<IndexSet>& holders, Index count, Test test) {
    const IndexSet all = first_indices(elements.empty() ? count : 0);
    const IndexSet* candidates = elements.empty() ? &all : &holders[elements.front()];
    for (const Index element : elements) {
        candidates = holders[element].size() < candidates->size() ? &holders[element] : candidates;
    }
    return std::any_of(candidates->begin(), candidates->end(), test);
}

template <Number Scalar>
class ListCheck {
public:
    explicit ListCheck(const Shape<Scalar>& shape)
        : shape_(shape), q_(shape.axes.unit.size()), generators_(rows::normalized(generator_rows(shape.own))),
          normals_(rows::normalized(rows::stack(with_last_negated(shape.own.facets), above_infinity<Scalar>(q_)))),
          near_(rows::incidence(normals_, generators_, shape.precision.claim())), on_(near_.size()) {}

    void run() {
        check_form();
        check_generators_inside();
        check_generators_fill();
        check_irredundant();
    }

    /// `listed` has the vertices and directions on each facet.
    void check_incidence(const std::vector<IndexSet>& listed) const {
        expect_count<Scalar>("incidence", "lists", std::ssize(listed), facet_count());
        for (Index f = 0; f < facet_count(); ++f) {
            const IndexSet& members = listed[f];
            for (auto g = members.begin(); g != members.end(); ++g) {
                if (*g < 0 || *g >= ray_count() || (g != members.begin() && *g <= g[-1])) {
                    refute<Scalar>(Claim::form, "incidence does not list vertices and directions in ascending order");
                }
                if (!std::binary_search(near_[f].begin(), near_[f].end(), *g)) {
                    refute_incidence("puts", *g, f);
                }
            }
            for (const Index g : near_[f]) {
                if (g < ray_count() && slack(f, g) <= distinct() &&
                    !std::binary_search(members.begin(), members.end(), g)) {
                    refute_incidence("fails to put", g, f);
                }
            }
        }
    }

private:
    [[nodiscard]] Index facet_count() const { return normals_.rows() - 1; }
    [[nodiscard]] Index ray_count() const { return shape_.own.vertices.rows() + shape_.own.directions.rows(); }
    [[nodiscard]] Scalar slack(Index f, Index g) const { return normals_.row(f).dot(generators_.row(g)); }
    [[nodiscard]] Scalar room() const { return tolerance::of<Scalar>(shape_.precision.claim()); }
    [[nodiscard]] Scalar distinct() const { return tolerance::of<Scalar>(shape_.precision.distinct()); }

    [[noreturn]] void refute_incidence(const std::string& verb, Index g, Index f) const {
        refute<Scalar>(Claim::incidence,
                       "incidence " + verb + " " + shape_.generator_text(g) + " on " + shape_.facet_text(f),
                       {{}, shape_.generator(g)});
    }

    void check_form() const {
        if (shape_.own.vertices.rows() == 0) {
            shape_.refute(shape_.name + " has no vertex, but is not empty");
        }
        if (shape_.own.equations.rows() > 0) {
            shape_.refute(shape_.name + " lists an equation, but has an interior since the cone has");
        }
        if (rows::Span<Scalar>(shape_.own.lines, shape_.precision.claim()).rank() < shape_.own.lines.rows()) {
            shape_.refute("the lines of " + shape_.name + " are not independent");
        }
    }

    void check_generators_inside() {
        for (Index f = 0; f < normals_.rows(); ++f) {
            for (const Index g : near_[f]) {
                const Scalar own = slack(f, g);
                if (own < -room()) {
                    shape_.refute(shape_.generator_text(g) + " violates " + shape_.facet_text(f),
                                  {{}, shape_.generator(g)});
                }
                if (own <= tolerance::of<Scalar>(shape_.precision.incidence())) {
                    on_[f].push_back(g);
                }
            }
        }
        holders_ = transposed(on_, generators_.rows());
    }

    /// Many small hulls are far quicker than a large one, so this goes facet by facet. A missing facet would have a
    /// listed neighbour. By Balinski's theorem that stays so without any d - 1 facets of a d-polytope: the largest.
    void check_generators_fill() {
        const Index spare = q_ - shape_.own.lines.rows() - 1;
        if (spare < 1 || facet_count() < q_ || ray_count() <= 2 * q_ + 2) {
            check_face(std::nullopt, first_indices(generators_.rows()));
            return;
        }
        IndexSet order = first_indices(normals_.rows());
        std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return on_[a].size() < on_[b].size(); });
        for (Index k = 0; k + spare < normals_.rows(); ++k) {
            check_face(order[k], on_[order[k]]);
        }
    }

    /// The `members` generate all that the inequalities allow, on this facet if one is named. Points that they miss by
    /// rounding alone join them, until each side of their hull is confirmed.
    void check_face(std::optional<Index> facet, const IndexSet& members) {
        IndexSet coordinates = first_indices(q_ + 1);
        if (facet) {
            Index steepest = 0;
            normals_.row(*facet).cwiseAbs().maxCoeff(&steepest);
            coordinates.erase(coordinates.begin() + steepest);
        }
        const double flat = shape_.precision.incidence();
        Matrix<Scalar> points = rows::normalized<Scalar>(rows::select(generators_, members)(Eigen::all, coordinates));
        for (Index known = -1; known < points.rows();) {
            known = points.rows();
            const auto hull = enumeration::Cdd::enumerate(points, {.tolerance = flat});
            const Matrix<Scalar> sides = rows::with_both_senses(hull.rays, hull.lines);
            const std::vector<IndexSet> touched = rows::incidence(sides, points, flat);
            for (Index k = 0; k < sides.rows() && known == points.rows(); ++k) {
                if (is_cut_by_a_facet(touched[k], members)) {
                    continue;
                }
                Vector<Scalar> side = Vector<Scalar>::Zero(q_ + 1);
                side(coordinates) = row_of(sides, k);
                if (const auto beyond = point_beyond(side, facet)) {
                    points = rows::stack<Scalar>(points, normalized<Scalar>((*beyond)(coordinates)).transpose());
                }
            }
            if (points.rows() > 2 * generators_.rows()) {
                throw NumericalError("rounding blurs the facets of " + shape_.name + " too much to check them");
            }
        }
    }

    /// Whether a listed facet holds these of the members but not all, and so makes the same side.
    [[nodiscard]] bool is_cut_by_a_facet(const IndexSet& positions, const IndexSet& members) const {
        IndexSet side;
        for (const Index position : positions) {
            if (position >= std::ssize(members)) {
                return false;
            }
            side.push_back(members[position]);
        }
        return any_holder(side, holders_, normals_.rows(), [&](Index f) {
            const auto is_on = [&](Index g) { return std::binary_search(on_[f].begin(), on_[f].end(), g); };
            return std::all_of(side.begin(), side.end(), is_on) && !std::all_of(members.begin(), members.end(), is_on);
        });
    }

    /// A point beyond this side that the inequalities allow. Unless the generators come close to it, it refutes them.
    std::optional<Vector<Scalar>> point_beyond(const Vector<Scalar>& side, std::optional<Index> facet) {
        if (!allowed_) {
            allowed_.emplace(normals_);
            separating_.emplace(generators_);
        }
        if (facet) {
            allowed_->make_exception(*facet, RowRole::equation);
        }
        const bool is_beyond = allowed_->minimum(side) < -room();
        const Vector<Scalar> z = allowed_->point();
        if (facet) {
            allowed_->revoke();
        }
        if (is_beyond && separating_->minimum(z) < -room()) {
            const int h = z(q_) > room() ? 1 : 0;
            const Vector<Scalar> y = shape_.axes.to_user(h == 0 ? z : scaled(z, 1 / z(q_)), h);
            shape_.refute((h == 0 ? "the direction " : "the point ") + text(y) + " satisfies all facets of " +
                              shape_.name +
                              ", but its vertices and directions do not generate it: one of the lists is incomplete",
                          {{}, y});
        }
        return is_beyond ? std::optional(z) : std::nullopt;
    }

    /// An item among the first `count` such that another, among the first `rivals`, touches all that it touches.
    template <class Slack>
    [[nodiscard]] std::optional<Index> first_redundant(const std::vector<IndexSet>& sets,
                                                       const std::vector<IndexSet>& holders, Index count, Index rivals,
                                                       Slack slack_of) const {
        for (Index i = 0; i < count; ++i) {
            const auto covers = [&](Index other) {
                const auto is_held = [&](Index k) {
                    return std::binary_search(sets[other].begin(), sets[other].end(), k);
                };
                const auto is_as_close = [&](Index k) {
                    return slack_of(other, k) <= magnitude(slack_of(i, k)) + distinct();
                };
                return other != i && other < rivals && std::all_of(sets[i].begin(), sets[i].end(), is_held) &&
                       std::all_of(sets[i].begin(), sets[i].end(), is_as_close);
            };
            if (any_holder(sets[i], holders, rivals, covers)) {
                return i;
            }
        }
        return std::nullopt;
    }

    void check_irredundant() const {
        const std::vector<IndexSet> facets_at = transposed(near_, generators_.rows());
        for (Index g = shape_.own.vertices.rows(); g < ray_count(); ++g) {
            if (std::ssize(facets_at[g]) == normals_.rows()) {
                shape_.refute(shape_.generator_text(g) + " is zero or belongs among the lines",
                              {{}, shape_.generator(g)});
            }
        }
        if (const auto g = first_redundant(facets_at, near_, ray_count(), ray_count(),
                                           [&](Index i, Index f) { return slack(f, i); })) {
            shape_.refute(shape_.generator_text(*g) + " is redundant: it is listed twice, or is not extreme",
                          {{}, shape_.generator(*g)});
        }
        for (Index f = 0; f < facet_count(); ++f) {
            if (is_zero(largest_entry<Scalar>(row_of(normals_, f).head(q_)))) {
                shape_.refute(shape_.facet_text(f) + " is redundant: it has no normal");
            }
        }
        if (const auto f = first_redundant(near_, facets_at, facet_count(), normals_.rows(),
                                           [&](Index i, Index g) { return slack(i, g); })) {
            shape_.refute(shape_.facet_text(*f) + " is redundant: the other facets imply it");
        }
    }

    const Shape<Scalar>& shape_;
    Index q_;
    Matrix<Scalar> generators_;
    Matrix<Scalar> normals_;     ///< the facets, and last h >= 0
    std::vector<IndexSet> near_; ///< for each normal, the generators that may be meant to lie on it
    std::vector<IndexSet> on_;   ///< those that surely do
    std::vector<IndexSet> holders_;
    std::optional<ConeProgram<Scalar>> allowed_;
    std::optional<ConeProgram<Scalar>> separating_;
};

} // namespace setopt::detail::verification
