#pragma once

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <sstream>
#include <string>
#include <system_error>
#include <vector>

#include "mcnlo/core/text.hpp"

namespace mcnlo::detail::lhapdf {

using Folders = std::vector<std::filesystem::path>;

[[nodiscard]] inline std::string environment_variable(const char* name) {
    const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): only read.
    return value != nullptr ? value : "";
}

[[nodiscard]] inline Folders folders_in(const char* variable) {
    Folders folders;
    std::istringstream list{environment_variable(variable)};
    for (std::string folder; std::getline(list, folder, ':');) {
        if (!folder.empty()) {
            folders.emplace_back(folder);
        }
    }
    return folders;
}

[[nodiscard]] inline bool is_file(const std::filesystem::path& path) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored);
}

/// What `lhapdf-config --datadir` answers; empty if it fails.
[[nodiscard]] inline std::filesystem::path configured_folder() {
    // NOLINTNEXTLINE(cert-env33-c): the command is fixed.
    std::FILE* const answer = popen("lhapdf-config --datadir 2>/dev/null </dev/null", "r");
    if (answer == nullptr) {
        return {};
    }
    std::array<char, 4096> line{};
    const bool has_line = std::fgets(line.data(), line.size(), answer) != nullptr;
    return pclose(answer) == 0 && has_line ? text::trimmed(line.data()) : "";
}

/// Where `lhapdf install` puts sets, for the LHAPDF on PATH; empty if there is none.
[[nodiscard]] inline std::filesystem::path own_folder() {
    for (const std::filesystem::path& folder : folders_in("PATH")) {
        if (const auto program = folder / "lhapdf-config"; is_file(program)) {
            // The usual layout spares us a child process.
            std::error_code ignored;
            const auto prefix =
                std::filesystem::canonical(program, ignored).parent_path().parent_path();
            const auto usual = prefix / "share/LHAPDF";
            return is_file(usual / "lhapdf.conf") ? usual : configured_folder();
        }
    }
    return {};
}

/// The folders that LHAPDF searches, in their order, and `more` after those that variables name.
[[nodiscard]] inline Folders search_path(const Folders& more = {}) {
    Folders folders = folders_in("LHAPDF_DATA_PATH");
    const Folders older = folders_in("LHAPATH");
    folders.insert(folders.end(), older.begin(), older.end());
    folders.insert(folders.end(), more.begin(), more.end());
    // This is how LHAPDF is told to leave out its own folder.
    const std::string list = environment_variable("LHAPDF_DATA_PATH");
    if ((list.empty() ? environment_variable("LHAPATH") : list).ends_with("::")) {
        return folders;
    }
    if (const auto own = own_folder(); !own.empty()) {
        folders.push_back(own);
    }
    if (const std::filesystem::path conda = environment_variable("CONDA_PREFIX");
        !conda.empty() && std::ranges::count(folders, conda / "share/LHAPDF") == 0) {
        folders.push_back(conda / "share/LHAPDF");
    }
    folders.insert(folders.end(), {"/usr/local/share/LHAPDF", "/usr/share/LHAPDF"});
    return folders;
}

/// The first file that one of `folders` has at the relative path `name`.
[[nodiscard]] inline std::optional<std::filesystem::path> first_file(
    const Folders& folders, const std::filesystem::path& name) {
    for (const std::filesystem::path& folder : folders) {
        if (is_file(folder / name)) {
            return folder / name;
        }
    }
    return std::nullopt;
}

/// For a message.
[[nodiscard]] inline std::string listed(const Folders& folders) {
    std::string list;
    for (const std::filesystem::path& folder : folders) {
        list += (list.empty() ? "" : ", ") + folder.string();
    }
    return list;
}

}  // namespace mcnlo::detail::lhapdf
