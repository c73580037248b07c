#pragma once

// An exact hull of rounded points has a facet for each triangle of a flat face, and keeps points that stand out by
// rounding alone. Two rules take these out, and each moves the set by no more than its tolerance:
//
//   - a vertex goes if another lies on all of its facets, since that one then does as well under all of its weights;
//   - a facet goes if all its vertices and directions lie on another, since that one then cuts off all that it did.

#include <setopt/enumeration/detail/rows.hpp>
#include <setopt/vector/detail/accuracy.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class Thinning {
public:
    /// Nothing goes that stands out by `resolution`, unless doubles cannot print the difference. A stop leaves the
    /// image as it was.
    Thinning(Image<Scalar>& image, const StandardForm<Scalar>& form, const Vector<double>& resolution,
             Heartbeat* heartbeat = nullptr)
        : image_(image), heartbeat_(heartbeat), q_(form.objective_count()), count_(std::ssize(image.vertices)),
          blur_(Vector<double>::Zero(q_)), facets_at_(image.vertices.size()), neighbours_(image.vertices.size()),
          seen_in_(image.vertices.size(), -1), is_dropped_(image.vertices.size()) {
        for (const ImagePoint<Scalar>& vertex : image.vertices) {
            const Vector<double> y = converted(vertex.y, to_double);
            coordinates_.insert(coordinates_.end(), y.data(), y.data() + q_);
            Vector<double>& blur = blurs_.emplace_back(Vector<double>(q_));
            for (Index i = 0; i < q_; ++i) {
                const double size = std::abs(y(i)) + std::abs(approximate(form.postsolve.outcomes.from_user(i, 0)));
                blur(i) = resolution(i) / (4 * facet_factor) + 2 * tolerance::roundings * machine_epsilon * size;
                blur_(i) = std::max(blur_(i), blur(i));
            }
        }
        for (const Vector<Scalar>& direction : image.directions) {
            directions_.push_back(converted(normalized(direction), to_double));
        }
        for (const Facet<Scalar>& facet : image.facets) {
            beat(heartbeat_, 50 * q_);
            const Scalar size = largest_entry(facet.w);
            for (const int vertex : facet.vertices) {
                facets_at_[vertex].push_back(static_cast<int>(planes_.size()));
            }
            planes_.push_back({converted(facet.w / size, to_double), approximate(Scalar(facet.offset / size))});
        }
        find_neighbours();
    }

    /// Whether some vertex or direction is near a facet that it is not said to lie on.
    [[nodiscard]] bool has_close_calls() {
        for (int facet = 0; facet < std::ssize(planes_); ++facet) {
            const Facet<Scalar>& known = image_.facets[facet];
            IndexSet near = vertices_near(facet, facet_factor);
            add_parallel_directions(facet, near);
            if (near.size() > known.vertices.size() + known.directions.size()) {
                return true;
            }
        }
        return false;
    }

    /// Returns a bound on how far the set has moved, in each objective.
    Vector<double> run() && {
        const double by_vertices = drop_vertices(facet_factor, [](Index) { return true; });
        const double by_facets = drop_facets();
        // A vertex whose facets have merged is now inside a face.
        const std::vector<bool> is_corner = corners();
        const double by_merging = drop_vertices(merged_factor, [&](Index vertex) { return !is_corner[vertex]; });
        drop_emptied_facets();
        rewrite();
        return blur_ * (2 * (std::max(by_vertices, by_merging) + by_facets));
    }

