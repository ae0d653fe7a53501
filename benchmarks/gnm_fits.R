# Prints: model, seconds, log-likelihood, converged. Called by against_gnm.py.
suppressMessages(library(gnm))
set.seed(1)
cells <- read.csv(commandArgs(TRUE)[1])
cells <- transform(cells, x = factor(age), t = factor(year), born = year - age)

timed <- function(name, fit, before = 0) {
  seconds <- system.time(force(fit))[["elapsed"]] + before
  expected <- fitted(fit)
  loglik <- sum(fit$y * log(expected) - expected - lgamma(fit$y + 1))
  cat(name, seconds, sprintf("%.4f", loglik), fit$converged, "\n")
  list(fit = fit, seconds = seconds)
}

lc <- timed("lc", gnm(deaths ~ -1 + x + Mult(x, t), offset = log(exposure), family = poisson,
                      data = cells, verbose = FALSE))
kept <- subset(cells, born >= min(born) + 3 & born <= max(born) - 3)
kept$c <- factor(kept$born)
ages <- nlevels(kept$x)
cohorts <- nlevels(kept$c)
a <- coef(lc$fit)[1:ages]
b <- coef(lc$fit)[ages + 1:ages]
k <- coef(lc$fit)[-(1:(2 * ages))]
bk <- c(b / sum(b), (k - mean(k)) * sum(b))
a <- a + b * mean(k)

invisible(timed("rh1", gnm(deaths ~ -1 + x + Mult(x, t) + c, offset = log(exposure),
                           family = poisson, data = kept, verbose = FALSE,
                           start = c(a, bk, rep(0, cohorts - 1))), lc$seconds))
invisible(timed("rh2", gnm(deaths ~ -1 + x + Mult(x, t) + Mult(x, c),
                           offset = log(exposure), family = poisson, data = kept, verbose = FALSE,
                           start = c(a, bk, rep(1, ages), rep(0, cohorts))), lc$seconds))
