#pragma once

// The double description method (Motzkin, Raiffa, Thompson and Thrall, 1953). A cut h * r >= 0 keeps the rays that
// satisfy it and removes the others. Each edge from a kept ray a to a removed ray b gives the new ray
//
//     (h * a) b - (h * b) a,
//
// which lies on the hyperplane. Two rays share an edge if the cuts that they both lie on form a maximal set.

#include <setopt/core/detail/vectors.hpp>
#include <setopt/enumeration/detail/edge_graph.hpp>
#include <setopt/enumeration/detail/exact_rays.hpp>
#include <setopt/enumeration/detail/shrinking_cone.hpp>

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <iterator>
#include <numeric>
#include <vector>

namespace setopt::detail {

/// It keeps the cone's edges, so that a cut touches only the rays that it removes and
/// their neighbours. In high dimension a cut may touch most rays anyway; it then finds only the edges of the removed
/// rays, when they are removed. If a heartbeat throws, no further cut may follow.
///
/// `Field` is the arithmetic. With doubles in rationals each cut is taken as it stands and each sign is exact, so that
/// the faces always fit together. The rays are shown rounded, and those doubles decide all but the closest signs.
template <Number Scalar, Number Field = Scalar>
class DoubleDescription final : public ShrinkingCone<Scalar> {
    static constexpr bool is_filtered = !std::same_as<Scalar, Field>;

public:
    /// `pool`, if not null, shares out large steps whenever it is idle.
    DoubleDescription(Index dimension, const enumeration::Settings& settings, ThreadPool* pool = nullptr)
        : ShrinkingCone<Scalar>(dimension, settings), neighbours_(pool), exact_(is_filtered ? dimension : 0) {}

    bool cut(Vector<Scalar> h, RayId suspect) override {
        if constexpr (is_filtered) {
            return cut_exactly<Rational>(h.template cast<Rational>(), suspect);

        } else {
            make_primitive(entries(h));
            h_ = std::move(h);
            return apply_cut(suspect);
        }
    }

    template <std::same_as<Rational> Exact> // clang 14 would instantiate a plain member in spite of its constraint
    bool cut_exactly(Vector<Exact> h, RayId suspect) requires is_filtered {
        make_primitive(entries(h));
        exact_.cut = std::move(h);
        h_.resize(exact_.cut.size());
        round_ray(std::span<const Exact>(entries(exact_.cut)), entries(h_));
        return apply_cut(suspect);
    }

    [[nodiscard]] const ExactRays& exact() const requires is_filtered { return exact_; }

    // After a cut that has left the lines as they were: the slots of the rays that it has removed, and those on it.
    [[nodiscard]] const std::vector<int>& last_removed() const { return removed_; }
    [[nodiscard]] const std::vector<int>& last_facet() const { return facet_; }

    /// After a stop within a cut the edges are incomplete, and are left out.
    [[nodiscard]] ConeLists<Scalar> lists(const std::vector<RayId>& open) const override {
        ConeLists<Scalar> all = Base::lists(open);
        all.has_edges = keeps_edges_ && !is_cutting_;
        const std::vector<int> by_age = this->slots_by_age();
        std::vector<int> place(rays_.size());
        for (int k = 0; k < std::ssize(by_age); ++k) {
            place[by_age[k]] = k;
        }
        for (const int slot : by_age) {
            auto& listed = all.rays[place[slot]];
            for (std::size_t k = 0; all.has_edges && k < neighbours_[slot].size(); ++k) {
                listed.neighbours.push_back(place[neighbours_[slot][k]]);
            }
            if constexpr (is_filtered) {
                listed.exact_entries = Vector<Rational>::Map(exact_.ray(slot).data(), this->dimension());
            }
        }
        all.exact_lines = exact_.lines;
        return all;
    }

