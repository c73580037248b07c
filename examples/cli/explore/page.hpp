#pragma once

#include <setopt/io/result_json.hpp>
#include <setopt/model/senses.hpp>

#include <nlohmann/json.hpp>

#include <filesystem>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

inline std::string dumped(const nlohmann::json& json) {
    return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

template <class Problem, class Answer>
std::string json_of(const Problem& problem, const Answer& answer) {
    std::ostringstream text;
    setopt::io::write_json(text, problem, answer);
    return std::move(text).str();
}

/// The JSON result, with what else the page needs to know.
template <class Problem, class Result>
std::string page_data(const std::string& file, const Problem& problem, const Result& result,
                      const std::string& title = "") {
    nlohmann::json about{{"title", title.empty() ? std::filesystem::path(file).filename().string() : title}};
    const auto describe = [&](const auto& own) {
        about["hasIntegers"] = !own.constraints.is_continuous();
        for (const setopt::Sense sense : senses_of(own).value_or(std::vector<setopt::Sense>())) {
            about["senses"].push_back(sense == setopt::Sense::min ? 1 : -1);
        }
    };
    if constexpr (requires { result.reached_by; }) {
        about["reachedBy"] = result.reached_by;
        describe(problem.relaxation());
        const auto side = [](const auto& bound) {
            return bound ? nlohmann::json(static_cast<double>(*bound)) : nullptr;
        };
        for (const setopt::Index column : problem.decisions()) {
            const auto& [lower, upper] = problem.relaxation().constraints.columns[column];
            about["limits"].push_back({side(lower), side(upper)});
        }
    } else {
        describe(problem);
    }
    return R"({"about": )" + dumped(about) + R"(, "result": )" + json_of(problem, result) + "}";
}

/// The files of page/ as one text. With the data "null", the page asks its server.
std::string page_with(std::string_view data);

} // namespace cli
