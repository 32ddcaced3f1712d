#pragma once

#include "mcnlo/core/four_vector.hpp"

namespace mcnlo::detail {

/// Two momenta, and dPhi_2 over the volume of the coordinates that gave them.
template <Number T>
struct TwoBody {
    FourVector<T> first;
    FourVector<T> second;
    T weight;
};

/// A pair at rest with total `mass`, in the xz plane, with the density 1/t + 1/u of quark exchange.
/// `r` is linear in ln(u/t), so the peaks stay flat as they sharpen with the mass.
template <Number T>
[[nodiscard]] TwoBody<T> exchange_scattering(const T& mass, const T& first_mass,
                                             const T& second_mass, const T& r) {
    const T s = mass * mass;
    const T inverse_mass = 1.0 / mass;
    const T product = first_mass * second_mass;
    // -(t + u)/2 is `product` times cosh(range). The floor keeps a point at threshold valid.
    const T excess = max(0.5 * (s - square(first_mass + second_mass)), T{0.0});
    const T mean = product + excess;
    const T range = log((mean + sqrt(excess * (mean + product))) / product);
    const T ratio = exp((2.0 * r - 1.0) * range);
    const T sech = 2.0 * ratio / (1.0 + ratio * ratio);
    const T root_tu = mean * sech;
    const T pt = sqrt(max((root_tu - product) * (root_tu + product), T{0.0})) * inverse_mass;
    const T pz = (root_tu * ratio - mean) * inverse_mass;
    const T energy = (mean + first_mass * first_mass) * inverse_mass;
    return {{energy, pt, 0.0, pz},
            {mass - energy, -pt, 0.0, -pz},
            range * root_tu * sech * square(inverse_mass) * (1.0 / (4.0 * pi))};
}

}  // namespace mcnlo::detail
