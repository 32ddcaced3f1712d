#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "mcnlo/core/settings.hpp"

namespace mcnlo {

/// What one of an event's variation weights stands for.
struct Variation {
    std::string name;   ///< Such as "MUR2_MUF0.5" or "MUR1_MUF1_PDF11003".
    std::string group;  ///< "scale", "pdf", "pdf-2", or the name of another PDF set.
    double mur = 1.0;   ///< Factors on the nominal scales.
    double muf = 1.0;   ///< The same for the factorisation scale.
    int member = 0;     ///< Of the density set.
    int pdf_id = 0;     ///< LHAPDF's number for that member; 0 if it has none.
    /// How the members of a PDF group combine: LHAPDF's ErrorType, such as "symmhessian+as".
    /// Empty if that is not known.
    std::string error_type{};
    /// Of the members, in per cent; 0 stands for one sigma, and -1 for a file that does not say.
    double confidence_level = 0.0;

    friend bool operator==(const Variation&, const Variation&) = default;
};

/// Whether two runs have the same variation weights. One of them may leave open how they combine.
[[nodiscard]] inline bool same_weights(const std::vector<Variation>& first,
                                       const std::vector<Variation>& second) {
    return std::ranges::equal(first, second, [](Variation a, const Variation& b) {
        if (a.error_type.empty() || b.error_type.empty()) {
            a.error_type = b.error_type;
            a.confidence_level = b.confidence_level;
        }
        return a == b;
    });
}

/// Everything about a run that goes into the header of an event file.
struct RunInfo {
    std::array<int, 2> beams{};             ///< PDG codes.
    std::array<double, 2> beam_energies{};  ///< GeV.
    int pdf_id = 0;                         ///< LHAPDF's number; 0 if there is none.
    double cross_section = 0.0;             ///< pb.
    double cross_section_error = 0.0;       ///< pb.
    double unit_weight = 0.0;  ///< The absolute weight of every event in pb, times its bias.
    std::uint64_t seed = 0;    ///< Of the events' random numbers.
    Settings settings{};       ///< The physics, with the keys of a card.
    std::string shower{};      ///< The shower that the events are matched to.
    std::vector<std::string> shower_commands{};  ///< What that shower must be told, a line each.
    std::vector<Variation> variations{};  ///< What each of an event's variation weights stands for.
    std::optional<int> pdf_id_2{};        ///< The second beam's, if it is not `pdf_id`.

    /// Whether mcnlo has enhanced some events, and made their weights smaller in return.
    [[nodiscard]] bool is_biased() const { return find_setting(settings, "bias").has_value(); }
};

}  // namespace mcnlo
