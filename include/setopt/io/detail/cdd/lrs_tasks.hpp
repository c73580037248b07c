#pragma once

// The options with which a file asks lrs for a task other than conversion: projection, or removal of redundant rows.

#include <setopt/core/detail/vectors.hpp>
#include <setopt/io/detail/cdd/matrix.hpp>
#include <setopt/io/detail/text/scanner.hpp>

#include <algorithm>
#include <limits>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// "k i_1 ... i_k", each from 1 to `last`; or with `is_complement` all the others. In ascending order, from 0.
inline std::vector<Index> read_index_list(Scanner& scanner, const std::string& what, Index last,
                                          bool is_complement = false) {
    std::vector<bool> is_listed(static_cast<std::size_t>(last));
    for (Index count = scanner.integer("the length of the list", 0, last); count > 0; --count) {
        is_listed[scanner.integer(what, 1, last) - 1] = true;
    }
    std::vector<Index> indices = first_indices(last);
    std::erase_if(indices, [&](Index k) { return is_listed[k] == is_complement; });
    return indices;
}

/// Whether `word` starts such an option. The matrix must have its rows.
template <Number Scalar>
bool read_lrs_task(std::string_view word, Scanner& scanner, CddMatrix<Scalar>& matrix) {
    const Index m = matrix.rows.rows();
    if (is_any_of(word, {"project", "eliminate"})) {
        std::vector<Index> kept =
            read_index_list(scanner, "a coordinate", matrix.rows.cols() - 1, is_keyword(word, "eliminate"));
        if (kept.empty()) {
            scanner.refuse("no coordinate would be left");
        }
        matrix.coordinates = std::move(kept);
    } else if (is_keyword(word, "redund_list")) {
        matrix.suspects = read_index_list(scanner, "a row", m);
    } else if (is_keyword(word, "redund")) {
        const Index first = scanner.has_word() ? scanner.integer("the first row", 0, m) : 0;
        const Index last =
            scanner.has_word() ? scanner.integer("the last row", 0, std::numeric_limits<Index>::max()) : 0;
        matrix.suspects = first_indices(last == 0 ? m : std::min(last, m));
        std::erase_if(*matrix.suspects, [&](Index i) { return i + 1 < first; });
    } else {
        return false;
    }
    matrix.task_line = scanner.line();
    return true;
}

} // namespace setopt::detail
