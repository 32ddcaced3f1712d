#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/process/any_qcd_process.hpp"
#include "mcnlo/qcd/colour.hpp"

#include "support/reference.hpp"

namespace support {

/// Flavours and momenta: the beams, then perhaps a Higgs boson, then partons.
struct PartonPoint {
    std::vector<int> ids;
    std::vector<mcnlo::FourVector<>> p;
    std::vector<std::size_t> origin{};  ///< The leg of the table's row that each leg was.

    [[nodiscard]] static PartonPoint of(const Row& row) {
        PartonPoint point;
        for (std::string i = "1"; row.cells.contains("id" + i); ++i[0]) {
            point.origin.push_back(point.ids.size());
            point.ids.push_back(std::stoi(row.text("id" + i)));
            point.p.push_back({row["E" + i], row["px" + i], row["py" + i], row["pz" + i]});
        }
        return point;
    }

    [[nodiscard]] std::vector<mcnlo::FourVector<mcnlo::Pack>> packs() const {
        std::vector<mcnlo::FourVector<mcnlo::Pack>> result;
        result.reserve(p.size());
        for (const auto& [e, x, y, z] : p) {
            result.push_back({e, x, y, z});
        }
        return result;
    }

    void exchange(std::size_t i, std::size_t j) {
        std::swap(ids[i], ids[j]);
        std::swap(p[i], p[j]);
        if (!origin.empty()) {
            std::swap(origin[i], origin[j]);
        }
    }

    /// Puts the outgoing partons in the order of `listed`, if it has these flavours.
    [[nodiscard]] bool arrange_as(const std::vector<int>& listed) {
        if (listed[0] != ids[0] || listed[1] != ids[1] ||
            !std::ranges::is_permutation(listed, ids)) {
            return false;
        }
        for (std::size_t i = 2; i < ids.size(); ++i) {
            std::size_t j = i;
            while (ids[j] != listed[i]) {
                ++j;
            }
            exchange(i, j);
        }
        return true;
    }

    /// The points of equal matrix element: with u and d as any two flavours, with all charges
    /// conjugated, and turned so that the beams change places. Each is also boosted along them.
    [[nodiscard]] std::vector<PartonPoint> images() const {
        std::vector<PartonPoint> all;
        for (int n = 0; n < 100; ++n) {
            const int up = 1 + n % 5;
            const int down = 1 + n / 5 % 5;
            if (up == down) {
                continue;
            }
            PartonPoint& image = all.emplace_back(*this);
            for (int& id : image.ids) {
                if (std::abs(id) <= 2) {
                    id = (std::abs(id) == 2 ? up : down) * ((id > 0) == (n / 25 % 2 == 0) ? 1 : -1);
                }
            }
            if (n >= 50) {
                image.exchange(0, 1);
                for (auto& momentum : image.p) {
                    momentum = {momentum.e, momentum.x, -momentum.y, -momentum.z};
                }
            }
            for (auto& momentum : image.p) {
                momentum = boosted_along_z(momentum, 0.5 * up);
            }
        }
        return all;
    }
};

/// The subprocess with the flavours of `point`, whose legs it puts in that order.
inline const mcnlo::Subprocess* find_subprocess(const std::vector<mcnlo::Subprocess>& list,
                                                PartonPoint& point) {
    const auto found = std::ranges::find_if(
        list, [&](const mcnlo::Subprocess& listed) { return point.arrange_as(listed.ids); });
    return found == list.end() ? nullptr : &*found;
}

inline double value_of(const mcnlo::Subprocess& subprocess, std::span<const mcnlo::Pack> values) {
    return subprocess.factor * values[subprocess.amplitude][0];
}

/// The real subprocess with the flavours of `point`, and its matrix element there.
inline std::pair<const mcnlo::Subprocess*, double> real_term(const mcnlo::AnyQcdProcess& process,
                                                             PartonPoint point) {
    const auto& groups = process.subprocesses().real;
    for (std::size_t group = 0; group < groups.size(); ++group) {
        if (const auto* subprocess = find_subprocess(groups[group], point)) {
            return {subprocess, value_of(*subprocess, process.real(point.packs(), group))};
        }
    }
    return {nullptr, std::nan("")};
}

}  // namespace support
