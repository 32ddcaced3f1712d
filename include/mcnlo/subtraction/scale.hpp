#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <memory>
#include <type_traits>
#include <utility>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/process/process.hpp"

namespace mcnlo {

/// The final state in the laboratory: a colour singlet, or such as a top pair before its decays.
/// Light partons stand apart, so that whatever ignores them is infrared safe. A scale must not
/// depend on the azimuth of the whole.
template <Number T>
struct Singlet {
    T mass;                ///< Of the particles together, in GeV.
    Momenta<T> particles;  ///< In the order of ProcessInfo::outgoing, without light partons.
    Momenta<T> bosons;     ///< The resonances, then the particles that come from none.
    /// The outgoing light partons, an emitted one too. Use them only in ways that a soft or a
    /// collinear splitting does not change, such as the sum of their pT.
    Momenta<T> partons{};
};

namespace detail {

template <class S>
concept PackScale = requires(const S& scale, const Singlet<Pack>& singlet) {
    { scale.of(singlet) } -> std::same_as<Pack>;
};

template <class S>
concept CallableScale = std::is_invocable_r_v<double, const S&, const Singlet<double>&>;

template <CallableScale S>
[[nodiscard]] Pack scale_lane_by_lane(const S& scale, const Singlet<Pack>& singlet) {
    using Storage = std::array<FourVector<double>, max_singlet_particles>;
    Storage partons{};
    Storage particles{};
    Storage bosons{};
    Pack result{};
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        const auto unpacked = [lane](Momenta<Pack> packs, Storage& storage) {
            for (std::size_t i = 0; i < packs.size(); ++i) {
                storage[i] = lane_of(packs[i], lane);
            }
            return Momenta<double>{storage.data(), packs.size()};
        };
        const Singlet<double> one{singlet.mass[lane], unpacked(singlet.particles, particles),
                                  unpacked(singlet.bosons, bosons),
                                  unpacked(singlet.partons, partons)};
        result.set(lane, checked_positive("the scale", scale(one)));
    }
    return result;
}

}  // namespace detail

/// Gives mu in GeV: by `of(singlet)` on packs, or as any callable on a Singlet<double>.
template <class S>
concept Scale = detail::PackScale<S> || detail::CallableScale<S>;

/// The paper's mu_0 (equation 4.40): mu^2 is the mean of m^2 + pT^2 over the bosons.
struct TransverseMassScale {
    /// mu in GeV.
    template <Number T>
    [[nodiscard]] static T of(const Singlet<T>& singlet) {
        T sum = 0.0;
        for (const FourVector<T>& p : singlet.bosons) {
            sum += (p.e - p.z) * (p.e + p.z);
        }
        return sqrt(sum * (1.0 / static_cast<double>(singlet.bosons.size())));
    }
    /// What results depend on, for the header of a file.
    [[nodiscard]] static Settings settings() { return {{"scale", "mt"}}; }
};

/// The mass of the singlet.
struct MassScale {
    /// mu in GeV.
    template <Number T>
    [[nodiscard]] static T of(const Singlet<T>& singlet) {
        return singlet.mass;
    }
    /// What results depend on, for the header of a file.
    [[nodiscard]] static Settings settings() { return {{"scale", "mass"}}; }
};

/// HT/2: half the sum of the transverse masses of all outgoing particles, light partons too.
/// Leptons count one by one.
struct HtScale {
    /// mu in GeV.
    template <Number T>
    [[nodiscard]] static T of(const Singlet<T>& singlet) {
        T sum = 0.0;
        for (const FourVector<T>& p : singlet.particles) {
            sum += sqrt(max((p.e - p.z) * (p.e + p.z), pt_squared(p)));
        }
        for (const FourVector<T>& p : singlet.partons) {
            sum += sqrt(pt_squared(p));
        }
        return 0.5 * sum;
    }
    /// What results depend on, for the header of a file.
    [[nodiscard]] static Settings settings() { return {{"scale", "ht"}}; }
};

/// The same scale for every event.
class FixedScale {
public:
    /// `mu` is in GeV, and must be positive.
    explicit FixedScale(double mu) : mu_{detail::checked_positive("scale", mu)} {}

    /// mu in GeV.
    template <Number T>
    [[nodiscard]] T of(const Singlet<T>& /*singlet*/) const {
        return mu_;
    }
    /// What results depend on, for the header of a file.
    [[nodiscard]] Settings settings() const { return {{"scale", detail::to_text(mu_)}}; }

private:
    double mu_;
};

/// Holds any Scale. Copies share it.
class AnyScale {
public:
    /// Leaves the choice to the process: HtScale with a jet cut, and else TransverseMassScale.
    AnyScale() : AnyScale{TransverseMassScale{}} { is_chosen_ = false; }

    template <class S>
        requires(!std::same_as<S, AnyScale> && Scale<S>)
    AnyScale(S scale)
        : settings_{detail::settings_of(scale, "scale")},
          held_{std::make_shared<const Holder<S>>(std::move(scale))} {}

    /// mu in GeV.
    [[nodiscard]] Pack of(const Singlet<Pack>& singlet) const { return held_->of(singlet); }
    /// What results depend on, for the header of a file.
    [[nodiscard]] const Settings& settings() const { return settings_; }
    /// False if the choice is left to the process.
    [[nodiscard]] bool is_chosen() const { return is_chosen_; }

private:
    struct Interface {
        virtual ~Interface() = default;
        [[nodiscard]] virtual Pack of(const Singlet<Pack>& singlet) const = 0;
    };

    template <Scale S>
    struct Holder final : Interface {
        explicit Holder(S held) : scale{std::move(held)} {}

        [[nodiscard]] Pack of(const Singlet<Pack>& singlet) const override {
            if constexpr (detail::PackScale<S>) {
                return scale.of(singlet);
            } else {
                return detail::scale_lane_by_lane(scale, singlet);
            }
        }

        S scale;
    };

    Settings settings_;
    std::shared_ptr<const Interface> held_;
    bool is_chosen_ = true;
};

}  // namespace mcnlo
