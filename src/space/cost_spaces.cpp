#include "space/cost_spaces.hpp"

#include <cmath>
#include <cstdint>
#include <mutex>
#include <optional>
#include <tuple>
#include <utility>

#include "space/graph_sketch.hpp"
#include "space/scans.hpp"
#include "space/service_space.hpp"
#include "space/twins.hpp"

namespace univclust {

std::uint64_t bits_of(const CostEntry& entry) { return bits_of(entry.cost) + entry.candidate; }

namespace {

// What both layouts of a cost table share.
class CostSpace : public Space {
 public:
  CostSpace(Index clients, Index candidates) : clients_(clients), candidates_(candidates) {}

  Index client_count() const final { return clients_; }
  Index candidate_count() const final { return candidates_; }
  double distance_ceiling() const final { return ceiling_; }
  bool whole_distances() const final { return whole_; }

  double candidate_distance(Index first, Index second) const final {
    double shortest = first == second ? 0 : kInfinity;
    for (Index client = 0; client < clients_; ++client) {
      shortest = std::min(shortest, distance(client, first) + distance(client, second));
    }
    return shortest;
  }

  Points sketch(std::span<const Index> clients, Context& context) const final {
    if (!has_gaps()) return sketch_by_pivots(*this, clients, context);
    return graph(context).of(clients, context);
  }
  Vector<Index> candidate_twins(Context& /*context*/) const final {
    return first_indices(candidates_);
  }

 protected:
  // Whether so many pairs have one large cost that distances to pivots would say little.
  virtual bool has_gaps() const = 0;
  virtual void list_real_costs(Index client, Vector<CostEntry>& entries) const = 0;

  void note_cost(double cost) {
    ceiling_ = std::max(ceiling_, cost);
    // Adding 2^52 rounds to a whole number, and from there on every double is one.
    whole_ = whole_ && (cost >= 0x1p52 || (cost + 0x1p52) - 0x1p52 == cost);
  }

  // `nearest` returns a client's nearest center as an CostEntry.
  template <typename Nearest>
  static Assignment assign_each(std::span<const Index> clients, Context& context,
                                const Nearest& nearest) {
    Assignment found{Vector<Index>(clients.size()), Vector<double>(clients.size())};
    context.parallel_ranges(clients.size(), 256, [&](std::size_t begin, std::size_t end) {
      for (std::size_t at = begin; at < end; ++at) {
        context.poll();
        const CostEntry best = nearest(clients[at]);
        found.center[at] = best.candidate;
        found.distance[at] = best.cost;
      }
    });
    return found;
  }

 private:
  // Building it polls, so no lock is held meanwhile. Threads that race build the same sketch.
  const GraphSketch& graph(Context& context) const {
    if (const std::lock_guard lock(sketching_); graph_) return *graph_;
    GraphSketch built(
        *this,
        [this](Index client, Vector<CostEntry>& entries) { list_real_costs(client, entries); },
        context);
    const std::lock_guard lock(sketching_);
    if (!graph_) graph_.emplace(std::move(built));
    return *graph_;
  }

  Index clients_;
  Index candidates_;
  double ceiling_ = 0;
  bool whole_ = true;
  mutable std::mutex sketching_;
  mutable std::optional<GraphSketch> graph_;  // made when first needed
};

class DenseCosts final : public CostSpace {
 public:
  DenseCosts(Vector<Vector<double>> costs, double missing_cost, Context& context)
      : CostSpace(static_cast<Index>(costs.size()), static_cast<Index>(costs[0].size())),
        costs_(std::move(costs)) {
    for (Vector<double>& row : costs_) {
      context.poll();
      for (double& cost : row) {
        if (!std::isfinite(cost)) cost = missing_cost;
        note_cost(cost);
      }
    }
  }

  double distance(Index client, Index candidate) const override {
    return costs_[client][candidate];
  }
  std::size_t bytes() const override { return costs_.size() * candidate_count() * sizeof(double); }
  Vector<Index> client_twins(Context& context) const override {
    return first_equal_rows(costs_.size(), context,
                            [&](Index client) { return std::span(costs_[client]); });
  }
  double distance_work() const override { return 8; }
  double assign_work(std::size_t centers) const override { return static_cast<double>(centers); }

