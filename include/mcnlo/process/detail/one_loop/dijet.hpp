#pragma once

#include <cassert>
#include <cstddef>
#include <span>
#include <utility>

#include "mcnlo/process/detail/one_loop/dijet_terms.hpp"

namespace mcnlo::detail::one_loop {

/// V/Born at mu^2 = s for two partons to two. The names have the legs in order, and r is another
/// flavour than q. Charge conjugates are equal, and so are mirror images along the beams.
template <Real T>
class DijetLoops {
public:
    /// `p` has the partons along +z and -z, and the two jets.
    explicit DijetLoops(std::span<const FourVector<T>> p) {
        assert(p.size() >= 4);
        point_ = massless_point(momentum_transfers(p, p[2]));
    }

    /// The same point with the jets in the other order.
    [[nodiscard]] DijetLoops exchanged() const {
        DijetLoops other = *this;
        std::swap(other.t_, other.u_);
        return other;
    }

    [[nodiscard]] T qr_to_qr() const { return quotient(two_flavour_terms(point_, t_, at_s, u_)); }
    [[nodiscard]] T qrbar_to_qrbar() const {
        return quotient(two_flavour_terms(point_, t_, u_, at_s));
    }
    [[nodiscard]] T qqbar_to_rrbar() const {
        return quotient(two_flavour_terms(point_, at_s, u_, t_));
    }
    [[nodiscard]] T qq_to_qq() const { return quotient(one_flavour_terms(point_, t_, at_s, u_)); }
    [[nodiscard]] T qqbar_to_qqbar() const {
        return quotient(one_flavour_terms(point_, at_s, u_, t_));
    }
    [[nodiscard]] T qqbar_to_gg() const { return quotient(two_gluon_terms(point_, at_s, t_, u_)); }
    [[nodiscard]] T gg_to_qqbar() const { return qqbar_to_gg(); }
    [[nodiscard]] T qg_to_qg() const { return quotient(two_gluon_terms(point_, t_, at_s, u_)); }
    [[nodiscard]] T gg_to_gg() const { return quotient(four_gluon_terms(point_, at_s, t_, u_)); }

private:
    JetPoint<T> point_;
    std::size_t t_ = at_t;
    std::size_t u_ = at_u;
};

}  // namespace mcnlo::detail::one_loop
