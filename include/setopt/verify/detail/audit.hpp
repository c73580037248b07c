#pragma once

// The claims that results of vector and set problems have in common: the status, its witness, and the image.

#include <setopt/core/detail/vectors.hpp>
#include <setopt/set/detail/big_m.hpp>
#include <setopt/vector/detail/benson/stretch.hpp>
#include <setopt/vector/result.hpp>
#include <setopt/verify/detail/flatness.hpp>
#include <setopt/verify/detail/landmarks.hpp>
#include <setopt/verify/detail/redundancy.hpp>

#include <algorithm>
#include <atomic>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace setopt::detail::verification {

template <Number Scalar>
class Audit {
public:
    /// An image that `is_cone` has no extent, so it is measured in the units of the scaled problem.
    Audit(const VectorProblem<Scalar>& problem, const Result<Scalar>& result, std::vector<Index> decisions,
          Scheduler& scheduler, bool is_cone = false, int worker = 0)
        : problem_(problem), result_(result), scheduler_(scheduler), map_(map_of(problem, std::move(decisions))) {
        if constexpr (!is_exact<Scalar>) {
            map_.takes_decisions_as_printed =
                result.accuracy && !map_.has_rounded_data && has_big_m(problem.constraints.B);
        }
        const Index q = problem.P.rows();
        Description<Scalar> lists =
            result.image.is_defined() ? claimed_lists("the image", result.image, q) : no_lists<Scalar>(q);
        check_error_bounds();
        has_image_ = lists.vertices.rows() + lists.directions.rows() + lists.lines.rows() > 0;
        const bool has_facet = lists.facets.rows() > 0 && has_image_;
        find_feasible_point(
            has_facet
                ? Vector<Scalar>(row_of(lists.facets, static_cast<Index>(kd_order_of(lists.facets, q).front())).head(q))
                : Vector<Scalar>::Zero(q),
            worker);
        const Allowance<Scalar> least = least_allowance(is_cone ? Matrix<Scalar>() : lists.vertices);
        image_.emplace(Claim::image, "the image", std::move(lists), least);
        is_reached = std::vector<std::atomic<bool>>(static_cast<std::size_t>(image_->own.vertices.rows()));
    }

    /// For each vertex of the image, whether it has been found in the value of a decision.
    mutable std::vector<std::atomic<bool>> is_reached;
    mutable Landmarks landmarks;            ///< optimal bases for the facets of a set problem's image
    std::optional<Vector<Scalar>> feasible; ///< a feasible decision, in the user's units

    [[nodiscard]] Scheduler& scheduler() const { return scheduler_; }
    [[nodiscard]] const SetMap& map() const { return map_; }
    [[nodiscard]] const SetMap& recession() const { return *recession_; }
    [[nodiscard]] const ClaimedSet<Scalar>& image() const { return *image_; }
    [[nodiscard]] bool has_image() const { return has_image_; }

    /// The relative amount by which a decision may violate a constraint.
    [[nodiscard]] double decision_tolerance() const {
        return is_exact<Scalar> ? 0 : std::max(accuracy(), tolerance::claim);
    }

    /// How much another decision may improve on a minimizer, relative to the extent. A result that states no accuracy
    /// was solved less tightly, and is allowed more.
    [[nodiscard]] double allowed_gain() const {
        return is_exact<Scalar> || result_.accuracy ? image_->allowance.accuracy : tolerance::clear_gain;
    }

    /// Returns whether anything is left to check.
    [[nodiscard]] bool check_feasibility(bool has_solution) const {
        const Status status = result_.status;
        if (!feasible && status != Status::infeasible && (status != Status::stopped || has_image_ || has_solution)) {
            refute<Scalar>(Claim::status, "the problem is infeasible, but the result does not say so");
        }
        if (feasible && status == Status::infeasible) {
            refute<Scalar>(Claim::status, "the status is infeasible, but x = " + text(*feasible) + " is feasible",
                           {*feasible, {}});
        }
        if (has_image_ && (status == Status::infeasible || status == Status::unbounded)) {
            refute<Scalar>(Claim::status, "the result has an image, which its status rules out");
        }
        if (has_solution && status != Status::solved && status != Status::stopped) {
            refute<Scalar>(Claim::status, "the result has a solution, which its status rules out");
        }
        if (!has_image_ && (status == Status::solved || status == Status::no_solution)) {
            refute<Scalar>(Claim::image, "the problem is feasible, but the image is empty or missing");
        }
        return feasible.has_value();
    }

