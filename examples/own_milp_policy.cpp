// A MILP back end of one's own. This one counts the solves and leaves the work to GLPK; to plug in another solver, call
// it from these same members. The contract is in <setopt/milp/interface.hpp>.

#include <setopt/milp/glpk.hpp>
#include <setopt/setopt.hpp>

#include <atomic>
#include <iostream>

using setopt::Bounds;
using setopt::Index;

class CountingMilp {
public:
    using Scalar = double;

    CountingMilp(const setopt::milp::Program<double>& program, const setopt::milp::Settings& settings)
        : milp_(program, settings) {}

    void set_cost(const setopt::Vector<>& cost) { milp_.set_cost(cost); }
    void set_row_bounds(Index row, const Bounds<>& bounds) { milp_.set_row_bounds(row, bounds); }
    void set_column_bounds(Index column, const Bounds<>& bounds) { milp_.set_column_bounds(column, bounds); }
    void add_row(const setopt::SparseVector<>& row, const Bounds<>& bounds) { milp_.add_row(row, bounds); }

    /// The goal only saves work, so a back end may ignore it.
    setopt::milp::Status solve(const setopt::milp::Goal<double>& goal) {
        ++solves;
        return milp_.solve(goal);
    }

    double value() { return milp_.value(); }
    double bound() { return milp_.bound(); }
    setopt::Vector<> point() { return milp_.point(); }

    static inline std::atomic<long> solves = 0;

private:
    setopt::milp::Glpk milp_;
};

static_assert(setopt::MilpBackend<CountingMilp>);

int main() {
    setopt::Model model;
    const auto vans = model.auxiliary("vans", {0, 2}, setopt::Kind::integer);
    const auto trucks = model.auxiliary("trucks", {0, 2}, setopt::Kind::integer);
    model.require("drivers", vans + trucks <= 3);
    model.objective("cost", 2 * vans + 5 * trucks);
    model.objective("left over", 10 - vans - 4 * trucks);

    using Solver = setopt::Benson<setopt::lp::Auto<double>, setopt::enumeration::Incremental<>, CountingMilp>;
    const auto result = Solver().solve(model.vector_problem());
    std::cout << result.front->size() << " nondominated points, from " << CountingMilp::solves << " MILPs\n";
}
