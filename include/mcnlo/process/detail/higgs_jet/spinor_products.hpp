#pragma once

#include <array>
#include <cassert>
#include <cstddef>

#include "mcnlo/core/complex.hpp"
#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/process/detail/spinor.hpp"

namespace mcnlo::detail::higgs_jet {

/// The spinor products of the four partons in a real term, of which 0 and 1 are the beams. All
/// count as outgoing, and <ij>[ji] = s_ij. No invariant is a difference of large numbers.
template <Number T>
class SpinorProducts {
public:
    /// `p` has the beams, the Higgs boson and two partons.
    explicit SpinorProducts(Momenta<T> p) {
        assert(p.size() == 5);
        // The beams' spinors are (0, forward) and (backward, 0).
        const T forward = sqrt(2.0 * p[0].e);
        const T backward = sqrt(2.0 * p[1].e);
        const Spinor<T> a = left_handed_spinor(p[3]);
        const Spinor<T> b = left_handed_spinor(p[4]);
        const std::array<Complex<T>, 6> products{{{-forward * backward, 0.0},
                                                  -forward * a.up,
                                                  -forward * b.up,
                                                  backward * a.down,
                                                  backward * b.down,
                                                  a.up * b.down - a.down * b.up}};
        T total = 0.0;
#pragma GCC unroll 6
        for (std::size_t n = 0; n < pairs.size(); ++n) {
            const auto [i, j] = pairs[n];
            const Complex<T>& product = products[n];
            const bool crossed = i < 2 && j >= 2;
            angle_[i][j] = product;
            angle_[j][i] = -product;
            square_[j][i] = crossed ? -conj(product) : conj(product);
            square_[i][j] = -square_[j][i];
            s_[i][j] = s_[j][i] = crossed ? -norm(product) : norm(product);
            over_s_[i][j] = over_s_[j][i] = 1.0 / s_[i][j];
            total += s_[i][j];
        }
        mass_squared_ = total;
    }

    static constexpr std::array<std::array<std::size_t, 2>, 6> pairs{
        {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}};

    /// <ij>, [ij] and their inverses.
    [[nodiscard]] const Complex<T>& angle(std::size_t i, std::size_t j) const {
        return angle_[i][j];
    }
    [[nodiscard]] const Complex<T>& square(std::size_t i, std::size_t j) const {
        return square_[i][j];
    }
    [[nodiscard]] Complex<T> over_angle(std::size_t i, std::size_t j) const {
        return over_s_[i][j] * square_[j][i];
    }
    [[nodiscard]] Complex<T> over_square(std::size_t i, std::size_t j) const {
        return over_s_[i][j] * angle_[j][i];
    }

    /// <i|k + l|j].
    [[nodiscard]] Complex<T> sandwich(std::size_t i, std::size_t k, std::size_t l,
                                      std::size_t j) const {
        return angle_[i][k] * square_[k][j] + angle_[i][l] * square_[l][j];
    }

    [[nodiscard]] const T& s(std::size_t i, std::size_t j) const { return s_[i][j]; }
    [[nodiscard]] const T& over_s(std::size_t i, std::size_t j) const { return over_s_[i][j]; }
    [[nodiscard]] T s(std::size_t i, std::size_t j, std::size_t k) const {
        return s_[i][j] + s_[j][k] + s_[i][k];
    }
    /// Of the Higgs boson.
    [[nodiscard]] const T& mass_squared() const { return mass_squared_; }

private:
    template <class Value>
    using Table = std::array<std::array<Value, 4>, 4>;

    Table<Complex<T>> angle_;
    Table<Complex<T>> square_;
    Table<T> s_;
    Table<T> over_s_;
    T mass_squared_;
};

}  // namespace mcnlo::detail::higgs_jet
