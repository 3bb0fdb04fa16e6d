# Times FasterPAM, distances included, and prints its medoids: Rscript fasterpam.R points.csv k
library(cluster)
arguments <- commandArgs(trailingOnly = TRUE)
points <- as.matrix(read.csv(arguments[1]))
set.seed(1)
seconds <- system.time(
  fit <- pam(points, as.integer(arguments[2]), variant = "faster", keep.diss = FALSE)
)[["elapsed"]]
cat(sprintf('{"seconds": %f, "plan": [%s]}\n', seconds, paste(fit$id.med, collapse = ", ")))