    void restore(ConeLists<Scalar>& all, const Vectors<Scalar>& cuts) override {
        Base::restore(all, cuts);
        keeps_edges_ = all.has_edges;
        visits_.resize(rays_.size());
        exact_.resize(rays_.size());
        exact_.lines = std::move(all.exact_lines);
        std::vector<std::size_t> rays_on(cuts.size());
        for (int slot = 0; slot < std::ssize(rays_); ++slot) {
            neighbours_.add(slot);
            neighbours_[slot] = std::move(all.rays[slot].neighbours);
            if constexpr (is_filtered) {
                std::copy_n(all.rays[slot].exact_entries.data(), this->dimension_, own_ray(slot).begin());
                show_ray(slot);
            }
            for (const int cut : incidence_[slot]) {
                is_solid_ = ++rays_on[cut] < rays_.size() && is_solid_;
            }
        }
    }

private:
    using Base = ShrinkingCone<Scalar>;
    using Base::cut_count_;
    using Base::incidence_;
    using Base::lines_;
    using Base::rays_;

    /// What the current cut has found out about a ray.
    struct Visit {
        int cut = -1;
        int side = 0;
        Scalar slack = 0; ///< unless it is filtered
    };

    /// The work of one product of entries, in the heartbeat's units.
    static constexpr std::size_t entry_work = is_exact<Scalar> ? 20 : 1;

    bool apply_cut(RayId suspect) {
        assert(!this->is_torn() && h_.size() == this->dimension());
        if (cut_a_line()) {
            return true;
        }
        const int first = this->is_alive(suspect) ? suspect.slot : find_violator();
        if (first < 0 || side_of(first) >= 0) {
            return false;
        }

        is_cutting_ = true;
        if (keeps_edges_) {
            explore_from(first);
        } else {
            explore_all();
        }
        replace_removed_rays();
        if (keeps_edges_) {
            link(facet_, facet_.size());
        }
        require_enough_neighbours();
        reconsider_edges();
        is_cutting_ = false;
        return true;
    }

    [[nodiscard]] std::span<Field> own_ray(int slot) {
        if constexpr (is_filtered) {
            return exact_.ray(slot);
        } else {
            return this->coordinates(slot);
        }
    }

    [[nodiscard]] Vectors<Field>& own_lines() {
        if constexpr (is_filtered) {
            return exact_.lines;
        } else {
            return lines_;
        }
    }

    [[nodiscard]] Field slack(std::span<const Field> ray) const {
        if constexpr (is_filtered) {
            return primitive_dot(entries(exact_.cut), ray);
        } else {
            return primitive_dot(entries(h_), ray);
        }
    }

    [[nodiscard]] int side_of(int slot) {
        if constexpr (is_filtered) {
            const int sign = certain_sign(entries(h_), this->ray(slot));
            return sign != 0 ? sign : this->side(slack(own_ray(slot)));
        } else {
            return this->side(slack(own_ray(slot)));
        }
    }

    void show_ray([[maybe_unused]] int slot) {
        if constexpr (is_filtered) {
            exact_.round(slot, this->coordinates(slot));
        }
    }

    void show_lines() {
        if constexpr (is_filtered) {
            lines_.resize(exact_.lines.size());
            for (std::size_t k = 0; k < lines_.size(); ++k) {
                round_ray(entries(exact_.lines[k]), entries(lines_[k]));
            }
        }
    }

    int add_linked_ray() {
        const int slot = this->add_ray();
        visits_.resize(rays_.size());
        neighbours_.add(slot);
        if constexpr (is_filtered) {
            exact_.resize(rays_.size());
        }
        return slot;
    }

    /// If a line leaves the hyperplane, half of it becomes a ray, and all else slides along it onto the hyperplane.
    bool cut_a_line() {
        if (!lines_.empty()) {
            this->beat(4 * (lines_.size() + this->ray_count()) * this->dimension_ * entry_work);
        }
        Vector<Field>* steepest = nullptr;
        Field rise = 0;
        for (Vector<Field>& line : own_lines()) {
            if (Field own = slack(entries(line)); magnitude(own) > magnitude(rise)) {
                rise = std::move(own);
                steepest = &line;
            }
        }
        if (this->side(rise) == 0) {
            return false;
        }
        const Vector<Field> half = *steepest * Field(rise < 0 ? -1 : 1);
        rise = magnitude(rise);
        own_lines().erase(own_lines().begin() + (steepest - own_lines().data()));
        for (Vector<Field>& line : own_lines()) {
            eliminate(entries(line), rise, entries(line), slack(entries(line)), entries(half));
        }
        show_lines();

        const std::vector<RayId> others = this->rays();
        const int added = add_linked_ray();
        std::copy_n(half.data(), half.size(), own_ray(added).begin());
        show_ray(added);
        incidence_[added].resize(static_cast<std::size_t>(cut_count_));
        std::iota(incidence_[added].begin(), incidence_[added].end(), 0);
        for (const auto [slot, birth] : others) {
            eliminate(own_ray(slot), rise, own_ray(slot), slack(own_ray(slot)), entries(half));
            show_ray(slot);
            incidence_[slot].push_back(cut_count_);
            rays_[slot].depth.reset();
            neighbours_[slot].push_back(added);
            neighbours_[added].push_back(slot);
        }
        ++cut_count_;
        return true;
    }

