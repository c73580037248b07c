#pragma once

// The two scalar problems of Benson's algorithms, over the feasible u:
//
//     weighted sum   minimize w * P u
//     distance       minimize t >= 0   subject to   y + t c - P u in C
//
// With the decision columns fixed at x, the same two describe F(x) + C, and their reduced costs are subgradients in x.

#include <setopt/lp/detail/capacity_rows.hpp>
#include <setopt/lp/detail/lazy_rows.hpp>
#include <setopt/vector/detail/context.hpp>
#include <setopt/vector/detail/form/program_builder.hpp>

#include <algorithm>
#include <cassert>
#include <optional>
#include <vector>

namespace setopt::detail {

inline void require_minimum(bool is_found) {
    if (!is_found) {
        throw NumericalError("a weighted sum that must have a minimum appears to have none");
    }
}

/// Each of its two LPs is built when first needed and keeps its basis. It belongs to one worker.
template <Number Scalar>
class Oracle {
public:
    /// What another worker needs to start where this oracle stands.
    struct Start {
        std::optional<Vector<Scalar>> x;
        lp::Basis support;
        lp::Basis distance;
        std::optional<double> allowed_error = std::nullopt;
        Vector<Scalar> reference = {}; ///< an outcome that is right to its last digits

        void transfer(auto& archive) { archive(x, support, distance, allowed_error, reference); }
    };

    Oracle(const StandardForm<Scalar>& form, Context<Scalar>& context, int worker = 0)
        : form_(form), context_(context), worker_(worker) {}
    Oracle(const StandardForm<Scalar>& form, Context<Scalar>& context, int worker, const Start& start)
        : form_(form), context_(context), worker_(worker), start_(start) {}

    [[nodiscard]] const StandardForm<Scalar>& form() const { return form_; }
    [[nodiscard]] Context<Scalar>& context() const { return context_; }

    [[nodiscard]] int worker() const { return worker_; }
    [[nodiscard]] Heartbeat& heartbeat() const { return context_.pool.heartbeat(worker_); }

    [[nodiscard]] Start start() const {
        return {start_.x, support_ ? support_->basis() : start_.support, distance_ ? distance_->basis() : lp::Basis(),
                start_.allowed_error, start_.reference};
    }

    /// Rows from `first_lazy` on are held back until needed, and columns from `first_fixed` on are always fixed, unless
    /// those are -1. Rationals gain nothing by that.
    [[nodiscard]] LpPointer<Scalar> make_lp(const lp::Program<Scalar>& program, Index first_lazy = -1,
                                            [[maybe_unused]] Index first_fixed = -1) const {
        heartbeat()(10 * program.A.nonZeros());
        const lp::Settings settings{form_.widened(tolerance::feasibility), tolerance::optimality, &heartbeat()};
        const auto make = [&](const lp::Program<Scalar>& part) { return context_.backends.make_lp(part, settings); };
        if constexpr (is_exact<Scalar>) {
            return make(program);
        } else {
            return std::make_unique<CertifiedLp>(
                first_lazy >= 0    ? std::make_unique<LazyRows>(program, first_lazy, settings, make)
                : first_fixed >= 0 ? CapacityRows::wrap(program, first_fixed, settings, make)
                                   : make(program),
                program,
                CertifiedLp::Resources{built_in_backends<Scalar>().make_lp, built_in_backends<Rational>().make_lp,
                                       &heartbeat(), &context_.counts.raised_lps});
        }
    }

    /// The error that an LP's answer may have, in each objective.
    [[nodiscard]] double allowed_error() const {
        return std::max(start_.allowed_error.value_or(tolerance::lp_share * form_.least_unit()), form_.widened(0));
    }

    /// Without a number it follows the form's units again.
    void allow_error(std::optional<double> error) { start_.allowed_error = error; }

