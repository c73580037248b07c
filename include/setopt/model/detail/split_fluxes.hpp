#pragma once

// cobrapy writes a flux as the difference of two variables, such as EX_o2 and EX_o2_reverse_1a2b3.

#include <setopt/model/names.hpp>

#include <optional>
#include <string>
#include <vector>

namespace setopt::detail {

class SplitFluxes {
public:
    /// A flux whose reverse part is fixed at 0 is not split.
    template <Number Scalar>
    explicit SplitFluxes(const Constraints<Scalar>& constraints) : names_(&constraints.column_names) {
        std::optional<NameIndex> index;
        for (Index j = 0; j < std::ssize(*names_); ++j) {
            const std::string_view name = (*names_)[j];
            const std::size_t end = name.rfind("_reverse_");
            if (end == std::string_view::npos || constraints.columns.at(j) == Bounds<Scalar>::fixed(0)) {
                continue;
            }
            if (const auto forward = (index ? *index : index.emplace(*names_)).find(name.substr(0, end))) {
                fluxes_.push_back({*forward, j});
            }
        }
    }

    /// Warns if `chosen` has one part of a flux without the other.
    void check_halves(const std::vector<Index>& chosen, std::vector<std::string>& warnings) const {
        if (const std::vector<Flux> found = with_parts(chosen, 1); !found.empty()) {
            const auto [forward, reverse] = found.front();
            const bool is_forward = std::ranges::find(chosen, forward) != chosen.end();
            warnings.push_back("'" + (*names_)[is_forward ? forward : reverse] +
                               "' is only one direction of a flux that cobrapy has split" + advice(found));
        }
    }

    /// Warns if `pattern` adds up both parts of a flux.
    void check_sum(std::string_view pattern, const std::vector<Index>& chosen,
                   std::vector<std::string>& warnings) const {
        if (const std::vector<Flux> found = with_parts(chosen, 2); !found.empty()) {
            warnings.push_back("'" + std::string(pattern) +
                               "' adds up both directions of a flux that cobrapy has split" + advice(found));
        }
    }

private:
    struct Flux {
        Index forward;
        Index reverse;
    };

    [[nodiscard]] std::vector<Flux> with_parts(const std::vector<Index>& chosen, int count) const {
        std::vector<int> is_chosen(fluxes_.empty() ? 0 : names_->size());
        for (std::size_t k = 0; !fluxes_.empty() && k < chosen.size(); ++k) {
            is_chosen[chosen[k]] = 1;
        }
        std::vector<Flux> found = fluxes_;
        std::erase_if(found, [&](Flux own) { return is_chosen[own.forward] + is_chosen[own.reverse] != count; });
        return found;
    }

    [[nodiscard]] std::string advice(const std::vector<Flux>& found) const {
        return "; the net flux is '" + (*names_)[found.front().forward] + " - " + (*names_)[found.front().reverse] +
               "'" + (found.size() > 1 ? ", and likewise for " + std::to_string(found.size() - 1) + " more" : "");
    }

    const std::vector<std::string>* names_;
    std::vector<Flux> fluxes_;
};

} // namespace setopt::detail
