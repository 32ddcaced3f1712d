#pragma once

#include <concepts>
#include <memory>
#include <span>

#include "mcnlo/subtraction/projection.hpp"

namespace mcnlo::detail {

/// Holds any Projection. The transformations work in place on a list of momenta.
class AnyProjection {
public:
    template <class P>
        requires(!std::same_as<P, AnyProjection> && Projection<P>)
    explicit AnyProjection(const P& projection)
        : held_{std::make_shared<const Holder<P>>(projection)},
          same_for_both_legs_{P::same_for_both_legs},
          decays_follow_resonances_{DecaysFollowResonances<P>} {}

    [[nodiscard]] bool same_for_both_legs() const { return same_for_both_legs_; }
    [[nodiscard]] bool decays_follow_resonances() const { return decays_follow_resonances_; }
    [[nodiscard]] Fractions<Pack> real_fractions(const Fractions<Pack>& born,
                                                 const Radiation<Pack>& r, Leg leg) const {
        return held_->real_fractions(born, r, leg);
    }
    [[nodiscard]] Fractions<Pack> born_fractions(const Fractions<Pack>& real,
                                                 const Radiation<Pack>& r, Leg leg) const {
        return held_->born_fractions(real, r, leg);
    }
    [[nodiscard]] Pack jacobian(const Fractions<Pack>& born, const Fractions<Pack>& real,
                                const Radiation<Pack>& r) const {
        return held_->jacobian(born, real, r);
    }
    void to_laboratory(std::span<FourVector<Pack>> momenta, const Recoil<Pack>& recoil) const {
        held_->to_laboratory(momenta, recoil);
    }
    void to_rest_frame(std::span<FourVector<Pack>> momenta, const Recoil<Pack>& recoil) const {
        held_->to_rest_frame(momenta, recoil);
    }

private:
    struct Interface {
        virtual ~Interface() = default;

        [[nodiscard]] virtual Fractions<Pack> real_fractions(const Fractions<Pack>& born,
                                                             const Radiation<Pack>& r,
                                                             Leg leg) const = 0;
        [[nodiscard]] virtual Fractions<Pack> born_fractions(const Fractions<Pack>& real,
                                                             const Radiation<Pack>& r,
                                                             Leg leg) const = 0;
        [[nodiscard]] virtual Pack jacobian(const Fractions<Pack>& born,
                                            const Fractions<Pack>& real,
                                            const Radiation<Pack>& r) const = 0;
        // The recoil is a copy, so that the compiler knows that the momenta do not overlap it.
        virtual void to_laboratory(std::span<FourVector<Pack>> momenta,
                                   Recoil<Pack> recoil) const = 0;
        virtual void to_rest_frame(std::span<FourVector<Pack>> momenta,
                                   Recoil<Pack> recoil) const = 0;
    };

    template <Projection P>
    struct Holder final : Interface {
        explicit Holder(const P& held) : projection{held} {}

        [[nodiscard]] Fractions<Pack> real_fractions(const Fractions<Pack>& born,
                                                     const Radiation<Pack>& r,
                                                     Leg leg) const override {
            return projection.real_fractions(born, r, leg);
        }
        [[nodiscard]] Fractions<Pack> born_fractions(const Fractions<Pack>& real,
                                                     const Radiation<Pack>& r,
                                                     Leg leg) const override {
            return projection.born_fractions(real, r, leg);
        }
        [[nodiscard]] Pack jacobian(const Fractions<Pack>& born, const Fractions<Pack>& real,
                                    const Radiation<Pack>& r) const override {
            return projection.jacobian(born, real, r);
        }
        void to_laboratory(std::span<FourVector<Pack>> momenta,
                           Recoil<Pack> recoil) const override {
            for (FourVector<Pack>& p : momenta) {
                p = projection.to_laboratory(p, recoil);
            }
        }
        void to_rest_frame(std::span<FourVector<Pack>> momenta,
                           Recoil<Pack> recoil) const override {
            for (FourVector<Pack>& p : momenta) {
                p = projection.to_rest_frame(p, recoil);
            }
        }

        P projection;
    };

    std::shared_ptr<const Interface> held_;
    bool same_for_both_legs_;
    bool decays_follow_resonances_;
};

}  // namespace mcnlo::detail
