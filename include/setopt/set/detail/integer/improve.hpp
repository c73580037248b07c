#pragma once

// A minimizer among integer decisions. Values are still convex, so the paper's loop holds, with a MILP for each facet.
// Three things make it cheaper. The continuous solver first settles a decision among those with the same integers. A
// MILP holds a vertex of the value only once a rival has missed it. And mostly no other integers reach the first few
// vertices at all, which one MILP shows for all facets. Under a gap, it is also enough that not even fractions do
// much better.

#include <setopt/set/detail/explorer/explorer_core.hpp>
#include <setopt/set/detail/integer/rivals.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Under a minimality gap the value is rough.
template <Number Scalar>
struct Candidate : Minimizer<Scalar> {
    double gap = HUGE_VAL;
};

template <Number Scalar>
class IntegerImprover {
public:
    IntegerImprover(const SetProblem<Scalar>& problem, const Yardstick<Scalar>& yardstick, Context<Scalar>& context,
                    MilpFactory<Scalar> make_milp)
        : rivals(problem, yardstick, context, make_milp), problem_(problem), yardstick_(yardstick), context_(context),
          gap_(context.options.minimality_gap) {}

    Rivals<Scalar> rivals;
    /// The first decision with its value, and the best one so far. They outlast a stop.
    std::optional<Minimizer<Scalar>> given;
    Candidate<Scalar> best;
    double accuracy = 0;

    /// Finds a minimizer whose value contains that of x. It lists the targets as held, which x must reach.
    void improve(const Vector<Scalar>& x, const Vectors<Scalar>& targets) {
        constexpr int most_moves = 1000;
        given.reset();
        best = {{x, {}}};
        held_.clear();
        Vectors<Scalar> kept = targets;
        std::optional<InSlice> next = examine(x);
        for (int moves = 0; next; ++moves) {
            if (!is_exact<Scalar> && moves == most_moves) {
                throw NumericalError("the search for a minimizer does not end");
            }
            settle(*next, kept);
            kept = row_list(best.value.vertices());
            if (held_.empty()) {
                held_.push_back(targets.empty() ? kept[kept.size() / 2] : targets[targets.size() / 2]);
            }
            next = find_rival(kept, next->gap);
        }
    }

private:
    /// What the continuous solver says of a decision.
    struct InSlice {
        ExplorerCore<Scalar> explorer;
        Evaluation<Scalar> evaluation;
        double gap;
    };

    template <class Question>
    auto counted(Question question) {
        try {
            auto answer = question();
            context_.counts.lps += answer.statistics.lps;
            context_.counts.minimality_lps += answer.statistics.minimality_lps;
            return answer;
        } catch (const Interrupted&) {
            throw Stopped{};
        }
    }

    /// The continuous solver measures a gap by the extents of its own problem. Returns how many steps those are at
    /// most.
    double steps_in(const SetProblem<Scalar>& slice) {
        Options options = context_.monitor.limits_left();
        options.relative_epsilon = 1;
        options.pre_images = false;
        const VectorResult<Scalar> rough = solve_vector(slice.relaxation(), options, context_.backends);
        if (rough.status == Status::stopped) {
            throw Stopped{};
        }
        const Matrix<Scalar> Z = ordering_cone(problem_.relaxation()).normals();
        constexpr double digits_lost = 1.03;
        double steps = 1;
        for (Index i = 0; i < Z.cols(); ++i) {
            const Scalar own = rough.epsilon * Z.col(i).dot(rough.c) / Z.col(i).dot(yardstick_.step);
            steps = std::max(steps, digits_lost * approximate(magnitude(own)));
        }
        return steps;
    }

    InSlice examine(Vector<Scalar> x) {
        SetProblem<Scalar> slice = slice_through(problem_, x);
        return examine_in(std::move(slice), x, gap_ / 2);
    }

    InSlice examine_in(SetProblem<Scalar> continuous, const Vector<Scalar>& x, double wanted_gap) {
        const double steps = gap_ > 0 ? steps_in(continuous) : 1;
        Options options = context_.monitor.limits_left();
        options.method = context_.options.method;
        options.threads = context_.options.threads;
        options.minimality_gap = wanted_gap / steps;
        std::optional<ExplorerCore<Scalar>> explorer;
        Evaluation<Scalar> evaluation =
            counted([&] { return explorer.emplace(std::move(continuous), options, context_.backends).evaluate(x); });
        accuracy = std::max(accuracy, evaluation.accuracy);
        const double gap = evaluation.minimality_gap.value_or(0) * steps;
        return {std::move(*explorer), std::move(evaluation), gap};
    }

