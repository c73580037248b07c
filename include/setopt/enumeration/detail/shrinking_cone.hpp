#pragma once

#include <setopt/core/detail/vectors.hpp>
#include <setopt/enumeration/detail/ray_arithmetic.hpp>
#include <setopt/enumeration/interface.hpp>

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace setopt::detail {

/// Names a ray. Its slot is reused once it is gone, but its serial number, the birth, is not.
struct RayId {
    int slot = -1;
    std::int64_t birth = -1;
};

template <Number Scalar>
struct ListedRay {
    Vector<Scalar> entries;
    Vector<Rational> exact_entries; ///< only if doubles have exact signs
    std::vector<int> cuts;          ///< that it lies on
    std::vector<int> neighbours;    ///< by their places in the list; empty unless the cone `has_edges`
    std::optional<Scalar> depth;
    bool is_open = false;
};

/// A cone's double description as plain lists, from which any back end can go on.
template <Number Scalar>
struct ConeLists {
    int cut_count = 0;
    std::vector<ListedRay<Scalar>> rays; ///< the oldest first
    Vectors<Scalar> lines;
    Vectors<Rational> exact_lines;
    bool has_edges = false;
    double blur = 0;
    double clearance = 1;
};

/// A cone {r : H r >= 0} that starts as the whole space and is cut down. This is all that Benson's algorithms see of
/// an enumeration back end.
template <Number Scalar>
class ShrinkingCone {
public:
    ShrinkingCone(Index dimension, const enumeration::Settings& settings)
        : dimension_(static_cast<std::size_t>(dimension)), settings_(settings) {
        for (Index i = 0; i < dimension; ++i) {
            lines_.push_back(Vector<Scalar>::Unit(dimension, i));
        }
    }
    ShrinkingCone(const ShrinkingCone&) = delete;
    ShrinkingCone& operator=(const ShrinkingCone&) = delete;
    virtual ~ShrinkingCone() = default;

    /// Adds the inequality h * r >= 0 as number `cut_count()`, unless it is seen to be redundant. `suspect`, if it is
    /// alive, is the ray to try first, and the cut is dropped if that ray satisfies it.
    virtual bool cut(Vector<Scalar> h, RayId suspect) = 0;
    /// A back end may put cuts off until this is called.
    virtual void catch_up() {}

    /// The rays in `newborn` and in `open` are marked as open. The cone must not be torn.
    [[nodiscard]] virtual ConeLists<Scalar> lists(const std::vector<RayId>& open) const {
        std::vector<bool> is_open(rays_.size());
        for (const std::vector<RayId>* ids : {&newborn_, &open}) {
            for (const RayId id : *ids) {
                if (is_alive(id)) {
                    is_open[id.slot] = true;
                }
            }
        }
        ConeLists<Scalar> all{cut_count_, {}, lines_, {}, false, blur_, clearance_};
        for (const int slot : slots_by_age()) {
            all.rays.push_back({Vector<Scalar>::Map(ray(slot).data(), dimension()),
                                {},
                                incidence_[slot],
                                {},
                                rays_[slot].depth,
                                is_open[slot]});
        }
        return all;
    }

    /// In place of the first `cuts`, which have led to these lists. Ray k gets slot k.
    virtual void restore(ConeLists<Scalar>& all, const Vectors<Scalar>& /*cuts*/) {
        assert(rays_.empty());
        for (auto& given : all.rays) {
            const int slot = add_ray();
            std::copy_n(given.entries.data(), dimension_, coordinates(slot).begin());
            incidence_[slot] = std::move(given.cuts);
            rays_[slot].depth = std::move(given.depth);
            if (!given.is_open) {
                newborn_.pop_back();
            }
        }
        cut_count_ = all.cut_count;
        lines_ = std::move(all.lines);
        blur_ = all.blur;
        clearance_ = all.clearance;
    }

    [[nodiscard]] Index dimension() const { return static_cast<Index>(dimension_); }
    [[nodiscard]] int cut_count() const { return cut_count_; }
    [[nodiscard]] const std::vector<Vector<Scalar>>& lines() const { return lines_; }
    [[nodiscard]] std::size_t ray_count() const { return rays_.size() - free_slots_.size(); }
    [[nodiscard]] RayId ray_in(int slot) const { return {slot, rays_[slot].birth}; }
    [[nodiscard]] bool is_alive(RayId id) const {
        return id.slot >= 0 && id.slot < std::ssize(rays_) && rays_[id.slot].birth == id.birth;
    }

    /// The largest slack that came near the tolerance or below it. If that is more than noise, signs may be wrong.
    [[nodiscard]] double blur() const { return blur_; }

    /// The least of all other slacks.
    [[nodiscard]] double clearance() const { return clearance_; }

    /// A heartbeat has thrown in the middle of a cut. The rays of the cone before it are all there, among others.
    [[nodiscard]] bool is_torn() const { return is_torn_; }

    /// Before the first cut: no name of the other cone's rays will be used again.
    void follow(const ShrinkingCone& other) { births_ = other.births_; }

    [[nodiscard]] std::vector<RayId> rays() const {
        std::vector<RayId> alive;
        for (int slot = 0; slot < std::ssize(rays_); ++slot) {
            if (rays_[slot].birth >= 0) {
                alive.push_back({slot, rays_[slot].birth});
            }
        }
        return alive;
    }

    /// It empties the cone, since rationals are dear to copy.
    [[nodiscard]] enumeration::Generators<Scalar> take_generators() {
        const std::vector<RayId> alive = rays();
        enumeration::Generators<Scalar> found{Matrix<Scalar>(std::ssize(alive), dimension()),
                                              Matrix<Scalar>(std::ssize(lines_), dimension())};
        for (Index i = 0; i < found.rays.rows(); ++i) {
            for (Index j = 0; j < dimension(); ++j) {
                found.rays(i, j) = std::move(coordinates(alive[i].slot)[j]);
            }
        }
        for (Index i = 0; i < found.lines.rows(); ++i) {
            found.lines.row(i) = lines_[i];
        }
        return found;
    }

    [[nodiscard]] std::span<const Scalar> ray(int slot) const { return {&coordinates_[slot * dimension_], dimension_}; }
    /// The cuts that hold with equality, in ascending order.
    [[nodiscard]] const std::vector<int>& incidence(int slot) const { return incidence_[slot]; }

    /// An upper bound on some convex, positively homogeneous function at this ray, if one is known. The caller sets
    /// it, and a ray born between two others inherits the matching combination of theirs.
    [[nodiscard]] std::optional<Scalar>& depth(int slot) { return rays_[slot].depth; }

    /// Rays in the order of their birth, for the caller to take. Some may have died since.
    [[nodiscard]] std::vector<RayId>& newborn() { return newborn_; }

    [[nodiscard]] Heartbeat* heartbeat() const { return settings_.heartbeat; }
    void set_heartbeat(Heartbeat* heartbeat) { settings_.heartbeat = heartbeat; }

protected:
    struct Ray {
        std::int64_t birth = -1; ///< negative in a free slot
        std::optional<Scalar> depth;
    };

    [[nodiscard]] std::vector<int> slots_by_age() const {
        std::vector<int> slots;
        for (const RayId id : rays()) {
            slots.push_back(id.slot);
        }
        std::sort(slots.begin(), slots.end(),
                  [&](int left, int right) { return rays_[left].birth < rays_[right].birth; });
        return slots;
    }

    [[nodiscard]] std::span<Scalar> coordinates(int slot) { return {&coordinates_[slot * dimension_], dimension_}; }

    /// May move the other rays' coordinates.
    int add_ray() {
        if (free_slots_.empty()) {
            free_slots_.push_back(static_cast<int>(rays_.size()));
            rays_.push_back({});
            incidence_.emplace_back();
            coordinates_.resize(coordinates_.size() + dimension_);
        }
        const int slot = free_slots_.back();
        free_slots_.pop_back();
        rays_[slot].birth = births_++;
        incidence_[slot].clear();
        rays_[slot].depth.reset();
        assert(incidence_.size() == rays_.size() && coordinates_.size() == rays_.size() * dimension_);
        if (newborn_.size() > 4 * rays_.size()) {
            erase_where(newborn_, [&](RayId id) { return !is_alive(id); });
        }
        newborn_.push_back({slot, rays_[slot].birth});
        return slot;
    }

    void remove_ray(int slot) {
        assert(rays_[slot].birth >= 0);
        rays_[slot].birth = -1;
        free_slots_.push_back(slot);
    }

    [[nodiscard]] static int side(const Rational& slack) { return slack.sign(); }

    [[nodiscard]] int side(double slack) const {
        const double size = std::abs(slack);
        if (size <= tolerance::blurred_above * settings_.tolerance) {
            blur_ = std::max(blur_, size);
        } else {
            clearance_ = std::min(clearance_, size);
        }
        return static_cast<int>(slack > settings_.tolerance) - static_cast<int>(slack < -settings_.tolerance);
    }

    void beat(std::size_t work) const { detail::beat(settings_.heartbeat, work); }

    std::size_t dimension_;
    enumeration::Settings settings_;

    std::vector<Ray> rays_;
    std::vector<std::vector<int>> incidence_;
    std::vector<Vector<Scalar>> lines_;
    int cut_count_ = 0;
    bool is_torn_ = false;

private:
    std::vector<Scalar> coordinates_;
    std::vector<int> free_slots_;
    std::vector<RayId> newborn_;
    std::int64_t births_ = 0;
    mutable double blur_ = 0;
    mutable double clearance_ = 1;
};

} // namespace setopt::detail
