#include "regret/plan_search.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "median/service.hpp"

namespace univclust::regret {
namespace {

// Swap search on the highest total of any cut in the pool.
class PoolDescent {
 public:
  PoolDescent(Neighbours neighbours, Pool& pool, Sites start, Budget& budget)
      : neighbours_(std::move(neighbours)),
        pool_(pool),
        budget_(budget),
        service_(neighbours_.table(), std::move(start), budget) {
    take_stock();
  }

  double value() const { return ranking_.front().total; }
  const Sites& sites() const { return service_.open(); }

  // Looks at the sites from a random one on, and makes the first swap that helps.
  bool step(Random& random) {
    const Sites& sites = service_.table().sites;
    const std::size_t first = random.below(sites.size());
    for (std::size_t at = 0; at < sites.size() && !budget_.exhausted(); ++at) {
      const Index site = sites[(first + at) % sites.size()];
      if (service_.is_open(site)) continue;
      const std::optional<Index> slot = best_slot(site);
      if (!slot) continue;
      const double before = value();
      service_.swap(*slot, site, budget_);
      take_stock();
      return value() < before;
    }
    return false;
  }

 private:
  struct Standing {
    CutPointer cut;
    double total;
    Vector<double> loss;  // empty until a swap gets this far
  };
  struct Option {
    Index slot;
    double worst;
  };

  void take_stock() {
    const Vector<Pool::Score> scores = pool_.rank(service_.costs(), budget_);
    ranking_.resize(scores.size());
    for (std::size_t at = 0; at < scores.size(); ++at) {
      ranking_[at].cut = pool_.cuts()[scores[at].position];
      ranking_[at].total = scores[at].total;
      ranking_[at].loss.clear();
    }
    pool_.promote(scores.front().position);
    order_ = first_indices(ranking_.size());
  }

  // Nearly every swap falls to one of the first few cuts.
  std::optional<Index> best_slot(Index site) {
    const double limit = value() - 1e-9 * std::abs(value());
    options_.clear();
    for (Index slot = 0; slot < sites().size(); ++slot) options_.push_back({slot, -kInfinity});
    for (auto next = order_.begin(); next != order_.end(); ++next) {
      Standing& standing = ranking_[*next];
      const Term term = standing.cut->term(neighbours_.level());
      if (standing.loss.empty()) service_.losses(&term, standing.loss, budget_);
      const median::Opening& opening = service_.assess(site, &term, budget_);
      budget_.spend(20 + 2 * static_cast<double>(options_.size()));
      for (Option& option : options_) {
        const double change =
            standing.loss[option.slot] - opening.refund[option.slot] - opening.gain;
        option.worst = std::max(option.worst, standing.total + change);
      }
      std::erase_if(options_, [&](const Option& option) { return option.worst >= limit; });
      if (!options_.empty()) continue;
      if (next != order_.begin()) std::rotate(order_.begin() + 1, next, next + 1);
      return std::nullopt;
    }
    return std::ranges::min(options_, {}, &Option::worst).slot;
  }

  const Neighbours neighbours_;  // a copy keeps the table alive if the original grows
  Pool& pool_;
  Budget& budget_;
  median::Service service_;
  Vector<Standing> ranking_;
  Vector<Index> order_;
  Vector<Option> options_;
};

// Moves a few centers, mostly to sites that serve some of the same clients.
Sites kicked(const Table& table, Sites sites, Random& random) {
  for (std::size_t moves = 1 + random.below(3); moves > 0; --moves) {
    Index& site = sites[random.below(sites.size())];
    Index other = table.sites[random.below(table.sites.size())];
    const auto column = table.column(site);
    if (!column.empty() && random.below(2) == 0) {
      const std::uint32_t block = column[random.below(column.size())].block;
      const std::size_t length = table.row_count(block);
      const std::size_t near = std::min(length, 1 + table.sites.size() / sites.size());
      other = table.row_site[table.row_start[block] + random.below(near)];
    }
    if (std::ranges::find(sites, other) == sites.end()) site = other;
  }
  return sites;
}

}  // namespace

Contender challenge(Neighbours& neighbours, Pool& pool, Sites plan, double to_beat, Random& random,
                    Budget& budget) {
  std::ranges::sort(plan);
  const Field costs = neighbours.costs_to(plan, budget);
  Threat threat =
      attack(neighbours, costs, pool.likely_threat(costs, budget), {0, to_beat}, random, budget);
  if (threat.regret < to_beat) {
    const AttackEffort effort{thorough_patience(neighbours.level()), to_beat};
    threat = attack(neighbours, costs, std::move(threat), effort, random, budget);
  }
  pool.add(cut_of(neighbours, threat, budget));
  return {std::move(plan), std::move(threat)};
}

void search_plans(Neighbours& neighbours, Pool& pool, Contender& best, Random& random,
                  Budget& budget) {
  const Level& level = neighbours.level();
  const double patience = 0.5 * level.slots * (level.site_count() - level.slots);
  Sites current = best.sites;
  bool wandering = false;
  for (double idle = 0; idle < patience && best.threat.regret > 0 && !budget.exhausted(); ++idle) {
    const double to_beat = best.threat.regret * (1 - 1e-9);
    PoolDescent descent(neighbours, pool, current, budget);
    // The pool knows little of plans far from those it has seen, so stop at the first that passes.
    bool moving = true;
    const double aim = level.units.unroot(to_beat);
    while (moving && descent.value() >= aim) moving = descent.step(random);
    if (descent.value() < aim) {
      Contender found = challenge(neighbours, pool, descent.sites(), to_beat, random, budget);
      current = found.sites;
      // A challenge that the budget cut short says too little.
      if (found.threat.regret < to_beat && !budget.exhausted()) {
        best = std::move(found);
        idle = 0;
        wandering = false;
      } else if (!wandering) {
        current = best.sites;
      }
      continue;
    }
    wandering = true;
    current = kicked(neighbours.table(), best.sites, random);
  }
}

}  // namespace univclust::regret
