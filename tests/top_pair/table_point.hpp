#pragma once

#include <string>
#include <vector>

#include "mcnlo/core/four_vector.hpp"

#include "support/reference.hpp"

namespace support {

inline constexpr double top_mass = 172.5;

/// The particles in a row of a table.
template <mcnlo::Number T>
struct TopPoint {
    std::vector<int> ids;
    std::vector<mcnlo::FourVector<T>> p;

    explicit TopPoint(const Row& row) {
        for (std::string i = "1"; row.cells.contains("id" + i); ++i[0]) {
            ids.push_back(std::stoi(row.text("id" + i)));
            p.push_back({row["E" + i], row["px" + i], row["py" + i], row["pz" + i]});
        }
    }

    /// Turns qbar q into q qbar.
    void put_quark_first() {
        if (ids[0] < 0) {
            std::swap(ids[0], ids[1]);
            std::swap(p[0], p[1]);
            for (auto& momentum : p) {
                momentum.z = -momentum.z;
            }
        }
    }
};

}  // namespace support
