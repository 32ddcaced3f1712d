#pragma once

#include <array>
#include <cstddef>
#include <cstdlib>
#include <optional>

#include "mcnlo/process/detail/boson_jet/real.hpp"
#include "mcnlo/process/detail/couplings.hpp"

// How a Z or photon, and how a W, joins the quark lines to the leptons. Each class numbers the
// amplitudes that differ, finds the one for given outgoing flavours, and computes them all.
namespace mcnlo::detail::boson_jet {

/// What a combination of flavours makes of the amplitudes.
struct Share {
    std::size_t amplitude;
    double factor = 1.0;
    bool needs_outgoing_line = false;  ///< Whether the boson can only be on the line x1 y0.
};

/// A Z or photon at one virtuality.
template <Number T>
class NeutralCurrent {
public:
    /// Of the end x: u, ubar, d and dbar.
    static constexpr std::size_t line_amplitudes = 4;
    static constexpr std::size_t real_amplitudes = 20;
    static constexpr bool is_neutral = true;

    /// All matrix elements are multiplied by `multiplicity`.
    NeutralCurrent(const WeakCouplings& weak, int fermion, const T& virtuality,
                   const T& multiplicity)
        : multiplicity_{multiplicity} {
        const NeutralPropagators<T> propagators = weak.neutral(virtuality);
        for (std::size_t lepton = 0; lepton < 2; ++lepton) {
            const auto exchange = propagators.to(fermion_line(fermion, lepton));
            for (std::size_t kind = 0; kind < line_amplitudes; ++kind) {
                couplings_[lepton][kind] = exchange(weak_charges(flavours[kind], true));
            }
        }
    }

    /// Leaves only the fermion's negative (0) or positive (1) helicity.
    void keep_helicity(std::size_t lepton) { couplings_[1 - lepton] = {}; }

    /// Whether the end x of a line with this amplitude is a quark, and not an antiquark.
    [[nodiscard]] static bool is_quark(std::size_t amplitude) { return amplitude % 2 == 0; }

    /// The squared coupling for the helicities of the end x and of the fermion; 0 is negative.
    [[nodiscard]] T strength(std::size_t amplitude, std::size_t x, std::size_t lepton) const {
        return multiplicity_ * norm(couplings_[lepton][amplitude ^ x]);
    }

    [[nodiscard]] static std::optional<Share> share(int x, int y, int /*boson*/,
                                                    const Electroweak& /*parameters*/) {
        return x == -y ? std::optional{Share{kind_of(x)}} : std::nullopt;
    }

    [[nodiscard]] static std::optional<Share> share(std::array<int, 2> x, std::array<int, 2> y,
                                                    int /*boson*/,
                                                    const Electroweak& /*parameters*/) {
        const bool direct = x[0] == -y[0] && x[1] == -y[1];
        const bool crossed = x[0] == -y[1] && x[1] == -y[0];
        if (direct && crossed) {
            return Share{identical + kind_of(x[0])};
        }
        if (direct || crossed) {
            return Share{distinct(crossed ? 1 : 0, kind_of(x[0]), kind_of(x[1]) / 2)};
        }
        return std::nullopt;
    }

    [[nodiscard]] std::array<T, real_amplitudes> four_quarks(const FourQuarks<T>& a) const {
        std::array<T, real_amplitudes> values{};
        for (std::size_t j = 0; j < 2; ++j) {
            for (std::size_t helicities = 0; helicities < 8; ++helicities) {
                add_distinct(values, a, j, {helicities & 1U, (helicities >> 1U) & 1U},
                             helicities >> 2U);
            }
            for (std::size_t kind = 0; kind < line_amplitudes; ++kind) {
                values[identical + kind] += values[distinct(j, kind, kind / 2)];
            }
        }
        for (std::size_t lepton = 0; lepton < 2; ++lepton) {
            const T interference =
                FourQuarks<T>::exchange * overlap(a(0, 0, 0, lepton) + a(1, 1, 0, lepton),
                                                  a(0, 1, 0, lepton) + a(1, 0, 0, lepton));
            for (std::size_t kind = 0; kind < line_amplitudes; ++kind) {
                values[identical + kind] +=
                    interference *
                    (norm(couplings_[lepton][kind]) + norm(couplings_[1 - lepton][kind ^ 1U]));
            }
        }
        for (T& value : values) {
            value *= a.factor() * multiplicity_;
        }
        return values;
    }

private:
    static constexpr std::array flavours{2, -2, 1, -1};
    static constexpr std::size_t identical = 16;

    [[nodiscard]] static std::size_t kind_of(int id) {
        return (id % 2 == 0 ? 0 : 2) + (id > 0 ? 0 : 1);
    }

    /// x0 is of this kind and joins y_j, and x1 is of the up (0) or the down type (1).
    [[nodiscard]] static std::size_t distinct(std::size_t j, std::size_t kind, std::size_t type) {
        return 8 * j + 2 * kind + type;
    }

