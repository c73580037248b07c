#pragma once

// Checks that the two representations of a claimed polyhedron describe one set. Generators are rows (y, h), and facets
// rows (w, -t), so that both describe a cone.
//
// The convex hull of the generators is computed exactly. Its facets are called sides, to tell them from the listed
// ones. A listed facet covers a side if all generators on that side are within d of it: a point that violates the side
// by more than d then violates the facet too. So only uncovered sides need LPs.

#include <setopt/polyhedron/detail/cone_program.hpp>
#include <setopt/polyhedron/detail/exact_hull.hpp>
#include <setopt/verify/detail/claim_checker.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

namespace setopt::detail::verification {

using rows::IndexSet;

/// Which generators of a set lie on which facets, to within its accuracy.
template <Number Scalar>
class IncidenceTable {
public:
    explicit IncidenceTable(const ClaimedSet<Scalar>& given)
        : set(given), generators(generator_rows(given.own)), normals(with_last_negated(given.own.facets)) {
        const Allowance<Scalar>& allowance = set.allowance;
        if constexpr (!is_exact<Scalar>) {
            // One tolerance then serves points and directions.
            generators.bottomRows(generators.rows() - vertex_count()) *= allowance.accuracy / allowance.angle();
        }
        near = rows::incidence(normals, generators, allowance.accuracy);
        facets_at.resize(static_cast<std::size_t>(generators.rows()));
        for (Index f = 0; f < facet_count(); ++f) {
            for (const Index g : near[f]) {
                facets_at[g].push_back(f);
            }
        }
    }

    const ClaimedSet<Scalar>& set;
    Matrix<Scalar> generators;
    Matrix<Scalar> normals;
    std::vector<IndexSet> near;      ///< for each facet, the generators on it
    std::vector<IndexSet> facets_at; ///< for each generator, the facets through it

    [[nodiscard]] Index facet_count() const { return normals.rows(); }
    [[nodiscard]] Index vertex_count() const { return set.own.vertices.rows(); }
    [[nodiscard]] Index ray_count() const { return vertex_count() + set.own.directions.rows(); }
    [[nodiscard]] Scalar slack(Index f, Index g) const { return normals.row(f).dot(generators.row(g)); }
    [[nodiscard]] bool is_near(Index f, Index g) const { return std::ranges::binary_search(near[f], g); }

    /// Whether only the rounding of the printed numbers keeps the generator off the facet.
    [[nodiscard]] bool touches(Index f, Index g) const {
        if constexpr (is_exact<Scalar>) {
            return is_near(f, g);
        } else {
            const Index q = set.q();
            const Vector<double> terms = row_of(set.user.facets, f).head(q).cwiseProduct(set.generator(g));
            const double offset = g < vertex_count() ? set.user.facets(f, q) : 0;
            return std::abs(terms.sum() - offset) <= 2 * machine_epsilon * (terms.cwiseAbs().sum() + std::abs(offset));
        }
    }

    /// The slack of the printed numbers, in rationals.
    [[nodiscard]] Rational exact_slack(Index f, Index g) const {
        const Vector<Rational> facet = in<Rational>(row_of(set.user.facets, f));
        return in<Rational>(set.generator(g)).dot(facet.head(set.q())) -
               (g < vertex_count() ? facet(set.q()) : Rational(0));
    }

    /// Whether the generator violates the facet by more than the accuracy, in rationals.
    [[nodiscard]] bool is_surely_beyond(Index f, Index g) const {
        const Allowance<Scalar>& allowance = set.allowance;
        const Rational size = allowance.along(in<Rational>(row_of(set.user.facets, f).head(set.q())));
        const auto length = largest_entry(in<Rational>(set.generator(g)).cwiseQuotient(in<Rational>(allowance.unit)));
        return -exact_slack(f, g) >
               size * (g < vertex_count() ? Rational(allowance.accuracy) : Rational(allowance.angle()) * length);
    }

