#pragma once

#include <array>
#include <cassert>
#include <cstddef>
#include <memory_resource>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/core/math.hpp"
#include "mcnlo/qcd/colour.hpp"
#include "mcnlo/shower/detail/builtin/shower_random.hpp"

namespace mcnlo::detail::angular {

using Colours = std::array<int, 2>;

/// Jets 0 and 1 grow from the two legs, and this one from the outgoing parton of an H event.
inline constexpr std::size_t outgoing_jet = 2;

/// E + p and E - p along a jet's axis, and the transverse momentum.
struct LightCone {
    double plus = 0.0;
    double minus = 0.0;
    double x = 0.0;
    double y = 0.0;
};

/// A parton that has left the shower, in the frame of its jet.
struct FinalParton {
    int id;
    Colours colours;
    std::size_t jet;
    LightCone momentum;
};

/// `start` and the momenta of `partons`, which are of one jet.
[[nodiscard]] inline LightCone sum_of(std::span<const FinalParton> partons, LightCone start = {}) {
    for (const FinalParton& parton : partons) {
        const LightCone& p = parton.momentum;
        start = {start.plus + p.plus, start.minus + p.minus, start.x + p.x, start.y + p.y};
    }
    return start;
}

/// A parton of a timelike cascade, whose direction is not yet known.
struct Branch {
    int id;
    double energy;
    double mass_squared;
    double xi = 0.0;  ///< p1.p2/(E1 E2) of its daughters. It has none if this is 0.
    std::array<std::size_t, 2> daughters{};
};

/// The working memory of one event's shower. It is on the stack, but for very large events.
class Cascade {
    static constexpr std::size_t usual_partons = 256;
    std::array<std::byte, usual_partons * (sizeof(FinalParton) + sizeof(Branch))> stack_;
    std::pmr::monotonic_buffer_resource memory_{stack_.data(), stack_.size()};

public:
    Cascade(const RandomStream& stream, double veto_scale)
        : random{stream}, veto_squared{square(veto_scale)} {
        partons.reserve(usual_partons);
        tree.reserve(usual_partons);
    }

    /// Which of its two colour lines a parton radiates from: 0 is colour, and 1 anticolour.
    [[nodiscard]] std::size_t radiating_line(int id) {
        return (id == gluon ? random.uniform() < 0.5 : id < 0) ? 1 : 0;
    }

    /// Turns the `colours` of the incoming parton `id` into those of its `parent`, and returns
    /// those of the emitted parton.
    Colours pass_colours(int id, int parent, Colours& colours) {
        Colours emitted{};
        if (parent == id) {
            const std::size_t line = radiating_line(id);
            emitted[1 - line] = colours[line];
            emitted[line] = colours[line] = ++last_colour;
        } else if (parent == gluon) {
            const std::size_t free_line = 1 - radiating_line(id);
            emitted[free_line] = colours[free_line] = ++last_colour;
        } else {
            const std::size_t line = radiating_line(parent);
            emitted[line] = std::exchange(colours[1 - line], 0);
        }
        return emitted;
    }

    /// A state to which the cascade can go back. The random numbers never do.
    struct Mark {
        std::size_t partons;
        int last_colour;
    };
    [[nodiscard]] Mark mark() const { return {partons.size(), last_colour}; }
    void go_back(const Mark& to) {
        assert(to.partons <= partons.size());
        partons.resize(to.partons);
        last_colour = to.last_colour;
    }

    /// Whether a branching at xi, of `transverse` = E sqrt(xi), has a pT above EMSCA.
    [[nodiscard]] bool too_hard(double xi, double transverse) const {
        return (2.0 - xi) * square(transverse) > veto_squared;
    }

    /// An azimuth about the emitter, measured from its colour partner at `partner_xi`. A gluon
    /// follows the eikonal pattern 1 + (partner_xi - xi)/xi(gluon, partner); a quark is flat.
    [[nodiscard]] Angle<double> azimuth(int emitted, double xi, double partner_xi) {
        const double turns = 2.0 * random.uniform();
        const Angle<double> flat = angle_of_turns(turns < 1.0 ? turns : turns - 1.0);
        if (emitted != gluon || turns < 1.0) {
            return flat;
        }
        // The second term is a Poisson kernel: the image of a flat angle under a Moebius map.
        const double r = sqrt(xi * (2.0 - partner_xi) / (partner_xi * (2.0 - xi)));
        const double real = 1.0 + r * flat.cos;
        const double imaginary = r * flat.sin;
        const double norm = 1.0 / (square(real) + square(imaginary));
        return {((flat.cos + r) * real + flat.sin * imaginary) * norm,
                (flat.sin * real - (flat.cos + r) * imaginary) * norm};
    }

    ShowerRandom random;
    double veto_squared;
    int last_colour = 0;
    std::pmr::vector<FinalParton> partons{&memory_};
    std::pmr::vector<Branch> tree{&memory_};  ///< Of the timelike cascade in hand; 0 is its root.
};

}  // namespace mcnlo::detail::angular
