// The setopt program. docs/command-line.md is its manual.

#include "convert.hpp"
#include "decide.hpp"
#include "request.hpp"
#include "session.hpp"
#include "solve.hpp"
#include "verify.hpp"

#include <gmp.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <iostream>
#include <new>

namespace cli {
namespace {

constexpr const char* out_of_memory = "setopt: error: out of memory\n";

void* allocated(void* block) {
    if (block == nullptr) {
        std::fputs(out_of_memory, stderr);
        std::_Exit(static_cast<int>(ExitStatus::bad_input));
    }
    return block;
}

/// By default a closed pipe, a limit on file size and a lack of memory in GMP all kill the process.
void report_failures_as_errors() {
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    // NOLINTBEGIN(cppcoreguidelines-no-malloc): GMP frees these blocks with free
    mp_set_memory_functions(
        [](std::size_t size) { return allocated(std::malloc(size)); },
        [](void* block, std::size_t /*old size*/, std::size_t size) { return allocated(std::realloc(block, size)); },
        nullptr);
    // NOLINTEND(cppcoreguidelines-no-malloc)
}

ExitStatus run(const Request& request) {
    using setopt::Rational;
    Session session(request);
    switch (request.command) {
    case Command::solve:
        return request.exact ? solve<Rational>(session) : solve<double>(session);
    case Command::evaluate:
        return request.exact ? evaluate<Rational>(session) : evaluate<double>(session);
    case Command::choose:
        return request.exact ? choose<Rational>(session) : choose<double>(session);
    case Command::verify:
        return verify(session);
    case Command::convert:
        break;
    }
    return convert(session);
}

ExitStatus fail(ExitStatus status, const char* kind, const std::exception& error) {
    std::cerr << "setopt: " << kind << ": " << error.what() << '\n';
    return status;
}

ExitStatus run(int count, const char* const* arguments) {
    try {
        const std::variant<Request, ExitStatus> parsed = parse_arguments(count, arguments);
        const auto* const request = std::get_if<Request>(&parsed);
        return request != nullptr ? run(*request) : std::get<ExitStatus>(parsed);
    } catch (const setopt::InputError& error) {
        return fail(ExitStatus::bad_input, "error", error);
    } catch (const std::filesystem::filesystem_error& error) {
        return fail(ExitStatus::bad_input, "error", error);
    } catch (const setopt::NumericalError& error) {
        return fail(ExitStatus::numerical_failure, "error", error);
    } catch (const std::bad_alloc&) {
        std::cerr << out_of_memory;
        return ExitStatus::bad_input;
    } catch (const std::exception& error) {
        return fail(ExitStatus::numerical_failure, "internal error", error);
    }
}

} // namespace
} // namespace cli

int main(int count, char** arguments) {
    std::ios::sync_with_stdio(false);
    cli::report_failures_as_errors();
    return static_cast<int>(cli::run(count, arguments));
}
