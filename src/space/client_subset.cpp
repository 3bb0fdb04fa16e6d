#include "space/client_subset.hpp"

#include <utility>

namespace univclust {
namespace {

class ClientSubset final : public Space {
 public:
  ClientSubset(std::shared_ptr<const Space> whole, std::span<const Index> clients)
      : whole_(std::move(whole)), clients_(clients.begin(), clients.end()) {}

  Index client_count() const override { return static_cast<Index>(clients_.size()); }
  Index candidate_count() const override { return whole_->candidate_count(); }
  double distance(Index client, Index candidate) const override {
    return whole_->distance(clients_[client], candidate);
  }
  double candidate_distance(Index first, Index second) const override {
    return whole_->candidate_distance(first, second);
  }
  double distance_ceiling() const override { return whole_->distance_ceiling(); }
  std::size_t bytes() const override { return whole_->bytes(); }
  std::size_t dimension() const override { return whole_->dimension(); }
  bool whole_distances() const override { return whole_->whole_distances(); }
  double distance_work() const override { return whole_->distance_work(); }
  double assign_work(std::size_t centers) const override { return whole_->assign_work(centers); }

  Assignment assign_some(std::span<const Index> clients, std::span<const Index> centers,
                         Context& context) const override {
    return whole_->assign_some(in_whole(clients), centers, context);
  }
  void distances(const Block& block, std::span<const Index> candidates,
                 std::span<Lanes> rows) const override {
    whole_->distances(block_in_whole(block), candidates, rows);
  }
  void shortlist(const Block& block, const Lanes& radii, Vector<Index>& found) const override {
    whole_->shortlist(block_in_whole(block), radii, found);
  }

  std::optional<Geometry> geometry() const override { return whole_->geometry(); }
  Points sketch(std::span<const Index> clients, Context& context) const override {
    return whole_->sketch(in_whole(clients), context);
  }
  // Finding twins would take a pass over the whole space.
  Vector<Index> client_twins(Context& /*context*/) const override {
    return first_indices(clients_.size());
  }
  Vector<Index> candidate_twins(Context& context) const override {
    return whole_->candidate_twins(context);
  }

 private:
  Vector<Index> in_whole(std::span<const Index> clients) const {
    Vector<Index> numbers(clients.size());
    for (std::size_t at = 0; at < clients.size(); ++at) numbers[at] = clients_[clients[at]];
    return numbers;
  }
  Block block_in_whole(Block block) const {
    for (Index& client : block) client = clients_[client];
    return block;
  }

  std::shared_ptr<const Space> whole_;
  Vector<Index> clients_;
};

}  // namespace

std::shared_ptr<const Space> client_subset(std::shared_ptr<const Space> whole,
                                           std::span<const Index> clients) {
  return std::make_shared<ClientSubset>(std::move(whole), clients);
}

}  // namespace univclust
