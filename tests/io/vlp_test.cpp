#include "io/samples.hpp"
#include "support/catch.hpp"

#include <string>

using io_test::replaced;
using setopt::Rational;

TEST_CASE("a .vlp file gives its matrices, bounds, cone and c") {
    using Bounds = setopt::Bounds<Rational>;
    const auto problem = io_test::vector_problem<Rational>(io_test::vlp);
    const setopt::Matrix<Rational> B = problem.constraints.B;
    CHECK(B == setopt::Matrix<Rational>{{Rational(1, 10), 3, 0}, {100, 0, Rational(-7, 2)}, {0, 0, 0}});
    CHECK(problem.P == setopt::Matrix<Rational>{{1, 0, 0}, {0, 1, -1}});
    CHECK(problem.constraints.rows == std::vector{Bounds::at_most(6), Bounds::between(-1, {5, 2}), Bounds::free()});
    CHECK(problem.constraints.columns == std::vector{Bounds::at_least(0), Bounds::free(), Bounds::fixed(1)});
    CHECK(problem.sense == setopt::Sense::max);
    CHECK(problem.cone.value().generators() == setopt::Matrix<Rational>{{1, 1}, {1, 0}});
    CHECK(problem.c.value() == setopt::Vector<Rational>{{4}, {2}});
    CHECK(io_test::read(io_test::vlp).warnings.empty());
}

TEST_CASE("dualcone lists the normals of the cone") {
    const auto problem = io_test::vector_problem(replaced(io_test::vlp, " cone ", " dualcone "));
    CHECK(problem.cone.value().normals() == setopt::Matrix<>{{1, 1}, {1, 0}});
}

TEST_CASE("a cone without generators is {0}, and one without normals is the whole space") {
    const std::string zero = "p vlp min 0 1 0 2 1 cone 0 0\no 1 1 1\nj 1 f\ne\n";
    CHECK(io_test::vector_problem(zero).cone.value().equations().cols() == 2);
    CHECK(io_test::rewritten(zero) == zero);
    CHECK(io_test::vector_problem(io_test::rewritten(replaced(zero, "cone", "dualcone"))).cone.value().lines().cols() ==
          2);
}

TEST_CASE("the x lines of an .slp file give the decisions in their order") {
    const std::string slp = replaced(replaced(io_test::vlp, "p vlp", "p slp"), "\ne\n", "\nx 3\nx 1\ne\n");
    CHECK(io_test::set_problem(slp).decisions() == std::vector<setopt::Index>{2, 0});
    CHECK(io_test::set_problem(io_test::rewritten(slp)).decisions() == std::vector<setopt::Index>{2, 0});
    CHECK_THROWS_WITH(io_test::read(replaced(slp, "x 1", "x 3")), mentions("line 21: a duplicate: line 20"));
}

TEST_CASE("a written problem reads back as the same problem") {
    const std::string expected = "p vlp max 3 3 4 2 3 cone 2 3\nk 1 1 1\nk 2 1 1\nk 1 2 1\nk 1 0 4\nk 2 0 2\n"
                                 "a 1 1 1/10\na 2 1 100\na 1 2 3\na 2 3 -7/2\no 1 1 1\no 2 2 1\no 2 3 -1\n"
                                 "i 1 u 6\ni 2 d -1 5/2\ni 3 f\nj 1 l 0\nj 2 f\nj 3 s 1\ne\n";
    CHECK(io_test::rewritten<Rational>(io_test::vlp) == expected);
    CHECK(io_test::rewritten<Rational>(expected) == expected);
    CHECK(io_test::rewritten<Rational>(io_test::rewritten<double>(io_test::vlp)) == expected);
}

TEST_CASE("a direction c is written with a cone, without which Bensolve refuses it") {
    setopt::VectorProblem<> problem = io_test::vector_problem(io_test::vlp);
    problem.cone.reset();
    std::ostringstream stream;
    setopt::io::write_problem(stream, problem);
    CHECK_THAT(stream.str(), mentions(" cone 2 2\nk 1 1 1\nk 2 2 1\nk 1 0 4\nk 2 0 2\n"));
}

