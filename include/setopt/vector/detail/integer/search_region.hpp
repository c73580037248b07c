#pragma once

// Where outcomes may still hide that no known point covers. That is a union of boxes {z <= upper}, one for each local
// upper bound (Klamroth, Lacour and Vanderpooten, 2015). A new point splits the boxes that it lies in, one part for
// each criterion, and a proof empties those that lie below its halfspace.

#include <setopt/vector/detail/integer/query.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class SearchRegion {
public:
    struct Box {
        Limits<Scalar> upper;
        Vector<Scalar> lower;     ///< no outcome in the box is lower
        std::vector<Index> owner; ///< for each side the point that made it, or -1
        bool is_taken = false;
    };

    explicit SearchRegion(const Vector<Scalar>& ideal)
        : p_(ideal.size()), open_{{Limits<Scalar>(p_), ideal, std::vector<Index>(p_, -1)}} {}

    /// The oldest first.
    [[nodiscard]] const std::vector<Box>& open() const { return open_; }
    [[nodiscard]] std::size_t closed_count() const { return closed_.size(); }
    [[nodiscard]] bool has(const Limits<Scalar>& upper) const {
        return std::ranges::count(open_, upper, &Box::upper) > 0;
    }

    /// The oldest box that no one searches yet, which spreads the points over the whole front. Null if there is none.
    const Box* take() {
        const auto found = std::ranges::find(open_, false, &Box::is_taken);
        if (found == open_.end()) {
            return nullptr;
        }
        found->is_taken = true;
        return &*found;
    }

    /// Removes all that is above `corner` in every criterion.
    void cover(const Vector<Scalar>& corner, Index point) {
        std::vector<Box> hit;
        for (Box& box : open_) {
            if (all_sides(box.upper, [&](Index i, const Scalar& side) { return corner(i) < side; })) {
                hit.push_back(std::exchange(box, {}));
            }
        }
        erase_where(open_, [](const Box& box) { return box.upper.empty(); });
        // Only these can hold a part.
        std::vector<const Limits<Scalar>*> touched;
        const auto note = [&](const Limits<Scalar>& upper) {
            if (all_sides(upper, [&](Index i, const Scalar& side) { return corner(i) <= side; })) {
                touched.push_back(&upper);
            }
        };
        std::ranges::for_each(open_, note, &Box::upper);
        std::ranges::for_each(closed_, note);
        std::vector<Box> parts;
        for (Index i = 0; i < p_; ++i) {
            const auto first = std::ssize(parts);
            for (Box part : hit) {
                part.upper[i] = corner(i);
                part.owner[i] = point;
                part.is_taken = false;
                const auto holds = [&](const Limits<Scalar>& other) { return is_within(part.upper, other); };
                const auto is_held = [&](const Box& other) { return is_within(other.upper, part.upper); };
                if (std::ranges::none_of(touched, [&](const Limits<Scalar>* other) { return holds(*other); }) &&
                    std::ranges::none_of(parts.begin() + first, parts.end(), holds, &Box::upper)) {
                    parts.erase(std::remove_if(parts.begin() + first, parts.end(), is_held), parts.end());
                    parts.push_back(std::move(part));
                }
            }
        }
        for (Box& part : parts) {
            is_empty(part) ? closed_.push_back(std::move(part.upper)) : open_.push_back(std::move(part));
        }
    }

    void apply(const Proof<Scalar>& proof) {
        for (Box& box : open_) {
            if ((proof.limits.empty() || is_within(box.upper, proof.limits)) && (!proof.bound || raise(box, proof))) {
                closed_.push_back(std::exchange(box.upper, {}));
            }
        }
        erase_where(open_, [](const Box& box) { return box.upper.empty(); });
    }

private:
    template <class Test>
    [[nodiscard]] bool all_sides(const Limits<Scalar>& upper, Test test) const {
        for (Index i = 0; i < p_; ++i) {
            if (upper[i] && !test(i, *upper[i])) {
                return false;
            }
        }
        return true;
    }

    [[nodiscard]] bool is_within(const Limits<Scalar>& inner, const Limits<Scalar>& outer) const {
        return all_sides(outer, [&](Index i, const Scalar& side) { return inner[i] && *inner[i] <= side; });
    }

    [[nodiscard]] bool is_empty(const Box& box) const {
        return !all_sides(box.upper, [&](Index i, const Scalar& side) { return box.lower(i) <= side; });
    }

    /// A criterion is at least what the bound asks when all others are at their sides. Returns whether the box is
    /// empty.
    bool raise(Box& box, const Proof<Scalar>& proof) const {
        const Vector<Scalar>& w = proof.weights;
        Scalar lack = *proof.bound - share_of(tolerance::milp_resolution, *proof.bound);
        Index endless = -1;
        for (Index i = 0; i < p_; ++i) {
            if (box.upper[i]) {
                lack -= w(i) * *box.upper[i];
            } else if (w(i) > 0 && std::exchange(endless, i) >= 0) {
                return false;
            }
        }
        for (Index i = 0; i < p_; ++i) {
            if (w(i) > 0 && (endless < 0 || endless == i)) {
                box.lower(i) = std::max<Scalar>(box.lower(i), box.upper[i].value_or(0) + lack / w(i));
            }
        }
        return is_empty(box);
    }

    Index p_;
    std::vector<Box> open_;
    std::vector<Limits<Scalar>> closed_;
};

} // namespace setopt::detail
