# An independent check, in R, of the numbers in a survlib delivery. Run it in its folder: Rscript check.R
#
# It starts from survlib's tables of subjects, so it checks the statistics and not how those tables were derived from
# the data files. Every estimate and test comes from R's own packages. Names and labels are only ever read as data.
#
# It reads   analyses.csv     the settings of each analysis, and the name of its table of subjects
#            columns.csv      what the columns of those tables stand for, with the levels of each factor
#            results.csv      a copy of the delivered numbers
# It writes  crosscheck.csv   each number that was checked, beside R's
#            not-checked.csv  each number that was not, and why
# It exits with 0 if all agree, 1 if any differs, and 2 if a package is missing.

KEY <- c("analysis", "method", "group", "term", "at", "statistic")
TOLERANCE <- 1e-6  # relative
invisible(compiler::enableJIT(0))  # compiling these short functions takes longer than running them

read_text <- function(file) read.csv(file, colClasses = "character", na.strings = character(), blank.lines.skip = FALSE)
analyses <- read_text("analyses.csv")
columns <- read_text("columns.csv")
results <- read_text("results.csv")

packages <- unique(as.character(unlist(strsplit(analyses$value[analyses$setting == "packages"], " "))))
for (package in packages) {
  if (!suppressMessages(requireNamespace(package, quietly = TRUE))) {
    message("R lacks the package ", package, ". Install it with: install.packages(\"", package, "\")")
    quit(status = 2)
  }
}

# Reading ---------------------------------------------------------------------------------------------------------

# An analysis's settings as a list. Those that are not text are numbers or TRUE and FALSE.
read_plan <- function(name) {
  own <- analyses[analyses$analysis == name, ]
  values <- lapply(split(own$value, own$setting), type.convert, as.is = TRUE)
  c(list(name = name, columns = columns[columns$analysis == name, ]), values)
}

# A column is a factor, whose first level is the reference, or else a number.
read_subjects <- function(plan, file = plan$subjects) {
  d <- read_text(file)
  for (column in setdiff(names(d), "id")) {
    about <- plan$columns[plan$columns$column == column & plan$columns$type == "factor", ]
    d[[column]] <- if (nrow(about)) factor(d[[column]], about$level) else as.numeric(d[[column]])
  }
  d
}

columns_of <- function(d, role) grep(paste0("^", role, "_"), names(d), value = TRUE)
name_of <- function(plan, column) plan$columns$name[match(column, plan$columns$column)]
compared_arms <- function(d) levels(d$arm)[-1]
in_arm <- function(d, arm) if (arm == "") d else d[d$arm == arm, ]  # "" stands for all arms, as in results.csv
with_strata <- function(d, stratified) {
  if (!stratified) d$stratum <- rep(1, nrow(d))
  d[!is.na(d$stratum), ]
}
every_group <- function(d) union("", levels(d$arm))
group_of_pair <- function(d, arm) if (nlevels(d$arm) > 2) arm else ""  # of a test of this arm and the reference
with_reference <- function(d, arm) {
  d$arm <- factor(d$arm, c(levels(d$arm)[1], arm))
  d[!is.na(d$arm), ]
}

# The delivery says which methods were run, and at which times.
delivered <- function(plan, method) results[results$analysis == plan$name & results$method == method, ]
was_run <- function(plan, method) nrow(delivered(plan, method)) > 0
methods_run <- function(plan, pattern) {
  grep(pattern, unique(results$method[results$analysis == plan$name]), value = TRUE)
}
times_of <- function(plan, method) sort(unique(as.numeric(delivered(plan, method)$at)))

# Recording -------------------------------------------------------------------------------------------------------

from_r <- list()      # R's numbers, named by their keys in results.csv
tolerances <- list()  # and how far each may differ
checks <- list()      # by kind of analysis: functions of its plan and its subjects, which record those numbers
why_not <- list()     # by kind of analysis: why R has no number, by a pattern for the method's name

add_check <- function(kind, check) checks[[kind]] <<- c(checks[[kind]], check)

# Note named statistics. NA means that R cannot estimate one, which agrees only with an empty value.
record <- function(plan, method, values, group = "", term = "", at = NA, tolerance = TOLERANCE) {
  values <- unlist(values)
  keys <- paste(plan$name, method, group, term, signif(at, 12), names(values), sep = "\r")
  from_r[[length(from_r) + 1]] <<- setNames(ifelse(is.finite(values), values, NA), keys)
  tolerances[[length(tolerances) + 1]] <<- rep(tolerance, length(values))
}

