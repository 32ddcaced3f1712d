// Prints the nanoseconds a point of four kernels, and a sum of their results that every kind of
// pack must share. tests/benchmarks/libraries builds it.

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <vector>

#include "benchmarks/alternatives/least_time.hpp"
#include "mcnlo/process/ww.hpp"

namespace {

using mcnlo::Pack;

struct KernelPoint {
    std::array<mcnlo::FourVector<Pack>, 4> born;
    std::array<mcnlo::FourVector<Pack>, 5> real;
    Pack number;
};

KernelPoint point_at(const mcnlo::WW& ww, const Pack& r) {
    KernelPoint point{};
    point.number = r;
    const std::array<Pack, 2> coordinates{r, 1.0 - r * r};
    const Pack mass =
        ww.phase_space<Pack>(0, coordinates, 13'600.0, std::span{point.born}.subspan(2)).mass;
    const mcnlo::FourVector<Pack> singlet{1.25 * mass, 0.0, -0.6 * mass, -0.45 * mass};
    for (std::size_t i = 0; i < 2; ++i) {
        const Pack along = i == 0 ? mass : -mass;
        point.born[i] = {0.5 * mass, 0.0, 0.0, 0.5 * along};
        point.real[i] = {mass, 0.0, 0.0, along};
        point.real[i + 2] = boosted_from_rest(point.born[i + 2], singlet, mass);
    }
    point.real[4] = {0.75 * mass, 0.0, -singlet.y, -singlet.z};
    return point;
}

Pack total(const std::array<Pack, 4>& flavours) {
    return flavours[0] + flavours[1] + flavours[2] + flavours[3];
}

/// Flattened, since Eigen's small functions are otherwise not all inlined.
template <class Kernel>
[[gnu::flatten]] void add_kernel(const std::vector<KernelPoint>& points, const Kernel& kernel,
                                 Pack& sum) {
    for (const KernelPoint& point : points) {
        sum += kernel(point);
    }
}

}  // namespace

int main() {  // NOLINT(bugprone-exception-escape)
    constexpr std::size_t count = 256;
    constexpr int repeats = 200;
    const mcnlo::WW ww;
    std::vector<KernelPoint> points;
    for (std::size_t first = 0; first < count; first += mcnlo::lanes) {
        Pack r = 0.0;
        for (std::size_t lane = 0; lane < mcnlo::lanes; ++lane) {
            r.set(lane, 0.1 + 0.8 * static_cast<double>(first + lane) / count);
        }
        points.push_back(point_at(ww, r));
    }
    double checksum = 0.0;
    const auto report = [&](const char* name, const auto& kernel) {
        Pack sum = 0.0;
        const double seconds = least_time(40, [&] {
            for (int repeat = 0; repeat < repeats; ++repeat) {
                add_kernel(points, kernel, sum);
            }
        });
        double all_lanes = 0.0;
        for (std::size_t lane = 0; lane < mcnlo::lanes; ++lane) {
            all_lanes += sum[lane];
        }
        checksum += std::log(std::abs(all_lanes));
        std::printf("%s %.3g ns, ", name, 1e9 * seconds / (count * repeats));
    };
    report("real", [&](const KernelPoint& point) {
        return total(ww.real<Pack>(point.real, mcnlo::Initial::quark_gluon));
    });
    report("born", [&](const KernelPoint& point) { return total(ww.born<Pack>(point.born)); });
    report("log", [](const KernelPoint& point) { return log(point.number); });
    report("exp", [](const KernelPoint& point) { return exp(point.number); });
    std::printf("checksum %.10g\n", checksum);
}
