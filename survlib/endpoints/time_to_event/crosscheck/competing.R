# Cumulative incidence: cmprsk ------------------------------------------------------------------------------------

add_check("time_to_event", function(plan, d) {
  for (arm in levels(d$arm)) for (at in times_of(plan, "cumulative_incidence")) {
    own <- in_arm(d, arm)
    record(plan, "cumulative_incidence", c(at_risk = at_risk(own, at)), arm, at = at)
    unknown <- plan$conventions == "sas" && is_beyond(survfit(Surv(own$time, status(own) > 0) ~ 1), at)
    for (cause in intersect(1:2, status(own))) {
      found <- cmprsk::timepoints(cmprsk::cuminc(own$time, status(own)), min(at * (1 + 1e-8), max(own$time)))
      values <- c(estimate = found$est[paste(1, cause), 1], se = sqrt(found$var[paste(1, cause), 1]))
      record(plan, "cumulative_incidence", if (unknown) values * NA else values, arm, c("", "competing")[cause], at)
    }
  }
})

gray_test <- function(d) {
  found <- or_null(cmprsk::cuminc(d$time, status(d), d$arm, d$stratum)$Tests["1", ])
  if (isTRUE(found[["stat"]] >= 0)) chi_square(found[["stat"]], found[["df"]]) else chi_square()
}

# crr takes no constant column, and stops short of an infinite coefficient, whose information has then vanished.
fine_gray <- function(d, x) {
  varies <- apply(x, 2, function(values) length(unique(values)) > 1)
  fit <- or_null(cmprsk::crr(d$time, status(d), x[, varies, drop = FALSE], gtol = 1e-12, maxiter = 50))
  if (is.null(fit)) return(estimates(x))
  finite <- diag(fit$invinf) * apply(x[, varies, drop = FALSE], 2, var) < 1e4
  covariance <- diag(0, ncol(x))
  covariance[varies, varies] <- fit$var
  estimates(x, replace(rep(NA, ncol(x)), varies, ifelse(finite, fit$coef, Inf)), covariance)
}
