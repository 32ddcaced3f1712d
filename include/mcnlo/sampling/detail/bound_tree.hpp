#pragma once

#include <cassert>
#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/sampling/detail/cells.hpp"

namespace mcnlo::detail::sampling {

/// The cells and their bounds, in a form that finds the cell of a point and can be cut further.
class BoundTree {
public:
    struct Cell {
        std::size_t node = 0;
        std::size_t depth = 0;
        std::vector<Interval> box{};
    };

    /// `splits` is a tree on that many axes, with a bound for each leaf.
    BoundTree(std::size_t axes, std::span<const int> splits, std::span<const double> bounds)
        : axes_{axes}, nodes_(1) {
        std::vector<Interval> box(axes);
        read(0, box, splits, bounds);
        assert(splits.empty() && bounds.empty());
    }

    [[nodiscard]] double bound_at(std::span<const double> u) const {
        std::size_t node = 0;
        while (nodes_[node].split != leaf) {
            node = child(node, u);
        }
        return nodes_[node].bound;
    }

    [[nodiscard]] Cell cell_at(std::span<const double> u) const {
        Cell cell{.box = std::vector<Interval>(axes_)};
        while (nodes_[cell.node].split != leaf) {
            descend(cell, u);
        }
        return cell;
    }

    /// Cuts `cell` in two with its bound, and makes it the part that holds `u`.
    void cut(Cell& cell, int split, std::span<const double> u) {
        assert(nodes_[cell.node].split == leaf && cell.depth < max_tree_depth);
        branch(cell.node, split, cell.box);
        descend(cell, u);
    }

    void set_bound(const Cell& cell, double bound) { nodes_[cell.node].bound = bound; }

    /// Appends the stored form.
    void write(std::vector<int>& splits, std::vector<double>& bounds, std::size_t node = 0) const {
        if (splits.emplace_back(nodes_[node].split) == leaf) {
            bounds.push_back(nodes_[node].bound);
        } else {
            write(splits, bounds, nodes_[node].lower);
            write(splits, bounds, nodes_[node].lower + 1);
        }
    }

private:
    struct Node {
        double bound = 0.0;
        int split = leaf;
        double edge = 0.0;      ///< Where the cut lies on its axis.
        std::size_t lower = 0;  ///< The upper part is the node after it.
    };

    static std::size_t axis_of(int split) { return static_cast<std::size_t>(split / cut_steps); }

    [[nodiscard]] std::size_t child(std::size_t node, std::span<const double> u) const {
        const Node& own = nodes_[node];
        return own.lower + (u[axis_of(own.split)] < own.edge ? 0 : 1);
    }

    void descend(Cell& cell, std::span<const double> u) const {
        const Node& own = nodes_[cell.node];
        Interval& side = cell.box[axis_of(own.split)];
        const int step = own.split % cut_steps;
        cell.node = child(cell.node, u);
        side = cell.node == own.lower ? side.below(step) : side.above(step);
        ++cell.depth;
    }

    void branch(std::size_t node, int split, std::span<const Interval> box) {
        const double bound = nodes_[node].bound;
        nodes_[node] = {bound, split, box[axis_of(split)].above(split % cut_steps).low,
                        nodes_.size()};
        nodes_.insert(nodes_.end(), 2, Node{bound});
    }

    void read(std::size_t node, std::vector<Interval>& box, std::span<const int>& splits,
              std::span<const double>& bounds) {
        const int split = splits.front();
        splits = splits.subspan(1);
        if (split == leaf) {
            nodes_[node].bound = bounds.front();
            bounds = bounds.subspan(1);
            return;
        }
        branch(node, split, box);
        const Interval whole = box[axis_of(split)];
        box[axis_of(split)] = whole.below(split % cut_steps);
        read(nodes_[node].lower, box, splits, bounds);
        box[axis_of(split)] = whole.above(split % cut_steps);
        read(nodes_[node].lower + 1, box, splits, bounds);
        box[axis_of(split)] = whole;
    }

    std::size_t axes_;
    std::vector<Node> nodes_;
};

}  // namespace mcnlo::detail::sampling
