#pragma once

// Builds a problem from named variables and linear expressions, in place of block matrices:
//
//     setopt::Model model;
//     const auto built = model.decision("built", {0, 10});  // fixed now
//     const auto used = model.auxiliary("used", {0, 10});   // chosen later
//     model.require("capacity", used <= built);
//     model.objective("cost", 3 * built + used);
//     model.objective("shortage", 10 - used);
//     for (const auto& minimizer : setopt::solve(model.set_problem()).minimizers) {
//         std::cout << model.value(built, minimizer.x) << '\n';
//     }

#include <setopt/core/detail/vectors.hpp>
#include <setopt/model/detail/constant_column.hpp>
#include <setopt/model/detail/kinds.hpp>
#include <setopt/model/expression.hpp>
#include <setopt/model/senses.hpp>
#include <setopt/set/problem.hpp>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

namespace setopt {
namespace detail {

inline std::uint64_t next_variable_serial() {
    static std::atomic<std::uint64_t> count = 0;
    return ++count;
}

/// The names of one kind of thing, in order and without repeats.
class NameList {
public:
    explicit NameList(std::string kind) : kind_(std::move(kind)) {}

    /// How messages refer to the thing.
    [[nodiscard]] std::string describe(const std::string& name) const { return kind_ + " \"" + name + "\""; }

    void require_unused(const std::string& name) const {
        if (name.empty()) {
            refuse("every ", kind_, " needs a name");
        }
        if (used_.contains(name)) {
            refuse("the model already has the ", describe(name));
        }
    }

    void add(const std::string& name) {
        require_unused(name);
        used_.insert(name);
        names_.push_back(name);
    }

    [[nodiscard]] const std::vector<std::string>& all() const { return names_; }

private:
    std::string kind_;
    std::vector<std::string> names_;
    std::unordered_set<std::string> used_;
};

} // namespace detail

/// A call that throws `InputError` leaves the model as it was.
template <Number Scalar = double>
class Model {
public:
    /// A part of x. The entries of x are in the order of these calls. Without bounds the variable is free. A
    /// binary one has the bounds {0, 1} and `Kind::integer`.
    Variable<Scalar> decision(const std::string& name, const Bounds<Scalar>& bounds = {},
                              Kind kind = Kind::continuous) {
        return add_variable(name, bounds, kind, true);
    }

    /// A variable that stays open once x is fixed. Its choices span the value F(x).
    Variable<Scalar> auxiliary(const std::string& name, const Bounds<Scalar>& bounds = {},
                               Kind kind = Kind::continuous) {
        return add_variable(name, bounds, kind, false);
    }

    /// `count` decisions named name[0], name[1], ...
    std::vector<Variable<Scalar>> decisions(const std::string& name, Index count, const Bounds<Scalar>& bounds = {},
                                            Kind kind = Kind::continuous) {
        return add_variables(name, count, bounds, kind, true);
    }

    std::vector<Variable<Scalar>> auxiliaries(const std::string& name, Index count, const Bounds<Scalar>& bounds = {},
                                              Kind kind = Kind::continuous) {
        return add_variables(name, count, bounds, kind, false);
    }

    /// Takes `a <= b`, `a >= b`, `a == b`, or `{a, bounds}` for a range.
    void require(const std::string& name, const Relation<Scalar>& relation) {
        const auto& [expression, bounds] = relation;
        check(row_names_.describe(name), expression);
        check(row_names_.describe(name), bounds);
        row_names_.add(name);
        add_entries(expression);
        const auto shifted = [&](const std::optional<Scalar>& side) -> std::optional<Scalar> {
            return side ? std::optional(*side - relation.expression.constant_) : std::nullopt;
        };
        rows_.push_back({shifted(bounds.lower), shifted(bounds.upper)});
    }

    /// The next coordinate of the outcomes.
    void objective(const std::string& name, const Expression<Scalar>& expression) {
        check(objective_names_.describe(name), expression);
        objective_names_.add(name);
        objectives_.push_back(expression);
        own_senses_.emplace_back();
    }

