#include "space/cost_table.hpp"

#include <algorithm>
#include <limits>
#include <tuple>
#include <utility>

#include "runtime/memory_shares.hpp"
#include "runtime/sort.hpp"

namespace univclust {

CostTableBuilder::CostTableBuilder(Index clients, Index candidates, Context& context)
    : clients_(clients), candidates_(candidates), context_(context), listed_(clients) {}

void CostTableBuilder::add_listed(Index client, Index candidate, double cost) {
  listed_[client].push_back({candidate, cost});
  // A small matrix is cheap whatever it holds; a large one must earn its memory.
  constexpr std::uint64_t kSmallMatrix = std::uint64_t{1} << 24;
  const std::uint64_t pairs = std::uint64_t{clients_} * candidates_;
  const bool small =
      pairs <= kSmallMatrix && pairs * sizeof(double) <= kSmallCostMatrix.bytes(context_);
  if (++listed_count_ * (small ? 64 : 4) >= pairs) make_dense();
}

void CostTableBuilder::make_dense() {
  require_memory(8.0 * clients_ * candidates_ -
                 static_cast<double>(listed_count_ * sizeof(CostEntry)));
  dense_.resize(clients_);
  for (Index client = 0; client < clients_; ++client) {
    context_.poll();
    dense_[client].assign(candidates_, std::numeric_limits<double>::quiet_NaN());
    for (const CostEntry& entry : listed_[client]) add_dense(client, entry.candidate, entry.cost);
    listed_[client] = Vector<CostEntry>();
  }
}

void CostTableBuilder::note_conflict(Index client, Index candidate, double first, double second) {
  if (conflict_ &&
      std::tie(conflict_->client, conflict_->candidate) <= std::tie(client, candidate)) {
    return;
  }
  conflict_ = Conflict{client, candidate, std::min(first, second), std::max(first, second)};
}

std::optional<CostTableBuilder::Conflict> CostTableBuilder::finish_rows() {
  for (Index client = 0; client < clients_; ++client) {
    context_.poll();
    Vector<CostEntry>& entries = listed_[client];
    sort_polling(entries, context_, [](const CostEntry& a, const CostEntry& b) {
      return std::tie(a.candidate, a.cost) < std::tie(b.candidate, b.cost);
    });
    const auto same_pair = [&](const CostEntry& a, const CostEntry& b) {
      if (a.candidate != b.candidate) return false;
      if (a.cost != b.cost) note_conflict(client, a.candidate, a.cost, b.cost);
      return true;
    };
    entries.erase(std::unique(entries.begin(), entries.end(), same_pair), entries.end());
  }
  for (const auto& [client, candidate] : zero_defaults_) {
    context_.poll();
    if (!dense_.empty()) {
      if (std::isnan(dense_[client][candidate])) dense_[client][candidate] = 0;
      continue;
    }
    Vector<CostEntry>& entries = listed_[client];
    const auto place = seek(entries, candidate);
    if (place == entries.end() || place->candidate != candidate) {
      entries.insert(place, {candidate, 0});
    }
  }
  return conflict_;
}

std::optional<CostTableBuilder::Gaps> CostTableBuilder::gaps() const {
  std::optional<Gaps> gaps;
  for (Index client = 0; client < clients_; ++client) {
    context_.poll();
    Index known = 0;
    Index first_gap = 0;
    const auto see = [&](Index candidate, double cost) {
      if (!std::isfinite(cost)) return;
      ++known;
      if (candidate == first_gap) ++first_gap;
    };
    for (const CostEntry& entry : listed_[client]) see(entry.candidate, entry.cost);
    for (Index candidate = 0; !dense_.empty() && candidate < candidates_; ++candidate) {
      see(candidate, dense_[client][candidate]);
    }
    if (known == candidates_) continue;
    if (!gaps) gaps = Gaps{0, client, first_gap};
    gaps->count += candidates_ - known;
  }
  return gaps;
}

std::unique_ptr<Space> CostTableBuilder::build(double missing_cost) && {
  if (!dense_.empty()) {
    return make_dense_costs(std::move(dense_), missing_cost, context_);
  }
  return make_sparse_costs(std::move(listed_), candidates_, missing_cost, context_);
}

}  // namespace univclust
