// These are all that the example includes, so that none of them ends up in its namespace below.
#include <array>
#include <cmath>
#include <cstddef>
#include <exception>
#include <iostream>
#include <numbers>
#include <span>

#include "mcnlo/matching/check_limits.hpp"
#include "mcnlo/process/single_top.hpp"
#include "mcnlo/qcd/colour.hpp"
#include "support/matched_runs.hpp"
#include "support/statistics.hpp"
#include "top_pair/table_point.hpp"

namespace w_prime_example {

#include "../../examples/w_prime.cpp"

using namespace mcnlo;

WPrime with_parameters_of_w() {
    const Electroweak w;
    return {w.mass_w, w.width_w, std::sqrt(w.weak_coupling_squared())};
}

SingleTop s_channel() {
    return SingleTop{SingleTopChannel::s, TopCharge::top, 172.5, {.mode = TopDecay::none}};
}

/// The Born and one-loop terms, or the real term, of the subprocess with the point's flavours.
std::vector<double> terms_at(const AnyQcdProcess& process, const support::TopPoint<Pack>& point) {
    std::vector<double> terms;
    const auto add = [&](const std::vector<Subprocess>& list, const auto& compute) {
        for (const Subprocess& one : list) {
            if (one.ids == point.ids) {
                const auto values = compute();
                terms.push_back(one.factor * std::span<const Pack>{values}[one.amplitude][0]);
            }
        }
    };
    add(process.subprocesses().born, [&] { return process.born(point.p); });
    add(process.subprocesses().born, [&] { return process.one_loop(point.p); });
    for (std::size_t group = 0; group < process.subprocesses().real.size(); ++group) {
        add(process.subprocesses().real[group], [&] { return process.real(point.p, group); });
    }
    return terms;
}

TEST_CASE("With the W's parameters, the example's W' has the terms of s-channel single top") {
    const AnyQcdProcess own{with_parameters_of_w()};
    const AnyQcdProcess bundled{s_channel()};
    std::size_t compared = 0;
    for (const char* const name :
         {"amplitudes/singletop_s_born_virtual.tsv", "amplitudes/singletop_s_real.tsv"}) {
        for (const auto& row : support::reference_table(name)) {
            INFO(row.text("channel") << " " << row.text("point"));
            const support::TopPoint<Pack> point{row};
            const std::vector<double> found = terms_at(own, point);
            const std::vector<double> expected = terms_at(bundled, point);
            REQUIRE(found.size() == expected.size());
            for (std::size_t i = 0; i < found.size(); ++i, ++compared) {
                CHECK_THAT(found[i], WithinRel(expected[i], 1e-8));
            }
        }
    }
    CHECK(compared == 160);
}

TEST_CASE("With the W's parameters, the example's W' has the total of s-channel single top") {
    const Collider collider = Collider::pp(13'000.0);
    const Estimate expected = support::integrated(FixedOrder{s_channel(), collider}, 5e-4).integral;
    const auto pull_of = [&](const auto& model, std::uint64_t seed) {
        return support::pull(support::integrated(model, 5e-4, seed).integral, expected);
    };
    CHECK(pull_of(FixedOrder{with_parameters_of_w(), collider}, 2) < 3.5);
    CHECK(pull_of(Matched{with_parameters_of_w(), collider, Pythia8Shower{}}, 3) < 3.5);
}

TEST_CASE("A user's missing channel and wrong limit are named") {
    struct Incomplete : WPrime {
        static Subprocesses subprocesses() {
            Subprocesses all = WPrime::subprocesses();
            all.real[1].erase(all.real[1].begin());
            return all;
        }
    };
    CHECK_THROWS_WITH(check_limits(Incomplete{}, Pythia8Shower{}), mentions("2 21"));

    struct WrongAverage : WPrime {
        [[nodiscard]] std::array<Pack, 2> real(Momenta<Pack> p, std::size_t group) const {
            const auto [first, second] = WPrime::real(p, group);
            return {first, group == 2 ? second * (8.0 / 3.0) : second};
        }
    };
    const LimitReport report = check_limits(WrongAverage{}, Pythia8Shower{});
    CHECK_FALSE(report.passed());
    CHECK_THAT(report.where, mentions("collinear"));
}

}  // namespace w_prime_example
