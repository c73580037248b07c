#pragma once

#include <setopt/core/quantifiers.hpp>
#include <setopt/set/fast.hpp>
#include <setopt/set/textbook.hpp>
#include <setopt/set/tie_breaker.hpp>
#include <setopt/vector/share_out.hpp>

#include <optional>
#include <utility>

namespace setopt::detail {

/// slope * x + height <= the distance of a target from F(x) + C
template <Number Scalar>
struct Tangent {
    Vector<Scalar> slope;
    Scalar height;
};

/// A vertex or a direction of the image, with a decision that reaches it and a weight that supports the image there.
template <Number Scalar>
struct Target {
    Vector<Scalar> x;
    Vector<Scalar> weight;
    Tie<Scalar> tie;
    std::optional<std::size_t> owner;    ///< a minimizer that reaches it
    List<Tangent<Scalar>> tangents = {}; ///< they turn most decisions away without an LP
};

template <Number Scalar>
Decision<Scalar> improve(Decision<Scalar> start, const Tie<Scalar>& tie, const Image<Scalar>* image,
                         Oracle<Scalar>& oracle, Precedent<Scalar>& precedent) {
    return oracle.context().options.method == Method::textbook
               ? improve_textbook(std::move(start), oracle)
               : improve_fast(std::move(start), tie, image, oracle, precedent);
}

/// From a pre-solution to a solution: minimizers that together reach all targets, none of them spare. If it is
/// stopped, those found so far remain.
template <Number Scalar>
class PhaseTwo {
public:
    /// `image`, if not null, is the whole upper image. Targets that are directions count as reached by any multiple.
    PhaseTwo(List<Target<Scalar>> targets, bool are_directions, const Image<Scalar>* image)
        : targets_(std::move(targets)), are_directions_(are_directions), image_(image) {
        // Each target adds one at most, so that none moves while another worker reads it.
        minimizers_.reserve(targets_.size());
        arrange_as_tour(targets_, [](const Target<Scalar>& target) { return target.tie.y; });
    }

    /// The oracle's decision must not be fixed yet.
    void run(Oracle<Scalar>& oracle) {
        Context<Scalar>& context = oracle.context();
        context.monitor.enter(Phase::minimizers, targets_.size());
        if (looks_for_unique(oracle)) {
            take_only_decisions(oracle);
        }
        improve_the_rest(oracle);
        drop_spare(oracle);
        if (context.options.values) {
            compute_values(oracle);
        }
    }

    [[nodiscard]] const List<Target<Scalar>>& targets() const { return targets_; }

    [[nodiscard]] List<Decision<Scalar>*> minimizers() {
        List<bool> is_needed(minimizers_.size());
        for (const Target<Scalar>& target : targets_) {
            if (target.owner) {
                is_needed[*target.owner] = true;
            }
        }
        List<Decision<Scalar>*> needed;
        for (std::size_t k = 0; k < minimizers_.size(); ++k) {
            if (is_needed[k]) {
                needed.push_back(&minimizers_[k]);
            }
        }
        return needed;
    }

private:
    /// Directions have no unique decision, since each multiple does as well.
    [[nodiscard]] bool looks_for_unique(const Oracle<Scalar>& oracle) const {
        return oracle.context().options.method == Method::fast && !are_directions_;
    }

    /// A better decision must still reach the vertex. So one that alone reaches it is a minimizer, and a needed one.
    void take_only_decisions(Oracle<Scalar>& oracle) {
        const Scalar same = room(tolerance::same, oracle);
        share_out(oracle, targets_.size(), [&](Oracle<Scalar>& own, Dispenser& items) {
            FibreFinder<Scalar> finder(own);
            while (const std::optional<std::size_t> item = items.next()) {
                Target<Scalar>& target = targets_[*item];
                own.support(normalized(target.weight));
                const Vector<Scalar> x = own.form().decision(own.point());
                // If the optimum is not at the target's x, the vertex stands for several that doubles cannot part.
                if (Fibre<Scalar> fibre = finder.of_last_optimum(x); fibre.admits(x, target.x, same)) {
                    target.tie.fibre = std::move(fibre);
                }
            }
        });
        NearIndex<Scalar> decisions(same / 10);
        for (Target<Scalar>& target : targets_) {
            if (target.tie.fibre.movable.empty()) {
                const auto [number, is_new] = decisions.insert(target.x);
                target.owner = number;
                if (is_new) {
                    minimizers_.push_back({target.x, std::nullopt});
                }
                count_one(oracle);
            }
        }
        needed_for_sure_ = minimizers_.size();
    }

    /// One search can take long, so workers that find none left start on the values that will be needed anyway.
    void improve_the_rest(Oracle<Scalar>& oracle) {
        List<Target<Scalar>*> open;
        for (Target<Scalar>& target : targets_) {
            if (!target.owner) {
                open.push_back(&target);
            }
        }
        std::size_t unsettled = open.size();
        List<std::optional<Image<Scalar>>> values(oracle.context().options.values ? needed_for_sure_ : 0);
        share_out(oracle, open.size() + values.size(), [&](Oracle<Scalar>& own, Dispenser& items) {
            Searcher searcher{own, TieBreaker<Scalar>(own)};
            const auto exchange_news = [&] {
                unsettled -= publish(searcher) ? 1 : 0;
                return unsettled > 0;
            };
            while (const std::optional<std::size_t> item = items.next(exchange_news)) {
                if (*item < open.size()) {
                    search(*open[*item], searcher);
                } else {
                    values[*item - open.size()] =
                        next_value(searcher.known[*item - open.size()]->x, own, searcher.precedent);
                }
            }
        });
        for (std::size_t k = 0; k < values.size(); ++k) {
            minimizers_[k].value = std::move(values[k]);
        }
    }

