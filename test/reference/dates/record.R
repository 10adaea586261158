# Records R's model matrices and texts for dates: Rscript test/reference/dates/record.R
# Each column of a matrix is kept as one weighted sum, which any wrong cell changes.

library(splines)
here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
source(file.path(here, "..", "json.R"))
invisible(Sys.setlocale("LC_TIME", "C"))
icuSetCollate(locale = "en_US")
set.seed(1)

n <- 48
instants <- function(seconds, zone) as.POSIXct(seconds, tz = zone, origin = "1970-01-01")
day <- as.Date("2023-11-20") + sort(sample(500, n))
days <- data.frame(
  y = round(rnorm(n), 2), k = sample(30, n, TRUE) + 0, day = day, end = day + sample(0:90, n, TRUE),
  holed = replace(day, sample(n, 8), NA), few = sample(as.Date(c("0099-12-31", "1969-12-31", "1066-10-14", "2024-02-29")), n, TRUE),
  old = as.Date("0001-01-01") + sample(720000, n), iso = format(day), british = format(day, "%d/%m/%Y"),
  american = format(day, "%m/%d/%Y"), worded = format(day, "%b %d, %Y"), packed = as.numeric(format(day, "%Y%m%d"))
)
# Hours either side of New York's changes of clock in 2024 and in 1967, and others from 1880 on.
changes <- as.numeric(as.POSIXct(c("2024-03-10 07:00", "2024-11-03 06:00", "1967-04-30 07:00"), tz = "UTC"))
seconds <- c(outer(c(-7200, -3600, -1, 0, 3600, 61200), changes, "+"), round(runif(n - 18, -2.84e9, 2.1e9)))
spans <- sample(72, n, TRUE) * 3600

case <- function(formula, subset = NULL, r = formula, zone = "UTC") {
  Sys.setenv(TZ = zone)
  data <- cbind(days, at = instants(seconds, zone), until = instants(seconds + spans, zone))
  frame <- eval(bquote(model.frame(as.formula(r), data, subset = .(if (length(subset)) str2lang(subset)), drop.unused.levels = TRUE)))
  x <- model.matrix(terms(frame), frame)
  c(
    list(formula = formula, options = c(list(timeZone = zone), if (length(subset)) list(subset = subset))),
    if (r == formula) list(names = vec(colnames(x))),
    list(rows = nrow(x), sums = vec(signif(cos(seq_len(nrow(x))) %*% x, 12)))
  )
}

