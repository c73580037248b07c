#pragma once

#include <setopt/io/detail/json/value.hpp>
#include <setopt/io/detail/named/assembly.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

namespace setopt::detail {

/// Reads the linear part of MathOptFormat, which JuMP writes. Finding a value's line takes a pass over the text, so it
/// is done only for a message.
template <Number Scalar>
class MathOptFormatReader {
public:
    MathOptFormatReader(const JsonTree& tree, const io::ReadOptions& options)
        : root_(tree), draft_(*tree.source, options) {}

    io::ProblemFile<Scalar> read() && {
        if (const auto key = root_.unknown_key({"$schema", "name", "author", "description", "version", "variables",
                                                "objective", "constraints", "has_scalar_nonlinear"})) {
            draft_.warn(key->line(), "the key " + excerpt(key->string()) +
                                         " is ignored, as are any others that "
                                         "MathOptFormat does not define");
        }
        if (const JsonValue major = root_.at("version").at("major"); major.number<Rational>() > 1) {
            major.refuse("is above 1, the last version of MathOptFormat that is known");
        }
        for (const JsonValue& variable : root_.at("variables").items()) {
            const JsonValue name = variable.at("name");
            if (draft_.find_column(name.string())) {
                name.refuse("is a duplicate of the variable " + quoted_name(name.string()));
            }
            draft_.columns[draft_.column(name.string(), 1)].bounds = Bounds<Scalar>::free();
        }
        read_objective(root_.at("objective"));
        for (const JsonValue& constraint : root_.at("constraints").items()) {
            read_constraint(constraint);
        }
        return Assembly<Scalar>(draft_).build(Duplicates::add);
    }

private:
    using Row = typename Draft<Scalar>::Row;

    [[nodiscard]] Index column(const JsonValue& name) const {
        const std::optional<Index> j = draft_.find_column(name.string());
        if (!j) {
            name.refuse("is " + quoted_name(name.string()) + ", which is not among the variables");
        }
        return *j;
    }

    /// Up to version 0.4 the key is "head".
    static std::string_view type_of(const JsonValue& value) {
        const std::optional<JsonValue> type = value.find("type");
        return (type ? *type : value.at(value.find("head") ? "head" : "type")).string();
    }

    /// The variables of a function that is nothing but one or several of them.
    static std::optional<std::vector<JsonValue>> plain_variables(const JsonValue& function) {
        const std::string_view type = type_of(function);
        if (type == "Variable" || type == "SingleVariable") {
            return std::vector{function.at(type == "Variable" ? "name" : "variable")};
        }
        return type == "VectorOfVariables" ? std::optional(function.at("variables").items()) : std::nullopt;
    }

    /// Adds a row like `model` for each output of the function, and returns their number.
    Index add_rows(const JsonValue& function, const Row& model, const std::string& subject) {
        const Index first = std::ssize(draft_.rows);
        const std::string_view type = type_of(function);
        if (const auto variables = plain_variables(function)) {
            for (const JsonValue& name : *variables) {
                const Index i = draft_.add_row(model, 1);
                draft_.entries.add(i, column(name), 1, 1);
                draft_.rows[i].name = model.sense ? name.string() : model.name;
            }
            return std::ssize(*variables);
        }
        const bool is_vector = type == "VectorAffineFunction";
        if (!is_vector && type != "ScalarAffineFunction") {
            draft_.refuse_unsupported(function.line(), subject + " is a " + quoted_name(type));
        }
        for (const JsonValue& constant : function.at(is_vector ? "constants" : "constant").items()) {
            draft_.rows[draft_.add_row(model, 1)].constant = constant.number<Scalar>();
        }
        const Index count = std::ssize(draft_.rows) - first;
        if (!is_vector && count != 1) {
            function.at("constant").refuse("must be one number");
        }
        for (const JsonValue& term : function.at("terms").items()) {
            const JsonValue scalar = is_vector ? term.at("scalar_term") : term;
            const Index i = first + (is_vector ? output_of(term.at("output_index"), count) : 0);
            draft_.entries.add(i, column(scalar.at("variable")), scalar.at("coefficient").number<Scalar>(), 1);
        }
        return count;
    }

    static Index output_of(const JsonValue& value, Index count) {
        const auto index = value.number<double>();
        if (index < 1 || index > static_cast<double>(count) || index != std::floor(index)) {
            value.refuse("must be a whole number from 1 to " + std::to_string(count));
        }
        return static_cast<Index>(index) - 1;
    }

