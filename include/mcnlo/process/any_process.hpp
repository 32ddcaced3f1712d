#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>

#include "mcnlo/core/error.hpp"
#include "mcnlo/process/detail/amplitudes.hpp"
#include "mcnlo/process/process.hpp"

namespace mcnlo {

/// Holds any Process, so that the matching is compiled once for all of them. Copies share it.
class AnyProcess {
public:
    /// Up to 144 matrix elements. It converts to a span of packs.
    using Amplitudes = detail::Amplitudes;

    /// Any process converts to this, and is moved in.
    template <Process P>
    AnyProcess(P process) : held_{hold(std::move(process))} {}

    /// The particles, the channels and the settings.
    [[nodiscard]] const ProcessInfo& info() const { return held_->info; }
    /// Turns a point of the unit cube into Born momenta in the singlet's rest frame.
    [[nodiscard]] SingletPoint<Pack> phase_space(std::size_t map, std::span<const Pack> point,
                                                 double max_mass,
                                                 std::span<FourVector<Pack>> outgoing) const {
        return held_->phase_space(map, point, max_mass, outgoing);
    }
    /// The squared Born amplitudes, which the channels' factors complete.
    [[nodiscard]] Amplitudes born(Momenta<Pack> p) const { return held_->born(p); }
    /// V, the finite part of the Binoth accord at mu^2 = s, in the order of `born`.
    [[nodiscard]] Amplitudes one_loop(Momenta<Pack> p) const { return held_->one_loop(p); }
    /// The squared amplitudes with one more parton, over 4 pi alpha_s.
    [[nodiscard]] Amplitudes real(Momenta<Pack> p, Initial initial) const {
        return held_->real(p, initial);
    }
    /// Whether the Born term depends on the linear polarisation of an incoming gluon.
    [[nodiscard]] bool has_spin_correlations() const { return held_->has_spin_correlations; }
    /// The Born terms with this gluon polarised along `direction`, minus those across it.
    [[nodiscard]] Amplitudes polarised(Momenta<Pack> p, std::size_t leg,
                                       const Angle<Pack>& direction) const {
        return held_->polarised(p, leg, direction);
    }
    /// Does nothing unless the process is a model of FinishesEvents.
    void finish(std::span<Event* const> events, RandomStream& random) const {
        held_->finish(events, random);
    }

private:
    struct Interface {
        Interface(ProcessInfo of_process, bool with_spin_correlations)
            : info{std::move(of_process)}, has_spin_correlations{with_spin_correlations} {}
        virtual ~Interface() = default;

        [[nodiscard]] virtual SingletPoint<Pack> phase_space(
            std::size_t map, std::span<const Pack> point, double max_mass,
            std::span<FourVector<Pack>> outgoing) const = 0;
        [[nodiscard]] virtual Amplitudes born(Momenta<Pack> p) const = 0;
        [[nodiscard]] virtual Amplitudes one_loop(Momenta<Pack> p) const = 0;
        [[nodiscard]] virtual Amplitudes real(Momenta<Pack> p, Initial initial) const = 0;
        [[nodiscard]] virtual Amplitudes polarised(Momenta<Pack> p, std::size_t leg,
                                                   const Angle<Pack>& direction) const = 0;
        virtual void finish(std::span<Event* const> events, RandomStream& random) const = 0;

        ProcessInfo info;
        bool has_spin_correlations;
    };

    template <Process P>
    struct Holder final : Interface {
        static constexpr bool is_polarised = HasPolarisedBorn<P>;

        explicit Holder(P held) : Interface{held.info(), is_polarised}, process{std::move(held)} {}

        [[nodiscard]] SingletPoint<Pack> phase_space(
            std::size_t map, std::span<const Pack> point, double max_mass,
            std::span<FourVector<Pack>> outgoing) const override {
            return process.phase_space(map, point, max_mass, outgoing);
        }
        [[nodiscard]] Amplitudes born(Momenta<Pack> p) const override {
            return Amplitudes::from(process.born(p));
        }
        [[nodiscard]] Amplitudes one_loop(Momenta<Pack> p) const override {
            return Amplitudes::from(process.one_loop(p));
        }
        [[nodiscard]] Amplitudes real(Momenta<Pack> p, Initial initial) const override {
            return Amplitudes::from(process.real(p, initial));
        }
        [[nodiscard]] Amplitudes polarised(
            [[maybe_unused]] Momenta<Pack> p, [[maybe_unused]] std::size_t leg,
            [[maybe_unused]] const Angle<Pack>& direction) const override {
            if constexpr (is_polarised) {
                return Amplitudes::from(process.polarised(p, leg, direction));
            } else {
                return Amplitudes::from({});
            }
        }
        void finish([[maybe_unused]] std::span<Event* const> events,
                    [[maybe_unused]] RandomStream& random) const override {
            if constexpr (FinishesEvents<P>) {
                process.finish(events, random);
            }
        }

        P process;
    };

    /// All of a process's code hangs on this function, which mcnlo::compiled instantiates.
    template <class P>
    static std::shared_ptr<const Interface> hold(P process);

    std::shared_ptr<const Interface> held_;
};

template <class P>
std::shared_ptr<const AnyProcess::Interface> AnyProcess::hold(P process) {
    return std::make_shared<const Holder<P>>(std::move(process));
}

}  // namespace mcnlo

/// The explicit instantiation of a bundled process, for the namespace mcnlo.
#define MCNLO_INSTANTIATE_PROCESS(P) \
    template std::shared_ptr<const AnyProcess::Interface> AnyProcess::hold(P)
