// The yardstick of `whorl bench`: prints the seconds that FFTW takes for nine 3-D real transforms.
// FFTW is under the GPL, so this is compiled on the user's machine when the benchmark runs, and linked to nothing else.
// Usage: yardstick NZ NY NX THREADS
#include <fftw3.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

// The best time of a forward and a backward transform.
static double best_pair(int nz, int ny, int nx, double* values, fftw_complex* modes, size_t length) {
  fftw_plan forward = fftw_plan_dft_r2c_3d(nz, ny, nx, values, modes, FFTW_MEASURE);
  fftw_plan backward = fftw_plan_dft_c2r_3d(nz, ny, nx, modes, values, FFTW_MEASURE);
  double best = 1e9;
  const double first = now();
  for (int repeat = 0; repeat < 5 || now() - first < 1; repeat++) {
    for (size_t i = 0; i < length; i++) values[i] = (double)(i % 17) - 8;
    const double start = now();
    fftw_execute(forward);
    fftw_execute(backward);
    const double seconds = now() - start;
    if (seconds < best) best = seconds;
  }
  return best;
}

int main(int count, char** arguments) {
  if (count != 5) return 2;
  const int nz = atoi(arguments[1]), ny = atoi(arguments[2]), nx = atoi(arguments[3]);
  const size_t length = (size_t)nz * ny * 2 * (nx / 2 + 1);
  fftw_init_threads();
  fftw_plan_with_nthreads(atoi(arguments[4]));
  double *values = fftw_alloc_real(length), *other = fftw_alloc_real(length);
  if (!values || !other) return 1;
  // In place or not, whichever FFTW does faster.
  const double apart = best_pair(nz, ny, nx, values, (fftw_complex*)other, length);
  const double in_place = best_pair(nz, ny, nx, values, (fftw_complex*)values, length);
  printf("%.9g\n", 4.5 * (apart < in_place ? apart : in_place));
  return 0;
}
