#pragma once

#include <cmath>
#include <span>
#include <string>
#include <string_view>

#include "mcnlo/core/pack.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/pdf/detail/builtin_data.hpp"
#include "mcnlo/pdf/detail/density_grid.hpp"
#include "mcnlo/pdf/parton_density.hpp"
#include "mcnlo/qcd/running_coupling.hpp"

namespace mcnlo {

/// NNPDF3.1 NLO LUXqed, member 0 (arXiv:1712.07053), with two-loop alpha_s. It needs no file.
/// The first one unpacks the grid, which all others share.
class BuiltinDensity {
public:
    [[nodiscard]] Partons<double> xf(double x, double mu) const { return tables_->grid.xf(x, mu); }
    [[nodiscard]] Partons<Pack> xf(const Pack& x, const Pack& mu) const {
        return tables_->grid.xf(x, mu);
    }
    void xf(std::span<const Pack> x, const Pack& mu, std::span<Partons<Pack>> results) const {
        tables_->grid.xf(x, mu, results);
    }
    [[nodiscard]] double alpha_s(double mu) const { return tables_->coupling(mu); }
    [[nodiscard]] Pack alpha_s(const Pack& mu) const { return tables_->coupling(mu); }

    [[nodiscard]] Settings settings() const {
        return {{"pdf", "builtin"}, {"pdf-checksum", std::string{detail::builtin::checksum}}};
    }
    [[nodiscard]] int lhapdf_id() const { return 324900; }

private:
    struct Tables {
        detail::DensityGrid grid;
        RunningCoupling coupling;
    };

    static detail::GridData unpacked() {
        using namespace detail::builtin;
        detail::GridData data{{x.begin(), x.end()}, {mu.begin(), mu.end()}, {}};
        data.xf.reserve(x.size() * mu.size() * detail::parton_count);
        for (std::string_view row : rows) {
            while (!row.empty()) {
                row.remove_prefix(row.starts_with('\n') ? 1 : 0);
                int code = 0;
                for (const char digit : row.substr(0, 4)) {
                    code = 64 * code + (digit - first_digit);
                }
                row.remove_prefix(4);
                const double growth = std::exp(step * (code - zero));
                data.xf.push_back(0.5 * unit * (growth - 1.0 / growth));
            }
        }
        return data;
    }

    static const Tables& shared_tables() {
        static const Tables tables{
            detail::DensityGrid{unpacked()},
            RunningCoupling::evolved(0.118, 91.1876,
                                     {.loops = 2, .flavours = 3, .thresholds = {1.51, 4.92}})};
        return tables;
    }

    const Tables* tables_ = &shared_tables();
};

}  // namespace mcnlo
