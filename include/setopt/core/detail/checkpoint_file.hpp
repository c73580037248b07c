#pragma once

// The file of a checkpoint: a header, named sections of bytes, and a checksum. docs/long-runs.md has the format.

#include <setopt/core/detail/checkpoint_disk.hpp>
#include <setopt/core/detail/checkpoint_format_1.hpp>

#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

namespace setopt::detail {

/// What ties a checkpoint to its problem.
struct Identity {
    bool is_exact = false;
    std::uint64_t fingerprint = 0;
};

class CheckpointFile {
public:
    /// No other run can use the file while this lives.
    CheckpointFile(std::string name, Identity identity) : name_(std::move(name)), path_(target()), identity_(identity) {
        if (!lock_.take(path_ + ".lock")) {
            refuse("is in use by another run");
        }
        if (is_write_protected(path_.c_str())) {
            refuse("is write-protected");
        }
    }

    /// No section if there is no file.
    [[nodiscard]] Sections load() const {
        const File file(std::fopen(path_.c_str(), "rb"));
        if (!file && errno == ENOENT) {
            return {};
        }
        std::string bytes;
        std::string chunk(std::size_t{1} << 16U, '\0');
        while (const std::size_t count = file ? std::fread(chunk.data(), 1, chunk.size(), file.get()) : 0) {
            bytes.append(chunk, 0, count);
            if (!bytes.starts_with(magic)) {
                break;
            }
        }
        if (!file || std::ferror(file.get()) != 0) {
            refuse("cannot be read (" + std::generic_category().message(errno) + ")");
        }
        return parse(bytes);
    }

    /// Replaces the file by a whole new one, or leaves it and returns the cause.
    [[nodiscard]] std::string store(const Sections& sections) const {
        const std::string draft = path_ + ".part";
        const std::string folder = std::filesystem::path(path_).parent_path().string();
        if (write(draft, sections) && std::rename(draft.c_str(), path_.c_str()) == 0 && sync_folder(folder.c_str())) {
            return {};
        }
        const std::string cause = std::generic_category().message(errno);
        std::remove(draft.c_str());
        return "cannot write the checkpoint " + name_ + ": " + cause;
    }

    [[noreturn]] void refuse(const std::string& cause) const {
        throw InputError("the checkpoint " + name_ + " " + cause + "; it is left as it is");
    }

private:
    struct Closer {
        void operator()(std::FILE* file) const {
            const int cause = errno;
            std::fclose(file);
            errno = cause;
        }
    };
    using File = std::unique_ptr<std::FILE, Closer>;

    static constexpr std::string_view magic = "setopt checkpoint\n";
    static constexpr int version = 2;
    static constexpr std::size_t sum_size = 8;

    static std::string as_bytes(std::uint64_t sum) {
        std::string bytes;
        for (unsigned k = 0; k < sum_size; ++k) {
            bytes.push_back(static_cast<char>(sum >> (8 * k)));
        }
        return bytes;
    }

    /// The file behind any symbolic links, which need not exist. The path is absolute, since a host may change its
    /// folder during the solve.
    [[nodiscard]] std::string target() const {
        namespace fs = std::filesystem;
        try {
            fs::path path = fs::absolute(name_);
            if (fs::exists(path) && !fs::is_regular_file(path)) { // a cycle of links throws here
                refuse("is a folder, a pipe or a device");
            }
            while (fs::is_symlink(path)) {
                path = path.parent_path() / fs::read_symlink(path);
            }
            return path.string();
        } catch (const fs::filesystem_error& error) {
            refuse("cannot be read (" + error.code().message() + ")");
        }
    }

    void copy_mode_to(const std::string& draft) const {
        std::error_code ignored; // there may be no file yet, and some file systems have no modes
        if (const auto old = std::filesystem::status(path_, ignored); std::filesystem::exists(old)) {
            std::filesystem::permissions(draft, old.permissions() & std::filesystem::perms::all, ignored);
        }
    }

    [[nodiscard]] Sections parse(std::string_view bytes) const {
        if (!bytes.starts_with(magic.substr(0, bytes.size()))) {
            refuse("is another kind of file, or its start is damaged");
        }
        const std::string_view body = bytes.substr(0, bytes.size() - sum_size);
        if (bytes.size() < magic.size() + sum_size || bytes.substr(body.size()) != as_bytes(checksum(body))) {
            refuse("is damaged or cut short, as its checksum shows");
        }
        Archive archive(body.substr(magic.size()));
        const int format = archive.read<int>();
        if (format != version && format != 1) {
            refuse("has format " + std::to_string(format) + ", which needs a newer setopt");
        }
        if (archive.read<bool>() != identity_.is_exact) {
            refuse(identity_.is_exact ? "is of a solve in doubles, but this one is exact"
                                      : "is of an exact solve, but this one is in doubles");
        }
        if (archive.read<std::uint64_t>() != identity_.fingerprint) {
            refuse("belongs to another problem, or to other objectives, decisions or another cone");
        }
        Sections sections;
        for (auto count = archive.read<std::size_t>(); count > 0; --count) {
            auto& section = sections[archive.read<std::string>()];
            section = std::make_shared<const std::string>(archive.read<std::string>());
        }
        return format == 1 ? Format1Reader::upgraded(sections) : sections;
    }

    [[nodiscard]] bool write(const std::string& path, const Sections& sections) const {
        std::remove(path.c_str()); // a kill may have left one
        File file(std::fopen(path.c_str(), "wbx"));
        if (!file) {
            return false;
        }
        copy_mode_to(path);
        std::uint64_t sum = 0;
        const auto put = [&](std::string_view bytes) {
            sum = checksum(bytes, sum);
            return std::fwrite(bytes.data(), 1, bytes.size(), file.get()) == bytes.size();
        };
        bool is_good =
            put(magic) && put(encoded(int{version}, identity_.is_exact, identity_.fingerprint, sections.size()));
        for (const auto& [name, bytes] : sections) {
            is_good = is_good && put(encoded(name, bytes->size())) && put(*bytes);
        }
        is_good = is_good && put(as_bytes(sum)) && std::fflush(file.get()) == 0 && sync_file(file.get());
        return is_good && std::fclose(file.release()) == 0;
    }

    std::string name_; ///< as the user gave it
    std::string path_;
    Identity identity_;
    FileLock lock_;
};

} // namespace setopt::detail
