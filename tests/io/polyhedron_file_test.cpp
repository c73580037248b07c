#include "io/samples.hpp"
#include "support/catch.hpp"

#include <setopt/io/polyhedron_file.hpp>

#include <sstream>
#include <string>

using io_test::replaced;
using setopt::Rational;
using setopt::io::Representation;

namespace {

/// The segment from (0, 1/2) to (1, 0).
const std::string segment_ine = "a title\n* a comment\nH-representation\nlinearity 1 3\nbegin\n" // 1 to 5
                                "3 3 rational\n0 1 0\n0 0 1\n1/2 -0.5 -1\nend\n";                // 6 to 10

template <class Scalar = Rational>
setopt::io::PolyhedronFile<Scalar> polyhedron_file(const std::string& text, const std::string& name = "sample") {
    std::istringstream stream(text);
    return setopt::io::read_polyhedron<Scalar>(stream, name);
}

template <class Scalar = Rational>
std::string as_cdd(Representation representation, const std::string& text) {
    std::ostringstream stream;
    setopt::io::write_polyhedron(stream, polyhedron_file<Scalar>(text).polyhedron, representation);
    return stream.str();
}

std::string as_ext(const std::string& text) { return as_cdd(Representation::generators, text); }

} // namespace

TEST_CASE("an .ine file lists b + a y >= 0, and linearity makes equations") {
    CHECK(as_ext(segment_ine) == "V-representation\nbegin\n2 3 rational\n1 0 1/2\n1 1 0\nend\n");
    CHECK(as_cdd<double>(Representation::generators, segment_ine) ==
          "V-representation\nbegin\n2 3 real\n1 0 0.5\n1 1 0\nend\n");
    const std::string ine = as_cdd(Representation::inequalities, segment_ine);
    CHECK_THAT(ine, mentions("linearity 1 3\nbegin\n3 3 integer\n"));
    CHECK(as_ext(ine) == as_ext(segment_ine));
}

TEST_CASE("generators without a point are a cone, and no generators are the empty set") {
    CHECK(as_ext("V-representation\nbegin\n2 3 integer\n0 4 0\n0 0 2\nend\nlinearity 1 2\n") ==
          "V-representation\nlinearity 1 3\nbegin\n3 3 integer\n1 0 0\n0 1 0\n0 0 1\nend\n");
    const std::string nothing = "V-representation\nbegin\n0 3 integer\nend\n";
    CHECK(polyhedron_file(nothing).polyhedron.is_empty());
    CHECK(as_ext(as_cdd(Representation::inequalities, nothing)) == nothing);
    CHECK(polyhedron_file(replaced(nothing, "V-", "H-")).polyhedron.lines().rows() == 2);
}

TEST_CASE("linear points span their affine hull") {
    CHECK(as_ext("V-representation\nlinearity 2 1 2\nbegin\n3 3 integer\n1 0 1\n1 5 1\n1 0 3\nend\n") ==
          "V-representation\nlinearity 1 3\nbegin\n3 3 integer\n1 0 1\n0 0 1\n0 1 0\nend\n");
}

TEST_CASE("the forms that cddlib, lrs and people write are read alike") {
    const auto [from, to] = GENERATE(table<std::string, std::string>({
        {"\n", "\r\n"},
        {"H-representation", "h-REPRESENTATION"},
        {"begin\n", "BEGIN "},
        {"3 3 rational", "***** 3 rational"},
        {"0 1 0\n", "0 1\n0\n"},
        {"0 1 0\n", "0 1 0 "},
        {"0 0 1\n", "* a note\n0 0 1\n"},
        {"linearity", "equality"},
        {"a title", "Hull of two points"},
        {"a title", "Linearity test"},
        {"a title", "we begin with a convex hull"},
        {"a title", "made from a V-representation"},
        {"a title\n* a comment\nH-", "segment H-"},
        {"H-representation\nlinearity 1 3\nbegin", "H-representation linearity 1 3 begin"},
        {"linearity 1 3", "linearity 2 3,3"},
        {"linearity 1 3", "linearity\n1, 3 * a note"},
        {"end\n", "end"},
    }));
    CHECK(as_ext(replaced(segment_ine, from, to)) == as_ext(segment_ine));
}

