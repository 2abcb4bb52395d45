// The balanced assessment of docs/model.md in TMB: the peer for the cost of one gradient,
// and for standard errors.
#include <TMB.hpp>
template <class Type>
Type objective_function<Type>::operator()() {
  DATA_VECTOR(mid); DATA_VECTOR(w); DATA_MATRIX(G); DATA_MATRIX(P); DATA_VECTOR(C);
  DATA_IVECTOR(iy); DATA_VECTOR(I); DATA_IVECTOR(cy); DATA_MATRIX(obs); DATA_VECTOR(n);
  PARAMETER(lnR0); PARAMETER(M); PARAMETER(L50); PARAMETER(slope); PARAMETER(rho); PARAMETER_VECTOR(eps);
  int K = mid.size(), Y = C.size(), c = 0;
  Type s = exp(-M), R0 = exp(lnR0), f = 0, firstBiomass = 0;
  vector<Type> S = 1 / (1 + exp(-slope * (mid - L50))), dev(Y), N(K), EB(Y), caught(K), left(K);
  dev(0) = eps(0);
  for (int t = 1; t < Y; t++) dev(t) = sqrt(rho) * dev(t - 1) + sqrt(1 - rho) * eps(t);
  vector<Type> centred = dev - dev.mean();
  vector<Type> R = R0 * exp(dev - 0.5 * (centred * centred).mean());
  for (int j = 0; j < K; j++) {
    Type in = R0 * G(0, j);
    for (int i = 0; i < j; i++) if (G(i, j) > 1e-12) in += s * N(i) * G(i, j);
    N(j) = in / (1 - s * G(j, j));
  }
  for (int j = 0; j < K; j++) N(j) -= R0 * G(0, j);
  for (int t = 0; t < Y; t++) {
    for (int j = 0; j < K; j++) { N(j) += R(t) * G(0, j); caught(j) = N(j) * S(j) * P(t, j); }
    EB(t) = (caught * w).sum();
    if (t == 0) firstBiomass = (N * w).sum();
    Type u = C(t) / EB(t);
    f += 1000 * CppAD::CondExpGt(u, Type(0.7), (u - 0.7) * (u - 0.7), Type(0));
    u = CppAD::CondExpGt(u, Type(0.9), 0.9 + 0.1 * tanh((u - 0.9) / 0.1), u);
    if (c < cy.size() && cy(c) == t + 1) {
      Type total = caught.sum();
      for (int j = 0; j < K; j++) {
        Type o = obs(c, j), e = o - caught(j) / total;
        f -= log(exp(-0.5 * n(c) / (o * (1 - o) + 0.1 / K) * e * e) + 0.01);
      }
      c++;
    }
    left = s * (N - u * caught);
    for (int j = 0; j < K; j++) {
      N(j) = 0;
      for (int i = 0; i <= j; i++) if (G(i, j) > 1e-12) N(j) += left(i) * G(i, j);
    }
  }
  Type nextRecruits = R0 * exp(sqrt(rho) * dev(Y - 1) - 0.5 * (centred * centred).mean());
  Type totalBiomass = 0, lastExploitation = C(Y - 1) / EB(Y - 1);
  for (int j = 0; j < K; j++) totalBiomass += (N(j) + nextRecruits * G(0, j)) * w(j);
  Type depletion = totalBiomass / firstBiomass;
  ADREPORT(firstBiomass); ADREPORT(totalBiomass); ADREPORT(depletion); ADREPORT(lastExploitation);
  vector<Type> r(I.size());
  for (int i = 0; i < I.size(); i++) r(i) = log(I(i) / EB(iy(i) - 1));
  Type lnq = r.mean();
  for (int i = 0; i < I.size(); i++) f -= log(dnorm(r(i), lnq, Type(0.5)) + 0.01);
  Type zM = log(M / 0.1) / 0.1, zs = log(slope / 0.1) / 0.1;
  return f + 0.5 * (zM * zM + zs * zs + (eps * eps).sum() / 0.16) + log(M) + log(slope);
}
