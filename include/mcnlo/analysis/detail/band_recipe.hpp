#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <gsl/gsl_cdf.h>

#include "mcnlo/analysis/histogram.hpp"
#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/event/run_info.hpp"

namespace mcnlo::detail::analysis {

/// Turns the results of a group of weights into a band. For PDFs the rules are those of LHAPDF's
/// PDFSet::uncertainty (arXiv:1412.7420, section 6), with its default of one standard deviation.
class BandRecipe {
public:
    /// Without a rule it takes that of the weights' error type, or else the envelope.
    BandRecipe(const std::vector<Variation>& variations, std::string_view group,
               std::optional<BandRule> rule) {
        std::vector<Variation> members;
        for (std::size_t index = 0; index < variations.size(); ++index) {
            if (variations[index].group == group) {
                members.push_back(variations[index]);
                weights_.push_back(1 + index);
            }
        }
        const auto has_type = [](const Variation& one) { return !one.error_type.empty(); };
        rule_ = rule.value_or(BandRule::envelope);
        if (rule != BandRule::envelope && std::ranges::any_of(members, has_type)) {
            follow_set(members, rule);
        } else if (rule_ == BandRule::envelope) {
            weights_.insert(weights_.begin(), 0);
        }
        if (weights_.size() < 2 + parameter_members_) {
            refuse_input({"a band needs more variations in the group ", group});
        }
        const std::size_t count = weights_.size() - 1 - parameter_members_;
        if (rule_ == BandRule::hessian && count % 2 != 0) {
            refuse_input({"a Hessian band needs an even number of members beside the central one, ",
                          "not ", count});
        }
        if (rule_ == BandRule::replicas && count < 2) {
            refuse_input({"a band of replicas needs two or more of them"});
        }
    }

    /// The weights that it needs, the central one first. 0 is the nominal weight.
    [[nodiscard]] const std::vector<std::size_t>& weights() const { return weights_; }

    /// The lower and the upper edge, from the results with those weights.
    [[nodiscard]] std::array<double, 2> edges(std::span<const double> values) const {
        assert(values.size() == weights_.size());
        const auto core = values.subspan(1, values.size() - 1 - parameter_members_);
        const double centre = centres_on_mean_ ? mean(core) : values.front();
        Spread total = spread_of(core, centre, rule_);
        values = values.last(parameter_members_);
        for (const Parameter& parameter : parameters_) {
            std::vector<double> results;
            for (const bool is_mirrored : parameter) {
                results.push_back(values.front());
                results.push_back(is_mirrored ? 2.0 * centre - values.front() : centre);
                values = values.subspan(1);
            }
            const Spread one = spread_of(results, centre, BandRule::envelope);
            total = {std::hypot(total.down, one.down), std::hypot(total.up, one.up)};
        }
        return {centre - factor_ * total.down, centre + factor_ * total.up};
    }

private:
    struct Spread {
        double down = 0.0;
        double up = 0.0;
    };
    /// Members at the end of a set, such as those with another alpha_s. They make an envelope.
    /// Each is true if its shift counts in both directions.
    using Parameter = std::vector<bool>;

    [[nodiscard]] static double mean(std::span<const double> values) {
        return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
    }

    [[nodiscard]] static Spread spread_of(std::span<const double> values, double centre,
                                          BandRule rule) {
        if (rule == BandRule::envelope) {
            const auto [least, greatest] = std::ranges::minmax(values);
            return {std::max(centre - least, 0.0), std::max(greatest - centre, 0.0)};
        }
        Spread total;
        if (rule == BandRule::hessian) {
            for (; !values.empty(); values = values.subspan(2)) {
                const Spread pair = spread_of(values.first(2), centre, BandRule::envelope);
                total = {std::hypot(total.down, pair.down), std::hypot(total.up, pair.up)};
            }
            return total;
        }
        const bool are_replicas = rule == BandRule::replicas;
        const double origin = are_replicas ? mean(values) : centre;
        double sum = 0.0;
        for (const double value : values) {
            sum += (value - origin) * (value - origin);
        }
        const double width =
            std::sqrt(are_replicas ? sum / static_cast<double>(values.size() - 1) : sum);
        return {width, width};
    }

    void follow_set(const std::vector<Variation>& members, std::optional<BandRule> chosen) {
        const Variation& first = members.front();
        for (int expected = first.member; const Variation& one : members) {
            if (first.member < 0 || first.member > 1 || one.member != expected++ ||
                one.error_type != first.error_type ||
                one.confidence_level != first.confidence_level) {
                refuse_input({"a PDF band needs all members of one set in order, and the weight ",
                              text::quote(one.name), " is out of place"});
            }
        }
        // Some programs leave out the central member, which is the nominal weight.
        if (first.member == 1) {
            weights_.insert(weights_.begin(), 0);
        }
        const std::string type = text::lower_case(first.error_type);
        const std::size_t plus = std::min(type.find('+'), type.size());
        rule_ = chosen ? *chosen : rule_of(type.substr(0, plus));
        read_parameters(std::string_view{type}.substr(plus));
        centres_on_mean_ = rule_ == BandRule::replicas;
        if (const double level = first.confidence_level; level > 0.0 && !centres_on_mean_) {
            checked("a set's confidence level", level, level < 100.0, "below 100");
            factor_ = 1.0 / gsl_cdf_ugaussian_Pinv(0.5 + level / 200.0);
        }
    }

    [[nodiscard]] static BandRule rule_of(std::string_view core) {
        if (core == "hessian") {
            return BandRule::hessian;
        }
        if (core == "symmhessian") {
            return BandRule::symmetric_hessian;
        }
        if (core != "replicas") {
            refuse_input({"the PDF error type ", text::quote(core),
                          " is none of hessian, symmhessian and replicas"});
        }
        return BandRule::replicas;
    }

    /// In "+as+mb*mc", '+' adds in quadrature and '*' joins in one envelope. A name stands for two
    /// members; after '#' for one, and after '$' for one that counts in both directions.
    void read_parameters(std::string_view names) {
        for (std::size_t at = 0; at < names.size(); at = names.find_first_of("+*", at + 1)) {
            if (names[at] == '+') {
                parameters_.emplace_back();
            }
            const std::string_view name = names.substr(at + 1);
            const std::size_t count = name.starts_with('$') || name.starts_with('#') ? 1 : 2;
            parameters_.back().resize(parameters_.back().size() + count, name.starts_with('$'));
            parameter_members_ += count;
        }
    }

    std::vector<std::size_t> weights_;
    BandRule rule_ = BandRule::envelope;
    bool centres_on_mean_ = false;
    double factor_ = 1.0;  ///< From the set's confidence level to one standard deviation.
    std::vector<Parameter> parameters_;
    std::size_t parameter_members_ = 0;
};

}  // namespace mcnlo::detail::analysis
