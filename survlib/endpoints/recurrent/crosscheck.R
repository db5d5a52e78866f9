# Repeated events: survival and MASS ------------------------------------------------------------------------------
#
# The file of events has start-stop rows. One that starts at -1 includes time 0.

library(survival)

with_counts <- function(d, rows) {
  d$count <- as.vector(rowsum(rows$event, rows$subject))
  d$exposure <- as.vector(rowsum(rows$stop - pmax(rows$start, 0), rows$subject))
  d
}

# Lin, Wei, Yang and Ying's model is Andersen and Gill's, with the sandwich variance by subject.
lwyy <- function(plan, d, rows, x) {
  rows <- rows[rows$subject %in% d$subject & rows$stop > rows$start, ]
  place <- match(rows$subject, d$subject)
  fit <- or_null(coxph(Surv(start, stop, event) ~ x[place, ] + strata(d$stratum[place]), rows, cluster = subject,
                       ties = plan$ties, iter.max = 100))
  if (is.null(fit) || !any(rows$event == 1)) return(estimates(x))
  bounded <- !is.na(estimates(x, unname(fit$coefficients), fit$naive.var)$coef) | is.na(fit$coefficients)
  estimates(x, ifelse(bounded, unname(fit$coefficients), Inf), fit$var)
}

# glm.nb's standard errors take the dispersion as known. SAS's are from the curvature of the whole likelihood.
negative_binomial <- function(plan, d, x) {
  terms <- cbind(outer(d$stratum, unique(d$stratum), "==") + 0, x)
  formula <- d$count ~ 0 + terms + offset(log(d$exposure))
  control <- glm.control(epsilon = 1e-12, maxit = 100)
  fit <- or_null(MASS::glm.nb(formula, control = control))
  if (is.null(fit) || fit$theta > 1e4) fit <- or_null(MASS::glm.nb(formula, control = control, init.theta = 1))
  if (is.null(fit) || fit$theta > 1e4) {
    return(c(last_estimates(x, or_null(glm(formula, poisson, control = control))), dispersion = 0))
  }
  var <- diag(NA, ncol(terms))
  var[!is.na(coef(fit)), !is.na(coef(fit))] <- vcov(fit)
  used <- which(diag(var) < 1e4)
  if (plan$conventions == "sas" && length(used)) {
    deviance_at <- function(step) {
      mean <- fitted(fit) * exp(drop(terms[, used, drop = FALSE] %*% step[-1]))
      -sum(dnbinom(d$count, size = fit$theta * exp(step[1]), mu = mean, log = TRUE))
    }
    steps <- c(1e-3, 0.01 * sqrt(diag(var))[used])
    var[used, used] <- solve(optimHess(0 * steps, deviance_at, control = list(ndeps = steps)))[-1, -1]
  }
  c(last_estimates(x, fit, var), dispersion = 1 / fit$theta)
}

rate_model <- function(plan, d, rows, method, columns = "arm") {
  d <- with_strata(d[complete.cases(d[columns]), ], grepl("stratified|adjusted", method))
  if (!startsWith(method, "lwyy")) d <- d[d$exposure > 0, ]
  model <- design(plan, d, columns)
  fit <- if (startsWith(method, "lwyy")) lwyy(plan, d, rows, model$x) else negative_binomial(plan, d, model$x)
  c(model, list(d = d, fit = fit))
}
tolerance_of <- function(method) if (startsWith(method, "lwyy")) TOLERANCE else 1e-3  # glm.nb stops early

