#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/process/detail/boson_jet/currents.hpp"
#include "mcnlo/process/qcd_process.hpp"

namespace mcnlo::detail::boson_jet {

/// Where the matrix element of some flavours is found.
struct Location {
    std::size_t crossing;  ///< For a real subprocess this is its group.
    Share share;
};

/// With the antiparticle of each leg.
[[nodiscard]] inline Subprocess conjugated(Subprocess subprocess) {
    for (int& id : subprocess.ids) {
        id = antiparton(id);
    }
    for (ColourFlow& flow : subprocess.flows) {
        for (std::array<int, 2>& tags : flow) {
            std::swap(tags[0], tags[1]);
        }
    }
    return subprocess;
}

/// Finds which flavours a `Current` allows. They are in the order of a Subprocess.
template <class Current>
class Flavours {
public:
    Flavours(int boson, const Electroweak& parameters) : boson_{boson}, parameters_{parameters} {}

    [[nodiscard]] std::optional<Location> born(std::span<const int> ids) const {
        for (std::size_t i = 0; i < born_crossings.size(); ++i) {
            const auto [x, y, third] = outgoing(ids, born_crossings[i]);
            if (auto found = third == gluon ? on_line(x, y) : std::nullopt) {
                found->amplitude += i * Current::line_amplitudes;
                return Location{i, *found};
            }
        }
        return std::nullopt;
    }

    /// Of the two orders of the outgoing partons, only one may be known.
    [[nodiscard]] std::optional<Location> real(std::span<const int> ids) const {
        for (std::size_t group = 0; group < real_crossings.size(); ++group) {
            const auto [a, b, c, d] = outgoing(ids, real_crossings[group]);
            const auto found = has_four_quarks(group)     ? on_lines({a, b}, {c, d})
                               : c == gluon && d == gluon ? on_line(a, b)
                                                          : std::nullopt;
            if (found) {
                return Location{group, *found};
            }
        }
        return std::nullopt;
    }

    /// Every subprocess with these leptons.
    [[nodiscard]] Subprocesses list(int fermion, int antifermion) const {
        Subprocesses all{{}, std::vector<std::vector<Subprocess>>(real_crossings.size())};
        for (const int first : partons) {
            for (const int second : partons) {
                for (std::size_t i = 0; i < partons.size(); ++i) {
                    const std::vector ids{first, second, fermion, antifermion, partons[i]};
                    if (const auto found = born(ids)) {
                        all.born.push_back(subprocess(ids, found->share));
                    }
                    for (const int last : std::span{partons}.subspan(i)) {
                        list_real(ids, last, all);
                    }
                }
            }
        }
        return all;
    }

private:
    static constexpr std::array partons{1, 2, 3, 4, 5, -1, -2, -3, -4, -5, gluon};

    template <std::size_t Partons>
    [[nodiscard]] static std::array<int, Partons> outgoing(std::span<const int> ids,
                                                           const Crossing<Partons>& crossing) {
        std::array<int, Partons> flavours{};
        for (std::size_t i = 0; i < Partons; ++i) {
            const std::size_t leg = crossing.legs[i];
            flavours[i] = leg < 2 ? antiparton(ids[leg]) : ids[leg];
        }
        return flavours;
    }

    [[nodiscard]] std::optional<Share> on_line(int x, int y) const {
        return x == gluon || y == gluon ? std::nullopt : Current::share(x, y, boson_, parameters_);
    }

    [[nodiscard]] std::optional<Share> on_lines(std::array<int, 2> x, std::array<int, 2> y) const {
        const bool has_gluon = x[0] == gluon || x[1] == gluon || y[0] == gluon || y[1] == gluon;
        return has_gluon || x[0] * x[1] < 0 ? std::nullopt
                                            : Current::share(x, y, boson_, parameters_);
    }

    /// The amplitudes leave out g^2 = 4 pi alpha_s, and only alpha_s is the library's.
    [[nodiscard]] static Subprocess subprocess(std::vector<int> ids, const Share& share) {
        return {std::move(ids), share.amplitude, 4.0 * pi * share.factor};
    }

    void list_real(std::vector<int> ids, int last, Subprocesses& all) const {
        ids.push_back(last);
        auto found = real(ids);
        if (!found) {
            std::swap(ids[4], ids[5]);
            found = real(ids);
        }
        if (!found) {
            return;
        }
        Subprocess made = subprocess(ids, found->share);
        // In u ubar -> W+ s cbar, which no splitting makes, a gluon in the s channel hands on both
        // colours.
        if (found->share.needs_outgoing_line && ids[0] * ids[1] < 0) {
            const auto tags = [](int id) { return id > 0 ? std::array{1, 0} : std::array{0, 2}; };
            made.flows = {{tags(ids[0]), tags(ids[1]), {0, 0}, {0, 0}, tags(ids[4]), tags(ids[5])}};
        }
        all.real[found->crossing].push_back(std::move(made));
    }

    int boson_;
    Electroweak parameters_;
};

}  // namespace mcnlo::detail::boson_jet
