// The library in a process that uses GLPK, cddlib and the processor's arithmetic in its own way.

#include "support/catch.hpp"
#include "support/comparison.hpp"
#include "support/paper_examples.hpp"

#include <setopt/enumeration/cdd.hpp>
#include <setopt/setopt.hpp>

#include <atomic>
#include <cfenv>
#include <cstdint>
#include <future>
#include <limits>
#include <new>
#include <string>
#include <thread>

namespace host_tests {

using namespace setopt;
using namespace support;

Matrix<> image_by_glpk_and_cddlib() {
    return SetOpt<lp::Glpk, enumeration::Cdd>().solve(first_example<double>()).image.vertices();
}

const Matrix<> expected = rows_of({{-1, 4}, {0, 2}, {2, 0}, {4, -1}});

TEST_CASE("the host may change cddlib's constants, and free them") {
    const auto rays = [] {
        return enumeration::Cdd::enumerate<Rational>(rows_of<Rational>({{1, 0}, {1, 1}, {2, 1}})).rays;
    };
    const Matrix<Rational> first = rays();
    dd_set_global_constants();
    mpq_set_si(dd_zero, 5, 1);
    ddf_zero[0] = 5;
    CHECK(equal(rays(), first));
    CHECK(equal(image_by_glpk_and_cddlib(), expected));
    CHECK(mpq_cmp_si(dd_zero, 5, 1) == 0);
    CHECK(ddf_zero[0] == 5);
    dd_free_global_constants();
    CHECK(equal(rays(), first));
    CHECK(Cone<>::from_generators(rows_of({{1, 0, 1}, {0, 1, 1}})).generators().cols() == 2);
}

TEST_CASE("an error inside GLPK costs only our own problem, and the host keeps its hook") {
    static int lines = 0;
    glp_term_hook([](void* /*data*/, const char* /*text*/) { return ++lines; }, nullptr);
    glp_prob* const hosts = glp_create_prob();
    glp_add_rows(hosts, 2);

    detail::GlpkSandbox sandbox;
    const auto add_rows = [&](int count) {
        return sandbox.run([count](glp_prob*& problem) {
            problem = problem != nullptr ? problem : glp_create_prob();
            glp_add_rows(problem, count);
        });
    };
    CHECK(add_rows(3));
    CHECK_FALSE(add_rows(-1));
    CHECK(add_rows(1));
    int rows = 0;
    sandbox.run([&](glp_prob*& problem) { rows = glp_get_num_rows(problem); });
    CHECK(rows == 1);
    CHECK(equal(image_by_glpk_and_cddlib(), expected));

    CHECK(lines == 0);
    glp_printf("the host's own\n");
    CHECK(lines == 1);
    CHECK(glp_get_num_rows(hosts) == 2);
    glp_free_env();
}

TEST_CASE("a lack of memory inside GLPK is an exception", "[memory-cap]") {
    detail::GlpkSandbox sandbox;
    CHECK_THROWS_AS(sandbox.run([](glp_prob*& /*problem*/) { glp_alloc(1 << 30, 1 << 30); }), std::bad_alloc);
}

TEST_CASE("calls to a GLPK with one environment for all threads take turns", "[threads]") {
    int inside = 0;
    std::atomic<bool> has_met = false;
    const auto work = [&] {
        detail::GlpkSandbox sandbox(false);
        for (int call = 0; call < 200; ++call) {
            sandbox.run([&](glp_prob*& /*problem*/) {
                ++inside;
                std::this_thread::yield();
                has_met = has_met || inside-- != 1;
            });
        }
    };
    auto other = std::async(std::launch::async, work);
    work();
    other.get();
    CHECK_FALSE(has_met);
}

TEST_CASE("the host's way of rounding neither changes an answer nor is lost") {
    const auto third = [] {
        Model model;
        const auto x = model.decision("x", Bounds<>::at_least(0));
        model.require("share", 3 * x >= 1);
        model.objective("x", x);
        return model.vector_problem();
    }();
    const double nearest = solve(third).image.vertices()(0, 0);
    REQUIRE(std::fesetround(FE_UPWARD) == 0);
    const VectorResult<> result = solve(third);
    const int after = std::fegetround();
    std::fesetround(FE_TONEAREST);
    CHECK(after == FE_UPWARD);
    CHECK(result.image.vertices()(0, 0) == nearest);
}

TEST_CASE("an integer that is wider than GMP's word keeps its value") {
    const auto spelled = [](auto value) {
        mpz_class integer;
        detail::assign_integer<std::int32_t>(integer, value);
        return integer.get_str();
    };
    for (const std::int64_t value :
         {std::numeric_limits<std::int64_t>::min(), std::int64_t{-1}, std::int64_t{0}, std::int64_t{1} << 53U}) {
        CHECK(spelled(value) == std::to_string(value));
    }
    CHECK(spelled(std::numeric_limits<std::uint64_t>::max()) == "18446744073709551615");
}

} // namespace host_tests
