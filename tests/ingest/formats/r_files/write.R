# Writes the files of this folder: Rscript write.R, in a UTF-8 locale.
trial <- data.frame(
  id = c("c", "a", "b"),
  arm = factor(c("témoin", "léčba", "léčba"), levels = c("unused", "témoin", "léčba")),
  time = c(1.5, 20, 3),
  event = c(1L, 0L, 1L)
)
for (packing in c("gzip", "bzip2", "xz")) saveRDS(trial, paste0(packing, ".rds"), compress = packing)
saveRDS(trial, "plain.rds", compress = FALSE)
saveRDS(trial, "ascii.rds", ascii = TRUE)
saveRDS(trial, "version2.rds", version = 2)
writeBin(serialize(trial, NULL, xdr = FALSE), "native.rds")
saveRDS(structure(trial, class = c("tbl_df", "tbl", "data.frame")), "tibble.rds")
saveRDS(data.frame(trial, row.names = c("x", "y", "z")), "row_names.rds")
saveRDS(rbind(trial, trial)[c(4, 2, 6), ], "subset.rds")

other <- data.frame(id = 1:4, weight = c(60, 70, 80, 90))
later <- transform(trial, time = time + 100)
halve <- compiler::cmpfun(function(x) x / 2)
fit <- survival::survfit(survival::Surv(time, event) ~ 1, trial)
save(other, halve, trial, fit, file = "workspace.RData")
save(trial, later, file = "two.RData", compress = "xz")
saveRDS(list(other = other, trial = trial), "list.rds")
saveRDS(as.matrix(other), "matrix.rds")

labelled <- function(x, ...) {
  structure(x, ..., class = c("haven_labelled", "vctrs_vctr", typeof(x)))
}
types <- data.frame(
  sequence = 1:3,
  real = c(0.5, NA, NaN),
  whole = c(7L, NA, -1L),
  truth = c(TRUE, NA, FALSE),
  text = c("NA", NA, ""),
  latin1 = iconv(c("é", "è", NA), "UTF-8", "latin1"),
  deferred = as.character(c(10L, NA, 100000L)),
  deferred_real = as.character(c(0.1 + 0.2, NA, 2)),
  sorted = sort(c(3, 1, 2)),
  sorted_factor = sort(factor(c("b", "a", "b"))),
  zero_one = factor(c(1, NA, 0)),
  ordered = ordered(c("high", "low", NA), c("low", "high")),
  date = as.Date(c("2011-02-17", NA, "1969-12-31")),
  whole_date = structure(c(15022L, NA, -1L), class = c("IDate", "Date")),
  moment = as.POSIXct(c("2011-02-17 00:30", NA, "2011-07-01 00:00"), tz = "Europe/Prague"),
  no_zone = .POSIXct(c(1297897200, NA, 1309471200), tz = ""),
  weeks = as.difftime(c(1, NA, 0.5), units = "weeks"),
  hours = as.difftime(c(36, NA, 24), units = "hours")
)
types$coded <- labelled(c(1, 2, 9), labels = c(Alive = 1, Dead = 2), label = "Vital status", na_values = 9)
types$lettered <- labelled(c("F", "M", NA), labels = c(Female = "F", Male = "M"))
types$surv <- survival::Surv(1:3, c(1, 0, 1))
types$listed <- list(1, 2:3, "a")
types$complex <- c(1i, 2, 3)
types$broken_down <- as.POSIXlt(types$moment)
types$with_units <- structure(c(1, 2, 3), class = "units")
saveRDS(types, "types.rds")
