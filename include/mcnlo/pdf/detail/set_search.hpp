#pragma once

#include <algorithm>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/pdf/detail/search_path.hpp"
#include "mcnlo/pdf/detail/set_info.hpp"
#include "mcnlo/pdf/detail/set_location.hpp"
#include "mcnlo/pdf/detail/text_file.hpp"

// From what a user calls a set to its files.
namespace mcnlo::detail::lhapdf {

struct IndexEntry {
    int first = 0;  ///< The number of member 0.
    std::string name{};
};

/// The last set that starts at or before `number`, in the lines "NUMBER NAME VERSION" of every
/// pdfsets.index.
[[nodiscard]] inline IndexEntry index_entry(int number, const Folders& searched) {
    IndexEntry entry;
    for (const std::filesystem::path& folder : searched) {
        if (!is_file(folder / "pdfsets.index")) {
            continue;
        }
        Lines lines = Lines::of_file(folder / "pdfsets.index", 10);
        while (auto line = lines.next()) {
            const auto first = text::to_number<int>(text::next_word(*line));
            const std::string_view name = text::next_word(*line);
            if (!first || name.empty()) {
                lines.fail("expected a set's number and its name");
            }
            if (*first <= number && *first > entry.first) {
                entry = {*first, std::string{name}};
            }
        }
    }
    return entry;
}

/// Which member of the set has this number, by its SetIndex.
[[nodiscard]] inline std::optional<int> member_numbered(int number, SetLocation set) {
    try {
        const SetInfo info{Lines::of_file(set.info_file, 2)};
        const int first = set_index_of(info);
        if (first == 0 || number < first || number - first >= max_members) {
            return std::nullopt;
        }
        set.member = number - first;
        const int announced = announced_members(info);
        const bool exists = announced > 0 ? set.member < announced : set.has_member();
        return exists ? std::optional{set.member} : std::nullopt;
    } catch (const Error&) {
        return std::nullopt;  // A broken set must not hide the others.
    }
}

/// Asks the installed sets themselves, for those that no index lists and where there is no index.
[[nodiscard]] inline std::optional<SetLocation> set_by_own_number(int number,
                                                                  const Folders& searched) {
    for (const std::filesystem::path& folder : searched) {
        std::vector<SetLocation> found;
        std::error_code ignored;
        for (const auto& entry : std::filesystem::directory_iterator{folder, ignored}) {
            auto set = set_in_folder(entry.path());
            if (const auto member = set ? member_numbered(number, *set) : std::nullopt) {
                set->member = *member;
                found.push_back(*set);
            }
        }
        std::ranges::sort(found, {}, &SetLocation::info_file);
        if (found.size() > 1) {
            refuse_input({"the PDF number ", number, " belongs to both ",
                          found[0].info_file.string(), " and ", found[1].info_file.string(),
                          ": give the set's name or folder"});
        }
        if (!found.empty()) {
            return found[0];
        }
    }
    return std::nullopt;
}

[[nodiscard]] inline SetLocation set_by_number(int number, const Folders& searched) {
    const IndexEntry entry = index_entry(number, searched);
    const int member = number - entry.first;
    const bool is_listed = !entry.name.empty() && member < max_members;
    std::optional<SetLocation> set = is_listed ? set_by_name(entry.name, searched) : std::nullopt;
    if (set) {
        set->member = member;
        if (set->has_member()) {
            return *set;
        }
    }
    if (const auto own = set_by_own_number(number, searched)) {
        return *own;
    }
    if (set) {
        return *set;  // Reading it names the missing member.
    }
    const std::string name = text::printable(entry.name);
    refuse_input({"no PDF set in ", listed(searched), " has the number ", number,
                  is_listed ? sentence({": by pdfsets.index it would be member ", member, " of ",
                                        name, "; try 'lhapdf install ", name, "'"})
                            : ": add the set's parent folder to LHAPDF_DATA_PATH"});
}

[[nodiscard]] inline bool is_digits(std::string_view word) {
    return !word.empty() && word.find_first_not_of("0123456789") == std::string_view::npos;
}

/// Finds "NAME", "NUMBER" or "FOLDER", each with or without "/MEMBER".
[[nodiscard]] inline SetLocation locate(std::filesystem::path set) {
    set = set.has_filename() ? set : set.parent_path();
    std::optional<int> member;
    const std::string last = set.filename().string();
    if (set.has_parent_path() && is_digits(last) && !info_file_in(set)) {
        if (last.size() > 4) {
            refuse_input({"the PDF member must be below ", max_members, ", not ", last});
        }
        member = std::stoi(last);
        set = set.parent_path();
    }
    if (set.empty()) {
        throw InputError{"the name of the PDF set is empty"};
    }
    const Folders searched = search_path({"."});
    auto found = set.has_parent_path() ? set_in_folder(set) : set_by_name(set, searched);
    if (const auto number = text::to_number<int>(set.string());
        !found && number && is_digits(set.string())) {
        found = set_by_number(*number, searched);
        if (member && found->member > 0) {
            refuse_input({"the PDF number ", *number, " is member ", found->member, " of ",
                          found->name(), " already, so it takes no /", *member});
        }
    }
    if (found) {
        found->member = member.value_or(found->member);
        // A stray one in the current folder would give other numbers than LHAPDF's.
        found->config_file = first_file(search_path(), "lhapdf.conf");
        return *found;
    }
    if (set.has_parent_path()) {
        refuse_input(
            {"no PDF set at ", set.string(),
             ": expected NAME, NAME/MEMBER, NUMBER, or a folder that holds one .info file"});
    }
    refuse_input({"no PDF set ", set.string(), " in ", listed(searched),
                  ": add its parent folder to LHAPDF_DATA_PATH, or give the set's folder"});
}

}  // namespace mcnlo::detail::lhapdf
