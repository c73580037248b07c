#include "io/samples.hpp"
#include "support/catch.hpp"

#include <setopt/model/senses.hpp>

#include <string>
#include <vector>

namespace lp_format_tests {

using io_test::lp;
using io_test::replaced;
using setopt::Rational;
using setopt::Sense;
using Bounds = setopt::Bounds<>;
using Names = std::vector<std::string>;

TEST_CASE("the forms of the LP format that programs write give the same model as MPS") {
    const auto [from, to] = GENERATE(table<std::string, std::string>({
        {"\n", "\r\n"},
        {"\\ a comment\nMaximize\n profit:", "max: profit:"},
        {"Maximize\n profit: 3 x", "MAXIMUM\n\nprofit:\n+3.0e0 x\n"},
        {"3 x + 2 y[a,b] - z + 5", "2+3x+2*y[a,b]-z+3"},
        {"Subject To", "s.t."},
        {"Subject To\n", "  such that "},
        {"\n ", "\n"},
        {"\n", "\n  "},
        {"x + y[a,b] <= 4.5", "0.1 x + 0.2 x + y[a,b] + 0.7 x =< 9/2"},
        {"x + y[a,b] <= 4.5", "4.5 >= x + y[a,b]"},
        {"x + y[a,b] <= 4.5", "-inf <= x + y[a,b] < 4.5"},
        {"- 0.1 z >= -1", "\\ a remark\n + -.1 z\n=> - 1"},
        {" link:", "Lazy Constraints\n link:"},
        {"x <= 4", "0 <= x <= 4"},
        {"y[a,b] >= -1", "-1 <= y[a,b] <= +Infinity"},
        {"z free", "-1e30 <= z"},
        {"z free", "z >= -inf"},
        {"Subject To", "SubjectTo"},
        {" link:", "Delayed Rows\n link:"},
        {" link:", "Model Cuts\n link::"},
        {"Bounds", "Bounds:"},
        {"Bounds\n x <= 4", "Bounds:\n 0 <= x <= 4\nBounds:"},
        {"Bounds", "General:\nBounds:"},
        {"z free", "-1.79769313486232e+308 <= z <= 1.79769313486232e+308"},
        {"End", "bin\ngen\nsemi-continuous\nsos\nend"},
    }));
    CHECK(io_test::rewritten<Rational>(replaced(lp, from, to)) == io_test::rewritten<Rational>(io_test::mps));
    CHECK(io_test::rewritten(replaced(lp, from, to)) == io_test::rewritten(io_test::mps));
}

TEST_CASE("a variable may be called like a keyword") {
    const std::string name = GENERATE("gen", "bin", "max", "bound", "semi", "end", "st", "bins", "subject", "model");
    const std::string text = replaced(replaced(lp, "mix: x - 0.1 z", "z - 1.1 z + x"), " z", " " + name);
    CHECK(io_test::rewritten<Rational>(text) == io_test::rewritten<Rational>(lp));
    CHECK(io_test::vector_problem("Minimize\n cost:\n  gen\nSubject To\n gen >= 1\nEnd").P == setopt::Matrix<>{{1}});
}

TEST_CASE("names keep their brackets, and in Gurobi's files their signs") {
    const std::string text = "Minimize\n flow[a-b,2020-01-01] + p(x:y) + wind-farm\nEnd\n";
    CHECK(io_test::vector_problem(text).constraints.column_names ==
          Names{"flow[a-b,2020-01-01]", "p(x:y)", "wind", "farm"});
    CHECK(io_test::vector_problem("\\ LP format - for model browsing.\n" + text).constraints.column_names.back() ==
          "wind-farm");
    CHECK(io_test::vector_problem("Minimize\n open(: a[+b\nEnd").constraints.column_names == Names{"a[", "b"});
    CHECK(io_test::vector_problem("Minimize\n K\xF6ln + Z\xC3\xBCrich\nEnd").constraints.column_names ==
          Names{"K\xC3\xB6ln", "Z\xC3\xBCrich"});
}

const std::string pulp = "\\* plan *\\\nMaximize\nOBJ: ";
const std::string gurobi = "\\ LP format - for model browsing.\nMaximize\n OBJ: ";
const std::string by_hand = "Maximize\n OBJ: ";

TEST_CASE("names may start with a digit in the files of PuLP and Gurobi") {
    const std::string start = GENERATE(pulp, gurobi);
    const auto [a, b] =
        GENERATE(table<std::string, std::string>({{"1_x", "2_x"}, {"1st", "2nd"}, {"1a", "2a"}, {"1e5x", "0.5l"}}));
    const auto problem = io_test::vector_problem(start + a + " + " + b + "\nSubject To\n2pg: " + a + " <= 3\nc: - " +
                                                 b + " >= -4\nBounds\n 1 <= " + b + "\nEnd\n");
    CHECK(problem.constraints.column_names == Names{a, b});
    CHECK(problem.constraints.row_names == Names{"2pg", "c"});
    CHECK(problem.P == setopt::Matrix<>{{1, 1}});
    CHECK(setopt::Matrix<>(problem.constraints.B) == setopt::Matrix<>{{1, 0}, {0, -1}});
    CHECK(problem.constraints.columns[1] == Bounds::at_least(1));
}

TEST_CASE("in other files a word such as 2x is a term, unless no term is written so") {
    const auto [terms, names] = GENERATE(table<std::string, Names>({
        {"2x + 3y", {"x", "y"}},
        {"2_x + _x", {"_x"}},
        {"1_x + 2_x", {"1_x", "2_x"}},
        {"1st + 3 2nd", {"1st", "2nd"}},
    }));
    const auto problem = io_test::vector_problem(by_hand + terms + "\nSubject To\n 3rd: >= -1\nEnd");
    CHECK(problem.constraints.column_names == names);
    CHECK(problem.constraints.row_names == Names{"3rd"});
}

TEST_CASE("a word that may be a name or a term is refused") {
    const std::string text =
        GENERATE(pulp + "x + 2x", gurobi + "x + 2x", pulp + "2x\nSubject To\nc: 3x <= 1", by_hand + "1_y + 2x + x");
    CHECK_THROWS_WITH(io_test::read(text + "\nEnd"), mentions("'2x' may be a name") && mentions("a multiple of 'x'"));
    CHECK(io_test::vector_problem(pulp + "x + 3 2x\nEnd").constraints.column_names == Names{"x", "2x"});
}

TEST_CASE("a name that is a number is not silently taken for a constant") {
    const std::string start = GENERATE(pulp, gurobi);
    CHECK_THROWS_WITH(io_test::read(start + "1 + 2\nSubject To\nc: 1 <= 3\nd: 2 <= 4\nEnd"),
                      mentions("a number stands alone on the left side"));
    CHECK_THAT(io_test::only_warning(pulp + "x + 2\nEnd"), mentions("line 3: a number in the objective"));
}

TEST_CASE("a keyword ends a list of integers") {
    const auto columns_after = [](const std::string& lists) {
        const std::string text = "Minimize\n n + x + bin\nBounds\n x <= 7\nGeneral\n n\n" + lists + "\nEnd";
        return io_test::vector_problem(text, {.relax = true}).constraints.columns;
    };
    const Bounds open = Bounds::at_least(0);
    CHECK(columns_after("Gens\n x\nInts\n x") == std::vector{open, Bounds::between(0, 7), open});
    for (const std::string keyword : {"Bins", "bin", "Binary:", "gen\nbin"}) {
        CHECK(columns_after(keyword + "\n x") == std::vector{open, Bounds::between(0, 1), open});
    }
    for (const std::string keyword : {"Partial integers", "p.i."}) {
        CHECK_THROWS_WITH(columns_after(keyword + "\nx"), mentions("a partial integer variable at 'x'"));
    }
}

TEST_CASE("a list of integers is warned of if it has a new name, or if programs bound it differently") {
    const auto first_warning = [](const std::string& list) {
        return io_test::read("Minimize\n x\n" + list + "\nEnd", {.relax = true}).warnings.at(0);
    };
    CHECK_THAT(first_warning("General\n x\nDiscrete\n x"), mentions("line 5: 'Discrete' first appears in a list"));
    CHECK_THAT(first_warning("Integers\n x"), mentions("line 4: 'x' gets no upper bound"));
}

TEST_CASE("a keyword with a colon is a header or a label, as its layout and the next line say") {
    const std::string start = "Minimize:\n x\nSubject To:\n c: x + y >= -10\n";
    for (const std::string section : {"Bounds:\n -5 <= x <= 5", "Bounds: -5 <= x <= 5", "Bounds:\n y free\n x >= -5"}) {
        const auto problem = io_test::vector_problem(start + section + "\nEnd");
        CHECK(problem.constraints.columns[0].lower == -5.0);
        CHECK(problem.constraints.row_names == Names{"c"});
    }
    CHECK(io_test::vector_problem(start + "bounds:\n x + y <= 5\ngen:\n x <= 2\nEnd").constraints.row_names ==
          Names{"c", "bounds", "gen"});
    CHECK_THAT(io_test::only_warning(start + " bound: x >= -5\nEnd"), mentions("line 5: 'bound' is taken as the name"));
}

TEST_CASE("a constraint may be a range, may be empty, and may hold a constant") {
    const auto problem =
        io_test::vector_problem("min\n x\nst\n 3 >= x >= -2\n none: >= -1\n 0 >= -4\n + x + 2 <= 9\nend");
    CHECK(problem.constraints.rows ==
          std::vector{Bounds::between(-2, 3), Bounds::at_least(-1), Bounds::at_least(-4), Bounds::at_most(9)});
    CHECK(setopt::Matrix<>(problem.constraints.B) == setopt::Matrix<>{{1, 0}, {0, 0}, {0, 0}, {1, 2}});
    CHECK(problem.objective_names == Names{"obj"});
}

TEST_CASE("several objectives have their weights' signs, and other parameters draw one warning") {
    const std::string start = GENERATE("", "\\ LP format - for model browsing.\n");
    const std::string text = start +
                             "Maximize multi-objectives\n a: Priority=0 Weight=1 AbsTol=1e-06 RelTol=0\n  x + 2\n"
                             " b: Weight=-1\n  - x + y\n c:\n  y\nSubject To\n x + y <= 1\nEnd\n";
    const auto problem = io_test::vector_problem(text);
    CHECK(problem.P == setopt::Matrix<>{{1, 0, 2}, {-1, 1, 0}, {0, 1, 0}});
    CHECK(problem.objective_names == Names{"a", "b", "c"});
    CHECK(senses_of(problem) == std::vector{Sense::max, Sense::min, Sense::max});
    CHECK(io_test::read(text).warnings.empty());
    CHECK_THAT(io_test::only_warning(replaced(replaced(text, "Priority=0", "Priority=2"), "=-1", "=-0.5")),
               mentions("priorities and weights"));
}

TEST_CASE("binaries lie between 0 and 1 once they are relaxed") {
    const std::string text = replaced(lp, "End", "Binaries\n x z\nGenerals\n y[a,b]\nEnd");
    const auto columns = io_test::vector_problem(text, {.relax = true}).constraints.columns;
    CHECK(columns == std::vector{Bounds::between(0, 1), Bounds::at_least(-1), Bounds::between(0, 1), Bounds::fixed(1)});
    CHECK_THAT(io_test::only_warning(text, {.relax = true}),
               mentions("line 13: integrality is dropped for 'x' and 2 more"));
}

TEST_CASE("what an LP file leaves doubtful is warned of") {
    CHECK_THAT(io_test::only_warning(replaced(lp, "x <= 4\n", "x <= -4\n")),
               mentions("line 9: the lower bound of 'x' (0 unless"));
    CHECK_THAT(io_test::only_warning(replaced(lp, " + 5", "\n\\* constant term = 5 *\\")),
               mentions("line 4: the objective's constant"));
    for (const std::string terms : {"", "0 x", "5"}) {
        const std::string text = replaced(lp, "3 x + 2 y[a,b] - z + 5", terms);
        CHECK_THAT(io_test::only_warning(text), mentions("line 3: the objective 'profit' is empty"));
        CHECK(io_test::read(text, {{{"x"}}}).warnings.empty());
    }
}

TEST_CASE("a wrong or unsupported LP file is refused with the file, the line and the cause") {
    const auto [from, to, message] = GENERATE(table<std::string, std::string, std::string>({
        {"Maximize", "Maximal", "line 2: found 'Maximal' where Minimize or Maximize should be"},
        {"- z + 5", "z", "line 3: found 'z' where +, - or 'Subject To' should be"},
        {"+ 5", "\n loss: x", "line 4: the label 'loss' follows the objective"},
        {"+ 5", "+ 5;\n c: x;", "line 4: the objective ends with ';', as in lp_solve's own format"},
        {"= 2", "= S2", "line 7: the constraint 'link' is a special ordered set"},
        {"x <= 4\n", "x <= 1e-400\n", "line 9: '1e-400' is outside the range of doubles"},
        {"+ 5", "+ [ x ^ 2 ] / 2", "line 3: the objective 'profit' is quadratic"},
        {"0.1 z", "x * z", "line 6: the constraint 'mix' is quadratic"},
        {"0.1 z", "0,1 z", "line 6: '0,1' holds a comma"},
        {"0.1 z", "nan z", "line 6: 'nan' is not a finite number"},
        {"0.1 z", "1 000 z", "line 6: found '000' where <=, >= or = should be"},
        {">= -1\n link", ">= z\n link", "line 6: found 'z' where a number should be"},
        {"= 2", "= 2 x", "line 7: unexpected 'x' after a constraint"},
        {"= 2", "= 1 -> x <= 3", "line 7: the constraint 'link' is an indicator constraint"},
        {"x <= 4\n", "1 <= x >= 4\n", "line 9: a range needs <= on both sides"},
        {"x <= 4\n", "x >= inf\n", "line 9: a lower bound is +infinity"},
        {"End", "Semi-Continuous\n z <= 3\nEnd", "line 13: found '<=' where a variable should be"},
        {"End", "SOS\n pick: S1 :: x:1 z:2\nEnd", "line 13: there is a special ordered set (SOS) at 'pick'"},
        {"End", "General Constraints\n top: x = MAX ( z , 1 )\nEnd", "line 13: there is a general constraint at 'top'"},
        {"Bounds", "Minimize\n x\nBounds", "line 8: a second objective section"},
        {"End\n", "End\n x >= 1\n", "line 13: more data follows End"},
        {"End\n", "", "line 11: the file may be cut short"},
    }));
    CHECK_THROWS_WITH(io_test::read(replaced(lp, from, to)), mentions("sample, " + message));
}

TEST_CASE("objectives, rows and variables can be chosen as objectives, each with its sense") {
    const auto problem =
        io_test::vector_problem(lp, {{{"mix", Sense::min}, {"profit", Sense::max}, {"z", Sense::max}}});
    CHECK(problem.P == setopt::Matrix<>{{1, 0, -0.1, 0}, {3, 2, -1, 5}, {0, 0, 1, 0}});
    CHECK(problem.objective_names == Names{"mix", "profit", "z"});
    CHECK(senses_of(problem) == std::vector{Sense::min, Sense::max, Sense::max});
    CHECK(problem.constraints.rows.size() == 3);
    CHECK(io_test::vector_problem(lp, {{{"x"}}}).constraints.column_names == Names{"x", "y[a,b]", "z"});
    CHECK_THROWS_WITH(io_test::read(lp, {{{"Profits"}}}), mentions("'Profits'; the nearest names are 'profit', "));
    CHECK_THROWS_WITH(io_test::read(io_test::vlp, {{{"x"}}}), mentions("has no names"));
}

TEST_CASE("a model in a format that is not read is called by its name") {
    const auto [text, message] = GENERATE(table<std::string, std::string>({
        {"<?xml version=\"1.0\"?>\n<sbml level=\"3\"/>", "in SBML, which is not read; load it with cobrapy"},
        {R"({"metabolites": [], "reactions": [], "version": "1"})", "setopt.from_cobra"},
        {"<osil/>", "this is XML"},
        {"/* Objective function */\nmax: +3 x;", "lp_solve's format"},
    }));
    CHECK_THROWS_WITH(io_test::read(text), mentions(message));
    CHECK_THROWS_WITH(io_test::read(text, {{{"growth"}}}), mentions(message));
}

TEST_CASE("a name that both a row and a variable have needs a prefix") {
    const std::string text = replaced(lp, "mix:", "z:");
    CHECK_THROWS_WITH(io_test::read(text, {{{"z"}}}), mentions("write row:z or column:z"));
    CHECK(io_test::vector_problem(text, {{{"row:z"}, {"column:z"}}}).P == setopt::Matrix<>{{1, 0, -0.1}, {0, 0, 1}});
    CHECK_THROWS_WITH(io_test::read(replaced(lp, "mix:", "cap:"), {{{"cap"}}}),
                      mentions("more than one row is called 'cap'"));
}

} // namespace lp_format_tests