    void read_objective(const JsonValue& objective) {
        objective.allow_keys({"sense", "function"});
        const JsonValue sense = objective.at("sense");
        if (!is_any_of(sense.string(), {"min", "max", "feasibility"})) {
            sense.refuse("is " + excerpt(sense.string()) + ", but must be min, max or feasibility");
        }
        if (!is_keyword(sense.string(), "feasibility")) {
            add_rows(objective.at("function"), {"", is_keyword(sense.string(), "min") ? Sense::min : Sense::max},
                     "the objective");
            const std::size_t line = objective.line();
            for (Row& row : draft_.rows) {
                row.line = line;
            }
        }
    }

    void read_constraint(const JsonValue& constraint) {
        const std::optional<JsonValue> label = constraint.find("name");
        const std::string_view name = label ? label->string() : "";
        const JsonValue function = constraint.at("function");
        const JsonValue set = constraint.at("set");
        const auto variables = plain_variables(function);
        if (variables && variables->size() == 1) {
            return restrict_variable(column(variables->front()), set);
        }
        const std::string subject = name.empty() ? "this constraint" : "the constraint " + quoted_name(name);
        const Index count = add_rows(function, {name}, subject);
        const std::vector<Bounds<Scalar>> bounds = bounds_in(set, count, subject);
        for (Index k = 0; k < count; ++k) {
            draft_.rows[std::ssize(draft_.rows) - count + k].bounds = bounds[k];
        }
    }

    void restrict_variable(Index j, const JsonValue& set) {
        auto& variable = draft_.columns[j];
        const std::string_view type = type_of(set);
        const bool is_integer = is_any_of(type, {"integer", "zeroone", "semiinteger"});
        const bool is_semi = is_any_of(type, {"semicontinuous", "semiinteger"});
        if (is_integer) {
            draft_.make_integer(j, first_line(first_integer_line_, set));
        }
        if (is_semi) {
            draft_.make_semi(j, first_line(first_semi_line_, set),
                             Bounds<Scalar>{side(set.at("lower"), false), side(set.at("upper"), true)});
        } else if (is_keyword(type, "zeroone")) {
            intersect(variable.bounds, Bounds<Scalar>::between(0, 1));
        } else if (!is_integer) {
            intersect(variable.bounds, bounds_in(set, 1, "the variable " + quoted_name(variable.name)).front());
        }
    }

    static std::size_t first_line(std::size_t& known, const JsonValue& value) {
        known = known > 0 ? known : value.line();
        return known;
    }

    static std::optional<Scalar> side(const JsonValue& value, bool is_upper) {
        const bool is_text = value.kind() == JsonKind::string;
        const Extended<Scalar> finite = is_text ? Extended<Scalar>() : Extended<Scalar>::of(value.number<Scalar>());
        try {
            const Extended<Scalar> bound = is_text ? Extended<Scalar>::parse(value.string()) : finite;
            return is_upper ? bound.as_upper() : bound.as_lower();
        } catch (const InputError& error) {
            value.refuse(std::string("is no bound: ") + error.what());
        }
    }

    /// For each of the `count` outputs of a function.
    [[nodiscard]] std::vector<Bounds<Scalar>> bounds_in(const JsonValue& set, Index count,
                                                        const std::string& subject) const {
        const std::string_view type = type_of(set);
        std::vector<Bounds<Scalar>> all(static_cast<std::size_t>(count));
        const auto read = [&](std::string_view key, bool is_upper) {
            const std::vector<JsonValue> values = set.at(key).items();
            if (std::ssize(values) != count) {
                set.refuse("does not have the " + std::to_string(count) + " dimensions of its function");
            }
            for (Index k = 0; k < count; ++k) {
                (is_upper ? all[k].upper : all[k].lower) = side(values[k], is_upper);
            }
        };
        if (is_any_of(type, {"equalto", "parameter"})) {
            read("value", false);
            read("value", true);
        } else if (is_any_of(type, {"lessthan", "greaterthan"})) {
            read(is_keyword(type, "lessthan") ? "upper" : "lower", is_keyword(type, "lessthan"));
        } else if (is_any_of(type, {"interval", "hyperrectangle"})) {
            read("lower", false);
            read("upper", true);
        } else if (is_any_of(type, {"nonnegatives", "nonpositives", "zeros", "reals"})) {
            if (set.at("dimension").number<Rational>() != count) {
                set.refuse("does not have the " + std::to_string(count) + " dimensions of its function");
            }
            const auto zero_if = [&](std::string_view cone) {
                return is_any_of(type, {cone, "zeros"}) ? std::optional<Scalar>(0) : std::nullopt;
            };
            std::ranges::fill(all, Bounds<Scalar>{zero_if("nonnegatives"), zero_if("nonpositives")});
        } else {
            draft_.refuse_unsupported(set.line(), subject + " lies in the set " + quoted_name(type));
        }
        return all;
    }

    JsonValue root_;
    Draft<Scalar> draft_;
    std::size_t first_integer_line_ = 0;
    std::size_t first_semi_line_ = 0;
};

} // namespace setopt::detail
