#pragma once

#include "front.hpp"
#include "pieces.hpp"
#include "prices.hpp"

#include <setopt/io/projection_json.hpp>
#include <setopt/io/result_json.hpp>
#include <setopt/model/conflict.hpp>
#include <setopt/set/result.hpp>

#include <algorithm>
#include <cmath>
#include <ostream>
#include <set>
#include <string>
#include <type_traits>

/// The short reports for people. They round, and cut long lists short; the JSON result does neither.
namespace cli {

template <class Scalar>
class Report {
public:
    template <class Problem>
    Report(std::ostream& stream, const Problem& problem, setopt::io::TableOptions shown = {})
        : out_(&stream), labels_(problem, std::move(shown)) {}

    void write(const setopt::VectorResult<Scalar>& result) {
        front(result, image_name(result.status));
        prices(result, result.multipliers.empty() || !labels_.shown.rates ? std::vector<setopt::TradeOff<Scalar>>()
                                                                          : trade_offs(labels_.problem(), result));
        ending(result);
    }

    void write_projection(const setopt::VectorResult<Scalar>& result, const setopt::io::Measures<Scalar>& measures) {
        front(result, result.status == setopt::Status::stopped ? "projection so far" : "projection");
        if (measures.volume) {
            *out_ << "volume: " << spelled(*measures.volume) << "\n";
        }
        if (measures.ball) {
            *out_ << "Chebyshev centre: " << tuple(measures.ball->centre) << ", with the radius "
                  << spelled(measures.ball->radius)
                  << (result.image.equations().rows() > 0 ? " within the equations\n" : "\n");
        }
        ending(result);
    }

    void write(const setopt::SetResult<Scalar>& result) {
        heading(result, "every value grows along a direction, so no decision is a minimizer", result.ray);
        const bool is_stopped = result.status == setopt::Status::stopped;
        const std::string kind = is_stopped ? "decision" : "minimizer";
        VertexColumns owners;
        if (!result.reached_by.empty()) {
            owners = {labels_.columns({}, {kind}).names,
                      [&](Index k) { return Table::Cells{std::to_string(result.reached_by[k] + 1)}; }};
        }
        if (result.status != setopt::Status::infeasible) {
            image(image_name(result.status), result, owners);
        }
        if (is_stopped || result.status == setopt::Status::solved) {
            *out_ << (is_stopped ? "found so far: " : "solution: ") << counted(std::ssize(result.minimizers), kind)
                  << (result.directions.empty() ? "" : ", " + counted(std::ssize(result.directions), "direction"))
                  << "\n";
            decisions(result, kind);
            minimality_gap(result.minimality_gap);
        }
        prices(result);
        ending(result);
    }

    void write(const setopt::Evaluation<Scalar>& evaluation) {
        const bool is_open = evaluation.is_stopped && !evaluation.better && !evaluation.witness;
        const bool is_near = evaluation.minimality_gap.value_or(0) > 0;
        *out_ << (evaluation.is_stopped ? "status: stopped\n" : "") << decision(evaluation.x)
              << (is_open                    ? " may or may not be a minimizer\n"
                  : !evaluation.is_minimizer ? " is not a minimizer\n"
                  : is_near                  ? " is a minimizer to within the gap\n"
                                             : " is a minimizer\n");
        polyhedron("value", evaluation.value);
        if (evaluation.better) {
            *out_ << (evaluation.is_stopped || is_near ? "better: " : "better: the minimizer ")
                  << decision(evaluation.better->x) << "\n";
            polyhedron("its value", evaluation.better->value);
            share_of_extent("its gain", evaluation.gain);
        } else if (!is_near && evaluation.gain > evaluation.accuracy) {
            share_of_extent("lost only to the rounding of x", evaluation.gain);
        }
        if (evaluation.witness) {
            *out_ << "no decision is a minimizer: every value grows along a direction\n";
            witness(*evaluation.witness);
        }
        minimality_gap(evaluation.minimality_gap);
        accuracy(evaluation.is_stopped ? 0 : evaluation.accuracy);
        trust(evaluation.is_stopped ? setopt::Status::stopped : setopt::Status::solved);
    }

protected:
    void front(const setopt::VectorResult<Scalar>& result, const std::string& name) {
        heading(result, "no point of the image is minimal; it is given all the same");
        if (result.status == setopt::Status::infeasible || result.status == setopt::Status::unbounded) {
            return;
        }
        const bool is_short = labels_.shown.entries || std::ssize(labels_.variables) <= most_variables;
        const setopt::TableColumns columns = labels_.columns(labels_.entries(most_variables));
        VertexColumns points;
        if (!result.points.empty() && is_short) {
            points = {columns.names, [&](Index k) { return cells_of(result.points[k], columns.entries); }};
        }
        image(name, result, points);
        for (const Index k : spread_over(std::ssize(result.directions))) {
            const setopt::Vector<Scalar> u = result.directions[k];
            *out_ << "unbounded: ";
            runaway(labels_.along_x(u), labels_.problem().P.lazyProduct(u));
        }
        if (!is_short && result.status != setopt::Status::no_solution) {
            *out_
                << "solution: an x for each vertex, which --json and --output FILE.csv list; --columns shows a part\n";
        }
    }

