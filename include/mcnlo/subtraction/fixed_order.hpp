#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/detail/linkage.hpp"
#include "mcnlo/event/collider.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/process/any_qcd_process.hpp"
#include "mcnlo/sampling/event_class.hpp"
#include "mcnlo/subtraction/options.hpp"

namespace mcnlo {

namespace detail {
class Calculation;
}

/// An event and its counter-event. Only their sum is finite, so errors must be taken of that.
/// The weights are summed over flavours, and every light parton is labelled a gluon.
/// The process does not finish them, so tops stay stable and leptons massless.
struct EventGroup {
    Event born;  ///< With the virtual terms and the counterterms.
    Event real;  ///< Of weight zero at LO, and where the emission is out of the beams' reach.
};

/// The Integrand of a fixed-order calculation in one phase-space map and one FKS region, for one
/// list of outgoing particles.
class FixedOrderIntegrand {
public:
    /// How many coordinates of the unit cube it reads.
    [[nodiscard]] std::size_t dimensions() const;

    /// The magnitude guides the sampling. It counts resolved emissions even where the
    /// counter-event cancels them, since they fill other bins.
    [[nodiscard]] Sample<Pack> evaluate(std::span<const Pack> u) const;

    /// The members of HasCuts.
    [[nodiscard]] std::string cuts() const;
    /// Zero where a point passes the cuts, and otherwise the larger the further off it is.
    [[nodiscard]] Pack distance(std::span<const Pack> u) const;

    /// The factor by which Options::bias asks to enhance a point. No weight contains it.
    [[nodiscard]] Pack bias(std::span<const Pack> u) const;

    /// Overwrites a group for each of up to `lanes` points. Weights are in pb times `jacobian`.
    void fill(std::span<const Pack> u, const Pack& jacobian, std::span<EventGroup> groups) const;

private:
    friend class FixedOrder;

    FixedOrderIntegrand(std::shared_ptr<const detail::Calculation> calculation, std::size_t map,
                        std::size_t species, std::size_t region)
        : calculation_{std::move(calculation)}, map_{map}, species_{species}, region_{region} {}

    std::shared_ptr<const detail::Calculation> calculation_;
    std::size_t map_;
    std::size_t species_;
    std::size_t region_;
};

/// LO or NLO without a shower, as weighted events for histograms.
class FixedOrder {
public:
    /// For a colour singlet, or for a process with a coloured final state.
    FixedOrder(AnyProcess process, const Collider& collider, Options options = {});
    FixedOrder(AnyQcdProcess process, const Collider& collider, Options options = {});

    /// The cross section is the sum of their integrals.
    [[nodiscard]] std::vector<FixedOrderIntegrand> integrands() const;

    /// The beams, the settings and the variations.
    [[nodiscard]] RunInfo run_info() const;

private:
    std::shared_ptr<const detail::Calculation> calculation_;
};

}  // namespace mcnlo

#ifndef MCNLO_COMPILED
#include "mcnlo/subtraction/fixed_order-inl.hpp"
#endif
