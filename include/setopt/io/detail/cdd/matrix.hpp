#pragma once

#include <setopt/core/scalar.hpp>

#include <optional>
#include <string>
#include <vector>

namespace setopt::detail {

/// The matrix of an .ine or .ext file, as it stands there.
template <Number Scalar>
struct CddMatrix {
    bool has_generators = false;
    bool is_real = false; ///< the file calls its numbers `real`, not `integer` or `rational`
    Matrix<Scalar> rows;
    std::vector<bool> linear;
    std::vector<std::string> warnings;

    // What lrs's options after `end` ask for. Indices start at 0.
    std::optional<std::vector<Index>> coordinates = std::nullopt; ///< `project` or `eliminate`: those that stay
    std::optional<std::vector<Index>> suspects = std::nullopt;    ///< `redund` or `redund_list`: the rows to be tested
    std::size_t task_line = 0;
};

} // namespace setopt::detail