check_rates <- function(plan, d, rows) {
  for (arm in every_group(d)) {
    own <- in_arm(d, arm)
    counts <- c(n = nrow(own), events = sum(own$count), with_event = sum(own$count > 0), most_events = max(own$count))
    record(plan, "subjects", c(counts, terminal = sum(own$terminal)), arm)
    years <- sum(own$exposure) * plan$years_in_unit
    record(plan, "event_rate", c(counts["events"], person_time = years, rate = 100 * sum(own$count) / years), arm)
    numbers <- times_of(plan, "event_counts")
    for (at in numbers) record(plan, "event_counts", c(n = sum(pmin(own$count, max(numbers)) == at)), arm, at = at)

    # Without terminal events, the mean count is the Nelson-Aalen curve with its robust standard error.
    if (any(own$terminal == 1)) next
    periods <- rows[rows$subject %in% own$subject & rows$stop > rows$start, ]
    curve <- survfit(Surv(start, stop, event) ~ 1, periods, id = subject, robust = TRUE)
    for (at in times_of(plan, "mean_count")) if (at <= max(curve$time)) {
      step <- 1 + findInterval(at * (1 + 1e-8), curve$time)
      record(plan, "mean_count", c(estimate = c(0, curve$cumhaz)[step], se = c(0, curve$std.chaz)[step]), arm, at = at)
    }
  }
}

check_rate_ratios <- function(plan, d, rows) {
  for (method in methods_run(plan, "^(lwyy|negative_binomial)(_stratified|_adjusted)?$")) {
    columns <- c("arm", if (grepl("adjusted", method)) columns_of(d, "covariate"))
    z <- sapply(compared_arms(d), function(arm) {
      model <- rate_model(plan, with_reference(d, arm), rows, method, columns)
      record_model(plan, method, model, group_of_pair(d, arm), tolerance = tolerance_of(method))
      size <- c(n = nrow(model$d), events = sum(model$d$count), dispersion = model$fit$dispersion)
      record(plan, method, size, group_of_pair(d, arm), tolerance = tolerance_of(method))
      plan$benefit * (log(plan$margin) - model$fit$coef[1]) / model$fit$se[1]
    })
    if (method == plan$model && length(z)) record_primary(plan, d, z, tolerance = tolerance_of(method))
  }
}

check_rate_subgroups <- function(plan, d, rows, method, column) {
  for (level in levels(d[[column]])) for (arm in levels(d$arm)) {
    within <- d[d[[column]] %in% level, ]
    own <- in_arm(within, arm)
    rate <- 100 * sum(own$count) / sum(own$exposure) / plan$years_in_unit
    record(plan, method, c(n = nrow(own), events = sum(own$count), rate = rate), arm, level)
    if (!arm %in% compared_arms(d)) next
    fit <- rate_model(plan, with_reference(within, arm), rows, method)$fit
    record(plan, method, ratio(plan, fit$coef, fit$se), arm, level, tolerance = tolerance_of(method))
  }
  if (nlevels(d$arm) == 1 || nlevels(d[[column]]) == 1) return()
  main <- rate_model(plan, d, rows, method, c("arm", column))
  x <- with_interaction(main, column)
  full <- if (startsWith(method, "lwyy")) lwyy(plan, main$d, rows, x) else negative_binomial(plan, main$d, x)
  test <- joint_wald(full, seq_len(ncol(x)) > ncol(main$x))
  record(plan, method, test, term = name_of(plan, column), tolerance = tolerance_of(method))
}

add_check("recurrent", function(plan, d) {
  rows <- read_subjects(plan, plan$events)
  d <- with_counts(d, rows)
  check_rates(plan, d, rows)
  check_rate_ratios(plan, d, rows)
  d$end <- as.vector(tapply(rows$stop, rows$subject, max))
  for (arm in if (was_run(plan, "terminal")) compared_arms(d)) {
    pair <- with_reference(d, arm)
    fit <- or_null(coxph(Surv(end, terminal) ~ arm, pair, ties = "breslow", iter.max = 100))
    found <- estimates(design(plan, pair, "arm")$x, unname(fit$coefficients), fit$var)
    record(plan, "terminal", ratio(plan, found$coef, found$se), arm)
  }
  for (method in methods_run(plan, "_subgroup$")) for (column in columns_of(d, "subgroup")) {
    check_rate_subgroups(plan, d, rows, method, column)
  }
})

why_not$recurrent <- c(
  "^mean_count" = "survival gives no limits for it, and does not allow for terminal events.",
  "^event_rate" = "R's own packages give no robust limits for a rate."
)
