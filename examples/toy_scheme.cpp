// A matching scheme of one's own in the toy model: events beside the closed form.

#include <exception>
#include <iostream>

#include "mcnlo/toy/toy.hpp"

namespace toy = mcnlo::toy;

/// Lets the shower emit only below `x_cut`, and takes all harder photons from the matrix element.
struct LowStart {
    double x_cut = 0.3;

    [[nodiscard]] toy::Recipe recipe(const toy::Model& model) const {
        toy::Parameters p = model.parameters();
        p.Q = [q = p.Q, cut = x_cut](double x) { return x < cut ? q(x) : 0.0; };
        return toy::ModifiedSubtraction::recipe(toy::Model{p});
    }
};

int main() try {
    const toy::Model model{{.a = 0.2, .Q = toy::SmoothDeadZone{}}};
    const toy::Calculation calculation{model, LowStart{}};
    mcnlo::Generator generator{calculation, {.seed = 1}};
    toy::Spectra spectra{10};
    for (const toy::Event& event : generator.events(100'000)) {
        spectra.fill(event);
    }
    std::cout << "0.2 < y < 0.3: " << spectra.y(2).value << " +- " << spectra.y(2).error
              << ", closed form " << toy::ClosedForm{calculation}.y_bin(0.2, 0.3) << '\n';
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
