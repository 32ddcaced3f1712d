#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "mcnlo/analysis/histograms.hpp"
#include "mcnlo/analysis/rivet_labels.hpp"
#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/core/version.hpp"
#include "mcnlo/io/output_file.hpp"

namespace mcnlo {

namespace detail::yoda {

/// Annotations are YAML, of which this is a string on one line.
[[nodiscard]] inline std::string yaml_string(std::string_view text) {
    std::string result = "'";
    for (const char letter : text) {
        const bool is_control = static_cast<unsigned char>(letter) < ' ' || letter == '\x7f';
        result.append(letter == '\'' ? 2 : 1, is_control ? ' ' : letter);
    }
    return result + "'";
}

/// A path has no room for blanks or brackets.
[[nodiscard]] inline std::string path_word(std::string name) {
    std::ranges::replace_if(
        name, [](char letter) { return !analysis::is_name_letter(letter) && letter != '='; }, '_');
    return name;
}

/// Rivet's suffix for each variation.
[[nodiscard]] inline std::vector<std::string> suffixes(const std::vector<Variation>& variations,
                                                       const std::vector<std::string>& bands) {
    std::set<std::string> taken{"scale_low", "scale_high", "pdf_low", "pdf_high", ""};
    for (const std::string& group : bands) {
        taken.insert({path_word(group) + "_low", path_word(group) + "_high"});
    }
    std::vector<std::string> result;
    for (const Variation& variation : variations) {
        std::string name = path_word(variation.name);
        while (!taken.insert(name).second) {
            name += "_" + std::to_string(result.size() + 1);
        }
        result.push_back("[" + name + "]");
    }
    return result;
}

[[nodiscard]] inline std::string row(const std::string& low, const std::string& high,
                                     const Bin& bin) {
    std::string line = low + "\t" + high;
    for (const double number :
         {bin.value, bin.error * bin.error, bin.first_moment, bin.second_moment}) {
        line.append("\t").append(to_text(number));
    }
    return line + "\t" + std::to_string(bin.entries) + "\n";
}

[[nodiscard]] inline std::string block(const Histogram& histogram, const std::string& suffix,
                                       const std::string& annotations) {
    const auto& [name, edges, label] = histogram.binning;
    const std::string path = "/MCNLO/" + name + suffix;
    std::string text = "BEGIN YODA_HISTO1D_V2 " + path + "\nPath: " + path +
                       "\nTitle: " + yaml_string(name) +
                       "\nType: Histo1D\nXLabel: " + yaml_string(label) + "\n" + annotations +
                       "---\n" + "# ID\tID\tsumw\tsumw2\tsumwx\tsumwx2\tnumEntries\n" +
                       row("Total", "Total", histogram.total) +
                       row("Underflow", "Underflow", histogram.underflow) +
                       row("Overflow", "Overflow", histogram.overflow) +
                       "# xlow\txhigh\tsumw\tsumw2\tsumwx\tsumwx2\tnumEntries\n";
    for (std::size_t bin = 0; bin < histogram.bins.size(); ++bin) {
        text += row(to_text(edges[bin]), to_text(edges[bin + 1]), histogram.bins[bin]);
    }
    return text + "END YODA_HISTO1D_V2\n\n";
}

/// An edge of a band has values in the bins, and nothing else.
[[nodiscard]] inline Histogram band_edge(const Binning& binning,
                                         const std::vector<double>& values) {
    Histogram edge{binning, {}, {}, {}, {}};
    for (const double value : values) {
        edge.bins.push_back({.value = value});
        edge.total.value += value;
    }
    return edge;
}

}  // namespace detail::yoda

/// Writes /MCNLO/NAME for each histogram, /MCNLO/NAME[VARIATION] for each variation weight, and the
/// bands as [GROUP_low] and [GROUP_high], such as [scale_low]; then closes the file. `sumw` is
/// the cross section in pb and `sumw2` the square of its error. `settings` become annotations of
/// /MCNLO/total.
inline void write_yoda(OutputFile file, const Histograms& histograms,
                       const Settings& settings = {}) {
    using namespace detail::yoda;
    std::vector<std::string> bands = histograms.band_groups();
    const std::vector<std::string> names = suffixes(histograms.variations(), bands);
    std::erase_if(bands, [&](const auto& group) { return !histograms.why_no_band(group).empty(); });
    // yodamerge undoes this factor before it adds files, and so gives the mean over all samples.
    const auto samples = static_cast<double>(std::max<std::uint64_t>(histograms.samples(), 1));
    const std::string scaled = "ScaledBy: " + detail::to_text(1.0 / samples) + "\n";
    std::string annotations = scaled + "mcnlo-version: " + yaml_string(version) + "\n";
    for (Setting setting : settings) {
        std::erase_if(setting.key,
                      [](char letter) { return !detail::analysis::is_name_letter(letter); });
        annotations += "mcnlo-" + setting.key + ": " + yaml_string(setting.value) + "\n";
    }
    for (const Binning& binning : histograms.binnings()) {
        file.write(
            block(histograms.at(binning.name), "", binning.name == "total" ? annotations : scaled));
        for (std::size_t index = 0; index < names.size(); ++index) {
            file.write(block(histograms.at(binning.name, index), names[index], scaled));
        }
        for (const std::string& group : bands) {
            const Band band = histograms.band(binning.name, group);
            file.write(
                block(band_edge(binning, band.low), "[" + path_word(group) + "_low]", scaled));
            file.write(
                block(band_edge(binning, band.high), "[" + path_word(group) + "_high]", scaled));
        }
    }
    file.close();
}

/// Compressed if the name ends in ".gz". The axis labels for Rivet go into MCNLO.plot beside it.
inline void write_yoda(const std::filesystem::path& path, const Histograms& histograms,
                       const Settings& settings = {}) {
    write_yoda(OutputFile{path}, histograms, settings);
    write_rivet_labels(path, histograms.binnings());
}

}  // namespace mcnlo
