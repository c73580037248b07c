#pragma once

#include "cli/program.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

extern char** environ; // NOLINT(readability-redundant-declaration): not every unistd.h has it

namespace cli_test {

/// A command that runs with a terminal as its standard error. A test can watch its progress line, and so send a signal
/// in the middle of a solve on a machine of any speed.
class OnTerminal {
public:
    OnTerminal(const Folder& folder, const std::string& command)
        : folder_(&folder), terminal_(::posix_openpt(O_RDWR | O_NOCTTY)) {
        if (terminal_ < 0 || ::grantpt(terminal_) != 0 || ::unlockpt(terminal_) != 0) {
            throw std::runtime_error("cannot open a terminal");
        }
        posix_spawn_file_actions_t files;
        posix_spawn_file_actions_init(&files);
        posix_spawn_file_actions_addopen(&files, STDERR_FILENO, ::ptsname(terminal_), O_WRONLY | O_NOCTTY, 0);
        posix_spawn_file_actions_addclose(&files, terminal_);
        // If the tests run in the background, they would pass on an ignored Ctrl-C.
        sigset_t all;
        sigfillset(&all);
        posix_spawnattr_t signals;
        posix_spawnattr_init(&signals);
        posix_spawnattr_setsigdefault(&signals, &all);
        posix_spawnattr_setflags(&signals, POSIX_SPAWN_SETSIGDEF);
        std::array<std::string, 3> words{"sh", "-c", folder.shell_call("exec " + command)};
        const std::array<char*, 4> arguments{words[0].data(), words[1].data(), words[2].data(), nullptr};
        const int failure = ::posix_spawnp(&process_, "sh", &files, &signals, arguments.data(), environ);
        posix_spawnattr_destroy(&signals);
        posix_spawn_file_actions_destroy(&files);
        if (failure != 0) {
            throw std::runtime_error("cannot start " + command);
        }
    }

    OnTerminal(const OnTerminal&) = delete;
    OnTerminal& operator=(const OnTerminal&) = delete;
    ~OnTerminal() {
        if (process_ > 0) {
            send(SIGKILL);
            ::waitpid(process_, nullptr, 0);
        }
        ::close(terminal_);
    }

    /// Waits until the terminal has received `text`, followed by one of the characters in `next`.
    void wait_for(const std::string& text, std::string_view next) {
        const auto is_shown = [&](char last) { return received_.find(text + last) != std::string::npos; };
        while (std::none_of(next.begin(), next.end(), is_shown)) {
            if (!receive()) {
                throw std::runtime_error("the command ended without showing '" + text + "': " + received_);
            }
        }
    }

    void send(int signal) const { ::kill(process_, signal); }

    /// Waits for the end. `err` is all that the terminal has received.
    Outcome finish() {
        while (receive()) {
        }
        int status = 0;
        ::waitpid(std::exchange(process_, 0), &status, 0);
        return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, folder_->read("../out"), received_};
    }

private:
    /// Returns false once the command has ended.
    bool receive() {
        constexpr int hung = 600'000; // milliseconds
        if (pollfd wanted{terminal_, POLLIN, 0}; ::poll(&wanted, 1, hung) == 0) {
            throw std::runtime_error("the command hangs, after: " + received_);
        }
        std::array<char, 4096> bytes{};
        const auto count = ::read(terminal_, bytes.data(), bytes.size());
        if (count > 0) {
            received_.append(bytes.begin(), bytes.begin() + count);
        }
        return count > 0;
    }

    const Folder* folder_;
    int terminal_;
    pid_t process_ = 0;
    std::string received_;
};

/// The text that stays on a terminal, where a carriage return starts to overwrite the line.
inline std::string screen_after(const std::string& received) {
    std::string screen;
    std::string line;
    std::size_t column = 0;
    const auto trimmed = [&] { return line.substr(0, line.find_last_not_of(' ') + 1); };
    for (const char character : received) {
        if (character == '\n') {
            screen += trimmed() + '\n';
            line.clear();
        }
        if (character == '\n' || character == '\r') {
            column = 0;
        } else {
            line.replace(column++, 1, 1, character);
        }
    }
    return screen + trimmed();
}

} // namespace cli_test