    /// Cuts tend to come near each other, so the newest rays are tried first.
    [[nodiscard]] int find_violator() {
        const std::vector<RayId>& recent = this->newborn();
        for (std::size_t k = recent.size(); k-- > 0 && recent.size() - k <= rays_.size();) {
            if (this->is_alive(recent[k]) && side_of(recent[k].slot) < 0) {
                this->beat((recent.size() - k) * this->dimension_ * entry_work);
                return recent[k].slot;
            }
        }
        this->beat(2 * rays_.size() * this->dimension_ * entry_work);
        for (int slot = 0; slot < std::ssize(rays_); ++slot) {
            if (rays_[slot].birth >= 0 && side_of(slot) < 0) {
                return slot;
            }
        }
        return -1;
    }

    void visit(int slot) {
        Visit& seen = visits_[slot];
        if (seen.cut != cut_count_) {
            seen.cut = cut_count_;
            if constexpr (is_filtered) {
                seen.side = side_of(slot);
            } else {
                seen.slack = slack(this->ray(slot));
                seen.side = this->side(seen.slack);
            }
            if (seen.side <= 0) {
                (seen.side < 0 ? removed_ : facet_).push_back(slot);
            }
        }
    }

    /// Whether the ray has very many edges, and lies on the cut but not beyond it by more than noise.
    [[nodiscard]] bool is_hub_on_cut(int slot) {
        constexpr std::size_t many = 200;
        return neighbours_[slot].size() > many && visits_[slot].side == 0 &&
               (is_exact<Field> || visits_[slot].slack >= -tolerance::of<Scalar>(tolerance::lp_noise));
    }

    /// The rays beyond the cut are connected, and each ray on it has a neighbour among them. The search goes on from
    /// rays on the cut too, since some may be beyond it by less than the tolerance. It spares the hubs that are not.
    void explore_from(int first) {
        removed_.clear();
        facet_.clear();
        visit(first);
        for (std::size_t beyond = 0, on = 0; beyond < removed_.size() || on < facet_.size();) {
            const int slot = beyond < removed_.size() ? removed_[beyond++] : facet_[on++];
            if (is_hub_on_cut(slot)) {
                continue;
            }
            for (const int neighbour : neighbours_[slot]) {
                visit(neighbour);
            }
        }
    }

    void explore_all() {
        removed_.clear();
        facet_.clear();
        std::vector<int> everyone = slots();
        for (const int slot : everyone) {
            visit(slot);
        }
        std::partition(everyone.begin(), everyone.end(), [&](int slot) { return visits_[slot].side < 0; });
        for (const int slot : removed_) {
            neighbours_[slot].clear();
        }
        link(everyone, removed_.size());
    }

    void replace_removed_rays() {
        constexpr std::size_t long_cut = 1000; // only such a one is worth stopping in the middle
        this->is_torn_ = true;
        // Edges within the new facet are found anew.
        for (const int slot : facet_) {
            incidence_[slot].push_back(cut_count_);
            if (keeps_edges_) {
                erase_where(neighbours_[slot], [&](int neighbour) {
                    return visits_[neighbour].cut == cut_count_ && visits_[neighbour].side <= 0;
                });
            }
        }
        for (const int removed : removed_) {
            for (std::size_t i = 0; i < neighbours_[removed].size(); ++i) { // NOLINT(modernize-loop-convert): it moves
                if (const int kept = neighbours_[removed][i]; visits_[kept].side > 0) {
                    facet_.push_back(split_edge(kept, removed));
                }
            }
            if (is_exact<Field> && removed_.size() > long_cut) {
                this->beat(100 * this->dimension_ * neighbours_[removed].size());
            }
        }
        this->is_torn_ = false;
        for (const int removed : removed_) {
            this->remove_ray(removed);
        }
        ++cut_count_;
    }

