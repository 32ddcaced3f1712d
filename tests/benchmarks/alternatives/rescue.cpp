// Prints the time of one rescued point, the rate of the events that rescue most, and a form factor
// at pT = 0, which needs every digit. tests/benchmarks/libraries builds it.

#include <cstdint>
#include <cstdio>

#include "benchmarks/alternatives/least_time.hpp"
#include "mcnlo/matching/matched.hpp"
#include "mcnlo/process/detail/one_loop/form_factors.hpp"
#include "mcnlo/process/ww_leptonic.hpp"
#include "mcnlo/sampling/generator.hpp"
#include "mcnlo/shower/pythia8_shower.hpp"

int main() {  // NOLINT(bugprone-exception-escape)
    using namespace mcnlo;
    using detail::one_loop::wide_form_factors;
    constexpr int points = 10;
    double sum = 0.0;
    const double rescue = least_time(20, [&] {
        for (int i = 0; i < points; ++i) {
            sum += wide_form_factors(0.1, 0.2, 0.3 + 0.01 * i)[0];
        }
    });

    constexpr std::uint64_t events = 51'200;
    const Matched model{WWLeptonic{}, Collider::pp(13'600.0), Pythia8Shower{}};
    Generator generator{model, {.threads = 1, .precision = 5e-3}};
    static_cast<void>(generator.state());  // Learns the bounds.
    const double generation = least_time(3, [&] {
        for (const Event& event : generator.events(EventRange{0, events})) {
            sum += event.weight;
        }
    });

    // tau = (a + tau)(b + tau) holds exactly for these numbers.
    const double along_beam = wide_form_factors(0.375, 0.125, 0.125)[4];
    std::printf("rescue %.3g us, %.0f events/s, at pT = 0: %.10g, checksum %.10g\n",
                1e6 * rescue / points, events / generation, along_beam, sum);
}
