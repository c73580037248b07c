#include "program.hpp"

#include "choose.hpp"
#include "convert.hpp"
#include "decide.hpp"
#include "explore/explore.hpp"
#include "info.hpp"
#include "memory.hpp"
#include "project.hpp"
#include "request.hpp"
#include "session.hpp"
#include "solve.hpp"
#include "verify.hpp"

#include <csignal>
#include <exception>
#include <iostream>
#include <new>

namespace cli {
namespace {

ExitStatus dispatch(Request request, const Services& services) {
    using setopt::Rational;
    request.threads = request.threads > 0 ? request.threads : services.cores;
    Session session(request, services.ranks);
    switch (request.command) {
    case Command::solve:
        return request.exact ? solve<Rational>(session) : solve<double>(session);
    case Command::evaluate:
        return request.exact ? evaluate<Rational>(session) : evaluate<double>(session);
    case Command::choose:
        return request.exact ? choose<Rational>(session) : choose<double>(session);
    case Command::project:
        return request.exact ? project<Rational>(session) : project<double>(session);
    case Command::verify:
        return verify(session);
    case Command::explore:
        return explore(session, services.serve);
    case Command::info:
        return request.exact ? info<Rational>(session) : info<double>(session);
    case Command::convert:
        break;
    }
    return convert(session);
}

ExitStatus fail(ExitStatus status, const char* kind, const std::exception& error) {
    std::cerr << "setopt: " << kind << ": " << error.what() << '\n';
    return status;
}

} // namespace

void prepare_process() {
    std::ios::sync_with_stdio(false);
    // A closed pipe or a limit on file size should fail the write, and not kill the process.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    exit_when_gmp_lacks_memory();
    use_huge_pages();
}

ExitStatus run(int count, const char* const* arguments, const Services& services) {
    try {
        const std::variant<Request, ExitStatus> parsed = parse_arguments(count, arguments);
        const auto* const request = std::get_if<Request>(&parsed);
        return request != nullptr ? dispatch(*request, services) : std::get<ExitStatus>(parsed);
    } catch (const setopt::InputError& error) {
        return fail(ExitStatus::bad_input, "error", error);
    } catch (const std::filesystem::filesystem_error& error) {
        return fail(ExitStatus::bad_input, "error", error);
    } catch (const setopt::NumericalError& error) {
        return fail(ExitStatus::numerical_failure, "error", error);
    } catch (const std::bad_alloc&) {
        return report_lack_of_memory();
    } catch (const std::exception& error) {
        return fail(ExitStatus::numerical_failure, "internal error", error);
    }
}

} // namespace cli
