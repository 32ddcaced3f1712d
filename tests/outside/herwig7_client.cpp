// Lets the Python tests ask the library what it believes about Herwig 7's shower. It turns a file
// of rows of doubles into another.
#include <LHAPDF/LHAPDF.h>

#include <cmath>
#include <exception>
#include <fstream>
#include <iostream>
#include <memory>
#include <string>
#include <vector>

#include "mcnlo/shower/herwig7_shower.hpp"

namespace {

using namespace mcnlo;
using Row = std::vector<double>;

/// In: the Born parton, its fraction, M, and x and y as seen from its leg. Out: pT, q, and the
/// probabilities in dx dy that a gluon is emitted, and that a quark is.
Row herwig_rates(const LHAPDF::PDF& pdf, const Row& row) {
    const auto daughter = static_cast<int>(row[0]);
    const Radiation<double> r{row[3], row[4]};
    const auto [z, kernels] = Herwig7Shower{}.term(r);
    const double pt = 0.5 * row[2] * std::sqrt(detail::scaled_pt_squared(r) / r.x);
    const double q = pt / (1.0 - z);
    Row result{pt, q, 0.0, 0.0};
    for (const int parent : {gluon, -5, -4, -3, -2, -1, 1, 2, 3, 4, 5}) {
        if (z > row[1] && (parent == gluon || parent == daughter || daughter == gluon)) {
            result[parent == daughter ? 2 : 3] +=
                detail::herwig7_coupling(pt) * kernels.of(parent, daughter) *
                pdf.xfxQ(parent, row[1] / z, q) / pdf.xfxQ(daughter, row[1], q);
        }
    }
    return result;
}

/// In: x, y, the Born partons' energies, and (E, px, py, pz) of the singlet after the emission and
/// of one of its particles before it. Out: the partons' energies and that particle, after it.
Row herwig_recoil(const Row& row) {
    using Kept = decltype(Herwig7Shower::projection());
    const double mass = 2.0 * std::sqrt(row[2] * row[3]);
    const Recoil<double> born{{row[2] + row[3], 0.0, 0.0, row[2] - row[3]}, mass, 0};
    const Recoil<double> real{{row[4], row[5], row[6], row[7]}, mass, 0};
    const FourVector<double> before{row[8], row[9], row[10], row[11]};
    const auto [e, x, y, z] = Kept::to_laboratory(Kept::to_rest_frame(before, born), real);
    const auto [first, second] =
        Kept::real_fractions<double>({row[2], row[3]}, {row[0], row[1]}, 0);
    return {first, second, e, x, y, z};
}

}  // namespace

int main(int count, char** arguments) try {
    if (count != 5) {
        throw InputError{"usage: herwig7_client rates|recoil COLUMNS IN OUT"};
    }
    const std::unique_ptr<LHAPDF::PDF> pdf{LHAPDF::mkPDF("CT14lo", 0)};
    const bool wants_rates = std::string{arguments[1]} == "rates";
    Row row(std::stoul(arguments[2]));
    std::ifstream in{arguments[3], std::ios::binary};
    std::ofstream out{arguments[4], std::ios::binary};
    const auto bytes = [](const Row& of) {
        return static_cast<std::streamsize>(of.size() * sizeof(double));
    };
    while (in.read(reinterpret_cast<char*>(row.data()), bytes(row))) {
        const Row result = wants_rates ? herwig_rates(*pdf, row) : herwig_recoil(row);
        out.write(reinterpret_cast<const char*>(result.data()), bytes(result));
    }
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
