#pragma once

// Opt-in, since it needs nlohmann-json.

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/core/version.hpp"
#include "mcnlo/io/detail/gzip.hpp"
#include "mcnlo/io/detail/input_file.hpp"
#include "mcnlo/io/integration_record.hpp"
#include "mcnlo/io/output_file.hpp"
#include "mcnlo/sampling/state.hpp"

namespace mcnlo {
namespace detail::saved {

using Json = nlohmann::json;

inline constexpr std::string_view format_name = "mcnlo integration";
inline constexpr int format_version = 1;

/// The values in a form that depends neither on the file's layout nor on the JSON library.
inline void flatten(const Json& value, std::string& out) {
    if (value.is_structured()) {
        out += '[';
        for (const auto& item : value.items()) {
            out += value.is_object() ? item.key() + ':' : "";
            flatten(item.value(), out);
        }
        out += ']';
    } else if (value.is_string()) {
        out += '"' + value.get<std::string>() + '"';
    } else if (value.is_number()) {
        out += to_text(value.get<double>()) + ',';
    } else {
        out += '?';
    }
}

[[nodiscard]] inline std::uint32_t checksum(const Json& content) {
    std::string flat;
    flatten(content, flat);
    return gzip::checksum(flat);
}

[[nodiscard]] inline Json encoded(const Settings& settings) {
    Json list = Json::array();
    for (const auto& [key, value] : settings) {
        list.push_back(Json::array({text::printable(key), text::printable(value)}));
    }
    return list;
}

[[nodiscard]] inline Json encoded(const IntegrationRecord& record) {
    Json classes = Json::array();
    for (const ClassState& one : record.sampler.classes) {
        classes.push_back({{"name", text::printable(one.name)},
                           {"dimensions", one.dimensions},
                           {"integral", {one.integral.value, one.integral.error}},
                           {"absolute", {one.absolute.value, one.absolute.error}},
                           {"fingerprint", one.fingerprint},
                           {"grid", one.grid},
                           {"splits", one.splits},
                           {"bounds", one.bounds},
                           {"screen", one.screen}});
    }
    // Counters are text, since many JSON tools round integers beyond 2^53.
    return {{"settings", encoded(record.settings)},
            {"options", encoded(record.options)},
            {"seed", std::to_string(record.sampler.seed)},
            {"evaluations", std::to_string(record.sampler.evaluations)},
            {"outcome", static_cast<int>(record.sampler.outcome)},
            {"precision", {record.sampler.precision, record.sampler.absolute_precision}},
            {"release", text::printable(record.sampler.release)},
            {"classes", std::move(classes)}};
}

[[nodiscard]] inline int integer(const Json& value, int least, int most) {
    const auto number = value.get<double>();
    return static_cast<int>(
        checked("an integer", number, number >= least && number <= most, "in range"));
}

[[nodiscard]] inline std::uint64_t counter(const Json& value) {
    const auto number = text::to_number<std::uint64_t>(value.get<std::string>());
    if (!number) {
        throw InputError{"a counter is not a whole number"};
    }
    return *number;
}

[[nodiscard]] inline IntegrationRecord decoded(const Json& content) {
    constexpr int large = 2'000'000'000;
    IntegrationRecord record;
    for (const auto& [name, settings] :
         {std::pair{"settings", &record.settings}, std::pair{"options", &record.options}}) {
        if (content.at(name).size() > max_settings) {
            throw InputError{"it has more settings than the limit of 1000"};
        }
        for (const Json& pair : content.at(name)) {
            settings->push_back({pair.at(0).get<std::string>(), pair.at(1).get<std::string>()});
        }
    }
    record.sampler.seed = counter(content.at("seed"));
    record.sampler.evaluations = counter(content.at("evaluations"));
    record.sampler.outcome = static_cast<Outcome>(
        integer(content.at("outcome"), 0, static_cast<int>(Outcome::evaluation_limit)));
    record.sampler.precision = content.at("precision").at(0).get<double>();
    record.sampler.absolute_precision = content.at("precision").at(1).get<double>();
    record.sampler.release = content.at("release").get<std::string>();
    for (const Json& one : content.at("classes")) {
        const auto estimate = [&](const char* key) {
            return Estimate{one.at(key).at(0).get<double>(), one.at(key).at(1).get<double>()};
        };
        ClassState& state = record.sampler.classes.emplace_back();
        state.name = one.at("name").get<std::string>();
        state.dimensions = static_cast<std::size_t>(integer(one.at("dimensions"), 0, large));
        state.integral = estimate("integral");
        state.absolute = estimate("absolute");
        state.fingerprint = one.at("fingerprint").get<double>();
        state.grid = one.at("grid").get<std::vector<double>>();
        for (const Json& split : one.at("splits")) {
            state.splits.push_back(integer(split, -large, large));
        }
        state.bounds = one.at("bounds").get<std::vector<double>>();
        state.screen = one.value("screen", 0.0);  // Release 1.0.0 had none.
    }
    return record;
}

[[nodiscard]] inline IntegrationRecord parsed(std::string_view json) {
    const Json file = Json::parse(json, [](int depth, Json::parse_event_t, const Json&) {
        if (depth > 16) {
            throw InputError{"it is not a saved integration: it is nested too deeply"};
        }
        return true;
    });
    if (!file.is_object() || !file.contains("format") ||
        file["format"] != std::string{format_name}) {
        throw InputError{"it is not a saved integration; make one with mcnlo integrate --save"};
    }
    if (file.at("format_version") != format_version ||
        !file.at("sampler_version").is_number_unsigned() ||
        file.at("sampler_version") > SamplerState::version) {
        throw InputError{"its format version is not the one that mcnlo " + std::string{version} +
                         " reads; integrate again"};
    }
    if (file.at("checksum") != checksum(file.at("content"))) {
        throw InputError{"its checksum does not match: it is damaged, or was edited"};
    }
    IntegrationRecord record = decoded(file.at("content"));
    if (file.at("sampler_version") != SamplerState::version) {
        record.sampler.classes
            .clear();  // They meant something else, so Generator learns them anew.
    }
    return record;
}

}  // namespace detail::saved

/// Writes versioned, checksummed JSON, and closes `file`.
inline void save_integration(OutputFile file, const IntegrationRecord& record) {
    using namespace detail::saved;
    const Json content = encoded(record);
    file.write(R"({"format": ")" + std::string{format_name} +
               "\",\n\"format_version\": " + std::to_string(format_version) +
               ",\n\"sampler_version\": " + std::to_string(SamplerState::version) +
               ",\n\"written_by\": \"mcnlo " + std::string{version} + "\",\n\"checksum\": " +
               std::to_string(checksum(content)) + ",\n\"content\": " + content.dump() + "}\n");
    file.close();
}

