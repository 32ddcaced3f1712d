#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/pack.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/pdf/parton_density.hpp"

namespace mcnlo {

class LhapdfGrid;

namespace detail {
class DensityGrid;
}  // namespace detail

/// Holds any PartonDensity, and gives it a pack interface if it has none. Copies share it.
class AnyDensity {
public:
    /// Any PDF converts to this, and is moved in.
    template <class D>
        requires(!std::same_as<D, AnyDensity> && PartonDensity<D>)
    AnyDensity(D density) : held_{std::make_shared<const Holder<D>>(std::move(density))} {}

    [[nodiscard]] Partons<double> xf(double x, double mu) const { return held_->xf(x, mu); }
    [[nodiscard]] Partons<Pack> xf(const Pack& x, const Pack& mu) const { return held_->xf(x, mu); }
    /// For several fractions at one scale, which is faster. `results` needs a place for each.
    void xf(std::span<const Pack> x, const Pack& mu, std::span<Partons<Pack>> results) const {
        detail::check_room(x, results);
        held_->xf(x, mu, results);
    }
    /// The strong coupling that goes with the PDF, at `mu` in GeV.
    [[nodiscard]] double alpha_s(double mu) const { return held_->alpha_s(mu); }
    [[nodiscard]] Pack alpha_s(const Pack& mu) const { return held_->alpha_s(mu); }
    /// What results depend on, for the header of a file.
    [[nodiscard]] Settings settings() const { return held_->settings(); }
    /// LHAPDF's number for this member; 0 if it has none.
    [[nodiscard]] int lhapdf_id() const { return held_->lhapdf_id(); }
    /// The member's position in its set; 0 is the central one.
    [[nodiscard]] int member_index() const { return held_->member_index(); }
    /// How the set's members combine: LHAPDF's ErrorType in lower case, or empty if not known.
    [[nodiscard]] std::string error_type() const { return held_->error_type(); }
    /// Of the set's members, in per cent; 0 stands for one sigma.
    [[nodiscard]] double confidence_level() const { return held_->confidence_level(); }
    /// Of the fit, if that is known: 0 at LO, 1 at NLO.
    [[nodiscard]] std::optional<int> qcd_order() const { return held_->qcd_order(); }
    /// How many quark flavours it has at high scales, if that is known.
    [[nodiscard]] std::optional<int> flavours() const { return held_->flavours(); }
    /// A line for the user on each way in which the density contradicts itself.
    [[nodiscard]] std::vector<std::string> warnings() const { return held_->warnings(); }

    /// For the library's own use: the table behind the density, or null.
    [[nodiscard]] friend const detail::DensityGrid* grid_of(const AnyDensity& density) {
        return density.held_->grid();
    }

private:
    struct Interface {
        virtual ~Interface() = default;
        [[nodiscard]] virtual Partons<double> xf(double x, double mu) const = 0;
        [[nodiscard]] virtual Partons<Pack> xf(const Pack& x, const Pack& mu) const = 0;
        virtual void xf(std::span<const Pack> x, const Pack& mu,
                        std::span<Partons<Pack>> results) const = 0;
        [[nodiscard]] virtual double alpha_s(double mu) const = 0;
        [[nodiscard]] virtual Pack alpha_s(const Pack& mu) const = 0;
        [[nodiscard]] virtual Settings settings() const = 0;
        [[nodiscard]] virtual int lhapdf_id() const = 0;
        [[nodiscard]] virtual int member_index() const = 0;
        [[nodiscard]] virtual std::string error_type() const = 0;
        [[nodiscard]] virtual double confidence_level() const = 0;
        [[nodiscard]] virtual std::optional<int> qcd_order() const = 0;
        [[nodiscard]] virtual std::optional<int> flavours() const = 0;
        [[nodiscard]] virtual std::vector<std::string> warnings() const = 0;
        [[nodiscard]] virtual const detail::DensityGrid* grid() const = 0;
    };

    template <PartonDensity D>
    struct Holder final : Interface {
        explicit Holder(D held) : density{std::move(held)} {}

        [[nodiscard]] Partons<double> xf(double x, double mu) const override {
            return density.xf(x, mu);
        }
        [[nodiscard]] Partons<Pack> xf(const Pack& x, const Pack& mu) const override {
            if constexpr (HasPackXf<D>) {
                return density.xf(x, mu);
            } else {
                Partons<Pack> result{};
                for (std::size_t lane = 0; lane < lanes; ++lane) {
                    const Partons<double> one = density.xf(x[lane], mu[lane]);
                    for (std::size_t slot = 0; slot < one.values.size(); ++slot) {
                        result.values[slot].set(lane, one.values[slot]);
                    }
                }
                return result;
            }
        }
        void xf(std::span<const Pack> x, const Pack& mu,
                std::span<Partons<Pack>> results) const override {
            if constexpr (HasBatchXf<D>) {
                density.xf(x, mu, results);
            } else {
                for (std::size_t i = 0; i < x.size(); ++i) {
                    results[i] = xf(x[i], mu);
                }
            }
        }
        [[nodiscard]] double alpha_s(double mu) const override { return density.alpha_s(mu); }
        [[nodiscard]] Pack alpha_s(const Pack& mu) const override {
            if constexpr (HasPackAlphaS<D>) {
                return density.alpha_s(mu);
            } else {
                return lane_by_lane([this](double one) { return density.alpha_s(one); }, mu);
            }
        }
        [[nodiscard]] Settings settings() const override {
            return detail::settings_of(density, "pdf");
        }
        [[nodiscard]] int lhapdf_id() const override {
            if constexpr (HasLhapdfId<D>) {
                return density.lhapdf_id();
            } else {
                return 0;
            }
        }
        [[nodiscard]] int member_index() const override {
            if constexpr (HasMemberIndex<D>) {
                return density.member_index();
            } else {
                return 0;
            }
        }
        [[nodiscard]] std::string error_type() const override {
            if constexpr (HasErrorType<D>) {
                return density.error_type();
            } else {
                return {};
            }
        }
        [[nodiscard]] double confidence_level() const override {
            if constexpr (HasConfidenceLevel<D>) {
                return density.confidence_level();
            } else {
                return 0.0;
            }
        }
        [[nodiscard]] std::optional<int> qcd_order() const override {
            if constexpr (HasQcdOrder<D>) {
                return density.qcd_order();
            } else {
                return {};
            }
        }
        [[nodiscard]] std::optional<int> flavours() const override {
            if constexpr (HasFlavourCount<D>) {
                return density.flavours();
            } else {
                return {};
            }
        }
        [[nodiscard]] std::vector<std::string> warnings() const override {
            if constexpr (HasWarnings<D>) {
                return density.warnings();
            } else {
                return {};
            }
        }
        [[nodiscard]] const detail::DensityGrid* grid() const override {
            if constexpr (std::same_as<D, LhapdfGrid>) {
                return &density.grid();
            } else {
                return nullptr;
            }
        }

        D density;
    };

    std::shared_ptr<const Interface> held_;
};

}  // namespace mcnlo
