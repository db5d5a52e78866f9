# Times to an event, compared: tests and hazard ratios ------------------------------------------------------------

RANK_TESTS <- c("logrank", "logrank_stratified", "fleming_harrington:1,0", "fleming_harrington_stratified:1,0",
                "gray", "gray_stratified")
COX_TESTS <- c("cox_wald", "cox_score", "cox_likelihood_ratio")

# survdiff takes no entry times, so with them the log-rank test is Mantel and Haenszel's test of the risk sets.
logrank_with_entry <- function(d) {
  times <- unique(d$time[d$event == 1])
  sets <- survSplit(Surv(entry, time, event) ~ arm + stratum, d, cut = times)
  sets <- sets[sets$time %in% times, ]
  counts <- table(sets$arm, sets$event, paste(sets$stratum, match(sets$time, times)))
  found <- or_null(mantelhaen.test(counts[, , apply(counts, 3, sum) > 1], correct = FALSE))
  c(chi_square(found$statistic, found$parameter), excess = c(unname(found$estimate) - 1, NA)[1])
}

# `excess` is positive when the last arm has more events than expected. cuminc does not tell.
rank_test <- function(d, test) {
  d <- droplevels(with_strata(d, grepl("stratified", test)))
  if (startsWith(test, "gray")) return(c(gray_test(d), excess = NA))
  if (!is.null(d$entry)) return(logrank_with_entry(d))
  found <- or_null(survdiff(outcome(d) ~ arm + strata(stratum), d, rho = as.numeric(startsWith(test, "fleming"))))
  if (is.null(found)) return(c(chi_square(), excess = NA))
  c(chi_square(found$chisq, qr(found$var)$rank), excess = tail(rowSums(as.matrix(found$obs - found$exp)), 1)[[1]])
}

cox <- function(plan, d, x, ...) {
  fit <- or_null(coxph(outcome(d) ~ x + strata(d$stratum), ties = plan$ties, x = TRUE, ...))
  if (!any(d$event == 1) || all(is.na(fit$coefficients))) return(estimates(x))
  c(estimates(x, unname(fit$coefficients), fit$var), list(loglik = fit$loglik, coxph = fit))
}

# A model of these columns, on the subjects who have them all.
model_of <- function(plan, d, columns, stratified, family = "cox") {
  d <- with_strata(d[complete.cases(d[columns]), ], stratified)
  model <- design(plan, d, columns)
  c(model, list(d = d, fit = if (family == "cox") cox(plan, d, model$x, iter.max = 100) else fine_gray(d, model$x)))
}

# The model that stands beside the primary test.
primary_columns <- function(plan, d) c("arm", if (plan$adjusted) columns_of(d, "covariate"))
family_of <- function(plan, d) {
  if (is.null(d$competing) || plan$adjusted || startsWith(plan$primary, "logrank")) "cox" else "fine_gray"
}

# A test of the arm in that model. The score test is taken at the fit without the arm.
cox_test <- function(plan, d, test) {
  model <- model_of(plan, d, primary_columns(plan, d), plan$stratified)
  is_arm <- model$column == "arm"
  if (is.null(model$fit$coxph)) return(c(chi_square(), excess = NA))
  without <- if (all(is_arm)) list() else cox(plan, model$d, model$x[, !is_arm, drop = FALSE], iter.max = 100)$coxph
  start <- c(rep(0, sum(is_arm)), replace(without$coefficients, is.na(without$coefficients), 0))
  at_start <- cox(plan, model$d, model$x, init = unlist(start), iter.max = 0)$coxph
  df <- sum(is_arm & !model$fit$aliased)
  found <- switch(test,
    cox_wald = joint_wald(model$fit, is_arm),
    cox_score = chi_square(at_start$score, df),
    cox_likelihood_ratio = chi_square(2 * (model$fit$loglik[2] - at_start$loglik[1]), df)
  )
  c(found, excess = model$fit$coxph$coefficients[[sum(is_arm)]])
}

can_test <- function(d, test) {
  is.null(d$left) && test %in% c(COX_TESTS, if (is.null(d$entry)) RANK_TESTS else RANK_TESTS[1:2])
}
test_of <- function(plan, d, test) if (test %in% COX_TESTS) cox_test(plan, d, test) else rank_test(d, test)

