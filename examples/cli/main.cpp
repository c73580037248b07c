// The setopt program.

#include "program.hpp"

#include <unistd.h>

#include <filesystem>
#include <string_view>

int main(int count, char** arguments) {
    // Loading the web server's libraries would slow every short run, so they have an executable of their own.
    if (count > 1 && std::string_view(arguments[1]) == "explore") {
        std::error_code unknown;
        const std::filesystem::path own = std::filesystem::read_symlink("/proc/self/exe", unknown);
        ::execvp(std::filesystem::path(unknown ? arguments[0] : own).replace_filename("setopt-explore").c_str(),
                 arguments);
    }
    cli::prepare_process();
    return static_cast<int>(cli::run(count, arguments, {}));
}
