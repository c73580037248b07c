#pragma once

#include <setopt/milp/interface.hpp>

#include <memory>

namespace setopt::detail {

/// Any MILP back end behind one interface, as `LpHandle` is for LPs.
template <Number Scalar>
class MilpHandle {
public:
    MilpHandle() = default;
    MilpHandle(const MilpHandle&) = delete;
    MilpHandle& operator=(const MilpHandle&) = delete;
    virtual ~MilpHandle() = default;

    virtual void set_cost(const Vector<Scalar>& cost) = 0;
    virtual void set_row_bounds(Index row, const Bounds<Scalar>& bounds) = 0;
    virtual void set_column_bounds(Index column, const Bounds<Scalar>& bounds) = 0;
    virtual void add_row(const SparseVector<Scalar>& row, const Bounds<Scalar>& bounds) = 0;
    virtual milp::Status solve(const milp::Goal<Scalar>& goal) = 0;
    virtual Scalar value() = 0;
    virtual Scalar bound() = 0;
    virtual Vector<Scalar> point() = 0;
};

template <Number Scalar>
using MilpFactory = std::unique_ptr<MilpHandle<Scalar>> (*)(const milp::Program<Scalar>&, const milp::Settings&);

template <MilpBackend Milp>
class MilpAdapter final : public MilpHandle<typename Milp::Scalar> {
public:
    using Scalar = typename Milp::Scalar;

    MilpAdapter(const milp::Program<Scalar>& program, const milp::Settings& settings) : milp_(program, settings) {}

    void set_cost(const Vector<Scalar>& cost) override { milp_.set_cost(cost); }
    void set_row_bounds(Index row, const Bounds<Scalar>& bounds) override { milp_.set_row_bounds(row, bounds); }
    void set_column_bounds(Index column, const Bounds<Scalar>& bounds) override {
        milp_.set_column_bounds(column, bounds);
    }
    void add_row(const SparseVector<Scalar>& row, const Bounds<Scalar>& bounds) override { milp_.add_row(row, bounds); }
    milp::Status solve(const milp::Goal<Scalar>& goal) override { return milp_.solve(goal); }
    Scalar value() override { return milp_.value(); }
    Scalar bound() override { return milp_.bound(); }
    Vector<Scalar> point() override { return milp_.point(); }

private:
    Milp milp_;
};

/// The `MilpFactory` of a policy.
template <MilpBackend Milp>
std::unique_ptr<MilpHandle<typename Milp::Scalar>> make_milp(const milp::Program<typename Milp::Scalar>& program,
                                                             const milp::Settings& settings) {
    return std::make_unique<MilpAdapter<Milp>>(program, settings);
}

} // namespace setopt::detail
