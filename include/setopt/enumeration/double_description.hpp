#pragma once

#include <setopt/core/vectors.hpp>
#include <setopt/enumeration/edge_graph.hpp>
#include <setopt/enumeration/shrinking_cone.hpp>

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <numeric>

namespace setopt::detail {

/// The double description method. It keeps the cone's edges, so that a cut touches only the rays that it removes and
/// their neighbours. In high dimension a cut may touch most rays anyway; it then finds only the edges of the removed
/// rays, when they are removed. If a heartbeat throws, rays and incidence are right but no further cut may follow.
template <Number Scalar>
class DoubleDescription final : public ShrinkingCone<Scalar> {
public:
    /// `team`, if not null, shares out large steps whenever it is idle.
    DoubleDescription(Index dimension, const enumeration::Settings& settings, Team* team = nullptr)
        : ShrinkingCone<Scalar>(dimension, settings), neighbours_(team) {}

    bool cut(Vector<Scalar> h, RayId suspect) override {
        make_primitive(entries(h));
        h_ = std::move(h);
        if (cut_a_line()) {
            return true;
        }
        const int first = this->is_alive(suspect) ? suspect.slot : find_violator();
        if (first < 0 || this->side(slack(this->ray(first))) >= 0) {
            return false;
        }
        if (keeps_edges_) {
            explore_from(first);
        } else {
            explore_all();
        }
        replace_removed_rays();
        if (keeps_edges_) {
            link(facet_, facet_.size());
        }
        reconsider_edges();
        return true;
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
        Scalar slack = 0;
    };

    [[nodiscard]] Scalar slack(std::span<const Scalar> ray) const { return primitive_dot(entries(h_), ray); }

    int add_linked_ray() {
        const int slot = this->add_ray();
        visits_.resize(rays_.size());
        neighbours_.add(slot);
        return slot;
    }

    /// If a line leaves the hyperplane, half of it becomes a ray, and all else slides along it onto the hyperplane.
    bool cut_a_line() {
        Vector<Scalar>* steepest = nullptr;
        Scalar rise = 0;
        for (Vector<Scalar>& line : lines_) {
            if (Scalar own = slack(entries(line)); magnitude(own) > magnitude(rise)) {
                rise = std::move(own);
                steepest = &line;
            }
        }
        if (this->side(rise) == 0) {
            return false;
        }
        const Vector<Scalar> half = rise < 0 ? scaled(*steepest, -1) : *steepest;
        rise = magnitude(rise);
        lines_.erase(steepest, steepest + 1);
        for (Vector<Scalar>& line : lines_) {
            eliminate(entries(line), rise, entries(line), slack(entries(line)), entries(half));
        }
        const List<RayId> others = this->rays();
        const int added = add_linked_ray();
        std::copy_n(half.data(), half.size(), this->coordinates(added).begin());
        incidence_[added].resize(static_cast<std::size_t>(cut_count_));
        std::iota(incidence_[added].begin(), incidence_[added].end(), 0);
        for (const auto [slot, birth] : others) {
            eliminate(this->coordinates(slot), rise, this->ray(slot), slack(this->ray(slot)), entries(half));
            incidence_[slot].push_back(cut_count_);
            rays_[slot].depth.reset();
            neighbours_[slot].push_back(added);
            neighbours_[added].push_back(slot);
        }
        ++cut_count_;
        return true;
    }

    [[nodiscard]] int find_violator() const {
        this->beat(rays_.size() * this->dimension_ * (is_exact<Scalar> ? 20 : 1));
        for (int slot = 0; slot < std::ssize(rays_); ++slot) {
            if (rays_[slot].birth >= 0 && this->side(slack(this->ray(slot))) < 0) {
                return slot;
            }
        }
        return -1;
    }

    void visit(int slot) {
        Visit& seen = visits_[slot];
        if (seen.cut != cut_count_) {
            seen.cut = cut_count_;
            seen.slack = slack(this->ray(slot));
            seen.side = this->side(seen.slack);
            if (seen.side <= 0) {
                (seen.side < 0 ? removed_ : facet_).push_back(slot);
            }
        }
    }

