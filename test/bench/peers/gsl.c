/* Extended Rosenbrock by GSL's conjugate_pr. Prints the least time in ms, and the final max |g|. */
#include <gsl/gsl_multimin.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double value(const gsl_vector *v, void *unused) {
  const double *x = v->data;
  double f = 0;
  for (size_t i = 0; i < v->size; i += 2) {
    double a = x[i + 1] - x[i] * x[i], b = 1 - x[i];
    f += 100 * a * a + b * b;
  }
  return f;
}

static void both(const gsl_vector *v, void *unused, double *result, gsl_vector *gradient) {
  const double *x = v->data;
  double *g = gradient->data, f = 0;
  for (size_t i = 0; i < v->size; i += 2) {
    double a = x[i + 1] - x[i] * x[i], b = 1 - x[i];
    f += 100 * a * a + b * b;
    g[i] = -400 * a * x[i] - 2 * b;
    g[i + 1] = 200 * a;
  }
  *result = f;
}

static void slope(const gsl_vector *v, void *unused, gsl_vector *gradient) {
  double f;
  both(v, unused, &f, gradient);
}

static double largest(const gsl_vector *g) {
  double most = 0;
  for (size_t i = 0; i < g->size; i++)
    if (fabs(g->data[i]) > most) most = fabs(g->data[i]);
  return most;
}

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e3 * now.tv_sec + 1e-6 * now.tv_nsec;
}

int main(int count, char **args) {
  size_t n = atol(args[1]);
  gsl_multimin_function_fdf problem = {value, slope, both, n, NULL};
  gsl_vector *start = gsl_vector_alloc(n);
  for (size_t i = 0; i < n; i++) start->data[i] = i % 2 ? 1 : -1.2;
  double best = INFINITY, norm = NAN;
  for (int round = atoi(args[2]); round > 0; round--) {
    double began = milliseconds();
    gsl_multimin_fdfminimizer *solver = gsl_multimin_fdfminimizer_alloc(gsl_multimin_fdfminimizer_conjugate_pr, n);
    /* The first step and the tolerance that GSL's manual suggests. */
    gsl_multimin_fdfminimizer_set(solver, &problem, start, 0.01, 0.1);
    for (int k = 0; k < 20000 && (norm = largest(solver->gradient)) > 1e-6; k++)
      if (gsl_multimin_fdfminimizer_iterate(solver)) break;
    best = fmin(best, milliseconds() - began);
    gsl_multimin_fdfminimizer_free(solver);
  }
  printf("%g %g\n", best, norm);
}