    /// Whether some facet through all `members` passes the test. It searches the shortest list of facets.
    template <class Test>
    [[nodiscard]] bool any_facet_near(const IndexSet& members, Test test) const {
        const Index rarest = *std::ranges::min_element(
            members, [&](Index left, Index right) { return facets_at[left].size() < facets_at[right].size(); });
        return std::ranges::any_of(facets_at[rarest], [&](Index f) {
            return std::includes(near[f].begin(), near[f].end(), members.begin(), members.end()) && test(f);
        });
    }
};

/// Recovers small fractions from doubles, whose last digits would otherwise split each degenerate face.
template <Number Scalar>
Vector<Rational> exact_generator(const ClaimedSet<Scalar>& set, Index g) {
    Vector<Rational> row(set.q() + 1);
    const Vector<Scalar> y = set.generator(g);
    for (Index i = 0; i < y.size(); ++i) {
        if constexpr (is_exact<Scalar>) {
            row(i) = y(i);
        } else {
            const std::optional<Fraction> simple = small_fraction(y(i), tolerance::roundings * machine_epsilon / 2);
            row(i) = simple && !is_short(y(i)) ? to_rational(*simple) : as_fraction(y(i));
        }
    }
    row(set.q()) = g < set.user.vertices.rows() ? 1 : 0;
    return row;
}

template <Number Scalar>
class ListCheck {
public:
    /// The set must have no equation. Refutes lists that are malformed, or whose generators violate their facets.
    ListCheck(const ClaimedSet<Scalar>& set, Heartbeat& heartbeat)
        : set_(set), incidence_(set), hull_(set.q(), heartbeat) {
        check_form();
        check_generators_inside();
        // Directions first, so that no side is made only to be removed by them.
        const Index count = incidence_.generators.rows();
        for (Index k = 0; k < count; ++k) {
            hull_.add(exact_generator(set, generator_of(k)));
        }
    }

    [[nodiscard]] const IncidenceTable<Scalar>& incidence() const { return incidence_; }
    [[nodiscard]] const ExactHull& hull() const { return hull_; }

    /// The index in the claimed set of the hull's generator k.
    [[nodiscard]] Index generator_of(Index k) const {
        return (k + incidence_.vertex_count()) % incidence_.generators.rows();
    }

    [[nodiscard]] IndexSet generators_on(int slot) const {
        IndexSet members = hull_.generators_on(slot);
        std::transform(members.begin(), members.end(), members.begin(), [&](Index k) { return generator_of(k); });
        std::ranges::sort(members);
        return members;
    }

    /// The sides of the hull that no facet covers, given how far outcomes may violate each facet. Refutes the lists if
    /// a point beyond a side satisfies all facets.
    [[nodiscard]] Vectors<Rational> uncovered_sides(const std::vector<double>& depths) {
        Vectors<Rational> sides = hull_.flat_sides();
        for (const RayId id : hull_.cone().rays()) {
            const IndexSet members = generators_on(id.slot);
            const auto covers = [&](Index f) {
                const double tolerance = set_.allowance.accuracy - (depths.empty() ? 0 : depths[f]);
                return is_exact<Scalar> || std::ranges::all_of(members, [&](Index g) {
                           return g >= incidence_.vertex_count() || approximate(incidence_.slack(f, g)) <= tolerance;
                       });
            };
            // A side without a vertex is at infinity.
            if (!members.empty() && members.front() < incidence_.vertex_count() &&
                !incidence_.any_facet_near(members, covers)) {
                sides.push_back(hull_.side(id.slot));
            }
        }
        return sides;
    }

    /// The facets allow no point beyond this side of the hull.
    void check_enclosed(const Vector<Rational>& side) {
        const Index q = set_.q();
        if (!allowed_) {
            Matrix<Rational> normals = in<Rational>(set_.user.facets);
            for (Index f = 0; f < normals.rows(); ++f) {
                normals.row(f) = set_.own_halfspace(row_of(normals, f));
            }
            allowed_.emplace(rows::normalized(rows::stack(with_last_negated(normals), above_infinity<Rational>(q))));
        }
        // A point may violate the side by the accuracy, and a direction by the angle.
        const Rational angle(set_.allowance.angle());
        Vector<Rational> cost = set_.own_halfspace(side);
        cost(q) = Rational(set_.allowance.accuracy) - angle - cost(q);
        if (allowed_->minimum(cost) < -angle) {
            const Vector<Rational>& z = allowed_->point();
            const int h = z(q) > angle ? 1 : 0;
            const Vector<Scalar> y = set_.to_user(in<Scalar>(h == 0 ? z : z / z(q)), h);
            set_.refute((h == 0 ? "the direction " : "the point ") + text(y) + " satisfies all facets of " + set_.name +
                            ", but its vertices and directions do not generate it: one of the lists is incomplete",
                        {{}, y});
        }
    }

