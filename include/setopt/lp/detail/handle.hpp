#pragma once

#include <setopt/core/detail/vectors.hpp>
#include <setopt/core/error.hpp>
#include <setopt/lp/detail/precision/error_model.hpp>
#include <setopt/lp/interface.hpp>

#include <memory>
#include <optional>
#include <utility>

namespace setopt::detail {

/// Any LP back end behind one interface, so that the algorithms compile once for each scalar and not once for each
/// policy. A virtual call is paid per LP, never per pivot.
template <Number Scalar>
class LpHandle {
public:
    LpHandle() = default;
    LpHandle(const LpHandle&) = delete;
    LpHandle& operator=(const LpHandle&) = delete;
    virtual ~LpHandle() = default;

    virtual void set_cost(const Vector<Scalar>& cost) = 0;
    virtual void set_weights(const Vector<Scalar>& weights) = 0;
    virtual void set_row_bounds(Index row, const Bounds<Scalar>& bounds) = 0;
    virtual void set_column_bounds(Index column, const Bounds<Scalar>& bounds) = 0;
    virtual void add_row(const SparseVector<Scalar>& row, const Bounds<Scalar>& bounds) = 0;
    virtual lp::Status solve() = 0;
    virtual Scalar value() = 0;
    /// These three references hold until the next change.
    virtual const Vector<Scalar>& point() = 0;
    virtual const Vector<Scalar>& duals() = 0;
    virtual const Vector<Scalar>& ray() = 0;
    /// Empty if the back end does not share its basis.
    virtual lp::Basis basis() = 0;
    virtual void set_basis(const lp::Basis& basis) = 0;

    // The optional concepts of lp/interface.hpp. These defaults stand for a back end that lacks them.

    virtual lp::Basis interim_basis() { return {}; }
    virtual double estimated_error(const DataLimits& /*limits*/) { return HUGE_VAL; }
    virtual double drift() { return 0; }
    /// Solves again with tighter tolerances. Nothing if there is no flaw to remove.
    virtual std::optional<lp::Status> tighten(const DataLimits& /*limits*/) { return std::nullopt; }
    virtual bool solve_with_basis(BasisCorrection& /*correction*/) { return false; }
    virtual bool advance(Vector<double>& /*weights*/, const Vector<double>& /*goal*/) { return false; }
    [[nodiscard]] virtual bool can_advance() const { return false; }
};

template <Number Scalar>
using LpFactory = std::unique_ptr<LpHandle<Scalar>> (*)(const lp::Program<Scalar>&, const lp::Settings&);

template <LpBackend Lp>
class LpAdapter final : public LpHandle<typename Lp::Scalar> {
public:
    using Scalar = typename Lp::Scalar;

    static std::unique_ptr<LpHandle<Scalar>> make(const lp::Program<Scalar>& program, const lp::Settings& settings) {
        return std::unique_ptr<LpHandle<Scalar>>(new LpAdapter(program, settings));
    }

    LpAdapter(const lp::Program<Scalar>& program, const lp::Settings& settings) : lp_(program, settings) {
        if constexpr (!lp::TakesWeights<Lp>) {
            objectives_ = program.objectives;
        }
    }

    void set_cost(const Vector<Scalar>& cost) override { lp_.set_cost(cost); }
    void set_weights(const Vector<Scalar>& weights) override {
        if constexpr (lp::TakesWeights<Lp>) {
            lp_.set_weights(weights);
        } else {
            lp_.set_cost(Vector<Scalar>(objectives_.transpose() * weights));
        }
    }
    void set_row_bounds(Index row, const Bounds<Scalar>& bounds) override { lp_.set_row_bounds(row, bounds); }
    void set_column_bounds(Index column, const Bounds<Scalar>& bounds) override {
        lp_.set_column_bounds(column, bounds);
    }
    void add_row(const SparseVector<Scalar>& row, const Bounds<Scalar>& bounds) override { lp_.add_row(row, bounds); }
    lp::Status solve() override { return lp_.solve(); }
    Scalar value() override { return lp_.value(); }
    const Vector<Scalar>& point() override { return hold(lp_.point(), point_); }
    const Vector<Scalar>& duals() override { return hold(lp_.duals(), duals_); }
    const Vector<Scalar>& ray() override { return hold(lp_.ray(), point_); }

    lp::Basis basis() override {
        if constexpr (lp::SharesBasis<Lp>) {
            return lp_.basis();
        } else {
            return {};
        }
    }
    void set_basis([[maybe_unused]] const lp::Basis& basis) override {
        if constexpr (lp::SharesBasis<Lp>) {
            if (!basis.empty()) {
                lp_.set_basis(basis);
            }
        }
    }

    lp::Basis interim_basis() override {
        if constexpr (lp::SharesInterimBasis<Lp>) {
            return lp_.interim_basis();
        } else {
            return {};
        }
    }

    double estimated_error(const DataLimits& limits) override {
        if constexpr (lp::EstimatesErrors<Lp>) {
            return lp_.estimated_error(limits);
        } else {
            return LpHandle<Scalar>::estimated_error(limits);
        }
    }

    double drift() override {
        if constexpr (lp::EstimatesErrors<Lp>) {
            return lp_.drift();
        } else {
            return LpHandle<Scalar>::drift();
        }
    }

    std::optional<lp::Status> tighten(const DataLimits& limits) override {
        if constexpr (lp::Tightens<Lp>) {
            if (lp_.tighten(limits)) {
                return lp_.solve();
            }
        }
        return LpHandle<Scalar>::tighten(limits);
    }

    bool solve_with_basis(BasisCorrection& correction) override {
        if constexpr (lp::SolvesWithBasis<Lp>) {
            return lp_.solve_with_basis(correction);
        } else {
            return LpHandle<Scalar>::solve_with_basis(correction);
        }
    }

    bool advance(Vector<double>& weights, const Vector<double>& goal) override {
        if constexpr (lp::Parametric<Lp>) {
            return lp_.advance(weights, goal);
        } else {
            return LpHandle<Scalar>::advance(weights, goal);
        }
    }
    [[nodiscard]] bool can_advance() const override { return lp::Parametric<Lp>; }

private:
    /// Back ends may answer by reference or by value.
    static const Vector<Scalar>& hold(const Vector<Scalar>& lasting, Vector<Scalar>& /*store*/) { return lasting; }
    static const Vector<Scalar>& hold(Vector<Scalar>&& temporary, Vector<Scalar>& store) {
        return store = std::move(temporary);
    }

    Lp lp_;
    Matrix<Scalar> objectives_;
    Vector<Scalar> point_;
    Vector<Scalar> duals_;
};

} // namespace setopt::detail
