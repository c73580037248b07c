#pragma once

// cpp-httplib's server, with two changes. It refuses a header of over 8 KB, but a browser sends us the cookies of all
// local servers, so those are dropped first. And a handler can ask whether its client still waits.

#include <httplib.h>
#include <poll.h>
#include <strings.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstddef>
#include <cstdlib>
#include <string>
#include <string_view>

namespace cli {

constexpr std::size_t largest_request = 1U << 20U;

/// One request and its response.
class Connection {
public:
    explicit Connection(int socket) : socket_(socket) {}

    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;
    ~Connection() { ::close(socket_); }

    /// Without cookies. Of too long a body only the start is kept. Empty if the headers do not end.
    [[nodiscard]] std::string read_request() const {
        constexpr std::string_view line_end = "\r\n";
        std::string text;
        std::size_t head = std::string::npos;
        while (head == std::string::npos) {
            // A browser opens spare connections, which must not hold a thread for long.
            if (text.size() > largest_request || !receive(text, text.empty() ? 1 : patience)) {
                return {};
            }
            head = text.find("\r\n\r\n");
        }
        head += 2 * line_end.size();
        std::string request;
        std::size_t length = 0;
        for (std::size_t start = 0, end = 0; start < head; start = end) {
            end = text.find(line_end, start) + line_end.size();
            const auto value_of = [line = &text[start]](std::string_view name) {
                return ::strncasecmp(line, name.data(), name.size()) == 0 ? line + name.size() : nullptr;
            };
            if (const char* const digits = value_of("Content-Length:")) {
                length = std::strtoull(digits, nullptr, 10);
            }
            if (value_of("Cookie:") == nullptr) {
                request.append(text, start, end - start);
            }
        }
        // All of the body is read, since closing a socket with unread bytes would destroy the response.
        text.erase(0, head);
        for (std::size_t dropped = 0; dropped + text.size() < length && receive(text, patience);) {
            dropped += text.size() - std::min(text.size(), largest_request);
            text.resize(std::min(text.size(), largest_request));
        }
        return request + text;
    }

    void write(std::string_view text) const {
        for (ssize_t count = 0; !text.empty() && (count = ::send(socket_, text.data(), text.size(), 0)) > 0;) {
            text.remove_prefix(static_cast<std::size_t>(count));
        }
    }

    [[nodiscard]] bool is_closed() const {
        char next = 0;
        const ssize_t count = ::recv(socket_, &next, 1, MSG_PEEK | MSG_DONTWAIT);
        return count == 0 || (count < 0 && errno == ECONNRESET);
    }

private:
    static constexpr int patience = 5; ///< in seconds

    /// Appends what arrives within so many seconds, and returns whether anything has.
    bool receive(std::string& text, int seconds) const {
        std::array<char, 1U << 16U> bytes{};
        pollfd wait{socket_, POLLIN, 0};
        const ssize_t count = ::poll(&wait, 1, 1000 * seconds) > 0 ? ::recv(socket_, bytes.data(), bytes.size(), 0) : 0;
        text.append(bytes.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
        return count > 0;
    }

    int socket_;
};

/// It takes one request on each connection.
class Server : public httplib::Server {
public:
    /// That of the handler on this thread.
    static inline thread_local const Connection* connection = nullptr;

private:
    bool process_and_close_socket(socket_t socket) override {
        const Connection own(socket);
        const std::string request = own.read_request();
        httplib::detail::BufferStream stream;
        stream.write(request.data(), request.size());
        connection = &own;
        const bool is_answered = process(*this, stream);
        connection = nullptr;
        own.write(std::string_view(stream.get_buffer()).substr(request.size()));
        return is_answered;
    }

    /// Later versions of cpp-httplib also take both ends' addresses.
    static bool process(auto& server, httplib::Stream& stream) {
        bool is_closed = false;
        if constexpr (requires { server.process_request(stream, true, is_closed, nullptr); }) {
            return server.process_request(stream, true, is_closed, nullptr);
        } else {
            return server.process_request(stream, "", 0, "", 0, true, is_closed, nullptr);
        }
    }
};

} // namespace cli