    /// Moves to a minimizer of the slice. The decision reaches the points, which a rough value may not show.
    void settle(InSlice& own, const Vectors<Scalar>& kept) {
        const Evaluation<Scalar>& found = own.evaluation;
        const Index q = yardstick_.step.size();
        if (!given) {
            given = {found.x, found.value};
        }
        Minimizer<Scalar> next = found.better.value_or(Minimizer<Scalar>{found.x, found.value});
        if (gap_ > 0 && !yardstick_.holds(next.value, kept)) {
            if (found.better) {
                next = counted([&] { return own.explorer.choose(as_rows(kept, q)); }).minimizers.at(0);
                own.gap = gap_ / 2;
            }
            accuracy = std::max(accuracy, is_exact<Scalar> ? 0 : tolerance::accuracy);
            next.value = Polyhedron<Scalar>::from_generators(rows::stack(next.value.vertices(), as_rows(kept, q)),
                                                             next.value.directions());
        }
        best = {std::move(next)};
    }

    /// Whether the best decision is within the gap even among fractions. If so, it gets that gap, and the vertices
    /// from which it is measured.
    bool withstands_fractions() {
        const InSlice wider = examine_in(with_fractions(problem_), best.x, gap_);
        const Evaluation<Scalar>& found = wider.evaluation;
        const bool is_same =
            largest_entry(found.x - best.x) <= tolerance::of<Scalar>(tolerance::same) * largest_entry(best.x);
        if (!found.is_minimizer || !is_same || wider.gap > gap_) {
            return false;
        }
        best.gap = wider.gap;
        best.value = Polyhedron<Scalar>::from_generators(rows::stack(best.value.vertices(), found.value.vertices()),
                                                         best.value.directions());
        if (given->x == best.x) {
            given->value = best.value;
        }
        return true;
    }

    /// How far a rival must pass a facet.
    [[nodiscard]] Vector<Scalar> least_gain() const {
        return from_decimal<Scalar>(gap_) * yardstick_.step +
               tolerance::of<Scalar>(tolerance::typed_gain) * yardstick_.blur;
    }

    [[nodiscard]] bool passes(const Polyhedron<Scalar>& value) const {
        const Vector<Scalar> gain = least_gain() / Scalar(2);
        return std::ranges::any_of(row_list(value.vertices()),
                                   [&](const Vector<Scalar>& y) { return yardstick_.miss(best.value, y + gain) > 0; });
    }

    /// Holds the vertex that a value misses most. Returns false if it misses none that is not held yet.
    bool hold_missed(const Vectors<Scalar>& vertices, const Polyhedron<Scalar>& value) {
        const Vector<Scalar>* worst = nullptr;
        auto most = tolerance::of<Scalar>(tolerance::attainment);
        for (const Vector<Scalar>& y : vertices) {
            context_.pool.heartbeat(0)(10 * value.facets().rows());
            if (Scalar miss = yardstick_.miss(value, y); miss > most && std::ranges::count(held_, y) == 0) {
                most = std::move(miss);
                worst = &y;
            }
        }
        if (worst != nullptr) {
            held_.push_back(*worst);
        }
        return worst != nullptr;
    }

    /// Whether it is shown that no other integers reach the vertices. Each round holds one more of them, with a copy of
    /// the constraints, which pays only where it may spare many facets their MILPs.
    bool shuts_out_other_integers(const Vectors<Scalar>& vertices) {
        constexpr Index facets_per_round = 16;
        for (Index round = 0; round <= best.value.facets().rows() / facets_per_round; ++round) {
            const std::optional<Vector<Scalar>> x = rivals.with_other_integers(best.x, held_);
            if (!x || !hold_missed(vertices, examine(*x).evaluation.value)) {
                return !x;
            }
        }
        return false;
    }

    /// A decision whose value holds the vertices, and gets below w * y = t.
    std::optional<InSlice> rival_beyond(const Vector<Scalar>& w, const Scalar& t, const Vectors<Scalar>& vertices) {
        while (const std::optional<Vector<Scalar>> x = rivals.beyond(w, t, held_)) {
            if (InSlice rival = examine(*x); !hold_missed(vertices, rival.evaluation.value)) {
                return rival;
            }
        }
        return std::nullopt;
    }

    /// A decision whose value contains the best one, and passes it. If there is none, the best one gets its gap.
    std::optional<InSlice> find_rival(const Vectors<Scalar>& vertices, double gap_in_slice) {
        if (context_.options.method == Method::textbook) {
            held_ = vertices;
        } else if (shuts_out_other_integers(vertices)) {
            best.gap = gap_in_slice;
            return std::nullopt;
        } else if (gap_ > 0 && withstands_fractions()) {
            return std::nullopt;
        }
        const Index q = yardstick_.step.size();
        for (const Vector<Scalar>& facet : row_list(best.value.facets())) {
            const Vector<Scalar> w = facet.head(q);
            if (auto rival = rival_beyond(w, facet(q) - w.dot(least_gain()), vertices);
                rival && passes(rival->evaluation.value)) {
                return rival;
            }
        }
        best.gap = gap_;
        return std::nullopt;
    }

    const SetProblem<Scalar>& problem_;
    const Yardstick<Scalar>& yardstick_;
    Context<Scalar>& context_;
    double gap_;
    Vectors<Scalar> held_; ///< points of the best value
};

} // namespace setopt::detail