    /// The new ray, and the bound on its depth that it inherits.
    void combine(int slot, int kept, int removed) {
        const std::optional<Scalar>& inner = rays_[kept].depth;
        const std::optional<Scalar>& outer = rays_[removed].depth;
        if constexpr (is_filtered) {
            const Rational above = slack(own_ray(kept));
            const Rational below = slack(own_ray(removed));
            const Rational divisor = eliminate(own_ray(slot), above, own_ray(removed), below, own_ray(kept));
            show_ray(slot);
            if (inner && outer) {
                rays_[slot].depth = exact_.share(removed, slot, above, divisor) * *outer +
                                    exact_.share(kept, slot, below, divisor) * *inner;
            }
        } else {
            const Scalar& above = visits_[kept].slack;
            const Scalar& below = visits_[removed].slack;
            const Scalar divisor = eliminate(own_ray(slot), above, own_ray(removed), below, own_ray(kept));
            if (inner && outer) {
                rays_[slot].depth = quotient_bound(above * *outer - below * *inner, divisor);
            }
        }
    }

    int split_edge(int kept, int removed) {
        assert(visits_[kept].side > 0 && visits_[removed].side < 0);
        const int slot = add_linked_ray();
        combine(slot, kept, removed);

        std::vector<int>& incidence = incidence_[slot];
        incidence.resize(std::min(incidence_[kept].size(), incidence_[removed].size()) + 1);
        const auto last = std::ranges::set_intersection(incidence_[kept], incidence_[removed], incidence.begin()).out;
        *last = cut_count_;
        incidence.erase(last + 1, incidence.end());
        if (keeps_edges_) {
            std::ranges::replace(neighbours_[kept], removed, slot);
            neighbours_[slot].reserve(this->dimension_);
            neighbours_[slot].push_back(kept);
        }
        return slot;
    }

    [[nodiscard]] std::size_t rank() const { return this->dimension_ - lines_.size(); }

    [[nodiscard]] std::vector<int> slots() const {
        std::vector<int> alive;
        for (const RayId id : this->rays()) {
            alive.push_back(id.slot);
        }
        return alive;
    }

    void link(const std::vector<int>& face, std::size_t askers) {
        neighbours_.link(face, askers, {incidence_, cut_count_, rank()}, this->settings_.heartbeat);
    }

    /// A ray with too few would be the rim of a hole.
    void require_enough_neighbours() {
        const auto has_enough = [&](int slot) { return neighbours_[slot].size() + 1 >= rank(); };
        is_solid_ = is_solid_ && facet_.size() < this->ray_count();
        if (!is_exact<Field> && keeps_edges_ && is_solid_ && !std::ranges::all_of(facet_, has_enough)) {
            throw NumericalError("rounding has left the faces of a polyhedron inconsistent");
        }
    }

    /// Switches between keeping edges and seeking them, once that would have saved as much as finding all anew costs.
    void reconsider_edges() {
        const std::size_t all = this->ray_count();
        const std::int64_t keeping = EdgeGraph::cost(facet_.size(), facet_.size(), rank());
        const std::int64_t seeking = EdgeGraph::cost(removed_.size(), all, rank()) +
                                     static_cast<std::int64_t>(all * rank() * std::max<std::size_t>(entry_work, 2));
        excess_cost_ = std::max<std::int64_t>(0, excess_cost_ + (keeps_edges_ ? keeping - seeking : seeking - keeping));
        if (excess_cost_ > EdgeGraph::cost(all, all, rank())) {
            excess_cost_ = 0;
            keeps_edges_ = !keeps_edges_;
            const std::vector<int> everyone = slots();
            for (const int slot : everyone) {
                neighbours_[slot].clear();
            }
            link(everyone, keeps_edges_ ? all : 0);
        }
    }

    EdgeGraph neighbours_;
    ExactRays exact_; ///< used only if it is filtered
    bool keeps_edges_ = true;
    bool is_cutting_ = false;
    bool is_solid_ = true;         ///< no cut has left only its own hyperplane
    std::int64_t excess_cost_ = 0; ///< of the present way with edges, over the other
    Vector<Scalar> h_;
    std::vector<Visit> visits_;
    std::vector<int> removed_;
    std::vector<int> facet_;
};

} // namespace setopt::detail
