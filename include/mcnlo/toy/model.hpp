#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <utility>

#include "mcnlo/core/error.hpp"

/// The toy model of hep-ph/0204244, section 3: a system that radiates photons of energy x in (0,
/// 1).
namespace mcnlo::toy {

/// Of a photon's energy. It may be called from several threads at once.
using Function = std::function<double(double)>;

/// Q = 1.
struct NoDeadZone {
    /// Q(x).
    [[nodiscard]] double operator()(double /*x*/) const { return 1.0; }
};

/// The paper's first Q.
struct SharpDeadZone {
    double x_dead = 0.6;  ///< The shower emits no photon above this energy.

    /// Q(x), a step.
    [[nodiscard]] double operator()(double x) const { return x < x_dead ? 1.0 : 0.0; }
};

/// The paper's second Q; its third has alpha = 2 and c = 8.
struct SmoothDeadZone {
    double x_dead = 0.6;  ///< The shower emits no photon above this energy.
    double alpha = 1.0;   ///< Q leaves 1 as x^(2 alpha).
    double beta = 1.0;    ///< Q reaches 0 as (x_dead - x)^(2 beta).
    double c = 1.0;       ///< A greater value moves the step towards x_dead.

    /// Q(x), which is the paper's G(x/x_dead) below x_dead.
    [[nodiscard]] double operator()(double x) const {
        if (x >= x_dead) {
            return 0.0;
        }
        const double allowed = c * c * std::pow(1.0 - x / x_dead, 2.0 * beta);
        return allowed / (std::pow(x / x_dead, 2.0 * alpha) + allowed);
    }
};

/// The defaults are the paper's.
struct Parameters {
    double a = 0.3;  ///< The coupling.
    double B = 2.0;  ///< The Born term.
    double V = 1.0;  ///< The finite part of the virtual term.
    Function R{};    ///< Real emission is a R(x)/x. Unless set, R = B + x (1 + x/2 + 20 x^2).
    Function Q = SharpDeadZone{};  ///< The shower emits at the rate a Q(x)/x.
    /// Where the shower starts after a real emission.
    Function x_M = [](double x) { return 1.0 - x; };
    double x_0 = 0.02;  ///< Where it stops.
};

}  // namespace mcnlo::toy

namespace mcnlo::detail::toy_model {

using toy::Function;

/// `function`, made to throw whenever its value is not finite or, for a `fraction`, outside [0, 1].
[[nodiscard]] inline Function guarded(const std::string& name, Function function, bool fraction) {
    if (!function) {
        throw InputError{name + " must be a function, but is empty"};
    }
    Function result = [name, fraction, f = std::move(function)](double x) {
        const double value = f(x);
        if (fraction ? !(value >= 0.0 && value <= 1.0) : !std::isfinite(value)) {
            throw InputError{name + "(x) must be " + (fraction ? "in [0, 1]" : "finite") +
                             ", but " + name + "(" + to_text(x) + ") = " + to_text(value)};
        }
        return value;
    };
    // Most faults show now, and not in the middle of a run.
    constexpr int steps = 1000;
    for (int step = 0; step < steps; ++step) {
        static_cast<void>(result((2.0 * step + 1.0) / (2.0 * steps)));
    }
    return result;
}

/// The value at 0 itself may be 0/0, or differ from the limit, so one close by is tried too.
inline void require_soft_limit(const std::string& name, const Function& function, double limit,
                               const std::string& limit_name) {
    for (const auto& [x, tolerance] : {std::pair{0.0, 1e-9}, std::pair{1e-10, 1e-3}}) {
        const double value = function(x);
        if (std::abs(value - limit) > tolerance * limit) {
            throw InputError{name + "(0) must be " + limit_name +
                             " for the soft singularity to cancel, but " + name + "(" + to_text(x) +
                             ") = " + to_text(value)};
        }
    }
}

/// A Q, or a factor on it.
[[nodiscard]] inline Function guarded_rate(const std::string& name, const Function& function) {
    Function result = guarded(name, function, true);
    require_soft_limit(name, function, 1.0, "1");
    return result;
}

}  // namespace mcnlo::detail::toy_model

namespace mcnlo::toy {

/// Parameters that have been checked. Its functions also check every value that they return.
class Model {
public:
    /// Throws an InputError that names a parameter which is out of range.
    Model() : Model{Parameters{}} {}
    explicit Model(Parameters parameters) : p_{std::move(parameters)} {
        detail::checked("a", p_.a, p_.a > 0.0 && p_.a <= 100.0, "above 0 and at most 100");
        detail::checked_positive("B", p_.B);
        detail::checked("V", p_.V, true, "finite");
        detail::checked("x_0", p_.x_0, p_.x_0 > 0.0 && p_.x_0 < 1.0, "between 0 and 1");
        if (!p_.R) {
            p_.R = [born = p_.B](double x) { return born + x * (1.0 + x / 2.0 + 20.0 * x * x); };
        }
        detail::toy_model::require_soft_limit("R", p_.R, p_.B, "B = " + detail::to_text(p_.B));
        p_.R = detail::toy_model::guarded("R", p_.R, false);
        p_.Q = detail::toy_model::guarded_rate("Q", p_.Q);
        p_.x_M = detail::toy_model::guarded("x_M", p_.x_M, true);
    }

    /// With the default R filled in.
    [[nodiscard]] const Parameters& parameters() const { return p_; }

private:
    Parameters p_;
};

}  // namespace mcnlo::toy
