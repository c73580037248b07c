#pragma once

#include <setopt/io/detail/text/number.hpp>
#include <setopt/io/detail/text/source.hpp>

#include <nlohmann/json.hpp>

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace setopt::detail {

enum class JsonKind : std::uint8_t { null, boolean, number, string, list, object };

/// Nodes are stored in the order of the text. An object's children are its keys and values in turn.
struct JsonNode {
    JsonKind kind = JsonKind::null;
    std::uint32_t offset = 0; ///< in the text: the start of a number, else some place on the right line
    std::uint32_t size = 0;   ///< the children of a list or object, a number's length, a string's index, or the truth
    std::uint32_t next = 0;   ///< the first node that is no descendant
};

/// A JSON document that keeps each number as written and each value's place, which nlohmann's own tree does not.
struct JsonTree {
    const Source* source = nullptr;
    std::vector<JsonNode> nodes;
    std::vector<std::string> strings;
};

/// An iterator over text that lets its owner see how far the parser has read.
// NOLINTBEGIN(readability-identifier-naming): the standard fixes these names
struct WatchedIterator {
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = const char&;

    const char** position;

    reference operator*() const { return **position; }
    WatchedIterator& operator++() {
        ++*position;
        return *this;
    }
    bool operator==(const WatchedIterator& other) const { return *position == *other.position; }
};
// NOLINTEND(readability-identifier-naming)

/// Receives nlohmann's SAX events.
class JsonTreeBuilder {
public:
    static JsonTree build(const Source& source) {
        JsonTreeBuilder builder(source);
        const char* end = source.text().data() + source.text().size();
        nlohmann::json::sax_parse(WatchedIterator{&builder.position_}, WatchedIterator{&end}, &builder);
        return std::move(builder.tree_);
    }

    bool null() { return add(JsonKind::null, last_read(), 0); }
    bool boolean(bool value) { return add(JsonKind::boolean, last_read(), value ? 1 : 0); }
    bool number_integer(std::int64_t /*value*/) { return add_number(); }
    bool number_unsigned(std::uint64_t /*value*/) { return add_number(); }
    bool number_float(double /*value*/, const std::string& /*text in the locale's spelling*/) { return add_number(); }
    bool string(const std::string& text) {
        tree_.strings.push_back(text);
        return add(JsonKind::string, last_read(), tree_.strings.size() - 1);
    }
    bool key(const std::string& text) { return string(text); }
    static bool binary(const nlohmann::json::binary_t& /*never in text*/) { return false; }
    bool start_object(std::size_t /*size*/) { return open(JsonKind::object); }
    bool start_array(std::size_t /*size*/) { return open(JsonKind::list); }
    bool end_object() { return close(); }
    bool end_array() { return close(); }

    [[noreturn]] bool parse_error(std::size_t /*offset*/, const std::string& token,
                                  const nlohmann::json::exception& error) {
        constexpr int overflow = 406;
        if (error.id == overflow) {
            refuse(excerpt(token) + " is beyond the limit for a bare JSON number, 1.8e308");
        }
        std::string cause = error.what();
        cause = cause.substr(0, cause.find("; last read"));
        if (const std::size_t dash = cause.find(" - "); dash != std::string::npos) {
            cause.erase(0, dash + 3);
        }
        if (!open_.empty() && last_read() + 1 == text().size() && !text().ends_with('}')) {
            refuse("the file is cut short: " + cause);
        }
        if (const char letter = text()[last_read()]; letter == 'N' || letter == 'I') {
            cause += "; JSON has no NaN or Infinity, and every number must be finite";
        }
        const std::size_t start = last_read() - std::min<std::size_t>(last_read(), 10);
        refuse("invalid JSON near " + excerpt(text().substr(start, 20)) + ": " + cause);
    }

private:
    explicit JsonTreeBuilder(const Source& source) : tree_{&source, {}, {}}, position_(source.text().data()) {}

    [[nodiscard]] std::string_view text() const { return tree_.source->text(); }
    [[nodiscard]] std::size_t last_read() const { return static_cast<std::size_t>(position_ - text().data()) - 1; }

    [[noreturn]] void refuse(const std::string& cause) const {
        tree_.source->refuse(tree_.source->line_at(last_read()), cause);
    }

    bool add(JsonKind kind, std::size_t offset, std::size_t size) {
        if (!open_.empty()) {
            ++tree_.nodes[open_.back()].size;
        }
        tree_.nodes.push_back({kind, static_cast<std::uint32_t>(offset), static_cast<std::uint32_t>(size),
                               static_cast<std::uint32_t>(tree_.nodes.size() + 1)});
        return true;
    }

    /// The parser has read one character past the number, unless the text ends with it.
    bool add_number() {
        const std::size_t end = last_read() + (is_digit(text()[last_read()]) ? 1 : 0);
        const auto in_number = [](char c) {
            return is_digit(c) || c == '-' || c == '+' || c == '.' || lower_case(c) == 'e';
        };
        std::size_t start = end;
        while (start > 0 && in_number(text()[start - 1])) {
            --start;
        }
        return add(JsonKind::number, start, end - start);
    }

    bool open(JsonKind kind) {
        if (open_.size() == tree_.source->limits().nesting) {
            refuse("lists and objects are nested deeper than the limit of " + std::to_string(open_.size()));
        }
        add(kind, last_read(), 0);
        open_.push_back(tree_.nodes.size() - 1);
        return true;
    }

    bool close() {
        tree_.nodes[open_.back()].next = static_cast<std::uint32_t>(tree_.nodes.size());
        open_.pop_back();
        return true;
    }

    JsonTree tree_;
    const char* position_;
    std::vector<std::size_t> open_;
};

} // namespace setopt::detail
