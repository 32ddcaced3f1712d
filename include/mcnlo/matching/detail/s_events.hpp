#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/matching/detail/first_emission.hpp"
#include "mcnlo/matching/detail/flavour_choice.hpp"
#include "mcnlo/matching/detail/flavour_pool.hpp"
#include "mcnlo/matching/detail/member_weights.hpp"
#include "mcnlo/matching/detail/radiation_integral.hpp"
#include "mcnlo/matching/detail/s_correction.hpp"
#include "mcnlo/matching/detail/variation_weights.hpp"

namespace mcnlo::detail {

/// The integrand of I_S (hep-ph/0204244, equation 4.24), with the radiation integrated out.
/// It is everything with Born kinematics, in one map. The coordinates are those of a Born point,
/// then the shifts of the folding, and then one for the flavours.
class SEvents {
public:
    SEvents(const MatchedSetup& setup, std::size_t map) : setup_{&setup}, map_{map} {
        check_below_jet_cut();
    }

    [[nodiscard]] std::size_t adaptive_dimensions() const { return born_dimensions(*setup_); }
    [[nodiscard]] std::size_t dimensions() const {
        return adaptive_dimensions() + (setup_->at_nlo() ? 2 : 0) +
               (setup_->has_real_nodes() ? 1 : 0) + 1;
    }

    /// Over that of an H point, which is much like one of the nodes with real matrix elements.
    [[nodiscard]] double cost() const {
        const std::size_t emitters = setup_->topology.emitters().size();
        return setup_->has_real_nodes()
                   ? 1.0 + 1.5 * static_cast<double>(emitters * setup_->real_nodes())
                   : 1.0;
    }

    /// Before the generation cuts.
    [[nodiscard]] Point point_at(std::span<const Pack> u) const {
        Point point = sample_above_jet_cut(u);
        point.measure = select(passes_jet_cut(*setup_, point), point.measure, 0.0);
        return point;
    }

    [[nodiscard]] Sample<Pack> evaluate(std::span<const Pack> u) const {
        const Point point = sample(u);
        if (all(point.measure == 0.0)) {
            return {0.0, 0.0, 1.0};
        }
        ChannelWeights weights{channels().size()};
        weigh(point, u, {&setup_->nominal, 1}, {&weights, 1});
        return choose_flavours(weights.values(), point.measure, u[dimensions() - 1]);
    }

    /// With decays in the phase space, the sampler's cells follow the Born term only roughly.
    [[nodiscard]] bool has_estimate() const {
        return setup_->at_nlo() && adaptive_dimensions() > 3;
    }

    /// The weight at leading order.
    [[nodiscard]] Pack estimate(std::span<const Pack> u) const {
        const Point point = sample(u);
        if (all(point.measure == 0.0)) {
            return 0.0;
        }
        const Amplitudes born = setup_->process.born(point.all());
        std::array<Partons<Pack>, 2> xf;
        setup_->set_xf(setup_->nominal, point.fractions, point.scale, xf);
        Pack sum = 0.0;
        for (const ColouredChannel& channel : channels()) {
            sum += channel.orders *
                   abs(xf[0][channel.first] * xf[1][channel.second] * born.of(channel));
        }
        if (setup_->info().alpha_s_power > 0) {
            sum *= setup_->born_coupling(Calculation::alpha_s(setup_->nominal, point.scale));
        }
        return times_measure(abs(point.measure), sum);
    }

    /// If the library makes the first emission, the events are left to `emissions`.
    void fill(const AcceptedPoints& accepted, RandomStream& random, std::span<Event* const> events,
              FirstEmissions& emissions) const {
        const Point point = point_at(accepted.point);
        const EventRandoms randoms{random, events.size()};
        const EventRecord record{*setup_, point, angle_of_turns(randoms.turns)};
        const Pack start = setup_->shower.s_scale(point.hardness * point.mass, randoms.start);
        const FlowShares shares{*setup_, point};
        std::array<const Flow*, lanes> flows{};
        for (std::size_t lane = 0; lane < events.size(); ++lane) {
            Event& event = *events[lane];
            const ColouredChannel& channel = channels()[chosen_channel(accepted, lane)];
            flows[lane] = &shares.draw(channel, lane, randoms.flow(lane));
            record.write(lane, channel, flows[lane]->tags, event);
            event.process = s_event;
            event.weight = signed_weight(accepted, lane);
            event.shower_scale = start[lane];
        }
        if (setup_->makes_first_emission()) {
            emissions.add(point, accepted, flows, randoms, events);
        }
        write_variations(
            *setup_, channels().size(),
            [&](auto... lists) { weigh(point, accepted.point, lists...); }, accepted, events);
        for_each_run(point, accepted.point,
                     [&](MemberWeights& run) { run.write(accepted, events); });
    }

    void find_excess(std::span<const Pack> u, std::span<Pack> excess) const {
        const Point point = sample(u);
        detail::find_excess(
            *setup_, channels().size(), [&](auto... lists) { weigh(point, u, lists...); },
            point.measure, excess);
        for_each_run(point, u, [&](MemberWeights& run) { run.find_excess(point.measure, excess); });
    }

private:
    [[nodiscard]] const std::vector<ColouredChannel>& channels() const {
        return setup_->topology.born();
    }

