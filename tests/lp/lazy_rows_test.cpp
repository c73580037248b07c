#include "lp_model.hpp"
#include "support/catch.hpp"

#include <setopt/lp/auto.hpp>
#include <setopt/lp/detail/lazy_rows.hpp>

#include <map>

namespace lp_test {

/// With the interface of a back end, and only its first row passed on at once.
template <bool UsesTree>
class Lazy {
public:
    using Scalar = double;

    Lazy(const setopt::lp::Program<double>& program, const setopt::lp::Settings& settings)
        : lp_(std::make_unique<setopt::detail::LazyRows>(
              program, 1, settings,
              [settings](const auto& part) {
                  return setopt::detail::LpAdapter<setopt::lp::Auto<double>>::make(part, settings);
              },
              UsesTree)) {}

    setopt::detail::LazyRows* operator->() const { return lp_.get(); }
    void set_cost(const setopt::Vector<>& cost) { lp_->set_cost(cost); }
    void set_row_bounds(Index row, const setopt::Bounds<>& bounds) { lp_->set_row_bounds(row, bounds); }
    void set_column_bounds(Index column, const setopt::Bounds<>& bounds) { lp_->set_column_bounds(column, bounds); }
    void add_row(const setopt::SparseVector<double>& row, const setopt::Bounds<>& bounds) { lp_->add_row(row, bounds); }
    [[nodiscard]] double value() const { return lp_->value(); }
    [[nodiscard]] setopt::Vector<> point() const { return lp_->point(); }
    [[nodiscard]] setopt::Vector<> duals() const { return lp_->duals(); }
    [[nodiscard]] setopt::Vector<> ray() const { return lp_->ray(); }

private:
    std::unique_ptr<setopt::detail::LazyRows> lp_;
};

TEST_CASE("Lazy rows change no answer, through any edits and from any basis", "[lp]") {
    std::map<Status, int> seen;
    for (unsigned seed = 0; seed < 100; ++seed) {
        Generator random(seed);
        const int rows = random.between(1, 12);
        Model model = random.model(rows, random.between(1, 6), 50);
        auto lazy = load<Lazy<false>>(model);
        auto reference = load<setopt::lp::Tableau<Rational>>(model);
        for (int step = 0; step < 8; ++step) {
            CAPTURE(seed, step);
            const Status status = reference.solve();
            if (random.between(0, 3) == 0) {
                lazy->set_basis(reference.basis());
                REQUIRE(lazy->basis() == reference.basis());
            }
            REQUIRE(lazy->solve() == status);
            REQUIRE(fault(model, lazy, status) == none);
            ++seen[status];
            edit(random, model, lazy, reference);
        }
    }
    for (const Status status : {Status::optimal, Status::infeasible, Status::unbounded}) {
        CHECK(seen[status] > 20);
    }
}

TEST_CASE("A tree of rows changes no answer, through any edits and from any basis", "[lp]") {
    std::map<Status, int> seen;
    for (unsigned seed = 0; seed < 100; ++seed) {
        Generator random(seed);
        Model model = random.model(random.between(9, 60), random.between(1, 4), 70);
        // Hardly any model would be unbounded if its rows could stop the cost from falling.
        for (std::size_t i = 0; i < model.rows.size() && seed % 2 == 0; ++i) {
            (inner(model.A[i], model.cost) > 0 ? model.rows[i].lower : model.rows[i].upper).reset();
        }
        auto lazy = load<Lazy<true>>(model);
        auto reference = load<setopt::lp::Tableau<Rational>>(model);
        for (int step = 0; step < 20; ++step) {
            CAPTURE(seed, step);
            const Status status = reference.solve();
            if (random.between(0, 1) == 0) {
                lazy->set_basis(reference.basis());
            }
            REQUIRE(lazy->solve() == status);
            REQUIRE(fault(model, lazy, status) == none);
            ++seen[status];
            edit(random, model, lazy, reference);
        }
    }
    for (const Status status : {Status::optimal, Status::infeasible, Status::unbounded}) {
        CHECK(seen[status] > 20);
    }
}

} // namespace lp_test
