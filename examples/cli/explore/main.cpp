// setopt-explore: the setopt program with a web server, which `setopt explore` hands over to.

#include "../program.hpp"
#include "connection.hpp"

#include <setopt/core/error.hpp>

#include <fcntl.h>
#include <httplib.h>

#include <chrono>
#include <cstddef>
#include <random>
#include <string>
#include <thread>

namespace cli {
namespace {

constexpr const char* loopback = "127.0.0.1";

std::string random_token() {
    std::random_device source;
    std::string token;
    for (int digit = 0; digit < 32; ++digit) {
        token += "0123456789abcdef"[source() % 16];
    }
    return token;
}

/// Compares in constant time, so that timing does not reveal the token.
bool is_same_secret(const std::string& given, const std::string& secret) {
    unsigned difference = given.size() == secret.size() ? 0 : 1;
    for (std::size_t k = 0; k < given.size() && k < secret.size(); ++k) {
        difference |= static_cast<unsigned char>(given[k] ^ secret[k]);
    }
    return difference == 0;
}

void refuse(httplib::Response& response, int status, const std::string& cause) {
    response.status = status;
    response.set_content(R"({"error": ")" + cause + R"("})", "application/json");
}

/// A browser leaves out the default port.
std::string with_port(const std::string& address) {
    const std::size_t colon = address.rfind(':');
    return colon == std::string::npos || address.compare(colon, 3, "://") == 0 ? address + ":80" : address;
}

/// Checks the headers and the token. Returns whether it has refused the request.
bool guard(const httplib::Request& request, httplib::Response& response, int port, const std::string& token) {
    const std::string host = with_port(request.get_header_value("Host"));
    const std::string suffix = ":" + std::to_string(port);
    if (host != loopback + suffix && host != "localhost" + suffix) {
        refuse(response, 403, "the Host is not this server");
    } else if (request.has_header("Origin") && with_port(request.get_header_value("Origin")) != "http://" + host) {
        refuse(response, 403, "the Origin is not this server");
    } else if (!is_same_secret(request.get_param_value("token"), token)) {
        refuse(response, 403, "the token is missing or wrong; open the whole address that setopt has printed");
    } else if (request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding") ||
               (request.method != "GET" && request.method != "HEAD" && !request.has_header("Content-Length"))) {
        // Such a body would bypass the limit on a request's size.
        refuse(response, 411, "a request must state its length, and not be compressed");
    } else {
        return false;
    }
    return true;
}

void add_routes(httplib::Server& server, const Site& site) {
    server.Get("/", [&](const httplib::Request& /*request*/, httplib::Response& response) {
        response.set_content(site.page, "text/html; charset=utf-8");
    });
    server.Post("/([a-z]{1,16})", [&](const httplib::Request& request, httplib::Response& response) {
        const Response answer =
            site.answer(request.matches[1], request.body, [] { return Server::connection->is_closed(); });
        response.status = answer.status;
        response.set_content(answer.json, "application/json");
    });
    server.set_error_handler([](const httplib::Request& /*request*/, httplib::Response& response) {
        if (response.body.empty()) {
            refuse(response, response.status,
                   response.status == 404   ? "there is no such page"
                   : response.status == 413 ? "the request is too large"
                                            : "the request is malformed");
        }
    });
}

void serve(const Site& site, int port, const std::stop_token& stop) {
    const std::string token = random_token();
    Server server;
    server.new_task_queue = [] { return new httplib::ThreadPool(16); };
    server.set_payload_max_length(largest_request);
    server.set_tcp_nodelay(true);
    // The default would let a second server share the port.
    server.set_socket_options([](int socket) {
        const int yes = 1;
        ::setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof(yes));
        ::fcntl(socket, F_SETFD, FD_CLOEXEC);
    });
    server.set_default_headers({{"Cache-Control", "no-store"},
                                {"Referrer-Policy", "same-origin"},
                                {"X-Content-Type-Options", "nosniff"},
                                {"X-Frame-Options", "DENY"}});
    server.set_pre_routing_handler([&](const httplib::Request& request, httplib::Response& response) {
        using Verdict = httplib::Server::HandlerResponse;
        // On the loopback, compressing a response takes longer than sending it.
        const_cast<httplib::Request&>(request).headers.erase("Accept-Encoding");
        return guard(request, response, port, token) ? Verdict::Handled : Verdict::Unhandled;
    });
    add_routes(server, site);
    const int wanted = port;
    port = wanted == 0 ? server.bind_to_any_port(loopback) : server.bind_to_port(loopback, wanted) ? wanted : -1;
    if (port < 0) {
        throw setopt::InputError("cannot listen on port " + std::to_string(wanted) + "; --port 0 takes any free one");
    }
    std::thread listener([&] { server.listen_after_bind(); });
    site.announce("http://" + std::string(loopback) + ":" + std::to_string(port) + "/?token=" + token);
    // Polls, because a stop callback would run inside the signal handler that requests the stop.
    while (!stop.stop_requested() || !server.is_running()) {
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
    site.wind_up();
    server.stop();
    listener.join();
}

} // namespace
} // namespace cli

int main(int count, char** arguments) {
    cli::prepare_process();
    return static_cast<int>(cli::run(count, arguments, {.serve = cli::serve}));
}
