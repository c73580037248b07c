#pragma once

// The front where no objective depends on a continuous variable: one MILP for each box of the search region. Its
// weights are all positive, so its optimum is nondominated. They lean so far towards one criterion that the bound also
// empties the part of the box in which that criterion is lower (as in Tamby and Vanderpooten, 2021). So each MILP
// closes one box for good, whether it finds a point or not.

#include <setopt/vector/detail/integer/search.hpp>
#include <setopt/vector/detail/integer/search_region.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class PureFront {
public:
    /// It starts from the findings, which must hold the payoff table.
    explicit PureFront(IntegerSearch<Scalar>& search)
        : search_(search), points_(search.findings.points), step_(search.form.step), p_(step_.size()),
          c_(search.along_c()), slack_(search.slack.epsilon * c_), reach_(p_), ideal_(p_), region_(lowest()) {
        for (Index i = 0; i < p_; ++i) {
            const Scalar whole = floor_of(slack_(i) / step_(i)) * step_(i);
            reach_(i) = search.form.is_on_lattice[i] ? whole + step_(i) : std::max(slack_(i), step_(i));
        }
        for (Index k = 0; k < std::ssize(points_); ++k) {
            take_point(k);
        }
        for (const Proof<Scalar>& proof : search.findings.proofs) {
            region_.apply(proof);
        }
    }

    void run() {
        const auto ask = [&] {
            const Box* box = region_.take();
            return box != nullptr ? std::optional(query_for(*box)) : std::nullopt;
        };
        search_.share(ask, [&](const Query& query, IntegerAnswer<Scalar> answer) {
            if (answer.is_unbounded) {
                throw NumericalError("the MILP back end calls a bounded program unbounded");
            }
            if (!answer.point) {
                answer.bound.reset();
            }
            if (search_.keep(query, std::move(answer))) {
                take_point(std::ssize(points_) - 1, region_.has(query.limits));
            }
            region_.apply(search_.findings.proofs.back());
            report();
        });
    }

    /// The indices of the front's points. A back end's tolerances may have let in one that a later one dominates.
    [[nodiscard]] std::vector<Index> chosen() const {
        Matrix<Scalar> z(p_, std::ssize(chosen_));
        for (Index k = 0; k < z.cols(); ++k) {
            z.col(k) = points_[chosen_[k]].z;
        }
        std::vector<Index> kept;
        for (Index k = 0; k < z.cols(); ++k) {
            const Vector<Scalar> most = z.col(k) + step_ / Scalar(2);
            Index later = k + 1;
            while (later < z.cols() && !is_below(&z(0, later), most)) {
                ++later;
            }
            if (later == z.cols()) {
                kept.push_back(chosen_[k]);
            }
        }
        return kept;
    }

    /// An epsilon to which the points cover all outcomes. Smaller ones are tried for about this much work.
    [[nodiscard]] Scalar gap(double work = Monitor::moment_of_work) const {
        Scalar gap = gap_by_boxes();
        gap = std::min(gap, least_gap_.value_or(gap));
        for (int left = 40; left > 0 && gap > search_.slack.epsilon && covers_within(gap * 3 / 4, work); --left) {
            gap = gap * 3 / 4;
        }
        return *(least_gap_ = std::max(gap, search_.slack.epsilon));
    }

