#pragma once

// SetOpt for integer decisions. Phase 1 is the vector solver for integers. Phase 2 replaces the decision of each
// vertex, of the image and of the front, by a minimizer that reaches it.

#include <setopt/set/detail/integer/improve.hpp>
#include <setopt/vector/detail/integer/solver.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A minimizer, with the decision that its search started from.
template <Number Scalar>
struct Improved : Candidate<Scalar> {
    Vector<Scalar> start;
    double accuracy = 0;
};

template <Number Scalar>
void describe(Fields& field, Improved<Scalar>& item) {
    Description<Scalar> lists;
    if (!field.is_reading()) {
        lists = {item.value.vertices(), item.value.directions(), {}, item.value.facets(), {}};
    }
    field("start", item.start);
    field("x", item.x);
    field("vertices", lists.vertices);
    field("directions", lists.directions);
    field("facets", lists.facets);
    field("gap", item.gap);
    field("accuracy", item.accuracy);
    if (field.is_reading()) {
        lists.lines.resize(0, lists.vertices.cols());
        lists.equations.resize(0, lists.facets.cols());
        item.value = trusted(std::move(lists));
    }
}

template <Number Scalar>
struct ImprovedList {
    std::vector<Improved<Scalar>> items;
};

template <Number Scalar>
void describe(Fields& field, ImprovedList<Scalar>& list) {
    field("minimizers", list.items);
}

/// Writes what is known of the minimizers' gaps into the result.
template <Number Scalar>
void add_minimizer(SetResult<Scalar>& result, const Candidate<Scalar>& found, const Options& options) {
    result.minimizers.push_back({found.x, options.values ? found.value : Polyhedron<Scalar>()});
    result.proven.push_back(found.gap == 0);
    if (options.minimality_gap > 0 || result.status == Status::stopped) {
        result.minimality_gaps.push_back(std::isfinite(found.gap) ? std::optional(found.gap) : std::nullopt);
        const bool are_known = std::ranges::min(result.minimality_gaps).has_value();
        result.minimality_gap = are_known ? std::ranges::max(result.minimality_gaps) : std::nullopt;
    }
}

template <Number Scalar>
class IntegerSetSolver {
public:
    IntegerSetSolver(const SetProblem<Scalar>& problem, Context<Scalar>& context, MilpFactory<Scalar> make_milp)
        : problem_(problem), context_(context), make_milp_(make_milp),
          improver_(problem, yardstick_, context, make_milp) {}

    SetResult<Scalar> solve() && {
        const VectorResult<Scalar> relaxed = solve_integer_in(problem_.relaxation(), context_, make_milp_);
        static_cast<Result<Scalar>&>(result_) = relaxed;
        if (relaxed.witness || !relaxed.directions.empty()) {
            take_ray(relaxed.witness ? SparseVector<Scalar>(relaxed.witness->x.sparseView())
                                     : relaxed.directions.front());
        } else if (!relaxed.points.empty()) {
            const Vectors<Scalar> vertices = row_list(inside(relaxed.image).lists(Given::generators).vertices);
            yardstick_ = Yardstick<Scalar>(problem_.relaxation(), as_rows(vertices, vertices.front().size()));
            for_each_vertex(vertices, relaxed.points, [&](const Vector<Scalar>& y, const SparseVector<Scalar>& u) {
                starts_[decision_of(problem_, u)].targets.push_back(y);
            });
            find_minimizers();
            take_solution(vertices, relaxed.points);
            take_front();
        }
        result_.statistics.milps += improver_.rivals.milps;
        return std::move(result_);
    }

private:
    /// The vertices that one decision of phase 1 reaches, and its place among the minimizers.
    struct Start {
        Vectors<Scalar> targets;
        Index owner = -1;
    };

    struct IsBefore {
        bool operator()(const Vector<Scalar>& x, const Vector<Scalar>& other) const {
            return is_lexicographically_less(x, other);
        }
    };

    void take_ray(const SparseVector<Scalar>& ray) {
        if (context_.options.unbounded) {
            refuse("an unbounded set problem can be solved only with continuous decisions; bound it, or relax it");
        }
        const Vector<Scalar> u = ray;
        result_ = {};
        result_.status = Status::unbounded;
        result_.c = interior_direction(problem_.relaxation());
        result_.accuracy = 0;
        result_.witness = {decision_of(problem_, ray), problem_.relaxation().P * u};
        result_.ray = ray;
    }

    template <class Visit>
    void for_each_vertex(const Vectors<Scalar>& vertices, const std::vector<SparseVector<Scalar>>& points,
                         Visit visit) {
        for (std::size_t k = 0; k < vertices.size(); ++k) {
            visit(vertices[k], points[k]);
        }
        for (std::size_t i = 0; result_.front && i < result_.front->size(); ++i) {
            const Piece<Scalar>& piece = (*result_.front)[i];
            for (std::size_t k = 0; k < piece.vertices.size(); ++k) {
                visit(piece.vertices[k], piece.points[k]);
            }
        }
    }

