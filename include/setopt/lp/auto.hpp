#pragma once

#include <setopt/lp/exact.hpp>
#include <setopt/lp/glpk.hpp>
#include <setopt/lp/revised.hpp>
#include <setopt/lp/tableau.hpp>

#include <algorithm>

namespace setopt::lp {

/// The default back end. In doubles it is `Tableau` or `Revised`, whichever should pivot faster; after a failure it
/// tries the other, and then `Glpk`. In rationals it is `Exact`, guided by that.
template <Number Scalar = double>
class Auto : public detail::simplex::Backend<Scalar> {
public:
    explicit Auto(const Program<Scalar>& program, const Settings& settings = {})
        : Base(program, settings), settings_(settings) {
        use(prefers_tableau());
    }

    Status solve() {
        if (dense_ != prefers_tableau()) {
            use(!dense_);
        }
        Status status = Base::solve();
        if (status == Status::failed && (dense_ || entries() <= largest_tableau)) {
            use(!dense_);
            status = Base::solve();
        }
        return status == Status::failed ? ask_glpk() : status;
    }

private:
    using Base = detail::simplex::Backend<Scalar>;

    static constexpr Index cached_tableau = 25'000; ///< entries; a larger tableau outgrows the cache
    static constexpr Index largest_tableau = 2'000'000;

    Index entries() { return Index{this->solver().rows()} * this->solver().columns(); }

    /// A tableau pivot touches all entries, but with vector instructions. A revised pivot uses indirect addressing, and
    /// does more work for each row.
    bool prefers_tableau() {
        const auto& equations = this->solver().equations;
        const Index sparse_work = 8 * Index{equations.by_row().entries()} + 150 * Index{equations.rows()};
        return entries() <= std::min(sparse_work, cached_tableau);
    }

    void use(bool dense) {
        dense_ = dense;
        if (dense) {
            this->solver().template use<detail::simplex::TableauEngine>();
        } else {
            this->solver().template use<detail::simplex::RevisedEngine>();
        }
    }

    [[gnu::cold]] Status ask_glpk() {
        const auto& state = this->solver();
        Program<Scalar> program;
        program.A.resize(0, state.columns());
        for (int j = 0; j < state.columns(); ++j) {
            program.columns.push_back(state.ranges[j].bounds());
        }
        Glpk glpk(program, settings_);
        for (int i = 0; i < state.rows(); ++i) {
            SparseVector<Scalar> row(state.columns());
            state.equations.by_row().for_each(i, [&](int j, Scalar value) { row.insertBack(j) = value; });
            glpk.add_row(row, state.ranges[state.columns() + i].bounds());
        }
        const Vector<Scalar> cost = Vector<double>::Map(state.costs.data(), state.columns());
        if (!std::ranges::all_of(state.costs, [](double entry) { return detail::is_finite(entry); })) {
            return Status::failed;
        }
        glpk.set_cost(cost);
        glpk.set_basis(this->basis());
        const Status status = glpk.solve();
        if (status != Status::failed) {
            this->adopt(glpk);
        }
        return status;
    }

    Settings settings_;
    bool dense_ = false;
};

template <>
class Auto<Rational> : public Exact<Auto<double>> {
public:
    using Exact::Exact;
};

} // namespace setopt::lp
