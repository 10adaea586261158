# Simulates a small cohort, and records what lm, glm and plink2 make of it.

here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
source(file.path(here, "..", "json.R"))
set.seed(1)

n <- 103
population <- rep_len(1:3, n)
g <- replicate(40, rbinom(n, 2, runif(3, 0.1, 0.9)[population]))
g[runif(length(g)) < 0.04] <- NA
data <- data.frame(age = round(rnorm(n, 50, 10), 1), site = sample(c("east", "north", "west"), n, TRUE, c(5, 5, 1)))
data$height <- round(170 + 0.1 * data$age + 2 * replace(g[, 10], is.na(g[, 10]), 1) + rnorm(n, 0, 3), 2)
data$ill <- rbinom(n, 1, plogis((data$age - 50) / 20))
data$exposure <- round(runif(n), 2)
data$failures <- rpois(n, 3)
data$age[c(5, 50)] <- NA

# Constant; without calls; missing throughout one site; mostly missing; aliased with a site; and nearly all allele 1.
g[, 1] <- 1
g[, 2] <- NA
g[data$site == "west", 3] <- NA
g[runif(n) < 0.55, 4] <- NA
g[, 5] <- 2 * (data$site == "north")
g[, 6] <- 2
g[c(which(data$ill == 1)[2], which(data$ill == 0)[2]), 6] <- 1

scan <- function(formula, family = "gaussian") {
  separated <- 0
  tests <- apply(g, 2, function(variant) {
    data$variant <- variant
    used <- sum(complete.cases(data[c(all.vars(formula), "variant")]))
    if (used == 0) return(c(0, rep(NA, 4)))
    full <- update(formula, . ~ . + variant)
    fit <- if (family == "gaussian") lm(full, data) else glm(full, binomial, data)
    # glm does not always warn of separation, but its fitted values show it.
    if (family == "binomial" && any(abs(fitted(fit) - 0.5) > 0.5 - 1e-6)) {
      separated <<- separated + 1
      return(c(used, rep(NA, 4)))
    }
    table <- coef(summary(fit))
    c(used, if ("variant" %in% rownames(table)) table["variant", ] else rep(NA, 4))
  })
  fields <- setNames(lapply(1:5, function(k) vec(tests[k, ])), c("n", "beta", "se", "statistic", "pValue"))
  c(list(formula = deparse(formula), family = family, separated = separated), fields)
}

# plink2 packs the calls itself, from a VCF whose ALT allele is the one counted.
work <- tempfile()
calls <- ifelse(is.na(g), "./.", c("0/0", "0/1", "1/1")[g + 1])
writeLines(c(
  "##fileformat=VCFv4.2",
  paste(c("#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO", "FORMAT", paste0("s", 1:n)), collapse = "\t"),
  paste(1, 100 * seq_len(ncol(g)), paste0("rs", seq_len(ncol(g))), "G", "A", ".", ".", ".", "GT",
        apply(calls, 2, paste, collapse = "\t"), sep = "\t")
), paste0(work, ".vcf"))
stopifnot(system2("plink2", c("--silent --double-id --vcf", paste0(work, ".vcf"), "--out", work,
                              "--make-bed --freq --missing --make-rel meanimpute bin")) == 0)
text <- function(suffix) paste0(readLines(paste0(work, suffix)), "\n", collapse = "")
relationship <- matrix(readBin(paste0(work, ".rel.bin"), "double", n * n), n)
spectrum <- eigen(relationship)

record("cohort", list(
  counts = g,
  files = list(bed = paste(readBin(paste0(work, ".bed"), "raw", 1e6), collapse = ""), bim = text(".bim"), fam = text(".fam")),
  data = lapply(data, vec),
  frequency = vec(read.delim(paste0(work, ".afreq"))$ALT_FREQS),
  missingRate = vec(read.delim(paste0(work, ".vmiss"))$F_MISS),
  relationship = list(diagonal = vec(diag(relationship)), lastRow = vec(relationship[n, ])),
  components = list(values = vec(spectrum$values[1:5]), vectors = lapply(1:5, function(k) vec(spectrum$vectors[, k]))),
  scans = list(
    scan(height ~ age + site), scan(height ~ 1), scan(height ~ 0 + site + age), scan(height ~ age + offset(exposure)),
    scan(ill ~ age + site, "binomial"), scan(ill ~ offset(exposure), "binomial"), scan(cbind(ill, failures) ~ age, "binomial")
  )
))
