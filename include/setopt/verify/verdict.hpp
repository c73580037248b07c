#pragma once

#include <setopt/vector/result.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <string>
#include <utility>

namespace setopt {

/// The kinds of claim that a result makes.
enum class Claim {
    form,        ///< the sizes fit the problem, and the numbers are finite
    status,      ///< including its witness
    feasibility, ///< of the decisions, points and directions of the solution
    image,
    value,
    attainment, ///< the solution generates the image
    minimality,
    multipliers,
    incidence,
    front ///< with integer variables: each piece lies in one slice, and together they hold every outcome
};

/// What `verify` found. It converts to true if every claim holds.
template <Number Scalar = double>
struct Verdict {
    std::optional<Claim> refuted; ///< the kind of the first false claim
    std::string message;          ///< that claim in words, with its witness; or else what was confirmed
    /// The decision x (for a vector problem, the whole u) and the outcome y that the message names. Either is empty if
    /// it plays no part.
    Witness<Scalar> witness;

    explicit operator bool() const { return !refuted; }
};

/// `verify` found no false claim, but one that rounding keeps it from confirming.
class Undecided : public NumericalError {
public:
    explicit Undecided(const std::string& question) : NumericalError(question, Verbatim()) {}
};

namespace detail::verification {

/// Unwinds to `verify`, which returns it.
template <Number Scalar>
struct Refutation {
    Verdict<Scalar> verdict;
};

template <Number Scalar>
[[noreturn]] void refute(Claim claim, std::string message, Witness<Scalar> witness = {}) {
    // NOLINTNEXTLINE(hicpp-exception-baseclass): users never see it
    throw Refutation<Scalar>{{claim, std::move(message), std::move(witness)}};
}

inline std::string text(const Rational& number) { return number.str(); }

inline std::string text(double number, int digits = 14) {
    std::array<char, 32> buffer{};
    char* end =
        std::to_chars(buffer.data(), buffer.data() + buffer.size(), number + 0.0, std::chars_format::general, digits)
            .ptr;
    return {buffer.data(), end};
}

template <Number Scalar>
std::string text(const Vector<Scalar>& vector) {
    constexpr Index longest = 30;
    std::string entries;
    for (Index i = 0; i < std::min(vector.size(), longest); ++i) {
        entries += (i == 0 ? "" : ", ") + text(vector(i));
    }
    return "(" + entries + (vector.size() > longest ? ", ...)" : ")");
}

template <Number Scalar>
Vector<Scalar> row_of(const Matrix<Scalar>& rows, Index i) {
    return rows.row(i).transpose();
}

template <Number Scalar>
std::string facet_text(const Matrix<Scalar>& facets, Index i) {
    const Index q = facets.cols() - 1;
    return text<Scalar>(row_of(facets, i).head(q)) + " * y >= " + text(facets(i, q));
}

template <Number Scalar>
void expect_count(const std::string& name, const std::string& items, Index count, Index expected) {
    if (count != expected) {
        refute<Scalar>(Claim::form, name + " has " + std::to_string(count) + " " + items + " instead of " +
                                        std::to_string(expected));
    }
}

template <class Derived>
void expect_finite(const std::string& name, const Eigen::PlainObjectBase<Derived>& numbers) {
    if (!std::all_of(numbers.data(), numbers.data() + numbers.size(), [](const auto& x) { return is_finite(x); })) {
        refute<typename Derived::Scalar>(Claim::form, name + " has an entry that is NaN or infinite");
    }
}

template <Number Scalar>
void expect_vector(const std::string& name, const Vector<Scalar>& vector, Index size) {
    expect_count<Scalar>(name, "entries", vector.size(), size);
    expect_finite(name, vector);
}

} // namespace detail::verification
} // namespace setopt
