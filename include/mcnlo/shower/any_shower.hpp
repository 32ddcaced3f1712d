#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "mcnlo/core/settings.hpp"
#include "mcnlo/shower/first_emission.hpp"
#include "mcnlo/shower/qcd_shower.hpp"
#include "mcnlo/shower/shower.hpp"
#include "mcnlo/subtraction/detail/any_projection.hpp"

namespace mcnlo {
namespace detail {

/// What a DipoleEnd has of its partner.
struct ColourPartner {
    Pack mass;
    Pack product;
};

struct EvolutionInterface {
    virtual ~EvolutionInterface() = default;

    [[nodiscard]] virtual std::optional<Proposal> next() = 0;
    [[nodiscard]] virtual double scale() const = 0;
};

template <OffersFirstEmission S>
struct EvolutionHolder final : EvolutionInterface {
    EvolutionHolder(const S& shower, const BornEvent& born, RandomStream& random)
        : evolution{shower.evolution(born, random)} {}

    [[nodiscard]] std::optional<Proposal> next() override { return evolution.next(); }
    [[nodiscard]] double scale() const override { return evolution.scale(); }

    decltype(std::declval<const S&>().evolution(std::declval<const BornEvent&>(),
                                                std::declval<RandomStream&>())) evolution;
};

/// Any Shower as a QcdShower on packs, with defaults for what is optional. One that is none serves
/// colour singlets only, whose hardness is 1.
struct ShowerInterface {
    virtual ~ShowerInterface() = default;

    [[nodiscard]] virtual std::string name() const = 0;
    [[nodiscard]] virtual Settings settings() const = 0;
    [[nodiscard]] virtual std::vector<std::string> commands(const ShowerContext& context) const = 0;
    [[nodiscard]] virtual bool has_outgoing_terms() const = 0;
    [[nodiscard]] virtual bool offers_first_emission() const = 0;
    [[nodiscard]] virtual const AnyProjection& projection() const = 0;
    [[nodiscard]] virtual McTerm<Pack> term(const Radiation<Pack>& r,
                                            const Pack& hardness) const = 0;
    /// For the ends of one emitter, which share most of the work.
    virtual void outgoing_terms(const GlobalRecoil<Pack>& recoil,
                                std::span<const ColourPartner> partners,
                                const Branching<Pack>& branching, const Pack& hardness,
                                std::span<OutgoingSplittings<Pack>> terms) const = 0;
    [[nodiscard]] virtual SoftPattern<Pack> soft_pattern(const Radiation<Pack>& r) const = 0;
    [[nodiscard]] virtual Pack reach(const Pack& x, const Pack& hardness) const = 0;
    [[nodiscard]] virtual Pack least_x(const Pack& fraction) const = 0;
    [[nodiscard]] virtual Pack s_scale(const Pack& mass, const Pack& random) const = 0;
    [[nodiscard]] virtual Pack h_scale(const Pack& mass, const Radiation<Pack>& r,
                                       const Pack& random, const Pack& hardness) const = 0;
    [[nodiscard]] virtual std::unique_ptr<EvolutionInterface> evolution(
        const BornEvent& born, RandomStream& random) const = 0;
    virtual void adjust(std::span<Event* const> events,
                        const std::array<double, 2>& beam_energies) const = 0;
};

template <Shower S>
class ShowerHolder final : public ShowerInterface {
public:
    explicit ShowerHolder(const S& shower) : held_{shower}, projection_{shower.projection()} {}

    [[nodiscard]] std::string name() const override { return held_.name(); }
    [[nodiscard]] Settings settings() const override { return settings_of(held_, "shower"); }
    [[nodiscard]] std::vector<std::string> commands(
        [[maybe_unused]] const ShowerContext& context) const override {
        if constexpr (HasContextCommands<S>) {
            return held_.commands(context);
        } else if constexpr (HasCommands<S>) {
            return held_.commands();
        } else {
            return {};
        }
    }
    [[nodiscard]] bool has_outgoing_terms() const override { return QcdShower<S>; }
    [[nodiscard]] bool offers_first_emission() const override { return OffersFirstEmission<S>; }
    [[nodiscard]] const AnyProjection& projection() const override { return projection_; }
    [[nodiscard]] McTerm<Pack> term(const Radiation<Pack>& r,
                                    [[maybe_unused]] const Pack& hardness) const override {
        if constexpr (QcdShower<S>) {
            return held_.term(r, hardness);
        } else {
            return held_.term(r);
        }
    }
    [[gnu::flatten]] void outgoing_terms(
        [[maybe_unused]] const GlobalRecoil<Pack>& recoil,
        [[maybe_unused]] std::span<const ColourPartner> partners,
        [[maybe_unused]] const Branching<Pack>& branching, [[maybe_unused]] const Pack& hardness,
        [[maybe_unused]] std::span<OutgoingSplittings<Pack>> terms) const override {
        if constexpr (QcdShower<S>) {
            // With copies the compiler knows that `terms` cannot change them.
            const auto [shared, at, from] = std::tuple{recoil, branching, hardness};
            const S shower = held_;
            for (std::size_t i = 0; i < partners.size(); ++i) {
                terms[i] = shower.outgoing_term(
                    DipoleEnd<Pack>{shared, partners[i].mass, partners[i].product}, at, from);
            }
        }
    }
    [[nodiscard]] SoftPattern<Pack> soft_pattern(
        [[maybe_unused]] const Radiation<Pack>& r) const override {
        if constexpr (HasSoftPattern<S>) {
            return held_.soft_pattern(r);
        } else {
            return {0.0, 0.0};
        }
    }
    [[nodiscard]] Pack reach(const Pack& x, [[maybe_unused]] const Pack& hardness) const override {
        if constexpr (QcdShower<S>) {
            return held_.reach(x, hardness);
        } else {
            return held_.reach(x);
        }
    }
    [[nodiscard]] Pack least_x(const Pack& fraction) const override {
        return held_.least_x(fraction);
    }
    [[nodiscard]] Pack s_scale(const Pack& mass, const Pack& random) const override {
        return held_.s_scale(mass, random);
    }
    [[nodiscard]] Pack h_scale(const Pack& mass, const Radiation<Pack>& r, const Pack& random,
                               [[maybe_unused]] const Pack& hardness) const override {
        if constexpr (QcdShower<S>) {
            return held_.h_scale(mass, r, random, hardness);
        } else {
            return held_.h_scale(mass, r, random);
        }
    }
    [[nodiscard]] std::unique_ptr<EvolutionInterface> evolution(
        [[maybe_unused]] const BornEvent& born,
        [[maybe_unused]] RandomStream& random) const override {
        if constexpr (OffersFirstEmission<S>) {
            return std::make_unique<EvolutionHolder<S>>(held_, born, random);
        } else {
            return nullptr;
        }
    }
    void adjust([[maybe_unused]] std::span<Event* const> events,
                [[maybe_unused]] const std::array<double, 2>& beam_energies) const override {
        if constexpr (AdjustsEvents<S>) {
            for (Event* event : events) {
                held_.adjust(*event, beam_energies);
            }
        }
    }

private:
    S held_;
    AnyProjection projection_;
};

class MatchedSetup;

}  // namespace detail

/// Holds any Shower, for a choice that is made at run time. Copies share it.
class AnyShower {
public:
    /// Any shower converts to this, and is copied.
    template <Shower S>
    AnyShower(const S& shower) : held_{std::make_shared<const detail::ShowerHolder<S>>(shower)} {}

private:
    friend class detail::MatchedSetup;

    std::shared_ptr<const detail::ShowerInterface> held_;
};

}  // namespace mcnlo
