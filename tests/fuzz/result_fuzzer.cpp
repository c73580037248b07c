// JSON results, for a problem with two objectives, rows and columns: what is accepted must read back once written.

#include "harness.hpp"

#include <setopt/io/read_result.hpp>
#include <setopt/io/result_json.hpp>

#include <sstream>

namespace {

template <class Scalar>
setopt::VectorProblem<Scalar> square() {
    setopt::VectorProblem<Scalar> problem;
    problem.constraints.B.resize(2, 2);
    problem.constraints.rows.resize(2);
    problem.constraints.columns.resize(2);
    problem.P.setIdentity(2, 2);
    return problem;
}

template <class Result>
std::string written(Result result) {
    if constexpr (requires { result.incidence; }) {
        result.incidence.clear(); // the writer derives adjacency from it, which takes a true result
    }
    std::ostringstream stream;
    setopt::io::write_json(stream, result);
    return stream.str();
}

template <class Problem>
void check(const std::uint8_t* data, std::size_t size, const Problem& problem) {
    const auto result = fuzz::unless_refused([&] {
        return setopt::detail::parse_result(setopt::detail::JsonTreeBuilder::build(fuzz::source(data, size)), problem);
    });
    if (result) {
        std::istringstream stream(written(*result));
        fuzz::require(written(setopt::io::read_result(stream, problem)) == stream.str());
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) { // NOLINT(*-identifier-naming)
    check(data, size, square<double>());
    check(data, size, setopt::SetProblem(square<setopt::Rational>(), {0, 1}));
    return 0;
}
