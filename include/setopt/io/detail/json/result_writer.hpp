#pragma once

#include <setopt/io/detail/json/result_format.hpp>
#include <setopt/io/detail/json/writer.hpp>
#include <setopt/set/result.hpp>
#include <setopt/vector/duality.hpp>

#include <algorithm>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// The results of all commands.
template <Number Scalar>
class ResultWriter : public JsonWriter {
public:
    explicit ResultWriter(std::ostream& stream) : JsonWriter(stream) {}

    /// With the problem's names. `variables` are those of the entries of x.
    ResultWriter(std::ostream& stream, const VectorProblem<Scalar>& problem, std::vector<std::string> variables)
        : JsonWriter(stream), problem_(&problem), variables_(std::move(variables)) {}

    /// `write_measures()` adds more keys.
    template <class WriteMeasures>
    void write_projection(const VectorResult<Scalar>& result, WriteMeasures write_measures) {
        object([&] {
            summary(result, "polyhedron");
            write_measures();
            solution(result);
            statistics(result.statistics);
        });
    }

    void write(const VectorResult<Scalar>& result, const std::optional<GeometricDual<Scalar>>& dual) {
        object([&] {
            summary(result);
            solution(result);
            front(result, result.has_points);
            if (!result.multipliers.empty()) {
                names("constraints",
                      problem_ != nullptr ? problem_->constraints.row_names : std::vector<std::string>());
                key("multipliers").rows(result.multipliers);
            }
            if (dual) {
                key("dual").object([&] {
                    key("c").row(dual->c);
                    polyhedron("image", dual->image);
                    key("facet_of_vertex").row(dual->facet_of_vertex);
                });
            }
            if (!result.incidence.empty()) {
                key("incidence").rows(result.incidence);
            }
            if (!result.incidence.empty() && result.status != Status::stopped) {
                key("adjacency").rows(adjacency(result));
            }
            statistics(result.statistics, result.accuracy.has_value());
        });
    }

    /// `write_more()` adds more keys.
    void write(
        const SetResult<Scalar>& result, const std::function<void()>& write_more = [] {}) {
        const bool is_stopped = result.status == Status::stopped;
        const bool has_gaps =
            (is_stopped && result.minimizers.empty()) || result.minimality_gap || !result.minimality_gaps.empty();
        const auto claims = [&](Index i) {
            if (is_stopped) {
                key("minimal").boolean(i < std::ssize(result.proven) && result.proven[i]);
            }
            if (i < std::ssize(result.minimality_gaps)) {
                minimality_gap(result.minimality_gaps[i]);
            }
        };
        object([&] {
            summary(result);
            write_more();
            if (has_gaps) {
                minimality_gap(result.minimality_gap);
            }
            runaway({result.ray});
            key("solution").list(std::ssize(result.minimizers), [&](Index i) {
                minimizer(result.minimizers[i], [&] { claims(i); });
            });
            key("solution_directions").list(std::ssize(result.directions), [&](Index i) {
                minimizer(result.directions[i], [&] {
                    if (is_stopped) {
                        key("minimal").boolean(false);
                    }
                });
            });
            front(result);
            statistics(result.statistics, result.accuracy.has_value());
        });
    }

    void write(const Evaluation<Scalar>& evaluation) {
        object([&] {
            heading(evaluation.is_stopped ? Status::stopped
                    : evaluation.witness  ? Status::no_solution
                                          : Status::solved);
            key("x").row(evaluation.x);
            if (evaluation.is_stopped && !evaluation.better && !evaluation.witness) {
                key("is_minimizer").null();
            } else {
                key("is_minimizer").boolean(evaluation.is_minimizer);
            }
            if (evaluation.is_stopped || evaluation.minimality_gap) {
                minimality_gap(evaluation.minimality_gap);
            }
            key("gain").number(evaluation.gain);
            key("accuracy").number(evaluation.accuracy);
            polyhedron("value", evaluation.value);
            if (evaluation.better) {
                key("better");
                minimizer(*evaluation.better, [] {});
            }
            witness(evaluation.witness);
            statistics(evaluation.statistics);
        });
    }

    void heading(Status status) {
        key("format").number(result_format);
        key("status").string(status_name(status));
        if (problem_ != nullptr) {
            names("objectives", problem_->objective_names);
            names("variables", variables_);
        }
    }

    void verdict(std::string_view status, std::string_view message) {
        key("format").number(result_format);
        key("status").string(status);
        key("exact").boolean(is_exact<Scalar>);
        key("message").string(message);
    }

    /// Nothing, if the polyhedron is not defined.
    void polyhedron(std::string_view name, const Polyhedron<Scalar>& set) {
        if (set.is_defined()) {
            key(name).object([&] {
                key("vertices").rows(set.vertices());
                key("directions").rows(set.directions());
                key("lines").rows(set.lines());
                const Matrix<Scalar> none;
                key("facets").rows(set.has_deferred_facets() ? none : set.facets());
                key("equations").rows(set.has_deferred_facets() ? none : set.equations());
            });
        }
    }

