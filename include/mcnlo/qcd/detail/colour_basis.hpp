#pragma once

#include <cassert>
#include <cstddef>
#include <utility>
#include <vector>

#include "mcnlo/core/detail/eigen.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo::detail {

/// Of a leg taken as outgoing, so an incoming quark is an antitriplet.
enum class Representation { singlet, triplet, antitriplet, octet };

/// Legs in the order of their generators: a string from a triplet through octets to an antitriplet,
/// or a trace of octets.
using ColourChain = std::vector<std::size_t>;

/// A product of chains, in which each coloured leg stands once.
using ColourTensor = std::vector<ColourChain>;

/// Sums over the colours of tensors, with Tr(T^a T^b) = 1/2. For an amplitude with the coefficients
/// A, the squared matrix element is A^dagger gram() A.
class ColourBasis {
public:
    ColourBasis(std::vector<Representation> legs, std::vector<ColourTensor> tensors)
        : legs_{std::move(legs)}, tensors_{std::move(tensors)} {}

    [[nodiscard]] Eigen::MatrixXd gram() const {
        return matrix_of([this](const auto& a, const auto& b) { return product(a, b, legs_); });
    }

    /// T_i.T_j, in the convention of Catani and Seymour (hep-ph/9605323): the sum over j vanishes.
    [[nodiscard]] Eigen::MatrixXd correlation(std::size_t i, std::size_t j) const {
        assert(i < legs_.size() && j < legs_.size());
        auto legs = legs_;
        legs.push_back(Representation::octet);
        return matrix_of([&](const auto& a, const auto& b) {
            double sum = 0.0;
            for (const auto& [left_sign, left] : emissions(a, i)) {
                for (const auto& [right_sign, right] : emissions(b, j)) {
                    sum += left_sign * right_sign * product(left, right, legs);
                }
            }
            return sum;
        });
    }

private:
    template <class Element>
    [[nodiscard]] Eigen::MatrixXd matrix_of(const Element& element) const {
        const auto size = static_cast<Eigen::Index>(tensors_.size());
        return Eigen::MatrixXd::NullaryExpr(size, size, [&](Eigen::Index row, Eigen::Index column) {
            return element(tensors_[static_cast<std::size_t>(row)],
                           tensors_[static_cast<std::size_t>(column)]);
        });
    }

    /// The charge of a leg puts a further generator after it, and with a minus sign before it.
    [[nodiscard]] std::vector<std::pair<double, ColourTensor>> emissions(const ColourTensor& tensor,
                                                                         std::size_t leg) const {
        std::vector<std::pair<double, ColourTensor>> terms;
        const auto insert = [&](double sign, std::size_t chain, std::size_t place) {
            ColourChain& longer = terms.emplace_back(sign, tensor).second[chain];
            longer.insert(longer.begin() + static_cast<std::ptrdiff_t>(place), legs_.size());
        };
        for (std::size_t chain = 0; chain < tensor.size(); ++chain) {
            for (std::size_t place = 0; place < tensor[chain].size(); ++place) {
                if (tensor[chain][place] == leg && legs_[leg] != Representation::antitriplet) {
                    insert(1.0, chain, place + 1);
                }
                if (tensor[chain][place] == leg && legs_[leg] != Representation::triplet) {
                    insert(-1.0, chain, place);
                }
            }
        }
        return terms;
    }

    /// The conjugate of `a` times `b`. Leg i is node i in `b` and node n + i in `a`, and the colour
    /// line leads from each node to the next. By the Fierz identity a gluon either exchanges the
    /// lines of its two nodes or gives -1/N, and each closed line then gives N.
    [[nodiscard]] static double product(const ColourTensor& a, const ColourTensor& b,
                                        const std::vector<Representation>& legs) {
        const std::size_t n = legs.size();
        std::vector<std::size_t> next(2 * n, unused);
        for (const ColourChain& chain : b) {
            for (std::size_t k = 0; k < chain.size(); ++k) {
                next.at(chain[k]) = chain[(k + 1) % chain.size()];
            }
        }
        for (const ColourChain& chain : a) {
            for (std::size_t k = 0; k < chain.size(); ++k) {
                next.at(n + chain[(k + 1) % chain.size()]) = n + chain[k];
            }
        }
        std::vector<std::size_t> gluons;
        for (std::size_t i = 0; i < n; ++i) {
            assert((legs[i] == Representation::singlet) == (next[i] == unused));
            assert((next[i] == unused) == (next[n + i] == unused));
            if (legs[i] == Representation::octet) {
                gluons.push_back(i);
            } else if (legs[i] == Representation::antitriplet) {
                next[i] = n + i;
            } else if (legs[i] == Representation::triplet) {
                next[n + i] = i;
            }
        }
        double sum = 0.0;
        std::vector<std::size_t> lines;
        for (std::size_t choice = 0; choice < std::size_t{1} << gluons.size(); ++choice) {
            lines = next;
            double factor = 1.0;
            for (std::size_t k = 0; k < gluons.size(); ++k) {
                if ((choice >> k & 1U) != 0) {
                    std::swap(lines[gluons[k]], lines[n + gluons[k]]);
                    factor *= qcd::t_f;
                } else {
                    factor *= -qcd::t_f / qcd::colours;
                }
            }
            sum += factor * colours_of(lines);
        }
        return sum;
    }

    /// N to the number of closed lines, which are erased on the way.
    [[nodiscard]] static double colours_of(std::vector<std::size_t>& next) {
        double factor = 1.0;
        for (std::size_t start = 0; start < next.size(); ++start) {
            factor *= next[start] == unused ? 1.0 : qcd::colours;
            for (std::size_t node = start; next[node] != unused;) {
                node = std::exchange(next[node], unused);
            }
        }
        return factor;
    }

    static constexpr std::size_t unused = ~std::size_t{0};

    std::vector<Representation> legs_;
    std::vector<ColourTensor> tensors_;
};

}  // namespace mcnlo::detail