    /// Under a cone that is no orthant, only if they are asked for.
    void prices(const setopt::Result<Scalar>& result, const std::vector<setopt::TradeOff<Scalar>>& priced = {}) {
        if (result.status == setopt::Status::solved && is_continuous() && has_interior() &&
            (labels_.shown.rates || senses_of(labels_.problem()))) {
            Prices<Scalar>(result.image, labels_, priced).write(*out_, result.epsilon > 0);
        }
    }

    [[nodiscard]] std::string image_name(setopt::Status status) const {
        const auto senses = setopt::senses_of(labels_.problem()).value_or(std::vector{labels_.problem().sense});
        const bool is_mixed = std::ranges::count(senses, senses.front()) < std::ssize(senses) || !has_interior();
        const std::string name = is_mixed                               ? "image"
                                 : senses.front() == setopt::Sense::min ? "upper image"
                                                                        : "lower image";
        return status == setopt::Status::stopped ? name + " so far" : name;
    }

    void heading(const setopt::Result<Scalar>& result, const std::string& why_no_solution,
                 const setopt::SparseVector<Scalar>& ray = {}) {
        using enum setopt::Status;
        *out_ << "status: " << setopt::io::status_name(result.status);
        if (result.status == infeasible) {
            *out_ << " (no point satisfies all constraints)";
        } else if (result.status == unbounded) {
            *out_ << " (the image recedes in a direction outside the cone)";
        } else if (result.status == no_solution) {
            *out_ << " (" << why_no_solution << ")";
        } else if (result.status == stopped) {
            *out_ << " (" << (result.gap ? "the gap: " + within(*result.gap, result.c) : "the gap is not yet known")
                  << ")";
        } else if (result.epsilon > 0) {
            *out_ << " (" << within(result.epsilon, result.c) << ")";
        }
        *out_ << "\n";
        if (result.witness) {
            witness(*result.witness, ray);
        }
        conflict(telling_first(labels_.problem().constraints, result.conflict));
        if (result.natural_cone.is_defined()) {
            natural_cone(result.natural_cone);
        }
        if (result.status == unbounded) {
            *out_ << "hint: bound the model against this direction"
                  << (is_continuous() ? ", or solve it as it is with --unbounded\n" : "\n");
        }
    }

    [[nodiscard]] bool has_interior() const {
        return !labels_.problem().cone || labels_.problem().cone->has_interior();
    }

    [[nodiscard]] std::string within(const Scalar& epsilon, const setopt::Vector<Scalar>& c) const {
        return (is_continuous() ? "the image" : "the answer") + std::string(" is within ") + spelled(epsilon) + " * " +
               tuple(c) + " of the true one" + (has_interior() ? "" : ", either way");
    }

    void natural_cone(const setopt::Polyhedron<Scalar>& cone) {
        *out_ << "natural cone, under which there is a solution (--cone natural):\n";
        for (const auto& [label, list] : {std::pair("direction ", &cone.directions()), {"line ", &cone.lines()}}) {
            for (const Index k : spread_over(list->rows())) {
                *out_ << "  " << label << tuple(list->row(k)) << "\n";
            }
        }
    }

    /// Rounded up, since it is a bound.
    void share_of_extent(const std::string& name, double share) {
        if (share > 0) {
            const double step = std::pow(10.0, std::floor(std::log10(share)) - 1);
            *out_ << name << ": " << spelled(std::ceil(share / step) * step, 2) << " of each objective's extent\n";
        }
    }

