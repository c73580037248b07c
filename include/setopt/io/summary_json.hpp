#pragma once

#include <setopt/io/detail/json/result_format.hpp>
#include <setopt/io/detail/json/writer.hpp>
#include <setopt/model/names.hpp>
#include <setopt/model/senses.hpp>
#include <setopt/model/summary.hpp>

#include <array>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace setopt::detail {

class SummaryWriter : public JsonWriter {
public:
    using JsonWriter::JsonWriter;

    void magnitudes(std::string_view name, const Magnitudes& range) {
        range.most > 0 ? key(name).row(std::array{range.least, range.most}) : key(name).null();
    }

    void sizes(const Summary& summary) {
        for (const auto& [name, count] : {std::pair("variables", summary.variables),
                                          {"integers", summary.integers},
                                          {"binaries", summary.binaries},
                                          {"semis", summary.semis},
                                          {"rows", summary.rows},
                                          {"equations", summary.equations},
                                          {"free_rows", summary.free_rows},
                                          {"nonzeros", summary.nonzeros}}) {
            key(name).number(count);
        }
        magnitudes("coefficients", summary.coefficients);
        magnitudes("right_sides", summary.right_sides);
        magnitudes("bounds", summary.bounds);
    }

    template <Number Scalar>
    void matches(std::string_view list_name, const std::vector<std::string>& names,
                 const std::vector<Bounds<Scalar>>& bounds, std::string_view pattern) {
        const std::vector<Index> places = names_like(names, pattern);
        key(list_name).list(std::ssize(places), [&](Index k) {
            object([&] {
                const auto& [lower, upper] = bounds[places[k]];
                key("name").string(names[places[k]]);
                key("number").number(places[k] + 1);
                lower ? key("lower").number(*lower) : key("lower").null();
                upper ? key("upper").number(*upper) : key("upper").null();
            });
        });
    }
};

} // namespace setopt::detail

namespace setopt::io {

/// The problem's `Summary` and, unless the pattern is empty, the rows and variables that `names_like` finds for it.
template <Number Scalar>
void write_summary_json(std::ostream& stream, const VectorProblem<Scalar>& problem, Index decisions = 0,
                        std::string_view pattern = "") {
    const Summary summary = summarize(problem);
    const auto senses = senses_of(problem);
    detail::SummaryWriter json(stream);
    json.object([&] {
        json.key("format").number(detail::result_format);
        json.key("decisions").number(decisions);
        json.sizes(summary);
        json.key("objectives").list(problem.P.rows(), [&](Index i) {
            json.object([&] {
                if (!problem.objective_names.empty()) {
                    json.key("name").string(problem.objective_names[i]);
                }
                if (senses) {
                    json.key("sense").string(senses->at(i) == Sense::min ? "min" : "max");
                }
                json.magnitudes("coefficients", summary.objectives[i]);
            });
        });
        if (!pattern.empty()) {
            json.matches("matching_rows", problem.constraints.row_names, problem.constraints.rows, pattern);
            json.matches("matching_variables", variable_names(problem), problem.constraints.columns, pattern);
        }
    });
}

} // namespace setopt::io
