# Tables of characteristics: base R -------------------------------------------------------------------------------

add_check("characteristics", function(plan, d) {
  for (arm in every_group(d)) {
    own <- in_arm(d, arm)
    record(plan, "subjects", c(n = nrow(own)), arm)
    for (column in columns_of(d, "variable")) {
      values <- own[[column]]
      known <- values[!is.na(values)]
      record(plan, "characteristic", c(missing = sum(is.na(values))), arm, name_of(plan, column))
      for (level in levels(values)) {
        count <- sum(known == level)
        record(plan, "characteristic", c(n = count, percent = 100 * count / nrow(own)), arm, level)
      }
      if (is.factor(values)) next
      # SAS's quartiles are those of type 2, and R's those of type 7.
      points <- quantile(known, 0:4 / 4, type = if (plan$conventions == "sas") 2 else 7, names = FALSE)
      names(points) <- c("minimum", "q1", "median", "q3", "maximum")
      summary <- c(n = length(known), mean = mean(known), sd = sd(known), points)
      record(plan, "characteristic", summary, arm, name_of(plan, column))
    }
  }
})
