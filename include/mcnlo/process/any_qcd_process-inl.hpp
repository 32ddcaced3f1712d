#pragma once

#include <utility>

#include "mcnlo/process/any_qcd_process.hpp"
#include "mcnlo/process/detail/singlet_adaptor.hpp"

namespace mcnlo {

MCNLO_INLINE AnyQcdProcess AnyQcdProcess::of_singlet(AnyProcess process) {
    if (process.has_spin_correlations()) {
        return detail::PolarisedSingletAdaptor{std::move(process)};
    }
    return detail::SingletAdaptor{std::move(process)};
}

}  // namespace mcnlo
