#pragma once

#include <algorithm>
#include <string>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/pdf/detail/set_checks.hpp"
#include "mcnlo/pdf/detail/set_info.hpp"

// The contradictions that spoil only an error band. ErrorType is a core type and a "+name" for each
// further parameter, whose pairs of members come last (arXiv:1412.7420).
namespace mcnlo::detail::lhapdf {

[[nodiscard]] inline std::string core_type(const SetInfo& info) {
    const std::string type = info.word("ErrorType");
    return type.substr(0, type.find('+'));
}

[[nodiscard]] inline std::string check_error_type(const SetInfo& info) {
    const std::string type = info.word("ErrorType");
    const std::string core = core_type(info);
    if (core != "hessian" && core != "symmhessian" && core != "replicas") {
        return "ErrorType is " + text::quote(type) +
               ", not hessian, symmhessian or replicas, so its members make no band";
    }
    const int announced = announced_members(info);
    // With these marks a parameter has one member or several, and not a pair.
    if (announced == 0 || type.find_first_of("$*,:") != std::string::npos) {
        return {};
    }
    const auto error_members = announced - 1 - 2 * std::ranges::count(type, '+');
    if (error_members >= 0 && (core != "hessian" || error_members % 2 == 0)) {
        return {};
    }
    return sentence({"NumMembers is ", announced, ", which does not fit the ErrorType ",
                     text::quote(type), ": it needs a central member, and then pairs"});
}

[[nodiscard]] inline std::string check_confidence_level(const SetInfo& info) {
    const double level = info.number("ErrorConfLevel");
    // LHAPDF's own value for replicas is -1.
    return (level > 1.0 && level < 100.0) || level == -1.0
               ? ""
               : sentence({"ErrorConfLevel is ", level, ", not a percentage between 1 and 100"});
}

[[nodiscard]] inline std::string check_member_type(const SetInfo& info, const std::string& key) {
    const std::string type = info.word(key);
    const std::string core = core_type(info);
    return (type == "replica" && core.ends_with("hessian")) ||
                   (type == "error" && core == "replicas")
               ? key + " is " + type + ", but ErrorType is " + text::quote(core)
               : "";
}

[[nodiscard]] inline Contradictions band_contradictions(const SetInfo& info) {
    Contradictions found;
    if (info.has("ErrorConfLevel")) {
        add_finding(found, "ErrorConfLevel", [&] { return check_confidence_level(info); });
    }
    if (info.has("ErrorType")) {
        add_finding(found, "ErrorType", [&] { return check_error_type(info); });
        if (const std::string key = info.has("MemType") ? "MemType" : "PdfType"; info.has(key)) {
            add_finding(found, "member type", [&] { return check_member_type(info, key); });
        }
    }
    return found;
}

}  // namespace mcnlo::detail::lhapdf
