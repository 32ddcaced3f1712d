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

/// How far the expansion in alpha_s goes.
enum class Order {
    lo,   ///< The Born term alone.
    nlo,  ///< With the virtual and real corrections.
};

/// PDFs that each give a weight in place of Options::pdf, with their own alpha_s.
struct PdfGroup {
    std::string name;                 ///< Of the group in files, such as the set's.
    std::vector<AnyDensity> members;  ///< In the order of their weights.
};

/// The choices that fixed-order and matched calculations share.
struct Options {
    /// For both beams, unless pdf_2 is set. It gives alpha_s too.
    AnyDensity pdf = BuiltinDensity{};
    AnyScale scale{};  ///< HtScale with a jet cut, and else TransverseMassScale.
    double mur = 1.0;  ///< mu_R over the scale.
    double muf = 1.0;  ///< mu_F over the scale.
    /// Where the counterterms act. No total depends on it.
    AnySubtraction subtraction = ZetaSubtraction{};
    Order order = Order::nlo;                  ///< LO takes the same PDF and alpha_s as NLO.
    bool scale_variations = false;             ///< Weights for the seven usual (mu_R, mu_F).
    std::vector<AnyDensity> pdf_variations{};  ///< A weight for each.
    /// With light outgoing partons: the power of the distances in the FKS partition. No fixed-order
    /// result depends on it.
    double partition_power = 2.0;
    bool nine_scale_variations = false;  ///< The seven, and (2, 0.5) and (0.5, 2).
    std::vector<PdfGroup> other_pdfs{};  ///< Further groups of variation weights.
    /// Of the beam along -z, if that is not `pdf` too. alpha_s is always that of `pdf`.
    std::optional<AnyDensity> pdf_2{};
    std::vector<AnyDensity> pdf_2_variations{};  ///< A weight for each, in place of `pdf_2`.
    Cuts cuts{};  ///< Generation cuts. The cross section is that inside them.
    Bias bias{};  ///< Enhances a tail. No cross section depends on it.
};

}  // namespace mcnlo
