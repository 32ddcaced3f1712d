#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mcnlo/pdf/any_density.hpp"
#include "mcnlo/pdf/builtin_density.hpp"
#include "mcnlo/subtraction/cuts.hpp"
#include "mcnlo/subtraction/scale.hpp"
#include "mcnlo/subtraction/subtraction.hpp"
#include "mcnlo/subtraction/zeta_subtraction.hpp"

namespace mcnlo {

enum class Order { lo, nlo };

/// PDFs that each give a weight in place of Options::pdf, with their own alpha_s.
struct PdfGroup {
    std::string name;  ///< Of the group in files, such as the set's.
    std::vector<AnyDensity> members;
};

/// The choices that fixed-order and matched calculations share.
struct Options {
    AnyDensity pdf = BuiltinDensity{};
    AnyScale scale{};  ///< HtScale with a jet cut, and else TransverseMassScale.
    double mur = 1.0;  ///< mu_R over the scale.
    double muf = 1.0;  ///< mu_F over the scale.
    AnySubtraction subtraction = ZetaSubtraction{};
    Order order = Order::nlo;
    bool scale_variations = false;             ///< Weights for the seven usual (mu_R, mu_F).
    std::vector<AnyDensity> pdf_variations{};  ///< A weight for each.
    /// With light outgoing partons: the power of the distances in the FKS partition. No fixed-order
    /// result depends on it.
    double partition_power = 2.0;
    bool nine_scale_variations = false;  ///< The seven, and (2, 0.5) and (0.5, 2).
    std::vector<PdfGroup> other_pdfs{};
    /// Of the beam along -z, if that is not `pdf` too. alpha_s is always that of `pdf`.
    std::optional<AnyDensity> pdf_2{};
    std::vector<AnyDensity> pdf_2_variations{};  ///< A weight for each, in place of `pdf_2`.
    Cuts cuts{};
    Bias bias{};
};

}  // namespace mcnlo
