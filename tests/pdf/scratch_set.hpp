#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>
#include <optional>
#include <string>

#include "mcnlo/pdf/lhapdf_grid.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace pdf_support {

inline const std::filesystem::path tiny_folder{MCNLO_SOURCE_DIR "/tests/pdf/data/Tiny"};

inline std::string contents_of(const std::filesystem::path& path) {
    std::ifstream file{path, std::ios::binary};
    return {std::istreambuf_iterator<char>{file}, {}};
}

inline void save_file(const std::filesystem::path& path, const std::string& text) {
    std::filesystem::create_directories(path.parent_path());
    std::ofstream{path, std::ios::binary} << text;
}

inline std::string with_all(std::string text, const std::string& from, const std::string& to) {
    REQUIRE(text.find(from) != std::string::npos);
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

/// A copy of the set Tiny to spoil.
class ScratchSet {
    support::Scratch scratch_;

public:
    std::string info = contents_of(tiny_folder / "Tiny.info");
    std::string grid = contents_of(tiny_folder / "Tiny_0000.dat");
    std::filesystem::path folder = scratch_.path();

    void save(const std::string& name, const std::string& text) const {
        save_file(folder / name, text);
    }
    [[nodiscard]] mcnlo::LhapdfGrid load() const {
        save("Tiny.info", info);
        save("Tiny_0000.dat", grid);
        return mcnlo::LhapdfGrid{folder};
    }
};

/// Hides the machine's own sets, and gives the variables back at the end.
class SearchVariables {
public:
    // NOLINTBEGIN(concurrency-mt-unsafe): no other thread runs.
    SearchVariables() {
        for (const char* name : {"LHAPDF_DATA_PATH", "LHAPATH", "PATH", "CONDA_PREFIX"}) {
            const char* value = std::getenv(name);
            before_[name] = value != nullptr ? std::optional<std::string>{value} : std::nullopt;
            unsetenv(name);
        }
    }
    SearchVariables(const SearchVariables&) = delete;
    SearchVariables& operator=(const SearchVariables&) = delete;
    ~SearchVariables() {
        for (const auto& [name, value] : before_) {
            if (value) {
                set(name, *value);
            } else {
                unsetenv(name.c_str());
            }
        }
    }

    void set(const std::string& name, const std::string& value) const {
        setenv(name.c_str(), value.c_str(), 1);
    }
    // NOLINTEND(concurrency-mt-unsafe)

private:
    std::map<std::string, std::optional<std::string>> before_;
};

}  // namespace pdf_support
