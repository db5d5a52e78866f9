# Interval-censored times: survreg --------------------------------------------------------------------------------
#
# It fits Weibull's model on the scale of log time. The log hazard ratio is minus the coefficient over the scale.

add_check("time_to_event", function(plan, d) {
  if (!was_run(plan, "weibull_regression")) return()
  y <- Surv(ifelse(d$left > 0, d$left, NA), d$right, type = "interval2")
  fit <- or_null(survreg(y ~ arm, d, control = survreg.control(rel.tolerance = 1e-12, maxiter = 100)))
  if (is.null(fit) || any(diag(fit$var) == 0 | diag(fit$var) > 1e4)) return()
  for (i in seq_along(compared_arms(d))) {
    coef <- -fit$coefficients[[i + 1]] / fit$scale
    gradient <- c(-1 / fit$scale, -coef)
    parameters <- c(i + 1, nrow(fit$var))  # the coefficient, and the log of the scale
    se <- sqrt(drop(gradient %*% fit$var[parameters, parameters] %*% gradient))
    record(plan, "weibull_regression", ratio(plan, coef, se), compared_arms(d)[i])
  }
})
