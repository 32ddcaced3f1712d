// Wide as Boost.Multiprecision's number of 90 digits.
#pragma once

#include <boost/multiprecision/cpp_bin_float.hpp>

namespace mcnlo::detail::one_loop {

using Wide = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<90>,
                                           boost::multiprecision::et_off>;

inline Wide select(bool condition, const Wide& if_true, const Wide& if_false) {
    return condition ? if_true : if_false;
}

}  // namespace mcnlo::detail::one_loop
