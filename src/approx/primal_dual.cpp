#include "approx/primal_dual.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "runtime/sort.hpp"

namespace univclust::approx {
namespace {

// When each site will be paid for, in a tournament tree that knows the earliest.
class Timetable {
 public:
  explicit Timetable(Index sites)
      : times_(std::bit_ceil(sites), kInfinity), winners_(2 * times_.size()) {
    for (Index site = 0; site < times_.size(); ++site) winners_[times_.size() + site] = site;
    for (std::size_t node = times_.size() - 1; node > 0; --node) {
      winners_[node] = winners_[2 * node];
    }
  }

  Index next_site() const { return winners_[1]; }
  double next_time() const { return times_[next_site()]; }

  void set(Index site, double time) {
    times_[site] = time;
    for (std::size_t node = (times_.size() + site) / 2; node > 0; node /= 2) {
      const Index left = winners_[2 * node];
      const Index right = winners_[2 * node + 1];
      winners_[node] = times_[right] < times_[left] ? right : left;
    }
  }

 private:
  Vector<double> times_;
  Vector<Index> winners_;
};

}  // namespace

// One run, from event to event: a demand reaches a site, or a site is paid for.
class PrimalDual::Auction {
 public:
  Auction(const PrimalDual& problem, double price, Budget& budget)
      : problem_(problem),
        demands_(problem.demands_),
        budget_(budget),
        accounts_(problem.costs_.candidate_count(), {.owed = price}),
        timetable_(problem.costs_.candidate_count()),
        stopped_at_(demands_.size(), kInfinity),
        bidding_(demands_.size()) {
    for (const Index site : problem.costs_.instance().required) accounts_[site].paid = true;
  }

  void raise_offers() {
    auto edge = problem_.edges_.begin();
    while (bidding_ > 0) {
      budget_.spend(4);
      if (edge != problem_.edges_.end() && edge->time <= timetable_.next_time()) {
        reach(*edge++);
      } else {
        settle(timetable_.next_site(), timetable_.next_time());
      }
    }
  }

  // In order of payment, a site opens unless one of its payers has paid for an open one.
  Outcome open_sites() const {
    Outcome outcome{problem_.costs_.instance().required, {}};
    Vector<bool> spent(demands_.size());
    Vector<Index> payers;
    for (const Index site : paid_sites_) {
      payers.clear();
      for (Index demand = 0; demand < demands_.size(); ++demand) {
        if (problem_.edge_time(demand, site) < stopped_at_[demand]) payers.push_back(demand);
      }
      budget_.spend(3.0 * static_cast<double>(demands_.size()));
      if (std::ranges::any_of(payers, [&](Index demand) { return spent[demand]; })) continue;
      for (const Index demand : payers) spent[demand] = true;
      outcome.sites.push_back(site);
    }
    sort_polling(outcome.sites, budget_.context());
    for (Index demand = 0; demand < demands_.size(); ++demand) {
      outcome.offers.push_back(stopped_at_[demand] - demands_[demand].discount);
    }
    return outcome;
  }

 private:
  struct Account {
    long double owed;  // at the time `since`
    long double rate = 0;
    double since = 0;
    int payers = 0;
    bool paid = false;
  };

  void change_payers(Index site, int change, double weight, double now) {
    Account& account = accounts_[site];
    account.owed = std::max(0.0L, account.owed - account.rate * (now - account.since));
    account.since = now;
    account.payers += change;
    // Subtracting a heavy payer can wipe out a light one, who must still get there in the end.
    account.rate = account.payers == 0 ? 0 : std::max(account.rate + change * weight, 1e-300L);
    const auto due = static_cast<double>(std::min(now + account.owed / account.rate, 1e308L));
    timetable_.set(site, account.payers == 0 ? kInfinity : due);
    budget_.spend(50);
  }

  void reach(const Edge& edge) {
    if (stopped_at_[edge.demand] < kInfinity) return;
    if (accounts_[edge.site].paid) {
      stop(edge);
    } else {
      change_payers(edge.site, 1, demands_[edge.demand].weight, edge.time);
    }
  }

  void settle(Index site, double now) {
    accounts_[site].paid = true;
    timetable_.set(site, kInfinity);
    paid_sites_.push_back(site);
    for (Index demand = 0; demand < demands_.size(); ++demand) {
      if (stopped_at_[demand] == kInfinity && problem_.edge_time(demand, site) <= now) {
        stop({now, demand, static_cast<Index>(accounts_.size())});
      }
    }
    budget_.spend(3.0 * static_cast<double>(demands_.size()));
  }

  // The demand stops raising its offer. It has been paying along its edges before this one.
  void stop(const Edge& last) {
    stopped_at_[last.demand] = last.time;
    --bidding_;
    for (Index site = 0; site < accounts_.size(); ++site) {
      const Edge edge{problem_.edge_time(last.demand, site), last.demand, site};
      if (edge < last && !accounts_[site].paid) {
        change_payers(site, -1, demands_[last.demand].weight, last.time);
      }
    }
    budget_.spend(5.0 * static_cast<double>(accounts_.size()));
  }

  const PrimalDual& problem_;
  const Vector<Demand>& demands_;
  Budget& budget_;
  Vector<Account> accounts_;
  Timetable timetable_;
  Vector<double> stopped_at_;
  std::size_t bidding_;
  Vector<Index> paid_sites_;
};

PrimalDual::PrimalDual(const Costs& costs, const Vector<Demand>& demands, Budget& budget)
    : costs_(costs), demands_(demands) {
  edges_.reserve(demands.size() * costs.candidate_count());
  for (Index site = 0; site < costs.candidate_count(); ++site) {
    for (Index demand = 0; demand < demands.size(); ++demand) {
      edges_.push_back({edge_time(demand, site), demand, site});
    }
    budget.spend(100.0 * static_cast<double>(demands.size()));
  }
  sort_polling(edges_, budget.context());
}

double PrimalDual::edge_time(Index demand, Index site) const {
  return std::max(costs_.at(demands_[demand].client, site), demands_[demand].discount);
}

double PrimalDual::prohibitive_price() const {
  double weight = 0;
  for (const Demand& demand : demands_) weight += demand.weight;
  return 2 * weight * (edges_.back().time + 1);
}

PrimalDual::Outcome PrimalDual::run(double price, Budget& budget) const {
  Auction auction(*this, price, budget);
  auction.raise_offers();
  return auction.open_sites();
}

}  // namespace univclust::approx
