#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>

#include "mcnlo/core/detail/linkage.hpp"
#include "mcnlo/process/any_process.hpp"
#include "mcnlo/process/detail/amplitudes.hpp"
#include "mcnlo/process/qcd_process.hpp"

namespace mcnlo {

/// Holds any QcdProcess, which is all that the calculations see. Copies share it.
class AnyQcdProcess {
public:
    /// Converts to a span of packs.
    using Amplitudes = detail::Amplitudes;

    /// Any process converts to this, and is moved in.
    template <class P>
        requires(!std::same_as<P, AnyQcdProcess> && QcdProcess<P>)
    AnyQcdProcess(P process) : held_{hold(std::move(process))} {}

    /// A colour singlet as the simplest case of a QcdProcess.
    [[nodiscard]] static AnyQcdProcess of_singlet(AnyProcess process);

    /// The particles, the powers of alpha_s and the settings.
    [[nodiscard]] const ProcessInfo& info() const { return held_->info; }
    /// The flavours of the Born and real terms, and their places in the arrays.
    [[nodiscard]] const Subprocesses& subprocesses() const { return held_->subprocesses; }
    /// Turns a point of the unit cube into Born momenta in their rest frame.
    [[nodiscard]] SingletPoint<Pack> phase_space(std::size_t map, std::span<const Pack> point,
                                                 double max_mass,
                                                 std::span<FourVector<Pack>> outgoing) const {
        return held_->phase_space(map, point, max_mass, outgoing);
    }
    /// The squared Born amplitudes, which the channels' factors complete.
    [[nodiscard]] Amplitudes born(Momenta<Pack> p) const { return held_->born(p); }
    /// V, the finite part of the Binoth accord at mu^2 = s, in the order of `born`.
    [[nodiscard]] Amplitudes one_loop(Momenta<Pack> p) const { return held_->one_loop(p); }
    /// The squared amplitudes with one more parton, for one group of subprocesses.
    [[nodiscard]] Amplitudes real(Momenta<Pack> p, std::size_t group) const {
        return held_->real(p, group);
    }

    /// Each optional member gives no amplitudes where the process lacks it.
    [[nodiscard]] bool has_colour_correlations() const { return held_->has_colour_correlations; }
    /// The Born terms with T_i.T_j put in, for legs i < j.
    [[nodiscard]] Amplitudes colour_correlated(Momenta<Pack> p, std::size_t i,
                                               std::size_t j) const {
        return held_->colour_correlated(p, i, j);
    }
    /// Whether the process is a model of HasSpinCorrelations.
    [[nodiscard]] bool has_spin_correlations() const { return held_->has_spin_correlations; }
    /// The Born terms with this gluon polarised along `direction`, minus those across it.
    [[nodiscard]] Amplitudes spin_correlated(Momenta<Pack> p, std::size_t leg,
                                             const FourVector<Pack>& direction) const {
        return held_->spin_correlated(p, leg, direction);
    }
    /// Whether the process is a model of HasFlowWeights.
    [[nodiscard]] bool has_flow_weights() const { return held_->has_flow_weights; }
    /// The relative weight of each subprocess's leading-colour flow of this number.
    [[nodiscard]] Amplitudes flow_weight(Momenta<Pack> p, std::size_t flow) const {
        return held_->flow_weight(p, flow);
    }
    /// Does nothing unless the process is a model of FinishesEvents.
    void finish(std::span<Event* const> events, RandomStream& random) const {
        held_->finish(events, random);
    }

private:
    struct Interface {
        virtual ~Interface() = default;

