#pragma once

// What a checkpoint needs of the system beyond standard C++. Without POSIX, nothing is locked or synced.

#if __has_include(<sys/file.h>) && __has_include(<unistd.h>)
#define SETOPT_HAS_POSIX_FILES
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

#include <cerrno>
#include <cstdio>
#include <string>
#include <utility>

namespace setopt::detail {

#ifdef SETOPT_HAS_POSIX_FILES

inline bool is_write_protected(const char* path) { return ::access(path, W_OK) != 0 && errno == EACCES; }

inline bool sync_file(std::FILE* file) { return ::fsync(::fileno(file)) == 0; }

/// Has a rename reach the disk. It is no failure if the folder cannot be read, or its file system cannot do this.
inline bool sync_folder(const char* path) {
    const int folder = ::open(path, O_RDONLY | O_CLOEXEC);
    if (folder < 0) {
        return true;
    }
    const int cause = ::fsync(folder) == 0 ? 0 : errno;
    ::close(folder);
    errno = cause;
    return cause != EIO && cause != ENOSPC && cause != EDQUOT;
}

/// A lock on an empty file. The system drops it when the process ends, so a file that a kill has left means nothing.
class FileLock {
public:
    FileLock() = default;
    FileLock(const FileLock&) = delete;
    FileLock& operator=(const FileLock&) = delete;

    ~FileLock() {
        if (struct stat file{}; is_still_named(file) && file.st_size == 0) { // one with content is somebody's own
            ::unlink(path_.c_str());
        }
        close();
    }

    /// False if another has it, in this process or any other. A read-only folder, or a file system without locks, is
    /// no reason to refuse a solve.
    [[nodiscard]] bool take(std::string path) {
        path_ = std::move(path);
        constexpr int flags = O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK;
        // Again if the last holder has removed the file meanwhile. Only a file system whose inode numbers do not last
        // uses up the attempts.
        for (int attempt = 0; attempt < 100; ++attempt) {
            close();
            descriptor_ = ::open(path_.c_str(), flags | O_RDWR | O_CREAT, 0666); // NFS locks only writable files
            if (descriptor_ < 0) {
                descriptor_ = ::open(path_.c_str(), flags | O_RDONLY); // another user's
            }
            if (descriptor_ < 0) {
                return true;
            }
            if (::flock(descriptor_, LOCK_EX | LOCK_NB) != 0) {
                if (errno != EWOULDBLOCK) {
                    return true;
                }
                close();
                return false;
            }
            if (struct stat file{}; is_still_named(file)) {
                return true;
            }
        }
        return true;
    }

private:
    bool is_still_named(struct stat& file) const {
        struct stat named {};
        return descriptor_ >= 0 && ::fstat(descriptor_, &file) == 0 && ::stat(path_.c_str(), &named) == 0 &&
               file.st_dev == named.st_dev && file.st_ino == named.st_ino;
    }

    void close() {
        if (descriptor_ >= 0) {
            ::close(std::exchange(descriptor_, -1));
        }
    }

    std::string path_;
    int descriptor_ = -1;
};

#else

inline bool is_write_protected(const char* /*path*/) { return false; }
inline bool sync_file(std::FILE* /*file*/) { return true; }
inline bool sync_folder(const char* /*path*/) { return true; }

struct FileLock {
    [[nodiscard]] bool take(const std::string& /*path*/) { return true; }
};

#endif

} // namespace setopt::detail

#undef SETOPT_HAS_POSIX_FILES
