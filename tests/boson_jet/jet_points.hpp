#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/process/any_qcd_process.hpp"

#include "support/reference.hpp"
#include "support/statistics.hpp"

namespace support {

/// Flavours and momenta of a lepton pair with one or two partons.
struct JetPoint {
    std::vector<int> ids;
    std::vector<mcnlo::FourVector<mcnlo::Pack>> p;

    [[nodiscard]] static JetPoint of(const Row& row) {
        JetPoint point;
        for (std::string i = "1"; row.cells.contains("id" + i); ++i[0]) {
            point.ids.push_back(std::stoi(row.text("id" + i)));
            point.p.push_back({row["E" + i], row["px" + i], row["py" + i], row["pz" + i]});
        }
        return point;
    }

    /// The CP image, turned so that the beams stay. The fermion still comes first.
    [[nodiscard]] JetPoint conjugated() const {
        JetPoint image = *this;
        for (std::size_t i = 0; i < ids.size(); ++i) {
            image.ids[i] = mcnlo::detail::antiparton(ids[i]);
            image.p[i].y = -p[i].y;
        }
        return image.exchanged(2, 3);
    }

    [[nodiscard]] JetPoint exchanged(std::size_t i, std::size_t j) const {
        JetPoint other = *this;
        std::swap(other.ids[i], other.ids[j]);
        std::swap(other.p[i], other.p[j]);
        return other;
    }

    [[nodiscard]] const mcnlo::Subprocess* among(const std::vector<mcnlo::Subprocess>& list) const {
        const auto found = std::ranges::find(list, ids, &mcnlo::Subprocess::ids);
        return found == list.end() ? nullptr : &*found;
    }

    /// This point's entry of the Born-like `values`.
    [[nodiscard]] double pick(const mcnlo::AnyQcdProcess& process,
                              std::span<const mcnlo::Pack> values) const {
        const mcnlo::Subprocess* found = among(process.subprocesses().born);
        return found != nullptr ? found->factor * values[found->amplitude][0] : 0.0;
    }

    /// The tree's matrix element, or zero if the process does not list these flavours.
    [[nodiscard]] double tree(const mcnlo::AnyQcdProcess& process) const {
        if (ids.size() == 5) {
            return pick(process, process.born(p));
        }
        const auto& groups = process.subprocesses().real;
        for (const JetPoint& ordered : {*this, exchanged(4, 5)}) {
            for (std::size_t group = 0; group < groups.size(); ++group) {
                if (const mcnlo::Subprocess* found = ordered.among(groups[group])) {
                    const auto values = process.real(ordered.p, group);
                    return found->factor *
                           std::span<const mcnlo::Pack>{values}[found->amplitude][0];
                }
            }
        }
        return 0.0;
    }
};

}  // namespace support
