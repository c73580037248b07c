#include "support/catch.hpp"

#include <setopt/io/plot.hpp>

#include <locale>
#include <map>
#include <set>
#include <sstream>

using namespace setopt;

namespace {

template <class Subject>
std::string svg_of(const Subject& subject, const io::PlotLabels& labels = {}) {
    std::ostringstream stream;
    io::write_svg(stream, subject, labels);
    return stream.str();
}

/// The text between each `before` and the next quotation mark.
std::vector<std::string> quoted_after(const std::string& svg, const std::string& before) {
    std::vector<std::string> found;
    for (auto at = svg.find(before); at != std::string::npos; at = svg.find(before, at + 1)) {
        found.push_back(svg.substr(at + before.size(), svg.find('"', at + before.size()) - at - before.size()));
    }
    return found;
}

Polyhedron<> plus_orthant(const Matrix<>& points) {
    return Polyhedron<>::from_generators(points, Matrix<>::Identity(points.cols(), points.cols()));
}

/// The values are the corners (i, (count - i)^2) + C.
SetResult<> staircase(int count) {
    SetResult<> result;
    Matrix<> corners(count, 2);
    for (int i = 0; i < count; ++i) {
        corners.row(i) << i, (count - i) * (count - i);
        result.minimizers.push_back({Vector<>::Constant(1, 1000.5 + i), plus_orthant(corners.row(i))});
    }
    result.image = plus_orthant(corners);
    return result;
}

/// A result whose pieces have these vertices, one a row.
VectorResult<> front_of(const std::vector<Matrix<>>& pieces) {
    VectorResult<> result;
    Matrix<> all(0, pieces.front().cols());
    result.front.emplace();
    for (const Matrix<>& vertices : pieces) {
        Piece<>& piece = result.front->emplace_back();
        for (const auto& vertex : vertices.rowwise()) {
            piece.vertices.emplace_back(vertex.transpose());
            piece.dominated.push_back(false);
            all.conservativeResize(all.rows() + 1, Eigen::NoChange);
            all.bottomRows(1) = vertex;
        }
    }
    result.image = plus_orthant(all);
    return result;
}

/// For each line or polygon that passes a dot, the numbers of the dots on it.
std::set<std::set<std::size_t>> joined_dots(const std::string& svg) {
    const std::vector<std::string> across = quoted_after(svg, "cx=\"");
    const std::vector<std::string> down = quoted_after(svg, "cy=\"");
    std::set<std::set<std::size_t>> joined;
    for (std::string steps : quoted_after(svg, "<path d=\"")) {
        std::ranges::replace_if(
            steps, [](char c) { return c >= 'A'; }, ' ');
        std::istringstream corners(steps);
        std::set<std::size_t> dots;
        for (double x = 0, y = 0; corners >> x >> y;) {
            for (std::size_t k = 0; k < across.size(); ++k) {
                if (std::hypot(std::stod(across[k]) - x, std::stod(down[k]) - y) < 0.1) {
                    dots.insert(k);
                }
            }
        }
        joined.insert(dots);
    }
    joined.erase(std::set<std::size_t>());
    return joined;
}

struct CommaAndGroups : std::numpunct<char> {
    [[nodiscard]] char do_decimal_point() const override { return ','; }
    [[nodiscard]] std::string do_grouping() const override { return "\1"; }
};

} // namespace

TEST_CASE("Each of 200 minimizers is drawn in its own colour, with its x", "[plot]") {
    const std::string svg = svg_of(staircase(200));
    const std::vector<std::string> colours = quoted_after(svg, "stroke=\"");
    CHECK(std::set(colours.begin(), colours.end()).size() >= 200);
    for (int i = 0; i < 200; ++i) {
        CHECK_THAT(svg, mentions("x1 = " + std::to_string(1000 + i) + ".5<"));
    }
}

TEST_CASE("Minimizers keep their numbers, wherever they lie and whichever have values", "[plot]") {
    SetResult<> result = staircase(3);
    std::ranges::reverse(result.minimizers);
    result.minimizers[0].value = {};
    const std::string svg = svg_of(result);
    CHECK_THAT(svg, mentions("minimizer 2\nx1 = 1001.5<") && mentions("minimizer 3\nx1 = 1000.5<"));
    CHECK_THAT(svg, !mentions("minimizer 1"));
}

TEST_CASE("A picture fits a page, however many and long its names are", "[plot]") {
    const int count = GENERATE(3, 60);
    const Index q = GENERATE(2, 3, 4, 30);
    const Index entries = GENERATE(1, 40);
    const std::string word(70, 'w');
    SetResult<> result;
    Matrix<> corners = Matrix<>::Constant(count, q, -1234567);
    for (int i = 0; i < count; ++i) {
        corners.row(i).head(2) << i, (count - i) * (count - i);
        result.minimizers.push_back({Vector<>::Constant(entries, 1000.5 + i), {}});
    }
    result.image = Polyhedron<>::from_generators(corners);
    result.minimizers[0].value = result.minimizers[1].value = result.image;
    const std::string svg = svg_of(
        result, {word + " " + word + word, std::vector(q, word + " " + word), std::vector(entries, word + word)});
    CHECK(std::stod(quoted_after(svg, "width=\"").front()) <= 800);
}

