#pragma once

// Exact signs split a flat face into many facets that differ by rounding. One LP serves them all: if the generators of
// a facet lie within d of a confirmed one, then what passes the first by more than d passes the second too.

#include <setopt/core/detail/tolerance.hpp>
#include <setopt/core/detail/vectors.hpp>
#include <setopt/enumeration/detail/shrinking_cone.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Halfspaces and generators are vectors in normalized coordinates.
class ConfirmedFacets {
public:
    struct Confirmed {
        Vector<double> halfspace;
        double depth = 0;
        double resolution = 0;
    };

    /// The confirmed facet that stands for another, and how far the image may lie beyond that other, along it.
    struct Cover {
        RayId ray;
        int facet = -1;
        double depth = 0;
    };

    /// A generator on a facet, with a number that stays when the hull is built again.
    struct Member {
        std::size_t number;
        const Vector<double>* h;
    };

    ConfirmedFacets() = default;
    ConfirmedFacets(std::vector<Confirmed> facets, std::vector<std::vector<int>> facets_at)
        : facets_(std::move(facets)), at_(std::move(facets_at)) {}

    void add(Confirmed facet, const std::vector<Member>& members) {
        facets_.push_back(std::move(facet));
        note(static_cast<int>(facets_.size()) - 1, members);
    }

    /// Looks for a cover, and keeps it.
    bool cover(RayId ray, const std::vector<Member>& members) {
        for (const Member& member : members) {
            for (std::size_t k = 0; is_point(member) && member.number < at_.size() && k < at_[member.number].size();
                 ++k) {
                const int facet = at_[member.number][k];
                if (const std::optional<double> slack = largest_slack(facets_[facet], members)) {
                    covers_.resize(std::max(covers_.size(), static_cast<std::size_t>(ray.slot) + 1));
                    covers_[ray.slot] = {ray, facet, facets_[facet].depth + *slack};
                    note(facet, members);
                    return true;
                }
            }
        }
        return false;
    }

    [[nodiscard]] const Cover* cover_of(RayId ray) const {
        return ray.slot < std::ssize(covers_) && covers_[ray.slot].ray.birth == ray.birth ? &covers_[ray.slot]
                                                                                          : nullptr;
    }

    [[nodiscard]] const Vector<double>& halfspace(const Cover& cover) const { return facets_[cover.facet].halfspace; }

    [[nodiscard]] const std::vector<Confirmed>& facets() const { return facets_; }

    /// Those that a point is known to lie on.
    [[nodiscard]] std::vector<int> facets_at(std::size_t number) const {
        return number < at_.size() ? at_[number] : std::vector<int>();
    }

private:
    static bool is_point(const Member& member) { return (*member.h)(member.h->size() - 1) != 0; }

    static std::optional<double> largest_slack(const Confirmed& facet, const std::vector<Member>& members) {
        double largest = 0;
        for (const Member& member : members) {
            const double slack = primitive_dot(entries(facet.halfspace), entries(*member.h));
            if (slack > (is_point(member)
                             ? facet.resolution / 4
                             : tolerance::cancellation * facet.halfspace.cwiseAbs().dot(member.h->cwiseAbs()))) {
                return std::nullopt;
            }
            largest = is_point(member) ? std::max(largest, slack) : largest;
        }
        return largest;
    }

    void note(int facet, const std::vector<Member>& members) {
        for (const Member& member : members) {
            at_.resize(std::max(at_.size(), member.number + 1));
            std::vector<int>& known = at_[member.number];
            if (is_point(member) && std::ranges::find(known, facet) == known.end()) {
                known.push_back(facet);
            }
        }
    }

    std::vector<Confirmed> facets_;
    std::vector<std::vector<int>> at_; ///< the facets that each point is known to lie on
    std::vector<Cover> covers_;        ///< by slot
};

} // namespace setopt::detail
