// Wide as QD's widest number, which has 64 digits.
#pragma once

#include <qd/qd_real.h>

namespace mcnlo::detail::one_loop {

struct Wide {
    qd_real value;

    Wide() = default;
    Wide(double number) : value{number} {}
    Wide(const qd_real& number) : value{number} {}
    explicit operator double() const { return to_double(value); }

    friend Wide operator-(const Wide& a) { return -a.value; }
    friend Wide operator+(const Wide& a, const Wide& b) { return a.value + b.value; }
    friend Wide operator-(const Wide& a, const Wide& b) { return a.value - b.value; }
    friend Wide operator*(const Wide& a, const Wide& b) { return a.value * b.value; }
    friend Wide operator/(const Wide& a, const Wide& b) { return a.value / b.value; }
    friend bool operator>(const Wide& a, const Wide& b) { return a.value > b.value; }
    friend Wide sqrt(const Wide& a) { return ::sqrt(a.value); }
    friend Wide log(const Wide& a) { return ::log(a.value); }
    friend Wide select(bool condition, const Wide& if_true, const Wide& if_false) {
        return condition ? if_true : if_false;
    }
};

}  // namespace mcnlo::detail::one_loop