    /// Both representations agree and are irredundant, and the true image is within the claimed one, up to the stated
    /// gap. A stopped solve may leave out the facets.
    void check_image_whole(const std::vector<IndexSet>& incidence = {}) const { check_image(stated_gap(), incidence); }

    /// Without a gap `below`, it checks only the lists.
    void check_image(const std::optional<StatedGap<Scalar>>& below, const std::vector<IndexSet>& incidence = {}) const {
        const bool has_facets = result_.status != Status::stopped || image_->own.facets.rows() > 0;
        if (below && !has_image_) {
            refute<Scalar>(Claim::image, "the result bounds the error of an image that has no point");
        }
        if (!has_image_ || (!below && !has_facets)) {
            return;
        }
        const SolidView<Scalar> view(*image_);
        const ClaimedSet<Scalar>& solid = view.get();
        ListCheck<Scalar> lists(solid, scheduler_.heartbeat(0));
        examine(below && &solid != &*image_ ? 1 : 0, [&](std::size_t, ClaimChecker<Scalar>& checker) {
            check_flat(*image_, StatedGap<Scalar>::none(image_->q()), checker);
        });
        const std::vector<std::size_t> order = kd_order_of(image_->own.facets, image_->q());
        std::vector<double> depths(below ? order.size() : 0);
        examine(depths.size(), [&](std::size_t k, ClaimChecker<Scalar>& checker) {
            depths[order[k]] = facet_depth(*image_, static_cast<Index>(order[k]), *below, checker);
            if (!map_.exact.decisions.empty() && k % (1 + depths.size() / Landmarks::most) == 0) {
                const Vector<Scalar> w = row_of(image_->user.facets, static_cast<Index>(order[k])).head(image_->q());
                landmarks.add(converted(w, tame<Scalar>), checker.basis());
            }
        });
        const Vectors<Rational> sides = lists.uncovered_sides(depths);
        examine(below ? sides.size() : 0,
                [&](std::size_t k, ClaimChecker<Scalar>& checker) { check_side(solid, sides[k], *below, checker); });
        if (has_facets) {
            std::for_each(sides.begin(), sides.end(),
                          [&](const Vector<Rational>& side) { lists.check_enclosed(side); });
            RedundancyCheck<Scalar>(lists, scheduler_).run();
        }
        if (!incidence.empty()) {
            lists.check_incidence(incidence);
        }
    }

    /// Checks that each vertex is an outcome. A nearly feasible point is no proof of that.
    void check_vertices_reached() const {
        std::vector<std::size_t> order = kd_order_of(image_->own.vertices, image_->q());
        erase_where(order, [&](std::size_t i) { return is_reached[i].load(); });
        if (order.empty()) {
            return;
        }
        // The facets of an approximation say little about the weights of its vertices.
        const bool is_whole = is_zero(result_.epsilon) && result_.status != Status::stopped;
        const std::vector<IndexSet> facets_at =
            is_whole ? IncidenceTable<Scalar>(*image_).facets_at : std::vector<IndexSet>(is_reached.size());
        examine(order.size(), [&](std::size_t k, ClaimChecker<Scalar>& checker) {
            check_vertex_reached(*image_, static_cast<Index>(order[k]), facets_at[order[k]], checker);
        });
    }

    void check_directions_reached() const {
        ClaimChecker<Scalar> checker(*recession_, scheduler_, 0);
        verification::check_directions_reached(*image_, checker);
    }

    /// None if the result makes no claim about how far the true image reaches.
    [[nodiscard]] std::optional<StatedGap<Scalar>> stated_gap() const {
        const std::optional<Scalar> error = result_.status == Status::stopped ? result_.gap : result_.epsilon;
        if (!error || is_zero(*error) || !has_image_) {
            return error ? std::optional(StatedGap<Scalar>::none(image_->q())) : std::nullopt;
        }
        if (map_.has_interior) {
            return StatedGap<Scalar>{result_.c * (problem_.sense == Sense::min ? *error : -*error)};
        }
        expect_vector("the centre", result_.centre, image_->q());
        const Matrix<Scalar>& vertices = image_->user.vertices;
        const auto stretch = largest_stretch<Scalar>(
            vertices.rows(), [&](Index k) { return row_of(vertices, k); }, result_.centre, result_.c * *error);
        return StatedGap<Scalar>{result_.centre * stretch, stretch};
    }

