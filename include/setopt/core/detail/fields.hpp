#pragma once

// The tables that a checkpoint is made of. A table is a list of records, stored field by field under the fields' names.
// So a reader skips a field that it does not know, and leaves one that is missing at its default. A function
// `describe(Fields&, Item&)` names the fields of an item, for writing and for reading.

#include <setopt/core/detail/archive.hpp>

#include <algorithm>
#include <cstddef>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace setopt::detail {

class Fields;

template <class Item>
concept Described = requires(Fields& fields, Item& item) {
    describe(fields, item);
};

class Fields {
public:
    /// Visits the fields of one record, given its position in the table.
    using Visit = std::function<void(Fields&, std::size_t)>;

    static std::string write_table(std::size_t count, const Visit& visit) {
        Fields fields(false);
        for (std::size_t k = 0; k < count; ++k) {
            visit(fields, k);
        }
        Archive table;
        table.write(count, fields.columns_.size());
        for (auto& [name, values] : fields.columns_) {
            table.write(std::string(name), values.take_bytes());
        }
        return table.take_bytes();
    }

    static void read_table(std::string_view bytes, const Visit& visit) {
        Archive table(bytes);
        const std::size_t count = table.read_size();
        Fields fields(true);
        for (std::size_t left = table.read_size(); left > 0; --left) {
            const std::string_view name = table.take(table.read_size());
            fields.columns_.emplace_back(name, Archive(table.take(table.read_size())));
        }
        for (std::size_t k = 0; k < count; ++k) {
            visit(fields, k);
        }
    }

    [[nodiscard]] bool is_reading() const { return is_reading_; }

    /// A number, a vector, or a list of those.
    template <class Value>
    void operator()(std::string_view name, Value& value) {
        if (Archive* values = column(name)) {
            (*values)(value);
        }
    }

    // Records within a record are a table of their own.

    template <Described Item>
    void operator()(std::string_view name, std::vector<Item>& items) {
        list(name, items);
    }

    template <Described Item>
    void operator()(std::string_view name, std::deque<Item>& items) {
        list(name, items);
    }

    template <Described Item>
    void operator()(std::string_view name, std::optional<Item>& item) {
        nest(name, item ? 1 : 0,
             [&](Fields& fields, std::size_t /*k*/) { describe(fields, is_reading_ ? item.emplace() : *item); });
    }

    /// Writes a value that is encoded already.
    void append(std::string_view name, std::string_view bytes) { column(name)->append(bytes); }

private:
    explicit Fields(bool is_reading) : is_reading_(is_reading) {}

    /// The values of a field. Null when reading a table that lacks it.
    Archive* column(std::string_view name) {
        const auto found = std::ranges::find(columns_, name, &std::pair<std::string_view, Archive>::first);
        if (found != columns_.end()) {
            return &found->second;
        }
        return is_reading_ ? nullptr : &columns_.emplace_back(name, Archive()).second;
    }

    template <class List>
    void list(std::string_view name, List& items) {
        if (is_reading_) {
            items.clear();
        }
        nest(name, items.size(),
             [&](Fields& fields, std::size_t k) { describe(fields, is_reading_ ? items.emplace_back() : items[k]); });
    }

    void nest(std::string_view name, std::size_t count, const Visit& visit) {
        if (Archive* values = column(name); !is_reading_) {
            values->write(write_table(count, visit));
        } else if (values != nullptr) {
            read_table(values->take(values->read_size()), visit);
        }
    }

    bool is_reading_;
    std::vector<std::pair<std::string_view, Archive>> columns_;
};

/// A table of one record, which has the fields of all the items.
template <class... Items>
std::string as_record(const Items&... items) {
    return Fields::write_table(
        1, [&](Fields& fields, std::size_t /*k*/) { (describe(fields, const_cast<Items&>(items)), ...); });
}

} // namespace setopt::detail
