#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/event_faults.hpp"
#include "mcnlo/io/detail/weight_sums.hpp"
#include "mcnlo/sampling/integration.hpp"

namespace mcnlo::detail::hepmc {

/// The weights of a HepMC3 file, and the cross sections that its events state.
class Totals {
public:
    /// Before the first event of a further file that was joined with cat.
    void start_listing() {
        if (const Listing& last = listings_.back(); last.stated) {
            const double events = last.weights.events();
            earlier_ = {earlier_.value + events * last.stated->value,
                        earlier_.error + events * last.stated->error};
            earlier_events_ += events;
        }
        if (listings_.back().weights.count > 0) {
            listings_.emplace_back();
        }
    }

    /// Before its event's add().
    void state(const Estimate& cross_section) {
        Listing& listing = listings_.back();
        listing.stated = stated_ = cross_section;
        if (!listing.first) {
            listing.first = cross_section;
        }
        listing.is_constant = listing.is_constant && cross_section == listing.first;
        if (std::has_single_bit(listing.weights.count + 1)) {
            listing.halfway = listing.recent;
            listing.recent = cross_section;
        }
    }

    void add(double weight) {
        Listing& listing = listings_.back();
        listing.weights.add(weight);
        if (earlier_events_ > 0.0 && listing.stated) {
            const double events = listing.weights.events();
            const double all = earlier_events_ + events;
            stated_ = {(earlier_.value + events * listing.stated->value) / all,
                       (earlier_.error + events * listing.stated->error) / all};
        }
    }

    [[nodiscard]] const std::optional<Estimate>& stated() const { return stated_; }

    /// For mcnlo's own files, whose header states the cross section too.
    void check_header(const RunInfo& run, std::uint64_t announced,
                      std::vector<std::string>& lines) const {
        const Listing& first = listings_.front();
        check_unit_weight(run, first.weights, lines);
        if (first.stated &&
            (!first.is_constant || std::abs(first.stated->value - run.cross_section) >
                                       1e-4 * std::abs(run.cross_section))) {
            lines.push_back(
                sentence({"the header gives a cross section of ", rounded(run.cross_section),
                          " pb, but the events' GenCrossSection gives another"}));
        }
        std::uint64_t events = 0;
        for (const Listing& listing : listings_) {
            events += listing.weights.count;
        }
        // The shower may lose a few events, and has then said so.
        if (announced > 0 && (events > announced || announced - events > 1 + announced / 8)) {
            lines.push_back(
                sentence({"it holds ", events, " events, not the ", announced, " of its header"}));
        }
    }

    /// Other programs' weights may be in any unit, so only their sign can be checked.
    void check_weights(bool are_in_pb, bool are_biased, std::vector<std::string>& lines) const {
        for (const Listing& listing : listings_) {
            if (const std::string fault = fault_of(listing, are_in_pb, are_biased);
                !fault.empty()) {
                lines.push_back(fault);
                return;
            }
        }
    }

private:
    struct Listing {
        WeightSums weights;
        std::optional<Estimate> stated;
        std::optional<Estimate> first;
        bool is_constant = true;
        /// As stated by the last two events whose position is a power of two.
        std::optional<Estimate> halfway;
        std::optional<Estimate> recent;
    };

    [[nodiscard]] static bool differ(const Estimate& a, const Estimate& b, double share) {
        return std::abs(a.value - b.value) >
               allowance(a, b.error) + share * std::min(std::abs(a.value), std::abs(b.value));
    }

    [[nodiscard]] std::string fault_of(const Listing& listing, bool are_in_pb,
                                       bool are_biased) const {
        if (!listing.stated || listing.weights.count == 0 ||
            (!are_in_pb && (listing.stated->value == 0.0 || listing.stated->value == -1.0))) {
            return {};
        }
        const Estimate stated = *listing.stated;
        const WeightSums& weights = listing.weights;
        const std::string claim =
            sentence({"GenCrossSection gives a cross section of ", rounded(stated.value), " pb"});
        if (are_in_pb ? contradicts(weights, stated, {.is_ours = true, .are_biased = are_biased})
                      : stated.value * weights.mean < 0.0) {
            return sentence({claim, ", but the mean weight is ", rounded(weights.mean)});
        }
        // A running estimate has settled after a quarter of the events.
        if (listing.halfway && listing.halfway->value > 0.0 &&
            differ(stated, *listing.halfway, 1.0)) {
            return sentence({claim, " at the end, which counts, but of ",
                             rounded(listing.halfway->value), " pb in earlier events"});
        }
        const Listing& first = listings_.front();
        if (first.stated && differ(stated, *first.stated, 0.1)) {
            return sentence({claim, " in one of the files that were joined, and of ",
                             rounded(first.stated->value), " pb in another; they are averaged"});
        }
        const auto size_in = [](const WeightSums& sums) {
            return Estimate{sums.mean_size, sums.are_equal() ? 0.0 : sums.error()};
        };
        if (!are_biased && differ(size_in(weights), size_in(first.weights), 0.1)) {
            return "the files that were joined have weights of different sizes, and so do not "
                   "count by their numbers of events";
        }
        return {};
    }

    std::vector<Listing> listings_ = std::vector<Listing>(1);
    std::optional<Estimate> stated_;
    Estimate earlier_;  ///< Summed over the events of earlier listings.
    double earlier_events_ = 0.0;
};

}  // namespace mcnlo::detail::hepmc