    /// An objective with a sense of its own. It does not go with `set_cone`.
    void minimize(const std::string& name, const Expression<Scalar>& expression) {
        objective(name, expression);
        own_senses_.back() = Sense::min;
    }

    void maximize(const std::string& name, const Expression<Scalar>& expression) {
        objective(name, expression);
        own_senses_.back() = Sense::max;
    }

    /// For the objectives that have no sense of their own. The default is `Sense::min`.
    void set_sense(Sense sense) { sense_ = sense; }
    /// The default is the non-negative orthant.
    void set_cone(Cone<Scalar> cone) { cone_ = std::move(cone); }

    /// All variables on an equal footing, as columns in the order of their creation. If an objective has a constant
    /// term, a last column fixed at 1 carries it.
    [[nodiscard]] VectorProblem<Scalar> vector_problem() const {
        if (objectives_.empty()) {
            throw InputError("the model has no objective");
        }
        VectorProblem<Scalar> problem{constraints(), objective_matrix(), cone_,
                                      sense_,        std::nullopt,       objective_names_.all()};
        if (std::ranges::any_of(own_senses_, [](const auto& own) { return own.has_value(); })) {
            set_senses(problem, senses());
        }
        detail::validate(problem);
        return problem;
    }

    [[nodiscard]] SetProblem<Scalar> set_problem() const {
        std::vector<Index> decision_columns;
        for (Index j = 0; j < std::ssize(columns_); ++j) {
            if (columns_[j].place_in_x) {
                decision_columns.push_back(j);
            }
        }
        return {vector_problem(), std::move(decision_columns)};
    }

    /// A decision, or an expression in decisions, at the x of a set problem's minimizer.
    [[nodiscard]] Scalar value(const Expression<Scalar>& expression, const Vector<Scalar>& x) const {
        detail::require_count("x", x.size(), "entries", decision_count_, "one for each decision of the model");
        return evaluate(expression, [&](Index column) {
            if (!columns_[column].place_in_x) {
                throw InputError(column_names_.describe(column_names_.all()[column]) +
                                 " is auxiliary, so a decision does not fix its value");
            }
            return x(*columns_[column].place_in_x);
        });
    }

    /// Any variable or expression at one of a vector problem's `points`.
    [[nodiscard]] Scalar value(const Expression<Scalar>& expression, const SparseVector<Scalar>& point) const {
        detail::require_count("point", point.size(), "entries", column_count(), "one for each column of the model");
        return evaluate(expression, [&](Index column) { return point.coeff(column); });
    }

private:
    struct Column {
        std::uint64_t serial;
        Bounds<Scalar> bounds;
        Kind kind;
        std::optional<Index> place_in_x;
    };

    Variable<Scalar> add_variable(const std::string& name, const Bounds<Scalar>& bounds, Kind kind, bool is_decision) {
        check(column_names_.describe(name), bounds);
        column_names_.add(name);
        const detail::VariableId id{std::ssize(columns_), detail::next_variable_serial()};
        columns_.push_back({id.serial, bounds, kind, is_decision ? std::optional(decision_count_++) : std::nullopt});
        return Variable<Scalar>(id);
    }

    std::vector<Variable<Scalar>> add_variables(const std::string& name, Index count, const Bounds<Scalar>& bounds,
                                                Kind kind, bool are_decisions) {
        if (count < 0) {
            throw InputError("the count of " + column_names_.describe(name) + " is negative");
        }
        const auto member = [&](Index i) { return name + "[" + std::to_string(i) + "]"; };
        for (Index i = 0; i < count; ++i) {
            column_names_.require_unused(member(i));
        }
        std::vector<Variable<Scalar>> variables;
        for (Index i = 0; i < count; ++i) {
            variables.push_back(add_variable(member(i), bounds, kind, are_decisions));
        }
        return variables;
    }

