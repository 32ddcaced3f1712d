#pragma once

#include <cmath>
#include <span>
#include <string>
#include <string_view>

#include "mcnlo/core/detail/linkage.hpp"
#include "mcnlo/pdf/builtin_density.hpp"
#include "mcnlo/pdf/detail/builtin_data.hpp"
#include "mcnlo/pdf/detail/density_grid.hpp"
#include "mcnlo/qcd/running_coupling.hpp"

namespace mcnlo {

struct BuiltinDensity::Tables {
    detail::DensityGrid grid;
    RunningCoupling coupling;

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
};

MCNLO_INLINE Partons<double> BuiltinDensity::xf(double x, double mu) const {
    return tables_->grid.xf(x, mu);
}

MCNLO_INLINE Partons<Pack> BuiltinDensity::xf(const Pack& x, const Pack& mu) const {
    return tables_->grid.xf(x, mu);
}

MCNLO_INLINE void BuiltinDensity::xf(std::span<const Pack> x, const Pack& mu,
                                     std::span<Partons<Pack>> results) const {
    tables_->grid.xf(x, mu, results);
}

MCNLO_INLINE double BuiltinDensity::alpha_s(double mu) const {
    return tables_->coupling(mu);
}

MCNLO_INLINE Pack BuiltinDensity::alpha_s(const Pack& mu) const {
    return tables_->coupling(mu);
}

MCNLO_INLINE Settings BuiltinDensity::settings() const {
    return {{"pdf", "builtin"}, {"pdf-checksum", std::string{detail::builtin::checksum}}};
}

MCNLO_INLINE const BuiltinDensity::Tables& BuiltinDensity::shared_tables() {
    static const Tables tables{
        detail::DensityGrid{Tables::unpacked()},
        RunningCoupling::evolved(0.118, 91.1876,
                                 {.loops = 2, .flavours = 3, .thresholds = {1.51, 4.92}})};
    return tables;
}

}  // namespace mcnlo
