#pragma once

// The paper's test of minimality (its Lemma 4.1). With phi_w(x) = min {w * y : y in F(x)}, a decision is better than x
// if its value contains all vertices of F(x) + K, and lowers phi_w for the normal w of a facet. No phi_w can rise then,
// so one LP asks whether their sum can fall. It is a cutting-plane model of phi_w and of the distances from the
// vertices, and hence a relaxation: it may suggest a false rival, but misses no true one.
//
// With a gap the lists may describe a subset of the value. A rival that improves on none of their facets by more than
// the gap does not improve on the whole value by more either.

#include <setopt/verify/detail/claim_checker.hpp>
#include <setopt/verify/detail/rival_master.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail::verification {

/// A better decision: its value contains that of the fixed one, and has an outcome beyond a facet. The improvement is
/// relative to the extent, and net of the gap and of the rounding of the fixed decision.
template <Number Field>
struct Rival {
    Vector<Field> x;
    Vector<Field> y;
    Field gain;
};

template <Number Field>
struct MinimalityClaim {
    Vector<Field> unit;
    double share;    ///< the relative improvement that is tolerated as error
    double gap;      ///< the relative improvement that the result allows besides
    Index anchor;    ///< the vertex of the value that is most likely to determine the decision
    lp::Basis start; ///< a basis of the graph near that vertex, or empty
};

template <Number Field>
class MinimalityTest {
public:
    MinimalityTest(Outcomes<Field>& outcomes, const Description<Field>& value, MinimalityClaim<Field> claim)
        : outcomes_(outcomes), blocks_(outcomes.blocks()), value_(value), claim_(std::move(claim)),
          x_(outcomes.decision()) {
        Matrix<Field> halfspaces = rows::with_both_senses(value.facets, value.equations);
        const Index q = claim_.unit.size();
        for (Index f = 0; f < halfspaces.rows(); ++f) {
            halfspaces.row(f) /= claim_.unit.dot(row_of(halfspaces, f).head(q).cwiseAbs());
        }
        for (const std::size_t f : kd_order_of<Field>(halfspaces.leftCols(q) * claim_.unit.asDiagonal(), q)) {
            const Vector<Field> row = row_of(halfspaces, static_cast<Index>(f));
            facets_.push_back({row.head(q), row(q)});
        }
        anchor_ = outcome_at(row_of(value.vertices, claim_.anchor));
    }

    /// A rival found in doubles still needs proof. Afterwards the same decision is fixed as before.
    std::optional<Rival<Field>> find() {
        try {
            std::optional<Rival<Field>> rival = find_at(0, std::ssize(facets_));
            outcomes_.fix(x_);
            return rival;
        } catch (const NumericalError&) {
            outcomes_.fix(x_);
            throw;
        }
    }

private:
    static constexpr Index most_rounds = 10'000;
    static constexpr Index most_guards = 32; ///< cuts that keep single phi_w from rising, in one round
    static constexpr int short_step = 64;    ///< a short step goes 1 / short_step of the way to a rival

    struct Facet {
        Vector<Field> w;
        Field offset;
        Field least = 0;                   ///< phi_w(x)
        Field room = 0;                    ///< what is left of the gap
        std::vector<lp::Basis> bases = {}; ///< one for each block
    };

    /// Neighbouring facets. With a `first_term`, the master has a term for each block's sum of their phi_w.
    struct Group {
        Index begin;
        Index end;
        std::optional<Index> first_term;
        std::vector<Field> least = {}; ///< each block's sum at x
    };

    struct Tangent {
        Vector<Field> slope;
        Field height = 0;
        double noise = 0;
    };

    [[nodiscard]] double allowed_error() const { return claim_.share / tolerance::far + claim_.gap / tolerance::wide; }
    [[nodiscard]] Index block_count() const { return std::ssize(blocks_.all()); }

    /// A true outcome next to a listed vertex, or a small box that holds one.
    Anchor<Field> outcome_at(const Vector<Field>& vertex) {
        const Vector<Field> none = Vector<Field>::Zero(vertex.size());
        Vector<Field> w = none;
        for (const Facet& facet : facets_) {
            w += facet.w.dot(vertex) - facet.offset <= Field(claim_.share) ? facet.w : none;
        }
        LpAnswer<Field> found = outcomes_.lowest(w, allowed_error());
        if (found.status == lp::Status::optimal &&
            largest_entry((found.y - vertex).cwiseQuotient(claim_.unit)) <= Field(claim_.share)) {
            return {found.y, none};
        }
        found = outcomes_.distance(vertex, claim_.unit, w, claim_.share / tolerance::far);
        if (const Field radius = found.value + Field(found.error);
            found.status == lp::Status::optimal && radius <= tolerance::of<Field>(allowed_error())) {
            return {vertex, claim_.unit * std::max<Field>(radius, 0)};
        }
        found = outcomes_.nearest(vertex, claim_.unit, 0, allowed_error());
        require_optimum(found);
        return {found.y, none};
    }

