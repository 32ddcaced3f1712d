#pragma once

#include <limits>
#include <map>
#include <string>

namespace mcnlo {

/// What a Les Houches file says of its cross section.
struct LheCrossSection {
    double value = std::numeric_limits<double>::quiet_NaN();  ///< pb.
    double error = std::numeric_limits<double>::quiet_NaN();  ///< pb.
    double weight_factor = 1.0;  ///< The mean of this times the weight is `value`.
    std::string missing{};       ///< Why there is none. Empty if there is one.
    /// Under IDWTUP +-1 and +-2 each subprocess has a normalisation of its own.
    std::map<int, double> process_factors{};
    double stated_error = 0.0;  ///< Of the integration, in pb; 0 if XERRUP is a placeholder.

    /// What turns the weights of the events with this Event::process into pb.
    [[nodiscard]] double factor_for(int process) const {
        const auto found = process_factors.find(process);
        return found == process_factors.end() ? weight_factor : found->second;
    }
};

}  // namespace mcnlo
