#pragma once

#include "report.hpp"

#include <setopt/choice/preference.hpp>
#include <setopt/choice/result.hpp>

#include <optional>
#include <string>
#include <vector>

namespace cli {

/// The report of `choose`.
template <class Scalar>
class ChoiceReport : Report<Scalar> {
public:
    using Report<Scalar>::Report;

    void write(const setopt::Preference<Scalar>& asked, const setopt::ChoiceResult<Scalar>& choice, bool is_set) {
        status(choice, is_set);
        if (choice.outcome.size() > 0 || choice.nearest.rows() > 0) {
            *out_ << (choice.nearest.rows() > 0 ? "the nearest that can be reached:" : title(asked, choice)) << "\n";
            outcomes(asked, choice);
        }
        if (choice.shortfall) {
            *out_ << "shortfall: " << spelled(*choice.shortfall) << " of the extent, in the worst objective\n";
        }
        for (const auto& [x, value] : choice.minimizers) {
            *out_ << (choice.status == stopped ? "best decision so far: "
                      : is_set                 ? "minimizer: "
                                               : "solution: ")
                  << this->decision(x.head(std::ssize(labels_.variables))) << "\n";
            if (is_set) {
                this->polyhedron("its value", value);
            }
        }
        if (choice.status != infeasible) {
            this->image("reachable together with these outcomes", choice);
        }
        this->minimality_gap(choice.minimality_gap);
        this->ending(choice);
    }

private:
    using Report<Scalar>::out_;
    using Report<Scalar>::labels_;
    static constexpr setopt::Status stopped = setopt::Status::stopped;
    static constexpr setopt::Status infeasible = setopt::Status::infeasible;

    void status(const setopt::ChoiceResult<Scalar>& choice, bool is_set) {
        if (choice.status == infeasible && choice.conflict.empty()) {
            *out_ << "status: infeasible (no decision reaches all of these outcomes)\n";
        } else if (choice.status == setopt::Status::unbounded) {
            *out_ << "status: unbounded (what is asked for can be improved without end)\n";
            this->witness(*choice.witness, choice.ray);
        } else if (choice.status == stopped && !choice.image.is_defined()) {
            *out_ << "status: stopped\n";
        } else {
            this->heading(choice,
                          is_set ? "every value grows along a direction, so no decision is a minimizer"
                                 : "every outcome can be improved",
                          choice.ray);
        }
    }

    static std::string title(const setopt::Preference<Scalar>& asked, const setopt::ChoiceResult<Scalar>& choice) {
        return choice.status == stopped    ? "the outcome so far:"
               : choice.image.is_defined() ? "a nondominated outcome that passes these:"
               : asked.weights.size() > 0  ? "the best outcome in the weighted sum:"
               : !asked.near.empty()       ? "the outcome nearest to the wish:"
               : asked.priorities.empty()  ? "the best outcome in the objectives' order:"
                                           : "the best outcome by the file's priorities:";
    }

    /// What was found, above what was asked.
    void outcomes(const setopt::Preference<Scalar>& asked, const setopt::ChoiceResult<Scalar>& choice) const {
        const Index q = std::ssize(labels_.objectives);
        Table table;
        table.add_heading(labels_.objectives);
        if (const auto senses = setopt::senses_of(labels_.problem())) {
            table.add_heading(cells_of(*senses));
        }
        const auto add = [&](const std::string& label, const setopt::Vector<Scalar>& entries) {
            if (entries.size() > 0) {
                table.add_row(label, cells_of(entries, q));
            }
        };
        const auto add_each = [&](const std::string& label, const auto& entries, auto cell_of) {
            Table::Cells cells;
            std::ranges::transform(entries, std::back_inserter(cells), cell_of);
            if (!cells.empty()) {
                table.add_row(label, cells);
            }
        };
        const auto if_given = [](const std::optional<Scalar>& entry) { return entry ? spelled(*entry) : ""; };
        add("outcome", choice.outcome);
        for (Index k = 0; k <= asked.reach.rows(); ++k) {
            if (k < choice.nearest.rows()) {
                add("nearest", choice.nearest.row(k));
            }
            if (k < asked.reach.rows()) {
                add("to reach", asked.reach.row(k));
            }
        }
        add_each("limit", asked.limits, if_given);
        if (choice.nearest.rows() == 0) {
            add_each("wish", asked.near, if_given);
            add("weight", asked.weights);
            add_each("priority", asked.priorities, [](const auto& own) { return std::to_string(own.level); });
            add_each("weight", asked.priorities, [](const auto& own) { return spelled(own.weight); });
        }
        if (choice.shortfall) {
            add("extent", choice.extents);
        }
        std::move(table).write(*out_);
    }
};

} // namespace cli
