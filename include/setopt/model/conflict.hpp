#pragma once

#include <setopt/vector/problem.hpp>
#include <setopt/vector/result.hpp>

#include <algorithm>
#include <map>
#include <string>
#include <tuple>
#include <vector>

namespace setopt {
namespace detail {

/// The name up to its index, and without digits: "balance" for balance[north,3] and for balance_12.
inline std::string family_of(const std::vector<std::string>& names, Index k) {
    std::string family = names.empty() ? "" : names.at(k).substr(0, names.at(k).find_first_of("[("));
    std::erase_if(family, [](char c) { return c >= '0' && c <= '9'; });
    return family;
}

} // namespace detail

/// A conflict in the order for reading. Most of a large one is the model's frame, such as a balance for each hour, and
/// the cause is mostly a restriction that stands alone. So those come first that have the fewest others of their name
/// and shape; among equals, rows before variables, and long rows before short ones.
template <Number Scalar>
std::vector<Restriction> telling_first(const Constraints<Scalar>& constraints, std::vector<Restriction> conflict) {
    std::vector<Index> lengths(constraints.B.rows());
    for (Index j = 0; j < constraints.B.cols(); ++j) {
        for (typename SparseMatrix<Scalar>::InnerIterator entry(constraints.B, j); entry; ++entry) {
            ++lengths[entry.row()];
        }
    }
    const auto length = [&](const Restriction& own) { return own.is_row ? lengths.at(own.index) : 0; };
    const auto shape = [&](const Restriction& own) {
        return std::tuple(detail::family_of(own.is_row ? constraints.row_names : constraints.column_names, own.index),
                          own.is_row, own.is_upper, length(own));
    };
    std::map<std::tuple<std::string, bool, bool, Index>, Index> counts;
    for (const Restriction& own : conflict) {
        ++counts[shape(own)];
    }
    std::ranges::stable_sort(conflict, {},
                             [&](const Restriction& own) { return std::pair(counts[shape(own)], -length(own)); });
    return conflict;
}

} // namespace setopt
