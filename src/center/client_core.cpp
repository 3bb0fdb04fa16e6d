#include "center/client_core.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "center/tuning.hpp"

namespace univclust::center {

ClientCore::ClientCore(const CenterProblem& problem, std::span<const Index> clients, Excess excess,
                       Random& random)
    : problem_(problem),
      clients_(clients),
      excess_(excess),
      in_core_(problem.space().client_count()),
      in_sample_(in_core_.size()) {
  const std::size_t stride =
      clients.size() / (kSample.least_clients + kSample.clients_per_center * problem.k());
  const std::size_t step = stride < kSample.least_stride ? 1 : stride;
  for (std::size_t first = 0; first + step <= clients.size(); first += step) {
    sample_.push_back(clients[first + random.below(step)]);
    in_sample_[sample_.back()] = true;
  }
}

void ClientCore::add(std::span<const Index> clients) {
  for (const Index client : clients) {
    if (!in_core_[client]) members_.push_back(client);
    in_core_[client] = true;
  }
}

// The worst client of each center is picked. But a client that a cost table links to no center has
// an arbitrary one, so those are told apart by the candidates that they list.
ClientCore::Inspection ClientCore::inspect(std::span<const Index> clients, const Assignment& served,
                                           double limit, Budget& budget) const {
  constexpr Index kNone = ~Index{0};
  const double ceiling = problem_.space().distance_ceiling();
  Inspection found;
  Vector<double> worst_excess;
  Vector<Index> unlinked;
  Vector<Index> place(problem_.space().candidate_count(), kNone);
  for (std::size_t at = 0; at < clients.size(); ++at) {
    const Index client = clients[at];
    const double distance = served.distance[at];
    const double excess = excess_.of(client, distance);
    found.excess = std::max(found.excess, excess);
    const double scale = excess_.scale(client, distance);
    if (scale > found.scale && problem_.limits_precision(client, distance)) found.scale = scale;
    if (excess <= limit || in_core_[client]) continue;
    Index& own = place[served.center[at]];
    if (distance >= ceiling) {
      unlinked.push_back(client);
    } else if (own == kNone) {
      own = static_cast<Index>(found.worst.size());
      found.worst.push_back(client);
      worst_excess.push_back(excess);
    } else if (excess > worst_excess[own]) {
      found.worst[own] = client;
      worst_excess[own] = excess;
    }
  }
  for (const Index client : far_apart(unlinked, limit, budget)) found.worst.push_back(client);
  return found;
}

// At most k + 1 clients, none of whose nearest candidates could serve an earlier one.
Vector<Index> ClientCore::far_apart(std::span<const Index> clients, double limit,
                                    Budget& budget) const {
  Vector<Index> picked;
  if (clients.empty()) return picked;
  problem_.nearest().look_up(clients, budget.context());
  Vector<bool> serves_one(problem_.space().candidate_count());
  Vector<Index> sites;
  for (const Index client : clients) {
    if (serves_one[problem_.nearest().site(client)]) continue;
    picked.push_back(client);
    if (picked.size() > problem_.k()) break;
    problem_.space().shortlist(block_at({&client, 1}, 0),
                               Lanes::all(excess_.distance_at(client, limit)), sites);
    for (const Index site : sites) serves_one[site] = true;
    serves_one[problem_.nearest().site(client)] = true;
    budget.spend(600 + 100.0 * static_cast<double>(sites.size()));
  }
  return picked;
}

// From one cover to the next most centers stay, and so do the clients that they serve well enough.
ClientCore::Inspection ClientCore::inspect_sample(const Plan& plan, double limit,
                                                  Assignment& served, Budget& budget) const {
  served.center.resize(sample_.size());
  served.distance.resize(sample_.size(), kInfinity);
  Vector<bool> is_open(problem_.space().candidate_count());
  for (const Index site : plan) is_open[site] = true;
  Vector<Index> places;
  Vector<Index> unsure;
  for (Index at = 0; at < sample_.size(); ++at) {
    if (is_open[served.center[at]] && excess_.of(sample_[at], served.distance[at]) <= limit)
      continue;
    places.push_back(at);
    unsure.push_back(sample_[at]);
  }
  budget.spend(8.0 * static_cast<double>(sample_.size()));
  const Assignment fresh = problem_.assign(unsure, plan, budget);
  for (std::size_t at = 0; at < places.size(); ++at) {
    served.center[places[at]] = fresh.center[at];
    served.distance[places[at]] = fresh.distance[at];
  }
  return inspect(unsure, fresh, limit, budget);
}

Vector<Index> ClientCore::outsiders() const {
  Vector<Index> outside = sample_;
  std::erase_if(outside, [&](Index client) { return in_core_[client]; });
  return outside;
}

Vector<Index> ClientCore::least_covered(std::span<const Index> clients,
                                        std::span<const SiteShare> shares, double limit,
                                        double enough, Budget& budget) const {
  Vector<Index> sites = problem_.required();
  Vector<double> openings(sites.size(), 1);
  for (const auto& [site, share] : shares) {
    sites.push_back(site);
    openings.push_back(share);
  }
  if (sites.empty()) return {};
  Vector<std::pair<double, Index>> worst(sites.size(), {enough, 0});
  Vector<Lanes> distances(sites.size());
  for (std::size_t first = 0; first < clients.size() && !budget.exhausted(); first += kLanes) {
    const Block block = block_at(clients, first);
    problem_.space().distances(block, sites, distances);
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const double radius = excess_.distance_at(block[lane], limit);
      double coverage = 0;
      for (std::size_t at = 0; at < sites.size(); ++at)
        coverage += distances[at][lane] <= radius ? openings[at] : 0;
      if (coverage >= enough) continue;
      const auto nearest =
          std::ranges::min_element(distances, {}, [&](const Lanes& row) { return row[lane]; });
      auto& own = worst[nearest - distances.begin()];
      own = std::min(own, {coverage, block[lane]});
    }
    budget.spend(static_cast<double>(sites.size()) * (30 + 2 * problem_.space().distance_work()));
  }
  Vector<Index> needy;
  for (const auto& [coverage, client] : worst) {
    if (coverage < enough) needy.push_back(client);
  }
  return needy;
}

void ClientCore::add_worst_to_sample(const Assignment& served) {
  if (sample_.size() * 2 >= clients_.size()) return;
  Vector<std::pair<double, Index>> worst;
  double bar = -kInfinity;
  const auto keep_the_worst = [&] {
    if (worst.size() <= kSample.newcomers) return;
    std::ranges::nth_element(worst, worst.begin() + kSample.newcomers, std::greater());
    bar = worst[kSample.newcomers].first;
    worst.resize(kSample.newcomers);
  };
  for (std::size_t at = 0; at < clients_.size(); ++at) {
    const double excess = excess_.of(clients_[at], served.distance[at]);
    if (excess > bar && !in_sample_[clients_[at]]) worst.emplace_back(excess, clients_[at]);
    if (worst.size() == 2 * kSample.newcomers) keep_the_worst();
  }
  keep_the_worst();
  std::ranges::sort(worst);
  for (const auto& [excess, client] : worst) {
    sample_.push_back(client);
    in_sample_[client] = true;
  }
}

ClientCore::Inspection ClientCore::inspect_all(const Plan& plan, double limit, Budget& budget) {
  const Assignment served = problem_.assign(clients_, plan, budget);
  add_worst_to_sample(served);
  return inspect(clients_, served, limit, budget);
}

}  // namespace univclust::center
