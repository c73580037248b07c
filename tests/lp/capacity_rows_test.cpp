#include "lp_model.hpp"
#include "support/catch.hpp"

#include <setopt/lp/auto.hpp>
#include <setopt/lp/detail/capacity_rows.hpp>

#include <map>

namespace lp_test {

/// With the interface of a back end. The last column must be fixed.
class WithCapacities {
public:
    using Scalar = double;

    WithCapacities(const setopt::lp::Program<double>& program, const setopt::lp::Settings& settings)
        : lp_(setopt::detail::CapacityRows::wrap(program, program.A.cols() - 1, settings, [&](const auto& part) {
              return setopt::detail::LpAdapter<setopt::lp::Auto<double>>::make(part, settings);
          })) {}

    setopt::detail::LpHandle<double>* operator->() const { return lp_.get(); }
    void set_cost(const setopt::Vector<>& cost) { lp_->set_cost(cost); }
    [[nodiscard]] double value() const { return lp_->value(); }
    [[nodiscard]] setopt::Vector<> point() const { return lp_->point(); }
    [[nodiscard]] setopt::Vector<> duals() const { return lp_->duals(); }
    [[nodiscard]] setopt::Vector<> ray() const { return lp_->ray(); }

private:
    std::unique_ptr<setopt::detail::LpHandle<double>> lp_;
};

TEST_CASE("Rows that become bounds change no answer, at any value of the fixed column and from any basis", "[lp]") {
    std::map<Status, int> seen;
    int with_such_rows = 0;
    for (unsigned seed = 0; seed < 200; ++seed) {
        Generator random(seed);
        const int rows = random.between(2, 12);
        Model model = random.model(rows, random.between(2, 5), 45);
        auto lp = load<WithCapacities>(model);
        auto reference = load<setopt::lp::Tableau<Rational>>(model);
        with_such_rows += dynamic_cast<setopt::detail::CapacityRows*>(lp.operator->()) != nullptr ? 1 : 0;
        for (const int shift : {0, 1, -1, 0}) {
            CAPTURE(seed, shift);
            const Index last = std::ssize(model.columns) - 1;
            model.columns.back() = Range::fixed(random.hidden.back() + shift);
            lp->set_column_bounds(last, convert<double>(model.columns.back()));
            reference.set_column_bounds(last, model.columns.back());
            const Status status = reference.solve();
            if (random.between(0, 2) == 0) {
                lp->set_basis(reference.basis());
            }
            REQUIRE(lp->solve() == status);
            REQUIRE(fault(model, lp, status) == none);
            REQUIRE(std::ranges::count(lp->basis(), setopt::lp::Place::basic) == rows);
            ++seen[status];
        }
    }
    CHECK(with_such_rows > 100);
    for (const Status status : {Status::optimal, Status::infeasible, Status::unbounded}) {
        CHECK(seen[status] > 20);
    }
}

} // namespace lp_test