    /// Small improvements at many facets can add up to more than any one may have. Then it tests fewer facets.
    std::optional<Rival<Field>> find_at(Index begin, Index end) {
        const auto is_final = [&](const std::optional<Rival<Field>>& rival, Index count) {
            return rival && (count == 1 || rival->gain > Field(claim_.share));
        };
        const std::vector<Group> asked = build_master(begin, end);
        std::optional<Rival<Field>> rival = search({begin, end, 0}, std::ssize(asked) * block_count());
        if (!rival || is_final(rival, end - begin)) {
            return rival;
        }
        std::vector<Group> open;
        for (const Group& group : asked) {
            if (rival = search(group, block_count()); is_final(rival, group.end - group.begin)) {
                return rival;
            }
            if (rival) {
                open.push_back(group);
            }
        }
        for (const Group& group : open) {
            if ((rival = find_at(group.begin, group.end))) {
                return rival;
            }
        }
        return std::nullopt;
    }

    /// Returns the groups of these facets. By convexity, if x can be improved then it can be improved nearby, so
    /// bounding the decrease loses no rival.
    std::vector<Group> build_master(Index begin, Index end) {
        constexpr Index most_terms = 64;
        const Index count = std::min(end - begin, blocks_.is_quick() ? 2 + most_terms / block_count() : end);
        outcomes_.fix(x_);
        master_.emplace(outcomes_, anchor_, claim_.unit, claim_.start, count * block_count(), claim_.share);
        groups_.clear();
        for (Index g = 0; g < count; ++g) {
            master_->bound_sum(g * block_count(), block_count(), 1 + 2 * claim_.gap);
            measure(groups_.emplace_back(
                Group{begin + g * (end - begin) / count, begin + (g + 1) * (end - begin) / count, g * block_count()}));
        }
        std::vector<Group> asked = groups_;
        groups_.push_back({0, begin, std::nullopt});
        groups_.push_back({end, std::ssize(facets_), std::nullopt});
        return asked;
    }

    /// Evaluates the group at x.
    void measure(Group& group) {
        const std::vector<Tangent> sums = tangents(group, [&](Index f, const LpAnswer<Field>& found) {
            Facet& facet = facets_[f];
            facet.least = found.value;
            facet.room = std::max<Field>(0, Field(claim_.gap) - std::max<Field>(0, facet.offset - found.value));
            if (group.end - group.begin > 1 && f % guard_stride() == 0) {
                master_->add_cut(x_, found.slope, 0, std::nullopt);
            }
        });
        for (Index b = 0; b < block_count(); ++b) {
            group.least.push_back(sums[b].height);
            master_->add_cut(x_, sums[b].slope, 0, *group.first_term + b);
        }
    }

    /// Neighbouring facets give much the same cut, so only one of this many keeps its phi_w from rising.
    [[nodiscard]] Index guard_stride() const { return 1 + std::ssize(facets_) / most_guards; }

    /// The tangents of each block's sum over the group, at the fixed decision. Calls `visit(f, answer)` for each facet.
    template <class Visit>
    std::vector<Tangent> tangents(const Group& group, Visit visit) {
        const Vector<Field>& x = outcomes_.decision();
        std::vector<Tangent> sums(blocks_.all().size(), {Vector<Field>::Zero(x.size())});
        for (Index f = group.begin; f < group.end; ++f) {
            Facet& facet = facets_[f];
            blocks_.start_near(facet.bases);
            const LpAnswer<Field> found =
                blocks_.lowest(facet.w, allowed_error(), [&](std::size_t b, const LpAnswer<Field>& part) {
                    const std::vector<Index>& seen = blocks_.all()[b].seen;
                    for (Index k = 0; k < part.slope.size(); ++k) {
                        sums[b].slope(seen[k]) += part.slope(k);
                    }
                    sums[b].height += part.value;
                    sums[b].noise += part.error;
                });
            require_optimum(found);
            facet.bases = blocks_.bases();
            visit(f, found);
        }
        return sums;
    }

    /// The cutting-plane loop that minimizes the sum of phi_w over these facets.
    std::optional<Rival<Field>> search(const Group& asked, Index terms) {
        master_->minimize_sum(*asked.first_term, terms);
        const Field room =
            std::min_element(facets_.begin() + asked.begin, facets_.begin() + asked.end,
                             [](const Facet& left, const Facet& right) { return left.room < right.room; })
                ->room;
        Vector<Field> point;
        bool is_sharp = is_exact<Field>;
        for (Index round = 0; master_->can_fall(room, is_sharp); ++round) {
            const Vector<Field> last = std::exchange(point, master_->point());
            Rival<Field> best{master_->decision(), {}, 0};
            if (!is_exact<Field> && (round > most_rounds || (last.size() > 0 && point == last))) {
                return best;
            }
            // If x is a minimizer, the tangents next to it show that.
            if (blocks_.is_quick()) {
                outcomes_.fix(x_ + (best.x - x_) / Field(short_step), facets_.size());
                if (!keeps_facets(best)) {
                    continue;
                }
            }
            outcomes_.fix(best.x, facets_.size());
            if (keeps_facets(best) && keeps_vertices(best.x)) {
                best.gain -= Field(master_->excused());
                if (std::exchange(is_sharp, true)) {
                    return best;
                }
                point.resize(0);
            }
        }
        return std::nullopt;
    }

