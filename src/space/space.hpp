#pragma once

#include <cstddef>
#include <numeric>
#include <optional>
#include <span>

#include "runtime/context.hpp"
#include "runtime/memory.hpp"
#include "space/lanes.hpp"

namespace univclust {

inline Vector<Index> first_indices(std::size_t count) {
  Vector<Index> indices(count);
  std::iota(indices.begin(), indices.end(), Index{0});
  return indices;
}

// Points of one dimension, stored one after another.
struct Points {
  std::size_t dimension = 2;
  Vector<double> values;

  std::size_t size() const { return values.size() / dimension; }
  std::span<const double> operator[](std::size_t point) const {
    return {values.data() + point * dimension, dimension};
  }
  Points gathered(std::span<const Index> members) const {
    Points some{dimension, {}};
    some.values.reserve(members.size() * dimension);
    for (const Index member : members) {
      some.values.insert(some.values.end(), (*this)[member].begin(), (*this)[member].end());
    }
    return some;
  }
};

// For each client, its nearest center and the distance to it.
struct Assignment {
  Vector<Index> center;
  Vector<double> distance;
};

// Distances between positions in a few dimensions.
struct Geometry {
  const Points* candidates;
  double unit;               // the distance of a straight gap of 1
  bool on_sphere;            // the points are unit vectors, and the distances arcs
  double reach = kInfinity;  // any larger distance counts as the space's ceiling
};

// The distances from clients to candidates: finite, not negative, and safe to read from any thread.
class Space {
 public:
  virtual ~Space() = default;

  virtual Index client_count() const = 0;
  virtual Index candidate_count() const = 0;
  virtual double distance(Index client, Index candidate) const = 0;
  // For a cost table this is the shortest way through one client, and takes a pass over them.
  virtual double candidate_distance(Index first, Index second) const = 0;
  // No distance is larger.
  virtual double distance_ceiling() const = 0;
  // About how much memory the distances take.
  virtual std::size_t bytes() const = 0;
  // How many coordinates the distances have, as far as merging clients is concerned.
  virtual std::size_t dimension() const { return 2; }
  // True only if every distance is a whole number.
  virtual bool whole_distances() const = 0;
  // Roughly the work, in Budget units, of one call of distance().
  virtual double distance_work() const = 0;

  // `centers` is sorted and not empty. Ties go to the lowest index.
  Assignment assign(std::span<const Index> centers, Context& context) const {
    return assign_some(first_indices(client_count()), centers, context);
  }
  // The same for the listed clients, in their order.
  virtual Assignment assign_some(std::span<const Index> clients, std::span<const Index> centers,
                                 Context& context) const = 0;
  // Roughly the work of assigning one client among this many centers.
  virtual double assign_work(std::size_t centers) const = 0;

  // rows[r] becomes the block's distances to candidates[r], equal to distance() up to rounding.
  virtual void distances(const Block& block, std::span<const Index> candidates,
                         std::span<Lanes> rows) const = 0;
  // `found` becomes a superset, without repeats, of the candidates that are nearer to some client
  // of the block than that client's radius.
  virtual void shortlist(const Block& block, const Lanes& radii, Vector<Index>& found) const = 0;

  // Where there is one, a sketch is the clients' own positions.
  virtual std::optional<Geometry> geometry() const { return std::nullopt; }
  // A few coordinates for each of these clients, such that those with like distances lie close
  // together.
  virtual Points sketch(std::span<const Index> clients, Context& context) const = 0;
  // For each client, or candidate, the first one known to have just the same distances.
  virtual Vector<Index> client_twins(Context& context) const = 0;
  virtual Vector<Index> candidate_twins(Context& context) const = 0;
};

}  // namespace univclust