    void accuracy(double share) { share_of_extent("accuracy", share); }
    /// That of a stopped run is only about the points listed, and would pass for the distance from the true answer.
    void accuracy(const setopt::Result<Scalar>& result) {
        accuracy(result.status == setopt::Status::stopped ? 0 : result.accuracy.value_or(0));
    }
    void minimality_gap(const std::optional<double>& gap) { share_of_extent("minimality gap", gap.value_or(0)); }

    /// `ray` is the witness's direction in all columns, if that is known.
    void witness(const setopt::Witness<Scalar>& direction, const setopt::SparseVector<Scalar>& ray = {}) {
        *out_ << "witness: ";
        runaway(ray.size() > 0 ? labels_.along_columns(ray) : labels_.along_x(direction.x), direction.y);
    }

    void runaway(const std::string& variables, const setopt::Vector<Scalar>& y) {
        *out_ << "the variables can run away along " << variables << ", and the objectives then move along "
              << labels_.along_outcomes(y) << "\n";
    }

    void conflict(const std::vector<setopt::Restriction>& restrictions) {
        constexpr std::size_t longest = 50;
        if (!restrictions.empty()) {
            *out_ << "conflict: "
                  << (restrictions.size() == 1
                          ? "this cannot hold"
                          : "these " + std::to_string(restrictions.size()) + " cannot hold together")
                  << "\n";
        }
        for (std::size_t k = 0; k < std::min(restrictions.size(), longest); ++k) {
            *out_ << "  " << labels_.restriction(restrictions[k]) << "\n";
        }
        if (restrictions.size() > longest) {
            *out_ << "  ... and " << restrictions.size() - longest << " more, which --json lists\n";
        }
    }

    void image(const std::string& name, const setopt::Result<Scalar>& result, const VertexColumns& more = {}) {
        const bool is_whole = result.status != setopt::Status::stopped;
        if (is_continuous()) {
            polyhedron(name, result.image, more, is_whole);
        } else if (result.front) {
            pieces(*result.front, is_whole, result.image);
        } else if (result.image.is_defined()) {
            // With more than two objectives, the nadir point need not be that of the hull.
            polyhedron(name + " (the convex hull)", result.image, more, is_whole && labels_.objectives.size() == 2);
            *out_ << "  its vertices are outcomes; the points between them need not be\n";
        }
    }

    [[nodiscard]] bool is_continuous() const { return labels_.problem().constraints.is_continuous(); }

    void pieces(const std::vector<setopt::Piece<Scalar>>& all, bool is_whole, const setopt::Polyhedron<Scalar>& hull) {
        const Pieces<Scalar> table(all, labels_);
        *out_ << (is_whole ? "front: " : "front so far: ") << table.summary() << "\n";
        table.write(*out_, is_whole);
        if (is_whole && hull.is_defined()) {
            *out_ << "convex hull: " << counted(hull.vertices().rows(), "vertex", "vertices")
                  << ", which --supported gives alone\n";
        }
    }

    void polyhedron(const std::string& name, const setopt::Polyhedron<Scalar>& set, const VertexColumns& more = {},
                    bool is_whole = true) {
        if (!set.is_defined()) {
            return;
        }
        *out_ << name << ": " << counted(set.vertices().rows(), "vertex", "vertices") << ", "
              << counted(set.directions().rows(), "direction") << ", "
              << (set.lines().rows() > 0 ? counted(set.lines().rows(), "line") + ", " : "")
              << (set.has_deferred_facets() ? "too many facets to list in time" : counted(set.facets().rows(), "facet"))
              << (!set.has_deferred_facets() && set.equations().rows() > 0
                      ? ", " + counted(set.equations().rows(), "equation")
                      : "")
              << "\n";
        if (set.vertices().rows() > 0) {
            Front<Scalar>(set, labels_).write(*out_, more, is_whole);
        }
    }

