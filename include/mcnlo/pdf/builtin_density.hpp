#pragma once

#include <optional>
#include <span>

#include "mcnlo/core/detail/linkage.hpp"
#include "mcnlo/core/pack.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/pdf/parton_density.hpp"

namespace mcnlo {

/// NNPDF3.1 NLO LUXqed, member 0 (arXiv:1712.07053), with two-loop alpha_s. It needs no file.
/// The first one unpacks the grid, which all others share.
class BuiltinDensity {
public:
    /// x times the PDF of each parton, at the factorisation scale `mu` in GeV.
    [[nodiscard]] Partons<double> xf(double x, double mu) const;
    [[nodiscard]] Partons<Pack> xf(const Pack& x, const Pack& mu) const;
    void xf(std::span<const Pack> x, const Pack& mu, std::span<Partons<Pack>> results) const;
    /// The strong coupling that goes with the PDF, at `mu` in GeV.
    [[nodiscard]] double alpha_s(double mu) const;
    [[nodiscard]] Pack alpha_s(const Pack& mu) const;

    /// What results depend on, for the header of a file.
    [[nodiscard]] Settings settings() const;
    /// LHAPDF's number for the set that it is a copy of.
    [[nodiscard]] int lhapdf_id() const { return 324900; }
    /// 1, which stands for NLO.
    [[nodiscard]] std::optional<int> qcd_order() const { return 1; }
    /// It has no top quark.
    [[nodiscard]] std::optional<int> flavours() const { return 5; }

private:
    struct Tables;

    static const Tables& shared_tables();

    const Tables* tables_ = &shared_tables();
};

}  // namespace mcnlo

#ifndef MCNLO_COMPILED
#include "mcnlo/pdf/builtin_density-inl.hpp"
#endif
