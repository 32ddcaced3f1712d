#pragma once

#include <iterator>
#include <memory>
#include <tuple>
#include <type_traits>
#include <vector>

#include "mcnlo/sampling/detail/term.hpp"
#include "mcnlo/sampling/event_class.hpp"

namespace mcnlo::detail::sampling {

template <class Source>
concept Iterable = requires(const Source& source) { std::begin(source) != std::end(source); };

/// Calls `visit` with a shared copy of each integrand of a model, a range or a tuple.
template <class Source, class Visit>
void for_each_integrand(const Source& source, const Visit& visit) {
    if constexpr (Integrand<Source>) {
        visit(std::make_shared<const Source>(source));
    } else if constexpr (requires { source.event_classes(); }) {
        for_each_integrand(source.event_classes(), visit);
    } else if constexpr (Iterable<Source>) {
        for (const auto& part : source) {
            for_each_integrand(part, visit);
        }
    } else {
        std::apply([&](const auto&... parts) { (for_each_integrand(parts, visit), ...); }, source);
    }
}

/// The type of the first of those integrands, or void if `Source` is none of these things.
template <class Source>
[[nodiscard]] constexpr auto first_integrand() {
    if constexpr (Integrand<Source>) {
        return std::type_identity<Source>{};
    } else if constexpr (requires(const Source& source) { source.event_classes(); }) {
        return first_integrand<
            std::remove_cvref_t<decltype(std::declval<const Source&>().event_classes())>>();
    } else if constexpr (Iterable<Source>) {
        return first_integrand<
            std::remove_cvref_t<decltype(*std::begin(std::declval<const Source&>()))>>();
    } else if constexpr (requires { std::tuple_size<Source>::value; }) {
        return first_integrand<std::remove_cvref_t<std::tuple_element_t<0, Source>>>();
    } else {
        return std::type_identity<void>{};
    }
}

template <class Source>
using FirstIntegrand = typename decltype(first_integrand<Source>())::type;

template <class Source>
[[nodiscard]] std::vector<Term> terms_of(const Source& source) {
    std::vector<Term> terms;
    for_each_integrand(source, [&](const auto& f) { terms.push_back(make_term(f)); });
    return terms;
}

}  // namespace mcnlo::detail::sampling
