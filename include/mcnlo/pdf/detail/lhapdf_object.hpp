#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <optional>
#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/pdf/detail/fingerprint.hpp"
#include "mcnlo/pdf/detail/member.hpp"
#include "mcnlo/pdf/detail/search_path.hpp"
#include "mcnlo/pdf/detail/set_location.hpp"
#include "mcnlo/qcd/colour.hpp"

// Declared here because LHAPDF's headers need not be installed. Only its own objects use them.
namespace LHAPDF {  // NOLINT(readability-identifier-naming)
class PDF;
std::vector<std::string> paths();
}  // namespace LHAPDF

namespace mcnlo::detail {

/// What the adaptor needs of LHAPDF::PDF.
template <class Pdf>
concept LhapdfObject = requires(const Pdf& pdf, int id, double x, double mu) {
    { pdf.xfxQ(id, x, mu) } -> std::convertible_to<double>;
    { pdf.alphasQ(mu) } -> std::convertible_to<double>;
    { pdf.set().name() } -> std::convertible_to<std::string>;
    { pdf.memberID() } -> std::convertible_to<int>;
    { pdf.lhapdfID() } -> std::convertible_to<int>;
};

namespace lhapdf {

/// The files that an LHAPDF object was read from, which alone can give the checksum of its grid.
class ObjectFiles {
public:
    /// Empty if they are not found, or are of a kind that only LHAPDF reads.
    template <LhapdfObject Pdf>
    [[nodiscard]] static std::optional<ObjectFiles> of(const Pdf& pdf) {
        const Folders searched = folders_for<Pdf>();
        auto set = set_by_name(std::string{pdf.set().name()}, searched);
        if (!set) {
            return std::nullopt;
        }
        set->member = pdf.memberID();
        set->config_file = first_file(searched, "lhapdf.conf");
        try {
            return ObjectFiles{read_member(*set)};
        } catch (const Error&) {
            return std::nullopt;
        }
    }

    [[nodiscard]] const Description& description() const { return description_; }

    /// False once the object has another interpolator, coupling or floor than its files name.
    template <LhapdfObject Pdf>
    [[nodiscard]] bool fit(const Pdf& pdf) const {
        if constexpr (requires { pdf.forcePositive(); }) {
            if (pdf.forcePositive() != description_.force_positive) {
                return false;
            }
        }
        const auto same_density = [&](const Sample& sample) {
            const double found = pdf.xfxQ(sample.id, sample.x, checksum_scale);
            return std::abs(found - sample.xf) <= 1e-7 * std::abs(sample.xf) + 1e-12;
        };
        // LHAPDF's solution for a coupling of type ode is good to 1e-5.
        const auto same_coupling = [&](const CouplingSample& sample) {
            return std::abs(pdf.alphasQ(sample.mu) / sample.alpha_s - 1.0) < 1e-4;
        };
        return std::ranges::all_of(samples_, same_density) &&
               std::ranges::all_of(couplings_, same_coupling);
    }

private:
    struct Sample {
        int id;
        double x;
        double xf;
    };
    struct CouplingSample {
        double mu;
        double alpha_s;
    };

    explicit ObjectFiles(const Member& member) : description_{member.description} {
        for (const double x : checksum_fractions) {
            const Partons<double> partons = member.grid.xf(x, checksum_scale);
            for (int id = -qcd::light_flavours; id <= qcd::light_flavours; ++id) {
                samples_.push_back({id == 0 ? gluon : id, x, partons[id]});
            }
        }
        for (const double mu : {21.0, 93.0}) {
            couplings_.push_back({mu, member.coupling(mu)});
        }
    }

    /// The library knows its own folder, even if it is not on PATH.
    template <LhapdfObject Pdf>
    [[nodiscard]] static Folders folders_for() {
        if constexpr (std::derived_from<Pdf, LHAPDF::PDF>) {
            const std::vector<std::string> paths = LHAPDF::paths();
            return {paths.begin(), paths.end()};
        } else {
            return search_path();
        }
    }

    Description description_;
    std::vector<Sample> samples_;
    std::vector<CouplingSample> couplings_;
};

}  // namespace lhapdf
}  // namespace mcnlo::detail
