#pragma once

#include <setopt/core/bounds.hpp>
#include <setopt/core/scalar.hpp>

#include <concepts>
#include <cstdint>
#include <utility>
#include <vector>

namespace setopt {

template <Number Scalar>
class Model;
template <Number Scalar>
class Expression;
template <Number Scalar>
struct Relation;

namespace detail {

/// The serial number is unique in the process, so that a model, and each copy of it, knows its own variables.
struct VariableId {
    Index column;
    std::uint64_t serial;
};

/// The operators that variables and expressions share. As friends they are no templates, so numbers convert.
template <Number Scalar>
class LinearOperators {
    using Sum = Expression<Scalar>;

    friend Sum operator+(Sum left, const Sum& right) { return std::move(left += right); }
    friend Sum operator-(Sum left, const Sum& right) { return std::move(left -= right); }
    friend Sum operator-(Sum sum) { return std::move(sum *= -1); }
    friend Sum operator*(Sum sum, const Scalar& factor) { return std::move(sum *= factor); }
    friend Sum operator*(const Scalar& factor, Sum sum) { return std::move(sum *= factor); }
    friend Sum operator/(Sum sum, const Scalar& divisor) { return std::move(sum /= divisor); }

    friend Relation<Scalar> operator<=(Sum left, const Sum& right) {
        return {std::move(left -= right), Bounds<Scalar>::at_most(0)};
    }
    friend Relation<Scalar> operator>=(Sum left, const Sum& right) {
        return {std::move(left -= right), Bounds<Scalar>::at_least(0)};
    }
    friend Relation<Scalar> operator==(Sum left, const Sum& right) {
        return {std::move(left -= right), Bounds<Scalar>::fixed(0)};
    }
};

} // namespace detail

/// A handle that a `Model` gives out.
template <Number Scalar = double>
class Variable : detail::LinearOperators<Scalar> {
    friend Model<Scalar>;
    friend Expression<Scalar>;

    explicit Variable(detail::VariableId id) : id_(id) {}

    detail::VariableId id_;
};

/// A constant plus multiples of variables. Exact expressions take no doubles: write Rational(9, 10) for 0.9.
template <Number Scalar = double>
class Expression : detail::LinearOperators<Scalar> {
public:
    Expression() = default;
    Expression(const Scalar& constant) : constant_(constant) {}
    template <std::integral Integer>
    Expression(Integer constant) : constant_(static_cast<Scalar>(constant)) {}
    Expression(const Variable<Scalar>& variable) : terms_{{variable.id_, 1}} {}

    Expression& operator+=(const Expression& other) { return add(other, 1); }
    Expression& operator-=(const Expression& other) { return add(other, -1); }

    Expression& operator*=(const Scalar& factor) {
        for (Term& term : terms_) {
            term.coefficient *= factor;
        }
        constant_ *= factor;
        return *this;
    }

    Expression& operator/=(const Scalar& divisor) {
        if (detail::is_zero(divisor)) {
            throw InputError("division of an expression by zero");
        }
        for (Term& term : terms_) {
            term.coefficient /= divisor;
        }
        constant_ /= divisor;
        return *this;
    }

private:
    friend Model<Scalar>;

    struct Term {
        detail::VariableId variable;
        Scalar coefficient;
    };

    Expression& add(const Expression& other, const Scalar& sign) {
        const std::size_t count = other.terms_.size(); // `other` may be this expression, which grows
        for (std::size_t i = 0; i < count; ++i) {
            terms_.push_back({other.terms_[i].variable, sign * other.terms_[i].coefficient});
        }
        constant_ += sign * other.constant_;
        return *this;
    }

    std::vector<Term> terms_; ///< a variable may occur several times
    Scalar constant_ = 0;
};

/// What comparing expressions gives: `expression` must lie within `bounds`.
template <Number Scalar = double>
struct [[nodiscard]] Relation {
    Expression<Scalar> expression;
    Bounds<Scalar> bounds;
};

template <Number Scalar>
Expression<Scalar> sum(const std::vector<Variable<Scalar>>& variables) {
    Expression<Scalar> total;
    for (const Variable<Scalar>& variable : variables) {
        total += variable;
    }
    return total;
}

} // namespace setopt