    /// Solves and counts an LP. Its verdict is the back end's, and an optimum is not yet certified.
    lp::Status solve_roughly(OwnLp<Scalar>& lp) const {
        heartbeat()(is_exact<Scalar> ? 20'000 : 500);
        context_.counts.lps.fetch_add(1, std::memory_order_relaxed);
        const lp::Status status = lp.solve();
        if (status == lp::Status::failed) {
            throw NumericalError("the LP back end failed");
        }
        return status;
    }

    /// Solves an LP, and certifies its optimum. Any other verdict is the back end's.
    lp::Status solve(OwnLp<Scalar>& lp) const {
        const lp::Status status = solve_roughly(lp);
        if constexpr (!is_exact<Scalar>) {
            if (status == lp::Status::optimal) {
                lp.certify(allowed_error());
            }
        }
        return status;
    }

    /// The same, but rationals confirm any other verdict, unless the data are rounded.
    lp::Status solve_and_confirm(OwnLp<Scalar>& lp) const { return confirmed(lp, solve(lp)); }

    /// For an LP that in exact arithmetic is known to have an optimum.
    void solve_to_optimum(OwnLp<Scalar>& lp) const {
        if (solve_and_confirm(lp) != lp::Status::optimal) {
            throw NumericalError("an LP that must have an optimum appears to have none");
        }
    }

    /// After a failure the LPs may be left with another caller's edits.
    void forget_lps() {
        support_.reset();
        distance_.reset();
    }

    void fix(const Vector<Scalar>& x) {
        assert(x.size() == std::ssize(form_.decisions));
        if (start_.x && *start_.x == x) {
            return;
        }
        start_.x = x;
        is_ill_conditioned_ = false;
        for (OwnLp<Scalar>* lp : {support_.get(), distance_.get()}) {
            if (lp != nullptr) {
                apply_decision(*lp);
            }
        }
    }

    /// The LP over the problem's own constraints, for callers that edit it and then restore it.
    OwnLp<Scalar>& support_lp() {
        if (!support_) {
            support_ = make_lp(form_.program, form_.first_lazy_row, form_.first_fixed_column);
            apply_decision(*support_);
            support_->set_basis(start_.support);
        }
        return *support_;
    }

    /// Whether two bases of the weighted sums can be so far apart that `jump_to` pays, once the decision is fixed.
    [[nodiscard]] bool can_jump() const {
        return std::min(form_.program.A.rows(), form_.column_count() - std::ssize(form_.decisions)) > 2 * far_apart;
    }

    /// Starts the next weighted sum from an earlier basis, if pivoting there would cost more than factoring it.
    void jump_to(const lp::Basis& basis) {
        const lp::Basis present = basis.empty() ? basis : support_lp().basis();
        Index entering = 0;
        for (std::size_t k = 0; k < present.size(); ++k) {
            entering += basis[k] == lp::Place::basic && present[k] != lp::Place::basic ? 1 : 0;
        }
        if (entering > far_apart) {
            ++context_.counts[Shortcut::basis_jump];
            support_->set_basis(basis);
        }
    }

    /// Minimizes w * y.
    lp::Status minimize(const Vector<Scalar>& w) {
        const lp::Status status = minimize_roughly(w);
        if (status == lp::Status::optimal) {
            certify(allowed_error());
        }
        return status;
    }

    /// The same, but an optimum is left to `certify`.
    lp::Status minimize_roughly(const Vector<Scalar>& w) {
        set_weights(w);
        return confirmed(*last_, solve_roughly(*last_));
    }

    /// Whether the image is a front in the plane, along which `advance` can walk.
    [[nodiscard]] bool can_advance() {
        if constexpr (is_exact<Scalar>) {
            return false;
        } else {
            return form_.is_front() && support_lp().can_advance();
        }
    }

    /// From the last weighted sum's optimum to the next on the way to the weight `goal`, under the weight at which both
    /// are optimal. It is left to `certify`. Fails at the end, or where the way is lost.
    bool advance(const Vector<double>& goal) requires(!is_exact<Scalar>) {
        weight_size_ = 1;
        return last_->advance(weights_, goal) && solve_roughly(*last_) == lp::Status::optimal;
    }

    /// Of the last weighted sum, normalized; empty before the first.
    [[nodiscard]] const Vector<Scalar>& weights() const { return weights_; }

    /// For a weighted sum that may well have no minimum, where nothing depends on why.
    bool try_to_minimize(const Vector<Scalar>& w) {
        set_weights(w);
        return solve(*last_) == lp::Status::optimal;
    }

    /// Brings the error of the last optimum down to `allowed`.
    void certify([[maybe_unused]] double allowed) {
        if constexpr (!is_exact<Scalar>) {
            last_->certify(std::max(allowed, form_.widened(0)));
            // Among wide data, a bound that is missed by less than rounding can let a point move far.
            if (form_.is_wide && spends_precision()) {
                last_->remove_violations(std::max(allowed, form_.widened(0)));
            }
        }
    }

    /// Makes the last optimum's point right to its last digits.
    void sharpen_point() {
        if constexpr (!is_exact<Scalar>) {
            last_->pin_point(allowed_error());
            last_->sharpen_point();
        }
    }

    /// Before the last optimum's duals are taken to mark the optimal face. Among nearly parallel rows, a basis that is
    /// all but optimal can mark quite another.
    void sharpen_face([[maybe_unused]] bool is_sensitive = false) {
        if constexpr (!is_exact<Scalar>) {
            if (form_.is_wide || is_sensitive) {
                last_->sharpen_point_and_duals();
            }
        }
    }

    /// Rounding can put a fixed decision outside the domain. The rows then give way, and between nearly parallel ones
    /// that lets the last optimum slide. Rationals would move the decision instead.
    void require_decision_in_domain() {
        if constexpr (!is_exact<Scalar>) {
            if (last_->bound_relaxation() > allowed_error()) {
                note_ill_conditioning();
            }
            if (start_.x && spends_precision() && last_->bound_relaxation() > 0) {
                throw NumericalError("rounding has put a decision outside the domain");
            }
        }
    }

    /// From now on outcomes are compared with that of the last optimum.
    void take_as_reference() {
        if constexpr (!is_exact<Scalar>) {
            if (!start_.x) {
                last_->sharpen_point();
                start_.reference = outcome(point());
            }
        }
    }

    /// Finds the last optimum, whose outcome is y, again if rounding lets it slide, or if only its error may part an
    /// objective from the reference. Returns whether it did.
    bool refine_point_if_needed([[maybe_unused]] const Vector<Scalar>& y) {
        if constexpr (!is_exact<Scalar>) {
            if (last_->pin_point(spends_precision() ? std::min(allowed_error(), error()) : allowed_error())) {
                note_ill_conditioning();
                return true;
            }
            for (Index i = 0; !start_.x && i < start_.reference.size(); ++i) {
                const double difference = std::abs(y(i) - start_.reference(i));
                if (difference <= 2 * error() &&
                    difference > tolerance::roundings * machine_epsilon * (1 + std::abs(y(i)))) {
                    last_->sharpen_point();
                    return true;
                }
            }
        }
        return false;
    }

    /// The minimum of w * y, where that is known to exist.
    Scalar support(const Vector<Scalar>& w) {
        require_minimum(minimize(w) == lp::Status::optimal);
        return minimum();
    }

    /// The least t >= 0 for which y + t c is reached. The set must not be empty.
    Scalar distance(const Vector<Scalar>& y) {
        last_ = &distance_lp();
        for (Index k = 0; k < std::ssize(form_.normals); ++k) {
            last_->set_row_bounds(form_.program.A.rows() + k, Bounds<Scalar>::at_most(form_.normals[k].dot(y)));
        }
        solve_to_optimum(*last_);
        certify(allowed_error());
        return last_->value();
    }

    // These describe the last answer.

    [[nodiscard]] Scalar minimum() { return last_->value() * weight_size_; }
    [[nodiscard]] Vector<Scalar> point() { return last_->point().head(form_.column_count()); }
    [[nodiscard]] double error() const { return error_of(*last_); }

    /// Of `point()`, which the caller has.
    [[nodiscard]] Vector<Scalar> outcome(const Vector<Scalar>& point) {
        if constexpr (!is_exact<Scalar>) {
            if (std::optional<Vector<double>> precise = last_->precise_outcome()) {
                return std::move(*precise);
            }
        }
        return form_.outcome(point);
    }

    [[nodiscard]] Vector<Scalar> ray() { return last_->ray(); }

    /// The w of the hyperplane that proves the last answer; for a distance of 0 it may be zero.
    [[nodiscard]] Vector<Scalar> normal() {
        if (last_ == support_.get()) {
            return weights_ * weight_size_;
        }
        Vector<Scalar> w = Vector<Scalar>::Zero(form_.objective_count());
        const Vector<Scalar>& duals = last_->duals();
        for (Index k = 0; k < std::ssize(form_.normals); ++k) {
            w = w - duals(form_.program.A.rows() + k) * form_.normals[k];
        }
        return w;
    }

    /// The multipliers of the problem's rows.
    [[nodiscard]] Vector<Scalar> duals() {
        return last_->duals().head(form_.program.A.rows()) * (last_ == support_.get() ? weight_size_ : Scalar(1));
    }

    /// The reduced costs of some columns. For fixed decisions they are a subgradient of the last answer.
    [[nodiscard]] Vector<Scalar> reduced_costs(const std::vector<Index>& columns) {
        const Vector<Scalar> w = normal();
        const Vector<Scalar> multipliers = duals();
        Vector<Scalar> costs(std::ssize(columns));
        for (Index k = 0; k < costs.size(); ++k) {
            costs(k) = weighted_column(form_, w, columns[k]);
            for (typename SparseMatrix<Scalar>::InnerIterator entry(form_.program.A, columns[k]); entry; ++entry) {
                if (!is_zero(multipliers(entry.row()))) {
                    costs(k) -= multipliers(entry.row()) * entry.value();
                }
            }
        }
        return costs;
    }

private:
    static constexpr Index far_apart = 24;

    /// A large problem gets the care of a small one only for a decision that has shown the need.
    [[nodiscard]] bool spends_precision() const { return form_.affords_precision || is_ill_conditioned_; }

    void note_ill_conditioning() requires(!is_exact<Scalar>) {
        if (start_.x && !spends_precision()) {
            is_ill_conditioned_ = form_.has_unrounded_data(); // else rationals would solve another problem
        }
    }

    void set_weights(const Vector<Scalar>& w) {
        assert(w.size() == form_.objective_count());
        const Scalar largest = largest_entry(w);
        weight_size_ = is_zero(largest) ? Scalar(1) : largest;
        weights_ = w * (1 / weight_size_);
        last_ = &support_lp();
        last_->set_weights(weights_);
    }

    static lp::Status confirmed([[maybe_unused]] OwnLp<Scalar>& lp, lp::Status status) {
        if constexpr (is_exact<Scalar>) {
            return status;
        } else {
            return status == lp::Status::optimal ? status : lp.confirm(status);
        }
    }

    void apply_decision(OwnLp<Scalar>& lp) const {
        for (Index k = 0; start_.x && k < start_.x->size(); ++k) {
            lp.set_column_bounds(form_.decisions[k], Bounds<Scalar>::fixed((*start_.x)(k)));
        }
    }

    OwnLp<Scalar>& distance_lp() {
        if (!distance_) {
            ProgramBuilder<Scalar> builder(form_);
            const Index t = builder.add_column(Bounds<Scalar>::at_least(0));
            builder.add_reach(builder.first(), Vector<Scalar>::Zero(form_.objective_count()), t);
            distance_ = make_lp(builder.build_with_objectives());
            distance_->set_cost(Vector<Scalar>::Unit(builder.column_count(), t));
            apply_decision(*distance_);
            // A feasible basis of the constraints spares it a cold start.
            distance_->set_basis(start_.distance.empty() ? builder.extend(support_ ? support_->basis() : start_.support)
                                                         : start_.distance);
        }
        return *distance_;
    }

    const StandardForm<Scalar>& form_;
    Context<Scalar>& context_;
    int worker_;
    Start start_;

    LpPointer<Scalar> support_;
    LpPointer<Scalar> distance_;
    OwnLp<Scalar>* last_ = nullptr;
    Vector<Scalar> weights_;
    Scalar weight_size_ = 1;
    bool is_ill_conditioned_ = false; ///< at the fixed decision
};

} // namespace setopt::detail
