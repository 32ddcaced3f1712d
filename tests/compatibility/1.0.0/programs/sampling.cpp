// The sampler on a user's own integrands and event class, and the toy model.

#include <mcnlo/core/four_vector.hpp>
#include <mcnlo/sampling/generator.hpp>
#include <mcnlo/sampling/integrator.hpp>
#include <mcnlo/toy/toy.hpp>
#include <tuple>

#include "expect.hpp"

using mcnlo::Pack;
namespace toy = mcnlo::toy;

struct Dot {
    double x = 0.0;
    double weight = 0.0;
};

struct Slope {
    using event_type = Dot;

    static std::string name() { return "slope"; }
    static std::size_t dimensions() { return 1; }
    double evaluate(std::span<const double> u) const { return u[0] - 0.25; }
    static Dot event(std::span<const double> u, double weight, mcnlo::RandomStream& /*random*/) {
        return {u[0], weight};
    }
};

struct PackedSquare {
    using event_type = Dot;

    static std::size_t dimensions() { return 2; }
    static std::size_t adaptive_dimensions() { return 1; }
    static double cost() { return 2.0; }
    mcnlo::Sample<Pack> evaluate(std::span<const Pack> u) const {
        return {3.0 * u[0] * u[0], 3.0 * u[0] * u[0], u[0]};
    }
    void fill(const mcnlo::AcceptedPoints& accepted, mcnlo::RandomStream& /*random*/,
              std::span<Dot* const> events) const {
        for (std::size_t lane = 0; lane < events.size(); ++lane) {
            *events[lane] = {accepted.sample.label[lane], accepted.unit_weight};
        }
    }
};

static_assert(mcnlo::EventClass<Slope> && mcnlo::EventClass<PackedSquare>);

struct LowStart {
    toy::Recipe recipe(const toy::Model& model) const {
        toy::Parameters p = model.parameters();
        p.Q = [q = p.Q](double x) { return x < 0.3 ? q(x) : 0.0; };
        return toy::ModifiedSubtraction::recipe(toy::Model{p});
    }
};

int main() {
    const mcnlo::FourVector<double> p{5.0, 0.0, 3.0, 0.0};
    expect(mcnlo::boosted_to_rest(p, p, 4.0).e == 4.0 && mass_squared(p) == 16.0, "a mass of 4");

    bool has_reported = false;
    const mcnlo::SamplingOptions options{
        .seed = 1, .threads = 1, .precision = 0.01, .progress = [&](const mcnlo::Progress& step) {
            has_reported = has_reported || step.stage == mcnlo::Stage::integrating;
        }};
    const mcnlo::Integration product =
        mcnlo::integrate([](std::span<const double> x) { return x[0] * x[1]; }, 2, options);
    expect(agree(product.integral, {0.25, 0.0}) && has_reported, "an integral of 1/4");
    expect(product.outcome == mcnlo::Outcome::converged, "convergence");

    double volume = 0.0;
    mcnlo::Integrator{Slope{}, options}.for_each_replicate(
        4,
        [](const mcnlo::Replicate& replicate) {
            double sum = 0.0;
            replicate.for_each([&](std::size_t /*term*/, std::span<const Pack> /*x*/, Pack weight) {
                for (std::size_t lane = 0; lane < mcnlo::lanes; ++lane) {
                    sum += weight[lane];
                }
            });
            return sum;
        },
        [&](double one) { volume += one / 4.0; });
    expect(std::abs(volume - 1.0) < 0.05, "the volume of the cube");

    mcnlo::Generator dots{std::tuple{Slope{}, PackedSquare{}}, options};
    expect(agree(dots.integration().of("slope").integral, {0.25, 0.0}), "the slope's integral");
    double moment = 0.0;
    for (const Dot& dot : dots.events(10'000)) {
        moment += dot.weight * dot.x / 10'000;
    }
    expect(agree({moment, 0.005}, {1.0 / 3.0 - 0.125 + 0.75, 0.0}), "the first moment");
    expect(dots.statistics().of("slope").negative_fraction() > 0.0, "negative events");

    const toy::Model model{{.a = 0.2, .Q = toy::SmoothDeadZone{}}};
    const toy::Calculation calculation{model, LowStart{}};
    mcnlo::Generator generator{calculation, {.seed = 1, .threads = 1}};
    toy::Spectra spectra{10};
    for (const toy::Event& event : generator.events(20'000)) {
        spectra.fill(event);
    }
    expect(agree({spectra.y(2).value, spectra.y(2).error},
                 {toy::ClosedForm{calculation}.y_bin(0.2, 0.3), 0.0}),
           "the toy model's closed form");
}
