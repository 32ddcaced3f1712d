#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "mcnlo/event/event.hpp"

// Where the writer puts what HepMC3's records have no field for, and where the reader finds it.
namespace mcnlo::detail::hepmc {

inline constexpr std::string_view opening_line = "HepMC::Asciiv3-START_EVENT_LISTING";
inline constexpr std::string_view closing_line = "HepMC::Asciiv3-END_EVENT_LISTING";

/// HepMC3's reader has a buffer of 256 KiB for a line.
inline constexpr std::size_t longest_line = 262'000;

inline constexpr int final_status = 1;
inline constexpr int beam_status = 4;
inline constexpr int parton_status = 21;  ///< Of the two that collide.

/// Of the run: the tags of a Les Houches header, with their version. What does not fit into one
/// line goes on in further pieces.
[[nodiscard]] inline std::string header_attribute(int piece) {
    return piece == 1 ? "mcnlo" : "mcnlo_" + std::to_string(piece);
}
/// Of the run: LHAPDF's number, the cross section, its error, and the unit weight.
inline constexpr const char* numbers_attribute = "mcnlo_numbers";

/// Of a run that Pythia has showered: the declarations of the Les Houches file's weights.
inline constexpr const char* weights_attribute = "mcnlo_weights";

inline constexpr const char* pdf_attribute = "GenPdfInfo";
/// Of a particle whose helicity is known.
inline constexpr const char* helicity_attribute = "helicity";
inline constexpr const char* process_attribute = "signal_process_id";
/// Of an event whose number is too large for HepMC3's.
inline constexpr const char* number_attribute = "mcnlo_event_number";
inline constexpr std::array<const char*, 2> colour_attributes{"flow1", "flow2"};
inline constexpr std::array<std::pair<const char*, double Event::*>, 5> scale_attributes{
    {{"event_scale", &Event::shower_scale},
     {"muR", &Event::mu_r},
     {"muF", &Event::mu_f},
     {"alphaQCD", &Event::alpha_s},
     {"alphaQED", &Event::alpha_qed}}};

}  // namespace mcnlo::detail::hepmc
