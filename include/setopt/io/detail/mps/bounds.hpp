#pragma once

// What the sections RHS, RANGES and BOUNDS of an MPS file mean.

#include <setopt/io/detail/named/draft.hpp>

#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A row's type, with its right side and its range as written.
struct MpsRow {
    char type = 'n';
    std::string_view right_side = {};
    std::string_view range = {};
};

/// The bounds of a constraint. The far end of a range is computed in decimals, so that it is rounded only once.
template <Number Scalar>
Bounds<Scalar> row_bounds(const MpsRow& row) {
    const std::string_view text = row.right_side.empty() ? "0" : row.right_side;
    const auto near = Extended<Scalar>::parse(text);
    if (row.range.empty()) {
        return {row.type == 'l' ? std::nullopt : near.as_lower(), row.type == 'g' ? std::nullopt : near.as_upper()};
    }
    const auto range = Extended<Rational>::parse(row.range);
    const bool goes_down = row.type == 'l' || (row.type == 'e' && (range.value < 0 || range.infinity < 0));
    std::optional<Scalar> far;
    if (range.infinity == 0 && near.infinity == 0) {
        far = from_exact<Scalar>(parse_number<Rational>(text) + (goes_down ? -abs(range.value) : abs(range.value)));
    }
    return goes_down ? Bounds<Scalar>{far, near.as_upper()} : Bounds<Scalar>{near.as_lower(), far};
}

/// Applies the cards of BOUNDS to the columns of a draft.
template <Number Scalar>
class MpsColumnBounds {
public:
    explicit MpsColumnBounds(Draft<Scalar>& draft) : draft_(&draft) {}

    static bool needs_value(std::string_view type) { return is_any_of(type, {"up", "lo", "fx", "li", "ui"}); }
    static bool is_type(std::string_view type) {
        return needs_value(type) || is_any_of(type, {"fr", "mi", "pl", "bv", "sc", "si"});
    }

    /// `text` is empty if the card has no value.
    void apply(std::string_view type, Index j, std::string_view text, std::size_t line) {
        auto& column = draft_->columns[j];
        if (is_any_of(type, {"sc", "si"})) {
            draft_->make_semi(j, line);
        }
        if (is_any_of(type, {"bv", "li", "ui", "si"})) {
            draft_->make_integer(j, line);
        }
        column.bounded_in = line;
        has_lower_.resize(draft_->columns.size());
        has_lower_[j] = has_lower_[j] || !is_any_of(type, {"up", "ui", "pl", "sc", "si"});
        draft_->source().blame(line, [&] { change(column.bounds, type, text); });
        if (is_any_of(type, {"sc", "si"}) && !text.empty()) {
            draft_->source().blame(line, [&] { limit_semi(column, Extended<Scalar>::parse(text).as_upper()); });
        }
    }

    /// Gives the bounds that the file implies.
    void finish() {
        has_lower_.resize(draft_->columns.size());
        bool is_warned = false;
        for (std::size_t j = 0; j < has_lower_.size(); ++j) {
            auto& [name, bounds, line, integer_in, semi_in] = draft_->columns[j];
            if (integer_in > 0 && line == 0) {
                bounds.upper = 1;
            }
            if (!has_lower_[j] && bounds.upper && *bounds.upper < 0) {
                bounds.lower.reset();
                if (!std::exchange(is_warned, true)) {
                    draft_->warn(line, quoted_name(name) + " has a negative upper bound and no lower one, so it has "
                                                           "none, in place of 0; the same goes for any others");
                }
            }
        }
    }

private:
    /// Some programs write 0 for a semi column without an upper bound.
    void limit_semi(typename Draft<Scalar>::Column& column, const std::optional<Scalar>& upper) {
        if (!upper || !is_zero(*upper)) {
            column.bounds.upper = upper;
        } else if (!column.bounds.upper && !std::exchange(has_open_semi_, true)) {
            draft_->warn(column.bounded_in, "the 0 for the semi-continuous " + quoted_name(column.name) +
                                                " is taken as no upper bound; the same goes for any others");
        }
    }

    static void change(Bounds<Scalar>& bounds, std::string_view type, std::string_view text) {
        if (is_any_of(type, {"lo", "li", "fx"})) {
            bounds.lower = Extended<Scalar>::parse(text).as_lower();
        }
        if (is_any_of(type, {"up", "ui", "fx"})) {
            bounds.upper = Extended<Scalar>::parse(text).as_upper();
        }
        if (is_any_of(type, {"fr", "mi"})) {
            bounds.lower.reset();
        }
        if (is_any_of(type, {"fr", "pl"})) {
            bounds.upper.reset();
        }
        if (is_keyword(type, "bv")) {
            bounds = Bounds<Scalar>::between(0, 1);
        }
    }

    Draft<Scalar>* draft_;
    std::vector<bool> has_lower_;
    bool has_open_semi_ = false;
};

} // namespace setopt::detail
