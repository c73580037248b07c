#pragma once

#include <setopt/lp/detail/factorization/factor.hpp>

#include <vector>

namespace setopt::detail::simplex {

/// A way to solve with the basis matrix B. The calls are those of `Engine`, with the flags of `Factor`.
template <Number Scalar>
class Inverse {
public:
    virtual ~Inverse() = default;

    virtual std::vector<Repair> factor() = 0;
    virtual void solve(WorkVector<Scalar>& vector, bool entering) = 0;
    virtual void solve_transposed(WorkVector<Scalar>& vector, bool leaving) = 0;
    virtual void update(int position, int slot, const WorkVector<Scalar>& tableau_column) = 0;
    [[nodiscard]] virtual bool is_worn() const = 0;
};

/// B^-1 as sparse LU factors.
template <Number Scalar>
class SparseInverse final : public Inverse<Scalar> {
public:
    explicit SparseInverse(System<Scalar>& system) : system_(&system), factor_(system.heartbeat) {}

    std::vector<Repair> factor() override {
        return factor_.factor(system_->equations.by_column(), system_->partition.basic);
    }

    void solve(WorkVector<Scalar>& vector, bool entering) override {
        factor_.solve(vector, entering);
        system_->operations += factor_.take_operations();
    }

    void solve_transposed(WorkVector<Scalar>& vector, bool leaving) override {
        factor_.solve_transposed(vector, leaving);
        system_->operations += factor_.take_operations();
    }

    void update(int position, int /*slot*/, const WorkVector<Scalar>& tableau_column) override {
        factor_.update(position, -tableau_column[position]);
    }

    [[nodiscard]] bool is_worn() const override { return factor_.is_worn(); }

private:
    System<Scalar>* system_;
    Factor<Scalar> factor_;
};

} // namespace setopt::detail::simplex
