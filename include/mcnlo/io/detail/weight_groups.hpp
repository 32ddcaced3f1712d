#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/weight_declarations.hpp"

namespace mcnlo::detail {

/// What a file tells of its nominal calculation.
struct NominalCalculation {
    int pdf_id = 0;
    int dynamic_scale = -1;            ///< MadGraph's number for it.
    double weight = 0.0;               ///< Of the first event; 0 if there is none.
    std::vector<double> variations{};  ///< That event's variation weights.
};

/// Finds which of another program's weights make the scale band, and which the PDF band. Their
/// groups do not tell: MadGraph's "Central scale variation" also holds other dynamic scales.
class WeightGroups {
public:
    WeightGroups(std::vector<WeightDeclaration> weights, NominalCalculation nominal)
        : weights_{std::move(weights)},
          nominal_{std::move(nominal)},
          variations_{declared_variations(weights_)} {
        assert(nominal_.weight == 0.0 || nominal_.variations.size() == weights_.size());
        for (Variation& one : variations_) {
            one.group = one.group == "scale" || one.group == "pdf" ? "other" : one.group;
            one.error_type.clear();
            one.confidence_level = 0.0;
        }
        mark_pdf_set();
        mark_scale_variations();
    }

    [[nodiscard]] const std::vector<Variation>& variations() const { return variations_; }
    /// Why weights that claim to vary the nominal scale were all left out; or empty.
    [[nodiscard]] const std::string& contradiction() const { return contradiction_; }

private:
    using Words = std::map<std::string, std::string>;

    /// All that sets a weight's calculation apart, beside its factors on the two scales.
    struct Calculation {
        Words changes;   ///< Surely not nominal, unless the weights show that it is.
        Words pdf;       ///< A density, in a file that does not name the nominal one.
        Words remarks;   ///< Words without a value, whose meaning is unknown.
        Words defaults;  ///< Said, but nominal.

        [[nodiscard]] auto key() const { return std::tie(changes, pdf, remarks, defaults); }
        bool operator<(const Calculation& other) const { return key() < other.key(); }
    };

    /// From the best evidence that a calculation is the nominal one to the weakest.
    enum class Evidence { declared, confirmed, equal_weight, not_denied, none };

    /// The weights of one group and one calculation.
    struct Family {
        Calculation calculation;
        std::vector<std::size_t> members{};
        Evidence evidence = Evidence::none;
    };

    /// Scales and choices that are not the hard process's renormalisation or factorisation scale.
    [[nodiscard]] static bool is_about_something_else(std::string_view words) {
        static constexpr std::array stems{"emission", "merg",  "match", "shower", "isr",  "fsr",
                                          "damp",     "resum", "qcut",  "alps",   "alpha"};
        return std::ranges::any_of(stems, [&](auto stem) { return text::contains(words, stem); });
    }

    [[nodiscard]] static bool says_nothing(std::string_view word) {
        static constexpr std::array words{"scale",   "scales",  "variation", "var",    "central",
                                          "nominal", "default", "up",        "down",   "aux",
                                          "weight",  "rwgt",    "qcd",       "factor", "and"};
        return std::ranges::find(words, word) != words.end();
    }

    [[nodiscard]] Calculation calculation_of(const WeightDeclaration& weight) const {
        Calculation result;
        if (is_about_something_else(text::lower_case(weight.variation.group))) {
            result.changes["group"] = weight.variation.group;
        }
        for (const auto& [word, value] : weight.description.words) {
            const auto is = [&](double number) {
                return weight.description.number<double>(word) == number;
            };
            if (word == "mur" || word == "muf" || word == "id" ||
                (says_nothing(word) && (value.empty() || word != "scale"))) {
                continue;
            }
            if (word == "pdf" && (is(nominal_.pdf_id) || is(0.0))) {
                continue;
            }
            if ((word == "dyn" && is(nominal_.dynamic_scale)) || (word == "alpsfact" && is(1.0)) ||
                ((word == "tag" || word == "member") && is(0.0))) {
                result.defaults[word] = value;
            } else if (word == "pdf" && (nominal_.pdf_id == 0 || weight.variation.pdf_id == 0)) {
                result.pdf[word] = value;
            } else if (value.empty() && word != "dyn" && !is_about_something_else(word)) {
                result.remarks[word] = value;
            } else {
                result.changes[word] = value;
            }
        }
        return result;
    }