  Assignment assign_some(std::span<const Index> clients, std::span<const Index> centers,
                         Context& context) const override {
    return assign_each(clients, context, [&](Index client) {
      CostEntry best{0, kInfinity};
      for (const Index center : centers) {
        if (costs_[client][center] < best.cost) best = {center, costs_[client][center]};
      }
      return best;
    });
  }

  void distances(const Block& block, std::span<const Index> candidates,
                 std::span<Lanes> rows) const override {
    for (std::size_t row = 0; row < candidates.size(); ++row) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        rows[row][lane] = costs_[block[lane]][candidates[row]];
      }
    }
  }

  void shortlist(const Block& block, const Lanes& radii, Vector<Index>& found) const override {
    found.assign(candidate_count(), 0);
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const Vector<double>& costs = costs_[block[lane]];
      for (std::size_t at = 0; at < costs.size(); ++at) {
        found[at] |= costs[at] < radii[lane] ? 1U : 0U;
      }
    }
    std::size_t kept = 0;
    for (Index candidate = 0; candidate < found.size(); ++candidate) {
      if (found[candidate] != 0) found[kept++] = candidate;
    }
    found.resize(kept);
  }

 private:
  // Gaps may also be written out, as one large cost. A few rows show that well enough.
  bool has_gaps() const override {
    constexpr std::size_t kSampledRows = 16;
    constexpr std::size_t kPairsPerGap = 50;
    std::size_t gaps = 0;
    for (std::size_t row = 0; row < kSampledRows; ++row) {
      gaps += std::ranges::count(costs_[row * costs_.size() / kSampledRows], distance_ceiling());
    }
    return distance_ceiling() == kUnreachable ||
           gaps * kPairsPerGap > kSampledRows * candidate_count();
  }
  void list_real_costs(Index client, Vector<CostEntry>& entries) const override {
    entries.clear();
    for (Index candidate = 0; candidate < candidate_count(); ++candidate) {
      if (costs_[client][candidate] < distance_ceiling())
        entries.push_back({candidate, costs_[client][candidate]});
    }
  }

  Vector<Vector<double>> costs_;
};

// Most pairs cost `missing_cost`. Each client lists the others, by candidate.
class SparseCosts final : public CostSpace {
 public:
  SparseCosts(Vector<Vector<CostEntry>> listed, Index candidates, double missing_cost,
              Context& context)
      : CostSpace(static_cast<Index>(listed.size()), candidates),
        listed_(std::move(listed)),
        missing_cost_(missing_cost) {
    for (Vector<CostEntry>& entries : listed_) {
      context.poll();
      std::erase_if(entries, [](const CostEntry& entry) { return std::isinf(entry.cost); });
      for (const CostEntry& entry : entries) note_cost(entry.cost);
      if (entries.size() < candidates) note_cost(missing_cost);
      mean_length_ += static_cast<double>(entries.size()) / client_count();
    }
  }

  double distance(Index client, Index candidate) const override {
    const auto entry = seek(listed_[client], candidate);
    return entry != listed_[client].end() && entry->candidate == candidate ? entry->cost
                                                                           : missing_cost_;
  }
  std::size_t bytes() const override {
    return static_cast<std::size_t>(2 * mean_length_ * client_count()) * sizeof(CostEntry);
  }
  Vector<Index> client_twins(Context& context) const override {
    return first_equal_rows(listed_.size(), context,
                            [&](Index client) { return std::span(listed_[client]); });
  }
  double distance_work() const override { return 30; }
  double assign_work(std::size_t /*centers*/) const override { return 20 + 2 * mean_length_; }

