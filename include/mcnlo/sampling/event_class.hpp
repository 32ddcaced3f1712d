#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

#include "mcnlo/core/pack.hpp"
#include "mcnlo/core/random.hpp"

namespace mcnlo {

/// The value of an integrand that is a sum of terms with signs of their own, such as flavours.
template <Number T>
struct Sample {
    T value;      ///< The sum of the terms. Its integral is I.
    T magnitude;  ///< The sum of their absolute values. Its integral is J, and events follow it.
    T label;      ///< The integrand's own note, handed to `fill` if the point becomes an event.
};

namespace detail {

/// Computes packs of points. It is asked first, as the faster form.
template <class F>
concept PackIntegrand = requires(const F& f, std::span<const Pack> point) {
    { f.evaluate(point) } -> std::same_as<Sample<Pack>>;
} || requires(const F& f, std::span<const Pack> point) {
    { f.evaluate(point) } -> std::same_as<Pack>;
};

template <class F>
concept ScalarIntegrand = requires(const F& f, std::span<const double> point) {
    { f.evaluate(point) } -> std::same_as<Sample<double>>;
} || requires(const F& f, std::span<const double> point) {
    { f.evaluate(point) } -> std::convertible_to<double>;
};

}  // namespace detail

/// A signed function on the open unit cube, safe to call from several threads.
/// Optional: HasAdaptiveDimensions, HasName, HasCost, HasCuts and HasRole.
template <class F>
concept Integrand = requires(const F& f) {
    { f.dimensions() } -> std::convertible_to<std::size_t>;
} && (detail::PackIntegrand<F> || detail::ScalarIntegrand<F>);

/// An integrand of which only so many leading coordinates are worth adapting to.
template <class F>
concept HasAdaptiveDimensions = requires(const F& f) { f.adaptive_dimensions(); };

/// An integrand with a name, by which results are summed.
template <class F>
concept HasName = requires(const F& f) { f.name(); };

/// An integrand that states the time that a point takes, compared with the other terms of a sum.
template <class F>
concept HasCost = requires(const F& f) { f.cost(); };

/// An event whose `number` the Generator sets to its place in the run.
template <class E>
concept HasEventNumber = requires(E& event, std::uint64_t number) { event.number = number; };

/// An event whose `weight` has the sign that the Generator's statistics count.
template <class E>
concept HasEventWeight = requires(E& event) { event.weight < 0.0; };

/// An integrand that is zero outside cuts, which the sampler then looks for before it adapts.
/// `distance` is cheap: 0 where a point passes, and otherwise the larger the further off it is.
/// `cuts` names them for a message, and is empty if there are none.
template <class F>
concept HasCuts = requires(const F& f, std::span<const Pack> point) {
    { f.distance(point) } -> std::same_as<Pack>;
    { f.cuts() } -> std::convertible_to<std::string>;
};

/// What a term of a sum counts for. Events that are enhanced in a tail come from terms of their
/// own, since no one map suits both them and the integral.
enum class Role {
    both,      ///< It counts in I and in J.
    integral,  ///< It counts in I alone, and makes no events.
    events     ///< It counts in J alone.
};

/// Without `role()`, a term has Role::both.
template <class F>
concept HasRole = requires(const F& f) {
    { f.role() } -> std::same_as<Role>;
};

/// Up to `lanes` accepted points. Lanes beyond the last event repeat an earlier one.
struct AcceptedPoints {
    std::span<const Pack> point;  ///< The coordinates in the unit cube.
    Sample<Pack> sample;          ///< What the integrand gave there.
    double unit_weight;           ///< The absolute weight of every event of the run.
    /// For a second pass over the events, which may come after later packs have had their first.
    RandomStream* spare = nullptr;
};

namespace detail {

/// `estimate` is much cheaper than the magnitude, and roughly in proportion to it. It reads the
/// adaptive coordinates alone.
template <class F>
concept HasEstimate = requires(const F& f, std::span<const Pack> point) {
    { f.has_estimate() } -> std::same_as<bool>;
    { f.estimate(point) } -> std::same_as<Pack>;
};

/// Makes one event at a time. `weight` is the run's unit weight, with a sign whose mean is the
/// value over the magnitude.
template <class C>
concept ScalarEventClass =
    requires(const C& c, std::span<const double> point, double weight, RandomStream& random) {
        { c.event(point, weight, random) } -> std::same_as<typename C::event_type>;
    };

/// Overwrites `*events[lane]` for each accepted point, so that events' storage is reused.
template <class C>
concept PackEventClass =
    requires(const C& c, const AcceptedPoints& accepted, RandomStream& random,
             std::span<typename C::event_type* const> events) { c.fill(accepted, random, events); };

/// Also does so for several packs in one call. All but the last are full.
template <class C>
concept FillsManyPacks = requires(
    const C& c, std::span<const AcceptedPoints> packs, RandomStream& random,
    std::span<typename C::event_type* const> events) { c.fill_packs(packs, random, events); };

/// The events of one of those packs.
template <class E>
[[nodiscard]] std::span<E* const> events_of_pack(std::span<E* const> events, std::size_t pack) {
    return events.subspan(pack * lanes, std::min(lanes, events.size() - pack * lanes));
}

}  // namespace detail

/// An integrand and the event at each of its points.
/// Optional: `name()`. Results are reported for each name, and several classes may share one.
template <class C>
concept EventClass = Integrand<C> && (detail::PackEventClass<C> || detail::ScalarEventClass<C>);

}  // namespace mcnlo
