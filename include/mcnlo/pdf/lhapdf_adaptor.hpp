#pragma once

#include <concepts>
#include <limits>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/pdf/detail/error_model.hpp"
#include "mcnlo/pdf/detail/fingerprint.hpp"
#include "mcnlo/pdf/detail/lhapdf_object.hpp"
#include "mcnlo/pdf/detail/member.hpp"
#include "mcnlo/pdf/parton_density.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo {

/// Makes a PartonDensity of an object of the LHAPDF library, which the user includes and links.
/// Calls take turns under a lock, because LHAPDF fills caches inside its const functions.
template <detail::LhapdfObject Pdf>
class LhapdfAdaptor {
public:
    /// Takes a share in the object. Throws an InputError if it is null.
    explicit LhapdfAdaptor(std::shared_ptr<Pdf> pdf) : pdf_{std::move(pdf)} {
        if (!pdf_) {
            throw InputError{"the LHAPDF object is null"};
        }
    }
    explicit LhapdfAdaptor(std::unique_ptr<Pdf> pdf)
        : LhapdfAdaptor{std::shared_ptr<Pdf>{std::move(pdf)}} {}

    /// x times the PDF of each parton, at the factorisation scale `mu` in GeV.
    [[nodiscard]] Partons<double> xf(double x, double mu) const {
        Partons<double> result{};
        if (x >= 1.0) {
            return result;
        }
        if (!(x > 0.0 && mu > 0.0)) {  // LHAPDF would throw, even for a lane that is not used.
            result.values.fill(nan);
            return result;
        }
        const std::scoped_lock lock{shared_->mutex};
        for (int id = -qcd::light_flavours; id <= qcd::light_flavours; ++id) {
            result[id] = pdf_->xfxQ(id == 0 ? gluon : id, x, mu);
        }
        return result;
    }

    /// The strong coupling that goes with the PDF, at `mu` in GeV.
    [[nodiscard]] double alpha_s(double mu) const {
        const std::scoped_lock lock{shared_->mutex};
        return mu > 0.0 ? pdf_->alphasQ(mu) : nan;
    }

    /// The checksum is LhapdfGrid's, unless the object does not give the numbers of its files.
    [[nodiscard]] Settings settings() const {
        const std::string sample = detail::sample_checksum(*this);
        const auto* const set = description();
        return {{"pdf", name()},
                {"pdf-checksum", set ? set->checksum : sample},
                {"pdf-sample-checksum", sample}};
    }
    /// LHAPDF's number for this member; 0 if it has none.
    [[nodiscard]] int lhapdf_id() const { return pdf_->lhapdfID() > 0 ? pdf_->lhapdfID() : 0; }
    /// The member's position in its set; 0 is the central one.
    [[nodiscard]] int member_index() const { return pdf_->memberID(); }
    /// How the set's members combine: its ErrorType in lower case, or empty if not known.
    [[nodiscard]] std::string error_type() const { return errors().type; }
    /// Of the set's members, in per cent; 0 stands for one sigma.
    [[nodiscard]] double confidence_level() const { return errors().confidence_level; }
    /// The order of the fit, if that is known: 0 at LO, 1 at NLO.
    [[nodiscard]] std::optional<int> qcd_order() const {
        const auto* const set = description();
        return set ? set->qcd_order : std::nullopt;
    }
    /// How many quark flavours it has at high scales, if that is known.
    [[nodiscard]] std::optional<int> flavours() const {
        const auto* const set = description();
        return set ? std::optional{set->flavours} : std::nullopt;
    }
    /// A line for the user on each way in which the set contradicts itself.
    [[nodiscard]] std::vector<std::string> warnings() const {
        const auto* const set = description();
        return set ? detail::lhapdf::warnings_of(name(), *set) : std::vector<std::string>{};
    }

private:
    static constexpr double nan = std::numeric_limits<double>::quiet_NaN();

    struct Shared {
        std::mutex mutex;
        bool has_read = false;
        std::optional<detail::lhapdf::ObjectFiles> files;
    };

    [[nodiscard]] std::string name() const {
        return detail::lhapdf::member_name(pdf_->set().name(), member_index());
    }

    [[nodiscard]] detail::ErrorModel errors() const {
        if constexpr (requires { pdf_->set().errorConfLevel(); }) {
            return detail::error_model(pdf_->set().errorType(), pdf_->set().errorConfLevel());
        } else {
            const auto* const set = description();
            return set ? set->errors : detail::ErrorModel{};
        }
    }

    /// Null if the files cannot be read, or if the object has been changed and no longer fits them.
    [[nodiscard]] const detail::lhapdf::Description* description() const {
        const std::scoped_lock lock{shared_->mutex};
        if (!std::exchange(shared_->has_read, true)) {
            shared_->files = detail::lhapdf::ObjectFiles::of(*pdf_);
        }
        const auto& files = shared_->files;
        return files && files->fit(*pdf_) ? &files->description() : nullptr;
    }

    std::shared_ptr<Pdf> pdf_;
    std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
};

}  // namespace mcnlo
