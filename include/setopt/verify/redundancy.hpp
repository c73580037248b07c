#pragma once

// That a claimed polyhedron lists nothing twice, and nothing that the rest implies. A true vertex can stand out by less
// than the rounding of its coordinates. So a rounded item is refuted only if rounding cannot be the cause. If it may
// be, the question is left open, unless the item is part of a feature that is itself too small to matter.

#include <setopt/verify/lists.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace setopt::detail::verification {

template <Number Scalar>
class RedundancyCheck {
public:
    RedundancyCheck(const ListCheck<Scalar>& lists, Crew& crew)
        : lists_(lists), contacts_(lists.contacts()), shape_(contacts_.shape), crew_(crew) {}

    void run() const {
        check_generators();
        for (Index f = 0; f < contacts_.facet_count(); ++f) {
            check_facet(f);
        }
    }

private:
    [[nodiscard]] std::string accusation(Index g) const {
        return shape_.generator_text(g) + " is redundant: it is listed twice, or is not extreme";
    }

    void check_generators() const {
        std::vector<bool> is_extreme(static_cast<std::size_t>(contacts_.generators.rows()));
        const std::vector<bool> in_hull = lists_.hull().extreme_generators();
        for (Index k = 0; k < std::ssize(in_hull); ++k) {
            is_extreme[lists_.generator_of(k)] = in_hull[k];
        }
        const IndexSet all_facets = first_indices(contacts_.facet_count());
        for (Index g = 0; g < contacts_.ray_count(); ++g) {
            const bool is_vertex = g < contacts_.vertex_count();
            if (!is_vertex && all_of(all_facets, [&](Index f) { return contacts_.touches(f, g); })) {
                shape_.refute(shape_.generator_text(g) + " is zero or belongs among the lines",
                              {{}, shape_.generator(g)});
            }
            if constexpr (is_exact<Scalar>) {
                if (!is_extreme[g]) {
                    shape_.refute(accusation(g), {{}, shape_.generator(g)});
                }
            } else {
                check_rounded(g, is_extreme[g]);
            }
        }
    }

    void check_rounded(Index g, bool is_extreme) const requires(!is_exact<Scalar>) {
        const IndexSet& facets = contacts_.facets_at[g];
        const bool is_vertex = g < contacts_.vertex_count();
        IndexSet rivals = first_indices(facets.empty() ? contacts_.ray_count() : 0);
        for (const Index f : facets) {
            rivals = rivals.empty() || contacts_.near[f].size() < rivals.size() ? contacts_.near[f] : rivals;
        }
        std::erase_if(rivals, [&](Index other) {
            return other == g || other >= contacts_.ray_count() || is_vertex != (other < contacts_.vertex_count());
        });
        const auto is_twin = [&](Index other) { return is_equal(shape_.generator(other), shape_.generator(g)); };
        const auto is_close = [&](Index other) {
            const auto difference = contacts_.generators.row(other) - contacts_.generators.row(g);
            const double size = is_vertex ? 1 : contacts_.generators.row(g).cwiseAbs().maxCoeff();
            return difference.cwiseAbs().maxCoeff() <= tolerance::cluster * size;
        };
        const auto takes_its_place = [&](Index other) {
            return all_of(facets, [&](Index f) { return contacts_.touches(f, other); }) && is_flat_towards(g, other);
        };
        const bool is_inside = is_vertex && facets.empty() && !is_extreme;
        if (!is_extreme && (is_inside || any_of(rivals, is_twin) || has_short_generators())) {
            shape_.refute(accusation(g), {{}, shape_.generator(g)});
        }
        if (!any_of(rivals, is_close) && any_of(rivals, takes_its_place)) {
            crew_.leave_open(shape_.generator_text(g) + " is extreme by no more than rounding, if at all");
        }
    }

    /// Whether `other` lies within rounding of each side of the exact hull that g lies on.
    [[nodiscard]] bool is_flat_towards(Index g, Index other) const requires(!is_exact<Scalar>) {
        const bool is_point = other < contacts_.vertex_count();
        const Vector<double> y = shape_.generator(other);
        const Vector<double> from = is_point ? shape_.generator(g) : zeros<double>(y.size());
        const ShrinkingCone<double>& cone = lists_.hull().cone();
        if (sides_at_.empty()) {
            sides_at_.resize(static_cast<std::size_t>(contacts_.generators.rows()));
            for (const RayId id : cone.rays()) {
                for (const Index member : lists_.generators_on(id.slot)) {
                    sides_at_[member].push_back(id.slot);
                }
            }
        }

        return all_of(sides_at_[g], [&](Index slot) {
            const Vector<double> w = copy_of(cone.ray(static_cast<int>(slot)).data(), y.size());
            return w.dot(y - from) <= 2 * machine_epsilon * w.cwiseAbs().dot(y.cwiseAbs() + from.cwiseAbs());
        });
    }

    /// So short that they are hardly the rounding of anything else.
    [[nodiscard]] bool has_short_generators() const requires(!is_exact<Scalar>) {
        return is_short(shape_.user.vertices) && is_short(shape_.user.directions) && is_short(shape_.user.lines);
    }

    void check_facet(Index f) const {
        const IndexSet& members = contacts_.near[f];
        const std::string claim = " is redundant: the other facets imply it";
        if (members.empty() || members.front() >= contacts_.vertex_count()) {
            shape_.refute(shape_.facet_text(f) + claim);
        }
        const auto is_as_close = [&](Index other) {
            return other != f && all_of(members, [&](Index g) { return contacts_.touches(other, g); });
        };
        const auto surely_implies = [&](Index other) {
            const auto is_on_both = [&](Index g) {
                return is_zero(contacts_.exact_slack(f, g)) && is_zero(contacts_.exact_slack(other, g));
            };
            return is_as_close(other) && (is_equal(row_of(shape_.user.facets, f), row_of(shape_.user.facets, other)) ||
                                          all_of(members, is_on_both));
        };
        if (contacts_.any_facet_near(members, is_as_close)) {
            if (contacts_.any_facet_near(members, surely_implies)) {
                shape_.refute(shape_.facet_text(f) + claim);
            }
            crew_.leave_open(shape_.facet_text(f) + " cuts off no more than rounding does, if anything");
        }
    }

    const ListCheck<Scalar>& lists_;
    const Contacts<Scalar>& contacts_;
    const Shape<Scalar>& shape_;
    Crew& crew_;
    mutable std::vector<IndexSet> sides_at_; ///< the slots of the hull at each generator, once needed
};

} // namespace setopt::detail::verification
