#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <utility>

#include "mcnlo/sampling/detail/fill_events.hpp"
#include "mcnlo/sampling/event_class.hpp"

namespace mcnlo::detail {

/// Holds a named EventClass that works on packs, so that a model need not show the types of its
/// classes. Copies share it.
template <class E>
class AnyEventClass {
public:
    using event_type = E;

    template <class C>
        requires(!std::same_as<C, AnyEventClass> && PackEventClass<C>)
    explicit AnyEventClass(C held) : held_{std::make_shared<const Holder<C>>(std::move(held))} {}

    [[nodiscard]] std::string name() const { return held_->name(); }
    [[nodiscard]] std::size_t dimensions() const { return held_->dimensions(); }
    [[nodiscard]] std::size_t adaptive_dimensions() const { return held_->adaptive_dimensions(); }
    [[nodiscard]] double cost() const { return held_->cost(); }
    [[nodiscard]] Role role() const { return held_->role(); }
    [[nodiscard]] std::string cuts() const { return held_->cuts(); }
    [[nodiscard]] Pack distance(std::span<const Pack> point) const {
        return held_->distance(point);
    }
    [[nodiscard]] bool has_estimate() const { return held_->has_estimate(); }
    [[nodiscard]] Pack estimate(std::span<const Pack> point) const {
        return held_->estimate(point);
    }
    [[nodiscard]] Sample<Pack> evaluate(std::span<const Pack> point) const {
        return held_->evaluate(point);
    }
    void fill(const AcceptedPoints& accepted, RandomStream& random,
              std::span<E* const> events) const {
        held_->fill_packs({&accepted, 1}, random, events);
    }
    void fill_packs(std::span<const AcceptedPoints> packs, RandomStream& random,
                    std::span<E* const> events) const {
        held_->fill_packs(packs, random, events);
    }

private:
    struct Interface {
        virtual ~Interface() = default;
        [[nodiscard]] virtual std::string name() const = 0;
        [[nodiscard]] virtual std::size_t dimensions() const = 0;
        [[nodiscard]] virtual std::size_t adaptive_dimensions() const = 0;
        [[nodiscard]] virtual double cost() const = 0;
        [[nodiscard]] virtual Role role() const = 0;
        [[nodiscard]] virtual std::string cuts() const = 0;
        [[nodiscard]] virtual Pack distance(std::span<const Pack> point) const = 0;
        [[nodiscard]] virtual bool has_estimate() const = 0;
        [[nodiscard]] virtual Pack estimate(std::span<const Pack> point) const = 0;
        [[nodiscard]] virtual Sample<Pack> evaluate(std::span<const Pack> point) const = 0;
        virtual void fill_packs(std::span<const AcceptedPoints> packs, RandomStream& random,
                                std::span<E* const> events) const = 0;
    };

    template <PackEventClass C>
    struct Holder final : Interface {
        explicit Holder(C event_class) : held{std::move(event_class)} {}

        [[nodiscard]] std::string name() const override { return held.name(); }
        [[nodiscard]] std::size_t dimensions() const override { return held.dimensions(); }
        [[nodiscard]] std::size_t adaptive_dimensions() const override {
            return held.adaptive_dimensions();
        }
        [[nodiscard]] double cost() const override {
            if constexpr (HasCost<C>) {
                return held.cost();
            } else {
                return 1.0;
            }
        }
        [[nodiscard]] Role role() const override {
            if constexpr (HasRole<C>) {
                return held.role();
            } else {
                return Role::both;
            }
        }
        [[nodiscard]] std::string cuts() const override {
            if constexpr (HasCuts<C>) {
                return held.cuts();
            } else {
                return {};
            }
        }
        [[nodiscard]] Pack distance([[maybe_unused]] std::span<const Pack> point) const override {
            if constexpr (HasCuts<C>) {
                return held.distance(point);
            } else {
                return 0.0;
            }
        }
        [[nodiscard]] bool has_estimate() const override {
            if constexpr (HasEstimate<C>) {
                return held.has_estimate();
            } else {
                return false;
            }
        }
        [[nodiscard]] Pack estimate([[maybe_unused]] std::span<const Pack> point) const override {
            if constexpr (HasEstimate<C>) {
                return held.estimate(point);
            } else {
                return 0.0;
            }
        }
        [[nodiscard]] Sample<Pack> evaluate(std::span<const Pack> point) const override {
            return held.evaluate(point);
        }
        void fill_packs(std::span<const AcceptedPoints> packs, RandomStream& random,
                        std::span<E* const> events) const override {
            sampling::fill_events(held, packs, random, events);
        }

        C held;
    };

    std::shared_ptr<const Interface> held_;
};

}  // namespace mcnlo::detail
