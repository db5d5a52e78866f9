# Subgroups of a time to an event ---------------------------------------------------------------------------------

# A subgroup's model has the arm alone; or else the primary model's strata and covariates, less the factor itself.
subgroup_model <- function(plan, d, column, further = NULL) {
  others <- d[[sub("subgroup", "stratum_within", column)]]
  if (!is.null(others)) d$stratum <- ifelse(is.na(d$stratum), NA, as.integer(others))
  columns <- if (plan$subgroups_as_primary) primary_columns(plan, d) else "arm"
  d <- d[complete.cases(d[columns]), ]
  columns <- columns[name_of(plan, columns) != name_of(plan, column)]
  model_of(plan, d, c(columns, further), plan$subgroups_as_primary && plan$stratified, family_of(plan, d))
}

# By the likelihood ratio, or in Fine and Gray's model by Wald's test. Subgroups and arms without events take no part.
interaction_test <- function(plan, d, column) {
  with_events <- subset(subgroup_model(plan, d, column, column)$d, event == 1)
  d <- droplevels(d[d[[column]] %in% with_events[[column]] & d$arm %in% with_events$arm, ])
  if (nlevels(d[[column]]) < 2 || nlevels(d$arm) < 2) return(chi_square())
  main <- subgroup_model(plan, d, column, column)
  x <- with_interaction(main, column)
  is_cox <- family_of(plan, d) == "cox"
  full <- if (is_cox) cox(plan, main$d, x, iter.max = 100) else fine_gray(main$d, x)
  by_wald <- joint_wald(full, seq_len(ncol(x)) > ncol(main$x))
  by_ratio <- chi_square(2 * (full$loglik[2] - main$fit$loglik[2]), sum(!full$aliased) - sum(!main$fit$aliased))
  c(if (is_cox) by_ratio else by_wald, setNames(by_wald, c("wald_chi2", "wald_df", "wald_p")))
}

check_subgroup_effects <- function(plan, d, method, column, group) {
  for (level in levels(d[[column]])) {
    model <- subgroup_model(plan, d[d[[column]] %in% level, ], column)
    if (!levels(d$arm)[1] %in% model$d$arm) model$fit <- estimates(model$x)
    for (i in which(model$column == "arm")) {
      record(plan, method, ratio(plan, model$fit$coef[i], model$fit$se[i]), model$group[i], level)
    }
  }
  record(plan, method, interaction_test(plan, d, column), group, name_of(plan, column), tolerance = 1e-4)
}

describe_subgroups <- function(plan, d, method, column) {
  record(plan, method, c(excluded = sum(is.na(d[[column]]))), term = name_of(plan, column))
  for (level in levels(d[[column]])) for (arm in levels(d$arm)) {
    own <- in_arm(d[d[[column]] %in% level, ], arm)
    record(plan, method, c(n = nrow(own), events = sum(own$event)), arm, level)
    if (!nrow(own) || !is.null(d$competing) || !is.null(d$left)) next
    median <- quantile_of(plan, curve_of(plan, outcome(own)), 0.5)
    record(plan, method, setNames(median, c("median", "median_lower", "median_upper")), arm, level)
  }
}

add_check("time_to_event", function(plan, d) {
  for (method in methods_run(plan, "_subgroup$")) for (column in columns_of(d, "subgroup")) {
    describe_subgroups(plan, d, method, column)
    if (nlevels(d$arm) == 1 || !is.null(d$left)) next
    if (family_of(plan, d) == "fine_gray" && plan$subgroups_as_primary && plan$stratified) next
    if (!grepl("pairwise", method)) check_subgroup_effects(plan, d, method, column, "")
    else for (arm in compared_arms(d)) check_subgroup_effects(plan, with_reference(d, arm), method, column, arm)
  }
})
