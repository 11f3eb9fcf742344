# Times survival::pyears on a file of records. Usage: Rscript pyears.R RECORDS.csv REPEATS
# Prints the median seconds, the deaths and the years lived, by which the caller checks the result.
suppressMessages(library(survival))
words <- commandArgs(trailingOnly = TRUE)
lives <- read.csv(words[1], na.strings = "", colClasses = c("NULL", rep("character", 5), rep("NULL", 7)))
day <- function(text) {
  dates <- unique(text)
  as.numeric(as.Date(dates))[match(text, dates)]
}
entry <- day(lives$entry)
end <- pmin(day(lives$exit), day(lives$death), day("2025-01-01"), na.rm = TRUE)
spells <- data.frame(time = end - entry, died = !is.na(lives$death), sex = factor(lives$sex),
                     age = entry - day(lives$birth), entry = entry)
rm(lives)
newYears <- day(paste0(2015:2025, "-01-01"))

count <- function() {
  pyears(Surv(time, died) ~ sex + tcut(age, 0:123 * 365.25) + tcut(entry, newYears), data = spells)
}

# The first count warms R up and is not timed.
result <- suppressWarnings(count())
seconds <- replicate(as.integer(words[2]), system.time(suppressWarnings(count()))[["elapsed"]])
cat(median(seconds), sum(result$event), format(sum(result$pyears), digits = 12), "\n")
