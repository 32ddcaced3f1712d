#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/lhe_header.hpp"
#include "mcnlo/io/detail/lhe_scratch.hpp"
#include "mcnlo/io/detail/number_format.hpp"
#include "mcnlo/io/detail/pdf_info.hpp"
#include "mcnlo/io/detail/xml_escape.hpp"

namespace mcnlo::detail::lhe {

/// Turns the events of one run into text.
class EventFormat {
public:
    explicit EventFormat(const RunInfo& run) : beam_energies_{run.beam_energies} {
        // Herwig 7 drops a weight that has no blanks around its value.
        for (const Variation& variation : run.variations) {
            weight_tags_.push_back(sentence({"<wgt", xml::attribute("id", variation.name), "> "}));
            fixed_size_ += weight_tags_.back().size() + 2 * number_width;
        }
    }

    /// At least the length of the event's text.
    [[nodiscard]] std::size_t max_size(const Event& event) const {
        return fixed_size_ + 12 * number_width * event.particles.size();
    }

    /// The text lies in `scratch`.
    std::string_view put(Scratch& scratch, const Event& event) const {
        if (event.variations.size() != weight_tags_.size()) {
            refuse_input({"event ", event.number, " has ", event.variations.size(),
                          " variation weights, but the run has ", weight_tags_.size()});
        }
        scratch.text.resize(std::max(scratch.text.size(), max_size(event)));
        scratch.masses.resize(std::max(scratch.masses.size(), event.particles.size()));
        const bool has_finite_momenta = convert_momenta(scratch, event);
        char* const start = scratch.text.data();
        Cursor out{start, has_finite_momenta};
        out << "<event>\n" << static_cast<int>(event.particles.size()) << " 1 ";
        out.put(scratch.weight, event.weight);
        out << " " << event.shower_scale << " ";
        out.put(scratch.alpha_qed, event.alpha_qed);
        out << " " << event.alpha_s << "\n";
        for (std::size_t index = 0; const Particle& particle : event.particles) {
            out << particle.id << " " << static_cast<int>(particle.status) << " ";
            out << particle.mothers[0] << " " << particle.mothers[1] << " ";
            out << particle.colours[0] << " " << particle.colours[1] << " ";
            for (const std::size_t component : {1U, 2U, 3U, 0U}) {
                const std::size_t place = 4 * index + component;
                out.at = scratch.momenta[place / lanes].put(out.at, place % lanes);
                out << " ";
            }
            out.put(scratch.masses[index++], particle.mass);
            // The 0 is the lifetime.
            if (particle.helicity == unknown_helicity) {
                out << " 0 9\n";
            } else if (std::abs(particle.helicity) == 1.0) {
                out << " 0 " << static_cast<int>(particle.helicity) << "\n";
            } else {
                out << " 0 " << particle.helicity << "\n";
            }
        }
        if (event.process != s_event) {
            out << process_comment << event.process << "\n";
        }
        if (hides_hard_partons(event)) {
            const auto& [ids, x, xf, scale] = event.pdf;
            out << pdf_comment << ids[0] << " " << ids[1] << " " << x[0] << " " << x[1] << " ";
            out << scale << " " << xf[0] << " " << xf[1] << "\n";
        }
        if (!weight_tags_.empty()) {
            out << "<rwgt>\n";
            for (std::size_t index = 0; index < weight_tags_.size(); ++index) {
                out << weight_tags_[index] << event.variations[index] << " </wgt>\n";
            }
            out << "</rwgt>\n";
        }
        out << "</event>\n";
        if (!out.is_finite) {
            throw NumericalError{
                sentence({"event ", event.number, " holds a number that is not finite"})};
        }
        return {start, out.at};
    }

private:
    struct Cursor {
        char* at;
        bool is_finite = true;

        Cursor& operator<<(std::string_view text) {
            std::memcpy(at, text.data(), text.size());
            at += text.size();
            return *this;
        }
        void put(RepeatedNumber& field, double value) {
            is_finite &= std::isfinite(value);
            at = field.put(at, value);
        }
        Cursor& operator<<(int value) {
            at = put_integer(at, value);
            return *this;
        }
        Cursor& operator<<(double value) {
            is_finite &= std::isfinite(value);
            at = put_scientific(at, value);
            return *this;
        }
    };

    /// Puts E, px, py and pz of one particle after the other into `scratch`. False unless all are
    /// finite.
    [[nodiscard]] static bool convert_momenta(Scratch& scratch, const Event& event) {
        const std::size_t packs = (4 * event.particles.size() + lanes - 1) / lanes;
        scratch.momenta.resize(std::max(scratch.momenta.size(), packs));
        Pack not_finite = 0.0;
        for (std::size_t pack = 0; pack < packs; ++pack) {
            const Pack values = pack_of([&](std::size_t lane) {
                const std::size_t place = pack * lanes + lane;
                const auto& [e, x, y, z] =
                    event.particles[std::min(place / 4, event.particles.size() - 1)].momentum;
                return std::array{e, x, y, z}[place % 4];
            });
            scratch.momenta[pack].set(values);
            not_finite += 0.0 * values;
        }
        return all(not_finite == 0.0);
    }

    /// After a shower the incoming partons are not those of the hard process. Before it, a line
    /// for them would cost a seventh of the file, and say little more.
    [[nodiscard]] bool hides_hard_partons(const Event& event) const {
        if (!is_known(event.pdf) || event.particles.size() < 2) {
            return false;
        }
        const auto differs = [&](std::size_t side) {
            const Particle& parton = event.particles[side];
            return parton.id != event.pdf.ids[side] ||
                   std::abs(event.pdf.x[side] * beam_energies_[side] - parton.momentum.e) >
                       1e-9 * parton.momentum.e;
        };
        return differs(0) || differs(1);
    }

    std::array<double, 2> beam_energies_;
    std::vector<std::string> weight_tags_;
    std::size_t fixed_size_ = 18 * number_width;
};

}  // namespace mcnlo::detail::lhe
