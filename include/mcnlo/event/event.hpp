#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "mcnlo/core/four_vector.hpp"

namespace mcnlo {

/// The Les Houches status codes (hep-ph/0109068). Files of other programs may hold further values.
enum class Status : int {
    incoming = -1,  ///< A parton that enters the hard process.
    outgoing = 1,   ///< A particle of the final state.
    resonance = 2,  ///< It has decayed, and a shower is to keep its mass.
};

/// The Les Houches value of a helicity that is not known.
inline constexpr double unknown_helicity = 9.0;

/// A line of the event record.
struct Particle {
    int id = 0;                          ///< PDG code.
    Status status = Status::outgoing;    ///< Whether it comes in, goes out or has decayed.
    std::array<int, 2> mothers{};        ///< First and last, counted from 1; 0 is none.
    std::array<int, 2> colours{};        ///< Colour and anticolour tags; 0 is none.
    FourVector<double> momentum{};       ///< In GeV, in the laboratory frame.
    double mass = 0.0;                   ///< In GeV. A resonance has its virtual mass.
    double helicity = unknown_helicity;  ///< -1 or 1, in the laboratory frame (SPINUP).
};

/// The partons that enter the hard process, as HepMC3's GenPdfInfo has them.
struct PdfInfo {
    std::array<int, 2> ids{};    ///< PDG codes; 0 if nothing is known.
    std::array<double, 2> x{};   ///< Momentum fractions.
    std::array<double, 2> xf{};  ///< x times the PDF at `scale`; 0 if it is not known.
    double scale = 0.0;          ///< The factorisation scale, in GeV.
};

/// Values of Event::process in mcnlo's own events.
inline constexpr int s_event = 1;  ///< Born kinematics, but for a damped first emission; LO too.
inline constexpr int h_event = 2;  ///< Real-emission kinematics.

/// One collision in the laboratory frame. The parton along +z comes first, then the one along -z.
struct Event {
    std::vector<Particle> particles{};  ///< Mothers are positions in this list.
    double weight = 0.0;                ///< In pb. The mean over events is the cross section.
    std::vector<double> variations{};   ///< Variation weights, in the order of RunInfo::variations.
    std::uint64_t number = 0;           ///< Position in the whole run, from 0.
    int process = s_event;              ///< s_event or h_event; IDPRUP in other programs' files.
    double shower_scale = 0.0;          ///< Where the shower starts, in GeV (SCALUP).
    double mu_r = 0.0;                  ///< GeV.
    double mu_f = 0.0;                  ///< GeV.
    double alpha_s = 0.0;               ///< At mu_r.
    double alpha_qed = 0.0;             ///< The electromagnetic coupling of the matrix elements.
    PdfInfo pdf{};                      ///< The incoming partons and their PDFs.
};

}  // namespace mcnlo
