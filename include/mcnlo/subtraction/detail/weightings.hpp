#pragma once

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/pdf/members_checksum.hpp"
#include "mcnlo/subtraction/options.hpp"
#include "mcnlo/subtraction/radiation.hpp"

namespace mcnlo::detail {

/// The densities and the factors on the scale that one of an event's weights is computed with.
struct Weighting {
    const AnyDensity* pdf;  ///< It also gives alpha_s.
    double mur;
    double muf;
    const AnyDensity* pdf_2 = nullptr;  ///< Of the second beam, if that has its own.

    [[nodiscard]] const AnyDensity& pdf_of(Leg leg) const {
        return leg == 1 && pdf_2 != nullptr ? *pdf_2 : *pdf;
    }
    [[nodiscard]] bool same_densities(const Weighting& other) const {
        return pdf == other.pdf && pdf_2 == other.pdf_2 && muf == other.muf;
    }
    friend bool operator==(const Weighting&, const Weighting&) = default;
};

/// It points into `options`.
[[nodiscard]] inline Weighting nominal_of(const Options& options) {
    return {&options.pdf, checked_positive("mur", options.mur),
            checked_positive("muf", options.muf), options.pdf_2 ? &*options.pdf_2 : nullptr};
}

/// A calculation's variation weights. Those with the same densities are neighbours.
class Variations {
public:
    /// The weightings point into `options`.
    explicit Variations(const Options& options) : nominal_{nominal_of(options)} {
        if (options.scale_variations || options.nine_scale_variations) {
            add_scales(options.nine_scale_variations);
        }
        add_members("pdf", options.pdf_variations, &Weighting::pdf);
        record("pdf-members-checksum", options.pdf_variations);
        if (!options.pdf_2_variations.empty() && !options.pdf_2) {
            refuse_input({"variations of the second beam's PDF need pdf_2"});
        }
        add_members("pdf-2", options.pdf_2_variations, &Weighting::pdf_2);
        record("pdf-2-members-checksum", options.pdf_2_variations);

        std::set<std::string> groups{"", "scale", "pdf", "pdf-2"};
        std::vector<AnyDensity> others;
        for (const auto& [name, members] : options.other_pdfs) {
            if (!groups.insert(name).second || members.empty()) {
                refuse_input({"each group of pdf-variations needs members and a name of its own, ",
                              "and ", text::quote(name), " is empty, reserved or given twice"});
            }
            add_members(name, members, &Weighting::pdf);
            others.insert(others.end(), members.begin(), members.end());
        }
        record("pdf-variations-members-checksum", others);
    }

    std::vector<Weighting> weightings;
    std::vector<Variation> descriptions;
    Settings settings;  ///< What identifies the densities of the PDF weights.

private:
    void add_scales(bool are_nine) {
        for (const double muf : {1.0, 2.0, 0.5}) {
            for (const double mur : {1.0, 2.0, 0.5}) {
                if (are_nine || std::max(mur / muf, muf / mur) < 4.0) {
                    Weighting& added = weightings.emplace_back(nominal_);
                    added.mur *= mur;
                    added.muf *= muf;
                    descriptions.push_back({sentence({"MUR", mur, "_MUF", muf}), "scale", mur, muf,
                                            added.pdf->member_index(), added.pdf->lhapdf_id()});
                }
            }
        }
    }

    void add_members(const std::string& group, std::span<const AnyDensity> members,
                     const AnyDensity* Weighting::* replaced) {
        for (std::size_t position = 0; const AnyDensity& pdf : members) {
            weightings.emplace_back(nominal_).*replaced = &pdf;
            Variation& added =
                descriptions.emplace_back(Variation{name_of(group, pdf, position++), group, 1.0,
                                                    1.0, pdf.member_index(), pdf.lhapdf_id()});
            // One member of another set has nothing to combine with.
            if (members.size() > 1 || group == "pdf") {
                added.error_type = pdf.error_type();
                added.confidence_level = pdf.confidence_level();
            }
        }
    }

    /// By LHAPDF's number, unless there is none or an earlier group has it.
    [[nodiscard]] std::string name_of(std::string group, const AnyDensity& pdf,
                                      std::size_t position) {
        const std::string beam = group == "pdf-2" ? "_BEAM2" : "";
        std::string name = sentence({"MUR1_MUF1_PDF", pdf.lhapdf_id(), beam});
        if (pdf.lhapdf_id() > 0 && (names_.insert(name).second || group == "pdf")) {
            return name;
        }
        std::ranges::replace_if(
            group, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
        const bool is_nominal_set = group == "pdf" || !beam.empty();
        return sentence(
            {"MUR1_MUF1_", is_nominal_set ? "" : group + "_", "MEMBER", position, beam});
    }

    void record(const std::string& key, std::span<const AnyDensity> members) {
        if (!members.empty()) {
            settings.push_back({key, members_checksum(members)});
        }
    }

    Weighting nominal_;
    std::set<std::string> names_;
};

}  // namespace mcnlo::detail
