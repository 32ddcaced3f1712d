#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string_view>

#include "mcnlo/core/text.hpp"
#include "mcnlo/event/event.hpp"

namespace mcnlo::detail {

[[nodiscard]] inline bool is_known(const PdfInfo& pdf) {
    return pdf.ids != std::array{0, 0};
}

/// What the two incoming partons that lead an event tell: all but the values of the densities.
[[nodiscard]] inline PdfInfo incoming_partons(const Event& event,
                                              const std::array<double, 2>& beam_energies) {
    PdfInfo pdf{.scale = event.mu_f > 0.0 ? event.mu_f : event.shower_scale};
    for (std::size_t side = 0; side < 2; ++side) {
        if (side >= event.particles.size() || event.particles[side].status != Status::incoming ||
            !(beam_energies[side] > 0.0)) {
            return {};
        }
        const Particle& parton = event.particles[side];
        pdf.ids[side] = parton.id;
        pdf.x[side] =
            (parton.momentum.e + std::abs(parton.momentum.z)) / (2.0 * beam_energies[side]);
    }
    return pdf;
}

/// From "id1 id2 x1 x2 scale xf1 xf2", as both Pythia's #pdf line and GenPdfInfo have it.
[[nodiscard]] inline std::optional<PdfInfo> read_pdf_info(std::string_view fields) {
    PdfInfo pdf;
    for (int& id : pdf.ids) {
        const auto value = text::to_number<int>(text::next_word(fields));
        if (!value) {
            return std::nullopt;
        }
        id = *value == 0 ? 21 : *value;  // Some programs use LHAPDF's old code for the gluon.
    }
    auto& [x1, x2] = pdf.x;
    auto& [xf1, xf2] = pdf.xf;
    for (double* const number : {&x1, &x2, &pdf.scale, &xf1, &xf2}) {
        *number = text::to_number<double>(text::next_word(fields)).value_or(0.0);
    }
    return x1 > 0.0 && x2 > 0.0 ? std::optional{pdf} : std::nullopt;
}

}  // namespace mcnlo::detail