    /// After a stop, the decisions of phase 1 stand in for the missing ones.
    void find_minimizers() {
        const Journal journal = context_.journal();
        journal.restore("integer minimizers", found_);
        erase_where(found_.items,
                    [&](const Improved<Scalar>& old) { return old.gap > context_.options.minimality_gap; });
        try {
            context_.run->phases.begin("minimizers");
            context_.monitor.enter(Phase::minimizers, starts_.size());
            const auto work = [&] {
                for (auto& [x, start] : starts_) {
                    start.owner = owner_of(x, start.targets);
                    context_.monitor.publish([](Progress& progress) { ++progress.done; });
                }
            };
            if (result_.status == Status::solved) {
                journal.track("integer minimizers", work, found_);
            }
        } catch (const Stopped&) {
            result_.status = Status::stopped;
            result_.gap = result_.epsilon;
        }
        context_.run->phases.end();
        for (auto& [x, start] : starts_) {
            if (start.owner < 0) {
                start.owner = std::ssize(found_.items);
                Improved<Scalar>& unimproved = found_.items.emplace_back();
                unimproved.x = unimproved.start = x;
            }
            result_.accuracy = std::max(result_.accuracy.value_or(0), found_.items[start.owner].accuracy);
        }
    }

    /// A known minimizer serves only if it came from the same integers, so that a piece keeps its own if it can.
    Index owner_of(const Vector<Scalar>& x, const Vectors<Scalar>& targets) {
        for (Index k = std::ssize(found_.items); k-- > 0;) {
            const Improved<Scalar>& known = found_.items[k];
            context_.pool.heartbeat(0)(100 + 10 * known.value.facets().rows());
            if (have_same_integers(known.start, x) && yardstick_.holds(known.value, targets)) {
                return k;
            }
        }
        improver_.improve(x, targets);
        const Checkpoint::Edit edit = context_.journal().edit();
        found_.items.push_back({improver_.best, x, improver_.accuracy});
        return std::ssize(found_.items) - 1;
    }

    [[nodiscard]] bool have_same_integers(const Vector<Scalar>& x, const Vector<Scalar>& other) const {
        return std::ranges::all_of(first_indices(x.size()), [&](Index k) {
            const Kind kind = problem_.relaxation().constraints.kind(problem_.decisions()[k]);
            return kind == Kind::semi_continuous ? is_zero(x(k)) == is_zero(other(k))
                                                 : kind == Kind::continuous || x(k) == other(k);
        });
    }

    /// A minimizer goes if the others can take over all its vertices of the image.
    void drop_spare(const Vectors<Scalar>& vertices, std::vector<Index>& owners) const {
        std::vector<Index> used = owners;
        std::ranges::sort(used);
        used.erase(std::unique(used.begin(), used.end()), used.end());
        for (const Index spare : std::vector(used)) {
            std::vector<Index> heirs = owners;
            const auto finds_heir = [&](Index k) {
                const auto heir = std::ranges::find_if(used, [&](Index other) {
                    return other != spare && yardstick_.holds(found_.items[other].value, {vertices[k]});
                });
                heirs[k] = heir != used.end() ? *heir : spare;
                return heir != used.end();
            };
            if (std::ranges::all_of(first_indices(std::ssize(owners)),
                                    [&](Index k) { return owners[k] != spare || finds_heir(k); })) {
                owners = std::move(heirs);
                std::erase(used, spare);
            }
        }
    }

    void take_solution(const Vectors<Scalar>& vertices, const std::vector<SparseVector<Scalar>>& points) {
        std::vector<Index> owners;
        owners.reserve(points.size());
        for (const SparseVector<Scalar>& u : points) {
            owners.push_back(starts_.at(decision_of(problem_, u)).owner);
        }
        if (result_.status == Status::solved) {
            drop_spare(vertices, owners);
        }
        const auto is_before = [&](Index i, Index k) {
            const Vector<Scalar>& left = found_.items[owners[i]].x;
            const Vector<Scalar>& right = found_.items[owners[k]].x;
            return left != right ? is_lexicographically_less(left, right) : owners[i] < owners[k];
        };
        result_.reached_by.resize(owners.size());
        Index last = -1;
        for (const Index k : sorted_indices(std::ssize(owners), is_before)) {
            if (std::exchange(last, owners[k]) != owners[k]) {
                add_minimizer<Scalar>(result_, found_.items[last], context_.options);
            }
            result_.reached_by[k] = std::ssize(result_.minimizers) - 1;
        }
    }

    /// The stated gap holds for these decisions too.
    void take_front() {
        for (std::size_t i = 0; result_.front && i < result_.front->size(); ++i) {
            for (SparseVector<Scalar>& point : (*result_.front)[i].points) {
                const Improved<Scalar>& owner = found_.items[starts_.at(decision_of(problem_, point)).owner];
                point = owner.x.sparseView();
                if (result_.minimality_gap) {
                    result_.minimality_gap = std::isfinite(owner.gap)
                                                 ? std::optional(std::max(*result_.minimality_gap, owner.gap))
                                                 : std::nullopt;
                }
            }
        }
    }

    const SetProblem<Scalar>& problem_;
    Context<Scalar>& context_;
    MilpFactory<Scalar> make_milp_;
    Yardstick<Scalar> yardstick_;
    IntegerImprover<Scalar> improver_;
    std::map<Vector<Scalar>, Start, IsBefore> starts_;
    ImprovedList<Scalar> found_;
    SetResult<Scalar> result_;
};

template <Number Scalar>
SetResult<Scalar> solve_integer_set(const SetProblem<Scalar>& problem, const Options& options,
                                    const Backends<Scalar>& backends, MilpFactory<Scalar> make_milp) {
    require_convex_values(problem);
    Options with_points = options;
    with_points.pre_images = true;
    with_points.incidence = false;
    Context<Scalar> context(with_points, backends);
    return run_integer(problem.relaxation(), &problem.decisions(), context,
                       [&] { return IntegerSetSolver<Scalar>(problem, context, make_milp).solve(); });
}

} // namespace setopt::detail