    [[nodiscard]] std::pair<double, double> point(std::size_t index) const {
        return {variations_[index].mur, variations_[index].muf};
    }
    [[nodiscard]] bool is_central(std::size_t index) const {
        return point(index) == std::pair{1.0, 1.0};
    }
    /// How far a weight is from the nominal one in the first event.
    [[nodiscard]] std::optional<double> shift(std::size_t index) const {
        if (nominal_.weight == 0.0) {
            return std::nullopt;
        }
        return std::abs(nominal_.variations[index] / nominal_.weight - 1.0);
    }

    [[nodiscard]] static Evidence evidence_for(const Calculation& calculation, bool is_equal) {
        if (!calculation.changes.empty()) {
            return is_equal ? Evidence::equal_weight : Evidence::none;
        }
        if (calculation.pdf.empty() && calculation.remarks.empty()) {
            return Evidence::declared;
        }
        return is_equal ? Evidence::confirmed : Evidence::not_denied;
    }

    /// Those that vary a scale and may be nominal, the likeliest first.
    [[nodiscard]] std::vector<Family> families() {
        std::vector<Family> found;
        std::map<std::pair<std::size_t, Calculation>, std::size_t> places;
        std::set<Calculation> equal_to_nominal;
        for (std::size_t index = 0; index < weights_.size(); ++index) {
            const Calculation calculation = calculation_of(weights_[index]);
            // MadGraph gives five digits.
            if (is_central(index) && shift(index).value_or(1.0) < 2e-4) {
                equal_to_nominal.insert(calculation);
            }
            if (weights_[index].description.has_factors() && variations_[index].group != "pdf") {
                const auto [place, is_new] =
                    places.try_emplace({weights_[index].group, calculation}, found.size());
                (is_new ? found.emplace_back(Family{calculation}) : found[place->second])
                    .members.push_back(index);
            }
        }
        for (Family& family : found) {
            family.evidence =
                evidence_for(family.calculation, equal_to_nominal.contains(family.calculation));
            const auto centre = std::ranges::find_if(
                family.members, [&](std::size_t index) { return is_central(index); });
            if (std::ranges::all_of(family.members,
                                    [&](std::size_t index) { return is_central(index); })) {
                family.evidence = Evidence::none;
            } else if (centre != family.members.end() && shift(*centre).value_or(0.0) > 0.01) {
                if (family.evidence == Evidence::declared) {
                    contradiction_ = sentence(
                        {"the weight ", text::quote(variations_[*centre].name),
                         " is declared at the nominal scales but is not the nominal weight, so its",
                         " group makes no scale band"});
                }
                family.evidence = Evidence::none;
            }
        }
        std::erase_if(found, [](const Family& one) { return one.evidence == Evidence::none; });
        std::ranges::sort(found, {}, [](const Family& one) {
            const auto& [changes, pdf, remarks, defaults] = one.calculation;
            const std::size_t words =
                changes.size() + pdf.size() + remarks.size() + defaults.size();
            return std::tuple{one.evidence, words, one.members.front()};
        });
        return found;
    }

