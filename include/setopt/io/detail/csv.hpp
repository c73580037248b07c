#pragma once

#include <setopt/core/detail/text_writer.hpp>
#include <setopt/io/detail/text/number.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Writes a table of doubles under a header, as RFC 4180 has it.
class CsvWriter {
public:
    CsvWriter(std::ostream& stream, const std::vector<std::string>& header) : out_(stream) {
        const auto is_ascii = [](const std::string& name) {
            return std::ranges::all_of(name, [](unsigned char c) { return c < 0x80; });
        };
        // Without the byte-order mark, Excel takes UTF-8 for the local code page.
        out_ << (std::ranges::all_of(header, is_ascii) ? "" : "\xEF\xBB\xBF");
        for (const std::string& name : header) {
            next_cell();
            text(as_utf8(name));
        }
        end_row();
    }

    /// A spreadsheet would take the fraction 1/3 for a date, so rationals are rounded.
    template <Number Scalar>
    void cells(const Vector<Scalar>& entries) {
        const Matrix<double> rounded = nearest_doubles<Scalar>(entries);
        for (Index k = 0; k < rounded.size(); ++k) {
            next_cell();
            out_ << rounded(k);
        }
    }

    void cell(std::optional<Index> count) {
        next_cell();
        if (count) {
            out_ << *count;
        }
    }

    void end_row() {
        out_ << "\r\n";
        is_first_cell_ = true;
    }

    void flush() { out_.flush(); }

private:
    void next_cell() { out_ << (std::exchange(is_first_cell_, false) ? "" : ","); }

    /// An apostrophe keeps a spreadsheet from reading a name as a formula. Excel takes a file that starts with a bare
    /// ID for another format.
    void text(const std::string& name) {
        const std::size_t start = name.find_first_not_of(" \t\r\n");
        const bool is_formula =
            start != std::string::npos && std::string_view("=+-@").find(name[start]) != std::string_view::npos;
        const bool is_quoted = name.find_first_of(",;\" \t\r\n") != std::string::npos || name.starts_with("ID");
        out_ << (is_quoted ? "\"" : "") << (is_formula ? "'" : "");
        for (const char c : name) {
            out_ << (c == '"' ? "\"" : "") << c;
        }
        out_ << (is_quoted ? "\"" : "");
    }

    TextWriter out_;
    bool is_first_cell_ = true;
};

} // namespace setopt::detail
