# Times to an event, by arm: survival -----------------------------------------------------------------------------
#
# `event` is 1 for the event and `competing` is 1 for a competing event. A subject with an `entry` is at risk only
# after it. An interval-censored event lies between `left` and `right`. Times are in the unit that the report shows.

library(survival)

outcome <- function(d) if (is.null(d$entry)) Surv(d$time, d$event) else Surv(d$entry, d$time, d$event)
status <- function(d) d$event + 2 * d$competing
curve_of <- function(plan, y) survfit(y ~ 1, conf.int = plan$confidence, conf.type = plan$transform)
at_risk <- function(d, time) sum(d$time >= time * (1 - 1e-8)) - sum(d$entry >= time * (1 - 1e-8))

check_counts <- function(plan, d) {
  for (arm in every_group(d)) {
    own <- in_arm(d, arm)
    events <- sum(own$event)
    counts <- c(n = nrow(own), events = events, competing = sum(own$competing))
    record(plan, "subjects", c(counts, censored = nrow(own) - events - sum(own$competing)), arm)
    record(plan, "subjects", c(minimum = min(own$time), maximum = max(own$time)), arm)
    for (reason in levels(d$reason)) record(plan, "reasons", c(n = sum(own$reason == reason)), arm, reason)
    if (!was_run(plan, "event_rate")) next
    years <- (sum(own$time) - sum(own$entry)) * plan$years_in_unit
    rate <- if (years > 0) poisson.test(events, years / 100, conf.level = plan$confidence)
    values <- c(rate = unname(rate$estimate), lower = rate$conf.int[1], upper = rate$conf.int[2])
    record(plan, "event_rate", c(values, events = events, person_time = years), arm)
  }
}

# A limit is where the band first reaches the level, so the band is made monotone. A curve that rests on the level
# until its final censoring has no quantile under SAS's conventions.
quantile_of <- function(plan, curve, probability) {
  for (limit in c("lower", "upper")) curve[[limit]] <- cummin(ifelse(curve$surv == 1, 1, curve[[limit]]))
  found <- quantile(curve, probability)
  rests <- plan$conventions == "sas" && abs(min(curve$surv) - (1 - probability)) < 1e-9
  c(estimate = if (rests) NA else found$quantile[[1]], lower = found$lower[[1]], upper = found$upper[[1]])
}

# R carries a curve forward past its final censoring, and SAS does not.
is_beyond <- function(curve, time) time > max(curve$time) * (1 + 1e-8) && min(curve$surv) > 0

landmark_of <- function(plan, curve, time) {
  found <- summary(curve, times = time * (1 + 1e-8), extend = TRUE)
  values <- c(survival = found$surv, se = found$std.err, lower = found$lower, upper = found$upper)
  if (found$surv == 1) values[c("lower", "upper")] <- 1
  if (plan$conventions == "sas" && is_beyond(curve, time)) values * NA else values
}

restricted_mean <- function(plan, d, arm, horizon) {
  curve <- curve_of(plan, outcome(in_arm(d, arm)))
  if (is_beyond(curve, horizon)) return(c(NA, NA))
  if (horizon < min(curve$time)) return(c(horizon, 0))
  unname(summary(curve, rmean = horizon)$table[c("rmean", "se(rmean)")])
}

# Of two independent estimates, each followed by its standard error.
difference <- function(plan, one, other) wald(plan, one[[1]] - other[[1]], sqrt(one[[2]]^2 + other[[2]]^2))

rmst_difference <- function(plan, d, arm) {
  horizon <- times_of(plan, "rmst_difference")
  difference(plan, restricted_mean(plan, d, arm, horizon), restricted_mean(plan, d, levels(d$arm)[1], horizon))
}

check_curves <- function(plan, d) {
  if (!is.null(d$left) || !is.null(d$competing)) return()
  reference <- curve_of(plan, outcome(in_arm(d, levels(d$arm)[1])))
  for (arm in levels(d$arm)) {
    own <- in_arm(d, arm)
    curve <- curve_of(plan, outcome(own))
    for (at in times_of(plan, "quantile")) record(plan, "quantile", quantile_of(plan, curve, at), arm, at = at)
    for (at in times_of(plan, "kaplan_meier")) {
      landmark <- landmark_of(plan, curve, at)
      record(plan, "kaplan_meier", c(landmark, at_risk = at_risk(own, at)), arm, at = at)
      record(plan, "fixed_time", difference(plan, landmark, landmark_of(plan, reference, at)), arm, at = at)
    }
    for (at in times_of(plan, "rmst")) {
      mean <- restricted_mean(plan, d, arm, at)
      limits <- mean[1] + c(lower = -1, upper = 1) * qnorm((1 + plan$confidence) / 2) * mean[2]
      record(plan, "rmst", c(estimate = mean[1], se = mean[2], limits), arm, at = at)
    }
    for (at in times_of(plan, "rmst_difference")) {
      record(plan, "rmst_difference", rmst_difference(plan, d, arm), arm, at = at)
    }
  }
}

# Median follow-up, by the reverse Kaplan-Meier curve.
check_follow_up <- function(plan, d) {
  if (!was_run(plan, "follow_up")) return()
  d$followed <- if (is.null(d$entry)) d$time else d$time - d$entry
  d$censored <- if (is.null(d$competing)) d$event == 0 else status(d) == 0
  for (arm in every_group(d)) {
    curve <- curve_of(plan, with(in_arm(d, arm), Surv(followed, censored)))
    record(plan, "follow_up", quantile_of(plan, curve, 0.5), arm, at = 0.5)
  }
}

for (check in c(check_counts, check_curves, check_follow_up)) add_check("time_to_event", check)

why_not$time_to_event <- c(
  "^components" = "It repeats a component's own analysis, which is checked under its own name.",
  "^(gehan|tarone|peto|fleming|maxcombo|brookmeyer|logrank_approx)" = "survdiff does not have this test.",
  "^(turnbull|groeneboom|interval_cox|integrated|quantile)|_(turnbull|groeneboom|permutation)" =
    "R's own packages do not have this method for interval-censored data.",
  "^(fine_gray|cumulative_incidence)" = "cmprsk fits no stratified model, and gives no limits for an incidence.",
  "^(rpsft|tipping_point|forecast)" = "R's own packages do not have this method.",
  "^visit_timing" = "It needs the assessments, which the table of subjects does not hold.",
  "^(nelson|empirical|rmst_ratio|wilcoxon|signed|scheme|exponential|weibull|gompertz|logn|logl|piecewise|bayes|mart)" =
    "The plan layout does not print it."
)
