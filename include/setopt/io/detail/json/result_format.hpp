#pragma once

#include <setopt/vector/result.hpp>

#include <array>
#include <cstddef>
#include <string_view>

namespace setopt::detail {

/// The version of the JSON result that is written, and the newest that is read.
inline constexpr int result_format = 1;

/// In the order of `Status`.
inline constexpr std::array<std::string_view, 5> status_names{"solved", "infeasible", "unbounded", "no_solution",
                                                              "stopped"};

/// In the order of `Claim`.
inline constexpr std::array<std::string_view, 10> claim_names{
    "form", "status", "feasibility", "image", "value", "attainment", "minimality", "multipliers", "incidence", "front"};

inline std::string_view status_name(Status status) { return status_names.at(static_cast<std::size_t>(status)); }

} // namespace setopt::detail
