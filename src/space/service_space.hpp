#pragma once

#include <limits>
#include <memory>

#include "space/space.hpp"

namespace univclust {

// The distance of a pair that a cost table lacks, where clients may go unserved.
inline constexpr double kUnreachable = std::numeric_limits<double>::max();

// What a distance costs where clients may go unserved. The cost never falls as distance rises.
struct ServiceRule {
  double reach;          // a client is served up to this distance, and at it
  double unserved_cost;  // stands for any larger distance; at least `reach`, except in coverage
  bool coverage;         // a served client costs nothing

  bool serves(double distance) const { return distance <= reach; }
  double cost_of(double distance) const {
    return !serves(distance) ? unserved_cost : coverage ? 0 : distance;
  }
};

// A space whose distances are those costs. The engines take them for distances, and so need to know
// nothing of radii; their neighbour lists end at the reach.
class ServiceSpace final : public Space {
 public:
  ServiceSpace(std::shared_ptr<const Space> distances, const ServiceRule& rule)
      : inner_(std::move(distances)), rule_(rule) {}

  const ServiceRule& rule() const { return rule_; }
  const std::shared_ptr<const Space>& true_distances() const { return inner_; }
  // With true distances. Those at the reach are exactly what distance() gives, so that rounding
  // cannot serve a client in one place and not in another.
  Assignment nearest(std::span<const Index> clients, std::span<const Index> centers,
                     Context& context) const;

  Index client_count() const override { return inner_->client_count(); }
  Index candidate_count() const override { return inner_->candidate_count(); }
  double distance(Index client, Index candidate) const override {
    return rule_.cost_of(inner_->distance(client, candidate));
  }
  double candidate_distance(Index first, Index second) const override {
    return inner_->candidate_distance(first, second);
  }
  double distance_ceiling() const override { return rule_.cost_of(inner_->distance_ceiling()); }
  std::size_t bytes() const override { return inner_->bytes(); }
  std::size_t dimension() const override { return inner_->dimension(); }
  bool whole_distances() const override;
  double distance_work() const override { return inner_->distance_work() + 2; }
  double assign_work(std::size_t centers) const override { return inner_->assign_work(centers); }

  // Of centers that cost the same, it takes the nearest.
  Assignment assign_some(std::span<const Index> clients, std::span<const Index> centers,
                         Context& context) const override;
  void distances(const Block& block, std::span<const Index> candidates,
                 std::span<Lanes> rows) const override;
  void shortlist(const Block& block, const Lanes& radii, Vector<Index>& found) const override;

  std::optional<Geometry> geometry() const override;
  Points sketch(std::span<const Index> clients, Context& context) const override {
    return inner_->sketch(clients, context);
  }
  Vector<Index> client_twins(Context& context) const override {
    return inner_->client_twins(context);
  }
  Vector<Index> candidate_twins(Context& context) const override {
    return inner_->candidate_twins(context);
  }

 private:
  bool near_reach(double distance) const;

  std::shared_ptr<const Space> inner_;
  ServiceRule rule_;
};

}  // namespace univclust