    /// A line is read from its end of negative helicity, so the other helicity has the couplings of
    /// the antiparticle.
    void add_distinct(std::array<T, real_amplitudes>& values, const FourQuarks<T>& a, std::size_t j,
                      std::array<std::size_t, 2> x, std::size_t lepton) const {
        const Complex<T> first = x[0] == 0 ? a(0, j, x[1], lepton) : a.mirrored(0, j, x[1], lepton);
        const Complex<T> second =
            x[1] == 0 ? a(1, 1 - j, x[0], lepton) : a.mirrored(1, 1 - j, x[0], lepton);
        const auto& couplings = couplings_[lepton];
        for (std::size_t anti = 0; anti < 2; ++anti) {
            const std::array on_second{couplings[anti ^ x[1]] * second,
                                       couplings[2 + (anti ^ x[1])] * second};
            for (const std::size_t kind : {anti, 2 + anti}) {
                const Complex<T> on_first = couplings[kind ^ x[0]] * first;
                values[distinct(j, kind, 0)] += norm(on_first + on_second[0]);
                values[distinct(j, kind, 1)] += norm(on_first + on_second[1]);
            }
        }
    }

    /// By the fermion's helicity, and by the flavour of the quark line's end of negative helicity.
    std::array<std::array<Complex<T>, line_amplitudes>, 2> couplings_;
    T multiplicity_;
};

/// A W at one virtuality. Both charges have the same amplitudes: the quark and the fermion have
/// negative helicity. The flavours fix one element of the CKM matrix, even among four quarks.
template <Number T>
class ChargedCurrent {
public:
    /// The end x is a quark or an antiquark.
    static constexpr std::size_t line_amplitudes = 2;
    static constexpr std::size_t real_amplitudes = 16;
    static constexpr bool is_neutral = false;

    ChargedCurrent(const WeakCouplings& weak, int /*fermion*/, const T& virtuality,
                   const T& multiplicity)
        : strength_{multiplicity * norm(weak.charged(virtuality))} {}

    [[nodiscard]] static bool is_quark(std::size_t amplitude) { return amplitude == 0; }

    [[nodiscard]] T strength(std::size_t amplitude, std::size_t x, std::size_t lepton) const {
        return amplitude == x && lepton == 0 ? strength_ : T{0.0};
    }

    [[nodiscard]] static std::optional<Share> share(int x, int y, int boson,
                                                    const Electroweak& parameters) {
        // Beside an outgoing W+, an antiquark of the up type and a quark of the down type go out.
        const int sign = boson > 0 ? 1 : -1;
        const int up = -sign * (x % 2 == 0 ? x : y);
        const int down = sign * (x % 2 == 0 ? y : x);
        if (up < 0 || up % 2 != 0 || down < 0 || down % 2 == 0) {
            return std::nullopt;
        }
        const int position = 3 * (up / 2 - 1) + down / 2;
        const double element = parameters.ckm.at(static_cast<std::size_t>(position));
        return element > 0.0 ? std::optional{Share{x > 0 ? 0U : 1U, element * element}}
                             : std::nullopt;
    }

    [[nodiscard]] static std::optional<Share> share(std::array<int, 2> x, std::array<int, 2> y,
                                                    int boson, const Electroweak& parameters) {
        for (std::size_t line = 0; line < 4; ++line) {
            const std::size_t i = line / 2;
            const std::size_t j = line % 2;
            const auto found = share(x[i], y[j], boson, parameters);
            if (found && x[1 - i] == -y[1 - j]) {
                const std::size_t kind = x[0] == x[1]   ? identical_x + j
                                         : y[0] == y[1] ? identical_y + i
                                                        : line;
                return Share{8 * found->amplitude + kind, found->factor, kind == 2};
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] std::array<T, real_amplitudes> four_quarks(const FourQuarks<T>& a) const {
        const T factor = a.factor() * strength_;
        std::array<T, real_amplitudes> values;
        // If x is an antiquark, the amplitude is the mirror image of that with the other lepton.
        for (std::size_t anti = 0; anti < 2; ++anti) {
            const auto alone = [&](std::size_t line) -> T& { return values[8 * anti + line]; };
            const auto same_helicities = [&](std::size_t line) -> const Complex<T>& {
                return a(line / 2, line % 2, 0, anti);
            };
            const auto together = [&](std::size_t one, std::size_t other) {
                return alone(one) + alone(other) +
                       factor * FourQuarks<T>::exchange *
                           overlap(same_helicities(one), same_helicities(other));
            };
            for (std::size_t line = 0; line < 4; ++line) {
                alone(line) =
                    factor * (norm(same_helicities(line)) + norm(a(line / 2, line % 2, 1, anti)));
            }
            for (std::size_t k = 0; k < 2; ++k) {
                values[8 * anti + identical_x + k] = together(k, 2 + k);
                values[8 * anti + identical_y + k] = together(2 * k, 2 * k + 1);
            }
        }
        return values;
    }

private:
    /// Of each eight amplitudes, the first four have the W on the line x_i y_j, at 2 i + j.
    static constexpr std::size_t identical_x = 4;
    static constexpr std::size_t identical_y = 6;

    T strength_;
};

}  // namespace mcnlo::detail::boson_jet