inline void save_integration(const std::filesystem::path& path, const IntegrationRecord& record) {
    save_integration(OutputFile{path}, record);
}

/// Throws InputError for a file that is damaged, was edited, or has a later version.
[[nodiscard]] inline IntegrationRecord load_integration(const std::filesystem::path& path) {
    detail::InputFile file{path};
    const std::string refusal = "cannot load " + file.name() + ": ";
    if (!text::trimmed(file.peek(4096)).starts_with('{')) {
        throw InputError{
            refusal +
            (text::contains(file.peek(4), {"\0", 1})
                 ? "it is not UTF-8 text, as mcnlo saves it"
                 : "it is not a saved integration; make one with mcnlo integrate --save")};
    }
    const std::string_view json = file.peek(detail::InputFile::max_piece + 1);
    if (json.size() > detail::InputFile::max_piece) {
        throw InputError{refusal + "it is larger than the limit of 64 MiB"};
    }
    try {
        return detail::saved::parsed(json);
    } catch (const InputError& error) {
        throw InputError{refusal + error.what()};
    } catch (const nlohmann::json::parse_error& error) {
        throw InputError{refusal + "it is truncated or damaged at byte " +
                         std::to_string(error.byte)};
    } catch (const nlohmann::json::exception& error) {
        throw InputError{refusal + "it is damaged: " + text::quote(error.what())};
    }
}

}  // namespace mcnlo
