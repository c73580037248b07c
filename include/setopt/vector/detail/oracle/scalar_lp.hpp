#pragma once

#include <setopt/lp/detail/capacity_rows.hpp>
#include <setopt/lp/detail/lazy_rows.hpp>
#include <setopt/lp/detail/precision/certified_lp.hpp>
#include <setopt/vector/detail/workspace.hpp>

#include <memory>
#include <optional>
#include <type_traits>

namespace setopt::detail {

/// One worker's LP, on the chosen back end. It has the same members in doubles and in rationals, so that its callers
/// need not tell them apart: in rationals the error is 0, and all that raises precision does nothing.
template <Number Scalar>
class ScalarLp {
public:
    /// Over the form's own constraints.
    explicit ScalarLp(const Workspace<Scalar>& space)
        : ScalarLp(space.form.program, space, space.form.first_lazy_row, space.form.first_fixed_column) {}

    /// Rows from `first_lazy` on are held back until needed, and columns from `first_fixed` on are always fixed, unless
    /// those are -1. Rationals gain nothing by that.
    ScalarLp(const lp::Program<Scalar>& program, const Workspace<Scalar>& space, [[maybe_unused]] Index first_lazy = -1,
             [[maybe_unused]] Index first_fixed = -1)
        : space_(space) {
        space.heartbeat()(10 * program.A.nonZeros());
        const Conditioning& conditioning = space.form.conditioning;
        const lp::Settings settings{conditioning.widened(tolerance::feasibility), tolerance::optimality,
                                    &space.heartbeat()};
        const auto make = [make_lp = space.context.backends.make_lp, settings](const lp::Program<Scalar>& part) {
            return make_lp(part, settings);
        };
        if constexpr (is_exact<Scalar>) {
            lp_ = make(program);
        } else {
            lp_ = std::make_unique<CertifiedLp>(
                first_lazy >= 0    ? std::make_unique<LazyRows>(program, first_lazy, settings, make)
                : first_fixed >= 0 ? CapacityRows::wrap(program, first_fixed, settings, make)
                : is_tall(program) ? std::make_unique<LazyRows>(program, 0, settings, make, true)
                                   : make(program),
                program,
                CertifiedLp::Resources{.make_correction = built_in_backends<Scalar>().make_lp,
                                       .make_exact = built_in_backends<Rational>().make_lp,
                                       .heartbeat = &space.heartbeat(),
                                       .raised = &space.context.counts.raised_lps,
                                       .may_relax_bounds = !conditioning.is_sensitive});
        }
    }

    void set_cost(const Vector<Scalar>& cost) { lp_->set_cost(cost); }
    void set_weights(const Vector<Scalar>& weights) { lp_->set_weights(weights); }
    void set_row_bounds(Index row, const Bounds<Scalar>& bounds) { lp_->set_row_bounds(row, bounds); }
    void set_column_bounds(Index column, const Bounds<Scalar>& bounds) { lp_->set_column_bounds(column, bounds); }
    void add_row(const SparseVector<Scalar>& row, const Bounds<Scalar>& bounds) { lp_->add_row(row, bounds); }
    void set_basis(const lp::Basis& basis) { lp_->set_basis(basis); }

