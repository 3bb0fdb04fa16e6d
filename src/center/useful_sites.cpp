#include "center/useful_sites.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "runtime/memory_shares.hpp"
#include "runtime/sort.hpp"

namespace univclust::center {
namespace {

class Walk {
 public:
  Walk(const CandidateTree& tree, const Catchments& catchments, Budget& budget)
      : tree_(tree),
        clients_(catchments.clients),
        words_((clients_.size() + 63) / 64),
        most_bytes_(kCoverEntries.bytes(budget.context())),
        budget_(budget) {
    for (const double gap : catchments.gaps) squared_gaps_.push_back(squared_limit(gap));
  }

  std::optional<UsefulSites> run(std::span<const Index> likely) {
    const Vector<Index> everybody = first_indices(clients_.size());
    for (const Index site : likely) {
      if (must_stop()) return std::nullopt;
      keep(site, served_by(site, everybody));
    }
    visit(0, everybody, {}, 0);
    if (must_stop()) return std::nullopt;
    return std::move(found_);
  }

 private:
  bool must_stop() const {
    return budget_.exhausted() ||
           sizeof(Index) * found_.served.entries() + sizeof(std::uint64_t) * bits_.size() >
               most_bytes_;
  }

  bool serves_all(Index known, std::span<const Index> clients) const {
    const std::uint64_t* bits = &bits_[known * words_];
    return std::ranges::all_of(
        clients, [&](Index client) { return (bits[client / 64] >> (client % 64) & 1) != 0; });
  }

  // The newest are the nearest, and so the most likely.
  bool is_dominated(std::span<const Index> clients, std::span<const Index> rivals) const {
    const auto found = std::find_if(rivals.rbegin(), rivals.rend(),
                                    [&](Index rival) { return serves_all(rival, clients); });
    budget_.spend(20 + 8 * static_cast<double>(found - rivals.rbegin()));
    return found != rivals.rend() || (clients.empty() && sure_.empty());
  }

  std::span<const Index> served_by(Index site, std::span<const Index> clients) {
    served_.resize(clients.size());
    std::size_t count = 0;
    for (const Index client : clients) {
      served_[count] = client;
      count += squared_gap(clients_[client], tree_.position(site)) <= squared_gaps_[client] ? 1 : 0;
    }
    budget_.spend(40 + static_cast<double>(clients.size() * clients_.dimension));
    return std::span(served_).first(count);
  }

  void keep(Index site, std::span<const Index> more) {
    const std::size_t before = sure_.size();
    sure_.insert(sure_.end(), more.begin(), more.end());
    bits_.resize(bits_.size() + words_);
    for (const Index client : sure_)
      bits_[found_.sites.size() * words_ + client / 64] |= std::uint64_t{1} << (client % 64);
    found_.sites.push_back(site);
    found_.served.add(sure_);
    budget_.spend(static_cast<double>(100 + 3 * sure_.size() + words_));
    sure_.resize(before);
  }

  // `doubtful` are the clients that only a part of the parent's box serves. `older` are the sites
  // known before the `newer`th that serve all of its sure ones, as do all from there on.
  void visit(Index number, std::span<const Index> doubtful, std::span<const Index> older,
             Index newer) {
    const std::size_t before = sure_.size();
    Vector<Index> left;
    left.reserve(doubtful.size());
    for (const Index client : doubtful) {
      const auto [least, most] = tree_.squared_gaps(number, clients_[client]);
      if (least <= squared_gaps_[client])
        (most <= squared_gaps_[client] ? sure_ : left).push_back(client);
    }
    const auto known = static_cast<Index>(found_.sites.size());
    Vector<Index> rivals;
    rivals.reserve(older.size() + known - newer);
    rivals.assign(older.begin(), older.end());
    for (Index site = newer; site < known; ++site) rivals.push_back(site);
    budget_.spend(
        static_cast<double>(150 + 4 * clients_.dimension * doubtful.size() + 5 * rivals.size()));
    std::erase_if(
        rivals, [&](Index rival) { return !serves_all(rival, std::span(sure_).subspan(before)); });
    if (!must_stop() && !is_dominated(left, rivals)) look_inside(tree_.node(number), left, rivals);
    sure_.resize(before);
  }

  void look_inside(const CandidateTree::Node& node, std::span<const Index> doubtful,
                   Vector<Index>& rivals) {
    if (node.lower_child != 0 && !doubtful.empty()) {
      const auto known = static_cast<Index>(found_.sites.size());
      visit(node.lower_child, doubtful, rivals, known);
      return visit(node.lower_child + 1, doubtful, rivals, known);
    }
    for (const Index site : tree_.candidates_in(node)) {
      const auto served = served_by(site, doubtful);
      if (is_dominated(served, rivals)) continue;
      rivals.push_back(static_cast<Index>(found_.sites.size()));
      keep(site, served);
      if (served.size() == doubtful.size()) return;
    }
  }

  const CandidateTree& tree_;
  const Points& clients_;
  std::size_t words_;
  std::size_t most_bytes_;
  Budget& budget_;
  Vector<double> squared_gaps_;
  Vector<Index> sure_;  // the clients that every candidate of the current box serves
  Vector<Index> served_;
  UsefulSites found_;
  Vector<std::uint64_t> bits_;  // `words_` for each known site: whom it serves
};

// The first `wanted` sites stay in any case.
UsefulSites without_dominated(const UsefulSites& found, std::size_t clients, std::size_t wanted,
                              Budget& budget) {
  cover::CoverMatrix matrix(found.served.transposed(clients, budget),
                            static_cast<Index>(found.sites.size()), budget);
  matrix.drop_dominated_columns(budget);
  Vector<std::pair<Index, Index>> order;
  for (Index at = 0; at < wanted; ++at) order.emplace_back(found.sites[at], at);
  for (const Index at : matrix.candidate_of) order.emplace_back(found.sites[at], at);
  sort_polling(order, budget.context());
  UsefulSites kept;
  for (const auto& [site, at] : order) {
    if (!kept.sites.empty() && kept.sites.back() == site) continue;
    kept.sites.push_back(site);
    kept.served.add(found.served[at]);
  }
  return kept;
}

}  // namespace

std::optional<UsefulSites> useful_sites(const CandidateTree& tree, const Catchments& catchments,
                                        std::span<const Index> wanted,
                                        std::span<const Index> likely, Budget& budget) {
  Vector<Index> first(wanted.begin(), wanted.end());
  first.insert(first.end(), likely.begin(), likely.end());
  const std::optional<UsefulSites> found = Walk(tree, catchments, budget).run(first);
  if (!found) return std::nullopt;
  return without_dominated(*found, catchments.clients.size(), wanted.size(), budget);
}

}  // namespace univclust::center
