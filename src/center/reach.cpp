#include "center/reach.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <limits>

#include "center/tuning.hpp"
#include "center/useful_sites.hpp"
#include "runtime/memory_shares.hpp"

namespace univclust::center {

Reach::Reach(const CenterProblem& problem, Excess excess, double limit, double horizon,
             std::span<const Index> sites)
    : problem_(problem),
      excess_(excess),
      limit_(limit),
      next_limit_(horizon),
      sites_(sites.begin(), sites.end()) {}

Reach::Reach(const CenterProblem& problem, Excess excess, double limit, double horizon,
             const CandidateTree& tree, Vector<Index>& likely)
    : problem_(problem),
      excess_(excess),
      limit_(limit),
      next_limit_(horizon),
      tree_(&tree),
      likely_(&likely) {}

Index Reach::column_count() const {
  return sites_.empty() ? problem_.space().candidate_count() : static_cast<Index>(sites_.size());
}

std::optional<Index> Reach::column_of(Index site) const {
  if (sites_.empty()) return site;
  const auto found = std::ranges::lower_bound(sites_, site);
  if (found == sites_.end() || *found != site) return std::nullopt;
  return static_cast<Index>(found - sites_.begin());
}

Vector<SiteShare> Reach::site_shares(const cover::CoverMatrix& matrix,
                                     std::span<const double> shares) const {
  Vector<SiteShare> opened;
  for (Index column = 0; column < matrix.columns.size(); ++column) {
    if (shares[column] > kCovers.least_share)
      opened.push_back({site_in(matrix.candidate_of[column]), shares[column]});
  }
  return opened;
}

bool Reach::is_full(const Context& context) const {
  return overflowed_ ||
         static_cast<double>(rows_.entries()) >
             std::max(kCovers.least_entry_limit,
                      static_cast<double>(kCoverEntries.bytes(context)) / sizeof(Index));
}

bool Reach::admits(Index client, double distance) {
  const double excess = excess_.of(client, distance);
  next_limit_ = std::min(next_limit_, excess > limit_ ? excess : kInfinity);
  return excess <= limit_;
}

// Every candidate with an excess below the next limit is strictly nearer, despite rounding.
double Reach::search_radius(Index client) const {
  return excess_.distance_at(client, next_limit_) * (1 + 1e-14) +
         std::numeric_limits<double>::denorm_min();
}

double Reach::gap_of(Index client) const {
  return gap_within(*problem_.space().geometry(), excess_.distance_at(client, limit_));
}

double Reach::next_limit(Budget& budget) const {
  if (tree_ == nullptr) return next_limit_;
  const Space& space = problem_.space();
  const Points points = space.sketch(clients_, budget.context());
  double next = next_limit_;
  for (std::size_t row = 0; row < clients_.size(); ++row) {
    const Index client = clients_[row];
    const std::optional<Index> site =
        tree_->nearest_beyond(points[row], squared_limit(gap_of(client)), budget);
    if (site) next = std::min(next, excess_.of(client, space.distance(client, *site)));
  }
  return next;
}

void Reach::add_row(Index client, std::span<const Index> columns) {
  has_empty_row_ = has_empty_row_ || columns.empty();
  if (columns.size() == column_count()) return;
  clients_.push_back(client);
  rows_.add(columns);
}

void Reach::add(std::span<const Index> clients, std::span<const Index> wanted, Budget& budget) {
  Vector<Index> unserved(clients.begin(), clients.end());
  if (!problem_.required().empty() && !clients.empty()) {
    const Assignment served = problem_.assign(clients, problem_.required(), budget);
    unserved.clear();
    for (std::size_t at = 0; at < clients.size(); ++at) {
      if (!admits(clients[at], served.distance[at])) unserved.push_back(clients[at]);
    }
  }
  if (tree_ != nullptr) return add_by_tree(unserved, wanted, budget);
  const std::size_t candidates = problem_.space().candidate_count();
  const bool indexed =
      sites_.empty() && problem_.space().assign_work(candidates) < static_cast<double>(candidates);
  for (std::size_t first = 0; first < unserved.size() && !budget.exhausted(); first += kLanes) {
    if (is_full(budget.context())) return;
    const auto some = std::span(unserved).subspan(first, std::min(kLanes, unserved.size() - first));
    const std::size_t usual_length =
        (rows_.entries() + candidates / problem_.k()) / (rows_.size() + 1);
    if (indexed && usual_length * some.size() < candidates) {
      for (const Index client : some) add_by_index(client, budget);
    } else {
      add_by_scan(some, budget);
    }
  }
}

void Reach::add_by_tree(std::span<const Index> clients, std::span<const Index> wanted,
                        Budget& budget) {
  const Space& space = problem_.space();
  std::ranges::copy_if(clients, std::back_inserter(clients_), [&](Index client) {
    return excess_.of(client, space.distance_ceiling()) > limit_;
  });
  if (clients_.empty()) return;
  Vector<double> gaps;
  for (const Index client : clients_) gaps.push_back(gap_of(client));
  const std::optional<UsefulSites> found = useful_sites(
      *tree_, {space.sketch(clients_, budget.context()), gaps}, wanted, *likely_, budget);
  overflowed_ = !found && !budget.exhausted();
  if (!found) return;
  sites_ = *likely_ = found->sites;
  rows_ = found->served.transposed(clients_.size(), budget);
  for (std::size_t row = 0; row < rows_.size(); ++row)
    has_empty_row_ = has_empty_row_ || rows_[row].empty();
}

void Reach::add_by_index(Index client, Budget& budget) {
  const Space& space = problem_.space();
  Block block;
  block.fill(client);
  space.shortlist(block, Lanes::all(search_radius(client)), found_);
  budget.spend(600 + static_cast<double>(found_.size()) * (30 + space.distance_work()));
  std::erase_if(
      found_, [&](Index candidate) { return !admits(client, space.distance(client, candidate)); });
  add_row(client, found_);
}

void Reach::add_by_scan(std::span<const Index> clients, Budget& budget) {
  constexpr std::size_t kAtOnce = 256;
  const Space& space = problem_.space();
  const std::size_t count = column_count();
  const Block block = block_at(clients, 0);
  std::array<Vector<Index>, kLanes> within;
  Vector<Lanes> distances(std::min(kAtOnce, count));
  for (Index first = 0; first < count; first += kAtOnce) {
    found_.resize(std::min(kAtOnce, count - first));
    for (Index at = 0; at < found_.size(); ++at) found_[at] = site_in(first + at);
    space.distances(block, found_, distances);
    for (std::size_t lane = 0; lane < clients.size(); ++lane) {
      const double radius = search_radius(clients[lane]);
      for (Index at = 0; at < found_.size(); ++at) {
        const double distance = distances[at][lane];
        if (distance < radius && admits(clients[lane], distance))
          within[lane].push_back(first + at);
      }
    }
    budget.spend(static_cast<double>(found_.size()) *
                 (2 * space.distance_work() + 5.0 * static_cast<double>(clients.size())));
  }
  for (std::size_t lane = 0; lane < clients.size(); ++lane) add_row(clients[lane], within[lane]);
}

}  // namespace univclust::center