    /// The witness's y is an outcome of G(x) + K. For `unbounded` it is not in K. For `no_solution` it is not in
    /// G(0) + K, while 0 is in G(x) + K, so that moving along x enlarges every value.
    void check_witness() const {
        if (!result_.witness) {
            refute<Scalar>(Claim::status, "the status needs a witness, and the result has none");
        }
        const Witness<Scalar>& witness = *result_.witness;
        expect_vector("the witness's x", witness.x, std::ssize(map_.exact.decisions));
        expect_vector("the witness's y", witness.y, image_->q());
        const auto fail = [&](const std::string& reason) {
            refute(Claim::status, "the witness x = " + text(witness.x) + ", y = " + text(witness.y) + " " + reason,
                   witness);
        };
        const Vector<Scalar> unit = map_.graph<Scalar>().outcome_units();
        const auto size = largest_entry(witness.y.cwiseQuotient(unit));
        const Vector<Scalar> x = is_zero(size) ? witness.x : witness.x / size;
        const Vector<Scalar> y = is_zero(size) ? witness.y : witness.y / size;
        const double angle = image_->allowance.angle();
        ClaimChecker<Scalar> checker(*recession_, scheduler_, 0);
        if (checker.fix(x, angle) || checker.miss(y, unit, angle)) {
            fail("is no direction of the graph");
        }
        // The direction may lie just outside the cone, but must do so by more than its rounding error.
        const Rational rounding(is_exact<Scalar> ? 0 : tolerance::cancellation);
        if (result_.status == Status::unbounded) {
            const Matrix<Rational> normals = in<Rational>(all_normals(ordering_cone(problem_)));
            bool leaves = false;
            for (Index k = 0; k < normals.cols(); ++k) {
                const Vector<Rational> terms = normals.col(k).cwiseProduct(in<Rational>(y));
                leaves = leaves ||
                         terms.sum() * (problem_.sense == Sense::min ? 1 : -1) < -rounding * terms.cwiseAbs().sum();
            }
            if (!leaves) {
                fail("stays within the cone, so it does not show that the problem is unbounded");
            }
            return;
        }
        const bool keeps_outcomes = !checker.miss(y * 0, unit, angle);
        checker.fix(x * 0, angle);
        const Rational margin = map_.has_rounded_data ? Rational(angle) : Rational(0);
        if (keeps_outcomes && !is_zero(checker.exact().nearest(in<Rational>(y), in<Rational>(unit), margin, 0).value)) {
            return;
        }
        // Rounding can make parallel columns independent, and huge multiples of them then reach any point.
        if (!keeps_outcomes || !map_.has_rounded_data || !checker.confirms_roughly([&](auto& rough) {
                const auto found = rough.nearest(y, unit, 0, angle);
                return found.status == lp::Status::optimal && found.value > tolerance::widest_excuse;
            })) {
            fail("does not improve every decision, so it does not show that there is no solution");
        }
        scheduler_.leave_open(
            "the rounding of the problem's numbers decides whether the witness improves every decision");
    }

private:
    [[nodiscard]] double accuracy() const { return is_exact<Scalar> ? 0 : result_.accuracy.value_or(tolerance::claim); }

    void examine(std::size_t count, const std::function<void(std::size_t, ClaimChecker<Scalar>&)>& check) const {
        constexpr std::size_t chunk = 256;
        scheduler_.share(Phase::image, count, chunk, [&](int worker, const Scheduler::Items& items) {
            ClaimChecker<Scalar> checker(map_, scheduler_, worker);
            items([&](std::size_t item) { check(item, checker); });
        });
    }

    /// Looks for a feasible point. Doubles may confirm the result's status, but only rationals can contradict it. The
    /// simplex method stalls without an objective, so a normal of the image is tried first.
    void find_feasible_point(const Vector<Scalar>& normal, int worker) {
        if (map_.has_crossed_bounds) {
            return;
        }
        const Index q = problem_.P.rows();
        ClaimChecker<Scalar> checker(map_, scheduler_, worker);
        const bool is_found = checker.confirms_roughly([&](auto& rough) {
            auto found = rough.lowest(normal, HUGE_VAL);
            if (found.status != lp::Status::infeasible) {
                found = rough.lowest(Vector<Scalar>::Zero(q), 0);
            }
            if (found.status == lp::Status::optimal) {
                feasible = rough.graph().user_decision(found.x);
                point_ = rough.point();
                map_.basis = rough.basis();
            }
            return feasible.has_value();
        });
        recession_.emplace(map_.recession());
        if constexpr (!is_exact<Scalar>) {
            map_.ease(is_found ? point_ : Vector<double>::Zero(map_.exact.program.A.cols()));
        }
        if (!is_found || result_.status == Status::infeasible || scheduler_.raised().barely_infeasible > 0) {
            const LpAnswer<Rational> found = checker.exact().lowest(Vector<Rational>::Zero(q), 0);
            feasible = found.status == lp::Status::optimal
                           ? std::optional(in<Scalar>(map_.exact.user_decision(found.x)))
                           : std::nullopt;
        }
    }