    void witness(const std::optional<Witness<Scalar>>& direction) {
        if (direction) {
            key("witness").object([&] {
                key("x").row(direction->x.head(shown(direction->x.size())));
                key("y").row(direction->y);
            });
        }
    }

private:
    /// The column that carries constants has no name, and is left out.
    [[nodiscard]] Index shown(Index size) const {
        return variables_.empty() ? size : std::min(size, std::ssize(variables_));
    }

    void names(std::string_view name, const std::vector<std::string>& all) {
        if (!all.empty()) {
            key(name).list(std::ssize(all), [&](Index i) { string(all[i]); });
        }
    }

    void solution(const VectorResult<Scalar>& result) {
        if (result.witness) {
            runaway({result.witness->x.sparseView()});
        }
        runaway(result.directions);
        if (result.has_points) {
            points("solution", result.points);
        } else {
            key("pre_images").boolean(false);
        }
        points("solution_directions", result.directions);
    }

    /// The names of the columns that move along any of the directions.
    void runaway(const std::vector<SparseVector<Scalar>>& directions) {
        std::vector<std::string> moving;
        for (Index j = 0; problem_ != nullptr && j < std::ssize(problem_->constraints.column_names); ++j) {
            if (std::ranges::any_of(directions, [&](const auto& d) { return j < d.size() && !is_zero(d.coeff(j)); })) {
                moving.push_back(problem_->constraints.column_names[j]);
            }
        }
        names("runaway", moving);
    }

    void conflict(const std::vector<Restriction>& restrictions) {
        if (!restrictions.empty()) {
            key("conflict").list(std::ssize(restrictions), [&](Index k) {
                object([&] { restriction(restrictions[k]); });
            });
        }
    }

    void restriction(const Restriction& own) {
        key(own.is_row ? "row" : "column").number(own.index);
        key("bound").string(own.is_upper ? "upper" : "lower");
        if (problem_ != nullptr) {
            const auto& all = own.is_row ? problem_->constraints.row_names : problem_->constraints.column_names;
            if (own.index < std::ssize(all) && !all[own.index].empty()) {
                key("name").string(all[own.index]);
            }
        }
    }

    void summary(const Result<Scalar>& result, std::string_view image_key = "image") {
        heading(result.status);
        key("c").row(result.c);
        key("epsilon").number(result.epsilon);
        if (result.gap) {
            key("gap").number(*result.gap);
        } else if (result.status == Status::stopped) {
            key("gap").null();
        }
        if (result.accuracy) {
            key("accuracy").number(*result.accuracy);
        }
        if (result.centre.size() > 0) {
            key("centre").row(result.centre);
        }
        witness(result.witness);
        conflict(result.conflict);
        polyhedron("natural_cone", result.natural_cone);
        polyhedron(image_key, result.image);
    }

    void minimality_gap(const std::optional<double>& gap) {
        gap ? key("minimality_gap").number(*gap) : key("minimality_gap").null();
    }

    /// `write_claims()` adds more keys.
    template <class WriteClaims>
    void minimizer(const Minimizer<Scalar>& item, WriteClaims write_claims) {
        object([&] {
            key("x").row(item.x.head(shown(item.x.size())));
            write_claims();
            polyhedron("value", item.value);
        });
    }

    void point(const SparseVector<Scalar>& x) { row(SparseVector<Scalar>(x.head(shown(x.size())))); }

    void points(std::string_view name, const std::vector<SparseVector<Scalar>>& all) {
        key(name).list(std::ssize(all), [&](Index i) {
            object([&] {
                key("x");
                point(all[i]);
            });
        });
    }

    void front(const Result<Scalar>& result, bool with_points = true) {
        if (result.front) {
            key("front").list(std::ssize(*result.front),
                              [&](Index k) { object([&] { piece((*result.front)[k], with_points); }); });
        }
    }

    void piece(const Piece<Scalar>& own, bool with_points) {
        key("vertices").rows(own.vertices);
        if (with_points && !own.points.empty()) {
            key("x").list(std::ssize(own.points), [&](Index i) { point(own.points[i]); });
        }
        if (std::ranges::count(own.dominated, true) > 0) {
            key("dominated").list(std::ssize(own.dominated), [&](Index i) { boolean(own.dominated[i]); });
        }
        if (!own.directions.empty()) {
            key("directions").rows(own.directions);
        }
    }

    /// A stored result without an accuracy has no counts of raised precision either.
    void statistics(const Statistics& counts, bool with_precision = true) {
        if (counts.milps > 0) {
            key("rests_on_milp_bounds").boolean(!is_exact<Scalar>);
        }
        key("statistics").object([&] {
            key("lps").number(counts.lps);
            key("minimality_lps").number(counts.minimality_lps);
            if (counts.milps > 0) {
                key("milps").number(counts.milps);
            }
            if (with_precision) {
                key("refined_lps").number(counts.refined_lps);
                key("exact_lps").number(counts.exact_lps);
                key("exact_hulls").number(counts.exact_hulls);
                key("exact_decisions").number(counts.exact_decisions);
                key("exact_solves").number(counts.exact_solves);
            }
            key("seconds").number(counts.seconds);
        });
    }

    const VectorProblem<Scalar>* problem_ = nullptr;
    std::vector<std::string> variables_;
};

} // namespace setopt::detail
