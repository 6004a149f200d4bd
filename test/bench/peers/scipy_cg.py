"""Extended Rosenbrock by SciPy's CG. Prints the least time in ms, and the final max |g|."""
import sys
import time

import numpy as np
from scipy.optimize import minimize


def both(x):
    odd = x[0::2]
    a, b = x[1::2] - odd * odd, 1 - odd
    g = np.empty_like(x)
    g[0::2] = -400 * a * odd - 2 * b
    g[1::2] = 200 * a
    return 100 * a.dot(a) + b.dot(b), g


start = np.tile([-1.2, 1.0], int(sys.argv[1]) // 2)
times = []
for _ in range(int(sys.argv[2])):
    began = time.perf_counter()
    result = minimize(both, start, jac=True, method="CG", options={"gtol": 1e-6, "maxiter": 20000})
    times.append(1e3 * (time.perf_counter() - began))
print(min(times), np.abs(result.jac).max())
