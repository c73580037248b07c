#pragma once

#include <setopt/vector/detail/form/program_builder.hpp>
#include <setopt/vector/detail/oracle/interface.hpp>
#include <setopt/vector/detail/oracle/scalar_lp.hpp>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>

namespace setopt::detail {

/// An LP for the weighted sums and one for the distances. Each is built when first needed, and keeps its basis.
template <Number Scalar>
class LpOracle : public Oracle<Scalar> {
public:
    LpOracle(const Workspace<Scalar>& given, OracleStart<Scalar> start)
        : Oracle<Scalar>(given), form_(given.form), start_(std::move(start)) {
        this->error_goal = start_.error_goal;
    }

    lp::Status minimize_roughly(const Vector<Scalar>& w) override {
        assert(w.size() == form_.objective_count());
        const Scalar largest = largest_entry(w);
        weight_size_ = is_zero(largest) ? Scalar(1) : largest;
        weight_ = w * (1 / weight_size_);
        last_ = &sum_lp();
        last_->set_weights(weight_);
        return last_->confirmed(start_.x ? last_->solve_roughly() : last_->solve_resumably(weight_));
    }

    Bound<Scalar> distance(const Vector<Scalar>& y) override {
        last_ = &distance_lp();
        weight_size_ = 1;
        for (Index k = 0; k < std::ssize(form_.cone.normals); ++k) {
            last_->set_row_bounds(form_.program.A.rows() + k, Bounds<Scalar>::at_most(form_.cone.normals[k].dot(y)));
        }
        if (last_->confirmed(last_->solve_roughly()) != lp::Status::optimal) {
            throw NumericalError("an LP that must have an optimum appears to have none");
        }
        return bound(this->allowed_error());
    }

    Bound<Scalar> bound(double allowed) override {
        if (std::isfinite(allowed)) {
            last_->certify_point(allowed, is_sensitive());
        }
        return {last_->value() * weight_size_, last_->error()};
    }

    ImagePoint<Scalar> point(bool keep_u) override {
        Vector<Scalar> u = last_->point().head(form_.column_count());
        Vector<Scalar> y = last_->outcome(u);
        if (refine_if_needed(y)) {
            u = last_->point().head(form_.column_count());
            y = last_->outcome(u);
        }
        require_decision_in_domain();
        ImagePoint<Scalar> found{std::move(y), {}, normal(), last_->error()};
        if (keep_u) {
            const auto is_kept = [](const Scalar& value) { return !is_zero(value); };
            found.u.reserve(static_cast<std::size_t>(std::count_if(u.data(), u.data() + u.size(), is_kept)));
            for (Index j = 0; j < u.size(); ++j) {
                if (is_kept(u(j))) {
                    found.u.push_back({j, u(j)});
                }
            }
        }
        return found;
    }

    Vector<Scalar> ray() override { return last_->ray(); }

    void fix(const Vector<Scalar>& x) override {
        assert(x.size() == std::ssize(form_.decisions));
        if (start_.x && *start_.x == x) {
            return;
        }
        start_.x = x;
        is_ill_conditioned_ = false;
        for (std::optional<ScalarLp<Scalar>>* lp : {&sum_, &distance_}) {
            if (*lp) {
                apply_decision(**lp);
            }
        }
    }

    Vector<Scalar> slope() override {
        const Vector<Scalar> duals = last_->duals() * weight_size_;
        return reduced_costs(form_, normal(), duals, form_.decisions);
    }

    [[nodiscard]] OracleStart<Scalar> start() override {
        return {basis(), distance_ ? distance_->basis() : lp::Basis(), start_.x, this->error_goal, start_.reference};
    }

    [[nodiscard]] lp::Basis basis() override { return sum_ ? sum_->basis() : start_.basis; }

    void jump_to(const lp::Basis& basis) override {
        const lp::Basis present = basis.empty() ? basis : sum_lp().basis();
        Index entering = 0;
        for (std::size_t k = 0; k < present.size(); ++k) {
            entering += basis[k] == lp::Place::basic && present[k] != lp::Place::basic ? 1 : 0;
        }
        if (entering > distant_bases) {
            ++this->space.context.counts[Shortcut::basis_jump];
            sum_lp().set_basis(basis);
        }
    }

    [[nodiscard]] Vector<Scalar> weight() const override { return weight_; }
    [[nodiscard]] bool can_advance() override { return form_.is_front() && sum_lp().can_advance(); }

    bool advance(const Vector<Scalar>& goal) override {
        weight_size_ = 1;
        return last_->advance(weight_, goal) && last_->solve_roughly() == lp::Status::optimal;
    }

