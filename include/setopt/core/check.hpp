#pragma once

#include <setopt/core/error.hpp>
#include <setopt/core/scalar.hpp>

#include <concepts>
#include <initializer_list>
#include <string>
#include <string_view>

namespace setopt::detail {

/// A part of a message: text or a number.
class Phrase {
public:
    Phrase(const char* text) : text_(text) {}
    Phrase(std::string_view text) : text_(text) {}
    Phrase(const std::string& text) : text_(text) {}
    Phrase(std::integral auto number) : number_(static_cast<Index>(number)), is_number_(true) {}

    [[nodiscard]] std::string str() const { return is_number_ ? std::to_string(number_) : std::string(text_); }

private:
    std::string_view text_;
    Index number_ = 0;
    bool is_number_ = false;
};

/// Adding up strings takes much code, so it is done here and not at each check.
[[gnu::noinline]] inline std::string join(std::initializer_list<Phrase> phrases) {
    std::string message;
    for (const Phrase& phrase : phrases) {
        message += phrase.str();
    }
    return message;
}

[[noreturn, gnu::cold]] inline void refuse(std::initializer_list<Phrase> phrases) { throw InputError(join(phrases)); }

/// Throws "`name` has `count` `items`, but needs `expected`: `reason`" unless the counts agree.
inline void require_count(std::string_view name, Index count, std::string_view items, Index expected,
                          std::string_view reason) {
    if (count != expected) {
        refuse({name, " has ", count, " ", items, ", but needs ", expected, ": ", reason});
    }
}

[[noreturn]] inline void refuse_entry(std::string_view name, Index row, Index column) {
    refuse({name, "(", row, ", ", column, ") is NaN or infinite"});
}

template <class Derived>
void require_finite(std::string_view name, const Eigen::PlainObjectBase<Derived>& matrix) {
    for (Index column = 0; column < matrix.cols(); ++column) {
        for (Index row = 0; row < matrix.rows(); ++row) {
            if (!is_finite(matrix(row, column))) {
                refuse_entry(name, row, column);
            }
        }
    }
}

template <Number Scalar>
void require_finite(std::string_view name, const SparseMatrix<Scalar>& matrix) {
    for (Index column = 0; column < matrix.cols(); ++column) {
        for (typename SparseMatrix<Scalar>::InnerIterator entry(matrix, column); entry; ++entry) {
            if (!is_finite(entry.value())) {
                refuse_entry(name, entry.row(), column);
            }
        }
    }
}

} // namespace setopt::detail
