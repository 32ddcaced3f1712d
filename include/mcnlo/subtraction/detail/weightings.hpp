#pragma once

#include <array>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/pdf/members_checksum.hpp"
#include "mcnlo/subtraction/options.hpp"

namespace mcnlo::detail {

/// The densities and the factors on the scale that one of an event's weights is computed with.
struct Weighting {
    const AnyDensity* pdf;
    double mur;
    double muf;

    [[nodiscard]] bool same_densities(const Weighting& other) const {
        return pdf == other.pdf && muf == other.muf;
    }
    friend bool operator==(const Weighting&, const Weighting&) = default;
};

struct Variations {
    std::vector<Weighting> weightings;
    std::vector<Variation> descriptions;
    Settings settings;  ///< What identifies the densities of the PDF weights.
};

/// The weightings point into `options`. Those with the same densities are neighbours.
[[nodiscard]] inline Variations variations_of(const Options& options) {
    Variations result;
    const auto add = [&](const AnyDensity& pdf, double mur, double muf, const char* group,
                         const std::string& suffix) {
        result.weightings.push_back({&pdf, mur * options.mur, muf * options.muf});
        result.descriptions.push_back({sentence({"MUR", mur, "_MUF", muf, suffix}), group, mur, muf,
                                       pdf.member_index(), pdf.lhapdf_id()});
    };
    if (options.scale_variations) {
        constexpr std::array<std::pair<double, double>, 7> factors{
            {{1.0, 1.0}, {2.0, 1.0}, {0.5, 1.0}, {1.0, 2.0}, {2.0, 2.0}, {1.0, 0.5}, {0.5, 0.5}}};
        for (const auto& [mur, muf] : factors) {
            add(options.pdf, mur, muf, "scale", "");
        }
    }
    int position = 0;
    for (const AnyDensity& pdf : options.pdf_variations) {
        add(pdf, 1.0, 1.0, "pdf",
            pdf.lhapdf_id() > 0 ? sentence({"_PDF", pdf.lhapdf_id()})
                                : sentence({"_MEMBER", position}));
        result.descriptions.back().error_type = pdf.error_type();
        result.descriptions.back().confidence_level = pdf.confidence_level();
        ++position;
    }
    if (!options.pdf_variations.empty()) {
        result.settings = {{"pdf-members-checksum", members_checksum(options.pdf_variations)}};
    }
    return result;
}

}  // namespace mcnlo::detail
