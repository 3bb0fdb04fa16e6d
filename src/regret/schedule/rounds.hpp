#pragma once

#include <functional>

#include "regret/schedule/job.hpp"

namespace univclust::regret {

struct StageWork {
  double size;       // in rows: the most that the level's lists were meant to have
  double work;       // the rounds add up to this, unless they stop paying
  double most_work;  // and go on up to this while the job's aims are not met
};

// Enters the stage, runs rounds while `going`, and leaves. Returns whether more rounds could help.
bool run_rounds(Job& job, const Stage& stage, const StageWork& allowed,
                const std::function<bool()>& going, Budget& budget);

// In rows, with what each block costs besides.
double table_size(const Level& level, const Neighbours::Size& rows);

}  // namespace univclust::regret
