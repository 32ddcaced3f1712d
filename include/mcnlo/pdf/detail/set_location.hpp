#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <system_error>
#include <vector>

#include "mcnlo/pdf/detail/search_path.hpp"
#include "mcnlo/pdf/detail/set_info.hpp"

namespace mcnlo::detail::lhapdf {

/// Where the files of a set are, and which member is meant.
struct SetLocation {
    std::filesystem::path info_file;
    /// LHAPDF searches for each file anew, so members may lie in later folders of the same name.
    Folders member_folders;
    std::optional<std::filesystem::path> config_file{};  ///< lhapdf.conf.
    int member = 0;

    [[nodiscard]] std::string name() const { return info_file.stem().string(); }

    /// Beside the info file, if it is nowhere.
    [[nodiscard]] std::filesystem::path member_file() const {
        const std::string digits = std::to_string(max_members + member).substr(1);
        const std::string file = name() + "_" + digits + ".dat";
        return first_file(member_folders, file).value_or(info_file.parent_path() / file);
    }

    [[nodiscard]] bool has_member() const { return is_file(member_file()); }
};

/// The info file with the folder's name, or else the only one: folders get renamed.
[[nodiscard]] inline std::optional<std::filesystem::path> info_file_in(
    const std::filesystem::path& folder) {
    if (auto usual = folder / (folder.filename().string() + ".info"); is_file(usual)) {
        return usual;
    }
    std::error_code ignored;
    std::vector<std::filesystem::path> found;
    for (const auto& entry : std::filesystem::directory_iterator{folder, ignored}) {
        const std::filesystem::path& path = entry.path();
        if (path.extension() == ".info" && !path.filename().string().starts_with('.')) {
            found.push_back(path);
        }
    }
    return found.size() == 1 ? std::optional{found[0]} : std::nullopt;
}

[[nodiscard]] inline std::optional<SetLocation> set_in_folder(const std::filesystem::path& folder) {
    const auto info_file = info_file_in(folder);
    if (!info_file) {
        return std::nullopt;
    }
    return SetLocation{*info_file, {folder}};
}

[[nodiscard]] inline std::optional<SetLocation> set_by_name(const std::filesystem::path& name,
                                                            const Folders& searched) {
    std::optional<SetLocation> found;
    for (const std::filesystem::path& folder : searched) {
        if (std::error_code ignored; !std::filesystem::is_directory(folder / name, ignored)) {
            continue;
        }
        if (found) {
            found->member_folders.push_back(folder / name);
        } else {
            found = set_in_folder(folder / name);
        }
    }
    return found;
}

}  // namespace mcnlo::detail::lhapdf