TEST_CASE("what is legal but doubtful in a .vlp file is read with a warning") {
    const auto [from, to, warning] = GENERATE(table<std::string, std::string, std::string>({
        {"3 3 4 2 3", "3 3 0 2 3", "line 2: the count of 'a' entries is given as 0, but the file has 4"},
        {"3 3 4 2 3", "3 3 4 2 999999999999", "the count of 'o' entries"},
        {"cone 2 3", "cone 2 5", "the count of 'k' entries"},
        {"j 2 f\n", "", "column 2 has coefficients but no 'j' line, so it is fixed at 0"},
        {"d -1 2.5", "d 3 2.5", "line 16: the lower bound is above the upper"},
        {"\ne\n", "\ne\nsaved on Monday\n", "line 21: the text after the end line"},
        {"\ne\n", "\ne\nA note on this model\n", "line 21: the text after the end line"},
        {"\ne\n", "\ne end of file\n", "line 20: the text after the end line"},
        {"p vlp", "p slp", "nothing to decide"},
    }));
    const auto warnings = io_test::read(replaced(io_test::vlp, from, to)).warnings;
    REQUIRE(warnings.size() == 1);
    CHECK_THAT(warnings[0], mentions(warning));
}

TEST_CASE("a column without a j line is fixed at 0, and unused ones are not warned of") {
    const std::string wider = replaced(io_test::vlp, "max 3 3", "max 3 4");
    CHECK(io_test::vector_problem(wider).constraints.columns[3] == setopt::Bounds<>::fixed(0));
    CHECK(io_test::read(wider).warnings.empty());
}

TEST_CASE("a wrong .vlp file is refused with the file, the line and the cause") {
    const auto [from, to, message] = GENERATE(table<std::string, std::string, std::string>({
        {"0.1", "0,1", "line 4: '0,1' holds a comma"},
        {"0.1", "NaN", "line 4: 'NaN' is not a finite number"},
        {"0.1", "1 000", "line 4: unexpected '000'"},
        {"a 1 1 0.1", "a 1 1", "line 4: the line ends where the value should be"},
        {"a 1 2 3", "a 1 1 0", "line 6: a duplicate of the entry in line 4"},
        {"o 2 3 -1", "o 1 1 1", "line 9: a duplicate of the entry in line 7"},
        {"k 2 0 2", "k 1 0 2", "line 14: a duplicate of the entry in line 13"},
        {"i 2 d -1", "i 1 d -1", "line 16: a duplicate: line 15 already bounds row 1"},
        {"a 1 2 3", "a 4 2 3", "line 6: the row index is '4', out of range"},
        {"a 1 2 3", "a 1 0 3", "line 6: the column index is '0', out of range"},
        {"a 1 2 3", "a 1.5 2 3", "line 6: the row index is '1.5', but must be a whole number"},
        {"a 1 2 3", "a 1.000 2 3", "line 6: the row index is '1.000', but must be a whole number"},
        {"a 1 2 3", "z 1 2 3", "line 6: unknown line type 'z'"},
        {"a 1 2 3", "a1 2 3", "line 6: unknown line type 'a1'"},
        {"a 1 2 3", "x 1", "line 6: an 'x' line belongs to a set problem"},
        {"a 1 2 3", "p vlp", "line 6: a second 'p' line"},
        {"j 2 f", "j 2 g 1", "line 18: unknown type of bound 'g'"},
        {"j 2 f", "j 2 f 1", "line 18: unexpected '1'"},
        {"\ne\n", "\n", "line 19: the file may be cut short, since it lacks the end line; if it is whole, add"},
        {"\ne\n", "\ne\na 3 3 1\n", "line 21: more data follows the end line"},
        {"max", "best", "line 2: found 'best' where 'min' or 'max' should be"},
        {" cone 2 3", "", "line 10: the 'p' line names no cone"},

        {"k 1 0 4", "k 1 0 1", "line 13: c is not in the interior"},
        {"max 3 3", "max 1000000000 3", "line 2: the number of rows is '1000000000', out of range"},
        {"max 3 3 4 2", "max 3 9000000 4 900", "line 2: objectives times columns"},
        {"p vlp max 3 3 4 2 3 cone 2 3\n", "", "line 2: a problem starts with"},
    }));
    CHECK_THROWS_WITH(io_test::read(replaced(io_test::vlp, from, to)), mentions("sample, " + message));
}

TEST_CASE("a problem file that is cut short anywhere is refused") {
    for (const std::string& whole : {io_test::vlp, io_test::json, io_test::mps, io_test::lp, io_test::mof}) {
        for (std::size_t size = 0; size + 1 < whole.size(); ++size) {
            CAPTURE(size);
            REQUIRE_THROWS_AS(io_test::read(whole.substr(0, size)), setopt::InputError);
        }
    }
}

TEST_CASE("a path that is no readable file is named") {
    CHECK_THROWS_WITH(setopt::io::read_problem("no/such.vlp"), mentions("cannot read no/such.vlp: No such file"));
    CHECK_THROWS_WITH(setopt::io::read_problem("."), mentions("directory"));
}
