#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "mcnlo/analysis/analysis.hpp"
#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/io/output_file.hpp"
#include "mcnlo/io/read_text.hpp"

namespace mcnlo {

namespace detail::yoda {

/// Rivet divides each bin by its width.
[[nodiscard]] inline std::string y_label(const Binning& binning) {
    if (binning.name == "total") {
        return R"($\sigma$ [pb])";
    }
    return text::contains(binning.label, "[GeV]") ? "Cross section [pb / GeV]"
                                                  : "Cross section [pb / unit]";
}

/// Rivet takes the path for a regular expression, which only has to match at the start.
[[nodiscard]] inline std::string plot_heading(const Binning& binning) {
    std::string heading = "BEGIN PLOT /MCNLO/";
    for (const char letter : binning.name) {
        heading += letter == '+' || letter == '.' ? std::string{'\\', letter} : std::string{letter};
    }
    return heading + "$\n";
}

/// Puts a histogram's labels into its block of a .plot file, and keeps all other lines.
inline void set_labels(std::string& file, const Binning& binning) {
    const std::string heading = plot_heading(binning);
    if (!text::contains(file, heading)) {
        // Later blocks win in Rivet, so the user's own stay last.
        file.insert(0, heading + "END PLOT\n\n");
    }
    const std::size_t begin = file.find(heading) + heading.size();
    const std::size_t size = std::min(file.find("END PLOT", begin), file.size()) - begin;
    std::string block =
        sentence({"XLabel=", text::printable(binning.label), "\nYLabel=", y_label(binning), "\n"});
    for (auto rest = std::string_view{file}.substr(begin, size); !rest.empty();) {
        const std::string_view line = text::next_line(rest);
        if (!line.starts_with("XLabel=") && !line.starts_with("YLabel=")) {
            block.append(line).append(rest.empty() && line == "#" ? " " : "\n");
        }
    }
    file.replace(begin, size, block);
}

}  // namespace detail::yoda

/// rivet-mkhtml takes axis labels only from a file MCNLO.plot beside the YODA file. This writes
/// them there, and keeps what else that file holds. It does nothing beside a pipe or a device.
inline void write_rivet_labels(const std::filesystem::path& yoda_file,
                               const std::vector<Binning>& binnings) {
    std::error_code absent;
    if (std::filesystem::is_other(yoda_file, absent) || yoda_file.parent_path() == "/dev") {
        return;
    }
    const std::filesystem::path path = yoda_file.parent_path() / "MCNLO.plot";
    std::string labels;
    if (std::filesystem::exists(path, absent)) {
        const auto earlier = read_text(path, std::size_t{16} << 20U);
        if (!earlier) {
            detail::refuse_input({path.string(), " is larger than the limit of 16 MiB"});
        }
        labels = text::decoded(*earlier);
    }
    for (const Binning& binning : binnings) {
        detail::yoda::set_labels(labels, binning);
    }
    OutputFile file{path};
    file.write(labels);
    file.close();
}

}  // namespace mcnlo
