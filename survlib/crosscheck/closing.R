# The comparison --------------------------------------------------------------------------------------------------

for (name in unique(analyses$analysis)) {
  plan <- read_plan(name)
  subjects <- if (!is.null(plan$subjects)) read_subjects(plan)
  for (check in checks[[plan$kind]]) check(plan, subjects)
  if (!is.null(plan$spending)) check_boundaries(plan)
}

keys <- with(results, paste(analysis, method, group, term, signif(as.numeric(at), 12), statistic, sep = "\r"))
found <- match(keys, names(unlist(from_r)))
value <- suppressWarnings(as.numeric(results$value))
r_value <- as.numeric(unlist(from_r))[found]
near_zero <- ifelse(grepl("(^|_)p($|_)|spent", results$statistic), 0.001, 0.1)  # below which a tolerance is absolute
allowed <- as.numeric(unlist(tolerances))[found] * pmax(abs(r_value), near_zero)
agrees <- (abs(value - r_value) <= allowed) %in% TRUE | (results$value == "" & is.na(r_value))

# In these two situations R gives a number that the data do not support, and survlib leaves the value empty.
withheld <- results$value == "" & grepl("^The risk set empties|^This level cannot be compared", results$note)
checked <- !is.na(found) & !withheld
write.csv(cbind(results[c(KEY, "value")], r_value, agrees)[checked, ], "crosscheck.csv", row.names = FALSE, na = "")

why <- function(analysis, method, statistic) {
  kind <- analyses$value[analyses$analysis == analysis & analyses$setting == "kind"]
  of_a_test <- grepl("^(primary|non_inferiority|superiority)", method)
  if (method == "testing" || (of_a_test && statistic %in% c("threshold", "significant", "limit"))) {
    return("It follows from the p-values by the plan's rules for alpha, which R's own packages do not apply.")
  }
  if (!length(kind)) return("It is a simulation, and R would draw other random numbers.")
  if (kind == "unknown") return("R's own packages have nothing for this kind of endpoint.")
  if (method == "primary" && statistic %in% c("z", "p")) return("R's own packages do not have this primary test.")
  if (method == "monitoring" && statistic %in% c("boundary", "spent", "nominal_p", "final_boundary")) {
    return("rpact cannot place this boundary: the look spends almost nothing, or the plan is amended or too long.")
  }
  if (method %in% c("monitoring", "sequential_estimate", "next_look")) {
    return("Of the looks, only the boundaries and the alpha spent are computed again.")
  }
  reasons <- c(why_not[[kind]], "." = "It is a working or a supporting number, and not one of the main results.")
  reasons[vapply(names(reasons), grepl, TRUE, x = method)][[1]]
}
skipped <- results[!checked, KEY]
skipped$why <- as.character(mapply(why, skipped$analysis, skipped$method, skipped$statistic))
skipped$why[withheld[!checked]] <- "survlib leaves it empty, and says why, where R carries on regardless."
write.csv(skipped, "not-checked.csv", row.names = FALSE)

versions <- vapply(packages, function(package) paste(package, packageVersion(package)), "")
cat(paste(c(R.version.string, versions), collapse = ", "), "\n", sep = "")
cat("The check starts from survlib's tables of subjects: it does not check how they were derived from the data.\n")
if (nrow(skipped)) cat("Not checked, and listed in not-checked.csv:", nrow(skipped), "numbers.\n")
for (reason in unique(skipped$why)) {
  methods <- paste(unique(skipped$method[skipped$why == reason]), collapse = ", ")
  writeLines(strwrap(paste0(methods, ": ", reason), 110, indent = 2, exdent = 4))
}

differing <- which(checked & !agrees)
for (i in head(differing, 20)) {
  cat("Differs: ", paste(results[i, KEY], collapse = ","), ": survlib ", value[i], ", R ", r_value[i], "\n", sep = "")
}
cat(sum(checked & agrees), "of", sum(checked), "numbers agree with R.\n")

# The copy that was checked must still be the delivery's, if the folder stands in one.
replaced <- file.exists("../results.csv") && tools::md5sum("../results.csv") != tools::md5sum("results.csv")
if (replaced) cat("The delivery's results.csv has changed since this folder was written: write it again.\n")
quit(status = as.integer(length(differing) > 0 || replaced))
