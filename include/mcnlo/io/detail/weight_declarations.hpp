#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mcnlo/core/text.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/lhe_header.hpp"
#include "mcnlo/io/detail/weight_description.hpp"
#include "mcnlo/io/detail/xml.hpp"

namespace mcnlo::detail {

/// A weight as a file declares it. mcnlo's own are taken at their word.
struct WeightDeclaration {
    Variation variation;
    WeightDescription description{};
    std::size_t group = 0;  ///< Counts the groups, whose names may repeat.

    /// Takes the factors and the density from the description, or else from the name.
    void interpret() {
        WeightDescription of_name;
        of_name.read(variation.name);
        if (of_name.has_factors() || (description.words.empty() && of_name.number<int>("pdf"))) {
            description.words.merge(of_name.words);
        }
        variation.mur = description.number<double>("mur").value_or(1.0);
        variation.muf = description.number<double>("muf").value_or(1.0);
        variation.member = description.number<int>("member").value_or(0);
        variation.pdf_id = description.number<int>("pdf").value_or(0);
    }
};

[[nodiscard]] inline WeightDeclaration undeclared_weight(std::string name) {
    WeightDeclaration weight{{std::move(name), ""}};
    weight.interpret();
    return weight;
}

namespace lhe {

/// What the tag <weightgroup> says of all its weights.
[[nodiscard]] inline Variation group_of(const xml::Element& tag) {
    Variation group{"", tag.string(tag.find("name") ? "name" : "type")};
    const std::string rule = tag.string("combine");
    if (const std::string lower = text::lower_case(rule);
        lower != "none" && lower != "envelope" && lower != "unknown") {
        group.error_type = rule;
    }
    group.confidence_level = tag.number<double>(level_attribute).value_or(0.0);
    return group;
}

[[nodiscard]] inline WeightDeclaration declaration_of(const xml::Element& tag, Variation group,
                                                      bool is_ours) {
    WeightDeclaration weight{std::move(group)};
    Variation& one = weight.variation;
    one.name = tag.string(tag.find("id") ? "id" : "name");
    if (is_ours) {
        one.mur = tag.number<double>("mur").value_or(1.0);
        one.muf = tag.number<double>("muf").value_or(1.0);
        one.member = tag.number<int>("member").value_or(0);
        one.pdf_id = tag.number<int>("pdf").value_or(0);
        return weight;
    }
    weight.description.read(tag.attributes_without({"id", "name"}));
    weight.description.read(tag.content);
    weight.interpret();
    return weight;
}

/// The tags <weight> of a header, or <weightinfo> if there are none. Stops above the limit.
[[nodiscard]] inline std::vector<WeightDeclaration> declared_weights(std::string_view header,
                                                                     bool is_ours) {
    std::vector<WeightDeclaration> weights;
    for (const std::string_view kind : {"weight", "weightinfo"}) {
        Variation group;
        std::size_t groups = 0;
        for (auto rest = header; xml::pass_to_tag(rest) && weights.size() <= max_variations;) {
            if (const auto opening = xml::element_at(rest, "weightgroup")) {
                group = group_of(*opening);
                ++groups;
            } else if (xml::is_tag(rest, "/weightgroup")) {
                group = {};
                ++groups;
            } else if (const auto tag = xml::element_at(rest, kind)) {
                weights.push_back(declaration_of(*tag, group, is_ours));
                weights.back().group = groups;
            }
        }
        if (!weights.empty()) {
            break;
        }
    }
    return weights;
}

}  // namespace lhe

[[nodiscard]] inline std::vector<Variation> declared_variations(
    const std::vector<WeightDeclaration>& weights) {
    std::vector<Variation> variations(weights.size());
    std::ranges::transform(weights, variations.begin(), &WeightDeclaration::variation);
    return variations;
}

}  // namespace mcnlo::detail
