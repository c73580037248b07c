#pragma once

#include <setopt/io/detail/text/number.hpp>

#include <string_view>

namespace setopt::io {

/// An integer, a decimal with or without an exponent, or a fraction such as -7/3. Anything else throws `InputError`.
template <Number Scalar = double>
Scalar parse_number(std::string_view text) {
    return detail::parse_number<Scalar>(text);
}

} // namespace setopt::io