    /// What one worker knows of the minimizers, and what it has to tell.
    struct Searcher {
        Oracle<Scalar>& oracle;
        TieBreaker<Scalar> breaker;
        Precedent<Scalar> precedent = {};
        List<const Decision<Scalar>*> known = {};
        Target<Scalar>* settled = nullptr;
        std::optional<Decision<Scalar>> found = std::nullopt;
    };

    /// Runs in turn. Returns whether the worker had settled a target.
    bool publish(Searcher& searcher) {
        if (searcher.found) {
            searcher.settled->owner = minimizers_.size();
            minimizers_.push_back(*std::exchange(searcher.found, std::nullopt));
        }
        while (searcher.known.size() < minimizers_.size()) {
            searcher.known.push_back(&minimizers_[searcher.known.size()]);
        }
        return std::exchange(searcher.settled, nullptr) != nullptr;
    }

    void search(Target<Scalar>& target, Searcher& searcher) const {
        // The paper's skip rule.
        for (std::size_t k = searcher.known.size(); k-- > 0 && !target.owner;) {
            target.owner = reaches(*searcher.known[k], target, searcher.oracle) ? std::optional(k) : std::nullopt;
        }
        if (!target.owner) {
            searcher.found = minimizer_for(target, searcher);
        }
        searcher.settled = &target;
        count_one(searcher.oracle);
    }

    Decision<Scalar> minimizer_for(const Target<Scalar>& target, Searcher& searcher) const {
        Decision<Scalar> start{target.x, std::nullopt};
        if (!looks_for_unique(searcher.oracle)) {
            return improve(std::move(start), target.tie, image_, searcher.oracle, searcher.precedent);
        }
        const Tie<Scalar> tie = searcher.breaker.narrow(start.x, target.tie);
        if (!tie.fibre.movable.empty()) {
            start = improve(std::move(start), tie, image_, searcher.oracle, searcher.precedent);
            searcher.breaker.remember(start.x);
        }
        return start;
    }

    /// A minimizer goes if later ones, or earlier ones that stay, can take over all its targets.
    void drop_spare(Oracle<Scalar>& oracle) {
        List<bool> is_dropped(minimizers_.size());
        for (std::size_t spare = needed_for_sure_; spare < minimizers_.size(); ++spare) {
            List<std::pair<Target<Scalar>*, std::size_t>> heirs;
            const auto finds_heir = [&](Target<Scalar>& target) {
                for (std::size_t heir = minimizers_.size(); target.owner == spare && heir-- > 0;) {
                    if (heir != spare && !is_dropped[heir] && reaches(minimizers_[heir], target, oracle)) {
                        heirs.push_back({&target, heir});
                        return true;
                    }
                }
                return target.owner != spare;
            };
            is_dropped[spare] = all_of(targets_, finds_heir);
            for (std::size_t k = 0; is_dropped[spare] && k < heirs.size(); ++k) {
                heirs[k].first->owner = heirs[k].second;
            }
        }
    }

    void compute_values(Oracle<Scalar>& oracle) {
        List<Decision<Scalar>*> lacking = minimizers();
        lacking.erase_if([](const Decision<Scalar>* decision) { return decision->value.has_value(); });
        oracle.context().monitor.enter(Phase::values, lacking.size());
        share_out(oracle, lacking.size(), [&](Oracle<Scalar>& own, Dispenser& items) {
            Precedent<Scalar> precedent;
            while (const std::optional<std::size_t> item = items.next()) {
                lacking[*item]->value = next_value(lacking[*item]->x, own, precedent);
                count_one(own);
            }
        });
    }

    bool reaches(const Decision<Scalar>& decision, Target<Scalar>& target, Oracle<Scalar>& oracle) const {
        if (are_directions_) {
            return holds_multiple(*decision.value, target.tie.y);
        }
        if (!target.tie.fibre.admits(target.x, decision.x, 100 * room(tolerance::same, oracle))) {
            return false;
        }
        const Scalar distance = room(tolerance::reach, oracle);
        if (decision.value) {
            return holds_point(*decision.value, target.tie.y, oracle.form().c, distance);
        }
        for (const auto& [slope, height] : target.tangents) {
            if (dot(slope, decision.x) + height > 2 * distance) {
                return false;
            }
        }
        oracle.fix(decision.x);
        const Scalar missed = oracle.distance(target.tie.y);
        if (missed > distance) {
            Vector<Scalar> slope = oracle.reduced_costs(oracle.form().decisions);
            Scalar height = missed - dot(slope, decision.x);
            target.tangents.push_back({std::move(slope), std::move(height)});
        }
        return missed <= distance;
    }

    static void count_one(Oracle<Scalar>& oracle) {
        oracle.context().monitor.publish([](Progress& progress) { ++progress.done; });
    }

    List<Target<Scalar>> targets_;
    bool are_directions_;
    const Image<Scalar>* image_;
    List<Decision<Scalar>> minimizers_;
    std::size_t needed_for_sure_ = 0;
};

} // namespace setopt::detail
