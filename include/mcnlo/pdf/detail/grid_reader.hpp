#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/pdf/detail/density_grid.hpp"
#include "mcnlo/pdf/detail/set_info.hpp"
#include "mcnlo/pdf/detail/text_file.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo::detail::lhapdf {

/// Reads a member in the format lhagrid1: a header, and subgrids that each end with "---".
class GridReader {
public:
    /// Adds the member's own keys to `info`.
    [[nodiscard]] static GridData read(Lines lines, SetInfo& info) {
        if (!info.read_section(lines)) {
            lines.fail(
                "no line '---' ends the header: the file is cut off, or not an LHAPDF6 grid");
        }
        if (info.has("Format") && info.word("Format") != "lhagrid1") {
            info.fail("Format", "expected lhagrid1, not " + text::quote(info.word("Format")));
        }
        GridReader reader{std::move(lines)};
        while (const auto line = reader.lines_.next()) {
            if (!is_separator(*line)) {
                reader.read_subgrid(*line);
            }
        }
        reader.check_complete(info);
        reader.set_floors(info);
        return std::move(reader.data_);
    }

private:
    static constexpr std::size_t max_points = 1'000'000;
    static constexpr std::size_t max_flavours = 100;
    /// Where each column of the file goes; nowhere for the photon, the top quark and so on.
    using Slots = std::vector<std::optional<std::size_t>>;

    explicit GridReader(Lines lines) : lines_{std::move(lines)} {}

    std::string_view next_line(std::string_view wanted) {
        const auto line = lines_.next();
        if (!line || is_separator(*line)) {
            lines_.fail("the grid is cut off before " + std::string{wanted});
        }
        return *line;
    }

    /// Valid until the next call.
    const std::vector<double>& numbers(std::string_view line) {
        row_.clear();
        while (!line.empty() && !line.starts_with('#')) {
            const auto length = std::ranges::find_if(line, text::is_space) - line.begin();
            const std::string_view word = line.substr(0, static_cast<std::size_t>(length));
            const auto value = to_number<double>(word);
            if (!value || std::abs(*value) > 1e100) {
                lines_.fail(value ? text::quote(word) + " is beyond the limit of 1e100"
                                  : not_a_number(word));
            }
            if (row_.size() == LogAxis::max_knots) {
                lines_.fail("more numbers than the limit of " + std::to_string(row_.size()));
            }
            row_.push_back(*value + 0.0);  // -0 would change the checksum.
            line = trimmed(line.substr(word.size()));
        }
        return row_;
    }

    void check_knots(const std::string& axis, const std::vector<double>& knots) const {
        if (const std::string fault = LogAxis::fault(knots); !fault.empty()) {
            lines_.fail(axis + ": " + fault);
        }
    }

    void read_x(std::string_view line) {
        const auto& x = numbers(line);
        check_knots("x", x);
        if (x.back() > 1.0 + 1e-6) {
            lines_.fail("x: knots must not exceed 1, but the last is " + to_text(x.back()));
        }
        if (!data_.x.empty() && x != data_.x) {
            lines_.fail("x: the knots differ from those of the first subgrid, or are cut off");
        }
        data_.x = x;
    }

    /// Returns the number of knots.
    std::size_t read_scales(std::string_view line) {
        const auto& mu = numbers(line);
        check_knots("Q", mu);
        const double end = data_.mu.empty() ? mu.front() : data_.mu.back();
        if (mu.front() > 1.01 * end) {
            lines_.fail("Q: a subgrid is missing between " + to_text(end) + " and " +
                        to_text(mu.front()));
        }
        // A sliver of a cell would turn the step at a threshold into a huge slope.
        data_.mu.push_back(mu.front() > (1.0 - 1e-5) * end ? end : mu.front());
        data_.mu.insert(data_.mu.end(), mu.begin() + 1, mu.end());
        check_knots("Q", data_.mu);
        if (data_.mu.size() * data_.x.size() > max_points) {
            lines_.fail("the grid has more points than the limit of " + std::to_string(max_points));
        }
        return mu.size();
    }

    Slots read_flavours(std::string_view line) {
        Slots slots;
        top_column_.reset();
        for (const double id : numbers(line)) {
            if (id != std::floor(id) || slots.size() == max_flavours) {
                lines_.fail("expected a line of at most " + std::to_string(max_flavours) +
                            " PDG codes, but found " + to_text(id));
            }
            std::optional<std::size_t> slot;
            if (id == gluon || std::abs(id) <= qcd::light_flavours) {
                slot = Partons<double>::slot(static_cast<int>(id));
                if (std::ranges::count(slots, slot) > 0) {
                    lines_.fail("the flavour " + to_text(id) + " appears twice");
                }
                data_.has_column.at(*slot) = true;
            }
            if (id == 6.0) {
                top_column_ = slots.size();
            }
            slots.push_back(slot);
        }
        return slots;
    }

    void read_subgrid(std::string_view first_line) {
        read_x(first_line);
        const std::size_t first_scale = data_.mu.size();
        const std::size_t scales = read_scales(next_line("the Q knots"));
        const Slots slots = read_flavours(next_line("the flavours"));
        const std::size_t rows = data_.x.size() * scales;
        const std::string end = "the end of a subgrid of " + std::to_string(rows) + " rows";
        data_.xf.resize(data_.mu.size() * data_.x.size() * parton_count);
        for (std::size_t row = 0; row < rows; ++row) {
            const auto& values = numbers(next_line(end));
            if (values.size() != slots.size()) {
                lines_.fail("expected " + std::to_string(slots.size()) + " values, but found " +
                            std::to_string(values.size()) +
                            (values.size() < slots.size() ? ": is the grid cut off?" : ""));
            }
            data_.has_top = data_.has_top || (top_column_ && values[*top_column_] > least_density);
            const std::size_t point = (first_scale + row % scales) * data_.x.size() + row / scales;
            for (std::size_t column = 0; column < slots.size(); ++column) {
                if (const auto slot = slots[column]) {
                    data_.xf[point * parton_count + *slot] = values[column];
                }
            }
        }
        // Without it, the last number may have lost digits.
        if (const auto line = lines_.next(); !line || !is_separator(*line)) {
            lines_.fail((line ? "expected '---' at " : "the grid is cut off before the '---' at ") +
                        end);
        }
    }

    /// A file that is cut between two subgrids ends at a quark's mass.
    void check_complete(const SetInfo& info) const {
        if (data_.mu.empty()) {
            lines_.fail("the grid is cut off before its first subgrid");
        }
        const double last = data_.mu.back();
        if (last < 500.0 && info.has("QMax") && last < 0.5 * info.number("QMax")) {
            lines_.fail("the grid is cut off at Q = " + to_text(last) + ", but QMax is " +
                        to_text(info.number("QMax")));
        }
    }

    void set_floors(const SetInfo& info) {
        const int mode = force_positive_of(info);
        if (mode > 0) {
            Partons<double> floors{};
            for (std::size_t parton = 0; parton < parton_count; ++parton) {
                floors.values.at(parton) = mode == 2 && data_.has_column.at(parton) ? 1e-10 : 0.0;
            }
            data_.floors = floors;
        }
    }

    Lines lines_;
    GridData data_{};
    std::vector<double> row_;
    std::optional<std::size_t> top_column_;
};

}  // namespace mcnlo::detail::lhapdf
