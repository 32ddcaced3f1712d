#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/core/pack.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/process/jet_cut.hpp"

namespace mcnlo {

/// The most particles that a colour singlet may consist of.
inline constexpr std::size_t max_singlet_particles = 6;

/// One combination of flavours. Its squared matrix element is `factor` times entry `amplitude` of
/// the array that the process returns, so flavours with equal couplings share the work.
struct Channel {
    int first;                    ///< PDG code of the parton along +z.
    int second;                   ///< And along -z.
    int emitted = 0;              ///< The outgoing parton of a real channel.
    std::size_t amplitude = 0;    ///< Its position in the process's array.
    double factor = 1.0;          ///< Such as a squared CKM element.
    std::size_t flavour_sum = 0;  ///< Its position in ProcessInfo::flavour_sums, if there are any.
};

/// Which real channels are asked for, by whether each incoming parton is a gluon.
enum class Initial {
    quarks,       ///< Neither is a gluon.
    quark_gluon,  ///< The one along -z is.
    gluon_quark,  ///< The one along +z is.
    gluons,       ///< Both are.
};

/// A particle of the Born final state.
struct OutgoingParticle {
    int id;             ///< PDG code.
    double mass = 0.0;  ///< In GeV, as the matrix elements have it.
};

/// A boson that decays into some of the outgoing particles.
struct Resonance {
    int id;                             ///< PDG code.
    std::vector<std::size_t> products;  ///< Positions in ProcessInfo::outgoing.
};

/// What a shower must know of a particle to decay it, or to make it in a decay. In GeV.
struct ParticleData {
    int id;                         ///< PDG code. It stands for the antiparticle too.
    double mass;                    ///< The pole mass.
    std::optional<double> width{};  ///< Without one, the shower works it out.
};

/// One choice of flavours for the first outgoing particles.
struct FinalState {
    std::vector<int> ids;  ///< PDG codes.
    double weight = 1.0;   ///< The factor on the matrix element that it shares.
    /// For each resonance the mass in GeV below which this state is closed. Empty if there is none.
    std::vector<double> thresholds{};
};

/// Final states that share their matrix elements, so that a calculation takes them as one.
struct FlavourSum {
    /// The colourless PDG codes that stand for all of them until an event's flavours are drawn.
    std::vector<int> ids;
    std::vector<FinalState> states;  ///< The lightest comes first.
};

/// All that the library must know of a process, but for its functions.
struct ProcessInfo {
    std::string name;                        ///< For files and messages, such as "ww".
    std::vector<OutgoingParticle> outgoing;  ///< In the order of their momenta.
    std::vector<Resonance> resonances{};     ///< No two share a product.
    std::vector<Channel> born_channels{};    ///< Both orders of the beams are listed.
    std::vector<Channel> real_channels{};    ///< All that the Born channels can radiate into.
    double min_mass = 0.0;                   ///< The least mass of the singlet, in GeV. Positive.
    std::size_t dimensions = 0;              ///< Coordinates that phase_space() reads.
    std::size_t maps = 1;    ///< Phase-space maps. Each gets sampling grids of its own.
    int alpha_s_power = 0;   ///< Of the Born term. Matrix elements leave this power out.
    double alpha_qed = 0.0;  ///< For the event record.
    Settings settings{};     ///< Masses, couplings and cuts, for the header of a file.
    /// The masses and widths of the run, for the shower. Those in `outgoing` need not be repeated.
    std::vector<ParticleData> particle_data{};
    bool sets_tau_helicities = false;  ///< Whether `finish` does, so that a shower is to use them.
    /// Of a QcdProcess whose Born term is infinite without it. `min_mass` may then be zero.
    std::optional<JetCut> jet_cut{};
    /// Empty unless several final states are summed. `outgoing` then has the codes of the first.
    std::vector<FlavourSum> flavour_sums{};
    /// Whether the singlet is two bosons that peak along the quarks, as `phase_space` has them
    /// along the z axis. The sampling then turns that axis with the quarks. No result depends on
    /// it.
    bool peaks_along_quarks = false;
    /// Born points fail `jet_cut` if their first coordinate is below this, and S events are then
    /// not sought there. No result depends on it.
    double below_jet_cut = 0.0;
};

/// What goes with the momenta of a phase-space point.
template <Number T>
struct SingletPoint {
    T mass;    ///< Of the singlet, in GeV.
    T weight;  ///< dM^2 dPhi_n over the volume in the unit cube, summed over the maps.
};

namespace detail {

template <class Values, class T>
concept ValuesOf = std::convertible_to<const Values&, std::span<const T>>;

template <class P, class T>
concept ProcessOn = requires(const P& process, std::size_t map, std::span<const T> point,
                             double max_mass, std::span<FourVector<T>> outgoing, Momenta<T> p) {
    { process.phase_space(map, point, max_mass, outgoing) } -> std::same_as<SingletPoint<T>>;
    { process.born(p) } -> ValuesOf<T>;
    { process.one_loop(p) } -> ValuesOf<T>;
    { process.real(p, Initial::quarks) } -> ValuesOf<T>;
};

}  // namespace detail

/// Production of a colour singlet; docs/process-concept.md has the whole contract.
///
/// `phase_space` writes the outgoing momenta in the singlet's rest frame, for a mass below
/// `max_mass`. It may fix the azimuth of the whole about the beam; its 2 pi is then in the weight.
/// A point outside the cuts has weight zero and momenta that are still valid.
///
/// Matrix elements take the partons along +z and -z, the outgoing particles, and for `real` the
/// emitted parton. They are squared, summed over final and averaged over initial spins and colours.
/// `one_loop` is the finite part V of the Binoth Les Houches accord at mu^2 = M^2, and `real` is
/// divided by 4 pi alpha_s.
///
/// A Born term that depends on the linear polarisation of an incoming gluon also needs
/// `polarised(p, leg, direction)`: the part of `born` with the gluon on leg 0 or 1 polarised along
/// that transverse Angle, minus the part polarised across it.
template <class P>
concept Process = detail::ProcessOn<P, Pack> && requires(const P& process) {
    { process.info() } -> std::convertible_to<ProcessInfo>;
};

/// A Process whose Born term depends on the linear polarisation of an incoming gluon.
template <class P>
concept HasPolarisedBorn =
    requires(const P& process) { process.polarised(Momenta<Pack>{}, 0, Angle<Pack>{}); };

/// A process with a last step on each pack of events, such as drawing helicities or decays.
///
/// `finish` gets up to `lanes` events of any multiplicity, in the laboratory frame, with their
/// flavours, colours and weights. Their leptons are still massless. It must be safe to call from
/// several threads. For the same events on every processor, it draws the same count of random
/// numbers for each event, one event after the other; a step that needs a varying count seeds a
/// stream of its own with `random.bits()`.
template <class P>
concept FinishesEvents = requires(const P& process, std::span<Event* const> events,
                                  RandomStream& random) { process.finish(events, random); };

}  // namespace mcnlo
