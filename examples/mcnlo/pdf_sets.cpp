#include "mcnlo/pdf_sets.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <filesystem>
#include <string_view>
#include <system_error>

#include "mcnlo/core/text.hpp"
#include "mcnlo/spelling.hpp"

namespace program {
namespace {

constexpr std::array set_options{"pdf-variations", "pdf-2", "pdf"};

bool ends_in_number(const std::filesystem::path& set) {
    return mcnlo::text::to_number<int>(set.filename().string()).has_value();
}

/// Whether a set is FOLDER or FOLDER/MEMBER, and not a name to search for.
bool is_folder_or_member(const std::filesystem::path& set) {
    std::error_code ignored;
    return set.has_parent_path() &&
           std::filesystem::is_directory(ends_in_number(set) ? set.parent_path() : set, ignored);
}

/// Blanks separate sets, but for those within the longest path that exists.
std::vector<std::string> split_sets(std::string_view list) {
    std::vector<std::string_view> words;
    for (auto word = mcnlo::text::next_word(list); !word.empty();
         word = mcnlo::text::next_word(list)) {
        words.push_back(word);
    }
    constexpr std::size_t most_blanks = 20;
    std::vector<std::string> sets;
    for (std::size_t first = 0; first < words.size();) {
        const auto up_to = [&](std::size_t last) {
            return std::string{words[first].data(), words[last].data() + words[last].size()};
        };
        std::size_t last = std::min(first + most_blanks, words.size() - 1);
        while (last > first && !is_folder_or_member(up_to(last))) {
            --last;
        }
        sets.push_back(up_to(last));
        first = last + 1;
    }
    return sets;
}

std::vector<std::string> sets_of(const std::string& key, const std::string& value) {
    if (key == "pdf-variations") {
        return split_sets(value == "none" ? "" : value);
    }
    return value.empty() ? std::vector<std::string>{} : std::vector{value};
}

}  // namespace

std::string guarded_by(const std::string& checksum_key) {
    const auto found = std::ranges::find_if(
        set_options, [&](const char* key) { return checksum_key.starts_with(key); });
    return found == set_options.end() ? "pdf" : *found;
}

std::vector<std::string> sets_in(const Options& options, const std::string& key) {
    return sets_of(key, options.text(key));
}

bool names_one_member(const std::string& set) {
    std::error_code ignored;
    return ends_in_number(set) && !std::filesystem::is_directory(set, ignored);
}

mcnlo::Settings set_folders(const Options& options) {
    mcnlo::Settings folders;
    for (const std::string key : set_options) {
        std::vector<std::string> sets = sets_in(options, key);
        if (std::ranges::none_of(sets, is_folder_or_member)) {
            continue;
        }
        for (std::string& set : sets) {
            if (is_folder_or_member(set)) {
                set = std::filesystem::absolute(set).lexically_normal().string();
            }
        }
        folders.push_back({key + "-folder", joined(sets, " ")});
    }
    return folders;
}

void adopt_set_folders(Options& options, const mcnlo::Settings& saved, const std::string& source) {
    const auto is_there = [](const std::filesystem::path& set) {
        return !set.is_absolute() || is_folder_or_member(set);
    };
    for (const std::string key : set_options) {
        const auto folders = mcnlo::find_setting(saved, key + "-folder");
        if (folders && std::ranges::all_of(sets_of(key, *folders), is_there)) {
            options.adopt({{key, *folders}}, source);
        }
    }
}

}  // namespace program
