#pragma once

// Limits and points to reach, as rows of a region. In a set problem each point has a copy of the constraints, which
// shares the decision. If the demands cannot be met, each of their entries gets columns that move it.

#include <setopt/choice/detail/question.hpp>
#include <setopt/choice/detail/region.hpp>
#include <setopt/set/problem.hpp>

#include <algorithm>
#include <array>
#include <vector>

namespace setopt::detail::choice {

template <Number Scalar>
class Demands {
public:
    /// `set` is null for a vector problem.
    Demands(const SetProblem<Scalar>* set, const Preference<Scalar>& preference, const Question<Scalar>& question)
        : set_(set), points_(preference.reach), limits_(preference.limits), question_(question) {}

    [[nodiscard]] bool exist() const { return points_.rows() > 0 || has_any(limits_); }
    [[nodiscard]] bool may_move() const { return !moves_.empty(); }

    void impose(Region<Scalar>& region) { add_rows(region, {}); }

    /// Returns two distances to minimize in turn: the largest move, and the sum of all, in units of the extents.
    std::array<Terms<Scalar>, 2> impose_movable(Region<Scalar>& region, const Vector<Scalar>& extents) {
        add_rows(region, extents);
        largest_ = region.add_column(Bounds<Scalar>::at_least(0));
        Terms<Scalar> all;
        for (const Move& move : moves_) {
            region.add_at_most({{move.column, 1}, {largest_, -1}}, 0);
            all.push_back({move.column, 1});
        }
        return {Terms<Scalar>{{largest_, 1}}, all};
    }

    // These take a point of that region.

    [[nodiscard]] Scalar shortfall(const Vector<Scalar>& u) const { return u(largest_); }

    [[nodiscard]] bool is_only_rounding(const Vector<Scalar>& u, const Vector<Scalar>& extents) const {
        return !is_exact<Scalar> && std::ranges::all_of(moves_, [&](const Move& move) {
            const Scalar& given =
                move.point < points_.rows() ? points_(move.point, move.objective) : *limits_[move.objective];
            return u(move.column) <=
                   tolerance::of<Scalar>(tolerance::typed) * (1 + magnitude(given) / extents(move.objective));
        });
    }

    [[nodiscard]] Matrix<Scalar> moved_points(const Vector<Scalar>& u, const Vector<Scalar>& extents) const {
        Matrix<Scalar> moved = points_;
        for (const auto& [point, i, sign, column] : moves_) {
            if (point < points_.rows() && !is_zero(u(column))) {
                Sum<Scalar> sum;
                sum.add(1, moved(point, i));
                sum.add(sign * extents(i), u(column));
                moved(point, i) = sum.value();
            }
        }
        return moved;
    }

private:
    /// A column that moves an entry of a point up or down. The limits count as a last point.
    struct Move {
        Index point;
        Index objective;
        int sign;
        Index column;
    };

    /// Without `extents` nothing moves.
    void add_rows(Region<Scalar>& region, const Vector<Scalar>& extents) {
        const Matrix<Scalar>& normals = question_.normals;
        for (Index k = 0; k <= points_.rows(); ++k) {
            const bool is_limit = k == points_.rows();
            const auto has_entry = [&](Index i) { return !is_limit || (!limits_.empty() && limits_[i]); };
            const bool is_apart = set_ != nullptr && !is_limit && (k > 0 || question_.asks_for_outcome());
            const std::vector<Index> places = is_apart ? region.add_copy(set_->decisions()) : std::vector<Index>();
            const std::size_t first = moves_.size();
            for (Index i = 0; i < extents.size(); ++i) {
                for (const int sign : {1, -1}) {
                    if (has_entry(i) && (!question_.has_senses || normals(i, i) == sign)) {
                        moves_.push_back({k, i, sign, region.add_column(Bounds<Scalar>::at_least(0))});
                    }
                }
            }
            for (Index z = 0; z < normals.cols(); ++z) {
                if (has_entry(z)) {
                    Terms<Scalar> terms = region.weighted(normals.col(z), places);
                    for (std::size_t m = first; m < moves_.size(); ++m) {
                        const auto& [point, i, sign, column] = moves_[m];
                        if (!is_zero(normals(i, z))) {
                            terms.push_back({column, -sign * normals(i, z) * extents(i)});
                        }
                    }
                    region.add_at_most(terms, is_limit ? normals(z, z) * *limits_[z] : level_of(k, z));
                }
            }
        }
    }

    [[nodiscard]] Scalar level_of(Index point, Index normal) const {
        Scalar level = 0;
        for (Index i = 0; i < points_.cols(); ++i) {
            level += question_.normals(i, normal) * points_(point, i);
        }
        return level;
    }

    const SetProblem<Scalar>* set_;
    const Matrix<Scalar>& points_;
    const std::vector<std::optional<Scalar>>& limits_;
    const Question<Scalar>& question_;
    std::vector<Move> moves_;
    Index largest_ = 0;
};

} // namespace setopt::detail::choice