    /// The rays that are not strictly inside are connected, so a search along the edges finds them all.
    void explore_from(int first) {
        removed_.clear();
        facet_.clear();
        visit(first);
        for (std::size_t beyond = 0, on = 0; beyond < removed_.size() || on < facet_.size();) {
            const int slot = beyond < removed_.size() ? removed_[beyond++] : facet_[on++];
            for (const int neighbour : neighbours_[slot]) {
                visit(neighbour);
            }
        }
    }

    void explore_all() {
        removed_.clear();
        facet_.clear();
        List<int> everyone = slots();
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
        // Edges within the new facet are found anew.
        for (const int slot : facet_) {
            incidence_[slot].push_back(cut_count_);
            if (keeps_edges_) {
                neighbours_[slot].erase_if([&](int neighbour) { return visits_[neighbour].side <= 0; });
            }
        }
        for (const int removed : removed_) {
            for (std::size_t i = 0; i < neighbours_[removed].size(); ++i) { // NOLINT(modernize-loop-convert): it moves
                if (const int kept = neighbours_[removed][i]; visits_[kept].side > 0) {
                    facet_.push_back(split_edge(kept, removed));
                }
            }
        }
        for (const int removed : removed_) {
            this->remove_ray(removed);
        }
        ++cut_count_;
    }

    int split_edge(int kept, int removed) {
        const int slot = add_linked_ray();
        const Scalar& above = visits_[kept].slack;
        const Scalar& below = visits_[removed].slack;
        const Scalar divisor = eliminate(this->coordinates(slot), above, this->ray(removed), below, this->ray(kept));
        const auto& inner = rays_[kept];
        const auto& outer = rays_[removed];
        if (inner.depth && outer.depth) {
            rays_[slot].depth = quotient_bound(above * *outer.depth - below * *inner.depth, divisor);
        }
        List<int>& incidence = incidence_[slot];
        incidence.reserve(std::min(incidence_[kept].size(), incidence_[removed].size()));
        std::set_intersection(incidence_[kept].begin(), incidence_[kept].end(), incidence_[removed].begin(),
                              incidence_[removed].end(), std::back_inserter(incidence));
        incidence.push_back(cut_count_);
        if (keeps_edges_) {
            std::replace(neighbours_[kept].begin(), neighbours_[kept].end(), removed, slot);
            neighbours_[slot].reserve(this->dimension_);
            neighbours_[slot].push_back(kept);
        }
        return slot;
    }

    [[nodiscard]] std::size_t rank() const { return this->dimension_ - lines_.size(); }

    [[nodiscard]] List<int> slots() const {
        List<int> alive;
        for (const RayId id : this->rays()) {
            alive.push_back(id.slot);
        }
        return alive;
    }

    void link(const List<int>& face, std::size_t askers) {
        neighbours_.link(face, askers, {incidence_, cut_count_, rank()}, this->settings_.heartbeat);
    }

    /// Changes its way once the other would have saved as much as finding all edges anew costs.
    void reconsider_edges() {
        const std::size_t all = this->ray_count();
        const std::int64_t keeping = EdgeGraph::cost(facet_.size(), facet_.size(), rank());
        const std::int64_t seeking = EdgeGraph::cost(removed_.size(), all, rank()) +
                                     static_cast<std::int64_t>(all * rank() * (is_exact<Scalar> ? 20 : 2));
        regret_ = std::max<std::int64_t>(0, regret_ + (keeps_edges_ ? keeping - seeking : seeking - keeping));
        if (regret_ > EdgeGraph::cost(all, all, rank())) {
            regret_ = 0;
            keeps_edges_ = !keeps_edges_;
            const List<int> everyone = slots();
            for (const int slot : everyone) {
                neighbours_[slot].clear();
            }
            link(everyone, keeps_edges_ ? all : 0);
        }
    }

    EdgeGraph neighbours_;
    bool keeps_edges_ = true;
    std::int64_t regret_ = 0;
    Vector<Scalar> h_;
    List<Visit> visits_;
    List<int> removed_;
    List<int> facet_;
};

} // namespace setopt::detail
