#include "io/samples.hpp"
#include "support/catch.hpp"

#include <setopt/model/senses.hpp>

#include <string>
#include <vector>

namespace mps_tests {

using io_test::mps;
using io_test::replaced;
using setopt::Rational;
using setopt::Sense;
using Bounds = setopt::Bounds<>;
using Names = std::vector<std::string>;

TEST_CASE("an MPS file gives its matrices, bounds, names, sense and constant") {
    using Exact = setopt::Bounds<Rational>;
    const auto problem = io_test::vector_problem<Rational>(mps);
    CHECK(setopt::Matrix<Rational>(problem.constraints.B) ==
          setopt::Matrix<Rational>{{1, 1, 0, 0}, {1, 0, Rational(-1, 10), 0}, {0, 1, 1, 0}});
    CHECK(problem.P == setopt::Matrix<Rational>{{3, 2, -1, 5}});
    CHECK(problem.constraints.rows == std::vector{Exact::at_most({9, 2}), Exact::at_least(-1), Exact::fixed(2)});
    CHECK(problem.constraints.columns ==
          std::vector{Exact::between(0, 4), Exact::at_least(-1), Exact::free(), Exact::fixed(1)});
    CHECK(problem.sense == Sense::max);
    CHECK(problem.objective_names == Names{"profit"});
    CHECK(problem.constraints.row_names == Names{"cap", "mix", "link"});
    CHECK(problem.constraints.column_names == Names{"x", "y[a,b]", "z", "(constant)"});
    CHECK(io_test::read(mps).warnings.empty());
}

TEST_CASE("the forms of MPS that programs write are read alike") {
    const auto [from, to] = GENERATE(table<std::string, std::string>({
        {"OBJSENSE\n MAX", "OBJSENSE MAX"},
        {"OBJSENSE\n MAX", "objsense\nMaximize"},
        {"NAME sample\nOBJSENSE\n MAX", "*SENSE:Maximize\nNAME"},
        {"NAME sample\n", "* no name\n"},
        {"ROWS\n", "OBJNAME\n profit\nROWS\n"},
        {" rhs ", " "},
        {" rhs ", "RHS "},
        {" b ", " "},
        {" FR b z", " FR b z 0"},
        {" FR b z", " MI b z\n PL b z"},
        {" FR b z", " LO b z -1e30\n UP b z Infinity"},
        {" x mix 1\n", " x mix 1 $ a remark\n* another\n"},
        {" E link\n", "LAZYCONS\n E link\n"},
        {" E link\n", "LAZYCONS 2\n E link\n"},
        {" G mix\n", "DELAYEDROWS\n G mix\nMODELCUTS\n"},
        {"\n", " $ a remark\n"},
        {"\n", "\n$ a remark\n"},
        {" FR b z", " FR z $free"},
        {"4.5", "0.45D+01"},
        {" FR b z", " LO b z -1.79769313486232e+308"},
        {"BOUNDS\n", "RANGES\nSOS\nBOUNDS\n"},
        {"\n ", "\n\t"},
        {"\n", "\r\n"},
    }));
    CHECK(io_test::rewritten<Rational>(replaced(mps, from, to)) == io_test::rewritten<Rational>(mps));
}

TEST_CASE("names in the fixed form may hold blanks") {
    const std::string fixed =
        "NAME          A PLAN\nROWS\n N  COST\n G  ROW 1\nCOLUMNS\n"
        "    MY X      COST                2.   ROW 1               .5\n"
        "RHS\n              ROW 1                3\nBOUNDS\n UP           MY X                 9\nENDATA\n";
    const auto problem = io_test::vector_problem(fixed);
    CHECK(problem.constraints.column_names == Names{"MY X"});
    CHECK(problem.constraints.row_names == Names{"ROW 1"});
    CHECK(problem.constraints.B.coeff(0, 0) == 0.5);
    CHECK(problem.constraints.rows[0] == Bounds::at_least(3));
    CHECK(problem.constraints.columns[0] == Bounds::between(0, 9));
    CHECK_THROWS_WITH(io_test::read(replaced(fixed, "  3\n", "  3000\n")), mentions("line 8: '000' stands outside"));
}

TEST_CASE("a blank name in the fixed form repeats that of the card before") {
    const std::string text = "NAME\nROWS\n N  COST\n G  A\n G  B\nCOLUMNS\n"
                             "    X         COST                2.\n"
                             "              A                   3.   B                   4. $ two\n"
                             "    Y         A                   5.\n"
                             "              COST                6.\n"
                             "RHS\n    ONE       A                   1.\n"
                             "    TWO       A                   7.\n"
                             "              B                   8.\n"
                             "BOUNDS\n UP ONE       X                   9.\n"
                             " UP           Y                  10.\n"
                             " UP TWO       X                  11.\n"
                             " LO           Y                   1.\nENDATA\n";
    const auto problem = io_test::vector_problem(text);
    CHECK(problem.P == setopt::Matrix<>{{2, 6}});
    CHECK(setopt::Matrix<>(problem.constraints.B) == setopt::Matrix<>{{3, 5}, {4, 0}});
    CHECK(problem.constraints.rows == std::vector{Bounds::at_least(1), Bounds::at_least(0)});
    CHECK(problem.constraints.columns == std::vector{Bounds::between(0, 9), Bounds::between(0, 10)});
    CHECK_THROWS_WITH(io_test::read(replaced(text, "    X         COST", "              COST")),
                      mentions("line 7: a line of COLUMNS is"));
}

TEST_CASE("a name may start with a dollar sign") {
    const std::string text = replaced(replaced(replaced(mps, " z", " $z"), " mix", " $mix"), " rhs", " $rhs");
    CHECK(io_test::rewritten(text) == io_test::rewritten(mps));
}

TEST_CASE("a column may stand only under BOUNDS") {
    const std::string text = replaced(mps, "ENDATA", " UP b spare 7\n FR b idle\nENDATA");
    const auto constraints = io_test::vector_problem(text).constraints;
    CHECK(constraints.column_names == Names{"x", "y[a,b]", "z", "spare", "idle", "(constant)"});
    CHECK(constraints.columns[3] == Bounds::between(0, 7));
    CHECK(constraints.columns[4] == Bounds::free());
    CHECK_THAT(io_test::only_warning(text), mentions("line 23: the column 'spare' is not listed under COLUMNS"));
}

TEST_CASE("a range goes the way that the row's type and its sign say, in decimals") {
    const auto rows_with = [](const std::string& ranges) {
        return io_test::vector_problem(replaced(mps, "BOUNDS", "RANGES\n" + ranges + "\nBOUNDS")).constraints.rows;
    };
    CHECK(rows_with(" r cap -4.4 mix 1.1\n r link 0.5") ==
          std::vector{Bounds::between(0.1, 4.5), Bounds::between(-1, 0.1), Bounds::between(2, 2.5)});
    CHECK(rows_with(" r link -0.5")[2] == Bounds::between(1.5, 2));
    CHECK(rows_with(" r link 1e30")[2] == Bounds::at_least(2));
}

TEST_CASE("each type of bound has its meaning") {
    const auto [cards, bounds] = GENERATE(table<std::string, Bounds>({
        {"FX b x 2", Bounds::fixed(2)},
        {"MI b x", Bounds::free()},
        {"UP b x 3\n MI b x", Bounds::at_most(3)},
        {"UP b x -3", Bounds::at_most(-3)},
        {"UP b x -3\n LO b x 0", Bounds::between(0, -3)},
        {"UP b x 0", Bounds::fixed(0)},
        {"BV b x", Bounds::between(0, 1)},
        {"LI b x 2", Bounds::at_least(2)},
        {"UI b x 7", Bounds::between(0, 7)},
    }));
    CHECK(io_test::vector_problem(replaced(mps, "UP b x 4", cards), {.relax = true}).constraints.columns[0] == bounds);
}

TEST_CASE("integer markers are relaxed with a warning, and without bounds they mean binary") {
    const std::string marked = replaced(replaced(mps, " x profit", " m 'MARKER' 'INTORG'\n x profit"), " z profit",
                                        " m 'MARKER' 'INTEND'\n z profit");
    CHECK_THAT(io_test::only_warning(marked, {.relax = true}), mentions("integrality is dropped for 'x' and 1 more"));
    const auto columns =
        io_test::vector_problem(replaced(marked, " UP b x 4\n", ""), {.relax = true}).constraints.columns;
    CHECK(columns[0] == Bounds::between(0, 1));
    CHECK(columns[1] == Bounds::at_least(-1));
}

TEST_CASE("further N rows are objectives in a .mop file, or if they have weights") {
    const std::string two = replaced(mps, " G mix", " N mix");
    CHECK(io_test::vector_problem(two).P.rows() == 1);
    CHECK_THAT(io_test::only_warning(two), mentions("line 7: the N row 'mix' is no objective"));
    const auto mop = std::get<0>(io_test::read(two, {}, "model.MOP.gz").problem);
    CHECK(mop.P == setopt::Matrix<>{{3, 2, -1, 5}, {1, 0, -0.1, 1}});
    const std::string weighted =
        replaced(replaced(two, " N mix", " N mix 0 -1 0 0"), " N profit", " N profit 0 1 1e-6 0");
    CHECK(io_test::vector_problem(weighted).P == mop.P);
    CHECK(senses_of(io_test::vector_problem(weighted)) == std::vector{Sense::max, Sense::min});
    CHECK(io_test::read(weighted).warnings.empty());
    CHECK_THAT(io_test::only_warning(replaced(replaced(weighted, " 0 -1 ", " 2 -1 "), " 0 1 ", " 1 3 ")),
               mentions("priorities and weights"));
    CHECK(io_test::vector_problem(replaced(two, "ROWS", "OBJNAME mix\nROWS")).objective_names == Names{"mix"});
}

TEST_CASE("what an MPS file leaves doubtful is warned of") {
    const auto [from, to, warning] = GENERATE(table<std::string, std::string, std::string>({
        {"UP b x 4", "UP b x -4", "line 20: 'x' has a negative upper bound"},
        {"LO b y[a,b] -1", "LO b x 5", "line 21: the lower bound of 'x'"},
        {" rhs mix", " other mix", "line 18: only this section's first set, 'rhs', is read"},
        {" rhs profit", " profit", "line 18: the set 'rhs' is read as one with the nameless set"},
        {"BOUNDS", "RANGES\n r profit 1\nBOUNDS", "line 20: the range of the N row 'profit' is ignored"},
        {"NAME", "* Non-zeros:  6\nNAME", "GLPK, which wrote this file, takes it as the constant itself"},
        {"ENDATA\n", "ENDATA\nIMPORTANCES\nx 1\n", "line 24: the text after ENDATA is ignored"},
        {" N profit", " L profit", "the model has no objective"},
    }));
    CHECK_THAT(io_test::only_warning(replaced(mps, from, to)), mentions(warning));
}

TEST_CASE("a wrong or unsupported MPS file is refused with the file, the line and the cause") {
    const auto [from, to, message] = GENERATE(table<std::string, std::string, std::string>({
        {" MAX", " MOST", "line 3: OBJSENSE takes MIN or MAX"},
        {" G mix", " X mix", "line 7: unknown type of row 'X'"},
        {" G mix", " G cap", "line 7: a duplicate of the row 'cap'"},
        {" x mix 1", " x mux 1", "line 11: the row 'mux' is not listed"},
        {" x mix 1", " x cap 1", "line 11: a duplicate of the entry in line 10"},
        {" x mix 1", " x mix", "line 11: a line of COLUMNS is"},
        {"-0.1", "-0,1", "line 14: '-0,1' holds a comma"},
        {"-0.1", "nan", "line 14: 'nan' is not a finite number"},
        {"link 2", "cap 2", "line 18: a duplicate: the row 'cap'"},
        {"link 2", "link 1e30", "line 18: a lower bound is +infinity"},
        {"UP b x 4", "UP b x", "line 20: 'x' is not a number"},
        {"UP b x 4", "UB b x 4", "line 20: a bound starts with"},
        {"UP b x 4", "SC b x four", "line 20: 'four' is not a number"},
        {"BOUNDS", "LIMITS", "line 19: 'LIMITS' is no section"},
        {"ENDATA", "QUADOBJ\n x z 2\nENDATA", "line 24: there is a quadratic objective at 'x'"},
        {"ENDATA", "QCMATRIX cap\n x z 2\nENDATA", "line 23: there is a quadratic constraint at 'cap'"},
        {"ENDATA", "SOS\n S1 SOS pick 1\n x 1\nENDATA", "line 24: there is a special ordered set (SOS) at 'pick'"},
        {"ENDATA", "INDICATORS\n IF cap x 1\nENDATA", "line 24: there is an indicator constraint at 'cap'"},
        {"ENDATA\n", "ENDATA\nQMATRIX\n", "line 24: more data follows ENDATA"},
        {"ENDATA\n", "", "line 22: the file may be cut short"},
        {"ROWS\n", "OBJNAME cap\nROWS\n", "line 4: OBJNAME names 'cap', which is no N row"},
    }));
    CHECK_THROWS_WITH(io_test::read(replaced(mps, from, to), {.relax = true}), mentions("sample, " + message));
}

} // namespace mps_tests
