#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <sstream>
#include <string>
#include <system_error>
#include <vector>

#include "mcnlo/core/error.hpp"

namespace mcnlo::detail::lhapdf {

inline constexpr int max_members = 10'000;

/// Where the files of a set are, and which member is meant.
struct SetLocation {
    std::filesystem::path info_file;
    int member = 0;

    [[nodiscard]] std::string name() const { return info_file.stem().string(); }

    [[nodiscard]] std::filesystem::path member_file() const {
        const std::string digits = std::to_string(max_members + member).substr(1);
        return info_file.parent_path() / (name() + "_" + digits + ".dat");
    }

    [[nodiscard]] bool has_member() const {
        std::error_code ignored;
        return std::filesystem::exists(member_file(), ignored);
    }
};

/// The folders that hold sets, in the order of the search.
[[nodiscard]] inline std::vector<std::filesystem::path> search_path() {
    std::vector<std::filesystem::path> folders;
    for (const char* variable : {"LHAPDF_DATA_PATH", "LHAPATH"}) {
        const char* value = std::getenv(variable);  // NOLINT(concurrency-mt-unsafe): only read.
        std::istringstream list{value != nullptr ? value : ""};
        for (std::string folder; std::getline(list, folder, ':');) {
            if (!folder.empty()) {
                folders.emplace_back(folder);
            }
        }
    }
    folders.insert(folders.end(), {".", "/usr/local/share/LHAPDF", "/usr/share/LHAPDF"});
    return folders;
}

/// The info file with the folder's name, or else the only one: folders get renamed.
[[nodiscard]] inline std::optional<std::filesystem::path> info_file_in(
    const std::filesystem::path& folder) {
    std::error_code ignored;
    std::vector<std::filesystem::path> found;
    for (const auto& entry : std::filesystem::directory_iterator{folder, ignored}) {
        const std::filesystem::path& path = entry.path();
        if (path.extension() == ".info" && !path.filename().string().starts_with('.')) {
            if (path.stem() == folder.filename()) {
                return path;
            }
            found.push_back(path);
        }
    }
    return found.size() == 1 ? std::optional{found[0]} : std::nullopt;
}

/// Finds "NAME", "NAME/MEMBER", "FOLDER" or "FOLDER/MEMBER".
[[nodiscard]] inline SetLocation locate(std::filesystem::path set) {
    namespace fs = std::filesystem;
    set = set.has_filename() ? set : set.parent_path();
    int member = 0;
    const std::string last = set.filename().string();
    if (set.has_parent_path() && !last.empty() &&
        last.find_first_not_of("0123456789") == std::string::npos && !info_file_in(set)) {
        if (last.size() > 4) {
            throw InputError{"the PDF member must be below " + std::to_string(max_members) +
                             ", not " + last};
        }
        member = std::stoi(last);
        set = set.parent_path();
    }
    if (set.empty()) {
        throw InputError{"the name of the PDF set is empty"};
    }
    if (set.has_parent_path()) {
        if (const auto info_file = info_file_in(set)) {
            return {*info_file, member};
        }
        throw InputError{"no PDF set at " + set.string() +
                         ": expected NAME, NAME/MEMBER, or a folder that holds one .info file"};
    }
    std::string searched;
    for (const fs::path& folder : search_path()) {
        if (const auto info_file = info_file_in(folder / set)) {
            return {*info_file, member};
        }
        searched += (searched.empty() ? "" : ", ") + folder.string();
    }
    throw InputError{"no PDF set " + set.string() + " in " + searched +
                     ": add its parent folder to LHAPDF_DATA_PATH, or give the set's folder"};
}

}  // namespace mcnlo::detail::lhapdf