    /// Adds up the terms of each variable, for the next row.
    void add_entries(const Expression<Scalar>& expression) {
        std::map<Index, Scalar> totals;
        for (const auto& [variable, coefficient] : expression.terms_) {
            totals[variable.column] += coefficient;
        }
        for (const auto& [column, total] : totals) {
            if (!detail::is_zero(total)) {
                entries_.emplace_back(rows_.size(), column, total);
            }
        }
    }

    static void check(const std::string& subject, const Bounds<Scalar>& bounds) {
        if (!detail::is_finite(bounds.lower.value_or(0)) || !detail::is_finite(bounds.upper.value_or(0))) {
            detail::refuse(subject, " has a bound that is NaN or infinite; leave out a side that has no limit");
        }
    }

    void check(const std::string& subject, const Expression<Scalar>& expression) const {
        for (const auto& [variable, coefficient] : expression.terms_) {
            if (variable.column >= std::ssize(columns_) || columns_[variable.column].serial != variable.serial) {
                detail::refuse(subject, " uses a variable of another model");
            }
            if (!detail::is_finite(coefficient)) {
                detail::refuse(subject, " has a NaN or infinite coefficient for ",
                               column_names_.describe(column_names_.all()[variable.column]));
            }
        }
        if (!detail::is_finite(expression.constant_)) {
            detail::refuse(subject, " has a constant that is NaN or infinite");
        }
    }

    template <class ValueOfColumn>
    Scalar evaluate(const Expression<Scalar>& expression, const ValueOfColumn& value_of) const {
        check("the expression", expression);
        Scalar total = expression.constant_;
        for (const auto& [variable, coefficient] : expression.terms_) {
            total += coefficient * value_of(variable.column);
        }
        return total;
    }

    [[nodiscard]] std::vector<Sense> senses() const {
        if (cone_) {
            throw InputError("a model with its own cone takes objective(), not minimize() or maximize()");
        }
        std::vector<Sense> all;
        for (const std::optional<Sense>& own : own_senses_) {
            all.push_back(own.value_or(sense_));
        }
        return all;
    }

    [[nodiscard]] Index column_count() const {
        for (const Expression<Scalar>& expression : objectives_) {
            if (!detail::is_zero(expression.constant_)) {
                return std::ssize(columns_) + 1;
            }
        }
        return std::ssize(columns_);
    }

    [[nodiscard]] Constraints<Scalar> constraints() const {
        Constraints<Scalar> all{detail::from_triplets(std::ssize(rows_), column_count(), entries_),
                                rows_,
                                {},
                                row_names_.all(),
                                column_names_.all()};
        std::vector<Kind> kinds;
        for (const Column& column : columns_) {
            all.columns.push_back(column.bounds);
            kinds.push_back(column.kind);
        }
        detail::set_kinds(all, kinds);
        if (all.B.cols() > std::ssize(columns_)) {
            detail::add_constant_column(all);
        }
        return all;
    }

    [[nodiscard]] Matrix<Scalar> objective_matrix() const {
        Matrix<Scalar> P = Matrix<Scalar>::Zero(std::ssize(objectives_), column_count());
        for (Index i = 0; i < P.rows(); ++i) {
            for (const auto& [variable, coefficient] : objectives_[i].terms_) {
                P(i, variable.column) += coefficient;
            }
            if (P.cols() > std::ssize(columns_)) {
                P(i, P.cols() - 1) = objectives_[i].constant_;
            }
        }
        return P;
    }

    std::vector<Column> columns_;
    Index decision_count_ = 0;
    std::vector<Bounds<Scalar>> rows_;
    std::vector<Eigen::Triplet<Scalar>> entries_;
    std::vector<Expression<Scalar>> objectives_;
    std::vector<std::optional<Sense>> own_senses_;
    std::optional<Cone<Scalar>> cone_;
    Sense sense_ = Sense::min;
    detail::NameList column_names_{"variable"};
    detail::NameList row_names_{"constraint"};
    detail::NameList objective_names_{"objective"};
};

} // namespace setopt
