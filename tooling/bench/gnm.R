# Times one fit by gnm. Usage: Rscript gnm.R m7|m1 CELLS.csv REPEATS
# Each model eliminates the factor with which gnm is quickest: M7 the cohort, and Lee-Carter the age.
# Prints the median seconds and the deviance, by which the caller checks that it is the same fit.
suppressMessages(library(gnm))
words <- commandArgs(trailingOnly = TRUE)
cells <- read.csv(words[2])
cells$x <- factor(cells$age)
cells$t <- factor(cells$year)
cells$c <- factor(cells$year - cells$age)
cells$linear <- cells$age - mean(cells$age)
cells$square <- cells$linear^2 - mean(cells$linear^2)
cells$lives <- cells$exposure + cells$deaths / 2

fit <- switch(words[1],
  m7 = function() {
    gnm(deaths / lives ~ -1 + t + t:linear + t:square, eliminate = c,
        weights = lives, family = binomial, data = cells, verbose = FALSE)
  },
  m1 = function() {
    gnm(deaths ~ -1 + offset(log(exposure)) + Mult(x, t), eliminate = x,
        family = poisson, data = cells, verbose = FALSE)
  }
)

# gnm starts a product of effects at random. The first fit warms R up and is not counted.
set.seed(1)
result <- suppressWarnings(fit())
seconds <- replicate(as.integer(words[3]), system.time(suppressWarnings(fit()))[["elapsed"]])
cat(median(seconds), format(deviance(result), digits = 12), "\n")
