// .vlp, .slp and JSON problems: what is accepted must read back from its written form.

#include "harness.hpp"

#include <setopt/io/read.hpp>
#include <setopt/io/write.hpp>

#include <sstream>

namespace {

template <class Scalar>
std::string written(const setopt::io::ProblemFile<Scalar>& file) {
    std::ostringstream stream;
    std::visit([&](const auto& problem) { setopt::io::write_problem(stream, problem); }, file.problem);
    return stream.str();
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) { // NOLINT(*-identifier-naming)
    using setopt::Rational;
    using setopt::detail::parse_problem;
    const auto exact = fuzz::unless_refused([&] { return parse_problem<Rational>(fuzz::source(data, size)); });
    if (exact) {
        const std::string text = written(*exact);
        fuzz::require(written(parse_problem<Rational>({"written", text})) == text);
    }
    const auto rounded = fuzz::unless_refused([&] { return parse_problem<double>(fuzz::source(data, size)); });
    if (rounded) {
        written(*rounded);
    }
    return 0;
}