TEST_CASE("Four objectives are drawn on parallel axes, with a line for each vertex", "[plot]") {
    SetResult<> result;
    const Matrix<> corners{{0, 3, 3, 3}, {3, 0, 3, 3}, {3, 3, 0, 2}};
    result.image = plus_orthant(corners);
    result.minimizers = {{Vector<>::Constant(1, 7), {}}, {Vector<>::Constant(1, 8), {}}};
    result.reached_by = {1, 0, 1};
    const std::string svg = svg_of(result, {.title = "Four", .objectives = {"a", "b", "c", "d"}});
    CHECK_THAT(svg, mentions(">Four<") && mentions(">d<") && mentions("minimizer 2\nx1 = 8<"));
    CHECK_THAT(svg, mentions("minimizer 1\na = 3\nb = 0\nc = 3\nd = 3<"));
    // Each axis runs from -5 % to 105 % of its objective's range, on 380 pixels.
    CHECK_THAT(svg, mentions("M0.00 17.27L206.67 17.27L413.33 362.73L620.00 362.73"));
    CHECK(quoted_after(svg, "stroke-opacity=\"").size() == 3);
}

TEST_CASE("Names stay text in a picture", "[plot]") {
    const std::string svg = svg_of(staircase(2), {"<script>&", {"coût \"€\"", "bad\xFF\x01\xED\xA0\x80"}, {"</text>"}});
    CHECK_THAT(svg, mentions(">&#60;script&#62;&#38;<"));
    CHECK_THAT(svg, mentions(">coût &#34;€&#34;<"));
    CHECK_THAT(svg, mentions(">bad&#xFFFD;&#xFFFD;&#xFFFD;&#xFFFD;&#xFFFD;<"));
    CHECK_THAT(svg, mentions(">&#60;/text&#62;<"));
}

TEST_CASE("The outline does not depend on the objectives' units or origin", "[plot]") {
    const Matrix<> corners{{0, 4}, {1, 1}, {4, 0}};
    const auto outline = [](const Matrix<>& points) {
        const std::string svg = svg_of(plus_orthant(points));
        const auto end = svg.find("Z\"");
        const auto start = svg.rfind('M', end);
        return svg.substr(start, end - start);
    };
    // The window runs from -9 % to 125 % of the vertices' range, on 560 by 420 pixels.
    CHECK_THAT(outline(corners), mentions("142.09 313.43"));
    CHECK(outline(corners * Eigen::Vector2d(1e-6, 1e6).asDiagonal()) == outline(corners));
    CHECK(outline(corners.array() + 4e6) == outline(corners));
}

TEST_CASE("Ticks are round numbers whose labels differ", "[plot]") {
    const auto labels = [](double low, double extent) {
        std::string all;
        for (const auto& tick : detail::plot::ticks(low, extent, 4)) {
            all += tick.label + " ";
        }
        return all;
    };
    CHECK(labels(-0.25, 0.6) == "-0.2 0 0.2 ");
    CHECK(labels(1e6, 1.2) == "1000000.0 1000000.5 1000001.0 ");
    CHECK(labels(0.9e-9, 1.2e-9) == "1.0e-09 1.5e-09 2.0e-09 ");
    CHECK(labels(-1e9, 3.5e9) == "-1e+09 0 1e+09 2e+09 ");
}

TEMPLATE_TEST_CASE("Points, cones, flat sets and sets with lines are drawn", "[plot]", double, Rational) {
    using Rows = Matrix<TestType>;
    for (const Index q : {2, 3, 5}) {
        const Rows origin = Rows::Zero(1, q);
        const Rows diagonal = Rows::Ones(1, q);
        const Rows axes = Rows::Identity(q, q);
        for (const auto& polyhedron :
             {Polyhedron<TestType>::from_generators(origin), Polyhedron<TestType>::from_generators(origin, axes),
              Polyhedron<TestType>::from_generators(axes), Polyhedron<TestType>::whole_space(q),
              Polyhedron<TestType>::from_generators(origin, axes.topRows(1), diagonal)}) {
            const std::string svg = svg_of(polyhedron);
            CHECK(svg.ends_with("</svg>\n"));
            CHECK_THAT(svg, !mentions("nan") && !mentions("inf"));
        }
    }
}

