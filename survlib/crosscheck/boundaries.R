# Boundaries of interim looks: rpact ------------------------------------------------------------------------------
#
# Taken from the delivery: each look's events and spending time, and the alpha that the strategy gives a hypothesis.

# The boundaries, and the alpha spent by each look. The last of `times` and of `information` is 1.
boundaries_of <- function(plan, alpha, times, information) {
  design <- function(rates, ...) {
    rpact::getDesignGroupSequential(alpha = alpha, sided = plan$sides, informationRates = rates, ...)
  }
  if (plan$spending == "typed") {
    interim <- as.numeric(strsplit(as.character(plan$interim_levels), " ")[[1]])[seq_along(times[-1])]
    z <- qnorm(1 - c(interim, plan$final_level, alpha)[seq_along(times)] / plan$sides)
    if (length(z) == 1) return(list(z = z, spent = plan$sides * pnorm(-z)))
    chances <- rpact::getGroupSequentialProbabilities(rbind(if (plan$sides == 2) -z else -Inf, z), information)
    spent <- cumsum(chances[1, ] + chances[3, ] - chances[2, ])
    if (!is.null(plan$final_level)) return(list(z = z, spent = spent))
    spent <- c(head(spent, -1), alpha)
  } else {
    if (length(times) == 1) return(list(z = qnorm(1 - alpha / plan$sides), spent = alpha))
    spent <- design(times, typeOfDesign = plan$spending, gammaA = c(plan$gamma, NA_real_)[1])$alphaSpent
  }
  found <- design(information, typeOfDesign = "asUser", userAlphaSpending = pmin(cummax(spent), alpha))
  list(z = found$criticalValues, spent = found$alphaSpent)
}

check_boundaries <- function(plan) {
  number <- function(method, name) as.numeric(subset(delivered(plan, method), statistic == name & term == "")$value)
  if (all(is.na(number("monitoring", "boundary")))) return()
  alpha <- if (was_run(plan, "testing")) number("testing", "alpha") / plan$level_divisor else plan$level
  events <- number("monitoring", "events")
  looks <- length(events)
  times <- number("monitoring", "spending_time")
  if (!length(times)) times <- c(head(events, -1) / plan$planned, if (plan$final) 1 else events[looks] / plan$planned)

  # A trial that goes on is given one further look, at the planned events, which changes no earlier boundary.
  ended <- times[looks] >= 1
  counts <- if (ended) events else c(events, max(plan$planned, 1.1 * events[events >= plan$planned]))
  found <- or_null(boundaries_of(plan, alpha, c(times[times < 1], 1), counts / max(counts)))

  # rpact finds a probability to within about 1e-8, which does not place the boundary of a look that spends little.
  for (look in which(diff(c(0, found$spent)) > 1e-5)) {
    z <- found$z[look]
    if (look > looks) record(plan, "monitoring", c(final_boundary = z), at = looks, tolerance = 1e-4)
    record(plan, "monitoring", c(boundary = z), at = look, tolerance = 1e-4)
    levels <- c(spent = found$spent[look], nominal_p = plan$sides * pnorm(-z))
    record(plan, "monitoring", levels, at = look, tolerance = 1e-4)
  }
}
