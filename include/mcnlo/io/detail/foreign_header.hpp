#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "mcnlo/core/error.hpp"
#include "mcnlo/io/detail/lhe_init.hpp"
#include "mcnlo/io/detail/lhe_preamble.hpp"
#include "mcnlo/io/detail/number_format.hpp"

// The header of another program's file, made true for a merged file.
namespace mcnlo::detail::lhe {

/// Renews a line such as "#  Number of Events : 1000" in MadGraph's summary.
inline void renew_summary(std::string& header, std::string_view label, const std::string& value) {
    const std::size_t start = header.find(label, header.find("<MGGenerationInfo>"));
    const std::size_t colon = header.find(':', start);
    const std::size_t end = header.find_first_of("\r\n<", start);
    if (colon < end && end < header.find("</MGGenerationInfo>")) {
        header.replace(colon + 1, end - colon - 1, " " + value);
    }
}

/// Puts `tag` for the first <xsecinfo>. Further ones are for single weights, and would be stale.
inline void renew_xsecinfo(std::string& header, std::string tag) {
    constexpr std::string_view closing = "</xsecinfo>";
    for (auto at = header.find("<xsecinfo"); at != header.npos; at = header.find("<xsecinfo", at)) {
        const std::size_t next = std::min(header.find('<', at + 1), header.size());
        const std::size_t end = std::string_view{header}.substr(next).starts_with(closing)
                                    ? next + closing.size()
                                    : std::min(header.find('>', at), next - 1) + 1;
        header.replace(at, end - at, tag);
        at += tag.size();
        tag.clear();
    }
}

[[nodiscard]] inline std::string foreign_header(const Preamble& first, const Init& merged,
                                                std::uint64_t events) {
    std::string header =
        sentence({first.before_strategy, " ", merged.strategy, " ", merged.subprocesses.size()});
    for (const auto& [id, line] : merged.subprocesses) {
        header += sentence({"\n", init_field("a cross section", line.cross_section),
                            init_field("its error", line.error),
                            init_field("a weight", line.max_weight), id});
    }
    header += first.after_subprocesses + '\n';
    const Estimate total = merged.stated.value_or(Estimate{});
    renew_summary(header, "Number of Events", sentence({events}));
    renew_summary(header, "Integrated weight (pb)", scientific(total.value));
    renew_xsecinfo(header, sentence({"<xsecinfo neve=\"", events, "\" totxsec=\"", total.value,
                                     "\" xsecerr=\"", total.error, "\"/>"}));
    return header;
}

}  // namespace mcnlo::detail::lhe
