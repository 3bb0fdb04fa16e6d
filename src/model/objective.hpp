#pragma once

namespace univclust {

// kmedian is {sum, 1}, lp_power {sum, p}, kmeans {norm, 2}, lp {norm, p} and kcenter {maximum}.
struct Objective {
  enum class Form { sum, norm, maximum };

  Form form = Form::sum;
  double p = 1;

  // Whether the cost is a p-th root of a sum and not the sum itself.
  bool takes_root() const { return form == Form::norm && p != 1; }
};

enum class Method { automatic, exact, approx };

}  // namespace univclust