TEST_CASE("nonnegative adds the signs of all variables") {
    const std::string keywords = GENERATE("H-representation\nnonnegative * y >= 0", "H-representation nonnegative");
    CHECK(as_ext(keywords + "\nbegin\n1 3 integer\n1 -1 -1\nend\n") ==
          "V-representation\nbegin\n3 3 integer\n1 0 0\n1 0 1\n1 1 0\nend\n");
}

TEST_CASE("a point may be given as a positive multiple") {
    const std::string ext = "two points V-representation\nbegin\n2 3 integer\n2 1 0\n3 0 1\nend\n";
    CHECK(as_ext(ext) == "V-representation\nbegin\n2 3 rational\n1 0 1/3\n1 1/2 0\nend\n");
    CHECK_THROWS_WITH(polyhedron_file(replaced(ext, "3 0 1", "-3 0 1")),
                      mentions("line 5: a generator starts with a positive"));
}

TEST_CASE("the output of lrs is read when it has started over, and when it has found no point") {
    const std::string start = "V-representation\nlinearity 1 1\nbegin\n***** 3 rational\n";
    const std::string again = "*lrs: wider integers\nname\n" + start + "0 0 1\n1 0 0\n1 1 0\nend\n";
    const std::string strip = "V-representation\nlinearity 1 3\nbegin\n3 3 integer\n1 0 0\n1 1 0\n0 0 1\nend\n";
    CHECK(as_ext(start + again) == strip);
    CHECK(as_ext(start + "0 0 1\n1 1 0\n" + again) == strip);
    const auto none = polyhedron_file(start + "end\n\nNo feasible solution\n");
    CHECK(none.polyhedron.is_empty());
    CHECK(none.warnings.empty());
}

TEST_CASE("options that are not followed are warned of") {
    CHECK(polyhedron_file(segment_ine).warnings.empty());
    CHECK_THAT(polyhedron_file(segment_ine + "maximize\n0 1 1\n").warnings.at(0),
               mentions("line 11: options after 'end'"));
    const std::string unlabelled = replaced(segment_ine, "H-representation\n", "");
    CHECK_THAT(polyhedron_file(unlabelled).warnings.at(0), mentions("the rows are inequalities"));
    CHECK_THROWS_WITH(polyhedron_file(unlabelled, "sample.ext"), mentions("add the right one"));
}

TEST_CASE("a wrong polyhedron file is refused with the file, the line and the cause") {
    const auto [from, to, message] = GENERATE(table<std::string, std::string, std::string>({
        {"-0.5", "-0,5", "line 9: '-0,5' holds a comma"},
        {"0 1 0\n", "0 1\n", "line 7: the matrix is ragged"},
        {"0 1 0\n0 0 1", "0 1 0 0\n0 1 1", "line 7: the matrix is ragged"},
        {" -1\n", "\n", "line 9: the matrix is ragged"},
        {"3 3 r", "4 3 r", "line 10: 'end' comes after 3 of 4 rows"},
        {"3 3 r", "2 3 r", "line 9: 'end' should follow the 2 rows"},
        {"3 3 r", "1000000000 3 r", "line 6: the number of rows is '1000000000', out of range"},
        {"3 3 r", "9000000 900 r", "line 6: rows times columns"},
        {"rational", "complex", "line 6: the sizes must be followed by"},
        {"end\n", "", "line 9: the file may be cut short"},
        {"linearity 1 3", "linearity 1 4", "line 4: the linear row 4 is out of range"},
        {"linearity 1 3", "linearity 1 2 3", "line 4: unexpected '3'"},

        {"a title", "V-representation", "line 3: the file calls itself both"},
        {"end\n", "end\nnonnegative\n", "line 11: the option 'nonnegative' must come before 'begin'"},
        {"end\n", "end\nbegin\n", "line 11: a second polyhedron"},
    }));
    CHECK_THROWS_WITH(polyhedron_file(replaced(segment_ine, from, to)), mentions("sample, " + message));
}
