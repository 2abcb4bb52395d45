// The assessment of docs/model.md in Stan: the peer for speed and for the posterior.
data {
  int K; int Y; int NI; int NC;
  int printed;                 // exploitation rule: 0 = balanced, 1 = total
  vector[K] mid; vector[K] w;
  matrix[K, K] G;              // row = from
  vector[K] P[Y + 1];          // retention by year and class
  vector[Y] C;
  int iy[NI]; vector[NI] I;
  int cy[NC]; vector[K] obs[NC]; vector[NC] n;
}
transformed data {
  matrix[K, K] Gt = G';
  vector[K] g1 = Gt[, 1];
  vector[K] prec[NC];
  for (c in 1:NC) prec[c] = -0.5 * n[c] ./ (obs[c] .* (1 - obs[c]) + 0.1 / K);
}
parameters {
  real<lower=5, upper=50> lnR0;
  real<lower=0.01, upper=0.5> M;
  real<lower=40, upper=125> L50;
  real<lower=1e-5, upper=2> slope;
  real<lower=1e-5, upper=0.99> rho;
  vector<lower=-2.3, upper=2.3>[Y] eps;
}
transformed parameters {
  vector[Y + 1] TB; vector[Y + 1] EB; vector[Y] U; vector[Y + 1] R;
  real comps = 0;
  {
    vector[K] S = inv_logit(slope * (mid - L50));
    vector[Y + 1] dev;
    real s = exp(-M);
    vector[K] N = exp(lnR0) * mdivide_left_tri_low(diag_matrix(rep_vector(1, K)) - s * Gt, g1);
    int c = 1;
    dev[1] = eps[1];
    for (t in 2:Y) dev[t] = sqrt(rho) * dev[t - 1] + sqrt(1 - rho) * eps[t];
    dev[Y + 1] = sqrt(rho) * dev[Y];
    R = exp(lnR0 + dev - 0.5 * variance(dev[1:Y]) * (Y - 1.0) / Y);
    N += (R[1] - exp(lnR0)) * g1;
    for (t in 1:(Y + 1)) {
      vector[K] caught = N .* S .* P[t];
      vector[K] exposed = printed ? N .* P[t] : caught;
      TB[t] = dot_product(N, w);
      EB[t] = dot_product(exposed, w);
      if (t <= Y) {
        real u = C[t] / (printed ? TB[t] : EB[t]);
        U[t] = u;
        if (u > 0.9) u = 0.9 + 0.1 * tanh((u - 0.9) / 0.1);
        if (c <= NC && cy[c] == t) {
          comps += sum(log(exp(prec[c] .* square(obs[c] - caught / sum(caught))) + 0.01));
          c += 1;
        }
        N = s * (Gt * (N - u * exposed)) + R[t + 1] * g1;
      }
    }
  }
}
model {
  vector[NI] ratio = I ./ EB[iy];
  vector[NI] z = (log(ratio) - (printed ? log(mean(ratio)) : mean(log(ratio)))) / 0.5;
  target += comps + sum(log(exp(-0.5 * square(z)) / (sqrt(2 * pi()) * 0.5) + 0.01));
  for (t in 1:Y) if (U[t] > 0.7) target += -1000 * square(U[t] - 0.7);
  M ~ lognormal(log(0.1), 0.1);
  slope ~ lognormal(log(0.1), 0.1);
  eps ~ normal(0, 0.4);
}