    void mark_scale_variations() {
        const std::vector<Family> candidates = families();
        std::set<std::pair<double, double>> points;
        for (const Family& family : candidates) {
            const Family& best = candidates.front();
            const bool is_like_best = family.evidence == best.evidence &&
                                      family.calculation.changes == best.calculation.changes &&
                                      family.calculation.pdf == best.calculation.pdf;
            // The same factors again must belong to another calculation.
            const bool repeats = std::ranges::any_of(family.members, [&](std::size_t index) {
                return !is_central(index) && points.contains(point(index));
            });
            if (repeats || (family.evidence > Evidence::confirmed && !is_like_best)) {
                continue;
            }
            for (const std::size_t index : family.members) {
                if (points.insert(point(index)).second) {
                    variations_[index].group = "scale";
                }
            }
        }
        if (!points.empty()) {
            contradiction_.clear();
        } else if (std::ranges::none_of(weights_, &WeightDescription::has_factors,
                                        &WeightDeclaration::description)) {
            mark_by_group_name();
        }
    }

    /// For a file that states no factors: the first group that is named for scales.
    void mark_by_group_name() {
        std::optional<std::size_t> group;
        for (std::size_t index = 0; const WeightDeclaration& weight : weights_) {
            const std::string name = text::lower_case(weight.variation.group);
            if (text::contains(name, "scale") && !text::contains(name, "pdf") &&
                !text::contains(name, "dyn") && calculation_of(weight).changes.empty() &&
                group.value_or(weight.group) == weight.group) {
                group = weight.group;
                variations_[index].group = "scale";
            }
            ++index;
        }
    }

    /// LHAPDF's word for the rule of a group; empty if it has none.
    [[nodiscard]] static std::string error_type_of(const Variation& declared) {
        const std::string rule = text::lower_case(declared.error_type);
        const std::string core = rule.substr(0, rule.find('+'));
        if (core == "gaussian") {
            return "replicas" + rule.substr(core.size());
        }
        return core == "hessian" || core == "symmhessian" || core == "replicas" ? rule : "";
    }

    /// Of several sets it takes the nominal one, or else the first that states its rule.
    void mark_pdf_set() {
        std::map<std::size_t, std::vector<std::size_t>> groups;
        for (std::size_t index = 0; index < weights_.size(); ++index) {
            groups[weights_[index].group].push_back(index);
        }
        const auto merit = [&](const auto& group) {
            const Variation& first = weights_[group.second.front()].variation;
            if (!std::ranges::all_of(group.second, [&](auto index) { return is_central(index); })) {
                return 0;
            }
            if (error_type_of(first).empty()) {
                return text::contains(text::lower_case(first.group), "pdf") ? 1 : 0;
            }
            const int offset = first.pdf_id - nominal_.pdf_id;
            return offset == 0 || offset == 1 ? 3 : 2;
        };
        const auto best = std::ranges::max_element(groups, {}, merit);
        if (best != groups.end() && merit(*best) > 0) {
            mark_members(best->second);
        }
    }

    void mark_members(const std::vector<std::size_t>& members) {
        const Variation& first = weights_[members.front()].variation;
        const std::string type = error_type_of(first);
        const bool knows_numbers = first.pdf_id > 0 && nominal_.pdf_id > 0;
        const bool lacks_centre = knows_numbers
                                      ? first.pdf_id == nominal_.pdf_id + 1
                                      : type.starts_with("hessian") && members.size() % 2 == 0;
        const int start = first.member == 0 && lacks_centre ? 1 : first.member;
        for (int position = 0; const std::size_t index : members) {
            Variation& one = variations_[index];
            one.group = "pdf";
            one.error_type = type;
            if (!type.empty()) {
                const bool has_own_number = position == 0 || one.pdf_id != first.pdf_id;
                one.member = start + (has_own_number ? one.pdf_id - first.pdf_id : position);
                one.confidence_level = first.confidence_level > 0.0 ? first.confidence_level : -1.0;
            }
            ++position;
        }
    }

    std::vector<WeightDeclaration> weights_;
    NominalCalculation nominal_;
    std::vector<Variation> variations_;
    std::string contradiction_;
};

}  // namespace mcnlo::detail