    /// The back end's verdict. An optimum is not yet certified.
    lp::Status solve_roughly() {
        space_.heartbeat()(is_exact<Scalar> ? 20'000 : 500);
        space_.context.counts.lps.fetch_add(1, std::memory_order_relaxed);
        if (space_.worker == 0) {
            ++space_.context.counts.first_worker_lps;
        }
        const lp::Status status = lp_->solve();
        if (status == lp::Status::failed) {
            throw NumericalError("the LP back end failed");
        }
        return status;
    }

    /// The same, for the weighted sum w. A checkpoint keeps how far it has come, and a later run goes on from there.
    lp::Status solve_resumably(const Vector<Scalar>& w) {
        if (!space_.context.run->checkpoint.is_open()) {
            return solve_roughly();
        }
        LongLps& long_lps = space_.context.run->long_lps;
        const LongLps::Key key{converted(w, [](const Scalar& entry) { return approximate(entry); }),
                               space_.form.program.A.rows(), space_.form.column_count()};
        set_basis(long_lps.earlier_basis(key));
        return long_lps.follow(
            key, space_.heartbeat(), [&] { return solve_roughly(); }, [&] { return lp_->interim_basis(); });
    }

    /// Certifies an optimum. Any other verdict is the back end's.
    lp::Status solve() {
        const lp::Status status = solve_roughly();
        if (status == lp::Status::optimal) {
            certify(space_.allowed_error());
        }
        return status;
    }

    /// The same, but rationals check `infeasible` and `unbounded`, unless the data are rounded.
    lp::Status solve_and_confirm() { return confirmed(solve()); }

    /// For an LP that in exact arithmetic is known to have an optimum.
    void solve_to_optimum() {
        if (solve_and_confirm() != lp::Status::optimal) {
            throw NumericalError("an LP that must have an optimum appears to have none");
        }
    }

    // About the last answer.

    [[nodiscard]] Scalar value() { return lp_->value(); }
    [[nodiscard]] const Vector<Scalar>& point() { return lp_->point(); }
    [[nodiscard]] const Vector<Scalar>& duals() { return lp_->duals(); }
    [[nodiscard]] const Vector<Scalar>& ray() { return lp_->ray(); }
    [[nodiscard]] lp::Basis basis() { return lp_->basis(); }

    /// P u for the form's columns u of `point()`, from more digits than u has if there are any.
    [[nodiscard]] Vector<Scalar> outcome(const Vector<Scalar>& u) {
        auto precise = in_doubles(std::optional<Vector<Scalar>>(), [](auto& lp) { return lp.precise_outcome(); });
        return precise ? std::move(*precise) : space_.form.outcome(u);
    }

    // `CertifiedLp` explains the rest.

    [[nodiscard]] double error() {
        return in_doubles(0.0, [](auto& lp) { return lp.error(); });
    }

    [[nodiscard]] double bound_relaxation() {
        return in_doubles(0.0, [](auto& lp) { return lp.bound_relaxation(); });
    }

    lp::Status confirmed(lp::Status verdict) {
        return in_doubles(verdict,
                          [&](auto& lp) { return verdict == lp::Status::optimal ? verdict : lp.confirm(verdict); });
    }

    void certify(double allowed) {
        in_doubles([&](auto& lp) { lp.certify(allowed); });
    }

    double certify_bound(double allowed) {
        return in_doubles(0.0, [&](auto& lp) { return lp.certify_bound(allowed); });
    }

    /// For an optimum whose point is used. Among wide numbers, a bound that is missed by less than rounding can let the
    /// point of a sensitive LP move far.
    void certify_point(double allowed, bool is_sensitive) {
        const Conditioning& conditioning = space_.form.conditioning;
        certify(conditioning.widened(allowed));
        if (conditioning.is_wide && is_sensitive) {
            in_doubles([&](auto& lp) { lp.remove_violations(conditioning.widened(allowed)); });
        }
    }

    bool pin_point(double allowed) {
        return in_doubles(false, [&](auto& lp) { return lp.pin_point(allowed); });
    }

    void sharpen_point() {
        in_doubles([](auto& lp) { lp.sharpen_point(); });
    }

    void sharpen_point_and_duals() {
        in_doubles([](auto& lp) { lp.sharpen_point_and_duals(); });
    }

    [[nodiscard]] bool can_advance() {
        return in_doubles(false, [](auto& lp) { return lp.can_advance(); });
    }

    bool advance(Vector<Scalar>& weights, const Vector<Scalar>& goal) {
        return in_doubles(false, [&](auto& lp) { return lp.advance(weights, goal); });
    }

private:
    template <class Step>
    void in_doubles([[maybe_unused]] Step step) {
        if constexpr (!is_exact<Scalar>) {
            step(*lp_);
        }
    }

    template <class Answer, class Step>
    Answer in_doubles(Answer in_rationals, Step step) {
        in_doubles([&](auto& lp) { in_rationals = step(lp); });
        return in_rationals;
    }

    Workspace<Scalar> space_;
    std::unique_ptr<std::conditional_t<is_exact<Scalar>, LpHandle<Rational>, CertifiedLp>> lp_;
};

} // namespace setopt::detail
