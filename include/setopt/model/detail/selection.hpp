#pragma once

#include <setopt/model/names.hpp>

#include <algorithm>
#include <charconv>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace setopt::detail {

inline bool has_only(std::string_view text, std::string_view characters) {
    return text.find_first_not_of(characters) == std::string_view::npos;
}

/// Picks among rows, variables or decisions by name, by pattern, or by number from 1. "3" is a name if one is called
/// so.
class Selection {
public:
    /// `names` may be empty, or go on beyond the `count` that can be picked. `kind` is what messages call the items.
    Selection(const std::vector<std::string>& names, Index count, std::string kind)
        : names_(&names), index_(names), kind_(std::move(kind)),
          noun_(kind_ == "row" || kind_ == "objective" ? kind_ : "column"), taken_(static_cast<std::size_t>(count)) {}

    [[nodiscard]] bool has(std::string_view name) const { return index_.contains(name); }
    [[nodiscard]] bool is_numbered(std::string_view item) const { return has_only(item, "0123456789- ") && !has(item); }
    /// Whether the item starts with "row:" or "column:", as the case may be.
    [[nodiscard]] bool is_prefixed(std::string_view item) const { return item.starts_with(noun_ + ":"); }

    /// Brackets around a list of numbers are dropped, so that it can be pasted.
    [[nodiscard]] std::vector<std::string_view> items(std::string_view list) const {
        if (has(list)) {
            return {list};
        }
        const bool are_numbers = has_only(list, "0123456789- ,()[]\"");
        std::vector<std::string_view> all = list_items(are_numbers ? trimmed(list, " ()[]") : list);
        for (std::string_view& item : all) {
            item = are_numbers ? trimmed(item, "\"") : item;
        }
        if (all.size() == 1 && all.front().empty()) {
            refuse("no ", noun_, " is listed");
        }
        return all;
    }

    /// All whose names fit the pattern, which may be none.
    [[nodiscard]] std::vector<Index> fitting(std::string_view pattern) const {
        std::vector<Index> found;
        for (Index k = 0; k < std::min(std::ssize(*names_), std::ssize(taken_)); ++k) {
            if (fits((*names_)[k], pattern)) {
                found.push_back(k);
            }
        }
        return found;
    }

    /// All that one item stands for, which is at least one.
    [[nodiscard]] std::vector<Index> matches(std::string_view item) const {
        item.remove_prefix(is_prefixed(item) && !has(item) ? noun_.size() + 1 : 0);
        if (names_->empty() || is_numbered(item)) {
            return range(item);
        }
        if (const std::optional<Index> place = index_.find(item)) {
            return {*place};
        }
        const std::vector<Index> found = has(item) ? std::vector<Index>() : fitting(item);
        return found.empty() ? std::vector{index_of(*names_, item, kind_)} : found;
    }

    /// Those matches that no earlier item has. Patterns may overlap, but no other item may repeat one.
    std::vector<Index> take(std::string_view item) {
        const Taken how = item.find('*') != std::string_view::npos ? Taken::by_pattern : Taken::by_itself;
        std::vector<Index> added;
        for (const Index k : matches(item)) {
            if (k >= std::ssize(taken_)) {
                refuse("'", item, "' is no ", kind_, ", but carries the model's constants");
            }
            if (taken_[k] == Taken::by_itself && how == Taken::by_itself) {
                refuse(name(k).empty() ? noun_ + " " + std::to_string(k + 1) : "'" + name(k) + "'", " is listed twice");
            }
            if (taken_[k] == Taken::no) {
                added.push_back(k);
            }
            taken_[k] = std::max(taken_[k], how);
        }
        return added;
    }

    std::vector<Index> take_all(std::string_view list) {
        std::vector<Index> all;
        for (const std::string_view item : items(list)) {
            const std::vector<Index> added = take(item);
            all.insert(all.end(), added.begin(), added.end());
        }
        return all;
    }

    /// Empty if it has none.
    [[nodiscard]] std::string name(Index k) const { return names_->empty() ? "" : (*names_)[k]; }

private:
    enum class Taken { no, by_pattern, by_itself };

    [[nodiscard]] Index numbered(std::string_view word) const {
        Index number = 0;
        const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
        if (error != std::errc() || end != word.data() + word.size() || number < 1 || number > std::ssize(taken_)) {
            refuse("'", word, "' is not one of the ", noun_, "s 1 to ", taken_.size());
        }
        return number - 1;
    }

    [[nodiscard]] std::vector<Index> range(std::string_view text) const {
        const std::size_t dash = text.find('-', 1);
        const Index first = numbered(trimmed(text.substr(0, dash)));
        const Index last = dash == std::string_view::npos ? first : numbered(trimmed(text.substr(dash + 1)));
        if (last < first) {
            refuse("the range ", text, " runs backwards");
        }
        std::vector<Index> all(static_cast<std::size_t>(last - first + 1));
        std::iota(all.begin(), all.end(), first);
        return all;
    }

    const std::vector<std::string>* names_;
    NameIndex index_;
    std::string kind_;
    std::string noun_; ///< for those that go by number
    std::vector<Taken> taken_;
};

template <Number Scalar>
Selection column_selection(const Constraints<Scalar>& constraints) {
    return {constraints.column_names, variable_count(constraints), "variable"};
}

template <Number Scalar>
Selection row_selection(const Constraints<Scalar>& constraints) {
    return {constraints.row_names, std::ssize(constraints.rows), "row"};
}

} // namespace setopt::detail
