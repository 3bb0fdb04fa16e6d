#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "runtime/error.hpp"
#include "runtime/random.hpp"
#include "space/coordinates.hpp"
#include "space/cost_table.hpp"
#include "space/grouping.hpp"

namespace univclust::test {
namespace {

class Spaces : public testing::Test {
 protected:
  // A coarse grid, so that ties and coincident points are common.
  Points grid_points(std::size_t count, std::size_t dimension, double step) {
    Points points{dimension, Vector<double>(count * dimension)};
    for (double& value : points.values) value = step * (static_cast<double>(random.below(13)) - 6);
    return points;
  }

  std::unique_ptr<Space> table(std::size_t one_row_in) {
    CostTableBuilder builder(70, 300, context);
    for (Index pair = 0; pair < 70 * 300; ++pair) {
      if (random.below(one_row_in) != 0) continue;
      builder.add(pair / 300, pair % 300, static_cast<double>(random.below(30)));
    }
    EXPECT_FALSE(builder.finish_rows());
    // Some listed costs lie above the missing one.
    return std::move(builder).build(20);
  }

  std::vector<std::unique_ptr<Space>> every_kind() {
    std::vector<std::unique_ptr<Space>> spaces;
    for (const std::size_t dimension : {1, 2, 3, 5, 20}) {
      spaces.push_back(make_euclidean_space(grid_points(70, dimension, 0.1),
                                            grid_points(300, dimension, 0.1), context));
    }
    spaces.push_back(make_earth_space(grid_points(70, 2, 15), grid_points(300, 2, 15), context));
    spaces.push_back(table(1));
    spaces.push_back(table(100));
    return spaces;
  }

  double on_earth(double lon1, double lat1, double lon2, double lat2) {
    return make_earth_space({2, {lon1, lat1}}, {2, {lon2, lat2}}, context)->distance(0, 0);
  }

