#pragma once

#include <concepts>
#include <memory>

namespace mcnlo::detail {

/// As std::make_shared<Held>, but as a pointer to `Base`, and with less code to compile.
template <class Base, class Held = Base, class... Arguments>
    requires std::convertible_to<Held*, Base*>
[[nodiscard]] std::shared_ptr<Base> shared(Arguments&&... arguments) {
    Base* const held = new Held(static_cast<Arguments&&>(arguments)...);
    return std::shared_ptr<Base>{held};
}

}  // namespace mcnlo::detail
