# Hazard ratios by period: each is that of a model in which only the period's own events count ----------------------

add_check("time_to_event", function(plan, d) {
  starts <- times_of(plan, "cox_period")
  if (!length(starts)) return()
  d <- with_strata(d, TRUE)
  period <- pmax(1, findInterval(d$time * (1 - 1e-8), starts))
  by_period <- lapply(seq_along(starts), function(i) transform(d, event = event * (period == i)))
  for (arm in levels(d$arm)) for (i in seq_along(starts)) {
    record(plan, "cox_period", c(events = sum(in_arm(by_period[[i]], arm)$event)), arm, at = starts[i])
  }
  for (arm in compared_arms(d)) {
    fit_to <- function(subjects) model_of(plan, with_reference(subjects, arm), "arm", stratified = TRUE)$fit
    fits <- lapply(by_period, fit_to)
    for (i in seq_along(fits)) {
      record(plan, "cox_period", ratio(plan, fits[[i]]$coef, fits[[i]]$se), arm, at = starts[i])
    }
    gains <- unlist(lapply(fits, function(fit) diff(fit$loglik)))
    record(plan, "cox_period", chi_square(2 * (sum(gains) - diff(fit_to(d)$loglik)), length(gains) - 1), arm,
           tolerance = 1e-4)
  }
})