    void take_as_reference() override {
        if (!is_exact<Scalar> && !start_.x) {
            last_->sharpen_point();
            start_.reference = last_->outcome(last_->point());
        }
    }

private:
    [[nodiscard]] bool is_sensitive() const { return form_.conditioning.is_sensitive || is_ill_conditioned_; }

    /// Treats the fixed decision as sensitive. Not with rounded data, where rationals would solve another problem.
    void note_ill_conditioning() { is_ill_conditioned_ = start_.x && form_.conditioning.is_unrounded; }

    /// Refines the last optimum, whose outcome is y, if its basis is ill-conditioned, or if y differs from the
    /// reference only within its error. Returns whether it did.
    bool refine_if_needed(const Vector<Scalar>& y) {
        const double allowed = this->allowed_error();
        if (last_->pin_point(is_sensitive() ? std::min(allowed, last_->error()) : allowed)) {
            note_ill_conditioning();
            return true;
        }
        for (Index i = 0; !start_.x && i < start_.reference.size(); ++i) {
            const double own = approximate(y(i));
            const double difference = std::abs(own - approximate(start_.reference(i)));
            if (difference <= 2 * last_->error() &&
                difference > tolerance::roundings * machine_epsilon * (1 + std::abs(own))) {
                last_->sharpen_point();
                return true;
            }
        }
        return false;
    }

    /// Rounding can put a fixed decision outside the domain. The LP then relaxes its rows, and between nearly parallel
    /// ones the optimum can move far. A sensitive LP throws instead, so that rationals project the decision.
    void require_decision_in_domain() {
        const double relaxation = last_->bound_relaxation();
        if (relaxation > this->allowed_error()) {
            note_ill_conditioning();
        }
        if (start_.x && is_sensitive() && relaxation > 0) {
            // Both LPs are built again, without the relaxation.
            start_.basis = basis();
            sum_.reset();
            distance_.reset();
            last_ = nullptr;
            throw NumericalError("rounding has put a decision outside the domain");
        }
    }

    /// The w of the hyperplane that proves the last answer.
    [[nodiscard]] Vector<Scalar> normal() {
        if (sum_ && last_ == &*sum_) {
            return weight_ * weight_size_;
        }
        Vector<Scalar> w = Vector<Scalar>::Zero(form_.objective_count());
        const Vector<Scalar>& duals = last_->duals();
        for (Index k = 0; k < std::ssize(form_.cone.normals); ++k) {
            w -= duals(form_.program.A.rows() + k) * form_.cone.normals[k];
        }
        return w;
    }

    void apply_decision(ScalarLp<Scalar>& lp) const {
        for (Index k = 0; start_.x && k < start_.x->size(); ++k) {
            lp.set_column_bounds(form_.decisions[k], Bounds<Scalar>::fixed((*start_.x)(k)));
        }
    }

    ScalarLp<Scalar>& sum_lp() {
        if (!sum_) {
            apply_decision(sum_.emplace(this->space));
            sum_->set_basis(start_.basis);
        }
        return *sum_;
    }

    ScalarLp<Scalar>& distance_lp() {
        if (!distance_) {
            ProgramBuilder<Scalar> builder(form_);
            const Index t = builder.add_column(Bounds<Scalar>::at_least(0));
            builder.add_reach(builder.first(), Vector<Scalar>::Zero(form_.objective_count()), t);
            distance_.emplace(builder.build_with_objectives(), this->space);
            distance_->set_cost(Vector<Scalar>::Unit(builder.column_count(), t));
            apply_decision(*distance_);
            // A feasible basis of the constraints spares it a cold start.
            distance_->set_basis(start_.distance_basis.empty() ? builder.extend(basis()) : start_.distance_basis);
        }
        return *distance_;
    }

    const StandardForm<Scalar>& form_;
    OracleStart<Scalar> start_;
    std::optional<ScalarLp<Scalar>> sum_;
    std::optional<ScalarLp<Scalar>> distance_;
    ScalarLp<Scalar>* last_ = nullptr; ///< the one that gave the last answer
    Vector<Scalar> weight_;
    Scalar weight_size_ = 1;
    bool is_ill_conditioned_ = false; ///< at the fixed decision
};

/// Every `Oracle` is created here.
template <Number Scalar>
std::unique_ptr<Oracle<Scalar>> make_oracle(const Workspace<Scalar>& space, OracleStart<Scalar> start = {}) {
    return std::make_unique<LpOracle<Scalar>>(space, std::move(start));
}

} // namespace setopt::detail