add_check("time_to_event", function(plan, d) {
  for (test in c(RANK_TESTS, COX_TESTS)) {
    key <- c(strsplit(test, ":")[[1]], "")  # its method and its term
    if (!was_run(plan, key[1]) || !can_test(d, test)) next
    record(plan, key[1], test_of(plan, d, test), term = key[2])
    if (nlevels(d$arm) == 2) next
    pairs <- lapply(compared_arms(d), function(arm) test_of(plan, with_reference(d, arm), test))
    holm <- holm_adjusted(sapply(pairs, `[[`, "p"))
    for (i in seq_along(pairs)) record(plan, key[1], c(pairs[[i]], p_holm = holm[i]), compared_arms(d)[i], key[2])
  }
})

# `method` is the model's name in results.csv. A model of one arm and the reference has its rows under that `group`.
check_model <- function(plan, d, method, group = "") {
  family <- if (startsWith(method, "cox")) "cox" else "fine_gray"
  adjusted <- grepl("adjusted", method)
  stratified <- grepl("stratified", method) || (adjusted && family == "cox")
  model <- model_of(plan, d, c("arm", if (adjusted) columns_of(d, "covariate")), stratified, family)
  fit <- model$fit
  record_model(plan, method, model, group)
  record(plan, method, c(n = nrow(model$d), events = sum(model$d$event), excluded = nrow(d) - nrow(model$d)), group)
  if (anyNA(fit$coef)) return()  # R then stops wherever the likelihood levels off
  record(plan, method, joint_wald(fit, TRUE), group, "wald")
  record(plan, method, setNames(joint_wald(fit, model$column == "arm"), c("arm_chi2", "arm_df", "arm_p")), group)
  if (family != "cox") return()
  record(plan, method, c(null_loglik = fit$loglik[1], loglik = fit$loglik[2]), group)
  record(plan, method, chi_square(fit$coxph$score, ncol(model$x)), group, "score")
  record(plan, method, chi_square(2 * diff(fit$loglik), ncol(model$x)), group, "likelihood_ratio")
  zph <- if (!adjusted) or_null(cox.zph(fit$coxph)$table["GLOBAL", ])
  if (length(zph)) record(plan, sub("cox", "cox_proportionality", method), chi_square(zph[[1]], zph[[2]]), group)
}

add_check("time_to_event", function(plan, d) {
  for (method in methods_run(plan, "^(cox(_adjusted)?(_pairwise)?(_stratified)?|fine_gray(_adjusted|_pairwise)?)$")) {
    if (!grepl("pairwise", method)) check_model(plan, d, method)
    else for (arm in compared_arms(d)) check_model(plan, with_reference(d, arm), method, arm)
  }
})

# An arm's z against the reference in the primary test, positive for fewer events; NULL if R does not have that test.
primary_z <- function(plan, d, arm, margin = plan$margin) {
  if (plan$primary == "rmst_difference") return(rmst_difference(plan, d, arm)$z)
  pair <- with_reference(d, arm)
  if (can_test(d, plan$primary)) {
    found <- test_of(plan, pair, plan$primary)
    theirs <- subset(delivered(plan, "primary"), group == arm & statistic == "z")$value
    side <- if (startsWith(plan$primary, "gray")) plan$benefit * as.numeric(theirs) else -found[["excess"]]
    return(sign(side) * sqrt(found[["chi2"]]))
  }
  family <- family_of(plan, d)
  if (plan$margin == 1 || !is.null(d$left) || (family == "fine_gray" && plan$stratified)) return(NULL)
  fit <- model_of(plan, pair, primary_columns(plan, d), plan$stratified, family)$fit
  (log(margin) - fit$coef[1]) / fit$se[1]
}

add_check("time_to_event", function(plan, d) {
  if (!was_run(plan, "primary")) return()
  tested <- with_strata(d[complete.cases(d[primary_columns(plan, d)]), ], plan$stratified)
  record(plan, "primary", c(events = sum(tested$event)), term = plan$primary)
  z <- plan$benefit * unlist(lapply(compared_arms(d), function(arm) primary_z(plan, d, arm)))
  if (!length(z)) return()
  record_primary(plan, d, z, all_arms = if (can_test(d, plan$primary)) test_of(plan, d, plan$primary)[["p"]])
  if (plan$margin == 1) return()
  for (arm in compared_arms(d)) {
    z <- plan$benefit * c(primary_z(plan, d, arm), primary_z(plan, d, arm, margin = 1))
    record(plan, plan$primary, c(z = z[1], p = pnorm(-z[1])), arm)
    record(plan, "superiority", c(z = z[2], p = pnorm(-z[2])), arm)
  }
})
