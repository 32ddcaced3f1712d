#pragma once

#include <span>

#include "mcnlo/subtraction/projection.hpp"

namespace mcnlo::detail {

/// Any Projection, on packs. The transformations work in place on a list of momenta.
class AnyProjection {
public:
    virtual ~AnyProjection() = default;

    [[nodiscard]] virtual bool same_for_both_legs() const = 0;
    [[nodiscard]] virtual bool decays_follow_resonances() const = 0;
    [[nodiscard]] virtual Fractions<Pack> real_fractions(const Fractions<Pack>& born,
                                                         const Radiation<Pack>& r,
                                                         Leg leg) const = 0;
    [[nodiscard]] virtual Fractions<Pack> born_fractions(const Fractions<Pack>& real,
                                                         const Radiation<Pack>& r,
                                                         Leg leg) const = 0;
    [[nodiscard]] virtual Pack jacobian(const Fractions<Pack>& born, const Fractions<Pack>& real,
                                        const Radiation<Pack>& r) const = 0;
    virtual void to_laboratory(std::span<FourVector<Pack>> momenta, Recoil<Pack> recoil) const = 0;
    virtual void to_rest_frame(std::span<FourVector<Pack>> momenta, Recoil<Pack> recoil) const = 0;
};

template <Projection P>
class HeldProjection final : public AnyProjection {
public:
    explicit HeldProjection(const P& projection) : held_{projection} {}

    [[nodiscard]] bool same_for_both_legs() const override { return P::same_for_both_legs; }
    [[nodiscard]] bool decays_follow_resonances() const override {
        return requires { requires P::decays_follow_resonances; };
    }
    [[nodiscard]] Fractions<Pack> real_fractions(const Fractions<Pack>& born,
                                                 const Radiation<Pack>& r, Leg leg) const override {
        return held_.real_fractions(born, r, leg);
    }
    [[nodiscard]] Fractions<Pack> born_fractions(const Fractions<Pack>& real,
                                                 const Radiation<Pack>& r, Leg leg) const override {
        return held_.born_fractions(real, r, leg);
    }
    [[nodiscard]] Pack jacobian(const Fractions<Pack>& born, const Fractions<Pack>& real,
                                const Radiation<Pack>& r) const override {
        return held_.jacobian(born, real, r);
    }
    void to_laboratory(std::span<FourVector<Pack>> momenta, Recoil<Pack> recoil) const override {
        for (FourVector<Pack>& p : momenta) {
            p = held_.to_laboratory(p, recoil);
        }
    }
    void to_rest_frame(std::span<FourVector<Pack>> momenta, Recoil<Pack> recoil) const override {
        for (FourVector<Pack>& p : momenta) {
            p = held_.to_rest_frame(p, recoil);
        }
    }

private:
    P held_;
};

}  // namespace mcnlo::detail