  Assignment assign_some(std::span<const Index> clients, std::span<const Index> centers,
                         Context& context) const override {
    Vector<bool> is_center(candidate_count());
    for (const Index center : centers) is_center[center] = true;
    return assign_each(clients, context, [&](Index client) {
      CostEntry best{0, kInfinity};
      std::size_t first_unlisted = 0;
      for (const CostEntry& entry : listed_[client]) {
        if (!is_center[entry.candidate]) continue;
        if (entry.cost < best.cost) best = entry;
        if (entry.candidate == centers[first_unlisted]) ++first_unlisted;
      }
      if (first_unlisted == centers.size()) return best;
      const CostEntry absent{centers[first_unlisted], missing_cost_};
      return std::tie(absent.cost, absent.candidate) < std::tie(best.cost, best.candidate) ? absent
                                                                                           : best;
    });
  }

  void distances(const Block& block, std::span<const Index> candidates,
                 std::span<Lanes> rows) const override {
    // A binary search costs about as much as eight entries do.
    if (8.0 * static_cast<double>(std::min(candidates.size(), kMostScattered)) > mean_length_) {
      for (std::size_t done = 0; done < candidates.size(); done += kMostScattered) {
        scatter_entries(
            block, candidates.subspan(done, std::min(kMostScattered, candidates.size() - done)),
            rows.subspan(done));
      }
      return;
    }
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      for (std::size_t row = 0; row < candidates.size(); ++row) {
        rows[row][lane] = distance(block[lane], candidates[row]);
      }
    }
  }

  void shortlist(const Block& block, const Lanes& radii, Vector<Index>& found) const override {
    if (std::ranges::max(radii) > missing_cost_) {
      found = first_indices(candidate_count());
      return;
    }
    // Neighbours list mostly the same candidates, so a small cache spares the sort most repeats.
    std::array<Index, 256> recent;
    recent.fill(candidate_count());
    found.clear();
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      for (const CostEntry& entry : listed_[block[lane]]) {
        if (entry.cost < radii[lane] && std::exchange(recent[entry.candidate % recent.size()],
                                                      entry.candidate) != entry.candidate)
          found.push_back(entry.candidate);
      }
    }
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
  }

 private:
  bool has_gaps() const override { return true; }
  void list_real_costs(Index client, Vector<CostEntry>& entries) const override {
    entries = listed_[client];
  }

  // Looks up each of the clients' entries among the candidates, in a small hash table.
  void scatter_entries(const Block& block, std::span<const Index> candidates,
                       std::span<Lanes> rows) const {
    constexpr std::size_t kCells = 4 * kMostScattered;
    std::array<std::uint8_t, kCells> row_after{};  // 0 for an empty cell
    const auto first_cell = [](Index candidate) {
      return (candidate * 0x9E3779B1U >> 16) % kCells;
    };
    for (std::size_t row = 0; row < candidates.size(); ++row) {
      rows[row].fill(missing_cost_);
      std::size_t cell = first_cell(candidates[row]);
      while (row_after[cell] != 0) cell = (cell + 1) % kCells;
      row_after[cell] = static_cast<std::uint8_t>(row + 1);
    }
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      for (const CostEntry& entry : listed_[block[lane]]) {
        for (std::size_t cell = first_cell(entry.candidate); row_after[cell] != 0;
             cell = (cell + 1) % kCells) {
          const std::size_t row = row_after[cell] - 1;
          if (candidates[row] == entry.candidate) rows[row][lane] = entry.cost;
        }
      }
    }
  }

  static constexpr std::size_t kMostScattered = 128;

  Vector<Vector<CostEntry>> listed_;
  double missing_cost_;
  double mean_length_ = 0;
};

}  // namespace

std::unique_ptr<Space> make_dense_costs(Vector<Vector<double>> costs, double missing_cost,
                                        Context& context) {
  return std::make_unique<DenseCosts>(std::move(costs), missing_cost, context);
}

std::unique_ptr<Space> make_sparse_costs(Vector<Vector<CostEntry>> listed, Index candidates,
                                         double missing_cost, Context& context) {
  return std::make_unique<SparseCosts>(std::move(listed), candidates, missing_cost, context);
}

}  // namespace univclust