    /// In a form that --x takes.
    [[nodiscard]] std::string decision(const setopt::Vector<Scalar>& x) const {
        constexpr Index longest = 30;
        if (!labels_.shown.entries && (labels_.problem().constraints.column_names.empty() || x.size() == 0)) {
            return "x = " + tuple(x);
        }
        const std::vector<Index> entries = labels_.entries(longest);
        std::string text;
        for (const Index k : entries) {
            text += (text.empty() ? "" : ", ") + labels_.variables[k] + "=" + spelled(x(k));
        }
        const Index rest = std::ssize(labels_.variables) - std::ssize(entries);
        return rest > 0 ? text + ", ... " + std::to_string(rest) + " more" : text;
    }

    /// All minimizers; if they are too many, those that reach the vertices shown.
    [[nodiscard]] std::set<Index> shown_minimizers(const setopt::SetResult<Scalar>& result) const {
        if (std::ssize(result.minimizers) <= longest_list || result.reached_by.empty()) {
            return spread_over(std::ssize(result.minimizers));
        }
        std::set<Index> shown;
        for (const Index k : Front<Scalar>(result.image, labels_).shown_vertices()) {
            shown.insert(result.reached_by[k]);
        }
        return shown;
    }

    void decisions(const setopt::SetResult<Scalar>& result, const std::string& kind) {
        if (result.minimizers.empty()) {
            return;
        }
        const std::vector<Index> entries = labels_.entries(most_variables);
        const bool has_values =
            std::ranges::any_of(result.minimizers, [](const auto& item) { return item.value.is_defined(); });
        Table table;
        Table::Cells names;
        for (const Index k : entries) {
            names.push_back(labels_.variables[k]);
        }
        names.emplace_back(has_values ? "vertices of its value" : "");
        table.add_heading(names);
        const auto add = [&](const std::string& label, const setopt::Minimizer<Scalar>& item) {
            Table::Cells cells = cells_of(item.x, entries);
            cells.push_back(item.value.is_defined() ? std::to_string(item.value.vertices().rows()) : "");
            table.add_row(label, cells);
        };
        const std::set<Index> shown = shown_minimizers(result);
        for (const Index k : shown) {
            const bool is_proven = k < std::ssize(result.proven) && result.proven[k];
            const std::string remark = result.status != setopt::Status::stopped ? ""
                                       : is_proven                              ? ", minimal"
                                                                                : ", not proven minimal";
            add(std::string(kind).append(" ").append(std::to_string(k + 1)).append(remark), result.minimizers[k]);
        }
        for (const Index k : spread_over(std::ssize(result.directions))) {
            add("direction", result.directions[k]);
        }
        std::move(table).write(*out_);
        if (shown.size() < result.minimizers.size() ||
            (!labels_.shown.entries && entries.size() < labels_.variables.size()) ||
            std::ssize(result.directions) > longest_list) {
            *out_ << "  ... --json and --output FILE.csv list all, with all " << labels_.variables.size()
                  << " variables\n";
        }
    }

    /// What an answer for integer variables in doubles takes from the MILP solver unchecked.
    void trust(setopt::Status status) {
        using enum setopt::Status;
        if (!is_continuous() && std::is_same_v<Scalar, double> && status != unbounded) {
            *out_ << "trust: "
                  << (status == infeasible ? "infeasibility rests"
                      : status == stopped  ? "each point is checked, but may be dominated; the gap rests"
                                           : "each point is checked; that no better one is missing rests")
                  << " on the MILP solver's bounds" << (status == stopped ? "\n" : ", unless --exact\n");
        }
    }

    void ending(const setopt::Result<Scalar>& result) {
        const setopt::Statistics& counts = result.statistics;
        accuracy(result);
        trust(result.status);
        *out_ << (counts.milps > 0 ? counted(counts.milps, "MILP") + " and " : "") << counted(counts.lps, "LP")
              << " in " << spelled(counts.seconds, 3) << " seconds\n";
        std::string raised;
        const auto list = [&](std::int64_t count, const std::string& one, const std::string& many) {
            raised += count == 0 ? "" : (raised.empty() ? "" : ", ") + counted(count, one, many);
        };
        list(counts.refined_lps, "refined LP", "");
        list(counts.exact_lps, "exact LP", "");
        list(counts.exact_hulls, "exact hull", "");
        list(counts.exact_decisions, "exact decision", "");
        list(counts.exact_solves, "exact solve", "");
        if (!raised.empty()) {
            *out_ << "precision was raised: " << raised << "\n";
        }
    }

    std::ostream* out_;
    Labels<Scalar> labels_;
};

} // namespace cli