  Host host;
  Context context{host, {.threads = 2}};
  Random random{1};
};

TEST_F(Spaces, EarthDistancesAreGreatCircles) {
  constexpr double kDegree = kEarthRadius * std::numbers::pi / 180;
  EXPECT_NEAR(on_earth(179.5, 0, -179.5, 0), kDegree, 1e-6);
  EXPECT_NEAR(on_earth(10, 89, -170, 89), 2 * kDegree, 1e-6);
  EXPECT_NEAR(on_earth(0, 0, 179.999999, 0), 179.999999 * kDegree, 1e-6);
  EXPECT_NEAR(on_earth(7, 50, 7, 50.0000001), 1e-7 * kDegree, 1e-8);
  EXPECT_EQ(on_earth(350, 20, -10, 20), 0);
  EXPECT_EQ(on_earth(180, 20, -180, 20), 0);
  EXPECT_EQ(on_earth(10, 90, 120, 90), 0);
}

TEST_F(Spaces, ExtremeCoordinatesKeepTheirDistances) {
  for (const double unit : {1e-250, 1.0, 1e250}) {
    const auto space = make_euclidean_space({2, {0, 0}}, {2, {3 * unit, 4 * unit}}, context);
    EXPECT_DOUBLE_EQ(space->distance(0, 0), 5 * unit);
  }
  EXPECT_THROW(make_euclidean_space({1, {-1.7e308}}, {1, {1.7e308}}, context), Error);
}

TEST_F(Spaces, ParallelAssignmentTakesTheNearestCenterAndTheLowestOnATie) {
  for (const auto& space : every_kind()) {
    for (const Index stride : {1, 2, 40}) {
      Vector<Index> centers;
      for (Index candidate = 0; candidate < 300; candidate += stride) centers.push_back(candidate);
      const Assignment found = space->assign(centers, context);
      for (Index client = 0; client < 70; ++client) {
        const Index nearest = std::ranges::min(
            centers, {}, [&](Index center) { return space->distance(client, center); });
        const double distance = space->distance(client, nearest);
        EXPECT_NEAR(found.distance[client], distance, 1e-14 * distance);
        if (found.distance[client] == distance && space->distance_ceiling() < 1e6) {
          EXPECT_EQ(found.center[client], nearest);
        }
      }
    }
  }
}

TEST_F(Spaces, RowsMatchSingleDistancesAndShortlistsMissNothing) {
  const Vector<Index> clients = first_indices(70);
  const Vector<Index> candidates = first_indices(300);
  for (const auto& space : every_kind()) {
    for (std::size_t first = 0; first < clients.size(); first += kLanes) {
      const Block block = block_at(clients, first);
      Vector<Lanes> rows(candidates.size());
      space->distances(block, candidates, rows);
      Lanes radii;
      for (double& radius : radii) {
        radius = random.unit() * space->distance_ceiling() * static_cast<double>(first) / 64;
      }
      Vector<Index> found;
      space->shortlist(block, radii, found);
      const std::set<Index> listed(found.begin(), found.end());
      EXPECT_EQ(listed.size(), found.size());
      for (const Index candidate : candidates) {
        for (std::size_t lane = 0; lane < kLanes; ++lane) {
          const double distance = space->distance(block[lane], candidate);
          ASSERT_NEAR(rows[candidate][lane], distance, 1e-14 * distance);
          ASSERT_LE(distance, space->distance_ceiling());
          ASSERT_TRUE(distance >= radii[lane] || listed.contains(candidate));
        }
      }
    }
  }
}

TEST_F(Spaces, TwinsAreTheFirstEqualPoints) {
  const auto space =
      make_euclidean_space({2, {1, 2, 0, 0, 1, 2, -0.0, 0, 2, 1}}, {2, {0, 0}}, context);
  EXPECT_EQ(space->client_twins(context), (Vector<Index>{0, 1, 0, 1, 4}));
}

TEST_F(Spaces, ClientsWithEqualCostsAreTwins) {
  for (const Index candidates : {2, 2000}) {
    CostTableBuilder builder(4, candidates, context);
    builder.add(0, 1, 5);
    builder.add(1, 0, 5);
    builder.add(2, 1, 5);
    builder.add(3, 1, 6);
    builder.finish_rows();
    EXPECT_EQ(std::move(builder).build(9)->client_twins(context), (Vector<Index>{0, 1, 0, 3}));
  }
}

// With 2 candidates the builder holds a matrix, and with 2,000 it holds lists.
TEST_F(Spaces, ACostTableReportsItsFirstConflictAndItsGaps) {
  for (const Index candidates : {2, 2000}) {
    CostTableBuilder builder(3, candidates, context);
    builder.add(2, 1, 5);
    builder.add(2, 1, 6);
    builder.add(1, 0, 9);
    builder.add(1, 0, 7);
    builder.add(0, 0, 1);
    builder.add(0, 0, 1);
    builder.add(0, 1, kInfinity);
    builder.default_to_zero(0, 1);
    builder.default_to_zero(1, 1);
    const auto conflict = builder.finish_rows().value_or(CostTableBuilder::Conflict{});
    EXPECT_EQ(
        std::tuple(conflict.client, conflict.candidate, conflict.lower_cost, conflict.higher_cost),
        std::tuple(1, 0, 7, 9));
    const auto gaps = builder.gaps().value_or(CostTableBuilder::Gaps{});
    EXPECT_EQ(std::tuple(gaps.count, gaps.first_client, gaps.first_candidate),
              std::tuple(3 * candidates - 4, 0, 1));
    const auto space = std::move(builder).build(99);
    EXPECT_EQ(space->distance(0, 1), 99);
    EXPECT_EQ(space->distance(1, 1), 0);
  }
}

TEST_F(Spaces, BlocksAndGroupsFollowClusters) {
  Points points{2, {}};
  for (std::size_t point = 0; point < 4 * kLanes; ++point) {
    points.values.push_back(100.0 * static_cast<double>(point % 4) + random.unit());
    points.values.push_back(random.unit());
  }
  const Vector<Index> order = block_order(points, first_indices(points.size()), context);
  EXPECT_TRUE(std::ranges::is_permutation(order, first_indices(points.size())));
  for (std::size_t at = 0; at < order.size(); ++at) EXPECT_EQ(order[at] % 4, at / kLanes);

  const Groups groups = group_points(points, Vector<double>(points.size(), 1), 4, false, context);
  ASSERT_EQ(groups.representative.size(), 4);
  for (Index point = 0; point < points.size(); ++point) {
    EXPECT_EQ(groups.representative[groups.group_of[point]] % 4, point % 4);
  }
}

}  // namespace
}  // namespace univclust::test
