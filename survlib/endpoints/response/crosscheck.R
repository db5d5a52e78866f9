# Responses: base R -----------------------------------------------------------------------------------------------

exact_limits <- function(plan, count, n) binom.test(count, n, conf.level = plan$confidence)$conf.int

add_check("response", function(plan, d) {
  for (arm in every_group(d)) {
    own <- in_arm(d, arm)
    record(plan, "subjects", c(n = nrow(own), events = sum(own$responded)), arm)
    limits <- exact_limits(plan, sum(own$responded), nrow(own))
    record(plan, "proportion", c(estimate = mean(own$responded), lower = limits[1], upper = limits[2]), arm)
    for (category in levels(d$best_response)) {
      count <- sum(own$best_response == category)
      percent <- 100 * c(count / nrow(own), exact_limits(plan, count, nrow(own)))
      names(percent) <- c("percent", "percent_lower", "percent_upper")
      record(plan, "best_response", c(n = count, percent), arm, category)
    }
  }
})

# Arm by response by stratum, of the strata that hold both arms.
response_tables <- function(pair, stratified) {
  pair <- with_strata(pair, stratified)
  counts <- table(pair$arm, factor(pair$responded, 0:1), pair$stratum) + 0
  counts[, , apply(counts, 3, function(table) all(rowSums(table) > 0)), drop = FALSE]
}

# The difference in rates, and the Cochran-Mantel-Haenszel z, which is also the score statistic of no difference.
rate_difference <- function(plan, counts) {
  if (!dim(counts)[3]) return(c(estimate = NA, z = NA, p = NA))
  n <- apply(counts, c(1, 3), sum)
  differences <- counts[2, 2, ] / n[2, ] - counts[1, 2, ] / n[1, ]
  usual <- weighted.mean(differences, n[1, ] * n[2, ] / colSums(n))
  test <- if (ncol(n) > 1) or_null(mantelhaen.test(counts, correct = FALSE)$statistic) else {
    or_null(chisq.test(counts[, , 1], correct = FALSE)$statistic * (sum(n) - 1) / sum(n))
  }
  z <- sign(usual) * sqrt(c(unname(test), NA)[1])
  estimate <- if (plan$by_sample_size) weighted.mean(differences, colSums(n)) else usual
  c(estimate = estimate, z = z, p = 2 * pnorm(-abs(z)))
}

# In one table the Mantel-Haenszel ratios are those of a binomial model of the arm, with the logit link or the log.
check_ratios <- function(plan, counts, arm, suffix) {
  if (dim(counts)[3] > 1) {
    found <- or_null(mantelhaen.test(counts, conf.level = plan$confidence))
    values <- c(estimate = unname(found$estimate), lower = found$conf.int[1], upper = found$conf.int[2])
    if (length(values) && all(is.finite(values))) record(plan, paste0("odds_ratio", suffix), values, arm)
  } else if (length(counts) && all(counts > 0)) for (link in c("logit", "log")) {
    fit <- glm(counts[, 2:1, 1] ~ c(0, 1), binomial(link), mustart = prop.table(counts[, , 1], 1)[, 2], epsilon = 1e-12)
    values <- ratio(plan, coef(fit)[2], sqrt(vcov(fit)[2, 2]), "estimate")
    record(plan, paste0(if (link == "log") "risk_ratio" else "odds_ratio", suffix), values, arm)
  }
}

# The side of an exact test on which more responders lie, if it is one-sided.
alternative_of <- function(plan) if (plan$sides == 2) "two.sided" else if (plan$benefit < 0) "greater" else "less"
fisher_p <- function(pair, ...) fisher.test(response_tables(pair, FALSE)[, , 1], conf.int = FALSE, ...)$p.value

add_check("response", function(plan, d) {
  for (arm in compared_arms(d)) {
    pair <- with_reference(d, arm)
    for (suffix in c("", "_stratified")) {
      counts <- response_tables(pair, suffix != "")
      found <- rate_difference(plan, counts)
      known <- if (plan$by_sample_size && suffix != "") "estimate" else names(found)
      record(plan, paste0("risk_difference", suffix), found[known], arm)
      check_ratios(plan, counts, arm, suffix)
    }
    z <- rate_difference(plan, response_tables(pair, TRUE))[["z"]]
    record(plan, "cmh", c(chi_square(z^2, if (!is.na(z)) 1), z = z), group_of_pair(d, arm))
    record(plan, "fisher", c(p = fisher_p(pair)), group_of_pair(d, arm))
  }
})

add_check("response", function(plan, d) {
  pairs <- lapply(compared_arms(d), function(arm) with_reference(d, arm))
  if (plan$primary == "binomial") {
    p_of <- function(side) binom.test(sum(d$responded), nrow(d), plan$against, alternative = side)$p.value
    doubled <- plan$sides == 2 && plan$conventions == "sas"
    p <- if (doubled) min(1, 2 * p_of("less"), 2 * p_of("greater")) else p_of(alternative_of(plan))
    record(plan, "binomial", c(p = p))
    record(plan, "primary", c(p = p), term = plan$primary)
  } else if (!was_run(plan, "primary") || plan$primary == "non_inferiority") {
    return()
  } else if (plan$primary == "fisher") {
    record_primary(plan, d, rep(NA, length(pairs)), p = sapply(pairs, fisher_p, alternative = alternative_of(plan)))
  } else if (plan$primary != "risk_difference_stratified" || !plan$by_sample_size) {
    z <- sapply(pairs, function(pair) rate_difference(plan, response_tables(pair, plan$stratified))[["z"]])
    record_primary(plan, d, -plan$benefit * z)
  }
})

# The logistic model of each arm and the reference, with the strata as a factor.
add_check("response", function(plan, d) {
  if (!was_run(plan, "logistic_adjusted")) return()
  columns <- c("arm", columns_of(d, "covariate"))
  for (arm in if (nlevels(d$arm) > 1) compared_arms(d) else "") {
    pair <- with_strata(if (arm == "") d else with_reference(d, arm), TRUE)
    pair <- pair[complete.cases(pair[columns]), ]
    model <- design(plan, pair, columns)
    intercepts <- outer(pair$stratum, unique(pair$stratum), "==") + 0
    fit <- or_null(glm(pair$responded ~ 0 + intercepts + model$x, binomial, epsilon = 1e-12, maxit = 60))
    model <- c(model, list(d = pair, fit = last_estimates(model$x, fit)))
    record_model(plan, "logistic_adjusted", model, group_of_pair(d, arm), name = "or", tolerance = 1e-5)
    record(plan, "logistic_adjusted", c(n = nrow(pair), events = sum(pair$responded)), group_of_pair(d, arm))
  }
})

add_check("response", function(plan, d) {
  for (method in methods_run(plan, "_subgroup$")) for (column in columns_of(d, "subgroup")) {
    for (level in levels(d[[column]])) for (arm in levels(d$arm)) {
      within <- d[d[[column]] %in% level, ]
      own <- in_arm(within, arm)$responded
      record(plan, method, c(n = length(own), events = sum(own), proportion = mean(own)), arm, level)
      if (!arm %in% compared_arms(d)) next
      record(plan, method, rate_difference(plan, response_tables(with_reference(within, arm), FALSE)), arm, level)
    }
  }
})

why_not$response <- c(
  "^(risk_difference|non_inferiority)" = "R's own packages do not have Miettinen and Nurminen's limits or their tests.",
  "^(risk|odds)_ratio" = "Base R has no stratified risk ratio, and no limits for a ratio with an empty cell.",
  "^best_response" = "It needs the assessments, which the table of subjects does not hold."
)