    /// An objective without extent is measured against its magnitude. A result that states no accuracy was solved on
    /// the scale of the problem's data, so smaller differences are noise and no extent.
    [[nodiscard]] Allowance<Scalar> least_allowance(const Matrix<Scalar>& vertices) const {
        Allowance<Scalar> least{accuracy(), map_.graph<Scalar>().outcome_units()};
        for (Index i = 0; i < vertices.cols() && vertices.rows() > 0; ++i) {
            const Scalar extent = vertices.col(i).maxCoeff() - vertices.col(i).minCoeff();
            const Scalar size = magnitude(vertices(0, i));
            if (is_exact<Scalar> || result_.accuracy) {
                least.unit(i) = is_zero(extent) ? std::max<Scalar>(size, 1) : extent;
            } else {
                const Scalar typical =
                    std::max<Scalar>(least.unit(i) * Scalar(variation()), size * Scalar(tolerance::constant_objective));
                least.unit(i) = extent > Scalar(tolerance::constant_objective) * typical ? extent : typical;
            }
        }
        return least;
    }

    /// How far the variables can move from the feasible point, in the graph's units; at most 1.
    [[nodiscard]] double variation() const {
        std::vector<double> slacks;
        if (point_.size() > 0) {
            const lp::Program<double>& program = map_.rough->program;
            const Vector<double> activities = program.A * point_;
            const auto note = [&](double value, double bound) {
                if (std::abs(value - bound) > tolerance::claim * (1 + std::abs(bound))) {
                    slacks.push_back(std::abs(value - bound));
                }
            };
            for_each_bound(program.rows, [&](Index i, double bound) { note(activities(i), bound); });
            for_each_bound(program.columns, [&](Index j, double bound) { note(point_(j), bound); });
        }
        std::ranges::sort(slacks);
        return slacks.empty() ? tolerance::constant_objective : std::min(1.0, slacks[slacks.size() / 4]);
    }

    /// An error is measured along c, so a c of the result's own choosing must have a largest entry of magnitude 1.
    void check_error_bounds() const {
        const Scalar gap = result_.gap.value_or(0);
        if (!is_finite(result_.epsilon) || result_.epsilon < 0 || !is_finite(gap) || gap < 0) {
            refute<Scalar>(Claim::form, "epsilon or the gap is negative, NaN or infinite");
        }
        if (const double stated = result_.accuracy.value_or(0); !is_finite(stated) || stated < 0) {
            refute<Scalar>(Claim::form, "the accuracy is negative, NaN or infinite");
        }
        if (result_.c.size() == 0 && is_zero(result_.epsilon) && is_zero(gap)) {
            return;
        }
        const Vector<Scalar>& c = result_.c;
        expect_vector("c", c, problem_.P.rows());
        const Cone<Scalar> cone = ordering_cone(problem_);
        const Vector<Scalar> agreed = interior_direction(problem_);
        const auto is_close = [](const Scalar& told, const Scalar& right) {
            return magnitude(told - right) <= tolerance::of<Scalar>(tolerance::claim) * magnitude(right);
        };
        if (!is_close(largest_entry(c), 1) && !std::equal(c.begin(), c.end(), agreed.begin(), is_close)) {
            refute<Scalar>(Claim::form, "c is " + text(c) + " instead of " + text(agreed), {{}, c});
        }

        if (!can_measure_epsilon(cone, c)) {
            refute<Scalar>(Claim::form,
                           "c = " + text(c) +
                               (cone.has_interior() ? " is not in the interior of the cone" : " is not positive"),
                           {{}, c});
        }
    }

    const VectorProblem<Scalar>& problem_;
    const Result<Scalar>& result_;
    Scheduler& scheduler_;
    SetMap map_;
    std::optional<SetMap> recession_;
    Vector<double> point_; ///< a feasible point of the graph in doubles
    std::optional<ClaimedSet<Scalar>> image_;
    bool has_image_ = false;
};

} // namespace setopt::detail::verification
