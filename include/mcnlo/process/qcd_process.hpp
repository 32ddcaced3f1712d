#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/process/process.hpp"

namespace mcnlo {

/// A leading-colour flow: the Les Houches colour and anticolour tags of each leg, 0 being none.
using ColourFlow = std::vector<std::array<int, 2>>;

/// One combination of flavours. Its squared matrix element is `factor` times entry `amplitude` of
/// the array that the process returns, so flavours with equal couplings share the work.
struct Subprocess {
    /// PDG codes in the order of the momenta: the partons along +z and -z, the outgoing particles,
    /// and in a real subprocess the emitted parton.
    std::vector<int> ids;
    std::size_t amplitude = 0;  ///< Its position in the process's array.
    double factor = 1.0;        ///< Couplings and averages that the array leaves out.
    /// A Born subprocess with more than three coloured legs must list its flows, unless its
    /// quarks pair up into colour singlets. The library derives all others.
    std::vector<ColourFlow> flows{};
};

/// The flavours of a QcdProcess.
struct Subprocesses {
    std::vector<Subprocess> born;  ///< One call of `born` serves them all.
    /// In groups. One call of `real` serves a group, and each group gets its own sampling grids.
    std::vector<std::vector<Subprocess>> real;
};

/// A process whose outgoing particles may be coloured; docs/qcd-process.md has the whole contract.
///
/// `info`, `phase_space`, `born` and `one_loop` are those of Process, with the whole Born final
/// state in place of the singlet. `subprocesses` takes the place of the channels in `info`, and
/// `real` gives the matrix elements of one of its groups.
template <class P>
concept QcdProcess =
    requires(const P& process, std::size_t index, std::span<const Pack> point, double max_mass,
             std::span<FourVector<Pack>> outgoing, Momenta<Pack> p) {
        { process.info() } -> std::convertible_to<ProcessInfo>;
        { process.subprocesses() } -> std::convertible_to<Subprocesses>;
        {
            process.phase_space(index, point, max_mass, outgoing)
        } -> std::same_as<SingletPoint<Pack>>;
        { process.born(p) } -> detail::ValuesOf<Pack>;
        { process.one_loop(p) } -> detail::ValuesOf<Pack>;
        { process.real(p, index) } -> detail::ValuesOf<Pack>;
    };

/// Gives <T_i.T_j> for the legs i < j, as `born` gives <1>, with all colour charges outgoing.
/// A process with more than three coloured legs needs it; with fewer, the Casimirs fix it.
template <class P>
concept HasColourCorrelations = requires(const P& process, Momenta<Pack> p, std::size_t leg) {
    { process.colour_correlated(p, leg, leg) } -> detail::ValuesOf<Pack>;
};

/// Gives the part of `born` with the gluon on `leg` linearly polarised along `direction`, minus the
/// part polarised across it. `direction` is a spatial unit vector, at right angles to the gluon.
template <class P>
concept HasSpinCorrelations = requires(const P& process, Momenta<Pack> p, std::size_t leg,
                                       const FourVector<Pack>& direction) {
    { process.spin_correlated(p, leg, direction) } -> detail::ValuesOf<Pack>;
};

/// Gives the squared amplitude of entry `flow` of each Born subprocess's flows, in any
/// normalisation. A process that lists several flows for a subprocess needs it.
template <class P>
concept HasFlowWeights = requires(const P& process, Momenta<Pack> p, std::size_t flow) {
    { process.flow_weight(p, flow) } -> detail::ValuesOf<Pack>;
};

}  // namespace mcnlo
