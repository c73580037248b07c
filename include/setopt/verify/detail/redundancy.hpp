#pragma once

// Checks that a claimed polyhedron lists nothing twice, and nothing that the rest implies. A true vertex can look
// redundant after rounding, so an item is refuted only if rounding cannot be the cause. Otherwise the claim stays
// undecided, unless the item belongs to a feature that is itself too small to matter.

#include <setopt/core/detail/vectors.hpp>
#include <setopt/verify/detail/lists.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace setopt::detail::verification {

template <Number Scalar>
class RedundancyCheck {
public:
    RedundancyCheck(const ListCheck<Scalar>& lists, Scheduler& scheduler)
        : lists_(lists), incidence_(lists.incidence()), set_(incidence_.set), scheduler_(scheduler) {}

    void run() const {
        check_generators();
        for (Index f = 0; f < incidence_.facet_count(); ++f) {
            check_facet(f);
        }
    }

private:
    [[nodiscard]] std::string accusation(Index g) const {
        return set_.generator_text(g) + " is redundant: it is listed twice, or is not extreme";
    }

    void check_generators() const {
        std::vector<bool> is_extreme(static_cast<std::size_t>(incidence_.generators.rows()));
        const std::vector<bool> in_hull = lists_.hull().extreme_generators();
        for (Index k = 0; k < std::ssize(in_hull); ++k) {
            is_extreme[lists_.generator_of(k)] = in_hull[k];
        }
        const IndexSet all_facets = first_indices(incidence_.facet_count());
        for (Index g = 0; g < incidence_.ray_count(); ++g) {
            const bool is_vertex = g < incidence_.vertex_count();
            if (!is_vertex && std::ranges::all_of(all_facets, [&](Index f) { return incidence_.touches(f, g); })) {
                set_.refute(set_.generator_text(g) + " is zero or belongs among the lines", {{}, set_.generator(g)});
            }
            if constexpr (is_exact<Scalar>) {
                if (!is_extreme[g]) {
                    set_.refute(accusation(g), {{}, set_.generator(g)});
                }
            } else {
                check_rounded(g, is_extreme[g]);
            }
        }
    }

    void check_rounded(Index g, bool is_extreme) const requires(!is_exact<Scalar>) {
        const IndexSet& facets = incidence_.facets_at[g];
        const bool is_vertex = g < incidence_.vertex_count();
        IndexSet rivals = first_indices(facets.empty() ? incidence_.ray_count() : 0);
        for (const Index f : facets) {
            rivals = rivals.empty() || incidence_.near[f].size() < rivals.size() ? incidence_.near[f] : rivals;
        }
        erase_where(rivals, [&](Index other) {
            return other == g || other >= incidence_.ray_count() || is_vertex != (other < incidence_.vertex_count());
        });
        const auto is_twin = [&](Index other) { return set_.generator(other) == set_.generator(g); };
        const auto is_close = [&](Index other) {
            const auto difference = incidence_.generators.row(other) - incidence_.generators.row(g);
            const double size = is_vertex ? 1 : incidence_.generators.row(g).cwiseAbs().maxCoeff();
            return difference.cwiseAbs().maxCoeff() <= tolerance::cluster * size;
        };
        const auto takes_its_place = [&](Index other) {
            return std::ranges::all_of(facets, [&](Index f) { return incidence_.touches(f, other); }) &&
                   is_flat_towards(g, other);
        };
        const bool is_inside = is_vertex && facets.empty() && !is_extreme;
        if (!is_extreme && (is_inside || std::ranges::any_of(rivals, is_twin) || has_short_generators_)) {
            set_.refute(accusation(g), {{}, set_.generator(g)});
        }
        if (!std::ranges::any_of(rivals, is_close) && std::ranges::any_of(rivals, takes_its_place)) {
            scheduler_.leave_open(set_.generator_text(g) + " is extreme by no more than rounding, if at all");
        }
    }

    /// Whether `other` lies within rounding of each side of the exact hull that g lies on.
    [[nodiscard]] bool is_flat_towards(Index g, Index other) const requires(!is_exact<Scalar>) {
        const bool is_point = other < incidence_.vertex_count();
        const Vector<double> y = set_.generator(other);
        const Vector<double> from = is_point ? set_.generator(g) : Vector<double>::Zero(y.size());
        const ShrinkingCone<double>& cone = lists_.hull().cone();
        if (sides_at_.empty()) {
            sides_at_.resize(static_cast<std::size_t>(incidence_.generators.rows()));
            for (const RayId id : cone.rays()) {
                for (const Index member : lists_.generators_on(id.slot)) {
                    sides_at_[member].push_back(id.slot);
                }
            }
        }

        return std::ranges::all_of(sides_at_[g], [&](Index slot) {
            const Vector<double> w = Vector<double>::Map(cone.ray(static_cast<int>(slot)).data(), y.size());
            return w.dot(y - from) <= 2 * machine_epsilon * w.cwiseAbs().dot(y.cwiseAbs() + from.cwiseAbs());
        });
    }

    /// Whether the generators have so few digits that they are unlikely to be rounded.
    [[nodiscard]] bool has_short_generators() const {
        if constexpr (is_exact<Scalar>) {
            return true;
        } else {
            return is_short(set_.user.vertices) && is_short(set_.user.directions) && is_short(set_.user.lines);
        }
    }

    void check_facet(Index f) const {
        const IndexSet& members = incidence_.near[f];
        const std::string claim = " is redundant: the other facets imply it";
        if (members.empty() || members.front() >= incidence_.vertex_count()) {
            set_.refute(set_.facet_text(f) + claim);
        }
        const auto is_as_close = [&](Index other) {
            return other != f && std::ranges::all_of(members, [&](Index g) { return incidence_.touches(other, g); });
        };
        const auto surely_implies = [&](Index other) {
            const auto is_on_both = [&](Index g) {
                return is_zero(incidence_.exact_slack(f, g)) && is_zero(incidence_.exact_slack(other, g));
            };
            return is_as_close(other) && (row_of(set_.user.facets, f) == row_of(set_.user.facets, other) ||
                                          std::ranges::all_of(members, is_on_both));
        };
        if (incidence_.any_facet_near(members, is_as_close)) {
            if (incidence_.any_facet_near(members, surely_implies)) {
                set_.refute(set_.facet_text(f) + claim);
            }
            scheduler_.leave_open(set_.facet_text(f) + " cuts off no more than rounding does, if anything");
        }
    }

    const ListCheck<Scalar>& lists_;
    const IncidenceTable<Scalar>& incidence_;
    const ClaimedSet<Scalar>& set_;
    Scheduler& scheduler_;
    bool has_short_generators_ = has_short_generators();
    mutable std::vector<IndexSet> sides_at_; ///< the slots of the hull at each generator, once needed
};

} // namespace setopt::detail::verification
