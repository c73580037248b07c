#pragma once

#include <setopt/core/quantifiers.hpp>
#include <setopt/set/exact_decision.hpp>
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
    Vector<Scalar> first_weight; ///< the one under which x was found
    Tie<Scalar> tie;
    std::optional<std::size_t> owner;    ///< a minimizer that reaches it
    List<Tangent<Scalar>> tangents = {}; ///< they turn most decisions away without an LP
    double moved = 0;                    ///< the share of the extent by which the tie's point differs from the vertex
    double missed = 0;                   ///< and by which a decision that was taken to reach it misses that point
};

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

    /// The share of the extent by which the minimizers miss a vertex at most.
    [[nodiscard]] double attainment_error(const StandardForm<Scalar>& form) const {
        double worst = 0;
        for (const Target<Scalar>& target : targets_) {
            const bool has_value = !is_exact<Scalar> && target.owner && minimizers_[*target.owner].value;
            worst = std::max(worst, target.moved +
                                        (has_value ? shortfall(*minimizers_[*target.owner].value, target.tie.y, form)
                                                   : target.missed));
        }
        return worst;
    }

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
        share_out(oracle, targets_.size(), [&](Oracle<Scalar>& own, Dispenser& items) {
            FibreFinder<Scalar> finder(own);
            while (const std::optional<std::size_t> item = items.next()) {
                Target<Scalar>& target = targets_[*item];
                try {
                    if (!find_fibre(target, target.weight, own, finder)) {
                        find_fibre(target, target.first_weight, own, finder);
                    }
                } catch (const NumericalError&) {
                    own.forget_lps(); // the search needs no fibre
                }
            }
        });
        // Next to a big M, decisions that are all but 0 differ much in their values.
        NearIndex<Scalar> decisions = oracle.has_wide_form()
                                          ? NearIndex<Scalar>(tolerance::of<Scalar>(tolerance::cancellation), 0)
                                          : NearIndex<Scalar>(decision_room(tolerance::same / 10, oracle.form()));

        for (Target<Scalar>& target : targets_) {
            if (target.tie.fibre.movable.empty()) {
                const auto [number, is_new] = decisions.insert(oracle.form().as_printed(target.x));
                target.owner = number;
                if (is_new) {
                    minimizers_.push_back({target.x, std::nullopt});
                }
                count_one(oracle);
            }
        }
        needed_for_sure_ = minimizers_.size();
    }

    /// Fails if the optimum for this weight is elsewhere: the vertex then stands for several that doubles cannot part.
    static bool find_fibre(Target<Scalar>& target, const Vector<Scalar>& weight, Oracle<Scalar>& oracle,
                           FibreFinder<Scalar>& finder) {
        const StandardForm<Scalar>& form = oracle.form();
        oracle.support(normalized(weight));
        // Next to a big M, a value depends on the last digits of its decision.
        oracle.sharpen_point();
        oracle.sharpen_face();
        const Vector<Scalar> u = oracle.point();
        const Vector<Scalar> x = form.decision(u);
        const Vector<Scalar> y = oracle.outcome(u);
        Fibre<Scalar> fibre = finder.of_last_optimum(x);
        if (!fibre.admits(x, target.x, decision_room(tolerance::same, form))) {
            const double distance = share_of_step(moved(y, -1, target.tie.y), form);
            if (distance > allowed_miss(form) / 2) {
                return false;
            }
            target.moved = distance;
            target.x = x;
            target.tie.y = y;
        } else if (fibre.movable.empty()) {
            target.x = x;
        }
        target.tie.fibre = std::move(fibre);
        return true;
    }

    static double allowed_miss(const StandardForm<Scalar>& form) {
        return is_exact<Scalar> ? 0 : share_of_extent(tolerance::attainment, form);
    }

    /// x with its value. Rationals may move x into the domain.
    static Decision<Scalar> valued(const Vector<Scalar>& x, Oracle<Scalar>& oracle, Precedent<Scalar>& precedent) {
        return decide(x, false, oracle, [&] { return next_value(x, oracle, precedent); });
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
        List<Decision<Scalar>> values(oracle.context().options.values ? needed_for_sure_ : 0);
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
                        valued(searcher.known[*item - open.size()]->x, own, searcher.precedent);
                }
            }
        });
        for (std::size_t k = 0; k < values.size(); ++k) {
            if (values[k].value) {
                minimizers_[k] = std::move(values[k]);
            }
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
            searcher.found = decide(target.x, true, searcher.oracle, [&] { return minimizer_for(target, searcher); });
        }
        searcher.settled = &target;
        count_one(searcher.oracle);
    }

    Decision<Scalar> minimizer_for(const Target<Scalar>& target, Searcher& searcher) const {
        Decision<Scalar> found{target.x, std::nullopt};
        const Tie<Scalar> tie =
            looks_for_unique(searcher.oracle) ? searcher.breaker.narrow(found.x, target.tie) : target.tie;
        if (looks_for_unique(searcher.oracle) && tie.fibre.movable.empty()) {
            return found;
        }
        found = improve(std::move(found), tie, image_, searcher.oracle, searcher.precedent);
        const StandardForm<Scalar>& form = searcher.oracle.form();
        if (!is_exact<Scalar> && !are_directions_ && shortfall(*found.value, tie.y, form) > 2 * allowed_miss(form)) {
            throw NumericalError("a search for a better decision has lost its vertex");
        }
        searcher.breaker.remember(found.x);
        return found;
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
                *lacking[*item] = valued(lacking[*item]->x, own, precedent);
                count_one(own);
            }
        });
    }

    bool reaches(const Decision<Scalar>& decision, Target<Scalar>& target, Oracle<Scalar>& oracle) const {
        if (are_directions_) {
            return holds_multiple(*decision.value, target.tie.y);
        }
        const StandardForm<Scalar>& form = oracle.form();
        if (!target.tie.fibre.admits(target.x, decision.x,
                                     tolerance::of<Scalar>(tolerance::elsewhere) +
                                         decision_room(tolerance::same, form))) {
            return false;
        }
        const double missed =
            decision.value ? shortfall(*decision.value, target.tie.y, form) : miss_by_lp(decision.x, target, oracle);
        if (missed > allowed_miss(form)) {
            return false;
        }
        target.missed = std::max(target.missed, missed);
        return true;
    }

    /// Infinite where a tangent shows that the miss is too large, or doubles cannot tell.
    static double miss_by_lp(const Vector<Scalar>& x, Target<Scalar>& target, Oracle<Scalar>& oracle) {
        const StandardForm<Scalar>& form = oracle.form();
        const auto share = [&](const Scalar& distance) {
            return distance > 0 ? share_of_step(scaled(form.c, distance), form) : 0;
        };
        for (const auto& [slope, height] : target.tangents) {
            if (share(dot(slope, x) + height) > 2 * allowed_miss(form)) {
                return HUGE_VAL;
            }
        }
        try {
            oracle.fix(x);
            const Scalar distance = oracle.distance(target.tie.y);
            if (share(distance) > allowed_miss(form)) {
                Vector<Scalar> slope = oracle.reduced_costs(form.decisions);
                Scalar height = distance - dot(slope, x);
                target.tangents.push_back({std::move(slope), std::move(height)});
            }
            return share(distance + tolerance::of<Scalar>(oracle.error()));
        } catch (const NumericalError&) {
            return HUGE_VAL;
        }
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
