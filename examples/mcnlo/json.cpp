#include <algorithm>
#include <nlohmann/json.hpp>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>

#include "mcnlo/io/saved_integration.hpp"
#include "mcnlo/state_file.hpp"
#include "mcnlo/summary.hpp"

namespace program {
namespace {

using nlohmann::json;

/// Numbers, lists of them and truth values get the types that they have in a card.
json typed(const mcnlo::Settings& settings) {
    json object = json::object();
    for (const auto& [key, value] : settings) {
        std::string list = '[' + value + ']';
        std::ranges::replace(list, ' ', ',');
        const json items = json::parse(list, nullptr, false);
        const bool is_list = items.is_array() && !items.empty() && !key.ends_with("checksum") &&
                             value.find(',') == std::string::npos;
        if (is_list && items.size() == 1 && (items[0].is_number() || items[0].is_boolean())) {
            object[key] = items[0];
        } else if (is_list && std::ranges::all_of(items, &json::is_number)) {
            object[key] = items;
        } else {
            object[key] = value;
        }
    }
    return object;
}

}  // namespace

std::string Summary::json() const {
    nlohmann::json all = nlohmann::json::object();
    for (const auto& [key, value] : entries_) {
        nlohmann::json* member = &all;
        for (std::size_t begin = 0; begin <= key.size();) {
            const std::size_t end = std::min(key.find('/', begin), key.size());
            member = &(*member)[key.substr(begin, end - begin)];
            begin = end + 1;
        }
        *member = std::visit(
            []<class Held>(const Held& held) {
                if constexpr (std::is_same_v<Held, mcnlo::Settings>) {
                    return typed(held);
                } else {
                    return nlohmann::json(held);
                }
            },
            value);
    }
    return all.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

void save_state(mcnlo::OutputFile file, const mcnlo::IntegrationRecord& record) {
    mcnlo::save_integration(std::move(file), record);
}

mcnlo::IntegrationRecord load_state(const std::string& path) {
    return mcnlo::load_integration(path);
}

}  // namespace program
