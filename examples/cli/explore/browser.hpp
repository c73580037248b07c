#pragma once

#include <fcntl.h>
#include <spawn.h>
#include <unistd.h>

#include <array>
#include <string>

extern char** environ; // NOLINT(readability-redundant-declaration): not every unistd.h has it

namespace cli {

/// Returns whether the desktop's opener has started.
inline bool open_browser(std::string address) {
#ifdef __APPLE__
    std::string opener = "open";
#else
    std::string opener = "xdg-open";
#endif
    const std::array<char*, 3> arguments{opener.data(), address.data(), nullptr};
    posix_spawn_file_actions_t silence;
    posix_spawn_file_actions_init(&silence);
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        posix_spawn_file_actions_addopen(&silence, stream, "/dev/null", O_RDWR, 0);
    }
    // In a group of its own, so that Ctrl-C here does not close the browser.
    posix_spawnattr_t apart;
    posix_spawnattr_init(&apart);
    posix_spawnattr_setflags(&apart, POSIX_SPAWN_SETPGROUP);
    const int failure = ::posix_spawnp(nullptr, opener.c_str(), &silence, &apart, arguments.data(), environ);
    posix_spawnattr_destroy(&apart);
    posix_spawn_file_actions_destroy(&silence);
    return failure == 0;
}

} // namespace cli
