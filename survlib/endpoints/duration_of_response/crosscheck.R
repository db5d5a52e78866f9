# Duration of response: the responders' curves, as for any time to an event ---------------------------------------

add_check("duration_of_response", function(plan, d) {
  responders <- d[!is.na(d$onset), ]
  for (arm in every_group(d)) {
    onsets <- in_arm(responders, arm)$onset
    record(plan, "subjects", c(population = nrow(in_arm(d, arm)), n = length(onsets)), arm)
    record(plan, "onset", setNames(quantile(onsets, c(0, 0.5, 1)), c("minimum", "median", "maximum")), arm)
  }
  if (!nrow(responders)) return()
  for (column in columns_of(d, "subgroup")) describe_subgroups(plan, responders, "quantile_subgroup", column)
  responders$arm <- droplevels(responders$arm)
  for (check in c(check_counts, check_curves, check_follow_up)) check(plan, responders)
})

why_not$duration_of_response <- c("^(kaplan_meier|quantile|follow_up|reasons)" = "The arm has no responders.")
