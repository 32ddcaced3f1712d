#pragma once

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstddef>
#include <ctime>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "mcnlo/core/error.hpp"

namespace mcnlo::detail {

/// Bytes that take a file's name only in commit(), and replace an earlier file in one step.
///
/// Until then they have no name at all where the file system allows it, so that not even kill -9
/// leaves anything. Elsewhere (NFS, macOS) they are in a hidden file ending in ".partial".
/// Pipes and devices are written directly.
class AtomicFile {
public:
    enum class Draft { unnamed_if_possible, hidden };

    // Not cold: GCC would then optimise for size all that follows in the user's function.
    explicit AtomicFile(const std::filesystem::path& path, Draft draft = Draft::unnamed_if_possible)
        : name_{path.string()} {
        struct stat earlier{};
        const bool exists = ::stat(name_.c_str(), &earlier) == 0;
        if (!exists && (errno != ENOENT || name_.empty() || name_.ends_with('/'))) {
            fail();
        }
        // /dev/stdout may be a log file that the shell holds open.
        const bool is_stream = name_.starts_with("/dev/std") || name_.starts_with("/dev/fd/");
        if (exists && (is_stream || !S_ISREG(earlier.st_mode))) {
            descriptor_ = checked(::open(name_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
            return;
        }
        if (exists) {
            checked(::access(name_.c_str(), W_OK));
        }
        target_ = behind_links();
        if (draft == Draft::hidden || !open_unnamed()) {
            const auto hidden = hidden_name();
            descriptor_ =
                checked(::open(hidden.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
            draft_ = hidden;
        }
        if (exists) {
            ::fchmod(descriptor_, earlier.st_mode & 0777U);
        }
    }

    AtomicFile(AtomicFile&& other) noexcept
        : name_{std::move(other.name_)},
          target_{std::move(other.target_)},
          draft_{std::exchange(other.draft_, {})},
          descriptor_{std::exchange(other.descriptor_, -1)} {}
    AtomicFile& operator=(AtomicFile&&) = delete;
    ~AtomicFile() { discard(); }

    void write(std::string_view bytes) {
        require_open();
        while (!bytes.empty()) {
            const auto written = ::write(descriptor_, bytes.data(), bytes.size());
            if (written >= 0) {
                bytes.remove_prefix(static_cast<std::size_t>(written));
            } else if (errno != EINTR) {
                fail();
            }
        }
#ifdef SYNC_FILE_RANGE_WRITE
        // The disk starts work now, which leaves commit() little to wait for.
        ::sync_file_range(descriptor_, 0, 0, SYNC_FILE_RANGE_WRITE);
#endif
    }

    void commit() {
        require_open();
        if (!target_.empty()) {
            // Network file systems report a full disk only here or in close().
            if (::fsync(descriptor_) != 0 && errno != EINVAL) {
                fail();
            }
            if (draft_.empty()) {
                const auto hidden = hidden_name();
                checked(::linkat(AT_FDCWD, handle().c_str(), AT_FDCWD, hidden.c_str(),
                                 AT_SYMLINK_FOLLOW));
                draft_ = hidden;
            }
        }
        checked(::close(std::exchange(descriptor_, -1)));
        if (!target_.empty()) {
            checked(::rename(draft_.c_str(), target_.c_str()));
            draft_.clear();
        }
    }

    void require_open() const {
        if (descriptor_ < 0) {
            refuse("it is closed");
        }
    }

private:
    /// Of an absolute path, with the last slash.
    [[nodiscard]] static std::string folder_of(const std::string& path) {
        return path.substr(0, path.rfind('/') + 1);
    }

    /// A link keeps pointing at the new file. stat() has already refused a loop of links.
    [[nodiscard]] std::string behind_links() {
        std::array<char, PATH_MAX> text{};
        std::string path = name_;
        if (!path.starts_with('/')) {
            if (::getcwd(text.data(), text.size()) == nullptr) {
                fail();
            }
            path = sentence({text.data(), "/", name_});
        }
        for (ssize_t size = 0; (size = ::readlink(path.c_str(), text.data(), text.size())) > 0;) {
            const std::string next(text.data(), static_cast<std::size_t>(size));
            path = next.starts_with('/') ? next : sentence({folder_of(path), next});
        }
        return path;
    }

    [[nodiscard]] std::string handle() const { return sentence({"/proc/self/fd/", descriptor_}); }

    /// The nanoseconds tell apart the jobs of several machines that have one process number.
    [[nodiscard]] std::string hidden_name() const {
        std::timespec now{};
        std::timespec_get(&now, TIME_UTC);
        const std::string folder = folder_of(target_);
        return sentence({folder, ".", target_.substr(folder.size(), 200), ".", ::getpid(),
                         now.tv_nsec, ".partial"});
    }

    bool open_unnamed() {
#ifdef O_TMPFILE
        descriptor_ = ::open(folder_of(target_).c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
        if (descriptor_ >= 0 && ::access(handle().c_str(), F_OK) != 0) {
            discard();  // Without /proc it could never be given a name.
        }
#endif
        return descriptor_ >= 0;
    }

    void discard() noexcept {
        if (descriptor_ >= 0) {
            ::close(std::exchange(descriptor_, -1));
        }
        if (!draft_.empty()) {
            ::unlink(draft_.c_str());
            draft_.clear();
        }
    }

    int checked(int result) {
        if (result < 0) {
            fail();
        }
        return result;
    }

    /// After a failure nothing may be committed, since bytes are missing.
    [[noreturn]] void fail() {
        const std::string cause = std::generic_category().message(errno);
        discard();
        refuse(cause);
    }

    [[noreturn]] void refuse(std::string_view cause) const {
        throw FileError{sentence({"cannot write ", name_, ": ", cause})};
    }

    std::string name_;
    std::string target_;  ///< Empty for a pipe or device.
    std::string draft_;   ///< Empty while the bytes have no name.
    int descriptor_ = -1;
};

}  // namespace mcnlo::detail