        [[nodiscard]] virtual SingletPoint<Pack> phase_space(
            std::size_t map, std::span<const Pack> point, double max_mass,
            std::span<FourVector<Pack>> outgoing) const = 0;
        [[nodiscard]] virtual Amplitudes born(Momenta<Pack> p) const = 0;
        [[nodiscard]] virtual Amplitudes one_loop(Momenta<Pack> p) const = 0;
        [[nodiscard]] virtual Amplitudes real(Momenta<Pack> p, std::size_t group) const = 0;
        [[nodiscard]] virtual Amplitudes colour_correlated(Momenta<Pack> p, std::size_t i,
                                                           std::size_t j) const = 0;
        [[nodiscard]] virtual Amplitudes spin_correlated(
            Momenta<Pack> p, std::size_t leg, const FourVector<Pack>& direction) const = 0;
        [[nodiscard]] virtual Amplitudes flow_weight(Momenta<Pack> p, std::size_t flow) const = 0;
        virtual void finish(std::span<Event* const> events, RandomStream& random) const = 0;

        ProcessInfo info;
        Subprocesses subprocesses;
        bool has_colour_correlations = false;
        bool has_spin_correlations = false;
        bool has_flow_weights = false;
    };

    template <QcdProcess P>
    struct Holder final : Interface {
        explicit Holder(P held) : process{std::move(held)} {
            info = process.info();
            subprocesses = process.subprocesses();
            has_colour_correlations = HasColourCorrelations<P>;
            has_spin_correlations = HasSpinCorrelations<P>;
            has_flow_weights = HasFlowWeights<P>;
        }

        [[nodiscard]] SingletPoint<Pack> phase_space(
            std::size_t map, std::span<const Pack> point, double max_mass,
            std::span<FourVector<Pack>> outgoing) const override {
            return process.phase_space(map, point, max_mass, outgoing);
        }
        [[nodiscard]] Amplitudes born(Momenta<Pack> p) const override {
            return stored([&] { return process.born(p); });
        }
        [[nodiscard]] Amplitudes one_loop(Momenta<Pack> p) const override {
            return stored([&] { return process.one_loop(p); });
        }
        [[nodiscard]] Amplitudes real(Momenta<Pack> p, std::size_t group) const override {
            return stored([&] { return process.real(p, group); });
        }
        [[nodiscard]] Amplitudes colour_correlated([[maybe_unused]] Momenta<Pack> p,
                                                   [[maybe_unused]] std::size_t i,
                                                   [[maybe_unused]] std::size_t j) const override {
            if constexpr (HasColourCorrelations<P>) {
                return stored([&] { return process.colour_correlated(p, i, j); });
            } else {
                return {};
            }
        }
        [[nodiscard]] Amplitudes spin_correlated(
            [[maybe_unused]] Momenta<Pack> p, [[maybe_unused]] std::size_t leg,
            [[maybe_unused]] const FourVector<Pack>& direction) const override {
            if constexpr (HasSpinCorrelations<P>) {
                return stored([&] { return process.spin_correlated(p, leg, direction); });
            } else {
                return {};
            }
        }
        [[nodiscard]] Amplitudes flow_weight([[maybe_unused]] Momenta<Pack> p,
                                             [[maybe_unused]] std::size_t flow) const override {
            if constexpr (HasFlowWeights<P>) {
                return stored([&] { return process.flow_weight(p, flow); });
            } else {
                return {};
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

    /// Amplitudes are passed on without a copy.
    template <std::invocable Compute>
    [[nodiscard]] static Amplitudes stored(const Compute& compute) {
        if constexpr (std::same_as<decltype(compute()), Amplitudes>) {
            return compute();
        } else {
            return Amplitudes{compute()};
        }
    }

    std::shared_ptr<const Interface> held_;
};

template <class P>
std::shared_ptr<const AnyQcdProcess::Interface> AnyQcdProcess::hold(P process) {
    return std::make_shared<const Holder<P>>(std::move(process));
}

}  // namespace mcnlo

/// The explicit instantiation of a bundled process, for the namespace mcnlo.
#define MCNLO_INSTANTIATE_QCD_PROCESS(P) \
    template std::shared_ptr<const AnyQcdProcess::Interface> AnyQcdProcess::hold(P)

#ifndef MCNLO_COMPILED
#include "mcnlo/process/any_qcd_process-inl.hpp"
#endif
