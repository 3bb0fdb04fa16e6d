#include "center/proof_core.hpp"

#include <algorithm>
#include <utility>

#include "center/tuning.hpp"

namespace univclust::center {

void ProofCore::add(std::span<const Index> clients) {
  members_.insert(members_.end(), clients.begin(), clients.end());
  std::ranges::sort(members_);
  members_.erase(std::unique(members_.begin(), members_.end()), members_.end());
}

std::optional<double> ProofCore::weigh(const Reach& reach, std::size_t slots,
                                       const ClientCore& core, double effort, Budget& budget) {
  if (reach.has_empty_row()) return std::nullopt;
  auto spare = static_cast<double>(slots);
  Vector<SiteShare> shares;
  if (reach.rows().size() > 0) {
    cover::CoverMatrix matrix(reach.rows(), reach.column_count(), budget);
    matrix.drop_dominated_columns(budget);
    const double size = kCovers.least_entries + static_cast<double>(matrix.rows.entries());
    Budget weighing = budget.part(effort * kCovers.weighing_work * size);
    const std::optional<cover::Unrefuted> open = cover::weigh_cover(matrix, slots, weighing);
    if (!open) return std::nullopt;
    spare = std::max(0.0, open->spare_slots);
    shares = reach.site_shares(matrix, open->balance.shares);
    // A row may be one bracket's extra client, who must not count in another's proof.
    Vector<Index> weighty;
    for (std::size_t row = 0; row < matrix.rows.size(); ++row) {
      if (open->balance.weights[row] > kSites.least_weight &&
          std::ranges::binary_search(members_, reach.client_in(row)))
        weighty.push_back(reach.client_in(row));
    }
    members_ = std::move(weighty);
  }
  // The spare slots could raise every share alike.
  const double enough =
      std::clamp(1 - spare / static_cast<double>(slots), 0.5, kSample.needy_coverage);
  add(core.least_covered(core.sample(), shares, reach.limit(), enough, budget));
  return spare;
}

}  // namespace univclust::center
