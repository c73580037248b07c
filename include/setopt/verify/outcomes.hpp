#pragma once

#include <setopt/polyhedron/checked_lp.hpp>
#include <setopt/verify/model.hpp>

#include <algorithm>
#include <optional>
#include <utility>

namespace setopt::detail::verification {

/// A point or a direction of the graph, and its outcome.
template <Number Scalar>
struct Finding {
    Vector<Scalar> u;
    Vector<Scalar> y;
    int h = 1; ///< 0 for a direction
};

/// The questions about P[S] + K or, once `fix` has been called, about F(x) + K. All is in the model's units. Each kind
/// of question has its own LP, which therefore stays warm.
template <Number Scalar>
class Outcomes {
public:
    explicit Outcomes(const Model<Scalar>& model) : model_(model) {}

    [[nodiscard]] const Model<Scalar>& model() const { return model_; }

    /// `x` must be in the domain.
    void fix(Vector<Scalar> x) {
        x_ = std::move(x);
        hold(support_);
        hold(distance_);
    }

    /// A decision of the domain that is nearest to `x`.
    Vector<Scalar> nearest_decision(const Vector<Scalar>& x) {
        const Index first = model_.graph.A.rows();
        if (!domain_) {
            lp::Program<Scalar> program = model_.graph;
            program.A.conservativeResize(first + x.size(), program.A.cols());
            program.A.reserve(Eigen::VectorXi::Ones(program.A.cols()).eval());
            program.rows.resize(static_cast<std::size_t>(program.A.rows()));
            for (Index k = 0; k < x.size(); ++k) {
                program.A.insert(first + k, model_.decisions[k]) = 1;
            }
            make_distance(domain_, std::move(program), x.size());
        }
        return nearest(*domain_, first, x)(model_.decisions);
    }

    /// An outcome that is nearest to `y`.
    Vector<Scalar> nearest_outcome(const Vector<Scalar>& y) {
        if (!distance_) {
            make_distance(distance_, model_.graph, model_.q());
            hold(distance_);
        }
        return model_.outcome(nearest(*distance_, model_.outcome_row(0), y));
    }

    [[nodiscard]] bool is_near(const Vector<Scalar>& found, const Vector<Scalar>& claimed) const {
        return largest_entry(moved(found, -1, claimed)) <= model_.room() * std::max<Scalar>(1, largest_entry(claimed));
    }

    bool reaches(const Vector<Scalar>& y) { return is_near(nearest_outcome(y), y); }

    /// A point with w * y < t, or a direction that leads to one. Some outcome has no entry larger than `radius`.
    std::optional<Finding<Scalar>> below(const Vector<Scalar>& w, const Scalar& t, const Scalar& radius) {
        if (!support_) {
            support_.emplace(model_.graph);
            hold(support_);
        }
        support_->set_cost(model_.cost(w, model_.graph.A.cols()));
        const lp::Status status = support_->solve();
        if (status == lp::Status::unbounded) {
            const Vector<Scalar> ray = normalized(support_->ray());
            const Vector<Scalar> y = model_.outcome(ray);
            if (largest_entry(y) > model_.room() && dot(w, y) < -model_.room() * largest_entry(y)) {
                return Finding<Scalar>{ray, y, 0};
            }
        }
        // A slope that is only rounding is kept from adding up.
        const Vector<Scalar> u = status == lp::Status::optimal ? support_->point() : lowest_within(2 * radius + 1);
        const Vector<Scalar> y = model_.outcome(u);
        if (dot(w, y) < t - model_.room() * std::max<Scalar>(1, largest_entry(y))) {
            return Finding<Scalar>{u, y, 1};
        }
        return std::nullopt;
    }

private:
    using Lp = std::optional<CheckedLp<Scalar>>;

    void hold(Lp& lp) const {
        for (Index k = 0; lp && k < x_.size(); ++k) {
            lp->set_column_bounds(model_.decisions[k], Bounds<Scalar>::fixed(x_(k)));
        }
    }

    static void make_distance(Lp& lp, lp::Program<Scalar> program, Index last_rows) {
        Vector<Scalar> cost = make_elastic(program, last_rows);
        lp.emplace(std::move(program)).set_cost(std::move(cost));
    }

    static const Vector<Scalar>& nearest(CheckedLp<Scalar>& lp, Index first_row, const Vector<Scalar>& target) {
        for (Index i = 0; i < target.size(); ++i) {
            lp.set_row_bounds(first_row + i, Bounds<Scalar>::fixed(target(i)));
        }
        lp.minimum();
        return lp.point();
    }

    Vector<Scalar> lowest_within(const Scalar& radius) {
        const auto bound_outcomes = [&](const Bounds<Scalar>& bounds) {
            for (Index i = 0; i < model_.q(); ++i) {
                support_->set_row_bounds(model_.outcome_row(i), bounds);
            }
        };
        bound_outcomes(Bounds<Scalar>::between(-radius, radius));
        support_->minimum();
        Vector<Scalar> u = support_->point();
        bound_outcomes({});
        return u;
    }

    const Model<Scalar>& model_;
    Vector<Scalar> x_;
    Lp support_;
    Lp distance_;
    Lp domain_;
};

} // namespace setopt::detail::verification
