#pragma once

#include <setopt/core/error.hpp>
#include <setopt/core/team.hpp>
#include <setopt/enumeration/facet_graph.hpp>
#include <setopt/enumeration/shrinking_cone.hpp>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <iterator>
#include <numeric>
#include <vector>

namespace setopt::detail {

/// The double description method with the cone's edges kept at hand, so that a cut touches only the rays that it
/// removes and their neighbours. If a heartbeat throws, rays and incidence are right but no further cut may follow.
template <Number Scalar>
class DoubleDescription final : public ShrinkingCone<Scalar> {
public:
    /// `team`, if not null, shares out large steps whenever it is idle.
    DoubleDescription(Index dimension, const enumeration::Settings& settings, Team* team = nullptr)
        : ShrinkingCone<Scalar>(dimension, settings), team_(team) {}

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
        explore_from(first);
        replace_removed_rays();
        link_facet();
        return true;
    }

private:
    using Base = ShrinkingCone<Scalar>;
    using Base::cut_count_;
    using Base::lines_;
    using Base::rays_;

    /// What the current cut has found out about a ray.
    struct Visit {
        int cut = -1;
        int side = 0;
        Scalar slack = 0;
    };

    /// Below this many rays on the new facet, waking the threads costs more than it saves.
    static constexpr std::size_t large_facet = 400;

    [[nodiscard]] Scalar slack(std::span<const Scalar> ray) const { return primitive_dot(entries(h_), ray); }

    int add_linked_ray() {
        const int slot = this->add_ray();
        neighbours_.resize(rays_.size());
        visits_.resize(rays_.size());
        neighbours_[slot].clear();
        return slot;
    }

    /// If a line leaves the hyperplane, half of it becomes a ray, and all else slides along it onto the hyperplane.
    bool cut_a_line() {
        auto steepest = lines_.end();
        Scalar rise = 0;
        for (auto line = lines_.begin(); line != lines_.end(); ++line) {
            if (Scalar own = slack(entries(*line)); magnitude(own) > magnitude(rise)) {
                rise = std::move(own);
                steepest = line;
            }
        }
        if (this->side(rise) == 0) {
            return false;
        }
        const Vector<Scalar> half = rise < 0 ? Vector<Scalar>(-*steepest) : *steepest;
        rise = magnitude(rise);
        lines_.erase(steepest);
        for (Vector<Scalar>& line : lines_) {
            eliminate(entries(line), rise, entries(line), slack(entries(line)), entries(half));
        }
        const std::vector<RayId> others = this->rays();
        const int added = add_linked_ray();
        std::copy_n(half.data(), half.size(), this->coordinates(added).begin());
        rays_[added].incidence.resize(static_cast<std::size_t>(cut_count_));
        std::iota(rays_[added].incidence.begin(), rays_[added].incidence.end(), 0);
        for (const auto [slot, birth] : others) {
            eliminate(this->coordinates(slot), rise, this->ray(slot), slack(this->ray(slot)), entries(half));
            rays_[slot].incidence.push_back(cut_count_);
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

    void replace_removed_rays() {
        // Edges within the new facet are found anew.
        for (const int slot : facet_) {
            rays_[slot].incidence.push_back(cut_count_);
            std::erase_if(neighbours_[slot], [&](int neighbour) { return visits_[neighbour].side <= 0; });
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
            rays_[slot].depth = (above * *outer.depth - below * *inner.depth) / divisor;
        }
        std::vector<int>& incidence = rays_[slot].incidence;
        incidence.reserve(std::min(inner.incidence.size(), outer.incidence.size()));
        std::set_intersection(inner.incidence.begin(), inner.incidence.end(), outer.incidence.begin(),
                              outer.incidence.end(), std::back_inserter(incidence));
        incidence.push_back(cut_count_);
        std::replace(neighbours_[kept].begin(), neighbours_[kept].end(), removed, slot);
        neighbours_[slot].reserve(this->dimension_);
        neighbours_[slot].push_back(kept);
        return slot;
    }

    void link_facet() {
        const std::size_t rank = this->dimension_ - lines_.size();
        graph_.assign(facet_.size(), cut_count_, rank < 2 ? 0 : rank - 2,
                      [&](std::size_t member) -> const std::vector<int>& { return rays_[facet_[member]].incidence; });
        std::atomic<std::uint64_t> imbalance = 0;
        if (team_ != nullptr && team_->size() > 1 && !team_->is_busy() && facet_.size() >= large_facet) {
            team_->run([&](int worker) {
                FacetGraph::Scratch scratch;
                imbalance += link_members(worker, team_->size(), scratch, &team_->heartbeat(worker));
            });
        } else {
            imbalance = link_members(0, 1, scratch_, this->settings_.heartbeat);
        }
        if (imbalance != 0) {
            throw NumericalError("rounding has left the faces of a polyhedron inconsistent");
        }
    }

    /// Each edge is found from both ends, and the checksums returned cancel unless the two disagree.
    std::uint64_t link_members(int share, int shares, FacetGraph::Scratch& scratch, Heartbeat* heartbeat) {
        constexpr std::size_t block = 16;
        std::uint64_t checksum = 0;
        for (std::size_t start = share * block; start < facet_.size(); start += shares * block) {
            std::size_t work = 0;
            for (std::size_t member = start; member < std::min(start + block, facet_.size()); ++member) {
                work += graph_.find_neighbours(member, scratch);
                for (const int other : scratch.neighbours) {
                    neighbours_[facet_[member]].push_back(facet_[other]);
                    const auto end = static_cast<std::uint64_t>(other);
                    checksum += (member + 1) * (end + 1) * (member - end);
                }
            }
            if (heartbeat != nullptr) {
                (*heartbeat)(static_cast<std::int64_t>(work));
            }
        }
        return checksum;
    }

    Team* team_;
    std::vector<std::vector<int>> neighbours_;
    Vector<Scalar> h_;
    std::vector<Visit> visits_;
    std::vector<int> removed_;
    std::vector<int> facet_;
    FacetGraph graph_;
    FacetGraph::Scratch scratch_;
};

} // namespace setopt::detail