private:
    using Query = IntegerQuery<Scalar>;
    using Box = typename SearchRegion<Scalar>::Box;

    Vector<Scalar> lowest() {
        for (Index i = 0; i < p_; ++i) {
            ideal_(i) = search_.ideal(i).value();
        }
        return ideal_ - step_ / Scalar(2);
    }

    [[nodiscard]] bool is_below(const Scalar* z, const Vector<Scalar>& most) const {
        return std::equal(z, z + p_, most.data(), std::less_equal<>());
    }

    /// A point that is covered already is left out, unless its box would then stay open.
    void take_point(Index k, bool is_needed = false) {
        const Vector<Scalar>& z = points_[k].z;
        if ((tolerance::of<Scalar>(tolerance::lp_accurate) * z.cwiseAbs() - step_).maxCoeff() > 0) {
            throw NumericalError("an objective is too large for doubles to tell its values apart");
        }
        const Vector<Scalar> most = z + reach_ - step_ / Scalar(2);
        if (!is_needed &&
            std::ranges::any_of(chosen_, [&](Index known) { return is_below(points_[known].z.data(), most); })) {
            return;
        }
        chosen_.push_back(k);
        region_.cover(z - reach_, k);
    }

    /// From the lower corner of each open box to the points that made it.
    [[nodiscard]] Scalar gap_by_boxes() const {
        Scalar gap = search_.slack.epsilon;
        for (const Box& box : region_.open()) {
            std::optional<Scalar> least;
            for (const Index owner : box.owner) {
                const Vector<Scalar>& z = points_[owner >= 0 ? owner : chosen_.front()].z;
                const Scalar distance = (z - box.lower).cwiseQuotient(c_).maxCoeff();
                least = least ? std::min(*least, distance) : distance;
            }
            gap = std::max(gap, least.value_or(gap));
        }
        return gap;
    }

    /// Whether the proofs empty all that the points leave open under this epsilon. False once the work is used up. A
    /// point that adds little is left out.
    bool covers_within(const Scalar& epsilon, double& work) const {
        constexpr double work_per_box = is_exact<Scalar> ? 500 : 20;
        SearchRegion<Scalar> region(ideal_ - step_ / Scalar(2));
        const auto goes_on = [&] {
            return (work -= work_per_box * static_cast<double>(region.open().size() + region.closed_count())) > 0;
        };
        std::vector<Index> taken;
        for (auto k = chosen_.begin(); k != chosen_.end() && goes_on(); ++k) {
            const Vector<Scalar> most = points_[*k].z + epsilon / 8 * c_;
            if (std::ranges::none_of(taken, [&](Index known) { return is_below(points_[known].z.data(), most); })) {
                taken.push_back(*k);
                region.cover(points_[*k].z - epsilon * c_, *k);
            }
        }
        for (auto proof = search_.findings.proofs.begin(); proof != search_.findings.proofs.end() && goes_on();
             ++proof) {
            region.apply(*proof);
        }
        return work > 0 && region.open().empty();
    }

    [[nodiscard]] Query query_for(const Box& box) const {
        Query query{.weights = search_.slack.epsilon > 0 ? balanced_weights() : leaning_weights(box),
                    .limits = box.upper,
                    .breaks_ties = false};
        if (std::count(box.upper.begin(), box.upper.end(), std::nullopt) == 0) {
            // The limits imply this cutoff, but a back end can use it to fix columns.
            Scalar most = 0;
            for (Index i = 0; i < p_; ++i) {
                most += query.weights(i) * *box.upper[i];
            }
            query.goal.cutoff =
                most + query.weights.cwiseProduct(step_).minCoeff() / 2 + share_of(tolerance::milp_resolution, most);
        }
        return query;
    }

    /// Under an epsilon, the point that gains most in units of it covers most.
    [[nodiscard]] Vector<Scalar> balanced_weights() const { return visible(normalized(reach_.cwiseInverse())); }

    [[nodiscard]] Vector<Scalar> leaning_weights(const Box& box) const {
        Index main = 0;
        for (Index i = 1; i < p_; ++i) {
            main = box.upper[main] && !box.upper[i] ? i : main;
        }
        Vector<Scalar> weights(p_);
        for (Index i = 0; i < p_; ++i) {
            const Scalar range = box.upper[i] ? *box.upper[i] - ideal_(i) + step_(i) : Scalar(1024);
            weights(i) = i == main ? Scalar(1) : std::min<Scalar>(1, step_(main) / (2 * p_ * range));
        }
        return visible(weights);
    }

    /// One step of any criterion must change the sum by enough for a back end to see it.
    [[nodiscard]] Vector<Scalar> visible(Vector<Scalar> weights) const {
        for (Index i = 0; i < p_; ++i) {
            const Scalar least = tolerance::of<Scalar>(tolerance::milp_resolution) / step_(i);
            weights(i) = std::max(weights(i), std::min<Scalar>(1, least));
        }
        return weights;
    }

    void report() const {
        if (Monitor& monitor = search_.context.monitor; monitor.is_progress_due()) {
            const double reached = approximate(gap(Monitor::moment_of_work / 64));
            monitor.publish([&](Progress& progress) {
                progress.vertices = chosen_.size();
                progress.gap = reached;
                progress.done = region_.closed_count();
                progress.total = progress.done + region_.open().size();
            });
        }
    }

    IntegerSearch<Scalar>& search_;
    const std::vector<IntegerPoint<Scalar>>& points_;
    const Vector<Scalar>& step_;
    Index p_;
    Vector<Scalar> c_;
    Vector<Scalar> slack_;
    Vector<Scalar> reach_; ///< an outcome that a point does not cover is lower by this in some criterion
    Vector<Scalar> ideal_;
    SearchRegion<Scalar> region_;
    std::vector<Index> chosen_;
    mutable std::optional<Scalar> least_gap_;
};

} // namespace setopt::detail
