#pragma once

#include <setopt/core/detail/text_writer.hpp>
#include <setopt/io/detail/text/encoding.hpp>

#include <cstddef>
#include <ostream>
#include <string_view>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Streams JSON with one key, or one row of numbers, to a line.
class JsonWriter {
public:
    explicit JsonWriter(std::ostream& stream) : out_(stream, "\"") {}

    /// Starts a member; its value comes next.
    JsonWriter& key(std::string_view name) {
        next_item();
        out_ << '"' << name << "\": ";
        return *this;
    }

    template <class Value>
    void number(const Value& value) {
        out_ << value;
    }
    void boolean(bool value) { out_ << (value ? "true" : "false"); }
    void null() { out_ << "null"; }

    void string(std::string_view text) {
        out_ << '"';
        for (const char c : as_utf8(text)) {
            if (const auto code = static_cast<unsigned char>(c); code < ' ') {
                out_ << "\\u00"
                     << "01"[code / 16] << "0123456789abcdef"[code % 16];
            } else {
                out_ << (c == '"' || c == '\\' ? "\\" : "") << c;
            }
        }
        out_ << '"';
    }

    template <class Entries>
    void row(const Entries& entries) {
        out_ << '[';
        out_.join(entries, ",");
        out_ << ']';
    }

    /// Starts an item of a list; its value comes next.
    JsonWriter& item() {
        next_item();
        return *this;
    }

    template <class WriteItems>
    void list(WriteItems&& write_items) {
        open('[');
        write_items();
        close(']');
    }

    /// `write_item(i)` writes each value.
    template <class WriteItem>
    void list(Index count, WriteItem&& write_item) {
        list([&] {
            for (Index i = 0; i < count; ++i) {
                next_item();
                write_item(i);
            }
        });
    }

    template <Number Scalar>
    void rows(const Matrix<Scalar>& matrix) {
        list(matrix.rows(), [&](Index i) { row(matrix.row(i)); });
    }

    template <class Row>
    void rows(const std::vector<Row>& all) {
        list(std::ssize(all), [&](Index i) { row(all[i]); });
    }

    /// `write_members()` writes the keys and values. The outermost object ends the document.
    template <class WriteMembers>
    void object(WriteMembers&& write_members) {
        open('{');
        write_members();
        close('}');
        if (depth_ == 0) {
            out_ << '\n';
            out_.flush();
        }
    }

private:
    void open(char bracket) {
        out_ << bracket;
        ++depth_;
        is_empty_ = true;
    }

    void close(char bracket) {
        --depth_;
        if (!std::exchange(is_empty_, false)) {
            new_line();
        }
        out_ << bracket;
    }

    void next_item() {
        if (!std::exchange(is_empty_, false)) {
            out_ << ',';
        }
        new_line();
    }

    void new_line() { out_ << std::string_view("\n                ").substr(0, 1 + 2 * depth_); }

    TextWriter out_;
    std::size_t depth_ = 0;
    bool is_empty_ = true;
};

} // namespace setopt::detail
