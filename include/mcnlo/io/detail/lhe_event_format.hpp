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
        const bool has_finite_numbers = convert_numbers(event, scratch.numbers);
        std::size_t next = 0;
        char* const start = scratch.text.data();
        Cursor out{start, has_finite_numbers};
        const auto put_next = [&] {
            out << " ";
            out.at = scratch.numbers.put(out.at, next++);
        };
        out << "<event>\n" << static_cast<int>(event.particles.size()) << " 1 ";
        out.put(scratch.weight, event.weight);
        put_next();
        out << " ";
        out.put(scratch.alpha_qed, event.alpha_qed);
        put_next();
        out << "\n";
        for (const Particle& particle : event.particles) {
            out << particle.id << " " << static_cast<int>(particle.status) << " ";
            out << particle.mothers[0] << " " << particle.mothers[1] << " ";
            out << particle.colours[0] << " " << particle.colours[1];
#pragma GCC unroll 5
            for (std::size_t field = 0; field < numbers_of_particle; ++field) {
                put_next();
            }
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

    static constexpr std::size_t numbers_of_particle = 5;

    /// Those that change from event to event, in the order of the text. False unless all are
    /// finite.
    [[nodiscard]] static bool convert_numbers(const Event& event, ScientificList& numbers) {
        double* next = numbers.start(2 + numbers_of_particle * event.particles.size());
        *next++ = event.shower_scale;
        *next++ = event.alpha_s;
        for (const Particle& particle : event.particles) {
            *next++ = particle.momentum.x;
            *next++ = particle.momentum.y;
            *next++ = particle.momentum.z;
            *next++ = particle.momentum.e;
            *next++ = particle.mass;
        }
        return numbers.convert();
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