    /// A bound on the rounding error of a value with such terms, and with this slope at the fixed decision.
    [[nodiscard]] Field noise(double error, const Field& terms, const Vector<Field>& slope) const {
        if constexpr (is_exact<Field>) {
            return 0;
        } else {
            return error + allowed_error() +
                   tolerance::roundings * machine_epsilon *
                       (terms + slope.cwiseProduct(outcomes_.decision()).cwiseAbs().sum());
        }
    }

    /// Adds cuts where the tangents at the fixed decision show the master's estimate to be too low. Usually many facets
    /// get worse at once, so if each takes an LP, a sample is tested first.
    bool keeps_facets(Rival<Field>& best) {
        const std::size_t stride = blocks_.is_quick() ? 1 : 4;
        bool keeps = true;
        best.y.resize(0);
        for (std::size_t pass = 0; pass < stride && keeps; ++pass) {
            for (std::size_t g = next_start_++ % stride; g < groups_.size(); g += stride) {
                keeps = keeps_group(groups_[g], best) && keeps;
            }
        }
        return keeps;
    }

    bool keeps_group(const Group& group, Rival<Field>& best) {
        const Vector<Field>& x = outcomes_.decision();
        const Vector<Field> step = best.x - x;
        bool keeps = true;
        std::optional<Tangent> guard;
        const std::vector<Tangent> sums = tangents(group, [&](Index f, const LpAnswer<Field>& found) {
            const Facet& facet = facets_[f];
            const Field change = found.value - facet.least;
            if (best.y.size() == 0 || -change - facet.room > best.gain) {
                best.y = found.y;
                best.gain = -change - facet.room;
            }
            const Field rise = change + found.slope.dot(step);
            const bool has_own_term = group.first_term && group.end - group.begin == 1;
            if (!has_own_term &&
                rise > noise(found.error, facet.w.cwiseProduct(found.y).cwiseAbs().sum(), found.slope) &&
                (!guard || rise > guard->height + guard->slope.dot(step))) {
                guard = {found.slope, change};
            }
            if (guard && (f + 1 == group.end || f % guard_stride() == 0)) {
                master_->add_cut(x, guard->slope, guard->height, std::nullopt);
                guard.reset();
                keeps = false;
            }
        });
        for (Index b = 0; group.first_term && b < block_count(); ++b) {
            const auto& [slope, height, error] = sums[b];
            const Field change = height - group.least[b];
            if (change + slope.dot(step) >
                master_->estimate(*group.first_term + b) + noise(error, magnitude(height), slope)) {
                master_->add_cut(x, slope, change, *group.first_term + b);
                keeps = false;
            }
        }
        return keeps;
    }

    LpAnswer<Field> distance(std::size_t vertex) {
        const Vector<Field> hint = blocks_.is_quick() ? facets_[facets_.size() / 2].w : Vector<Field>();
        LpAnswer<Field> found =
            outcomes_.distance(row_of(value_.vertices, static_cast<Index>(vertex)), claim_.unit, hint, allowed_error());
        require_optimum(found);
        return found;
    }

    bool keeps_vertices(const Vector<Field>& x) {
        if (own_distances_.empty()) {
            outcomes_.fix(x_);
            vertex_order_ = kd_order_of(value_.vertices, claim_.unit.size());
            for (const std::size_t i : vertex_order_) {
                own_distances_.push_back(is_exact<Field> ? Field(0) : distance(i).value);
            }
            outcomes_.fix(x);
        }
        bool keeps = true;
        for (std::size_t k = 0; k < vertex_order_.size(); ++k) {
            const LpAnswer<Field> found = distance(vertex_order_[k]);
            const Field loss = found.value - own_distances_[k];
            if (loss > noise(found.error, found.y.cwiseQuotient(claim_.unit).cwiseAbs().sum(), found.slope)) {
                master_->add_cut(x, found.slope, loss, std::nullopt);
                keeps = false;
            }
        }
        return keeps;
    }

    Outcomes<Field>& outcomes_;
    SumOfBlocks<Field>& blocks_;
    const Description<Field>& value_;
    MinimalityClaim<Field> claim_;
    Vector<Field> x_;
    std::vector<Facet> facets_;
    Anchor<Field> anchor_;

    std::optional<RivalMaster<Field>> master_;
    std::vector<Group> groups_;
    std::vector<std::size_t> vertex_order_;
    std::vector<Field> own_distances_; ///< the distances of the listed vertices from the true value
    std::size_t next_start_ = 0;
};

} // namespace setopt::detail::verification
