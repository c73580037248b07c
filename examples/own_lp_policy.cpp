// An LP back end of one's own. This one counts the solves and leaves the work to GLPK; to plug in another solver, call
// it from these same members. The contract is in <setopt/lp/interface.hpp>.

#include <setopt/lp/glpk.hpp>
#include <setopt/setopt.hpp>

#include <atomic>
#include <iostream>

using setopt::Bounds;
using setopt::Index;

class CountingLp {
public:
    using Scalar = double;

    CountingLp(const setopt::lp::Program<double>& program, const setopt::lp::Settings& settings)
        : lp_(program, settings) {}

    void set_cost(const setopt::Vector<>& cost) { lp_.set_cost(cost); }
    void set_row_bounds(Index row, const Bounds<>& bounds) { lp_.set_row_bounds(row, bounds); }
    void set_column_bounds(Index column, const Bounds<>& bounds) { lp_.set_column_bounds(column, bounds); }
    void add_row(const setopt::SparseVector<>& row, const Bounds<>& bounds) { lp_.add_row(row, bounds); }

    setopt::lp::Status solve() {
        ++solves;
        return lp_.solve();
    }

    double value() { return lp_.value(); }
    setopt::Vector<> point() { return lp_.point(); }
    setopt::Vector<> duals() { return lp_.duals(); }
    setopt::Vector<> ray() { return lp_.ray(); }

    static inline std::atomic<long> solves = 0;

private:
    setopt::lp::Glpk lp_;
};

static_assert(setopt::LpBackend<CountingLp>);

int main() {
    setopt::Model model;
    const auto built = model.decision("built", {0, 10});
    const auto used = model.auxiliary("used", {0, 10});
    model.require("capacity", used <= built);
    model.objective("cost", 3 * built + used);
    model.objective("shortage", 10 - used);

    const auto result = setopt::SetOpt<CountingLp>().solve(model.set_problem());
    std::cout << result.minimizers.size() << " minimizers, from " << CountingLp::solves << " LPs\n";
}
