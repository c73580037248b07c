#pragma once

// Randomized incremental construction (Clarkson and Shor, 1989). The rows come in random order, and each one that waits
// knows a ray that it cuts off. If another cut removes that ray, the row is either redundant, or it cuts off a ray on
// that cut too. So no row searches the whole cone, and in few dimensions m rows take about m log m steps.

#include <setopt/enumeration/detail/double_description.hpp>

#include <algorithm>
#include <concepts>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A cone of this dimension or less has about as many rays as facets, whatever the order of its cuts.
inline constexpr Index few_dimensions = 4;

/// The same on every run.
inline std::vector<Index> shuffled_indices(Index count) {
    return sorted_indices(count,
                          [](Index i, Index k) { return generic_number<double>(i) < generic_number<double>(k); });
}

/// Cuts a new cone by all rows of H. Returns the row of each of its cuts; the other rows are implied by those.
template <std::same_as<Rational> Scalar>
std::vector<Index> cut_in_random_order(DoubleDescription<Scalar>& cone, const Matrix<Scalar>& H) {
    std::vector<Index> taken;
    Vectors<Scalar> cuts(static_cast<std::size_t>(H.rows()));
    std::vector<Index> waiting;
    // The lines go first, since a cut through one moves all rays.
    for (const Index i : shuffled_indices(H.rows())) {
        make_primitive(entries(cuts[i] = H.row(i).transpose()));
        const auto is_cut = [&](const Vector<Scalar>& line) {
            return !is_zero(primitive_dot(entries(cuts[i]), entries(line)));
        };
        const bool cuts_a_line = std::ranges::any_of(cone.lines(), is_cut) && cone.cut(cuts[i], {});
        (cuts_a_line ? taken : waiting).push_back(i);
    }

    std::vector<RayId> cut_off(cuts.size());
    std::vector<std::vector<Index>> rows_at; // by slot: those that cut its ray off
    const auto place = [&](Index i, const std::vector<int>& slots) {
        for (const int slot : slots) {
            beat(cone.heartbeat(), 20 * cone.dimension());
            if (primitive_dot(entries(cuts[i]), cone.ray(slot)) < 0) {
                cut_off[i] = cone.ray_in(slot);
                rows_at.resize(std::max(rows_at.size(), static_cast<std::size_t>(slot) + 1));
                rows_at[slot].push_back(i);
                return;
            }
        }
    };
    std::vector<int> first_slots;
    for (const RayId id : cone.rays()) {
        first_slots.push_back(id.slot);
    }
    for (const Index i : waiting) {
        place(i, first_slots);
    }
    for (const Index i : waiting) {
        if (!cone.is_alive(cut_off[i]) || !cone.cut(cuts[i], cut_off[i])) {
            continue;
        }
        taken.push_back(i);
        for (const int slot : cone.last_removed()) {
            for (const Index k : slot < std::ssize(rows_at) ? std::exchange(rows_at[slot], {}) : std::vector<Index>()) {
                place(k, cone.last_facet());
            }
        }
    }
    return taken;
}

} // namespace setopt::detail
