#pragma once

// The volume of a polytope by descent in its face lattice (Büeler, Enge and Fukuda, 2000; Bruns and Ichim, 2021). A
// face is the union of the pyramids from one of its vertices over those of its facets that miss that vertex. A
// triangulation would reach a face along each path through the lattice; here it is measured once.
//
// Doubles measure a face in its own affine hull. Rationals have no roots, and measure its shadow on the first
// coordinates that are independent on it. For the whole polytope both are the volume.

#include <setopt/core/detail/vectors.hpp>
#include <setopt/core/error.hpp>
#include <setopt/core/heartbeat.hpp>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <unordered_map>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class Descent {
public:
    using Face = std::vector<Index>; ///< its vertices, in ascending order

    /// `points` has one point a row.
    Descent(const Matrix<Scalar>& points, Heartbeat& heartbeat)
        : points_(points.transpose()), rise_(points.cols()), levels_(static_cast<std::size_t>(points.cols() + 1)),
          heartbeat_(&heartbeat) {}

    /// Throws `NumericalError` if it meets a face that the facets of no polytope could give.
    Scalar volume(std::vector<Face> facets) && {
        const Index q = points_.rows();
        Level& top = levels_.back();
        top.vertices = first_indices(points_.cols());
        top.clear_facets();
        for (Face& facet : facets) {
            top.take_facet(facet);
        }
        Scalar volume = sum_of_pyramids(q)->size;
        for (Index k = 2; k <= q; ++k) {
            volume /= Scalar(k);
        }
        return volume;
    }

