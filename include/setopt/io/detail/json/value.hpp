#pragma once

#include <setopt/io/detail/json/tree.hpp>

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace setopt::detail {

/// One value of a `JsonTree`. Reading it as the wrong type throws, with its line and its key.
class JsonValue {
public:
    explicit JsonValue(const JsonTree& tree) : tree_(&tree) {}

    [[nodiscard]] JsonKind kind() const { return node().kind; }
    [[nodiscard]] std::size_t line() const { return tree_->source->line_at(node().offset); }

    /// `predicate` follows the value's name in the message: "has no rows".
    [[noreturn]] void refuse(const std::string& predicate) const {
        tree_->source->refuse(line(), (key_.empty() ? "the file" : '"' + std::string(key_) + '"') + " " + predicate);
    }

    /// The items of a list. Anything else is a list of itself, since MATLAB writes a list of one that way.
    [[nodiscard]] std::vector<JsonValue> items() const {
        return kind() == JsonKind::list ? children() : std::vector<JsonValue>{*this};
    }

    [[nodiscard]] std::string_view string() const {
        require(JsonKind::string, "a string");
        return tree_->strings[node().size];
    }

    [[nodiscard]] bool boolean() const {
        require(JsonKind::boolean, "true or false");
        return node().size != 0;
    }

    template <Number Scalar>
    [[nodiscard]] Scalar number() const {
        if (kind() == JsonKind::null) {
            refuse("holds null, which stands for NaN or infinity, where a finite number should be");
        }
        if (kind() != JsonKind::string) {
            require(JsonKind::number, "a number");
        }
        try {
            return parse_number<Scalar>(
                kind() == JsonKind::string ? string() : tree_->source->text().substr(node().offset, node().size));
        } catch (const InputError& error) {
            refuse(std::string("holds a bad number: ") + error.what());
        }
    }

    /// The first key of an object that is not among `known`. A known key that is given twice is refused.
    [[nodiscard]] std::optional<JsonValue> unknown_key(std::initializer_list<std::string_view> known) const {
        require(JsonKind::object, "an object {...}");
        const std::vector<JsonValue> members = children();
        std::vector<std::string_view> seen;
        std::optional<JsonValue> unknown;
        for (std::size_t i = 0; i < members.size(); i += 2) {
            const std::string_view key = members[i].string();
            if (std::ranges::find(known, key) == known.end()) {
                unknown = unknown.value_or(members[i]);
            } else if (std::ranges::find(seen, key) != seen.end()) {
                members[i].refuse("has a duplicate of the key " + excerpt(key));
            } else {
                seen.push_back(key);
            }
        }
        return unknown;
    }

    /// Refuses an object with a key that is not among `known`, or is given twice.
    void allow_keys(std::initializer_list<std::string_view> known) const {
        if (const std::optional<JsonValue> key = unknown_key(known)) {
            std::string keys;
            for (const std::string_view name : known) {
                keys.append(keys.empty() ? "" : ", ").append(name);
            }
            key->refuse("has the unknown key " + excerpt(key->string()) + "; the keys are " + keys);
        }
    }

    [[nodiscard]] std::optional<JsonValue> find(std::string_view key) const {
        require(JsonKind::object, "an object {...}");
        std::vector<JsonValue> members = children();
        for (std::size_t i = 0; i < members.size(); i += 2) {
            if (members[i].string() == key) {
                members[i + 1].key_ = members[i].string();
                return members[i + 1];
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] JsonValue at(std::string_view key) const {
        const std::optional<JsonValue> member = find(key);
        if (!member) {
            refuse("lacks the key " + excerpt(key));
        }
        return *member;
    }

private:
    [[nodiscard]] const JsonNode& node() const { return tree_->nodes[index_]; }

    [[nodiscard]] std::vector<JsonValue> children() const {
        std::vector<JsonValue> all(node().size, *this);
        std::uint32_t index = index_ + 1;
        for (JsonValue& child : all) {
            child.index_ = index;
            index = child.node().next;
        }
        return all;
    }

    void require(JsonKind wanted, std::string_view what) const {
        if (kind() != wanted) {
            constexpr std::array names{"null", "true or false", "a number", "a string", "a list", "an object"};
            refuse("holds " + std::string(names.at(static_cast<std::size_t>(kind()))) + " where " + std::string(what) +
                   " should be");
        }
    }

    const JsonTree* tree_;
    std::uint32_t index_ = 0;
    std::string_view key_;
};

/// The rows of a matrix as written: a list of lists. A flat list is one column, and a bare number is 1 by 1.
template <Number Scalar>
Matrix<Scalar> read_rows(const JsonValue& value) {
    const std::vector<JsonValue> rows = value.items();
    const std::size_t width = rows.empty() ? 0 : rows.front().items().size();
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (const std::size_t size = rows[i].items().size(); size != width) {
            rows[i].refuse("is ragged: row " + std::to_string(i + 1) + " has " + std::to_string(size) +
                           " entries, but row 1 has " + std::to_string(width));
        }
    }
    Matrix<Scalar> matrix(std::ssize(rows), static_cast<Index>(width));
    for (Index i = 0; i < matrix.rows(); ++i) {
        Index j = 0;
        for (const JsonValue& entry : rows[i].items()) {
            matrix(i, j++) = entry.number<Scalar>();
        }
    }
    return matrix;
}

inline bool is_flat(const JsonValue& value) {
    const std::vector<JsonValue> items = value.items();
    return std::ranges::none_of(items, [](const JsonValue& item) { return item.kind() == JsonKind::list; });
}

/// A flat list, a bare number, or a matrix with one row or one column.
template <Number Scalar>
Vector<Scalar> read_vector(const JsonValue& value) {
    const Matrix<Scalar> matrix = read_rows<Scalar>(value);
    if (matrix.rows() > 1 && matrix.cols() != 1) {
        value.refuse("is a matrix, but must be a list of numbers");
    }
    return Eigen::Map<const Vector<Scalar>>(matrix.data(), matrix.size());
}

} // namespace setopt::detail
