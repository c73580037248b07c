#include "support/catch.hpp"

#include <setopt/model/conflict.hpp>
#include <setopt/model/model.hpp>
#include <setopt/model/selection.hpp>
#include <setopt/model/table.hpp>

#include <string>
#include <vector>

namespace names_tests {

using namespace setopt;
using Places = std::vector<Index>;
using Texts = std::vector<std::string>;

TEST_CASE("a list has names, patterns, numbers and ranges", "[model]") {
    Model model;
    for (const char* name : {"a(1,2)", "b(1)", "c", "1", "d"}) {
        model.auxiliary(name);
    }
    model.objective("constant", 1);
    const Constraints<> constraints = model.vector_problem().constraints;
    CHECK(select_columns(constraints, "c, a(1,2),1") == Places{2, 0, 3});
    CHECK(select_columns(constraints, "b(*,a(1,2),*") == Places{1, 0, 2, 3, 4});
    CHECK(select_columns(constraints, "[5, 2-3]") == Places{4, 1, 2});
    CHECK_THROWS_WITH(select_columns(constraints, "6"), mentions("columns 1 to 5"));
    CHECK_THROWS_WITH(select_columns(constraints, "c,(constant)"), mentions("carries the model's constants"));
    CHECK_THROWS_WITH(select_columns(constraints, ""), mentions("no column is listed"));
}

TEST_CASE("decisions are listed by the numbers of their columns", "[model]") {
    Model model;
    for (const char* name : {"a", "b", "c"}) {
        model.objective(name, model.auxiliary(name));
    }
    const SetProblem problem(model.vector_problem(), {2, 1});
    CHECK(select_decisions(problem, "3,b") == Places{0, 1});
    CHECK(select_decisions(problem, "*") == Places{1, 0});
    CHECK_THROWS_WITH(select_decisions(problem, "a"), mentions("there is no decision 'a'"));
    CHECK_THROWS_WITH(select_decisions(problem, "1"), mentions("none of the columns '1' is a decision"));
}

TEST_CASE("suggestions and searches find a part of a name in any case", "[model]") {
    const Texts names = {"co1", "co3", "co4", "Global_CO2_limit#3248", "Biomass_core", "EX_biomass"};
    CHECK_THROWS_WITH(index_of(names, "co2", "row"), mentions("the nearest names are 'Global_CO2_limit#3248', 'co1'"));
    CHECK_THROWS_WITH(index_of(names, "BIOMASS", "row"), mentions("are 'EX_biomass', 'Biomass_core'"));
    CHECK(names_like(names, "biomass") == Places{4, 5});
    CHECK(names_like(names, "co*") == Places{0, 1, 2});
    CHECK(names_like(names, "co2*48") == Places{3});
    CHECK(names_like(names, "wind").empty());
}

TEST_CASE("no two columns of a table have one name", "[model]") {
    Model model;
    const auto flux = model.auxiliary("flux");
    const auto cost = model.decision("cost");
    model.auxiliary("cost (2)");
    model.decision("piece");
    model.objective("flux", flux);
    model.objective("cost", cost + 1);
    const TableColumns all = table_columns(model.vector_problem(), std::nullopt, {"piece"});
    CHECK(all.names == Texts{"flux", "cost", "cost (3)", "cost (2)", "piece", "piece (2)"});
    CHECK(all.entries == Places{1, 2, 3});
    CHECK(table_columns(model.set_problem(), Places{1, 0}).names == Texts{"flux", "cost", "piece", "cost (2)"});
    CHECK_THROWS_WITH(table_columns(model.set_problem(), Places{2}), mentions("the index 2"));
}

TEST_CASE("a conflict is read from the restrictions that stand alone", "[model]") {
    Model model;
    const auto hours = model.auxiliaries("output", 3, {0, std::nullopt});
    for (Index k = 0; k < 3; ++k) {
        model.require("demand_" + std::to_string(k), hours[k] >= 1);
    }
    model.require("co2", hours[0] + hours[1] + hours[2] <= 2);
    model.objective("cost", hours[0]);
    const VectorProblem<> problem = model.vector_problem();
    CHECK(telling_first(problem.constraints, {{true, 0}, {true, 1}, {true, 2}, {true, 3, true}}) ==
          std::vector<Restriction>{{true, 3, true}, {true, 0}, {true, 1}, {true, 2}});
}

} // namespace names_tests
