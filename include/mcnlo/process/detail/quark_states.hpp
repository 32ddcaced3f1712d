#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/process/detail/current.hpp"
#include "mcnlo/process/detail/quark_line.hpp"

namespace mcnlo::detail {

/// One choice of the partons' helicities. The line is read as that of a particle which enters at
/// the end `near`, be it a quark or an antiquark.
template <Number T>
struct QuarkState {
    std::size_t near;
    bool left_handed;
    VectorCurrent<T> current;  ///< The amplitude with one open vertex.
    T weight;                  ///< Of the squared amplitude.
};

/// Entry [end][boson] is the propagator between that end and the rest of the line.
template <Number T>
[[nodiscard]] std::array<std::array<FourVector<T>, 2>, 2> exchange_propagators(
    const PartonLeg<T>& first, const PartonLeg<T>& second,
    const std::array<LeptonPair<T>, 2>& pairs) {
    return {
        {{propagator_after(first, pairs[0].boson()), propagator_after(first, pairs[1].boson())},
         {propagator_after(second, pairs[0].boson()), propagator_after(second, pairs[1].boson())}}};
}

/// A quark line with two bosons.
template <Number T>
class BornStates {
public:
    BornStates(Momenta<T> p, const std::array<LeptonPair<T>, 2>& pairs)
        : ends_{incoming_leg(p[0]), incoming_leg(p[1])},
          propagators_{exchange_propagators(ends_[0], ends_[1], pairs)} {
        for (std::size_t near = 0; near < 2; ++near) {
            states_[near] = {near, true, current(ends_[1 - near].spinor, ends_[near].spinor),
                             quark_average};
        }
    }

    [[nodiscard]] const std::array<QuarkState<T>, 2>& states() const { return states_; }

    /// Quark exchange with `boson` next to the near end.
    [[nodiscard]] Complex<T> exchange(const QuarkState<T>& state, std::size_t boson,
                                      const std::array<VectorCurrent<T>, 2>& e) const {
        const Spinor<T> line =
            propagated(propagators_[state.near][boson], vertex(e[boson], ends_[state.near].spinor));
        return inner(ends_[1 - state.near].spinor, vertex(e[1 - boson], line));
    }

private:
    std::array<PartonLeg<T>, 2> ends_;
    std::array<std::array<FourVector<T>, 2>, 2> propagators_;
    std::array<QuarkState<T>, 2> states_;
};

/// The same with a gluon. A right-handed line is the complex conjugate of a left-handed one.
template <Number T>
class RealStates {
public:
    RealStates(const RadiatingLine<T>& line, const std::array<LeptonPair<T>, 2>& pairs)
        : ends_{line.first.spinor, line.second.spinor},
          helicities_{GluonHelicity<T>{line.first, line.second, line.gluon},
                      GluonHelicity<T>{line.second, line.first, line.gluon}},
          propagators_{exchange_propagators(line.first, line.second, pairs)} {
        for (std::size_t near = 0; near < 2; ++near) {
            const VectorCurrent<T> left = current(ends_[1 - near], helicities_[near].radiated());
            const T weight = line.average * helicities_[near].normalisation();
            states_[2 * near] = {near, true, left, weight};
            states_[2 * near + 1] = {near, false, conjugated(left), weight};
        }
    }

    [[nodiscard]] const std::array<QuarkState<T>, 4>& states() const { return states_; }

    [[nodiscard]] Complex<T> exchange(const QuarkState<T>& state, std::size_t boson,
                                      const std::array<VectorCurrent<T>, 2>& e) const {
        return state.left_handed
                   ? chain(state.near, boson, e[boson], e[1 - boson])
                   : conj(chain(state.near, boson, conjugated(e[boson]), conjugated(e[1 - boson])));
    }

private:
    [[nodiscard]] Complex<T> chain(std::size_t near, std::size_t boson,
                                   const VectorCurrent<T>& near_e,
                                   const VectorCurrent<T>& far_e) const {
        const GluonHelicity<T>& helicity = helicities_[near];
        const Spinor<T> bare = propagated(propagators_[near][boson], vertex(near_e, ends_[near]));
        const Spinor<T> radiating =
            vertex(near_e, helicity.radiated()) + helicity.attached_to(bare);
        // Seen from the far end, momentum flows against the line.
        return -inner(ends_[1 - near],
                      vertex(far_e, propagated(propagators_[1 - near][1 - boson], radiating)));
    }

    std::array<Spinor<T>, 2> ends_;
    std::array<GluonHelicity<T>, 2> helicities_;
    std::array<std::array<FourVector<T>, 2>, 2> propagators_;
    std::array<QuarkState<T>, 4> states_;
};

}  // namespace mcnlo::detail
