#pragma once

#include <string>
#include <vector>

#include "mcnlo/core/settings.hpp"
#include "mcnlo/options.hpp"

// How the options --pdf, --pdf-2 and --pdf-variations name their sets, and how files record them.
namespace program {

/// The one of these options that a key such as "pdf-2-checksum" belongs to.
[[nodiscard]] std::string guarded_by(const std::string& checksum_key);

/// The sets that one of them names. A folder's name may hold blanks.
[[nodiscard]] std::vector<std::string> sets_in(const Options& options, const std::string& key);

/// Whether a set is given as SET/MEMBER or by LHAPDF's number.
[[nodiscard]] bool names_one_member(const std::string& set);

/// For a saved integration: the absolute paths of the sets that were given by their folders.
[[nodiscard]] mcnlo::Settings set_folders(const Options& options);
/// Takes those folders where they still exist. Otherwise the sets are sought by name.
void adopt_set_folders(Options& options, const mcnlo::Settings& saved, const std::string& source);

}  // namespace program
