#pragma once

#include <setopt/io/detail/json/result_format.hpp>
#include <setopt/io/detail/json/writer.hpp>
#include <setopt/io/detail/text/number.hpp>
#include <setopt/set/result.hpp>
#include <setopt/vector/duality.hpp>
#include <setopt/verify/verdict.hpp>

#include <optional>
#include <ostream>
#include <type_traits>
#include <vector>

namespace setopt {
namespace detail {

/// The parts that the results of all commands share.
template <Number Scalar>
class ResultWriter : public JsonWriter {
public:
    using JsonWriter::JsonWriter;

    void heading(Status status) {
        key("format").number(result_format);
        key("status").string(status_name(status));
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
                key("x").row(direction->x);
                key("y").row(direction->y);
            });
        }
    }

    void summary(const Result<Scalar>& result) {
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
        witness(result.witness);
        polyhedron("image", result.image);
    }

    void minimizer(const Minimizer<Scalar>& item, std::optional<bool> proven = std::nullopt) {
        object([&] {
            key("x").row(item.x);
            if (proven) {
                key("minimal").boolean(*proven);
            }
            polyhedron("value", item.value);
        });
    }

    void points(std::string_view name, const std::vector<SparseVector<Scalar>>& all) {
        key(name).list(std::ssize(all), [&](Index i) { object([&] { key("x").row(all[i]); }); });
    }

    /// A stored result without an accuracy has no counts of raised precision either.
    void statistics(const Statistics& counts, bool with_precision = true) {
        key("statistics").object([&] {
            key("lps").number(counts.lps);
            key("minimality_lps").number(counts.minimality_lps);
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
};

} // namespace detail

/// The JSON result of docs/formats.md, streamed. A failure to write shows in the stream's state.
namespace io {

/// As the key "status" has it.
inline std::string_view status_name(Status status) { return detail::status_name(status); }

/// Multipliers, incidence and adjacency are written if the result has them, and the geometric dual if it is given.
template <Number Scalar>
void write_json(std::ostream& stream, const VectorResult<Scalar>& result,
                const std::type_identity_t<std::optional<GeometricDual<Scalar>>>& dual = std::nullopt) {
    detail::ResultWriter<Scalar> json(stream);
    json.object([&] {
        json.summary(result);
        json.points("solution", result.points);
        json.points("solution_directions", result.directions);
        if (!result.multipliers.empty()) {
            json.key("multipliers").rows(result.multipliers);
        }
        if (dual) {
            json.key("dual").object([&] {
                json.key("c").row(dual->c);
                json.polyhedron("image", dual->image);
                json.key("facet_of_vertex").row(dual->facet_of_vertex);
            });
        }
        if (!result.incidence.empty()) {
            json.key("incidence").rows(result.incidence);
        }
        if (!result.incidence.empty() && result.status != Status::stopped) {
            json.key("adjacency").rows(adjacency(result));
        }
        json.statistics(result.statistics, result.accuracy.has_value());
    });
}

template <Number Scalar>
void write_json(std::ostream& stream, const SetResult<Scalar>& result) {
    detail::ResultWriter<Scalar> json(stream);
    const auto minimizers = [&](const std::vector<Minimizer<Scalar>>& all, const std::vector<bool>& proven) {
        json.list(std::ssize(all), [&](Index i) {
            const bool is_proven = i < std::ssize(proven) && proven[i];
            json.minimizer(all[i], result.status == Status::stopped ? std::optional(is_proven) : std::nullopt);
        });
    };
    json.object([&] {
        json.summary(result);
        json.key("solution");
        minimizers(result.minimizers, result.proven);
        json.key("solution_directions");
        minimizers(result.directions, {});
        json.statistics(result.statistics, result.accuracy.has_value());
    });
}

template <Number Scalar>
void write_json(std::ostream& stream, const Evaluation<Scalar>& evaluation) {
    detail::ResultWriter<Scalar> json(stream);
    json.object([&] {
        json.heading(evaluation.witness ? Status::no_solution : Status::solved);
        json.key("x").row(evaluation.x);
        json.key("is_minimizer").boolean(evaluation.is_minimizer);
        json.key("accuracy").number(evaluation.accuracy);
        json.polyhedron("value", evaluation.value);
        if (evaluation.better) {
            json.key("better");
            json.minimizer(*evaluation.better);
        }
        json.witness(evaluation.witness);
        json.statistics(evaluation.statistics);
    });
}

/// Both representations.
template <Number Scalar>
void write_json(std::ostream& stream, const Polyhedron<Scalar>& polyhedron) {
    detail::ResultWriter<Scalar> json(stream);
    json.object([&] {
        json.heading(polyhedron.vertices().rows() == 0 ? Status::infeasible : Status::solved);
        json.polyhedron("polyhedron", polyhedron);
    });
}

/// The same with the nearest doubles.
inline void write_rounded_json(std::ostream& stream, const Polyhedron<Rational>& exact) {
    write_json(stream, detail::trusted(detail::sorted<double>(
                           {detail::nearest_doubles(exact.vertices()), detail::nearest_doubles(exact.directions()),
                            detail::nearest_doubles(exact.lines()), detail::nearest_doubles(exact.facets()),
                            detail::nearest_doubles(exact.equations())})));
}

template <Number Scalar>
void write_json(std::ostream& stream, const Verdict<Scalar>& verdict) {
    detail::ResultWriter<Scalar> json(stream);
    json.object([&] {
        json.verdict(verdict ? "confirmed" : "refuted", verdict.message);
        if (verdict.refuted) {
            json.key("claim").string(detail::claim_names.at(static_cast<std::size_t>(*verdict.refuted)));
            json.witness(verdict.witness);
        }
    });
}

inline void write_json(std::ostream& stream, const Undecided& question) {
    detail::ResultWriter<double> json(stream);
    json.object([&] { json.verdict("undecided", question.what()); });
}

} // namespace io
} // namespace setopt
