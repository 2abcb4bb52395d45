# Rscript stan.R FILE.dat: Stan's effective draws per second on one core, compile time left out.
# Needs Debian's r-cran-rstan, r-cran-bh and r-cran-posterior. Compiles once into the user's cache.
here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
source(file.path(here, "maine.R"))
suppressMessages(library(rstan))
cache <- file.path(tools::R_user_dir("echino", "cache"), paste0(tools::md5sum(file.path(here, "assessment.stan")), ".rds"))
if (!file.exists(cache)) {
  dir.create(dirname(cache), recursive = TRUE, showWarnings = FALSE)
  saveRDS(stan_model(file.path(here, "assessment.stan"), boost_lib = "/usr/include"), cache)
}
data <- read_maine(commandArgs(TRUE)[1])
# The dense metric is Stan's better setting here; a run takes several minutes.
fit <- sampling(readRDS(cache), data, chains = 2, cores = 1, iter = 1500, warmup = 500, seed = 1, refresh = 0,
                init = rep(list(start), 2), control = list(metric = "dense_e"))
draws <- as.array(fit, pars = names(start))
ess <- min(apply(draws, 3, posterior::ess_bulk))
seconds <- sum(get_elapsed_time(fit))
gradients <- sum(sapply(get_sampler_params(fit), function(chain) sum(chain[, "n_leapfrog__"])))
cat(sprintf('{"peer":"stan","gradients":%.0f,"seconds":%.1f,"minBulkEss":%.0f,"essPerSecond":%.2f,"divergences":%d,"medians":[%s]}\n',
            gradients, seconds, ess, ess / seconds, get_num_divergent(fit), toString(signif(apply(draws, 3, median)[1:5], 4))))
