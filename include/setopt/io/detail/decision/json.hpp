#pragma once

// A decision in JSON: in a result of any command, or alone as a list or as an object of names.

#include <setopt/io/detail/decision/wanted.hpp>
#include <setopt/io/detail/json/value.hpp>

#include <optional>
#include <string>
#include <vector>

namespace setopt::detail {

/// Of a result of `evaluate`, the better decision if there is one.
inline std::optional<JsonValue> x_of_result(const JsonValue& root, const WantedDecision& wanted) {
    if (const std::optional<JsonValue> solution = root.find("solution")) {
        const std::vector<JsonValue> items = solution->items();
        return items[wanted.pick(std::ssize(items), solution->line())].at("x");
    }
    wanted.require_first(root.line());
    return root.find("status") ? std::optional(root.find("better").value_or(root).at("x")) : std::nullopt;
}

template <Number Scalar>
Vector<Scalar> decision_in_json(const WantedDecision& wanted) {
    const JsonTree tree = JsonTreeBuilder::build(wanted.source);
    const JsonValue root(tree);
    Vector<Scalar> x(std::ssize(wanted.names));
    const bool is_list = root.kind() == JsonKind::list;
    if (is_list) {
        wanted.require_first(root.line());
    }
    const std::optional<JsonValue> list = is_list ? root : x_of_result(root, wanted);
    if (!list) {
        for (Index k = 0; k < x.size(); ++k) {
            x(k) = root.at(wanted.names[k]).number<Scalar>();
        }
        return x;
    }
    const Vector<Scalar> all = read_vector<Scalar>(*list);
    std::vector<std::string> names;
    if (const auto stated = is_list || wanted.variables.empty() ? std::nullopt : root.find("variables")) {
        for (const JsonValue& name : stated->items()) {
            names.emplace_back(name.string());
        }
        if (std::ssize(names) != all.size()) {
            list->refuse(joined("has ", all.size(), " entries, but \"variables\" has ", names.size()));
        }
    }
    const std::vector<Index> places =
        names.empty() ? wanted.places_among(all.size(), list->line()) : wanted.places_in(names, list->line());
    for (Index k = 0; k < x.size(); ++k) {
        x(k) = all(places[k]);
    }
    return x;
}

} // namespace setopt::detail
