#pragma once

#include <cstddef>
#include <filesystem>
#include <fstream>
#include <map>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "support/catch.hpp"

namespace support {

/// A line of a table in tests/reference, by column name.
struct Row {
    std::map<std::string, std::string> cells;

    [[nodiscard]] const std::string& text(const std::string& column) const {
        return cells.at(column);
    }
    [[nodiscard]] double operator[](const std::string& column) const {
        return std::stod(text(column));
    }
};

/// Reads a tab-separated table of other programs' results, such as "nlo/totals.tsv".
inline std::vector<Row> reference_table(const std::string& name) {
    std::ifstream file{std::filesystem::path{MCNLO_SOURCE_DIR} / "tests/reference" / name};
    if (!file) {
        throw std::runtime_error{"no reference table " + name};
    }
    std::vector<std::string> columns;
    std::vector<Row> rows;
    for (std::string line; std::getline(file, line);) {
        if (line.starts_with('#')) {
            continue;
        }
        const bool is_header = columns.empty();
        std::istringstream cells{line};
        Row row;
        for (std::string cell; std::getline(cells, cell, '\t');) {
            if (is_header) {
                columns.push_back(cell);
            } else {
                row.cells.emplace(columns.at(row.cells.size()), cell);
            }
        }
        if (!is_header) {
            rows.push_back(row);
        }
    }
    return rows;
}

/// A path among the public data that the project may not hold, such as "lhapdf/CT10nlo".
/// Reports a skip where it is absent.
inline std::optional<std::filesystem::path> external_data(const std::string& name) {
    auto path = std::filesystem::path{MCNLO_DATA_DIR} / name;
    if (!std::filesystem::exists(path)) {
        report_skip(path.string() + " is absent");
        return std::nullopt;
    }
    return path;
}

}  // namespace support