of_days <- c(
  "day", "day * k", "holed", "old", "weekdays(day)", "weekdays(old, TRUE)", "months(day)", "months(old, abbreviate = TRUE)",
  "quarters(day)", "weekdays(holed)", "format(day, '%Y-%m')", "as.numeric(format(old, '%Y'))", "factor(few)",
  "as.character(few)", "ordered(few)", "interaction(few, quarters(day), drop = TRUE)", "relevel(factor(few), '1969-12-31')",
  "factor(weekdays(day, TRUE), levels = c('Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'))",
  "as.Date(iso)", "as.Date(factor(iso))", "as.Date(british, '%d/%m/%Y')", "weekdays(as.Date(american, format = '%m/%d/%Y'))",
  "as.Date(worded, '%b %d, %Y')", "months(as.Date(20 * k, origin = '1899-12-30'))", "weekdays(as.Date(k))",
  "I(end - day)", "as.numeric(day - as.Date('2024-01-01'))", "as.numeric(day - min(day))", "I(day - mean(day))",
  "I(max(holed, na.rm = TRUE) - day)", "I(day > median(day))", "weekdays(day + k)", "weekdays(k + day)", "months(day - 45)",
  "weekdays(day + (end - day))", "as.numeric(end - day, units = 'hours')", "difftime(end, day, units = 'weeks')",
  "I(day >= '2024-06-01')", "I('2024-06-01' > day)", "I(few == '0099-12-31')", "I(end > iso)",
  "I(few %in% c('1969-12-31', '2024-02-29'))", "I(few %in% as.Date(c('1066-10-14', NA)))", "is.na(holed)",
  "poly(day, 3)", "ns(day, 3)", "bs(day, df = 5)", "ns(day, knots = as.Date(c('2024-03-01', '2024-09-01')))", "scale(day)",
  "ifelse(k > 10, day, end)", "months(pmin(end, as.Date('2024-08-15')))", "as.integer(day)", "unclass(day)",
  "I(as.numeric(day) / sd(day))", "cut(day, 'month')", "cut(day, '10 weeks')", "cut(day, '9 weeks', start.on.monday = FALSE)",
  "cut(day, 'quarter')", "cut(holed, 'year')", "cut(day, '100 days')", "cut(day, '5 months', labels = FALSE)",
  "cut(day, as.Date(c('2024-01-01', '2024-07-01', '2025-01-01')))",
  "cut(few, c(min(few), as.Date('1969-12-31'), max(few)), right = TRUE, include.lowest = TRUE)"
)
of_instants <- c(
  "weekdays(at)", "months(at)", "quarters(at)", "format(at, '%H')", "factor(at)", "as.Date(at, tz = 'Asia/Tokyo')",
  "format(at, '%p', tz = 'Europe/London')", "I(at < '2024-03-10 03:30:00')", "I(at >= '2024-11-03')",
  "difftime(until, at, units = 'hours')", "I(difftime(until, at, units = 'hours') >= 36)", "cut(at, '20 years')",
  "difftime(at, '2024-07-01', units = 'days')", "format(as.POSIXct(k * 7e6), '%H')",
  "format(as.POSIXct(k * 7e6, tz = 'Asia/Tokyo'), '%H')", "difftime(as.POSIXct(british, format = '%d/%m/%Y'), at, units = 'hours')",
  "I(as.POSIXct(k * 3600, tz = 'Asia/Tokyo') > '1970-01-01 15:00')"
)
zones <- c("UTC", "America/New_York", "Australia/Lord_Howe")
matrices <- c(
  lapply(paste("y ~", of_days), case),
  list(
    case("y ~ k", "day < '2024-07-31'"), case("y ~ day", "holed >= as.Date('2024-02-01') & weekdays(day) != 'Sunday'"),
    case("y ~ as.Date(british)", r = "y ~ day"), case("y ~ weekdays(american)", r = "y ~ weekdays(day)"),
    case("y ~ as.Date(packed, '%Y%m%d')", r = "y ~ day"), case("y ~ at", r = "y ~ I(as.numeric(at) / 86400)"),
    case("y ~ I(until - at)", r = "y ~ difftime(until, at, units = 'days')"),
    case("y ~ weekdays(at + 0.5)", r = "y ~ weekdays(at + 43200)", zone = zones[2]),
    case("y ~ as.Date(at)", r = "y ~ as.Date(at, tz = 'America/New_York')", zone = zones[2])
  ),
  unlist(lapply(zones, function(zone) lapply(paste("y ~", of_instants), case, zone = zone)), recursive = FALSE)
)
names(matrices) <- vapply(matrices, function(x) paste(x$formula, paste(x$options, collapse = " ")), "")
record("matrices", matrices)

column <- function(x) vec(if (inherits(x, "Date")) as.numeric(x) * 864e5 else x)
is_day <- vapply(days, inherits, TRUE, "Date")
record("data", list(
  plain = lapply(days[!is_day], column), days = lapply(days[is_day], column),
  instants = list(at = vec(seconds * 1000), until = vec((seconds + spans) * 1000))
))

codes <- "%Y %y %C %m %B %b %h %d %e %j %A %a %u %w %U %W %V %G %g %H %k %I %l %p %M %S %F %D %T %R %-d %-m %%"
new_years <- as.numeric(as.POSIXct(paste0(c("0050", 2015:2021), "-12-31 12:00"), tz = "UTC"))
times <- c(outer(c(-2, 0, 1, 3) * 86400, new_years, "+"), seconds[1:24])
# A day is skipped in Apia, midnight in Sao Paulo, and Kathmandu's offset is no whole hour. Both ends are far from 1970.
far <- c(-6e10, -4e9, 1325239199, 1325239200, 1541300399, 1541300400, 1.6e10, 1.60157e10, seconds[seq(1, n, 3)])
clock_zones <- c(zones[-1], "Pacific/Apia", "America/Sao_Paulo", "Asia/Kathmandu", "Europe/London")
record("texts", list(
  codes = list(format = codes, times = vec(times * 1000), texts = vec(format(instants(times, "UTC"), codes))),
  clocks = list(times = vec(far * 1000), zones = sapply(clock_zones, function(zone) vec(format(instants(far, zone), "%F %T")), simplify = FALSE))
))
