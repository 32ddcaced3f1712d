#pragma once

#include <HepMC3/Data/GenEventData.h>

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <map>
#include <set>
#include <utility>
#include <vector>

namespace mcnlo::detail::hepmc {

/// Joins an event's particles to its vertices. Lines may name a particle or vertex that comes
/// later, and a vertex with one incoming particle may have no line. Old releases of HepMC3 write
/// such events and cannot read them, so the links are made here.
class Graph {
public:
    /// `parent` is a particle's number, a vertex's, or 0.
    void add_particle(int parent) { parents_.push_back(parent); }
    void add_vertex(int vertex) { described_.insert(vertex); }
    void add_incoming(int vertex, int particle) { ends_.emplace_back(particle, vertex); }

    /// Fills the vertices and links of `data`, which holds the particles.
    void link(HepMC3::GenEventData& data) const {
        assert(data.particles.size() == parents_.size());
        std::map<int, int> vertices;  // From a vertex's or its one particle's number in the file.
        const auto vertex_of = [&](int number) {
            return vertices.emplace(number, -1 - static_cast<int>(vertices.size())).first->second;
        };
        const auto add = [&](int from, int to) {
            data.links1.push_back(from);
            data.links2.push_back(to);
        };
        std::vector<int> ends(parents_.size() + 1);
        const auto end_at = [&](int particle, int number) {
            int& end = ends.at(static_cast<std::size_t>(particle));
            if (end == 0) {
                end = vertex_of(number);
                add(particle, end);
            }
            return end;
        };
        for (const auto& [particle, vertex] : ends_) {
            end_at(particle, vertex);
        }
        for (int particle = 1; const int parent : parents_) {
            if (parent != 0) {
                add(parent > 0 ? end_at(parent, parent) : vertex_of(parent), particle);
            }
            ++particle;
        }
        data.vertices.resize(vertices.size());
    }

    /// Whether a particle comes from a vertex that has no line.
    [[nodiscard]] bool lacks_vertex() const {
        return std::ranges::any_of(
            parents_, [&](int parent) { return parent < 0 && !described_.contains(parent); });
    }

private:
    std::set<int> described_;
    std::vector<int> parents_;
    std::vector<std::pair<int, int>> ends_;
};

}  // namespace mcnlo::detail::hepmc