private:
    /// The rises of a face, its base, that base's base and so on are a basis of its directions: an orthonormal one in
    /// doubles, and one in echelon form in rationals.
    struct Measured {
        Scalar size = 1;  ///< its volume, times the factorial of its dimension
        Index vertex = 0; ///< any of its own
        std::shared_ptr<const Measured> base = nullptr;
        Vector<Scalar> rise = {};
        Index pivot = 0; ///< in rationals: the first entry of the rise that is not 0, which is 1
    };
    using Pointer = std::shared_ptr<const Measured>;

    /// The face under way in one dimension. Its lists keep their memory from one face to the next, so that only the
    /// first `count` facets are its own.
    struct Level {
        Face vertices;
        std::vector<Face> facets; ///< by places in `vertices`
        Index count = 0;
        std::vector<Face> facets_at;

        void clear_facets() {
            count = 0;
            facets_at.resize(std::max(facets_at.size(), vertices.size()));
            std::for_each_n(facets_at.begin(), vertices.size(), [](Face& list) { list.clear(); });
        }

        void take_facet(Face& facet) {
            for (const Index place : facet) {
                facets_at[place].push_back(count);
            }
            facets.resize(std::max(facets.size(), static_cast<std::size_t>(count) + 1));
            facets[count++].swap(facet);
        }

        /// Whether one of its facets holds all these vertices.
        [[nodiscard]] bool covers(const Face& part) const {
            const Index rarest = std::ranges::min(part, {}, [&](Index place) { return facets_at[place].size(); });
            return std::ranges::any_of(facets_at[rarest],
                                       [&](Index f) { return std::ranges::includes(facets[f], part); });
        }
    };

    struct Hash {
        std::size_t operator()(const Face& face) const {
            std::uint64_t hash = 0;
            for (const Index vertex : face) {
                hash = (hash + static_cast<std::uint64_t>(vertex) + 1) * 0x9E3779B97F4A7C15U;
            }
            return hash;
        }
    };

    static void require(bool is_consistent) {
        if (!is_consistent) {
            throw NumericalError("rounding has left the faces of a polyhedron inconsistent");
        }
    }

    /// The face at this level, from its facets. The vertex on most facets leaves the fewest pyramids.
    Pointer sum_of_pyramids(Index dimension) {
        const Level& level = levels_[dimension];
        Index apex = 0;
        for (Index place = 0; place < std::ssize(level.vertices); ++place) {
            require(std::ssize(level.facets_at[place]) >= dimension);
            apex = level.facets_at[place].size() > level.facets_at[apex].size() ? place : apex;
        }
        Measured whole{0};
        for (Index f = 0; f < level.count; ++f) {
            if (!std::ranges::binary_search(level.facets[f], apex)) {
                add_pyramid(whole, level.vertices[apex], facet_of(dimension, f));
            }
        }
        require(whole.base != nullptr);
        return std::make_shared<const Measured>(std::move(whole));
    }

    Pointer facet_of(Index dimension, Index f) {
        const Level& outer = levels_[dimension];
        Level& inner = levels_[dimension - 1];
        inner.vertices.clear();
        for (const Index place : outer.facets[f]) {
            inner.vertices.push_back(outer.vertices[place]);
        }
        if (std::ssize(inner.vertices) == dimension) {
            return simplex(inner.vertices);
        }
        require(std::ssize(inner.vertices) > dimension && dimension > 2);
        return remembered(inner.vertices, [&] {
            find_ridges(dimension, f);
            return sum_of_pyramids(dimension - 1);
        });
    }

    Pointer simplex(const Face& corners) {
        return remembered(corners, [&] {
            Measured whole{Scalar(corners.size() == 1 ? 1 : 0), corners.front()};
            if (corners.size() > 1) {
                add_pyramid(whole, corners.back(), simplex({corners.begin(), corners.end() - 1}));
            }
            return std::make_shared<const Measured>(std::move(whole));
        });
    }

    /// Beyond some hundred megabytes it forgets all, which costs only time.
    template <class Measure>
    Pointer remembered(const Face& face, Measure measure) {
        constexpr std::size_t most_bytes = 400'000'000;
        (*heartbeat_)(100 + 5 * std::ssize(face));
        if (const auto found = known_.find(face); found != known_.end()) {
            return found->second;
        }
        Pointer measured = measure();
        bytes_ += 200 + sizeof(Index) * face.size() + (is_exact<Scalar> ? 64 : 8) * rise_.size();
        if (bytes_ > most_bytes) {
            bytes_ = 0;
            known_.clear();
        }
        return known_.emplace(face, std::move(measured)).first->second;
    }

    /// The facets of a facet are the largest parts that it shares with others.
    void find_ridges(Index dimension, Index own) {
        const Level& outer = levels_[dimension];
        Level& inner = levels_[dimension - 1];
        shared_.resize(std::max(shared_.size(), outer.facets.size()));
        neighbours_.clear();
        for (Index k = 0; k < std::ssize(inner.vertices); ++k) {
            const Face& others = outer.facets_at[outer.facets[own][k]];
            (*heartbeat_)(10 * std::ssize(others));
            for (const Index other : others) {
                if (shared_[other].empty()) {
                    neighbours_.push_back(other);
                }
                shared_[other].push_back(k);
            }
        }
        std::ranges::sort(neighbours_, {}, [&](Index other) { return std::pair(-std::ssize(shared_[other]), other); });
        inner.clear_facets();
        for (const Index other : neighbours_) {
            if (Face& part = shared_[other]; other != own && std::ssize(part) >= dimension - 1 && !inner.covers(part)) {
                inner.take_facet(part);
            }
            shared_[other].clear();
        }
    }

    /// A pyramid that outweighs all before it gives the basis, since a flat one would give a noisy one.
    void add_pyramid(Measured& whole, Index apex, Pointer base) {
        (*heartbeat_)((is_exact<Scalar> ? 20 : 1) * rise_.size() * rise_.size());
        for (Index i = 0; i < rise_.size(); ++i) {
            rise_(i) = points_(i, apex);
            rise_(i) -= points_(i, base->vertex);
        }
        clear_along(*base);
        Index pivot = 0;
        Scalar height = 0;
        if constexpr (is_exact<Scalar>) {
            while (pivot + 1 < rise_.size() && is_zero(rise_(pivot))) {
                ++pivot;
            }
            height = rise_(pivot);
        } else {
            height = rise_.norm();
        }
        const Scalar size = magnitude(height) * base->size;
        whole.size += size;
        if (!whole.base || (!is_exact<Scalar> && size > whole.size - size)) {
            whole.vertex = apex;
            whole.base = std::move(base);
            whole.rise = rise_;
            whole.rise /= is_zero(height) ? Scalar(1) : height;
            whole.pivot = pivot;
        }
    }

    /// Leaves of `rise_` the part that leads out of the face.
    void clear_along(const Measured& face) {
        if (!face.base) {
            return;
        }
        clear_along(*face.base);
        if constexpr (is_exact<Scalar>) {
            const Scalar& factor = rise_(face.pivot); // it changes last
            for (Index i = rise_.size() - 1; i >= face.pivot && !is_zero(factor); --i) {
                if (!is_zero(face.rise(i))) {
                    rise_(i) -= factor * face.rise(i);
                }
            }
        } else {
            rise_ -= rise_.dot(face.rise) * face.rise;
        }
    }

    Matrix<Scalar> points_; ///< one a column
    Vector<Scalar> rise_;
    std::vector<Level> levels_; ///< by dimension
    std::vector<Face> shared_;  ///< by facet; all empty between two uses
    Face neighbours_;
    std::unordered_map<Face, Pointer, Hash> known_;
    std::size_t bytes_ = 0;
    Heartbeat* heartbeat_;
};

} // namespace setopt::detail
