#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <utility>

#include "mcnlo/core/error.hpp"
#include "mcnlo/process/process.hpp"

namespace mcnlo {

/// The longest array of matrix elements that a process may return.
inline constexpr std::size_t max_amplitudes = 16;

/// Holds any Process, so that the matching is compiled once for all of them. Copies share it.
class AnyProcess {
public:
    /// Entries beyond `size` are not set.
    struct Amplitudes {
        std::array<Pack, max_amplitudes> values;
        std::size_t size;

        [[nodiscard]] Pack of(const Channel& channel) const {
            if (channel.amplitude >= size) [[unlikely]] {
                throw InputError{"a channel names an amplitude that its process does not return"};
            }
            return channel.factor * values[channel.amplitude];
        }
    };

    template <Process P>
    AnyProcess(P process) : info_{process.info()} {
        const auto held = std::make_shared<const P>(std::move(process));
        phase_space_ = [held](auto... arguments) { return held->phase_space(arguments...); };
        born_ = [held](Momenta<Pack> p) { return copied(held->born(p)); };
        one_loop_ = [held](Momenta<Pack> p) { return copied(held->one_loop(p)); };
        real_ = [held](Momenta<Pack> p, Initial initial) { return copied(held->real(p, initial)); };
        if constexpr (requires { held->polarised(Momenta<Pack>{}, 0, Angle<Pack>{}); }) {
            polarised_ = [held](auto... arguments) {
                return copied(held->polarised(arguments...));
            };
        }
    }

    [[nodiscard]] const ProcessInfo& info() const { return info_; }
    [[nodiscard]] SingletPoint<Pack> phase_space(std::size_t map, std::span<const Pack> point,
                                                 double max_mass,
                                                 std::span<FourVector<Pack>> outgoing) const {
        return phase_space_(map, point, max_mass, outgoing);
    }
    [[nodiscard]] Amplitudes born(Momenta<Pack> p) const { return born_(p); }
    [[nodiscard]] Amplitudes one_loop(Momenta<Pack> p) const { return one_loop_(p); }
    [[nodiscard]] Amplitudes real(Momenta<Pack> p, Initial initial) const {
        return real_(p, initial);
    }
    /// Whether the Born term depends on the linear polarisation of an incoming gluon.
    [[nodiscard]] bool has_spin_correlations() const { return static_cast<bool>(polarised_); }
    [[nodiscard]] Amplitudes polarised(Momenta<Pack> p, std::size_t leg,
                                       const Angle<Pack>& direction) const {
        return polarised_(p, leg, direction);
    }

private:
    static Amplitudes copied(std::span<const Pack> values) {
        if (values.size() > max_amplitudes) {
            throw InputError{"a process may return at most 16 matrix elements at once"};
        }
        Amplitudes amplitudes;
        std::ranges::copy(values, amplitudes.values.begin());
        amplitudes.size = values.size();
        return amplitudes;
    }

    ProcessInfo info_;
    std::function<SingletPoint<Pack>(std::size_t, std::span<const Pack>, double,
                                     std::span<FourVector<Pack>>)>
        phase_space_;
    std::function<Amplitudes(Momenta<Pack>)> born_;
    std::function<Amplitudes(Momenta<Pack>)> one_loop_;
    std::function<Amplitudes(Momenta<Pack>, Initial)> real_;
    std::function<Amplitudes(Momenta<Pack>, std::size_t, Angle<Pack>)> polarised_;
};

}  // namespace mcnlo