# The primary test, from each compared arm's z, which is positive for benefit. `all_arms` is the p of them all at once.
record_primary <- function(plan, d, z, all_arms = NULL, tolerance = TOLERANCE,
                           p = if (plan$sides == 1) pnorm(-z) else 2 * pnorm(-abs(z))) {
  holm <- holm_adjusted(p)
  for (i in seq_along(p)) {
    values <- c(z = z[[i]], p = p[[i]], p_holm = holm[[i]])
    record(plan, "primary", values, compared_arms(d)[i], plan$primary, tolerance = tolerance)
  }
  if (length(p) == 1 || plan$sides == 1 || is.null(all_arms)) all_arms <- sort(holm, na.last = TRUE)[[1]]
  record(plan, "primary", c(p = all_arms), term = plan$primary, tolerance = tolerance)
}

# Estimates and tests, in the form of results.csv -----------------------------------------------------------------

or_null <- function(fit) tryCatch(suppressWarnings(fit), error = function(e) NULL)  # as when there are no events
holm_adjusted <- function(p) unname(p.adjust(p, "holm", n = length(p)))

chi_square <- function(chi2 = NULL, df = 0) {
  if (!length(chi2) || !isTRUE(df > 0)) return(c(chi2 = NA, df = NA, p = NA))
  c(chi2 = max(chi2, 0), df = unname(df), p = unname(pchisq(chi2, df, lower.tail = FALSE)))
}

wald <- function(plan, estimate, se) {
  usable <- if (isTRUE(se > 0)) se else NA
  reach <- qnorm((1 + plan$confidence) / 2) * usable
  z <- estimate / usable
  list(estimate = estimate, se = se, lower = estimate - reach, upper = estimate + reach, z = z, p = 2 * pnorm(-abs(z)))
}

# A ratio, from its logarithm. `name` is that of the statistic which holds it.
ratio <- function(plan, coef, se, name = "hr") {
  log <- wald(plan, unname(coef), unname(se))
  values <- c(coef = log$estimate, se = log$se, z = log$z, p = log$p, lower = exp(log$lower), upper = exp(log$upper))
  c(values, setNames(exp(log$estimate), name))
}

# The model matrix of these columns, with the group and the term under which results.csv has each coefficient.
design <- function(plan, d, names) {
  terms <- lapply(names, function(name) if (is.factor(d[[name]])) levels(d[[name]])[-1] else name_of(plan, name))
  as_numbers <- function(values, own) if (is.factor(values)) outer(as.character(values), own, "==") else values
  x <- Map(as_numbers, d[names], terms)
  column <- rep(names, lengths(terms))
  list(x = unname(do.call(cbind, x)) + 0, column = column,
       group = ifelse(column == "arm", unlist(terms), ""), term = ifelse(column == "arm", "", unlist(terms)))
}

# A model's matrix, followed by the products of the arms and the levels of this column.
with_interaction <- function(model, column) {
  arms <- model$x[, model$column == "arm", drop = FALSE]
  cbind(model$x, do.call(cbind, lapply(which(model$column == column), function(j) arms * model$x[, j])))
}

# A model's coefficients. R reports an infinite one as large, with a vast standard error. Here it becomes NA, as do an
# aliased one and all those of a model that could not be fitted.
estimates <- function(x, coef = NULL, var = NULL) {
  nothing <- rep(NA, ncol(x))
  if (!length(coef) || !length(var)) return(list(coef = nothing, se = nothing, aliased = is.na(nothing)))
  se <- sqrt(diag(as.matrix(var)))
  finite <- is.finite(coef) & se > 0 & se * apply(x, 2, sd) < 100
  list(coef = ifelse(finite, coef, NA), se = ifelse(finite, se, NA), var = as.matrix(var), aliased = is.na(coef))
}

# Those of a generalised linear model whose last columns are x.
last_estimates <- function(x, fit, var = vcov(fit)) {
  if (is.null(fit)) return(estimates(x))
  own <- tail(seq_along(coef(fit)), ncol(x))
  estimates(x, unname(coef(fit)[own]), var[own, own])
}

joint_wald <- function(fit, among) {
  among <- among & !fit$aliased
  if (!any(among) || anyNA(fit$coef[among])) return(chi_square())
  chi_square(drop(fit$coef[among] %*% solve(fit$var[among, among], fit$coef[among])), sum(among))
}

# Each coefficient as a ratio, and the test of each factor. A model of two arms among more has its own `group`.
record_model <- function(plan, method, model, group = "", name = "hr", tolerance = TOLERANCE) {
  for (i in seq_along(model$term)) {
    values <- ratio(plan, model$fit$coef[i], model$fit$se[i], name)
    if (model$term[i] %in% c("wald", "score", "likelihood_ratio")) names(values)[4] <- "covariate_p"
    own_group <- if (model$column[i] == "arm") model$group[i] else group
    record(plan, method, values, own_group, model$term[i], tolerance = tolerance)
  }
  for (column in names(Filter(is.factor, model$d[setdiff(model$column, "arm")]))) {
    test <- joint_wald(model$fit, model$column == column)
    record(plan, method, test, group, name_of(plan, column), tolerance = tolerance)
  }
}