    /// A grid cannot follow the step at the cut, and would leave large weights beside it.
    [[nodiscard]] Point sample_above_jet_cut(std::span<const Pack> u) const {
        const double below = setup_->info().below_jet_cut;
        if (below == 0.0) {
            return sample_born_point(*setup_, map_, u);
        }
        std::vector<Pack> moved{u.begin(), u.end()};
        moved[0] = below + (1.0 - below) * u[0];
        Point point = sample_born_point(*setup_, map_, moved);
        point.measure *= 1.0 - below;
        return point;
    }

    /// A process that claims too much would lose a part of its cross section.
    void check_below_jet_cut() const {
        const double below = setup_->info().below_jet_cut;
        checked("below_jet_cut", below, below >= 0.0 && below < 1.0, "in [0, 1)");
        RandomStream random{0, "below the jet cut"};
        std::vector<Pack> u(adaptive_dimensions());
        for (int trial = 1; below > 0.0 && trial < 64; ++trial) {
            for (Pack& coordinate : u) {
                coordinate = random.uniform();
            }
            u[0] = below * (1.0 - square(square(trial / 64.0)));
            const Point point = sample_born_point(*setup_, map_, u);
            if (any(point.measure != 0.0 && passes_jet_cut(*setup_, point))) {
                refuse_process(setup_->info(), {"has Born points with a jet below below_jet_cut"});
            }
        }
    }

    [[nodiscard]] Point sample(std::span<const Pack> u) const {
        Point point = point_at(u);
        point.measure = setup_->choice.within_cuts(point, point.measure);
        return point;
    }

    /// Adds to the Born terms all that has their PDFs.
    void complete(BornTerms& terms, const Point& point, const FlowShares& shares,
                  const RealNodes& nodes, std::span<const Pack> shift) const {
        if (setup_->blends()) {
            terms.add_dipoles(soft_blend_counterterms(*setup_, point, nodes));
            integrate_outgoing_radiation(*setup_, point, shares, shift, terms);
        }
        if (setup_->topology.has_partons()) {
            terms.keep_one_order();
        }
    }

    /// Calls `visit` with the weights of each MemberRun. The terms are those of `weigh`.
    template <std::invocable<MemberWeights&> Visit>
    void for_each_run(const Point& point, std::span<const Pack> u, const Visit& visit) const {
        if (setup_->plan.runs().empty()) {
            return;
        }
        const std::span<const Pack> shift = u.subspan(adaptive_dimensions());
        const BornAmplitudes amplitudes{*setup_, point};
        BornTerms born{*setup_, point, amplitudes.born};
        const RealNodes nodes{*setup_, point, shift};
        complete(born, point, amplitudes.shares, nodes, shift);
        DensityTerms terms;
        BornDensityTerms sum{*setup_, point, born, terms};
        if (setup_->at_nlo()) {
            integrate_radiation(*setup_, point, setup_->nominal, shift, sum);
        }
        if (setup_->has_real_nodes()) {
            SCorrection{*setup_, point, amplitudes, terms}.add(nodes, shift);
        }
        DressedLegs legs;
        legs.set_bare(*setup_, setup_->nominal, point);
        const FlavourPool pool{setup_->topology, legs};
        for (const MemberRun& run : setup_->plan.runs()) {
            MemberWeights weights{*setup_, run, terms, channels().size(), &pool};
            visit(weights);
        }
    }

    /// The Born channels' weights for each weighting. The first is the nominal one.
    void weigh(const Point& point, std::span<const Pack> u, std::span<const Weighting> weightings,
               std::span<ChannelWeights> weights) const {
        const std::span<const Pack> shift = u.subspan(adaptive_dimensions());
        const BornAmplitudes amplitudes{*setup_, point};
        BornTerms terms{*setup_, point, amplitudes.born};
        const RealNodes nodes{*setup_, point, shift};
        complete(terms, point, amplitudes.shares, nodes, shift);
        DressedLegs legs;
        dress(legs, point, weightings[0], shift);
        const FlavourPool pool{setup_->topology, legs};
        std::array<Luminosity, max_weightings> bare;
        for (std::size_t which = 0; which < weightings.size(); ++which) {
            const Weighting& weighting = weightings[which];
            if (which > 0 && !weighting.same_densities(weightings[which - 1])) {
                dress(legs, point, weighting, shift);
            }
            terms.weigh(legs, weighting, weights[which]);
            if (setup_->has_real_nodes()) {
                bare.at(which).xf = legs.xf;
                bare[which].coupling = setup_->nlo_coupling(weighting, point.scale);
            }
        }
        if (setup_->has_real_nodes()) {
            SCorrection{*setup_, point, amplitudes, weightings, bare, weights}.add(nodes, shift);
        }
        pool.share_out(weights.first(weightings.size()));
    }

    void dress(DressedLegs& legs, const Point& point, const Weighting& weighting,
               std::span<const Pack> shift) const {
        legs.set_bare(*setup_, weighting, point);
        if (setup_->at_nlo()) {
            Convolution sum{*setup_, weighting, point, legs};
            integrate_radiation(*setup_, point, weighting, shift, sum);
            sum.finish();
        }
    }

    const MatchedSetup* setup_;
    std::size_t map_;
};

}  // namespace mcnlo::detail
