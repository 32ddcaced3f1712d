#pragma once

#include <concepts>
#include <limits>
#include <memory>
#include <mutex>
#include <string>
#include <utility>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/pdf/detail/error_model.hpp"
#include "mcnlo/pdf/detail/fingerprint.hpp"
#include "mcnlo/pdf/parton_density.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo {

namespace detail {

/// What the adaptor needs of LHAPDF::PDF.
template <class Pdf>
concept LhapdfObject = requires(const Pdf& pdf, int id, double x, double mu) {
    { pdf.xfxQ(id, x, mu) } -> std::convertible_to<double>;
    { pdf.alphasQ(mu) } -> std::convertible_to<double>;
    { pdf.set().name() } -> std::convertible_to<std::string>;
    { pdf.memberID() } -> std::convertible_to<int>;
    { pdf.lhapdfID() } -> std::convertible_to<int>;
};

}  // namespace detail

/// Makes a PartonDensity of an object of the LHAPDF library, which the user includes and links.
/// Calls take turns under a lock, because LHAPDF fills caches inside its const functions.
template <detail::LhapdfObject Pdf>
class LhapdfAdaptor {
public:
    explicit LhapdfAdaptor(std::shared_ptr<Pdf> pdf) : pdf_{std::move(pdf)} {
        if (!pdf_) {
            throw InputError{"the LHAPDF object is null"};
        }
    }
    explicit LhapdfAdaptor(std::unique_ptr<Pdf> pdf)
        : LhapdfAdaptor{std::shared_ptr<Pdf>{std::move(pdf)}} {}

    [[nodiscard]] Partons<double> xf(double x, double mu) const {
        Partons<double> result{};
        if (x >= 1.0) {
            return result;
        }
        if (!(x > 0.0 && mu > 0.0)) {  // LHAPDF would throw, even for a lane that is not used.
            result.values.fill(nan);
            return result;
        }
        const std::scoped_lock lock{*mutex_};
        for (int id = -qcd::light_flavours; id <= qcd::light_flavours; ++id) {
            result[id] = pdf_->xfxQ(id == 0 ? gluon : id, x, mu);
        }
        return result;
    }

    [[nodiscard]] double alpha_s(double mu) const {
        const std::scoped_lock lock{*mutex_};
        return mu > 0.0 ? pdf_->alphasQ(mu) : nan;
    }

    [[nodiscard]] Settings settings() const {
        detail::Fingerprint fingerprint;
        for (const double x : {1e-3, 0.03, 0.3}) {
            const Partons<double> partons = xf(x, 77.0);
            for (const double value : partons.values) {
                fingerprint.add_rounded(value);
            }
        }
        fingerprint.add_coupling([this](double mu) { return alpha_s(mu); });
        const std::string suffix = member_index() > 0 ? "/" + std::to_string(member_index()) : "";
        return {{"pdf", pdf_->set().name() + suffix}, {"pdf-checksum", fingerprint.text()}};
    }
    [[nodiscard]] int lhapdf_id() const { return pdf_->lhapdfID() > 0 ? pdf_->lhapdfID() : 0; }
    [[nodiscard]] int member_index() const { return pdf_->memberID(); }
    [[nodiscard]] std::string error_type() const { return errors().type; }
    [[nodiscard]] double confidence_level() const { return errors().confidence_level; }

private:
    static constexpr double nan = std::numeric_limits<double>::quiet_NaN();

    [[nodiscard]] detail::ErrorModel errors() const {
        if constexpr (requires { pdf_->set().errorConfLevel(); }) {
            return detail::error_model(pdf_->set().errorType(), pdf_->set().errorConfLevel());
        } else {
            return {};
        }
    }

    std::shared_ptr<Pdf> pdf_;
    std::shared_ptr<std::mutex> mutex_ = std::make_shared<std::mutex>();
};

}  // namespace mcnlo
