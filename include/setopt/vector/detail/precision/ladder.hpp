#pragma once

// The ladder of precision. Work in doubles that cannot decide something throws `NumericalError`, and the innermost
// step that has a remedy catches it and tries again. Each remedy is a rung, and to use it is to climb:
//
//     part               remedy                                     where
//     one LP             iterative refinement, then rationals       lp/detail/precision/certified_lp.hpp
//     a shortcut         the general method                         set/detail/
//     decomposition      whole LPs                                  decomposition/decomposed_oracle.hpp
//     primal algorithm   the dual one, from its points              benson/image_search.hpp
//     one hull           exact signs, or else a wider tolerance     benson/hull.hpp
//     the image          a second pass, in its true extents         benson/image_search.hpp
//     one decision       rationals                                  set/detail/search/exact_decision.hpp
//     the whole solve    rationals                                  last_resort.hpp
//
// Every climb above an LP's goes through `Ladder::climb`, which logs its reason. LPs climb too often for a line each,
// so `PhaseLog` counts them by reason at the end of each phase.

#include <setopt/core/detail/monitor.hpp>
#include <setopt/vector/detail/counts.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace setopt::detail {

enum class Rung : std::uint8_t {
    general_method,
    whole_lps,
    dual_algorithm,
    exact_hull,
    coarse_hull,
    second_pass,
    exact_decision,
    exact_solve
};

/// The message without its opening and its advice to the user.
inline std::string cause_of(const NumericalError& error) {
    const std::string_view message = error.what();
    const std::size_t first = message.find(": ") + 2;
    return std::string(message.substr(first, message.rfind("; ") - first));
}

/// Does the work. Returns the cause if doubles fail at it.
template <class Work>
std::optional<std::string> failure_of(Work work) {
    try {
        work();
        return std::nullopt;
    } catch (const NumericalError& error) {
        return cause_of(error);
    }
}

/// Any worker may use it.
class Ladder {
public:
    Ladder(Counts& counts, Monitor& monitor) : counts_(counts), monitor_(monitor) {}

    void climb(Rung rung, std::string_view reason) {
        static constexpr std::array remedies{"a shortcut is left out",        "whole LPs take over",
                                             "the dual algorithm takes over", "a hull gets exact signs",
                                             "a hull gets a wider tolerance", "the image gets a second pass",
                                             "a decision goes to rationals",  "the whole problem goes to rationals"};
        counts_.exact_hulls += rung == Rung::exact_hull ? 1 : 0;
        counts_.exact_decisions += rung == Rung::exact_decision ? 1 : 0;
        counts_.exact_solves += rung == Rung::exact_solve ? 1 : 0;
        monitor_.log(Topic::precision, std::string("precision: ") + remedies.at(static_cast<std::size_t>(rung)) +
                                           ", since " + std::string(reason));
    }

    /// Does the work, and returns whether it succeeds. If not, it logs the rung, and the caller applies the remedy.
    template <class Work>
    bool try_or_climb(Rung rung, Work work) {
        const std::optional<std::string> cause = failure_of(work);
        if (cause) {
            climb(rung, *cause);
        }
        return !cause;
    }

private:
    Counts& counts_;
    Monitor& monitor_;
};

} // namespace setopt::detail