TEST_CASE("An OFF mesh is closed, faces outward, and starts with the vertices", "[plot]") {
    const Polyhedron<> image = plus_orthant(Matrix<>{{0, 3, 3}, {3, 0, 3}, {3, 3, 0}, {1, 1, 1.1}});
    std::stringstream off;
    io::write_off(off, image);
    std::string keyword;
    int point_count = 0;
    int face_count = 0;
    int ignored = 0;
    off >> keyword >> point_count >> face_count >> ignored;
    REQUIRE(keyword == "OFF");
    CHECK(face_count == image.facets().rows() + 3);
    Matrix<> points(point_count, 3);
    for (int i = 0; i < point_count; ++i) {
        off >> points(i, 0) >> points(i, 1) >> points(i, 2);
    }
    CHECK(points.topRows(4) == image.vertices());

    std::map<std::pair<int, int>, int> edges;
    double twice_top_area = 0;
    for (int size = 0; off >> size; off >> ignored >> ignored >> ignored >> ignored) {
        std::vector<int> face(size);
        for (int& corner : face) {
            off >> corner;
        }
        const bool is_top = (points(face, 2).array() > 3.5).all();
        for (int i = 0; i < size; ++i) {
            const int from = face[i];
            const int to = face[(i + 1) % size];
            ++edges[{from, to}];
            twice_top_area += is_top ? points(from, 0) * points(to, 1) - points(to, 0) * points(from, 1) : 0;
        }
    }
    CHECK(twice_top_area > 0);
    CHECK(point_count - std::ssize(edges) / 2 + face_count == 2);
    for (const auto& [edge, count] : edges) {
        CHECK((count == 1 && edges.contains({edge.second, edge.first})));
    }
}

TEST_CASE("Lines join only the vertices of one piece, and an open end is hollow", "[plot]") {
    VectorResult<> result = front_of({Matrix<>{{0, 9}}, Matrix<>{{3, 9}, {4, 7}, {6, 6}}, Matrix<>{{7, 1}, {9, 0}}});
    result.front->at(1).dominated[0] = true;
    const std::string svg = svg_of(result);
    CHECK(joined_dots(svg) == std::set<std::set<std::size_t>>{{1, 2, 3}, {4, 5}});
    CHECK(quoted_after(svg, "fill=\"#ffffff\" stroke=\"").size() == 1);
}

TEST_CASE("The convex hull of integer outcomes is drawn as its vertices alone", "[plot]") {
    for (const Matrix<>& points : {Matrix<>{{0, 4}, {1, 1}, {4, 0}}, Matrix<>{{0, 3, 3}, {3, 0, 3}, {3, 3, 0}}}) {
        VectorResult<> result;
        result.image = plus_orthant(points);
        CHECK(!joined_dots(svg_of(result)).empty());
        const std::string svg = svg_of(result, {.has_integers = true});
        CHECK(joined_dots(svg).empty());
        CHECK(quoted_after(svg, "cx=\"").size() == 3);
    }
}

TEST_CASE("In space each piece is a point, a segment or a solid of its own", "[plot]") {
    const VectorResult<> result =
        front_of({Matrix<>{{0, 9, 9}}, Matrix<>{{9, 0, 8}, {8, 1, 9}}, Matrix<>{{5, 6, 1}, {6, 5, 1}, {7, 7, 0}}});
    CHECK(joined_dots(svg_of(result)).size() == 2);
    std::ostringstream off;
    io::write_off(off, result);
    CHECK_THAT(off.str(), mentions("OFF\n6 4 0\n0 9 9\n") && mentions("\n1 0 70 ") && mentions("\n2 1 2 70 "));
}

TEST_CASE("A picture is the same in any locale", "[plot]") {
    std::ostringstream stream;
    stream.imbue(std::locale(std::locale::classic(), new CommaAndGroups));
    io::write_svg(stream, staircase(12));
    CHECK(stream.str() == svg_of(staircase(12)));
}

TEST_CASE("What cannot be drawn is refused before anything is written", "[plot]") {
    std::ostringstream stream;
    CHECK_THROWS_WITH(io::write_svg(stream, SetResult<>()), mentions("nothing to plot"));
    CHECK_THROWS_WITH(io::write_svg(stream, Polyhedron<>::empty(2)), mentions("nothing to plot"));
    CHECK_THROWS_WITH(io::write_svg(stream, Polyhedron<>::whole_space(1)), mentions("there is 1"));
    CHECK_THROWS_WITH(io::write_off(stream, Polyhedron<>::whole_space(4)), mentions("there are 4"));
    CHECK_THROWS_WITH(io::write_off(stream, Polyhedron<>::whole_space(2)), mentions("needs 3 objectives"));
    CHECK_THROWS_WITH(io::write_svg(stream, staircase(2), {.decisions = {"a", "b"}}), mentions("labels.decisions"));
    CHECK(stream.str().empty());
}
