#pragma once

#include <setopt/verify/detail/integer/domains.hpp>

#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail::verification {

/// A convex set of outcomes, by rows [w, t].
struct Goal {
    Matrix<Rational> strict;    ///< w * y > t
    Matrix<Rational> weak = {}; ///< w * y >= t
};

/// A problem with integer variables, in rationals and in the verifier's own scaling.
class IntegerProgram {
public:
    /// A goal's rows are measured with each objective in its `outcome_unit`.
    IntegerProgram(const VectorProblem<Rational>& problem, Vector<Rational> outcome_unit)
        : outcome_unit_(std::move(outcome_unit)) {
        const Index m = problem.constraints.B.rows();
        const Index n = problem.P.cols();
        const Graph<Rational> graph = SetMapBuilder(continuous_relaxation(problem), {}).build().exact;
        units_ = graph.column_units.head(n);
        outcomes_ = problem.P;
        columns_.assign(graph.program.columns.begin(), graph.program.columns.begin() + n);
        rows_.assign(graph.program.rows.begin(), graph.program.rows.begin() + m);
        domains_ = domains_of(problem.constraints, units_);
        steps_.resize(static_cast<std::size_t>(n));
        for (const Domain& domain : domains_) {
            columns_[domain.column] = domain.range;
            steps_[domain.column] = domain.step;
        }

        std::vector<Lattice> lattices(rows_.size());
        for (Index j = 0; j < n; ++j) {
            outcomes_.col(j) *= units_(j);
            for (SparseMatrix<Rational>::InnerIterator entry(graph.program.A, j); entry; ++entry) {
                if (entry.row() < m) {
                    entries_.emplace_back(entry.row(), j, entry.value());
                    extend(lattices[entry.row()], j, entry.value());
                }
            }
        }
        for (Index i = 0; i < m; ++i) {
            if (auto& [lower, upper] = rows_[i]; lattices[i].is_discrete()) {
                lower = lower ? std::optional(lattices[i].at_least(*lower)) : std::nullopt;
                upper = upper ? std::optional(lattices[i].at_most(*upper)) : std::nullopt;
            }
        }
    }

    [[nodiscard]] const std::vector<Domain>& domains() const { return domains_; }
    [[nodiscard]] const Vector<Rational>& units() const { return units_; }

    [[nodiscard]] bool has_crossed_bounds() const {
        return std::ranges::any_of(rows_, is_crossed<Rational>) || std::ranges::any_of(columns_, is_crossed<Rational>);
    }

    /// The continuous relaxation with the goal's rows, and a last column for the margin by which the strict ones hold.
    /// So the goal holds an outcome exactly if a point within the domains has a positive margin.
    [[nodiscard]] lp::Program<Rational> aimed_at(const Goal& goal) const {
        const Index n = units_.size();
        const Index q = outcomes_.rows();
        lp::Program<Rational> program{{}, rows_, columns_, Matrix<Rational>(0, n + 1)};
        program.columns.push_back(Bounds<Rational>::at_most(Rational(tolerance::far)));
        std::vector<Eigen::Triplet<Rational>> entries = entries_;
        for (const Matrix<Rational>* list : {&goal.strict, &goal.weak}) {
            for (Index k = 0; k < list->rows(); ++k) {
                const Index row = std::ssize(program.rows);
                Vector<Rational> side = list->row(k).transpose();
                side /= Rational(power_of_two(log2_magnitude(outcome_unit_.dot(side.head(q).cwiseAbs()))));
                Lattice lattice;
                for (Index j = 0; j < n; ++j) {
                    if (const Rational entry = outcomes_.col(j).dot(side.head(q)); !is_zero(entry)) {
                        entries.emplace_back(row, j, entry);
                        extend(lattice, j, entry);
                    }
                }
                const bool is_strict = list == &goal.strict;
                if (lattice.is_discrete()) {
                    // Just below the first value that counts, so that no tie is left for rationals to decide.
                    side(q) = is_strict ? lattice.at_most(side(q)) + lattice.step : lattice.at_least(side(q));
                    side(q) -= lattice.step / Rational(tolerance::far);
                }
                if (is_strict || lattice.is_discrete()) {
                    entries.emplace_back(row, n, -1);
                }
                program.rows.push_back(Bounds<Rational>::at_least(side(q)));
            }
        }
        program.A = from_triplets(std::ssize(program.rows), n + 1, entries);
        return program;
    }

private:
    /// The values that a row can take: the offset plus multiples of the step, unless it has a continuous column.
    struct Lattice {
        Rational offset;
        Rational step;
        bool is_continuous = false;

        [[nodiscard]] bool is_discrete() const { return !is_continuous && !is_zero(step); }
        [[nodiscard]] Rational at_least(const Rational& value) const { return offset + round_up(value - offset, step); }
        [[nodiscard]] Rational at_most(const Rational& value) const {
            return offset + round_down(value - offset, step);
        }
    };

    void extend(Lattice& lattice, Index column, const Rational& entry) const {
        if (columns_[column].is_fixed()) {
            lattice.offset += entry * *columns_[column].lower;
        } else if (is_zero(steps_[column])) {
            lattice.is_continuous = lattice.is_continuous || !is_zero(entry);
        } else {
            const Rational term = entry * steps_[column];
            mpq_class& step = lattice.step.gmp();
            step.get_num() = gcd(step.get_num(), term.gmp().get_num());
            step.get_den() = lcm(step.get_den(), term.gmp().get_den());
        }
    }

    Vector<Rational> outcome_unit_;
    Vector<Rational> units_; ///< of the columns
    Matrix<Rational> outcomes_;
    std::vector<Bounds<Rational>> rows_;
    std::vector<Bounds<Rational>> columns_;
    std::vector<Eigen::Triplet<Rational>> entries_;
    std::vector<Domain> domains_;
    std::vector<Rational> steps_; ///< for each column
};

} // namespace setopt::detail::verification
