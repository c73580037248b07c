// Problems in any format: what is accepted must read back from its written form.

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

/// Writing may split rows and change names, but objectives and columns stay.
void check_named_forms(const setopt::VectorProblem<setopt::Rational>& problem) {
    using setopt::Rational;
    for (const auto write : {setopt::io::write_lp<Rational>, setopt::io::write_mps<Rational>}) {
        std::stringstream stream;
        write(stream, problem);
        const auto again = std::get<0>(setopt::io::read_problem<Rational>(stream).problem);
        fuzz::require(again.P.size() == problem.P.size() && again.P == problem.P &&
                      senses_of(again) == senses_of(problem));
        fuzz::require(again.constraints.columns == problem.constraints.columns &&
                      again.constraints.kinds == problem.constraints.kinds);
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) { // NOLINT(*-identifier-naming)
    using setopt::Rational;
    using setopt::detail::parse_problem;
    const auto exact =
        fuzz::unless_refused([&] { return parse_problem<Rational>(fuzz::source(data, size), {.relax = true}); });
    if (exact) {
        const std::string text = written(*exact);
        fuzz::require(written(parse_problem<Rational>({"written", text})) == text);
        const auto whole = parse_problem<Rational>(fuzz::source(data, size));
        const auto* const model = std::get_if<0>(&whole.problem);
        if (model != nullptr && !model->constraints.column_names.empty()) {
            check_named_forms(*model);
        }
    }
    const auto rounded =
        fuzz::unless_refused([&] { return parse_problem<double>(fuzz::source(data, size), {.relax = true}); });
    if (rounded) {
        written(*rounded);
    }
    return 0;
}