private:
    using IndexSet = rows::IndexSet;

    struct Plane {
        Vector<double> w;
        double offset;
    };

    /// A facet holds what is this many tolerances away, and so each vertex that stands for one of its own.
    static constexpr double facet_factor = 4;
    static constexpr double merged_factor = 16;

    static double to_double(const Scalar& entry) { return approximate(entry); }

    [[nodiscard]] double slack(const Plane& plane, Index vertex) const {
        const double* const y = &coordinates_[vertex * q_];
        double sum = -plane.offset;
        for (Index i = 0; i < q_; ++i) {
            sum += plane.w(i) * y[i];
        }
        return sum;
    }

    [[nodiscard]] double allowed(const Plane& plane, const Vector<double>& blur) const {
        double sum = tolerance::roundings * machine_epsilon * std::abs(plane.offset);
        for (Index i = 0; i < q_; ++i) {
            sum += std::abs(plane.w(i)) * blur(i);
        }
        return sum;
    }

    /// In tolerances. If the vertex is to stand for a `rival` in doubles, that one's rounding counts too: far out along
    /// a rounded direction of the cone, it is all that makes the rival a vertex.
    [[nodiscard]] double distance(int facet, Index vertex, std::optional<Index> rival = {}) const {
        const Plane& plane = planes_[facet];
        const double excess = slack(plane, vertex);
        if (excess <= 0) {
            return 0;
        }
        const double own = allowed(plane, blurs_[vertex]);
        return excess / (rival && !is_exact<Scalar> ? std::max(own, allowed(plane, blurs_[*rival])) : own);
    }

    /// The ends of an edge share a facet for each other dimension. Large facets are not searched, and count as shared.
    void find_neighbours() {
        constexpr std::size_t large = 200;
        std::vector<Index> shared(neighbours_.size());
        std::vector<int> met;
        for (std::size_t vertex = 0; vertex < neighbours_.size(); ++vertex) {
            Index needed = q_ - 1 - std::ssize(image_.lines) - std::ssize(image_.equations);
            met.clear();
            for (const int facet : facets_at_[vertex]) {
                const std::vector<int>& others = image_.facets[facet].vertices;
                if (others.size() >= large) {
                    --needed;
                    continue;
                }
                for (const int other : others) {
                    if (shared[other]++ == 0) {
                        met.push_back(other);
                    }
                }
            }
            beat(heartbeat_, 50 * met.size());
            erase_where(met, [&](int other) { return std::exchange(shared[other], 0) < needed; });
            neighbours_[vertex] = met;
        }
    }

    /// The vertices within `limit` of a facet, in ascending order. They are connected, so a search finds them.
    IndexSet vertices_near(int facet, double limit, std::optional<Index> rival = {}) {
        ++search_;
        IndexSet near(image_.facets[facet].vertices.begin(), image_.facets[facet].vertices.end());
        for (const Index vertex : near) {
            seen_in_[vertex] = search_;
        }
        const double surely_far = 2 * limit * allowed(planes_[facet], blur_);
        for (std::size_t next = 0; next < near.size(); ++next) {
            beat(heartbeat_, 20 * neighbours_[near[next]].size());
            for (const int other : neighbours_[near[next]]) {
                if (std::exchange(seen_in_[other], search_) != search_ && slack(planes_[facet], other) <= surely_far &&
                    distance(facet, other, rival) <= limit) {
                    near.push_back(other);
                }
            }
        }
        std::ranges::sort(near);
        return near;
    }

    /// The latest go first. One that stands for another must do so on that one's facets too, and takes them over.
    template <class Test>
    double drop_vertices(double limit, Test may_go) {
        double worst = 0;
        for (Index vertex = count_ - 1; vertex >= 0; --vertex) {
            const std::vector<int>& own = facets_at_[vertex];
            if (own.empty() || is_dropped_[vertex] || !may_go(vertex)) {
                continue;
            }
            for (const Index heir : vertices_near(own.back(), limit, vertex)) {
                double error = 0;
                const auto is_near = [&](int facet) {
                    return (error = std::max(error, distance(facet, heir, vertex))) <= limit;
                };
                if (heir != vertex && !is_dropped_[heir] && std::ranges::all_of(own, is_near)) {
                    is_dropped_[vertex] = true;
                    facets_at_[heir].insert(facets_at_[heir].end(), own.begin(), own.end());
                    worst = std::max(worst, error);
                    break;
                }
            }
        }
        return worst;
    }

    /// Directions are numbered after the vertices.
    void add_parallel_directions(int facet, IndexSet& set) const {
        for (Index k = 0; k < std::ssize(directions_); ++k) {
            const auto terms = planes_[facet].w.cwiseProduct(directions_[k]);
            const std::vector<int>& known = image_.facets[facet].directions;
            if (terms.sum() <= tolerance::cancellation * terms.cwiseAbs().sum() ||
                std::ranges::find(known, k) != known.end()) {
                set.push_back(count_ + k);
            }
        }
    }

    double drop_facets() {
        std::vector<int> kept;
        std::vector<IndexSet> sets;
        std::vector<std::vector<int>> holders(is_dropped_.size());
        for (int facet = 0; facet < std::ssize(planes_); ++facet) {
            const std::vector<int>& vertices = image_.facets[facet].vertices;
            IndexSet own(vertices.begin(), vertices.end());
            std::ranges::sort(own);
            add_parallel_directions(facet, own);
            const int rarest = *std::ranges::min_element(
                vertices, [&](int left, int right) { return holders[left].size() < holders[right].size(); });
            const auto covers = [&](int k) {
                return std::includes(sets[k].begin(), sets[k].end(), own.begin(), own.end());
            };
            beat(heartbeat_, 50 * (own.size() + holders[rarest].size()));
            if (!std::ranges::any_of(holders[rarest], covers)) {
                IndexSet near = vertices_near(facet, facet_factor);
                for (const Index vertex : near) {
                    holders[vertex].push_back(static_cast<int>(sets.size()));
                }
                add_parallel_directions(facet, near);
                sets.push_back(std::move(near));
                kept.push_back(facet);
            }
        }
        // A sliver that came early may lie on a facet that came later.
        double worst = 0;
        for (const Index k : rows::maximal_proper(sets, count_ + std::ssize(directions_) + 1, heartbeat_)) {
            beat(heartbeat_, 50 * sets[k].size());
            erase_where(sets[k], [&](Index item) { return item >= count_; });
            for (const Index vertex : sets[k]) {
                worst = std::max(worst, std::min(distance(kept[k], vertex), facet_factor));
            }
            kept_.push_back({kept[k], std::move(sets[k])});
        }
        return worst;
    }

    /// The vertices whose facets no other lies on all of.
    [[nodiscard]] std::vector<bool> corners() const {
        std::vector<IndexSet> holders(is_dropped_.size());
        for (Index k = 0; k < std::ssize(kept_); ++k) {
            for (const Index vertex : kept_[k].value) {
                if (!is_dropped_[vertex]) {
                    holders[vertex].push_back(k);
                }
            }
        }
        std::vector<bool> is_corner(is_dropped_.size());
        for (const Index vertex : rows::maximal_proper(holders, std::ssize(kept_) + 1, heartbeat_)) {
            is_corner[vertex] = true;
        }
        return is_corner;
    }

    /// A sliver may have stood out from its neighbours only by vertices that have gone.
    void drop_emptied_facets() {
        std::vector<IndexSet> sets;
        for (const auto& [facet, members] : kept_) {
            erase_where(sets.emplace_back(members), [&](Index vertex) { return is_dropped_[vertex]; });
            add_parallel_directions(static_cast<int>(facet), sets.back());
        }
        std::vector<Indexed<IndexSet>> left;
        for (const Index k : rows::maximal_proper(sets, count_ + std::ssize(directions_) + 1, heartbeat_)) {
            left.push_back(std::move(kept_[k]));
        }
        kept_ = std::move(left);
    }

    void rewrite() {
        std::vector<int> place(is_dropped_.size());
        std::vector<ImagePoint<Scalar>> vertices;
        for (std::size_t vertex = 0; vertex < place.size(); ++vertex) {
            place[vertex] = static_cast<int>(vertices.size());
            if (!is_dropped_[vertex]) {
                vertices.push_back(std::move(image_.vertices[vertex]));
            }
        }
        std::vector<Facet<Scalar>> facets;
        for (const auto& [number, members] : kept_) {
            Facet<Scalar>& facet = image_.facets[number];
            facet.vertices.clear();
            for (const Index vertex : members) {
                if (!is_dropped_[vertex]) {
                    facet.vertices.push_back(place[vertex]);
                }
            }
            if (!facet.vertices.empty()) {
                facets.push_back(std::move(facet));
            }
        }
        image_.vertices = std::move(vertices);
        image_.facets = std::move(facets);
    }

    Image<Scalar>& image_;
    Heartbeat* heartbeat_;

    Index q_;
    Index count_; ///< of the vertices
    std::vector<double> coordinates_;
    Vectors<double> blurs_; ///< the tolerance of each point, in each objective
    Vector<double> blur_;   ///< the largest of them
    Vectors<double> directions_;
    std::vector<Plane> planes_;
    std::vector<std::vector<int>> facets_at_;
    std::vector<std::vector<int>> neighbours_;
    std::vector<std::int64_t> seen_in_;
    std::int64_t search_ = 0;
    std::vector<bool> is_dropped_;

    std::vector<Indexed<IndexSet>> kept_; ///< the facets that stay, with their vertices
};

} // namespace setopt::detail
