#pragma once

#include <setopt/core/error.hpp>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <string>
#include <string_view>
#include <system_error>

namespace cli {

/// The file behind any symbolic links, which need not exist. Of a cycle of links, it gives one.
inline std::filesystem::path behind_links(const std::filesystem::path& name) {
    std::filesystem::path path = std::filesystem::absolute(name);
    std::error_code unresolved;
    if (std::filesystem::status(path, unresolved).type() == std::filesystem::file_type::none) {
        return path;
    }
    while (std::filesystem::is_symlink(path)) {
        path = path.parent_path() / std::filesystem::read_symlink(path);
    }
    return std::filesystem::weakly_canonical(path);
}

/// A place for output. A file is written under another name and then renamed, so it appears whole or not at all.
/// Standard output, pipes and devices are written directly.
class OutputFile {
public:
    /// Refuses a path that cannot be written, and leaves no trace. An empty name, or "-", is standard output.
    explicit OutputFile(const std::string& name) : name_(name.empty() || name == "-" ? "standard output" : name) {
        struct stat file {};
        const bool exists = ::stat(name.c_str(), &file) == 0;
        const int cause = exists ? 0 : errno;
        if (name.empty() || name == "-" || (exists && is_standard_output(file))) {
            return;
        }
        if (S_ISDIR(file.st_mode) || name.ends_with('/')) {
            refuse(EISDIR);
        }
        if (exists ? ::access(name.c_str(), W_OK) != 0 : cause != ENOENT) {
            refuse(errno);
        }
        target_ = name;
        if (!exists || S_ISREG(file.st_mode)) {
            plan_replacement(exists ? file.st_mode & ACCESSPERMS : 0);
        }
    }

    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile() { discard(); }

    /// The file that will be replaced, with links resolved; empty for what is written directly.
    [[nodiscard]] std::filesystem::path replaced() const { return draft_.empty() ? "" : target_; }

    /// Calls `write` with a stream, and makes sure that all of it arrived.
    template <class Write>
    void draft(Write&& write) {
        std::ofstream file;
        if (!draft_.empty()) {
            create_draft();
        }
        if (!target_.empty()) {
            file.open(draft_.empty() ? target_ : draft_, std::ios::binary);
        }
        std::ostream& stream = target_.empty() ? std::cout : file;
        if (stream) {
            write(stream);
        }
        if (stream.flush() && file.is_open()) {
            file.close();
        }
        if (!stream) {
            refuse(errno);
        }
        sync(draft_);
    }

    void commit() {
        if (!draft_.empty() && std::rename(draft_.c_str(), target_.c_str()) != 0) {
            refuse(errno);
        }
        sync(replaced().parent_path());
    }

    /// Safe in a signal handler.
    void discard() const noexcept {
        if (!draft_.empty()) {
            ::unlink(draft_.c_str());
        }
    }

    /// Writes and commits a short text. Safe in a signal handler.
    [[nodiscard]] bool write_at_once(std::string_view text) const noexcept {
        discard();
        const int descriptor = target_.empty()  ? STDOUT_FILENO
                               : draft_.empty() ? ::open(target_.c_str(), O_WRONLY | O_NONBLOCK)
                                                : open_draft();
        return ::write(descriptor, text.data(), text.size()) == std::ssize(text) &&
               (draft_.empty() || std::rename(draft_.c_str(), target_.c_str()) == 0);
    }

private:
    static bool is_standard_output(const struct stat& file) {
        struct stat output {};
        return ::fstat(STDOUT_FILENO, &output) == 0 && output.st_dev == file.st_dev && output.st_ino == file.st_ino;
    }

    [[noreturn]] void refuse(int cause) const {
        throw setopt::InputError("cannot write " + name_ + ": " + std::generic_category().message(cause));
    }

    /// Has a file or a folder reach the disk, so that a power cut loses no result. That takes milliseconds, which is
    /// longer than many runs do, so it is left to the system after one of less than a second.
    void sync(const std::string& path) const {
        if (path.empty() || std::chrono::steady_clock::now() - start_ < std::chrono::seconds(1)) {
            return;
        }
        if (const int descriptor = ::open(path.c_str(), O_RDONLY); descriptor >= 0) {
            const int cause = ::fsync(descriptor) == 0 ? 0 : errno;
            ::close(descriptor);
            if (cause == EIO || cause == ENOSPC || cause == EDQUOT) { // and not that the file system has no sync
                refuse(cause);
            }
        }
    }

    void plan_replacement(mode_t permissions) {
        static int drafts = 0;
        const std::filesystem::path path = behind_links(target_);
        const std::string draft = ".setopt-" + std::to_string(::getpid()) + "-" + std::to_string(++drafts) + ".part";
        draft_ = path.parent_path() / draft;
        permissions_ = permissions;
        create_draft();
        discard();
        target_ = path;
    }

    [[nodiscard]] int open_draft() const noexcept {
        const int descriptor = ::open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL, DEFFILEMODE);
        if (descriptor >= 0 && permissions_ != 0) {
            ::fchmod(descriptor, permissions_);
        }
        return descriptor;
    }

    void create_draft() const {
        const int descriptor = open_draft();
        if (descriptor < 0) {
            refuse(errno);
        }
        ::close(descriptor);
    }

    std::string name_;
    std::string target_; ///< empty for standard output
    std::string draft_;  ///< empty for what is written directly
    mode_t permissions_ = 0;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

} // namespace cli
