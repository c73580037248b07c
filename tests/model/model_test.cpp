#include "support/catch.hpp"

#include <setopt/model/model.hpp>
#include <setopt/model/names.hpp>

#include <limits>

using namespace setopt;

TEMPLATE_TEST_CASE("A model turns expressions into rows, bounds and objectives", "[model]", double, Rational) {
    using Range = Bounds<TestType>;
    Model<TestType> model;
    const auto z = model.auxiliary("z", Range::at_least(1));
    const auto x = model.decisions("x", 2, {0, 5});
    model.require("mixed", 2 * x[0] - z / 2 + 1 <= 7 - x[1] * 3);
    model.require("reversed", 4 <= sum(x));
    model.require("cancels", x[0] + z == z - x[0] + 2);
    model.require("range", {-x[1] + 1, {-2, 3}});
    model.objective("first", x[0] + x[0]);
    model.objective("second", z);
    model.set_sense(Sense::max);

    const SetProblem<TestType> problem = model.set_problem();
    const auto& [B, rows, columns, row_names, column_names] = problem.relaxation().constraints;
    CHECK(Matrix<TestType>(B) == Matrix<TestType>{{TestType(-1) / 2, 2, 3}, {0, -1, -1}, {0, 2, 0}, {0, 0, -1}});
    CHECK(B.nonZeros() == 7);
    CHECK(rows == std::vector{Range::at_most(6), Range::at_most(-4), Range::fixed(2), Range::between(-3, 2)});
    CHECK(columns == std::vector{Range::at_least(1), Range::between(0, 5), Range::between(0, 5)});
    CHECK(problem.relaxation().P == Matrix<TestType>{{0, 2, 0}, {1, 0, 0}});
    CHECK(problem.relaxation().sense == Sense::max);
    CHECK(problem.decisions() == std::vector<Index>{1, 2});
    CHECK(row_names == std::vector<std::string>{"mixed", "reversed", "cancels", "range"});
    CHECK(column_names == std::vector<std::string>{"z", "x[0]", "x[1]"});
    CHECK(problem.relaxation().objective_names == std::vector<std::string>{"first", "second"});
}

TEMPLATE_TEST_CASE("Values are read back by variable", "[model]", double, Rational) {
    Model<TestType> model;
    const auto z = model.auxiliary("z");
    const auto x = model.decision("x");
    model.objective("shifted", x - z + 5);

    const VectorProblem<TestType> problem = model.vector_problem();
    CHECK(problem.P == Matrix<TestType>{{-1, 1, 5}});
    CHECK(problem.constraints.columns.back() == Bounds<TestType>::fixed(1));

    const Vector<TestType> decision = Vector<TestType>::Constant(1, 7);
    CHECK(model.value(2 * x + 1, decision) == 15);
    CHECK_THROWS_WITH(model.value(z, decision), mentions("\"z\" is auxiliary"));
    CHECK_THROWS_WITH(model.value(x, Vector<TestType>(2)), mentions("x has 2 entries"));

    SparseVector<TestType> point(3);
    point.insert(0) = 4;
    CHECK(model.value(z - x, point) == 4);
    CHECK_THROWS_AS(model.value(z, SparseVector<TestType>(2)), InputError);
}

TEST_CASE("An expression can be added to itself", "[model]") {
    Model model;
    Expression<> twice = model.decision("x") + 1;
    for (int i = 0; i < 3; ++i) {
        twice += twice;
    }
    CHECK(model.value(twice, Vector<>::Ones(1)) == 16);
}

TEST_CASE("A model refuses variables that are not its own", "[model]") {
    Model original;
    const auto shared = original.decision("shared");
    Model copy = original;
    const auto foreign = original.decision("later");
    CHECK_THROWS_WITH(copy.require("row", foreign >= 0), mentions("\"row\" uses a variable of another model"));
    copy.decision("later");
    CHECK_THROWS_WITH(copy.objective("cost", foreign), mentions("another model"));
    CHECK_THROWS_WITH(copy.value(foreign, Vector<>::Ones(2)), mentions("another model"));
    CHECK_NOTHROW(copy.require("row", shared >= 0));
}

TEST_CASE("A model names what is wrong, and stays as it was", "[model]") {
    const double nan = std::numeric_limits<double>::quiet_NaN();
    const double infinity = std::numeric_limits<double>::infinity();
    Model model;
    const auto x = model.decision("x[1]");
    CHECK_THROWS_WITH(model.set_problem(), mentions("no objective"));
    model.require("row", x >= 0);
    model.objective("cost", x);

    CHECK_THROWS_WITH(model.auxiliaries("x", 3), mentions("already has the variable \"x[1]\""));
    CHECK_THROWS_WITH(model.require("row", x <= 1), mentions("already has the constraint \"row\""));
    CHECK_THROWS_WITH(model.objective("cost", x), mentions("already has the objective \"cost\""));
    CHECK_THROWS_WITH(model.decision(""), mentions("needs a name"));
    CHECK_THROWS_WITH(model.decisions("y", -1), mentions("negative"));
    CHECK_THROWS_WITH(model.decision("y", {0, infinity}), mentions("\"y\" has a bound"));
    CHECK_THROWS_WITH(model.require("bad", nan * x <= 1), mentions("coefficient for variable \"x[1]\""));
    CHECK_THROWS_WITH(model.require("bad", x <= infinity), mentions("\"bad\" has a constant"));
    CHECK_THROWS_WITH(x / 0, mentions("by zero"));

    const VectorProblem<> problem = model.vector_problem();
    CHECK(problem.constraints.B.rows() == 1);
    CHECK(problem.P.size() == 1);

    model.set_cone(Cone<>::orthant(2));
    CHECK_THROWS_WITH(model.set_problem(), mentions("cone has 2 dimensions"));
}

TEST_CASE("Objectives may have senses of their own", "[model]") {
    Model model;
    const auto x = model.decision("x", {0, 1});
    model.maximize("gain", x);
    CHECK(model.vector_problem().sense == Sense::max);
    model.objective("cost", x);
    CHECK(senses_of(model.vector_problem()) == std::vector{Sense::max, Sense::min});
    CHECK(model.vector_problem().P == Matrix<>{{1}, {1}});
    model.set_cone(Cone<>::orthant(2));
    CHECK_THROWS_WITH(model.vector_problem(), mentions("its own cone"));
}

TEST_CASE("Variables are found by names and patterns", "[model]") {
    Model model;
    for (const char* name : {"cap[0]", "cap[1]", "use_cap", "a*b", "aab"}) {
        model.auxiliary(name);
    }
    model.objective("constant", 1);
    const Constraints<> constraints = model.vector_problem().constraints;
    CHECK(columns_named(constraints, "cap*") == std::vector<Index>{0, 1});
    CHECK(columns_named(constraints, "*ca*p*") == std::vector<Index>{0, 1, 2});
    CHECK(columns_named(constraints, "cap[1]") == std::vector<Index>{1});
    CHECK(columns_named(constraints, "a*b") == std::vector<Index>{3});
    CHECK(columns_named(constraints, "*").size() == 5);
    CHECK_THROWS_WITH(columns_named(constraints, "aa*ab"), mentions("there is no variable 'aa*ab'"));
    CHECK_THROWS_WITH(columns_named(constraints, "Cap"), mentions("the nearest names are 'cap[0]', 'cap[1]'"));
}