    /// `listed` has the vertices and directions on each facet.
    void check_incidence(const std::vector<IndexSet>& listed) const {
        expect_count<Scalar>("incidence", "lists", std::ssize(listed), incidence_.facet_count());
        for (Index f = 0; f < incidence_.facet_count(); ++f) {
            const IndexSet& members = listed[f];
            for (auto g = members.begin(); g != members.end(); ++g) {
                if (*g < 0 || *g >= incidence_.ray_count() || (g != members.begin() && *g <= g[-1])) {
                    refute<Scalar>(Claim::form, "incidence does not list vertices and directions in ascending order");
                }
                if (!incidence_.is_near(f, *g)) {
                    refute_incidence("puts", *g, f);
                }
            }
            for (const Index g : incidence_.near[f]) {
                if (g < incidence_.ray_count() && !std::ranges::binary_search(members, g) && incidence_.touches(f, g)) {
                    refute_incidence("fails to put", g, f);
                }
            }
        }
    }

private:
    [[noreturn]] void refute_incidence(const std::string& verb, Index g, Index f) const {
        refute<Scalar>(Claim::incidence,
                       "incidence " + verb + " " + set_.generator_text(g) + " on " + set_.facet_text(f),
                       {{}, set_.generator(g)});
    }

    void check_form() const {
        if (set_.own.vertices.rows() == 0) {
            set_.refute(set_.name + " has no vertex, but is not empty");
        }

        if (rows::Span<Scalar>(set_.own.lines, tolerance::cancellation).rank() < set_.own.lines.rows()) {
            set_.refute("the lines of " + set_.name + " are not independent");
        }
        for (Index f = 0; f < incidence_.facet_count(); ++f) {
            if (is_zero(largest_entry(row_of(set_.user.facets, f).head(set_.q())))) {
                set_.refute(set_.facet_text(f) + " is redundant: it has no normal");
            }
        }
    }

    /// Checks that each generator satisfies each facet, to within the accuracy.
    void check_generators_inside() const {
        const auto tolerance = tolerance::of<Scalar>(2 * set_.allowance.accuracy);
        for (Index f = 0; f < incidence_.facet_count(); ++f) {
            for (const Index g : incidence_.near[f]) {
                if (incidence_.slack(f, g) < -tolerance && incidence_.is_surely_beyond(f, g)) {
                    set_.refute(set_.generator_text(g) + " violates " + set_.facet_text(f), {{}, set_.generator(g)});
                }
            }
        }
    }

    const ClaimedSet<Scalar>& set_;
    IncidenceTable<Scalar> incidence_;
    ExactHull hull_;
    std::optional<ConeProgram<Rational, CheckedLp>> allowed_;
};

/// A vertex is mostly the optimum for the sum of its facets' normals, which is the quickest way to find it.
template <Number Scalar>
void check_vertex_reached(const ClaimedSet<Scalar>& set, Index i, const IndexSet& facets,
                          ClaimChecker<Scalar>& checker) {
    const auto& [accuracy, unit] = set.allowance;
    Vector<Scalar> hint = Vector<Scalar>::Zero(facets.empty() ? 0 : set.q());
    for (const Index f : facets) {
        hint += row_of(set.own.facets, f).head(set.q()).cwiseQuotient(unit);
    }
    if (checker.reaches(set.generator(i), unit, accuracy, hint)) {
        return;
    }
    if (const auto nearest = checker.miss(set.generator(i), unit, accuracy)) {
        set.refute(set.generator_text(i) + " cannot be reached; the nearest point that can is " + text(*nearest),
                   {{}, set.generator(i)});
    }
}

/// No outcome lies beyond a side of the hull that no facet covers.
template <Number Scalar>
void check_side(const ClaimedSet<Scalar>& set, const Vector<Rational>& side, const StatedGap<Scalar>& stated_gap,
                ClaimChecker<Scalar>& checker) {
    checker.depth(side, stated_gap, set, [&] { return "the hull of the vertices and directions of " + set.name; });
}

} // namespace setopt::detail::verification
