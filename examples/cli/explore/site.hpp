#pragma once

#include <functional>
#include <stop_token>
#include <string>

namespace cli {

struct Response {
    int status = 200;
    std::string json;
};

/// What a server offers: one page, and answers to its questions.
struct Site {
    std::string page;
    /// Any thread may call it. `is_abandoned` tells that thread whether the client has stopped waiting.
    std::function<Response(const std::string& question, const std::string& body,
                           const std::function<bool()>& is_abandoned)>
        answer;
    /// Called once the server listens.
    std::function<void(const std::string& address)> announce;
    /// Called before the server waits for the last answers.
    std::function<void()> wind_up;
};

/// Serves until the stop. Port 0 is any free one.
using Serve = void (*)(const Site& site, int port, const std::stop_token& stop);

} // namespace cli
